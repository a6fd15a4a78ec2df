import numpy as np
import pandas as pd
import pytest

from capelin_lib import CellError, scam1, scam2

# Half of age 3 are immature, so a catch of 100 implies 100 survivors. Only 20 turn up.
CATCH = pd.DataFrame({1975: {3: 100.0, 4: 10}, 1976: {3: 10.0, 4: 10}})
HALF = np.log(2)
SETTINGS = {"m": 0, "spawning_mortality": 1, "maturity": [0.5, 1], "f_last": HALF, "f_oldest": HALF}


@pytest.mark.parametrize("method", [scam2, lambda catch, **k: scam1(catch, 0 * catch, **k)])
def test_an_impossible_cell_is_named_or_flagged(method):
    with pytest.raises(CellError, match="age 3 in 1975"):
        method(CATCH, **SETTINGS)
    run = method(CATCH, **SETTINGS, unsolved="flag")
    assert run.unsolved.to_numpy().tolist() == [[True, False], [False, False]]
    assert run.n.loc[3, 1975] == pytest.approx(120)


def test_the_two_catches_of_scam_1_must_cover_the_same_years():
    with pytest.raises(ValueError, match="same ages and years"):
        scam1(CATCH, CATCH.rename(columns=lambda year: year + 1), **SETTINGS)


def test_an_impossible_catch_during_spawning_leaves_no_mean_f():
    before = CATCH.replace(100, 10)
    run = scam1(before, CATCH - before, **SETTINGS, unsolved="flag")
    assert (run.n.loc[3, 1975], run.f.loc[3, 1975]) == pytest.approx((120, np.inf))
    assert list(run.summary(1, 1, (3, 4)).mean_f) == pytest.approx([np.nan, HALF], nan_ok=True)


def test_scam_1_steps_back_over_an_age_with_no_catch():
    catch = CATCH.replace(100, 0)
    run = scam1(catch, 0 * catch, **SETTINGS)
    assert (run.n.loc[3, 1975], run.f.loc[3, 1975]) == pytest.approx((20 / (0.5 + 0.5 / np.e), 0))
