"""Frames and seismic joints, designed with the tables' connections. The tables never import this."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, at
from ..inputs.files import read_toml
from ..inputs.values import choice

if TYPE_CHECKING:
    from .result import DesignResult

# Each module has `design(data, path)`.
KINDS = {
    "moment-rotation": "restrained_beam",
    "braced": "braced",
    "predesign": "predesign",
    "wind-moment": "wind.frames",
    "seismic": "seismic.one_joint",
}


def run_design(path: Path) -> "DesignResult":
    """Read the config at `path`, and run the design that its `kind` names."""
    with at(path):
        data = read_toml(path)
        kind = data.pop("kind", None)
        if kind == "seismic-book":
            raise InputError("is a book, not one design; run `tablegen build` on it")
        if kind is None:
            raise InputError(f"a design needs a `kind` ({', '.join(KINDS)}); for a book, run `tablegen build`")
        return import_module(f".{KINDS[choice('kind', kind, KINDS)]}", __name__).design(data, path)
