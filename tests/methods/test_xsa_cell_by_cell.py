"""Every table of `xsa`, under every option, against the same sums done one cell at a time."""

from math import expm1

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from tests.methods.plain_xsa import BY_F, BY_N, PlainXsa, Survey, frame, made_up_stock

# Past the sixth iteration, in which the power model starts.
SHORT = {"max_iterations": 8}
POWER = {"power_ages_to": 3}


def assert_same(found, expected):
    loose_labels = {"check_dtype": False, "check_index_type": False, "check_column_type": False}
    assert_frame_equal(found, expected, rtol=1e-8, atol=1e-10, check_names=False, **loose_labels)


def by_row(rows):
    return pd.DataFrame.from_dict(rows, orient="index")


def assert_agree(run, plain):
    assert (run.iterations, run.converged) == (plain.iterations, plain.converged)
    assert_same(run.n, frame(plain.n))
    assert_same(run.f, frame(plain.f))
    assert_same(run.catchability, by_row(plain.lines))
    assert_same(run.residuals.set_index(["fleet", "age", "year"]), by_row(plain.residuals))
    survivors = {
        born: {"age": age, "year": year}
        | {"survivors": plain.survivors[born], "se": plain.standard_error(born)}
        for born, (age, year) in plain.ends.items()
    }
    assert_same(run.survivors.dropna(subset="survivors"), by_row(survivors))
    sources = [*plain.stock.surveys, BY_F, BY_N]
    for table, value in [(run.weights, plain.share), (run.estimates, plain.estimate)]:
        expected = {born: {name: value(born, name) for name in sources} for born in plain.ends}
        assert_same(table, by_row(expected).reindex(run.survivors.index))


@pytest.fixture
def compare(made_up, run_xsa):
    def both(unsolved="raise", fished_out=(), **options):
        plain = PlainXsa(made_up, fished_out=fished_out, **SHORT | options)
        assert_agree(run_xsa(made_up, unsolved=unsolved, **SHORT | options), plain)
        return plain

    return both


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"shrink_f": False},
        {"shrink_se": 1.3},
        {"shrink_years": 1, "shrink_ages": 3},
        {"shrink_years": 4, "shrink_ages": 1},
        {"shrink_years": 30, "shrink_ages": 30},
        {"min_se": 0},
        {"min_se": 0.45},
        {"plateau_age": 3},
        {"plateau_age": 6},
        {"taper_years": 7, "taper_power": 1.5},
        {"taper_years": 6, "taper_power": 0},
        {"taper_years": 2, "taper_power": 0},
        {"baranov": True},
        {"power_ages_to": -1},
        {"power_ages_to": 1},
        {"power_ages_to": 2},
        {"power_ages_to": 6},
        POWER,
        POWER | {"shrink_n": False},
        POWER | {"shrink_f": False, "min_se": 0.9},
        POWER | {"plateau_age": 4, "taper_years": 9, "min_se": 0.1, "baranov": True},
        *(POWER | {"max_iterations": cap} for cap in (1, 5, 6)),
    ],
    ids=str,
)
def test_each_option_gives_the_plain_result(compare, options):
    compare(**options)


def test_the_defaults_are_flxsas(run_xsa):
    # Large enough for the default power age, plateau, taper and shrinkage to bite.
    stock = made_up_stock(range(14), range(1990, 2013))
    assert_agree(run_xsa(stock, **SHORT), PlainXsa(stock, **SHORT))


@pytest.mark.parametrize("options", [{}, POWER], ids=str)
@pytest.mark.parametrize("tolerance", [10, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-9])
def test_a_capped_run_stops_when_the_last_years_f_has_settled(compare, options, tolerance):
    assert compare(max_iterations=99, tolerance=tolerance, **options).iterations < 99


def test_a_run_with_no_cap_goes_on_until_all_survivors_are_at_rest(compare):
    free, capped = (compare(max_iterations=cap, **POWER) for cap in (None, 999))
    assert free.converged
    assert free.iterations > capped.iterations


def test_a_run_that_is_cut_short_says_how_far_it_still_moved(compare, caplog):
    moved = compare(max_iterations=3).moved
    assert caplog.messages[0].endswith(f"year class by {100 * expm1(moved):.2g}%")


def test_a_plateau_below_the_youngest_age_is_the_youngest_age(made_up, run_xsa):
    del made_up.surveys["autumn"]
    plain = PlainXsa(made_up, plateau_age=2, **SHORT)
    assert_agree(run_xsa(made_up, plateau_age=0, **SHORT), plain)


@pytest.mark.parametrize("options", [{}, POWER | {"plateau_age": 4}], ids=str)
def test_blank_zero_negative_and_outlying_index_cells_are_not_used(made_up, compare, options):
    spring, autumn = (survey.index for survey in made_up.surveys.values())
    del spring[2, 2012], spring[4, 2007]
    spring[3, 2010], spring[7, 2003] = 0, -1
    spring |= dict.fromkeys([(1, 2005), (8, 2005), (9, 2005), (3, 2000), (3, 2013)], 50.0)
    autumn |= {(1, 2005): 50.0, (1, 2006): 70.0}
    for year in range(2004, 2013):
        del autumn[5, year]
    compare(**options)


