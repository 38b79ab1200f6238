"""Single values as people type them: numbers, words from a list, and names."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from numbers import Real

from ..errors import InputError, quoted, unknown


def as_list(value: object) -> list:
    """A list as it is, or a lone value as a list of one."""
    return value if isinstance(value, list) else [value]


def tidy(text: object) -> str:
    """One line of printable text, with single spaces."""
    spaced = " ".join(unicodedata.normalize("NFC", str(text)).split())
    if spaced.isprintable():
        return spaced
    return " ".join("".join(filter(str.isprintable, spaced)).split())


def squash(text: object) -> str:
    """Lower-case letters and digits alone, for comparing words."""
    return _squashed(str(text))


@lru_cache(maxsize=10_000)  # a schedule repeats a few words in every row
def _squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).casefold())


def number(key: str, value: object, low: float, high: float, unit: str = "") -> float:
    """The value as a float from `low` to `high`."""
    try:
        if isinstance(value, bool) or not isinstance(value, (float, str, Real)):
            raise ValueError
        result = float(value)
    except (ValueError, OverflowError):
        result = math.nan
    if not low <= result <= high:
        span = f"{low:g} to {high:g} {unit}".strip()
        raise InputError(f"{key} must be a number from {span}, not {quoted(value)}")
    return result


def whole(key: str, value: object, low: int, high: int) -> int:
    """The value as a whole number from `low` to `high`."""
    result = number(key, value, low, high)
    if not result.is_integer():
        raise InputError(f"{key} must be a whole number from {low} to {high}, not {quoted(value)}")
    return int(result)


def choice(key: str, value: object, choices: Iterable[str]) -> str:
    """The one of `choices` that `value` spells, whatever its case, spaces and hyphens."""
    options = list(choices)
    if isinstance(value, str) and value in options:
        return value
    for option in options:
        if squash(option) == squash(value):
            return option
    raise unknown(key, value, options)


def flag(key: str, value: object) -> bool:
    """The value as true or false."""
    return choice(key, value, ["true", "false"]) == "true"


# What the sign of a moment means: hogging is positive, or negative; every moment is hogging
# whatever its sign; or every moment acts both ways.
HOGGING = ("positive", "negative", "always", "reversing")


def directions(moment: float, hogging: object) -> tuple[str, ...]:
    """The ways in which a moment of that sign bends the joint."""
    if hogging is None and moment < 0:
        raise InputError("a negative moment could be hogging or sagging; say which with hogging (--hogging)")
    convention = choice("hogging", hogging or "positive", HOGGING)
    if convention == "reversing":
        return ("hogging", "sagging")
    sags = {"positive": moment < 0, "negative": moment > 0, "always": False}[convention]
    return ("sagging",) if sags else ("hogging",)
