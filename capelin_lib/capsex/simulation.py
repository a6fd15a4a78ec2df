"""Runs into the future, in chunks that can be made anywhere and in any order."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from capelin_lib.arrays.chunks import map_chunks
from capelin_lib.arrays.grid import Floats
from capelin_lib.capsex import cod
from capelin_lib.capsex.draws import CHUNK, chunk_count, chunk_size, draw
from capelin_lib.capsex.fishing import autumn_shares
from capelin_lib.capsex.maturation import maturing
from capelin_lib.capsex.parameters import Conditions, Parameters
from capelin_lib.capsex.recruitment import lognormal_recruits, recruits
from capelin_lib.capsex.runs import FIRST_SPRING, QUANTITIES, Runs
from capelin_lib.capsex.scenario import Scenario
from capelin_lib.capsex.stock import AGES, Stock, starting_stock
from capelin_lib.capsex.year import forecast, next_october


@dataclass(frozen=True)
class October:
    """What a harvest rule sees on 1 October. Each array's first axis is the replicate.

    Attributes
    ----------
    year
        The calendar year of the coming spring.
    maturing, maturing_at_age
        Mt of maturing capelin: in all, and at ages 2 to 5.
    young_herring
        The index of the 0-group herring that hatched this year.
    older_herring
        Billions of older herring that the coming spring's larvae will meet.
    cod
        Mt of immature cod in the coming January.
    cod_appetite
        Mt a month that those cod would eat at the mean overlap, if capelin were unlimited.
    survey_error
        A standard normal draw that the model does not use. A rule can blur its view with it.
    """

    year: int
    maturing: Floats
    maturing_at_age: Floats
    young_herring: Floats
    older_herring: Floats
    cod: Floats
    cod_appetite: Floats
    survey_error: Floats


#: Returns the winter catch to take, in Mt: one number, or one for each replicate.
Rule = Callable[[October], ArrayLike]


def _quota(rule: Rule, october: October) -> Floats:
    quota = np.asarray(rule(october), float)
    if quota.shape not in ((), october.maturing.shape):
        raise ValueError(f"the rule must give one catch or one a replicate, not {quota.shape}")
    if not (quota >= 0).all():
        raise ValueError(f"the rule gave a negative or missing catch for {october.year}")
    return quota


#: A way to fish in winter: F per month, and a rule that sets a quota.
Plan = tuple[float, Rule | None]


def run_plans(p: Parameters, scenario: Scenario, chunk: int, plans: Sequence[Plan]) -> list[Runs]:
    """Run one chunk of replicates under each plan. The result depends on the arguments alone.

    No fleet picks fish by length, so a plan changes how strong a year class is, and not what it
    looks like. The costly table by sex, age and length is therefore kept for a billion recruits
    in each class, and serves every plan. Each plan has only the `strength` of its four classes.
    """
    p = scenario._applied_to(p)
    drawn = draw(p, scenario, chunk)
    shape = len(plans), chunk_size(scenario, chunk)
    winter_f = np.array([[f] for f, _ in plans])
    quota = np.zeros(shape)
    stock, strength = starting_stock(p), np.ones((*shape, len(AGES)))
    cod_n = cod.cod_by_year(drawn["cod_recruitment"], p)
    drawn |= {"cod": cod.immature_biomass(cod_n, p), "appetite": cod.appetite(cod_n, p)}
    mean_overlap = p.overlap.mean()
    recruit = recruits if scenario.recruitment_cv is None else lognormal_recruits
    # The spawners, 0-group and older herring of each spring whose young are not yet of age 2.
    springs = [(np.array(p.start_spawners_1990), p.young_herring[-1:], np.zeros(1))]
    results = {name: np.empty((*shape, scenario.years)) for name in QUANTITIES}

    def own(values: Floats) -> Floats:
        # A copy, so that a rule which works in place cannot alter the run.
        return np.full(shape[1], values)

    for t in range(scenario.years):
        now = {process: values[t] for process, values in drawn.items()}
        mature = maturing(stock, p)
        at_age = strength * _by_age(stock, mature)
        all_ages = np.einsum("...a->...", at_age)
        biomass = np.einsum("...a,...a->...", strength, _by_age(stock, stock.n))

        for place, (_, rule) in enumerate(plans):
            if rule is not None:
                october = October(
                    year=FIRST_SPRING + t,
                    maturing=own(all_ages[place]),
                    maturing_at_age=at_age[place].copy(),
                    young_herring=own(springs[-1][1]),
                    older_herring=own(now["older_herring"]),
                    cod=own(now["cod"]),
                    cod_appetite=own(now["appetite"] * mean_overlap),
                    survey_error=own(now["survey_error"]),
                )
                quota[place] = _quota(rule, october)

        conditions = Conditions(
            now["mortality"], now["growth"], now["weight_gain"], now["appetite"] * now["overlap"]
        )
        winter = forecast(
            at_age,
            conditions,
            p,
            autumn_f=scenario.autumn_f,
            winter_f=winter_f,
            quota=quota,
            fleet_limit=scenario.fleet_limit,
        )
        # The class of 1989 was at sea before the run began, and has been counted.
        young = recruit(*springs.pop(0), now["recruitment"], p) if t else np.array(p.start_recruits)
        springs.append((winter.spawners, now["young_herring"], now["older_herring"]))
        stock = next_october(stock, mature, conditions, 1.0, p, scenario.autumn_f, winter.alive)
        strength = np.roll(strength, 1, axis=-1)
        strength[..., 0] = young

        year = Runs(
            biomass=biomass,
            maturing=all_ages,
            autumn_catch=biomass * autumn_shares(scenario.autumn_f, now["mortality"])[1],
            winter_catch=winter.catch,
            eaten=winter.eaten,
            spawners=winter.spawners,
            recruits=young,
            cod=now["cod"],
            older_herring=now["older_herring"],
        )
        for name, values in results.items():
            values[..., t] = getattr(year, name)
    return [Runs(*quantities) for quantities in zip(*results.values(), strict=True)]


def _by_age(stock: Stock, n: Floats) -> Floats:
    return np.asarray(np.einsum("...sa->...a", stock.biomass(n)))


def run_chunk(p: Parameters, scenario: Scenario, chunk: int, rule: Rule | None = None) -> Runs:
    """Run one chunk of a scenario's replicates, under its own `winter_f` or a `rule`."""
    return run_plans(p, scenario, chunk, [(scenario.winter_f, rule)])[0]


def run(
    p: Parameters,
    scenario: Scenario,
    rule: Rule | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Runs:
    """Run every chunk, and join the results."""
    results = {name: np.empty((scenario.replicates, scenario.years)) for name in QUANTITIES}
    work = partial(run_chunk, p, scenario, rule=rule)
    for number, chunk in enumerate(map_chunks(work, chunk_count(scenario), executor, progress)):
        for name, values in results.items():
            values[number * CHUNK : (number + 1) * CHUNK] = getattr(chunk, name)
    return Runs(**results)
