"""Each peel is the method's own run on inputs that the test cuts itself."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import Fleet, retrospective, scam1, vpa, xsa

START = {"m": 0.2, "f_last": 0.4, "f_oldest": 0.5}


@pytest.fixture
def catch(simulate):
    *_, catch = simulate()
    return catch


def test_only_what_goes_by_year_is_cut_from_arrays(catch):
    rng = np.random.default_rng(0)
    before, during = catch.to_numpy() / 3, catch.to_numpy() / 2
    m, f_oldest = rng.uniform(0.1, 0.4, (2, 6, 12)), rng.uniform(0.3, 0.6, 12)
    by_age = {"maturity": [1] * 6, "spawning_mortality": 0.1, "f_last": rng.uniform(0.3, 1, (2, 6))}
    runs = retrospective(scam1, before, during, peels=11, m=m, f_oldest=f_oldest, **by_age).runs
    for run, years in zip(runs, range(12, 0, -1), strict=True):
        cut = {"m": m[..., :years], "f_oldest": f_oldest[:years]}
        assert_allclose(run.n, scam1(before[:, :years], during[:, :years], **cut, **by_age).n)


def test_rho_is_the_mean_of_five_peels_for_each_replicate(catch):
    back = retrospective(vpa, catch, **START | {"m": np.array([0.1, 0.2, 0.5])[:, None, None]})
    errors = np.zeros(3)
    for replicate, m in enumerate([0.1, 0.2, 0.5]):
        full = vpa(catch, **START | {"m": m}).n
        for year in range(2007, 2012):
            short = vpa(catch.loc[:, :year], **START | {"m": m}).n
            errors[replicate] += (short.loc[2, year] - full.loc[2, year]) / full.loc[2, year]
    assert_allclose(back.mohns_rho(lambda run: run.n[:, 1]), errors / 5)


def test_a_peel_may_end_in_a_year_that_the_table_skips(catch):
    runs = retrospective(vpa, catch.drop(columns=2010), peels=3, unsolved="flag", **START).runs
    assert [run.n.columns[-1] for run in runs] == [2012, 2011, 2010, 2009]
    assert runs[2].n[2010].isna().all()
    assert_allclose(runs[3].n, vpa(catch.loc[:, :2009], **START).n)


@pytest.mark.parametrize("peels", [-1, 0, 12, 13])
def test_a_peel_must_cut_something_and_leave_something(catch, peels):
    with pytest.raises(ValueError, match=f"from 1 to 11, not {peels}"):
        retrospective(vpa, catch, peels=peels, **START)


def test_survivors_cannot_start_a_retrospective(catch):
    with pytest.raises(ValueError, match="belong to one year"):
        retrospective(vpa, catch, m=0.2, survivors=500, f_oldest=0.5)


def test_years_may_be_text_and_a_series_by_age_is_never_cut(catch):
    start = START | {"m": pd.Series(np.linspace(0.4, 0.2, 6), catch.index)}
    for table in (catch.rename(columns=str), catch.to_numpy()):
        shortest = retrospective(vpa, table, peels=9, **start).runs[-1]
        assert_allclose(shortest.n, vpa(catch.loc[:, :2003], **start).n)


def test_named_fleets_pass_whole_to_each_peel(catch):
    fleets = {"A": Fleet(catch**0.9, start=0, end=1)}
    peel = retrospective(xsa, catch, fleets, peels=1, m=0.2, max_iterations=2).runs[1]
    cut = Fleet(catch.loc[:, :2011] ** 0.9, start=0, end=1)
    assert_allclose(peel.n, xsa(catch.loc[:, :2011], cut, m=0.2, max_iterations=2).n)
