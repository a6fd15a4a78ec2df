"""Each number is taken up to its limits, and refused by name just beyond them."""

from dataclasses import FrozenInstanceError, asdict
from math import inf, nextafter

import numpy as np
import pytest

from capelin_lib.capsex import (
    ConstantF,
    Escapement,
    Scenario,
    harvest_study,
    simulate,
    winter_outlook,
)
from capelin_lib.capsex.draws import chunk_size
from capelin_lib.capsex.scenario import SETTABLE, check_name
from capelin_lib.capsex.stock import Stock

TINY = Scenario(years=1, replicates=1)
# A stored scenario must go on opening, so the limits are written out and not read from the library.
PARAMETERS = {
    (0.01, 5): "maturation_slope",
    (5, 21): "female_length_at_maturity male_length_at_maturity",
    (0, 5): "female_delay male_delay cod_m cod_f",
    (0, 1): "spawning_survival herring_event_chance",
    (0, 1000): "predation_scale young_herring_effect older_herring_effect",
    (1e-6, 1000): "predation_half",
    (-2, 15): "temperature",
    (0, 1e5): "most_recruits recruitment_noise cod_recruits_low cod_recruits_high start_recruits",
    (1e-9, 1000): "recruitment_half",
    (0, 100): "start_spawners_1989 start_spawners_1990",
}


def outlook(survey=(0, 1, 0, 0), **keys):
    return winter_outlook(survey, **{"cod": 1, "replicates": 2} | keys)


def assert_limits(call, name, low, high, step=None):
    for limit, away in [(low, -1), (high, 1)]:
        call(limit if limit < inf else 10**30)
        if limit < inf:
            with pytest.raises(
                ValueError, match=f"{name}.* must be a {'whole ' * bool(step)}number"
            ):
                call(limit + away if step else nextafter(limit, away * inf))


def test_the_limits_of_each_parameter():
    limits = {name: span for span, names in PARAMETERS.items() for name in names.split()}
    assert limits.keys() == SETTABLE.keys()
    for name, span in limits.items():
        assert_limits(lambda x, name=name: Scenario(parameters={name: x}), name, *span)


@pytest.mark.parametrize(
    ("name", "call", "low", "high"),
    [
        ("autumn_f", lambda x: Scenario(autumn_f=x), 0, 10),
        ("winter_f", lambda x: Scenario(winter_f=x), 0, 10),
        ("recruitment_cv", lambda x: Scenario(recruitment_cv=x), 0, 5),
        ("mortality", lambda x: Scenario(mortality=[0.1, x]), -0.1, 1),
        ("young_herring", lambda x: Scenario(years=2, young_herring=[1, x]), 0, 1000),
        ("winter_f", ConstantF, 0, 10),
        ("escapement", Escapement, 0, 100),
        ("among herring", lambda x: Escapement(1, among_herring=x), 0, 100),
        ("probability", lambda x: Escapement(1, probability=x), 0.01, 0.99),
        ("survey_cv", lambda x: Escapement(1, survey_cv=x), 0, 2),
        ("cod_cv", lambda x: Escapement(1, cod_cv=x), 0, 2),
        ("limit", lambda x: harvest_study(TINY, [ConstantF(0)], limit=x), 0, 100),
        ("maturing_at_age", lambda x: outlook([0, 1, 0, x]), 0, 100),
        ("cod", lambda x: outlook(cod=x), 0, 100),
        ("survey_cv", lambda x: outlook(survey_cv=x), 0, 2),
        ("cod_cv", lambda x: outlook(cod_cv=x), 0, 2),
        ("escapement", lambda x: outlook().quota(x, 0.5), 0, 100),
        ("probability", lambda x: outlook().quota(0.2, x), 0, 1),
        ("quota", lambda x: outlook().biomass(float(x)), 0, inf),
        ("quota", lambda x: outlook().eaten(float(x)), 0, inf),
    ],
)
def test_the_limits_of_each_amount(name, call, low, high):
    assert_limits(call, name, low, high)


@pytest.mark.parametrize(
    ("name", "call", "low", "high"),
    [
        ("years", lambda x: Scenario(years=x), 1, 1000),
        ("replicates", lambda x: Scenario(years=1, replicates=x), 1, 20_000_000),
        ("replicates", lambda x: Scenario(years=3, replicates=x), 1, 6_666_666),
        ("seed", lambda x: Scenario(seed=x), 0, inf),
        ("herring_events", lambda x: Scenario(years=9, herring_events=[4, x]), 1, 9),
        ("replicates", lambda x: outlook(replicates=x), 1, 1_000_000),
        ("seed", lambda x: outlook(seed=x), 0, inf),
    ],
)
def test_the_limits_of_each_count(name, call, low, high):
    assert_limits(call, name, low, high, step=1)
    with pytest.raises(ValueError, match=f"{name} must be a whole number"):
        call(2.5)


