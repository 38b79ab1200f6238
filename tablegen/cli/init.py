"""`tablegen init`."""

from pathlib import Path

import click

from ..errors import InputError
from ..resources import CONFIGS, TEMPLATES
from .options import PATH


@click.command()
@click.argument("path", type=PATH, default="book.toml")
@click.option(
    "--like",
    metavar="NAME",
    help="Copy a shipped config, such as ub-en1993, or an example schedule, forces or members.",
)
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
