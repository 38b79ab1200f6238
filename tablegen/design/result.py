"""What a design finds: numbers and a verdict. Its pages are made in `render/reports/`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..inputs.configs.schema import Document
from ..selection.take_off import Order
from .verdict import DesignCheck


@dataclass(frozen=True)
class DesignResult:
    """A finished design of any kind: its verdict, its figures, and the tables of its report."""

    name: str
    kind: str  # which report it gets
    config: Document
    answer: dict[str, Any]  # what the command prints
    frames: dict[str, pd.DataFrame]
    passes: bool = True
    warnings: list[str] = field(default_factory=list)
    details: object = None  # what that report draws from, in the kind's own type
    csv: tuple[str, ...] = ()  # frames to write as CSV too
    plates: tuple[Order, ...] = ()
    checks: Sequence[DesignCheck] = ()
    reason: str = ""  # what governs the verdict
