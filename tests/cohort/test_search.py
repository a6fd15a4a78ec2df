import numpy as np
import pytest
from numpy.testing import assert_allclose

from capelin_lib.cohort.search import forward_vpa, highest_feasible_f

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
