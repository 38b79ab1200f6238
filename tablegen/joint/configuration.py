"""A joint's configuration: how much of the flange force shears the column's web panel."""

from dataclasses import dataclass

from ..errors import unknown
from ..inputs.values import number, squash

_NAMED = {"one-sided": 1.0, "two-sided": 0.0}
_SPELLINGS = {name: name for name in _NAMED} | {
    "1-sided": "one-sided",
    "2-sided": "two-sided",
    "single-sided": "one-sided",
    "double-sided": "two-sided",
}


@dataclass(frozen=True)
class Configuration:
    """Whether the joint is one-sided or two-sided, as a name and the web panel's β."""

    name: str
    beta: float


def with_beta(value: object) -> Configuration:
    """The configuration that has that β."""
    beta = number("beta", value, 0, 2)
    return Configuration(next((name for name in _NAMED if _NAMED[name] == beta), f"beta={beta:.6g}"), beta)


def read_configuration(value: object) -> Configuration:
    """Read a configuration.

    `one-sided`, `two-sided` or `beta=0.5`. A bare 2 is refused: it might mean two sides or β = 2.
    """
    key, equals, beta = str(value).partition("=")
    if equals and key.strip().lower() in ("beta", "β"):
        return with_beta(beta)
    for spelling, name in _SPELLINGS.items():
        if squash(value) == squash(spelling):
            return Configuration(name, _NAMED[name])
    raise unknown("configuration", value, [*_NAMED, "beta=0.5"])
