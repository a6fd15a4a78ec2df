"""`per_recruit` under every option, against one recruit followed from year to year."""

from statistics import fmean, quantiles

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import per_recruit
from tests.methods.plain_years import YEARS

F = [0.06, 0.3, 0.6, 0.45]
FISH = {"m": [0.5, 0.3, 0.2, 0.25], "weight": [0.1, 0.7, 2, 3.5], "maturity": [0, 0.4, 0.9, 1]}
SPAWNING = {"spawning_mortality": [0.3, 0.1, 0.2, 0.15]}
RECRUITS, SPAWNERS = [30, 95, 41, 70, 22, 160], [40, 55, 45, 50, 60, 65]


def life(
    level,
    year="baranov",
    plus_group=True,
    spawning_time=0,
    catch_weight=FISH["weight"],
    spawning_mortality=(0, 0, 0, 0),
):
    alive, landed, spawned = 1, 0, 0
    for age in [0, 1, 2] + [3] * (150 if plus_group else 1):
        m, weight, mature = (FISH[name][age] for name in ("m", "weight", "maturity"))
        caught, counted, left = YEARS[year](
            level * F[age] / 0.6,
            m,
            time=spawning_time,
            mature=mature,
            spawning=spawning_mortality[age],
        )
        landed += alive * caught * catch_weight[age]
        spawned += alive * counted * mature * weight
        alive *= left
    return landed, spawned


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"plus_group": False},
        {"spawning_time": 0.3, "catch_weight": [0.3, 0.9, 2.2, 3.1]},
        {"spawning_time": 1, "year": "pope"},
        {"year": "scam2", **SPAWNING},
        {"year": "scam_2j3k", **SPAWNING},
    ],
    ids=str,
)
def test_every_point_meets_its_definition(options):
    def slope(f):
        return (life(f + 1e-5, **options)[0] - life(f - 1e-5, **options)[0]) / 2e-5

    points = per_recruit(F, **FISH, **options).points(recruits=RECRUITS, spawners=SPAWNERS)
    landed, spawned = np.transpose([life(f, **options) for f in points.f])
    percents = 100 * spawned / life(0, **options)[1]
    assert_allclose(points[["yield", "spawners", "percent_spr"]].T, [landed, spawned, percents])
    assert_allclose(points.multiple * 0.6, points.f)
    assert slope(points.f["Fmax"]) == pytest.approx(0, abs=1e-7)
    assert slope(points.f["F0.1"]) == pytest.approx(slope(0) / 10)
    assert_allclose(points.percent_spr[["F20%SPR", "F30%SPR", "F40%SPR"]], [20, 30, 40])
    ratios = [young / parents for young, parents in zip(RECRUITS, SPAWNERS, strict=True)]
    replacing = [*quantiles(ratios, n=10, method="inclusive")[::4], fmean(ratios)]
    assert_allclose(1 / points.spawners[["Flow", "Fmed", "Fhigh", "Fmean"]], replacing)
    assert list(points.note) == [""] * 9


def test_series_are_matched_by_age_and_by_year_class():
    fish = {name: pd.Series([9, *values], range(1, 6))[::-1] for name, values in FISH.items()}
    stock = per_recruit(pd.Series(F, [2, 3, 4, "5+"]).iloc[[2, 0, 3, 1]], **fish)
    recruits = pd.Series({"2001": 900, "2002": 40, "2003": np.nan, "2004": 0, "2005": 90})
    spawners = pd.Series({2005: 30, 2004: 0.5, 2003: 10, 2002: 20, 2000: 1})
    assert life(stock.f_med(recruits, spawners))[1] == pytest.approx(20 / 40)


def test_one_f_takes_its_ages_from_a_series_or_a_column():
    columns = {name: pd.Series(values, range(1, 5))[::-1] for name, values in FISH.items()}
    columns["weight"] = columns["weight"].to_frame(2001)
    assert_allclose(per_recruit(1, **columns).curve(0.3), per_recruit([1] * 4, **FISH).curve(0.3))


