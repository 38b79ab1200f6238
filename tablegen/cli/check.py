"""`tablegen check`."""

import sys
from typing import Any

import click

from ..errors import InputError
from .options import FAILED, PATH, WithConnectionKeys, as_json, job_heading, steel_and_load
from .terminal import Answer, assumes_text, columns_text, reading_text, show, written_text


def _weld(leg: float) -> str:
    from ..parts.butt_welds import leg_text

    return leg_text(leg, " mm")


def _rotation_capacity(a: Answer) -> str:
    if a["hinge_flange_weld_mm"] is None:
        return "no: EN 1993-1-8 6.4.2 is not met"
    braced, unbraced = (
        f"{_weld(a[f'{frame}hinge_flange_weld_mm'])} (flange) and {a[f'{frame}hinge_web_weld_mm']:g} mm (web)"
        for frame in ("", "unbraced_")
    )
    if a["rotation_capacity"]:
        if all(a[f"unbraced_hinge_{leg}"] <= a[leg] for leg in ("flange_weld_mm", "web_weld_mm")):
            return "yes, in a braced or an unbraced frame"
        return f"yes, in a braced frame; unbraced, a plastic hinge needs weld legs of {unbraced}"
    return f"not with these welds: a plastic hinge needs weld legs of {braced}; unbraced, {unbraced}. Check it again"


def _joint_text(a: Answer) -> list[str]:
    from ..rounding import down, round_down, round_up, up

    def tenths(key: str) -> str:
        return down(a[key], 1)

    braced, unbraced = (round_up(a[f"rigid_{frame}_span_m"], 1) for frame in ("braced", "unbraced"))
    reverse, flange = ("Sagging", "bottom") if a["moment_direction"] == "hogging" else ("Hogging", "top")
    forces = zip(a["row_forces_kN"], a["rows_governed_by"], strict=True)
    rows = [
        (
            "Moment" if a["moment_direction"] == "hogging" else "Sagging moment",
            f"{tenths('moment_kNm')} kNm, governed by {a['governed_by']}",
        ),
        *((f"  row {n}", f"{down(force, 1)} kN, {why}") for n, (force, why) in enumerate(forces, 1)),
        (
            f"{reverse} moment",
            f"{tenths('reverse_moment_kNm')} kNm, with weld legs of {_weld(a['reverse_weld_mm'])} ({flange} flange) "
            f"and {a['reverse_web_weld_mm']:g} mm (web)",
        ),
        ("Vertical shear", f"{tenths('shear_kN')} kN"),
        *([(f"  with the {reverse.lower()} moment", f"{tenths('reverse_shear_kN')} kN")] if "tension_kN" in a else []),
        *([("Pure tension", f"{tenths('tension_kN')} kN")] if "tension_kN" in a else []),
        ("Beam alone", f"{tenths('beam_moment_kNm')} kNm, {tenths('beam_shear_kN')} kN"),
        ("Stiffness", f"{round_down(a['stiffness_kNm_per_rad']):,.0f} kNm/rad"),
        ("Rigid from", f"{braced} m braced, {unbraced} m unbraced; pinned below {tenths('pinned_below_span_m')} m"),
        *(("", text) for text in a["stiffness_notes"]),
        ("Strength class", a["strength_class"]),
        ("Rotation capacity", _rotation_capacity(a)),
        ("Weld legs", f"flange {_weld(a['flange_weld_mm'])}, web {a['web_weld_mm']:g} mm"),
        *([("Make", f"with the larger welds: {a['full_name']}")] if a["full_name"] != a["connection"] else []),
        ("Make", f"end plate {a['plate_size']}"),
        *(("Make", fitting) for fitting in a["fittings"]),
        *(("Note", note) for note in a["notes"]),
        *([("Or", a["butt_weld"])] if a["butt_weld"] else []),
    ]
    if "without_beam_kNm" in a:
        rows.append(("All but the beam", f"{tenths('without_beam_kNm')} kNm, for capacity design only"))
    if line := a.get("beam_line"):
        rows.append(("Beam line", f"{line['moment_kNm']:.1f} kNm at {line['rotation_mrad']:.1f} mrad"))
        rows.append(("Load carried", f"{line['load_ratio']:.2f} times that of the same beam pinned"))
    for name, value in a["utilisations"].items():
        rows.append((f"Utilisation, {name}", "no resistance" if value is None else up(value, 3)))
    verdict = [] if a["passes"] is None else ["PASSES" if a["passes"] else "FAILS: " + "; ".join(a["failures"])]
    column = f" on {a['column']} {a['column_grade']}" if a["column"] else ""
    sides = f"opposite {a['other_beam']}, β = {a['beta']:.3g}" if a["other_beam"] else a["configuration"]
    members = f"{a['beam']} {a['beam_grade']}{column}, {sides}"
    return [
        *reading_text(a),
        a["connection"],
        f"{members}; {a['method']} {a.get('annex', '')}".strip(),
        *([f"Taken by default: {', '.join(a['defaults'])}"] if a["defaults"] else []),
        *columns_text(rows),
        *assumes_text(a["assumptions"]),
        *written_text(a),
        *verdict,
    ]


