import os
import py_compile

import pytest

from capelin_lib.book.build import build

ONE_PAGE_BOOK = "format: jb-book\nroot: chapters/start/page.ipynb\n"
PAGE = """# %% [markdown]
# # A page

# %%
from capelin_lib.cohort.scam_2j3k import FISHING_SEASON
print(f"months: {12 * FISHING_SEASON:.0f}")
"""


def test_a_rebuild_shows_each_change_and_a_warning_fails_it(checkout):
    (checkout.path / "_toc.yml").write_text(ONE_PAGE_BOOK)
    (checkout.path / "chapters/start/page.py").write_text(PAGE)
    built = checkout.path / "_build/html/chapters/start/page.html"

    assert checkout.capelin("book", "_build").returncode == 0
    assert "months: 4" in built.read_text("utf-8")
    # The edit keeps the file's size and date, so Python would trust the old bytecode.
    model = checkout.path / "capelin_lib/cohort/scam_2j3k.py"
    before = model.stat()
    py_compile.compile(model)
    checkout.edit(model, "= 4 / 12", "= 5 / 12")
    os.utime(model, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "ran in" in checkout.capelin("book", "_build").stderr
    assert "months: 5" in built.read_text("utf-8")

    checkout.edit("chapters/start/page.py", "A page", "New words")
    assert "ran in" not in checkout.capelin("book", "_build").stderr
    assert "New words" in built.read_text("utf-8")

    checkout.edit("chapters/start/page.py", "New words", "New words\n# [broken](nowhere.md)")
    assert checkout.capelin("book", "_build").returncode == 2
    assert "months: 5" in built.read_text("utf-8")


def test_the_build_leaves_other_files_alone(tmp_path):
    (tmp_path / "html").mkdir()
    (tmp_path / "html/thesis.txt").write_text("mine")
    with pytest.raises(ValueError, match="not a built book"):
        build(tmp_path)
    assert (tmp_path / "html/thesis.txt").read_text() == "mine"
