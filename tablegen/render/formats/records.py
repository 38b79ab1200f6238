"""A frame as JSON would hold it."""

import json
from typing import Any


def records(frame: Any) -> list[dict[str, Any]]:
    """A DataFrame's rows, with None for what is missing."""
    return json.loads(frame.to_json(orient="records"))
