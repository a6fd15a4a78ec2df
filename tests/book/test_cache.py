"""A page is run again after any change that could alter its outputs."""

import os
import py_compile

import pytest

from capelin_lib.book import cache, execution
from capelin_lib.book.bytecode import drop_stale_bytecode
from capelin_lib.book.execution import code_cells, execute
from capelin_lib.papers import outside

PAGE = "# %% [markdown]\n# # A page\n\n# %%\nimport uuid\nprint(uuid.uuid4())\n"


class Project:
    """A tiny library, data and page, whose output differs each time that it really runs."""

    def __init__(self, folder, monkeypatch):
        self.folder = folder
        for name in ("lib/model.py", "data/table.csv", "outside/cap.rda", "pages/page.py"):
            self.write(name, PAGE if "page" in name else "1")
        self.write("site/fish-1.dist-info/METADATA", "Name: fish\nVersion: 1\n")
        monkeypatch.setattr(cache, "PACKAGE", folder / "lib")
        monkeypatch.setattr(cache, "DATA", folder / "data")
        monkeypatch.setenv("CAPELIN_DATA", str(folder / "outside"))
        monkeypatch.syspath_prepend(folder / "site")

    def write(self, name, text):
        """Write a file with a fixed date, as some archives and sync tools do."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        os.utime(path, (1e9, 1e9))

    def output(self, name="pages/page.py"):
        source = self.folder / name
        return code_cells(execute([source], self.folder / "cache")[source])[-1].outputs[0].text


@pytest.fixture
def project(tmp_path, monkeypatch):
    return Project(tmp_path, monkeypatch)


def test_a_change_of_prose_runs_nothing(project):
    before = project.output()
    project.write("pages/page.py", PAGE.replace("A page", "Other words"))
    assert project.output() == before


def test_each_change_runs_the_page_again(project):
    assert "cap.rda" in outside.FILES
    changes = {
        "pages/page.py": PAGE.replace("uuid4", "uuid1"),
        "lib/model.py": "2",
        "lib/new/style.css": "",
        "data/table.csv": "2",
        "outside/cap.rda": "2",
        "site/fish-1.dist-info/METADATA": "Name: fish\nVersion: 2\n",
        "cache/pages.page.pickle": "damaged",
    }
    before = project.output()
    for name, text in changes.items():
        project.write(name, text)
        after = project.output()
        assert after != before, name
        assert project.output() == after, name
        before = after


def test_a_change_behind_a_link_runs_the_page_again(project):
    project.write("elsewhere/table.csv", "1")
    (project.folder / "data/linked").symlink_to(project.folder / "elsewhere", True)
    (project.folder / "elsewhere/back").symlink_to(project.folder / "data", True)
    assert len(cache.files_in(project.folder / "data")) == 2
    before = project.output()
    project.write("elsewhere/table.csv", "2")
    assert project.output() != before


def test_an_edit_that_keeps_its_size_and_date_is_run_and_not_the_old_bytecode(project, monkeypatch):
    monkeypatch.setattr(execution, "PACKAGE", project.folder / "lib")
    project.write("pages/page.py", PAGE + "import sys\nsys.path += ['../lib']\nimport model\n")
    project.write("lib/model.py", "print('old')")
    py_compile.compile(project.folder / "lib/model.py")
    assert not drop_stale_bytecode(project.folder / "lib")
    assert project.output().endswith("old\n")
    project.write("lib/model.py", "print('new')")
    assert project.output().endswith("new\n")


def test_a_page_that_gathers_the_ledger_follows_the_chapters(project, monkeypatch):
    project.write("pages/errata.py", PAGE.replace("# %%\n", '# %% tags=["whole-ledger"]\n'))
    monkeypatch.setattr(execution, "papers", lambda: ["fish"])
    monkeypatch.setattr(execution, "pages", lambda key: [project.folder / "pages/page.py"])
    before = project.output("pages/errata.py")
    assert project.output("pages/errata.py") == before
    project.write("pages/page.py", PAGE + "x = 1\n")
    assert project.output("pages/errata.py") != before


def test_a_page_that_stops_is_named_and_its_old_outputs_are_not_used(project):
    project.output()
    project.write("pages/page.py", PAGE + "1 / 0\n")
    with pytest.raises(ValueError, match=r"(?s)pages/page.py stopped.*ZeroDivisionError"):
        project.output()
