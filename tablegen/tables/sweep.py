"""Every joint of a book, as one DataFrame."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Codes, Floats, Quantity
from ..joint.figures import for_data_file, joint_figures
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..methods.welded import Welded, as_welded
from .batches import batches
from .columns import FrameColumns, categories
from .config import load_plan
from .plan import NO_COLUMN, PLACE_KEYS, Entry, Plan


def grid_of(
    plan: Plan, entry: Entry, on_columns: bool = True, shear: Quantity | None = None
) -> tuple[BeamEnd, ColumnFace | None]:
    """Its beams on its columns: arrays broadcast to (configuration, beam, column and grade)."""
    c, grid = entry.connection, plan.grid(entry)
    end = beam_end(c, plan.beam_members[np.array(entry.beams)[:, None]], plan.method.strengths, shear)
    return end, ColumnFace(c, grid.column_members, grid.betas) if on_columns and entry.columns else None


def assess_grid(plan: Plan, entry: Entry, on_columns: bool = True, shear: Quantity | None = None) -> Welded:
    """Work one connection on all of its beams and columns at once."""
    return as_welded(plan.method, *grid_of(plan, entry, on_columns, shear))


def as_numbers(series: pd.Series) -> Floats:
    """Words as their codes, and numbers as they are."""
    return (series.cat.codes if isinstance(series.dtype, pd.CategoricalDtype) else series).to_numpy()


def _keys(plan: Plan, entries: Sequence[Entry]) -> dict[str, pd.Categorical]:
    spliced = [NO_COLUMN] * any(not entry.columns for entry in plan.entries)
    words = {
        "connection": [entry.label for entry in entries],
        "beam": [beam.name for beam in plan.beams],
        "beam_grade": [plan.beam_grade],
        "column": [*(section.name for section in plan.columns), *spliced],
        "column_grade": [*plan.column_grades, *spliced],
        "configuration": [item.name for item in plan.configurations],
    }
    types = {key: categories(np.zeros(0, int), names).codes.dtype for key, names in words.items()}
    codes: dict[str, list[Codes]] = {key: [] for key in words}
    for number, entry in enumerate(entries):
        grid = plan.grid(entry)
        of_grid = [
            [words[key].index(name) for name in names] for key, names in zip(PLACE_KEYS, grid.names, strict=True)
        ]
        axes = [number], entry.beams, [0], *of_grid
        typed = [np.array(axis, types[key]) for key, axis in zip(words, axes, strict=True)]
        for key, values in zip(words, np.meshgrid(*typed, indexing="ij", copy=False), strict=True):
            codes[key].append(values.ravel())
    return {key: categories(np.concatenate(codes[key]), words[key]) for key in words}


def figure_names(plan: Plan, entries: Sequence[Entry]) -> list[str]:
    """Those of the connection with the most rows, and then any that another kind of joint adds."""
    by_rows = sorted(entries, key=lambda entry: entry.connection.tension_rows)
    widest = {bool(entry.columns): entry for entry in by_rows}.values()
    joints = (assess_grid(plan, replace(e, beams=e.beams[:1])) for e in sorted(widest, key=by_rows.index, reverse=True))
    return list(dict.fromkeys(name for joint in joints for name in joint_figures(joint, joint)))


def joints(plan: Plan, entries: Sequence[Entry] | None = None, names: Sequence[str] = ()) -> pd.DataFrame:
    """One row a joint, unrounded."""
    entries = entries or plan.entries
    names, count = names or figure_names(plan, entries), sum(map(plan.joints_with, entries))
    columns = FrameColumns(names, count)
    for batch in batches(plan, entries):
        columns.fill(batch)
    return pd.DataFrame(_keys(plan, entries) | columns.finished(), copy=False)


def for_data_files(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame as the CSV files and flat sheets hold it. It is rounded in place, to spare a large book a copy."""
    for name in frame.select_dtypes("float").columns:
        frame[name] = for_data_file(name, frame[name])
    return frame.drop(columns="flags", errors="ignore")


def sweep(config: str | Path) -> pd.DataFrame:
    """Work out every joint of a book, with no pages.

    Args:
        config: A TOML file, or the name of a shipped one such as "ub-en1993".

    Returns:
        One row for each joint, unrounded. Each column's name carries its unit, and docs/outputs.md explains it.
        A joint that cannot be built has no figures, and its reason in `note`.

    Raises:
        InputError: For a fault in the config.
    """
    plan = load_plan(config)
    frame = joints(plan)
    frame.attrs = plan.reading.as_dict() if plan.reading.columns else {}
    return frame
