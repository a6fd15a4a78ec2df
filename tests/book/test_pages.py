"""How the pages are written: open cells hold science, and a wrong page fails."""

import builtins
import re
import subprocess
import sys
from symtable import symtable

import pytest

from capelin_lib.book.execution import code_cells, read
from capelin_lib.book.live.cells import EXERCISE_TAG, describe, tags
from capelin_lib.papers.paths import page_name, pages
from capelin_lib.report.skipping import PAGE_TAG, has_tag
from tests.book.sources import run_cells

BOOKKEEPING = re.compile(
    r"\b(assert|glue|show_(table|figure|explorer))\b|(?<!exercise)\.(check|claims|figures)\("
)


def open_cells(path):
    return [cell for cell in code_cells(read(path)) if not describe(cell)["hidden"]]


def open_lines(source):
    return [line for cell in open_cells(source) for line in cell.source.splitlines()]


def unset_names(source):
    code = "\n".join(line for line in open_lines(source) if "exercise.check(" not in line)
    scopes, used = [symtable(code, source.name, "exec")], set()
    for scope in scopes:
        scopes += scope.get_children()
        used |= {s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()}
    known = {s.get_name() for s in scopes[0].get_symbols() if s.is_local()}
    return sorted(used - known - set(dir(builtins)))


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_open_cells_hold_no_bookkeeping_and_no_line_that_wraps(source):
    assert [line for line in open_lines(source) if len(line) > 80 or BOOKKEEPING.search(line)] == []


def run_alone(source):
    """Run a page's open cells and no others. Return the names of those that then print otherwise.

    An exercise's last line is left out, since the check that it calls holds the answer.
    """
    cells = open_cells(source.with_suffix(".ipynb"))
    for cell in (cell for cell in cells if EXERCISE_TAG in tags(cell)):
        cell.source, cell.outputs = cell.source.rpartition("\n")[0], []
    changed = []
    for cell, (_, printed, notes) in zip(cells, run_cells(source, cells), strict=True):
        shown = "".join(output.get("text", "") for output in cell.outputs).splitlines()
        if printed != [line for line in shown if line not in notes]:
            changed.append(cell.metadata.name)
    return changed


@pytest.mark.parametrize(
    "source",
    [pytest.param(s, marks=[pytest.mark.outside_data] * has_tag(s, PAGE_TAG)) for s in pages()],
    ids=page_name,
)
def test_the_open_cells_run_by_themselves_and_print_what_the_page_shows(source):
    assert run_alone(source) == []


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_the_open_cells_set_every_name_that_they_use(source):
    """This also sees into functions that are never called, and pages that cannot run here."""
    assert unset_names(source) == []


def test_an_open_cell_that_leans_on_a_hidden_one_is_caught(checkout):
    page = "chapters/scam_3no/samples"
    checkout.edit(f"{page}.py", '"used"\nimport numpy as np', '"used"')
    assert unset_names(checkout.path / f"{page}.py") == ["np"]
    checkout.edit(f"{page}.ipynb", '"table_9 = paper', '"print(1); table_9 = paper')
    assert run_alone(checkout.path / f"{page}.py") == ["split"]


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_each_code_cell_has_a_name_of_its_own(source):
    names = [cell.metadata.get("name", "") for cell in code_cells(read(source))]
    assert [name for name in names if not re.fullmatch(r"[a-z0-9-]{1,64}", name)] == []
    assert [name for name in names if names.count(name) > 1] == []


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_no_published_table_is_shown_as_a_readers_run(source):
    assert "_edited.csv" not in source.with_suffix(".ipynb").read_text("utf-8")


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_each_quoted_number_is_computed_on_its_page_and_each_is_used(source):
    cells = read(source.with_suffix(".ipynb")).cells
    quoted = {name for c in cells for name in re.findall(r"\{glue:text\}`(\w+)`", c.source)}
    scraps = (o.get("metadata", {}).get("scrapbook") for c in cells for o in c.get("outputs", []))
    named = {scrap["name"] for scrap in scraps if scrap}
    assert quoted == {name for name in named if not name.startswith(("scorecard", "outcome_"))}


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("", ""),
        ("whole.index + 8 / 12, whole,", "whole.index + 8 / 12, whole[::-1],"),
        ('label="acoustic, 2J3K"', 'label="acoustic, 3L"'),
        ("canadian / whole[1978]", "canadian / whole[1977]"),
    ],
    ids=["unchanged", "a figure back to front", "a wrong legend", "a wrong quoted number"],
)
def test_nbval_fails_a_page_only_if_it_is_wrong(right, wrong, tmp_path):
    (source,) = (page for page in pages() if page_name(page) == "beyond/seventies")
    stored = source.with_suffix(".ipynb").read_text("utf-8")
    right, wrong = (text.replace('"', '\\"') for text in (right, wrong))
    assert right in stored
    (tmp_path / "page.ipynb").write_text(stored.replace(right, wrong), "utf-8")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "page.ipynb"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == (right != wrong), done.stdout
    assert ("Cell outputs differ" in done.stdout) == (right != wrong)
