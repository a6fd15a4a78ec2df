"""Finding the table in a sheet: which row is its header, and which columns hold its labels."""

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import NamedTuple

from capelin_lib.io.reading.cells import Cell, Line, Sheet, transposed
from capelin_lib.io.reading.headings import Label, axis_named, is_summary, label
from capelin_lib.io.reading.numerals import is_number

MOST_ROWS_ABOVE = 100


class Layout(NamedTuple):
    """A header, the lines beneath it, and the positions in a line of its age or year.

    A `wide` table has ages or years along its header too. Any other has one value a line.
    """

    header: Line
    body: Sheet
    keys: list[int]
    wide: bool


def find_layout(sheet: Sheet) -> Layout | None:
    """Return the first table in the sheet, lying either way."""
    # Looking past one line finds a table that starts with its totals, or with a bad label.
    for passed_over in (0, 1):
        if found := _under_header(sheet, passed_over):
            return found
    columns = transposed(sheet)
    if (found := _under_header(columns, 0)) and not found.wide:
        return found
    pairs = [found for lines in (sheet, columns) if (found := _bare_pairs(lines))]
    return pairs[0] if len(pairs) == 1 else None


def _has_figures(line: Line) -> bool:
    return any(is_number(cell.text) or label(cell.text) for cell in line)


def _is_run(labels: Iterable[Label]) -> bool:
    """Say whether labels mostly count up by one, as ages and years do and catches do not."""
    steps = [b - a for a, b in pairwise(sorted(found.number for found in labels))]
    return 2 * steps.count(1) >= max(len(steps), 1)


def _under_header(sheet: Sheet, passed_over: int) -> Layout | None:
    top = sheet[: 2 * MOST_ROWS_ABOVE]
    data = [at for at, line in enumerate(top) if _has_figures(line)]
    for at, header in enumerate(top[:MOST_ROWS_ABOVE]):
        below = next(islice((top[i] for i in data if i > at), passed_over, None), None)
        if below is None or any(is_number(c.text) and not label(c.text) for c in header):
            continue
        if any(axis_named(cell.text) for cell in below):
            continue
        labels = {i: found for i, cell in enumerate(header) if (found := label(cell.text))}
        named = [i for i, cell in enumerate(header) if axis_named(cell.text) in ("age", "year")]
        keys = [i for i in named if label(below[i].text)]
        if not labels:
            if keys and keys == named:
                return Layout(header, sheet[at + 1 :], keys, wide=False)
            continue
        if not keys and _is_run(labels.values()):
            keys = [i for i in range(min(labels)) if label(below[i].text)]
            if len(keys) > 1:
                continue
        if keys:
            return Layout(header, sheet[at + 1 :], keys[:1], wide=True)
    return None


def _bare_pairs(sheet: Sheet) -> Layout | None:
    """Recognise a run of labels beside their values, under no header that we understand."""
    data = [line for line in sheet if _has_figures(line) and not is_summary(line[0].text)]
    columns = list(filter(_has_figures, transposed(data)))
    if len(columns) != 2:
        return None
    labels = [found for cell in columns[0] if (found := label(cell.text))]
    if len(labels) < len(columns[0]) or not _is_run(labels):
        return None
    header = [Cell("year" if labels[0].is_year else "age", 0, 0), Cell("value", 0, 0)]
    return Layout(header, transposed(columns), [0], wide=False)
