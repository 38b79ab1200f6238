"""The group of commands. Each imports what it needs when it runs, so that `--help` and `check` start quickly."""

import os
import sys

import click

from ..errors import BuildError, InputError
from ..version import __version__
from . import build, check, design, diff, init, select, standardise, sweep
from .options import BAD_INPUT, NOT_FINISHED


@click.group(
    commands=[
        build.build,
        init.init,
        check.check,
        select.select,
        standardise.standardise,
        diff.diff,
        sweep.sweep,
        design.design,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(__version__)
def commands() -> None:
    """Capacity tables for bolted end-plate beam-to-column connections.

    A CONFIG is a TOML file, or the name of a shipped one such as ub-en1993.

    Exit status: 0 done; 1 a joint fails or books differ; 2 bad input; 3 the machine could not finish.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console may lack Greek letters
            stream.reconfigure(errors="replace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no sum here is large enough to share out
    try:
        sys.exit(commands(prog_name="tablegen", standalone_mode=False))
    except click.ClickException as error:
        error.show()
        sys.exit(BAD_INPUT)
    except (InputError, BuildError) as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else NOT_FINISHED)
    except click.Abort:
        click.echo("Stopped. Nothing was left half-written.", err=True)
        sys.exit(130)
