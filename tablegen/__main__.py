"""Runs the command line, for `python -m tablegen`."""

from .cli import main

main()
