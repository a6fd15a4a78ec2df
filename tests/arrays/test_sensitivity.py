import numpy as np

from capelin_lib.arrays.sensitivity import sobol


def test_sobol_shares_the_variance_of_a_sum_by_its_squared_weights():
    """No page calls it now, but the notebooks of a release do."""
    a, b = np.random.default_rng(1).normal(size=(2, 2, 2**14))
    samples = np.array([a, b, [b[0], a[1]], [a[0], b[1]]])
    y = samples[:, :1] + 2 * samples[:, 1:]
    assert np.allclose(sobol(y), [0.2, 0.8], atol=0.03)
