"""The record that an edition keeps of its own files and inputs. It needs only the standard library,
so that finding a book up to date is quick."""

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..resources import DATA, PACKAGE, ROOT, TEMPLATES

MANIFEST = "manifest.json"
FORMAT = 1


def manifest_bytes(files: Iterable[str], details: dict[str, Any]) -> bytes:
    """The manifest of an edition with those files, as it is written."""
    return json.dumps({"made_by": "tablegen", "format": FORMAT, **details, "files": sorted(files)}, indent=1).encode()


def read_manifest(folder: Path, name: str = MANIFEST) -> dict[str, Any]:
    """The manifest of the edition in that folder; empty if it holds none."""
    try:
        manifest = json.loads((folder / name).read_bytes())
        return manifest if manifest["made_by"] == "tablegen" and isinstance(manifest["files"], list) else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _program_files(with_design: bool) -> list[Path]:
    templates = [path for path in TEMPLATES.rglob("*") if path.is_file() and not path.name.startswith(".")]
    files = sorted([*PACKAGE.rglob("*.py"), DATA / "bolts.csv", *templates])
    return [path for path in files if with_design or not {"design", "reports"} & {*path.relative_to(ROOT).parts}]


def _digest(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _resolve(record: dict[str, Any], config: Path) -> list[Path]:
    catalogue_paths = [config.parent / name for name in record["catalogues"]]
    return [config, *catalogue_paths, *(DATA / name for name in record["built_in"]), *_program_files(record["design"])]


def inputs_record(files: tuple[Path, ...], with_design: bool) -> dict[str, Any]:
    """The record of what a book was built from.

    `files` are the config, then its catalogues. Paths are kept relative, so that the record repeats.
    """
    config, *catalogues = files

    def relative(path: Path) -> str:
        same_drive = path.absolute().anchor == config.absolute().anchor
        return Path(os.path.relpath(path, config.parent) if same_drive else path).as_posix()

    record = {
        "catalogues": [relative(path) for path in catalogues if path.parent != DATA],
        "built_in": [path.name for path in catalogues if path.parent == DATA],
        "design": with_design,
    }
    return record | {"digest": _digest(_resolve(record, config))}


def is_current(config: Path, folder: Path, formats: Iterable[str] = ()) -> bool:
    """Whether the edition is whole, with those formats, and none of its inputs is newer than it or different."""
    manifest = read_manifest(folder)
    try:
        inputs, built = _resolve(manifest["inputs"], config), (folder / MANIFEST).stat().st_mtime
        whole = all((folder / name).is_file() for name in manifest["files"])
        whole &= set(formats) <= set(manifest.get("formats", formats))
        older = all(path.stat().st_mtime <= built for path in inputs)
        return whole and older and _digest(inputs) == manifest["inputs"]["digest"]
    except (OSError, KeyError, TypeError):
        return False
