"""Maturation rates, against cohorts whose maturing fish are counted one year at a time."""

import random
from math import exp

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib import CellError, maturation_rates
from tests.methods.plain_xsa import frame

AGES, YEARS = range(2, 6), range(1981, 1988)
NO_OTHER_DEATHS = {"m": 0, "spawning_mortality": 50}


def test_the_rates_of_finished_cohorts_are_recovered():
    rng, n, p, m, spawning = random.Random(0), {}, {}, {}, {}
    for year in YEARS:
        for age in AGES:
            cell, before = (age, year), (age - 1, year - 1)
            p[cell], m[cell], spawning[cell] = (rng.uniform(0.1, top) for top in (0.95, 0.5, 3))
            n[cell] = rng.uniform(500, 5000)
            if before in n:
                spent = n[before] * p[before] * (1 - exp(-spawning[before]))
                n[cell] = (n[before] - spent) * exp(-m[before])
    found = maturation_rates(
        0.03 * frame(n) * frame(p),
        m=frame(m),
        spawning_mortality=frame(spawning),
        p_oldest=frame(p).loc[5],
    )
    finished = {(age, year): rate for (age, year), rate in p.items() if year - age <= 1987 - 5}
    assert_allclose(found.p, frame(finished))
    drawn = [line.get_ydata() for line in found.plot().axes[0].lines]
    assert_allclose(drawn, frame(finished))


def test_fishing_on_the_maturing_fish_is_allowed_for_in_s_and_not_in_m():
    m, s, f, p = 0.3, 1.5, 0.5, [0.2, 0.6, 0.8, 1]
    n, rate = 1000, []
    for share in p:
        rate.append([n * share] * len(p))
        escaped = n * share * exp(-f)
        n = (n * (1 - share) + escaped * exp(-s)) * exp(-m)

    def found(m, s):
        return maturation_rates(rate, m=m, spawning_mortality=s).p.diagonal()

    assert_allclose(found(m, s + f), p)
    assert found(m + f, s)[0] < p[0] < found(m, s)[0]


@pytest.mark.parametrize(("cap", "rates"), [({}, [0.2, 1, 1]), ({"cap": False}, [0.4, 2, 1])])
def test_a_rate_above_one_is_capped_before_the_next_age(cap, rates):
    # With no deaths the cohort stays at the 50 of its oldest age, or the 100 that the cap needs.
    found = maturation_rates([[20] * 3, [100] * 3, [50] * 3], m=0, spawning_mortality=0, **cap)
    assert_allclose(found.p.diagonal(), rates)


@pytest.mark.parametrize(
    ("oldest", "p_oldest", "message"),
    [
        ([75, 0], 1, "age 4 in 1982: the catch rate is zero"),
        ([75, 60], [0, 1], "age 4 in 1981: p_oldest is zero"),
        ([75, 60], 1.01, "p_oldest is above 1"),
    ],
)
def test_an_oldest_age_that_says_nothing_is_refused(oldest, p_oldest, message):
    rate = pd.DataFrame([[5, 6], [25, 30], oldest], [2, 3, 4], [1981, 1982])
    with pytest.raises(CellError, match=message):
        maturation_rates(rate, p_oldest=p_oldest, **NO_OTHER_DEATHS)


def test_a_zero_at_a_younger_age_is_a_rate_of_zero():
    assert maturation_rates([[0, 0], [60, 75]], **NO_OTHER_DEATHS).p[0, 0] == 0
