"""The estimation, on surveys that are built from known lengths, mortalities and catches."""

from dataclasses import replace
from itertools import product
from math import exp, nan
from statistics import fmean

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

from capelin_lib.capsex.estimation import (
    History,
    Variant,
    bootstrap,
    estimate,
    immature_growth,
    inner_fit,
    maturing_weight,
    variants,
    weight_gain,
)
from tests.capsex.plain import FEMALE, LENGTHS, MALE, bell, logistic

TRUE, M = (13.374, 14.618), (0.07, -0.02, 0.13)
SEXES = FEMALE, MALE
PAPERS = {"goal": 2, "oldest": 4, "delay": (0, 0), "spawning_survival": 0, "slope": 0.6}
OTHER = {"goal": 1, "oldest": 5, "delay": (0.6, 0.2), "spawning_survival": 0.15, "slope": 0.4}


def maturing(lengths, sex, age, choices=PAPERS):
    """Return the share of each length group. Here and below, an `age` of 0 is age 2."""
    middle = lengths[sex] + (choices["delay"][sex] if age == 0 else 0)
    return np.array([logistic(4 * choices["slope"] * (cm - middle)) for cm in LENGTHS])


def survivors(n, catch, m, lengths, choices=PAPERS, immature_catch=False):
    """Return billions by sex and age a year after the survey `n`, month by month."""
    left = np.zeros((2, 3))
    for age in range(3):
        dying = np.array([n[sex, age] @ maturing(lengths, sex, age, choices) for sex in SEXES])
        dying[FEMALE] *= 1 - choices["spawning_survival"]
        staying = n[:, age].sum(1) - dying
        for month in range(12):
            staying, dying = staying * exp(-m / 2), dying * exp(-m / 2)
            spared = 1
            if immature_catch or month >= 7:
                spared -= catch[age, month] / staying.sum()
            elif month < 3:
                spared -= catch[age, month] / (staying.sum() + dying.sum())
            staying, dying = staying * spared * exp(-m / 2), dying * spared * exp(-m / 2)
        left[:, age] = staying
    return left


def surveys(lengths=(TRUE,) * 3, mortality=M, fishing=1, choices=PAPERS, immature_catch=False):
    rng = np.random.default_rng(5)

    def survey(older):
        billions = np.c_[rng.uniform(80, 200, 2), older]
        means = rng.uniform(-0.8, 0.8, (2, 4)) + np.array([11.5, 13, 14, 15])
        return np.array([[bell(billions[s, a], means[s, a], 1.3) for a in range(4)] for s in SEXES])

    n, catches = [survey(rng.uniform(30, 60, (2, 3)))], []
    for at, m in zip(lengths, mortality, strict=True):
        catches.append(fishing * n[-1].sum((0, 2))[:, None] * rng.uniform(0, 0.005, (4, 12)))
        n.append(survey(survivors(n[-1], catches[-1], m, at, choices, immature_catch)))
    weight = 12 * (np.array(LENGTHS) / 14) ** 3 * rng.uniform(0.8, 1.2, np.shape(n))
    unknown = np.full((len(catches), 4), nan)
    return History(np.array(n), weight, np.array(catches), unknown, immature_catch=immature_catch)


@pytest.fixture(scope="module")
def history():
    return surveys()


@pytest.mark.parametrize(("choices", "immature_catch"), [(PAPERS, False), (OTHER, True)])
def test_the_lengths_and_mortalities_are_found_to_the_stated_precision(choices, immature_catch):
    fit = estimate(surveys(choices=choices, immature_catch=immature_catch), Variant(**choices))
    assert fit.length_at_maturity == pytest.approx(TRUE, abs=1e-9)
    assert fit.mortality == pytest.approx(M, abs=1e-8)
    assert fit.goal == pytest.approx([0, 0, 0], abs=1e-10)


@pytest.mark.parametrize(
    ("true", "found"), [(12.106, 12.106), (14.1, 14.1), (15.898, 15.898), (11.5, 12), (16.5, 16)]
)
def test_a_survey_without_sexes_gives_one_length_from_12_to_16_cm(true, found):
    history = surveys([(true, true)] * 3, fishing=0)
    n = history.n.sum(1, keepdims=True) * np.array([0.5, 0.5])[:, None, None]
    fit = estimate(replace(history, n=n, pooled=True))
    assert fit.length_at_maturity == pytest.approx([found, found], abs=1e-9)


@pytest.mark.parametrize("pooled", [False, True])
@pytest.mark.parametrize("choices", [PAPERS, OTHER, OTHER | {"goal": 2}])
def test_at_wrong_lengths_m_is_still_the_best_for_the_goal(history, choices, pooled):
    wrong, n = np.array([14.0, 13.8]), history.n.copy()
    n[2, :, 2] *= 0.01
    n[3, :, 2] = 0
    history = replace(history, n=n, pooled=pooled, catch=history.catch / 20)
    fit = inner_fit(history, wrong, Variant(**choices))

    def goal(m, period):
        expected = survivors(n[period], history.catch[period], m, wrong, choices)
        both = np.array([expected, n[period + 1, :, 1:].sum(-1)])[..., : choices["oldest"] - 2]
        pairs = zip(*(both.sum(1) if pooled else both.reshape(2, -1)), strict=True)
        if choices["goal"] == 1:
            return sum((ours - seen) ** 2 for ours, seen in pairs)
        return sum((ours / seen - 1) ** 2 for ours, seen in pairs if seen)

    for period in range(3):
        best = minimize_scalar(goal, bounds=(-0.3, 0.7), args=(period,), options={"xatol": 1e-9})
        assert fit.mortality[period] == pytest.approx(best.x, abs=1e-6)
        assert fit.goal[period] == pytest.approx(best.fun)


