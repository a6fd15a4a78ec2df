"""How the pages are written: open cells hold science, and a wrong page fails."""

import re
import subprocess
import sys

import pytest

from capelin_lib.book.execution import code_cells, read
from capelin_lib.papers.paths import page_name, pages

BOOKKEEPING = re.compile(
    r"\b(assert|glue|show_(table|figure|explorer))\b|(?<!exercise)\.(check|claims|figures)\("
)


def open_lines(source):
    cells = code_cells(read(source))
    shown = (c for c in cells if not {"hide-input", "remove-input"} & {*c.metadata.get("tags", [])})
    return [line for cell in shown for line in cell.source.splitlines()]


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_open_cells_hold_no_bookkeeping_and_no_line_that_wraps(source):
    assert [line for line in open_lines(source) if len(line) > 80 or BOOKKEEPING.search(line)] == []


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