def test_a_scenario_has_the_documented_defaults():
    scenario = asdict(Scenario())
    assert len(scenario.pop("random")) == 8
    assert scenario == {
        **{"years": 50, "replicates": 30, "seed": 0, "autumn_f": 0, "winter_f": 0},
        **dict.fromkeys(["herring_events", "young_herring", "recruitment_cv", "mortality"]),
        "parameters": {},
        "fleet_limit": 1,
    }


def test_a_scenario_or_a_rule_cannot_change_once_it_is_checked():
    events, parameters = [2], {"cod_f": 1}
    scenario = Scenario(herring_events=events, parameters=parameters)
    events[0], parameters["cod_f"] = -1, -1
    assert (scenario.herring_events, scenario.parameters) == ((2,), {"cod_f": 1})
    for checked, name in [
        (scenario, "years"),
        (ConstantF(0), "winter_f"),
        (Escapement(0), "target"),
    ]:
        with pytest.raises(FrozenInstanceError):
            setattr(checked, name, -1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Scenario(random=None), "random must be a list"),
        (lambda: Scenario(mortality={0.1: 1}), "mortality must be a list"),
        (lambda: Scenario(years=2, young_herring=[0, 0, 0]), "needs 2 values, one a year, not 3"),
        (lambda: Scenario(seed=-1), "seed must be a whole number of 0 or more, not -1"),
        (lambda: check_name("sex", "?", ["female", "male"]), "choose from female, male"),
        (lambda: outlook([0, 1, 0]), "four numbers"),
        (lambda: outlook([0, 1, 0, 0, 0]), "four numbers"),
        (lambda: chunk_size(TINY, -1), "from 0 to 0, not -1"),
        (lambda: chunk_size(Scenario(replicates=750), 3), "from 0 to 2, not 3"),
        (lambda: chunk_size(TINY, 2), "from 0 to 0, not 2"),
        (lambda: Scenario(years=3, replicates=0), "from 1 to 6,666,666, not 0"),
        (lambda: simulate(TINY, rule=lambda october: -1e-9), "negative or missing catch for 1991"),
    ],
)
def test_other_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_long_lists_and_a_fixed_number_of_cod_recruits_are_taken():
    long = Scenario(years=300, young_herring=[0] * 300, herring_events=range(1, 301))
    assert len(long.young_herring) == len(long.herring_events) == 300
    fixed = {"cod_recruits_low": 300, "cod_recruits_high": 300}
    assert np.ptp(simulate(Scenario(years=1, parameters=fixed)).cod) == 0


@pytest.mark.parametrize(
    ("n", "weight", "message"),
    [
        *((np.ones(s), np.ones(32), "2 sexes") for s in [(1, 4, 32), (3, 4, 32), (2, 4, 31)]),
        *((np.ones((2, 4, 32)), np.ones(size), "32 weights") for size in (31, 33)),
        *((np.ones((2, 4, 32)), np.r_[np.ones(31), x], "not negative") for x in (-0.1, inf)),
    ],
)
def test_a_survey_of_another_shape_or_with_a_bad_weight_is_refused(n, weight, message):
    with pytest.raises(ValueError, match=message):
        Stock.from_survey(n, weight)


def test_a_survey_may_have_replicates():
    stock = Stock.from_survey(np.ones((5, 2, 4, 32)), np.full(32, 10.0))
    assert stock.grown_length.shape == stock.grown_weight.shape == (5, 2, 4)
    assert stock.biomass(stock.n) == pytest.approx(np.full((5, 2, 4), 0.32))


@pytest.mark.parametrize(
    "call",
    [
        lambda: Scenario(10),
        lambda: Escapement(0.2, 0.95),
        lambda: simulate(TINY, ConstantF(0)),
        lambda: harvest_study(TINY, [ConstantF(0)], 0.2),
        lambda: winter_outlook([0, 1, 0, 0], 1),
    ],
)
def test_options_that_could_be_confused_must_be_named(call):
    with pytest.raises(TypeError, match="positional argument"):
        call()
