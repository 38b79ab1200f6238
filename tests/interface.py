"""Every name, and the type of every value, that a user's program can depend on.

Run it to record a release: python tests/interface.py FOLDER.
"""

import inspect
import io
import json
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import click
import openpyxl
import pandas as pd
from helpers import command

import tablegen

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
    from tablegen.cli.commands import commands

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


def json_types(value, path=""):
    """Each place in a JSON answer, with the type of every value found there. Whole numbers are numbers too."""
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in json_types(inner, f"{path}.{key}".lstrip("."))}
    if isinstance(value, list):
        return {found for inner in value for found in json_types(inner, f"{path}[]")}
    return set() if value is None else {f"{path}: {type(value).__name__.replace('int', 'float')}"}


def frame_types(frame):
    """Each column with the type of every value in it that is not missing."""
    return {f"{name}: {type(value).__name__}" for name in frame for value in frame[name].dropna().tolist()}


def workbook_types(path, sheets):
    book = openpyxl.load_workbook(path)
    tables = {name: list(book[name].values) for name in sheets}
    return json_types(
        {name: [dict(zip(rows[0], row, strict=False)) for row in rows[1:]] for name, rows in tables.items()}
    )


def answered(*arguments):
    """The types in the JSON that a command prints. It runs apart, so that any release can be recorded."""
    done = subprocess.run([sys.executable, "-m", "tablegen", *map(str, arguments), "--json"], capture_output=True)
    return json_types(json.loads(done.stdout))


def types(folder):
    config, schedule, workbook = RELEASE / "small.toml", RELEASE / "schedule.csv", folder / "types.xlsx"
    book = RELEASE / "configs" / "ub-en1993.toml"
    joint = tablegen.check(*CHECK[1:4], moment=90, shear=50, axial=10)
    found = {
        "Joint": json_types({name: getattr(joint, name) for name in dir(joint) if not name.startswith("_")}),
        "sweep frame": frame_types(tablegen.sweep(config)),
        "select frame": frame_types(tablegen.select(config, beam="457x191x67", column="254x254x73", moment=9, shear=9)),
        "schedule frame": frame_types(tablegen.select(book, schedule)),
        "check --json": answered(*CHECK, "--span", 8, "--udl", 20),
        "select --json": answered("select", config, *ONE_JOINT),
        "schedule --json": answered("select", book, schedule, "-o", workbook),
        "schedule workbook": workbook_types(workbook, ("Schedule", "Plates", "Bolts")),
        **{name: answered("design", RELEASE / "configs" / f"{name}.toml", "--no-report") for name in DESIGNS},
    }
    return {part: sorted(names) for part, names in found.items()}


def record(found, path):
    lines = [f" {json.dumps(key)}: {json.dumps(names)}" for key, names in found.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    for name, recorded in (("interface.json", interface), ("types.json", types)):
        if not (path := Path(sys.argv[1], name)).exists():  # a release's record is never remade
            with tempfile.TemporaryDirectory() as scratch:
                record(recorded(Path(scratch)), path)
