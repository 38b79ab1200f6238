"""The design methods, on arrays. N and mm throughout; nothing here knows of files."""

from ..inputs.values import choice
from .base import Method
from .bs5950 import BS5950
from .en1993 import EN1993

METHODS: dict[str, type[Method]] = {"bs5950": BS5950, "en1993": EN1993}


def read_method(name: object, **options: object) -> Method:
    """The method of that name, with its annex and factors. An option that is None takes its default."""
    chosen = {key: value for key, value in options.items() if value is not None}
    return METHODS[choice("method", name, METHODS)].with_options(**chosen)
