import re
import shlex
from concurrent.futures import ThreadPoolExecutor
from io import StringIO

import numpy as np
import pandas as pd
import pytest

from capelin_lib.capsex import Scenario, simulate
from capelin_lib.capsex.runs import QUANTITIES
from capelin_lib.capsex.scenario import PROCESSES, SETTABLE
from capelin_lib.cli import main
from capelin_lib.io.capsex_scenario import read_scenario
from capelin_lib.papers.paths import CHAPTERS

SMALL = "format = 1\nyears = 4\nreplicates = 3\n"
PAGE = CHAPTERS / "reference" / "capsex_scenario.md"


@pytest.fixture(autouse=True)
def scenario(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(SMALL, newline="")
    return tmp_path / "s.toml"


def test_the_examples_in_the_help_run(capsys, tmp_path):
    with pytest.raises(SystemExit):
        main(["capsex", "--help"])
    examples = capsys.readouterr().out.split("examples:\n")[1].strip().splitlines()
    assert [main(shlex.split(line)[1:]) for line in examples] == [0, 0, 0]
    assert (tmp_path / "capsex.png").read_bytes().startswith(b"\x89PNG")
    assert len(pd.read_csv("runs.csv")) == 200 * 50


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_csv_is_the_python_result_at_full_precision(capsys, scenario, encoding):
    scenario.write_text(SMALL + "winter_f = 0.2\n[parameters]\ncod_f = 1\n", encoding)
    assert main(["capsex", "s.toml", "--runs"]) == 0
    out, err = capsys.readouterr()
    runs = simulate(Scenario(years=4, replicates=3, winter_f=0.2, parameters={"cod_f": 1}))
    read = pd.read_csv(StringIO(out), index_col=[0, 1], converters=dict.fromkeys(QUANTITIES, float))
    pd.testing.assert_frame_equal(read, runs.to_frame(), check_exact=True)
    assert err == "Runs: 3. Years: 4.\n"


def test_a_file_chooses_the_noise_and_the_mortalities(scenario):
    assert read_scenario(scenario).recruitment_cv is None
    scenario.write_text(SMALL + "recruitment_cv = 0.4\nmortality = [0.05, 0.1]\n")
    expected = Scenario(years=4, replicates=3, recruitment_cv=0.4, mortality=[0.05, 0.1])
    assert read_scenario(scenario) == expected


def test_the_summary_has_a_row_for_each_quantity_and_year(capsys):
    main(["capsex", "s.toml"])
    table = pd.read_csv(StringIO(capsys.readouterr().out), index_col=["quantity", "year"])
    spawners = simulate(Scenario(years=4, replicates=3)).spawners[:, 1]
    assert table.shape == (4 * len(QUANTITIES), 4)
    assert table.loc[("spawners", 1992), "q50"] == pytest.approx(np.sort(spawners)[1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "format = 1"),
        ("format = 2", "only format 1"),
        ("format = true", "only format 1"),
        ("format = 1\nyears =", "not valid TOML"),
        ("format = 1\nyeers = 3", "did you mean 'years'"),
        ("format = 1\nyears = 2.5", "years must be a whole number"),
        ("format = 1\nyears = true", "years must be a whole number"),
        ("format = 1\nreplicates = 1000000000", "from 1 to 400,000"),
        ("format = 1\nseed = -1", "seed must be"),
        ("format = 1\nwinter_f = nan", "winter_f must be a number"),
        ("format = 1\nautumn_f = '0.1'", "autumn_f must be a number"),
        ("format = 1\nrandom = 'growth'", "random must be a list"),
        ("format = 1\nrandom = ['grwth']", "did you mean 'growth'"),
        ("format = 1\nrandom = [['growth']]", "unknown process"),
        ("format = 1\nherring_events = [1996]", "from 1 to 50"),
        ("format = 1\nherring_events = [6, 6]", "twice"),
        ("format = 1\nyoung_herring = [0.1]", "needs 50 values"),
        ("format = 1\nrecruitment_cv = 30", "recruitment_cv must be a number from 0 to 5"),
        ("format = 1\nrecruitment_cv = 0\n[parameters]\nrecruitment_noise = 9", "set one"),
        ("format = 1\n[parameters]\nrecruitment_cv = 0.3", "above the line"),
        ("format = 1\nmortality = 0.1", "mortality must be a list"),
        ("format = 1\nfleet_limit = 90", "fleet_limit must be a number from 0 to 1"),
        ("format = 1\nmortality = []", "at least one value"),
        ("format = 1\nmortality = [1.2]", "per month"),
        ("format = 1\nparameters = 3", "must map names"),
        ("format = 1\n[parameters]\nyears = 3", "above the line"),
        ("format = 1\n[parameters]\ncod_ff = 1", "did you mean 'cod_f'"),
        ("format = 1\n[parameters]\npredation_half = 0", "predation_half must be"),
        ("format = 1\n[parameters]\ncod_recruits_low = 700", "above cod_recruits_high"),
        ("format = 1 # æ", "UTF-8"),
        pytest.param("#" * 1_000_001, "at most", id="too large"),
    ],
)
def test_a_bad_scenario_is_named_and_nothing_is_lost(capsys, scenario, tmp_path, text, message):
    scenario.write_text(text, "cp1252")
    (tmp_path / "old.csv").write_text("kept")
    assert main(["capsex", "s.toml", "-o", "old.csv"]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert message in err
    assert (tmp_path / "old.csv").read_text() == "kept"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.toml", "cannot read absent.toml"),
        ("s.toml -o s.toml", "is an input"),
        ("s.toml -o a.csv --figure a.xyz", "ends in .png"),
        ("s.toml -o a.csv --figure nowhere/a.png", "folder does not exist"),
        ("s.toml -o a.csv --show", "runs nothing"),
        ("s.toml --runs --show", "runs nothing"),
        ("s.toml --figure a.png --show", "runs nothing"),
    ],
)
def test_bad_options_write_nothing(capsys, scenario, tmp_path, arguments, message):
    assert main(["capsex", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [scenario]
    assert scenario.read_text() == SMALL


def test_the_reference_page_names_everything_and_its_examples_run(scenario):
    page = PAGE.read_text("utf-8")
    names = [*PROCESSES, *SETTABLE, *QUANTITIES, *vars(Scenario())]
    assert [name for name in names if f"`{name}`" not in page] == []
    scenario.write_text(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    assert main(["capsex", "s.toml"]) == 0
    scope = {}
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), scope)
    assert scope["fished"].spawners.mean() < scope["unfished"].spawners.mean()


@pytest.mark.parametrize("command", ["capsex", "harvest --winter-f 0"])
def test_the_workers_get_the_chunks_and_a_terminal_gets_a_bar(capelin, monkeypatch, command):
    chunks = []

    class Pool(ThreadPoolExecutor):
        def __init__(self, workers, context):
            super().__init__(workers)

        def submit(self, work, chunk):
            chunks.append(chunk)
            return super().submit(work, chunk)

    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", Pool)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    done = capelin(command, "s.toml --workers 1")
    assert (done.status, chunks) == (0, [0])
    assert "0/1" in done.err


def test_show_prints_the_scenario_and_nothing_else(capelin):
    assert capelin("capsex s.toml --show") == (0, SMALL, "")
