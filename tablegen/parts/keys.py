"""Declaring a key of a connection once: its default, how it is read, and its words for the help and the sheet."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from typing import Any

from ..inputs.values import flag, number, whole

Read = Callable[[str, Any], Any]  # given the key's name and a user's value


@dataclass(frozen=True)
class Key:
    """One key of a connection: what it means, how it is read, and its default."""

    meaning: str
    read: Read
    default: str = ""  # in words

    @property
    def help(self) -> str:
        """Its line in the command's help."""
        return self.meaning + (self.default and f" [{self.default}]") + "."

    @property
    def is_flag(self) -> bool:
        """Whether it is true or false."""
        return self.read is flag


def key(
    meaning: str, read: Read, default: Any = MISSING, left_out: str = "", symbol: str = "", unit: str = "mm"
) -> Any:
    """A dataclass field that users may set. `left_out` words a default that is not a plain value.

    With a `symbol` it is a size in `unit`, and an input of the calculation sheet.
    """
    shown = "" if default is MISSING or not default else f"{default:g}" if isinstance(default, float) else str(default)
    label = {"label": (symbol, meaning, unit)} if symbol else {}
    return field(
        default=default,
        metadata={
            "key": Key(meaning + f", {unit}".replace("°", "degrees") * bool(symbol), read, left_out or shown),
            **label,
        },
    )


def length(low: float, high: float) -> Read:
    """A reader of a length from `low` to `high`, mm."""
    return lambda name, value: number(name, value, low, high, "mm")


def optional(read: Read) -> Read:
    """A reader whose value may be absent. Nought stands for none, so that a config's list can hold both."""
    return lambda name, value: None if value is not False and value in (0, "0") else read(name, value)


def count(low: int, high: int) -> Read:
    """A reader of a whole number from `low` to `high`."""
    return lambda name, value: whole(name, value, low, high)


def keys_of(part: Any) -> dict[str, Key]:
    """The keys among the fields of a dataclass, by name."""
    return {item.name: item.metadata["key"] for item in fields(part) if "key" in item.metadata}
