"""Connections to and from text: names such as `EEP,3RM24,250W15T`, and the geometry keys."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from typing import Any

from ..arrays import Quantity
from ..errors import InputError, quoted, unknown
from ..inputs.values import choice, tidy
from . import strengthening
from .bolts import read_bolt
from .butt_welds import BEARING_LEG, is_butt
from .catalogues import describe
from .connection import Connection
from .framing import APEX, LEVEL_WITH_PLATE, Framing
from .keys import Key, keys_of
from .sections import Section
from .strengthening import MORRIS, TAGS, Strengthening

_NAME = re.compile(r"([FE])EP[\s,_-]*(\d+)\s*R\s*(M\s*\d+)[\s,_-]+([\d.]+)\s*W\s*([\d.]+)\s*T", re.IGNORECASE)
_SUFFIX = re.compile(r"\+(CS|TS|WP|BP|DS|CAP)([\d.x]+)|(\w+)=(\S+)|(reversible)", re.IGNORECASE)
_TYPES = {"flush": False, "extended": True, "FEP": False, "EEP": True}


NAME_KEYS = ("type", "tension_rows", "bolt", "plate_width", "plate_thickness")
STRENGTHENING_KEYS, FRAMING_KEYS = keys_of(Strengthening), keys_of(Framing)
# Three keys are read into Connection's `extended` and `bolt`; the rest are declared with their own fields.
# Full names list the keys in this order, so it must not change.
KEYS = {
    "type": Key("Flush or extended", lambda name, value: _TYPES[choice(name, value, _TYPES)]),
    "bolt": Key("M16 to M36", lambda _, value: value),
    **dict(takewhile(lambda item: item[0] != "plate_grade", keys_of(Connection).items())),
    "bolt_class": Key("Bolt class: 8.8 or 10.9", lambda _, value: value, "8.8"),
    **keys_of(Connection),
    **STRENGTHENING_KEYS,
    **FRAMING_KEYS,
}
GEOMETRY_KEYS = {name: key for name, key in KEYS.items() if name not in NAME_KEYS}
_TAGGED = {*TAGS.values(), "web_plates", "web_plate_thickness"}
_SPELT_OUT = [key for key in GEOMETRY_KEYS if key not in (*_TAGGED, "reversible", "joint")]
_NEEDS = {
    "web_plate_thickness": "web_plates",
    "haunch_depth": "haunch_length",
    "haunch_length": "haunch_depth",
    "haunch_section": "haunch_depth",
    "haunch_stiffeners": "haunch_depth",
    "diagonal": "diagonal_stiffeners",
}


def name_keys(name: object) -> dict[str, object]:
    """The keys that a name stands for, with any `key=value`, `reversible` or `+CS15` after it."""
    text = tidy(name)
    match = _NAME.match(text)
    suffixes = [_SUFFIX.fullmatch(word) for word in text[match.end() :].split()] if match else []
    if match is None or None in suffixes:
        raise InputError(f"cannot read the connection {quoted(name)}; names look like 'EEP,3RM24,250W15T'")
    keys: dict[str, object] = dict(zip(NAME_KEYS, (f"{match[1]}EP", *match.groups()[1:]), strict=True))
    for tag, size, key, value, reversible in (suffix.groups() for suffix in suffixes if suffix):
        if tag:
            keys |= strengthening.read_tag(tag.upper(), size)
        else:
            keys |= {"reversible": True} if reversible else {key.lower(): value}
    return keys


def read_connection(name: object = None, /, **keys: object) -> Connection:
    """A checked connection from its name, its keys, or both; keys win over the name."""
    return connection_from(({} if name is None else name_keys(name)) | keys)


def _refuse_idle_keys(values: Mapping[str, Any]) -> None:
    """Refuse a key that would come to nothing without another."""
    for key, needed in _NEEDS.items():
        if values.get(key) and not values.get(needed):
            raise InputError(f"{key} needs {needed}" + (" = 1 or 2" if needed == "web_plates" else ""))
    if values.get("cap_plate") and values.get("column_top") is None:
        raise InputError("cap_plate needs column_top: the height of the column's end, or `plate`")
    if values.get("extension_rib") and not values["type"]:
        raise InputError("extension_rib needs an extended plate")
    if values.get("panel_frame_action") and not (
        values.get("compression_stiffeners") and values.get("tension_stiffeners")
    ):
        raise InputError("panel_frame_action needs compression_stiffeners and tension_stiffeners")


def _refuse_clashes(values: Mapping[str, Any]) -> None:
    """Refuse parts that would be in each other's way, and a plate with no bolts inside the beam."""
    if values.get("diagonal_stiffeners") and values.get("backing_plates"):
        raise InputError("backing_plates would meet the diagonal_stiffeners; give one or the other")
    at_flange = values.get("tension_stiffeners") or (values.get("reversible") and values.get("compression_stiffeners"))
    if values.get("diagonal") == MORRIS and at_flange and (values["type"] or values["tension_rows"] == 1):
        raise InputError(
            "a Morris stiffener stands where the stiffeners at the top flange would; give one or the other"
        )
    if values.get("shear_rows") == 0 and values["tension_rows"] == values["type"]:
        raise InputError("shear_rows = 0 leaves no bolts inside the beam")


