"""The predesign tables of Kozłowski (2013).

A label such as 9M is a type of joint and its lower, middle or upper size.
"""

import math
from dataclasses import dataclass

from ..errors import InputError

# Table 1: plate thickness and bolt diameter, mm. The bolts of 7U cannot be read in the source.
SIZES = {"L": (15.0, 16.0), "M": (20.0, 20.0), "U": (24.0, 24.0)}
UNREADABLE_BOLTS = "7U"
# The text names type 7. The others follow from the parts that table 1 lists for them.
TYPES = {
    7: ("flush", False),
    8: ("flush", True),
    9: ("extended", False),
    10: ("extended", True),
    11: ("welded", False),
    12: ("welded", True),
}


def _by_label(rows: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
    return {label: moments for labels, moments in rows.items() for label in labels.split()}


@dataclass(frozen=True)
class TabulatedFrame:
    """One of the paper's frames, with the moments that its tables give as shares of M0 = qL²/8."""

    storeys: int
    shape: float  # width over height
    moments: dict[str, tuple[float, float]]  # by label: in the span, and at the joint
    column_moments: tuple[float, ...]  # from the upper storeys to the lower
    axial_factors: tuple[float, float] = (1.0, 1.0)  # upper and lower storeys


# fmt: off
# Table 2.
BRACED = TabulatedFrame(0, 0, _by_label({
    "1L 2L 5L": (1.0, 0.0), "1M": (0.97, 0.04), "6L": (0.93, 0.08), "5M": (0.91, 0.1), "1U 2M": (0.89, 0.12),
    "3L": (0.83, 0.17), "6M": (0.79, 0.22), "5U 4L": (0.78, 0.24), "2U": (0.77, 0.25), "6U": (0.73, 0.31),
    "3M": (0.69, 0.37), "4M": (0.66, 0.40), "7L": (0.65, 0.42), "3U": (0.62, 0.45), "7M 4U 8L": (0.61, 0.46),
}), (0.0,), (1.1, 1.2))

_TWO_STOREYS = _by_label({
    "4U": (0.69, 0.52), "7U 8M 9L": (0.65, 0.57), "10L": (0.61, 0.66), "8U 9M 11L": (0.57, 0.71),
    "9U 11U": (0.56, 0.72), "10M 10U 12": (0.48, 0.82),
})
# Table 3. For six storeys at B/H = 0.5, two labels beside 12 read "10S 10G" and are left out.
UNBRACED = (
    TabulatedFrame(2, 1.5, _TWO_STOREYS, (0.1,)),
    TabulatedFrame(2, 3.0, _TWO_STOREYS, (0.1,)),
    TabulatedFrame(6, 0.5, _by_label({"9M": (0.53, 0.84), "9U 11U": (0.5, 0.92), "12": (0.41, 1.1)}), (0.16, 0.4)),
    TabulatedFrame(6, 1.1, _by_label({
        "4U": (0.62, 0.44), "7U 9L": (0.52, 0.67), "8M": (0.51, 0.71), "8U": (0.5, 0.72), "9M 10L": (0.49, 0.74),
        "11U": (0.48, 0.77), "9U": (0.46, 0.8), "10M 10U 12": (0.44, 0.92),
    }), (0.12, 0.29)),
    TabulatedFrame(11, 0.3, _by_label({"10M 10U 12": (0.32, 1.75)}), (0.16, 0.37, 0.67, 1.1)),
    TabulatedFrame(11, 0.6, _by_label({
        "10L": (0.55, 0.89), "9M": (0.53, 0.95), "11U": (0.5, 1.05), "9U": (0.48, 1.1), "10M 10U 12": (0.34, 1.22),
    }), (0.12, 0.29, 0.42, 0.6)),
)

# Table 4: span over depth, for each frame of UNBRACED, by a range of joint stiffness over EI/L.
_DEPTHS = {
    True: (
        (0, 2.2, (15, 15, 15, 15, 15, 15)),
        (2.2, 3.8, (16.5, 16.5, 16.5, 16.5, 16.5, 16.5)),
        (3.8, 6, (18, 16.5, 16.5, 16.5, 16.5, 16.5)),
        (6, 10, (18, 18, 18, 18, 18, 18)),
    ),
    False: (
        (8, 12, (18, 18, None, 18, None, None)),
        (12, 18, (18, 18, 13.5, 16.5, None, 15)),
        (18, 22, (16.5, 18, 15, 16.5, None, 15)),
        (22, 25, (16.5, 16.5, 15, 16.5, None, 15)),
        (25, math.inf, (16.5, 16.5, 15, 15, 12, 13.5)),
    ),
}

# Table 5: a factor, powers of hc, hb, tp and d, and a constant; for the moment, then the stiffness.
_FITS = {
    ("welded", "inner"): ((8.2e-7, 0.9, 2.3, 0, 0, 20), (0.39, -0.06, 2.2, 0, 0, 2293)),
    ("welded", "outer"): ((6.5e-7, 1.2, 2.04, 0, 0, 18), (0.0251, 0.82, 1.7, 0, 0, 2765)),
    ("welded", "stiffened"): ((2.5e-4, 0, 2.3, 0, 0, -12), (0, 0, 0, 0, 0, math.inf)),
    ("extended", "inner"): ((4.8e-4, 0.24, 1.31, 0.32, 0.9, -21), (0.44, -0.22, 2.1, 0.5, -0.1, -4896)),
    ("extended", "outer"): ((7.4e-5, 0.62, 1.2, 0.4, 0.85, 0), (1.5, 0.44, 1.2, 0.35, 0.005, -19211)),
    ("extended", "stiffened"): ((5e-5, 0.16, 1.6, 0.36, 1.1, 0), (0.0563, -0.54, 2.49, 0.99, 0.09, 12714)),
    ("flush", "inner"): ((1.4e-5, 0.09, 1.7, 0.63, 1.1, 7), (0.13, -0.32, 2.3, 0.51, -0.13, -6261)),
    ("flush", "outer"): ((4.6e-5, 0.35, 1.5, 0.49, 0.81, 0), (0.012, -0.38, 2.6, 0.6, -0.03, 1074)),
    ("flush", "stiffened"): ((3.4e-5, -0.05, 1.77, 0.63, 0.98, 0), (0.0355, -0.4, 2.5, 0.75, 0.042, -5377)),
}
# fmt: on


def nearest_frame(storeys: int, shape: float) -> TabulatedFrame:
    """The tabulated frame that safely stands in for this one: the next taller, and the next more slender."""
    tall_enough = [frame for frame in UNBRACED if frame.storeys >= storeys]
    same = [frame for frame in tall_enough if frame.storeys == tall_enough[0].storeys]
    return same[-1] if shape >= same[-1].shape else same[0]


def span_over_depth(braced: bool, frame: TabulatedFrame, stiffness: float) -> tuple[float, bool]:
    """The beam's span over its depth from table 4, and whether the table has that entry.

    `stiffness` is the joint's, over EI/L. Past the table's stiffest joint its last row holds. Where it has no other
    entry, its deepest beam for the frame is taken.
    """
    place = UNBRACED.index(frame)
    reached = [(high, ratios[place]) for low, high, ratios in _DEPTHS[braced] if low <= stiffness]
    if reached:
        last_high, last_ratio = reached[-1]
        ratio = next((entry for high, entry in reached if stiffness <= high), last_ratio)
        if ratio:
            return ratio, stiffness <= last_high
    entries = [ratios[place] for _, _, ratios in _DEPTHS[braced]]
    return min(entry for entry in entries if entry), False


def fitted(kind: str, position: str, hc: float, hb: float, tp: float, d: float) -> tuple[float, float]:
    """Moment in kNm and stiffness in kNm/rad, from sizes in mm (table 5). Either may come out negative."""
    moment, stiffness = (a * hc**p * hb**q * tp**r * d**s + b for a, p, q, r, s, b in _FITS[kind, position])
    return moment, stiffness


def estimate(kind: str, position: str, hc: float, hb: float, tp: float, d: float) -> tuple[float, float]:
    """A joint's moment in kNm and stiffness in kNm/rad by table 5, refused if either is not positive.

    The sizes are in mm: the depths of the column and beam, the plate's thickness, and the bolts' diameter.
    """
    moment, stiffness = fitted(kind, position, hc, hb, tp, d)
    if min(moment, stiffness) <= 0:
        what = "moment" if moment <= 0 else "stiffness"
        raise InputError(
            f"table 5 gives a negative {what} for a {hb:g} beam on a {hc:g} column: it is outside the formula's range"
        )
    return moment, stiffness
