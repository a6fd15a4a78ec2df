from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from operator import attrgetter
from threading import current_thread

import numpy as np
import pytest

from capelin_lib import capsex
from capelin_lib.capsex import Scenario, cod, harvest_study, simulate
from capelin_lib.capsex.draws import CHUNK, draw
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.scenario import PROCESSES, SETTABLE
from capelin_lib.capsex.simulation import run, run_chunk
from capelin_lib.capsex.stock import starting_stock
from capelin_lib.capsex.year import step


def test_the_public_names():
    assert capsex.__all__ == [
        "ConstantF",
        "Escapement",
        "HarvestStudy",
        "October",
        "Outlook",
        "Runs",
        "Scenario",
        "harvest_study",
        "simulate",
        "winter_outlook",
    ]


@pytest.mark.parametrize("process", PROCESSES)
def test_each_process_varies_alone_on_its_own_stream(p, process):
    key = "older_herring" if process == "herring_events" else process
    every, alone, none = (
        draw(p, Scenario(replicates=CHUNK, random=random), 0)
        for random in (PROCESSES, [process], [])
    )
    assert np.array_equal(alone[key], every[key])
    assert [name for name in alone if not np.array_equal(alone[name], none[name])] == [key]
    # The first four years have no earlier herring events behind them.
    drawn, mean = alone[key][4:], none[key][0, 0]
    assert (np.abs(drawn.mean((0, 1)) - mean) < 0.06 * drawn.std((0, 1))).all()
    spawners = simulate(Scenario(years=12, random=[process])).spawners
    assert np.ptp(spawners[:, -1]) > 0


def test_the_streams_are_independent(p):
    drawn = draw(p, Scenario(replicates=CHUNK), 0)
    firsts = [x.reshape(50 * CHUNK, -1)[:, 0] for x in drawn.values()]
    assert np.abs(np.corrcoef(firsts) - np.eye(len(firsts))).max() < 0.05


def test_more_runs_and_years_leave_the_first_ones_alone():
    few = simulate(Scenario(years=5, replicates=1, seed=3)).spawners
    many = simulate(Scenario(years=9, replicates=CHUNK + 1, seed=3)).spawners
    np.testing.assert_allclose(few[0], many[0, :5], rtol=1e-12, equal_nan=False)
    assert abs(many[0] - many[CHUNK]).max() > 0.01
    assert abs(few - simulate(Scenario(years=5, replicates=1, seed=4)).spawners).max() > 0.01


def test_results_do_not_depend_on_who_runs_the_chunks(p):
    scenario, rule = Scenario(years=6, replicates=2 * CHUNK + 7), attrgetter("cod_appetite")
    serial = run(p, scenario, rule)
    assert np.isfinite(serial.to_frame()).all(axis=None)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert run(p, scenario, rule, pool).to_frame().equals(serial.to_frame())
    assert np.array_equal(run_chunk(p, scenario, 2, rule).eaten, serial.eaten[-7:])
    with pytest.raises(ValueError, match="from 0 to 2"):
        run_chunk(p, scenario, 3)


def test_the_executor_that_is_given_does_the_work():
    scenario, threads = Scenario(years=1), []

    def rule(october):
        threads.append(current_thread().name)
        return 0

    with ThreadPoolExecutor(1, "given") as pool:
        simulate(scenario, rule=rule, executor=pool)
        harvest_study(scenario, [rule], executor=pool)
    assert threads == ["given_0"] * 2


def test_no_progress_is_shown_unless_it_is_asked_for(p, capsys):
    scenario = Scenario(years=1, replicates=2 * CHUNK)
    simulate(scenario)
    run(p, scenario)
    assert capsys.readouterr() == ("", "")
    simulate(scenario, progress=True)
    assert "0/2" in capsys.readouterr().err


def test_a_rule_sees_the_october_state_and_cannot_alter_it():
    seen = []

    def rule(october):
        seen.append([october.maturing, october.cod, october.older_herring, october.young_herring])
        seen[-1] = np.array(seen[-1])
        for name, values in vars(october).items():
            if name != "year":
                values *= 0
        return 0

    scenario = Scenario(years=9, young_herring=np.arange(9))
    runs = simulate(scenario, rule=rule)
    assert runs.to_frame().equals(simulate(scenario).to_frame())
    maturing, cod, older, young = np.transpose(seen, (1, 2, 0))
    assert np.array_equal([maturing, cod, older], [runs.maturing, runs.cod, runs.older_herring])
    assert young[0].tolist() == [0.38, *range(8)]


@pytest.mark.parametrize(
    ("catch", "message"), [(-1, "negative"), (np.nan, "missing"), ([1, 2], "one a replicate")]
)
def test_a_bad_rule_is_refused(catch, message):
    with pytest.raises(ValueError, match=message):
        simulate(Scenario(), rule=lambda october: catch)


def test_a_rule_and_a_winter_f_exclude_each_other():
    with pytest.raises(ValueError, match="winter_f must be 0"):
        simulate(Scenario(winter_f=0.1), rule=lambda october: 0)


