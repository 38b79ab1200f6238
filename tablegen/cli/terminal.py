"""The commands' answers as text for a terminal, or as JSON."""

import json
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import click

from ..rounding import round_down, round_up

Answer = dict[str, Any]


def show(answer: Answer, as_text: Callable[[Answer], list[str]], as_json: bool) -> None:
    click.echo(json.dumps(answer, indent=2, allow_nan=False) if as_json else "\n".join(as_text(answer)))


def _columns(rows: Sequence[Sequence[object]]) -> list[str]:
    texts = [
        ["" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell) for cell in row]
        for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in texts]


def reading_text(a: Answer) -> list[str]:
    """How each column of the user's files was read, and any warnings."""
    lines = []
    for file, uses in groupby(a["columns_read"], key=lambda use: use["file"]):
        rows = [
            (u["column"], u["heading"][:40], u["read_as"], ", ".join(filter(None, (u["unit"], u["sign"], u["remark"]))))
            for u in uses
        ]
        lines += [f"Read {file}:", *_columns(rows)]
    return lines + [f"warning: {text}" for text in a["warnings"]]


def _assumes(assumptions: Sequence[str]) -> list[str]:
    return ["Assumes:", *(f"  - {text}" for text in assumptions)] if assumptions else []


def _rotation_capacity(a: Answer) -> str:
    if a["hinge_flange_weld_mm"] is None:
        return "not shown"
    braced, unbraced = (
        f"{a[f'{frame}hinge_flange_weld_mm']:g} mm (flange) and {a[f'{frame}hinge_web_weld_mm']:g} mm (web)"
        for frame in ("", "unbraced_")
    )
    if a["rotation_capacity"]:
        return f"yes, in a braced frame; unbraced, a plastic hinge needs weld legs of {unbraced}"
    return f"not shown: a plastic hinge needs weld legs of {braced}; unbraced, {unbraced}. Check it again with them"


def joint_text(a: Answer) -> list[str]:
    def down(key: str) -> str:
        return f"{round_down(a[key], 1):.1f}"

    braced, unbraced = (round_up(a[f"rigid_{frame}_span_m"], 1) for frame in ("braced", "unbraced"))
    forces = zip(a["row_forces_kN"], a["rows_governed_by"], strict=True)
    rows = [
        ("Moment", f"{down('moment_kNm')} kNm, governed by {a['governed_by']}"),
        *((f"  row {n}", f"{round_down(force, 1):.1f} kN, {why}") for n, (force, why) in enumerate(forces, 1)),
        (
            "Reverse moment",
            f"{down('reverse_moment_kNm')} kNm, with weld legs of {a['reverse_weld_mm']:g} mm (bottom flange) "
            f"and {a['reverse_web_weld_mm']:g} mm (web)",
        ),
        ("Vertical shear", f"{down('shear_kN')} kN"),
        ("Beam alone", f"{down('beam_moment_kNm')} kNm, {down('beam_shear_kN')} kN"),
        ("Stiffness", f"{round_down(a['stiffness_kNm_per_rad']):,.0f} kNm/rad"),
        ("Rigid from", f"{braced} m braced, {unbraced} m unbraced; pinned below {down('pinned_below_span_m')} m"),
        *(("", text) for text in a["stiffness_notes"]),
        ("Strength class", a["strength_class"]),
        ("Rotation capacity", _rotation_capacity(a)),
        ("Weld legs", f"flange {a['flange_weld_mm']:g} mm, web {a['web_weld_mm']:g} mm"),
        *(("Make", fitting) for fitting in a["fittings"]),
        *(("Note", note) for note in a["notes"]),
    ]
    if line := a.get("beam_line"):
        rows.append(("Beam line", f"{line['moment_kNm']:.1f} kNm at {line['rotation_mrad']:.1f} mrad"))
        rows.append(("Load carried", f"{line['load_ratio']:.2f} times that of the same beam pinned"))
    for name, value in a["utilisations"].items():
        rows.append((f"Utilisation, {name}", "no resistance" if value is None else f"{round_up(value, 3):.3f}"))
    verdict = [] if a["passes"] is None else ["PASSES" if a["passes"] else "FAILS: " + "; ".join(a["failures"])]
    members = f"{a['beam']} {a['beam_grade']} on {a['column']} {a['column_grade']}, {a['configuration']}"
    return [
        *reading_text(a),
        a["connection"],
        f"{members}; {a['method']} {a.get('annex', '')}".strip(),
        *_columns(rows),
        *_assumes(a["assumptions"]),
        *verdict,
    ]


def options_text(a: Answer) -> list[str]:
    if not a["connections"]:
        return [*reading_text(a), a["worked_as"], f"No connection works. {a['advice']}"]
    rows = [("Connection", "kg", "Used", "kNm", "kN", "Welds", "Governed by")]
    notes = []
    for o in a["connections"]:
        welds = "/".join(f"{o[f'{key}_weld_mm']:g}" for key in ("flange", "web", "compression"))
        figures = (o["mass_kg"], f"{o['utilisation']:.3f}", o["moment_resistance_kNm"], o["shear_resistance_kN"])
        rows.append((o["connection"], *figures, welds, o["governed_by"]))
        notes += [f"{o['connection']}: {o['note']}"] if o["note"] else []
    legend = "Welds are the legs to make: top flange/web/bottom flange."
    return [*reading_text(a), a["worked_as"], *_columns(rows), legend, *notes, *_assumes(a["assumptions"])]


def schedule_text(a: Answer) -> list[str]:
    troubled = [row for row in a["rows"] if row["verdict"] != "OK"]
    lines = [f"row {row['row']}: {row['verdict']}: {row['reason']}" for row in troubled[:50]]
    more = [f"and {len(troubled) - 50} more: see the workbook"] if len(troubled) > 50 else []
    return [
        *reading_text(a),
        *lines,
        *more,
        *(
            f"warning: the cutting folder also holds {mark}, which is not of this schedule"
            for mark in a["left_over_plates"]
        ),
        *_assumes(a["assumptions"]),
        ", ".join(f"{count} {verdict}" for verdict, count in a["counts"].items()),
        f"Wrote {a['workbook']}",
    ]


def diff_text(a: Answer) -> list[str]:
    lines = []
    for kind, count in a["counts"].items():
        listed = [d for d in a["differences"] if d["change"] == kind]
        lines += [f"{kind.capitalize()}: {count:,}"] if count else []
        for d in listed:
            old, new = ("none" if d[key] is None else d[key] for key in ("old", "new"))
            change = f": {d['quantity']} {old} -> {new}" if d["quantity"] else ""
            lines.append(f"  {d['table']}: {d['item']}{change}" + (f" ({d['percent']:+g}%)" if d["percent"] else ""))
        lines += [f"  and {count - len(listed):,} more; -o FILE.csv lists them all"] if count > len(listed) else []
    return lines or ["The two books have the same figures."]


def design_text(a: Answer) -> list[str]:
    def short(value: object) -> object:
        return float(f"{value:.5g}") if isinstance(value, float) else "none" if value is None else value

    lines = _columns([(key, short(value)) for key, value in a.items() if not isinstance(value, list | dict)])
    for key, value in a.items():
        if isinstance(value, dict):
            lines += [f"{key}:", *_columns([(name, short(part)) for name, part in value.items()])]
        elif key != "columns_read" and isinstance(value, list) and value and isinstance(value[0], dict):
            lines += [
                f"{key}:",
                *_columns([list(value[0]), *([short(part) for part in row.values()] for row in value)]),
            ]
    return lines + _assumes(a["assumptions"]) + reading_text({"columns_read": []} | a)
