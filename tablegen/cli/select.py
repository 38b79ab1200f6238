"""`tablegen select`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..render.formats.records import records
from .options import (
    BAD_INPUT,
    FAILED,
    PATH,
    WithConnectionKeys,
    as_json,
    job_heading,
    reading_a_schedule,
    steel_and_load,
    take_reading,
)
from .terminal import Answer, assumes_text, columns_text, reading_text, show, showing_progress, written_text

if TYPE_CHECKING:
    import pandas as pd

_LISTED = 5  # connections for one joint
_MOST_SUMMED_UP = 200  # joints of a schedule


def _options_text(a: Answer) -> list[str]:
    from ..parts.butt_welds import leg_text

    if not a["connections"]:
        return [*reading_text(a), a["worked_as"], f"No connection works. {a['advice']}"]
    searched = "kind" in a["connections"][0]
    rows = [("", "With" if searched else "Connection", "Plate", "kg", "Used", "kNm", "kN", "Welds", "Governed by")]
    details = []
    for number, o in enumerate(a["connections"], 1):
        welds = "/".join(leg_text(o[f"{key}_weld_mm"]) for key in ("flange", "web", "compression"))
        mass = f"{o['mass_kg']:g}" + (f" + {o['fittings_kg']:g}" if o["fittings"] else "")
        figures = (mass, f"{o['utilisation']:.3f}", o["moment_resistance_kNm"], o["shear_resistance_kN"])
        rows.append(
            (str(number), o["kind" if searched else "connection"], o["plate_size"], *figures, welds, o["governed_by"])
        )
        stiffness = o["stiffness_class"] and f"{o['stiffness_class']}, at {o['stiffness_kNm_per_rad']:,.0f} kNm/rad"
        remarks = (o["fittings"], o["note"], stiffness)
        details += [f"{number}: {o['full_name']}", *(f"   {text}" for text in remarks if text)]
    legend = "Welds are the legs to make: tension flange/web/compression flange. In full:"
    if heavier := a.get("heavier_column"):
        details.append(
            "The next heavier column that needs no strengthening: {column}, with {connection}".format(**heavier)
        )
    details.append(f"tablegen check takes each full name, with the members, the loads and {a['check_options']}")
    ending = [*assumes_text(a["assumptions"]), *(f"{line}, for no. 1" for line in written_text(a))]
    return [*reading_text(a), a["worked_as"], *columns_text(rows), legend, *details, *ending]


def _summary_text(summary: "pd.DataFrame") -> list[str]:
    """A table with a line for each joint."""
    titles = {"mark": "Joint", "connection": "Connection", "strengthening": "Strengthening", "utilisation": "Used"}
    titles |= {"governing_case": "In case", "stiffness_class": "Class", "verdict": "Verdict"}
    shown = summary[list(titles)].head(_MOST_SUMMED_UP).dropna(axis=1, how="all").astype(object)
    if "utilisation" in shown:
        shown["utilisation"] = shown["utilisation"].map("{:.3f}".format, na_action="ignore")
    more = [f"  and {len(summary) - len(shown)} more: see the sheet Summary"] if len(summary) > len(shown) else []
    return [*columns_text([[titles[name] for name in shown], *shown.where(shown.notna(), "").to_numpy()]), *more]


def _schedule_text(a: Answer) -> list[str]:
    troubled = a["rows"][a["rows"]["verdict"] != "OK"]
    lines = [f"row {row['row']}: {row['verdict']}: {row['reason']}" for _, row in troubled.head(50).iterrows()]
    more = [f"and {len(troubled) - 50} more: see the workbook"] if len(troubled) > 50 else []
    return [
        *reading_text(a),
        *_summary_text(a["summary"]),
        *lines,
        *more,
        *(
            f"warning: the cutting folder also holds {mark}, which is not of this schedule"
            for mark in a["left_over_plates"]
        ),
        *assumes_text(a["assumptions"]),
        ", ".join(f"{count} {verdict}" for verdict, count in a["counts"].items()),
        *written_text(a),
        f"Wrote {a['workbook']}",
    ]


@click.command(cls=WithConnectionKeys, short_help="Choose the lightest connections, for one joint or a schedule.")
@click.argument("config")
@click.argument("schedule", type=PATH, required=False)
@click.option("--beam", help="One of the book's beams; with --search, any.")
@click.option("--column", help="Any section. A splice has none.")
@steel_and_load
@click.option("--search", is_flag=True, help="Design the connection from the config's [stock].")
@click.option("--least-stiffness", type=float, help="With --search: the least initial stiffness, kNm/rad.")
@click.option("--rotation-capacity", is_flag=True, help="With --search: enough for plastic design in a braced frame.")
@click.option("--full-strength", is_flag=True, help="With --search: at least the beam's plastic moment.")
@click.option("--span", type=float, help="Of one joint's beam, m. A schedule has a column for it.")
@click.option("--frame", type=click.Choice(["braced", "unbraced"]), help="With the span: class joints by stiffness.")
@click.option("--rigid", is_flag=True, help="With --frame: a joint works only if it is rigid.")
@click.option("--top", type=click.IntRange(1), help=f"How many connections to list [{_LISTED}; with --search, all].")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="A schedule's workbook, or one joint's sheet.")
@click.option("--sheets", type=PATH, metavar="FILE", help="Write a calculation sheet for each joint, as one PDF.")
@job_heading
@reading_a_schedule
@click.option("--k-wc", type=float, help="Reduction for longitudinal stress in the column web [the book's].")
@as_json
def select(config: str, schedule: Path | None, top: int | None, as_json: bool, **given: Any) -> None:
    """Find the lightest of a book's connections for one joint, or for each row of a CSV or XLSX schedule.

    A connection's own options, such as --column-top, replace the book's values in every connection.

    \b
    tablegen select ub-en1993 --beam 457x191x67 --column 254x254x107 --moment 150 --shear 200
    tablegen select ub-en1993 schedule.csv --hogging negative --search --cut plates
    """
    from ..publish.requested_files import RequestedFiles, heading_of
    from ..selection.arguments import SEARCH_KEYS, read_wanted, refuse_reading_keys, request_for, schedule_defaults

    output, sheets, reading = given.pop("output"), given.pop("sheets"), take_reading(given)
    heading = heading_of(**{key: given.pop(key) for key in ("job", "by", "date")})
    requested = RequestedFiles(
        sheets if schedule else sheets or output, given.pop("summary"), given.pop("cut"), heading
    )
    wanted = read_wanted(*map(given.pop, SEARCH_KEYS))
    if schedule is None:
        from ..publish.option_files import select_one

        refuse_reading_keys(reading)
        with showing_progress("joint"):
            answer = select_one(config, top or (_LISTED if wanted is None else None), given, wanted, requested)
        show(answer, _options_text, as_json)
        sys.exit(0 if answer["connections"] else FAILED)
    from ..publish.schedule_files import select_schedule

    request, defaults = request_for(schedule, given["hogging"], reading), schedule_defaults(given)
    with showing_progress(schedule.name):
        answer = select_schedule(config, request, defaults, wanted, output, requested)
    show(
        answer | {key: records(answer[key]) for key in ("rows", "summary")} if as_json else answer,
        _schedule_text,
        as_json,
    )
    counts = answer["counts"]
    sys.exit(BAD_INPUT if "BAD ROW" in counts else FAILED if counts.keys() - {"OK"} else 0)
