"""The command line."""

from .commands import commands, main

__all__ = ["commands", "main"]
