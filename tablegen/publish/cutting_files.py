"""A folder of cutting files, which never holds part of one set beside part of an earlier one.

A set is what one run writes: a schedule's P1, F1, C1 and so on, or the plate and fittings of one marked joint.
A hidden manifest lists each set's files. Anything else in the folder is the user's, and is kept.
"""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..inputs.reading import some
from ..render.drawings.cutting import column_files, cutting_files
from ..render.formats.heading import JobHeading
from ..render.formats.names import mark_code, part_name
from ..render.formats.pdf import not_written, why_no_pdf
from ..selection.take_off import Order, column_details
from .edition import can_be_exchanged, new_edition
from .files import absolute, plainly, save
from .manifest import manifest_bytes, read_manifest
from .together import hold, replace_together
from .workers import workers

CUTTING_MANIFEST = ".tablegen-cut.json"
UNMARKED = ""  # the name of the set whose parts are P1, F1 and so on
_FEW = 8  # parts, below which other processes are not worth starting
_MARK_CODE = re.compile(rb"MARK_CODE\s+9\s+\$CUSTOMPROPERTY\s+1\s+(\w+)")
_OUR_LAYERS = re.compile(rb"\nOUTLINE\r?\n.*\nHOLES\r?\n.*\nMARK\r?\n", re.DOTALL)
_LARGEST_DXF = 200_000  # bytes; ours are a tenth of that

Sets = dict[str, list[str]]  # the names of the files, by the name of their set


def _our_drawings(folder: Path) -> dict[str, bytes]:
    """The DXF files in the folder that any release of tablegen drew, by their parts' names."""
    paths = [path for path in sorted(folder.glob("*.dxf")) if path.is_file() and path.stat().st_size < _LARGEST_DXF]
    drawings = {path.stem: path.read_bytes() for path in paths}
    return {name: data for name, data in drawings.items() if _OUR_LAYERS.search(data)}


def _free_name(drawings: Mapping[str, bytes], mark: str) -> str:
    """Two marks may differ only by what a file's name cannot hold, or by case. The later one then gains a code."""
    name = part_name(mark)
    for other, drawing in drawings.items():
        owner = other.lower() == name.lower() and _MARK_CODE.search(drawing)
        if owner and owner[1].decode() != mark_code(mark):
            return part_name(mark, coded=True)
    return name


def _sets_in(folder: Path) -> Sets:
    """The sets that the folder holds. One with no manifest, as 1.1.0 and before left it, is read from its drawings."""
    sets: Sets = {}
    listed = read_manifest(folder, CUTTING_MANIFEST).get("sets")
    if isinstance(listed, dict) and all(isinstance(files, list) for files in listed.values()):
        sets = listed
    elif folder.is_dir():
        for part in _our_drawings(folder):
            name = UNMARKED if re.fullmatch(r"[PF]\d+", part) else re.sub(r"-F\d+$", "", part)
            sets.setdefault(name, []).extend(f"{part}.{suffix}" for suffix in ("dxf", "nc1", "pdf"))
    present = {path.name for path in folder.iterdir() if path.is_file()} if folder.is_dir() else set()
    sets = {name: [file for file in map(str, files) if file in present] for name, files in sets.items()}
    return {name: files for name, files in sets.items() if files}


def _files_of(sets: Sets) -> list[str]:
    return [file for files in sets.values() for file in files]


def _parts_of(files: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(Path(file).stem for file in files))


def _draw(orders: Sequence[Order], drawings: Mapping[str, bytes], heading: JobHeading, mark: str) -> dict[str, bytes]:
    with_pdf = not why_no_pdf()
    with workers(len(orders) > _FEW) as submit:
        futures = [
            submit(cutting_files, order, _free_name(drawings, order.mark), heading, with_pdf) for order in orders
        ]
        for detail in column_details(orders, mark) if with_pdf else ():
            name = f"{_free_name(drawings, mark)}-C1" if mark else detail.mark
            futures.append(submit(column_files, detail, name, heading))
        return {name: data for future in futures for name, data in future.result()}


def _refuse_overwriting(folder: Path, new: Mapping[str, bytes], held: Sets) -> None:
    ours = {file.lower() for file in _files_of(held)}
    if theirs := [name for name in new if os.path.lexists(folder / name) and name.lower() not in ours]:
        raise InputError(f"{folder / theirs[0]} was not made by tablegen; move it, or give --cut another folder")


def _replace_set(folder: Path, name: str, new: Mapping[str, bytes], others: Mapping[Path, bytes]) -> list[str]:
    """Replace that set, and any other that shares a file with it. Returns the parts that are no longer there."""
    with ExitStack() as stack:
        edition = None
        if can_be_exchanged(folder):
            stack.callback(_remove_lock, folder)
            edition = stack.enter_context(new_edition(folder, manifest_name=CUTTING_MANIFEST))
        else:
            hold(stack, [folder / CUTTING_MANIFEST])
        held = _sets_in(folder)
        _refuse_overwriting(folder, new, held)
        kept = {other: files for other, files in held.items() if other != name and new.keys().isdisjoint(files)}
        sets = kept | {name: list(new)}
        removed = [file for file in _files_of(held) if file not in _files_of(sets)]
        hold(stack, others)
        if edition is None:
            manifest = manifest_bytes(_files_of(sets), {"sets": sets})
            # The manifest arrives first and leaves last, so whatever a killed run leaves is known to be ours.
            files = {folder / CUTTING_MANIFEST: manifest} | {folder / file: data for file, data in new.items()}
            replace_together(files | dict(others), [folder / file for file in removed])
        else:
            if held and not read_manifest(folder, CUTTING_MANIFEST):
                save(folder / CUTTING_MANIFEST, manifest_bytes(_files_of(held), {"sets": held}))
            for file in _files_of(kept):
                edition.keep(file)
            for file, data in new.items():
                edition.add(file, data)
            replace_together(others, edition=edition, details={"sets": sets})
    return [part for part in _parts_of(removed) if part not in _parts_of(list(new))]


def _remove_lock(folder: Path) -> None:
    """A book's lock lies in a folder of ours, but this one would be litter in the user's."""
    with suppress(OSError):
        folder.with_name(f".{folder.name}.lock").unlink()


def write_cutting_files(
    folder: Path, orders: Sequence[Order], heading: JobHeading, others: Mapping[Path, bytes], mark: str = ""
) -> dict[str, Any]:
    """Replace a set of cutting files, together with the `others` that describe it. `mark` is that of a lone joint.

    Returns what this adds to the command's answer.
    """
    with plainly(folder):
        if folder.exists() and not folder.is_dir():
            raise FileExistsError
        drawings = _our_drawings(folder)
        new = _draw(orders, drawings, heading, mark)
        others = {absolute(path): data for path, data in others.items()}
        if clashing := [path for path in others if path.parent.resolve() == folder.resolve() and path.name in new]:
            raise InputError(f"{clashing[0]} is the name of a cutting file; give another")
        removed = _replace_set(folder.resolve(), _free_name(drawings, mark) if mark else UNMARKED, new, others)
    warnings = [f"removed from {folder}, since they are of an earlier set: {some(removed)}"] if removed else []
    return {"warnings": warnings, **(not_written("The shop drawings") if orders and why_no_pdf() else {})}


def earlier_files_warning(folder: Path, mark: str) -> list[str]:
    """A warning, if nothing is to be cut for a joint and the folder still holds a set under its mark."""
    with plainly(folder):
        files = _sets_in(folder).get(_free_name(_our_drawings(folder), mark) if mark else UNMARKED)
    return [f"{folder} still holds {some(_parts_of(files))} from an earlier run: not for this joint"] if files else []
