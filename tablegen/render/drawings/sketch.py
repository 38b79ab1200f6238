"""Small drawings of end plates, to stand side by side above their figures."""

from ...joint.as_fabricated import AsFabricated
from ..formats.selection_page import Sketch
from .plate import haunch_flange


def sketch_of(fabricated: AsFabricated) -> Sketch:
    """The end plate with its holes, and the outline of the beam and any haunch."""
    plate, beam, framing = fabricated.plate, fabricated.beam, fabricated.connection.framing
    top, middle, flange = fabricated.plate_top, plate.width / 2, float(framing.on_plate(beam.tf))
    flanges = [(top, flange), (top + float(framing.on_plate(beam.h)) - flange, flange)]
    if framing.haunched:
        flanges.append((top + fabricated.depth - haunch_flange(fabricated), haunch_flange(fabricated)))
    width = min(beam.b, plate.width + 20)  # a flange much wider than its plate is cut short
    steel = [(middle - width / 2, level, width, thickness) for level, thickness in flanges]
    steel.append((middle - beam.tw / 2, top, beam.tw, fabricated.depth))
    holes = tuple((across, plate.height - up) for across, up in plate.holes)
    return Sketch(plate.width, plate.height, plate.hole, holes, tuple(steel))
