"""Connections to and from text: names such as `EEP,3RM24,250W15T`, and the geometry keys."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile

from ..errors import InputError, quoted, unknown
from ..inputs.values import choice, tidy
from . import strengthening
from .bolts import read_bolt
from .connection import Connection
from .keys import Key, keys_of
from .strengthening import Strengthening

_NAME = re.compile(r"([FE])EP[\s,_-]*(\d+)\s*R\s*(M\s*\d+)[\s,_-]+([\d.]+)\s*W\s*([\d.]+)\s*T", re.IGNORECASE)
_SUFFIX = re.compile(r"\+(CS|TS|WP|BP)([\d.x]+)|(\w+)=(\S+)|(reversible)", re.IGNORECASE)
_TYPES = {"flush": False, "extended": True, "FEP": False, "EEP": True}


NAME_KEYS = ("type", "tension_rows", "bolt", "plate_width", "plate_thickness")
_OF_COLUMN = keys_of(Strengthening)
# Three keys are read into Connection's `extended` and `bolt`; the rest are declared with their own fields.
# Full names list the keys in this order, so it must not change.
KEYS = {
    "type": Key("Flush or extended", lambda name, value: _TYPES[choice(name, value, _TYPES)]),
    "bolt": Key("M16 to M36", lambda _, value: value),
    **dict(takewhile(lambda item: item[0] != "plate_grade", keys_of(Connection).items())),
    "bolt_class": Key("Bolt class: 8.8 or 10.9", lambda _, value: value, "8.8"),
    **keys_of(Connection),
    **_OF_COLUMN,
}
GEOMETRY_KEYS = {name: key for name, key in KEYS.items() if name not in NAME_KEYS}
_TAGGED = {*_OF_COLUMN} - {"stiffener_weld", "web_plate_weld"}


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


def connection_from(keys: Mapping[str, object]) -> Connection:
    for key in keys:
        if key not in KEYS:
            raise unknown("key", key, KEYS)
    values = {key: KEYS[key].read(key, value) for key, value in keys.items() if value is not None}
    if missing := [key for key in NAME_KEYS if key not in values]:
        raise InputError(f"missing {', '.join(missing)}; give each, or a name such as 'EEP,3RM24,250W15T'")
    flange_weld = values.get("flange_weld", Connection.flange_weld)
    compression_weld = values.setdefault("compression_weld", flange_weld)
    if values.get("reversible") and (compression_weld != flange_weld or values.get("shear_rows", 1) != 1):
        raise InputError("a reversible plate mirrors its top; leave out compression_weld and shear_rows")
    added = Strengthening(**{key: values.pop(key) for key in _OF_COLUMN if key in values})
    if added.web_plate_thickness and not added.web_plates:
        raise InputError("web_plate_thickness needs web_plates = 1 or 2")
    bolt = read_bolt(values.pop("bolt"), values.pop("bolt_class", KEYS["bolt_class"].default))
    return Connection(extended=values.pop("type"), bolt=bolt, strengthening=added, **values)


def _text(connection: Connection, key: str) -> str:
    part = connection.strengthening if key in _OF_COLUMN else connection
    value = connection.bolt.grade if key == "bolt_class" else getattr(part, key)
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def changed_keys(connection: Connection) -> dict[str, str]:
    """The geometry keys that the name and its tags do not already imply."""
    standard = read_connection(connection.designation)
    keys = [key for key in GEOMETRY_KEYS if key not in _TAGGED and key != "reversible"]
    changed = {key: _text(connection, key) for key in keys if _text(connection, key) != _text(standard, key)}
    changed.pop("compression_weld", None)
    if connection.compression_weld != connection.flange_weld:
        changed["compression_weld"] = _text(connection, "compression_weld")
    return changed


def short_name(connection: Connection) -> str:
    reversible = ["reversible"] if connection.reversible else []
    return " ".join([connection.designation, *reversible, *connection.strengthening.tags])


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
