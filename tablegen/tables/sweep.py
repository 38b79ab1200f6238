"""Every joint of a book, as one DataFrame."""

import math
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np
import pandas as pd

from ..joint.figures import for_data_file, joint_figures, words_of
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..methods.welded import Welded, as_welded
from ..parts.connection import Connection
from ..parts.detailing import note_for
from ..working import Array
from .plan import Entry, Plan, load_plan

# Beams are taken a few at a time on a very wide catalogue, to bound the working arrays.
_JOINTS_AT_ONCE = 100_000


def grid_of(
    plan: Plan, c: Connection, beams: Sequence[int], on_columns: bool = True, shear: Array = None
) -> tuple[BeamEnd, ColumnFace | None]:
    """The beams on every column: arrays broadcast to (configuration, beam, column and grade)."""
    end = beam_end(c, plan.beam_members[np.array(beams)[:, None]], plan.method.strengths, shear)
    return end, ColumnFace(c, plan.column_members, plan.betas) if on_columns else None


def assess_grid(
    plan: Plan, c: Connection, beams: Sequence[int], on_columns: bool = True, shear: Array = None
) -> Welded:
    return as_welded(plan.method, *grid_of(plan, c, beams, on_columns, shear))


def in_frame_order(plan: Plan, beams: int, values: Array) -> Array:
    """Values from `assess_grid` as (beam, column, grade, configuration)."""
    columns, grades, configurations = plan.shape
    whole = np.broadcast_to(values, (configurations, beams, columns * grades))
    return whole.transpose(1, 2, 0).reshape(beams, *plan.shape)


def categories(codes: Array, words: Sequence[str]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, pd.Index(list(words), dtype="str"), validate=False)


def as_numbers(series: pd.Series) -> Array:
    """Words as their codes, and numbers as they are."""
    return (series.cat.codes if isinstance(series.dtype, pd.CategoricalDtype) else series).to_numpy()


def notes(flags: Array) -> pd.Categorical:
    codes, distinct = pd.factorize(flags)
    texts = [note_for(int(bits)) for bits in distinct]
    words = list(dict.fromkeys(["", *sorted(texts)]))
    return categories(np.array([words.index(text) for text in texts], np.int16)[codes], words)


def _keys(plan: Plan, entries: Sequence[Entry]) -> dict[str, pd.Categorical]:
    beams = np.concatenate([np.array(entry.beams, np.int32) for entry in entries])
    per_beam = math.prod(plan.shape)
    counts = [len(entry.beams) * per_beam for entry in entries]
    column, grade, configuration = np.indices(plan.shape, np.int32).reshape(3, -1)

    def for_each_beam(codes: Array, words: Sequence[str]) -> pd.Categorical:
        return categories(np.tile(categories(codes, words).codes, len(beams)), words)

    return {
        "connection": categories(np.arange(len(entries)), [entry.label for entry in entries]).repeat(counts),
        "beam": categories(beams, [beam.name for beam in plan.beams]).repeat(per_beam),
        "beam_grade": for_each_beam(np.zeros(per_beam, np.int8), [plan.beam_grade]),
        "column": for_each_beam(column, [section.name for section in plan.columns]),
        "column_grade": for_each_beam(grade, plan.column_grades),
        "configuration": for_each_beam(configuration, [item.name for item in plan.configurations]),
    }


def _fill(target: Array, values: Array, blank: Array) -> None:
    """Lay values from `assess_grid` into `target`, as (beam, column and grade, configuration).

    `blank` is what to join each with so that a refused joint comes out empty: NaN, or the code -1.
    """
    values, join = np.broadcast_to(values, blank.shape), np.add if target.dtype == float else np.bitwise_or
    for configuration in range(len(blank)):
        join(values[configuration], blank[configuration], out=target[..., configuration])


def _keep_working_memory() -> None:
    """Once glibc has freed one large block, it keeps that much for reuse.

    Otherwise it hands each connection's working arrays back to the system, and fetching them again
    takes a third of the sweep's time. The block is never touched, so elsewhere this costs nothing.
    """
    np.empty(30_000_000, np.uint8)


def joints(plan: Plan, entries: Sequence[Entry] | None = None) -> pd.DataFrame:
    """One row a joint, unrounded. The last column, `flags`, has the bits of the detailing rules."""
    entries = entries or plan.entries
    per_beam = math.prod(plan.shape)
    step = max(_JOINTS_AT_ONCE // per_beam, 1)
    batches = [(e.connection, e.beams[first : first + step]) for e in entries for first in range(0, len(e.beams), step)]
    starts = list(accumulate((len(beams) * per_beam for _, beams in batches), initial=0))
    widest = assess_grid(plan, max((e.connection for e in entries), key=lambda c: c.tension_rows), [0])
    names = list(joint_figures(widest, widest))
    columns = {name: np.empty(starts[-1], np.int8 if words_of(name) else float) for name in names}
    flags = np.empty(starts[-1], np.int64)
    _keep_working_memory()
    for (c, beams), start, stop in zip(batches, starts, starts[1:], strict=False):
        place = slice(start, stop)
        joint = assess_grid(plan, c, beams)
        figures = joint_figures(joint, joint.mirrored())
        flags[place] = in_frame_order(plan, len(beams), joint.flags).ravel()
        no_number, no_word = np.where(joint.refused, np.nan, 0.0), -joint.refused.astype(np.int8)
        for name, column in columns.items():
            target = column[place].reshape(len(beams), -1, len(plan.configurations))
            absent, blank = (-1, no_word) if words_of(name) else (np.nan, no_number)
            _fill(target, figures.get(name, absent), blank)
    data: dict[str, Array] = _keys(plan, entries)
    for name in names:
        words = words_of(name)
        data[name] = categories(columns[name], words) if words else columns[name]
        if name == "governed_by":
            data["note"] = notes(flags)
    return pd.DataFrame(data | {"flags": flags}, copy=False)


def for_data_files(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame as the CSV files and flat sheets hold it."""
    shown = frame.drop(columns="flags", errors="ignore")
    numbers = shown.select_dtypes("float").columns
    return shown.assign(**{name: for_data_file(name, shown[name]) for name in numbers})


def sweep(config: str | Path) -> pd.DataFrame:
    """Every joint of a book's config, one to a row. One that cannot be built has its reason in `note`."""
    plan = load_plan(config)
    frame = joints(plan)
    frame.attrs = plan.reading.as_dict() if plan.reading.columns else {}
    del frame["flags"]
    return frame
