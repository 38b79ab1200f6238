"""One column with a beam on each flange. It has one top, and one set of fittings that both joints share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..methods.en1993.web import stock_plate
from ..parts.connection import Connection
from ..parts.fitting import ON_COLUMN, Fitting
from ..parts.plate import up_to_five
from ..parts.strengthening import Strengthening, larger_pair
from .as_fabricated import AsFabricated

LEVEL_KINDS = ("tension stiffeners", "compression stiffeners")
_SAME_LEVEL = 0.5  # mm
_ROOM_TO_WELD = 20.0  # between the toes of two pairs' welds; any closer and they are made as one pair, mm
_THICKEST_PAIR = 40.0  # mm
_ROUNDING = 0.11  # a fitting's sizes are cut to a tenth of a millimetre


def is_shared(fitting: Fitting) -> bool:
    """Whether the fitting serves the whole column. A backing plate lies behind one flange alone."""
    return fitting.on == ON_COLUMN and fitting.kind != "backing plates"


def _web_plates(both: Sequence[Strengthening]) -> dict[str, object]:
    plated = [added for added in both if added.web_plates]
    if not plated:
        return {}
    return {
        "web_plates": max(added.web_plates for added in plated),
        "web_plate_thickness": max(float(added.web_plate_thickness or 0) for added in plated) or None,
        "web_plate_weld": "butt" if any(added.web_plate_weld == "butt" for added in plated) else "fillet",
    }


def shared_strengthening(both: Sequence[Strengthening], same_depth: bool) -> list[Strengthening]:
    """Each side's strengthening, with whatever the other side adds that it cannot help having too."""
    shared = _web_plates(both) | {
        "tension_stiffeners": larger_pair(*(added.tension_stiffeners for added in both)),
        "cap_plate": max(float(added.cap_plate or 0) for added in both) or None,
    }
    if same_depth:
        shared["compression_stiffeners"] = larger_pair(*(added.compression_stiffeners for added in both))
    leg = max((float(added.stiffener_weld) for added in both if added.welded), default=0.0)
    sides = [replace(added, **shared) for added in both]  # type: ignore[arg-type]
    return [replace(added, stiffener_weld=leg) if added.welded else added for added in sides]


def is_same_depth(first: float, second: float) -> bool:
    """Whether two beams have their bottom flanges at one level."""
    return abs(first - second) <= _SAME_LEVEL


def on_one_column(both: Sequence[Connection], depths: Sequence[float]) -> list[Connection]:
    """The two connections with the higher of their column's tops, and the strengthening that they then share."""
    # A reversible plate's compression stiffeners stand at the top flange too, where the other side meets them.
    own = [replace(c.strengthening, tension_stiffeners=c.top_stiffeners) for c in both]
    top = max((float(c.framing.column_top) for c in both if c.framing.column_top is not None), default=None)
    return [
        replace(c, strengthening=added, framing=replace(c.framing, column_top=top))
        for c, added in zip(both, shared_strengthening(own, is_same_depth(*depths)), strict=True)
    ]


def _bottom(fitting: Fitting) -> float:
    return fitting.top + (fitting.thickness if fitting.kind in LEVEL_KINDS else fitting.length)


def _as_one_pair(first: list[Fitting], second: list[Fitting]) -> list[Fitting]:
    """One pair of stiffeners that covers the levels of two. A pair is two fittings if one stands on a web plate."""
    top, bottom = min(first[0].top, second[0].top), max(_bottom(first[0]), _bottom(second[0]))
    thickness = max(first[0].thickness, second[0].thickness)
    if bottom - top > thickness + _SAME_LEVEL:
        thickness = max(float(stock_plate(bottom - top)), bottom - top)
    widest = max(first, second, key=lambda pair: pair[0].width)
    welded_as = min(first, second, key=lambda pair: pair[0].kind != "compression stiffeners")
    return [
        replace(
            welded,
            plate=replace(wide.plate, thickness=thickness),
            top=top,
            line=tuple((out, top + thickness / 2) for out, _ in wide.line),
        )
        for wide, welded in zip(widest, welded_as, strict=True)
    ]


