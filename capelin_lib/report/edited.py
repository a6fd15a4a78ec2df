"""A paper's table as a reader's edit has changed it. No published page shows one."""

import math
from collections.abc import Mapping
from html import escape

import pandas as pd

from capelin_lib.papers.transcription import ILLEGIBLE, cell_label, number
from capelin_lib.report.ledger import Record

#: Our value of each cell that we compute, by row and column.
Run = Mapping[tuple[str, str], float]
#: The decimals for a number that cannot be read in the scan.
DEFAULT_PLACES = 3


def has_moved(records: list[Record]) -> bool:
    """Say whether our numbers are no longer those that the book sets beside the paper's."""

    def moved(record: Record) -> bool:
        if record.kind or record.computed is None or record.tolerance is None:
            return bool(record.problem)
        # An input gets no verdict, and the one that we fitted it to may have a slip of its own.
        return not abs(record.computed - number(record.printed)) <= 2 * record.tolerance

    return any(map(moved, records))


def _like(printed: str, value: float) -> str:
    """Return a value to the decimals of the printed one."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "none"
    places = len(printed.partition(".")[2]) if printed.strip(ILLEGIBLE) else DEFAULT_PLACES
    return f"{value:z,.{places}f}"


def cell(record: Record, run: Run) -> str:
    """Return the run's number, with the paper's struck out below it if that is different."""
    value = number(record.printed)
    printed = escape(record.printed) if math.isnan(value) else _like(record.printed, value)
    if record.key[1:] not in run:
        return f"<td><i>{printed}</i></td>"
    ours = _like(record.printed, run[record.key[1:]])
    return f"<td>{ours}</td>" if printed in (ours, "") else f"<td>{ours}<br><s>{printed}</s></td>"


def key(records: list[Record], run: Run) -> str:
    """Return how to read the table."""
    others = any(record.key[1:] not in run for record in records)
    return "The paper’s number is <s>struck out</s> where yours is different." + (
        " Numbers in <i>italics</i> are the paper’s, which this page does not compute." * others
    )


def csv_rows(lines: list[list[str]], text: pd.DataFrame, run: Run) -> list[list[str]]:
    """Return the `lines` of a printed table's file, with the run's numbers put in."""
    labels, rows = text.index.nlevels, [lines[0]]
    for line, (row, cells) in zip(lines[1:], text.iterrows(), strict=True):
        rows.append(line[:labels])
        for column, printed in cells.items():
            value = run.get((cell_label(row), str(column))) if printed else None
            ours = printed if value is None else _like(printed, value).replace(",", "")
            rows[-1].append({"∞": "inf", "none": ""}.get(ours, ours))
    return rows
