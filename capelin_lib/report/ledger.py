"""The ledger: how a printed number gets its verdict, and the record that keeps it."""

import math
from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from capelin_lib.papers.transcription import Difference, Key, cell_label, number

VERDICTS = ("match", "erratum", "explained", "open", "unavailable", "input")
#: What a comparison tests, from the most to the least that it says of a model.
KINDS = ("model", "replay", "terminal cell", "derived", "repeat", "arithmetic", "claim")
#: The two ways to test a model: a run from the inputs, and one step from printed results.
TRIALS = KINDS[:2]
# A declared value is written to six figures. Beyond this share of it, it has moved.
DRIFT = 2e-5


@dataclass(frozen=True)
class Tolerance:
    """How far a computed number may lie from the printed one, and why.

    Parameters
    ----------
    reason
        Where the allowance comes from.
    absolute
        An allowance in the printed units: one number, or a DataFrame with one for each cell.
    relative
        An allowance as a share of the printed number.
    rounding
        Whether to add half a unit in the last printed place.
    """

    reason: str
    absolute: float | pd.DataFrame = 0.0
    relative: float = 0.0
    rounding: bool = True

    def of(self, key: Key, printed: str) -> float:
        """Return the absolute tolerance of one printed number."""
        absolute = self.absolute
        if isinstance(absolute, pd.DataFrame):
            absolute = by_cell(absolute)[key[1:]]
        half_unit = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
        return absolute + self.relative * abs(float(printed)) + self.rounding * half_unit


ROUNDING = Tolerance("the printed rounding")
ABOUT = Tolerance("10%, for a number given as approximate", relative=0.1, rounding=False)


@dataclass(frozen=True)
class Computed:
    """Our values: a DataFrame or a ``{(row, column): value}`` for a table, a number for a claim.

    The `kind` is one of `KINDS`. Without it, a table's cells count as arithmetic.
    """

    values: Any
    tolerance: Tolerance = ROUNDING
    kind: str = ""

    def __post_init__(self) -> None:
        if self.kind and self.kind not in KINDS:
            raise ValueError(f"kind must be one of {', '.join(KINDS)}, not {self.kind!r}")


@dataclass(frozen=True)
class Holds:
    """Our test of a claim that is true or false, with the numbers that decide it."""

    true: Any
    evidence: str

    def __post_init__(self) -> None:
        # NaN, a generator and a list of failures would each count as true.
        if not (isinstance(self.true, Real | np.bool_) and not math.isnan(self.true)):
            raise ValueError(f"Holds needs True or False, not {self.true!r}")


@dataclass(frozen=True)
class _Cells:
    note: str = ""
    rows: Collection[Hashable] | None = None
    columns: Collection[Hashable] | None = None

    def covers(self, key: Key) -> bool:
        return all(
            labels is None or label in map(cell_label, labels)
            for label, labels in zip(key[1:], (self.rows, self.columns), strict=True)
        )


class Given(_Cells):
    """Marks cells as data, or as the source of an inferred input. By default, all that are left."""


class Unavailable(_Cells):
    """Marks cells that cannot be computed. The note names the missing input."""


class Trial(NamedTuple):
    """What one of the `TRIALS` gives for a number, and whether that is within its tolerance."""

    kind: str
    computed: float
    agrees: bool
    reason: str


@dataclass(frozen=True)
class Record:
    """One row of the ledger. A claim that is true or false is printed as 1, and computed as 1 or 0.

    `problem` is empty unless the row should fail the check, and `kind` unless it is compared. A
    result of the paper's model has one or two `trials`, of which the first gives its verdict.
    """

    paper: str
    item: str
    row: str
    column: str
    printed: str
    computed: float | None = None
    tolerance: float | None = None
    verdict: str = "input"
    note: str = ""
    difference: Difference | None = None
    problem: str = ""
    page: str = ""
    kind: str = ""
    trials: tuple[Trial, ...] = ()

    @property
    def key(self) -> Key:
        """The item, row and column."""
        return self.item, self.row, self.column


def by_cell(values: pd.DataFrame | Mapping[Any, float]) -> dict[tuple[str, str], float]:
    """Return values by their row and column, as the ledger writes those."""
    if isinstance(values, pd.DataFrame):
        values = {(r, c): value for r, line in values.iterrows() for c, value in line.items()}
    return {(cell_label(r), cell_label(c)): float(value) for (r, c), value in values.items()}


def within(computed: float, printed: str, tolerance: float) -> bool:
    """Say whether our number is within an absolute tolerance of the printed one."""
    # The margin is for floating point alone: an exact half may be rounded either way.
    return bool(abs(computed - number(printed)) <= tolerance * (1 + 1e-9) < math.inf)


def judge(record: Record, declared: Difference | None) -> Record:
    """Give a verdict to a record that holds a computed value and a tolerance."""
    assert record.computed is not None
    assert record.tolerance is not None
    if within(record.computed, record.printed, record.tolerance):
        problem = "declared to differ, but it matches" if declared else ""
        return replace(record, verdict="match", problem=problem)
    if declared is None:
        problem = f"undeclared difference: printed {record.printed}, computed {record.computed:.6g}"
        return replace(record, verdict="open", problem=problem)
    was = declared.cells[record.key]
    moved = not math.isclose(record.computed, was, rel_tol=DRIFT, abs_tol=1e-9)
    problem = f"declared as {was:.6g}, but computed as {record.computed:.6g}" if moved else ""
    return replace(record, verdict=declared.verdict, difference=declared, problem=problem)


_listeners: list[tuple[list[Record], bool]] = []


def enter(records: list[Record]) -> None:
    """Add records to the ledger that is being gathered, if one is."""
    if _listeners:
        _listeners[-1][0].extend(records)


def is_silent() -> bool:
    """Say whether a page is being run for its records alone, so that nothing need be shown."""
    return bool(_listeners) and _listeners[-1][1]


@contextmanager
def recording(silent: bool = True) -> Iterator[list[Record]]:
    """Gather the records of every comparison made inside the block."""
    _listeners.append(([], silent))
    try:
        yield _listeners[-1][0]
    finally:
        _listeners.pop()
