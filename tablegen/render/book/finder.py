"""The values that the site's script looks up. It compares, sorts and draws them, and works out no resistance."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...joint.as_fabricated import as_fabricated
from ...joint.figures import COMPONENTS
from ...methods.classification import STRENGTH_CLASSES
from ...methods.sharp_end import LEAST_MEAN_SHEAR
from ...parts.catalogues import describe
from ...parts.connection import Connection
from ...parts.designation import full_name
from ...parts.detailing import Rule
from ...parts.effort import fittings_mass, preference
from ...parts.plate import bolt_count, connection_mass
from ...parts.sections import Section
from ...rounding import round_down
from ...selection.book_terms import check_options
from ...tables.allowances import allowances
from ...tables.frames import Frames
from ...tables.plan import NO_COLUMN, Entry, Plan
from ...tables.safe_loads import axial_forces, haunch_run, takes_axial
from ...tables.schemes import in_words
from ...tables.sweep import as_numbers
from ..drawings.captions import configuration_in_words, facts_of
from ..drawings.joint import joint_drawing
from ..formats.words import wording
from .offers import Offers, offer_title

_FIELDS = [
    "moment_kNm",
    "shear_kN",
    "stiffness_kNm_per_rad",
    "reverse_moment_kNm",
    "strength_class",
    "rotation_capacity",
    "rigid_braced_span_m",
    "rigid_unbraced_span_m",
    "pinned_below_span_m",
    "flange_weld_mm",
    "web_weld_mm",
    "reverse_weld_mm",
    "reverse_web_weld_mm",
    "hinge_flange_weld_mm",
    "hinge_web_weld_mm",
    "unbraced_hinge_flange_weld_mm",
    "unbraced_hinge_web_weld_mm",
    "note",
]
_OFFER_FIELDS = ["answers", "place", "entry", "scheme", "moment", "shear", "sharp_end", "mass", "note"]
# What every shell leaves alone inside double quotes. PowerShell takes a curly quote as a quote, for one.
_SAFE_IN_QUOTES = re.compile(r"[A-Za-z0-9 ().,/=+_-]*")


def _argument(section: Section) -> str:
    """The section as a command's argument. A name that some shell might act on is left off; the sizes say all."""
    name = describe(section)
    return f'"{name if _SAFE_IN_QUOTES.fullmatch(name) else name.rpartition(" = ")[2]}"'


def _offer(plain: Entry, entry: Entry) -> dict[str, Any]:
    """A connection, plain or strengthened, with what the script needs to draw its column."""
    c, added = entry.connection, entry.connection.strengthening
    thicknesses = (
        pair and pair.thickness for pair in (c.top_stiffeners, c.bottom_stiffeners, added.diagonal_stiffeners)
    )
    return {
        "label": entry.label,
        "name": full_name(c),
        "title": offer_title(plain, entry),
        **dict(zip(("top", "bottom", "diagonal"), thicknesses, strict=True)),
        "shape": added.diagonal,
        "level": c.morris and c.morris.top + c.morris.pair.thickness / 2,
        "webPlate": bool(added.web_plates),
        "cap": added.cap_plate,
        "end": c.framing.column_top,
    }


def _plate(plan: Plan, c: Connection, index: int) -> dict[str, Any]:
    """The connection's plate on that beam."""
    beam = plan.beams[index]
    fabricated = as_fabricated(plan.method, c.as_made(c.legs), beam, None, plan.beam_grade, plan.default_grade)
    plate, rows = fabricated.plate, ", ".join(f"{row:g}" for row in fabricated.rows)
    return {
        "mass": math.ceil(connection_mass(c, beam.h) + fittings_mass(c, plan.beam_members[index], None)),
        "order": round(float(preference(c, beam.h)), 4),
        "plate": {
            "text": str(plate),
            "width": plate.width,
            "height": plate.height,
            "hole": plate.hole,
            "holes": plate.holes,
        },
        "holes": f"{bolt_count(c)} {c.bolt.name} {c.bolt.grade} in Ø{plate.hole:g} holes at gauge {c.gauge:g}; rows "
        f"{rows} from the top, and the top of the beam at {round(fabricated.plate_top, 1):g}",
        "onBeam": ". ".join(map(str, fabricated.fittings)),
        "haunch": c.framing.haunched and f"haunch {c.framing.haunch_depth:g} × {c.framing.haunch_length:g}",
        "above": fabricated.plate_top,
        "depth": round(fabricated.depth, 1),
        "drawing": joint_drawing(fabricated),
        "run": haunch_run(c),
    }


def _offers(rows: pd.DataFrame) -> dict[str, Any]:
    """One beam's offers as a table of _OFFER_FIELDS, and where each set of answers starts at each place."""
    starts = rows[["answers", "place"]].reset_index(drop=True).drop_duplicates()
    return {
        "offers": rows.assign(note=rows["note"].cat.codes)[_OFFER_FIELDS].to_numpy(float),
        "starts": {f"{answers}|{place}": start for start, answers, place in starts.itertuples()},
    }


