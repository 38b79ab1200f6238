"""Sections in a grade of steel, as arrays that the methods can broadcast."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Grades, Mask
from ..working import quantity
from .sections import Section
from .steel import Strengths, is_mild


@dataclass(frozen=True)
class Members:
    """Beams or columns as arrays, with their grades and strengths, in N and mm."""

    grade: Grades
    web_grade: Grades
    rolled: Mask
    corrugated: Mask
    mild: Mask  # no stronger than S355
    h: Floats = quantity("h_{}", "Depth")
    b: Floats = quantity("b_{}", "Flange width")
    tw: Floats = quantity("t_w{}", "Web thickness")
    tf: Floats = quantity("t_f{}", "Flange thickness")
    r: Floats = quantity("r_{}", "Root radius")
    d: Floats = quantity("d_{}", "Depth between fillets")
    area: Floats = quantity("A_{}", "Area", "mm²")
    iy: Floats = quantity("I_{}", "Second moment of area", "mm⁴")
    wel: Floats = quantity("W_el,{}", "Elastic modulus", "mm³")
    wpl: Floats = quantity("W_pl,{}", "Plastic modulus", "mm³")
    fy: Floats = quantity("f_y,{}", "Yield strength", "N/mm²")
    fu: Floats = quantity("f_u,{}", "Tensile strength", "N/mm²")
    fy_web: Floats = quantity("f_y,w{}", "Yield strength of the web", "N/mm²")
    fu_web: Floats = quantity("f_u,w{}", "Tensile strength of the web", "N/mm²")

    def __getitem__(self, index: object) -> "Members":
        """Index every array alike: `beams[:, None]` sets the beams down the rows of a grid."""
        if isinstance(index, np.ndarray) and index.dtype.kind == "i" and index.ndim:  # much quicker for the grades
            return Members(*(values.take(index, axis=0) for values in vars(self).values()))
        return Members(*(values[index] for values in vars(self).values()))


def haunch_of(section: Section, beam: Members, strengths: Strengths) -> Members:
    """A section in each beam's own grade."""
    grades = np.asarray(beam.grade)
    found = members([section] * grades.size, grades.ravel().tolist(), strengths)
    return found[np.arange(grades.size).reshape(grades.shape)[()]]


def members(
    sections: Sequence[Section], grades: Sequence[str], strengths: Strengths, web_grade: str = "S275"
) -> Members:
    """One entry a section. A section's strength goes by its thickest part; a corrugated web has its own."""
    rows: list[tuple] = []
    distinct: dict[tuple[Section, str], int] = {}
    places = []
    for section, grade in zip(sections, grades, strict=True):
        places.append(distinct.setdefault((section, grade), len(rows)))  # a schedule repeats its sections
        if places[-1] < len(rows):
            continue
        corrugated = section.kind == "corrugated"
        flange = strengths.of(grade, max(section.tf, section.tw))
        web = strengths.of(web_grade, section.tw) if corrugated else flange
        sizes = (section.h, section.b, section.tw, section.tf, section.r, section.d)
        properties = (section.area, section.iy, section.wel_y, section.wpl_y)
        of_web = web_grade if corrugated else grade
        kinds = (grade, of_web, section.kind == "rolled", corrugated, is_mild(grade) and is_mild(of_web))
        rows.append((*kinds, *map(float, (*sizes, *properties, *flange, *web))))
    return Members(*map(np.array, zip(*rows, strict=True)))[np.array(places)]
