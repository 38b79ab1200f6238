"""The paper's eight steps as a design, for many joints at once: stock sizes that pass each check in turn.

Each step tries all of its sizes on every joint as one array, and takes the first that passes.
"""

from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...arrays import Condition, Floats, Index, Mask, Quantity
from ...methods.en1993.members import within_class
from ...methods.geometry import ColumnFace, beam_end
from ...parts import bolts
from ...parts.bolts import Bolt
from ...parts.butt_welds import BUTT, LARGEST_USUAL_FILLET, is_butt, room_for
from ...parts.connection import Connection
from ...parts.strengthening import Stiffeners, Strengthening
from ...rounding import round_down
from ...selection.stock_plates import pick
from ...working import SQRT2, greatest
from . import checks
from .checks import StepChecks
from .problems import NoDesign, Refusals, SeismicProblems, unrefused

_Size = TypeVar("_Size", bound=np.generic)

PLATES = np.array([10, 12, 15, *range(20, 85, 5)], float)
THIN_PLATES = np.array([5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40], float)
_OR_NONE = np.array([0, *THIN_PLATES])
_LEAST_THROAT = 5  # the first whole throat whose leg is 6 mm
_WIDTHS = 26  # steps of 10 mm, which pass the widest that is of any use


@dataclass
class JointSizes:
    """Each joint's sizes in mm, as designed or as the least that a design is to have.

    `bolt` is its place among the bolt sizes.
    """

    bolt: Index
    plate: Floats
    width: Floats
    row: Floats  # from each face of the flange to its row
    web_plates: Index  # how many
    web_plate: Floats
    continuity: Floats
    backing: Floats

    @classmethod
    def least(cls, count: int) -> "JointSizes":
        """Sizes for that many joints that set no lower bound: the smallest bolt, and zero for the rest."""
        return cls(*(np.zeros(count, int if item.name in ("bolt", "web_plates") else float) for item in fields(cls)))

    def put(self, index: Index, sizes: "JointSizes") -> None:
        """Overwrite the sizes of the joints at `index`."""
        for name, values in vars(self).items():
            values[index] = getattr(sizes, name)


def _up(value: Quantity, increment: int = 1) -> Floats:
    return np.ceil(value / increment - 1e-9) * increment


def _leg(throat: Quantity) -> Floats:
    return round_down(SQRT2 * np.maximum(_up(throat), _LEAST_THROAT), 2)


def bolts_of(problems: SeismicProblems, which: Index) -> Bolt:
    """The bolts at those places among the bolt sizes, as one Bolt of arrays in the joints' class."""
    every = [bolts.read_bolt(size, problems.bolt_class) for size in bolts.sizes()]
    values: dict[str, Any] = {"grade": problems.bolt_class}
    for item in fields(Bolt):
        if item.name != "grade":
            values[item.name] = np.array([getattr(bolt, item.name) for bolt in every])[which]
    return Bolt(**values)


def _plate_steel(problems: SeismicProblems, thickness: Floats) -> tuple[str, Quantity]:
    return problems.plate_grade, problems.method.strengths.of(problems.plate_grade, thickness)[1]


def continuity_leg(problems: SeismicProblems, thickness: Floats) -> Floats:
    """The leg of the fillet welds that develop a continuity plate of that thickness, mm."""
    factors, column = problems.method.factors, problems.column
    strength = checks.weaker_weld(factors, (column.grade, column.fu), _plate_steel(problems, thickness))
    fy = problems.method.strengths.of(problems.plate_grade, thickness)[0]
    return _leg(checks.continuity_throat(thickness, fy, strength, factors))