def _stiffeners(sides: Sequence[AsFabricated]) -> list[Fitting]:
    """The level stiffeners of both sides, from the top down. Two pairs that are too close to weld become one."""
    by_level: dict[tuple[float, int], list[Fitting]] = {}
    for number, side in enumerate(sides):
        for fitting in (fitting for fitting in side.fittings if fitting.kind in LEVEL_KINDS):
            by_level.setdefault((fitting.top, number), []).append(fitting)
    pairs: list[list[Fitting]] = []
    for _, pair in sorted(by_level.items()):
        if pairs and pair[0].top - _bottom(pairs[-1][0]) < pair[0].leg + pairs[-1][0].leg + _ROOM_TO_WELD:
            pairs[-1] = _as_one_pair(pairs[-1], pair)
        else:
            pairs.append(pair)
    return [fitting for pair in pairs for fitting in pair]


def _covering(plates: Sequence[Fitting]) -> list[Fitting]:
    """One web plate that covers all of those."""
    if not plates:
        return []
    highest = min(plates, key=lambda plate: plate.top)
    length = up_to_five(max(map(_bottom, plates)) - highest.top)
    return [replace(highest, plate=replace(highest.plate, height=length))]


def row_levels(side: AsFabricated) -> list[float]:
    """Each bolt row's depth below the top of the beam, mm; negative above it."""
    return [row - side.plate_top for row in side.rows]


def washer_clearance(fitting: Fitting, side: AsFabricated) -> float | None:
    """From the toe of a level stiffener's weld to that side's nearest washer, mm; None for any other fitting."""
    if fitting.kind not in LEVEL_KINDS:
        return None
    to_bolt = min(max(fitting.top - row, row - _bottom(fitting)) for row in row_levels(side))
    return to_bolt - fitting.leg - float(side.connection.bolt.washer_diameter) / 2


def _misfits(stiffener: Fitting, side: AsFabricated) -> Iterator[str]:
    where = f"the stiffeners at {stiffener.top:.0f} to {_bottom(stiffener):.0f} below the top of the beams"
    if (washer_clearance(stiffener, side) or 0) < -_ROUNDING:
        yield f"{where} do not clear the nuts and washers of {side.beam.name}"
    for backing in (fitting for fitting in side.fittings if fitting.kind == "backing plates"):
        if max(stiffener.top - _bottom(backing), backing.top - _bottom(stiffener)) < stiffener.leg - _ROUNDING:
            yield f"{where} meet the backing plates of {side.beam.name}"
    if stiffener.thickness > max(_THICKEST_PAIR, *(own.thickness for own in side.fittings), 0):
        yield f"{where} are two pairs, too close to weld and too far apart to make as one"
    is_its_own = any(own.kind in LEVEL_KINDS and stiffener.top <= own.top < _bottom(stiffener) for own in side.fittings)
    if is_its_own and stiffener.plate.grade != side.plate.grade:
        yield f"{where} are shared, so both end plates must be of one grade"


@dataclass(frozen=True)
class SharedColumn:
    """A column as it is made for two beams. Each side lists the shared fittings, and then its own."""

    sides: list[AsFabricated]
    clashes: list[str]  # why it cannot be made, or lies outside the method


def shared_column(sides: Sequence[AsFabricated]) -> SharedColumn:
    """Join the fittings of two sides whose connections are already `on_one_column`."""
    stiffeners, every = _stiffeners(sides), [fitting for side in sides for fitting in side.fittings]
    cap = [fitting for fitting in every if fitting.kind == "cap plate"][:1]
    shared = (*stiffeners, *cap, *_covering([fitting for fitting in every if fitting.kind == "web plates"]))
    clashes = [text for stiffener in stiffeners for side in sides for text in _misfits(stiffener, side)]
    if any(side.connection.strengthening.diagonal for side in sides):
        clashes.append("diagonal stiffeners are outside the method where both flanges have a beam")
    if len({side.connection.framing.haunch_depth for side in sides}) > 1:
        clashes.append("the two beams have unlike haunches, which is outside the method")
    made = [replace(side, fittings=(*shared, *(f for f in side.fittings if not is_shared(f)))) for side in sides]
    return SharedColumn(made, list(dict.fromkeys(clashes)))
