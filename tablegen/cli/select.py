"""`tablegen select`."""

import sys
from pathlib import Path
from typing import Any

import click

from ..errors import InputError
from .options import BAD_INPUT, FAILED, PATH, as_json, job_heading, steel_and_load
from .terminal import Answer, assumes_text, columns_text, reading_text, show


def _options_text(a: Answer) -> list[str]:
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
    return [*reading_text(a), a["worked_as"], *columns_text(rows), legend, *notes, *assumes_text(a["assumptions"])]


def _schedule_text(a: Answer) -> list[str]:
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
        *assumes_text(a["assumptions"]),
        ", ".join(f"{count} {verdict}" for verdict, count in a["counts"].items()),
        f"Wrote {a['workbook']}",
    ]


def _pairs(option: str, texts: tuple[str, ...], example: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for key, equals, value in (text.partition("=") for text in texts):
        if not equals:
            raise InputError(f"write {option} as KEY=VALUE, such as {example}")
        pairs.setdefault(key.strip(), []).append(value)
    return pairs


@click.command(short_help="Choose the lightest connections, for one joint or a schedule.")
@click.argument("config")
@click.argument("schedule", type=PATH, required=False)
@click.option("--beam", help="One of the book's beams.")
@click.option("--column", help="Any section.")
@steel_and_load
@click.option("--top", type=click.IntRange(1), default=5, show_default=True, help="How many connections to list.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="A schedule's workbook, or one joint's sheet.")
@click.option("--sheets", type=PATH, metavar="FILE", help="Write the calculation sheets as one PDF.")
@job_heading
@click.option("--sheet", metavar="NAME", help="Which sheet of a workbook holds the schedule.")
@click.option("--encoding", help="Of a CSV that is neither Unicode nor Windows-1252.")
@click.option(
    "--heading",
    "headings",
    multiple=True,
    metavar="KEY=HEADING",
    help="Name a column by its heading or letter: moment=D.",
)
@click.option(
    "--unit",
    "units",
    multiple=True,
    metavar="KEY=UNIT",
    help="The unit of a load whose column states none: moment=kip-ft.",
)
@click.option("--ignore", multiple=True, metavar="HEADING", help="Pass over a column, by its heading or letter.")
@click.option(
    "--compression", type=click.Choice(["positive", "negative"]), help="The sign of compression in a schedule."
)
@click.option(
    "--forces",
    type=PATH,
    metavar="FILE",
    help="An analysis program's member forces; SCHEDULE then lists the members' ends.",
)
@click.option("--forces-sheet", metavar="NAME", help="Which sheet of that workbook holds them.")
@click.option(
    "--far-end",
    type=click.Choice(["same", "opposite"]),
    help="Whether hogging and compression keep their signs at a member's far end.",
)
@as_json
def select(config: str, schedule: Path | None, top: int, as_json: bool, **given: Any) -> None:
    """Find the lightest of a book's connections for one joint, or for each row of a CSV or XLSX schedule.

    \b
    tablegen select ub-en1993 --beam 457x191x67 --column 254x254x107 --moment 150 --shear 200
    tablegen select ub-en1993 schedule.csv --hogging negative --cut plates
    """
    from ..publish.selection_files import select_one, select_schedule
    from ..selection.entry import refuse_reading_keys, request_for, schedule_defaults

    files = {key: given.pop(key) for key in ("output", "sheets", "cut", "job", "by", "date")}
    reading = {
        key: given.pop(key)
        for key in ("sheet", "encoding", "ignore", "compression", "forces", "forces_sheet", "far_end")
    }
    reading["headings"] = _pairs("--heading", given.pop("headings"), "moment=D or 'moment=My,Ed'")
    reading["units"] = {key: units[-1] for key, units in _pairs("--unit", given.pop("units"), "shear=kip").items()}
    if schedule is None:
        refuse_reading_keys(reading)
        answer = select_one(config, top, given, **files)
        show(answer, _options_text, as_json)
        sys.exit(0 if answer["connections"] else FAILED)
    answer = select_schedule(
        config, request_for(schedule, given["hogging"], reading), schedule_defaults(given), **files
    )
    show(answer, _schedule_text, as_json)
    counts = answer["counts"]
    sys.exit(BAD_INPUT if "BAD ROW" in counts else FAILED if counts.keys() - {"OK"} else 0)
