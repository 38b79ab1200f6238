"""A document that flows from page to page, as a PDF or as one HTML file."""

import base64
import re

from ...resources import TEMPLATES
from .pdf import to_pdf

STYLES = ("base.css", "sheet/sheet.css")
_SET_LINES = ("set", "small-print")  # the classes of the paragraphs that cannot wrap


def page_pdf(html: str) -> bytes:
    """The document as a PDF."""
    return to_pdf(html, STYLES, must_fit=_SET_LINES)


def standalone(html: str) -> bytes:
    """One HTML file that carries its own styles and fonts."""

    def embed(match: re.Match) -> str:
        return f'url("data:font/ttf;base64,{base64.b64encode((TEMPLATES / match[1]).read_bytes()).decode()}")'

    css = "".join((TEMPLATES / name).read_text(encoding="utf-8") for name in STYLES)
    styles = re.sub(r'url\("([^"]+)"\)', embed, css)
    return html.replace("</head>", f"<style>{styles}</style></head>", 1).encode()
