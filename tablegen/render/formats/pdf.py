"""HTML into PDF by WeasyPrint, which may read the shipped templates and nothing else."""

import atexit
import contextlib
import gc
import io
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING
from urllib.parse import urlsplit
from urllib.request import url2pathname

from ...errors import BuildError
from ...resources import TEMPLATES
from ...version import __version__
from .css_sizes import with_sizes_put_in
from .overruns import refuse_overruns
from .spaced_font import with_added_spaces

if TYPE_CHECKING:
    from pypdf import PdfWriter
    from weasyprint import CSS, URLFetcher
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcherResponse

_PANGO = """PDF output needs the Pango library, which WeasyPrint could not load:
  {error}
Install it, then try again:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
  Windows:         in MSYS2, pacman -S mingw-w64-x86_64-pango; then set WEASYPRINT_DLL_DIRECTORIES to its bin folder"""


@cache
def weasyprint() -> ModuleType:
    """The WeasyPrint module, loaded on first use. Raises BuildError, with advice, if Pango is missing."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints its own banner before it fails
            import weasyprint
    except (OSError, ImportError) as error:
        raise BuildError(_PANGO.format(error=error)) from None
    return weasyprint


def why_no_pdf() -> str:
    """Why this machine cannot write PDF; empty if it can."""
    try:
        weasyprint()
    except BuildError as error:
        return str(error)
    return ""


def not_written(what: str) -> dict[str, str]:
    """The entry that says `what` could not be written, for an answer whose other files were."""
    return {"not_written": f"{what} could not be written. {why_no_pdf()}"}


@cache
def fetcher() -> "URLFetcher":
    """WeasyPrint's reader of URLs, which refuses anything outside templates/."""

    weasyprint()  # which explains itself if it cannot be loaded
    from weasyprint import URLFetcher

    class TemplatesOnly(URLFetcher):
        def fetch(self, url: str, headers: dict[str, str] | None = None) -> "URLFetcherResponse":
            parts = urlsplit(url)
            path = Path(url2pathname(parts.path)).resolve()
            if parts.scheme != "file" or parts.netloc or not path.is_relative_to(TEMPLATES.resolve()):
                raise ValueError(f"{url} is outside the book's own files")
            if path.suffix == ".ttf":
                return weasyprint().urls.URLFetcherResponse(url, with_added_spaces(path))
            return super().fetch(url, headers)

    return TemplatesOnly()


@cache
def _styles(sheets: tuple[str, ...]) -> tuple[list["CSS"], "FontConfiguration"]:
    """The parsed stylesheets, and the fonts that they load."""
    fonts = weasyprint().text.fonts.FontConfiguration()
    parsed = [
        weasyprint().CSS(
            string=with_sizes_put_in(name),
            base_url=(TEMPLATES / name).as_uri(),
            font_config=fonts,
            url_fetcher=fetcher(),
        )
        for name in sheets
    ]
    return parsed, fonts


def to_pdf(
    html: str,
    stylesheets: tuple[str, ...],
    pages: int | None = None,
    must_fit: tuple[str, ...] = (),
    first_page: int = 1,
) -> bytes:
    """Draw the HTML with those shipped stylesheets. `pages`, if given, is how many the layout has promised.

    Text that overruns within an element of a class in `must_fit` is a BuildError, which counts from `first_page`.
    """
    styles, fonts = _styles(stylesheets)
    document = weasyprint().HTML(string=html, url_fetcher=fetcher()).render(stylesheets=styles, font_config=fonts)
    refuse_overruns(document, must_fit, first_page)
    if pages not in (None, len(document.pages)):
        raise BuildError(f"the text of {pages} pages ran on to {len(document.pages)}; shorten the title or the names")
    return document.write_pdf()


@atexit.register
def _release_fonts() -> None:
    """Free the fonts before Python closes down.

    WeasyPrint removes its folder of fonts when they are freed, which it cannot do once Python is closing down.
    """
    if _styles.cache_info().currsize:
        _styles.cache_clear()
        gc.collect()


def joined(parts: Iterable[bytes], title: str, subject: str = "") -> "PdfWriter":
    """Several PDFs as one, with its title and subject."""
    from pypdf import PdfWriter

    writer = PdfWriter()
    for part in parts:
        writer.append(io.BytesIO(part))
    writer.add_metadata({"/Title": title, "/Subject": subject, "/Producer": f"tablegen {__version__}"})
    return writer


def as_bytes(writer: "PdfWriter") -> bytes:
    """The contents of the PDF's file."""
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()
