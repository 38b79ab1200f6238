"""The Jinja2 environment, with the filters that every page uses."""

import re
from itertools import groupby
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from ...resources import TEMPLATES
from ...rounding import round_down, round_up
from ...version import __version__
from .document import Column

SUBSCRIPT = re.compile(r"_\{([^{}]*)\}")


def spans(columns: list[Column]) -> list[tuple[str, int, int]]:
    """Each run of columns under one heading, as (heading, first, count)."""
    runs, first = [], 0
    for group, members in groupby(column.group for column in columns):
        count = len(list(members))
        runs.append((group, first, count))
        first += count
    return runs


def subscripts(text: str) -> Markup:
    """`F_{t,Rd}` as HTML."""
    return Markup(SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(text))))


def down(value: float, decimals: int = 0) -> str:
    return f"{round_down(value, decimals):.{decimals}f}"


def up(value: float, decimals: int = 0) -> str:
    return f"{round_up(value, decimals):.{decimals}f}"


def new_environment(**shared: Any) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"subscripts": subscripts, "down": down, "up": up, "g": lambda value: f"{value:g}"}
    environment.globals |= {"spans": spans, "version": __version__, "zip": zip, **shared}
    return environment
