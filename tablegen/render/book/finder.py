"""The values that the site's script looks up. It compares and sorts them, and works out nothing."""

import math
import shlex
from typing import Any

import numpy as np
import pandas as pd

from ...joint.figures import COMPONENTS
from ...methods.classification import STRENGTH_CLASSES
from ...parts.catalogues import describe
from ...parts.designation import full_name
from ...parts.plate import connection_mass, preference
from ...rounding import round_down
from ...tables.allowances import allowances
from ...tables.plan import Plan
from ...tables.sweep import as_numbers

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


def _quote(text: str) -> str:
    """Double quotes suit every shell, as long as nothing inside is special to one."""
    return f'"{text}"' if not set(text) & set('"$`\\!%') else shlex.quote(text)


def finder_data(plan: Plan, joints: pd.DataFrame, slugs: list[str]) -> dict[str, Any]:
    """`index` is always loaded; each of `beams` is a file of its own, loaded when that beam is chosen."""
    per_beam = math.prod(plan.shape)
    beams: list[list[dict[str, Any]]] = [[] for _ in plan.beams]
    start = 0
    for number, entry in enumerate(plan.entries):
        c, count = entry.connection, len(entry.beams)
        part = joints.iloc[start : start + count * per_beam]
        start += len(part)
        shears, moments = allowances(plan, entry)
        rows = [f"F{row}_{what}" for row in range(1, c.tension_rows + 1) for what in ("kN", "governed_by")]
        table = np.column_stack([as_numbers(part[name]) for name in (*_FIELDS, *rows)]).reshape(count, per_beam, -1)
        for position, index in enumerate(entry.beams):
            depth = plan.beams[index].h
            beams[index].append(
                {
                    "connection": number,
                    "mass": round(connection_mass(c, depth), 1),
                    "order": round(preference(c, depth), 4),
                    "shears": round_down(shears[position], 1),
                    "moments": round_down(moments[position], 1),
                    "joints": table[position],
                }
            )
    flags = " ".join(f"--{key.replace('_', '-').lower()} {value}" for key, value in plan.method.options.items())
    webs = f" --web-grade {plan.web_grade}" if plan.web_grade != "S275" else ""
    index_data = {
        "connections": [
            {"label": entry.label, "argument": _quote(full_name(entry.connection)), "page": f"connections/{slug}.html"}
            for entry, slug in zip(plan.entries, slugs, strict=True)
        ],
        "beams": [section.name for section in plan.beams],
        "columns": [section.name for section in plan.columns],
        "beamArguments": [_quote(describe(section)) for section in plan.beams],
        "columnArguments": [_quote(describe(section)) for section in plan.columns],
        "grades": plan.column_grades,
        "configurations": [item.name for item in plan.configurations],
        "options": " ".join(f"--method {plan.method.name} {flags} --beam-grade {plan.beam_grade}{webs}".split()),
        "fields": _FIELDS,
        "components": COMPONENTS,
        "classes": STRENGTH_CLASSES,
        "notes": list(joints["note"].cat.categories),
    }
    return {"index": index_data, "beams": beams}
