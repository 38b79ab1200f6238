"""A joint worked by hand from the beam-side and column-side pages, as the book shows its reader."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..rounding import round_down
from .plan import Entry, Plan

_TRIED = 30  # of the likeliest joints


@dataclass(frozen=True)
class HandWorking:
    """A joint worked from a book's printed figures alone, in kN, mm and kNm."""

    joint: pd.Series
    beam_forces: list[int]
    column_forces: list[int | None]  # None for a tick
    compression: int | None
    panel: int | None
    forces: list[int]
    arms: list[float]

    @property
    def moment(self) -> float:
        """The sum of each row's force times its lever arm, kNm."""
        return sum(force * arm for force, arm in zip(self.forces, self.arms, strict=True)) / 1e3


def by_hand(plan: Plan, entry: Entry, joint: pd.Series, beam: pd.Series, column: pd.Series) -> HandWorking:
    """Work a joint as a reader of the tables would. `beam` and `column` are the joint's rows of the two sides."""
    c = entry.connection
    rows = range(1, c.tension_rows + 1)
    beta = next(item.beta for item in entry.configurations if item.name == joint["configuration"])
    beam_forces = [int(round_down(beam[f"F{row}_kN"])) for row in rows]
    column_forces = [None if column[f"F{row}_ok"] == "yes" else int(round_down(column[f"F{row}_kN"])) for row in rows]
    compression = None if column["compression_ok"] == "yes" else int(round_down(column["compression_kN"]))
    panel = int(round_down(column["panel_shear_kN"]) / beta) if beta else None
    left = min(limit for limit in (compression, panel, sum(beam_forces)) if limit is not None)
    forces: list[int] = []
    for on_beam, allowed in zip(beam_forces, column_forces, strict=True):
        forces.append(min(on_beam, on_beam if allowed is None else allowed, left - sum(forces)))
    arms = [float(round_down(beam["dimension_A_mm"])) + float(c.levels[-1] - level) for level in c.levels]
    return HandWorking(joint, beam_forces, column_forces, compression, panel, forces, arms)


def worked_example(plan: Plan, joints: pd.DataFrame, beams: pd.DataFrame, columns: pd.DataFrame) -> HandWorking | None:
    """An instructive joint: one that has load in every row, few footnotes, and a column that takes something."""
    keys = ["connection", "column", "column_grade", "configuration"]
    plain = [entry.label for entry in plan.entries if entry.columns and not entry.connection.framing.haunched]
    (built,) = (joints["moment_kNm"].notna() & joints["connection"].isin(plain)).to_numpy().nonzero()
    if not len(built):
        return None
    sample = joints.iloc[built[:: len(built) // 5000 + 1]].astype(dict.fromkeys([*keys, "beam"], str))
    side = sample.merge(beams, on=["connection", "beam"], how="left", suffixes=("", "_side"))
    column_side = sample.merge(columns, on=keys, how="left", suffixes=("", "_side"))
    cut_rows = (column_side.filter(regex=r"^F\d+_ok$") == "no").sum(axis=1).clip(upper=1)
    forces = side.filter(regex=r"^F\d+_kN$")
    loaded_rows = forces.notna().sum(axis=1).clip(upper=3)
    all_loaded = forces.min(axis=1) > 0.25 * forces.max(axis=1)
    capped = column_side["compression_ok"] == "no"
    near_half = (side["share_of_beam_percent"] - 50).abs() / 100
    score = 10 * all_loaded + 2 * cut_rows + loaded_rows + capped + 2 * (side["note"] == "") - near_half
    entries = {entry.label: entry for entry in plan.entries}
    workings = []
    for index in np.argsort(-score.to_numpy(), kind="stable")[:_TRIED]:
        joint = sample.iloc[index]
        beam = beams[(beams[["connection", "beam"]] == joint[["connection", "beam"]]).all(axis=1)].iloc[0]
        column = columns[(columns[keys] == joint[keys]).all(axis=1)].iloc[0]
        workings.append(by_hand(plan, entries[joint["connection"]], joint, beam, column))
        if min(workings[-1].forces) > 0.2 * max(workings[-1].forces):  # the printed figures may leave a row nothing
            return workings[-1]
    return workings[0]
