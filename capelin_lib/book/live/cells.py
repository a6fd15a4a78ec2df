"""A page's code cells as the live page sees them, and the tags that give each its part."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

from capelin_lib.book.shell import Output
from capelin_lib.report.skipping import SLOW_TAG

#: Tags an open cell that holds starter code.
EXERCISE_TAG = "exercise"
#: Tags the open cell of a thing to try.
TRY_TAG = "try"
#: Tags a cell that only works out the numbers of a folded answer. A reader never runs it.
ANSWER_TAG = "answer"
#: Tags the open cell that gets a file picker.
FILE_TAG = "own-file"


class Cell(TypedDict):
    """A code cell. No other cell sees what one that stands `aside` does.

    The page adds whether the reader has `edited` it, and whether what it shows is `stale`.
    """

    name: str
    source: str
    hidden: bool
    slow: bool
    aside: bool
    edited: NotRequired[bool]
    stale: NotRequired[bool]


def tags(cell: Any) -> set[str]:
    """Return the tags of a notebook's cell."""
    return set(cell["metadata"].get("tags", []))


def is_live(cell: Any) -> bool:
    """Say whether a notebook's cell is one that a reader can run."""
    return cell["cell_type"] == "code" and ANSWER_TAG not in tags(cell)


def describe(cell: Any) -> Cell:
    """Return what a `Session` must know of a notebook's cell."""
    return {
        "name": cell["metadata"].get("name") or cell["id"],
        "source": "".join(cell["source"]),
        "hidden": bool(tags(cell) & {"hide-input", "remove-input"}),
        "slow": SLOW_TAG in tags(cell),
        "aside": bool(tags(cell) & {EXERCISE_TAG, TRY_TAG}),
    }


def summary(outputs: Sequence[Output]) -> str:
    """Return a hash of what a cell shows. A figure counts by its text, where it has one."""
    bundles = (output.get("data") or {"text": output.get("text", "")} for output in outputs)
    shown = [
        "".join(text)
        for bundle in bundles
        for kind, text in sorted(bundle.items())
        if kind != "image/png" or "text/plain" not in bundle
    ]
    return hashlib.sha256(json.dumps(shown).encode()).hexdigest()[:16]
