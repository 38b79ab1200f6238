import os

import pytest
from helpers import SMALL_BOOK, write
from hypothesis import HealthCheck, settings

import tablegen

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
os.environ["TABLEGEN_DEBUG"] = "1"  # so that a fault is a traceback here, and not a polite status


@pytest.fixture
def config(tmp_path):
    return write(tmp_path / "small.toml", SMALL_BOOK)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of the small book. Its config lies two levels up."""
    folder = tmp_path_factory.mktemp("built")
    return tablegen.build(write(folder / "small.toml", SMALL_BOOK), folder / "output")


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """A book whose every name tries to be something other than text."""
    folder = tmp_path_factory.mktemp("hostile")
    names = ["=1+1", "<b>x</b>", "../x", "$(x) *?"]
    rows = [f"{name},{400 + 10 * index},180,8,13,10" for index, name in enumerate(names)]
    write(folder / "own.csv", "\n".join(["name,h,b,tw,tf,r", *rows]))
    text = f"""title = '=1+1 <img src="missing.png"> & {{{{ 7*7 }}}}'
revision = "<b>"
method = "bs5950"
[beams]
catalogue = "own.csv"
grade = "S275"
[columns]
catalogue = "own.csv"
grades = "S275"
sections = {names[:2]}
[[connections]]
name = "FEP,2RM20,200W12T"
"""
    return tablegen.build(write(folder / "odd #name.toml", text), folder / "output")
