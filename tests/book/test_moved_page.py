"""A page that was merged into another: its addresses, and the work that readers did on it."""

import json

import nbformat
import pytest
from playwright.sync_api import expect

from capelin_lib.book.moved import moves
from tests.book.live_page import Live, needs_browser, needs_runtime
from tests.book.test_work import click, download, open_file

OLD, NEW = "beyond/maturity", "beyond/seventies"
#: A cell of the old page, as it was published.
TRY = """mine = biomass(every_year([0, 0.6, 0.9, 1]))[:6]  # 1972-1977
theirs = biomass(assumed)[:6]
share = mine / theirs
print(f"{share.min():.0%} to {share.max():.0%} of the first run's biomass")
print(f"The mean biomass falls by {1 - mine.mean() / theirs.mean():.0%}")"""
TRIED = TRY.replace("0.6, 0.9, 1", "0.05, 0.65, 1")
FILL = """() => { for (let n = 0, size = 2 ** 22; size >= 1; n++) {
  try { localStorage.setItem(n, "x".repeat(size)) } catch { size /= 2 } } }"""


@pytest.fixture(params=["http", "disk"])
def root(request, site, server):
    return server if request.param == "http" else f"{site.as_uri()}/"


@pytest.fixture
def visit(open_tab, server):
    visit = open_tab(server)
    visit.open("chapters/reference/citing.html")
    return visit


def save(visit, page, name, source, published="as it was"):
    edit = json.dumps({"format": 1, "source": source, "published": published})
    key = f"counting-capelin/edit/chapters/{page}/{name}"
    visit.page.evaluate("([k, v]) => localStorage.setItem(k, v)", [key, edit])


def arrive(visit):
    return Live(visit, NEW, by_itself=True)


def loose(live):
    return sorted(live.work.locator("pre").all_inner_texts())


@needs_browser
class TestAddresses:
    def test_each_old_address_leads_to_its_place_and_back_still_works(self, open_tab, root):
        visit = open_tab(root)
        page = visit.open("chapters/reference/citing.html")
        ours = {old: new for old, new in moves().items() if old.startswith(f"{OLD}.html")}
        for old, new in ours.items():
            page.goto(f"{root}chapters/{old}", wait_until="commit")
            page.wait_for_url(f"{root}chapters/{new}")
            expect(page.locator(":target" if "#" in new else "article h1")).to_be_in_viewport()
            page.go_back()
            assert page.url.endswith("citing.html")
        assert visit.faults == []

    def test_an_anchor_that_is_not_listed_is_carried_over(self, open_tab, root):
        page = open_tab(root).page
        page.goto(f"{root}chapters/{OLD}.html#code-biomass", wait_until="commit")
        page.wait_for_url(f"**/{NEW}.html#code-biomass")

    @pytest.mark.parametrize("anchor", ["", "#table-held", "#table-sobol", "#four-runs"])
    def test_without_javascript_a_link_leads_there(self, open_tab, root, anchor):
        page = open_tab(root, java_script_enabled=False).page
        page.goto(f"{root}chapters/{OLD}.html{anchor}")
        links = page.get_by_role("link")
        assert links.count() == 1 + bool(anchor)
        links.last.click()
        page.wait_for_url(f"{root}chapters/{moves()[f'{OLD}.html{anchor}']}")


@needs_browser
class TestWork:
    @pytest.mark.parametrize("full", [False, True], ids=["room", "full storage"])
    def test_old_edits_show_in_their_cells_or_as_loose_code(self, visit, full):
        save(visit, OLD, "try-late-age", TRIED, TRY)
        save(visit, OLD, "both-steps", "cut = 1")
        if full:
            visit.page.evaluate(FILL)
        live = arrive(visit)
        assert live.named("try-late-age").input_value() == TRIED
        assert loose(live) == ["cut = 1"]

    def test_an_old_edit_can_be_changed_and_reset_for_good(self, visit):
        save(visit, OLD, "biomass", "old = 1")
        save(visit, OLD, "both-steps", "cut = 1")
        arrive(visit).named("biomass").fill("old = 2")
        live = arrive(visit)
        assert (live.named("biomass").input_value(), loose(live)) == ("old = 2", ["cut = 1"])
        live.press("Reset page")
        assert [key for key in live.page.evaluate("Object.keys(localStorage)") if "/" in key] == []

    def test_edits_of_one_name_on_both_pages_are_both_kept(self, visit, tmp_path):
        save(visit, OLD, "setup", "old = 1")
        save(visit, NEW, "setup", "new = 1")
        arrive(visit).named("setup").fill("new = 2")
        live = arrive(visit)
        assert (live.named("setup").input_value(), loose(live)) == ("new = 2", ["old = 1"])
        notebook, cells = download(live, tmp_path / "mine.ipynb")
        assert cells["setup"].source == "new = 2"
        assert "old = 1" in notebook.cells[-1].source
        click(live.work, "Discard it")
        live = arrive(visit)
        assert (live.named("setup").input_value(), loose(live)) == ("new = 2", [])

    def test_a_notebook_from_the_old_page_opens_here_and_nowhere_else(self, visit, tmp_path):
        cells = [
            nbformat.v4.new_code_cell(
                source, metadata={"name": name, "capelin": {"published": TRY}}
            )
            for name, source in {
                "try-late-age": TRIED,
                "both-steps": "cut = 1",
                "setup": TRY,
            }.items()
        ]
        about = {"capelin": {"format": 1, "page": f"chapters/{OLD}"}}
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata=about), tmp_path / "old.ipynb"
        )
        visit.page.context.route("**/*.whl", lambda route: route.fulfill(status=503))
        open_file(Live(visit, "start/capelin"), tmp_path / "old.ipynb", "was not opened")
        open_file(Live(visit, NEW), tmp_path / "old.ipynb", "with 2 edited cells")
        live = arrive(visit)
        assert (live.named("try-late-age").input_value(), loose(live)) == (TRIED, ["cut = 1"])

    @needs_runtime
    def test_an_old_answer_to_a_thing_to_try_still_runs(self, visit):
        save(visit, OLD, "try-late-age", TRIED, TRY)
        live = arrive(visit)
        assert live.press("Run all") == "Done."
        assert "30% to 47%" in live.output("try-late-age").inner_text()


def test_a_page_cannot_both_move_and_stay(checkout):
    (checkout.path / "_toc.yml").write_text(
        "format: jb-book\nroot: chapters/a\nchapters:\n  - file: chapters/b\n"
    )
    for name in "ab":
        (checkout.path / f"chapters/{name}.md").write_text(f"# Page {name}\n")
    (checkout.path / "chapters/moved.txt").write_text("b.html a.html\n")
    done = checkout.capelin("book", "out")
    assert done.returncode
    assert "moved.txt says that b.html has moved, but _toc.yml lists it" in done.stderr
