"""The outlook and the escapement rules, against winters that are worked out one at a time."""

from dataclasses import replace
from math import exp, log, sqrt
from statistics import fmean

import numpy as np
import pytest
from numpy.testing import assert_allclose

from capelin_lib.capsex import Escapement, October, Scenario, winter_outlook
from capelin_lib.capsex.rules import applied
from tests.capsex import plain

SURVEY = [0.7, 1.6, 0.4, 0.1]
#: The points at which a rule's quota is worked out. Between them it follows straight lines.
MATURING = [0.02 * 1000 ** (i / 24) for i in range(25)]
APPETITE = [0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 12.8]


def error(cv, normal):
    return exp(sqrt(log(1 + cv**2)) * normal)


def seas(p, survey, hunger, survey_cv, cod_cv, count, seed):
    """Return the arguments of `plain.winter` for each replicate. `hunger` is at an overlap of 1."""
    rng = np.random.default_rng(seed)
    normals = rng.standard_normal((2, count))
    rows = [rng.choice(table, count) for table in (p.mortality, p.weight_gain, p.overlap)]
    return [
        (
            [mt * error(survey_cv, of_survey) for mt in survey],
            m,
            gain,
            hunger * overlap * error(cod_cv, of_cod),
            p.predation_half,
        )
        for of_survey, of_cod, m, gain, overlap in zip(*normals, *rows, strict=True)
    ]


def hunger_of(p, cod):
    return plain.appetite(p, plain.steady_cod(p, cod), 1)


@pytest.mark.parametrize("quota", [(), (0.6,), (50,)])
def test_each_winter_of_an_outlook_follows_the_equations(p, quota):
    outlook = winter_outlook(SURVEY, cod=1.4, survey_cv=0.35, cod_cv=0.5, replicates=9, seed=4)
    drawn = seas(p, SURVEY, hunger_of(p, 1.4), 0.35, 0.5, 9, 4)
    winters = [plain.winter(*sea, 0, 0, *quota) for sea in drawn]
    biomass = outlook.biomass(*quota)
    assert list(biomass) == ["1 October", "1 January", "1 February", "1 March", "1 April"]
    assert_allclose(biomass, [each["path"] for each in winters], rtol=1e-10)
    assert_allclose(outlook.eaten(*quota), [each["eaten"] for each in winters], rtol=1e-10)


@pytest.mark.parametrize(
    "given", [{"mortality": [0, 0.3]}, {"predation_scale": 0}, {"predation_half": 0.02}]
)
def test_an_outlook_takes_another_mortality_or_other_cod(p, given):
    april = winter_outlook(SURVEY, cod=0.9, replicates=9, **given).biomass()["1 April"]
    other = replace(p, **given)
    drawn = seas(other, SURVEY, hunger_of(other, 0.9), 0.2, 0.3, 9, 0)
    assert_allclose(april, [plain.winter(*sea)["spawners"] for sea in drawn], rtol=1e-10)


def test_an_outlook_names_a_k_that_cannot_be():
    with pytest.raises(ValueError, match="predation_half must be a number"):
        winter_outlook(SURVEY, cod=0.9, predation_half=0)


def test_an_outlook_has_the_documented_defaults(p):
    april = winter_outlook(SURVEY, cod=0.9).biomass()["1 April"]
    drawn = seas(p, SURVEY, hunger_of(p, 0.9), 0.2, 0.3, 10_000, 0)
    assert len(april) == 10_000
    assert_allclose(april[:3], [plain.winter(*sea)["spawners"] for sea in drawn[:3]], rtol=1e-10)


@pytest.mark.parametrize(("cod", "target"), [(1.4, 0.3), (0, 0.05), (4, 0.2), (0.5, 1.5)])
def test_the_quota_is_what_that_share_of_winters_can_spare(p, cod, target):
    outlook = winter_outlook(SURVEY, cod=cod, replicates=41, seed=2)
    drawn = seas(p, SURVEY, hunger_of(p, cod), 0.2, 0.3, 41, 2)
    spare = sorted((plain.surplus(target, *sea) for sea in drawn), reverse=True)
    assert spare[10] > 0
    for probability, expected in [
        *((place / 40, spare[place]) for place in (0, 10, 20, 38, 40)),
        (0.61, 0.6 * spare[24] + 0.4 * spare[25]),
    ]:
        assert outlook.quota(target, probability) == pytest.approx(max(expected, 0), abs=1e-6)


@pytest.mark.parametrize(("mt", "cod", "target"), [(0.01, 0, 60), (0.01, 90, 0.1), (0, 0, 1)])
def test_a_stock_far_short_of_its_target_spares_nothing_in_any_winter(mt, cod, target):
    assert winter_outlook([0, mt, 0, 0], cod=cod, replicates=5).quota(target, 0) == 0


