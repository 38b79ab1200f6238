"""Choosing at most N columns of a cost matrix so that its rows' least costs sum to the least: an integer program.

It knows nothing of steel. A row is a load, a column a plate, and an infinite cost a plate that does not answer it.
"""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, Index, Mask

_MOST_PAIRS = 30_000  # that HiGHS is given
_ROUNDS, _BOUND_STEPS, _NEW_COLUMNS = 20, 500, 150


@dataclass(frozen=True)
class Cover:
    """A choice of plates, with how near it is proved to be to the best."""

    chosen: list[int]
    gap: float  # the most by which its cost may exceed the optimum's, as a share
    most_answered: int  # that any choice could answer, as far as is proven
    timed_out: bool
    failure: str = ""  # the solver's own words, if it stopped for any other reason short of the optimum


def _improved(costs: Floats, floor: Floats, chosen: list[int], count: int) -> list[int]:
    """A better choice of columns.

    By adding the best column, then exchanging one at a time while that gains. `floor` is the cost with none.
    """

    def best_with(others: list[int]) -> tuple[float, int]:
        totals = np.minimum(costs, costs[:, others].min(axis=1, initial=np.inf).clip(max=floor)[:, None]).sum(axis=0)
        return float(totals.min()), int(totals.argmin())

    chosen = list(chosen)
    total = _total(costs, floor, chosen)
    while len(chosen) < count and (found := best_with(chosen))[0] < total - 1e-6:
        total = found[0]
        chosen.append(found[1])
    while True:
        before = total
        for place in range(len(chosen)):
            if (found := best_with(chosen[:place] + chosen[place + 1 :]))[0] < total - 1e-6:
                total, chosen[place] = found
        if total == before:
            return chosen


def _total(costs: Floats, floor: Floats, chosen: list[int]) -> float:
    return float(np.minimum(costs[:, chosen].min(axis=1, initial=np.inf), floor).sum())


def _relaxed(costs: Floats, prices: Floats, count: int) -> tuple[float, Floats]:
    """The Lagrangian bound at those prices for the rows, and what each column would gain at them."""
    gains = np.minimum(costs - prices[:, None], 0).sum(axis=0)
    return float(prices.sum() + np.sort(gains)[:count].sum()), gains


def _raised(costs: Floats, floor: Floats, prices: Floats, count: int, upper: float) -> Floats:
    """Prices with a higher bound, by subgradient steps that keep some of their last direction."""
    best, pace, heading = (-np.inf, prices), 1.0, np.zeros(len(prices))
    for step in range(_BOUND_STEPS):
        bound, gains = _relaxed(costs, prices, count)
        best = max(best, (bound, prices), key=lambda pair: pair[0])
        short = 1 - (costs[:, np.argsort(gains)[:count]] < prices[:, None]).sum(axis=1)
        heading = np.where((short > 0) & (prices >= floor), 0, short) + 0.7 * heading
        if not heading.any() or upper - bound < 1e-6:
            break
        pace *= 0.7 if step % 40 == 39 else 1
        prices = np.clip(prices + pace * (upper - bound) / (heading**2).sum() * heading, 0, floor)
    return best[1]


def _lower_bound(costs: Floats, floor: Floats, chosen: list[int], count: int, deadline: float) -> tuple[float, Floats]:
    """A cost that no choice can beat.

    By Lagrangian relaxation. Returns the bound, and the bound were each row served by each column.

    The prices are raised on a few likely columns, and more are brought in as they come to gain.
    """
    upper, prices = _total(costs, floor, chosen), np.minimum(costs[:, chosen].min(axis=1), floor)
    likely, best = np.array(chosen), (-np.inf, prices)
    for _ in range(_ROUNDS):
        bound, gains = _relaxed(costs, prices, count)
        best = max(best, (bound, prices), key=lambda pair: pair[0])
        fresh = np.setdiff1d(np.argsort(gains)[:_NEW_COLUMNS], likely)
        if upper - best[0] < 1e-6 or time.monotonic() > deadline:
            break
        likely = np.concatenate(
            [likely, fresh, np.setdiff1d((costs - prices[:, None]).argmin(axis=1), [*likely, *fresh])]
        )
        prices = _raised(costs[:, likely], floor, prices, count, upper)
    bound, prices = best
    gains = _relaxed(costs, prices, count)[1]
    opening = np.maximum(gains - np.sort(gains)[:count][-1], 0)
    return bound, bound + opening + np.maximum(costs - prices[:, None], 0)


def _run(solver: Any) -> None:
    """Solve in a thread of our own, and wait for it.

    HiGHS keeps one pool of workers for each thread that calls it, so the host's own solves and ours do not meet.
    The waiting thread hears Ctrl-C meanwhile.
    """
    solver.HandleUserInterrupt = True
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.run)
        try:
            while not wait([solving], timeout=0.1).done:
                pass
        finally:
            solver.cancelSolve()
        solving.result()


