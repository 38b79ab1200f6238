"""A frame as JSON would hold it."""

import json
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def records(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    """A DataFrame's rows, with None for what is missing."""
    return json.loads(frame.to_json(orient="records"))
