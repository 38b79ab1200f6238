"""The pages that give the real sizes of each way of strengthening a column."""

from collections.abc import Sequence
from itertools import product

from ...joint.as_fabricated import as_fabricated
from ...tables.plan import Plan
from ...tables.schemes import Scheme
from ..drawings.captions import strengthening_facts
from ..drawings.joint import joint_drawing
from ..formats.document import Chapter, ChapterPart, PrintedColumn, PrintedRow, PrintedTable
from ..formats.svg import size
from ..formats.words import wording
from .chapters import NONE


def strengthening_chapter(plan: Plan, schemes: Sequence[Scheme]) -> Chapter:
    """Each way in words, one of them drawn, and the sizes on every column. Like sizes are printed once."""
    words = wording()["strengthening"]
    names = [
        column.name
        for column in plan.columns
        if any((column.name, plan.default_grade) in scheme.fittings for scheme in schemes)
    ]
    sizes: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    for scheme, grade in product(schemes, plan.column_grades):
        cells: dict[str, list[str]] = {}
        for row, name in enumerate(names):
            for fitting in scheme.fittings.get((name, grade), ()):
                if fitting.kind == "web plates":
                    own = {
                        f"Web plate, {grade}": f"{size(fitting.width)}×{size(fitting.thickness)}",
                        "Web plate beyond": size(scheme.beyond[name]),
                    }
                elif fitting.kind.endswith("n stiffeners"):
                    own = {
                        "Stiffener": f"{size(fitting.length)}×{size(fitting.width + fitting.packed)}",
                        "Snipe": size(fitting.plate.outline[0][0] + fitting.packed),
                    }
                else:
                    own = {f"{fitting.kind.split()[0].capitalize()} width": size(fitting.width + fitting.packed)}
                for title, text in own.items():
                    cells.setdefault(title, [NONE] * len(names))[row] = text
        for title, texts in cells.items():
            sizes.setdefault((title, tuple(texts)), []).append(scheme.number)
    ordered = sorted(sizes.items(), key=lambda item: (item[0][0].startswith("Web"), item[0][0].endswith("beyond")))
    heads = [
        PrintedColumn(title, "Way " + ", ".join(map(str, dict.fromkeys(numbers)))) for (title, _), numbers in ordered
    ]
    rows = [PrintedRow(name, [texts[row] for (_, texts), _ in ordered]) for row, name in enumerate(names)]
    shown = schemes[-1].example
    beam, column = plan.beams[shown.beams[len(shown.beams) // 2]], plan.columns[shown.columns[len(shown.columns) // 2]]
    fabricated = as_fabricated(
        plan.method, shown.connection.as_made(shown.connection.legs), beam, column, plan.beam_grade, plan.default_grade
    )
    facts = [words["drawn"].format(way=schemes[-1].number, beam=beam.name, column=column.name)]
    facts += [
        f"Way {scheme.number}, {scheme.name}. {' '.join(strengthening_facts(scheme.example.connection))}"
        for scheme in schemes
    ]
    tables = [PrintedTable(words["caption"], "Column", heads, rows, ragged=True)]
    section = ChapterPart(
        "strengthening", words["title"], tables, words["legend"], {}, joint_drawing(fabricated), facts
    )
    return Chapter(words["chapter"], "strengthening", words["summary"], [section])
