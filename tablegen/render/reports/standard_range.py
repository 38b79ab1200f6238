"""A standard range as a book's config, and as a report with its charts."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ..formats.charts import Series, chart
from ..formats.flowing import standalone
from ..wording import render


def _value(value: Any) -> str:
    """JSON spells TOML's strings, numbers and lists."""
    if isinstance(value, Mapping):
        return (
            "{ "
            + ", ".join(
                f"{json.dumps(key) if not key.isidentifier() else key} = {_value(own)}" for key, own in value.items()
            )
            + " }"
        )
    return json.dumps(value, ensure_ascii=False, default=str)


def config_text(comment: str, top: Mapping[str, Any], tables: Sequence[tuple[str, Mapping[str, Any]]]) -> str:
    """`tables` are headed as given, such as `[beams]` or `[[connections]]`."""
    parts = [
        "\n".join([heading, *(f"{key} = {_value(value)}" for key, value in keys.items())])
        for heading, keys in [(f"# {comment}", top), *tables]
    ]
    return "\n\n".join(parts) + "\n"


def range_report(title: str, answer: Mapping[str, Any]) -> bytes:
    def figure(name: str, key: str) -> str:
        points = [(row["connections"], row[key]) for row in answer["curve"]]
        chosen = [point for point in points if point[0] == answer["most_connections"]]
        series = [Series(name, points), Series("Chosen", chosen, "dot")]
        return chart(
            name, "Connections in the range", name, series, (0, points[-1][0]), (0, max(y for _, y in points) or 1), 230
        )

    charts = [figure("Loads answered", "answered"), figure("Tonnes", "tonnes")]
    return standalone(render("design/range.html", title=title, a=answer, charts=charts))
