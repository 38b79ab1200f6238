"""Writing workbooks: styled cells, flat sheets as Excel tables, and bytes that repeat."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
from lxml.etree import LxmlError
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table, TableColumn, TableStyleInfo
from openpyxl.writer.excel import ExcelWriter

from ... import limits
from ...errors import BuildError
from ...version import __version__
from .raster import png_of
from .words import wording

_EPOCH = datetime(2000, 1, 1)
_ROWS_AT_ONCE = 2000
_STRINGS = "xl/sharedStrings.xml"
_OOXML = "http://schemas.openxmlformats.org"
# openpyxl writes no shared strings, so their part must be declared: in each file, before its closing tag.
_DECLARATIONS = {
    "[Content_Types].xml": (
        b"</Types>",
        f'<Override PartName="/{_STRINGS}" '
        'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/>',
    ),
    "xl/_rels/workbook.xml.rels": (
        b"</Relationships>",
        f'<Relationship Id="rIdStrings" Type="{_OOXML}/officeDocument/2006/relationships/sharedStrings" '
        'Target="sharedStrings.xml"/>',
    ),
}
_PRINTED_WIDTH = 180  # characters across a landscape page that still read
_RULE = Side(style="thin")
_DIVIDER = Side(style="medium", color="FFFFFF")


def _font(size: int = 10, **options: bool | str) -> Font:
    return Font(name="Calibri", size=size, **options)


_HEAD = {"font": _font(bold=True, color="FFFFFF"), "fill": PatternFill("solid", fgColor="1F3A54")}
_STYLES: dict[str, dict[str, Font | PatternFill | Alignment | Border]] = {
    "title": {"font": _font(15, bold=True)},
    "long title": {"font": _font(12, bold=True), "alignment": Alignment(wrap_text=True, vertical="top")},
    "caption": {"font": _font(11, bold=True)},
    "text": {"font": _font()},
    "indented": {"font": _font(11), "alignment": Alignment(horizontal="left", indent=1)},
    "bold": {"font": _font(bold=True)},
    "paragraph": {"font": _font(), "alignment": Alignment(wrap_text=True, vertical="top")},
    "beside": {"font": _font(), "alignment": Alignment(wrap_text=True, vertical="top", horizontal="left", indent=1)},
    "group": _HEAD | {"alignment": Alignment(horizontal="centerContinuous")},
    "group start": _HEAD | {"alignment": Alignment(horizontal="centerContinuous"), "border": Border(left=_DIVIDER)},
    "head start": _HEAD
    | {"alignment": Alignment(horizontal="center", vertical="center", wrap_text=True), "border": Border(left=_DIVIDER)},
    "head": _HEAD | {"alignment": Alignment(horizontal="center", vertical="center", wrap_text=True)},
    "cell": {"font": _font(), "alignment": Alignment(horizontal="center"), "border": Border(top=Side(style="hair"))},
    "label": {"font": _font(), "border": Border(top=Side(style="hair"))},
    "minor cell": {"font": _font(9, color="555555"), "alignment": Alignment(horizontal="center")},
    "minor label": {"font": _font(9, color="555555"), "alignment": Alignment(horizontal="right")},
    "input": {
        "font": _font(11),
        "alignment": Alignment(horizontal="left"),
        "fill": PatternFill("solid", fgColor="FFF6D6"),
        "border": Border(*[_RULE] * 4),
    },
    "detail": {
        "font": _font(),
        "alignment": Alignment(horizontal="left", vertical="top", wrap_text=True),
        "border": Border(top=Side(style="hair")),
    },
    "result": {"font": _font(11, bold=True), "alignment": Alignment(horizontal="left", vertical="top", wrap_text=True)},
}


def _coded(column: pd.Series) -> tuple[np.ndarray, pd.Index]:
    """Its distinct values, and each cell's place among them in the fewest bytes; -1 for an empty cell."""
    codes, values = pd.factorize(column)
    return codes.astype(np.min_scalar_type(-len(values) - 1)), values


def _within_a_cell(text: str) -> str:
    """The text, cut short if it is more than a cell of Excel holds. Excel counts in units of UTF-16."""
    units = text.encode("utf-16-le", "replace") if len(text) > limits.CELL_LENGTH // 2 else b""
    if len(units) <= 2 * limits.CELL_LENGTH:
        return text
    notice = wording()["workbook"]["cut_short"]
    return units[: 2 * (limits.CELL_LENGTH - len(notice))].decode("utf-16-le", "ignore") + notice


