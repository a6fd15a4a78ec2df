"""A stock simulated forward must be recovered backward, by every model of a year."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from capelin_lib.cohort.baranov import Baranov
from capelin_lib.cohort.maturing import Maturing
from capelin_lib.cohort.pope import Pope
from capelin_lib.cohort.scam_2j3k import Scam2J3K
from capelin_lib.cohort.scam_3no import Scam1, Scam2
from capelin_lib.cohort.walk import backward, forward


def biology(rng, shape):
    return rng.uniform(0, 0.8, shape), rng.uniform(0, 2.5, shape), rng.uniform(0.05, 1, shape)


MODELS = {
    "baranov": lambda rng, shape: Baranov(rng.uniform(0, 2, shape)),
    "scam_2j3k": lambda rng, shape: Scam2J3K(*biology(rng, shape)),
    "pope": lambda rng, shape: Pope(rng.uniform(0, 2, shape)),
    "scam1": lambda rng, shape: Scam1(*biology(rng, shape), rng.uniform(0, 1, shape)),
    "scam2": lambda rng, shape: Scam2(*biology(rng, shape)),
    "maturing": lambda rng, shape: Maturing(*biology(rng, shape)[:2], np.array(1.0)),
}


def simulate(name, seed, leading=(), rule=None):
    rng = np.random.default_rng(seed)
    ages, years = rng.integers(2, 9), rng.integers(1, 15)
    shape = (*leading, ages, years)
    model = MODELS[name](rng, shape)
    f = rng.uniform(0.01, 0.98 if name == "maturing" else 2.5, shape)
    f[..., :-1, :-1] *= rng.random(f[..., :-1, :-1].shape) > 0.1
    if rule:
        f[..., 0, :] += 0.01
        f[..., -1, :] = rule(f[..., :-1, :].swapaxes(-1, -2))
    first = rng.lognormal(10, 1, (*leading, ages - 1, 1))
    n, catch = forward(model, first, rng.lognormal(12, 1, (*leading, 1, years)), f)
    return model, n, f, catch


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(12))
def test_recovers_a_stock_from_given_terminal_f(name, seed):
    model, n, f, catch = simulate(name, seed, leading=[(), (3,), (2, 3)][seed % 3])
    found_n, found_f = backward(model, catch, f[..., -1:], f[..., -1:, :])
    assert_allclose(found_n, n, rtol=1e-8)
    assert_allclose(found_f, f, rtol=1e-7)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_recovers_a_stock_whose_oldest_f_follows_a_rule(name, seed):
    def rule(f):
        return f.max(axis=-1)

    model, n, f, catch = simulate(name, seed, leading=(2,), rule=rule)
    found_n, found_f = backward(model, catch, f[..., -1:], rule)
    assert_allclose(found_n, n, rtol=1e-6)
    assert_allclose(found_f, f, rtol=1e-6)


def test_replicates_are_recovered_across_many_blocks():
    model, n, f, catch = simulate("scam_2j3k", 1, leading=(5000,))
    assert_allclose(backward(model, catch, f[..., -1:], f[..., -1:, :])[0], n, rtol=1e-8)


def test_the_2j3k_year_agrees_with_a_daily_simulation():
    m, spawning, p, f, steps = 0.3, 1.94, 0.6, 0.4, 12_000
    alive, caught = 1.0, 0.0
    for step in range(steps):
        if step == steps // 2:
            alive -= alive * p * (1 - np.exp(-spawning))
        fished = alive * 3 * f / steps if step >= steps * 2 // 3 else 0
        caught += fished
        alive -= fished + alive * m / steps
    year = Scam2J3K(m, spawning, p)
    assert_allclose([year.survival(f), year.exploitation(f)], [alive, caught], rtol=1e-4)


def test_the_scam_1_season_agrees_with_a_simulation_in_small_steps():
    m, spawning, p, f_before, f_during, steps = 0.3, 1.5, 0.7, 0.4, 0.9, 20_000
    before = p * (1 - np.exp(-f_before))
    mature, during = p - before, 0.0
    for _ in range(steps):
        during += mature * f_during / steps
        mature *= 1 - (f_during + spawning) / steps
    year = Scam1(*map(np.array, (m, spawning, p, before / (before + during))))
    n, f = year.back((1 - p + mature) * np.exp(-m), before + during)
    assert_allclose([n, f], [1, f_before + f_during], rtol=1e-3)
