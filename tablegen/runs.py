"""Taking a long sequence a few items at a time."""

from typing import Any


def in_runs(items: Any, size: int) -> list[Any]:
    """Slices of a list or an array, in order; the last may be shorter."""
    return [items[first : first + size] for first in range(0, len(items), size)]
