"""The errors that users are meant to see, and help with wording them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, or a joint that cannot be built. The message names the place and the cause."""


class BuildError(RuntimeError):
    """The input is sound, but this machine could not finish the job."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put the file, key or cell in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise error from None


def quoted(value: object) -> str:
    """A user's value for a message: on one line, and cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 70 else text[:67] + "..."


def unknown(what: str, given: object, choices: Iterable[str]) -> InputError:
    """An error for a name that is not on a list: it offers the nearest, or else the whole list."""
    by_lower = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(given)[:100].lower(), by_lower, n=1)
    hint = f"did you mean {by_lower[nearest[0]]!r}?" if nearest else "use " + ", ".join(by_lower.values())
    return InputError(f"unknown {what} {quoted(given)}; {hint}")
