"""The commands. Each imports what it needs when it runs, so that `--help` and `check` start quickly."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from ..errors import BuildError, InputError
from ..inputs.values import HOGGING
from ..resources import CONFIGS, TEMPLATES, find_config
from ..version import __version__

PATH = click.Path(path_type=Path)
FAILED, BAD_INPUT, NOT_FINISHED = 1, 2, 3


def _options(*options: Callable) -> Callable:
    def decorate(command: Callable) -> Callable:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


as_json = click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
steel_and_load = _options(
    click.option("--beam-grade", help="S235 to S460, or fy/fu as 345/450 [check: S275; select: the book's]."),
    click.option("--column-grade", help="[check: S275; select: the book's lowest]"),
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
job_heading = _options(
    click.option("--job", default="", help="For the heading of sheets and drawings."),
    click.option("--by", default="", help="Who made the calculation."),
    click.option("--date", default="", help="The date to print."),
    click.option("--cut", type=PATH, metavar="FOLDER", help="Write DXF, NC1 and a shop drawing of each end plate."),
)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def commands() -> None:
    """Capacity tables for bolted end-plate beam-to-column connections.

    A CONFIG is a TOML file, or the name of a shipped one such as ub-en1993.

    Exit status: 0 done; 1 a joint fails or books differ; 2 bad input; 3 the machine could not finish.
    """


@contextmanager
def _progress_bars() -> Iterator[Callable[[str, str, float], None]]:
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.fields[book]}", markup=False), BarColumn(), TextColumn("{task.description}")
    tasks: dict[str, Any] = {}
    with Progress(*columns, TimeElapsedColumn()) as bars:

        def show(book: str, doing: str, share: float) -> None:
            if book not in tasks:
                tasks[book] = bars.add_task(doing, total=1, book=book)
            bars.update(tasks[book], description=doing, completed=share)

        yield show


@commands.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@click.option("-o", "--output", type=PATH, default="output", show_default=True, metavar="FOLDER")
@click.option("--if-changed", is_flag=True, help="Skip a book whose config, catalogues and program are unchanged.")
def build(configs: tuple[str, ...], output: Path, if_changed: bool) -> None:
    """Build each NAME.toml into OUTPUT/NAME/ as PDF, HTML, XLSX and CSV."""
    from ..publish.manifest import is_current

    paths = [find_config(config) for config in configs]
    stale = [path for path in paths if not (if_changed and is_current(path, output / path.stem))]
    if stale or not (output / "index.html").exists():
        from ..publish.build import build_all, prepare
        from . import terminal

        jobs = [prepare(path) for path in stale]
        for line in (line for job in jobs for line in terminal.reading_text(job.reading.as_dict())):
            click.echo(line)
        with _progress_bars() as progress:
            build_all(jobs, output, progress)
    click.echo(f"{len(stale)} built, {len(paths) - len(stale)} up to date. Open {output / 'index.html'}")


@commands.command()
@click.argument("path", type=PATH, default="book.toml")
@click.option("--like", metavar="NAME", help="Copy a shipped config, such as ub-en1993 or wind-moment, or `schedule`.")
def init(path: Path, like: str | None) -> None:
    """Write a commented starter config (book.toml unless PATH is given)."""
    from ..errors import unknown
    from ..publish.files import save

    shipped = {file.stem: file for file in sorted(CONFIGS.rglob("*.*"))}
    if like and like not in shipped:
        raise unknown("example", like, shipped)
    source = shipped[like] if like else TEMPLATES / "starter.toml"
    path = path / "book.toml" if path.is_dir() else path
    path = path if path.suffix == source.suffix else path.with_suffix(source.suffix)
    if path.exists():
        raise InputError(f"{path} already exists; give another name")
    save(path, source.read_bytes())
    click.echo(f"Wrote {path}." + ("" if like else f" Edit it, then run: tablegen build {path}"))


def _geometry_options(command: Callable) -> Callable:
    help_for = {
        "gauge": "Between the two bolts of a row, mm [90].",
        "first-row": "Face of the beam to the first row inside it [60].",
        "pitch": "Between further rows [90].",
        "extension-row": "Top of the beam to the row in the extension [40].",
        "extension-edge": "That row to the top of the plate [50].",
        "shear-rows": "Rows that carry shear alone [1].",
        "projection": "Plate beyond the beam at a flush edge [25].",
        "flange-weld": "Fillet leg at the top flange [10].",
        "web-weld": "Fillet leg at the web [8].",
        "compression-weld": "Fillet leg at the bottom flange [as the top].",
        "bolt-class": "8.8 or 10.9 [8.8].",
        "plate-grade": "[S275]",
        "compression-stiffeners": "Width x thickness, as 110x15; or the thickness alone.",
        "tension-stiffeners": "Likewise.",
        "stiffener-weld": "Their fillet leg [8].",
        "web-plates": "Supplementary web plates: 1 or 2.",
        "web-plate-thickness": "[the least that counts]",
        "web-plate-weld": "fillet, or butt for infill welds [fillet].",
        "backing-plates": "Their thickness.",
    }
    return _options(*(click.option(f"--{key}", metavar="VALUE", help=text) for key, text in help_for.items()))(command)


@commands.command()
@click.argument("connection")
@click.argument("members", nargs=-1, metavar="[BEAM COLUMN]")
@click.option("--beam", help='As "UB 457x191x67"; or give it after the connection.')
@click.option("--column", help="Likewise.")
@click.option("--method", help="en1993 (the default) or bs5950.")
@click.option("--annex", help="uk (the default) or recommended.")
@click.option("--catalogue", type=PATH, metavar="FILE", help="Your own sections, as CSV or XLSX.")
@click.option("--web-grade", help="Of a corrugated web [S275].")
@steel_and_load
@click.option("--beta", type=float, help="0 to 2, in place of --configuration.")
@click.option("--gamma-m0", "gamma_M0", type=float, help="[1.0]")
@click.option("--gamma-m1", "gamma_M1", type=float, help="[1.0]")
@click.option("--gamma-m2", "gamma_M2", type=float, help="[1.25]")
@click.option("--k-wc", type=float, help="[1.0]")
@_geometry_options
@click.option("--reversible", is_flag=True, default=None, help="Mirror the tension rows at the bottom flange.")
@click.option("--enlarge-welds", is_flag=True, help="Take each weld as made with the leg that it needs.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write a calculation sheet, as .pdf or .html.")
@click.option("--mark", default="", help="The joint's mark.")
@job_heading
@click.option("--span", type=float, help="With --udl: draw the beam line for this span, m.")
@click.option("--udl", type=float, help="Design load on that span, kN/m.")
@click.option("--curve", type=PATH, metavar="FILE", help="Write the moment-rotation curves as CSV.")
@as_json
def check(connection: str, members: tuple[str, ...], as_json: bool, **given: Any) -> None:
    """Work out one joint, and check it against a load if one is given.

    \b
    tablegen check EEP,3RM20,200W12T "UB 457x191x67" "UC 254x254x107" --moment 150 -o sheet.pdf
    """
    from ..joint.checked import check as check_joint
    from ..joint.checked import worked_of
    from . import terminal

    files = {key: given.pop(key) for key in ("output", "mark", "job", "by", "date", "cut", "span", "udl", "curve")}
    names = [name for name in (given.pop("beam"), *members, given.pop("column")) if name is not None]
    if len(names) != 2:
        raise InputError(
            'give one beam and one column, each in quotes: --beam "UB 457x191x67" --column "UC 254x254x107"'
        )
    joint = check_joint(connection, *names, **{key: value for key, value in given.items() if value is not None})
    answer = joint.as_dict()
    if any(value not in (None, "") for value in files.values()):
        from ..publish.joint_files import write_joint_files

        answer |= write_joint_files(worked_of(joint), **files)
    terminal.show(answer, terminal.joint_text, as_json)
    sys.exit(FAILED if joint.passes is False else 0)


def _pairs(option: str, texts: tuple[str, ...], example: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for key, equals, value in (text.partition("=") for text in texts):
        if not equals:
            raise InputError(f"write {option} as KEY=VALUE, such as {example}")
        pairs.setdefault(key.strip(), []).append(value)
    return pairs


@commands.command(short_help="Choose the lightest connections, for one joint or a schedule.")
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
    from ..selection.entry import refuse_joint_keys, refuse_reading_keys, request_for
    from . import terminal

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
        terminal.show(answer, terminal.options_text, as_json)
        sys.exit(0 if answer["connections"] else FAILED)
    refuse_joint_keys(given)
    answer = select_schedule(config, request_for(schedule, given["hogging"], reading), **files)
    terminal.show(answer, terminal.schedule_text, as_json)
    counts = answer["counts"]
    sys.exit(BAD_INPUT if "BAD ROW" in counts else FAILED if counts.keys() - {"OK"} else 0)


@commands.command(short_help="Compare two built books, reductions first.")
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option("--top", type=click.IntRange(0), default=15, show_default=True, help="How many of each kind to print.")
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write every difference as CSV.")
@as_json
def diff(old: Path, new: Path, top: int, output: Path | None, as_json: bool) -> None:
    """List what differs between the folders of two built books, reductions first."""
    from ..publish.files import save, suffix_of
    from ..render.formats.csv_files import csv_bytes
    from ..render.formats.records import records
    from ..tables.diff import differences
    from . import terminal

    frame = differences(old, new)
    if output and suffix_of(output, ".csv"):
        save(output, csv_bytes(frame))
    counts = {kind: int(count) for kind, count in frame["change"].value_counts(sort=False).items()}
    listed = frame if as_json else frame.groupby("change", observed=True).head(top)
    terminal.show({"counts": counts, "differences": records(listed)}, terminal.diff_text, as_json)
    sys.exit(FAILED if len(frame) else 0)


@commands.command(short_help="Write every joint's figures as Parquet or CSV, with no book.")
@click.argument("config")
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE", help="A .parquet or .csv file.")
def sweep(config: str, output: Path) -> None:
    """Write the figures of every joint with no book: for sweeps too large to print."""
    from ..publish.figures_file import write_figures
    from ..tables.plan import load_plan
    from . import terminal

    plan = load_plan(config)
    write_figures(plan, output)
    for line in terminal.reading_text(plan.reading.as_dict()):
        click.echo(line)
    click.echo(f"Wrote {plan.joint_count:,} joints to {output}")


@commands.command(short_help="Design a frame or a seismic joint, and write its report.")
@click.argument("config")
@click.option("-o", "--output", type=PATH, default="output/designs", show_default=True, metavar="FOLDER")
@click.option("--no-report", is_flag=True, help="Print the answer, and write no files.")
@as_json
def design(config: str, output: Path, no_report: bool, as_json: bool) -> None:
    """Design a frame or a joint, and write its report into OUTPUT/NAME/ as PDF, HTML and XLSX.

    The shipped examples are moment-rotation, braced, predesign, wind-moment, wind-moment-study and seismic.
    """
    from ..design import run_design
    from ..publish.report import write_report
    from . import terminal

    report = run_design(find_config(config))
    answer = report.answer | {"passes": report.passes, "warnings": report.warnings}
    if not no_report:
        answer["report"] = str(write_report(report, output))
    terminal.show(answer, terminal.design_text, as_json)
    sys.exit(0 if report.passes else FAILED)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console may lack Greek letters
            stream.reconfigure(errors="replace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no sum here is large enough to share out
    try:
        sys.exit(commands(prog_name="tablegen", standalone_mode=False))
    except click.ClickException as error:
        error.show()
        sys.exit(BAD_INPUT)
    except (InputError, BuildError) as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else NOT_FINISHED)
    except click.Abort:
        click.echo("Stopped. Nothing was left half-written.", err=True)
        sys.exit(130)
