import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

import capelin_lib
from capelin_lib.cli.inputs import EXAMPLES
from capelin_lib.io.tables import read_table
from capelin_lib.papers.paths import DATA

CATCH = "age,2001,2002,2003,2004\n1,100,120,90,80\n2,200,150,170,110\n3,60,70,50,65\n"
FRAME = pd.DataFrame(
    [[100, 120, 90, 80], [200, 150, 170, 110], [60, 70, 50, 65]], [1, 2, 3], range(2001, 2005)
)
FLAGS = "--m 0.2 --f-last 0.5 --f-oldest 0.4"
VPA = f"vpa catch.csv {FLAGS}"
SAME = {"m": 0.2, "f_last": 0.5, "f_oldest": 0.4}


@pytest.fixture(autouse=True)
def catch(tmp_path):
    (tmp_path / "catch.csv").write_text(CATCH)
    return tmp_path / "catch.csv"


@pytest.mark.parametrize("command", ["vpa", "scam1", "scam2", "scam-2j3k", "maturation", "xsa"])
def test_every_example_in_the_help_runs(capelin, command):
    examples = capelin(command, "--help").out.split("examples:\n")[1].replace("\\\n", "")
    assert examples.strip()
    for example in examples.splitlines():
        done = capelin(example.strip().removeprefix("capelin"))
        assert done.status == 0, done.err
        header = "year,recruits," if "--summary" in example else "year,age,"
        written = done.out or Path(example.split()[-1]).read_text()
        assert written.startswith("option," if "--catch-options" in example else header)


def test_help_imports_no_heavy_library():
    script = (
        "import sys; from capelin_lib.cli import build_parser; build_parser().format_help()\n"
        "print(*{'pandas', 'matplotlib', 'scipy', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_the_examples_are_the_papers_numbers():
    def example(name):
        return read_table(EXAMPLES / f"{name}.csv")

    assert example("catch").equals(read_table(DATA / "vpa/table_01.csv"))
    assert example("m").equals(read_table(DATA / "vpa/table_02.csv", column="M_mean"))
    assert example("2j3k_catch").equals(read_table(DATA / "scam_2j3k/table_05.csv"))
    parts = pd.read_csv(DATA / "scam_3no/table_09.csv", index_col=["part", "age"]).fillna(0)
    for part in ("before", "during"):
        assert (example(f"3no_{part}").to_numpy() == parts.loc[part].to_numpy()).all()
    assert example("3no_catch").equals(example("3no_before") + example("3no_during"))
    rates = pd.read_csv(DATA / "maturation/table_04.csv", index_col=0)
    for (age, year), rate in example("catch_rate").stack().items():
        assert rate == rates.loc[year - age, str(age)]


@pytest.mark.parametrize("name", ["scam-2j3k", "scam2j3k", "scam_2j3k"])
def test_the_printed_catch_table_gives_the_printed_stock(capelin, name):
    done = capelin(
        name,
        DATA / "scam_2j3k/table_05.csv",
        "--m 0.3 --spawning-mortality 1.94 --maturity example:maturity",
        "--f-last example:2j3k_f_last",
    )
    printed = read_table(DATA / "scam_2j3k/table_09.csv")
    np.testing.assert_allclose(done.by_age("n"), printed, rtol=5e-4)
    assert "left out 'mean_weight'" in done.err


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("--f-oldest 0.4", {"f_oldest": 0.4}),
        ("--f-oldest 0.4 --equation pope", {"f_oldest": 0.4, "equation": "pope"}),
        ("--f-oldest 0.4 --plus-group static", {"f_oldest": 0.4, "plus_group": "static"}),
        ("--plus-group dynamic", {"plus_group": "dynamic"}),
        ("--plus-group dynamic --f-oldest 0.4", {"plus_group": "dynamic"}),
        ("--f-ratio 0.8 --f-ratio-ages 2", {"f_oldest": capelin_lib.FRatio(0.8, 2)}),
    ],
)
def test_vpa_prints_the_library_result_to_the_last_bit(capelin, flags, arguments):
    done = capelin("vpa catch.csv --m 0.2 --f-last 0.5", flags)
    assert done.table.equals(capelin_lib.vpa(FRAME, m=0.2, f_last=0.5, **arguments).to_frame())
    assert ("not used" in done.err) == ("dynamic --f-oldest" in flags)


