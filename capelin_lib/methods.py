"""The cohort methods as users call them: tables in, an `Assessment` out."""

from typing import Literal

import numpy as np

from capelin_lib.assessment import Assessment
from capelin_lib.cohort.scam_2j3k import Scam2J3K
from capelin_lib.cohort.walk import OldestRule, backward
from capelin_lib.cohort.year import Year
from capelin_lib.grid import Floats, Grid
from capelin_lib.labels import Values, along, on_grid, read_grid

Unsolved = Literal["raise", "flag"]


def _assess(
    grid: Grid,
    model: Year,
    catch: Floats,
    f_last: Values,
    f_oldest: "Values | OldestRule",
    unsolved: Unsolved,
) -> Assessment:
    """Check the catch and terminal F, walk the cohorts, and account for every unsolved cell."""
    if unsolved not in ("raise", "flag"):
        raise ValueError(f"unsolved must be 'raise' or 'flag', not {unsolved!r}")
    grid.check("catch", catch)
    last_year = Grid(grid.ages, grid.years[-1:], grid.labelled)
    oldest_age = Grid(grid.ages[-1:], grid.years, grid.labelled)
    last = last_year.check("f_last", along(grid, f_last, "age", "f_last"))
    oldest: Floats | OldestRule
    if not callable(f_oldest):
        oldest = oldest_age.check("f_oldest", along(grid, f_oldest, "year", "f_oldest"))
    elif len(grid.ages) < 2:
        raise ValueError("F at the oldest age cannot follow the younger ages: there are none")
    else:
        oldest = f_oldest
    n, f = backward(model, catch, last, oldest)

    if unsolved == "raise" and not np.isfinite(n.sum() + f.sum()):
        terminal = np.ones(grid.shape, dtype=bool)
        terminal[:-1, :-1] = False
        undetermined = "so the size of this cohort is undetermined"
        grid.refuse(terminal & (catch == 0), f"the terminal catch is zero, {undetermined}")
        grid.refuse(terminal & (f == 0), f"the terminal F is zero, {undetermined}")
        grid.refuse(np.isinf(f), "no F can take this catch and leave the cohort's survivors")
        grid.refuse(~np.isfinite(n + f), "the catch equation has no finite solution")
    return Assessment(grid, model, n, f, catch)


def _largest(f_younger: Floats) -> Floats:
    return np.asarray(f_younger.max(axis=-1))


def scam_2j3k(
    catch: Values,
    *,
    m: Values,
    spawning_mortality: Values,
    maturity: Values,
    f_last: Values,
    f_oldest: "Values | OldestRule | None" = None,
    unsolved: Unsolved = "raise",
) -> Assessment:
    r"""Run SCAM 2J3K: summer spawning, then an autumn fishery on all the fish.

    With proportion mature :math:`p` and spawning mortality :math:`S`, the stock on
    1 September is :math:`N (1 - p + p e^{-S}) e^{-2M/3}`. It is fished by Baranov's equation
    with natural mortality :math:`M/3`, and the oldest age is fished until none is left.

    Parameters
    ----------
    catch
        Catch in numbers: a DataFrame of ages by years, or an array ``(..., age, year)``.
    m
        Natural mortality, per year.
    spawning_mortality
        Instantaneous mortality of the mature fish at spawning.
    maturity
        Proportion mature on 1 January.
    f_last
        F in the last year: a number, or one for each age.
    f_oldest
        F at the oldest age before the last year: a number, or one for each year. By default
        it is the largest F among that year's younger ages, as in the paper.
    unsolved
        ``"raise"`` a `CellError` at a cell with no solution, or ``"flag"`` it and go on.

    Examples
    --------
    With no other deaths, a catch of 50 at F = ln 2 is half of the stock.

    >>> run = scam_2j3k(
    ...     [[10, 50], [30, 40]], m=0, spawning_mortality=0, maturity=0, f_last=np.log(2)
    ... )
    >>> run.n.round(6)
    array([[ 50., 100.],
           [ 30.,  40.]])
    """
    grid, numbers = read_grid(catch)
    model = Scam2J3K(
        on_grid(grid, m, "m"),
        on_grid(grid, spawning_mortality, "spawning_mortality"),
        on_grid(grid, maturity, "maturity", most=1),
    )
    oldest = _largest if f_oldest is None else f_oldest
    return _assess(grid, model, numbers, f_last, oldest, unsolved)
