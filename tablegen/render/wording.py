"""The words that pages share between formats, and the filling of a template with them."""

import tomllib
from functools import cache
from typing import Any

from jinja2 import Environment

from ..joint.assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION
from ..parts.strengthening import weld_size
from ..resources import TEMPLATES
from .formats.templating import new_environment


@cache
def wording(name: str = "wording.toml") -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / name).read_text(encoding="utf-8"))


@cache
def environment() -> Environment:
    return new_environment(
        weld_size=weld_size, words=wording(), stiffness_caution=STIFFNESS_CAUTION, class_conditions=CLASS_CONDITIONS
    )


def render(template: str, /, **context: Any) -> str:
    return environment().get_template(template).render(context)
