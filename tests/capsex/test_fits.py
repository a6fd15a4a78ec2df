"""Curves and calibrations, on made-up numbers whose answers are known."""

from dataclasses import replace
from math import exp, log, sqrt
from statistics import linear_regression

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

from capelin_lib.capsex import calibration
from capelin_lib.capsex.calibration import (
    Winters,
    autumn_f,
    calibrate_overlap,
    fit_predation,
    fit_recruitment,
)
from capelin_lib.capsex.curves import cod_ogive, length_moments, power_curve
from capelin_lib.capsex.stock import length_shares
from tests.capsex import plain

WINTERS = Winters(
    maturing=np.array([[1.2, 2, 0.3, 0.1], [0.5, 0.2, 0.1, 0], [0.1, 0.2, 0, 0]]),
    weight_gain=np.array([[1.8, 1.3, 1.1, 0.9], [1.5, 1.2, 1.4, 1], [2, 1.1, 1, 1]]),
    mortality=np.array([0.05, 0.11, -0.02]),
    autumn_f=np.array([0.08, 0.02, 0]),
    capacity=np.array([0.3, 0.12, 0.2]),
    overlap=np.array([2.1, 1.6, 0.7]),
    catch=np.array([0.6, 0.1, 0]),
)


def past(outcome, scale, half, winters=WINTERS):
    return np.array(
        [
            plain.winter(mt, m, gain, scale * cod * overlap, half, f, 0, catch)[outcome]
            for mt, gain, m, f, cod, overlap, catch in zip(*vars(winters).values(), strict=True)
        ]
    )


def test_the_moments_of_length_weigh_each_group_by_its_fish():
    n = np.zeros(32)
    n[[10, 18]] = 30, 10
    assert length_moments(n) == pytest.approx((11.25, sqrt(3)))


@pytest.mark.parametrize(("mean", "sd"), [(12.3, 1.2), (19, 2.5)])
def test_lengths_are_spread_as_a_normal_curve_that_loses_no_fish(mean, sd):
    assert length_shares(mean, sd) == pytest.approx(plain.bell(1, mean, sd))


def test_a_very_narrow_curve_puts_every_fish_in_the_nearest_group():
    assert length_shares(5.8, 0.001).tolist() == [0, 1] + [0] * 30


@pytest.mark.parametrize("importance", [None, np.array([1, 4, 2, 3])])
def test_a_power_curve_counts_each_point_as_often_as_its_importance(importance):
    x, y = np.array([[0.5, 1.2, 2, 3], [0.4, 5, 11, 90]])
    times = 1 if importance is None else importance
    line = linear_regression(*([log(value) for value in np.repeat(v, times)] for v in (x, y)))
    assert power_curve(x, y, importance) == pytest.approx((exp(line.intercept), line.slope))


@pytest.mark.parametrize(("height", "top"), [(1, 1), (0.6, 0.6), (0.6, None), (2.5, None)])
def test_an_ogive_is_recovered_with_or_without_its_height(height, top):
    values = np.array([height * plain.logistic(1.4 * (age - 6.8)) for age in range(3, 11)])
    assert cod_ogive(values, top) == pytest.approx((6.8, 1.4))


def test_an_ogive_that_is_told_its_height_keeps_it():
    # These points lie evenly about a half at 6.5, and about 0.4 they would not.
    values = np.array([0.2, 0.2, 0.25, 0.4, 0.6, 0.75, 0.8, 0.8])
    assert cod_ogive(values, top=1)[0] == pytest.approx(6.5)
    assert cod_ogive(values)[0] < 6.4


@pytest.mark.parametrize("outcome", ["spawners", "eaten", "catch"])
def test_a_hindcast_runs_each_winter_from_its_own_row(p, outcome):
    expected = past(outcome, p.predation_scale, p.predation_half)
    assert getattr(WINTERS.hindcast(p), outcome) == pytest.approx(expected)


def test_an_overlap_far_from_the_usual_is_found(p):
    true = replace(WINTERS, overlap=np.array([0.01, 3, 900]), capacity=np.array([0.3, 0.1, 0.001]))
    spawners = past("spawners", p.predation_scale, p.predation_half, true)
    found = calibrate_overlap(replace(true, overlap=WINTERS.overlap), spawners, p)
    assert found == pytest.approx(true.overlap)