def test_a_series_of_recruits_pairs_with_a_list_of_spawners_by_position():
    f = per_recruit(F, **FISH).f_med(pd.Series([10, 40, 90], [2003, 2001, 2002]), [20, 50, 10])
    assert life(f)[1] == pytest.approx(50 / 40)


def test_points_at_the_ends_of_the_search_are_found():
    stock, unfished = per_recruit(F, **FISH), life(0)[1]
    assert stock.f_spr(100) == 0
    for f in (5e-5, 9.9):
        assert stock.f_spr(100 * life(f)[1] / unfished) == pytest.approx(f)
    assert life(stock.f_med([1.001], [unfished]))[1] == pytest.approx(unfished / 1.001)


def test_a_point_that_does_not_exist_is_nan_with_its_reason(caplog):
    stock, unfished = per_recruit(F, **FISH), life(0)[1]
    assert np.isnan(stock.f_med([0.999], [unfished]))
    assert np.isnan(stock.f_spr(100 * life(10.1)[1] / unfished))
    too_few, too_many = caplog.messages
    assert "does not replace its parents" in too_few
    assert f"even F = 10 leaves {100 * life(10)[1] / unfished:.3g}% of the spawners" in too_many


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"f": 0}, "there is no yield"),
        ({"f": [1, 0, 0, 0], "catch_weight": [0, 1, 1, 1]}, "there is no yield"),
        ({"maturity": 0}, "there are no spawners"),
        ({"maturity": 1.01}, "from 0 to 1"),
        ({"m": [0.2, 0.2, 0.2, 0]}, "never die"),
        ({"weight": [1, -0.5, 1, 1]}, "weight is -0.5, and must be a number from 0"),
        ({"weight": np.ones((4, 2))}, "choose or average years"),
        ({"f": 1, "m": 0.2, "weight": 1, "maturity": 1}, "how many ages"),
        ({"m": pd.Series(0.2, range(1, 5))}, "make it a Series"),
        ({"f": pd.Series(F, [1, 2, 3, 5])}, "every age once"),
        ({"f": pd.Series(F, [1, 2, 3, 3])}, "every age once"),
        ({"spawning_time": -0.1}, "from 0 to 1"),
        ({"spawning_time": 1.1}, "from 0 to 1"),
        ({"year": "scam1"}, "year must be one of"),
        (SPAWNING, "spawning_mortality needs year="),
        (SPAWNING | {"year": "scam2", "spawning_time": 0.5}, "takes no spawning_time"),
    ],
)
def test_a_life_that_makes_no_sense_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        per_recruit(**{"f": F} | FISH | change)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda stock: stock.curve([1, -0.1]), "from 0"),
        (lambda stock: stock.curve([1, np.inf]), "from 0"),
        (lambda stock: stock.curve([[0.1]]), "a list of numbers"),
        (lambda stock: stock.f_spr(0), "above 0 and at most 100"),
        (lambda stock: stock.f_spr(-5), "above 0 and at most 100"),
        (lambda stock: stock.f_spr(100.5), "above 0 and at most 100"),
        (lambda stock: stock.points(recruits=RECRUITS), "both recruits and spawners"),
        (lambda stock: stock.points(spawners=SPAWNERS), "both recruits and spawners"),
        (lambda stock: stock.f_med([1, 2], [1]), "one value each"),
        (lambda stock: stock.f_med([1, np.nan], [np.nan, 1]), "no year class has both"),
        (lambda stock: stock.f_med([1, -0.5], [1, 1]), "finite and from 0"),
        (lambda stock: stock.f_med([1, 1], [1, 0]), "finite and above 0"),
        (lambda stock: stock.f_med([1, np.inf], [1, 1]), "must be finite"),
        (lambda stock: stock.f_med([1, 1], [1, np.inf]), "must be finite"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(ask, message):
    with pytest.raises(ValueError, match=message):
        ask(per_recruit(F, **FISH))
