"""Steps 3 to 8 as checks on a given joint, built from the components of `en1993`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Grades, Quantity
from ...methods.en1993 import panel, shear, stiffeners, tension, web
from ...methods.en1993.column_tension import ColumnFlange
from ...methods.en1993.compression import web_area, web_crushing
from ...methods.en1993.factors import Factors
from ...methods.geometry import BeamEnd, ColumnFace, compression_width
from ...methods.loads import usage
from ...methods.shared_formulas import shear_area
from ...methods.tstub import plastic_moment
from ...methods.yield_lines import Lengths, extension_lengths
from ...parts.bolts import Bolt
from ...parts.members import Members
from ...working import formula, least, named, plain, step
from .actions import SeismicActions


@formula("U_bolt")
def bolt_usage(bolt: Bolt, demand: SeismicActions, factors: Factors) -> Quantity:
    """Four bolts share the pull and all eight the shear, ratio (paper step 3, EN 1993-1-8 table 3.4)."""
    pull = demand.force / 4 / tension.bolt_tension(bolt, factors)
    return np.maximum(pull, demand.shear / 8 / shear.bolt_shear(bolt, factors) + pull / 1.4)


@formula("a_f,req")
def flange_throat(beam: Members, demand: SeismicActions, strength: Quantity) -> Quantity:
    """Throat of the flange's two fillets, mm (paper step 4)."""
    return demand.force / (2 * (beam.b - 2 * beam.r - beam.tw) * shear.TRANSVERSE * strength)


@formula("a_w,req")
def web_throat(beam: Members, demand: SeismicActions, strength: Quantity, factors: Factors) -> Quantity:
    """Throat of the web's two fillets, mm (paper step 4)."""
    plastic = beam.tw * (beam.h - 2 * beam.tf) ** 2 / 4 * beam.fy / factors.gamma_M0
    moment = step(
        demand.scatter * demand.hardening * plastic * factors.gamma_M0,
        "M_wu",
        "The web's share of the moment",
        "Nmm",
        "paper step 4",
    )
    return np.sqrt(8 * (moment / beam.d) ** 2 / 3 + demand.shear**2 / 4) / (beam.d * strength)


@formula("a_cp,req")
def continuity_throat(thickness: Quantity, fy: Quantity, strength: Quantity, factors: Factors) -> Quantity:
    """Throat that develops a continuity plate, mm (paper step 7, with the partial factors that it omits)."""
    return thickness * fy / factors.gamma_M0 / (2 * shear.TRANSVERSE * strength)


@formula("V_wp,add")
def frame_action(column: Members, spacing: Quantity, factors: Factors) -> Quantity:
    """Shear carried by the column flanges between continuity plates, N (paper step 6, EN 1993-1-8 6.2.6.1(4))."""
    flange = named(plastic_moment(column.b, column.tf, column.fy / factors.gamma_M0), "M_pl,fc")
    return 4 * flange / spacing


def plated_area(column: Members, plates: Quantity) -> Quantity:
    """Shear area with web plates of that total thickness, mm². The paper counts both plates in full."""
    area = named(shear_area(column), "A_vc") + column.d * plates
    return step(area, "A_vc,s", "Shear area with the web plates", "mm²", "paper step 6")


@formula("U_wp")
def panel_usage(
    column: Members, spacing: Quantity, plates: Quantity, demand: SeismicActions, factors: Factors
) -> Quantity:
    """The panel in shear, ratio (paper step 6)."""
    plated = panel.panel_shear(plated_area(column, plates), column.fy, factors)
    return demand.panel_shear / (plated + frame_action(column, spacing, factors))


def weaker_weld(factors: Factors, *steels: tuple[Grades, Quantity]) -> Quantity:
    """Weld strength on the weaker of steels given as (grade, fu), N/mm²."""
    each = [named(shear.weld_strength(grade, fu, factors), f"f_vw,{n}") for n, (grade, fu) in enumerate(steels, 1)]
    return step(least(*each), "f_vw", "Weld strength on the weaker steel", "N/mm²")


@dataclass(frozen=True)
class StepChecks:
    """The utilisations of one joint's end plate, column web and column flange: steps 5, 7 and 8.

    The two rows about a flange are taken as one T-stub, each carrying half of the flange force.
    """

    end: BeamEnd
    face: ColumnFace
    demand: SeismicActions
    factors: Factors
    web_plates: Quantity = 0.0  # their thickness together

    @cached_property
    def _ft(self) -> Quantity:
        return tension.bolt_in_joint(self.end, self.face, self.factors)

    @cached_property
    def _pair(self) -> stiffeners.Pair:
        plates = self.face.c.top_stiffeners
        assert plates, "the procedure always has continuity plates"
        return stiffeners.stocky_part(stiffeners.pair_of(self.face, plates, self.factors, "t"))

    @cached_property
    def _lengths(self) -> list[Quantity]:
        placed = self.face.c.pulled_stiffeners
        assert placed
        flanges = stiffeners.stiffened_bays(self.face, placed, self._pair, None)
        return [named(flange.lengths(row, row).mode_1, f"l_eff,r{row + 1}") for row, flange in enumerate(flanges)]

    def _two_rows(self, modes: tuple[Quantity, ...], part: str) -> list[Quantity]:
        return [
            named(usage(self.demand.force, 2 * mode), f"U_{part},{n}", f"Two rows in mode {n}")
            for n, mode in enumerate(modes, 1)
        ]

    def end_plate(self) -> list[Quantity]:
        """The end plate's utilisation in each T-stub mode (step 5)."""
        stub = tension.extension_stub(self.end, self._ft, self.factors)
        return self._two_rows(stub.modes(extension_lengths(self.end), 1), "ep")

    def column_flange(self) -> list[Quantity]:
        """The column flange's utilisation in each T-stub mode (step 8).

        As in the paper, the lesser length serves both modes.
        """
        length = step(least(*self._lengths), "l_eff", "Length of the weaker row", "mm", "paper step 8")
        flange = ColumnFlange(self.end, self.face, self._ft, self.factors)
        outer, inner = (flange.modes(Lengths(length, length), row, row) for row in range(2))
        weaker = plain(outer[0]) <= plain(inner[0])
        modes: tuple[Quantity, ...]
        if np.all(weaker):
            modes = outer
        elif not np.any(weaker):
            modes = inner
        else:
            modes = tuple(np.where(weaker, *both) for both in zip(outer, inner, strict=True))
        return self._two_rows(modes, "fc")

    def column_web(self) -> list[Quantity]:
        """The utilisations of the plated web with its continuity plates, in compression and in tension (step 7)."""
        column, factors = self.face.column, self.factors
        tw = step(column.tw + self.web_plates, "t_w,s", "Web with its plates", "mm", "paper step 7")
        area = plated_area(column, self.web_plates)
        plates = np.minimum(
            stiffeners.welded_pair(self.face, self._pair, factors), stiffeners.web_welds(self.face, self._pair)
        )
        width = compression_width(self.end.b1, column)
        length = least(*self._lengths)
        pushed = web_area(named(web.omega(self.face.beta, width, tw, area), "ω_c"), width, tw, factors.k_wc)
        pulled = tension.web_tension(length, tw, column.fy, factors, web.omega(self.face.beta, length, tw, area))
        return [
            named(
                usage(self.demand.force, web_crushing(pushed, column.fy, factors) + plates),
                "U_cwc",
                "Web and plates in compression",
            ),
            named(usage(self.demand.force, pulled + plates), "U_cwt", "Web and plates in tension"),
        ]
