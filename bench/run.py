"""Measures every figure of docs/performance.md.

Name parts to run those alone: sweep, scale, make, sheets, start, select, search.
"""

import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tablegen
from tablegen.tables.config import load_plan

ROOT = Path(__file__).parent.parent
TABLEGEN = Path(sys.executable).with_name("tablegen")
RELEASE = "27034de"  # version 1.1.0, against which the times are set
PAIRS = int(os.environ.get("PAIRS", "5"))  # runs are paired, because a shared machine's speed drifts
JOINT = ("EEP,3RM20,200W12T", "457x191x67", "254x254x107")
TIMED_SWEEP = """import sys, time
from tablegen import sweep
start = time.perf_counter()
print(len(sweep(sys.argv[1])), time.perf_counter() - start)"""


def run(*command: object, folder: Path = ROOT) -> tuple[float, float, str]:
    """Seconds, the peak MB of the largest process, and what was printed."""
    start = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], cwd=folder, stdout=subprocess.PIPE, text=True)
    assert process.stdout
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0, 1) if "select" in command else (0,)):
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), printed


def report(what: str, measured: str, target: str, met: bool) -> None:
    print(f"| {what} | {measured} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def timed_sweep(
    folder: Path, rows: object, widths: list[int], thicknesses: list[int], times: int = 3, source: Path = ROOT
) -> tuple[int, float, float]:
    """Joints, the median seconds of so many fresh processes, and peak MB, for every UB on every UC."""
    config = folder / "sweep.toml"
    config.write_text(
        'method = "en1993"\n[beams]\ncatalogue = "UB"\ngrade = "S355"\n'
        '[columns]\ncatalogue = "UC"\ngrades = ["S275", "S355"]\n'
        f'[[connections]]\ntype = "extended"\ntension_rows = {rows}\nbolt = "M24"\ngauge = 120\n'
        f"plate_width = {widths}\nplate_thickness = {thicknesses}\n"
    )
    runs = [run(sys.executable, "-c", TIMED_SWEEP, config, folder=source) for _ in range(times)]
    seconds = statistics.median(float(printed.split()[1]) for *_, printed in runs)
    return int(runs[0][2].split()[0]), seconds, max(peak for _, peak, _ in runs)


def sweep(folder: Path) -> None:
    plates = 3, list(range(200, 370, 10)), [15, 20, 25]

    def times_metku() -> float:
        theirs = float(run(ROOT / ".venv-metku/bin/python", "bench/metku_rate.py")[2])
        joints, seconds, _ = timed_sweep(folder, *plates, times=1)
        return joints / seconds / theirs

    ratio = statistics.median(times_metku() for _ in range(3 * PAIRS))
    report("Sweep of a million joints", f"{ratio:,.0f} times as fast as metku", "1,000 times", ratio >= 1000)


def scale(folder: Path) -> None:
    rows, thicknesses = [2, 3, 4, 5, 6], [12, 15, 20, 25, 30]
    _, small, _ = timed_sweep(folder, rows, [250], thicknesses)
    plates = rows, list(range(200, 300, 10)), thicknesses
    joints, large, peak = timed_sweep(folder, *plates)
    report(f"Sweep of {joints:,} joints: memory", f"{peak:,.0f} MB", "2,000 MB", peak <= 2000)
    report(
        "Its time, over a tenth's",
        f"{large:.1f} s / {small:.2f} s = {large / small:.1f}",
        "at most 12",
        large <= 12 * small,
    )


def compiled(source: Path) -> Path:
    """As an installed package is, even where Python is told to save no bytecode."""
    run(sys.executable, "-m", "compileall", "-q", source / "tablegen")
    return source


def released(folder: Path) -> Path:
    """A copy of the release. Python imports it in place of ours when it is run in that folder."""
    run("git", "archive", "-o", folder / "release.tar", RELEASE)
    (folder / "release").mkdir()
    run("tar", "-xf", folder / "release.tar", "-C", folder / "release")
    return compiled(folder / "release")


def report_against_release(what: str, runs: list[tuple[float, float]], most: float) -> None:
    """Report pairs of times, the release's and ours."""
    seconds, ratio = statistics.median(new for _, new in runs), statistics.median(new / old for old, new in runs)
    report(what, f"{seconds:.1f} s, {ratio:.2f} times as long as 1.1.0", f"{most:g} times", ratio <= most)


