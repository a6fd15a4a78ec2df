"""A sheet of cells that remember where they came from, so that a message can point at one."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from openpyxl.utils import get_column_letter

from capelin_lib.io.reading.limits import check_cells

# Unicode's NFKC would do this too, but it also turns a footnote's ¹ into a digit.
_PLAIN = {
    **{code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)},
    **dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-"),
    **dict.fromkeys(map(ord, "\0\x1a\u200b\u200e\u200f\ufeff"), ""),
    0x2019: "'",
}


class Cell(NamedTuple):
    """One cell. A workbook's number is `stored`; a cell past the end of a line is `absent`."""

    text: str
    row: int
    column: int
    kind: Literal["typed", "stored", "absent"] = "typed"

    @property
    def place(self) -> str:
        """The row and column, as a spreadsheet shows them."""
        return f"row {self.row}, column {get_column_letter(self.column)}"

    def __str__(self) -> str:
        return f"{self.text[:40]!r} ({self.place})"


Line: TypeAlias = Sequence[Cell]
Sheet: TypeAlias = Sequence[Line]


def plain(text: str) -> str:
    """Return text with ordinary dashes, digits and single spaces."""
    return " ".join(text.translate(_PLAIN).split())


def make_sheet(rows: Iterable[tuple[int, Sequence[object]]], *, from_text: bool) -> Sheet:
    """Return numbered rows as a rectangle of cells, without empty rows or ``#`` comments."""
    kept, width = [], 0
    for number, values in rows:
        if values.count(None) + values.count("") < len(values):
            kept.append((number, values))
            width = max(width, len(values))
            check_cells(len(kept) * width)

    def cell(values: Sequence[object], row: int, at: int) -> Cell:
        if at >= len(values):
            return Cell("", row, at + 1, "absent" if from_text else "typed")
        if type(values[at]) in (int, float):
            return Cell(repr(values[at]), row, at + 1, "stored")
        return Cell("" if values[at] is None else plain(str(values[at])), row, at + 1)

    lines = ([cell(values, number, at) for at in range(width)] for number, values in kept)
    return [line for line in lines if any(c.text for c in line) and not _is_comment(line[0].text)]


def _is_comment(text: str) -> bool:
    return text.startswith("#") and text != "#N/A" and not text.endswith(("!", "?"))


def transposed(sheet: Sheet) -> Sheet:
    """Return the columns that hold anything, as lines."""
    return [line for line in zip(*sheet, strict=True) if any(cell.text for cell in line)]
