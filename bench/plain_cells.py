"""The baseline for the PDF: the book's own pages, with every table as plain cells, in one process."""

import sys

from tablegen.publish.build import prepare
from tablegen.render.book.pagination import paginate
from tablegen.render.book.pdf import STYLES, batches
from tablegen.render.formats.pdf import to_pdf
from tablegen.render.wording import environment

CELLS = """{% extends "book/print.html" %}{% block piece %}{% from "site/table.html" import html_table %}
<p class="caption">{{ piece.table.caption }}</p>
<div style="font-size:{{ piece.font }}px;line-height:{{ piece.line - 2 }}px;white-space:nowrap">
{{ html_table(piece.table) }}</div>{% endblock %}"""


def main() -> None:
    book = prepare(sys.argv[1]).make(False)
    template = environment().from_string(CELLS)
    for cover, pages, total in batches(book, paginate(book)):
        to_pdf(template.render(book=cover, pages=pages, total=total), STYLES)


if __name__ == "__main__":
    main()
