"""Numbers as spreadsheets show them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ...errors import InputError, quoted
from .cells import Cell
from .units import is_unit, size_of

_FIGURE = re.compile(r"([-+]?)\s*((?:\d[\d.,' ]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(-?)\s*(\D.*)?")
_EITHER_WAY = re.compile(r"'?(?:[±∓]|\+\s*/?\s*[-−]|[-−]\s*/\s*\+)\s*")
_PLAIN = re.compile(r"-?[0-9]{1,15}")
_GROUPED = r"[1-9]\d{{0,2}}(?:[{0}]\d{{3}})+"


def _split(text: str) -> tuple[float, str, str] | None:
    """Sign, digits and whatever follows them."""
    text = re.sub("[−–‒]", "-", unicodedata.normalize("NFKC", text)).replace("’", "'").strip("' ")
    text = text.removesuffix(">>").removesuffix("<<").rstrip()  # Robot's marks on the greatest and the least
    bracketed = text.startswith("(") and text.endswith(")")
    match = _FIGURE.fullmatch(text[1:-1] if bracketed else text)
    if match is None:
        return None
    negative = bracketed or "-" in (match[1], match[3])
    return -1.0 if negative else 1.0, match[2].strip(), match[4] or ""


@lru_cache(maxsize=4096)
def is_number(cell: Cell) -> bool:
    """Whether a cell holds a number, with or without a unit."""
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return True
    parts = _split(either_way(cell)[1])
    return parts is not None and (not re.search(r"\w", parts[2]) or is_unit(parts[2]))


def either_way(cell: Cell) -> tuple[bool, Any]:
    """Whether the cell starts with ±, and the rest of it."""
    match = _EITHER_WAY.match(cell) if isinstance(cell, str) else None
    return (True, match.string[match.end() :]) if match else (False, cell)


def _own_mark(digits: str) -> str:
    """The decimal mark that these digits show beyond doubt, if any. `1,250` shows none."""
    marks = re.findall("[.,]", digits)
    if len(set(marks)) == 2:
        return marks[-1]
    return marks[0] if len(marks) == 1 and not re.fullmatch(_GROUPED.format(".,"), digits) else ""


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark that a file's numbers agree on; empty if they do not show one."""
    split = (_split(either_way(cell)[1]) for cell in set(cells) if isinstance(cell, str) and is_number(cell))
    marks = {_own_mark(parts[1]) for parts in split if parts} - {""}
    if not marks and delimiter == ",":
        return "."
    return marks.pop() if len(marks) == 1 else ""


def read_quantity(cell: Cell, mark: str, kind: str, size: float = 1.0) -> float:
    """A cell's value in the usual unit of its `kind`. `size` is the column's unit; the cell may give its own."""
    if isinstance(cell, float) or _PLAIN.fullmatch(cell):
        return float(cell) * size
    parts = _split(cell)
    unit = parts[2].strip(" .") if parts else ""
    if parts is None or unit == "T" or (unit and not size_of(unit, kind)):  # 400 T is as likely tension as tonnes
        raise InputError(
            f"{quoted(cell)} is not a number" + (" in a known unit" if unit else "") if cell else "is empty"
        )
    sign, digits, _ = parts
    decimal = _own_mark(digits) or mark
    if not decimal and len(re.findall("[.,]", digits)) == 1:
        raise InputError(f"{quoted(cell)} could be thousands or a decimal; write it without the separator")
    whole, _, fraction = digits.partition(decimal or "\0")
    if re.fullmatch(_GROUPED.format(".,' "), whole):
        whole = re.sub(r"\D", "", whole)
    try:
        value = sign * float(f"{whole}.{fraction}" if fraction else whole)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{quoted(cell)} is not a number")
    return value * (size_of(unit, kind) or size)
