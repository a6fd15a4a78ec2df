import re
from io import StringIO

import pandas as pd
import pytest

from capelin_lib.capsex import ConstantF, Escapement, Scenario, harvest_study
from capelin_lib.papers.paths import CHAPTERS


@pytest.fixture(autouse=True)
def scenario(tmp_path):
    (tmp_path / "s.toml").write_text("format = 1\nyears = 6\nreplicates = 20\n")


def test_the_examples_in_the_help_run(capelin, tmp_path):
    examples = capelin("harvest --help").out.split("examples:\n")[1].strip().splitlines()
    assert [len(capelin(line.split(maxsplit=1)[1]).table) for line in examples] == [7, 3]
    assert (tmp_path / "rules.png").read_bytes().startswith(b"\x89PNG")


def test_each_flag_gives_the_python_result(capelin):
    flags = "--winter-f 0.1 --escapement 0.3 --adaptive 0.3 0.1 --precautionary 0.2 0.9"
    done = capelin(f"harvest s.toml {flags} --survey-cv 0.1 --limit 0.4")
    rules = [
        ConstantF(0.1),
        Escapement(0.3, survey_cv=0.1),
        Escapement(0.3, among_herring=0.1, survey_cv=0.1),
        Escapement(0.2, probability=0.9, survey_cv=0.1),
    ]
    expected = harvest_study(Scenario(years=6, replicates=20), rules, limit=0.4).summary()
    assert expected.count().sum() == 4 * 12
    pd.testing.assert_frame_equal(pd.read_csv(StringIO(done.out), index_col="rule"), expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("s.toml --escapement 500", "escapement in Mt"),
        ("s.toml --precautionary 0.2 95", "probability must be"),
        ("s.toml --winter-f 0 --workers 0", "--workers must be"),
        ("s.toml --winter-f 0.1 --survey-cv -1", "--survey-cv must be"),
        ("s.toml --winter-f 0.1 --survey-cv 2.01", "--survey-cv must be"),
        ("s.toml --limit -1", "limit must be"),
        ("example:scenario", "winter_f must be 0"),
    ],
)
def test_bad_input_is_named_and_nothing_is_lost(capelin, tmp_path, arguments, message):
    (tmp_path / "old.csv").write_text("kept")
    done = capelin(f"harvest {arguments} -o old.csv")
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert (tmp_path / "old.csv").read_text() == "kept"


def test_the_python_on_the_reference_page_runs():
    page = (CHAPTERS / "reference" / "harvest_rules.md").read_text("utf-8")
    scope = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], scope)
    assert len(scope["study"].summary()) == 3


@pytest.fixture
def asked(monkeypatch):
    """Note what the command asks of `harvest_study`, and answer with a quick study."""
    calls = []

    def study(scenario, rules, **options):
        calls.append({"scenario": scenario, "rules": rules, **options})
        return harvest_study(Scenario(years=1, replicates=1), [ConstantF(0)])

    monkeypatch.setattr("capelin_lib.capsex.harvest_study", study)
    return calls


def test_with_no_flags_the_seven_rules_of_the_book_are_compared(capelin, asked):
    assert capelin("harvest example:harvest").err == "Rules: 7. Runs of each: 1,000. Years: 50.\n"
    rules = [
        *(ConstantF(0), ConstantF(0.1), ConstantF(0.6), Escapement(0.15), Escapement(0.5)),
        *(Escapement(0.2, among_herring=0.05), Escapement(0.2, probability=0.95)),
    ]
    options = {"limit": 0.2, "executor": None, "progress": False}
    assert asked == [{"scenario": Scenario(replicates=1000, seed=2), "rules": rules, **options}]


@pytest.mark.parametrize("cv", [0, 2])
def test_flags_can_be_repeated_and_a_rule_given_twice_runs_once(capelin, asked, cv):
    flags = f"--escapement 0.3 --escapement 0.1 --escapement 0.3 --survey-cv {cv}"
    assert capelin("harvest s.toml", flags).err.startswith("Rules: 2.")
    assert asked[0]["rules"] == [Escapement(0.3, survey_cv=cv), Escapement(0.1, survey_cv=cv)]


def test_runs_gives_a_row_for_each_rule_and_replicate(capelin):
    table = capelin("harvest s.toml --winter-f 0.1 --winter-f 0.4 --runs").table
    study = harvest_study(Scenario(years=6, replicates=20), [ConstantF(0.1), ConstantF(0.4)])
    assert table.count().tolist() == [40] * 8
    pd.testing.assert_frame_equal(table, study.to_frame().reset_index())
