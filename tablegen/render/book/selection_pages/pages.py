"""Every selection page of a book, and the annotated one that shows how to read them."""

from collections.abc import Iterator
from dataclasses import replace

from ....tables.choices import Choices
from ....tables.frames import Frames
from ....tables.plan import NO_COLUMN, Entry, Plan
from ....tables.safe_loads import axial_forces
from ...formats.names import file_name
from ...formats.selection_page import PageLine, PageLink, SelectionPage
from .eaves import EavesPage
from .floor import FloorPage
from .maker import BookContext, PageCase, PageMaker, page_words
from .plates import BeamPlate, plates_of
from .splices import SplicePage

_ROWS_IN_PICTURE = 4


def _kind(entry: Entry) -> tuple[type[PageMaker], bool]:
    """The maker of the entry's pages, and whether its column ends at the joint. Only like plates share a page."""
    framing = entry.connection.framing
    return SplicePage if framing.spliced else FloorPage if framing.square else EavesPage, framing.at_top


def _cases(plan: Plan) -> dict[tuple[str, str], list[int]]:
    """The places of each grade and configuration that has pages, in the order of the book."""
    cases: dict[tuple[str, str], list[int]] = {
        (grade, item.name): [] for grade in (*plan.selection_grades, NO_COLUMN) for item in plan.configurations
    }
    for number, (_, grade, configuration) in enumerate(plan.places):
        cases.get((grade, configuration), []).append(number)
    return {case: places for case, places in cases.items() if places}


def _makers(book: BookContext, choices: Choices, slug: str) -> Iterator[PageMaker]:
    """A maker for each page that one beam may have."""
    plates = plates_of(book.plan, choices)
    for (grade, configuration), places in _cases(book.plan).items():
        by_kind: dict[tuple[type[PageMaker], bool], list[BeamPlate]] = {}
        for plate in plates:
            if any((option.moment[places] >= 1).any() for option in plate.options):
                by_kind.setdefault(_kind(plate.entry), []).append(plate)
        for number, ((maker, _), alike) in enumerate(by_kind.items()):
            name = file_name(f"{grade}-{configuration}-{number + 1}").lower()
            yield maker(book, PageCase(f"{slug}/{name}", choices.beam, grade, configuration, places), alike)


def _with_cross_references(pages: list[SelectionPage]) -> list[SelectionPage]:
    """One beam's pages, each with links to the others of its part, and to the first of each other part."""
    first_of_part = {page.part: page for page in reversed(pages)}
    return [
        replace(
            page,
            elsewhere=[
                PageLink(other.case.rpartition(" · ")[2] if other.part == page.part else other.part, other.slug)
                for other in pages
                if other is not page and (other.part == page.part or other is first_of_part[other.part])
            ],
        )
        for page in pages
    ]


def _annotated(page: SelectionPage, row: int) -> SelectionPage:
    """The page cut down to the rows round that one, with a number beside each thing that a reader must find."""
    start = max(row - _ROWS_IN_PICTURE // 2, 0)
    rows: list[PageLine] = page.rows[start : start + _ROWS_IN_PICTURE + (page.across == 1)]
    rows[row - start] = replace(rows[row - start], callout=3)
    head = [replace(page.head[0], callout=4), *page.head[1:]]
    middle = len(page.foot) // 2
    foot = page.foot[:1] + page.foot[1:][max(middle - 2, 0) : middle + 1]
    return replace(page, head=head, rows=rows, foot=foot, elsewhere=[], annotated=True)


def selection_pages(
    frames: Frames, chapter_slugs: list[str], beam_slugs: list[str]
) -> tuple[list[SelectionPage], SelectionPage | None, str]:
    """The pages, part by part and then beam by beam; an annotated one, if there are any; and its worked choice."""
    plan = frames.plan
    chapters = {entry.label: slug for entry, slug in zip(plan.entries, chapter_slugs, strict=True)}
    book = BookContext(plan, {scheme.number: scheme for scheme in frames.schemes}, chapters, axial_forces(plan))
    pages: list[SelectionPage] = []
    examples = []
    for choices, slug in zip(frames.choices, beam_slugs, strict=True):
        makers = [maker for maker in _makers(book, choices, slug) if maker.shown[1]]
        pages += _with_cross_references([page for maker in makers if (page := maker.shown[1])])
        examples += makers[:1]
    if not examples:
        return [], None, ""
    example = examples[len(examples) // 2]
    (_, shown), (row, text) = example.shown, example.worked_choice()
    assert shown
    parts = [page_words("parts")["column"].format(grade=grade) for grade in plan.selection_grades]
    parts += dict.fromkeys(page.part for page in pages)
    return sorted(pages, key=lambda page: parts.index(page.part)), _annotated(shown, row), text
