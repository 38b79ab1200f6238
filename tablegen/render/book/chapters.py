"""One connection's frames as a chapter: beam side, column side, joint moment and stiffness."""

import json
import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...arrays import Floats, Quantity
from ...joint.as_fabricated import as_fabricated
from ...joint.assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION, stress_limit
from ...methods.classification import BOUNDARIES, boundary_span
from ...methods.en1993.compression import SAFE_K_WC
from ...methods.rows import Component
from ...methods.welds import Needed, legs_to_make
from ...parts.butt_welds import BUTT
from ...parts.detailing import Rule, rules_in
from ...rounding import round_down, round_up
from ...tables.plan import Entry, Grid, Plan
from ...tables.sides import AS_WELDED
from ...tables.sweep import as_numbers
from ..drawings.captions import configuration_in_words, facts_of, force_labels
from ..drawings.joint import joint_drawing
from ..formats.document import Chapter, ChapterPart, PrintedColumn, PrintedRow, PrintedTable, plain_name, split_name
from ..formats.words import wording

Cells: TypeAlias = NDArray[np.object_]  # of text

NONE = "–"
TICK = "✓"
_ZONES = np.array([component.zone.strip("T") for component in Component] + [""])
_ROTATIONS = np.array(["", "○", "•"])


@lru_cache(maxsize=50_000)
def _as_text(value: float, decimals: int) -> str:
    """A number as text. Like cells share one string, which makes a book far smaller to hold and to send to a worker."""
    return f"{value:.{decimals}f}"


def figures(values: ArrayLike, decimals: int = 0, upward: bool = False) -> Cells:
    """Numbers as text, rounded to the safe side, in an array of the same shape."""
    rounded = (round_up if upward else round_down)(np.asarray(values, float), decimals)
    texts = [NONE if math.isnan(value) else _as_text(value, decimals) for value in rounded.ravel().tolist()]
    return np.array(texts, object).reshape(rounded.shape)


def _with_tenths_below(limit: float, values: Quantity, upward: bool = False) -> Cells:
    """Numbers as text: to one decimal below the limit, and whole from there up."""
    return np.where(values < limit, figures(values, 1, upward), figures(values, 0, upward))


@lru_cache(maxsize=4096)
def letters(flags: int, *parts: str) -> str:
    """The footnote letters of the detailing rules in `flags` that concern those parts."""
    return "".join(rule.letter for rule in rules_in(int(flags)) if rule.part in parts)


def footnotes(marks: Iterable[str]) -> dict[str, str]:
    """The text of each footnote whose letter is among the marks."""
    used = set("".join(marks))
    return {rule.letter: rule.text for rule in Rule if rule.letter in used}


def _welds(legs: pd.Series) -> Cells:
    """A column of welds: each one's leg, or the word butt."""
    return np.where(legs == BUTT, "butt", figures(legs, upward=True))


def book_k_wc(plan: Plan) -> float | None:
    """The greatest k_wc that any of the book's joints is given; None where none has one."""
    framings = [entry.connection.framing for entry in plan.entries if entry.columns]
    if not framings:
        return None
    at_eaves = all(framing.is_eaves for framing in framings) and "k_wc" not in plan.method.options
    return SAFE_K_WC if at_eaves else plan.method.assumed_k_wc


def book_assumptions(plan: Plan) -> list[str]:
    """What every moment in a book takes for granted, in sentences."""
    words = wording()["assumes"]
    k_wc = book_k_wc(plan)
    framings = [entry.connection.framing for entry in plan.entries if entry.columns]
    if not framings:
        return [words["splice"]]
    column = words["column_top" if all(framing.at_top for framing in framings) else "column"]
    if k_wc is None:
        return [column]
    stress = words["k_wc"].format(k_wc=k_wc, stress=f"{stress_limit(k_wc):.2g} fy".removeprefix("1 "))
    return [f"{stress} {words['above_one' if k_wc == 1 else 'above']}" if k_wc > 0.7 else stress, column]