def test_a_third_fleet_borrows_its_own_plateau(made_up, compare):
    index = made_up_stock(seed=2).surveys["spring"].index
    old_fish = {(age, year): u / 1e4 for (age, year), u in index.items() if age > 3 and year < 2011}
    made_up.surveys["trawlers"] = Survey(old_fish | {(4, 2000): 50.0}, 0, 1)
    compare(plateau_age=5)


@pytest.mark.parametrize("baranov", [False, True])
def test_a_zero_catch_counts_in_no_mean_f(made_up, compare, baranov):
    inner, terminal, plus = [(3, 2010), (5, 2006)], [(7, 2004), (4, 2012)], [(8, 2008)]
    made_up.catch |= dict.fromkeys(inner + terminal + plus, 0)
    compare(baranov=baranov)


def test_an_age_that_was_never_fished_before_has_no_f_shrinkage(made_up, compare):
    made_up.catch |= {(3, 2011): 0, (3, 2010): 0, (4, 2011): 0}
    plain = compare(shrink_years=2)
    assert plain.share(2009, BY_F) == 0 < plain.share(2008, BY_F)


def test_catches_below_one_start_from_one_survivor(made_up, compare):
    made_up.catch = {cell: catch / 1000 for cell, catch in made_up.catch.items()}
    compare(**POWER)


@pytest.mark.parametrize("gap", [(5, 2008), (3, 2011), (7, 2006), (4, 2012), (8, 2005)], ids=str)
def test_cells_behind_a_missing_catch_count_in_no_mean(made_up, compare, gap):
    del made_up.catch[gap]
    compare(unsolved="flag", **POWER)


def test_n_shrinkage_alone_can_estimate_the_recruits(made_up, compare):
    del made_up.surveys["spring"].index[2, 2012]
    assert compare(power_ages_to=2, shrink_f=False).share(2010, BY_N) == 1


def test_a_year_class_with_no_estimate_is_left_empty(made_up, run_xsa):
    del made_up.surveys["spring"].index[2, 2012]
    made_up.catch[2, 2012] = 0
    run = run_xsa(made_up, unsolved="flag", **SHORT)
    del made_up.catch[2, 2012]
    assert_agree(run, PlainXsa(made_up, **SHORT))


def test_without_shrinkage_year_classes_before_the_taper_leave_no_survivors(compare, caplog):
    compare(shrink_f=False, taper_years=9, fished_out=(1994, 1995, 1996))
    assert "reach age 7 from 2001 to 2003 are too early" in caplog.text


@pytest.mark.parametrize("power", [0, 0.8])
def test_n_shrinkage_needs_only_more_than_one_year_of_weight(made_up, compare, power):
    del made_up.surveys["autumn"], made_up.catch[3, 2010]
    compare(unsolved="flag", power_ages_to=2, taper_years=3, taper_power=power)


def test_a_weak_f_shrinkage_alone_can_estimate_a_year_class(made_up, compare):
    del made_up.surveys["spring"].index[2, 2012]
    assert compare(shrink_se=2).share(2010, BY_F) == 1


@pytest.mark.parametrize(
    ("gap", "unseen", "options"),
    [
        ((2, 2011), [(3, 2012)], {"shrink_f": False}),
        ((4, 2012), [(2, 2011), (3, 2012)], {"shrink_years": 1}),
    ],
)
def test_a_year_class_whose_only_evidence_is_behind_a_gap_is_left_empty(
    made_up, run_xsa, gap, unseen, options
):
    del made_up.catch[gap]
    for survey in made_up.surveys.values():
        survey.index.update(dict.fromkeys(survey.index.keys() & unseen, 0))
    run = run_xsa(made_up, unsolved="flag", **SHORT | options)
    del made_up.catch[3, 2012]
    assert_agree(run, PlainXsa(made_up, **SHORT | options))


def test_one_year_of_weight_gives_no_n_shrinkage(made_up, compare):
    index = made_up.surveys["spring"].index
    made_up.surveys = {"old": Survey({cell: u for cell, u in index.items() if cell[0] > 3}, 0, 1)}
    del made_up.catch[3, 2010], made_up.catch[3, 2011]
    plain = compare(unsolved="flag", power_ages_to=2, taper_years=3, taper_power=0)
    assert plain.share(2010, BY_N) == 0


def test_survivors_at_rest_are_not_convergence_while_f_misses_its_tolerance(compare):
    plain = compare(max_iterations=50, tolerance=0)
    assert plain.moved < 1e-3
    assert not plain.converged


def test_survivors_that_fall_have_moved_too(made_up, compare, caplog):
    made_up.catch = {cell: catch / 1e9 for cell, catch in made_up.catch.items()}
    moved = compare(max_iterations=1).moved
    assert caplog.messages[0].endswith(f"year class by {100 * expm1(moved):.2g}%")
