from math import exp

import numpy as np
import pytest
from numpy.testing import assert_allclose

from capelin_lib.cohort.search import extend_catch, forward_vpa, highest_feasible_f
from tests.methods.plain_xsa import root, share_caught

M = np.array([0.6, 0.3, 0.3, 0.7])


def cohort(seed):
    f = np.random.default_rng(seed).uniform(0.05, 1, 4)
    z = f + M
    n = 1000 * np.exp(z - z.cumsum())
    return n, f, n * f / z * -np.expm1(-z)


@pytest.mark.parametrize("seed", range(4))
def test_a_forward_vpa_recovers_its_cohort(seed):
    n, f, catch = cohort(seed)
    assert_allclose(forward_vpa(catch, M, n[0]), [n, f], rtol=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_ends_near_the_smallest_cohort_that_could_give_the_catches(seed):
    catch = cohort(seed)[2]
    n, f = highest_feasible_f(catch, M)
    assert np.isfinite(f).all()
    assert catch[-1] < n[-1] <= 1.05 * catch[-1]
    assert np.isinf(forward_vpa(catch, M, 0.95 * n[0])[1][-1])


def plain_search(catch, closeness):
    """Return F at the first age, raising each digit until the cohort cannot supply its catches."""

    def at_last_age(f):
        n = catch[0] / share_caught(f, M[0])
        for caught, m in zip(catch[:-1], M, strict=False):
            if n <= caught:
                return 0
            n *= exp(-m - root(lambda f, n=n, m=m, c=caught: n * share_caught(f, m) - c, 0, 1e6))
        return n

    f = 0
    for place in range(9):
        for _ in range(9):
            if at_last_age(f + 10**-place) > catch[-1]:
                f += 10**-place
        if f and at_last_age(f) <= (1 + closeness) * catch[-1]:
            break
    return f


@pytest.mark.parametrize("given", [{}, {"closeness": 0.5}, {"closeness": 0}], ids=str)
def test_each_cohort_stops_at_the_first_digit_that_comes_close(given):
    catches = np.array([cohort(seed)[2] for seed in range(6)])
    expected = [plain_search(catch, given.get("closeness", 0.05)) for catch in catches]
    assert_allclose(highest_feasible_f(catches, M, **given)[1][:, 0], expected, rtol=1e-10)


def test_added_ages_keep_the_last_rate_of_decline():
    found = extend_catch(np.array([[7, 81, 27], [9, 5, 10]]), 3)
    assert_allclose(found, [[7, 81, 27, 9, 3, 1], [9, 5, 10, 20, 40, 80]])
