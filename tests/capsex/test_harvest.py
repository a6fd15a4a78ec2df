from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from capelin_lib.capsex import (
    ConstantF,
    Escapement,
    Scenario,
    harvest_study,
    simulate,
    winter_outlook,
)
from capelin_lib.capsex.harvest import BATCH
from capelin_lib.capsex.rules import _quota_table

SMALL = Scenario(years=20, replicates=260, seed=3)


@pytest.mark.parametrize("changes", [{}, {"autumn_f": 0.05}, {"parameters": {"predation_half": 4}}])
def test_with_nothing_unknown_the_escapement_is_left(changes):
    # The rule's table is interpolated: we ask for 20,000 t.
    random = ["cod_recruitment", "recruitment", "growth"]
    scenario = replace(SMALL, random=random, herring_events=[], young_herring=[0] * 20)
    runs = simulate(replace(scenario, **changes), rule=Escapement(0.4, survey_cv=0))
    fished = runs.winter_catch > 0
    assert fished.sum() > 400
    assert abs(runs.spawners[fished] - 0.4).max() < 0.02
    assert runs.spawners.max() < 0.42


def test_the_fishery_closes_only_when_there_is_nothing_to_spare():
    scenario = replace(SMALL, random=["cod_recruitment", "recruitment"], herring_events=[4])
    runs = simulate(scenario, rule=Escapement(0.4, survey_cv=0))
    closed = runs.winter_catch == 0
    assert 400 < closed.sum() < closed.size - 400
    assert runs.spawners[closed].max() < 0.42


def test_a_quota_is_found_when_the_cod_can_eat_every_fish():
    scenario = replace(SMALL, recruitment_cv=0.3, parameters={"predation_half": 0.001})
    runs = simulate(scenario, rule=Escapement(0.2, probability=0.95))
    fished = runs.winter_catch > 0
    assert (runs.spawners < 1e-100).any()
    assert (runs.spawners[fished] < 0.2).mean() < 0.1 < fished.mean()


def test_the_adaptive_rule_changes_its_target_among_herring():
    scenario = Scenario(years=7, replicates=1, random=[], herring_events=[5], young_herring=[0] * 7)
    runs = simulate(scenario, rule=Escapement(0.3, among_herring=0.1, survey_cv=0))
    assert runs.spawners[0, 4:] == pytest.approx([0.3, 0.1, 0.1], abs=0.02)


def test_a_precautionary_rule_fails_as_often_as_it_allows():
    # Every run starts from one stock, so the first spring is a plain repeat of the rule's forecast.
    scenario = Scenario(years=1, replicates=20_000)
    runs = simulate(scenario, rule=Escapement(0.2, probability=0.9, cod_cv=0))
    assert (runs.winter_catch > 0).all()
    assert (runs.spawners < 0.2).mean() == pytest.approx(0.1, abs=0.03)


def test_the_study_reports_the_runs_that_simulate_gives():
    rules = {"F": ConstantF(0.2), ("leave", 0.3): Escapement(0.3), "own": lambda october: 0.05}
    study = harvest_study(SMALL, rules, limit=0.1)
    summary, frame = study.summary(), study.to_frame()
    for place, rule in enumerate(rules.values()):
        runs, row = simulate(SMALL, rule=rule), summary.iloc[place]
        catch = runs.winter_catch.mean(1)
        assert np.array_equal(frame.catch.to_numpy().reshape(3, -1)[place], catch)
        assert row.catch_se == pytest.approx(catch.std(ddof=1) / 260**0.5)
        assert row.risk == pytest.approx((runs.spawners < 0.1).mean())
        assert row.closed == pytest.approx((runs.winter_catch < 0.001).mean())
        assert row.eaten == pytest.approx(runs.eaten.mean())


def test_common_random_numbers_sharpen_a_difference():
    study = harvest_study(SMALL, [ConstantF(0.2), ConstantF(0.25)])
    alone, paired = study.summary(), study.summary(against=ConstantF(0.2))
    assert paired.catch.iloc[1] == pytest.approx(alone.catch.diff().iloc[1])
    assert paired.catch_se.iloc[1] < alone.catch_se.iloc[1] / 4


