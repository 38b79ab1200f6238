import itertools

import ezdxf
import lxml.etree
import pytest
from helpers import command
from pypdf import PdfReader

from tablegen.joint.as_fabricated import as_fabricated
from tablegen.methods import read_method
from tablegen.parts.catalogues import find_section
from tablegen.parts.designation import read_connection
from tablegen.render.drawings.joint import joint_drawing
from tablegen.render.drawings.plate import plate_drawing
from tablegen.render.formats.metrics import ems
from tablegen.render.formats.names import file_name


def boxes(root):
    for text in root.iter("{*}text"):
        x, y, font = (float(text.get(key)) for key in ("x", "y", "font-size"))
        width, middle = ems(text.text) * font, y - 0.34 * font
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
        turned = (x - 0.4 * font, middle - width / 2, x + 0.4 * font, middle + width / 2)
        yield (
            text.text,
            turned if text.get("transform") else (left, middle - 0.4 * font, left + width, middle + 0.4 * font),
        )


@pytest.mark.parametrize("beam", ["IPE 160", "UB 457x191x67", "UB 1016x305x584", "I 2500x400x25x40"])
@pytest.mark.parametrize(
    "name",
    [
        "FEP,1RM16,110W8T gauge=60 projection=0",
        "EEP,6RM16,400W60T pitch=40 shear_rows=3",
        "EEP,2RM36,300W40T reversible +CS20 +BP10",
    ],
)
def test_no_label_overlaps_another_or_leaves_the_drawing(name, beam):
    c, section = read_connection(name), find_section(beam)
    fabricated = as_fabricated(read_method("en1993"), c, section, None, "S275", "S275")
    for svg in (joint_drawing(fabricated, forces=["F1 = 1000 kN"] * (c.tension_rows + 1)), plate_drawing(fabricated)):
        root = lxml.etree.fromstring(svg)
        found = list(boxes(root))
        if min(c.gaps(section.h)) > 0:
            assert all(
                x0 >= 0 and x1 <= int(root.get("width")) and y0 >= 0 and y1 <= int(root.get("height"))
                for _, (x0, y0, x1, y1) in found
            )
            for (first, a), (second, b) in itertools.combinations(found, 2):
                assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (first, second)


# Rows are from the top. On a beam 453.4 deep, each lower row moves to the whole millimetre nearer its flange.
@pytest.mark.parametrize(
    ("name", "height", "rows"),
    [
        ("EEP,3RM20,200W12T", 570, [50, 150, 240, 484]),
        ("FEP,1RM20,200W12T shear_rows=2", 505, [85, 329, 419]),
        ("EEP,2RM20,200W12T reversible", 635, [50, 150, 484, 583]),
    ],
)
def test_cutting_files_hold_the_calculated_geometry(tmp_path, name, height, rows):
    assert command("check", name, "457x191x67", "254x254x107", "--cut", tmp_path, "--mark", "../A 1") == 0
    holes = sorted((x, height - row, 22) for x in (55, 145) for row in rows)

    document = ezdxf.readfile(tmp_path / "A-1.dxf")
    (outline,) = document.query('*[layer=="OUTLINE"]')
    assert document.units == 4 and outline.closed
    assert outline.get_points("xy") == [(0, 0), (200, 0), (200, height), (0, height)]
    assert (
        sorted((c.dxf.center.x, c.dxf.center.y, 2 * c.dxf.radius) for c in document.query('*[layer=="HOLES"]')) == holes
    )

    blocks = {}
    for line in (tmp_path / "A-1.nc1").read_text("ascii").splitlines():
        blocks[list(blocks)[-1]].append(line.strip()) if line.startswith("  ") else blocks.setdefault(line, [])
    assert list(blocks) == ["ST", "AK", "BO", "SI", "EN"] and len(blocks["ST"]) == 24
    assert [line.split("r", 1)[1] for line in blocks["SI"]] == ["A-1"]
    assert [float(blocks["ST"][index]) for index in (8, 9, 12)] == [height, 200, 12]
    numbers = {
        code: [[float(word.rstrip("u")) for word in line.split()[1:]] for line in blocks[code]] for code in ("AK", "BO")
    }
    assert [point[:2] for point in numbers["AK"]] == [[0, 0], [height, 0], [height, 200], [0, 200], [0, 0]]
    assert sorted((across, up, size) for up, across, size, _ in numbers["BO"]) == holes

    drawing = PdfReader(tmp_path / "A-1.pdf").pages[0].extract_text()
    assert all(f"{size:g}" in drawing for size in (height, *rows))


def test_a_failing_joint_gets_no_cutting_files(tmp_path):
    assert command("check", "FEP,1RM20,200W12T", "457x191x67", "254x254x107", "--moment", 400, "--cut", tmp_path) == 1
    assert not list(tmp_path.iterdir())


def test_file_names():
    assert [file_name(text) for text in ("../x", "=1+1", "<b>", "CON", "..")] == ["x", "1-1", "b", "CON-1", "unnamed"]
