"""Numbers that remember how they were worked out.

A formula is written once, for NumPy arrays. Given `Term`s in their place it returns a Term that
holds the same value and the operations that led to it. The calculation sheet prints those
operations, so it cannot disagree with the tables.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

# A float, an ndarray or a Term. NumPy's stubs cannot follow arithmetic on that union.
Array: TypeAlias = Any
P = ParamSpec("P")
T = TypeVar("T")

SQRT2 = 2**0.5
SQRT3 = 3**0.5
_LARGE = 10_000  # elements


@dataclass(frozen=True)
class Label:
    symbol: str
    title: str
    unit: str
    clause: str = ""  # for an input, the part that it belongs to


class Term(NDArrayOperatorsMixin):
    """An input (label only), an operation (`op` on `args`), or a labelled step (one argument)."""

    __slots__ = ("args", "label", "op", "value")

    def __init__(self, value: Any, op: str = "", args: tuple = (), label: Label | None = None) -> None:
        self.value, self.op, self.args, self.label = value, op, args, label

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **_: Any) -> "Term":
        # Dropping `out` makes `a += b` rebind rather than rewrite a term that others refer to.
        return Term(ufunc(*map(plain, inputs)), ufunc.__name__, inputs)

    def __array_function__(self, function: Any, types: Any, args: tuple, kwargs: Any) -> "Term":
        if function is not np.where:
            return NotImplemented
        condition, if_true, if_false = args
        chosen = if_true if plain(condition) else if_false
        return Term(plain(chosen), "where", (chosen, condition))

    def __bool__(self) -> bool:
        return bool(self.value)

    def __float__(self) -> float:
        return float(self.value)


def plain(value: Array) -> Array:
    """The number or array, without its working."""
    return value.value if isinstance(value, Term) else value


def given(value: float, symbol: str, title: str, unit: str = "mm", part: str = "Load and factors") -> Term:
    return Term(np.asarray(value, dtype=float).reshape(())[()], label=Label(symbol, title, unit, part))


def in_place_of(old: Array, value: Array) -> Array:
    """`value`, as the same input of the sheet that `old` was."""
    return Term(np.float64(value), label=old.label) if isinstance(old, Term) else value


def step(value: Array, symbol: str, title: str, unit: str, clause: str = "") -> Array:
    """Make `value` a line of the calculation sheet. Arrays pass through untouched."""
    if not isinstance(value, Term):
        return value
    return Term(value.value, "step", (value,), Label(symbol, title, unit, clause))


def named(value: Array, symbol: str, title: str = "", clause: str = "") -> Array:
    """Give a formula's result the symbol that it has at this use."""
    if not isinstance(value, Term) or value.label is None:
        return value
    label = replace(value.label, symbol=symbol, title=title or value.label.title, clause=clause or value.label.clause)
    return Term(value.value, value.op, value.args, label)


def formula(symbol: str) -> Callable[[Callable[P, Array]], Callable[P, Array]]:
    """Mark a function as a line of the sheet. Its docstring must open `Title, unit (clause).`"""

    def decorate(function: Callable[P, Array]) -> Callable[P, Array]:
        summary = " ".join((function.__doc__ or "Step, ratio ().").split("\n\n")[0].split())
        match = re.fullmatch(r"(.*?), (\S+) \((.*)\)\.", summary)
        if match is None:
            raise ValueError(f"{function.__name__}: the docstring must open 'Title, unit (clause).'")
        title, unit, clause = match.groups()

        @wraps(function)
        def labelled(*args: P.args, **kwargs: P.kwargs) -> Array:
            return step(function(*args, **kwargs), symbol, title, unit, clause)

        return labelled

    return decorate


def quantity(symbol: str, title: str, unit: str = "mm", **options: Any) -> Any:
    """A dataclass field that `traced` turns into an input of the sheet. `{}` takes the part's letter."""
    return field(metadata={"label": (symbol, title, unit)}, **options)


def traced(part: T, name: str, letter: str = "") -> T:
    """A copy of a dataclass for one joint, with each `quantity` as a Term."""
    source: Any = part
    terms = {}
    for item in fields(source):
        if "label" in item.metadata and getattr(part, item.name) is not None:
            symbol, title, unit = item.metadata["label"]
            terms[item.name] = given(getattr(part, item.name), symbol.format(letter), title, unit, name)
    return replace(source, **terms)


def cos(degrees: Array) -> Array:
    return np.cos(np.radians(degrees))


def sin(degrees: Array) -> Array:
    return np.sin(np.radians(degrees))


def tan(degrees: Array) -> Array:
    return np.tan(np.radians(degrees))


def atan(ratio: Array) -> Array:
    """In degrees."""
    return np.degrees(np.arctan(ratio))


def _size(value: Array) -> int:
    return value.size if isinstance(value, np.ndarray) and value.ndim else 0


def _joined(operation: np.ufunc, values: Iterable[Array]) -> Array:
    """As `reduce`, but a large result is written over the one before it, which keeps it in the processor's cache."""
    first, *rest = values
    joined = first
    for value in rest:
        reusable = joined is not first and _size(joined) > _LARGE and _fits(value, joined)
        joined = operation(joined, value, out=joined) if reusable else operation(joined, value)
    return joined


def _fits(value: Array, array: np.ndarray) -> bool:
    return np.broadcast(value, array).shape == array.shape and np.result_type(value, array) == array.dtype


def least(*values: Array) -> Array:
    """Small arrays are joined first, which spares work on a grid. One joint's values keep their order."""
    return _joined(np.minimum, sorted(values, key=_size))


def greatest(*values: Array) -> Array:
    return _joined(np.maximum, sorted(values, key=_size))


def total(values: Any) -> Array:
    """The sum of one or more values, without the leading zero that `sum` would print."""
    return _joined(np.add, values)
