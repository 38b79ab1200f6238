"""Filling a template with the shared words, and with figures rounded to the safe side."""

from functools import cache

from jinja2 import Environment

from .formats.templating import new_environment
from .formats.words import wording


@cache
def environment() -> Environment:
    """The Jinja2 environment, with the words and the rounding filters that the templates use."""
    from ..joint.assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION  # a process that only draws needs no NumPy
    from ..parts.butt_welds import leg_text
    from ..parts.strengthening import weld_size
    from ..rounding import down, up

    found = new_environment(
        weld_size=weld_size, words=wording(), stiffness_caution=STIFFNESS_CAUTION, class_conditions=CLASS_CONDITIONS
    )
    found.filters |= {"leg": leg_text, "down": down, "up": up}
    return found


def render(template: str, /, **context: object) -> str:
    """Fill the template at that path within templates/."""
    return environment().get_template(template).render(context)
