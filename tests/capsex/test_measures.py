"""What a harvest study reports of its runs."""

from math import sqrt
from statistics import fmean, stdev

import numpy as np
import pytest

from capelin_lib.capsex import ConstantF, Escapement, Scenario, harvest_study
from capelin_lib.capsex.harvest import _measures
from capelin_lib.capsex.runs import Runs
from tests.capsex import plain

MEASURES = ["catch", "risk", "fished_down", "closed", "eaten", "spawners"]


def measures(years, limit):
    return [
        fmean(y["autumn_catch"] + y["winter_catch"] for y in years),
        fmean(y["spawners"] < limit for y in years),
        fmean(y["spawners"] < limit and y["winter_catch"] >= 0.001 for y in years),
        fmean(y["winter_catch"] < 0.001 for y in years),
        fmean(y["eaten"] for y in years),
        fmean(y["spawners"] for y in years),
    ]


def with_errors(replicates):
    columns = np.transpose(replicates).tolist()
    return [*map(fmean, columns), *(stdev(column) / sqrt(len(column)) for column in columns)]


@pytest.mark.parametrize(("given", "limit", "count"), [({}, 0.2, 3), ({"limit": 0.7}, 0.7, 2)])
def test_a_study_gives_the_means_and_errors_of_plain_runs(p, capsys, given, limit, count):
    keys = {"years": 9, "replicates": count, "seed": 1, "autumn_f": 0.03}
    rules = {"F": ConstantF(0.5), "odd years": lambda october: october.year % 2 * 0.3}
    study = harvest_study(Scenario(**keys), rules, **given)
    assert capsys.readouterr() == ("", "")
    plans = [(0.5, lambda october: 0), (0, lambda october: october["year"] % 2 * 0.3)]
    by_f, by_quota = (
        np.array(
            [
                measures(plain.run(p, Scenario(**keys, winter_f=f), i, rule)[0], limit)
                for i in range(count)
            ]
        )
        for f, rule in plans
    )
    assert (by_quota.sum(0) > 0).all()

    frame, summary = study.to_frame(), study.summary()
    assert list(frame.index) == [(name, i) for name in rules for i in range(count)]
    assert (frame.index.names, list(frame)) == (["rule", "replicate"], MEASURES)
    assert frame.to_numpy() == pytest.approx(np.vstack([by_f, by_quota]))
    assert list(summary) == MEASURES + [f"{name}_se" for name in MEASURES]
    assert list(summary.loc["F"]) == pytest.approx(with_errors(by_f))
    assert list(summary.loc["odd years"]) == pytest.approx(with_errors(by_quota))
    paired = study.summary(against="odd years")
    assert list(paired.loc["F"]) == pytest.approx(with_errors(by_f - by_quota))
    assert list(paired.loc["odd years"]) == [0] * 12


def test_a_spring_at_the_limit_is_safe_and_a_thousand_tonnes_is_a_fishery():
    zero = np.zeros((1, 5))
    catch, spawners = np.array([[[0, 0.000999, 0.001, 1, 1]], [[0.1, 0.1, 0.1, 0.2, 0.3]]])
    runs = Runs(zero, zero, zero, catch, zero, spawners, zero, zero, zero)
    assert _measures(runs, 0.2)[0, 1:4] == pytest.approx([3 / 5, 1 / 5, 2 / 5])


def test_one_replicate_has_means_but_no_errors():
    study = harvest_study(Scenario(years=2, replicates=1), [ConstantF(0.1)])
    row = study.summary().iloc[0]
    assert list(row[:6]) == list(study.to_frame().iloc[0])
    assert row.isna().tolist() == [False] * 6 + [True] * 6


def test_each_rule_and_replicate_keeps_its_place_across_batches_and_chunks():
    def rule(tonnes):
        return lambda october: tonnes / 1e6 * (5 + october.survey_error)

    scenario = Scenario(years=1, replicates=503, seed=6)
    study = harvest_study(scenario, {tonnes: rule(tonnes) for tonnes in range(1, 44)})
    errors = [np.random.default_rng([6, chunk, 0]).standard_normal(250) for chunk in range(3)]
    expected = np.outer(range(1, 44), 5 + np.concatenate(errors)[:503]) / 1e6
    np.testing.assert_allclose(study.to_frame().catch, expected.ravel(), rtol=1e-10)


def test_a_rule_in_a_list_is_named_by_its_function_and_one_in_a_dict_by_any_key():
    def a_tenth(october):
        return october.maturing / 10

    scenario = Scenario(years=1, replicates=2)
    listed = harvest_study(scenario, iter([a_tenth, ConstantF(0)]))
    assert list(listed.summary().index) == ["a_tenth", "no winter fishing"]
    study = harvest_study(scenario, {("F", 1): ConstantF(1), ("F", 2): ConstantF(2)})
    assert study.summary(against=("F", 2)).index.names == ["rule"]
    assert study.to_frame().index[-1] == (("F", 2), 1)


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        (ConstantF(0.25), "winter F 0.25"),
        (Escapement(0.5), "leave 0.5 Mt"),
        (Escapement(0.5, survey_cv=0.2, cod_cv=0.3), "leave 0.5 Mt"),
        (Escapement(1, among_herring=0), "leave 1 Mt or 0 among herring"),
        (Escapement(0.2, probability=0.95), "leave 0.2 Mt with probability 0.95"),
        (Escapement(0.2, survey_cv=0.1, cod_cv=0.4), "leave 0.2 Mt (CV 0.1) (cod CV 0.4)"),
        (Escapement(0.2, survey_cv=0.3, cod_cv=0.2), "leave 0.2 Mt (CV 0.3) (cod CV 0.2)"),
    ],
)
def test_a_rules_name_states_whatever_is_not_a_default(rule, name):
    assert str(rule) == name
