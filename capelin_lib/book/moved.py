"""The part of the Sphinx extension that keeps a published address working after it has moved."""

import posixpath
import shutil
from html import escape
from typing import Any

from sphinx.application import Sphinx

from capelin_lib.papers.paths import CHAPTERS

#: It holds its own style and script, so that no older copy in a browser's cache can be used.
OLD_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>This page has moved</title>
<style>body {{ font-family: sans-serif; }} p.moved:not(:target) {{ display: none; }}</style>
<script>{script}</script>
<h1>This page has moved</h1>
<p>It is now part of <a class="moved-page" href="{link}">{title}</a></p>
{signposts}
</html>
"""


def moves() -> dict[str, str]:
    """Return each old address within `chapters`, with the one that took its place."""
    lines = (CHAPTERS / "moved.txt").read_text("utf-8").splitlines()
    return dict(line.split() for line in lines if line and not line.startswith("#"))


def _page(address: str) -> str:
    return f"chapters/{address.partition('.html')[0]}"


def former_pages(page: str) -> list[str]:
    """Return the pages that have moved into this one, named as Sphinx names them."""
    return [_page(old) for old, new in moves().items() if "#" not in old and _page(new) == page]


def _link(page: str, address: str) -> str:
    return escape(posixpath.relpath(f"chapters/{address}", posixpath.dirname(page)))


def _signposts(page: str) -> str:
    return "".join(
        f'<p class="moved" id="{escape(old.partition("#")[2])}">This part of the page has '
        f'<a href="{_link(page, new)}">moved</a>.</p>'
        for old, new in moves().items()
        if "#" in old and _page(old) == page
    )


def _add_signposts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    if signposts := _signposts(page):
        context["body"] += signposts


def _write_old_pages(app: Sphinx, error: Exception | None) -> None:
    """Sphinx never reads these, so they stay out of the contents, the search and the PDF."""
    if error is not None:
        return
    for address, target in moves().items():
        old, new = _page(address), _page(target)
        if "#" in address or new not in app.env.found_docs:
            continue
        if old in app.env.found_docs:
            raise ValueError(f"moved.txt says that {address} has moved, but _toc.yml lists it")
        html = OLD_PAGE.format(
            script=(CHAPTERS / "_static" / "moved.js").read_text("utf-8"),
            link=_link(old, target),
            title=escape(app.env.titles[new].astext()),
            signposts=_signposts(old),
        )
        (app.outdir / old).parent.mkdir(parents=True, exist_ok=True)
        (app.outdir / f"{old}.html").write_text(html, "utf-8")
        # Old links to the notebook, and those to Binder and Colab, get the new page's.
        sources = app.outdir / "_sources"
        if (sources / f"{new}.ipynb").exists():
            (sources / old).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(sources / f"{new}.ipynb", sources / f"{old}.ipynb")


def connect(app: Sphinx) -> None:
    """Leave a signpost at each old page and anchor, which `moved.js` follows."""
    app.connect("html-page-context", _add_signposts)
    # After the downloads are written.
    app.connect("build-finished", _write_old_pages, priority=900)
