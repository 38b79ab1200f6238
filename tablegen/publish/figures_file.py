"""A sweep's figures alone, as Parquet or CSV, written a few connections at a time."""

import itertools
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

from ..errors import BuildError
from ..render.formats.csv_files import csv_pieces
from ..runs import in_runs
from ..tables.plan import Plan
from ..tables.sweep import figure_names, for_data_files, joints
from .files import replacing, suffix_of

_JOINTS_AT_ONCE = 200_000


def _parts(plan: Plan) -> Iterator[pd.DataFrame]:
    """Every part has the columns of the connection with the most rows."""
    names = figure_names(plan, plan.entries)
    step = max(_JOINTS_AT_ONCE // max(map(plan.joints_with, plan.entries)), 1)
    for entries in in_runs(plan.entries, step):
        yield joints(plan, entries, names)


def write_figures(plan: Plan, path: Path) -> None:
    """Parquet keeps every digit; CSV is rounded as a book's is."""
    kind = suffix_of(path, ".parquet", ".csv")
    if kind == ".parquet" and find_spec("pyarrow") is None:
        raise BuildError("writing Parquet needs pyarrow: pip install pyarrow")
    with replacing(path) as draft:
        if kind == ".parquet":
            _write_parquet(_parts(plan), draft)
        elif not _write_csv(_parts(plan), draft, "ascii"):
            _write_csv(_parts(plan), draft, "utf-8-sig")


def _write_csv(parts: Iterator[pd.DataFrame], path: Path, encoding: str) -> bool:
    """False if that encoding will not do. As in a book, there is a byte-order mark only where one is needed."""
    with path.open("w", encoding=encoding, newline="") as file:
        for index, part in enumerate(parts):
            for text in csv_pieces(for_data_files(part), header=not index):
                if encoding == "ascii" and not text.isascii():
                    return False
                file.write(text)
    return True


def _write_parquet(parts: Iterator[pd.DataFrame], path: Path) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    first = next(parts)
    # One width of code for every part, however many words each happens to have.
    words = pa.dictionary(pa.int32(), pa.string())
    schema = pa.schema([(name, pa.float64() if first[name].dtype == float else words) for name in first.columns])
    with pq.ParquetWriter(path, schema) as writer:
        for part in itertools.chain([first], parts):
            writer.write_table(pa.Table.from_pandas(part, schema, preserve_index=False))
