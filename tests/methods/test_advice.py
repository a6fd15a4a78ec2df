"""From a stock's tables to its summary and a quota."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import advice_figure, scam_2j3k, shape_stock, vpa

WEIGHT = pd.Series([0.1, 0.4, 0.9, 1.5, 2.0, 2.6], range(1, 7))
MATURE = pd.Series([0, 0.3, 0.8, 1, 1, 1], range(1, 7))


@pytest.fixture
def stock(simulate):
    n, f, catch = simulate()
    return n, f, catch, vpa(catch, m=0.2, f_last=f[2012], f_oldest=f.loc[6])


def test_the_summary_is_the_true_stocks(stock):
    n, f, catch, run = stock
    summary = run.summary(WEIGHT, MATURE, (2, 4), catch_weight=2 * WEIGHT, spawning_time=0.25)
    expected = {
        "recruits": n.loc[1],
        "total_biomass": WEIGHT @ n,
        "spawning_biomass": (WEIGHT * MATURE) @ (n * np.exp(-(f + 0.2) / 4)),
        "catch_biomass": 2 * WEIGHT @ catch,
        "mean_f": (f.loc[2] + f.loc[3] + f.loc[4]) / 3,
    }
    pd.testing.assert_frame_equal(summary, pd.DataFrame(expected), check_index_type=False)


def test_the_figure_draws_the_summary_in_four_panels(stock):
    summary = stock[-1].summary(WEIGHT, MATURE, (2, 4))
    catch, *others = advice_figure(summary, peels=[2 * summary.iloc[:-1]]).axes
    assert [bar.get_height() for bar in catch.patches] == list(summary.catch_biomass)
    for axes, name in zip(others, ["recruits", "mean_f", "spawning_biomass"], strict=True):
        assert list(axes.lines[0].get_ydata()) == list(summary[name])
        assert list(axes.lines[1].get_ydata()) == list(2 * summary[name][:-1])


def test_the_figure_adds_the_projection_and_the_middle_90_percent_of_replicates(stock):
    summary = stock[-1].summary(WEIGHT, MATURE, (2, 4))
    ahead = stock[-1].project(0.3, 3000, 2).summary(WEIGHT, MATURE, (2, 4))
    replicates = pd.concat({k: k * summary for k in range(101)}, names=["replicate"])
    catch, *others = advice_figure(summary, projection=ahead, replicates=replicates).axes
    assert [bar.get_height() for bar in catch.patches[12:]] == list(ahead.catch_biomass)
    assert not catch.collections
    for axes, name in zip(others, ["recruits", "mean_f", "spawning_biomass"], strict=True):
        assert dict(axes.lines[1].get_xydata()) == ahead[name].to_dict()
        edge = pd.DataFrame(axes.collections[0].get_paths()[0].vertices).groupby(0)[1]
        assert_allclose([edge.min(), edge.max()], [5 * summary[name], 95 * summary[name]])
        assert axes.get_ylim()[0] == 0
    with pytest.raises(ValueError, match="give it as replicates"):
        advice_figure(replicates)


@pytest.mark.parametrize("pattern", [None, [0.2, 0.5, 1, 1, 1, 1]])
def test_a_quota_is_taken_with_the_pattern_of_f(stock, pattern):
    _, f, _, run = stock
    by_year = pd.DataFrame(dict.fromkeys(f.columns, WEIGHT))
    ahead = run.project(pattern, 3000, 3, quota=[900, 0, 700], weight=by_year)
    assert_allclose(WEIGHT @ ahead.catch, [900, 0, 700], atol=1e-8)
    assert np.ptp(ahead.f[2015] / (f[2012] if pattern is None else pattern)) < 1e-12
    assert_allclose(run.project(ahead.f, 3000, 3).n, ahead.n)
    assert_allclose(ahead.summary(by_year, MATURE, (2, 4)).catch_biomass, [900, 0, 700], atol=1e-8)


def test_a_quota_that_the_stock_cannot_yield_is_refused(stock):
    run = stock[-1]
    most = run.project(0, 3000).biomass(WEIGHT).item()
    with pytest.raises(ValueError, match=r"cannot yield a quota of .* in 2014"):
        run.project(1, 3000, 2, quota=0.9 * most, weight=WEIGHT)


def test_a_scam_takes_a_quota_but_no_spawning_time(stock):
    run = scam_2j3k(stock[2], m=0.2, spawning_mortality=0.5, maturity=MATURE, f_last=0.3)
    assert (
        WEIGHT @ run.project(recruits=1, quota=50, weight=WEIGHT).catch
    ).item() == pytest.approx(50)
    with pytest.raises(ValueError, match="own calendar"):
        run.summary(WEIGHT, MATURE, (2, 4), spawning_time=0.5)


def test_pooling_adds_the_fleets_and_keeps_the_catch_in_weight(stock):
    catch = stock[2]
    shaped = shape_stock(
        catch / 4, 3 * catch / 4, years=(2003, 2010), ages=(2, 4), plus_age=4, weight=WEIGHT
    )
    part = catch.loc[2:, 2003:2010]
    assert list(shaped["catch"].index) == [2, 3, "4+"]
    assert_allclose(shaped["catch"].loc["4+"], part.loc[4:].sum())
    assert_allclose((shaped["catch"] * shaped["weight"]).sum(), WEIGHT.loc[2:] @ part)


@pytest.mark.parametrize("labelled", [False, True])
def test_a_plus_group_that_moved_is_named_and_pooled(stock, labelled):
    catch = stock[2]
    moved, early = catch.copy(), [2001, 2002, 2003]
    moved.loc[5:, early] = np.nan
    moved.loc[4, early] = catch.loc[4:, early].sum()
    if labelled:
        moved.loc["4+"] = moved.loc[4, early]
        moved.loc[4, early] = np.nan
    for table in (moved, *([] if labelled else [shape_stock(moved, plus_age=5)["catch"]])):
        with pytest.raises(ValueError, match="plus_age=4"):
            vpa(table, m=0.2, f_last=0.4, f_oldest=0.4)
    assert_allclose(*(shape_stock(table, plus_age=4)["catch"] for table in (moved, catch)))


def test_a_gap_among_the_pooled_ages_stays_a_gap(stock):
    catch = stock[2]
    catch.loc[5, 2004] = np.nan
    pooled = shape_stock(catch, plus_age=4)["catch"].loc["4+"]
    assert list(pooled.index[pooled.isna()]) == [2004]


def test_fleets_over_different_years_are_not_filled_with_zeros(stock):
    catch = stock[2]
    with pytest.raises(ValueError, match="only one of catch 1 and catch 2 has year 2001"):
        shape_stock(catch, catch.loc[:, 2002:])
    assert shape_stock(catch, catch.loc[:, 2002:], years=(2002, 2012))["catch"].shape == (6, 11)