def test_a_mortality_beyond_the_search_stops_at_its_edge():
    fit = inner_fit(surveys(mortality=(-0.35, 0.65, 0.8), fishing=0), np.array(TRUE))
    assert fit.mortality == pytest.approx([-0.3, 0.65, 0.7])


def test_a_mortality_that_never_settles_is_not_returned(history):
    catch = history.catch.copy()
    catch[1, 0, 0] = nan
    with pytest.raises(ValueError, match="did not converge"):
        inner_fit(replace(history, catch=catch), np.array(TRUE))


def test_a_history_has_sexes_and_a_whole_catch_unless_it_says_otherwise(history):
    bare = History(history.n, history.weight, history.catch, history.catch_weight)
    assert (bare.pooled, bare.immature_catch) == (False, False)


@pytest.mark.parametrize("empty", [np.s_[0, :, :2], np.s_[1, :, 1:3], np.s_[:2]])
def test_a_period_that_lacks_the_ages_compared_at_either_end_is_named(history, empty):
    n = history.n.copy()
    n[empty] = 0
    with pytest.raises(ValueError, match="period 0 has no fish"):
        inner_fit(replace(history, n=n), np.array(TRUE))


def test_an_age_that_the_first_survey_missed_adds_a_whole_error_for_each_sex():
    history = surveys(fishing=0)
    history.n[0, :, 1] = 0
    history.catch[0, 1, [0, 9]] = 1
    fit = inner_fit(history, np.array(TRUE))
    assert fit.mortality == pytest.approx(M)
    assert fit.goal == pytest.approx([2, 0, 0], abs=1e-10)


@pytest.mark.parametrize(("pooled", "true"), [(True, (12.03, 15.57)), (False, (12.05, 15.55))])
def test_the_bootstrap_draws_whole_periods_with_replacement(pooled, true):
    history = surveys([(cm, cm) for cm in true], M[:2], fishing=0)
    found = bootstrap(replace(history, pooled=pooled), 20, seed=3)
    picks = np.random.default_rng(3).integers(2, size=(20, 2)).sum(1)
    assert (found.shape, set(picks)) == ((20, 2), {0, 1, 2})
    assert_allclose(found[picks == 0], true[0])
    assert_allclose(found[picks == 2], true[1])
    both = estimate(replace(history, pooled=pooled)).length_at_maturity
    assert np.abs(found[picks == 1] - both).max() <= (0.01 if pooled else 0.05)


@pytest.mark.parametrize("pooled", [False, True])
def test_the_bootstrap_searches_from_12_to_16_cm(pooled):
    history = replace(surveys([(11.8, 11.8), (16.2, 16.2)], M[:2], fishing=0), pooled=pooled)
    found = bootstrap(history, 20, seed=3)
    assert (found.min(), found.max()) == (12, 16)


def test_the_maturing_weight_and_its_gain_are_means_over_both_sexes(history):
    def mean_weight(period, age, choices):
        n = [history.n[period, sex, age] * maturing(TRUE, sex, age, choices) for sex in SEXES]
        return np.average(history.weight[period, :, age], weights=n)

    lengths, gain = np.array(TRUE), np.tile([2.4, 1.3, 0.8, nan], (3, 1))
    usual, other = (
        np.array([[mean_weight(period, age, choices) for age in range(4)] for period in range(3)])
        for choices in (PAPERS, OTHER)
    )
    assert maturing_weight(history, lengths, Variant(**OTHER)) == pytest.approx(other)
    caught = replace(history, catch_weight=gain * usual)
    assert_allclose(weight_gain(caught, lengths), [[2, 1.3, 0.8, nan]] * 3)
    assert_allclose(weight_gain(caught, lengths, most=1.1), [[1.1, 1.1, 0.8, nan]] * 3)
    assert inner_fit(caught, lengths).goal == pytest.approx([(1 / 0.8 - 1) ** 2] * 3)


def test_growth_is_the_mean_over_the_ages_that_both_surveys_found(history):
    n = history.n.copy()
    n[3, MALE, 2] = n[3, FEMALE, 1:3] = 0

    def growth(period, sex, size):
        steps = [
            np.average(size[period + 1, sex, age + 1], weights=n[period + 1, sex, age + 1])
            - np.average(
                size[period, sex, age],
                weights=n[period, sex, age] * (1 - maturing(TRUE, sex, age, OTHER)),
            )
            for age in (0, 1)
            if n[period + 1, sex, age + 1].any()
        ]
        return fmean(steps) if steps else nan

    sizes = np.broadcast_to(LENGTHS, n.shape), history.weight
    expected = [[growth(t, sex, size) for size in sizes for sex in SEXES] for t in range(3)]
    assert np.isnan(expected).sum() == 2
    found = immature_growth(replace(history, n=n), np.array(TRUE), Variant(**OTHER))
    assert_allclose(found, expected)


def test_the_variants_are_every_combination_and_the_default_is_the_papers():
    assert Variant() == Variant(**PAPERS)
    delays = [(0, 0), (0, 0.5), (0.5, 0), (0.5, 0.5)]
    found = [(v.goal, v.oldest, v.delay, v.spawning_survival) for v in variants(0.5, 0.1)]
    assert sorted(found) == list(product([1, 2], [4, 5], delays, [0, 0.1]))


@pytest.mark.parametrize("choice", [{"goal": 0}, {"goal": 3}, {"oldest": 3}, {"oldest": 6}])
def test_a_variant_that_the_paper_lacks_is_refused(choice):
    with pytest.raises(ValueError, match="goal function is 1 or 2"):
        Variant(**choice)
