"""Lowestoft stock files: one quantity a file, under five header lines."""

import math
import re
from itertools import islice, takewhile
from typing import Any

import numpy as np
import pandas as pd

from capelin_lib.io.reading.cells import Cell, plain
from capelin_lib.io.reading.limits import MOST_COLUMNS, check_extent, check_span
from capelin_lib.io.reading.numerals import is_number, value

#: The axes of each layout code, slowest first.
_LAYOUTS = {1: ("year", "age"), 2: ("age",), 3: (), 5: ("year",)}
_MISSING = -1


def _fields(line: str) -> list[str]:
    check_extent(0, line.count(",") + len(line.split(maxsplit=MOST_COLUMNS)))
    line = plain(line.partition("#")[0]).rstrip(", ")
    return re.split(" ?, ?| ", line) if line else []


def _header(lines: list[str]) -> tuple[list[list[int]], int]:
    """Return the whole numbers that start the four lines under the title, and the next line."""
    filled = ((at, fields) for at, line in enumerate(lines[1:50], 2) if (fields := _fields(line)))
    header, end = [], 0
    for at, fields in islice(filled, 4):
        numbers = list(takewhile(is_number, fields))
        whole = all(re.fullmatch("[0-9]{1,30}", number) for number in numbers)
        header.append([int(number) for number in numbers] if whole else [])
        end = at
    return header, end


def is_lowestoft(lines: list[str]) -> bool:
    """Say whether the lines under the title are codes, years, ages and a layout."""
    header, _ = _header(lines)
    if [len(numbers) for numbers in header] != [2, 2, 2, 1]:
        return False
    # A two-column table with a gap in its fourth row has the same shape, but counts up.
    return [numbers[0] - header[0][0] for numbers in header] != [0, 1, 2, 3]


def read_lowestoft(lines: list[str]) -> "pd.DataFrame | pd.Series[Any] | float":
    """Return the file's values. Its quantity code is often wrong, and is ignored."""
    (_, years, ages, (layout,)), end = _header(lines)
    if layout not in _LAYOUTS:
        raise ValueError(f"its Lowestoft header gives the layout {layout}, not 1, 2, 3 or 5")
    labels = {}
    for axis, (first, last) in {"year": years, "age": ages}.items():
        check_span(axis, first, last)
        if not first <= last <= 9999:
            raise ValueError(f"its Lowestoft header gives the {axis}s {first} to {last}")
        labels[axis] = pd.Index(list(range(first, last + 1)), name=axis)
    axes = [labels[axis] for axis in _LAYOUTS[layout]]
    promise = " by ".join(f"{len(axis)} {axis.name}s" for axis in axes) or "one number"
    wanted = math.prod(map(len, axes))
    width = len(axes[-1]) if axes else 1

    numbers: list[float] = []
    for row, line in enumerate(lines[end:], end + 1):
        fields = _fields(line)
        # A long row may be wrapped, but a line never runs on into the next year.
        if len(numbers) % width + len(fields) > width or len(numbers) + len(fields) > wanted:
            raise ValueError(f"its Lowestoft header promises {promise}, which row {row} breaks")
        numbers += (_number(Cell(text, row, at)) for at, text in enumerate(fields, 1))
    if len(numbers) < wanted:
        raise ValueError(
            f"its Lowestoft header promises {promise}, but it has {len(numbers)} values"
        )
    if len(axes) == 2:
        return pd.DataFrame(np.reshape(numbers, (-1, width)), axes[0], axes[1]).T
    return pd.Series(numbers, axes[0]) if axes else numbers[0]


def _number(cell: Cell) -> float:
    number = value(cell, ".")
    if number is None:
        raise ValueError(f"{cell} is not a number")
    return math.nan if number == _MISSING else number
