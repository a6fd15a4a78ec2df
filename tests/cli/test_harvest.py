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
