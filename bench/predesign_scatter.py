"""Kozłowski's end-plate formulas over this project's `en1993` results: the table in docs/validation.md."""

import itertools

import numpy as np

import tablegen
from tablegen.design.kozlowski import fitted
from tablegen.parts.catalogues import built_in

BEAMS = [section for section in built_in("IPE") if 240 <= section.h <= 600]
COLUMNS = [section for section in built_in("HEB") if 200 <= section.h <= 400]
SIZES = ((15, 16), (20, 20), (24, 24))  # plate and bolt, as in the paper's table 1
STEEL: dict = {"annex": "recommended", "beam_grade": "S235", "column_grade": "S235", "plate_grade": "S235"}
POSITIONS: dict[str, dict] = {
    "inner": {"beta": 0},
    "outer": {"beta": 1},
    "stiffened": {"beta": 1, "compression_stiffeners": 15, "tension_stiffeners": 15},
}


def ratios(kind: str, position: str) -> np.ndarray:
    """The formula's moment and stiffness over ours, for each joint that can be built."""
    found = []
    for beam, column, (plate, bolt) in itertools.product(BEAMS, COLUMNS, SIZES):
        gauge = column.tw + 2 * column.r + 2 * bolt
        name = f"{'EEP,2R' if kind == 'extended' else 'FEP,1R'}M{bolt},{max(beam.b, gauge + 3 * bolt):g}W{plate}T"
        try:
            joint = tablegen.check(
                name, beam.name, column.name, gauge=gauge, bolt_class=10.9, **(STEEL | POSITIONS[position])
            )
        except tablegen.InputError:
            continue
        moment, stiffness = fitted(kind, position, column.h, beam.h, plate, bolt)
        found.append((moment / joint.moment_kNm, stiffness / joint.stiffness_kNm_per_rad))
    return np.array(found)


def main() -> None:
    """Print the table in Markdown, with each ratio's median and its 5th and 95th percentiles."""
    print("| Plate | Position | Joints | Refused as negative | Moment | Stiffness |\n" + "| --- " * 6 + "|")
    for kind, position in itertools.product(("extended", "flush"), POSITIONS):
        found = ratios(kind, position)
        positive = found[(found > 0).all(axis=1)]
        spreads = [
            f"{middle:.2f} ({low:.2f} to {high:.2f})"
            for low, middle, high in np.percentile(positive, [5, 50, 95], axis=0).T
        ]
        print(f"| {kind} | {position} | {len(found)} | {len(found) - len(positive)} | {' | '.join(spreads)} |")


if __name__ == "__main__":
    main()
