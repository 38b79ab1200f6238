"""`tablegen standardise`."""

import sys
from pathlib import Path
from typing import Any

import click

from ..inputs.values import HOGGING
from .options import FAILED, PATH, as_json, reading_a_schedule, take_reading
from .terminal import Answer, columns_text, reading_text, show, showing_progress


def _range_text(a: Answer) -> list[str]:
    plates = [("Connection", "Loads", "Beams"), *((c["connection"], c["loads"], c["beams"]) for c in a["connections"])]
    curve = [("N", "Answered", "Strengthened", "Tonnes"), *(tuple(row.values()) for row in a["curve"])]
    return [
        *reading_text(a),
        *columns_text(plates),
        "With fewer or more:",
        *columns_text(curve),
        a["verdict"],
        *(f"Wrote {path}" for path in a["files"]),
    ]


@click.command(short_help="Choose a small range of connections for a job or a catalogue.")
@click.argument("config")
@click.argument("schedule", type=PATH, required=False)
@click.option("-n", "--connections", type=int, default=12, show_default=True, help="The most connections to choose.")
@click.option("--shares", help="With no schedule: shares of each beam's moment [0.3,0.5,0.7,0.9].")
@click.option("--keep", is_flag=True, help="Keep the config's own connections, and add to them.")
@click.option("--time-limit", type=float, default=60, show_default=True, help="For the integer program, seconds.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write the range as a config, with a report beside it.")
@click.option("--beam-grade", help="For a schedule's rows that give none.")
@click.option("--column-grade", help="Likewise; or with no schedule, the grade to take [the config's default].")
@click.option("--hogging", type=click.Choice(HOGGING), help="The sign of a hogging moment in the schedule.")
@reading_a_schedule
@as_json
def standardise(config: str, schedule: Path | None, as_json: bool, **given: Any) -> None:
    """Choose, from the config's [stock], the connections that answer the most loads with the least work and steel.

    The loads are a schedule's, or else shares of each of the config's beams' moments on its columns.

    \b
    tablegen standardise ub-en1993 job.csv --hogging negative -n 6 -o shop.toml
    """
    from ..publish.range_files import standardise as choose

    reading = take_reading(given)
    with showing_progress("range"):
        found = choose(config, schedule, **given, **reading)
    show(found.as_dict(), _range_text, as_json)
    sys.exit(0 if found.answered else FAILED)
