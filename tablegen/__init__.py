"""Capacity tables for bolted end-plate beam-to-column connections.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import BuildError, InputError
from .version import __version__

if TYPE_CHECKING:
    from .joint.checked import Joint
    from .publish.build import build
    from .publish.range_files import standardise
    from .selection.checking import check
    from .selection.entry import select
    from .tables.sweep import sweep

__all__ = ["BuildError", "InputError", "Joint", "__version__", "build", "check", "select", "standardise", "sweep"]

# Loaded on first use, so that a quick command does not wait for pandas or WeasyPrint.
_HOMES = {
    "Joint": "joint.checked",
    "build": "publish.build",
    "check": "selection.checking",
    "select": "selection.entry",
    "standardise": "publish.range_files",
    "sweep": "tables.sweep",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tablegen' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
