"""The selection pages: for each beam, the plates worth choosing and their moments on every column."""

import re
import sys
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Mask
from ...joint.assumptions import STIFFNESS_CAUTION
from ...parts.connection import Legs
from ...parts.plate import bolt_count, connection_mass
from ...rounding import round_down, up
from ...tables.choices import Choices, Option
from ...tables.plan import Plan
from ...tables.sloping import allowance
from ...working import required
from ..formats.document import Chapter, ChapterPart, PrintedColumn, PrintedRow, PrintedTable
from ..formats.metrics import ems
from ..formats.svg import size
from ..formats.words import wording
from .chapters import NONE, book_assumptions, figures, footnotes
from .listed_plates import Listed, legs_text, listed_plates

_STEPS_ACROSS, _FEW_PLATES = 18, 3
_LEAST_GAIN = 1.03  # of a strengthened joint over the one before, for it to be printed
_KIND = re.compile(r" joint=\w+")  # the caption says it
_LONGEST_LINE = 46  # ems of a plate's name and holes that leave room for the rest


def _ordinal(number: int) -> str:
    """For up to twenty."""
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(number, 'th') }"


@dataclass(frozen=True)
class BeamPages:
    plan: Plan
    choices: Choices
    splices: pd.DataFrame  # the joints with no column, by connection and beam

    @cached_property
    def plates(self) -> list[Listed]:
        return listed_plates(self.plan, self.choices)

    @cached_property
    def _worth(self) -> dict[int, Mask]:
        return {id(option): worth for option, worth in zip(self.choices.options, self.choices.worth, strict=True)}

    @property
    def _sloping(self) -> bool:
        return any(not plate.fabricated.connection.framing.square for plate in self.plates)

    def _plate_cells(self, plate: Listed, words: dict) -> dict[PrintedColumn, str]:
        fabricated, first, c = plate.fabricated, plate.options[0], plate.fabricated.connection
        cells = {
            "size": "×".join(map(size, (fabricated.plate.height, fabricated.plate.width, fabricated.plate.thickness))),
            "bolts": f"{bolt_count(c)} {c.bolt.name}",
            "gauge": size(float(c.gauge)),
            "above": size(float(c.top_overhang)),
            "welds": legs_text(plate.plain.fabricated.legs) if plate.plain else NONE,
        }
        if any(own.strengthened for own in self.plates) and not c.framing.spliced:
            cells["strengthened_welds"] = (
                legs_text(plate.strengthened[0].fabricated.legs) if plate.strengthened else NONE
            )
        if first.reverse_legs:
            cells["reverse_welds"] = legs_text(
                Legs(*np.max([list(map(float, o.reverse_legs)) for o in plate.options if o.reverse_legs], axis=0))
            )
        cells |= {"mass": f"{connection_mass(c, fabricated.beam.h):.1f}", "shear": f"{plate.shear:.0f}"}
        if c.framing.spliced:
            joint = self.splices.loc[first.entry.label, fabricated.beam.name]
            moment, reverse = (np.fmax.reduce(values) for values in (first.moment, required(first.sagging)))
            whole = (
                moment,
                100 * moment / joint["beam_moment_kNm"],
                reverse,
                joint["reverse_shear_kN"],
                joint["tension_kN"],
                joint["stiffness_kNm_per_rad"] / 1e3,
            )
            cells |= dict(
                zip(
                    ("moment", "share", "reverse", "reverse_shear", "tension", "stiffness"),
                    figures(np.array(whole)),
                    strict=True,
                )
            )
        if c.framing.spliced or not c.framing.square:
            cells["arm"] = up(allowance(self.plan, c, self.choices.beam).arm, 2)
        if len([key for key in cells if key.endswith("welds")]) == 1:
            words = words | {"welds": words["welds"][1:]}
        return {PrintedColumn(*words[key]): text for key, text in cells.items()}

    def _plate_table(self, plates: list[Listed], caption: str) -> PrintedTable:
        """What every plate shares goes in the caption. Long names and holes take a second line."""
        words = wording()["plates"]
        cells = [self._plate_cells(plate, words) for plate in plates]
        holes = ["  ".join(map(size, plate.fabricated.rows)) for plate in plates]
        steels = [
            f"{c.plate_grade} plates, class {c.bolt.grade} bolts"
            for c in (plate.fabricated.connection for plate in plates)
        ]
        labels = [f"{plate.letter}  {_KIND.sub('', plate.options[0].entry.label)}" for plate in plates]
        details = [
            self._details(plate, steel * (len(set(steels)) > 1)) for plate, steel in zip(plates, steels, strict=True)
        ]
        two_lines = any(details) or max(map(ems, labels)) + max(map(ems, holes)) > _LONGEST_LINE - 2.5 * (
            len(cells[0]) - 8
        )
        columns, rows = list(dict.fromkeys(column for own in cells for column in own)), []
        for plate, label, own, drilled, more in zip(plates, labels, cells, holes, details, strict=True):
            line, link = [own.get(column, NONE) for column in columns], plate.options[0].entry.label
            if two_lines:
                short = f"{plate.letter}  {plate.fabricated.connection.designation}"
                rows.append(PrintedRow(short, [*line, "0000"], plate.marks, link=link))
                rows.append(PrintedRow("; ".join([f"holes {drilled}", *more]), [], minor=True))
            else:
                rows.append(
                    PrintedRow(label, [*line[:4], f"\u200a{drilled}", *line[4:], "0000"], plate.marks, link=link)
                )
        if not two_lines:
            columns.insert(4, PrintedColumn(*words["holes"]))
        caption += f": {steels[0]}" * (len(set(steels)) == 1)
        return PrintedTable(caption, "Connection", [*columns, PrintedColumn(words["page"])], rows, ragged=True)

    @staticmethod
    def _details(plate: Listed, steel: str) -> list[str]:
        c, framing = plate.fabricated.connection, plate.fabricated.connection.framing
        haunch = ""
        if framing.haunched:
            depth, length = float(required(framing.haunch_depth)), float(required(framing.haunch_length))
            haunch = f"haunch {size(depth)} deep × {size(length)} long"
        parts = (
            steel,
            c.reversible and not framing.square and "reversible",
            framing.slope and f"slope {size(float(framing.slope))}°",
            haunch,
            framing.haunch_stiffeners and f"sharp-end stiffeners {framing.haunch_stiffeners}",
            c.extension_rib and f"rib {size(float(c.extension_rib))} thick",
            framing.at_top and f"column ends {size(float(required(framing.column_top)))} above the beam",
            not framing.square and " ".join(c.strengthening.tags),
        )
        return [part for part in parts if part]

    def _cell(self, plate: Listed, option: Option, place: int) -> str:
        moment = option.moment[place]
        if np.isnan(moment):
            return NONE
        less_shear = "v" if option.shear[place] < plate.shear else ""
        over_column = "†" if option.over_column[place] else ""
        return sys.intern(f"{int(moment)}{less_shear}{over_column}")

    def _places(self, grade: str) -> dict[str, dict[str, int]]:
        """By configuration and then column, where anything can be made."""
        found: dict[str, dict[str, int]] = {}
        for place in np.flatnonzero(self.choices.worth.any(axis=0)):
            column, own_grade, configuration = self.plan.places[place]
            if own_grade == grade:
                found.setdefault(configuration, {})[column] = int(place)
        return {item.name: found[item.name] for item in self.plan.configurations if item.name in found}

    def _steps(self, place: int) -> list[tuple[Listed, Option]]:
        """The strengthened joints that each add a useful moment to all before them, and the strongest."""
        plates = {plate.options[0].entry.label: plate for plate in self.plates}
        options = [self.choices.options[index] for index in np.flatnonzero(self.choices.worth[:, place])]
        strongest, most, steps = max((int(option.moment[place]) for option in options), default=0), 0, []
        for option in options:
            moment = int(option.moment[place])
            if option.offer.scheme and moment > most and moment >= min(_LEAST_GAIN * most, strongest):
                steps.append((plates[option.entry.label], option))
            elif option.offer.scheme:
                continue
            most = max(most, moment)
        return steps

    def _plain(self, places: dict[str, dict[str, int]], columns: list[str]) -> dict[PrintedColumn, list[str]]:
        cells = {}
        for configuration, own in places.items():
            for plate in self.plates:
                if plate.plain and self._worth[id(plate.plain)][list(own.values())].any():
                    cells[PrintedColumn(plate.letter, configuration)] = [
                        self._cell(plate, plate.plain, own[c]) if c in own else NONE for c in columns
                    ]
        return cells

    def _ladder(
        self, places: dict[str, dict[str, int]], columns: list[str], across: int
    ) -> tuple[list[PrintedColumn], list[list[list[str]]]]:
        """For each column its lines of steps. The cells across are shared out to give the fewest lines."""
        steps = {
            name: [
                [f"{self._cell(p, o, own[c])} {p.letter}{o.offer.scheme}" for p, o in self._steps(own[c])]
                if c in own
                else []
                for c in columns
            ]
            for name, own in places.items()
        }
        counts = {name: np.array([len(texts) for texts in own]) for name, own in steps.items() if any(own)}
        widths = dict.fromkeys(counts, 1)
        while sum(widths.values()) < across and (
            short := [name for name in widths if widths[name] < counts[name].max()]
        ):
            widths[max(short, key=lambda name: float(((counts[name] / widths[name]) ** 3).sum()))] += 1
        heads = [PrintedColumn(_ordinal(number + 1), name) for name, width in widths.items() for number in range(width)]
        lines = []
        for row in range(len(columns)):
            depth = max((-(-int(counts[name][row]) // width) for name, width in widths.items()), default=0)
            padded = {name: steps[name][row] + [""] * depth * width for name, width in widths.items()}
            lines.append(
                [
                    [text for name, width in widths.items() for text in padded[name][line * width : (line + 1) * width]]
                    for line in range(depth)
                ]
            )
        return heads, lines

    def _least_reverse(self, places: dict[str, dict[str, int]], column: str) -> str:
        own = [by_column[column] for by_column in places.values() if column in by_column]
        moments = [
            o.sagging[place]
            for o in self.choices.options
            for place in own
            if o.sagging is not None and not np.isnan(o.moment[place])
        ]
        return str(figures(np.min(moments) if moments else np.nan))

    def _column_tables(self, grade: str) -> tuple[list[PrintedTable], list[PrintedTable]]:
        """The plain columns, and the strengthened ones. A book of few plates has both in one table."""
        words, places = wording()["selection"], self._places(grade)
        columns = [c.name for c in self.plan.columns if any(c.name in own for own in places.values())]
        if not columns:
            return [], []
        plain, named = self._plain(places, columns), {"beam": self.plan.beams[self.choices.beam].name, "grade": grade}
        merged = len(plain) <= _FEW_PLATES
        heads, ladder = self._ladder(places, columns, _STEPS_ACROSS - merged * (len(plain) + 2))
        if self._sloping:
            plain[PrintedColumn(words["reverse"])] = [self._least_reverse(places, column) for column in columns]
        if merged:
            heads = [PrintedColumn(head.title, f"{head.group}, strengthened") for head in heads]
        rows, steps = [], []
        for index, (column, lines) in enumerate(zip(columns, ladder, strict=True)):
            own = [cells[index] for cells in plain.values()]
            if merged:
                rows.append(PrintedRow(column, own + (lines[0] if lines else [""] * len(heads))))
                rows += [PrintedRow("", [""] * len(own) + line, minor=True) for line in lines[1:]]
            else:
                rows.append(PrintedRow(column, own))
                steps += [
                    PrintedRow("" if number else column, line, minor=bool(number)) for number, line in enumerate(lines)
                ]
        caption = words["merged" if merged and heads else "plain"].format(**named)
        first = PrintedTable(
            caption, "Column", [*plain, *heads] if merged else list(plain), rows, ragged=len(plain) > 16
        )
        return [first], [
            PrintedTable(words["strengthened"].format(**named), "Column", heads, steps, ragged=True)
        ] * bool(steps)

    def chapter(self, slug: str) -> Chapter:
        plan, words = self.plan, wording()["selection"]
        beam, strength = plan.beams[self.choices.beam], plan.method.beam_strength(plan.beam_members[self.choices.beam])
        own = words["beam"].format(
            grade=plan.beam_grade, moment=round_down(strength.moment / 1e6), shear=round_down(strength.shear / 1e3)
        )
        by_kind: dict[str, list[Listed]] = {}
        for plate in self.plates:
            by_kind.setdefault(plate.fabricated.connection.framing.joint, []).append(plate)
        tables = [
            self._plate_table(plates, words["kinds"][kind].format(beam=beam.name, own=own))
            for kind, plates in by_kind.items()
        ]
        by_grade = [self._column_tables(grade) for grade in reversed(plan.column_grades)]
        tables += [table for part in (0, 1) for pair in by_grade for table in pair[part]]
        notes = footnotes(plate.marks for plate in self.plates)
        section = ChapterPart("selection", words["title"], tables, selection_legend(plan), notes)
        return Chapter(beam.name, slug, words["summary"], [section])


def selection_legend(plan: Plan) -> list[str]:
    words, framings = wording()["selection"]["legend"], [entry.connection.framing for entry in plan.entries]
    shown = {
        "plates": True,
        "columns": any(entry.columns for entry in plan.entries),
        "strengthened": any(entry.strengthened for entry in plan.entries),
        "reversible": any(entry.connection.reversible for entry in plan.entries),
        "thrust": any(framing.spliced or not framing.square for framing in framings),
        "sloping": any(not (framing.spliced or framing.square) for framing in framings),
        "splice": any(framing.spliced for framing in framings),
        "haunch": any(framing.haunched for framing in framings),
        "column_top": any(framing.at_top and framing.haunched for framing in framings),
        "apex": any(framing.turned for framing in framings),
    }
    caution = [STIFFNESS_CAUTION] if shown["splice"] else []
    return [" ".join([*(words[key] for key, show in shown.items() if show), *caution, *book_assumptions(plan)])]
