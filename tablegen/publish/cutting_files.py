"""A folder of cutting files, in which distinct marks never share a name."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..render.drawings.cutting import cutting_files
from ..render.formats.names import mark_code, part_name
from ..render.formats.pdf import not_written, why_no_pdf
from ..selection.take_off import Order
from .files import plainly, save
from .workers import workers

_FEW = 8  # parts, below which other processes are not worth starting
_MARK_CODE = re.compile(rb"MARK_CODE\s+9\s+\$CUSTOMPROPERTY\s+1\s+(\w+)")


def _free_name(folder: Path, mark: str) -> str:
    """Two marks may differ only by what a file's name cannot hold, or by case. The later one then gains a code."""
    name = part_name(mark)
    with plainly(folder):
        for path in folder.glob("*.dxf"):
            owner = path.stem.lower() == name.lower() and _MARK_CODE.search(path.read_bytes())
            if owner and owner[1].decode() != mark_code(mark):
                return part_name(mark, coded=True)
    return name


def write_cutting_files(folder: Path, orders: Sequence[Order], job: str) -> dict[str, str]:
    with_pdf = not why_no_pdf()
    with workers(len(orders) > _FEW) as submit:
        futures = [submit(cutting_files, order, _free_name(folder, order.mark), job, with_pdf) for order in orders]
        made = [future.result() for future in futures]
    for files in made:
        for name, data in files:
            save(folder / name, data)
    return {} if with_pdf or not orders else not_written("The shop drawings")
