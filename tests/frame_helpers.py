"""Writing and running the configs of frames."""

import json

from helpers import write

from tablegen.design import run_design

HEAVY = {"floor_dead": 5.0, "floor_imposed": 7.5, "roof_dead": 4.0, "roof_imposed": 1.5}
LIGHT = {"floor_dead": 3.5, "floor_imposed": 4.0, "roof_dead": 3.75, "roof_imposed": 1.5}
LEAST_WIND = HEAVY | {"pressures": [[9, 0.466], [17, 0.689], [25, 0.773], [33, 0.803]]}
MOST_WIND = LIGHT | {"pressures": [[9, 1.049], [17, 1.391], [25, 1.497], [33, 1.565]]}


def toml(value):
    """A value as inline TOML."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(part)}" for key, part in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def design(folder, kind, **keys):
    """Write a config of that kind with those keys, and run it."""
    lines = [f"{key} = {toml(value)}" for key, value in {"format": 1, "kind": kind, **keys}.items()]
    return run_design(write(folder / "design.toml", "\n".join(lines)))


def wind_frame(folder, loads, beams, outer, inner=(), given=True, **keys):
    """Check a wind-moment frame of those sections or, if not `given`, size one from them.

    The catalogues hold the named sections alone, which keeps every search short.
    """
    keys = {"span": 6, "frame_spacing": 6, "ground_height": 5, "storey_height": 4} | keys
    if given:
        keys["sections"] = {"beams": beams, "outer_columns": outer, "inner_columns": list(inner)}
    keys["beams"] = {"catalogue": "UB", "sections": sorted(set(beams))}
    keys["columns"] = {"catalogue": "UC", "sections": sorted({*outer, *inner})}
    return design(folder, "wind-moment", loads=[loads], **keys)


def says(report, *parts):
    """Whether one of the report's warnings has all of those parts."""
    return any(all(part in warning for part in parts) for warning in report.warnings)


SLENDER = (
    ["533x165x66"] * 7 + ["406x140x39"],
    ["254x254x107", "203x203x86", "203x203x60", "203x203x52"],
    ["305x305x158", "305x305x118", "254x254x89", "203x203x52"],
)
