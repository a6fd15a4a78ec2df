"""The README's scorecard and the front page's pictures are files, so they can fall behind."""

import re

import nbformat
import pytest
from PIL import Image

from capelin_lib.book import readme
from capelin_lib.papers.paths import CHAPTERS, ROOT, papers
from capelin_lib.report.check import Ledger, run_checks
from capelin_lib.report.fingerprint import fingerprint


@pytest.fixture(scope="module")
def ledger():
    return run_checks()


def test_the_readme_scorecard_is_the_ledgers(ledger):
    lines = readme.SCORECARD.search((ROOT / "README.md").read_text("utf-8"))[0].splitlines()
    quick = Ledger([record for record in ledger.records if record.paper != "capsex"])
    assert set(readme.scorecard(quick).splitlines()[:-1]) < set(lines), "make refresh"

    # CAPSEX needs outside data. nbval holds the errata page's copy to the whole ledger.
    errata = nbformat.read(CHAPTERS / "reference" / "errata.ipynb", 4)
    shown = (
        o.get("data", {}).get("text/html", "") for c in errata.cells for o in c.get("outputs", [])
    )
    card = next(html for html in shown if "ledger scorecard" in html)
    rows = [re.findall(r">([^<]+)</t[hd]>", row) for row in card.split("<tr>")[2:]]
    assert [line.strip("| ").split(" | ") for line in lines[2:]] == rows, "make refresh"


def summary_of(picture):
    """Return what a picture shows, or None if its pixels are not those that were drawn."""
    summary = picture.info.get("Comment", "")
    return summary if picture.info.get("Seal") == readme.seal(picture, summary) else None


def test_the_picture_of_the_two_seas_is_current():
    assert summary_of(Image.open(readme.FRONT)) == fingerprint(readme.two_seas()), "make refresh"


def test_the_picture_of_the_differences_is_current(ledger):
    stored = (summary_of(Image.open(readme.DIFFERENCES)) or "").splitlines()
    drawn = fingerprint(readme.differences(ledger)).splitlines()
    if ledger.skipped:
        # Without the outside data, CAPSEX's row cannot be drawn whole.
        first = 1 + papers().index("capsex") * len(readme.MARKS)
        for lines in (stored, drawn):
            del lines[first : first + len(readme.MARKS)]
    assert stored == drawn, "make refresh"


@pytest.mark.parametrize("path", [readme.FRONT, readme.DIFFERENCES], ids=lambda path: path.name)
def test_a_picture_that_is_upside_down_or_retouched_is_refused(path):
    picture = Image.open(path)
    assert summary_of(picture.copy())
    turned, retouched = picture.rotate(180), picture.copy()
    retouched.putpixel((0, 0), (0, 0, 0, 255))
    assert turned.info == retouched.info == picture.info
    assert (summary_of(turned), summary_of(retouched)) == (None, None)
