"""Designing joints from stock: each kind of strengthening is tried in turn, the least work first."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .. import limits
from ..arrays import Mask
from ..joint.case import Case
from ..parts.connection import Connection
from ..parts.designation import full_name
from ..parts.sections import Section
from ..progress import as_part, listening, report
from ..runs import in_runs
from .brief import Brief
from .lightest import Found, StockSearch
from .obstacles import obstacles
from .ranking import heavier_columns

_FEWEST_TOGETHER, _MOST_TOGETHER = 15, 60  # joints


@dataclass
class SearchResult:
    """What the search has to say of one joint."""

    found: list[Found] = field(default_factory=list)  # best first
    heavier_column: tuple[Section, Connection] | None = None  # the next that needs no strengthening
    obstacle: str = ""  # why nothing was found

    @property
    def alternative(self) -> str:
        """The heavier column, as a sentence; empty if there is none."""
        if not self.heavier_column:
            return ""
        column, c = self.heavier_column
        return f"The next heavier column that needs no strengthening is {column.name}, with {full_name(c)}."


def _most_together(brief: Brief) -> int:
    """How many joints can be searched at once. Each holds a list of every plate in the stock."""
    return min(limits.STOCK_PLATES // brief.stock.plate_count, _MOST_TOGETHER)


def _unsolved(designs: Sequence[SearchResult]) -> Mask:
    return np.array([not (design.found or design.obstacle) for design in designs])


def _try_each_remedy(search: StockSearch, designs: list[SearchResult], every_kind: bool) -> None:
    """Add what is found to the designs. A joint is not given more work than it needs, unless `every_kind`."""
    remedies, beam_holds = search.brief.remedies, _unsolved(designs)
    for _, equal_work in itertools.groupby(enumerate(remedies), key=lambda numbered: numbered[1].work):
        unsolved = _unsolved(designs)
        for number, remedy in equal_work:
            wanted = beam_holds if every_kind and not remedy.adds_haunch else unsolved
            if not wanted.any():
                continue
            with as_part(number, len(remedies)):
                for joint, found in search.lightest(remedy, wanted).items():
                    designs[joint].found.append(found)


def _explain_unsolved(search: StockSearch, designs: list[SearchResult]) -> None:
    unsolved, last = _unsolved(designs), search.brief.remedies[-1]
    if not unsolved.any():
        return
    for joint, text in obstacles(search, unsolved).items():
        if last.adds_haunch and not search.trials.can_take(last)[joint]:
            text += " A haunch is not tried, since it would change β."
        designs[joint].obstacle = text


def _find_heavier_columns(brief: Brief, joints: Sequence[tuple[Sequence[Case], SearchResult]]) -> None:
    """Try each heavier column of the book as a joint of its own, a few at a time, until one needs no strengthening."""
    plain = brief.remedies[0]
    untried = {
        number: heavier_columns(brief.plan, column)
        for number, (cases, design) in enumerate(joints)
        if (column := cases[0].column) and not (design.found and design.found[0].remedy is plain)
    }
    while untried := {n: left for n, left in untried.items() if left and not joints[n][1].heavier_column}:
        count = min(max(_FEWEST_TOGETHER // len(untried), 3), _most_together(brief))
        next_columns = [(number, column) for number, left in untried.items() for column in left[:count]]
        for tried in in_runs(next_columns, _most_together(brief)):
            search = StockSearch(
                brief, [[replace(case, column=column) for case in joints[n][0]] for n, column in tried]
            )
            for index, found in sorted(search.lightest(plain, np.ones(len(tried), bool)).items()):
                number, column = tried[index]
                if not joints[number][1].heavier_column:
                    joints[number][1].heavier_column = column, search.with_least_welds(found.connection, index)
        untried = {number: left[count:] for number, left in untried.items()}


def _design(brief: Brief, joints: Sequence[Sequence[Case]], every_kind: bool, advise: bool) -> list[SearchResult]:
    search = StockSearch(brief, joints)
    failures = search.trials.beam_failures()
    designs = [SearchResult(obstacle=failure) for failure in failures]
    _try_each_remedy(search, designs, every_kind)
    for joint, design in enumerate(designs):
        best = sorted(design.found, key=lambda found: (found.remedy.work, found.cost))[: None if every_kind else 1]
        design.found = [replace(found, connection=search.with_least_welds(found.connection, joint)) for found in best]
    report("looking for a heavier column", 0.95)
    with listening(lambda *_: None):  # these searches would each start the count again
        if not brief.plain_only:
            _explain_unsolved(search, designs)
        del search  # its lists need not be held through the next search
        curable = [
            (cases, design) for cases, design, failure in zip(joints, designs, failures, strict=True) if not failure
        ]
        _find_heavier_columns(brief, curable if advise else [])
    return designs


def design_joints(
    brief: Brief, joints: Sequence[Sequence[Case]], every_kind: bool = False, advise: bool = True
) -> list[SearchResult]:
    """Design each joint, given as its load cases: with the least work, and then the least steel.

    With `every_kind`, it finds the best of each kind of strengthening; a haunch only where nothing else will do.
    With `advise`, it looks for a heavier column that would need no strengthening.
    """
    batches = in_runs(joints, min(max(len(joints) // 3, _FEWEST_TOGETHER), _most_together(brief)))
    designs: list[SearchResult] = []
    for number, batch in enumerate(batches):
        with as_part(number, len(batches)):
            designs += _design(brief, batch, every_kind, advise)
    report("searched", 1)
    return designs
