"""Numbers that remember how they were worked out.

A formula is written once, for NumPy arrays. Given `Term`s in their place it returns a Term that
holds the same value and the operations that led to it. The calculation sheet prints those
operations, so it cannot disagree with the tables.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from functools import reduce, wraps
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from .arrays import Floats, Quantity

P = ParamSpec("P")
T = TypeVar("T")

SQRT2 = 2**0.5
SQRT3 = 3**0.5


@dataclass(frozen=True)
class Label:
    """How a value is shown on a sheet."""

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


def plain(value: T) -> T:
    """The number or array, without its working."""
    return value.value if isinstance(value, Term) else value


def required(value: T | None) -> T:
    """An optional value that must be there, such as the length of a haunch in a formula for haunches."""
    assert value is not None, "this formula was used on a joint that it is not for"
    return value


def given(value: Quantity, symbol: str, title: str, unit: str = "mm", part: str = "Load and factors") -> Quantity:
    """A number as an input of the calculation sheet, which lists it under `part`."""
    number = np.asarray(value, dtype=float).reshape(())[()]
    return cast(Quantity, Term(number, label=Label(symbol, title, unit, part)))


def in_place_of(old: Quantity, value: Quantity) -> Quantity:
    """`value`, as the same input of the sheet that `old` was."""
    return cast(Quantity, Term(np.float64(value), label=old.label)) if isinstance(old, Term) else value


def step(value: T, symbol: str, title: str, unit: str, clause: str = "") -> T:
    """Make `value` a line of the calculation sheet. Arrays pass through untouched."""
    if not isinstance(value, Term):
        return value
    return cast(T, Term(value.value, "step", (value,), Label(symbol, title, unit, clause)))


def named(value: T, symbol: str, title: str = "", clause: str = "") -> T:
    """Give a formula's result the symbol that it has at this use."""
    if not isinstance(value, Term) or value.label is None:
        return value
    label = replace(value.label, symbol=symbol, title=title or value.label.title, clause=clause or value.label.clause)
    return cast(T, Term(value.value, value.op, value.args, label))


def formula(symbol: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Mark a function as a line of the sheet. Its docstring must open `Title, unit (clause).`"""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        # Python -OO drops docstrings. The figures are still right then, and the sheet refuses to be written.
        summary = " ".join((function.__doc__ or "Step, ratio ().").split("\n\n")[0].split())
        match = re.fullmatch(r"(.*?), (\S+) \((.*)\)\.", summary)
        if match is None:
            raise ValueError(f"{function.__name__}: the docstring must open 'Title, unit (clause).'")
        title, unit, clause = match.groups()

        @wraps(function)
        def labelled(*args: P.args, **kwargs: P.kwargs) -> T:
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


def cos(degrees: Quantity) -> Floats:
    """Cosine of an angle in degrees."""
    return np.cos(np.radians(degrees))


def sin(degrees: Quantity) -> Floats:
    """Sine of an angle in degrees."""
    return np.sin(np.radians(degrees))


def tan(degrees: Quantity) -> Floats:
    """Tangent of an angle in degrees."""
    return np.tan(np.radians(degrees))


def atan(ratio: Quantity) -> Floats:
    """The angle with that tangent, in degrees."""
    return np.degrees(np.arctan(ratio))


def _smallest_first(values: Iterable[Quantity]) -> list[Any]:
    """Small arrays are joined first, which spares work on a grid. One joint's values keep their order."""
    return sorted(values, key=lambda value: value.size if isinstance(value, np.ndarray) and value.ndim else 0)


def least(*values: Quantity) -> Floats:
    """The least of the values, for each joint."""
    return reduce(np.minimum, _smallest_first(values))


def greatest(*values: Quantity) -> Floats:
    """The greatest of the values, for each joint."""
    return reduce(np.maximum, _smallest_first(values))


def total(values: Iterable[Quantity]) -> Floats:
    """The sum of one or more values, without the leading zero that `sum` would print."""
    return cast(Floats, reduce(np.add, values))
