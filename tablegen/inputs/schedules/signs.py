"""Settling what the signs of a column of loads mean. Nothing is guessed: what is in doubt is refused.

Inside the program, hogging and compression are positive. Two things can say how a file has them:

- an option: --hogging or --compression;
- the heading, which may name what the column holds ("Hogging moment") or say what is positive ("M, sagging +ve").

Where both speak, they must agree. A direction below is +1 for hogging or compression, and -1 for the opposite.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ..questions import OpenQuestion, Option
from ..values import HOGGING
from .load_headings import SENSES, meaning_of, stated_signs
from .load_units import LoadColumn

COMPRESSION = ("positive", "negative")
# The loads whose signs matter, each with the kind of sign that it has.
SIGNED = {"moment": "moment", "other_moment": "moment", "axial": "axial", "column_axial": "axial"}
_FLAGS = {"moment": "--hogging", "axial": "--compression"}
_CHOICES = {"moment": " | ".join(HOGGING), "axial": " | ".join(COMPRESSION)}
_DIRECTIONS = {"positive": 1, "negative": -1, "hogging": 1, "sagging": -1, "compression": 1, "tension": -1}


@dataclass(frozen=True)
class SignOptions:
    """What the user says of the file: the sign of a hogging moment, and of compression."""

    hogging: str | None = None
    compression: str | None = None

    def of(self, kind: str) -> str | None:
        """The option for a "moment" or for an "axial" force."""
        return self.hogging if kind == "moment" else self.compression


@dataclass(frozen=True)
class Sign:
    """How a column's values become hogging or compression positive."""

    factor: int = 1
    sizes: bool = False  # the values' own signs mean nothing
    both_ways: bool = False

    def of(self, value: float, either: bool, flipped: bool) -> list[float]:
        """The loads that a value stands for. `either` is a value marked ±; `flipped`, one at a member's far end."""
        if either or self.both_ways:
            return [abs(value), -abs(value)] if value else [0.0]
        if self.sizes:
            return [self.factor * abs(value)]
        return [self.factor * (-value if flipped else value)]

    def words(self, kind: str) -> str:
        """The rule as the user is told it."""
        first, second = SENSES[kind]
        if self.both_ways:
            return f"both {first} and {second}"
        if self.sizes:
            return f"{first if self.factor > 0 else second}, whatever the sign"
        return f"{first} positive" if self.factor > 0 else f"{first} negative, {second} positive"


def sign_of(column: LoadColumn, values: Sequence[float], option: str | None, among_several: bool) -> Sign:
    """The rule for one column's signs.

    `option` is the user's for this kind of load. `among_several` says that other columns give the same load, as
    "Sagging" does beside "Hogging".
    """
    meaning, by_option = meaning_of(column.heading), _DIRECTIONS.get(option or "")
    if option == "reversing" or meaning.both_ways:
        return Sign(both_ways=True)
    loads = [value for value in values if value]
    if not loads:  # noughts have no sign to get wrong
        return Sign(_direction(column, meaning.positive or meaning.sense) or by_option or 1)
    if holds := _direction(column, meaning.sense):
        return _by_what_it_holds(column, holds, loads, option, among_several)
    if positive := _direction(column, meaning.positive):
        if by_option not in (None, positive):
            flag = _FLAGS[SIGNED[column.key]]
            raise InputError(
                f"{column.heading} has {meaning.positive} positive, but {flag} says {option}; leave that out"
            )
        return Sign(sizes=True) if option == "always" else Sign(positive)
    return _by_option_alone(column, option)


def _direction(column: LoadColumn, sense: str) -> int | None:
    """The direction of that sense, if it is one that this column's load can have."""
    return _DIRECTIONS[sense] if sense in SENSES[SIGNED[column.key]] else None


def _by_what_it_holds(
    column: LoadColumn, holds: int, loads: Sequence[float], option: str | None, among_several: bool
) -> Sign:
    """The rule under a heading such as "Hogging moment", which may head sizes or signed values."""
    kind, heading = SIGNED[column.key], column.heading
    by_option, flag = _DIRECTIONS.get(option or ""), _FLAGS[kind]
    is_against = by_option not in (None, holds)  # by the option, this column's loads should be negative
    if min(loads) > 0:
        if is_against and not among_several:
            sense = meaning_of(heading).sense
            raise InputError(f"{heading} holds {sense}, but by {flag} {option} its values do not; leave {flag} out")
        return Sign(holds, sizes=among_several)
    if max(loads) < 0:
        if among_several and by_option != holds:
            return Sign(holds, sizes=True)
    elif is_against and (among_several or kind == "axial" or max(loads) > -min(loads)):
        raise InputError(f"{heading} has values of both signs, and {flag} {option} is against its heading")
    if option == "always":
        return Sign(holds, sizes=True)
    # A negative "Compression" is tension. Moments that are mostly negative may instead follow a program's signs.
    if not by_option and (kind == "axial" or max(loads) >= -min(loads)):
        return Sign(holds)
    return _by_option_alone(column, option)


def _by_option_alone(column: LoadColumn, option: str | None) -> Sign:
    """The rule where the heading does not settle it."""
    if option == "always":
        return Sign(sizes=True)
    if by_option := _DIRECTIONS.get(option or ""):
        return Sign(by_option)
    if column.key == "column_axial":  # taken as compression, which is the worse for the column's web
        return Sign(sizes=True)
    kind = SIGNED[column.key]
    choices = f"{_FLAGS[kind]} {_CHOICES[kind]}"
    if kind == "axial":
        text = f"say which way {column.heading} is positive: give {choices}, or head it 'Axial compression'"
        raise OpenQuestion(text, Option(_FLAGS[kind], COMPRESSION))
    raise OpenQuestion(
        f"say which sign a hogging moment has in this file: {choices}", Option(_FLAGS[kind], tuple(HOGGING))
    )


def refuse_contrary_notes(notes: Sequence[str], options: SignOptions) -> None:
    """Refuse a file whose title or notes give a sign convention that is against the user's option."""
    for text in notes:
        called_positive, _ = stated_signs(text)
        for kind, senses in SENSES.items():
            by_option = _DIRECTIONS.get(options.of(kind) or "")
            by_note = {_DIRECTIONS[sense] for sense in called_positive if sense in senses}
            if by_option and by_note == {-by_option}:
                raise InputError(f"the file says {text[:80]!r}, but {_FLAGS[kind]} says {options.of(kind)}")
