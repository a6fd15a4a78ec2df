"""The options of `vpa`, and the cases on which other VPA programs have gone wrong."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import CellError, FRatio, retrospective, vpa

AGES, YEARS = range(1, 6), range(2001, 2011)


def stock(f, m=0.25, plus=False, seed=0):
    """Simulate a stock without the library, and return its numbers and catch."""
    rng = np.random.default_rng(seed)
    n, z = rng.lognormal(8, 0.5, f.shape), f + m
    for year in range(1, f.shape[1]):
        left = (n * np.exp(-z))[:, year - 1]
        n[1:, year] = left[:-1]
        n[-1, year] += plus * left[-1]
    return n, pd.DataFrame(n * f / z * -np.expm1(-z), AGES, YEARS)


@pytest.fixture
def f():
    f = np.random.default_rng(1).uniform(0.1, 1, (5, 10))
    f[-1] = f[-2]
    return f


def test_a_dynamic_plus_group_is_recovered(f):
    n, catch = stock(f, plus=True)
    run = vpa(catch, m=0.25, f_last=f[:, -1], plus_group="dynamic")
    assert_allclose(run.n, n, rtol=1e-9)
    assert_allclose(run.f, f, rtol=1e-9)


def test_a_static_plus_group_is_recovered_and_leaves_other_ages_alone(f):
    n, catch = stock(f, plus=True)
    settings = {"m": 0.25, "f_last": f[:, -1], "f_oldest": f[-2], "plus_group": "static"}
    assert_allclose(vpa(catch, **settings).n, n, rtol=1e-9)
    catch.loc[5] *= 3
    assert_allclose(vpa(catch, **settings).n.loc[:4], n[:-1], rtol=1e-9)


def test_f_at_the_oldest_age_can_be_a_ratio(f):
    f[-1] = 0.8 * f[-3:-1].mean(axis=0)
    n, catch = stock(f)
    assert_allclose(vpa(catch, m=0.25, f_last=f[:, -1], f_oldest=FRatio(0.8, 2)).n, n, rtol=1e-9)


@pytest.mark.parametrize("m", [0, 1e-9, 0.2, 1, 3, 8])
def test_the_catch_equation_holds_from_tiny_to_huge_f(m):
    f = np.geomspace(1e-6, 10, 2000)
    share = f / (f + m) * -np.expm1(-f - m)
    catch = np.ones((len(f), 2, 2))
    catch[:, 0, 0], catch[:, 1, 1] = share, np.exp(-f - m) / (1 + m) * -np.expm1(-1 - m)
    run = vpa(catch, m=m, f_last=1, f_oldest=1)
    z = run.f + m
    assert_allclose(run.n * run.f / z * -np.expm1(-z), catch, rtol=1e-10)
    assert_allclose(run.f[:, 0, 0], f, rtol=1e-10)


def test_a_replicate_does_not_depend_on_its_neighbours(f):
    catch = stock(f)[1].to_numpy()
    wild = catch * np.geomspace(1e6, 1, 5)[:, None]
    alone, together = (vpa(c, m=0.2, f_last=0.5, f_oldest=0.5) for c in (catch, [catch, wild]))
    assert_allclose(together.n[0], alone.n, rtol=1e-12, equal_nan=False)


def test_a_zero_terminal_catch_is_named_or_left_empty(f):
    catch = stock(f)[1]
    catch.loc[5, 2006] = 0
    with pytest.raises(CellError, match=r"age 5 in 2006.*undetermined"):
        vpa(catch, m=0.25, f_last=0.5, f_oldest=0.5)
    unsolved = vpa(catch, m=0.25, f_last=0.5, f_oldest=0.5, unsolved="flag").unsolved.stack()
    assert {year - age for age, year in unsolved.index[unsolved]} == {2001}


def test_a_projection_continues_the_true_stock(f):
    n, catch = stock(f, plus=True)
    past = vpa(catch.loc[:, :2007], m=0.25, f_last=f[:, 6], plus_group="dynamic")
    future = past.project(f[:, 7:], recruits=n[0, 7:], years=3)
    assert_allclose(future.n, n[:, 7:], rtol=1e-9)
    assert_allclose(future.catch, catch.loc[:, 2008:], rtol=1e-9)


def test_mohns_rho_is_the_mean_error_of_the_peels():
    f = np.outer(np.ones(5), np.linspace(0.3, 0.9, 10))
    n, catch = stock(f)
    back = retrospective(vpa, catch, peels=3, m=0.25, f_last=0.9, f_oldest=f[-1])
    # Each peel takes its last year's catch at F = 0.9, and the full run is the truth.
    seen = catch.sum().to_numpy() / (0.9 / 1.15 * -np.expm1(-1.15))
    assert back.mohns_rho() == pytest.approx(np.mean((seen / n.sum(axis=0) - 1)[6:9]))


@pytest.mark.parametrize("kind", [None, "static"])
def test_popes_equation_is_walked_back_with_each_cells_own_m(f, kind):
    catch, m, oldest = stock(f)[1], f[::-1] / 2, 3 if kind else 4
    run = vpa(catch, m=m, f_last=f[:, -1], f_oldest=f[oldest], equation="pope", plus_group=kind)
    n = np.empty((5, 10))
    for age, year in reversed(list(np.ndindex(n.shape))):
        caught, z = catch.iloc[age, year], f[age, year] + m[age, year]
        if age > oldest:
            n[age, year] = caught * z / f[age, year] / (1 - np.exp(-z))
        elif age == oldest or year == 9:
            n[age, year] = caught * np.exp(m[age, year] / 2) / (1 - np.exp(-f[age, year]))
        else:
            n[age, year] = n[age + 1, year + 1] * np.exp(m[age, year])
            n[age, year] += caught * np.exp(m[age, year] / 2)
    assert_allclose(run.n, n, rtol=1e-12)


@pytest.mark.parametrize("kind", ["static", "dynamic", "forward"])
def test_a_plus_group_has_its_own_m_and_its_own_last_f(f, kind):
    m, f[-1, -1] = f[::-1, ::-1] / 2, 0.77
    n, catch = stock(f, m, plus=True)
    oldest = None if kind == "dynamic" else f[-2]
    run = vpa([catch, 2 * catch], m=m, f_last=f[:, -1], f_oldest=oldest, plus_group=kind)
    assert_allclose([run.n, run.f], [[n, 2 * n], [f, f]], rtol=1e-8)


def test_a_dynamic_plus_group_takes_in_older_survivors(f, caplog):
    n, catch = stock(f, plus=True)
    split = pd.Series([0, *n[1:4, -1], n[4, -1] / 4, 3 * n[4, -1] / 4], [1, 2, 3, 4, 5, "6+"])
    run = vpa(catch.loc[:, :2009], m=0.25, survivors=split, plus_group="dynamic")
    assert_allclose(run.n, n[:, :-1], rtol=1e-8)
    assert not caplog.text
    with pytest.raises(CellError, match="survivors is missing"):
        vpa(catch, m=0.25, survivors=split.mask(split.index == 5), plus_group="dynamic")
    split[1] = 0.5
    vpa(catch, m=0.25, survivors=split, f_oldest=0.4)
    assert caplog.messages[0].endswith("in 2011, and is not used at age 1, 6+")


@pytest.mark.parametrize(
    ("rule", "younger", "expected"),
    [
        (FRatio(), [0.1, 0.2, 0.7], 0.7),
        (FRatio(2, 3), [0.9, 0.1, np.nan, 0.4], 0.5),
        (FRatio(2, 2), [0.9, 0.3, np.nan, np.nan, np.nan], 0.6),
    ],
)
def test_an_f_ratio_skips_ages_with_no_solution(rule, younger, expected):
    whole = np.full(len(younger), 0.25)
    assert_allclose(rule(np.array([younger, whole])), [expected, rule.ratio / 4])


def test_the_f_below_an_empty_plus_group_follows_the_age_below_it(f, caplog):
    catch = stock(f, plus=True)[1]
    catch.loc[5, 2006] = 0
    run = vpa(catch, m=0.25, f_last=0.4, plus_group="dynamic")
    assert list(run.f.loc[4:, 2005]) == [run.f.loc[3, 2005]] * 2
    assert caplog.messages[0].startswith("in 2005, F at the oldest age follows")


@pytest.mark.parametrize(
    ("ages", "change", "message"),
    [
        (5, {"equation": "gulland"}, "equation must be"),
        (5, {"plus_group": True}, "plus_group must be"),
        (5, {"f_last": None}, "f_last or survivors"),
        (5, {"survivors": 100}, "and not both"),
        (5, {"plus_group": "dynamic"}, "omit f_oldest"),
        (5, {"f_oldest": None}, "f_oldest is needed"),
        (5, {"f_last": pd.Series(0.4, range(1, 5))}, "f_last has no value for age 5"),
        (5, {"f_oldest": FRatio(1, 5)}, "5 younger ages, but there are 4"),
        (5, {"f_oldest": 0}, "age 5 in 2009: the terminal F is zero"),
        (5, {"f_last": [1, 1, 1, 1, 0], "plus_group": "static"}, "plus group is undetermined"),
        (5, {"f_last": None, "survivors": [9, 0, 9, 9]}, "age 2 in 2010: no F can take this"),
        (3, {"f_last": None, "survivors": pd.Series({2: 9, "3+": 9})}, "has a plus group"),
        (4, {"f_last": None, "survivors": pd.Series({2: 9, "3+": 9})}, "has a plus group"),
        (1, {"plus_group": "static"}, "at least one true age"),
        (1, {"f_oldest": FRatio()}, "there are none"),
        (1, {"f_last": None, "survivors": 9}, "at least two true ages"),
    ],
)
def test_a_start_that_fixes_no_stock_is_refused(f, ages, change, message):
    with pytest.raises(ValueError, match=message):
        vpa(stock(f)[1].loc[:ages], **{"m": 0.25, "f_last": 0.4, "f_oldest": 0.5} | change)


@pytest.mark.parametrize("arguments", [(0,), (-1,), (np.inf,), (1, 0), (1, 1.5)])
def test_an_f_ratio_needs_a_positive_ratio_and_whole_ages(arguments):
    with pytest.raises(ValueError, match="the F ratio"):
        FRatio(*arguments)


def test_no_survivors_flag_their_cell_and_leave_the_catch_as_its_stock(f):
    n, catch = stock(f)
    left = n[1:, -1] * [1, 0, 1, 1]
    run = vpa(catch.loc[:, :2009], m=0.25, survivors=left, f_oldest=f[-1, :-1], unsolved="flag")
    assert_allclose(run.n[2009], np.where(np.arange(5) == 1, catch[2009], n[:, -2]))
    assert list(run.unsolved[2009]) == [False, True, False, False, False]


def test_an_empty_plus_group_in_one_replicate_leaves_the_others_alone(f):
    n, catch = stock(f, plus=True)
    emptied = catch.copy()
    emptied.loc[5, 2006] = 0
    start = {"m": 0.25, "f_last": f[:, -1], "plus_group": "dynamic"}
    assert_allclose(vpa([catch, emptied], **start).n, [n, vpa(emptied, **start).n], rtol=1e-8)


def test_a_static_plus_group_and_the_last_year_need_no_terminal_f_of_their_own(f):
    n, catch = stock(f, plus=True)
    catch.loc[5, 2003] = n[4, 2] = f[4, 2] = np.nan
    start = {"f_last": pd.Series(f[:4, -1], AGES[:4]), "f_oldest": pd.Series(f[3, :9], YEARS[:9])}
    run = vpa(catch, m=0.25, plus_group="static", unsolved="flag", **start)
    assert_allclose([run.n, run.f], [n, f], rtol=1e-9)
