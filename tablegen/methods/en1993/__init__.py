"""EN 1993-1-8:2005, clauses 6.2 to 6.4, with SCI P398 where the standard is silent."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Grades, Quantity
from ...errors import unknown
from ...inputs.values import choice, number
from ...parts.bolts import Bolt
from ...parts.connection import Connection
from ...parts.detailing import Rule, Spacing, finding
from ...parts.fitting import Fitting
from ...parts.members import Members
from ...parts.sections import Section
from ...parts.steel import Strengths
from ...parts.stock import Stock
from ...working import SQRT2, traced
from ..base import BeamStrength, ColumnZones, Method, Trial
from ..geometry import BeamEnd, ColumnFace
from ..rows import Limit, Triangle
from . import compression, haunch, members, shear, stiffeners, tension, web
from .column_tension import ColumnFlange, column_tension
from .factors import ANNEXES, RANGES, Factors
from .fittings import fittings
from .panel import web_panel


@dataclass(frozen=True)
class EN1993(Method):
    """The method of EN 1993-1-8, as SCI P398 applies it."""

    factors: Factors

    name = "en1993"
    modulus = members.E
    throat = 1 / SQRT2
    transverse = shear.TRANSVERSE
    takes_column_forces = True

    @classmethod
    def with_options(cls, **options: object) -> Method:
        """The method as a config's keys set it."""
        annex = ANNEXES[choice("annex", options.pop("annex", Factors.annex.name), ANNEXES)]
        for key in options.keys() - RANGES:
            raise unknown("key", key, RANGES)
        values = {key: number(key, value, *RANGES[key]) for key, value in options.items()}
        return cls(Factors(annex, **values, k_wc_stated="k_wc" in values))

    @property
    def options(self) -> dict[str, Any]:
        """The options that differ from the defaults, and the annex if there is one."""
        values = {key: float(getattr(self.factors, key)) for key in RANGES}
        changed = {key: value for key, value in values.items() if value != getattr(Factors, key)}
        stated = {"k_wc": values["k_wc"]} if self.factors.k_wc_stated else {}
        return {"annex": self.factors.annex.name, **changed, **stated}

    @property
    def title(self) -> str:
        """The method's name, as it is printed."""
        return f"EN 1993-1-8, {self.factors.annex.title}"

    @property
    def strengths(self) -> Strengths:
        """The strengths of steel, by grade and thickness."""
        return self.factors.annex.strengths

    @property
    def usual_stock(self) -> Stock:
        """The sizes that a shop is taken to keep, where a config has no [stock]."""
        return self.factors.annex.usual_stock

    @property
    def needs_infill_welds(self) -> bool:
        """Whether a supplementary web plate with fillet welds counts in shear alone."""
        return self.factors.annex.needs_infill_welds

    def traced(self) -> Method:
        """A copy whose factors show on a calculation sheet."""
        return EN1993(traced(self.factors, "Load and factors"))

    def admit(self, c: Connection) -> None:
        """Accept any connection, since this method has rules for every part."""

    def spacing(self, bolt: Bolt) -> Spacing:
        """EN 1993-1-8 table 3.3."""
        return Spacing(edge=1.2 * bolt.hole, pitch=2.2 * bolt.hole, gauge=2.4 * bolt.hole)

    def web_plate(self, face: ColumnFace) -> Quantity:
        """Thickness of each supplementary web plate, mm."""
        return web.column_web(face, self.factors).plate if face.c.strengthening.web_plates else 0.0

    def beam_strength(
        self, beam: Members, shear: Quantity | None = None, axial: Quantity | None = None
    ) -> BeamStrength:
        """The resistances of the beam's own section."""
        return members.beam_strength(beam, self.factors, shear, axial)

    def plastic_moment(self, member: Members) -> Quantity:
        """The plastic moment of a section, Nmm."""
        return members.plastic_moment(member, self.factors)

    def bolt_tension(self, end: BeamEnd, face: ColumnFace | None) -> Quantity:
        """The tension resistance of one bolt, N."""
        return tension.bolt_in_joint(end, face, self.factors)

    def beam_tension(self, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> list[Limit]:
        """The limits that the end plate and the beam's web set on the rows, alone and in groups."""
        return tension.beam_limits(end, face, ft, self.factors)

    def beam_compression(self, end: BeamEnd, strength: BeamStrength) -> list[Limit]:
        """The compression flange's limit, and then any of a haunch."""
        return haunch.beam_compression(end, strength, self.factors)

    def column_zones(self, end: BeamEnd, face: ColumnFace, ft: Quantity, trial: Trial) -> ColumnZones:
        """The limits that the column sets, in tension, compression and shear."""
        factors = self.factors
        column_web = web.column_web(face, factors)
        pulled = column_tension(ColumnFlange(end, face, ft, factors), column_web, trial)
        pushed = compression.column_compression(end, face, column_web, factors)
        panel = web_panel(end, face, column_web, pulled.as_rated, factors)
        return ColumnZones(
            tension=pulled.limits,
            compression=pushed.limits,
            panel=panel.resistance,
            row_lengths=pulled.row_lengths,
            shear_area=panel.shear_area,
            web_in_tension=column_web.in_tension,
            web_in_compression=pushed.thickness,
            findings=[
                finding(Rule.PANEL_BUCKLES, panel.slender),
                finding(Rule.IDLE_DIAGONAL, panel.idle_diagonal),
                *column_web.findings,
                *stiffeners.width_findings(face),
                *pulled.findings,
                *pushed.findings,
            ],
            conditions=pulled.conditions + pushed.conditions,
            flange_yields=pulled.as_rated & (not face.c.strengthening.backed),
            panel_yields=panel.yields,
            hinge_safe=pulled.hinge_safe,
        )

    @property
    def assumed_k_wc(self) -> float | None:
        """The factor k_wc where the column's forces are not known."""
        return float(self.factors.k_wc)

    def k_wc(self, face: ColumnFace) -> Quantity:
        """The reduction of the column web for its longitudinal stress; None if the method has none."""
        return compression.k_wc(face, self.factors)

    def fittings(self, end: BeamEnd, face: ColumnFace | None, beam: Section) -> list[Fitting]:
        """What is made for one joint besides the end plate, at the sizes that were checked."""
        return fittings(end, face, beam, self.factors)

    def triangle(self, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> Triangle:
        """The rule that holds lower rows in proportion to their lever arms, where an upper row cannot yield."""
        return tension.triangle(end, face, ft, self.factors)

    def vertical_shear(self, end: BeamEnd, face: ColumnFace | None, shear_rows: Quantity | None = None) -> Quantity:
        """The bolts' shear resistance, N."""
        return shear.vertical_shear(end, face, self.factors, shear_rows)

    def sharp_end(self, end: BeamEnd, strength: BeamStrength) -> tuple[Quantity, Quantity]:
        """The haunch flange's push on the beam's web, and that web's resistance, N."""
        return haunch.push_on_web(end), haunch.web_at_sharp_end(end, strength, self.factors)

    def moment_at_plate(self, end: BeamEnd) -> Quantity:
        """What a full-strength joint must reach: the beam's plastic moment, or its haunch's, Nmm."""
        of_beam = self.plastic_moment(end.beam)
        return (
            np.maximum(of_beam, haunch.section_moment(end, None, self.factors)) if end.c.framing.haunched else of_beam
        )

    def weld_strength(self, grade: Grades, fu: Quantity) -> Quantity:
        """Strength along the throat of a fillet weld on that steel, N/mm²."""
        return shear.weld_strength(grade, fu, self.factors)
