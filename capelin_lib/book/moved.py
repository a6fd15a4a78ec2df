"""The part of the Sphinx extension that keeps a published anchor working after it has moved."""

import posixpath
from html import escape
from typing import Any

from sphinx.application import Sphinx

from capelin_lib.papers.paths import CHAPTERS


def moves() -> dict[str, str]:
    """Return each old address within `chapters`, with the one that took its place."""
    lines = (CHAPTERS / "moved.txt").read_text("utf-8").splitlines()
    return dict(line.split() for line in lines if line and not line.startswith("#"))


def _add_signposts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    for old, new in moves().items():
        name, _, anchor = old.partition(".html#")
        if page == f"chapters/{name}":
            link = escape(posixpath.relpath(new, posixpath.dirname(name) or "."))
            context["body"] += (
                f'<p class="moved" id="{escape(anchor)}">This part of the page has '
                f'<a href="{link}">moved</a>.</p>'
            )


def connect(app: Sphinx) -> None:
    """Leave a signpost at each old anchor, which `moved.js` follows."""
    app.connect("html-page-context", _add_signposts)
