import csv
import re
from io import StringIO

import numpy as np
import pytest

from capelin_lib.report import Computed, Given, Holds, Paper, Tolerance
from capelin_lib.report.check import Ledger
from capelin_lib.report.ledger import ROUNDING, recording
from capelin_lib.report.scorecard import outcome, titled_counts
from capelin_lib.report.tables import comparison

PAPER = Paper("scam_2j3k")
KEY = ("table_06", "2", "partial_recruitment")


def verdict_of(value):
    with recording() as records:
        PAPER.check("table_06", Computed({KEY[1:]: value}), Given())
    return records[0].verdict, bool(records[0].problem)


@pytest.mark.parametrize(("printed", "tolerance"), [("0.300", 5e-4), (".3", 0.05), ("300", 0.5)])
def test_rounding_follows_the_printed_digits(printed, tolerance):
    assert ROUNDING.of(KEY, printed) == pytest.approx(tolerance)


def test_allowances_add_up():
    assert Tolerance("why", absolute=2, relative=0.01).of(KEY, "300") == 5.5


def test_a_cell_just_outside_its_tolerance_fails():
    assert verdict_of(0.0504) == ("match", False)
    assert verdict_of(0.0506) == ("open", True)


def test_nan_fails_rather_than_passing_as_input():
    assert verdict_of(np.nan) == ("open", True)


def test_every_cell_must_be_covered_and_every_label_real():
    with pytest.raises(ValueError, match="no part covers"):
        PAPER.check("table_06", Given(rows=[2]))
    with pytest.raises(ValueError, match="no row '9'"):
        PAPER.check("table_06", Computed({(9, "partial_recruitment"): 1}), Given())


def test_a_number_cannot_be_passed_as_merely_true():
    with pytest.raises(ValueError, match="use Holds"):
        PAPER.claims(class_ratio=Holds(True, "it looks right"))


def test_a_cell_counts_as_a_test_of_a_model_only_if_its_page_says_so():
    with recording() as records:
        PAPER.check(
            "table_06",
            Computed({KEY[1:]: 0.05}, kind="model"),
            Computed({(3, KEY[2]): 0.5}),
            Given(),
        )
        PAPER.claims(class_ratio=1.5)
    assert [record.kind for record in records] == ["model", "arithmetic", "", "", "claim"]
    with pytest.raises(ValueError, match="terminal cell"):
        Computed(1, kind="models")


@pytest.mark.parametrize("true", [np.nan, [False], (False for _ in "a"), "False"])
def test_a_claim_cannot_hold_by_being_something_other_than_true_or_false(true):
    with pytest.raises(ValueError, match="True or False"):
        Holds(true, "")


def test_an_infinite_tolerance_lets_nothing_match():
    with recording() as records:
        PAPER.check("table_06", Computed({KEY[1:]: 9}, Tolerance("1 / 0", np.inf)), Given())
    assert (records[0].verdict, bool(records[0].problem)) == ("open", True)


def test_a_run_from_the_inputs_and_a_replay_are_counted_apart():
    printed = PAPER.table("table_06")
    astray = printed.copy()
    astray.loc[3] = 0.9
    with recording() as records:
        PAPER.check(
            "table_06",
            Computed(printed.loc[[5]], kind="terminal cell"),
            Computed(printed, kind="replay"),
            Computed(astray, kind="model"),
        )
    assert {record.verdict for record in records} == {"match"}
    assert titled_counts(Ledger(records)).iloc[0, :3].tolist() == ["2 of 3", "3 of 3", "4"]
    assert "From the inputs alone, we get 2 of 3" in re.sub(
        "<.*?>", "", outcome(Ledger(records), PAPER.key)
    )
    Ledger(records).write_csv(text := StringIO())
    assert [row[-3:] for row in csv.reader(text.getvalue().splitlines()[1:])] == [
        ["replay", "1", "1"],
        ["replay", "0", "1"],
        ["replay", "1", "1"],
        ["terminal cell", "", ""],
    ]
    shown = comparison(PAPER, "table_06", records, {}, folded=False)
    assert "For the others we get 3, partial recruitment: 0.9000." in shown
