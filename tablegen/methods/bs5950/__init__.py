"""The SCI P207 procedure with BS 5950-1:2000, as section 3.6.2 of the UTM report works it."""

from typing import Any

from ...arrays import Grades, Quantity
from ...errors import InputError
from ...inputs.values import squash
from ...parts.bolts import Bolt
from ...parts.connection import Connection
from ...parts.detailing import Finding, Rule, Spacing, finding
from ...parts.members import Members
from ...parts.steel import BS_5950_TABLE, Strengths
from ...working import named
from ..base import BeamStrength, ColumnZones, Method, Trial, by_grade
from ..geometry import BeamEnd, ColumnFace
from ..rows import Component, Limit, Triangle
from ..shared_formulas import shear_area
from ..yield_lines import plain_flange, shortest_lengths
from . import compression, members, shear, tension

# Fillet weld strength on the throat, N/mm² (BS 5950-1 table 37; S235 by its rule for other steels).
_WELD_STRENGTH = {"S235": 180.0, "S275": 220.0, "S355": 250.0}


class BS5950(Method):
    """The method of SCI P207, to BS 5950-1."""

    name = "bs5950"
    modulus = members.E
    throat = 0.7
    transverse = 1.25

    @classmethod
    def with_options(cls, **options: object) -> Method:
        """The method as a config's keys set it."""
        if squash(options.get("annex")) == "uk":
            del options["annex"]
        if options:
            raise InputError(f"{', '.join(options)} belongs to method en1993; leave it out for bs5950")
        return cls()

    @property
    def options(self) -> dict[str, Any]:
        """The options that differ from the defaults, and the annex if there is one."""
        return {}

    @property
    def title(self) -> str:
        """The method's name, as it is printed."""
        return "BS 5950-1 with SCI P207"

    @property
    def strengths(self) -> Strengths:
        """The strengths of steel, by grade and thickness."""
        return BS_5950_TABLE

    def admit(self, c: Connection) -> None:
        """Raise InputError for a connection with parts that the method has no rules for."""
        added, framing = c.strengthening, c.framing
        parts = {
            f"joint = {framing.joint}": framing.spliced,
            "slope": framing.slope,
            "haunch_depth and haunch_length": framing.haunched,
            "column_top": framing.at_top,
            "cap_plate": added.cap_plate,
            "extension_rib": c.extension_rib,
            "diagonal_stiffeners": added.diagonal_stiffeners,
        }
        if refused := [name for name, given in parts.items() if given]:
            raise InputError(f"bs5950 has no rules for {', '.join(refused)}; use method en1993")
        if added:
            raise InputError("stiffeners, web plates and backing plates need method en1993")
        self.strengths.admit(c.plate_grade)

    def spacing(self, bolt: Bolt) -> Spacing:
        """BS 5950-1 6.2.1.1 and table 29."""
        return Spacing(edge=1.25 * bolt.hole, pitch=2.5 * bolt.d, gauge=2.5 * bolt.d)

    def column_limits_of_use(self, column: Members) -> list[Finding]:
        """Where a column lies outside the method."""
        return [finding(Rule.SLENDER_PANEL, shear.is_slender_panel(column))]

    def beam_strength(
        self, beam: Members, shear: Quantity | None = None, axial: Quantity | None = None
    ) -> BeamStrength:
        """The resistances of the beam's own section."""
        return members.beam_strength(beam, shear, axial)

    def plastic_moment(self, member: Members) -> Quantity:
        """The plastic moment of a section, Nmm."""
        return members.plastic_moment(member)

    def bolt_tension(self, end: BeamEnd, face: ColumnFace | None) -> Quantity:
        """The tension resistance of one bolt, N."""
        return tension.bolt_tension(end.c.bolt)

    def beam_tension(self, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> list[Limit]:
        """The limits that the end plate and the beam's web set on the rows, alone and in groups."""
        return tension.beam_limits(end, face, ft)

    def beam_compression(self, end: BeamEnd, strength: BeamStrength) -> list[Limit]:
        """The compression flange's limit, and then any of a haunch."""
        return [Limit(Component.BEAM_FLANGE, compression.beam_flange(end.beam))]

    def column_zones(self, end: BeamEnd, face: ColumnFace, ft: Quantity, trial: Trial) -> ColumnZones:
        """The limits that the column sets, in tension, compression and shear."""
        column = face.column
        return ColumnZones(
            tension=tension.column_limits(end, face, ft),
            compression=compression.column_limits(end, column),
            panel=shear.panel_shear(column),
            row_lengths=shortest_lengths([plain_flange(face)]),
            shear_area=named(shear_area(column), "A_vc"),
            web_in_tension=column.tw,
            web_in_compression=column.tw,
        )

    def triangle(self, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> Triangle:
        """The rule that holds lower rows in proportion to their lever arms, where an upper row cannot yield."""
        return tension.triangle(end, face)

    def vertical_shear(self, end: BeamEnd, face: ColumnFace | None, shear_rows: Quantity | None = None) -> Quantity:
        """The bolts' shear resistance, N."""
        return shear.vertical_shear(end, face, shear_rows)

    def weld_strength(self, grade: Grades, fu: Quantity) -> Quantity:
        """Strength along the throat of a fillet weld on that steel, N/mm²."""
        return by_grade(grade, _WELD_STRENGTH)