def test_no_overlap_is_given_for_no_spawners_or_for_more_than_no_cod_would_leave(p):
    most = past("spawners", 0, 1)
    for factor in (-1, 0, 1.001):
        with pytest.raises(ValueError, match=r"no one overlap leaves .* in winter 1"):
            calibrate_overlap(WINTERS, most * [0.9, factor, 0.9], p)


def test_the_autumn_f_is_sought_from_0_to_10():
    m = np.array([0.1])
    assert autumn_f(9.5 / 9.6 * (1 - np.exp(-3 * (9.5 + m))), m) == pytest.approx([9.5])
    for caught in (-0.01, 10.5 / 10.6):
        with pytest.raises(ValueError, match="autumn 0"):
            autumn_f(np.array([caught]), m)


@pytest.mark.parametrize("true", [(0.012, 0.002), (80, 90)])
def test_predation_is_fitted_to_the_geometric_mean_of_repeated_winters(p, true):
    eaten = np.outer([1.5, 0.8, 1 / 1.2], past("eaten", *true))
    fit = fit_predation(WINTERS[[0, 1, 2] * 3], eaten.ravel(), p)
    assert (fit.predation_scale, fit.predation_half) == pytest.approx(true, rel=1e-4)
    assert fit.most_recruits == p.most_recruits


def recruitment(p, most, young, older, half, noise=0):
    b = np.geomspace(0.003, 30, 12)
    h_0, h_1 = np.resize([0, 0.4, 0.02], 12), np.resize([0, 0, 8, 1], 12)
    exact = most * b / (half + young * h_0 + older * h_1 + b)
    fit = fit_recruitment(*np.tile([b, h_0, h_1], 2), np.r_[exact + noise, exact - noise], p)
    return [getattr(fit, name) for name in calibration.RECRUITMENT]


@pytest.mark.parametrize("true", [(60, 0.002, 0.001, 0.0005), (1900, 90, 0.7, 9)])
def test_recruitment_is_fitted_to_the_plain_mean_of_repeated_years(p, true):
    assert recruitment(p, *true, noise=0.2) == pytest.approx(true, rel=1e-4)


@pytest.mark.parametrize(
    ("place", "true", "limit"),
    [
        (0, 45, 50),
        (0, 2100, 2000),
        (1, 0, 1e-4),
        (1, 120, 100),
        (2, 0, 1e-4),
        (2, 2, 0.8),
        (3, 0, 1e-4),
        (3, 12, 10),
    ],
)
def test_a_parameter_of_recruitment_stops_at_its_limit(p, place, true, limit):
    curve = [300, 0.5, 0.3, 0.1]
    curve[place] = true
    assert recruitment(p, *curve)[place] == pytest.approx(limit, rel=1e-4)


@pytest.mark.parametrize(
    ("true", "name", "limit"),
    [
        ((0.008, 0.5), "predation_scale", 0.01),
        ((110, 50), "predation_scale", 100),
        ((0.1, 0), "predation_half", 0.001),
        ((50, 150), "predation_half", 100),
    ],
)
def test_a_parameter_of_predation_stops_at_its_limit(p, true, name, limit):
    fit = fit_predation(WINTERS, past("eaten", *true), p)
    assert getattr(fit, name) == pytest.approx(limit, rel=1e-4)


def test_a_fit_that_does_not_converge_is_not_returned(p, monkeypatch):
    monkeypatch.setattr(calibration, "least_squares", lambda *a, **k: OptimizeResult(success=False))
    with pytest.raises(ValueError, match="predation_scale, predation_half did not converge"):
        fit_predation(WINTERS, np.ones(3), p)


@pytest.mark.parametrize("true", [-4.9, -0.8, 3.1, 5.2])
def test_a_fit_finds_the_deepest_of_many_hollows(p, true):
    def residuals(q):
        off = log(q.predation_scale) - true
        return np.array([np.sin(np.pi * off / 2), off / 5])

    fit = calibration._least_squares(residuals, p, {"predation_scale": (exp(-7), exp(7))})
    assert log(fit.predation_scale) == pytest.approx(true)
