"""The moment that a book may offer where the column ends at the joint, and so must carry it."""

from dataclasses import replace

import numpy as np

from ..arrays import Condition, Quantity
from ..methods import rows
from ..methods.assessment import Assessment
from ..methods.geometry import ColumnFace
from ..methods.loads import HAUNCH_RELIEF, column_usage
from ..methods.rows import Component
from ..working import least, required

_HALVINGS = 10  # to a thousandth of the moment
_COLUMN_WEB = (Component.WEB_BEARING, Component.WEB_BUCKLING, Component.STIFFENED_WEB)


def unstressed(face: ColumnFace | None) -> ColumnFace | None:
    """The column with no stress in it, for a joint whose k_wc is then found by `moment_at_column_top`."""
    if face is None or face.c.framing.haunched or not face.c.framing.at_top:
        return face
    return replace(face, axial=0.0, moment=0.0)


def _holds(joint: Assessment, face: ColumnFace, moment: Quantity, shear: Quantity) -> Condition:
    """Whether the column and the joint carry that moment, once the column's stress has lowered k_wc."""
    loaded = replace(face, axial=shear, moment=face.beta * moment)
    reduction = required(joint.method.k_wc(loaded)) / required(joint.k_wc)
    # Stiffeners lose nothing by k_wc, so this errs on the safe side for a stiffened web.
    limits = [limit.value * reduction if limit.component in _COLUMN_WEB else limit.value for limit in joint.compression]
    resistance = rows.moment(rows.cut_to(joint.rows.potential, least(*limits)), joint.end.lever_arms)
    return (column_usage(loaded) <= 1) & (moment <= resistance)


def moment_at_column_top(joint: Assessment, moment: Quantity, shear: Quantity) -> Quantity:
    """The moment that holds where the column ends at the joint.

    `moment`, cut to what `check` passes at the top of the column with up to that shear, Nmm.
    """
    face = joint.face
    if face is None or not face.c.framing.at_top:
        return moment
    if face.c.framing.haunched:
        return np.minimum(moment, HAUNCH_RELIEF * joint.method.plastic_moment(face.column) / face.beta)
    holds_whole = _holds(joint, face, moment, shear)
    if np.all(holds_whole | np.isnan(moment)):
        return moment
    safe = 0.0 * moment
    for halving in range(1, _HALVINGS + 1):
        trial = safe + moment / 2**halving
        safe = np.where(_holds(joint, face, trial, shear), trial, safe)
    return np.where(holds_whole, moment, safe)
