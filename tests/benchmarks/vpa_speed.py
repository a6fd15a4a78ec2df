"""The VPA against a plain loop. Run it as a script: it prints ratios, and asserts no time."""

import math
import platform
import tracemalloc
from timeit import repeat

import numpy as np
from scipy.optimize import brentq

from capelin_lib import vpa

M, TERMINAL_F = 0.2, 0.5


def simulated_catch(shape, seed=0):
    rng = np.random.default_rng(seed)
    f = rng.uniform(0.05, 1, shape)
    f[..., -1, :] = f[..., -1] = TERMINAL_F
    n, z = rng.lognormal(12, 0.5, shape), f + M
    for age in range(1, shape[-2]):
        n[..., age, 1:] = n[..., age - 1, :-1] * np.exp(-z[..., age - 1, :-1])
    return n * f / z * -np.expm1(-z)


def excess(f, survivors, caught):
    return survivors * f / (f + M) * math.expm1(f + M) - caught


def plain_loop(catch):
    ages, years = catch.shape
    n = catch / (TERMINAL_F / (TERMINAL_F + M) * -math.expm1(-TERMINAL_F - M))
    for age in reversed(range(ages - 1)):
        for year in range(years - 1):
            survivors = n[age + 1, year + 1]
            f = brentq(excess, 0, 10, args=(survivors, catch[age, year]))
            n[age, year] = survivors * math.exp(f + M)
    return n


def ours(catch):
    return vpa(catch, m=M, f_last=TERMINAL_F, f_oldest=TERMINAL_F).n


def seconds(method, catch, tries):
    return min(repeat(lambda: method(catch), number=1, repeat=tries))


def megabytes(catch):
    tracemalloc.start()
    ours(catch)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    many = simulated_catch((10_000, 10, 50))
    np.testing.assert_allclose(ours(many)[0], plain_loop(many[0]), rtol=1e-9)
    baseline = seconds(plain_loop, many[0], 50)
    print(f"Baranov VPA of 10 ages and 50 years, on one {platform.machine()} core")
    print(f"The plain loop: {1000 * baseline:.1f} ms")
    print(f"One run: {baseline / seconds(ours, many[0], 200):.1f} times as fast")
    print(f"10,000 replicates: each {baseline / seconds(ours, many, 7) * 1e4:.0f} times as fast")
    small = many[:1000]
    for name, large in {"replicates": many, "years": simulated_catch((1000, 10, 500))}.items():
        time = seconds(ours, large, 7) / seconds(ours, small, 20)
        memory = megabytes(large) / megabytes(small)
        print(f"Ten times the {name}: {time:.1f} times the time, {memory:.1f} times the memory")


if __name__ == "__main__":
    main()
