"""A selection page as its reader sees it, in no particular format. Every cell is already text."""

from collections.abc import Sequence
from dataclasses import dataclass, field

Box = tuple[float, float, float, float]  # left, top, width and height


@dataclass(frozen=True)
class Sketch:
    """A plate seen face on, in mm from its top left corner."""

    width: float
    height: float
    hole: float  # diameter
    holes: tuple[tuple[float, float], ...]
    steel: tuple[Box, ...]  # what is welded to it


@dataclass(frozen=True)
class PageLine:
    """One line of the page's table. It has a cell for each plate, a cell for each column of figures, or none."""

    label: str
    cells: list[str]
    style: str = "plain"  # or bold; band, which is white on dark; or heading, which is on grey
    beside: list[str] = field(default_factory=list)  # in the columns that follow the plates; one cell spans them
    shaded: frozenset[int] = frozenset()  # which cells
    ruled: bool = False  # it starts a group
    callout: int = 0  # its number in an annotated picture


@dataclass(frozen=True)
class PageLink:
    """Words that lead to another page, which is named by its slug."""

    text: str
    target: str
    code: str = ""  # letters that the words explain


@dataclass(frozen=True)
class SelectionPage:
    """The plates for one beam in one case, each above its own figures."""

    slug: str
    part: str  # of the book
    beam: str
    about_beam: str
    case: str
    conditions: list[str]
    sketches: list[Sketch]
    chapters: list[str]  # the slug of each plate's own
    across: int  # columns of figures under each plate
    head: list[PageLine]  # repeated if the rows run on to another sheet
    rows: list[PageLine]
    foot: list[PageLine]
    key: list[PageLink]
    notes: list[str]
    elsewhere: list[PageLink] = field(default_factory=list)  # the beam's other pages
    annotated: bool = False

    @property
    def lines(self) -> list[PageLine]:
        """Every line of its table."""
        return [*self.head, *self.rows, *self.foot]


def sketches_svg(sketches: Sequence[Sketch], middles: Sequence[float], scale: float, foot: float) -> str:
    """The SVG elements that draw plates to one scale, each centred on its x and standing on `foot`.

    They are three in all, since WeasyPrint spends far longer on an element than on a shape.
    """
    plates, steel, holes = [], [], []
    for sketch, middle in zip(sketches, middles, strict=True):
        left, top = middle - scale * sketch.width / 2, foot - scale * sketch.height
        plates.append(f"M{left:.1f} {top:.1f}h{scale * sketch.width:.1f}V{foot:.1f}H{left:.1f}z")
        for x, y, width, height in sketch.steel:
            sides = f"h{scale * width:.1f}v{scale * height:.1f}h{-scale * width:.1f}z"
            steel.append(f"M{left + scale * x:.1f} {top + scale * y:.1f}{sides}")
        holes += [f"M{left + scale * x:.1f} {top + scale * y:.1f}h0.01" for x, y in sketch.holes]
    diameter = max(scale * min(sketch.hole for sketch in sketches), 2.5)
    return (
        f'<path fill="#f4f6f8" stroke="#111" stroke-width="0.7" d="{"".join(plates)}"/>'
        f'<path fill="#6f8191" d="{"".join(steel)}"/>'
        f'<path fill="none" stroke="#111" stroke-linecap="round" stroke-width="{diameter:.1f}" d="{"".join(holes)}"/>'
    )


def common_scale(sketches: Sequence[Sketch], width: float, height: float) -> float:
    """The scale at which each of the plates fits a box of that size."""
    return min(min(width / sketch.width, height / sketch.height) for sketch in sketches)
