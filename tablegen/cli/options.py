"""What several commands share: options and exit statuses."""

from collections.abc import Callable
from pathlib import Path

import click

from ..inputs.values import HOGGING

PATH = click.Path(path_type=Path)
FAILED, BAD_INPUT, NOT_FINISHED = 1, 2, 3


def together(*options: Callable) -> Callable:
    def decorate(command: Callable) -> Callable:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


as_json = click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")


steel_and_load = together(
    click.option("--beam-grade", help="S235 to S460, or fy/fu as 345/450 [check: S275; select: the book's]."),
    click.option("--column-grade", help="Likewise [check: S275; select: the book's lowest]."),
    click.option("--configuration", help="one-sided (the default), two-sided, or beta=0.5 and the like."),
    click.option("--moment", type=float, help="Applied moment, kNm; hogging unless --hogging says otherwise."),
    click.option("--shear", type=float, help="Applied shear, kN."),
    click.option("--axial", type=float, help="Axial force in the beam, kN; compression is positive."),
    click.option(
        "--other-moment", type=float, help="Moment from the beam on the far side, kNm, signed like --moment; gives β."
    ),
    click.option("--column-axial", type=float, help="Axial force in the column, kN, compression positive; gives k_wc."),
    click.option("--column-moment", type=float, help="Moment in the column at the joint, kNm; gives k_wc."),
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
    click.option("--cut", type=PATH, metavar="FOLDER", help="Write DXF, NC1 and a shop drawing of each end plate."),
)
