"""Showing results in a notebook. Run as a plain script, a chapter shows nothing."""

import sys
from collections.abc import Iterable, Mapping
from html import escape
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import pandas as pd

from capelin_lib.io.papers import cell_label
from capelin_lib.report.ledger import is_recording


def in_notebook() -> bool:
    """Say whether anyone will see what is shown."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and ipython.get_ipython() is not None and not is_recording()


def publish(bundle: dict[str, Any], metadata: dict[str, Any] | None = None) -> None:
    """Send one output, keyed by media type, to the notebook."""
    if in_notebook():
        import_module("IPython.display").display(bundle, raw=True, metadata=metadata)


class Html(str):
    """Markup that is safe to show as it is."""

    def _repr_html_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<HTML>"


def show_html(html: str) -> None:
    """Show a fragment of HTML."""
    publish({"text/html": html})


def glue(**values: str) -> None:
    """Name formatted numbers, so that the prose can quote them with the ``glue:text`` role."""
    if in_notebook() and find_spec("myst_nb"):
        for name, value in values.items():
            import_module("myst_nb").glue(name, value if type(value) is Html else str(value), False)


def anchor(label: str) -> str:
    """Return the HTML id of an item such as ``table_09``."""
    return label.replace("_", "-")


def html_table(header: Iterable[str], rows: Iterable[str], style: str = "") -> str:
    """Return a table that scrolls sideways on a narrow screen. Each row is its cells' HTML."""
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in header)
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div class="ledger-scroll" tabindex="0"><table class="{f"ledger {style}".strip()}">\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>\n"
    )


def row_header(label: Any) -> str:
    """Return the cell that names a row."""
    return f'<th scope="row">{escape(cell_label(label).replace("_", " "))}</th>'


def frame_header(frame: pd.DataFrame) -> list[str]:
    """Return the column heads of a frame, after one for its row labels."""
    corner = ", ".join(str(name) for name in frame.index.names if name is not None)
    return [name.replace("_", " ") for name in [corner, *map(cell_label, frame.columns)]]


def show_table(
    frame: pd.DataFrame, label: str, caption: str, spec: str | Mapping[Any, str] = ",.3f"
) -> None:
    """Show a table of our own, whole and rounded, so that nbval checks each cell.

    Parameters
    ----------
    frame
        The table.
    label
        Its anchor in the page, such as ``"effort"``.
    caption
        What it shows, with units.
    spec
        A format for all numbers, or one for each column. Text is shown as it is.
    """

    def cell(column: Any, value: Any) -> str:
        if isinstance(value, str):
            return f'<td class="words">{escape(value)}</td>'
        if pd.isna(value):
            return "<td></td>"
        text = format(value, spec if isinstance(spec, str) else spec[column]).replace("inf", "∞")
        # The sign of a rounded zero can differ between CPUs.
        return f"<td>{text if text.strip('+-0.%') else text.lstrip('+-')}</td>"

    rows = (
        row_header(name) + "".join(cell(column, value) for column, value in line.items())
        for name, line in frame.iterrows()
    )
    show_html(
        f'<p class="ledger-caption" id="table-{anchor(label)}">{escape(caption)}</p>\n'
        + html_table(frame_header(frame), rows)
    )