def connection_of(problems: SeismicProblems, sizes: JointSizes) -> Connection:
    """The connections of those sizes, with step 4's welds and step 5's geometry.

    m and the end distance are 1.2 d0, and the gauge is the least. The web plates are left to the caller, since their
    number is no array.
    """
    beam, column = problems.beam, problems.column
    factors = problems.method.factors
    bolt = bolts_of(problems, sizes.bolt)
    strength = checks.weaker_weld(factors, (beam.grade, beam.fu), _plate_steel(problems, sizes.plate))
    flange = _leg(checks.flange_throat(beam, problems.demand, strength))
    flange = np.where(problems.butt_welds & (flange > LARGEST_USUAL_FILLET), BUTT, flange)
    web = _leg(checks.web_throat(beam, problems.demand, strength, factors))
    edge = 1.2 * bolt.hole
    clearing = column.tw + 2 * np.maximum(column.r, sizes.web_plate) + 1.8 * bolt.hole
    gauge = _up(greatest(clearing, beam.tw + 2 * web + bolt.washer_diameter, 2 * edge), 5)
    if problems.gauge:
        gauge = np.full_like(gauge, problems.gauge)
    # With no fillet to set the rows back, the continuity plates' welds may.
    by_continuity = continuity_leg(problems, sizes.continuity) + np.maximum(sizes.continuity - beam.tf, 0)
    to_toe = np.where(is_butt(flange), np.maximum(room_for(flange), by_continuity), flange)
    row = _up(greatest(edge + 0.8 * flange, to_toe + bolt.flats / 2, sizes.row))
    pair = Stiffeners(sizes.continuity)
    return Connection(
        extended=True,
        bolt=bolt,
        tension_rows=2,
        plate_width=sizes.width,
        plate_thickness=sizes.plate,
        gauge=gauge,
        first_row=_up(beam.tf + row),
        extension_row=row,
        extension_edge=_up(edge),
        flange_weld=flange,
        web_weld=web,
        compression_weld=flange,
        plate_grade=problems.plate_grade,
        reversible=True,
        strengthening=Strengthening(
            pair, pair, continuity_leg(problems, sizes.continuity), backing_plates=sizes.backing
        ),
    )


def _checks(problems: SeismicProblems, sizes: JointSizes, c: Connection) -> StepChecks:
    end = beam_end(c, problems.beam, problems.method.strengths)
    face = ColumnFace(c, problems.column, problems.beta)
    return StepChecks(end, face, problems.demand, problems.method.factors, sizes.web_plates * sizes.web_plate)


def _tried(problems: SeismicProblems, sizes: JointSizes, **options: Any) -> StepChecks:
    """The checks of each joint with each of the `options` for a size, which lie along a new last axis."""
    wide = problems[:, None]
    trial_sizes = replace(pick(sizes, np.s_[:, None]), **options)
    return _checks(wide, trial_sizes, connection_of(wide, trial_sizes))


def _first(passes: Condition, options: NDArray[_Size]) -> tuple[NDArray[_Size], Mask]:
    """The first option that passes for each joint, and whether any does."""
    grid = np.asarray(passes)  # (joint, option)
    chosen = np.broadcast_to(options, grid.shape)[np.arange(len(grid)), grid.argmax(axis=1)]
    return chosen, np.asarray(grid.any(axis=1))


def _refuse(reasons: Refusals, failing: Mask, reason: NoDesign) -> None:
    reasons[failing & unrefused(reasons)] = reason


