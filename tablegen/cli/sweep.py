"""`tablegen sweep`."""

from pathlib import Path

import click

from .options import PATH
from .terminal import reading_text


@click.command(short_help="Write every joint's figures as Parquet or CSV, with no book.")
@click.argument("config")
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE", help="A .parquet or .csv file.")
def sweep(config: str, output: Path) -> None:
    """Write the figures of every joint with no book: for sweeps too large to print."""
    from ..publish.figures_file import write_figures
    from ..tables.config import load_plan

    plan = load_plan(config)
    write_figures(plan, output)
    for line in reading_text(plan.reading.as_dict()):
        click.echo(line)
    click.echo(f"Wrote {plan.joint_count:,} joints to {output}")
