import numpy as np
import pytest
from scipy.integrate import quad

from capelin_lib import TretyakMortality, spawning_mortality

CURVE = TretyakMortality(2.4, 35.7, age_at_minimum=4, longest_life=10)


@pytest.mark.parametrize("age", [0, 2.5, 4, 9.5])
def test_the_curve_is_tretyaks(age):
    assert CURVE(age) == pytest.approx(2.4 * (-age - 6 * np.log(10 - age)) + 35.7)


@pytest.mark.parametrize("age", [0, 3.5, 8, 9])
def test_the_closed_form_mean_is_the_integral(age):
    assert CURVE.mean(age) == pytest.approx(quad(CURVE, age, age + 1)[0])


def test_two_conditions_give_the_curve_back():
    fit = TretyakMortality.fit(4, 10, at={6: CURVE(6)}, mean={3: CURVE.mean(3)})
    assert (fit.a, fit.b) == pytest.approx((2.4, 35.7))


@pytest.mark.parametrize("ages", [(4, 7), (7, 4), (0, 2)])
def test_a_shallow_curve_meets_two_conditions_of_one_kind(ages):
    wanted = {age: 0.2 + 0.01 * abs(age - 4) for age in ages}
    at, mean = (TretyakMortality.fit(4, 10, **{kind: wanted}) for kind in ("at", "mean"))
    for age, m in wanted.items():
        assert (at(age), quad(mean, age, age + 1)[0]) == pytest.approx((m, m))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: CURVE(10), "too old"),
        (lambda: CURVE([3, 11]), "age 11 is too old"),
        (lambda: CURVE.mean(9.1), "too old"),
        (lambda: TretyakMortality.fit(4, 10, at={4: 0.3}), "two conditions"),
        (lambda: TretyakMortality.fit(4, 10, at={4: 0.3, 5: 0.4}, mean={6: 1}), "not 3"),
        (lambda: TretyakMortality.fit(4, 10, at={4: 0.5, 7: 0.5}), "no curve"),
        (lambda: TretyakMortality.fit(4, 10, at={6: 0.1, 7: 1}), "M negative at age 4"),
        (lambda: spawning_mortality(1, 0.3, [0.9, 0]), "above 0 and at most 1"),
        (lambda: spawning_mortality(1, 0.3, -0.5), "above 0 and at most 1"),
        (lambda: spawning_mortality(1, 0.3, 1.01), "above 0 and at most 1"),
        (lambda: TretyakMortality.fit(4, 10, at={4: 0.5, 7: 0.1}), "no curve"),
        (lambda: spawning_mortality([0.4, 0.2], 0.3, 0.5), "at least M"),
        (lambda: spawning_mortality([0.4, 3], 0.3, 0.5), "more deaths than there are spawners"),
    ],
)
def test_impossible_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_spawning_mortality_accounts_for_z():
    z = 0.3 - np.log(0.6 + 0.4 * np.exp(-1.5))
    assert spawning_mortality(z, 0.3, 0.4) == pytest.approx(1.5)
    assert spawning_mortality(0.9, 0.3, 0.4, exact=False) == pytest.approx(1.5)
    assert spawning_mortality(0.3, 0.3, 0.4) == 0
