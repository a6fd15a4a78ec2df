"""The pieces of HTML from which every table and caption is made."""

import csv
import re
from collections.abc import Iterable, Sequence
from html import escape, unescape
from io import StringIO
from typing import Any
from urllib.parse import quote

import pandas as pd

from capelin_lib.papers.transcription import cell_label

#: The width of the page at 1280 px, and the padding of a cell, in digits of a wide font.
PAGE_WIDTH, PADDING = 88.5, 1.45


def anchor(label: str) -> str:
    """Return the HTML id of an item such as ``table_09``."""
    return label.replace("_", "-")


def _link_to(identifier: str) -> str:
    return f'<a class="headerlink" href="#{identifier}" title="Link to this">#</a>'


def table_caption(identifier: str, html: str) -> str:
    """Return the caption above a table. It ends with a link to itself, for readers to cite."""
    return f'<p class="ledger-caption" id="{identifier}">{html}{_link_to(identifier)}</p>\n'


def figure_top(identifier: str) -> str:
    """Return a figure's anchor. On the caption, it would bring the reader to what follows."""
    return f'<div class="figure-top" id="{identifier}"></div>\n'


def figure_caption(identifier: str, html: str, attributes: str = "") -> str:
    """Return the caption below a figure. It ends with a link to the `figure_top`."""
    return f'<p class="figure-caption"{attributes}>{html}{_link_to(identifier)}</p>\n'


def csv_link(rows: Iterable[Iterable[str]], name: str, words: str = "CSV") -> str:
    """Return a link that holds a whole CSV file, and so works wherever the table is shown."""
    text = StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    address = f"data:text/csv;charset=utf-8,{quote(text.getvalue(), safe=',')}"
    return f'<a href="{address}" download="{name}.csv">{words}</a>'


def html_table(header: Iterable[str], rows: Iterable[str], style: str = "") -> str:
    """Return a table that scrolls sideways on a narrow screen. Each row is its cells' HTML."""
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in header)
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div class="ledger-scroll" tabindex="0"><table class="{f"ledger {style}".strip()}">\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>\n"
    )


def levels(label: Any) -> list[str]:
    return [cell_label(level) for level in (label if isinstance(label, tuple) else [label])]


def row_header(label: Any) -> str:
    """Return the cell that names a row."""
    words = ", ".join(levels(label))
    return f'<th scope="row">{escape(words.replace("_", " "))}</th>'


def frame_header(frame: pd.DataFrame) -> list[str]:
    """Return the column heads of a frame, after one for its row labels."""
    corner = ", ".join(str(name) for name in frame.index.names if name is not None)
    return [name.replace("_", " ") for name in [corner, *map(cell_label, frame.columns)]]


def _width(cell: str) -> float:
    """Return the least width of a cell. Words can wrap, and a number cannot."""
    text = unescape(re.sub("<[^>]*>", "", cell.replace("<br>", "\n")))
    wraps = cell.startswith(("<th", '<td class="words"'))
    pieces = re.split(r"\s|(?<=[a-z0-9]-)" if wraps else "\n", text)
    bold = 1.1 if cell.startswith("<th") or "<b>" in cell else 1
    return PADDING + bold * max(len(piece) - 0.5 * sum(map(piece.count, ",. ")) for piece in pieces)


def grid_table(header: Sequence[str], rows: Sequence[Sequence[str]], style: str = "") -> str:
    """Return a table of HTML cells. One too wide for the page continues below, as in print."""
    heads = [f"<th>{escape(name)}</th>" for name in header]
    first, *widths = (max(map(_width, column)) for column in zip(heads, *rows, strict=True))
    for count in range(1, len(widths) + 1):
        size = -(-len(widths) // count)
        blocks = [slice(start, start + size) for start in range(0, len(widths), size)]
        if all(first + sum(widths[block]) <= PAGE_WIDTH for block in blocks):
            break
    return "".join(
        html_table(
            [header[0], *header[1:][block]],
            (row[0] + "".join(row[1:][block]) for row in rows),
            style,
        )
        for block in (blocks if widths else [slice(0)])
    )


def fold(summary: str, body: str) -> str:
    """Return evidence that stays out of the way until the reader opens it."""
    return f'<details class="evidence"><summary>{summary}</summary>\n{body}</details>\n'
