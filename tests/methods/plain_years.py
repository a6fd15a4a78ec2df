"""What one fish can expect of a year, under each model, written without the library.

Each function returns the chances that it is caught, that it is there when the spawners are
counted, and that it lives to the next year.
"""

from math import exp

from tests.methods.plain_xsa import share_caught


def baranov(f, m, time=0, **_):
    return share_caught(f, m), exp(-time * (f + m)), exp(-f - m)


def pope(f, m, time=0, **_):
    at_midyear = exp(-m / 2)
    return at_midyear - at_midyear * exp(-f), exp(-time * (f + m)), exp(-f - m)


def scam2(f, m, mature, spawning, **_):
    if not mature:
        return 1 - exp(-f), exp(-f), exp(-f - m)
    spawners = mature * exp(-f)
    return mature - spawners, exp(-f), (1 - mature + spawners * exp(-spawning)) * exp(-m)


def scam_2j3k(f, m, mature, spawning, **_):
    in_september = (1 - mature * (1 - exp(-spawning))) * exp(-m * 8 / 12)
    return in_september * share_caught(f, m * 4 / 12), 1, in_september * exp(-f - m * 4 / 12)


YEARS = {year.__name__: year for year in (baranov, pope, scam2, scam_2j3k)}
