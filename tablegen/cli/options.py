"""What several commands share: options and exit statuses."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..errors import InputError
from ..inputs.values import HOGGING

PATH = click.Path(path_type=Path)
FAILED, BAD_INPUT, NOT_FINISHED = 1, 2, 3


class WithConnectionKeys(click.Command):
    """Every key of a connection is an option. They are added when first needed, since reading them loads NumPy."""

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        """The command's own options, with one added for each key of a connection."""
        from ..parts.designation import GEOMETRY_KEYS

        names = [param.name for param in self.params]
        place = names.index("k_wc") + 1
        self.params[place:place] = [
            click.Option(
                [f"--{name.replace('_', '-')}"],
                help=key.help,
                default=None,
                is_flag=key.is_flag,
                metavar=None if key.is_flag else "VALUE",
            )
            for name, key in GEOMETRY_KEYS.items()
            if name not in names
        ]
        return super().get_params(ctx)


def together(*options: Callable) -> Callable:
    """One decorator that applies all of those options, in order."""

    def decorate(command: Callable) -> Callable:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


as_json = click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")


steel_and_load = together(
    click.option("--beam-grade", help="S235 to S460, or fy/fu as 345/450 [check: S275; select: the book's]."),
    click.option("--column-grade", help="Likewise [check: S275; select: the book's default]."),
    click.option("--configuration", help="one-sided (the default), two-sided, or beta=0.5 and the like."),
    click.option(
        "--moment",
        type=float,
        help="Applied moment, kNm; hogging (at an apex, sagging) unless --hogging says otherwise.",
    ),
    click.option("--shear", type=float, help="Applied shear, kN."),
    click.option("--axial", type=float, help="Axial force in the beam, kN; compression is positive."),
    click.option(
        "--other-moment", type=float, help="Moment from the beam on the far side, kNm, signed like --moment; gives β."
    ),
    click.option("--other-beam", help="With --other-moment: the far beam's section, its top level with this one's."),
    click.option("--column-axial", type=float, help="Axial force in the column, kN, compression positive; gives k_wc."),
    click.option("--column-moment", type=float, help="Moment in the column at the joint, kNm; gives k_wc."),
    click.option("--sharp-end-moment", type=float, help="Moment in the beam at the sharp end of its haunch, kNm."),
    click.option(
        "--hogging",
        type=click.Choice(HOGGING),
        help="The sign of a hogging moment; or `always` hogging whatever the sign; or `reversing` both ways.",
    ),
)


job_heading = together(
    click.option("--job", default="", help="For the heading of sheets and drawings."),
    click.option("--by", default="", help="Who made the calculation."),
    click.option("--date", default="", help="The date to print."),
    click.option("--summary", is_flag=True, help="Shorten each calculation sheet to two pages at most."),
    click.option(
        "--cut", type=PATH, metavar="FOLDER", help="Write DXF, NC1 and a shop drawing of each plate and fitting."
    ),
)


reading_a_schedule = together(
    click.option("--sheet", metavar="NAME", help="Which sheet of a workbook holds the schedule."),
    click.option("--encoding", help="Of a CSV that is neither Unicode nor Windows-1252."),
    click.option(
        "--heading",
        "headings",
        multiple=True,
        metavar="KEY=HEADING",
        help="Name a column by its heading or letter: moment=D.",
    ),
    click.option(
        "--unit",
        "units",
        multiple=True,
        metavar="KEY=UNIT",
        help="The unit of a load whose column states none: moment=kip-ft.",
    ),
    click.option("--ignore", multiple=True, metavar="HEADING", help="Pass over a column, by its heading or letter."),
    click.option(
        "--compression", type=click.Choice(["positive", "negative"]), help="The sign of compression in a schedule."
    ),
    click.option(
        "--forces",
        type=PATH,
        metavar="FILE",
        help="An analysis program's member forces; SCHEDULE then lists the members' ends.",
    ),
    click.option("--forces-sheet", metavar="NAME", help="Which sheet of that workbook holds them."),
    click.option(
        "--far-end",
        type=click.Choice(["same", "opposite"]),
        help="Whether hogging and compression keep their signs at a member's far end.",
    ),
)


def _pairs(option: str, texts: tuple[str, ...], example: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for key, equals, value in (text.partition("=") for text in texts):
        if not equals:
            raise InputError(f"write {option} as KEY=VALUE, such as {example}")
        pairs.setdefault(key.strip(), []).append(value)
    return pairs


def take_reading(given: dict[str, Any]) -> dict[str, Any]:
    """The options of `reading_a_schedule`, which are taken out of `given`."""
    keys = ("sheet", "encoding", "ignore", "compression", "forces", "forces_sheet", "far_end")
    return {key: given.pop(key) for key in keys} | {
        "headings": _pairs("--heading", given.pop("headings"), "moment=D or 'moment=My,Ed'"),
        "units": {key: units[-1] for key, units in _pairs("--unit", given.pop("units"), "shear=kip").items()},
    }
