"""`tablegen diff`."""

import sys
from pathlib import Path

import click

from .options import FAILED, PATH, as_json
from .terminal import Answer, show


def _diff_text(a: Answer) -> list[str]:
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


@click.command(short_help="Compare two built books, reductions first.")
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

    frame = differences(old, new)
    if output and suffix_of(output, ".csv"):
        save(output, csv_bytes(frame))
    counts = {kind: int(count) for kind, count in frame["change"].value_counts(sort=False).items()}
    listed = frame if as_json else frame.groupby("change", observed=True).head(top)
    show({"counts": counts, "differences": records(listed)}, _diff_text, as_json)
    sys.exit(FAILED if len(frame) else 0)