@click.command(cls=WithConnectionKeys)
@click.argument("connection")
@click.argument("members", nargs=-1, metavar="[BEAM [COLUMN]]")
@click.option("--beam", help='As "UB 457x191x67"; or give it after the connection.')
@click.option("--column", help='As "UC 254x254x107"; or give it after the beam. A splice has none.')
@click.option("--book", metavar="CONFIG", help="Take the connection's geometry, the method and the grades from a book.")
@click.option("--method", help="en1993 (the default) or bs5950.")
@click.option("--annex", help="uk (the default) or recommended.")
@click.option("--catalogue", type=PATH, metavar="FILE", help="Your own sections, as CSV or XLSX.")
@click.option("--web-grade", help="Steel grade of a corrugated web [S275].")
@steel_and_load
@click.option("--beta", type=float, help="Transformation parameter β, 0 to 2, in place of --configuration.")
@click.option("--gamma-m0", "gamma_M0", type=float, help="Partial factor for cross-sections [1.0].")
@click.option("--gamma-m1", "gamma_M1", type=float, help="Partial factor for buckling [1.0].")
@click.option("--gamma-m2", "gamma_M2", type=float, help="Partial factor for bolts and welds [1.25].")
@click.option("--k-wc", type=float, help="Reduction for longitudinal stress in the column web [1.0].")
@click.option("--enlarge-welds", is_flag=True, help="Take each weld as made with the leg that it needs.")
@click.option("--without-beam", is_flag=True, help="For capacity design: also give the moment of all but the beam.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write a calculation sheet, as .pdf or .html.")
@click.option("--mark", default="", help="The joint's mark.")
@job_heading
@click.option("--span", type=float, help="With --udl: draw the beam line for this span, m.")
@click.option("--udl", type=float, help="Design load on that span, kN/m.")
@click.option("--curve", type=PATH, metavar="FILE", help="Write the moment-rotation curves as CSV.")
@as_json
def check(connection: str, members: tuple[str, ...], as_json: bool, without_beam: bool, **given: Any) -> None:
    """Work out one joint, and check it against a load if one is given.

    \b
    tablegen check EEP,3RM20,200W12T "UB 457x191x67" "UC 254x254x107" --moment 150 -o sheet.pdf
    """
    from ..joint.checked import worked_of
    from ..selection.checking import check as check_joint

    files = {key: given.pop(key) for key in ("output", "summary", "cut", "span", "udl", "curve")}
    heading = {key: given.pop(key) for key in ("mark", "job", "by", "date")}
    beam, column = given.pop("beam"), given.pop("column")
    names = [name for name in (beam, *members, column) if name is not None]
    if len(names) not in (1, 2) or names == [column]:
        raise InputError(
            'give one beam and one column, each in quotes: --beam "UB 457x191x67" --column "UC 254x254x107"'
        )
    joint = check_joint(connection, *names, **{key: value for key, value in given.items() if value is not None})
    answer = joint.as_dict()
    if without_beam:
        from ..methods.without_beam import moment_without_beam

        answer["without_beam_kNm"] = moment_without_beam(worked_of(joint).forward) / 1e6
    if any(heading.values()) or any(value is not None and value is not False for value in files.values()):
        from ..publish.joint_files import write_joint_files
        from ..publish.requested_files import RequestedFiles, heading_of

        requested = RequestedFiles(files.pop("output"), files.pop("summary"), files.pop("cut"), heading_of(**heading))
        added = write_joint_files(worked_of(joint), requested, **files)
        answer |= added | {"warnings": answer["warnings"] + requested.warnings + added["warnings"]}
    show(answer, _joint_text, as_json)
    sys.exit(FAILED if joint.passes is False else 0)