def _refuse_column_keys_on_splice(values: Mapping[str, Any]) -> None:
    if values.get("joint", Framing.joint) == Framing.joint:
        return
    of_column = [
        key for key in STRENGTHENING_KEYS if key not in ("stiffener_weld", "web_plate_weld") and values.get(key)
    ]
    if "column_top" in values:
        of_column.append("column_top")
    if of_column:
        raise InputError(f"joint = {values['joint']} has no column; leave out {', '.join(of_column)}")


def _settle_rows(values: dict[str, Any]) -> None:
    """Bring the list of rows and their count into agreement. `rows` may leave out the one in the extension."""
    rows, count = values["rows"], values["tension_rows"]
    if values["type"] and rows[0] > 0 and len(rows) == count - 1:
        rows = values["rows"] = (-(values.get("extension_row") or Connection.extension_row), *rows)
    outside = [-row for row in rows if row < 0]
    if len(rows) != count:
        raise InputError(f"rows gives {len(rows)} depths, and the connection has {count} tension rows")
    if bool(outside) != values["type"]:
        raise InputError("rows: a row in the extension has a negative depth, and only an extended plate has one")
    if len(outside) > 1 and not values.get("extension_rib"):
        raise InputError("rows: more than one row in the extension needs an extension_rib")
    if outside and values.setdefault("extension_row", outside[-1]) != outside[-1]:
        raise InputError(f"rows puts a row {outside[-1]:g} above the beam, and extension_row says otherwise")
    if len(outside) == count and values.get("shear_rows") == 0:
        raise InputError("shear_rows = 0 leaves no bolts inside the beam")


def _usual_bottom_weld(top: Quantity, reversible: object) -> Quantity:
    """The bottom flange's weld where none is given: as the top one, unless that is a butt weld."""
    return BEARING_LEG if is_butt(top) and not reversible else top


def connection_from(keys: Mapping[str, object]) -> Connection:
    """The connection that those keys describe. A bad key or value is refused."""
    for key in keys:
        if key not in KEYS:
            raise unknown("key", key, KEYS)
    values = {key: KEYS[key].read(key, value) for key, value in keys.items() if value is not None}
    if missing := [key for key in NAME_KEYS if key not in values]:
        raise InputError(f"missing {', '.join(missing)}; give each, or a name such as 'EEP,3RM24,250W15T'")
    flange_weld = values.get("flange_weld", Connection.flange_weld)
    compression_weld = values.setdefault("compression_weld", _usual_bottom_weld(flange_weld, values.get("reversible")))
    if values.get("reversible") and (compression_weld != flange_weld or values.get("shear_rows", 1) != 1):
        raise InputError("a reversible plate mirrors its top; leave out compression_weld and shear_rows")
    _refuse_idle_keys(values)
    _refuse_clashes(values)
    _refuse_column_keys_on_splice(values)
    if "rows" in values:
        _settle_rows(values)
    if values.get("diagonal_stiffeners"):
        values.setdefault("diagonal", "N")
    return _assembled(values)


