"""A run gives what the book's equations give, worked through one number at a time."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from statistics import fmean, quantiles

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from capelin_lib.capsex import Escapement, Scenario, simulate
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.scenario import PROCESSES, SETTABLE
from capelin_lib.capsex.stock import starting_stock
from capelin_lib.capsex.year import step
from tests.capsex import plain

# No two are alike and none is 0 or 1, so that no term can hide behind another.
OTHER_SEA = {
    "maturation_slope": 0.45,
    "female_length_at_maturity": 14.6,
    "male_length_at_maturity": 15.3,
    "female_delay": 0.7,
    "male_delay": 0.3,
    "spawning_survival": 0.35,
    "predation_scale": 0.41,
    "predation_half": 1.3,
    "temperature": 4.4,
    "most_recruits": 390,
    "young_herring_effect": 0.21,
    "older_herring_effect": 0.017,
    "recruitment_half": 0.09,
    "recruitment_noise": 43,
    "herring_event_chance": 0.38,
    "cod_m": 0.26,
    "cod_f": 0.55,
    "cod_recruits_low": 130,
    "cod_recruits_high": 740,
    "start_spawners_1989": 0.8,
    "start_spawners_1990": 0.47,
    "start_recruits": 310,
}
SHORT = Scenario(years=8, replicates=2, seed=7)


def assert_plain(runs, p, scenario, replicate, **rule):
    p = replace(p, **scenario.parameters, mortality=scenario.mortality or p.mortality)
    expected = pd.DataFrame(plain.run(p, scenario, replicate, **rule)[0])
    assert sorted(expected) == sorted(vars(runs))
    for name, values in expected.items():
        found = getattr(runs, name)[replicate]
        assert_allclose(found, values, rtol=1e-9, atol=1e-13, equal_nan=False, err_msg=name)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"parameters": OTHER_SEA, "autumn_f": 0.04, "winter_f": 0.15},
        {"parameters": OTHER_SEA, "random": []},
        {"herring_events": [1, 3, 8], "young_herring": [0.3, 0, 2, 0.1, 5, 0, 0.7, 1]},
        {"herring_events": []},
        {"recruitment_cv": 0.7},
        {"recruitment_cv": 0.7, "random": ["growth"]},
        {"mortality": [0.03, -0.02, 0.16], "seed": 0},
        {"fleet_limit": 0.3, "winter_f": 0.8},
        {"years": 1},
    ],
    ids="-".join,
)
def test_each_key_has_its_documented_effect(p, keys):
    scenario = replace(SHORT, **keys)
    assert_plain(simulate(scenario), p, scenario, 1)


def test_the_other_sea_changes_every_parameter_that_can_be_set(p):
    assert {name for name, x in OTHER_SEA.items() if x != getattr(p, name)} == set(SETTABLE)


@pytest.mark.parametrize("process", PROCESSES)
def test_a_process_that_is_left_out_is_held_at_its_mean(p, process):
    scenario = replace(SHORT, years=4, random=[name for name in PROCESSES if name != process])
    assert_plain(simulate(scenario), p, scenario, 0)


def test_a_replicate_meets_its_own_years_in_any_chunk(p):
    scenario = replace(SHORT, years=3, replicates=753)
    runs = simulate(scenario)
    assert runs.spawners.shape == (753, 3)
    for replicate in (0, 249, 250, 500, 752):
        assert_plain(runs, p, scenario, replicate)


@pytest.mark.parametrize("share", [0.2, 0.9, 30])
def test_a_rule_sees_each_october_and_gets_its_catch_while_there_are_fish(p, share):
    scenario, seen = replace(SHORT, autumn_f=0.02, parameters=OTHER_SEA), []

    def rule(october):
        seen.append(vars(october))
        return share * october.maturing

    def plain_rule(october):
        return share * october["maturing"]

    assert_plain(simulate(scenario, rule=rule), p, scenario, 1, rule=plain_rule)
    octobers = plain.run(replace(p, **OTHER_SEA), scenario, 1, plain_rule)[1]
    for found, expected in zip(seen, octobers, strict=True):
        assert found.keys() == expected.keys()
        assert found["year"] == expected.pop("year")
        for name, value in expected.items():
            assert found[name][1] == pytest.approx(value, rel=1e-9), name


def test_a_limited_fleet_spares_the_last_fish_in_another_process_too(p):
    limited, greedy = replace(SHORT, fleet_limit=0.9), Escapement(0, survey_cv=2)
    assert_plain(simulate(limited, rule=lambda _: 50), p, limited, 1, rule=lambda _: 50)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        runs = simulate(limited, rule=greedy, executor=pool)
    assert np.array_equal(runs.spawners, simulate(limited, rule=greedy).spawners)
    assert runs.spawners.min() > 0 == simulate(SHORT, rule=greedy).spawners.min()


@pytest.mark.parametrize("fishing", [{}, {"autumn_f": 0.04, "winter_f": 0.1, "quota": 0.3}])
def test_one_step_leaves_the_fish_that_the_equations_leave(p, fishing):
    p, m, growth, gain = replace(p, **OTHER_SEA), 0.07, [2, 3, 7, 11], [1.7, 1.2, 1.1, 0.9]
    year = Conditions(*map(np.array, (m, growth, gain, 0.4)))
    after, winter = step(starting_stock(p), year, 90, p, **fishing)

    stock, maturing, billions, grams = plain.first_stock(p), [0] * 4, *np.zeros((2, 2, 4))
    for fish in stock:
        maturing[fish.age - 2] += plain.share_maturing(p, fish) * fish.billions * fish.grams / 1000
    season = plain.winter(maturing, m, gain, 0.4, p.predation_half, **fishing)
    for name in ("alive", "catch", "eaten", "spawners"):
        assert getattr(winter, name) == pytest.approx(season[name]), name
    f = fishing.get("autumn_f", 0)
    for fish in plain.a_year_on(p, stock, m, growth, f, season["alive"], 90):
        billions[fish.sex, fish.age - 2] += fish.billions
        grams[fish.sex, fish.age - 2] += fish.billions * fish.grams
    assert after.n.sum(-1) == pytest.approx(billions)
    assert after.biomass(after.n) == pytest.approx(grams / 1000)


def test_the_tables_of_a_run_hold_each_replicate_and_its_quantiles():
    runs = simulate(Scenario(years=3, replicates=8, autumn_f=0.02, winter_f=0.1))
    frame, summary = runs.to_frame(), runs.summary()
    assert list(runs.years) == [1991, 1992, 1993]
    assert (frame.index.names, frame.shape) == (["replicate", "year"], (24, 9))
    assert (summary.index.names, summary.shape) == (["quantity", "year"], (27, 4))
    for name, values in vars(runs).items():
        for year, column in zip((1991, 1992, 1993), np.transpose(values).tolist(), strict=True):
            assert [frame.at[(i, year), name] for i in range(8)] == column
            cuts = quantiles(column, n=20, method="inclusive")
            expected = {"mean": fmean(column), "q05": cuts[0], "q50": cuts[9], "q95": cuts[18]}
            assert summary.loc[name, year].to_dict() == pytest.approx(expected)
