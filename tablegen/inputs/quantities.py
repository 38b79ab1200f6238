"""Numbers and units as spreadsheets show them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from ..errors import InputError, quoted
from .grids import Cell
from .values import squash

# Factors to the first unit of each kind. Units are compared by `squash`: kN·m, kN.m and kNm are alike.
LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
AREA = {"mm2": 1.0, "cm2": 100.0, "m2": 1e6, "in2": 645.16}
MASS = {"kgm": 1.0, "lbft": 1.48816}
FORCE = {"kn": 1.0, "n": 1e-3, "mn": 1e3}
MOMENT = {"knm": 1.0, "nm": 1e-3, "nmm": 1e-6, "kncm": 1e-2, "knmm": 1e-3, "mnm": 1e3}
COUNT = {"no": 1.0, "nr": 1.0, "off": 1.0, "pcs": 1.0}
# Known so that they are refused by name, and not passed over as a remark.
FOREIGN = {
    "kip",
    "kips",
    "kipft",
    "kipin",
    "kft",
    "lbf",
    "lbfft",
    "ft",
    "tm",
    "tfm",
    "tf",
    "kgf",
    "kgfm",
    "dan",
    "danm",
}
UNITS = {*LENGTH, *AREA, *MASS, *FORCE, *MOMENT, *FOREIGN} - {"tf"}

_FIGURE = re.compile(r"([-+]?)\s*((?:\d[\d.,' ]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(-?)\s*(\D.*)?")
_GROUPED = r"[1-9]\d{{0,2}}(?:[{0}]\d{{3}})+"


def _split(text: str) -> tuple[float, str, str] | None:
    """Sign, digits and whatever follows them."""
    text = re.sub("[−–‒]", "-", unicodedata.normalize("NFKC", text)).replace("’", "'").strip("' ")
    bracketed = text.startswith("(") and text.endswith(")")
    match = _FIGURE.fullmatch(text[1:-1] if bracketed else text)
    if match is None:
        return None
    negative = bracketed or "-" in (match[1], match[3])
    return -1.0 if negative else 1.0, match[2].strip(), match[4] or ""


def is_number(cell: Cell) -> bool:
    parts = _split(cell) if isinstance(cell, str) else (1.0, "", "")
    return parts is not None and squash(parts[2]) in {"", *UNITS}


def _own_mark(digits: str) -> str:
    """The decimal mark that these digits show beyond doubt, if any. `1,250` shows none."""
    marks = re.findall("[.,]", digits)
    if len(set(marks)) == 2:
        return marks[-1]
    return marks[0] if len(marks) == 1 and not re.fullmatch(_GROUPED.format(".,"), digits) else ""


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark that a file's numbers agree on; empty if they do not show one."""
    split = (_split(cell) for cell in cells if isinstance(cell, str) and is_number(cell))
    marks = {_own_mark(parts[1]) for parts in split if parts} - {""}
    if not marks and delimiter == ",":
        return "."
    return marks.pop() if len(marks) == 1 else ""


def read_quantity(cell: Cell, mark: str, units: dict[str, float], unit: str) -> float:
    """A cell's value in the first of `units`. `unit` is the column's; the cell may give its own."""
    if isinstance(cell, float):
        return cell * units.get(unit, 1.0)
    parts = _split(cell)
    if parts is None or squash(parts[2]) not in {"", *units} or "%" in parts[2]:
        raise InputError(f"{quoted(cell)} is not a number" if cell else "is empty")
    sign, digits, suffix = parts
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
    return value * units.get(squash(suffix) or unit, 1.0)
