"""Data runs down: a folder imports only those before it."""

import ast

import pytest

from tablegen.resources import PACKAGE

RENDER = ["formats", "wording", "drawings", "sheet", "book", "reports"]
LAYERS = ["progress", "inputs", "parts", "methods", "joint", "tables", "selection", "design"]
LAYERS += [*(f"render.{part}" for part in RENDER), "publish", "cli"]


def imported_by(path):
    package = path.relative_to(PACKAGE).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) - node.level + 1], *filter(None, [node.module])]
            yield from (".".join([*base, name.name]) for name in node.names)


def layer_of(module):
    return next((layer for layer in LAYERS if f"{module}.".startswith(f"{layer}.")), None)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    paths = [
        path
        for path in PACKAGE.rglob("*.py")
        if layer_of(".".join(path.relative_to(PACKAGE).with_suffix("").parts)) == layer
    ]
    allowed = [] if layer == "render.formats" else LAYERS[: LAYERS.index(layer)]  # formats know nothing of steel
    assert paths
    for path in paths:
        assert {layer_of(module) for module in imported_by(path)} <= {None, layer, *allowed}, path


def test_every_folder_has_its_place():
    folders = {".".join(path.parent.relative_to(PACKAGE).parts) for path in PACKAGE.rglob("*/__init__.py")}
    assert {folder for folder in folders if not layer_of(folder)} == {"render"}
