"""The Jinja2 environment, with the filters that every page uses."""

import re
from itertools import groupby
from typing import TYPE_CHECKING

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from ...resources import TEMPLATES
from ...version import __version__

if TYPE_CHECKING:
    from .document import PrintedColumn

SUBSCRIPT = re.compile(r"_\{([^{}]*)\}")


def spans(columns: list["PrintedColumn"]) -> list[tuple[str, int, int]]:
    """Each run of columns under one heading, as (heading, first, count)."""
    runs = []
    first = 0
    for group, members in groupby(column.group for column in columns):
        count = len(list(members))
        runs.append((group, first, count))
        first += count
    return runs


def subscripts(text: str) -> Markup:
    """`F_{t,Rd}` as HTML."""
    return Markup(SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(text))))


def table_cells(texts: list[str]) -> Markup:
    """The texts as HTML cells. They are escaped all at once, which is several times quicker than one by one."""
    between = str(escape("\0".join(texts))).replace("\0", "</td><td>")
    return Markup(f"<td>{between}</td>")


def new_environment(**shared: object) -> Environment:
    """An environment over templates/ that escapes all text. Every template can use the `shared` values."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"subscripts": subscripts, "cells": table_cells, "g": lambda value: f"{value:g}"}
    environment.globals |= {"spans": spans, "version": __version__, "zip": zip, **shared}
    return environment
