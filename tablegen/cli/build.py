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
@click.option("--formats", default="pdf,html,xlsx,csv", show_default=True, help="All that the book is to have.")
def build(configs: tuple[str, ...], output: Path, if_changed: bool, formats: str) -> None:
    """Build each NAME.toml into OUTPUT/NAME/ as PDF, HTML, XLSX and CSV."""
    from ..publish.manifest import is_current, read_manifest

    paths = [find_config(config) for config in configs]
    stale = [path for path in paths if not (if_changed and is_current(path, output / path.stem, formats.split(",")))]
    if stale or not (output / "index.html").exists():
        from ..publish.book_job import prepare
        from ..publish.build import FORMATS, build_all, read_formats

        chosen, jobs = read_formats(formats), [prepare(path) for path in stale]
        before = {job.name: read_manifest(output / job.name) for job in jobs}
        for line in (
            line
            for job in jobs
            for line in reading_text(job.reading.as_dict()) + [f"warning: {text}" for text in job.warnings]
        ):
            click.echo(line)
        with progress_bars() as progress:
            build_all(jobs, output, progress, chosen)
        for name, manifest in before.items():
            if manifest and (lost := [kind for kind in manifest.get("formats", FORMATS) if kind not in chosen]):
                click.echo(f"{name} no longer has its {', '.join(lost)}: an edition is replaced whole")
    click.echo(f"{len(stale)} built, {len(paths) - len(stale)} up to date. Open {output / 'index.html'}")
