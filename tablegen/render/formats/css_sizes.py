"""The sizes that a stylesheet declares in its `:root` block, so that the typesetting uses the same ones."""

import re
from functools import cache

from ...errors import BuildError
from ...resources import TEMPLATES

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_ROOT_BLOCK = re.compile(r":root\s*\{(.*?)\}", re.DOTALL)
_DECLARATION = re.compile(r"--([\w-]+)\s*:([^;]*)")
_VARIABLE = re.compile(r"var\(--([\w-]+)\)")
_PIXELS = re.compile(r"(\d*\.?\d+)px")


@cache
def _declared(stylesheet: str) -> dict[str, str]:
    """The custom properties of the stylesheet's `:root` block, by their names without the leading hyphens."""
    css = _COMMENT.sub("", (TEMPLATES / stylesheet).read_text(encoding="utf-8"))
    declarations = ";".join(_ROOT_BLOCK.findall(css))
    return {name: value.strip() for name, value in _DECLARATION.findall(declarations)}


def with_sizes_put_in(stylesheet: str) -> str:
    """The stylesheet's text, with each `var(--name)` of its `:root` block replaced by the value.

    WeasyPrint would look each up again for every element, which slows a book's pages by about 7%.
    """
    declared = _declared(stylesheet)
    css = (TEMPLATES / stylesheet).read_text(encoding="utf-8")
    return _VARIABLE.sub(lambda match: declared.get(match[1], match[0]), css)


def css_size(stylesheet: str, name: str) -> float:
    """The size `--name` in CSS pixels. `stylesheet` is a path within templates/."""
    match = _PIXELS.fullmatch(_declared(stylesheet).get(name, ""))
    if match is None:
        raise BuildError(f"templates/{stylesheet} must give --{name} in its :root block, as a number of px")
    return float(match[1])


def whole_css_size(stylesheet: str, name: str) -> int:
    """The size `--name`, where the layout counts in whole pixels."""
    size = css_size(stylesheet, name)
    if not size.is_integer():
        raise BuildError(f"--{name} in templates/{stylesheet} must be a whole number of px, not {size:g}")
    return int(size)