def make(folder: Path) -> None:
    command = ("make", "--silent", f"OUTPUT={folder / 'output'}")
    release = released(folder)
    theirs = (sys.executable, "-m", "tablegen", "build", "-o", folder / "old", *sorted(release.glob("configs/*.toml")))
    (before, _, _), (seconds, peak, _) = run(*theirs, folder=release), run(*command)
    report_against_release("`make` from nothing", [(before, seconds)], 1.4)
    report("Its largest process", f"{peak:.0f} MB", "1,000 MB", peak <= 1000)
    again = statistics.median(run(*command)[0] for _ in range(5))
    report("`make` with nothing changed", f"{again:.2f} s", "under 1 s", again < 1)


def sheets(folder: Path) -> None:
    def sheet(source: Path) -> float:
        return run(sys.executable, "-m", "tablegen", "check", *JOINT, "-o", folder / "sheet.pdf", folder=source)[0]

    release = released(folder)
    report_against_release(
        "A full calculation sheet as PDF", [(sheet(release), sheet(ROOT)) for _ in range(PAIRS)], 1.2
    )
    rows = [f"J{row},457x191x67,254x254x107,{100 + row},100" for row in range(20)]
    (folder / "job.csv").write_text("\n".join(["Mark,Beam,Column,Hogging moment,Shear", *rows]))
    chosen = (TABLEGEN, "select", "ub-en1993", folder / "job.csv")
    extra = [run(*chosen, "--sheets", folder / "all.pdf", "--summary")[0] - run(*chosen)[0] for _ in range(PAIRS)]
    each = statistics.median(extra) / len(rows)
    report("A summary within a schedule", f"{each:.2f} s", "0.5 s", each <= 0.5)


def start(_: Path) -> None:
    def median(*command: object) -> float:
        return statistics.median(run(*command)[0] for _ in range(9))

    for arguments in (["check", *JOINT], ["--help"]):
        seconds = median(TABLEGEN, *arguments)
        report(f"`tablegen {arguments[0]}`", f"{seconds:.1f} s", "1 s", seconds <= 1)


def select(folder: Path) -> None:
    plan, pick = load_plan("ub-en1993"), random.Random(1)
    lines = ["Mark,Beam,Column,Hogging moment,Shear"]
    for row in range(50_000):
        beam, column = pick.choice(plan.beams), pick.choice(plan.columns)
        lines.append(f"J{row},{beam.name},{column.name},{pick.uniform(0.05, 0.5) * beam.h:.0f},{0.3 * beam.h:.0f}")
    (folder / "schedule.csv").write_text("\n".join(lines))
    command, release = (
        (sys.executable, "-m", "tablegen", "select", "ub-en1993", folder / "schedule.csv"),
        released(folder),
    )
    runs = [(run(*command, folder=release)[0], run(*command)[0]) for _ in range(PAIRS)]
    report_against_release("`tablegen select`, 50,000 rows", runs, 1.2)


def search(folder: Path) -> None:
    one = ("--beam", "533x210x92", "--column", "305x305x118", "--moment", 600, "--shear", 300)
    seconds = statistics.median(run(TABLEGEN, "select", "ub-en1993", "--search", *one)[0] for _ in range(PAIRS))
    report("The search, one joint", f"{seconds:.1f} s", "2 s", seconds <= 2)
    joints = tablegen.sweep("ub-en1993").dropna(subset="moment_kNm").drop_duplicates(["beam", "column"])
    loads = joints[joints.moment_kNm > 0.2 * joints.beam_moment_kNm].sample(150, random_state=1)
    loads = loads.assign(moment=loads.beam_moment_kNm * ([0.3, 0.5, 0.7] * 50), shear=loads.beam_shear_kN / 4)
    loads[["beam", "column", "moment", "shear"]].round().to_csv(folder / "job.csv", index=False)
    seconds, peak, _ = run(TABLEGEN, "select", "ub-en1993", folder / "job.csv", "--search", "--hogging", "always")
    report("The search, 150 joints", f"{seconds:.0f} s, {peak:.0f} MB", "60 s, 2,000 MB", seconds <= 60 and peak < 2000)
    office = shutil.copy(ROOT / "tests/selection/jobs/office.csv", folder)
    seconds, peak, _ = run(TABLEGEN, "select", "ub-en1993", office, "--search", "--hogging", "positive")
    met = seconds <= 30 and peak < 1000
    report("The search, an office with paired joints", f"{seconds:.0f} s, {peak:.0f} MB", "30 s, 1,000 MB", met)


def main() -> None:
    parts = {part.__name__: part for part in (sweep, scale, make, sheets, start, select, search)}
    compiled(ROOT)
    print("| What | Measured | Target | |\n| --- | --- | --- | --- |")
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
