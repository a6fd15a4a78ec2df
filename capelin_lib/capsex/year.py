"""The processes in their order: October to April, and October to October."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from capelin_lib.arrays.grid import Floats
from capelin_lib.capsex.fishing import autumn_survival, winter_share
from capelin_lib.capsex.growth import a_year_older, fattened
from capelin_lib.capsex.maturation import maturing
from capelin_lib.capsex.parameters import Conditions, Parameters
from capelin_lib.capsex.predation import predation_mortality
from capelin_lib.capsex.stock import Stock, length_shares


@dataclass(frozen=True)
class Winter:
    """What becomes of the maturing fish between 1 October and 1 April.

    Attributes
    ----------
    spawners, catch, eaten
        Mt alive on 1 April, caught from January to March, and eaten by cod in those months.
    alive, caught, preyed
        The same three as shares of October's numbers. The rest were lost in the autumn.
    alive_by_month
        The share alive on the first of January, February, March and April.
    """

    spawners: Floats
    catch: Floats
    eaten: Floats
    alive: Floats
    caught: Floats
    preyed: Floats
    alive_by_month: tuple[Floats, ...]


def forecast(
    biomass: Floats,
    conditions: Conditions,
    p: Parameters,
    *,
    autumn_f: ArrayLike = 0.0,
    winter_f: ArrayLike = 0.0,
    quota: ArrayLike = 0.0,
    fleet_limit: float = 1.0,
) -> Winter:
    """Carry October's maturing `biomass`, in Mt as ``(..., age)``, to 1 April.

    Until January the fish die at the immature rate M, and after that only by cod and nets. Each
    F is per month. A third of the `quota` (Mt) is taken in the middle of each winter month, up
    to a share `fleet_limit` of the fish. The arrays broadcast, so one call can try many quotas.
    """
    alive = autumn_survival(autumn_f, conditions.mortality)
    catch = eaten = caught = preyed = np.zeros(())
    by_month = [alive]
    for month in (3.5, 4.5, 5.5):
        whole = fattened(biomass, conditions.weight_gain, month)
        m = predation_mortality(conditions.appetite, alive * whole, p.predation_half)
        spared = np.exp(-m / 2)
        at_mid_month = alive * spared
        taken = winter_share(at_mid_month, whole, winter_f, np.divide(quota, 3))
        taken = np.minimum(taken, fleet_limit * at_mid_month)
        lost = (alive + at_mid_month - taken) * (1 - spared)
        alive = (at_mid_month - taken) * spared
        by_month.append(alive)
        caught, catch = caught + taken, catch + taken * whole
        preyed, eaten = preyed + lost, eaten + lost * whole
    spawners = alive * fattened(biomass, conditions.weight_gain, 6)
    return Winter(spawners, catch, eaten, alive, caught, preyed, tuple(by_month))


def step(
    stock: Stock,
    conditions: Conditions,
    recruits: ArrayLike,
    p: Parameters,
    *,
    autumn_f: ArrayLike = 0.0,
    winter_f: ArrayLike = 0.0,
    quota: ArrayLike = 0.0,
    mature: Floats | None = None,
) -> tuple[Stock, Winter]:
    """Return next October's stock, with `recruits` billion at age 2, and the winter between.

    The fishery is as in `forecast`. Pass `mature` if ``maturing(stock, p)`` is already known.
    """
    mature = maturing(stock, p) if mature is None else mature
    biomass = stock.biomass(mature).sum(-2)
    winter = forecast(biomass, conditions, p, autumn_f=autumn_f, winter_f=winter_f, quota=quota)
    return next_october(stock, mature, conditions, recruits, p, autumn_f, winter.alive), winter


def next_october(
    stock: Stock,
    mature: Floats,
    conditions: Conditions,
    recruits: ArrayLike,
    p: Parameters,
    autumn_f: ArrayLike,
    spawned: Floats,
) -> Stock:
    """Return the stock a year on. `spawned` is the share of its `mature` fish alive on 1 April."""
    m = conditions.mortality
    survival = autumn_survival(autumn_f, m) * np.exp(-9 * m)
    survivors = (stock.n[..., :-1, :] - mature[..., :-1, :]) * survival[..., None, None, None]
    if p.spawning_survival:
        spent = p.spawning_survival * spawned * np.exp(-6 * m)
        females = np.multiply.outer(spent, [1.0, 0])[..., None, None]
        survivors = survivors + females * mature[..., :-1, :]
    lengths = length_shares(p.recruit_length, p.recruit_length_sd)
    young = np.multiply.outer(np.divide(recruits, 2), lengths)
    return a_year_older(stock, survivors, conditions.growth, young)