def _beam_files(frames: Frames, offers: Offers, beams: list[int]) -> Iterator[tuple[int, dict[str, Any]]]:
    """One beam at a time, since together they would take as much memory as the rest of the book."""
    plan, start = frames.plan, 0
    columns = {name: as_numbers(column) for name, column in frames.joints.items()}
    entries: dict[int, list[tuple[int, slice, Floats, Floats]]] = {index: [] for index in beams}
    for number, entry in enumerate(plan.entries):
        per_beam = math.prod(plan.grid(entry).shape)
        for index, shears, moments in zip(entry.beams, *allowances(plan, entry), strict=True):
            entries[index].append((number, slice(start, start := start + per_beam), shears, moments))

    def listed(index: int, number: int, joints: slice, shears: Floats, moments: Floats) -> dict[str, Any]:
        c = plan.entries[number].connection
        rows = [f"F{row}_{what}" for row in range(1, c.tension_rows + 1) for what in ("kN", "governed_by")]
        table = np.column_stack([columns[name][joints] for name in (*_FIELDS, *rows)])
        found = {"connection": number, "shears": round_down(shears, 1), "moments": round_down(moments, 1)}
        return found | {"joints": table} | ({} if np.isnan(table[:, 0]).all() else _plate(plan, c, index))

    choices = {of_beam.beam: of_beam.options for of_beam in frames.choices}
    offered = dict(list(offers.table.groupby("beam"))) if choices else {}
    numbers = {entry.label: number for number, entry in enumerate(plan.entries)}
    forces = axial_forces(plan)
    for index in beams:
        tabulated, beam = [listed(index, *entry) for entry in entries[index]], plan.beam_members[index]
        reduced = np.array(
            [plan.method.beam_strength(beam, 1e3 * shear).moment for shear in tabulated[0]["shears"]], float
        )
        data = {
            "entries": tabulated,
            "moments": round_down(reduced / 1e6, 1),
            "axialForces": forces[:, index],
            "legs": {numbers[option.entry.label]: list(option.legs) for option in choices.get(index, ())},
            **(_offers(offered[index]) if index in offered else {"offers": [], "starts": {}}),
        }
        yield index, data


def finder_data(frames: Frames, offers: Offers, slugs: list[str], beam_slugs: dict[int, str]) -> dict[str, Any]:
    """`index` is always loaded; each of `beams` is a file of its own, loaded when that beam is chosen.

    The joints must already be rounded.
    """
    plan = frames.plan
    beams = sorted({index for entry in plan.entries for index in entry.beams})
    position = {place: index for index, place in enumerate(plan.places)}
    grids = {id(grid): grid for grid in map(plan.grid, plan.entries)}
    used = {place[0] for place in plan.places} - {NO_COLUMN}
    columns = [section for section in plan.columns if section.name in used]
    notes = list(frames.joints["note"].cat.categories)
    index_data = {
        "connections": [
            {
                "offers": {offer.scheme: _offer(entry, offer) for offer in (entry, *entry.strengthened)},
                "page": f"connections/{slug}.html",
                "grid": list(grids).index(id(plan.grid(entry))),
                "leg": entry.connection.as_made(entry.connection.legs).compression_weld,
                "turned": entry.connection.framing.turned,
                "reversible": entry.connection.reversible,
                # Its figures with no axial force are then exact for each shear, and need not come from the offers.
                "plainFloor": not (
                    takes_axial(entry.connection) or entry.connection.framing.at_top or entry.connection.strengthening
                ),
                "fittings": " ".join(
                    text
                    for text in facts_of(entry.connection)
                    if text not in facts_of(entry.connection.on_plain_column())
                ),
            }
            for entry, slug in zip(plan.entries, slugs, strict=True)
        ],
        "beams": [plan.beams[index].name for index in beams],
        "beamFiles": beams,
        "beamPages": [index in beam_slugs and f"beams/{beam_slugs[index]}.html" for index in beams],
        "columns": [section.name for section in columns],
        "columnSizes": [[section.h, section.tf, section.d, section.mass, section.serial_depth] for section in columns],
        "beamArguments": [_argument(plan.beams[index]) for index in beams],
        "columnArguments": list(map(_argument, columns)),
        "grades": plan.column_grades if columns else [],
        "defaultGrade": plan.default_grade,
        "configurations": [item.name for item in plan.configurations],
        "places": ["|".join(place) for place in plan.places],
        "grids": [[position[place] for place in grid.places] for grid in grids.values()],
        "schemes": {
            scheme.number: {
                "|".join(key): ". ".join(in_words(f, scheme.beyond.get(key[0])) for f in fittings)
                for key, fittings in scheme.fittings.items()
            }
            for scheme in frames.schemes
        },
        "options": check_options(plan.method, plan.beam_grade, plan.web_grade, bool(columns)),
        "fields": _FIELDS,
        "components": COMPONENTS,
        "classes": STRENGTH_CLASSES,
        "notes": notes,
        # The finder prints the legs to make, so it does not also say that they are larger than the book's.
        "notesBesideLegs": ["; ".join(t for t in note.split("; ") if t != Rule.LARGER_WELD.text) for note in notes],
        "offerFields": _OFFER_FIELDS,
        "offerNotes": list(offers.table["note"].cat.categories) if frames.choices else [],
        "asksRoof": offers.asks_roof,
        "asksAxial": offers.asks_axial,
        "configurationNames": [configuration_in_words(item.name) for item in plan.configurations],
        "conditions": [[offers.conditions(item.name, roof) for roof in (False, True)] for item in plan.configurations],
        "leastMeanShear": LEAST_MEAN_SHEAR,
        "words": wording()["finder"],
    }
    return {"index": index_data, "beams": _beam_files(frames, offers, beams)}