def test_the_other_commands_print_the_library_result(capelin):
    Path("during.csv").write_text((2 * FRAME).to_csv())
    flags = f"{FLAGS} --spawning-mortality 1.5 --maturity 0.7"
    same = SAME | {"spawning_mortality": 1.5, "maturity": 0.7}
    one = capelin_lib.scam1(FRAME, 2 * FRAME, **same)
    assert capelin("scam1 catch.csv during.csv", flags).table.equals(one.to_frame())
    assert capelin("scam2 catch.csv", flags).table.equals(
        capelin_lib.scam2(FRAME, **same).to_frame()
    )
    rates = capelin_lib.maturation_rates(FRAME, m=0.2, spawning_mortality=1.5, p_oldest=0.9)
    done = capelin("maturation catch.csv --m 0.2 --spawning-mortality 1.5 --p-oldest 0.9")
    assert done.table.equals(rates.to_frame())
    assert done.table.p.isna().sum() == 3
    assert "not yet reached age 3" in done.err


def test_files_are_aligned_by_label_and_may_span_more(capelin):
    Path("m.csv").write_text("year,m\n2004,0.4\n2003,0.3\n2002,0.2\n2001,0.1\n2000,NA\n")
    Path("f.csv").write_text("age,f\n9,9\n3,0.6\n1,0.1\n2,0.3\n")
    done = capelin("vpa catch.csv --m m.csv --f-last f.csv --f-oldest 0.4")
    run = capelin_lib.vpa(FRAME, m=[[0.1, 0.2, 0.3, 0.4]], f_last=[0.1, 0.3, 0.6], f_oldest=0.4)
    assert done.table.equals(run.to_frame())


def test_years_numbered_from_one_are_not_taken_for_ages(capelin):
    Path("catch.csv").write_text(CATCH.replace("2001,2002,2003,2004", "1,2,3,4"))
    Path("m.csv").write_text("year,m\n1,0.1\n2,0.2\n3,0.3\n4,0.4\n")
    assert "#ages_in=rows or #ages_in=columns" in capelin(VPA).err
    done = capelin("vpa catch.csv#ages_in=rows --m m.csv --f-last 0.5 --f-oldest 0.4")
    run = capelin_lib.vpa(FRAME, **SAME | {"m": [[0.1, 0.2, 0.3, 0.4]]})
    np.testing.assert_array_equal(done.by_age("n"), run.n)


def test_one_workbook_serves_every_argument(capelin):
    book = Workbook()
    book.active.title = "Catch"
    for line in CATCH.split():
        book.active.append(line.split(","))
    book.create_sheet("M").append([0.2])
    biology = book.create_sheet("Biology")
    for row in [["age", "weight", "F last"], [1, 5, 0.5], [2, 9, 0.5], [3, 12, 0.5]]:
        biology.append(row)
    book.save("stock.xlsx")
    start = "vpa stock.xlsx --m stock.xlsx --f-oldest 0.4 --f-last stock.xlsx"
    assert "#sheet=Catch or #sheet=M or #sheet=Biology" in capelin(start).err
    assert capelin(f"{start}#sheet=biology").table.equals(capelin(VPA).table)


def test_labels_are_written_as_integers(capelin):
    Path("catch.csv").write_text("age,1972/73,1973/74\n2,5,6\n3+,7,8\n")
    done = capelin(VPA)
    assert [line[:7] for line in done.out.split()[1:]] == [
        "1972,2,",
        "1972,3,",
        "1973,2,",
        "1973,3,",
    ]
    assert "3+ is treated as one true age" in done.err


def test_an_undetermined_cohort_stops_the_run_or_is_left_empty(capelin):
    whole = capelin(VPA).by_age("n")
    Path("catch.csv").write_text(CATCH.replace(",110", ",0"))
    stopped = capelin(VPA)
    assert (stopped.status, stopped.out) == (2, "")
    assert "age 2 in 2004: the terminal catch is zero" in stopped.err
    assert "--keep-going" in stopped.err

    done = capelin(VPA, "--keep-going")
    whole.loc[1, 2003] = whole.loc[2, 2004] = np.nan
    assert done.by_age("n").equals(whole)
    assert "2003,1,,\n" in done.out
    assert "Left empty: 2 of 12 cells, by year class: 2002 at ages 1-2\n" in done.err
    assert "undetermined\n" in capelin(VPA, "--keep-going --retrospective 1").err.split("rho")[1]


