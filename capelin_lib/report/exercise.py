"""An exercise that checks a reader's function, and says in words what is wrong with it."""

import copy
import inspect
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd

#: Loose enough for a reader's own root finder, and far tighter than any mistake in a formula.
RELATIVE_ERROR = 1e-4
BLANKS = "✗ Not yet. Put your own code in place of each `...`."


def _show(value: Any) -> str:
    if isinstance(value, pd.Series):
        return f"Series({_show(value.to_dict())})"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_show(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple | np.ndarray) and np.iterable(value):
        ends = "()" if isinstance(value, tuple) else "[]"
        return ends[0] + ", ".join(map(_show, value)) + ends[1]
    if isinstance(value, np.integer):
        return str(value)
    return f"{value:.6g}" if isinstance(value, float | np.floating) else repr(value)


def _call(function: Callable[..., Any], case: Mapping[str, Any]) -> Any:
    # By position, so that a reader may rename an argument.
    with np.errstate(all="ignore"):
        return function(*copy.deepcopy(list(case.values())))


def _agree(found: Any, expected: Any) -> bool:
    try:
        same_shape = np.shape(found) == np.shape(expected)
        return same_shape and np.allclose(found, expected, rtol=RELATIVE_ERROR, atol=1e-9)
    except (TypeError, ValueError):
        return False


@dataclass(frozen=True)
class Exercise:
    """What a function must return, and the mistakes that we foresee in it.

    Parameters
    ----------
    right
        Gives the right answer, from the library.
    cases
        The arguments of each trial, by name and in the function's order.
    mistakes
        What to tell a reader whose function behaves like each of these wrong ones.
    ending
        Puts the reader's function to use, once it is right, and returns a sentence about that.

    Examples
    --------
    >>> doubling = Exercise(lambda x: 2 * x, [{"x": 2}, {"x": 3}], {"You squared.": lambda x: x**2})
    >>> doubling.check(lambda x: x * x)
    ✗ Not yet. You squared.
    With x=3, your function gave 9, and the right answer is 6.
    >>> doubling.check(lambda x: x + x)
    ✓ Right, on all 2 inputs that we tried.
    """

    right: Callable[..., Any]
    cases: Sequence[Mapping[str, Any]]
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    ending: Callable[[Callable[..., Any]], str] | None = None

    def __post_init__(self) -> None:
        if not self.cases:
            raise ValueError("an exercise needs at least one case, or anything would pass it")

    def check(self, attempt: Callable[..., Any]) -> None:
        """Print whether a reader's function is right and, if it is not, where and why."""
        if lines := self._fault(attempt):
            print(*(fill(line, 80) for line in lines), sep="\n")
            return
        print(f"✓ Right, on all {len(self.cases)} inputs that we tried.")
        if self.ending:
            print(fill(self.ending(attempt), 80))

    def _behaves_like(self, attempt: Callable[..., Any], other: Callable[..., Any]) -> bool:
        try:
            return all(_agree(_call(attempt, case), _call(other, case)) for case in self.cases)
        except Exception:
            return False

    def _fault(self, attempt: Callable[..., Any]) -> list[str]:
        if not callable(attempt):
            return ["✗ Not yet. Give `check` your function itself, with no brackets after it."]
        try:
            inspect.signature(attempt).bind(*self.cases[0])
        except TypeError:
            return [
                f"✗ Not yet. Your function must take {', '.join(self.cases[0])}, in that order."
            ]
        for case in self.cases:
            expected = _call(self.right, case)
            given = ", ".join(f"{name}={_show(value)}" for name, value in case.items())
            wanted = f"the right answer is {_show(expected)}."
            try:
                found = _call(attempt, case)
            except Exception as error:
                if "ellipsis" in str(error):
                    return [BLANKS]
                file = getattr(getattr(attempt, "__code__", None), "co_filename", "")
                frames = traceback.extract_tb(error.__traceback__)
                where = [f" at `{f.line}`" for f in frames if f.filename == file and f.line]
                return [
                    f"✗ Not yet. Your function stopped{''.join(where[-1:])}.",
                    f"{type(error).__name__}: {error}",
                    f"It was given {given}, and {wanted}",
                ]
            if found is None:
                return ["✗ Not yet. Your function returns nothing. End it with `return`."]
            if found is ... or (isinstance(found, tuple) and any(x is ... for x in found)):
                return [BLANKS]
            if not _agree(found, expected):
                foreseen = (k for k, f in self.mistakes.items() if self._behaves_like(attempt, f))
                return [
                    f"✗ Not yet. {next(foreseen, '')}",
                    f"With {given}, your function gave {_show(found)}, and {wanted}",
                ]
        return []