class Formula(str):
    """A cell's formula, which is the only text that a cell will run. `saved` is its last known value."""

    saved: object

    def __new__(cls, formula: str, saved: object = None) -> "Formula":
        """Make the formula, with any value that it is known to have."""
        made = super().__new__(cls, formula)
        made.saved = saved
        return made

    def as_xml(self, style: int) -> str:
        """Its cell, in the style of that number."""
        kind = ' t="str"' if isinstance(self.saved, str) else ""
        value = "" if self.saved is None else f"<v>{escape(str(self.saved))}</v>"
        return f'<c s="{style}"{kind}><f>{escape(self[1:])}</f>{value}</c>'


class Spreadsheet:
    """A workbook written sheet by sheet, row by row."""

    def __init__(self, title: str) -> None:
        self._book = Workbook(write_only=True)
        properties = self._book.properties
        properties.title = title
        properties.creator = f"tablegen {__version__}"
        properties.created = properties.modified = _EPOCH
        self._styles: dict[tuple[str, str], StyleArray] = {}
        self._style_ids: dict[tuple[str, str], int] = {}
        self._strings: dict[str, int] = {}
        self._rows: dict[str, list[str]] = {}
        self._flat: dict[str, list[tuple[np.ndarray, np.ndarray]]] = {}

    def __enter__(self) -> "Spreadsheet":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        """After an error, close the temporary file of each sheet, which would otherwise complain at exit."""
        if error is None:
            return
        for sheet in self._book.worksheets:
            for stream in (sheet._rows, sheet._writer):
                with suppress(LxmlError, AttributeError):
                    stream.close()
        if isinstance(error, LxmlError):
            raise BuildError("no room in the temporary folder to write the workbook; nothing was replaced") from None

    def sheet(self, name: str, widths: list[float], footer: str = "", landscape: bool = False) -> WriteOnlyWorksheet:
        """Add a sheet with columns of those widths, set up to print on A4."""
        sheet = self._book.create_sheet(name)
        for index, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(index)].width = width
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.paperSize = 9
        sheet.page_setup.fitToHeight = 0
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        margins = sheet.page_margins
        margins.left = margins.right = 0.45
        margins.top = 0.7
        margins.bottom = 0.7
        margins.header = 0.35
        margins.footer = 0.35
        sheet.oddHeader.left.text = "&A"
        sheet.oddFooter.left.text = footer[:180].replace("&", "&&")
        sheet.oddFooter.left.size = 8
        sheet.oddFooter.right.text = wording()["workbook"]["page_number"]
        return sheet

    def cell(
        self, sheet: WriteOnlyWorksheet, value: object, style: str = "text", number_format: str = "General"
    ) -> Cell:
        """A cell to append to the sheet, in one of the named styles."""
        is_text = isinstance(value, str) and not isinstance(value, Formula)
        cell = WriteOnlyCell(sheet, _within_a_cell(str(value)) if is_text else value)
        if is_text:
            cell.data_type = "s"
        if (style, number_format) not in self._styles:
            for name, setting in _STYLES[style].items():
                setattr(cell, name, setting)
            cell.number_format = number_format
            self._styles[style, number_format] = cell._style
        cell._style = self._styles[style, number_format]  # assigning each part again is ten times slower
        return cell

    def flat_sheet(self, name: str, frame: pd.DataFrame, footer: str = "") -> WriteOnlyWorksheet:
        """Add a named Excel table with its header in row 1. Its body is written by `to_bytes`."""
        limits.enforce(len(frame), limits.SHEET_ROWS, "rows in a sheet", "split the job")
        headings = [str(heading) for heading in frame.columns]
        factors = [_coded(frame[heading]) for heading in frame.columns]
        longest = [
            max((len(f"{v:.6g}" if isinstance(v, float) else str(v)) for v in values[:500]), default=0)
            for _, values in factors
        ]
        widths = [
            min(max(len(heading) + 4, length + 3), 70.0) for heading, length in zip(headings, longest, strict=True)
        ]
        sheet = self.sheet(name, widths, footer, landscape=True)
        sheet.freeze_panes = "A2"
        sheet.print_title_rows = "1:1"
        sheet.print_title_cols = "A:A"
        sheet.page_setup.fitToWidth = math.ceil(sum(widths) / _PRINTED_WIDTH)
        sheet.append([self.cell(sheet, heading, "head") for heading in headings])
        area = f"A1:{get_column_letter(len(headings))}{max(len(frame), 1) + 1}"
        table = Table(displayName=re.sub(r"\W", "", name.title()), ref=area, autoFilter=AutoFilter(ref=area))
        table.tableColumns = [TableColumn(id=index, name=heading) for index, heading in enumerate(headings, 1)]
        table.tableStyleInfo = TableStyleInfo(name="TableStyleLight1", showRowStripes=True)
        with warnings.catch_warnings(action="ignore"):  # it warns that the columns must be set, as they are
            sheet.add_table(table)
        as_xml = partial(self._cell_xml, self._style_id(sheet, "indented", "General"), 0)
        self._flat[name] = [(codes, np.array([*map(as_xml, values), "<c/>"], object)) for codes, values in factors]
        return sheet

    def _style_id(self, sheet: WriteOnlyWorksheet, style: str, number_format: str) -> int:
        if (style, number_format) not in self._style_ids:
            self._style_ids[style, number_format] = self.cell(sheet, None, style, number_format).style_id
        return self._style_ids[style, number_format]

    def _cell_xml(self, text_style: int, number_style: int, value: Any) -> str:
        """One cell as XML. Its text is a shared string, which opens sooner than an inline one."""
        if isinstance(value, Formula):
            return value.as_xml(text_style)
        if isinstance(value, str) and value:
            number = self._strings.setdefault(_within_a_cell(value), len(self._strings))
            return f'<c s="{text_style}" t="s"><v>{number}</v></c>'
        style = f' s="{number_style}"' if number_style else ""
        return (
            f"<c{style}><v>{value:.15g}</v></c>" if value not in ("", None) and math.isfinite(value) else f"<c{style}/>"
        )

    def add_row(
        self, sheet: WriteOnlyWorksheet, cells: Sequence[tuple[object, str, str]], height: float | None = None
    ) -> None:
        """Add a row of (value, style, number format), ten times quicker than openpyxl does.

        These follow the sheet's first row, which must be appended in the usual way.
        """
        rows = self._rows.setdefault(sheet.title, [])
        size = f' ht="{height}" customHeight="1"' if height else ""
        styles = (self._style_id(sheet, style, form) for _, style, form in cells)
        body = "".join(self._cell_xml(style, style, cell[0]) for style, cell in zip(styles, cells, strict=True))
        rows.append(f'<row r="{len(rows) + 2}"{size}>{body}</row>')

    def picture(self, sheet: WriteOnlyWorksheet, svg: str, anchor: str) -> None:
        """Place a drawing with its top left corner at the cell `anchor`."""
        image = Image(io.BytesIO(png_of(svg)))
        image.width = image.width // 2
        image.height = image.height // 2
        sheet.add_image(image, anchor)

    def _body(self, name: str) -> Iterator[bytes]:
        """The XML of a sheet's rows after its first.

        Each distinct value is turned into XML once. openpyxl would convert every cell.
        """
        yield "".join(self._rows.get(name, ())).encode()
        columns = self._flat.get(name, [])
        for first in range(0, len(columns[0][0]) if columns else 0, _ROWS_AT_ONCE):
            cells = zip(*(xml[codes[first : first + _ROWS_AT_ONCE]] for codes, xml in columns), strict=True)
            yield "".join(f'<row r="{n}">{"".join(row)}</row>' for n, row in enumerate(cells, first + 2)).encode()

    def to_bytes(self) -> bytes:
        """The workbook's file, repacked with fixed dates and with the flat sheets' rows put in."""
        draft = io.BytesIO()
        final = io.BytesIO()
        ExcelWriter(self._book, zipfile.ZipFile(draft, "w")).save()
        sheets = {sheet.path[1:]: sheet.title for sheet in self._book.worksheets}
        strings = "".join(f'<si><t xml:space="preserve">{escape(text)}</t></si>' for text in self._strings)
        with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w") as target:
            parts = {name: source.read(name) for name in source.namelist()}
            parts[_STRINGS] = f'<sst xmlns="{_OOXML}/spreadsheetml/2006/main">{strings}</sst>'.encode()
            for name, data in parts.items():
                item = zipfile.ZipInfo(name, _EPOCH.timetuple()[:6])
                item.compress_type = zipfile.ZIP_DEFLATED
                item.create_system = 0
                closing, declared = _DECLARATIONS.get(name, (b"</sheetData>", ""))
                head, end, tail = data.partition(closing)
                with target.open(item, "w") as part:
                    part.write(head + declared.encode())
                    if name in sheets:
                        part.writelines(self._body(sheets[name]))
                    part.write(end + tail)
        return final.getvalue()