def _solve(
    costs: Floats, floor: Floats, pairs: Mask, start: list[int], count: int, seconds: float
) -> tuple[list[int], float, bool, str]:
    """Solve over those pairs of a row and a column.

    Returns the choice, HiGHS's bound on the cost, whether time ran out, and any other reason for which it stopped.
    """
    import highspy

    rows, columns = np.nonzero(pairs)
    plates, plate_of = np.unique(columns, return_inverse=True)
    opened, served = np.arange(len(plates)), len(plates) + np.arange(len(rows))
    solver, size = highspy.Highs(), len(plates) + len(rows)
    for option, value in (
        ("output_flag", False),
        ("time_limit", max(seconds, 0.01)),
        ("mip_rel_gap", 1e-7),
        ("threads", 1),
    ):
        solver.setOptionValue(option, value)
    solver.addVars(size, np.zeros(size), np.ones(size))
    solver.changeColsCost(len(rows), served, (costs[rows, columns] - floor[rows]).astype(float))
    solver.changeColsIntegrality(len(plates), opened, np.ones(len(plates), np.uint8))
    solver.changeObjectiveOffset(float(floor.sum()))

    def at_most(limit: float, starts: Index, variables: Index, factors: Floats) -> None:
        limits = np.full(len(starts), -highspy.kHighsInf), np.full(len(starts), float(limit))
        solver.addRows(len(starts), *limits, len(variables), starts, variables, factors)

    at_most(count, np.zeros(1, int), opened, np.ones(len(plates)))
    at_most(1, np.unique(rows, return_index=True)[1], served, np.ones(len(rows)))
    at_most(0, 2 * np.arange(len(rows)), np.column_stack([served, plate_of]).ravel(), np.tile([1.0, -1.0], len(rows)))
    solver.setSolution(len(plates), opened, np.isin(plates, start).astype(float))
    _run(solver)
    status = solver.getModelStatus()
    timed_out = status == highspy.HighsModelStatus.kTimeLimit
    if not timed_out and status != highspy.HighsModelStatus.kOptimal:
        return start, -np.inf, False, solver.modelStatusToString(status)
    values = np.array(solver.getSolution().col_value[: len(plates)])
    found = plates[values > 0.5].tolist() if len(values) == len(plates) else start
    return found if len(found) <= count else start, solver.getInfo().mip_dual_bound, timed_out, ""


def _with_penalty(costs: Floats, kept: Floats) -> tuple[Floats, Floats, float]:
    """The rows that can be answered, and their costs with no column: `kept`, or more than any saving on the others."""
    known = np.column_stack([costs, kept])
    rows = np.isfinite(known).any(axis=1)
    penalty = 1 + np.where(np.isfinite(known), known, 0).max(axis=1).sum()
    return costs[rows], np.minimum(kept[rows], penalty), float(penalty)


def quick_covers(costs: Floats, kept: Floats, counts: list[int], start: Sequence[int] = ()) -> list[list[int]]:
    """For each of the rising counts, a good choice that is not proven the best."""
    costs, floor, _ = _with_penalty(costs, kept)
    found = [list(start)]
    for count in counts:
        found.append(_improved(costs, floor, found[-1], count) if costs.size else [])
    return found[1:]


def best_cover(costs: Floats, kept: Floats, start: list[int], count: int, seconds: float) -> Cover:
    """The most rows, and then the least cost. `kept` is each row's cost with the columns that are there already."""
    deadline = time.monotonic() + seconds
    costs, floor, penalty = _with_penalty(costs, kept)
    if not start:
        return Cover([], 0.0, int((floor < penalty).sum()), False)
    bound, if_used = _lower_bound(costs, floor, start, count, deadline - seconds / 2)
    upper, chosen, timed_out, failure = _total(costs, floor, start), start, False, ""
    if upper - bound > 1e-6:
        # A pair whose use would lift the bound past a known choice is in no better one.
        if_used = np.where(costs < floor[:, None], if_used, np.inf)
        limit = min(
            upper + 1e-6,
            np.partition(if_used.ravel(), min(_MOST_PAIRS, if_used.size - 1))[min(_MOST_PAIRS, if_used.size - 1)],
        )
        pairs = if_used <= limit
        pairs[:, start] |= costs[:, start] < floor[:, None]
        found, proven, timed_out, failure = _solve(costs, floor, pairs, start, count, deadline - time.monotonic())
        chosen = min((start, _improved(costs, floor, found, count)), key=lambda choice: _total(costs, floor, choice))
        bound = max(bound, min(proven, if_used[~pairs].min(initial=np.inf)))
    served = np.minimum(costs[:, chosen].min(axis=1), floor)
    upper, answered = served.sum(), served < penalty
    most = len(floor) - int(max(bound, 0) / penalty + 1e-9)
    gap = max(upper - bound, 0) / max(served[answered].sum(), 1e-9)
    gap = min(float(gap), 1.0) if gap > 1e-6 else 0.0
    return Cover(chosen, gap, max(most, int(answered.sum())), timed_out, failure)
