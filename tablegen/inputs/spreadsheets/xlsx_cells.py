"""An XLSX workbook's sheets as grids, with what a reader sees in merged cells, and what formulas never saved."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import openpyxl
from lxml import etree
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from ... import limits
from ...errors import InputError, unknown
from ..values import tidy
from .cells import NARROW, UNSAVED, Cell, CellGrid, rows_of
from .units import FORCE, MOMENT, size_of


@dataclass
class _Layout:
    """What openpyxl leaves out when it reads a sheet quickly. Rows and columns count from 1."""

    merged: list[tuple[int, ...]] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    unsaved: list[tuple[int, int]] = field(default_factory=list)


def _layout(xml: bytes, never_calculated: bool) -> _Layout:
    """A program that cannot calculate saves a formula with no value, or with 0 and a request to recalculate."""
    layout, number = _Layout(), 0
    if not re.search(rb"mergeCell |hidden=|[<:]f[ >/]", xml):
        return layout
    for _, element in etree.iterparse(io.BytesIO(xml), tag=("{*}row", "{*}mergeCell"), resolve_entities=False):
        if element.get("ref"):
            layout.merged.append(range_boundaries(element.get("ref")))
            continue
        number = int(element.get("r", number + 1))
        if element.get("hidden") in ("1", "true"):
            layout.hidden.add(number)
        for cell in (formula.getparent() for formula in element.iter("{*}f")):
            value = cell.findtext("{*}v")
            if (not value and cell.get("t") != "str") or (value == "0" and never_calculated):
                layout.unsaved.append(
                    coordinate_to_tuple(cell.get("r")) if cell.get("r") else (number, element.index(cell) + 1)
                )
        element.clear()
    return layout


def _put(rows: list[list[Cell]], row: int, column: int, value: Cell) -> None:
    limits.enforce(column, limits.INPUT_COLUMNS, "columns", NARROW)
    limits.enforce(row, limits.INPUT_ROWS, "rows", NARROW)
    rows += [[] for _ in range(row - len(rows))]
    rows[row - 1] += [""] * (column - len(rows[row - 1]))
    rows[row - 1][column - 1] = value


def _fill(rows: list[list[Cell]], layout: _Layout) -> None:
    """A merged cell holds for each of its rows. Text is not repeated across, or a title would look like headings."""
    for row, column in layout.unsaved:
        _put(rows, row, column, UNSAVED)
    for left, top, right, bottom in layout.merged:
        value = rows[top - 1][left - 1] if top <= len(rows) and left <= len(rows[top - 1]) else ""
        for row in range(top, min(bottom, len(rows)) + 1) if value != "" else ():
            for column in range(left, right + 1 if isinstance(value, float) else left + 1):
                if rows[row - 1]:
                    _put(rows, row, column, value)


@cache
def _shown_round(number_format: str) -> str:
    """`±{} kip` where the format shows a number with a sign or a unit that its value lacks; else empty."""
    first = number_format.split(";")[0]
    text = "".join(quoted or escaped for quoted, escaped in re.findall(r'"([^"]*)"|\\(.)', first)).strip("± ")
    unit = f" {text}" if any(size_of(text, kind) for kind in (FORCE, MOMENT)) else ""
    return f"{'±' * ('±' in first)}{{}}{unit}" if unit or "±" in first else ""


def _as_shown(cell: Any) -> object:
    shown = isinstance(cell.value, int | float) and _shown_round(cell.number_format)
    return shown.format(f"{cell.value:.10e}") if shown else cell.value


def _check_size(archive: zipfile.ZipFile) -> None:
    """Before openpyxl, which would take many seconds to reach a limit."""
    limits.enforce(sum(item.file_size for item in archive.infolist()), limits.UNPACKED_BYTES, "bytes unpacked", NARROW)
    for name in archive.namelist():
        if name.startswith("xl/worksheets/"):
            limits.enforce(archive.read(name).count(b"</row>"), limits.INPUT_ROWS, "rows", NARROW)


def read_workbook(data: bytes, sheet: str | None) -> list[CellGrid]:
    """The cells of each sheet of a workbook, or of the named sheet alone."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_size(archive)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            if sheet is not None and sheet not in book.sheetnames:
                raise unknown("sheet", sheet, book.sheetnames)
            never_calculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
            telling = any(map(_shown_round, book._number_formats))
            visible = [page for page in book.worksheets if page.sheet_state == "visible"]
            grids = []
            for page in visible if sheet is None else [book[sheet]]:
                page.reset_dimensions()  # some programs write a wrong size, which would cut the table
                rows = rows_of(
                    ([_as_shown(cell) for cell in row] for row in page.iter_rows())
                    if telling
                    else page.iter_rows(values_only=True)
                )
                layout = _layout(archive.read(page._worksheet_path), never_calculated)
                _fill(rows, layout)
                grids.append(CellGrid(rows, page.title, hidden_rows=frozenset(layout.hidden)))
            return grids
    except InputError:
        raise
    except Exception as error:  # openpyxl lets each of its parsers' own errors through
        raise InputError(f"is not a readable XLSX workbook ({tidy(error)[:100]})") from None
