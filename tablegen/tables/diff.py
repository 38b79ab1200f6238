"""What changed between two built editions of a book."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError
from ..joint.figures import KEY_COLUMNS

# In the order in which a keeper must deal with them.
KINDS = ("reduced", "removed", "changed", "increased", "added")
_FILES = {
    "joints": list(KEY_COLUMNS),
    "beam_side": ["connection", "beam", "beam_grade"],
    "column_side": ["connection", "column", "column_grade", "configuration"],
    "connections": ["connection"],
    "seismic_joints": ["beam", "column", "position"],
}
_CAPACITIES = (
    "moment_kNm",
    "reverse_moment_kNm",
    "shear_kN",
    "shear_one_row_kN",
    "shear_two_rows_kN",
    "panel_shear_kN",
    "compression_kN",
    "en1993_moment_kNm",
)
COLUMNS = ["change", "table", "item", "quantity", "old", "new", "percent"]


def _read(path: Path, keys: list[str]) -> pd.DataFrame | None:
    if not path.is_file():
        return None
    try:
        frame = pd.read_csv(
            path, dtype=dict.fromkeys(keys, str), keep_default_na=False, na_values=[""], low_memory=False
        )
        frame = frame.set_index(keys)
        if frame.index.is_unique:
            return frame
    except (ValueError, KeyError, OSError):
        pass
    raise InputError(f"{path}: is not as tablegen wrote it; build the book again")


def _items(index: pd.Index) -> list[str]:
    return [" | ".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in index]


def _changes(name: str, old: pd.Series, new: pd.Series) -> pd.DataFrame:
    differs = (old != new) & ~(old.isna() & new.isna())
    old, new = old[differs], new[differs]
    kind, percent = np.full(len(old), "changed", object), np.full(len(old), np.nan)
    if name in _CAPACITIES:
        # A joint that can no longer be built has lost the whole of its capacity.
        before, after = (pd.to_numeric(side, errors="coerce").fillna(0).to_numpy() for side in (old, new))
        kind = np.where(after < before, "reduced", "increased")
        percent = np.round(100 * (after - before) / np.where(before > 0, before, np.nan), 2)
    values = {"old": old.to_numpy(object), "new": new.to_numpy(object), "percent": percent}
    return pd.DataFrame({"change": kind, "item": _items(old.index), "quantity": name, **values})


def _compare(old: pd.DataFrame | None, new: pd.DataFrame | None) -> list[pd.DataFrame]:
    found = []
    for kind, one, other in (("removed", old, new), ("added", new, old)):
        if one is not None:
            only = one.index if other is None else one.index[~one.index.isin(other.index)]
            found.append(pd.DataFrame({"change": kind, "item": _items(only)}))
    if old is not None and new is not None:
        shared = old.index[old.index.isin(new.index)]
        old, new = old.loc[shared], new.loc[shared]
        found += [_changes(name, old[name], new[name]) for name in old.columns.intersection(new.columns)]
    return found


def differences(old: Path, new: Path) -> pd.DataFrame:
    """One row for each difference: reductions first, the deepest at the top."""
    for folder in (old, new):
        if not any((folder / f"{table}.csv").is_file() for table in ("joints", "seismic_joints")):
            raise InputError(f"{folder}: is not a built book with CSV files; give a folder such as output/ub-en1993")
    found = [pd.DataFrame(columns=COLUMNS)]
    for table, keys in _FILES.items():
        parts = _compare(*(_read(folder / f"{table}.csv", keys) for folder in (old, new)))
        found += [part.assign(table=table).astype(object) for part in parts if len(part)]
    frame = pd.concat(found, ignore_index=True).astype({"percent": float})
    frame["change"] = pd.Categorical(frame["change"], KINDS)
    order = frame.assign(size=-frame["percent"].abs(), detail=frame["table"] != "connections")
    return frame.loc[order.sort_values(["change", "detail", "size"], kind="stable").index].reset_index(drop=True)
