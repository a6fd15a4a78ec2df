"""Adding fleets and pooling old ages, on tables small enough to do in the head."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import shape_stock

CATCH = pd.DataFrame({2001: [50, 30, 10], 2002: [40, 0, 0], 2003: [70, 0.2, 0.6]}, [1, 2, 3])
WEIGHT = pd.Series({1: 1, 2: 2, 3: 6})


def test_the_plus_group_is_weighted_by_the_catch_of_all_fleets():
    other = pd.DataFrame({2001: [5, 10, 30], 2002: [4, 0, 0], 2003: [7, 0.2, 0.6]}, [1, 2, 3])
    stock = shape_stock(CATCH, other, plus_age=2, weight=WEIGHT)
    assert_allclose(stock["catch"], [[55, 44, 77], [80, 0, 1.6]])
    assert_allclose(stock["weight"], [[1, 1, 1], [4, 2, 5]])


def test_years_after_the_catch_are_pooled_like_its_last():
    weight = pd.DataFrame({year: WEIGHT * (year - 2000) for year in (2005, 2004, *CATCH, 2000)})
    pooled = shape_stock(CATCH, plus_age=2, weight=weight)["weight"]
    assert pooled.loc["2+"].to_dict() == pytest.approx(
        {2001: 3, 2002: 4, 2003: 15, 2004: 20, 2005: 25}
    )


def test_an_age_with_no_catch_needs_no_weight():
    weight = pd.DataFrame({2001: WEIGHT, 2002: WEIGHT.loc[:2], 2003: WEIGHT})
    assert_allclose(shape_stock(CATCH, plus_age=2, weight=weight)["weight"].loc["2+"], [3, 2, 5])


def test_a_weight_whose_own_plus_group_moved_is_read_in_each_year():
    weight = pd.DataFrame(
        [[1, 1, 1], [2, 2, 2], [6, np.nan, np.nan], [np.nan, 7, 10]], [1, 2, "3+", 3], list(CATCH)
    )
    assert_allclose(shape_stock(CATCH, plus_age=2, weight=weight)["weight"].loc["2+"], [3, 2, 8])


@pytest.mark.parametrize(
    "m",
    [
        0.2,
        pd.Series({"1+": 0.2}),
        pd.Series({1: 0.5, "2+": 0.2}),
        pd.Series({2001: 0.1, 2002: 0.2, 2003: 0.3}),
    ],
)
def test_biology_with_no_older_ages_is_left_as_it_is(m):
    assert shape_stock(CATCH, plus_age=2, m=m)["m"] is m


def test_one_age_or_one_year_can_be_chosen_from_a_shuffled_table():
    shuffled = CATCH.iloc[[2, 0, 1], ::-1]
    assert shape_stock(shuffled, ages=(2, 2), years=(2001, 2001))["catch"].to_dict() == {
        2001: {2: 30}
    }
    assert_allclose(shape_stock(shuffled, ages=(1, 3))["catch"], CATCH)


def test_the_oldest_age_alone_can_be_the_plus_group_of_a_wider_span():
    pooled = shape_stock(CATCH, ages=(2, 9), plus_age=3)["catch"]
    assert pooled[2001].to_dict() == {2: 30, "3+": 10}


def test_a_catch_that_ends_early_is_pooled_with_a_warning(caplog):
    catch = CATCH.copy()
    catch.loc[3, [2001, 2002]] = np.nan
    assert_allclose(shape_stock(catch, plus_age=2)["catch"].loc["2+"], [30, 0, 0.8])
    assert "ends before age 3 in 2 years from 2001 to 2002" in caplog.text
    caplog.clear()
    shape_stock(CATCH, plus_age=2)
    assert not caplog.text


def test_a_plus_group_in_one_fleet_makes_one_in_the_sum():
    for fleets in [(CATCH, CATCH.rename({3: "3+"})), (CATCH.rename({3: "3+"}), CATCH)]:
        assert shape_stock(*fleets)["catch"][2001].to_dict() == {1: 100, 2: 60, "3+": 20}


@pytest.mark.parametrize(
    ("catches", "options", "message"),
    [
        ([], {}, "must be a DataFrame"),
        ([CATCH.to_numpy()], {}, "must be a DataFrame"),
        ([CATCH], {"ages": (2, 3), "plus_age": 2}, "the ages chosen are 2 to 3"),
        ([CATCH], {"ages": (1, 2), "plus_age": 3}, "the ages chosen are 1 to 2"),
        ([CATCH], {"plus_age": 1}, "has the ages 1 to 3"),
        ([CATCH], {"ages": (3, 2)}, "the first and the last"),
        ([CATCH], {"ages": (1, 2, 3)}, "the first and the last"),
        ([CATCH], {"ages": (1, 4)}, "has no age 4"),
        ([CATCH], {"ages": (0, 3), "plus_age": 2}, "has no age 0"),
        ([CATCH], {"plus_age": 2, "m": [1, 2, 3]}, "needs its ages as labels"),
        ([CATCH.rename({1: "1+"})], {"plus_age": 2}, "already pooled from age 1 in 2001"),
        ([CATCH, CATCH.loc[:2]], {}, "catch 2 has age 3: pool the old ages with plus_age=2"),
        ([CATCH.loc[2:], CATCH], {}, "has age 1: choose the ages that they share"),
        ([CATCH, -CATCH / 2], {}, "catch 2 is negative"),
    ],
)
def test_a_shape_that_the_tables_cannot_take_is_refused(catches, options, message):
    with pytest.raises(ValueError, match=message):
        shape_stock(*catches, **options)


@pytest.mark.parametrize("gap", [2, 3, 4])
def test_a_gap_below_a_years_oldest_catch_empties_its_plus_group(gap):
    catch = pd.DataFrame(1.0, range(1, 7), [2001, 2002])
    catch.loc[[gap, 6], 2001] = np.nan
    assert_allclose(shape_stock(catch, plus_age=2)["catch"].loc["2+"], [np.nan, 5])


def test_a_plus_group_is_put_after_the_true_age_of_its_number():
    catch = pd.DataFrame({2001: [5, np.nan, 9], 2002: [np.nan, 4, 8]}, ["2+", 2, 1])
    assert list(shape_stock(catch)["catch"].index) == [1, 2, "2+"]


def test_a_gap_in_one_fleet_is_a_gap_in_the_sum():
    gappy = CATCH.where(CATCH != 30)
    assert_allclose(shape_stock(CATCH, gappy)["catch"], 2 * gappy)


def test_a_year_with_no_catch_at_the_plus_age_is_weighted_by_the_older_ones():
    pooled = shape_stock(CATCH.replace(30, 0), plus_age=2, weight=WEIGHT)["weight"]
    assert_allclose(pooled.loc["2+"], [6, 2, 5])


def test_a_fleet_with_fewer_ages_adds_its_catch_to_the_weighting():
    pooled = shape_stock(CATCH, CATCH.loc[:2], plus_age=2, weight=WEIGHT)["weight"]
    assert pooled.loc["2+", 2001] == pytest.approx((60 * 2 + 10 * 6) / 70)
