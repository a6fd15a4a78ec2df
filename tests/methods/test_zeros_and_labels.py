"""Zeros, gaps and labels in any order: the right number, an empty cell or a refusal."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import CellError, FRatio, maturation_rates, retrospective, scam2, scam_2j3k, vpa


def true_start(f):
    return {"m": 0.2, "f_last": f.iloc[:, -1], "f_oldest": f.iloc[-1]}


@pytest.mark.parametrize("seed", range(25))
def test_a_stock_with_zeros_and_gaps_is_recovered_wherever_it_is_determined(simulate, seed):
    rng = np.random.default_rng(seed)
    n, f, catch = simulate(seed, f=rng.uniform(0.2, 0.9, (6, 12)) * (rng.random((6, 12)) > 0.1))
    catch = catch.mask(rng.random(catch.shape) < 0.05)
    catch[2005] = np.nan
    run = vpa(catch.drop(columns=2005), **true_start(f), unsolved="flag")

    def determined(age, year):
        if age == 6 or year == 2012:
            return catch.loc[age, year] > 0
        return catch.loc[age, year] >= 0 and determined(age + 1, year + 1)

    known = np.array([[determined(age, year) for year in catch] for age in catch.index])
    assert 0 < known.sum() < known.size
    assert_allclose(run.n, n.where(known), rtol=1e-9)
    assert_allclose(run.f, f.where(known), atol=1e-9)


@pytest.mark.parametrize("method", [vpa, scam_2j3k])
def test_a_zero_at_the_oldest_age_does_not_spread_through_an_f_ratio(simulate, caplog, method):
    *_, catch = simulate()
    catch.loc[6, 2009] = 0
    biology = {} if method is vpa else {"spawning_mortality": 1, "maturity": 0.2}
    rule = FRatio() if method is vpa else None
    run = method(catch, m=0.2, f_last=0.5, f_oldest=rule, unsolved="flag", **biology)
    empty = run.unsolved.stack()
    assert {year - age for age, year in empty.index[empty]} == {2003}
    assert "2008, F at the oldest age follows other, younger ages" in caplog.text


@pytest.mark.parametrize("kind", ["static", "dynamic", "forward"])
@pytest.mark.parametrize("year", [2001, 2006, 2012])
def test_a_zero_in_a_plus_group_stops_nothing(simulate, kind, year):
    *_, catch = simulate(plus=True)
    catch.loc[6] /= 3
    catch.loc[6, year] = 0
    oldest = None if kind == "dynamic" else 0.3
    run = vpa(catch, m=0.2, f_last=0.3, f_oldest=oldest, plus_group=kind)
    assert np.isfinite(run.n + run.f).to_numpy().all()
    assert (run.f if kind == "forward" and year > 2001 else run.n).loc[6, year] == 0


def test_a_forward_plus_group_finds_its_own_f(simulate):
    f = np.random.default_rng(3).uniform(0.2, 0.9, (6, 12))
    f[-1, 0] = f[-2, 0]
    n, f, catch = simulate(plus=True, f=f)
    settings = true_start(f) | {"f_oldest": f.iloc[-2], "plus_group": "forward"}
    run = vpa(catch, **settings)
    assert_allclose([run.n, run.f], [n, f], rtol=1e-8)
    catch.loc[6, 2010] *= 100
    with pytest.raises(CellError, match=r"age 6 in 2010.*too few fish"):
        vpa(catch, **settings)


@pytest.mark.parametrize("kind", [None, "static", "dynamic", "forward"])
def test_survivors_start_a_run_even_where_the_last_catch_is_zero(simulate, kind):
    f = np.random.default_rng(4).uniform(0.2, 0.9, (6, 12))
    f[-1], f[0, -2] = f[-2], 0
    n, f, catch = simulate(plus=kind is not None, f=f)
    oldest = None if kind == "dynamic" else f.iloc[-1]
    for survivors in (n, n[2012].iloc[1:]):
        run = vpa(catch.loc[:, :2011], m=0.2, survivors=survivors, f_oldest=oldest, plus_group=kind)
        assert_allclose([run.n, run.f], [n.loc[:, :2011], f.loc[:, :2011]], rtol=1e-8, atol=1e-12)


def test_mature_biomass_does_not_need_the_immature_ages(simulate):
    n, f, catch = simulate()
    catch.loc[1, 2012] = 0
    run, mature = vpa(catch, **true_start(f), unsolved="flag"), [0, 1, 1, 1, 1, 1]
    assert_allclose(run.biomass(2, mature), 2 * n.iloc[1:].sum())
    assert np.isnan(run.biomass(2)[2012])


def test_the_other_methods_flag_a_gap_too(simulate):
    *_, catch = simulate()
    catch.loc[2, 2004] = np.nan
    biology = {"m": 0.2, "spawning_mortality": 0.1, "unsolved": "flag"}
    n = scam2(catch, maturity=1, f_last=0.5, f_oldest=0.5, **biology).n
    for table in (n, maturation_rates(catch, **biology).p.loc[:, :2007]):
        empty = table.isna().stack()
        assert list(empty.index[empty]) == [(1, 2003), (2, 2004)]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("labelled", [True, False])
def test_the_order_of_labels_never_matters(simulate, seed, labelled):
    _, f, catch = simulate(seed)

    def mixed(table):
        table = table.sample(frac=1, random_state=seed)
        return table.sample(frac=1, axis=1, random_state=seed) if table.ndim == 2 else table

    for m in (f / 2, f[2001] / 2, f.loc[1] / 2):
        given = true_start(f) | {"m": m}
        expected = retrospective(vpa, catch, peels=2, **given).runs
        table = mixed(catch) if labelled else catch.to_numpy()
        found = retrospective(vpa, table, peels=2, **{k: mixed(v) for k, v in given.items()}).runs
        for ours, theirs in zip(found, expected, strict=True):
            assert_allclose(ours.n, theirs.n, rtol=1e-12, equal_nan=False)


def test_a_value_for_a_plus_group_serves_the_older_ages(simulate):
    *_, catch = simulate()
    short, full = pd.Series({1: 0.7, "2+": 0.3}), [0.7] + [0.3] * 5
    assert_allclose(
        *(vpa(catch, m=m, f_last=0.4, f_oldest=0.5).n for m in (short, full)), equal_nan=False
    )


@pytest.mark.parametrize(
    ("m", "cause"),
    [
        (pd.Series(np.full(12, 0.2)), "may be row numbers"),
        (pd.Series(0.2, pd.RangeIndex(1, 7, name="length")), "goes by lengths"),
        (pd.Series(0.2, pd.RangeIndex(2001, 2013, name="year_class")), "goes by year classes"),
    ],
)
def test_labels_of_another_kind_are_refused(simulate, m, cause):
    *_, catch = simulate()
    with pytest.raises(ValueError, match=cause):
        vpa(catch, m=m, f_last=0.4, f_oldest=0.5)


@pytest.mark.parametrize("name", ["m", "f_last", "f_oldest"])
def test_a_rate_that_looks_like_a_percentage_is_named(simulate, caplog, name):
    *_, catch = simulate()
    vpa(catch, **{"m": 0.2, "f_last": 0.4, "f_oldest": 0.5, name: 20})
    assert f"{name} is as high as 20" in caplog.text


@pytest.mark.parametrize("kind", [None, "static", "dynamic", "forward"])
@pytest.mark.parametrize("unit", ["catch", "n", "all"])
def test_the_unit_of_the_catch_never_matters(simulate, kind, unit):
    n, f, catch = simulate(plus=kind is not None)
    size = {"catch": catch.loc[6, 2005], "n": n.loc[6, 2001], "all": 1e6}[unit]
    start = true_start(f) | ({"f_oldest": None} if kind == "dynamic" else {})
    run = vpa(catch / size, **start, plus_group=kind)
    assert_allclose([run.n, run.f], [n / size, f], rtol=1e-8)
    assert_allclose(run.summary(size, 1, (1, 6)).spawning_biomass, n.sum(), rtol=1e-8)


def test_a_forward_plus_group_that_starts_empty_fills_from_the_age_below(simulate):
    n, f, catch = simulate()
    catch.loc[6, 2001] = 0
    run = vpa(catch, **true_start(f), plus_group="forward")
    assert_allclose(run.n.loc[6, :2002], [0, n.loc[6, 2002]])


@pytest.mark.parametrize(
    ("rule", "years"), [(FRatio(), "2008"), (FRatio(1, 3), "2006, 2007, 2008")]
)
def test_the_years_in_which_an_f_ratio_lacks_an_age_are_named(simulate, caplog, rule, years):
    *_, catch = simulate()
    catch.loc[6, 2009] = 0
    vpa(catch, m=0.2, f_last=0.5, f_oldest=rule, unsolved="flag")
    assert [message.split(", F at")[0] for message in caplog.messages] == [f"in {years}"]
