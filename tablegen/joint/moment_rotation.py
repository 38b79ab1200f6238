"""Moment-rotation curves of a joint, and the beam line (Frenkel, Kalenov and Pavlov 1996, section 2)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Quantity
from ..methods import read_method
from .worked import WorkedJoint, work_out

if TYPE_CHECKING:
    import pandas as pd

_PSI = 2.7  # EN 1993-1-8 table 6.8, bolted end plates
_SHAPE = 1.8
# The least partial factor in the paper's own example.
_LEAST_RESERVE = 1.025
_NEXT_TO_NOTHING = 1e-3
SECANT_RATIO = 1 / 1.5**_PSI


def eurocode_rotation(moment: Quantity, resistance: Quantity, stiffness: Quantity) -> Quantity:
    """Rotation at a moment up to the resistance, rad (EN 1993-1-8 6.3.1(4) and (6))."""
    return moment * np.maximum(1.5 * moment / resistance, 1) ** _PSI / stiffness


def eurocode_moment(rotation: Quantity, resistance: Quantity, stiffness: Quantity) -> Quantity:
    """The inverse of `eurocode_rotation`, level once the resistance is reached; in the units of `resistance`."""
    softened = (stiffness * rotation * (resistance / 1.5) ** _PSI) ** (1 / (1 + _PSI))
    return np.minimum(np.minimum(stiffness * rotation, softened), resistance)


def power_law_moment(rotation: Quantity, ultimate: Quantity, stiffness: Quantity) -> Quantity:
    """Moment by the power law (Frenkel equation 1, whose exponent 0.56 is 1/1.8 rounded)."""
    return stiffness * rotation / (1 + (stiffness * rotation / ultimate) ** _SHAPE) ** (1 / _SHAPE)


def design_rotation(resistance: Quantity, ultimate: Quantity, stiffness: Quantity) -> Quantity:
    """Rotation at which the power law reaches the design resistance, rad (Frenkel equation 2)."""
    return ultimate * resistance / (stiffness * (ultimate**_SHAPE - resistance**_SHAPE) ** (1 / _SHAPE))


def root(rising: Callable[[float], Quantity], low: float, high: float) -> float:
    """Where a rising function passes zero, by halving; the lower bound is returned."""
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) <= 0 else (low, middle)
    return low


def line_ends(span: float, load: float, rigidity: float) -> tuple[float, float]:
    """The ends of a beam line under a uniform load: the end moment if fixed, and the end rotation if pinned."""
    return load * span**2 / 12, load * span**3 / (24 * rigidity)


def meeting(curve: Callable[[Quantity], Quantity], span: float, load: float, rigidity: float) -> tuple[float, float]:
    """The moment and the rotation at which the beam line meets a joint's curve."""
    fixed, free = line_ends(span, load, rigidity)
    rotation = root(lambda angle: curve(angle) - fixed * (1 - angle / free), 0, free)
    return float(curve(rotation)), rotation


@dataclass(frozen=True)
class BeamLine:
    """Where a loaded beam's line meets the joint's curve, and what the beam carries there."""

    span_m: float
    load_kN_per_m: float
    fixed_end_moment_kNm: float
    free_rotation_mrad: float
    moment_kNm: float
    rotation_mrad: float
    power_law_moment_kNm: float
    power_law_rotation_mrad: float
    span_moment_kNm: float
    load_capacity_kN_per_m: float
    load_ratio: float


