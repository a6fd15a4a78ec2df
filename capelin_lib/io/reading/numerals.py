"""From the text of cells to numbers: decimal marks, thousands separators and missing values."""

import math
import re
from collections.abc import Sequence

from capelin_lib.io.reading.ambiguity import AmbiguousFile
from capelin_lib.io.reading.cells import Cell

MISSING = {"", "-", "--", ".", "..", "...", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null"}


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{other} '])\d{{3}}(?:(?P=group)\d{{3}})*"
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", re.ASCII
    )


_GRAMMAR = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def is_number(text: str) -> bool:
    """Say whether text is a number under either decimal mark."""
    return any(grammar.fullmatch(text) for grammar in _GRAMMAR.values())


def value(cell: Cell, mark: str) -> float | None:
    """Return a cell's number under one decimal mark: NaN if missing, None if it has none."""
    if cell.kind == "stored":
        return float(cell.text)
    if found := _GRAMMAR[mark].fullmatch(cell.text):
        return float(cell.text.replace(found["group"] or " ", "").replace(mark, "."))
    return math.nan if cell.text.casefold() in MISSING else None


def decimal_mark(cells: Sequence[Cell], given: str | None, *, trust_points: bool) -> str:
    """Return the one decimal mark under which every cell is a number or is missing.

    One ``0,5`` or ``1,234,567`` settles it for the whole table. If nothing does, ``1,234`` is
    ambiguous, and so is ``1.234`` unless the kind of file lets us `trust_points`.
    """
    misfit: dict[str, Cell] = {}
    two_ways = None
    for cell in cells:
        if cell.kind == "absent":
            raise ValueError(f"row {cell.row} has fewer cells than the header: write NA in a gap")
        readings = {mark: value(cell, mark) for mark in ".,"}
        fits = [mark for mark, number in readings.items() if number is not None]
        if not fits:
            raise ValueError(f"{cell} is not a number")
        if len(fits) == 1:
            misfit.setdefault("," if fits == ["."] else ".", cell)
        elif cell.kind == "typed" and is_number(cell.text) and readings["."] != readings[","]:
            two_ways = two_ways if trust_points and "." in cell.text else two_ways or cell
    if given in misfit:
        raise ValueError(f"{misfit[given]} is not a number with {given!r} as the decimal mark")
    if len(misfit) == 2:
        raise ValueError(f"{misfit[',']} and {misfit['.']} use different decimal marks")
    if two_ways and not (given or misfit):
        raise AmbiguousFile(
            f"the mark in {two_ways} could be a decimal mark or a thousands separator",
            "decimal",
            [".", ","],
        )
    return given or ("," if "." in misfit else ".")
