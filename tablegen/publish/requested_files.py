"""The files that a user asks for beside an answer."""

import re
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from ..errors import InputError
from ..inputs.values import tidy
from ..render.formats.heading import JobHeading
from ..render.formats.metrics import undrawable


@dataclass(frozen=True)
class RequestedFiles:
    """The sheet and the cutting files that the user has asked for, if any."""

    sheet: Path | None
    summary: bool
    cut: Path | None
    heading: JobHeading

    def __post_init__(self) -> None:
        if self.summary and not self.sheet:
            raise InputError("--summary shortens a calculation sheet; name its file too")

    @property
    def warnings(self) -> list[str]:
        """What to say of a heading that is not used, or cannot be drawn."""
        if not (self.sheet or self.cut):
            return [
                f"--{key} is not used, since no sheet is written" for key, text in vars(self.heading).items() if text
            ]
        drawn = self.cut or (self.sheet and self.sheet.suffix.lower() == ".pdf")
        return undrawable(*vars(self.heading).values()) if drawn else []


def heading_of(**texts: str) -> JobHeading:
    """The heading of a sheet, from the user's texts."""
    for key, text in texts.items():
        if re.search("[\ud800-\udfff]", text):
            raise InputError(f"--{key} is not text in this terminal's encoding; type it again")
        limits.enforce(len(text), limits.HEADING_LENGTH, f"letters in --{key}", "shorten it")
    return JobHeading(**{key: tidy(text) for key, text in texts.items()})
