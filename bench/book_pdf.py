"""A book's PDF alone, made as a build makes it."""

import sys

from tablegen.publish.build import prepare
from tablegen.publish.workers import workers
from tablegen.render.book.pagination import paginate
from tablegen.render.book.pdf import batches, bind, draw_pages


def main() -> None:
    book = prepare(sys.argv[1]).make(False)
    pages = paginate(book)
    with workers() as submit:
        drawn = [submit(draw_pages, *batch) for batch in batches(book, pages)]
        bind(book, pages, [batch.result() for batch in drawn])


if __name__ == "__main__":
    main()
