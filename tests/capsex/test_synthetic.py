"""The simulated surveys count the fish that the book's equations leave."""

from dataclasses import replace
from math import exp, floor, log, sqrt

import numpy as np
import pytest
from numpy.testing import assert_allclose

from capelin_lib.capsex.estimation import History
from capelin_lib.capsex.synthetic import simulated_history, with_survey_error
from tests.capsex import plain


def measured(stock):
    n, grams = np.zeros((2, 2, 4, 32))
    for fish in stock:
        place = min((fish.cm - 5.25) / 0.5, 31)
        below = min(floor(place), 30)
        for group, share in [(below, below + 1 - place), (below + 1, place - below)]:
            n[fish.sex, fish.age - 2, group] += share * fish.billions
            grams[fish.sex, fish.age - 2, group] += share * fish.billions * fish.grams
    return n, grams


@pytest.mark.parametrize(("given", "f"), [((), 0.05), ((0.12,), 0.12)])
def test_the_surveys_and_catches_are_those_of_a_plain_stock(p, given, f):
    tables = {
        "mortality": p.mortality[:4],
        "growth": p.growth[:4],
        "weight_gain": p.weight_gain[:3],
    }
    p = replace(p, spawning_survival=0.3, **tables)
    history = simulated_history(p, *given)
    assert (len(history.n), len(history.catch), len(history.catch_weight)) == (5, 4, 4)
    stock, stocks = plain.first_stock(p), []
    for row in (1, 2, 3, 0, 1, 2, 3):
        m = p.mortality[row]
        stock = plain.a_year_on(p, stock, m, p.growth[row], f, exp(-3 * f - 6 * m), p.most_recruits)
        stocks.append(stock)

    for t, stock in enumerate(stocks[2:]):
        n, grams = measured(stock)
        assert_allclose(history.n[t], n, rtol=1e-7, atol=1e-20)
        assert_allclose(history.n[t] * history.weight[t], grams, rtol=1e-7, atol=1e-20)
    for (t, age), catch_weight in np.ndenumerate(history.catch_weight):
        fish = [each for each in stocks[2 + t] if each.age == age + 2]
        z, billions = f + p.mortality[t], sum(each.billions for each in fish)
        autumn = [billions * exp(-z * month) * f / z * (1 - exp(-z)) for month in range(3)]
        assert history.catch[t, age] == pytest.approx(autumn + [0] * 9)
        ripe = [each.billions * plain.share_maturing(p, each) for each in fish]
        october = np.average([each.grams for each in fish], weights=ripe)
        assert catch_weight == pytest.approx(october * p.weight_gain[t % 3, age])


def test_a_survey_error_has_a_mean_of_one_and_is_the_same_at_every_length():
    exact = History(np.full((3, 2, 4, 32), 7.0), *np.ones((3, 1)))
    normal = np.random.default_rng(8).standard_normal((3, 2, 4, 1))
    factor = np.exp(sqrt(log(1.16)) * normal) / sqrt(1.16)
    assert with_survey_error(exact, 0.4, 8).n == pytest.approx(exact.n * factor)
