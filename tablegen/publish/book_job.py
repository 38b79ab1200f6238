"""A book's config, checked and sized before any work is done."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from ..errors import InputError, at
from ..inputs.files import read_toml
from ..inputs.reading import Reading
from ..render.formats.document import Book
from ..render.formats.metrics import undrawable
from ..render.formats.names import can_name_folder
from ..resources import find_config
from ..tables.config import load_plan
from ..tables.plan import Plan
from .manifest import inputs_record

# Told a book's name, what is being done to it, and the share that is finished.
Progress = Callable[[str, str, float], None]

_JOINTS_A_PAGE, _PAGES_A_CONNECTION = 450, 4


@dataclass(frozen=True)
class Job:
    """A checked config, ready to be worked out."""

    name: str
    make: Callable[[], Book]
    inputs: dict
    pages: int  # an estimate
    reading: Reading
    texts: list[str]  # the user's own, that the pages will print

    @property
    def warnings(self) -> list[str]:
        """A warning for each character of the book's own text that its fonts cannot draw."""
        return [f"{self.name}: {text}" for text in undrawable(*self.texts)]


def _capacity_book(plan: Plan) -> Book:
    from ..render.book.capacity import capacity_book  # these need pandas, which loads while the workers start
    from ..tables.frames import frames_of

    return capacity_book(frames_of(plan))


def prepare(config: str | Path) -> Job:
    """Read a config, and settle where its book goes."""
    path = find_config(config)
    with at(path):
        if not can_name_folder(path.stem):
            raise InputError("cannot name a book's folder on every system; rename the config")
        kind = read_toml(path).get("kind")
    if kind == "seismic-book":
        from ..design.seismic.every_pair import load_seismic_plan
        from ..render.reports.seismic_book import seismic_book

        seismic = load_seismic_plan(path)
        inputs = inputs_record(seismic.files, with_design=True)
        texts = [
            seismic.config.title or path.stem,
            seismic.config.revision,
            *(s.name for s in (*seismic.beams, *seismic.columns)),
        ]
        return Job(path.stem, lambda: seismic_book(seismic), inputs, seismic.pages, seismic.reading, texts)
    if kind is not None:
        raise InputError(f"{path}: has a `kind`, so it is a design and not a book; run `tablegen design` on it")
    plan = load_plan(path)
    pages = max(plan.joint_count // _JOINTS_A_PAGE, len(plan.entries) * _PAGES_A_CONNECTION)
    with at(path):
        advice = f"{limits.NARROW}; or write the figures alone with `tablegen sweep`"
        limits.enforce(plan.joint_count, limits.SHEET_ROWS, "joints, each a row of a sheet,", advice)
        limits.enforce(pages, limits.PAGES, "pages or more", advice)
    texts = [plan.title, plan.revision, *(section.name for section in (*plan.beams, *plan.columns))]
    inputs = inputs_record(plan.files, with_design=False)
    return Job(path.stem, lambda: _capacity_book(plan), inputs, pages, plan.reading, texts)
