from statistics import fmean, stdev

import numpy as np
import pandas as pd
import pytest

from capelin_lib import (
    CellError,
    f_from_abundance,
    geometric_mean_regression,
    scam_2j3k,
    tune_on_catch_rate,
    tune_on_effort,
    vpa,
)
from tests.methods.plain_xsa import share_caught

BIOLOGY = {"m": 0.3, "spawning_mortality": 1.9, "maturity": [0, 0.6, 1]}
EFFORT = pd.Series([10, 30, 20, 50, 40, 25], index=range(1991, 1997))


def stock(f_per_day):
    """Return a run whose F is exactly proportional to effort."""
    start = scam_2j3k(pd.DataFrame({1990: [50, 40, 9]}, [2, 3, 4]), f_last=0.2, **BIOLOGY)
    f = np.outer([1, 1, 1], f_per_day * EFFORT)
    return start.project(f, recruits=[300, 900, 200, 500, 700, 400], years=6)


def test_the_regression_is_the_same_with_x_and_y_swapped():
    x, y = np.random.default_rng(0).normal(size=(2, 4, 20))
    assert geometric_mean_regression(x, y).slope == pytest.approx(
        1 / geometric_mean_regression(y, x).slope
    )
    assert geometric_mean_regression([1, 2, 3], [9, 7, 5])(10) == pytest.approx(-9)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [([1], [1], "two or more"), ([1, 1], [1, 2], "not vary"), ([1, np.nan], [1, 2], "missing")],
)
def test_the_regression_refuses_bad_points(x, y, message):
    with pytest.raises(ValueError, match=message):
        geometric_mean_regression(x, y)


def test_tuning_on_effort_finds_the_true_f_and_skips_an_omitted_year():
    wrong = EFFORT.where(EFFORT.index != 1993, 500)
    assert tune_on_effort(stock(0.01), wrong, omit=[1993])[1] == pytest.approx(0.25)
    assert tune_on_effort(stock(0.01), EFFORT.drop(1993), omit=[1993])[1] == pytest.approx(0.25)
    doubled = EFFORT.where(EFFORT.index != 1993, 2 * EFFORT)
    assert tune_on_effort(stock(0.01), doubled)[1] != pytest.approx(0.25, rel=0.05)


def test_a_line_that_falls_or_gives_no_positive_f_tunes_nothing():
    with pytest.raises(ValueError, match="F falls as effort rises"):
        tune_on_effort(stock(0.01), 1000 - EFFORT)
    with pytest.raises(ValueError, match="so low that the line gives an F of -"):
        tune_on_effort(stock(0.01), (EFFORT + 100).where(EFFORT.index != 1996, 1))


def test_tuning_on_catch_rate_finds_the_true_f_of_a_light_fishery():
    assert tune_on_catch_rate(stock(1e-6), EFFORT, age=3)[1] == pytest.approx(25e-6, rel=1e-4)


def test_f_from_abundance_inverts_the_catch_equation_or_names_the_cell():
    run = stock(0.01)
    for age in (3, 4):
        assert f_from_abundance(run, age, run.n.loc[age, 1996]) == pytest.approx(0.25)
    with pytest.raises(CellError, match=r"age 3 in 1996.*cannot supply"):
        f_from_abundance(run, 3, run.catch.loc[3, 1996])


@pytest.fixture
def noisy(simulate):
    """Return a run, its true stock, and an effort that only roughly follows F."""
    n, f, catch = simulate()
    effort = f.loc[6] * np.random.default_rng(5).lognormal(0, 0.1, 12)
    return vpa(catch, m=0.2, f_last=f[2012], f_oldest=f.loc[6]), n, f, effort


def predicted(x, y, omit):
    """Return y in 2012 from the line through the other years' means, of slope sd(y) / sd(x)."""
    past_x, past_y = (values.drop([*omit, 2012]) for values in (x, y))
    return fmean(past_y) + stdev(past_y) / stdev(past_x) * (x[2012] - fmean(past_x))


@pytest.mark.parametrize("omit", [(), (2001, 2007)])
@pytest.mark.parametrize("given", [pd.Series.copy, list])
def test_both_tunings_follow_the_line_of_a_noisy_fishery(noisy, omit, given):
    run, n, f, effort = noisy
    on_effort = tune_on_effort(run, given(effort), omit)[1]
    assert on_effort == pytest.approx(predicted(effort, f.loc[6], omit))
    on_rate = tune_on_catch_rate(run, given(effort), 2, omit)[1]
    fish = predicted(run.catch.loc[2] / effort, n.loc[2], omit)
    assert fish * share_caught(on_rate, 0.2) == pytest.approx(run.catch.loc[2, 2012], rel=1e-12)


def test_f_from_abundance_takes_the_m_of_its_own_cell(simulate):
    _, f, catch = simulate()
    run = vpa(catch, m=f / 2, f_last=0.4, f_oldest=0.4)
    for true_f in (0.01, 30):
        fish = catch.loc[3, 2012] / share_caught(true_f, f.loc[3, 2012] / 2)
        assert f_from_abundance(run, 3, fish) == pytest.approx(true_f)


@pytest.mark.parametrize(
    ("tune", "message"),
    [
        (lambda run, e: tune_on_effort(run, e, omit=[2000, 2003]), "cannot omit 2000"),
        (lambda run, e: tune_on_effort(run, e * (e.index != 2012)), "in 2012 it is 0"),
        (lambda run, e: tune_on_effort(run, e.where(e.index != 2003, np.inf)), "2003 it is inf"),
        (lambda run, e: tune_on_effort(run, e.where(e.index != 2003, -1)), "2003 it is -1"),
        (lambda run, e: tune_on_catch_rate(run, e, 7), "no age 7"),
    ],
)
def test_a_bad_effort_year_or_age_is_named(noisy, tune, message):
    with pytest.raises(ValueError, match=message):
        tune(noisy[0], noisy[-1])


def test_tuning_needs_one_run_that_is_solved_in_every_fitted_year(noisy):
    run, *_, effort = noisy
    start = {"m": 0.2, "f_last": 0.4, "f_oldest": effort.to_numpy()}
    with pytest.raises(ValueError, match="not replicates"):
        tune_on_effort(vpa([run.catch] * 2, **start), list(effort))
    gap = vpa(run.catch.drop(columns=2005), unsolved="flag", **start)
    with pytest.raises(ValueError, match="no solution in 2005"):
        tune_on_effort(gap, effort)
