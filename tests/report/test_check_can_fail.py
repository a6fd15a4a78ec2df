"""Each guard is shown to fail, on a scratch copy of the project."""

import csv

import pytest

COLUMNS = "paper,item,row,column,printed,computed,tolerance,verdict,note,kind,from_inputs,replayed"
TABLES = "data/scam_2j3k"
NBVAL = ("-m", "pytest", "-q", "-x", "-p", "no:cacheprovider", "chapters/scam_2j3k/model.ipynb")


def test_the_untouched_copy_passes_and_prints_every_row(checkout):
    done = checkout.capelin("check", "scam_2j3k", "--csv")
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert ",".join(rows[0]) == COLUMNS
    for items, limit in [(("table_09", "table_12"), None), (("table_10", "table_13"), 0.001)]:
        cells = [row for row in rows if row["item"] in items and row["row"].isdigit()]
        assert len(cells) == 56
        for cell in cells:
            printed = float(cell["printed"])
            assert abs(float(cell["computed"]) - printed) <= (limit or 0.0005 * printed)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (f"{TABLES}/table_05.csv", "7622039", "7722039", "table_09 3 1976: undeclared difference"),
        (f"{TABLES}/differences.toml", "2809.8]", "2811]", "declared as 2811"),
        (f"{TABLES}/table_09.csv", "2310", "2810", "declared to differ, but it matches"),
        (f"{TABLES}/claims.csv", "peak_b,", "new,1,,New\npeak_b,", "claim_new: missing"),
        (
            "chapters/scam_2j3k/index.py",
            'paper.check("table_01")',
            'paper.check("table_01"); paper.check("table_01")',
            "more than once",
        ),
    ],
)
def test_a_change_fails_the_check(checkout, name, old, new, message):
    checkout.edit(name, old, new)
    done = checkout.capelin("check", "scam_2j3k")
    assert done.returncode == 1
    assert message in done.stderr


def test_a_changed_model_constant_fails_nbval(checkout):
    assert checkout.python(*NBVAL).returncode == 0
    checkout.edit("capelin_lib/cohort/scam_2j3k.py", "= 4 / 12", "= 4.00001 / 12")
    done = checkout.python(*NBVAL)
    assert done.returncode == 1
    assert "Cell outputs differ" in done.stdout


def test_an_unknown_paper_is_refused(checkout):
    done = checkout.capelin("check", "herring")
    assert (done.returncode, done.stdout) == (2, "")
    assert "scam_2j3k" in done.stderr
