"""The words that pages share between formats. They are kept in templates/, apart from the code."""

import tomllib
from functools import cache
from typing import Any

from ...resources import TEMPLATES


@cache
def wording(name: str = "wording.toml") -> dict[str, Any]:
    """The words in a TOML file of templates/, by table and key."""
    return tomllib.loads((TEMPLATES / name).read_text(encoding="utf-8"))
