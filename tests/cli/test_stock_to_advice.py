"""A stock's files to a summary and a quota, with flags alone."""

import os
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from capelin_lib import read_fleets, read_table, vpa, xsa
from capelin_lib.cli.inputs import EXAMPLES

START = "--m 0.2 --f-last 0.4 --f-oldest 0.5"
BIOLOGY = "--weight example:sim_biology --maturity example:sim_biology --fbar 3-5"
XSA = "xsa example:sim_catch --m 0.2 --fleet example:sim_fleets"
CASES = Path(os.environ.get("CAPELIN_CASES", "absent"))


@pytest.fixture
def catch(simulate, tmp_path):
    *_, catch = simulate()
    catch.to_csv(tmp_path / "catch.csv")
    return catch


def follow(capelin, command, pattern):
    """Run a command that must fail, and then again with the advice that it gives."""
    refused = capelin(command.format(""))
    assert (refused.status, refused.out) == (2, "")
    return capelin(command.format(re.search(pattern, refused.err)[0]))


def test_fleets_are_added_and_a_part_is_chosen_before_any_complaint(capelin, catch):
    for name, share in {"a": 0.25, "b": 0.75}.items():
        Path(f"{name}.csv").write_text((share * catch).to_csv() + "7" + ",lost" * 12)
    done = capelin("vpa a.csv b.csv --years 2003-2010 --ages 2-5", START)
    assert_allclose(
        done.by_age("n"),
        vpa(catch.loc[2:5, 2003:2010], m=0.2, f_last=0.4, f_oldest=0.5).n,
        equal_nan=False,
    )


@pytest.mark.parametrize("method", ["vpa", "scam2 --spawning-mortality 0.1 --maturity 1"])
def test_the_flag_that_a_refusal_names_cures_it(capelin, catch, method):
    catch.loc[5:, :2003] = np.nan
    catch.to_csv("moved.csv")
    assert (
        follow(capelin, f"{method} moved.csv {START} {{}}", r"--plus-age \d+").table.age.max() == 4
    )
    catch.loc[:4].drop(columns=2005).to_csv("gap.csv")
    done = follow(capelin, f"{method} gap.csv {START} {{}}", "--keep-going")
    assert done.by_age("n")[2005].isna().all()
    assert done.by_age("n").loc[:, 2006:].notna().to_numpy().all()
    assert done.err.count("\n") == 1


def test_one_stacked_file_serves_the_catch_and_m(capelin, catch):
    rows = [
        f"{slot},{a},{y},{x if slot != 'm' else 0.2}"
        for slot in ("catch.n", "m")
        for (a, y), x in catch.stack().items()
    ]
    Path("flr.csv").write_text("\n".join(["slot,age,year,data", *rows]))
    done = follow(capelin, f"vpa flr.csv{{}} {START} --m flr.csv", r"#slot=catch\.n")
    assert_allclose(done.table, capelin("vpa catch.csv", START).table, equal_nan=False)


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("vpa catch.csv --m w.csv", "gives the m, though its values are headed 'weight'"),
        ("vpa catch.csv plus.csv --ages 1-3 --m 0.2", "a plus group in only one"),
        ("scam2 plus.csv --m 0.2 --spawning-mortality 0 --maturity 1", "a SCAM has no plus group"),
    ],
)
def test_a_likely_mistake_draws_a_warning(capelin, catch, flags, warning):
    Path("w.csv").write_text("age,weight\n1,0.1\n2+,0.4\n")
    catch.loc[:3].rename({3: "3+"}).to_csv("plus.csv")
    done = capelin(flags, "--f-last 0.4 --f-oldest 0.5")
    assert (done.status, warning in done.err) == (0, True), done.err


def test_survivors_give_the_run_that_they_came_from(capelin, catch):
    run = vpa(catch, m=0.2, f_last=0.5, f_oldest=0.5)
    run.project(0, 0).n.to_csv("left.csv")
    assert_allclose(
        capelin("vpa catch.csv --m 0.2 --survivors left.csv --f-oldest 0.5").by_age("n"),
        run.n,
        equal_nan=False,
    )


