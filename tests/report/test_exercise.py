import numpy as np
import pytest

from capelin_lib.report import Exercise

SUMS = Exercise(
    right=lambda n, k: (sum(n), k * sum(n)),
    cases=[{"n": [1, 2], "k": 1}, {"n": [3, 4], "k": 2}],
    ending=lambda f: f"It gives {f([5], 2)[1]}.",
)


def empties(n, k):
    total = sum(n)
    n.clear()
    return total, k * total


def divides(n, k):
    return sum(n), k / (k - 1)


@pytest.mark.parametrize(
    ("attempt", "said"),
    [
        (empties, "✓ Right, on all 2 inputs that we tried. It gives 10."),
        (lambda a, b: np.array([1, b]) * sum(a), "✓ Right"),
        (
            lambda n, k: (sum(n),) * 2,
            "With n=[3, 4], k=2, your function gave (7, 7), and the right",
        ),
        (lambda n, k: (1.001 * sum(n), k * sum(n)), "gave (3.003, 3)"),
        (lambda n, k: sum(n), "gave 3, and the right answer is (3, 3)."),
        (lambda n, k: (np.nan, np.nan), "gave (nan, nan)"),
        (lambda n, k: ("3", "3"), "gave ('3', '3')"),
        (lambda n, k: (3, [1, 2]), "gave (3, [1, 2])"),
        (lambda n, k: None, "returns nothing"),
        (lambda n, k: (3, ...), "in place of each `...`"),
        (lambda n: 1, "must take n, k, in that order"),
        (divides, "stopped at `return sum(n), k / (k - 1)`. ZeroDivisionError"),
        (3, "with no brackets"),
    ],
)
def test_each_kind_of_attempt_is_answered_in_words(attempt, said, capsys):
    SUMS.check(attempt)
    printed = " ".join(capsys.readouterr().out.split())
    assert said in printed
    assert printed.startswith("✓" if said.startswith("✓") else "✗ Not yet.")
    assert SUMS.cases[0]["n"] == [1, 2]


def test_an_exercise_with_no_cases_is_refused():
    with pytest.raises(ValueError, match="at least one case"):
        Exercise(abs, [])
