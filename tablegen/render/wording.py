"""The words that pages share between formats, and the filling of a template with them."""

import tomllib
from functools import cache
from typing import Any

from jinja2 import Environment

from ..resources import TEMPLATES
from .formats.templating import new_environment


@cache
def wording(name: str = "wording.toml") -> dict[str, Any]:
    """The words in a TOML file of templates/, by table and key."""
    return tomllib.loads((TEMPLATES / name).read_text(encoding="utf-8"))


@cache
def environment() -> Environment:
    """The Jinja2 environment, with the words and the rounding filters that the templates use."""
    from ..joint.assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION  # a process that only draws needs no NumPy
    from ..parts.strengthening import weld_size
    from ..rounding import down, up

    found = new_environment(
        weld_size=weld_size, words=wording(), stiffness_caution=STIFFNESS_CAUTION, class_conditions=CLASS_CONDITIONS
    )
    found.filters |= {"down": down, "up": up}
    return found


def render(template: str, /, **context: object) -> str:
    """Fill the template at that path within templates/."""
    return environment().get_template(template).render(context)
