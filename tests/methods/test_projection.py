"""The years ahead, and their weight, against a stock that is carried forward in plain loops."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import CellError, scam2, vpa
from tests.methods.plain_xsa import frame
from tests.methods.plain_years import YEARS

AGES = range(2, 9)
WEIGHT = pd.Series([0.1, 0.4, 0.9, 1.5, 2.0, 2.6, 3], AGES)
START = {"f_last": 0.4, "f_oldest": 0.5}
SPAWNING = {"maturity": 0.9, "spawning_mortality": 0.1}


@pytest.fixture
def catch(made_up):
    return frame(made_up.catch)


@pytest.fixture
def run(catch):
    return vpa(catch, m=0.2, **START)


@pytest.mark.parametrize(
    ("year", "method", "options"),
    [
        ("baranov", vpa, {}),
        ("pope", vpa, {"equation": "pope"}),
        ("pope", vpa, {"equation": "pope", "plus_group": "static"}),
        ("scam2", scam2, SPAWNING),
    ],
)
def test_the_years_ahead_have_the_last_years_biology(made_up, catch, year, method, options):
    run = method(catch, m=frame(made_up.m), **START, **options)
    f = {(age, y): 0.05 * age + 0.1 * (y - 2013) for age in AGES for y in (2013, 2014)}
    n, caught = {(age, 2012): run.n.loc[age, 2012] for age in AGES}, {}
    n |= {(2, 2013): 700, (2, 2014): 900}
    for y in (2012, 2013, 2014):
        for age in AGES:
            fishing, m = f.get((age, y), 0.4), made_up.m[age, 2012]
            share, _, left = YEARS[year](fishing, m, mature=0.9, spawning=0.1)
            caught[age, y] = n[age, y] * share
            if age < 8 or "plus_group" in options:
                older = min(age + 1, 8), y + 1
                n[older] = n.get(older, 0) + n[age, y] * left
    ahead = run.project(frame(f), [700, 900], 2)
    assert_allclose(ahead.n, frame(n)[[2013, 2014]])
    assert_allclose(ahead.catch, frame(caught)[[2013, 2014]])


@pytest.mark.parametrize("equation", ["baranov", "pope"])
@pytest.mark.parametrize("time", [0.3, 1])
def test_spawners_are_counted_after_their_share_of_the_years_deaths(catch, equation, time):
    run = vpa(catch, m=0.2, equation=equation, **START)
    summary = run.summary(WEIGHT, 0.5, (2, 8), spawning_time=time)
    assert_allclose(summary.spawning_biomass, WEIGHT @ (run.n * np.exp(-time * (run.f + 0.2))) / 2)
    assert_allclose(summary.mean_f, run.f.sum() / 7)
    assert_allclose(run.summary(1, 1, (4, 4)).mean_f, run.f.loc[4])


@pytest.mark.parametrize(
    ("given", "used"),
    [
        ({2011: 5, 2012: 2}, [2, 2, 2]),
        ({2014: 4, 2012: 2, 2013: 3}, [3, 4, 4]),
        ({2012: 2, 2013: np.nan, 2014: 4}, [2, 4, 4]),
    ],
)
def test_the_latest_weight_serves_the_years_that_have_none(run, given, used):
    ahead = run.project(0.3, 700, 3)
    by_year = pd.Series(given).rename_axis("year")
    assert_allclose(ahead.biomass(by_year), ahead.n.sum() * used)
    table = pd.DataFrame({year: WEIGHT * factor for year, factor in given.items()})
    taken = run.project(recruits=700, years=3, quota=100, weight=table).catch
    assert_allclose(WEIGHT @ taken * used, [100] * 3)


def test_a_weight_that_ends_early_is_not_carried_on(run):
    early = pd.DataFrame(dict.fromkeys(range(2001, 2012), WEIGHT))
    with pytest.raises(ValueError, match="2013"):
        run.project(0.3, 700).biomass(early)
    with pytest.raises(ValueError, match="2012"):
        run.biomass(early)


@pytest.mark.parametrize("pattern", [None, 1])
def test_each_replicate_takes_the_quota_as_it_would_alone(catch, pattern):
    m = np.array([0.1, 0.4])
    quota = {"f": pattern, "recruits": 700, "years": 2, "quota": [900, 300]}
    together = vpa(catch, m=m[:, None, None], **START).project(weight=WEIGHT, **quota)
    assert_allclose(WEIGHT.to_numpy() @ together.catch, [[900, 300]] * 2)
    for f, own in zip(together.f, m, strict=True):
        assert_allclose(f, vpa(catch, m=own, **START).project(weight=WEIGHT, **quota).f)


def test_a_quota_may_need_an_f_of_up_to_50_at_the_most_fished_age(run):
    pattern = np.linspace(0.001, 0.002, 7)

    def taking(f):
        quota = (WEIGHT @ run.project(f * pattern / 0.002, 700).catch).item()
        return run.project(pattern, 700, quota=quota, weight=WEIGHT)

    assert taking(49.5).f.loc[8, 2013] == pytest.approx(49.5)
    with pytest.raises(ValueError, match="even F = 50 takes only"):
        taking(50.5)


def test_an_empty_plus_group_passes_on_no_fish_and_needs_no_weight(catch):
    catch.loc[8] = 0
    run = vpa(catch, m=0.2, plus_group="static", **START)
    assert run.project(0, 0).n.loc[8, 2013] == pytest.approx(run.n.loc[7, 2012] * np.exp(-0.6))
    summary = run.summary(WEIGHT.where(WEIGHT.index < 8), 1, (3, 5))
    for name in ("total_biomass", "spawning_biomass"):
        assert_allclose(summary[name], WEIGHT.loc[:7] @ run.n.loc[:7])


@pytest.mark.parametrize(
    ("age", "message"), [(4, "age 5 in 2013: the stock has no solution"), (8, "give a pattern")]
)
def test_a_quota_needs_the_last_year_solved(catch, age, message):
    catch.loc[age, 2012] = 0
    run = vpa(catch, m=0.2, unsolved="flag", **START)
    with pytest.raises(CellError, match=message):
        run.project(recruits=700, quota=100, weight=WEIGHT)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda run: run.project(0.3, 700, years=0), "1 or more"),
        (lambda run: run.project(0.3), "needs recruits"),
        (lambda run: run.project(recruits=700), "either f or a quota"),
        (lambda run: run.project(0.3, 700, quota=5), "with its weight"),
        (lambda run: run.project(0.3, 700, weight=5), "with its weight"),
        (lambda run: run.summary(1, 1, (1, 4)), "from 2 to 8"),
        (lambda run: run.summary(1, 1, (5, 4)), "two ages in order"),
        (lambda run: run.summary(1, 1, (3, 4, 5)), "two ages in order"),
        (lambda run: run.summary(1, 1, (3, 4), spawning_time=-0.1), "from 0 to 1"),
        (lambda run: run.summary(1, 1, (3, 4), spawning_time=1.1), "from 0 to 1"),
        (lambda run: run.summary(1, 1.1, (3, 4)), "maturity is above 1"),
        (lambda run: run.biomass(1, 1.1), "maturity is above 1"),
        (lambda run: run.biomass(WEIGHT.where(WEIGHT.index != 4)), "age 4 .* weight is missing"),
    ],
)
def test_a_summary_or_projection_that_makes_no_sense_is_refused(run, ask, message):
    with pytest.raises(ValueError, match=message):
        ask(run)


def test_a_closed_fishery_takes_a_quota_of_zero(run):
    assert list(run.project(0, 700, quota=0, weight=WEIGHT).f[2013]) == [0] * 7


def test_a_quota_that_one_replicate_cannot_yield_is_refused(catch):
    run = vpa([catch, catch / 1e6], m=0.2, **START)
    with pytest.raises(ValueError, match="cannot yield a quota of 100"):
        run.project(recruits=0, quota=100, weight=list(WEIGHT))


def test_a_year_with_a_blank_for_an_empty_age_still_lends_its_weights(run):
    weight = pd.DataFrame({2011: 5 * WEIGHT, 2012: WEIGHT.loc[3:]})
    ahead = run.project(0.3, 0)
    assert_allclose(ahead.biomass(weight), WEIGHT @ ahead.n)
