"""What a page asks its reader to do: each thing to try as it is worded, and each exercise."""

import ast
import re
from functools import cache

import pytest

from capelin_lib.book.execution import code_cells, read
from capelin_lib.book.live.cells import (
    ANSWER_TAG,
    EXERCISE_TAG,
    TRY_TAG,
    describe,
    is_live,
    summary,
    tags,
)
from capelin_lib.book.notebooks import plain_markdown, take_glued
from capelin_lib.papers.paths import page_name, pages
from capelin_lib.report.skipping import PAGE_TAG, SLOW_TAG, has_tag
from tests.book.reader import play, printed

RUNNABLE = [source for source in pages() if not has_tag(source, PAGE_TAG)]
WITH_GAPS = [s for s in RUNNABLE if any(has_tag(s, t) for t in (SLOW_TAG, TRY_TAG, EXERCISE_TAG))]
CHANGE = re.compile(r"[Cc]hange `([^`]+)` to `([^`]+)`((?:,? (?:and )?then to `[^`]+`)*)")
NUMBER = re.compile(r"(?<![\w.])-?\d[\d,]*(?:\.\d+)?%?")


def numbers(text):
    return {found.replace(",", "") for found in NUMBER.findall(text.replace("−", "-"))}


def folds(text, title):
    return re.findall(rf"^:::\{{dropdown\}} {title}\n(.*?)^:::$", text, re.M | re.S)


def tasks(source, tag):
    """Return, by name, each tagged cell with the prose before it and the prose after it."""
    cells, found = read(source.with_suffix(".ipynb")).cells, {}
    for place, cell in enumerate(cells):
        if tag in tags(cell):
            before = [c.source for c in cells[:place] if c.cell_type == "markdown"][-1]
            after = next(c.source for c in cells[place:] if c.cell_type == "markdown")
            found[cell.metadata.name] = cell.source, before.rpartition("\n:::\n")[2], after
    return found


def every(tag):
    found = [(source, name) for source in RUNNABLE for name in tasks(source, tag)]
    ids = [f"{page_name(source)}:{name}" for source, name in found]
    return pytest.mark.parametrize(("source", "name"), found, ids=ids)


def as_worded(code, question):
    """Return the cell after each change that the question asks for, one on top of another."""
    versions = [code]
    for old, new, more in CHANGE.findall(" ".join(question.split())):
        for text in [new, *re.findall("`([^`]+)`", more)]:
            assert versions[-1].count(old) == 1, f"`{old}` must stand once in the cell"
            versions.append(versions[-1].replace(old, text))
            old = text
    return versions


def attempts(starter, after):
    """Return an exercise as it starts, as solved, and with each foreseen mistake in turn."""
    (solution,) = re.findall(r"```python\n(.*?)```", folds(after, "Solution")[0], re.S)
    check = starter.splitlines()[-1]
    exercise = check.partition(".check(")[0]
    mistakes = (
        f"for words, wrong in {exercise}.mistakes.items():\n"
        f"    print('@@', words, '@')\n    {exercise}.check(wrong)"
    )
    return [starter, f"{solution}\n{check}", mistakes]


@cache
def played(source):
    """Return the page's quick cells as run, and then the result of each version of each task."""
    cells = [describe(c) for c in read(source.with_suffix(".ipynb")).cells if is_live(c)]
    versions = {k: as_worded(code, asked) for k, (code, asked, _) in tasks(source, TRY_TAG).items()}
    versions |= {k: attempts(v[0], v[2]) for k, v in tasks(source, EXERCISE_TAG).items()}
    steps = [
        ([c | {"source": code} if c is cell else c for c in cells], number)
        for number, cell in enumerate(cells)
        for code in versions.get(cell["name"], [])
    ]
    quick, *answers = play([(cells, "quick"), *steps])
    results = {name: [] for name in versions}
    for (_, number), answer in zip(steps, answers, strict=True):
        assert {name: result["error"] for name, result in answer.items() if result["error"]} == {}
        results[cells[number]["name"]].append(answer[cells[number]["name"]])
    return quick, results


@pytest.mark.parametrize("source", WITH_GAPS, ids=page_name)
def test_no_cell_depends_on_a_task_an_answer_or_a_long_run_that_is_left_out(source):
    stored = {cell.metadata.name: cell for cell in code_cells(read(source.with_suffix(".ipynb")))}
    quick = played(source)[0]
    assert quick
    for name, result in quick.items():
        assert (name, result["error"], result["failed"]) == (name, "", [])
        assert result["summary"] == summary(stored[name].outputs), name


@every(TRY_TAG)
def test_a_thing_to_try_prints_the_numbers_of_its_answer(source, name):
    code, question, after = tasks(source, TRY_TAG)[name]
    assert len(as_worded(code, question)) > 1, "word the task as: change `this` to `that`"
    assert after.startswith(":::{dropdown} Answer\n")
    answer = folds(after, "Answer")[0].partition("\n\n")[0]
    glued = take_glued(read(source.with_suffix(".ipynb")))
    quoted = [plain_markdown(role, glued) for role in re.findall(r"\{glue:text\}`\w+`", answer)]
    given = set().union(*map(numbers, quoted))
    unchanged, *changed = (numbers(printed(result)) for result in played(source)[1][name])
    assert given - unchanged, "the answer must give a number that only the change brings"
    assert given - unchanged.union(*changed) == set(), "the cell never prints these"


@every(EXERCISE_TAG)
def test_an_exercise_passes_its_solution_and_fails_its_starter_and_each_mistake(source, name):
    starter, solution, mistakes = map(printed, played(source)[1][name])
    assert starter.startswith("✗ Not yet. Put your own code")
    assert solution.startswith("✓ Right")
    foreseen = [" ".join(part.split()).split(" @ ") for part in mistakes.split("@@")[1:]]
    assert foreseen
    for words, said in foreseen:
        assert said.startswith(f"✗ Not yet. {words} With ")
    assert folds(tasks(source, EXERCISE_TAG)[name][2], "Hint.*?")


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_each_answer_has_a_task_and_its_own_cell_shows_nothing(source):
    cells = read(source.with_suffix(".ipynb")).cells
    answers = [fold for cell in cells for fold in folds(cell.source, "Answer")]
    assert len(answers) == len(tasks(source, TRY_TAG))
    for cell in (cell for cell in cells if ANSWER_TAG in tags(cell)):
        assert "remove-input" in tags(cell)
        assert all("scrapbook" in output.get("metadata", {}) for output in cell.outputs)


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_each_check_says_in_a_plain_statement_what_it_expects(source):
    """A reader sees these after "The text was written for a run in which:"."""
    unclear = []
    for node in ast.walk(ast.parse(source.read_text("utf-8"))):
        if isinstance(node, ast.Assert):
            parts = ast.walk(node.msg) if node.msg else ()
            words = "".join(str(part.value) for part in parts if isinstance(part, ast.Constant))
            if len(words.split()) < 5 or re.search(r"\b(must|should)\b|^and |[\[\]=]", words):
                unclear.append(f"line {node.lineno}: {words!r}")
    assert unclear == []
