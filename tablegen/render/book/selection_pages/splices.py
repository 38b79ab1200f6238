"""The selection page for a splice or an apex: each plate's moment and shear, for each axial force."""

from functools import cached_property

import numpy as np

from ....tables.safe_loads import AXIAL_SHARES, USUAL, Situation, haunch_run
from ...formats.selection_page import PageLine, SelectionPage
from ..chapters import NONE
from .maker import PageMaker, page_words, whole
from .plates import BeamPlate, most_useful_first

# Along a haunch the moment may rise by the shear times its length. The shear is held to this share of the limit there.
_SHEAR_SHARE_OF_SHARP_END = 0.15


class SplicePage(PageMaker):
    """Each axial force has two lines: the moment, and the shear that goes with it."""

    def _load(self, plate: BeamPlate, situation: Situation) -> tuple[int, int]:
        """The moment and the shear that hold together, in whole kNm and kN; noughts if there are none."""
        load, (place,) = plate.options[0].loads[situation], self.case.places
        moment, shear = load.moment[place], np.floor(load.shear[place])
        if run := haunch_run(plate.entry.connection):
            shear = np.minimum(shear, np.floor(_SHEAR_SHARE_OF_SHARP_END * load.sharp_end[place] / run))
            moment = np.minimum(moment, load.sharp_end[place] - shear * run)
        return (int(moment), int(shear)) if moment >= 1 and shear >= 1 else (0, 0)

    @cached_property
    def _usual(self) -> list[tuple[int, int]]:
        return [self._load(plate, USUAL) for plate in self.plates]

    def most_useful(self) -> list[int]:
        """The numbers of the plates that are worth showing, the most useful first."""
        moments, shears = np.array(self._usual, float).T
        useful = most_useful_first(self.plates, moments[:, None], moments[:, None], shears)
        # The rest may still be the best in reverse or in tension.
        return useful + [number for number in range(len(self.plates)) if number not in useful and moments[number]]

    def _lines(self, plates: list[BeamPlate], reverse: bool) -> list[PageLine]:
        words, framing = page_words("splice"), plates[0].connection.framing
        load = words["at_apex"][reverse] if framing.turned else ""
        lines = [PageLine(words[framing.directions[reverse]].format(load=load), [], "band")]
        for share in AXIAL_SHARES:
            moments, shears = zip(
                *(self._load(plate, Situation(False, reverse, share)) for plate in plates), strict=True
            )
            kind = "compression" if share > 0 else "tension" if share else "no_axial"
            if any(moments):
                label = words[kind].format(force=self.axial_force(share))
                lines.append(
                    PageLine(
                        label, [f"{whole(moment)} kNm" if moment else NONE for moment in moments], "bold", ruled=True
                    )
                )
                lines.append(PageLine(words["shear"], [f"{whole(shear)} kN" if shear else NONE for shear in shears]))
        return lines if lines[1:] else []

    def page_of(self, numbers: list[int]) -> SelectionPage:
        """The page with the plates of those numbers."""
        plates, words = [self.plates[n] for n in numbers], page_words("splice")
        conditions = [words["forces"], words["alike"]]
        if any(plate.connection.framing.slope for plate in plates):
            conditions.append(words["sloping"])
        rows = self._lines(plates, reverse=False) + self._lines(plates, reverse=True)
        return self.page(plates, conditions, 1, [], rows, notes=[words["note"]])

    def worked_choice(self) -> tuple[int, str]:
        """An example of the use of the finished page: the number of the row that it reads, and its words."""
        (numbers, page), words = self.shown, page_words("splice")
        assert page
        loads = [self._usual[n] for n in numbers]
        moment, shear = (int(share * figure) for share, figure in zip((0.9, 0.5), loads[len(loads) // 2], strict=True))
        first = next(n for n, load in enumerate(loads) if load[0] >= moment and load[1] >= shear)
        direction = self.plates[0].connection.framing.directions[0]
        named = {"beam": page.beam, "plate": page.head[0].cells[first], "direction": direction}
        return 1, words["worked"].format(
            moment=moment, shear=shear, resisted=loads[first][0], most_shear=loads[first][1], **named
        )
