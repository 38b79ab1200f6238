"""`tablegen build`."""

from pathlib import Path

import click

from ..resources import find_config
from .options import PATH
from .terminal import progress_bars, reading_text


@click.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@click.option("-o", "--output", type=PATH, default="output", show_default=True, metavar="FOLDER")
@click.option("--if-changed", is_flag=True, help="Skip a book whose config, catalogues and program are unchanged.")
@click.option("--formats", default="pdf,html,xlsx,csv", show_default=True, help="Which to write.")
def build(configs: tuple[str, ...], output: Path, if_changed: bool, formats: str) -> None:
    """Build each NAME.toml into OUTPUT/NAME/ as PDF, HTML, XLSX and CSV."""
    from ..publish.manifest import is_current

    paths = [find_config(config) for config in configs]
    stale = [path for path in paths if not (if_changed and is_current(path, output / path.stem, formats.split(",")))]
    if stale or not (output / "index.html").exists():
        from ..publish.build import build_all, prepare, read_formats

        chosen, jobs = read_formats(formats), [prepare(path) for path in stale]
        for line in (
            line
            for job in jobs
            for line in reading_text(job.reading.as_dict()) + [f"warning: {text}" for text in job.warnings]
        ):
            click.echo(line)
        with progress_bars() as progress:
            build_all(jobs, output, progress, chosen)
    click.echo(f"{len(stale)} built, {len(paths) - len(stale)} up to date. Open {output / 'index.html'}")
