import json

import pytest

from capelin_lib.book.execution import code_cells, read
from capelin_lib.papers.paths import CHAPTERS, ROOT, page_name, pages

PAGE = "chapters/scam_2j3k/model"


def out_of_step(source):
    """Return why a source's stored notebook cannot be trusted. nbval sees none of these."""
    stored = source.with_suffix(".ipynb")
    if not stored.exists():
        return ["it has no stored notebook"]

    def contents(cells):
        return [(c.cell_type, c.source, *map(c.metadata.get, ("name", "tags"))) for c in cells]

    notebook = read(stored)
    cells, code = notebook.cells, code_cells(notebook)
    faults = {
        "the notebook differs from its source": contents(cells) != contents(read(source).cells),
        "the notebook was not executed from top to bottom": (
            [cell.execution_count for cell in code] != list(range(1, len(code) + 1))
        ),
        "a cell is hidden from nbval": any(
            "nbval" in f"{cell.metadata.get('tags')}{cell.source}".lower() for cell in code
        ),
    }
    return [fault for fault, found in faults.items() if found]


@pytest.mark.parametrize("source", pages(), ids=page_name)
def test_each_notebook_is_executed_in_step_and_in_the_book(source):
    assert out_of_step(source) == [], "run `make refresh`"
    assert f"chapters/{page_name(source)}.ipynb" in (ROOT / "_toc.yml").read_text("utf-8")


def test_each_notebook_has_a_source():
    assert {path.with_suffix(".py") for path in CHAPTERS.glob("*/*.ipynb")} == set(pages())


def test_an_edited_source_is_caught(checkout):
    checkout.edit(f"{PAGE}.py", "\nm = 0.3", "\nm = 0.2")
    assert out_of_step(checkout.path / f"{PAGE}.py") == ["the notebook differs from its source"]


def test_an_unexecuted_notebook_is_caught(checkout):
    stored = checkout.path / f"{PAGE}.ipynb"
    notebook = json.loads(stored.read_text("utf-8"))
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell.update(execution_count=None, outputs=[])
    stored.write_text(json.dumps(notebook), "utf-8")
    assert "not executed" in out_of_step(checkout.path / f"{PAGE}.py")[0]
