"""A reader's work in Chromium: saved, reset, downloaded and opened again."""

import json
import re

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect

from capelin_lib.papers.paths import ROOT
from tests.book.live_page import Live, needs_browser, needs_runtime

pytestmark = needs_browser

PAGE, EXERCISE = "start/capelin", "exercise-step-back"
KEY = f"counting-capelin/edit/chapters/{PAGE}/"
STEP_BACK = """def step_back(n_next, catch, m, p, s):
    before = n_next {} (1 - p + p * np.exp(-s))
    f = solve_f(before, catch, m)
    return before * np.exp(f + m), f

second_exercise.check(step_back)"""


@pytest.fixture
def live(open_tab, server):
    """The opening chapter with its editors, and a Python that never arrives."""
    visit = open_tab(server)
    visit.page.context.route("**/*.whl", lambda route: route.fulfill(status=503))
    return Live(visit, PAGE)


def come_back(live):
    tab = live.visit.another_tab()
    live.page.close()
    return Live(tab, PAGE, by_itself=True)


def click(where, name):
    where.get_by_role("button", name=name, exact=True).click()


def download(live, path):
    with live.page.expect_download() as file:
        click(live.work, "Download my notebook")
    file.value.save_as(path)
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    return notebook, {cell.id: cell for cell in notebook.cells}


def open_file(live, path, saying):
    live.work.locator("input[type=file]").set_input_files(path)
    expect(live.work.get_by_role("status")).to_contain_text(saying)


