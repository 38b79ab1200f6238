"""Every name that a user's program can depend on. Run it to record a release: python tests/interface.py FILE."""

import inspect
import io
import json
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import click
import pandas as pd
from helpers import command

import tablegen
from tablegen.cli.commands import commands

RELEASE = Path(__file__).parent / "released" / "1.0.0"
CHECK = ("check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107", "--moment", 90, "--shear", 50, "--axial", 10)
ONE_JOINT = ("--beam", "457x191x67", "--column", "254x254x107", "--moment", 90, "--shear", 50)
DESIGNS = ("moment-rotation", "braced", "predesign", "wind-moment", "seismic")


def json_keys(value, prefix=""):
    if isinstance(value, list):
        return json_keys(value[0], prefix) if value else []
    if not isinstance(value, dict):
        return []
    return [path for key, inner in value.items() for path in (prefix + key, *json_keys(inner, f"{prefix}{key}."))]


def printed(*arguments):
    with redirect_stdout(io.StringIO()) as stream:
        assert command(*arguments, "--json") in (0, 1)
    return json_keys(json.loads(stream.getvalue()))


def files_in(folder):
    """Files, sheets, and the columns of each sheet or CSV file that holds a flat table."""
    names = []
    for path in sorted(path for path in folder.rglob("*") if path.is_file() and not path.name.startswith(".")):
        name = path.relative_to(folder).as_posix()
        names.append(name)
        if path.suffix == ".csv":
            names += [f"{name}:{column}" for column in pd.read_csv(path)]
        for sheet, frame in pd.read_excel(path, sheet_name=None).items() if path.suffix == ".xlsx" else ():
            flat = len(frame.columns) > 1 and not any(str(column).startswith("Unnamed") for column in frame)
            names += [f"{name}:{sheet}", *(f"{name}:{sheet}:{column}" for column in frame if flat)]
    return names


def parameters(function):
    """Those that may be given by position carry their place."""
    found = inspect.signature(function).parameters.values()
    return [p.name if p.kind is p.KEYWORD_ONLY else f"{place}:{p.name}" for place, p in enumerate(found) if p.kind < 4]


def interface(folder):
    config, schedule = RELEASE / "small.toml", RELEASE / "schedule.csv"
    book = tablegen.build(config, folder / "books")
    other = folder / "small.toml"
    other.write_text(config.read_text().replace("S355", "S275"))
    (folder / "beams.csv").write_bytes((RELEASE / "beams.csv").read_bytes())
    checked, selected = folder / "check", folder / "select"
    curves = ("--span", 8, "--udl", 20, "--curve", checked / "curve.csv", "--cut", checked)
    return {
        "python": tablegen.__all__,
        "Joint": [name for name in dir(tablegen.Joint) if not name.startswith("_")],
        **{f"{name}()": parameters(getattr(tablegen, name)) for name in ("build", "check", "select", "sweep")},
        **{
            f"tablegen {name}": [
                flag for item in found.get_params(click.Context(found)) for flag in item.opts if flag.startswith("-")
            ]
            for name, found in commands.commands.items()
        },
        "sweep frame": list(tablegen.sweep(config)),
        "select frame": list(tablegen.select(config, beam="457x191x67", column="254x254x73", moment=9, shear=9)),
        "check --json": printed(*CHECK, *curves),
        "check files": files_in(checked),
        "select --json": printed("select", config, *ONE_JOINT),
        "schedule --json": printed("select", "ub-en1993", schedule, "-o", selected / "job.xlsx", "--cut", selected),
        "schedule files": [name for name in files_in(selected) if name.startswith(("job", "P1"))],
        "diff --json": printed("diff", book, tablegen.build(other, folder / "other")),
        "book files": files_in(book),
        "manifest": json_keys(json.loads((book / "manifest.json").read_text())),
        **{f"{name} --json": printed("design", RELEASE / "configs" / f"{name}.toml", "-o", folder) for name in DESIGNS},
        **{f"{name} files": files_in(folder / name) for name in DESIGNS},
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = [f" {json.dumps(key)}: {json.dumps(names)}" for key, names in interface(Path(scratch)).items()]
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n")
