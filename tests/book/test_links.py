"""The built book's links and anchors. These need no browser."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from capelin_lib.book import pdf
from capelin_lib.book.moved import moves
from capelin_lib.book.staging import listed
from capelin_lib.papers.paths import ROOT, papers
from capelin_lib.papers.transcription import Transcription

OLD_PAGES = [f"chapters/{old}" for old in moves() if "#" not in old]


@pytest.fixture(scope="module")
def soups(soups, site):
    """The book's pages, and what stands at the address of each page that has moved."""
    return soups | {name: pdf._read(site, name) for name in OLD_PAGES}


def test_every_link_within_the_book_leads_somewhere(site, soups):
    ids = {site / name: {e["id"] for e in soup.select("[id]")} for name, soup in soups.items()}
    broken = []
    for name, soup in soups.items():
        for link in soup.select("a[href]"):
            address = urlsplit(link["href"])
            target = site / pdf._resolve(name, unquote(address.path))
            lost = address.fragment and address.fragment not in ids.get(target, ())
            if not address.scheme and (lost or not target.exists()):
                broken.append((name, link["href"]))
    assert broken == []


def test_each_move_leaves_one_signpost_that_leads_straight_to_its_place(soups):
    def at(address):
        name, anchor = address.split("#")
        return [e.get("class") == ["moved"] for e in soups[f"chapters/{name}"].find_all(id=anchor)]

    anchors = {old: new for old, new in moves().items() if "#" in old}
    assert [old for old, new in anchors.items() if (at(old), at(new)) != ([True], [False])] == []


@pytest.mark.parametrize("old", OLD_PAGES)
def test_a_page_that_has_moved_gives_the_new_notebook_and_is_out_of_the_search(site, soups, old):
    new = f"chapters/{moves()[old.removeprefix('chapters/')]}"
    assert new.removesuffix(".html") in listed()
    assert pdf._resolve(old, soups[old].select_one("a.moved-page")["href"]) == new
    was, now = (site / "_sources" / Path(name).with_suffix(".ipynb") for name in (old, new))
    assert not now.exists() or was.read_bytes() == now.read_bytes()
    assert old.removesuffix(".html") not in (site / "searchindex.js").read_text("utf-8")


def test_anchors_are_unique_and_none_that_was_published_is_gone(soups):
    citable = re.compile(r"(table|figure|claim|equation)-|explorer$")
    anchors = Counter(
        f"{name}#{element['id']}"
        for name, soup in soups.items()
        for element in soup.select("[id]")
        if citable.match(element["id"]) or "moved" in element.get("class", ())
    )
    assert [anchor for anchor, count in anchors.items() if count > 1] == []
    kept = (Path(__file__).parent / "anchors.txt").read_text("utf-8").split()
    assert set(kept) - set(anchors) == set(), "a published anchor has gone"
    assert set(anchors) - set(kept) == set(), "add the new anchors to anchors.txt"
    cited = re.findall(r"`(chapters/\S+#\S+)`", (ROOT / "chapters/reference/citing.md").read_text())
    assert set(cited) <= set(anchors)
    for key in papers():
        there = {a.split("#")[1] for a in anchors if a.startswith(f"chapters/{key}/")}
        assert {item.replace("_", "-") for item in Transcription(key).about["tables"]} <= there
    assert not [
        m
        for soup in soups.values()
        for m in soup.select("div.math:not([id])")
        if not m.find_parent("dl")
    ]
