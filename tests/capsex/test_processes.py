from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from capelin_lib.capsex import cod
from capelin_lib.capsex.fishing import autumn_shares
from capelin_lib.capsex.maturation import maturing
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.predation import cod_capacity, predation_mortality
from capelin_lib.capsex.recruitment import recruits
from capelin_lib.capsex.stock import AGES, LENGTHS, Stock, starting_stock
from capelin_lib.capsex.year import forecast, step


def conditions(m=0.05, appetite=0.3, gain=1.2):
    return Conditions(np.array(m), np.array([2, 3, 7, 11.0]), np.full(4, gain), np.array(appetite))


def test_the_stock_has_the_ages_and_half_centimetres_of_the_survey():
    assert AGES == (2, 3, 4, 5)
    assert LENGTHS.tolist() == [5.25 + group / 2 for group in range(32)]


def test_maturation_is_the_papers_curve_at_the_grown_length(p):
    ones = np.ones((2, 4, 32))
    stock = Stock(ones, np.ones(32), np.full((2, 4), 1.3), np.zeros((2, 4)))
    share = maturing(stock, replace(p, male_delay=0.5))
    for sex, age, middle in [(0, 0, 13.68), (1, 0, 14.5), (1, 1, 14.0)]:
        assert np.allclose(share[sex, age], 1 / (1 + np.exp(2.4 * (middle - LENGTHS - 1.3))))
    assert (share[:, 3] == 1).all()


def test_two_parameters_carry_the_papers_chain_of_predation_equations():
    p3, p4, other, area, overlap, t, biomass = 0.7, 1.9, 0.4, 3.0, 2.1, 3.5, 1.2
    n, weight = np.array([300.0, 100]), np.array([0.4, 2.0])
    cod_term = p4 * np.exp(0.104 * t - 0.000112 * t**3 - 1.5) * (n @ weight**0.802) / 1000
    capelin = biomass / area
    food = capelin + other
    eaten = overlap * cod_term * food / (food + p3) * capelin / food
    appetite = overlap * p4 * area * cod_capacity(n, weight, t)
    ours = predation_mortality(appetite, biomass, area * (other + p3))
    assert ours == pytest.approx(eaten / capelin)


def test_the_monthly_winter_is_close_to_a_continuous_one(p):
    # The gap grows as K falls, since the cod's mortality is held for a month at a time.
    p = replace(p, predation_half=1.312)

    def change(month, y):
        biomass = y[0] * 1.2 ** (month / 6)
        return [-y[0] * (0.1 + 0.3 / (biomass + p.predation_half)), 0.1 * biomass]

    alive, catch = solve_ivp(change, (3, 6), [2 * np.exp(-0.15), 0], rtol=1e-9).y[:, -1]
    winter = forecast(np.full(4, 0.5), conditions(), p, winter_f=0.1)
    assert winter.spawners == pytest.approx(1.2 * alive, rel=0.02)
    assert winter.catch == pytest.approx(catch, rel=0.02)


def test_a_quota_is_taken_in_full_or_until_the_fish_are_gone(p):
    winter = forecast(np.full(4, 0.5), conditions(gain=1), p, quota=np.array([0, 0.4, 9, np.inf]))
    assert np.allclose(winter.catch[:2], [0, 0.4])
    assert (winter.spawners[2:] == 0).all()
    assert np.allclose(winter.spawners + winter.catch + winter.eaten, 2 * np.exp(-0.15))


@pytest.mark.parametrize("survival", [0, 0.3])
@pytest.mark.parametrize(("m", "f"), [(0, 0), (0.1, 0), (0.1, 0.2), (-0.046, 0.046), (0.2, 10)])
def test_every_fish_is_accounted_for(p, m, f, survival):
    p, stock = replace(p, spawning_survival=survival), starting_stock(p)
    for _ in range(6):
        mature = maturing(stock, p)
        after, winter = step(stock, conditions(m), 100.0, p, autumn_f=f, winter_f=f)
        in_january = np.exp(-3 * (m + f))
        assert winter.alive + winter.caught + winter.preyed == pytest.approx(
            in_january, rel=1e-6, abs=0
        )
        immature = (stock.n.sum() - mature.sum()) * in_january * np.exp(-9 * m)
        spent = survival * mature[0, :3].sum() * winter.alive * np.exp(-6 * m)
        assert after.n.sum() == pytest.approx(100 + immature + spent)
        assert after.n.min() >= 0
        stock = after


def test_the_autumn_catch_is_baranovs_even_at_zero_mortality():
    assert autumn_shares(0.2, np.array(0.1))[1] == pytest.approx(2 / 3 * (1 - np.exp(-0.9)))
    assert autumn_shares(0.0, np.array(0.0)) == (1, 0)


def test_growth_follows_the_cohort_and_the_sex(p):
    stock = starting_stock(p)
    for _ in range(2):
        stock, _ = step(stock, conditions(), 10.0, p)
    assert stock.grown_length.tolist() == [[0, 2, 4, 4], [0, 3, 6, 6]]
    assert stock.grown_weight[1].tolist() == [0, 11, 22, 22]


def test_recruits_follow_table_8_and_need_spawners(p):
    spawners, noise = np.array([0.5, 0.5, 0]), np.array([10, -500, 50])
    expected = 274 * 0.5 / (0.0033 + 0.55 * 0.4 + 0.8 * 4 + 0.5) + 10
    assert np.allclose(recruits(spawners, 0.4, 4.0, noise, p), [expected, 0, 0])


def test_cod_start_at_their_biomass_and_die_at_the_stated_rates(p):
    n = cod.starting_cod(p)
    assert cod.immature_biomass(n, p) == pytest.approx(p.start_cod)
    assert -np.log(cod.survival(p))[2:].mean() == pytest.approx(0.2 + 0.3)
    assert np.allclose(cod.next_cod(n, n[0], p), n)


@pytest.mark.parametrize("n", [np.ones((2, 5, 32)), np.full((2, 4, 32), np.nan)])
def test_a_bad_survey_is_refused(n):
    with pytest.raises(ValueError, match="a survey"):
        Stock.from_survey(n, np.ones(32))


@pytest.mark.parametrize("varied", ["mortality", "growth", "recruits"])
def test_any_one_input_of_a_year_may_have_replicates(p, varied):
    def a_year(scale):
        inputs = vars(conditions()) | {"recruits": 10.0}
        inputs[varied] = np.multiply.outer(scale, inputs[varied])
        young = inputs.pop("recruits")
        after = step(starting_stock(p), Conditions(**inputs), young, p)[0]
        assert after.n.shape == (*np.shape(scale), 2, 4, 32)
        return after.biomass(after.n)

    assert a_year([1, 2, 3]) == pytest.approx(np.array([a_year(scale) for scale in (1, 2, 3)]))
