"""`tablegen build`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from ..resources import find_config
from .options import PATH
from .terminal import reading_text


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


@click.command()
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

        jobs = [prepare(path) for path in stale]
        for line in (line for job in jobs for line in reading_text(job.reading.as_dict())):
            click.echo(line)
        with _progress_bars() as progress:
            build_all(jobs, output, progress)
    click.echo(f"{len(stale)} built, {len(paths) - len(stale)} up to date. Open {output / 'index.html'}")
