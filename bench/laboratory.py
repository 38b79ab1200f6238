"""Our figures over those measured on flush end plates: python bench/laboratory.py TESTS.csv [SPLICES.csv]

The files are extracts of the database of Mak and Elkady (J. Struct. Eng. 147(7), 2021), which is not shipped.
docs/validation.md describes their columns.
"""

import sys
from typing import Any

import pandas as pd

import tablegen

AREAS = {"M16": 157, "M20": 245, "M22": 303, "M24": 353, "M27": 459, "M30": 561}
GRADES = {235: "S235", 275: "S275", 355: "S355", 460: "S460", 250: "250/400", 300: "300/450", 345: "345/450"}


def bolt_keys(test: Any) -> dict[str, Any]:
    """An inch bolt is taken as the next metric size up, with γM2 raised to give it its own strength."""
    size = next(name for name, area in AREAS.items() if area >= 0.99 * test.bolt_area_mm2)
    return {
        "bolt": size,
        "bolt_class": {800: "8.8", 1000: "10.9"}[test.fub_nominal_MPa],
        "gamma_M2": 1.25 * (1 if test.bolt == size else AREAS[size] / test.bolt_area_mm2),
    }


def section(test: Any, member: str) -> str:
    h, b, tw, tf, r = (getattr(test, f"{size}{member}_mm", 0) for size in ("h", "b", "tw", "tf", "r"))
    return f"I {h}x{b}x{tw}x{tf}" + (f" r{r}" if r else "")


def column_keys(test: Any) -> dict[str, Any]:
    """What a test on a column has, and a splice has not."""
    return {
        "column": section(test, "c"),
        "column_grade": GRADES[test.fy_column_nominal_MPa],
        "beta": test.beta,
        "compression_stiffeners": test.stiffener_mm if test.stiffeners != "No" else None,
        "tension_stiffeners": test.stiffener_mm if test.stiffeners == "Both" else None,
        "backing_plates": test.backing_mm,
    }


def predicted(test: Any) -> tablegen.Joint:
    """The tested joint, by `en1993` with nominal strengths."""
    far_side = column_keys(test) if hasattr(test, "hc_mm") else {"joint": "splice"}
    return tablegen.check(
        f"FEP,{test.tension_rows}RM20,{test.plate_width_mm}W{test.plate_mm}T",
        section(test, "b"),
        beam_grade=GRADES[test.fy_beam_nominal_MPa],
        plate_grade=GRADES[test.fy_plate_nominal_MPa],
        gauge=test.gauge_mm,
        first_row=test.first_row_mm,
        pitch=test.pitch_mm or None,
        projection=test.projection_mm,
        shear_rows=test.shear_rows if test.pitch_mm else 1,
        flange_weld=test.flange_weld_mm,
        web_weld=test.web_weld_mm,
        **far_side,
        **bolt_keys(test),
    )


def compared(tests: pd.DataFrame) -> pd.DataFrame:
    """The tests with no axial force whose steel, bolts and detailing lie within the method."""
    rows = []
    for test in tests[tests["beam_axial_kN"] == 0].itertuples():
        try:
            joint = predicted(test)
        except (KeyError, tablegen.InputError):
            continue
        ours = {
            "moment": joint.moment_kNm,
            "stiffness": joint.stiffness_kNm_per_rad,
            "ductile": joint.rotation_capacity,
        }
        rows.append(test._asdict() | ours)
    return pd.DataFrame(rows)


def line(title: str, ratios: pd.Series) -> str:
    spread = f"{ratios.median():.2f} ({ratios.quantile(0.05):.2f} to {ratios.quantile(0.95):.2f})"
    return f"| {title} | {len(ratios)} | {spread} | {(ratios > 1).sum()} |"


def main(path: str, splices_path: str = "") -> None:
    tests = pd.read_csv(path)
    found = compared(tests)
    strength = found["moment"] / found["test_Mmax_kNm"]
    stiffness = (found["stiffness"] / found["test_stiffness_kNm_per_rad"])[found["rotation_of"] == "Joint"]
    like_ours = found["specimen"].str.startswith("Bose 1996")
    print("| Ours over measured | Tests | Median (5th to 95th percentile) | Above 1 |\n| --- | --- | --- | --- |")
    print(line("Design moment over greatest moment, monotonic", strength[found["loading"] == "Monotonic"]))
    print(line("The same, with the cyclic tests", strength))
    print(line("Design moment over plastic moment", found["moment"] / found["test_Mplastic_kNm"]))
    print(line("Initial stiffness", stiffness))
    print(line("The same, with snug bolts", stiffness[found["tightening_class"] == "snug"]))
    print(line("The same, with preloaded bolts", stiffness[found["tightening_class"] == "preloaded"]))
    print(line("The same, Bose's tests of our default layout", stiffness[like_ours]))
    if splices_path:  # their stiffness is left out: the database does not say whether one plate turned, or both
        splices = compared(pd.read_csv(splices_path))
        print(line("Splices: design moment over greatest moment", splices["moment"] / splices["test_Mmax_kNm"]))
    broke = found[found["ductile"] & found["damage"].str.contains("BF|BS|WF|PF")]
    early = broke[broke["test_last_rotation_mrad"] < 30]
    print(
        f"\n{len(found)} of {len(tests)} tests compared. Of {len(broke)} that are granted rotation capacity and broke,"
    )
    print(f"{len(early)} ended below 30 mrad, {(early['loading'] == 'Cyclic').sum()} of them cyclic.")
    print("Above the greatest moment:", ", ".join(found["specimen"][strength > 1]) or "none")


if __name__ == "__main__":
    main(*sys.argv[1:3])
