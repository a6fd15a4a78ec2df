from dataclasses import replace

import numpy as np
import pytest

from capelin_lib.capsex.calibration import fit_predation
from capelin_lib.capsex.stock import length_shares
from capelin_lib.papers.capsex_catch import fit_preference, selection, share_caught
from capelin_lib.papers.capsex_history import SPRINGS, BarentsSea
from capelin_lib.papers.capsex_parameters import (
    READINGS,
    cod_fits,
    fitted_under,
    parameter_table,
    reading_table,
    shipped_parameters,
)

EVERY_SPRING = range(1973, 2019)


@pytest.fixture(scope="module")
def seas():
    return {reading: BarentsSea(shipped_parameters(), reading) for reading in READINGS}


@pytest.mark.parametrize("preference", [-0.2, 0, 0.5])
def test_the_fleets_preference_is_recovered_from_the_ages_that_it_caught(preference):
    by_age = np.array([length_shares(mean, 1.2) for mean in (12, 14.5, 16)])
    n = np.array([[300, 100, 10], [50, 80, 30], [9, 9, 9]])[..., None] * by_age
    caught = n @ selection(preference) * [[0.01], [0.2], [0]]
    assert fit_preference(n, caught) == pytest.approx(preference, abs=1e-6)


def test_the_share_caught_gives_the_known_catch_and_never_passes_one():
    immature = 100 * length_shares(12, 1)
    assert share_caught(immature, 20, 0) == pytest.approx(0.2)
    share = share_caught(immature, 20, 0.6)
    assert immature @ share == pytest.approx(20)
    assert (np.diff(share) >= 0).all()
    assert share.max() <= 1
    with pytest.raises(ValueError, match="120 billion were caught from a stock of 100"):
        share_caught(immature, 120, 0.6)


def test_each_parameter_states_its_origin():
    assert set(parameter_table()["origin"]) == {"printed", "fitted", "assumed"}


def test_the_shipped_parameters_are_the_central_reading_with_the_papers_recruitment():
    shipped = shipped_parameters()
    names = "predation_scale", "predation_half", "start_spawners_1989", "start_spawners_1990"
    assert fitted_under("central") == {name: getattr(shipped, name) for name in names}
    low = shipped_parameters("low")
    assert low.predation_scale == reading_table().loc["predation_scale", "low"]
    assert low.most_recruits == 274 != fitted_under("low", recruitment=True)["most_recruits"]
    with pytest.raises(ValueError, match="did you mean 'central'"):
        shipped_parameters("centre")


@pytest.mark.outside_data
def test_the_real_survey_gives_a_length_between_the_printed_two(seas):
    assert 13.68 < seas["central"].fit.length_at_maturity[0] < 14.00


@pytest.mark.outside_data
def test_the_shipped_parameters_are_what_a_refit_gives(seas):
    table = parameter_table()
    fitted = table.loc[table["origin"] == "fitted", "value"].to_dict()
    # The files keep four significant figures.
    assert seas["central"].refit() == pytest.approx(fitted, rel=5e-4)
    for reading, sea in seas.items():
        assert sea.refit_reading() == pytest.approx(reading_table()[reading].to_dict(), rel=5e-4)


@pytest.mark.outside_data
def test_each_cod_fit_is_what_its_winters_give(seas):
    sea = seas["central"]
    assert len(cod_fits()) == 2
    for name, stored in cod_fits().items():
        springs = range(1984, 1984 + int(name.split()[0]))
        found = fit_predation(sea.winters_of(springs), sea.eaten_in(springs), sea.p)
        assert {key: getattr(found, key) for key in stored} == pytest.approx(stored, rel=5e-4)


@pytest.mark.outside_data
def test_the_readings_are_in_order_and_leave_no_negative_winter(seas):
    low, central, high = (sea.seasons(EVERY_SPRING)["winter maturing"] for sea in seas.values())
    assert len(low) == len(central) == len(high) == len(EVERY_SPRING)
    # ICES gives its totals to the nearest thousand tonnes.
    assert (low > -0.0005).all()
    assert (low <= central + 0.002).all()
    assert (central <= high + 0.002).all()


@pytest.mark.outside_data
@pytest.mark.parametrize("reading", READINGS)
def test_no_catch_exceeds_the_fish_that_were_there_to_catch(seas, reading):
    sea = seas[reading]
    winters = sea.winters_of(EVERY_SPRING)
    left = winters.maturing.sum(1) - sea.autumn_catch(EVERY_SPRING)
    assert (left > 0).all()
    # At October's weights only the high reading asks too much, and only once.
    too_much = np.array(EVERY_SPRING)[winters.catch > left].tolist()
    assert too_much == ([1983] if reading == "high" else [])
    # With their winter growth, and the fleet as their only enemy, the fish always suffice.
    none = 0 * winters.mortality
    f = -np.log(left / winters.maturing.sum(1)) / 3
    alone = replace(winters, mortality=none, capacity=none, autumn_f=f).hindcast(sea.p)
    assert alone.catch == pytest.approx(winters.catch)


@pytest.mark.outside_data
def test_after_the_autumns_natural_deaths_only_1983_is_short_of_fish(seas):
    sea = seas["central"]
    without_cod = sea.winters.hindcast(replace(sea.p, predation_scale=0))
    assert np.array(SPRINGS)[without_cod.spawners == 0].tolist() == [1983]
