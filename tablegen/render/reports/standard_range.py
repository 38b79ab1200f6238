"""A standard range as a book's config, and as a report with its charts."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ..formats.charts import Series, chart
from ..formats.flowing import standalone
from ..formats.words import wording
from ..wording import render


def _value(value: object) -> str:
    """A value as TOML, whose strings, numbers and lists are spelt as in JSON."""
    if isinstance(value, Mapping):
        pairs = [f"{key if key.isidentifier() else json.dumps(key)} = {_value(item)}" for key, item in value.items()]
        return "{ " + ", ".join(pairs) + " }"
    return json.dumps(value, ensure_ascii=False, default=str)


def config_text(comment: str, top: Mapping[str, Any], tables: Sequence[tuple[str, Mapping[str, Any]]]) -> str:
    """A TOML config: a comment, the top keys, then `tables` headed as given, such as `[beams]`."""
    parts = [
        "\n".join([heading, *(f"{key} = {_value(value)}" for key, value in keys.items())])
        for heading, keys in [(f"# {comment}", top), *tables]
    ]
    return "\n\n".join(parts) + "\n"


def range_report(title: str, answer: Mapping[str, Any]) -> bytes:
    """The range's HTML report, with charts of the loads answered and the tonnage against its size."""
    words = wording("design/reports.toml")["range"]

    def figure(key: str) -> str:
        name = words[key]
        points = [(row["connections"], row[key]) for row in answer["curve"]]
        chosen = [point for point in points if point[0] == answer["most_connections"]]
        series = [Series(name, points), Series(words["chosen"], chosen, "dot")]
        return chart(name, words["x_axis"], name, series, (0, points[-1][0]), (0, max(y for _, y in points) or 1), 230)

    charts = [figure("answered"), figure("tonnes")]
    return standalone(render("design/range.html", title=title, a=answer, charts=charts))