def _assembled(values: dict[str, Any]) -> Connection:
    """The connection from its checked keys, which this takes out of `values`."""
    added = Strengthening(**{key: values.pop(key) for key in STRENGTHENING_KEYS if key in values})
    framing = Framing(**{key: values.pop(key) for key in FRAMING_KEYS if key in values})
    if framing.joint == APEX:
        framing = replace(framing, slope=abs(float(framing.slope)), turned=True)
    bolt = read_bolt(values.pop("bolt"), values.pop("bolt_class", KEYS["bolt_class"].default))
    c = Connection(extended=values.pop("type"), bolt=bolt, strengthening=added, framing=framing, **values)
    return (
        replace(c, framing=replace(framing, column_top=c.top_overhang)) if framing.column_top == LEVEL_WITH_PLATE else c
    )


def _written(value: object) -> str:
    """A value as one word of a name."""
    if isinstance(value, Section):
        return describe(value).rpartition(" = ")[2].replace(" ", "")
    if isinstance(value, tuple):
        return "/".join(map(_written, value))
    return f"{value:.10g}" if isinstance(value, float) else str(value).replace("True", "true")


def _values(c: Connection) -> dict[str, Any]:
    butt_welds = {key: "butt" for key in ("flange_weld", "compression_weld") if is_butt(getattr(c, key))}
    return vars(c) | vars(c.strengthening) | vars(c.framing) | {"bolt_class": c.bolt.grade} | butt_welds


def value_of(c: Connection, key: str) -> str:
    """The connection's value for that key, as it is written in a name."""
    return _written(_values(c)[key])


_standard = lru_cache(maxsize=4096)(read_connection)


def changed_keys(connection: Connection) -> dict[str, str]:
    """The geometry keys that the name and its tags do not already imply."""
    stated, standard = _values(connection), _values(_standard(connection.designation))
    differing = [key for key in _SPELT_OUT if stated[key] != standard[key]]
    changed = {key: text for key in differing if (text := _written(stated[key])) != _written(standard[key])}
    changed.pop("compression_weld", None)
    if connection.compression_weld != _usual_bottom_weld(connection.flange_weld, connection.reversible):
        changed["compression_weld"] = value_of(connection, "compression_weld")
    return changed


def short_name(connection: Connection) -> str:
    """The name that a book prints, such as EEP,4RM24,200W25T."""
    reversible = ["reversible"] if connection.reversible else []
    kind = [f"joint={connection.framing.joint}"] if connection.framing.spliced else []
    return " ".join([connection.designation, *reversible, *kind, *connection.strengthening.tags])


def full_name(connection: Connection) -> str:
    """A name that `read_connection` turns back into exactly this connection."""
    return " ".join([short_name(connection), *(f"{k}={v}" for k, v in changed_keys(connection).items())])


def labels(connections: Sequence[Connection]) -> list[str]:
    """A distinct label for each: its short name, with the keys that set it apart from its namesakes."""
    namesakes: dict[str, list[int]] = {}
    for index, connection in enumerate(connections):
        namesakes.setdefault(short_name(connection), []).append(index)
    result = [""] * len(connections)
    for name, indices in namesakes.items():
        changed = [changed_keys(connections[index]) for index in indices] if len(indices) > 1 else [{}]
        common = set.intersection(*(set(keys.items()) for keys in changed))
        for index, keys in zip(indices, changed, strict=True):
            result[index] = " ".join([name, *(f"{k}={v}" for k, v in keys.items() if (k, v) not in common)])
    return result