class TestWithoutPython:
    def test_an_edit_that_was_never_run_is_there_in_a_new_tab_and_loads_no_python(self, live):
        published = live.named("cohort").input_value()
        live.named("cohort").fill("m = 0.4")
        live.done()
        asked = []
        live.page.context.on("request", lambda request: asked.append(request.url))
        live = come_back(live)
        assert live.named("cohort").input_value() == "m = 0.4"
        assert "This page holds your work" in live.bar.inner_text()
        figure, code = live.output("figure-ordinary-vpa"), live.cell("cohort").locator("pre").first
        assert figure.get_attribute("data-live") == "outdated"
        assert [url for url in asked if re.search(r"pyodide|\.whl", url)] == []

        click(live.bar, "Show the published page")
        assert code.inner_text().strip() == published
        assert figure.get_attribute("data-live") == "published"
        click(live.bar, "Back to my work")
        assert code.inner_text().strip() == "m = 0.4"

    def test_a_reset_can_be_undone_even_after_a_reload(self, live):
        published = live.named("cohort").input_value()
        live.named("cohort").fill("m = 0.4")
        click(live.cell("cohort"), "Reset cell")
        live = come_back(live)
        assert live.named("cohort").input_value() == published
        assert "holds your work" not in live.bar.inner_text()
        click(live.cell("cohort"), "Undo reset")
        assert live.named("cohort").input_value() == "m = 0.4"
        live.press("Reset page")
        assert [k for k in live.page.evaluate("Object.keys(localStorage)") if KEY in k] == []

    def test_a_second_reset_does_not_lose_what_the_first_one_kept(self, live):
        for code in "abc":
            live.named("cohort").fill(code)
            click(live.cell("cohort"), "Reset cell")
        live, found = come_back(live), []
        for name in ["Undo reset", *["Bring back my other code"] * 3]:
            click(live.cell("cohort"), name)
            found.append(live.named("cohort").input_value())
        assert found == ["c", "b", "a", "c"]

    def test_two_tabs_keep_each_others_edits(self, live):
        other = Live(live.visit.another_tab(), PAGE)
        live.named("cohort").fill("a = 1")
        other.named("setup").fill("b = 2")
        for tab in (live, other):
            expect(tab.named("cohort")).to_have_value("a = 1")
            expect(tab.named("setup")).to_have_value("b = 2")

    def test_an_edition_at_another_address_finds_the_edits(self, live, site):
        live.named("cohort").fill("m = 0.4")
        edition = f"{live.visit.root}v/2.0/"
        live.page.route(
            f"{edition}**",
            lambda r: r.fulfill(path=site / r.request.url.removeprefix(edition).split("?")[0]),
        )
        live.page.goto(f"{edition}chapters/{PAGE}.html?from=search#exercises")
        expect(live.named("cohort")).to_have_value("m = 0.4")

    def test_edits_of_format_1_open_whole_and_a_changed_cell_shows_both(self, live):
        stored = json.loads((ROOT / "tests/promises/edits_format_1.json").read_text())
        new = live.named("cohort").input_value()
        for key, edit in stored.items():
            live.page.evaluate("([k, v]) => localStorage.setItem(k, v)", [key, json.dumps(edit)])
        live = come_back(live)
        mine, gone = stored.values()
        assert live.named("cohort").input_value() == mine["source"]
        both = live.cell("cohort").locator(".live-changed")
        assert both.locator("pre").inner_text() == new
        assert live.work.locator("pre").inner_text() == gone["source"]
        click(both, "Keep mine")
        live = come_back(live)
        assert live.cell("cohort").locator(".live-changed").is_hidden()
        click(live.cell("cohort"), "Bring back my other code")
        assert live.named("cohort").input_value() == mine["earlier"][0]

    @pytest.mark.parametrize("record", ['{"format": 2, "code": "x = 1"}', "{damaged"])
    def test_a_record_that_cannot_be_read_is_shown_and_survives_an_edit(self, live, record):
        live.page.evaluate("([k, v]) => localStorage.setItem(k, v)", [f"{KEY}cohort", record])
        live = come_back(live)
        assert live.work.locator("pre").inner_text() == record
        live.named("cohort").fill("m = 0.4")
        live = come_back(live)
        assert live.work.locator("pre").inner_text() == record
        assert live.named("cohort").input_value() == "m = 0.4"

    def test_full_storage_is_reported_until_there_is_room(self, live, tmp_path):
        live.page.evaluate(
            """() => { for (let n = 0, size = 2 ** 22; size >= 1; n++) {
              try { localStorage.setItem(n, "x".repeat(size)) } catch { size /= 2 } } }"""
        )
        live.named("cohort").fill("m = 0.4")
        assert "not saved, because this browser’s storage is full" in live.bar.inner_text()
        assert download(live, tmp_path / "mine.ipynb")[1]["cohort"].source == "m = 0.4"
        live.page.evaluate("localStorage.clear()")
        live.named("cohort").fill("m = 0.5")
        assert "saved in this browser" in live.bar.inner_text()

    def test_refused_storage_is_reported(self, live):
        live.page.evaluate(
            "void Object.defineProperty(window, 'localStorage', "
            "{ get() { throw new DOMException('no', 'SecurityError') } })"
        )
        live.named("cohort").fill("m = 0.4")
        assert "not saved, because this browser refuses storage" in live.bar.inner_text()

    def test_a_notebook_brings_back_its_edits_and_what_was_added_in_jupyter(self, live, tmp_path):
        live.named("cohort").fill("m = 0.4")
        notebook, cells = download(live, tmp_path / "mine.ipynb")
        assert cells["figure-ordinary-vpa"].outputs == [], "an outdated result is left out"
        cells["figure-ordinary-vpa"].source += "\nprint('in a hidden cell')"
        notebook.cells.append(nbformat.v4.new_code_cell("print('added')"))
        nbformat.write(notebook, tmp_path / "mine.ipynb")

        live.press("Reset page")
        live.named("setup").fill("newer = 1")
        open_file(live, tmp_path / "mine.ipynb", "with 3 edited cells. Nothing has been run")
        assert live.bar.get_attribute("data-state") == "idle"
        live = come_back(live)
        assert live.named("cohort").input_value() == "m = 0.4"
        hidden = live.named("figure-ordinary-vpa")
        assert hidden.is_visible()
        assert hidden.input_value() == cells["figure-ordinary-vpa"].source.partition("\n")[2]
        assert live.work.locator("pre").inner_text() == "print('added')"
        assert "print('added')" in download(live, tmp_path / "again.ipynb")[0].cells[-1].source
        click(live.cell("setup"), "Undo reset")
        assert live.named("setup").input_value() == "newer = 1"

    def test_a_wrong_file_is_refused_by_its_cause_and_changes_nothing(self, live, site, tmp_path):
        live.named("cohort").fill("m = 0.4")
        later = {"cells": [], "metadata": {"capelin": {"format": 2}}}
        for content, cause in {
            "age,catch": "not a notebook, or it is damaged",
            "null": "it is not a notebook.",
            '{"cells": []}': "does not say which page",
            json.dumps(later): "a later edition",
            (site / "_sources/chapters/vpa/model.ipynb").read_text("utf-8"): "vpa/model.html",
        }.items():
            (tmp_path / "file.ipynb").write_text(content, "utf-8")
            open_file(live, tmp_path / "file.ipynb", cause)
        assert live.named("cohort").input_value() == "m = 0.4"

    def test_with_the_site_gone_a_download_still_has_the_code(self, live, tmp_path):
        live.named("cohort").fill("m = 0.4")
        live = come_back(live)
        live.page.context.set_offline(True)
        assert download(live, tmp_path / "mine.ipynb")[1]["cohort"].source == "m = 0.4"
        assert "lacks the page’s text" in live.work.inner_text()


@needs_runtime
class TestWithPython:
    def test_an_exercise_is_failed_mended_kept_and_handed_in(self, open_tab, server, tmp_path):
        live = Live(open_tab(server), PAGE)
        live.named(EXERCISE).fill(STEP_BACK.format("*"))
        live.run(live.named(EXERCISE))
        said = " ".join(live.output(EXERCISE).inner_text().split())
        assert "so divide by the share that spawning spares. With n_next=200," in said
        assert live.page.locator("[data-live=outdated]").count() == 0
        live.named(EXERCISE).fill(STEP_BACK.format("/"))

        live = come_back(live)
        assert live.press("Run all") == "Done."
        assert live.visit.check() == []
        notebook, cells = download(live, tmp_path / "mine.ipynb")
        assert cells[EXERCISE].outputs[0].text.startswith("✓ Right")
        assert any("image/png" in o.get("data", {}) for o in cells["figure-ordinary-vpa"].outputs)
        cells[EXERCISE].outputs = []
        NotebookClient(notebook).execute(cwd=str(tmp_path))
        assert "find 1,000 of the 1,000 fish" in "".join(o.text for o in cells[EXERCISE].outputs)
