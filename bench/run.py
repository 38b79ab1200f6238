"""Measures every figure of docs/performance.md.

Name parts to run those alone: sweep, scale, pdf, make, start, select.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tablegen.tables.config import load_plan

ROOT = Path(__file__).parent.parent
TABLEGEN = Path(sys.executable).with_name("tablegen")
FOUR_BOOKS = " ".join(f"configs/{name}.toml" for name in ("twp-bs5950", "ub-bs5950", "ub-en1993", "ipe-en1993"))
TIMED_SWEEP = """import sys, time
from tablegen import sweep
start = time.perf_counter()
print(len(sweep(sys.argv[1])), time.perf_counter() - start)"""


def run(*command: object) -> tuple[float, float, str]:
    """Seconds, the peak MB of the largest process, and what was printed."""
    start = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], cwd=ROOT, stdout=subprocess.PIPE, text=True)
    assert process.stdout
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0, 1) if "select" in command else (0,)):
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), printed


def report(what: str, measured: str, target: str, met: bool) -> None:
    print(f"| {what} | {measured} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def timed_sweep(folder: Path, rows: object, widths: list[int], thicknesses: list[int]) -> tuple[int, float, float]:
    """Joints, the least seconds of three fresh processes, and peak MB, for every UB on every UC."""
    config = folder / "sweep.toml"
    config.write_text(
        'method = "en1993"\n[beams]\ncatalogue = "UB"\ngrade = "S355"\n'
        '[columns]\ncatalogue = "UC"\ngrades = ["S275", "S355"]\n'
        f'[[connections]]\ntype = "extended"\ntension_rows = {rows}\nbolt = "M24"\ngauge = 120\n'
        f"plate_width = {widths}\nplate_thickness = {thicknesses}\n"
    )
    runs = [run(sys.executable, "-c", TIMED_SWEEP, config) for _ in range(3)]
    seconds = min(float(printed.split()[1]) for *_, printed in runs)
    return int(runs[0][2].split()[0]), seconds, max(peak for _, peak, _ in runs)


def sweep(folder: Path) -> None:
    """Taken in turns, each at its best, because a shared machine's speed drifts from second to second."""
    ours = theirs = 0.0
    for _ in range(4):
        theirs = max(theirs, *(float(run(ROOT / ".venv-metku/bin/python", "bench/metku_rate.py")[2]) for _ in range(3)))
        joints, seconds, _peak = timed_sweep(folder, 3, list(range(200, 370, 10)), [15, 20, 25])
        ours = max(ours, joints / seconds)
    measured = f"{ours:,.0f} a second; metku {theirs:,.0f}: {ours / theirs:,.0f} times"
    report(f"Sweep of {joints:,} joints", measured, "1,000 times metku", ours >= 1000 * theirs)


def scale(folder: Path) -> None:
    rows, thicknesses = [2, 3, 4, 5, 6], [12, 15, 20, 25, 30]
    _, small, _ = timed_sweep(folder, rows, [250], thicknesses)
    joints, large, peak = timed_sweep(folder, rows, list(range(200, 300, 10)), thicknesses)
    report(f"Sweep of {joints:,} joints: memory", f"{peak:,.0f} MB", "under 2,000 MB", peak < 2000)
    report(
        "Its time, over a tenth's",
        f"{large:.1f} s / {small:.2f} s = {large / small:.1f}",
        "at most 12",
        large <= 12 * small,
    )


def pdf(_: Path) -> None:
    ours, peak, _printed = run(sys.executable, "bench/book_pdf.py", "ub-en1993")
    plain = run(sys.executable, "bench/plain_cells.py", "ub-en1993")[0]
    measured = f"{ours:.0f} s; as plain cells {plain:.0f} s: {plain / ours:.1f} times"
    report("PDF of ub-en1993", measured, "4 times faster", plain >= 4 * ours)
    report("Its largest process", f"{peak:.0f} MB", "under 600 MB", peak < 600)


def make(folder: Path) -> None:
    command = ("make", "--silent", f"OUTPUT={folder / 'output'}")
    seconds, peak, _ = run(*command, f"CONFIGS={FOUR_BOOKS}")
    report(
        "`make`, four books from nothing",
        f"{seconds:.0f} s, largest process {peak:.0f} MB",
        "about 90 s",
        seconds <= 95,
    )
    print(f"| `make`, then the seismic book | {run(*command)[0]:.0f} s | | |")
    again = statistics.median(run(*command)[0] for _ in range(5))
    report("`make` with nothing changed", f"{again:.2f} s", "under 1 s", again < 1)


def start(_: Path) -> None:
    def median(*command: object) -> float:
        return statistics.median(run(*command)[0] for _ in range(9))

    base = median(sys.executable, "-c", "import numpy, pandas")
    for arguments in (["check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107"], ["--help"]):
        seconds = median(TABLEGEN, *arguments)
        measured = f"{seconds:.2f} s, {seconds / base:.2f} times importing NumPy and pandas"
        report(f"`tablegen {arguments[0]}`", measured, "1.5 times", seconds <= 1.5 * base)


def select(folder: Path) -> None:
    plan, pick = load_plan("ub-en1993"), random.Random(1)
    lines = ["Mark,Beam,Column,Hogging moment,Shear"]
    for row in range(50_000):
        beam, column = pick.choice(plan.beams), pick.choice(plan.columns)
        lines.append(f"J{row},{beam.name},{column.name},{pick.uniform(0.05, 0.5) * beam.h:.0f},{0.3 * beam.h:.0f}")
    (folder / "schedule.csv").write_text("\n".join(lines))
    seconds = run(TABLEGEN, "select", "ub-en1993", folder / "schedule.csv")[0]
    report("`tablegen select`, 50,000 rows", f"{seconds:.1f} s", "24 s", seconds < 24)


def main() -> None:
    parts = {part.__name__: part for part in (sweep, scale, pdf, make, start, select)}
    print("| What | Measured | Target | |\n| --- | --- | --- | --- |")
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
