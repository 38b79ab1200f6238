"""The integer program shares HiGHS with its host, hears Ctrl-C, and says why it stopped."""

import signal
import threading

import highspy
import numpy as np
import pytest

from tablegen.selection import covering
from tablegen.selection.covering import best_cover, quick_covers


def solved(size, count, seconds):
    costs, kept = np.random.default_rng(1).uniform(1, 100, (size, size)), np.full(size, np.inf)
    return best_cover(costs, kept, quick_covers(costs, kept, [count])[0], count, seconds)


def hosts_own_solve():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 2)
    solver.addVars(1, np.zeros(1), np.ones(1))
    solver.run()
    return solver.getModelStatus()


def test_the_host_may_use_highs_with_other_threads_before_and_after():
    assert hosts_own_solve() == highspy.HighsModelStatus.kOptimal
    cover = solved(30, 4, 60)
    assert (cover.gap, cover.timed_out, cover.failure) == (0, False, "")
    assert hosts_own_solve() == highspy.HighsModelStatus.kOptimal


def test_a_failure_is_not_called_the_time_limit(monkeypatch):
    monkeypatch.setattr(covering, "_run", lambda solver: None)
    cover = solved(30, 4, 60)
    assert cover.failure == "Not Set" and not cover.timed_out and cover.gap > 0 and len(cover.chosen) == 4


def test_ctrl_c_stops_a_solve(monkeypatch):
    solvers, run = [], covering._run

    def interrupted(solver):
        solvers.append(solver)
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        run(solver)

    monkeypatch.setattr(covering, "_run", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solved(120, 10, 600)
    finally:
        signal.signal(signal.SIGINT, before)
    assert solvers[0].getModelStatus() == highspy.HighsModelStatus.kInterrupt
