"""The one backward walk along cohorts, and its mirror image, the forward projection."""

from collections.abc import Callable

import numpy as np

from capelin_lib.cohort.year import Year
from capelin_lib.grid import Floats

#: Gives F at the oldest age from that year's F at the younger ages, ``(..., age)``.
OldestRule = Callable[[Floats], Floats]

# Replicates are walked in blocks of about this many cells an age, which stay in the CPU's cache.
BLOCK_CELLS = 8192


def backward(
    model: Year, catch: Floats, f_last: Floats, f_oldest: Floats | OldestRule
) -> tuple[Floats, Floats]:
    """Return numbers at the start of each year, and F, as ``(..., age, year)`` arrays.

    Each cohort starts from a terminal cell, in the last year or at the oldest age. A terminal
    cell with no catch or no F says nothing of its cohort, which is left as NaN.

    Parameters
    ----------
    model
        What happens within a year.
    catch
        Catch in numbers, ``(..., age, year)``.
    f_last
        F in the last year, ``(..., age, 1)``. It also holds for the oldest age in that year.
    f_oldest
        F at the oldest age, ``(..., 1, year)``, or a rule that gives it.
    """
    given = [catch, f_last, *vars(model).values()] + ([] if callable(f_oldest) else [f_oldest])
    shape = np.broadcast_shapes(*(np.shape(values) for values in given))
    model, catch = model.spread(shape), np.broadcast_to(catch, shape)
    n, f = np.empty(shape), np.empty(shape)
    rule = f_oldest if callable(f_oldest) else None
    if not callable(f_oldest):
        f[..., -1:, :] = f_oldest
    f[..., -1:] = f_last

    blocks = [slice(None)]
    if len(shape) > 2:
        size = max(1, BLOCK_CELLS * shape[-2] // n[0].size)
        blocks = [slice(i, i + size) for i in range(0, shape[0], size)]
    for block in blocks:
        _walk(model.at(block), catch[block], n[block], f[block], rule)
    return n, f


def _walk(model: Year, catch: Floats, n: Floats, f: Floats, rule: OldestRule | None) -> None:
    """Fill `n` and `f` in place, from the terminal F that `f` already holds."""

    def start(age: int | slice, year: int | slice, oldest: bool) -> None:
        cells = (..., age, year)
        known = (catch[cells] > 0) & (f[cells] > 0)
        with np.errstate(divide="ignore", invalid="ignore"):
            numbers = catch[cells] / model.at(cells).exploitation(f[cells], oldest)
        n[cells] = np.where(known, numbers, np.nan)

    def step(age: int | slice, year: int | slice, survivors: Floats) -> None:
        cells = (..., age, year)
        n[cells], f[cells] = model.at(cells).back(survivors, catch[cells])

    ages, years = catch.shape[-2:]
    but_last = slice(None, -1)
    start(but_last, -1, oldest=False)
    if rule is None:
        # With every terminal F known, all years of an age can be solved at once.
        start(-1, slice(None), oldest=True)
        for age in reversed(range(ages - 1)):
            step(age, but_last, n[..., age + 1, 1:])
    else:
        start(-1, -1, oldest=True)
        for year in reversed(range(years - 1)):
            step(but_last, year, n[..., 1:, year + 1])
            f[..., -1, year] = rule(f[..., :-1, year])
            start(-1, year, oldest=True)


def forward(model: Year, first: Floats, recruits: Floats, f: Floats) -> tuple[Floats, Floats]:
    """Return numbers at the start of each year, and the catch, as ``(..., age, year)`` arrays.

    Parameters
    ----------
    model
        What happens within a year.
    first
        Numbers in the first year at every age but the youngest, ``(..., age - 1, 1)``.
    recruits
        Numbers at the youngest age, ``(..., 1, year)``.
    f
        Fishing mortality, ``(..., age, year)``.
    """
    survival = model.survival(f)
    shape = np.broadcast_shapes(survival.shape, recruits.shape, (*first.shape[:-2], 1, 1))
    model, f = model.spread(shape), np.broadcast_to(f, shape)
    survival = np.broadcast_to(survival, shape)
    n, catch = np.empty(shape), np.empty(shape)
    n[..., :1, :] = recruits
    n[..., 1:, :1] = first
    for year in range(1, shape[-1]):
        n[..., 1:, year] = n[..., :-1, year - 1] * survival[..., :-1, year - 1]
    for ages, oldest in ((slice(None, -1), False), (slice(-1, None), True)):
        cells = (..., ages, slice(None))
        catch[cells] = n[cells] * model.at(cells).exploitation(f[cells], oldest)
    return n, catch