def _end_plate(problems: SeismicProblems, sizes: JointSizes, reasons: Refusals) -> JointSizes:
    """Step 5: the thinnest plate, and then the narrowest."""
    beam, column = problems.beam[:, None], problems.column[:, None]
    stated = problems.plate_width

    def widths(c: Connection) -> tuple[Floats, Floats]:
        """Past the widest, the plate's yield lines no longer run across it, and nothing is gained."""
        edge = 1.2 * c.bolt.hole
        narrowest = _up(np.maximum(c.gauge + 2 * edge, beam.b), 10)
        widest = np.minimum(column.b, np.maximum(narrowest, c.gauge + 5.25 * edge + 10))
        return narrowest, narrowest + np.maximum((widest - narrowest) // 10, 0) * 10

    widest = widths(_tried(problems, sizes, plate=PLATES).end.c)[1]
    usages = _tried(problems, sizes, plate=PLATES, width=stated or widest).end_plate()
    plate, found = _first((greatest(*usages[:2]) <= 1) & (sizes.plate[:, None] <= PLATES), PLATES)
    sizes = replace(sizes, plate=plate)
    c = _tried(problems, sizes).end.c
    narrowest, widest = widths(c)
    _refuse(
        reasons,
        ((narrowest > (stated or narrowest)) | ((stated or narrowest) > column.b))[:, 0],
        NoDesign.NARROW_COLUMN,
    )
    _refuse(reasons, (c.gauge > beam.b)[:, 0], NoDesign.NARROW_BEAM)
    _refuse(reasons, ~found, NoDesign.PLATE)
    options = np.full_like(widest, stated) if stated else np.minimum(narrowest + 10 * np.arange(_WIDTHS), widest)
    usages = _tried(problems, sizes, width=options).end_plate()
    return replace(sizes, width=_first(greatest(*usages[:2]) <= 1, options)[0])


def _with_bolt(problems: SeismicProblems, least: JointSizes) -> tuple[JointSizes, Refusals, Mask, Mask]:
    """Steps 5, 7 and 8. With the sizes: any reasons, and where the flange needs a larger bolt, or room for backing."""
    reasons = np.full(len(problems), None)
    sizes = _end_plate(problems, replace(least, backing=0 * least.backing), reasons)
    thick_enough = np.maximum(problems.beam.tf, least.continuity)[:, None] <= THIN_PLATES
    usages = _tried(problems, sizes, continuity=THIN_PLATES).column_web()
    continuity, found = _first((greatest(*usages) <= 1) & thick_enough, THIN_PLATES)
    _refuse(reasons, ~found, NoDesign.WEB)
    sizes = replace(sizes, continuity=continuity)
    mode_1, *with_bolts = _tried(problems, sizes, backing=_OR_NONE).column_flange()
    backing, found = _first((mode_1 <= 1) & (least.backing[:, None] <= _OR_NONE), _OR_NONE)
    return replace(sizes, backing=backing), reasons, greatest(*with_bolts)[:, 0] > 1, ~found


def backing_room(problems: SeismicProblems, sizes: JointSizes) -> Floats:
    """The `row` at which a backing plate passes its bolts by 2d before it meets the continuity plate's weld."""
    reach = 2 * bolts_of(problems, sizes.bolt).d
    return reach + continuity_leg(problems, sizes.continuity) + sizes.continuity - problems.beam.tf


def before_sizing(problems: SeismicProblems) -> tuple[Refusals, Index]:
    """Steps 1 to 3: any reason why there can be no joint, and the smallest bolt that carries the beam's actions."""
    beam = problems.beam
    reasons = np.full(len(problems), None)
    every = np.arange(len(bolts.sizes()))
    _refuse(reasons, ~(beam.rolled & within_class(beam, 9, 72)), NoDesign.BEAM)
    short = (problems.bay.clear_span <= 2 * beam.h) | (
        problems.demand.shear > problems.method.beam_strength(beam).shear
    )
    _refuse(reasons, short, NoDesign.SHEAR)
    usage = checks.bolt_usage(bolts_of(problems, every), problems[:, None].demand, problems.method.factors)
    bolt, found = _first(usage <= 1, every)
    _refuse(reasons, ~found, NoDesign.BOLTS)
    return reasons, bolt


def web_plates_needed(problems: SeismicProblems, count: Index, thinnest: Floats) -> tuple[Floats, Mask]:
    """Step 6: the thickness of each of so many plates, nought if none is needed; and whether any will do."""
    wide = problems[:, None]
    usage = checks.panel_usage(
        wide.column, wide.panel_depth, count[:, None] * _OR_NONE, wide.demand, wide.method.factors
    )
    return _first((usage <= 1) & (thinnest[:, None] <= _OR_NONE), _OR_NONE)


def sized(problems: SeismicProblems, least: JointSizes, reasons: Refusals) -> JointSizes:
    """Size the end plate, continuity plates and backing plates (steps 5, 7 and 8), filling in `reasons`.

    The bolt is made larger for as long as the column flange needs it.
    """
    every = np.arange(len(problems))
    sizes = pick(least, every)  # indexing by an array makes a copy
    trying = pick(least, every)
    left = np.flatnonzero(unrefused(reasons))
    while len(left):
        unsolved = problems[left]
        found, refusals, larger_bolt, no_backing = _with_bolt(unsolved, pick(trying, left))
        refused = ~unrefused(refusals)
        refusals[refused & (trying.bolt[left] > least.bolt[left])] = NoDesign.FLANGE
        reasons[left[refused]] = refusals[refused]
        room = backing_room(unsolved, found)
        move_rows = no_backing & ~larger_bolt & (room > connection_of(unsolved, found).extension_row)
        next_bolt = ~refused & (larger_bolt | no_backing) & ~move_rows
        sizes.put(left, found)
        trying.row[left] = np.where(move_rows, room, least.row[left])
        trying.bolt[left] += next_bolt
        none_larger = trying.bolt[left] == len(bolts.sizes())
        reasons[left[none_larger]] = NoDesign.FLANGE
        left = left[~refused & (next_bolt | move_rows) & ~none_larger]
    return sizes