def test_herring_hit_the_year_class_of_their_own_year():
    quiet = Scenario(years=10, replicates=1, random=[], herring_events=[], young_herring=[0] * 10)
    runs, hit = simulate(quiet), simulate(replace(quiet, herring_events=[3]))
    assert hit.older_herring[0].tolist() == [0, 0, 0, 40, 23, 8, 4, 0, 0, 0]
    # The larvae of year 4 are of age 2 at the end of year 6.
    assert (hit.recruits != runs.recruits).argmax() + 1 == 6


def test_a_stock_fished_out_stays_at_zero():
    runs = simulate(Scenario(), rule=lambda october: np.inf)
    assert (runs.spawners == 0).all()
    assert (runs.biomass[:, 7:] == 0).all()
    assert (runs.to_frame() >= 0).all(axis=None)


def test_every_run_starts_with_the_surveyed_class_of_1989(p):
    assert (simulate(Scenario(years=2)).recruits[:, 0] == p.start_recruits).all()


def test_no_fishing_means_no_catch():
    runs = simulate(Scenario())
    assert not runs.autumn_catch.any()
    assert not runs.winter_catch.any()


@pytest.mark.parametrize("name", SETTABLE)
def test_each_parameter_matters_and_is_safe_at_its_limits(name):
    wide = {"cod_recruits_low": 0, "cod_recruits_high": 1e5} if "cod_recruits" in name else {}
    low, high = (
        simulate(Scenario(years=20, replicates=4, parameters=wide | {name: limit})).to_frame()
        for limit in SETTABLE[name]
    )
    assert low.equals(high) == (name == "start_spawners_1989")
    assert all((np.isfinite(frame) & (frame >= 0)).all(axis=None) for frame in (low, high))


@pytest.mark.parametrize("survival", [0, 0.4])
def test_a_run_is_the_whole_stock_stepped_year_by_year(p, survival):
    fishing = {"autumn_f": 0.03, "winter_f": 0.2}
    scenario = Scenario(years=9, replicates=5, **fishing)
    p, drawn = replace(p, spawning_survival=survival), draw(p, scenario, 0)
    runs, stock, cod_n = run(p, scenario), starting_stock(p), cod.starting_cod(p)
    for t in range(scenario.years):
        assert np.allclose(
            runs.biomass[:, t], stock.biomass(stock.n).sum((-2, -1)), rtol=1e-12, atol=0
        )
        cod_n = cod.next_cod(cod_n, drawn["cod_recruitment"][t], p)
        tabled = (drawn[name][t] for name in ("mortality", "growth", "weight_gain"))
        conditions = Conditions(*tabled, cod.appetite(cod_n, p) * drawn["overlap"][t])
        stock, winter = step(stock, conditions, runs.recruits[:, t], p, **fishing)
        assert np.allclose(runs.spawners[:, t], winter.spawners, rtol=1e-12, atol=0)


def test_lognormal_noise_has_its_cv_and_keeps_the_mean_and_the_good_years():
    scenario = Scenario(years=2, replicates=20_000, random=["recruitment"])
    added = simulate(scenario).recruits[:, 1]
    multiplied = simulate(replace(scenario, recruitment_cv=0.6)).recruits[:, 1]
    factor = multiplied / simulate(replace(scenario, replicates=1, random=[])).recruits[0, 1]
    assert (factor.mean(), factor.std()) == pytest.approx((1, 0.6), abs=0.015)
    assert np.median(factor) == pytest.approx(1 / np.hypot(1, 0.6), abs=0.015)
    assert (np.diff(added[multiplied.argsort()]) >= 0).all()


def test_lognormal_noise_that_is_not_drawn_is_no_noise():
    steady = Scenario(years=12, random=["mortality"])
    runs = simulate(replace(steady, recruitment_cv=0.6))
    assert runs.to_frame().equals(simulate(steady).to_frame())


def test_only_added_noise_rebuilds_a_stock_from_a_few_fish(p):
    hard = Scenario(years=12, replicates=100, winter_f=8)
    added, multiplied = simulate(hard), simulate(replace(hard, recruitment_cv=0.6))
    assert added.spawners.max() < 1e-8
    # A uniform draw from -w to w that is cut off at zero has a mean of w / 4.
    assert added.recruits[:, 2].mean() == pytest.approx(p.recruitment_noise / 4, rel=0.3)
    assert multiplied.recruits[:, 2:].max() < 0.01


def test_a_scenario_can_choose_the_mortalities(p):
    scenario = Scenario(years=6)
    same, one = (replace(scenario, mortality=m) for m in (p.mortality, [p.mortality.mean()]))
    at_its_mean = replace(scenario, random=PROCESSES[1:])
    assert simulate(same).to_frame().equals(simulate(scenario).to_frame())
    assert np.allclose(simulate(one).spawners, simulate(at_its_mean).spawners, rtol=1e-12, atol=0)
