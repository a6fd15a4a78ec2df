"""Showing results in a notebook. Run as a plain script, a chapter shows nothing."""

import csv
import sys
from collections.abc import Mapping
from html import escape
from importlib import import_module
from importlib.util import find_spec
from io import StringIO
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from capelin_lib.report.ledger import is_silent
from capelin_lib.report.markup import (
    anchor,
    csv_link,
    fold,
    frame_header,
    grid_table,
    levels,
    row_header,
    table_caption,
)

#: Starts the media type of a value that is named for the prose, and not shown in its cell.
GLUED = "application/papermill.record/"


def in_notebook() -> bool:
    """Say whether anyone will see what is shown."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and ipython.get_ipython() is not None and not is_silent()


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
    if not (find_spec("myst_nb") or sys.platform == "emscripten"):
        return
    for name, value in values.items():
        shown = {"text/plain": repr(value if isinstance(value, Html) else str(value))}
        if isinstance(value, Html):
            shown["text/html"] = str(value)
        # This is what `myst_nb.glue` sends, without the seconds that it takes to import Sphinx.
        publish(
            {GLUED + kind: text for kind, text in shown.items()},
            {"scrapbook": {"name": name, "mime_prefix": GLUED}},
        )


def span(values: ArrayLike, spec: str) -> str:
    """Return the least and the greatest of some numbers in a format, or one if they look alike.

    >>> span([[0.25, 0.5], [0.1, 0.3]], ".0%"), span([1.01, 1.02], ".1f")
    ('10% to 50%', '1.0')
    """
    numbers = np.asarray(values)
    return " to ".join(dict.fromkeys(format(end, spec) for end in (numbers.min(), numbers.max())))


def show_downloads(tables: Mapping[str, pd.DataFrame]) -> None:
    """Show a link to each table as a CSV file, with six significant digits."""
    links = []
    for name, table in tables.items():
        text = table.to_csv(index=False, float_format="%.6g", lineterminator="\n")
        links.append(csv_link(csv.reader(StringIO(text)), name, f"{name}.csv"))
    show_html(f'<p class="downloads">Download {", ".join(links)}.</p>')


def show_table(
    frame: pd.DataFrame,
    label: str,
    caption: str,
    spec: str | Mapping[Any, str] = ",.3f",
    *,
    folded: bool = False,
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
    folded
        Whether to show only the caption until the reader opens it.
    """

    def text(column: Any, value: Any) -> str:
        if isinstance(value, str):
            return value
        if pd.isna(value):
            return ""
        digits = format(value, spec if isinstance(spec, str) else spec[column])
        # The sign of a rounded zero can differ between CPUs.
        return digits if digits.strip("+-0.%") else digits.lstrip("+-")

    corner = [str(name or "") for name in frame.index.names]
    rows, plain = [], [corner + frame_header(frame)[1:]]
    for name, line in frame.iterrows():
        cells, values = [row_header(name)], levels(name)
        for column, value in line.items():
            shown = text(column, value)
            if isinstance(value, str):
                cells.append(f'<td class="words">{escape(shown)}</td>')
            else:
                cells.append(f"<td>{shown.replace('inf', '∞')}</td>")
            values.append(shown if isinstance(value, str) else shown.replace(",", ""))
        rows.append(cells)
        plain.append(values)
    title = f"{'' if folded else escape(caption)} {csv_link(plain, label)}".strip()
    html = table_caption(f"table-{anchor(label)}", title)
    html += grid_table(frame_header(frame), rows)
    show_html(fold(escape(caption), html) if folded else html)
