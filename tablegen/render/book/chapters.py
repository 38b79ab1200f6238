"""One connection's frames as a chapter: beam side, column side, joint moment and stiffness."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...joint.assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION, stress_limit
from ...methods.base import Method
from ...methods.rows import Component
from ...parts.detailing import Rule, rules_in
from ...parts.strengthening import LEAST_LEG
from ...rounding import round_down, round_up
from ...tables.plan import Entry, Plan
from ...tables.sides import AS_WELDED
from ...tables.sweep import as_numbers
from ...working import Array
from ..drawings.captions import facts_of, force_labels
from ..drawings.joint import joint_drawing
from ..formats.document import Chapter, Column, Row, Section, Table, split_name
from ..wording import wording

NONE, TICK = "–", "✓"
_ZONES = np.array([component.zone for component in Component] + [""])
_ROTATIONS = np.array(["", "○", "•"])
_STRENGTHS = np.array(["▽", "", "▲", ""])


def figures(values: Array, decimals: Array = 0, upward: bool = False) -> Array:
    """Numbers as text, rounded to the safe side, in an array of the same shape."""
    rounded = (round_up if upward else round_down)(np.asarray(values, float), decimals)
    places = np.broadcast_to(decimals, rounded.shape).ravel().tolist()
    texts = [NONE if math.isnan(v) else f"{v:.{p}f}" for v, p in zip(rounded.ravel().tolist(), places, strict=True)]
    return np.array(texts, object).reshape(rounded.shape)


def letters(flags: int, *parts: str) -> str:
    return "".join(rule.letter for rule in rules_in(int(flags)) if rule.part in parts)


def footnotes(marks: Iterable[str]) -> dict[str, str]:
    used = set("".join(marks))
    return {rule.letter: rule.text for rule in Rule if rule.letter in used}


def book_assumptions(method: Method) -> list[str]:
    """What every moment in a book takes for granted, in sentences."""
    words, k_wc = wording()["assumes"], method.assumed_k_wc
    if k_wc is None:
        return [words["column"]]
    stress = words["k_wc"].format(k_wc=k_wc, stress=stress_limit(k_wc))
    return [f"{stress} {words['above_one' if k_wc == 1 else 'above']}" if k_wc > 0.7 else stress, words["column"]]


@dataclass(frozen=True)
class ConnectionPages:
    """The frames hold this connection's rows alone."""

    plan: Plan
    entry: Entry
    joints: pd.DataFrame
    beams: pd.DataFrame
    columns: pd.DataFrame
    printed: pd.DataFrame

    @property
    def _rows(self) -> range:
        return range(1, self.entry.connection.tension_rows + 1)

    def _grid(self, name: str) -> Array:
        """A column of the joints as (beam, column, grade, configuration); words as their codes."""
        return as_numbers(self.joints[name]).reshape(len(self.beams), *self.plan.shape)

    def drawing(self) -> tuple[str, str]:
        """The drawing and its caption, for a middling beam that the connection suits."""
        built = self.beams["moment_kNm"].notna().to_numpy()
        if not built.any():
            return "", ""
        uses_every_row = self.beams[f"F{self._rows[-1]}_kN"].to_numpy() > 0
        has_stated_welds = self.beams["flags"].to_numpy() & Rule.LARGER_WELD.bit == 0
        suitability = built * (1 + 2 * uses_every_row + has_stated_welds)
        best = np.flatnonzero(suitability == suitability.max())
        index = best[len(best) // 2]
        row, beam = self.beams.iloc[index], self.plan.beams[self.entry.beams[index]]
        c = replace(self.entry.connection, flange_weld=row["flange_weld_mm"], web_weld=row["web_weld_mm"])
        c = replace(c, compression_weld=c.flange_weld if c.reversible else max(c.compression_weld, LEAST_LEG))
        forces = force_labels([row[f"F{number}_kN"] for number in self._rows], row["row_sum_kN"])
        caption = wording()["facts"]["drawn_for"].format(beam=beam.name)
        return joint_drawing(c, beam, forces=forces), caption

    def beam_side(self) -> Section:
        words, frame, c = wording()["beam_side"], self.beams, self.entry.connection
        cells = {Column(*words["dimension_A_mm"]): figures(frame["dimension_A_mm"])}
        cells |= {Column(f"F{row}", words["forces"]): figures(frame[f"F{row}_kN"]) for row in self._rows}
        shears = ["shear_kN"] if c.reversible else ["shear_one_row_kN", "shear_two_rows_kN"]
        shears += ["shear_kN"] if c.shear_rows > 2 else []
        moments = ["moment_kNm", "share_of_beam_percent", "reverse_moment_kNm"]
        for name in ("row_sum_kN", *moments, *shears, "beam_moment_kNm", "beam_shear_kN"):
            cells[Column(*words[name])] = figures(frame[name])
        stated = {"flange_weld_mm": c.flange_weld, "web_weld_mm": c.web_weld, "reverse_weld_mm": c.compression_weld}
        for name, leg in stated.items():
            cells[Column(*words[name])] = np.where(frame[name] == leg, TICK, figures(frame[name], upward=True))
        for prefix in ("hinge", "unbraced_hinge"):
            flange, web = (figures(frame[f"{prefix}_{part}_weld_mm"], upward=True) for part in ("flange", "web"))
            cells[Column(*words[prefix])] = np.where(flange == NONE, NONE, flange + "/" + web)
        lines = np.column_stack(list(cells.values())).tolist()
        marks = [letters(flags, "beam", "pair") for flags in frame["flags"]]
        rows = [Row(*row) for row in zip(frame["beam"], lines, marks, strict=True)]
        drawing, caption = self.drawing()
        table = Table(words["caption"].format(grade=self.plan.beam_grade), "Beam", list(cells), rows)
        facts = facts_of(c) + ([caption] if caption else [])
        return Section("beam-side", words["title"], [table], words["legend"], footnotes(marks), drawing, facts)

    @cached_property
    def _column_cells(self) -> tuple[list[str], Array]:
        """Titles, and cells as (column, grade, configuration, title)."""
        words, frame = wording()["column_side"], self.columns
        cells = {words["panel"]: figures(frame["panel_shear_kN"])}
        for row in self._rows:
            cells[f"F{row}"] = np.where(frame[f"F{row}_ok"] == "yes", TICK, figures(frame[f"F{row}_kN"]))
        compression = figures(frame["compression_kN"])
        short = np.where(compression == NONE, NONE, "S (" + compression + ")")
        cells[words["compression"]] = np.where(frame["compression_ok"] == "yes", TICK, short)
        for name in ("shear_factor", "reverse_factor"):
            cells[words[name]] = np.where(round_down(frame[name], 2) >= 1, TICK, figures(frame[name], 2))
        return list(cells), np.column_stack(list(cells.values())).reshape(*self.plan.shape, -1)

    @cached_property
    def _column_marks(self) -> list[str]:
        flags = self.columns["flags"].to_numpy().reshape(len(self.plan.columns), -1)
        return ["".join(dict.fromkeys("".join(letters(bits, "column") for bits in set(row)))) for row in flags]

    def column_side(self) -> Section:
        words, plan = wording()["column_side"], self.plan
        titles, cells = self._column_cells
        runs = figures(self.columns["column_run_mm"].groupby(self.columns["column"], sort=False).max())
        alike: dict[tuple, list[int]] = {}  # configurations that give the same table share one
        for index in range(len(plan.configurations)):
            alike.setdefault(tuple(cells[:, :, index].ravel()), []).append(index)
        tables = []
        for indices in alike.values():
            for first in range(0, len(plan.column_grades), 2):
                grades = plan.column_grades[first : first + 2]
                columns = [Column(title, grade) for grade in grades for title in titles] + [Column(words["run"])]
                lines = cells[:, first : first + 2, indices[0]].reshape(len(plan.columns), -1).tolist()
                rows = [
                    Row(section.name, [*line, run], marks)
                    for section, line, run, marks in zip(plan.columns, lines, runs, self._column_marks, strict=True)
                ]
                caption = " and ".join(plan.configurations[index].name for index in indices).capitalize()
                tables.append(Table(caption, "Column", columns, rows, len(titles) * (len(grades) - 1)))
        return Section("column-side", words["title"], tables, words["legend"], footnotes(self._column_marks))

    @cached_property
    def _matrix_heads(self) -> tuple[list[Column], list[str]]:
        """The columns across a table of pairs, and the marks of the beams down it."""
        heads = [split_name(section.name) for section in self.plan.columns]
        marked = [
            replace(head, title=head.title + (marks and f" {marks}"))
            for head, marks in zip(heads, self._column_marks, strict=True)
        ]
        return marked, [letters(flags, "beam") for flags in self.beams["flags"]]

    def _matrix_notes(self) -> dict[str, str]:
        return footnotes([*self._matrix_heads[1], *self._column_marks])

    def moments(self) -> Section:
        words, plan = wording()["moment"], self.plan
        columns, marks = self._matrix_heads
        moments, rotations = (self.printed[name].to_numpy().reshape(-1, *plan.shape) for name in self.printed)
        built, exact = ~np.isnan(moments), self._grid("moment_kNm")
        strengths = self._grid("strength_class")
        # A class that the exact figures grant may not outlive the beam side's larger welds.
        lost = ((strengths == 2) & (moments < exact)) | ((strengths == 0) & (rotations != AS_WELDED))
        tails = [
            _ZONES[self._grid("governed_by")],
            _ROTATIONS[rotations],
            _STRENGTHS[np.where(lost, 1, strengths)],
            np.where(built & (self._grid("flags") & Rule.LARGER_WELD.bit != 0), "*", ""),
        ]
        cells = sum((tail.astype(object) for tail in tails), figures(moments))
        tables = []
        for g, grade in enumerate(plan.column_grades):
            for k, configuration in enumerate(plan.configurations):
                lines = cells[:, :, g, k].tolist()
                rows = [Row(*row) for row in zip(self.beams["beam"], lines, marks, strict=True)]
                caption = words["caption"].format(grade=grade, configuration=configuration.name)
                data = {"connection": self.entry.label, "grade": grade, "configuration": configuration.name}
                tables.append(Table(caption, "Beam", columns, rows, data=data))
        return Section(
            "moment",
            words["title"],
            tables,
            [*words["legend"], " ".join(book_assumptions(plan.method))],
            self._matrix_notes(),
        )

    def _stiffness_rows(self, configuration: int) -> Iterator[Row]:
        words = wording()["stiffness"]

        def safest(name: str, pick: np.ufunc) -> Array:
            """Grade matters only through the width of stiffeners, or through refusal."""
            return pick.reduce(self._grid(name)[..., configuration], axis=2)

        stiffness = safest("stiffness_kNm_per_rad", np.fmin) / 1e3
        braced, unbraced = (safest(f"rigid_{frame}_span_m", np.fmax) for frame in ("braced", "unbraced"))
        pinned = safest("pinned_below_span_m", np.fmin)
        rigid = figures(braced, 1 * (braced < 9.9), True) + "/" + figures(unbraced, 0, True)
        lines = (figures(stiffness, 1 * (stiffness < 100)), np.where(np.isnan(braced), NONE, rigid), figures(pinned, 1))
        for index, (beam, marks) in enumerate(zip(self.beams["beam"], self._matrix_heads[1], strict=True)):
            yield Row(beam, lines[0][index].tolist(), marks)
            if not np.isnan(stiffness[index]).all():
                yield Row(words["rigid"], lines[1][index].tolist(), minor=True)
                yield Row(words["pinned"], lines[2][index].tolist(), minor=True)

    def stiffness(self) -> Section:
        words, columns = wording()["stiffness"], self._matrix_heads[0]
        tables = [
            Table(words["caption"].format(configuration=item.name), "Beam", columns, list(self._stiffness_rows(index)))
            for index, item in enumerate(self.plan.configurations)
        ]
        return Section(
            "stiffness",
            words["title"],
            tables,
            [*words["legend"], f"{CLASS_CONDITIONS} {STIFFNESS_CAUTION}"],
            self._matrix_notes(),
        )

    def chapter(self, slug: str) -> Chapter:
        c = self.entry.connection
        summary = wording()["facts"]["summary"].format(c=c, kind="Extended" if c.extended else "Flush")
        return Chapter(
            self.entry.label, slug, summary, [self.beam_side(), self.column_side(), self.moments(), self.stiffness()]
        )
