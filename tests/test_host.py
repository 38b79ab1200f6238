"""A library call leaves its process as it found it, and does not depend on how that process was started."""

import gc
import os
import subprocess
import sys
import weakref

import psutil
import pytest
from helpers import write

import tablegen


class Cycle:
    def __init__(self):
        self.itself = self


def state():
    return gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), dict(os.environ), psutil.Process().nice()


def test_the_hosts_settings_and_files_are_as_they_were_and_its_garbage_is_collected(config, tmp_path):
    job = write(tmp_path / "job.csv", "Beam,Column,Hogging moment,Shear\n457x191x67,254x254x73,50,50\n")
    tablegen.build(config, tmp_path, "csv")
    before, open_files = state(), len(psutil.Process().open_files())
    frame = tablegen.sweep(config)
    gc.collect()
    garbage = weakref.ref(Cycle())
    tablegen.select(config, job)
    gc.collect(1)  # the young generations, out of which a call once moved the host's objects
    assert state() == before and len(psutil.Process().open_files()) == open_files and len(frame)
    assert garbage() is None


@pytest.mark.parametrize("summary", [[], ["--summary"]])
def test_no_sheet_is_written_without_its_clauses(tmp_path, summary):
    check = ["check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107", "-o", tmp_path / "sheet.html", *summary]
    done = subprocess.run([sys.executable, "-OO", "-m", "tablegen", *check], capture_output=True, text=True)
    assert done.returncode == 3 and "-OO" in done.stderr and not list(tmp_path.iterdir())
