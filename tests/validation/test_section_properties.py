import pytest
from helpers import published

from tablegen.parts.catalogues import find_section
from tablegen.parts.steel import DENSITY


def test_properties_from_dimensions_match_the_tables():
    """Within 1%: the tables give three figures."""
    rows = published("section_properties.csv")
    assert len(rows) == 246
    for row in rows:
        s = find_section(row.pop("designation"))
        ours = [s.area / 1e2, s.iy / 1e4, s.iz / 1e4, s.wel_y / 1e3, s.wpl_y / 1e3, s.wel_z / 1e3, s.wpl_z / 1e3]
        assert ours == pytest.approx([float(value) for value in row.values()], rel=0.01), s.name
        assert s.area * 1000 * DENSITY == pytest.approx(s.mass, rel=0.01), s.name