def test_a_huge_stock_that_fattens_can_spare_more_than_it_weighed_in_october(p):
    survey = [90, 0, 0, 0]
    outlook = winter_outlook(survey, cod=0, survey_cv=0, replicates=30)
    most = max(plain.surplus(0.2, *sea) for sea in seas(p, survey, 0, 0, 0, 30, 0))
    assert most > 110
    assert outlook.quota(0.2, 0) == pytest.approx(most)


def test_with_nothing_to_leave_the_quota_takes_the_last_fish():
    outlook = winter_outlook(SURVEY, cod=1, replicates=1)
    quota = outlook.quota(0, 0.5)
    assert outlook.biomass(0.999 * quota).at[0, "1 April"] > 0
    assert outlook.biomass(1.001 * quota).at[0, "1 April"] == 0


def quotas(p, rule, cases, herring=0.0, survey_error=0.0, autumn_f=0.0):
    """Ask a rule for its quota in each case of Mt maturing, appetite and share of age 2."""
    maturing, appetite, young = np.transpose(cases)
    at_age = maturing[:, None] * np.c_[young, np.outer(1 - young, [0.7, 0.2, 0.1])]
    same = np.ones(len(cases))
    october = October(
        1991, maturing, at_age, 3 * same, herring * same, same, appetite, survey_error * same
    )
    return applied(rule, p, Scenario(autumn_f=autumn_f))[1](october)


def in_a_mean_winter(p, target, maturing, appetite, young, autumn_f=0):
    at_age = [young * maturing, (1 - young) * maturing, 0, 0]
    gain = [fmean(column) for column in p.weight_gain.T]
    sea = at_age, fmean(p.mortality), gain, appetite, p.predation_half
    return plain.surplus(target, *sea, autumn_f=autumn_f)


@pytest.mark.parametrize("autumn_f", [0, 0.06])
def test_at_the_points_of_its_table_a_rule_leaves_exactly_its_target(p, autumn_f):
    cases = [(mt, a, young) for mt in MATURING[::4] for a in APPETITE[:-1] for young in (0, 0.5, 1)]
    expected = [max(0, in_a_mean_winter(p, 0.01, *case, autumn_f)) for case in cases]
    assert 0 < np.count_nonzero(expected) < len(cases)
    assert_allclose(quotas(p, Escapement(0.01), cases, autumn_f=autumn_f), expected, atol=1e-6)


def test_between_and_beyond_those_points_the_quota_follows_a_straight_line(p):
    cases = [(mt, 0.2, 0) for mt in (MATURING[11], MATURING[12], MATURING[23], MATURING[24])]
    lack, spare, large, largest = (in_a_mean_winter(p, 0.3, *case) for case in cases)
    assert lack < 0 < spare
    between, beyond = 0.1 * MATURING[11] + 0.9 * MATURING[12], 2 * MATURING[24] - MATURING[23]
    found = quotas(p, Escapement(0.3), [(between, 0.2, 0), (beyond, 0.2, 0), (0, 0.2, 0)])
    assert found == pytest.approx([0.1 * lack + 0.9 * spare, 2 * largest - large, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("among", "herring", "target"), [(0.1, 0, 0.3), (0.1, 0.5, 0.1), (None, 40, 0.3), (0, 4, 0)]
)
def test_any_older_herring_change_the_target_if_the_rule_has_two(p, among, herring, target):
    case = MATURING[16], 0.2, 0.5
    found = quotas(p, Escapement(0.3, among_herring=among), [case], herring)
    assert found == pytest.approx([in_a_mean_winter(p, target or 1e-12, *case)], abs=1e-6)


@pytest.mark.parametrize(
    ("rule", "cv"), [(Escapement(0.3), 0.2), (Escapement(0.3, survey_cv=1), 1)]
)
@pytest.mark.parametrize("seen", [MATURING[13], MATURING[18]])
def test_a_rule_acts_on_the_survey_and_not_on_the_truth(p, rule, cv, seen):
    found = quotas(p, rule, [(seen / error(cv, -1.3), 0.1, 0.5)], survey_error=-1.3)
    assert found == pytest.approx([in_a_mean_winter(p, 0.3, seen, 0.1, 0.5)], abs=1e-6)


@pytest.mark.parametrize(("sure", "risk"), [(0.97, 0.03), (0.4, 0.6)])
def test_a_rule_with_a_probability_takes_what_that_share_of_1000_winters_can_spare(p, sure, risk):
    rule, mt = Escapement(0.25, probability=sure, survey_cv=0.1, cod_cv=0.4), MATURING[18]
    drawn = seas(p, [mt / 2, mt / 2, 0, 0], 0.2 / fmean(p.overlap), 0.1, 0.4, 1000, 0)
    expected = np.quantile([plain.surplus(0.25, *sea) for sea in drawn], risk)
    assert quotas(p, rule, [(mt, 0.2, 0.5)]) == pytest.approx([expected], abs=1e-6)
