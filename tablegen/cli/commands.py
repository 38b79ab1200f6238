"""The group of commands. Each imports what it needs when it runs, so that `--help` and `check` start quickly."""

import errno
import os
import shlex
import sys
from contextlib import suppress

import click

from ..errors import BuildError, InputError
from ..inputs.questions import OpenQuestion
from ..version import __version__
from . import build, check, design, diff, init, select, standardise, sweep
from .options import BAD_INPUT, NOT_FINISHED
from .spelling import spell_out_on_console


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


def _status() -> int:
    """Run the command, and return its exit status.

    Not through click's own `main`, which would give a closed pipe the status of a joint that fails.
    """
    try:
        with commands.make_context("tablegen", sys.argv[1:]) as context:
            commands.invoke(context)
    except click.exceptions.Exit as finished:
        return finished.exit_code
    except SystemExit as finished:
        return int(finished.code or 0)
    return 0


def _with_command(question: OpenQuestion) -> str:
    """The question, and the user's own command with the options that answer it."""
    command = " ".join(["tablegen", shlex.join(sys.argv[1:]), *map(str, question.options)])
    how = "Run this, with one choice in place of each <...>" if "<" in command else "If that is right, run"
    return f"{question}\n{how}:\n  {command}"


def _explained(error: Exception) -> tuple[int, str]:
    if isinstance(error, OpenQuestion):
        return BAD_INPUT, _with_command(error)
    if isinstance(error, InputError | BuildError):
        return BAD_INPUT if isinstance(error, InputError) else NOT_FINISHED, str(error)
    if isinstance(error, OSError) and error.errno == errno.ENAMETOOLONG:
        return BAD_INPUT, f"{str(error.filename)[:60]!r}: the name is too long for this system"
    if isinstance(error, OSError | MemoryError):
        reason = "out of memory" if isinstance(error, MemoryError) else error.strerror or str(error)
        if isinstance(error, FileNotFoundError) and error.filename is None:
            reason = "the current folder no longer exists"
        return NOT_FINISHED, f"could not finish: {reason}. What was there before is unchanged"
    if os.environ.get("TABLEGEN_DEBUG") or isinstance(error.__context__, KeyboardInterrupt):
        raise error
    return NOT_FINISHED, f"a fault in tablegen itself ({error!r:.200}). Please report it; TABLEGEN_DEBUG=1 shows where"


def main() -> None:
    """Run the command line with the program's own arguments, and exit with its status."""
    if sys.stdout is None:  # it was closed before the command began
        sys.exit(NOT_FINISHED)
    spell_out_on_console()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no sum here is large enough to share out
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")  # it clears up after Ctrl-C, and need not say so
    try:
        status = _status()
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        status = BAD_INPUT
    except Exception as error:
        status, text = _explained(error)
        with suppress(OSError):
            click.echo(f"error: {text}", err=True)
        try:
            sys.stdout.flush()
        except OSError:  # or Python would try again at exit, and change the status
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
