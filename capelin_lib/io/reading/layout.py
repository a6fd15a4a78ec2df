"""Finding the table in a sheet: which row is its header, and which columns hold its labels."""

from collections.abc import Iterable
from itertools import pairwise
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
    # Looking past one line finds a table whose first label is bad, so that we can point at it.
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


def _is_data(line: Line) -> bool:
    # FLR writes "all" for the area and season of every row.
    return _has_figures(line) and (line[0].text == "all" or not is_summary(line[0].text))


def _is_run(labels: Iterable[Label]) -> bool:
    """Say whether labels mostly count up by one, as ages and years do and catches do not."""
    steps = [b - a for a, b in pairwise(sorted(found.number for found in labels))]
    return 2 * steps.count(1) >= max(len(steps), 1)


def _under_header(sheet: Sheet, passed_over: int) -> Layout | None:
    top = sheet[: 2 * MOST_ROWS_ABOVE]
    data = [at for at, line in enumerate(top) if _is_data(line)]
    for at, header in enumerate(top[:MOST_ROWS_ABOVE]):
        below = [top[i] for i in data if i > at][passed_over:]
        if not below or not (keys := _keys(header, below[0])):
            continue
        wide = any(label(cell.text) for cell in header)
        # "Year", merged over a row of years, is a title: the true header is the line below.
        if wide or len(below) < 2 or not _keys(below[0], below[1]):
            return Layout(header, sheet[at + 1 :], keys, wide)
    return None


def _keys(header: Line, below: Line) -> list[int]:
    """Return where the labels are in the line below, if this line can be its header."""
    if any(is_number(cell.text) and not label(cell.text) for cell in header):
        return []
    labels = {at: found for at, cell in enumerate(header) if (found := label(cell.text))}
    named = [at for at, cell in enumerate(header) if axis_named(cell.text) in ("age", "year")]
    if named and any(axis_named(cell.text) for cell in below):
        return []
    keys = [at for at in named if label(below[at].text)]
    if not labels:
        return keys if keys == named else []
    if keys or not _is_run(labels.values()):
        return keys[:1]
    on_the_left = [at for at in range(min(labels)) if label(below[at].text)]
    return on_the_left if len(on_the_left) == 1 else []


def _bare_pairs(sheet: Sheet) -> Layout | None:
    """Recognise a run of labels beside their values, under no header that we understand."""
    columns = list(filter(_has_figures, transposed(list(filter(_is_data, sheet)))))
    if len(columns) != 2:
        return None
    labels = [found for cell in columns[0] if (found := label(cell.text))]
    if len(labels) < len(columns[0]) or not _is_run(labels):
        return None
    header = [Cell("year" if labels[0].is_year else "age", 1, 1), Cell("value", 1, 2)]
    return Layout(header, transposed(columns), [0], wide=False)
