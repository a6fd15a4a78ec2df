import numpy as np
import pytest

from capelin_lib.report import Computed, Given, Holds, Paper, Tolerance
from capelin_lib.report.ledger import ROUNDING, recording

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
