"""Maturation rates of cohorts, from the catch rates of a fishery on maturing fish."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from capelin_lib.arrays.errors import UnsolvedError
from capelin_lib.arrays.grid import Floats, Grid
from capelin_lib.arrays.labels import Values, along, in_kind, mortality, on_grid, tidy
from capelin_lib.cohort.maturing import Maturing
from capelin_lib.cohort.solve import Unsolved, read_catch
from capelin_lib.cohort.walk import backward

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class MaturationRates:
    """What `maturation_rates` returns."""

    _grid: Grid
    _p: Floats

    @property
    def p(self) -> Any:
        """Proportion maturing, by age and year of the fishery. NaN in unfinished cohorts."""
        return in_kind(self._grid, self._p)

    def to_frame(self) -> pd.DataFrame:
        """Return one row for each cell, with the columns year, age and p."""
        return tidy(self._grid, p=self._p)

    def plot(self) -> "Figure":
        """Return a figure of the proportion maturing at each age, by year."""
        from capelin_lib.arrays.plotting import lines_by_age

        return lines_by_age(self._grid, {"Proportion maturing": self._p})


def maturation_rates(
    catch_rate: Values,
    *,
    m: Values,
    spawning_mortality: Values,
    p_oldest: Values = 1.0,
    cap: bool = True,
    unsolved: Unsolved = "raise",
) -> MaturationRates:
    r"""Estimate the proportion of each cohort that is maturing at each age.

    If the fishery takes only maturing fish, a cohort's catch rate :math:`U` follows
    :math:`pN`. Equations 1 and 2 of Carscadden, Winters and Miller then give

    .. math:: \frac{1}{p_t} = \frac{U_{t+1}}{U_t} \frac{e^{M}}{p_{t+1}} + 1 - e^{-S} .

    Only a cohort that has reached the oldest age can be solved. The others are NaN.

    Parameters
    ----------
    catch_rate
        Fish caught per unit of effort: a DataFrame of ages by years, or an array
        ``(..., age, year)``.
    m
        Natural mortality, per year.
    spawning_mortality
        Mortality at the spawning that *follows* the fishery at each age. Add the F of the maturing
        fish to it, if you know that F.
    p_oldest
        Proportion maturing at the oldest age: a number, or one for each year.
    cap
        Whether to cut a proportion above 1 down to 1 before going on to the next age.
    unsolved
        At a missing catch rate, or a zero at the oldest age, ``"raise"`` a `CellError`, or
        ``"flag"`` the cells that depend on it and leave them NaN.

    Examples
    --------
    Of 100 fish, 25 mature and die. The other 75 all mature a year later.

    >>> rates = maturation_rates([[25, 30], [60, 75]], m=0, spawning_mortality=50)
    >>> rates.p
    array([[0.25,  nan],
           [1.  , 1.  ]])
    """
    grid, rate = read_catch(catch_rate, unsolved, "catch_rate")
    model = Maturing(
        mortality(grid, m, "m"),
        on_grid(grid, spawning_mortality, "spawning_mortality"),
        np.asarray(1.0 if cap else np.inf),
    )
    oldest_age = Grid(grid.ages[-1:], grid.years, grid.labelled)
    oldest = oldest_age.check("p_oldest", along(grid, p_oldest, "year", "p_oldest"), most=1)
    oldest_age.refuse(oldest == 0, "p_oldest is zero, so this cohort is undetermined", "p_oldest")
    if unsolved == "raise":
        empty = rate[..., -1:, :] == 0
        oldest_age.refuse(
            empty, "the catch rate is zero, so its cohort is undetermined", kind=UnsolvedError
        )
    is_oldest = np.arange(len(grid.ages))[:, None] == len(grid.ages) - 1
    _, p = backward(model, rate, np.where(is_oldest, oldest[..., -1:], np.nan), oldest)
    return MaturationRates(grid, p)
