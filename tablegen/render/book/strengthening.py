"""The pages that draw each scheme of strengthening, and give its sizes on every column."""

from ...joint.as_fabricated import as_fabricated
from ...parts.fitting import Fitting
from ...tables.plan import Plan
from ...tables.schemes import Scheme
from ..drawings.strengthening import strengthening_drawing
from ..formats.document import Chapter, ChapterPart, PrintedColumn, PrintedRow, PrintedTable
from ..formats.words import wording
from .chapters import NONE
from .selection_pages.maker import scheme_in_words, scheme_slug


def _sizes(fitting: Fitting, grade: str, beyond: float) -> dict[PrintedColumn, float]:
    """A fitting's sizes on one column, by their headings."""
    words, width = wording()["strengthening"], fitting.width + fitting.packed
    if fitting.kind == "web plates":
        group = words["web_plate"].format(grade=grade)
        return {
            PrintedColumn(words["width"], group): width,
            PrintedColumn(words["thickness"], group): fitting.thickness,
            PrintedColumn(words["beyond"], group): beyond,
        }
    group = wording()["strengthening_drawing"]["names"].get(fitting.kind) or fitting.kind.capitalize()
    if not fitting.kind.endswith("n stiffeners"):
        return {PrintedColumn(words["width"], group): width}
    return {
        PrintedColumn(words["length"], group): fitting.length,
        PrintedColumn(words["width"], group): width,
        PrintedColumn(words["snipe"], group): fitting.plate.outline[0][0] + fitting.packed,
    }


def _table(scheme: Scheme) -> PrintedTable:
    """The sizes on each column, in whole millimetres. Only a web plate's go by the column's grade."""
    by_column: dict[str, dict[PrintedColumn, float]] = {}
    for (column, grade), fittings in scheme.fittings.items():
        for fitting in fittings:
            by_column.setdefault(column, {}).update(_sizes(fitting, grade, scheme.beyond.get(column, 0.0)))
    headings = list(dict.fromkeys(heading for sizes in by_column.values() for heading in sizes))
    rows = [
        PrintedRow(column, [f"{sizes[heading]:.0f}" if heading in sizes else NONE for heading in headings])
        for column, sizes in by_column.items()
    ]
    return PrintedTable(wording()["strengthening"]["caption"], wording()["book"]["column"], headings, rows, ragged=True)


def _instructions(scheme: Scheme) -> list[str]:
    """Where each fitting goes, and how it is welded."""
    words, added = wording()["strengthening"]["making"], scheme.example.connection.strengthening
    shown = {
        "compression_stiffeners": added.compression_stiffeners,
        "tension_stiffeners": added.tension_stiffeners,
        f"{added.diagonal}_stiffeners": added.diagonal_stiffeners,
        "stiffeners": added.compression_stiffeners or added.tension_stiffeners or added.diagonal_stiffeners,
        f"{added.web_plate_weld}_web_plate": added.web_plates,
        "web_plate": added.web_plates,
        "on_web_plate": added.web_plates and added.welded,
        "backing_plates": added.backing_plates,
        "cap_plate": added.cap_plate,
    }
    return [words[key].format(added=added) for key, show in shown.items() if show]


def strengthening_chapter(plan: Plan, scheme: Scheme) -> Chapter:
    """One scheme, drawn for a middling beam and column."""
    words, shown = wording()["strengthening"], scheme.example
    beam, column = plan.beams[shown.beams[len(shown.beams) // 2]], plan.columns[shown.columns[len(shown.columns) // 2]]
    c, in_words = shown.connection.as_made(shown.connection.legs), scheme_in_words(scheme)
    fabricated = as_fabricated(plan.method, c, beam, column, plan.beam_grade, plan.default_grade)
    facts = [words["drawn"].format(beam=beam.name, column=column.name), *_instructions(scheme)]
    drawing = strengthening_drawing(fabricated, in_words)
    section = ChapterPart("strengthening", words["title"], [_table(scheme)], [], {}, drawing, facts)
    return Chapter(
        words["chapter"].format(code=scheme.code), scheme_slug(scheme), in_words[0].upper() + in_words[1:], [section]
    )
