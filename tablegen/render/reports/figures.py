"""A design's figures and inputs in words, for its report and the terminal alike."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ...design.result import DesignResult
from ...rounding import down, up
from ..formats.words import wording

_NOT_INPUTS = ("format", "title", "revision")


def _words() -> dict[str, Any]:
    return wording("design/figures.toml")


def _spelt_out(key: str) -> str:
    ending = next((ending for ending in _words()["units"] if key.endswith(ending)), "")
    return key.removesuffix(ending).replace("_", " ") + (ending and f", {_words()['units'][ending]}")


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:] if text[0].isascii() else text


def label(key: str) -> str:
    """What to call a figure, with its unit."""
    return _words()["figures"].get(key) or _capitalised(_spelt_out(key))


def figure(key: str, value: object) -> str:
    """A figure as text. A demand is rounded up, and a resistance down."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if key == "flange_throat_mm" and value == 0:
        return "butt weld"
    if not isinstance(value, float):
        return "–" if value is None else str(value)
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞"
    decimals = 0 if value == round(value) or abs(value) >= 1000 else 1 if abs(value) >= 10 else 2
    if key in _words()["demands"].split():
        return up(value, decimals)
    return down(value, decimals) if key in _words()["resistances"].split() else f"{value:.{decimals}f}"


def in_words(result: DesignResult) -> dict[str, Any]:
    """The answer's keys, with those renamed that mean something else in this kind of design."""
    renamed = {"moment_kNm": "resistance_kNm"}  # of the joint; in a table or on a beam line it is a demand
    answer = result.answer
    if result.kind == "predesign":
        joints = [{renamed.get(key, key): value for key, value in joint.items()} for joint in answer["joints"]]
        answer = answer | {"joints": joints}
    return {renamed.get(key, key): value for key, value in answer.items()}


def verdict(result: DesignResult) -> str:
    """The verdict in one line, with the reason that governs it."""
    if result.kind == "predesign":
        return f"ESTIMATE{'' if result.passes else ', AND FAILS'}. Governed by: {result.reason}."
    if not result.passes:
        return f"FAILS: {result.reason}."
    if result.answer.get("complies") is False:
        return f"DOES NOT COMPLY with the Eurocodes, and passes by the paper's rules only. {result.reason}."
    word = (
        "PASSES the checks made, which are not a full check of a fin plate" if result.kind == "web-plate" else "PASSES"
    )
    return f"{word}. Governed by: {result.reason}." if result.reason else f"{word}."


def _as_given(value: object) -> str:
    if isinstance(value, list):
        are_pairs = bool(value) and isinstance(value[0], list)
        return ", ".join(" → ".join(map(_as_given, item)) if are_pairs else _as_given(item) for item in value)
    return f"{value:.10g}" if isinstance(value, float) else figure("", value)


def _inputs(given: Mapping[str, Any], table: str, place: str) -> Iterator[tuple[str, str]]:
    for key, value in given.items():
        words = _words()["inputs"].get(f"{table}.{key}" if table else key) or _spelt_out(key)
        name = f"{place}: {words}" if place else _capitalised(words)
        if isinstance(value, dict):
            yield from _inputs(value, key, name)
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for number, item in enumerate(value, 1):
                yield from _inputs(item, key, f"{name}, no. {number}" if value[1:] else name)
        elif value not in (None, "", []) and (table or key not in _NOT_INPUTS):
            yield name, _as_given(value)


def inputs_of(result: DesignResult) -> list[tuple[str, str]]:
    """Every input of the design, given or taken by default, as its name and its value."""
    inputs = list(_inputs(result.config.model_dump(), "", ""))
    if result.kind == "seismic":
        return [
            (name.replace("Factored load on the beam", "Seismic combination's load"), value) for name, value in inputs
        ]
    return inputs
