"""A standard range as the text of a config that `build` takes."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..inputs.files import read_toml
from ..inputs.values import as_list
from ..joint.case import Case
from ..parts.catalogues import BUILT_IN, describe
from ..parts.connection import Connection
from ..parts.designation import NAME_KEYS, full_name, name_keys
from ..parts.sections import Section
from ..parts.strengthening import Strengthening
from ..render.reports.standard_range import config_text
from ..selection.standard_range import Range
from ..tables.plan import Plan

Block = tuple[str, Mapping[str, Any]]  # a TOML table's heading, and its keys


def _members_table(
    written: Mapping[str, Any], sections: Sequence[Section], config: Path, folder: Path
) -> dict[str, Any]:
    """Just those sections. The user's own catalogue is found again from the new config's folder."""

    def moved(name: str) -> str:
        path = (config.parent / name).absolute()
        return Path(
            os.path.relpath(path, folder.absolute()) if path.anchor == folder.absolute().anchor else path
        ).as_posix()

    catalogues = [moved(name) for name in as_list(written.get("catalogue", [])) if name.strip().upper() not in BUILT_IN]
    kept = {key: value for key, value in written.items() if key not in ("catalogue", "depth", "sections")}
    ordered = sorted(set(sections), key=lambda section: (section.serial_depth, section.b // 15, section.mass))
    if catalogues and all(describe(section) != section.name for section in ordered):
        return {"catalogue": catalogues, **kept, "sections": [section.name for section in ordered]}
    kept = {
        key: value
        for key, value in kept.items()
        if key in ("grade", "grades", "web_grade", "fit_plate", "default_grade")
    }
    return {**kept, "sections": list(map(describe, ordered))}


def _configuration_for(case: Case) -> str:
    """The usual configuration that covers the case's β."""
    beta = case.configuration.beta
    return "two-sided" if beta == 0 else "one-sided" if beta <= 1 else "beta=2"


def _member_blocks(
    plan: Plan, written: Mapping[str, Any], cases: Sequence[Case], whole: bool, folder: Path
) -> list[Block]:
    """The members of the range's config.

    [beams] and [columns], with the cases' members; and if `whole`, with the book's too.
    """
    beams, columns = [case.beam for case in cases], [case.column for case in cases if case.column]
    grades = {plan.default_grade, *(case.column_grade for case in cases)}
    if whole:
        beams, columns, grades = [*beams, *plan.beams], [*columns, *plan.columns], grades | {*plan.column_grades}
    weakest = min((case.beam_grade for case in cases), key=lambda grade: float(plan.method.strengths.of(grade, 10)[0]))
    of_beams = _members_table(written["beams"], beams, plan.files[0], folder)
    of_columns = _members_table(written.get("columns", {}), columns, plan.files[0], folder)
    return [
        ("[beams]", of_beams | {"fit_plate": True, "grade": weakest}),
        ("[columns]", of_columns | {"grades": sorted(grades), "default_grade": plan.default_grade}),
    ]


def _connection_blocks(found: Range, joints: Sequence[Sequence[Case]], kept: int) -> list[Block]:
    """Each new connection that serves any joint, for the depths of beam that it serves."""
    blocks: list[Block] = []
    for index, c in list(enumerate(found.best.connections))[kept:]:
        served = [cases for cases, plate in zip(joints, found.best.plate, strict=True) if plate == index]
        if depths := [cases[0].beam.serial_depth for cases in served]:
            blocks.append(("[[connections]]", {"name": full_name(c), "beams": {"depth": [min(depths), max(depths)]}}))
    return blocks


def _strengthening_block(plain: Connection, scheme: Strengthening) -> Block:
    """The keys that the scheme adds to a connection."""
    added = name_keys(full_name(replace(plain, strengthening=scheme))).items() - name_keys(full_name(plain)).items()
    keys = {key: value for key, value in sorted(added) if key not in NAME_KEYS}
    return "[[strengthening]]", {key: int(str(value)) if str(value).isdigit() else value for key, value in keys.items()}


def range_config(
    plan: Plan, found: Range, joints: Sequence[Sequence[Case]], every_member: bool, output: Path, verdict: str
) -> str:
    """The config's text. With `every_member` the book has all the plan's members, and otherwise the joints' alone."""
    cases = [case for cases in joints for case in cases]
    written = read_toml(plan.files[0])
    kept = len(found.best.connections) - len(found.cover.chosen)  # of the config's own connections
    configurations = [*as_list(written.get("configurations", []))] if kept else []
    configurations += sorted(set(map(_configuration_for, cases)))
    top = {"format": 1, "title": f"Standard range: {output.stem}"[:150], "method": plan.method.name}
    top |= plan.method.options | {"configurations": list(dict.fromkeys(configurations))}
    blocks = _member_blocks(plan, written, cases, every_member or kept > 0, output.parent)
    if plan.stock:
        blocks.append(("[stock]", plan.stock))
    if kept:
        blocks += [("[[connections]]", block) for block in as_list(written["connections"])]
    blocks += _connection_blocks(found, joints, kept)
    blocks += [_strengthening_block(found.best.connections[0], scheme) for scheme in found.schemes]
    return config_text(verdict, top, blocks)
