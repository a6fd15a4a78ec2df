import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from capelin_lib import CellError, scam_2j3k

SETTINGS = {"m": 0.3, "spawning_mortality": 1.9, "maturity": [0, 0.6, 1], "f_last": 0.4}


@pytest.fixture
def catch():
    values = [[10.0, 12, 9, 14], [40, 35, 50, 30], [8, 6, 7, 9]]
    return pd.DataFrame(values, index=[2, 3, 4], columns=range(1990, 1994), dtype=float)


def test_a_zero_catch_inside_a_cohort_gives_zero_f(catch):
    catch.loc[3, 1991] = 0
    run = scam_2j3k(catch, **SETTINGS)
    assert run.f.loc[3, 1991] == 0
    survival = (0.4 + 0.6 * np.exp(-1.9)) * np.exp(-0.3)
    assert run.n.loc[4, 1992] == pytest.approx(run.n.loc[3, 1991] * survival)


@pytest.mark.parametrize(
    ("value", "fault"), [(-1, "negative"), (np.nan, "missing"), (np.inf, "infinite")]
)
def test_a_bad_catch_is_named_by_age_and_year(catch, value, fault):
    catch.loc[3, 1992] = value
    with pytest.raises(CellError, match=f"age 3 in 1992: catch is {fault}") as error:
        scam_2j3k(catch, **SETTINGS)
    assert (error.value.age, error.value.year) == (3, 1992)


def test_text_in_the_catch_is_named(catch):
    catch = catch.astype(object)
    catch.loc[4, 1991] = "n/a"
    with pytest.raises(CellError, match="age 4 in 1991: catch is not a number"):
        scam_2j3k(catch, **SETTINGS)


def test_a_bad_cell_of_an_array_is_named_by_position_and_replicate(catch):
    replicates = np.stack([catch, catch])
    replicates[1, 2, 0] = -1
    with pytest.raises(CellError, match="age index 2, year index 0, replicate 1"):
        scam_2j3k(replicates, **SETTINGS)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"maturity": [0, 1.2, 1]}, "age 3 in 1990.*maturity is above 1"),
        ({"maturity": [0, 1]}, "gives 2 ages; the catch has 3"),
        ({"maturity": pd.Series({2: 0, 3: 1})}, "no value for age 4"),
        ({"m": -0.1}, "m is negative"),
        ({"m": np.ones((3, 5))}, "gives 5 years; the catch has 4"),
        ({"f_last": [0.1, np.nan, 0.1]}, "age 3 in 1993: f_last is missing"),
        ({"f_last": [0.1, 0, 0.1]}, "age 3 in 1993: the terminal F is zero"),
        ({"f_oldest": [0.1, -1, 0.1, 0.1]}, "age 4 in 1991: f_oldest is negative"),
        ({"unsolved": "ignore"}, "'raise' or 'flag'"),
    ],
)
def test_a_bad_parameter_is_named(catch, change, message):
    with pytest.raises(ValueError, match=message):
        scam_2j3k(catch, **SETTINGS | change)


def test_a_misshapen_catch_is_refused(catch):
    for bad, message in [
        ([1, 2, 3], r"shape \(..., age, year\)"),
        ([[1, 2], [3]], "the same count for each age"),
        (catch.drop(columns=1991), "lacks year 1991"),
        (catch.rename(index={4: 3}), "age 3 twice"),
        (catch.T, "transpose"),
        (catch.rename(index={4: "total"}), "'total'"),
    ]:
        with pytest.raises(ValueError, match=message):
            scam_2j3k(bad, **SETTINGS)


def test_a_zero_terminal_catch_leaves_only_its_own_cohort_undetermined(catch):
    whole = scam_2j3k(catch, **SETTINGS, f_oldest=0.5)
    catch.loc[3, 1993] = 0
    with pytest.raises(CellError, match=r"age 3 in 1993.*undetermined"):
        scam_2j3k(catch, **SETTINGS)
    run = scam_2j3k(catch, **SETTINGS, f_oldest=0.5, unsolved="flag")
    assert list(run.unsolved.stack().loc[lambda flag: flag].index) == [(2, 1992), (3, 1993)]
    assert_frame_equal(run.n, whole.n.mask(run.unsolved))


def test_inputs_are_aligned_by_label(catch):
    by_label = SETTINGS | {"maturity": pd.Series({"4+": 1, "3": 0.6, "2": 0, "1": 0})}
    shuffled = catch.iloc[::-1, [2, 0, 3, 1]]
    assert_frame_equal(scam_2j3k(shuffled, **by_label).n, scam_2j3k(catch, **SETTINGS).n)


def test_each_replicate_equals_its_own_run(catch):
    m = np.array([0.1, 0.3, 0.5])
    together = scam_2j3k(catch, **SETTINGS | {"m": m[:, None, None]})
    for replicate, value in zip(together.n, m, strict=True):
        assert_allclose(
            replicate, scam_2j3k(catch, **SETTINGS | {"m": value}).n, rtol=1e-12, equal_nan=False
        )


def test_a_projection_is_recovered_by_assessing_its_catch(catch):
    run = scam_2j3k(catch, **SETTINGS, f_oldest=0.4)
    future = run.project(f=0.4, recruits=[900, 500], years=2)
    longer = scam_2j3k(pd.concat([catch, future.catch], axis=1), **SETTINGS, f_oldest=0.4)
    assert_allclose(longer.n, pd.concat([run.n, future.n], axis=1))
    assert list(future.n.columns) == [1994, 1995]