def test_the_outlook_balances_when_nothing_grows_or_eats():
    outlook = winter_outlook([0, 1, 0, 0], cod=0, survey_cv=0, replicates=500)
    unfished, fished = outlook.biomass(), outlook.biomass(0.1)
    assert (unfished["1 October"] == 1).all()
    assert fished["1 January"].equals(unfished["1 January"])
    assert (outlook.eaten() == 0).all()
    # A tonne caught is a tonne less in April, but for the weight that it would still have gained.
    assert (unfished - fished)["1 April"].between(0.09, 0.115).all()


def test_the_quota_is_zero_when_the_stock_cannot_spare_one():
    assert winter_outlook([0, 0.2, 0, 0], cod=1).quota(0.2, 0.95) == 0
    assert winter_outlook([0, 0, 0, 0], cod=1).quota(0.2, 0.5) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Escapement(200), "escapement in Mt must be a number from 0 to 100"),
        (lambda: Escapement(0.2, probability=95), "probability must be"),
        (lambda: Escapement(0.2, among_herring=-1), "among herring"),
        (lambda: ConstantF(float("nan")), "winter_f must be"),
        (lambda: harvest_study(SMALL, []), "at least one rule"),
        (lambda: harvest_study(SMALL, ConstantF(0)), "a list or a dict"),
        (lambda: harvest_study(SMALL, [0.5]), "a rule must be"),
        (lambda: harvest_study(SMALL, [ConstantF(0), ConstantF(0)]), "same name"),
        (lambda: harvest_study(replace(SMALL, winter_f=1), [ConstantF(0)]), "winter_f must be 0"),
        (lambda: harvest_study(SMALL, [ConstantF(0)]).summary("other"), "no rule is named"),
        (lambda: harvest_study("s.toml", [ConstantF(0)]), "must be a Scenario"),
        (lambda: simulate(SMALL, rule=Escapement), "needs its values"),
        (lambda: winter_outlook(1.3, cod=1), "four numbers"),
        (lambda: winter_outlook([0, 1286, 0, 0], cod=1), "in Mt"),
        (lambda: winter_outlook([0, 1, 0, 0], cod=1).biomass(-1), "quota must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("survival", [0, 0.4])
def test_rules_that_run_together_give_what_each_gives_alone(survival):
    scenario = Scenario(years=8, replicates=3, parameters={"spawning_survival": survival})
    rules = [Escapement(0.2), *(ConstantF(f / 20) for f in range(BATCH + 1))]
    together = harvest_study(scenario, rules).to_frame()
    alone = pd.concat([harvest_study(scenario, [rule]).to_frame() for rule in rules])
    assert np.allclose(together, alone, rtol=1e-12, atol=0)


@pytest.mark.parametrize("probability", [0, 0.05, 0.5, 0.951, 1])
def test_the_quota_is_the_quantile_of_every_winters_surplus(probability):
    outlook = winter_outlook([1, 3, 0, 0], cod=0.8, replicates=300)
    surplus = outlook._surplus(0.1, np.ones(300, bool))
    assert surplus.min() > 0
    expected = np.quantile(surplus, 1 - probability)
    assert outlook.quota(0.1, probability) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "changes",
    [{"autumn_f": 0.05}, {"mortality": [0.02, 0.1]}, {"parameters": {"predation_scale": 2}}],
)
def test_a_rule_does_not_reuse_the_quota_table_of_another_sea(changes):
    rule, other = Escapement(0.3), replace(SMALL, **changes)
    _quota_table.cache_clear()
    alone = simulate(other, rule=rule).winter_catch
    _quota_table.cache_clear()
    simulate(SMALL, rule=rule)
    simulate(replace(SMALL, seed=4, years=5, recruitment_cv=0.3), rule=rule)
    assert _quota_table.cache_info().currsize == 1
    assert alone.max() > 0
    np.testing.assert_array_equal(simulate(other, rule=rule).winter_catch, alone)