def test_a_retrospective_prints_each_peel_and_rho(capelin):
    done = capelin(VPA, "--retrospective 2")
    totals = done.table.groupby(["peel", "year"])["n"].sum()
    assert done.table.groupby("peel")["year"].max().to_dict() == {0: 2004, 1: 2003, 2: 2002}
    rho = (totals[1, 2003] / totals[0, 2003] + totals[2, 2002] / totals[0, 2002]) / 2 - 1
    assert f"Mohn's rho for total numbers: {rho:.6g}\n" in done.err


def test_a_projection_adds_years_and_their_catch(capelin):
    done = capelin(VPA, "--project 2 --project-f 0.3 --recruits 1000")
    n, catch = done.by_age("n"), done.by_age("catch")
    np.testing.assert_array_equal(catch.loc[:, :2004], FRAME)
    assert n.loc[2, 2005] == pytest.approx(n.loc[1, 2004] * np.exp(-0.7))
    assert n.loc[2, 2006] == pytest.approx(1000 * np.exp(-0.5))
    assert catch.loc[1, 2006] == pytest.approx(1000 * 0.3 / 0.5 * (1 - np.exp(-0.5)))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"vpa nothing.csv {FLAGS}", "nothing.csv"),
        (f"vpa example:nothing {FLAGS}", "choose from example:"),
        (f"vpa example:m {FLAGS}", "both ages and years"),
        (f"{VPA} --m 0,2", "--m 0,2 is neither a number like 0.2 nor a file"),
        (f"{VPA} --m -1", "--m is negative"),
        (f"{VPA} --m nan", "--m is missing"),
        (f"{VPA} --m example:m", "--m has no value for age 1"),
        (f"{VPA} --f-last 0", "age 1 in 2004"),
        (f"{VPA} --f-last catch.csv", "one value for each age; catch.csv goes by age and year"),
        (f"{VPA} --f-oldest example:m", "one value for each year; example:m goes by age"),
        ("vpa catch.csv --m 0.2 --f-last 0.5", "give --f-oldest or --f-ratio"),
        (f"{VPA} --f-ratio-ages 2", "needs --f-ratio"),
        (f"{VPA} --project 2", "needs all of"),
        (f"{VPA} --project 1000000000 --project-f 1 --recruits 1", "from 1 to 1,000"),
        (f"{VPA} --retrospective 4", "from 1 to 3"),
        (f"{VPA} -o catch.csv", "is an input"),
        (f"{VPA} -o result.xlsx", "writes CSV"),
        (f"{VPA} -o result.csv --figure plot.doc", ".png or .svg or .pdf"),
        (f"{VPA} -o nowhere/result.csv --figure plot.png", "folder does not exist"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(capelin, catch, command, message):
    done = capelin(command)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert os.listdir() == ["catch.csv"]
    assert catch.read_text() == CATCH


def test_a_link_to_an_input_is_not_overwritten(capelin, catch):
    os.link(catch, "other.csv")
    assert "is an input" in capelin(VPA, "-o other.csv").err


def test_outputs_are_written_and_survive_a_later_failure(capelin):
    printed = capelin(VPA).out
    assert capelin(VPA, "-o -").out == printed
    assert capelin(VPA, "-o result.csv --figure plot.png") == (0, "", "")
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
    assert capelin(VPA, "-o result.csv --f-last 0").status == 2
    assert Path("result.csv").read_text() == printed


@pytest.mark.skipif("CAPELIN_CASES" not in os.environ, reason="CAPELIN_CASES is not set")
@pytest.mark.parametrize(
    ("case", "plus_group"), [("ple4_pope", "static"), ("frasyr_pma_plusgroup", "dynamic")]
)
def test_other_programs_results_are_reproduced(capelin, case, plus_group):
    folder = Path(os.environ["CAPELIN_CASES"], "vpa_cases", case)
    oldest = ["--f-oldest", folder / "terminal_f_oldest_age.csv"] * (plus_group == "static")
    done = capelin(
        *("vpa", folder / "catch.csv", "--m", folder / "m.csv"),
        *("--f-last", folder / "terminal_f_last_year.csv", *oldest),
        f"--equation pope --plus-group {plus_group}",
    )
    for name in "nf":
        expected = pd.read_csv(folder / f"expected_{name}.csv", index_col=0).rename(columns=int)
        pd.testing.assert_frame_equal(
            done.by_age(name), expected, rtol=1e-9, atol=0, check_names=False
        )
