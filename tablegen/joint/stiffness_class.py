"""A joint's class by stiffness, for its beam's span (EN 1993-1-8 5.2.2.5)."""

from ..errors import InputError
from ..inputs.values import choice, flag, number
from ..methods.base import Method
from ..methods.classification import BOUNDARIES, boundary_span
from .case import BeamSpan, Case

FRAMES = ("braced", "unbraced")


def read_span(length: object, frame: object, rigid: object) -> BeamSpan | None:
    """Read a beam's span, its kind of frame, and whether its joint must be rigid; None if no class is asked for."""
    must_be_rigid = flag("rigid", rigid or False)
    if not frame:
        if must_be_rigid or length not in (None, ""):
            raise InputError(f"{'rigid' if must_be_rigid else 'span'} needs frame (--frame): braced or unbraced")
        return None
    if length in (None, ""):
        raise InputError("the class by stiffness needs the beam's span, in m")
    return BeamSpan(number("span", length, 0.5, 60, "m"), choice("frame", frame, FRAMES), must_be_rigid)


def _boundary(method: Method, case: Case, kb: float) -> float:
    """The stiffness at which the beam's own span is the boundary of a class, Nmm/rad."""
    assert case.span
    return float(boundary_span(kb, method.modulus, case.beam.iy, 1.0)) / (1e3 * case.span.length)


def stiffness_if_rigid(method: Method, case: Case) -> float:
    """The least stiffness of a rigid joint, Nmm/rad."""
    assert case.span
    return _boundary(method, case, BOUNDARIES[FRAMES.index(case.span.frame)])


def stiffness_class(method: Method, case: Case, stiffness: float) -> str | None:
    """The class of a joint of that stiffness in Nmm/rad: rigid, semi-rigid or pinned; None with no span."""
    if case.span is None:
        return None
    if stiffness >= stiffness_if_rigid(method, case):
        return "rigid"
    return "pinned" if stiffness <= _boundary(method, case, BOUNDARIES[-1]) else "semi-rigid"