@dataclass(frozen=True)
class Rotation:
    """A joint's moment-rotation curves, in kN, m and rad."""

    resistance: float
    ultimate: float
    stiffness: float
    beam_rigidity: float
    beam_moment: float
    beam_shear: float  # the lesser of the beam's and the joint's
    ductile: bool
    assumptions: tuple[str, ...] = ()
    direction: str = "hogging"
    under: str = "with no axial force"

    @property
    def has_reserve(self) -> bool:
        """Whether the ultimate moment is far enough over the resistance for the power law to reach it."""
        return self.ultimate >= _LEAST_RESERVE * self.resistance

    @property
    def design_rotation(self) -> float:
        """The rotation at the design resistance, rad.

        With no reserve the law never reaches the resistance; the rotation is then taken just short of it.
        """
        moment = min(self.resistance, self.ultimate / _LEAST_RESERVE)
        return float(design_rotation(moment, self.ultimate, self.stiffness))

    @property
    def yield_rotation(self) -> float:
        """The rotation at which the Eurocode's curve reaches the resistance, rad."""
        return self.resistance / (SECANT_RATIO * self.stiffness)

    def eurocode(self, rotation: Quantity) -> Quantity:
        """The moment at that rotation on the Eurocode's curve, kNm."""
        return eurocode_moment(rotation, self.resistance, self.stiffness)

    def power_law(self, rotation: Quantity) -> Quantity:
        """The moment at that rotation by the power law, kNm."""
        return power_law_moment(rotation, self.ultimate, self.stiffness)

    def _excess(self, span: float, load: float) -> float:
        """Above zero, the load is too much. A joint without rotation capacity may not pass its resistance."""
        moment, rotation = meeting(self.eurocode, span, load, self.beam_rigidity)
        bending = max(moment, load * span**2 / 8 - moment) / self.beam_moment
        brittle = 0 if self.ductile else rotation / self.yield_rotation
        return max(bending, load * span / 2 / self.beam_shear, brittle) - 1

    def beam_line(self, span: float, load: float) -> BeamLine:
        """The beam line of a span with this joint.

        For a uniform load, with this joint at both ends and columns that do not rotate.
        """
        fixed, free = line_ends(span, load, self.beam_rigidity)
        (moment, rotation), (by_law, law_rotation) = (
            meeting(c, span, load, self.beam_rigidity) for c in (self.eurocode, self.power_law)
        )
        pinned = min(8 * self.beam_moment / span**2, 2 * self.beam_shear / span)
        capacity = root(lambda trial: self._excess(span, trial), 0, 2 * pinned)
        met = (moment, 1e3 * rotation, by_law, 1e3 * law_rotation)
        return BeamLine(span, load, fixed, 1e3 * free, *met, load * span**2 / 8 - moment, capacity, capacity / pinned)

    def rotations(self, upto: float) -> Floats:
        """The rotations at which to plot the curves, with their corners among them, rad."""
        corners = [0, self.resistance / 1.5 / self.stiffness, self.yield_rotation]
        return np.unique(np.round([*corners, *upto * np.linspace(0, 1, 41) ** 2], 9))

    def points(self) -> "pd.DataFrame":
        """Both curves, as far as the larger of the two rotations at the design resistance."""
        import pandas as pd  # a calculation sheet need not wait for it

        angles = self.rotations(max(self.design_rotation, self.yield_rotation))
        curves = {"en1993_moment_kNm": self.eurocode(angles), "power_law_moment_kNm": self.power_law(angles)}
        return pd.DataFrame({"rotation_rad": angles, **{name: np.round(values, 3) for name, values in curves.items()}})


def rotation_of(joint: WorkedJoint) -> Rotation:
    """A joint's moment-rotation curves.

    For a moment on the tension rows, with the joint's own shear and axial force.

    The ultimate moment is the resistance with no partial factors.
    """
    method, figures, load, end = joint.method, joint.figures, joint.case.load, joint.forward.end
    ones = {"gamma_M0": 1, "gamma_M1": 1, "gamma_M2": 1} if method.options else {}
    unfactored = work_out(read_method(method.name, **method.options | ones), joint.connection, joint.case)
    # A pull takes its own moment about the compression flange from what is left. A push is given no credit.
    pulled = max(-float(end.thrusts[0] * end.eccentricity), 0) / 1e6 if end.thrusts else 0
    resistance, ultimate = (
        max(found["moment_kNm"] - pulled, _NEXT_TO_NOTHING) for found in (figures, unfactored.figures)
    )
    axial = (load and load.axial) or 0
    left = max(1 - 1e3 * abs(axial) / float(joint.forward.beam.axial), _NEXT_TO_NOTHING)
    return Rotation(
        resistance,
        max(ultimate, resistance),
        figures["stiffness_kNm_per_rad"],
        method.modulus * joint.case.beam.iy / 1e9,
        left * figures["beam_moment_kNm"],
        min(figures["beam_shear_kN"], figures["shear_kN"]),
        bool(joint.forward.has_rotation_capacity()),
        tuple(joint.assumptions),
        joint.connection.framing.directions[0],
        f"with {abs(axial):g} kN of {'compression' if axial > 0 else 'tension'}" if axial else "with no axial force",
    )