def test_one_command_gives_the_summary_its_rho_a_quota_and_the_figure(capelin):
    done = capelin(
        f"vpa example:sim_catch {START} --plus-age 6 --plus-group static {BIOLOGY} --summary",
        "--spawning-time 0.25 --retrospective 2 --project 2 --quota 9000 --recruits mean --figure "
        "a.png",
    )
    table = done.table.set_index(["peel", "year"])
    assert_allclose(table.query("projected == 1").catch_biomass, [9000, 9000])
    weight = read_table(EXAMPLES / "sim_biology.csv", column="weight")
    assert_allclose(
        table.catch_biomass[0].loc[:2020], weight @ read_table(EXAMPLES / "sim_catch.csv")
    )
    for words, name in {
        "spawning biomass": "spawning_biomass",
        "recruits": "recruits",
        "mean F": "mean_f",
    }.items():
        rho = (
            table[name][1, 2019] / table[name][0, 2019]
            + table[name][2, 2018] / table[name][0, 2018]
        ) / 2 - 1
        assert f"Mohn's rho for {words}: {rho:.6g}\n" in done.err
    assert "0.25 of the way through the year" in done.err
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_xsa_reads_a_fleet_file_or_tables_alike(capelin):
    fleets = read_fleets(EXAMPLES / "sim_fleets.dat")
    run = xsa(read_table(EXAMPLES / "sim_catch.csv"), fleets, m=0.2, plateau_age=4, shrink_n=False)
    flags = "--plateau-age 4 --no-shrink-n"
    assert_allclose(capelin(XSA, flags).by_age("n"), run.n, rtol=1e-12, equal_nan=False)
    fleets[0].index.to_csv("spring.csv")
    mixed = capelin(
        f"{XSA}#name=autumn --fleet spring.csv#start=0.1#end=0.2", flags, "--table catchability"
    )
    assert_allclose(
        mixed.table.set_index(["fleet", "age"]).q[run.catchability.index], run.catchability.q
    )


def test_xsas_interval_holds_its_run_and_its_residuals_are_drawn(capelin):
    table = capelin(
        XSA,
        BIOLOGY,
        "--summary --bootstrap 60 --project 1 --project-f 0.3 --recruits mean --residuals r.svg",
    ).table
    last, ahead = table.iloc[-2], table.iloc[-1]
    assert last.spawning_biomass_q05 < last.spawning_biomass < last.spawning_biomass_q95
    assert np.isnan(ahead.spawning_biomass_q05)
    assert "Fleet autumn" in Path("r.svg").read_text()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"vpa catch.csv {START} --summary --weight 1", "needs --maturity and --fbar"),
        (f"vpa catch.csv {START} {BIOLOGY} --fbar 3-9 --summary", "--fbar is (3, 9)"),
        (f"vpa catch.csv {START} --years 1990-2005", "has no year 1990"),
        (f"vpa catch.csv {START} --ages 6-2", "not a range"),
        (f"vpa catch.csv {START} --plus-age 9", "--plus-age is 9"),
        (f"vpa catch.csv catch.csv {START}", "given twice"),
        (f"vpa catch.csv#slot=m {START}", "no column headed 'slot'"),
        (f"vpa catch.csv {START} --project 1 --recruits 1 --quota 5", "needs --weight"),
        (f"vpa catch.csv {START} --project 1 --recruits 1 --quota 1e9 --weight 1", "cannot yield"),
        (f"{XSA} --fleet catch.csv", "#start=0.5#end=0.75"),
        (f"{XSA}#name=winter", "it has spring, autumn"),
        (f"{XSA} --plateau-age 1", "Set --plateau-age to 2"),
        (f"{XSA} --residuals a.png --figure a.png", "two results"),
    ],
)
def test_bad_flags_are_named_and_nothing_is_written(capelin, catch, command, message):
    done = capelin(command)
    assert (done.status, done.out, os.listdir()) == (2, "", ["catch.csv"])
    assert message in done.err


@pytest.mark.skipif(not CASES.is_dir(), reason="CAPELIN_CASES is not set")
@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("lowestoft/hawg_nsas_canum.txt", "--plus-age 8"),
        ("lowestoft/sam_bluewhiting_cn.dat", ""),
        ("xsa_cases/ple4/catch.csv", ""),
        ("xsa_cases/cod4/catch.csv", ""),
    ],
)
def test_real_catches_run_from_their_files(capelin, name, flags):
    done = capelin("vpa", CASES / name, START, "--plus-group static", flags)
    assert (done.table.n > 0).all()