@dataclass(frozen=True)
class ConnectionPages:
    """The maker of one connection's chapter, from frames that hold its rows alone."""

    plan: Plan
    entry: Entry
    joints: pd.DataFrame
    beams: pd.DataFrame
    columns: pd.DataFrame
    printed: pd.DataFrame

    @property
    def _axes(self) -> Grid:
        return self.plan.grid(self.entry)

    @property
    def _rows(self) -> range:
        return range(1, self.entry.connection.tension_rows + 1)

    def _grid(self, name: str) -> Floats:
        """A column of the joints as (beam, column, grade, configuration); words as their codes."""
        return as_numbers(self.joints[name]).reshape(len(self.beams), *self._axes.shape)

    def drawing(self) -> tuple[str, str]:
        """The drawing and its caption, for a middling beam that the connection suits."""
        built = self.beams["moment_kNm"].notna().to_numpy()
        if not built.any():
            return "", ""
        uses_every_row = self.beams[f"F{self._rows[-1]}_kN"].to_numpy() > 0
        has_stated_welds = self.beams["flags"].to_numpy() & Rule.LARGER_WELD.bit == 0
        suitability = np.where(built, 1 + 2 * uses_every_row + has_stated_welds, 0)
        best = np.flatnonzero(suitability == suitability.max())
        index = best[len(best) // 2]
        row = self.beams.iloc[index]
        beam = self.plan.beams[self.entry.beams[index]]
        c = replace(self.entry.connection, flange_weld=row["flange_weld_mm"], web_weld=row["web_weld_mm"])
        c = c.as_made(legs_to_make(Needed(0.0, 0.0), c.legs, c.reversible))
        forces = force_labels([row[f"F{number}_kN"] for number in self._rows], row["row_sum_kN"])
        caption = wording()["facts"]["drawn_for"].format(beam=beam.name)
        columns = self._axes.columns
        plan = self.plan
        column = columns[len(columns) // 2] if columns and (c.strengthening or c.framing.at_top) else None
        fabricated = as_fabricated(plan.method, c, beam, column, plan.beam_grade, plan.default_grade)
        return joint_drawing(fabricated, forces), caption

    def _beam_resistances(self) -> dict[PrintedColumn, Cells]:
        """The beam side's columns of forces, moments and shears."""
        words = wording()["beam_side"]
        frame = self.beams
        c = self.entry.connection
        cells = {PrintedColumn(*words["dimension_A_mm"]): figures(frame["dimension_A_mm"])}
        cells |= {PrintedColumn(f"F{row}", words["forces"]): figures(frame[f"F{row}_kN"]) for row in self._rows}
        shears = ["shear_kN"] if c.reversible or not c.shear_rows else ["shear_one_row_kN", "shear_two_rows_kN"]
        if c.shear_rows in (1, 2) and not c.reversible:
            shears[c.shear_rows - 1] = "shear_kN"
        elif c.shear_rows > 2:
            shears.append("shear_kN")
        moments = ["moment_kNm", "share_of_beam_percent", "reverse_moment_kNm"]
        for name in ("row_sum_kN", *moments, *shears, "beam_moment_kNm", "beam_shear_kN"):
            cells[PrintedColumn(*words[name])] = figures(frame[name])
        return cells

    def _of_splice(self) -> dict[PrintedColumn, Cells]:
        """The columns that only a splice has. They make a second table, so that the first has room for the welds."""
        words = wording()["beam_side"]
        return {
            PrintedColumn(*words["reverse_shear_kN"]): figures(self.joints["reverse_shear_kN"]),
            PrintedColumn(*words["tension_kN"]): figures(self.joints["tension_kN"]),
            PrintedColumn(*words["stiffness"]): figures(self.joints["stiffness_kNm_per_rad"] / 1e3),
        }

    @property
    def _has_hinges(self) -> bool:
        """Whether the joint can be a plastic hinge on any beam."""
        return bool(self.beams["hinge_flange_weld_mm"].notna().any())

    def _beam_welds(self) -> dict[PrintedColumn, Cells]:
        """The beam side's columns of weld legs."""
        words = wording()["beam_side"]
        frame = self.beams
        names = ("flange_weld_mm", "web_weld_mm", "reverse_weld_mm")
        cells = {PrintedColumn(*words[name]): _welds(frame[name]) for name in names}
        if self._has_hinges:
            for prefix in ("hinge", "unbraced_hinge"):
                flange = _welds(frame[f"{prefix}_flange_weld_mm"])
                web = figures(frame[f"{prefix}_web_weld_mm"], upward=True)
                cells[PrintedColumn(*words[prefix])] = np.where(flange == NONE, NONE, flange + "/" + web)
        return cells

    def beam_side(self) -> ChapterPart:
        """The table of what the connection resists on each beam, with its drawing."""
        words = wording()["beam_side"]
        c = self.entry.connection
        cells = self._beam_resistances() | self._beam_welds()
        columns = list(cells)
        if c.framing.turned:
            columns = [replace(column, title=words["turned"].get(column.title, column.title)) for column in columns]
        lines = np.column_stack(list(cells.values())).tolist()
        marks = [letters(flags, "beam", "pair") for flags in self.beams["flags"]]
        rows = [PrintedRow(*row) for row in zip(self.beams["beam"], lines, marks, strict=True)]

        prefix = "splice_" if c.framing.spliced else ""
        caption = words[f"{prefix}caption"].format(grade=self.plan.beam_grade)
        table = PrintedTable(caption, wording()["book"]["beam"], columns, rows, ragged=len(columns) > 18)
        title = words[f"{c.framing.joint}_title" if c.framing.spliced else "title"]
        sentences = list(words[f"{prefix}legend"])
        if self._has_hinges:
            sentences.append(words["hinge_legend"])
        legend = [" ".join(sentences)]
        tables = [table]
        if c.framing.spliced:
            legend.append(STIFFNESS_CAUTION)
            further = self._of_splice()
            rows = list(map(PrintedRow, self.beams["beam"], np.column_stack(list(further.values())).tolist()))
            tables.append(PrintedTable(words["splice_further"], wording()["book"]["beam"], list(further), rows))
        drawing, drawn_for = self.drawing()
        facts = [" ".join([*facts_of(c), drawn_for]), words[f"{prefix}condition"]]
        return ChapterPart("beam-side", title, tables, legend, footnotes(marks), drawing, facts)

    @cached_property
    def _column_cells(self) -> tuple[list[str], Cells]:
        """The column side's titles, and its cells as (column, grade, configuration, title)."""
        words = wording()["column_side"]
        frame = self.columns
        cells = {words["panel"]: figures(frame["panel_shear_kN"])}
        for row in self._rows:
            cells[f"F{row}"] = np.where(frame[f"F{row}_ok"] == "yes", TICK, figures(frame[f"F{row}_kN"]))
        compression = figures(frame["compression_kN"])
        short = np.where(compression == NONE, NONE, "S (" + compression + ")")
        cells[words["compression"]] = np.where(frame["compression_ok"] == "yes", TICK, short)
        for name in ("shear_factor", "reverse_factor"):
            cells[words[name]] = np.where(round_down(frame[name], 2) >= 1, TICK, figures(frame[name], 2))
        return list(cells), np.column_stack(list(cells.values())).reshape(*self._axes.shape, -1)

    @cached_property
    def _column_marks(self) -> list[str]:
        """The footnote letters of each column."""
        flags = self.columns["flags"].to_numpy().reshape(len(self._axes.columns), -1)
        return ["".join(dict.fromkeys("".join(letters(bits, "column") for bits in set(row)))) for row in flags]

    def column_side(self) -> ChapterPart:
        """The tables of what each column allows, two grades to a table."""
        words = wording()["column_side"]
        axes = self._axes
        titles, cells = self._column_cells
        runs = figures(self.columns["column_run_mm"].groupby(self.columns["column"], sort=False).max())
        alike: dict[tuple, list[int]] = {}  # configurations that give the same table share one
        for index in range(len(axes.configurations)):
            alike.setdefault(tuple(cells[:, :, index].ravel()), []).append(index)
        tables = []
        for indices in alike.values():
            for first in range(0, len(axes.grades), 2):
                grades = axes.grades[first : first + 2]
                columns = [PrintedColumn(title, grade) for grade in grades for title in titles] + [
                    PrintedColumn(words["run"])
                ]
                lines = cells[:, first : first + 2, indices[0]].reshape(len(axes.columns), -1).tolist()
                rows = [
                    PrintedRow(section.name, [*line, run], marks)
                    for section, line, run, marks in zip(axes.columns, lines, runs, self._column_marks, strict=True)
                ]
                caption = words["and"].join(
                    configuration_in_words(axes.configurations[index].name) for index in indices
                )
                caption = caption[0].upper() + caption[1:]
                tables.append(
                    PrintedTable(
                        caption,
                        wording()["book"]["column"],
                        columns,
                        rows,
                        len(titles) * (len(grades) - 1),
                        ragged=len(columns) > 18,
                    )
                )
        return ChapterPart("column-side", words["title"], tables, words["legend"], footnotes(self._column_marks))

    def roof(self) -> ChapterPart:
        """The table of factors for a column that ends at the joint."""
        words = wording()["roof"]
        axes = self._axes
        frame = self.columns

        def factors(name: str) -> Cells:
            values = frame[name].to_numpy().reshape(axes.shape)
            values = np.fmin.reduce(values, axis=2, keepdims=True) if "reverse" in name else values
            return np.where(round_down(values, 2) >= 1, TICK, figures(np.where(values > 0, values, np.nan), 2))

        both = {name: factors(f"{name}_factor") for name in ("roof", "capped", "roof_reverse", "capped_reverse")}
        yielding = figures(frame["column_yield_moment_kNm"].to_numpy().reshape(axes.shape)[..., 0])
        cells: dict[PrintedColumn, Cells] = {}
        for g, grade in enumerate(axes.grades):
            for k, sides in enumerate(axes.configurations):
                cells |= {
                    PrintedColumn(words[end], f"{grade} {sides.name.replace('beta=', 'β = ')}"): both[end][:, g, k]
                    for end in ("roof", "capped")
                }
            cells |= {
                PrintedColumn(words[end], words["sagging"].format(grade=grade)): both[f"{end}_reverse"][:, g, 0]
                for end in ("roof", "capped")
            }
            cells[PrintedColumn(words["yield"], grade)] = yielding[:, g]
        lines = np.column_stack(list(cells.values())).tolist()
        rows = [
            PrintedRow(column.name, line)
            for column, line in zip(axes.columns, lines, strict=True)
            if set(line[:2]) != {NONE}
        ]
        caption = words["caption"].format(c=self.entry.connection, cap=frame["cap_plate_mm"].iloc[0])
        tables = (
            [PrintedTable(caption, wording()["book"]["column"], list(cells), rows, ragged=len(cells) > 16)]
            if rows
            else []
        )
        return ChapterPart("roof", words["title"], tables, words["legend"], facts=[words["condition"]])

    @cached_property
    def _matrix_heads(self) -> tuple[list[PrintedColumn], list[str]]:
        """The columns across a table of pairs, and the marks of the beams down it."""
        heads = [split_name(section.name) for section in self._axes.columns]
        marked = [
            replace(head, title=f"{head.title} {marks}" if marks else head.title)
            for head, marks in zip(heads, self._column_marks, strict=True)
        ]
        return marked, [letters(flags, "beam") for flags in self.beams["flags"]]

    def _matrix_notes(self) -> dict[str, str]:
        return footnotes([*self._matrix_heads[1], *self._column_marks])

    def moments(self) -> ChapterPart:
        """The tables of each beam's moment on each column, one for each grade and configuration."""
        words = wording()["moment"]
        axes = self._axes
        columns, marks = self._matrix_heads
        moments, rotations = (self.printed[name].to_numpy().reshape(-1, *axes.shape) for name in self.printed)
        exact = self._grid("moment_kNm")
        strengths = self._grid("strength_class")
        # A class that the exact figures grant may not outlive the beam side's larger welds.
        full = (strengths == 2) & (moments >= exact)
        pinned = (strengths == 0) & (rotations == AS_WELDED)
        zones = np.where(full, "▲", _ZONES[self._grid("governed_by").astype(int)])
        turns = np.where(pinned, "▽", _ROTATIONS[rotations])
        cells = np.frompyfunc(sys.intern, 1, 1)(figures(moments) + zones.astype(object) + turns.astype(object))
        tables = []
        for g, grade in enumerate(axes.grades):
            for k, configuration in enumerate(axes.configurations):
                lines = cells[:, :, g, k].tolist()
                rows = [PrintedRow(*row) for row in zip(self.beams["beam"], lines, marks, strict=True)]
                caption = words["caption"].format(grade=grade, configuration=configuration_in_words(configuration.name))
                data = {"connection": self.entry.label, "grade": grade, "configuration": configuration.name}
                data["columns"] = json.dumps(axes.names[0])
                tables.append(PrintedTable(caption, wording()["book"]["beam"], columns, rows, data=data))
        return ChapterPart(
            "moment",
            words["title"],
            tables,
            [*words["legend"], " ".join(book_assumptions(self.plan))],
            self._matrix_notes(),
        )

    def stiffness(self) -> ChapterPart:
        """The tables of initial stiffness, one for each configuration.

        Grade matters only through the width of stiffeners, or through refusal, so the least is given.
        """
        words = wording()["stiffness"]
        every = np.fmin.reduce(self._grid("stiffness_kNm_per_rad"), axis=2) / 1e3
        beams, columns = (np.flatnonzero(~np.isnan(every).all(axis=axes)) for axes in ((1, 2), (0, 2)))
        heads = [split_name(self._axes.columns[index].name) for index in columns]
        if not len(beams):
            return ChapterPart("stiffness", words["title"], [], stiffness_legend())
        tables = []
        for index, item in enumerate(self._axes.configurations):
            stiffness = every[beams][:, columns, index]
            rows = [
                PrintedRow(*row)
                for row in zip(self.beams["beam"].iloc[beams], _with_tenths_below(10, stiffness).tolist(), strict=True)
            ]
            tables.append(
                PrintedTable(
                    words["caption"].format(
                        name=plain_name(self.entry.label), configuration=configuration_in_words(item.name)
                    ),
                    wording()["book"]["beam"],
                    heads,
                    rows,
                    ragged=len(heads) > 20,
                )
            )
        return ChapterPart("stiffness", words["title"], tables, stiffness_legend())

    def chapter(self, slug: str) -> Chapter:
        """The whole chapter. `slug` names its page on the site."""
        c = self.entry.connection
        sections = [self.beam_side()]
        if self.entry.columns:
            sections.append(self.column_side())
            if "roof_factor" in self.columns and self.columns["cap_plate_mm"].notna().any():
                sections.append(self.roof())
            sections += [self.moments(), self.stiffness()]
        words = wording()["facts"]
        summary = words["summary"].format(c=c, kind=words["extended" if c.extended else "flush"])
        return Chapter(self.entry.label, slug, summary, [section for section in sections if section.tables])


def stiffness_legend() -> list[str]:
    """The paragraphs under a table of stiffness."""
    return [*wording()["stiffness"]["legend"], f"{CLASS_CONDITIONS} {STIFFNESS_CAUTION}"]


def stiffness_chapter(plan: Plan, beams: list[int]) -> Chapter:
    """The opening of the appendix: what the class by stiffness needs of each beam."""
    words = wording()["stiffness"]
    iy = plan.beam_members.iy[beams]
    spans = [boundary_span(kb, plan.method.modulus, iy, 1e9) / 1e3 for kb in BOUNDARIES]
    cells = np.column_stack(
        [_with_tenths_below(100, spans[0], upward=True), figures(spans[1], 0, True), figures(spans[2], 1)]
    )
    rows = [PrintedRow(plan.beams[index].name, line) for index, line in zip(beams, cells.tolist(), strict=True)]
    table = PrintedTable(
        words["beams"], wording()["book"]["beam"], [PrintedColumn(title) for title in words["boundaries"]], rows
    )
    return Chapter(
        words["appendix"],
        "stiffness",
        words["summary"],
        [ChapterPart("stiffness", words["title"], [table], stiffness_legend())],
    )
