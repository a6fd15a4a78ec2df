"""The part of the Sphinx extension that gives each page with code its way to go live."""

import json
from functools import cache, partial
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_nb.ext.glue.roles import PasteTextRole
from sphinx.application import Sphinx

from capelin_lib.book.cache import contents, digest, files_in
from capelin_lib.book.live import cells, runtime
from capelin_lib.book.moved import former_pages
from capelin_lib.report.gentle import HIDDEN_TITLE
from capelin_lib.report.skipping import CELL_TAG, PAGE_TAG

FOLDER = "_static/live"
#: These keep their names, so that a page in a browser's cache can still say that it is old.
ALWAYS_LOADED = ("live.css", "offer.js")
NEEDS_DATA = (
    "This page cannot run in the browser, because it needs outside data that the book may not "
    "carry. To run it yourself, download its notebook, which fetches them."
)
PARTLY = " The checks that need outside data are skipped."


class _NamedQuote(PasteTextRole):  # type: ignore[misc]
    """Marks a quoted number with its name, so that a live cell can renew it."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        found, messages = super().run()
        for node in found:
            if isinstance(node, nodes.inline):
                node["classes"].append(f"quotes-{self.text}")
        return found, messages


def _static() -> list[Path]:
    return files_in(Path(__file__).parent / "static")


@cache
def _scripts() -> str:
    """Return the scripts' folder. Its name is their hash, so old and new ones never mix."""
    return f"scripts-{digest(contents(_static()))[:12]}"


def _code_cells(app: Sphinx, page: str) -> dict[int, Any]:
    """Return the cells of a page that a reader can run, by their place in its notebook."""
    path = app.srcdir / f"{page}.ipynb"
    found = json.loads(path.read_bytes())["cells"] if path.exists() else []
    return {place: cell for place, cell in enumerate(found) if cells.is_live(cell)}


def _about(place: int, cell: Any) -> dict[str, Any]:
    scraps = (output.get("metadata", {}).get("scrapbook") for output in cell["outputs"])
    return {
        **cells.describe(cell),
        "place": place,
        "picksFile": cells.FILE_TAG in cells.tags(cell),
        "quotes": [scrap["name"] for scrap in scraps if scrap],
        "summary": cells.summary(cell["outputs"]),
    }


def _mark_cells(app: Sphinx, doctree: nodes.document) -> None:
    for node in doctree.findall(nodes.container):
        if node.get("nb_element") == "cell_code":
            node["classes"].append(f"place-{node['cell_index']}")


def _add_control(
    archives: dict[str, bytes], app: Sphinx, page: str, template: str, context: Any, tree: Any
) -> None:
    if not (code := _code_cells(app, page)):
        return
    tags = {tag for cell in code.values() for tag in cells.tags(cell)}
    if PAGE_TAG in tags:
        control = f'<p class="live-offer">{NEEDS_DATA}</p>'
    else:
        local = bool(app.config.capelin_pyodide)
        ours = sum(map(len, archives.values()))
        size = (
            f"{(runtime.PYODIDE_BYTES + ours) / 1e6:.0f} MB from this site"
            if local
            else f"{runtime.PYODIDE_BYTES / 1e6:.0f} MB from {runtime.HOST}, "
            f"and {ours / 1e6:.0f} MB from this site"
        )
        settings = {
            "page": page,
            "formerPages": former_pages(page),
            "scripts": _scripts(),
            "size": size,
            "hiddenTitle": HIDDEN_TITLE,
            "pyodide": "../pyodide/" if local else runtime.OFFICIAL,
            "packages": runtime.FROM_PYODIDE,
            "archives": [f"../{name}" for name in archives],
            "cells": [_about(place, cell) for place, cell in code.items()],
        }
        inert = json.dumps(settings).replace("<", "\\u003c")
        control = (
            '<div class="live-offer"><button type="button">Edit and run this page</button> '
            f'<span role="status">Python runs in your browser. It downloads up to {size}.'
            f"{PARTLY * (CELL_TAG in tags)}</span>"
            f'<script type="application/json">{inert}</script></div>'
        )
    context["body"] = context["body"].replace("</h1>", f"</h1>\n{control}", 1)


def _write_files(archives: dict[str, bytes], app: Sphinx) -> None:
    """Write them before the pages, so that Sphinx can put a checksum in their addresses."""
    folder = app.outdir / FOLDER
    files = {p.name if p.name in ALWAYS_LOADED else f"{_scripts()}/{p.name}": p for p in _static()}
    files |= {f"pyodide/{Path(path).name}": Path(path) for path in app.config.capelin_pyodide}
    for name, content in (archives | {k: path.read_bytes() for k, path in files.items()}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def connect(app: Sphinx) -> None:
    """Add the `capelin_pyodide` setting, which lists a local runtime's files, and the control."""
    archives = runtime.archives()
    app.add_config_value("capelin_pyodide", [], "html")
    app.add_css_file("live/live.css")
    app.add_js_file("live/offer.js", loading_method="defer")
    app.add_role_to_domain("glue", "text", _NamedQuote(), override=True)
    app.connect("doctree-read", _mark_cells)
    app.connect("html-page-context", partial(_add_control, archives))
    app.connect("builder-inited", partial(_write_files, archives))
