"""Printing an answer, and the pieces of text that several commands share."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import groupby
from typing import Any

import click

from ..errors import BuildError
from ..progress import listening

Answer = dict[str, Any]


def show(answer: Answer, as_text: Callable[[Answer], list[str]], as_json: bool) -> None:
    """Print an answer, as JSON or as text."""
    click.echo(json.dumps(answer, indent=2, allow_nan=False) if as_json else "\n".join(as_text(answer)))
    if "not_written" in answer:
        raise BuildError(answer["not_written"])


@contextmanager
def progress_bars(stderr: bool = False) -> Iterator[Callable[[str, str, float], None]]:
    """Told a task's name, what is being done, and the share that is finished. Nothing shows until it is."""
    bars: Any = None
    tasks: dict[str, Any] = {}

    def update(name: str, doing: str, share: float) -> None:
        nonlocal bars
        if bars is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

            columns = (
                TextColumn("{task.fields[name]}", markup=False),
                BarColumn(),
                TextColumn("{task.description}", markup=False),
            )
            bars = Progress(*columns, TimeElapsedColumn(), console=Console(stderr=stderr))
            bars.start()
        if name not in tasks:
            tasks[name] = bars.add_task(doing, total=1, name=name)
        bars.update(tasks[name], description=doing, completed=share)

    try:
        yield update
    finally:
        if bars:
            bars.stop()


def columns_text(rows: Sequence[Sequence[object]]) -> list[str]:
    """Rows of cells as lines of text, in aligned columns."""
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
        lines += [f"Read {file}:", *columns_text(rows)]
    return lines + [f"warning: {text}" for text in a["warnings"]]


def written_text(a: Answer) -> list[str]:
    """A line for each file that was written."""
    return [f"Wrote {path}" for path in a.get("written", ())]


def assumes_text(assumptions: Sequence[str]) -> list[str]:
    """The assumptions as a list under a heading; nothing if there are none."""
    return ["Assumes:", *(f"  - {text}" for text in assumptions)] if assumptions else []


@contextmanager
def showing_progress(name: str) -> Iterator[None]:
    """Show the progress of the work inside the block. On the error stream, so that an answer in JSON stays whole."""
    with progress_bars(stderr=True) as update, listening(partial(update, name)):
        yield
