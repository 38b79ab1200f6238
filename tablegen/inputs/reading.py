"""The account of how a user's file was read, which goes wherever its results do."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field

PASSED_OVER = "passed over"


@dataclass(frozen=True)
class ColumnUse:
    """How one column of a user's file was read."""

    file: str
    column: str
    heading: str
    read_as: str  # a key, or PASSED_OVER
    unit: str = ""
    sign: str = ""
    remark: str = ""


@dataclass
class Reading:
    """How a user's files were read: the use of each column, and any warnings."""

    columns: list[ColumnUse] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def warn(self, text: str) -> None:
        """Add a warning, unless it is there already."""
        if text not in self.warnings:
            self.warnings.append(text)

    def __add__(self, other: "Reading") -> "Reading":
        return Reading(self.columns + other.columns, self.warnings + other.warnings)

    def as_dict(self) -> dict[str, list]:
        """The record as it goes into JSON, and into a frame's `attrs`."""
        return {"columns_read": [asdict(use) for use in dict.fromkeys(self.columns)], "warnings": self.warnings}

    def as_rows(self) -> list[dict[str, str]]:
        """The record as rows of a worksheet: the columns, then the warnings."""
        warnings = [ColumnUse("", "", "", "warning", remark=text) for text in self.warnings]
        return [asdict(use) for use in (*dict.fromkeys(self.columns), *warnings)]


def some(items: Iterable[object], most: int = 8) -> str:
    """A list for a message, cut short if it is long."""
    texts = list(dict.fromkeys(map(str, items)))
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")
