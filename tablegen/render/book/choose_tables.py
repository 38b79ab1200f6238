"""The hidden tables behind the workbook's Choose sheet.

All the offers for one joint are packed into one cell, as digits of fixed width. As rows they would be a third of a
million, and the workbook would be slow to open.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...rounding import round_down
from ...tables.plan import NO_COLUMN
from ...tables.safe_loads import axial_forces, haunch_run
from ...tables.schemes import Scheme, schemes_frame
from ..drawings.captions import configuration_in_words, fittings_in_words
from ..formats.document import plain_name
from ..formats.words import wording
from .offers import Offers
from .plates_frame import as_made
from .selection_pages.maker import scheme_in_words
from .selection_pages.plates import BeamPlate, plates_of


def _digits(offers: Offers) -> pd.DataFrame:
    """Each offer's fields as whole numbers. The moment is in tenths, and a joint with no haunch has nought."""
    table = offers.table
    figures = table[["entry", "scheme", "shear", "mass"]].assign(
        moment=np.round(10 * table["moment"]),
        sharp_end=table["sharp_end"].replace(np.inf, 0),
        note=table["note"].cat.codes,
    )
    return figures.astype(int)


def _cells(offers: Offers, names: dict[str, list[str]]) -> tuple[np.ndarray, np.ndarray]:
    """The row and the column of each offer's cell. Rows go by beam, answers, configuration and grade, in turn."""
    table, places = offers.table, offers.plan.places

    def numbered(key: str, position: int) -> np.ndarray:
        return np.array([0 if p[position] == NO_COLUMN else names[key].index(p[position]) for p in places])

    column, grade, configuration = (
        numbered(key, position)[table["place"]] for position, key in enumerate(("column", "grade", "configuration"))
    )
    beams = np.searchsorted([choices.beam for choices in offers.choices], table["beam"])
    shape = len(offers.choices), len(offers.answers), len(names["configuration"]), len(names["grade"])
    return np.ravel_multi_index((beams, table["answers"], configuration, grade), shape), column


def _packed(digits: pd.DataFrame, widths: pd.Series, rows: np.ndarray, columns: np.ndarray) -> pd.DataFrame:
    """The grid of cells. The offers of one cell are next to each other in `digits`."""
    places = [digits[name].to_numpy() // 10**power % 10 for name in digits for power in range(widths[name])[::-1]]
    text = (np.column_stack(places) + ord("0")).astype(np.uint8).tobytes().decode()
    starts = np.flatnonzero(np.diff(rows, prepend=-1) | np.diff(columns, prepend=-1))
    ends = len(places) * np.append(starts[1:], len(digits))
    grid = np.full((rows.max() + 1, columns.max() + 1), None)
    grid[rows[starts], columns[starts]] = [text[a:b] for a, b in zip(len(places) * starts, ends, strict=True)]
    return pd.DataFrame(grid, columns=[f"column {number + 1}" for number in range(grid.shape[1])])


def _plate_row(plate: BeamPlate) -> dict[str, object]:
    """What the sheet shows of one plate on one beam."""
    c = plate.connection
    shown = {"splice": c.framing.spliced, "slope": c.framing.slope, "column_top": c.framing.at_top}
    of_frame = [wording()["facts"][key].format(framing=c.framing) for key, show in shown.items() if show]
    return as_made(plate) | {
        "welds": plate.welds,
        "name": plain_name(plate.entry.label),
        "always_with": fittings_in_words(c, on_beam=False),
        "also": " ".join(
            [*of_frame, *(f"{str(fitting)[0].upper()}{str(fitting)[1:]}." for fitting in plate.fabricated.fittings)]
        ),
        "haunch_run": haunch_run(c),
        "is_cut_at_roof": int(not c.framing.at_top and not c.framing.spliced),
    }


def _plates(offers: Offers) -> pd.DataFrame:
    """A row for each beam and connection in turn; blank where the connection does not suit the beam."""
    plan, rows = offers.plan, []
    for choices in offers.choices:
        made = {plate.entry.label: _plate_row(plate) for plate in plates_of(plan, choices)}
        rows += [made.get(entry.label, {}) for entry in plan.entries]
    return pd.DataFrame(rows).drop(columns="mass_kg")


def _lists(offers: Offers, schemes: Sequence[Scheme], names: dict[str, list[str]]) -> pd.DataFrame:
    """Lists of unlike lengths, side by side."""
    plan, beams = offers.plan, [choices.beam for choices in offers.choices]
    strength, configurations = plan.method.beam_strength(plan.beam_members[beams]), names["configuration"]
    by_number = {scheme.number: scheme for scheme in schemes}
    numbered = [by_number.get(number) for number in range(1, max(by_number, default=0) + 1)]
    fittings = schemes_frame(list(schemes)).set_index(["strengthening", "column", "column_grade"])["fittings"]
    every_place = pd.MultiIndex.from_product([range(1, len(numbered) + 1), names["column"], names["grade"]])
    lists = {
        "beam": [plan.beams[beam].name for beam in beams],
        "beam_moment": round_down(strength.moment / 1e6, 0),
        "beam_shear": round_down(strength.shear / 1e3, 0),
        **names,
        "configuration_in_words": [configuration_in_words(name) for name in configurations],
        "is_splice": [int((NO_COLUMN, NO_COLUMN, name) in plan.places) for name in configurations],
        "conditions": [offers.conditions(name, False) for name in configurations],
        "note": list(offers.table["note"].cat.categories),
        "scheme_in_words": [scheme and scheme_in_words(scheme) for scheme in numbered],
        "scheme_name": [scheme and scheme.name for scheme in numbered],
        "fittings": fittings.reindex(every_place).to_numpy(),
    }
    if offers.asks_roof:
        lists["roof_conditions"] = [offers.conditions(name, True) for name in configurations]
    if offers.asks_axial:
        lists |= {f"axial_{step}": forces for step, forces in enumerate(axial_forces(plan)[:, beams])}
    return pd.DataFrame({name: pd.Series(values, dtype=object) for name, values in lists.items()})


def choose_tables(offers: Offers, schemes: Sequence[Scheme]) -> dict[str, pd.DataFrame]:
    """The tables, by name. `fields` gives the width of each packed field, and `example` the offers of one joint."""
    plan = offers.plan
    names = {
        "column": [column.name for column in plan.columns] or [NO_COLUMN],
        "grade": list(plan.column_grades) if plan.columns else [NO_COLUMN],
        "configuration": [item.name for item in plan.configurations],
    }
    digits, (rows, columns) = _digits(offers), _cells(offers, names)
    widths = digits.max().astype(str).str.len()
    table = offers.table.assign(row=rows, column=columns)
    first_case = table[table["answers"] == table["answers"].min()]
    first_case = first_case[first_case["beam"] == first_case["beam"].iloc[len(first_case) // 2]]
    first_case = first_case[first_case["row"] == first_case["row"].min()]
    example = first_case[first_case["column"] == first_case["column"].iloc[len(first_case) // 2]]
    return {
        "offers": _packed(digits, widths, rows, columns),
        "plates": _plates(offers),
        "lists": _lists(offers, schemes, names),
        "fields": widths.to_frame("width"),
        "example": digits.loc[example.index].assign(row=example["row"], column=example["column"]),
    }
