"""Live cells in Chromium, on the Pyodide in CAPELIN_PYODIDE, under a sub-path on loopback."""

import difflib
import os
import re
import time

import pandas as pd
import pytest
from openpyxl import Workbook

from capelin_lib import catch_options
from capelin_lib.book import pdf
from capelin_lib.book.execution import read
from capelin_lib.book.live.cells import is_live
from capelin_lib.papers.paths import CHAPTERS, page_name, pages
from capelin_lib.papers.published import published_2j3k
from capelin_lib.report.skipping import CELL_TAG, PAGE_TAG, has_tag
from tests.book.live_page import Live, cell_of, needs_browser, needs_runtime
from tests.cli.stock_files import TUNED, Stock

pytestmark = needs_browser

MODEL = "scam_2j3k/model"
OUR_FILES = re.compile(r"/live/(scripts-)?[0-9a-f]{12}/")
CELLS_BEHIND = """pyodide.runPython(`
import gc
from capelin_lib.book.live.session import Session
next(len(found._steps) for found in gc.get_objects() if type(found) is Session)`)"""
RUNNABLE = [page_name(source) for source in pages() if not has_tag(source, PAGE_TAG)]


def seen(outputs):
    """Return the text, HTML, figure summaries and quoted numbers of a cell."""
    bundles = (output.get("data") or {"stream": output.get("text", "")} for output in outputs)
    kept = (
        text for bundle in bundles for kind, text in sorted(bundle.items()) if "png" not in kind
    )
    return "\n".join(kept).splitlines()


def differences_from_stored(live, name):
    assert live.press("Run all") == "Done."
    stored = list(filter(is_live, read(CHAPTERS / f"{name}.ipynb").cells))
    results = live.page.evaluate("results")[-len(stored) :]
    assert [result["number"] for result in results] == list(range(len(stored)))
    found = []
    for number, (cell, result) in enumerate(zip(stored, results, strict=True), start=1):
        found += [f"cell {number}: check failed: {check}" for check in result["failed"]]
        if CELL_TAG not in cell.metadata.get("tags", []):
            changes = difflib.unified_diff(seen(cell.outputs), seen(result["outputs"]), n=0)
            found += [f"cell {number}: {line[:200]}" for line in list(changes)[3:7]]
    return "\n".join(found + live.visit.faults)


class TestBeforePythonStarts:
    def test_nothing_is_downloaded_until_the_reader_asks(self, open_tab, server):
        visit, asked = open_tab(server), []
        visit.page.on("request", lambda request: asked.append(request.url))
        offer = visit.open(f"chapters/{MODEL}.html").locator(".live-offer").inner_text()
        where = "this site" if os.environ.get("CAPELIN_PYODIDE") else "cdn.jsdelivr.net"
        assert f" MB from {where}" in offer
        assert {url.split("/live/")[1].split("?")[0] for url in asked if "/live/" in url} == {
            "live.css",
            "offer.js",
        }
        assert visit.faults == []

    def test_from_a_disk_the_page_says_what_to_do(self, open_tab, site):
        page = open_tab(site.as_uri()).open(f"chapters/{MODEL}.html")
        page.get_by_role("button", name="Edit and run this page").click()
        assert "make serve" in page.locator(".live-offer").inner_text()
        assert page.locator("#table-09").is_visible()

    def test_each_page_with_code_has_one_control_or_says_why_not(self, site):
        for source in pages():
            (offer,) = pdf._read(site, f"chapters/{page_name(source)}.html").select(".live-offer")
            assert bool(offer.button) == (page_name(source) in RUNNABLE)
            assert offer.button or "outside data" in offer.text

    @pytest.mark.parametrize("gone", [r"\.whl$", r"/worker\.js$", r"/scripts-"])
    def test_after_a_deployment_an_old_page_asks_for_a_reload(self, open_tab, server, gone):
        visit, asked = open_tab(server), []
        page = visit.open(f"chapters/{MODEL}.html")
        page.context.route(re.compile(gone), lambda route: route.fulfill(status=404))
        page.context.on("request", lambda request: asked.append(request.url))
        page.get_by_role("button", name="Edit and run this page").click()
        said = page.get_by_role("status").filter(has_text="The book has been updated")
        assert "Reload the page" in said.inner_text()
        assert [url for url in asked if "pyodide" in url] == []

    def test_every_scripts_address_has_a_version(self, site):
        page = pdf._read(site, f"chapters/{MODEL}.html")
        assert page.select("script[src*='live/offer.js?v=']")
        assert page.select("link[href*='live/live.css?v=']")
        scripts = (site / "_static/live").glob("*.js")
        assert [path.name for path in scripts] == ["offer.js"]


@needs_runtime
class TestWithPython:
    def test_changing_m_redraws_the_page_and_reset_restores_it(self, open_tab, server):
        live = Live(open_tab(server), MODEL)
        quote, table = (
            live.page.locator(".quotes-at_age_2").first,
            live.page.locator(".cell_output:has(#table-09)"),
        )
        published, before = quote.inner_text(), table.text_content()
        settings = live.editor("m = 0.3")
        live.replace(settings, "m = 0.3", "m = 0.2")
        assert table.get_attribute("data-live") == quote.get_attribute("data-live") == "outdated"
        assert "holds your work" in live.bar.inner_text()

        # The cells above this one, hidden ones too, have not run yet.
        assert live.run(live.editor("run_a =")) == "Done."
        n = published_2j3k().run(m=0.2).n.loc[2, 1975]
        assert f"{n:,.0f}" in live.page.locator("article").inner_text()
        assert live.press("Run all") == "Done."
        assert f"{n:,.0f}" in table.text_content()
        assert quote.inner_text() == f"{n / 1e6:.0f}" != published
        assert table.get_attribute("data-live") == quote.get_attribute("data-live") == "edited"
        note = live.output("table-09").locator(".live-note").inner_text()
        assert "written for a run in which:\nrun A has the settings that the paper gives" in note
        assert live.visit.check() == []

        cell_of(settings).get_by_role("button", name="Reset cell").click()
        assert (quote.inner_text(), table.text_content()) == (published, before)
        assert "holds your work" not in live.bar.inner_text()
        assert differences_from_stored(live, MODEL) == ""

        live.replace(settings, "m = 0.3", "m = 0.4")
        live.press("Run all")
        assert "published page again" in live.press("Reset page")
        assert "m = 0.3" in settings.input_value()
        assert (quote.inner_text(), table.text_content()) == (published, before)

    def test_an_error_and_an_endless_loop_lose_no_edit_on_a_dark_phone(self, open_tab, server):
        phone = {"viewport": {"width": 375, "height": 740}, "color_scheme": "dark"}
        live = Live(open_tab(server, **phone), MODEL)
        editor = live.editor("m = 0.3")
        editor.fill("long_line = " + "1 + " * 30 + "2024")
        code = cell_of(editor).locator(".live-editor pre").element_handle()
        editor.press("Home")
        live.page.wait_for_function("code => code.scrollLeft < 20", arg=code)
        editor.press("End")
        live.page.wait_for_function("code => code.scrollLeft > 500", arg=code)
        editor.fill("")
        editor.press_sequentially("def half(n):\nreturn n / 0\n")
        editor.press("Shift+Tab")
        editor.press_sequentially("half(2)")
        assert live.run(editor) == "Python stopped with an error in the cell “setup”."
        assert live.bar.get_by_role("link").get_attribute("href") == "#code-setup"
        assert "setup" in live.cell("setup").locator(".live-tools").inner_text()
        assert editor.input_value() == "def half(n):\n    return n / 0\nhalf(2)"
        assert live.page.locator(".live-error").inner_text().splitlines() == [
            "line 3: half(2)",
            "line 2: return n / 0",
            "ZeroDivisionError: division by zero",
        ]
        assert live.visit.check() == []
        editor.press("Escape")
        editor.press("Tab")
        assert live.page.evaluate("document.activeElement.textContent") == "Run"

        editor.fill("while True: pass")
        editor.press("Shift+Enter")
        cell_of(editor).and_(live.page.locator("[aria-busy]")).wait_for()
        assert "Stopped" in live.press("Stop")
        assert editor.input_value() == "while True: pass"
        editor.fill("print(6 * 7)")
        live.run(editor)
        assert cell_of(editor).locator(".stream").inner_text().strip() == "42"

    @pytest.mark.parametrize("lost", ["pyodide.mjs", "pyodide.asm.wasm", "numpy-*"])
    def test_a_missing_runtime_is_explained(self, open_tab, server, lost):
        visit = open_tab(server)
        visit.page.context.route(f"**/pyodide/{lost}", lambda route: route.fulfill(status=404))
        live = Live(visit, MODEL)
        assert "Python could not be loaded from 127.0.0.1" in live.done()
        assert live.page.locator("#table-09").is_visible()

    def test_a_cell_gives_what_a_fresh_notebook_would(self, open_tab, server, tmp_path):
        live = Live(open_tab(server), "scam_2j3k/findings")
        name = "try-no-spawning"
        editor, output = live.named(name), live.output(name)
        published = editor.input_value()
        editor.fill(f'f = settings["A"]["f_last"]; f *= 2\n{published}')
        doubled = published_2j3k().run(f_last=2 * published_2j3k()["f_last"]).n.loc[2, 1975]
        for _ in range(2):
            live.run(editor)
            assert f"{doubled / 1e6:.0f} billion" in output.inner_text()
        live.cell(name).get_by_role("button", name="Reset cell").click()
        live.run(editor)
        assert f"{published_2j3k().run().n.loc[2, 1975] / 1e6:.0f} billion" in output.inner_text()

        editor.fill(
            "%matplotlib inline\nimport matplotlib.pyplot as plt\n"
            "plt.plot([1, 2]); plt.show(); print('after')\n"
            "runs['A'].n.to_csv('n.csv')\npublished_2j3k?"
        )
        assert live.run(editor) == "Done."
        assert output.locator("> img + .stream").inner_text().strip() == "after"
        assert "Return run A or B" in output.inner_text()
        assert "\x1b" not in output.inner_text()
        with live.page.expect_download() as download:
            output.get_by_role("link", name="Download n.csv").click()
        written = pd.read_csv(download.value.path(), index_col=0).to_numpy()
        assert written == pytest.approx(published_2j3k().run().n.to_numpy())

    def test_an_answer_keeps_its_published_numbers(self, open_tab, server):
        live = Live(open_tab(server), "xsa/method")
        answers = live.page.locator(".sd-dropdown")
        before = answers.all_text_contents()
        editor = live.named("changed")
        editor.fill(editor.input_value().replace("new_net, 2, 1", "new_net, 3, 1"))
        live.press("Run all")
        assert live.page.locator(".quotes-too_many[data-live=edited]").count() == 1
        assert answers.all_text_contents() == before
        assert answers.locator("[data-live]").count() == 0

    def test_staying_live_starts_later_pages_until_it_is_turned_off(self, open_tab, server):
        visit = open_tab(server)
        Live(visit, "start/capelin").work.get_by_label("Stay live").check()
        live = Live(visit, MODEL, by_itself=True)
        assert live.done().startswith("Ready")
        assert live.page.evaluate("document.activeElement.tagName") == "BODY"
        # The page runs its cells ahead, unseen. Once it has, a late one needs none above it.
        (worker,), deadline = live.page.workers, time.monotonic() + 300
        while worker.evaluate(CELLS_BEHIND) <= 10 and time.monotonic() < deadline:
            live.page.wait_for_timeout(1000)
        live.run(live.named("one-year-ahead"))
        assert live.page.evaluate("results[0].outputs[0].text").startswith("Run A: ")

        live.work.get_by_label("Stay live").uncheck()
        asked = []
        visit.page.on("request", lambda request: asked.append(request.url))
        assert visit.open("chapters/vpa/model.html").locator(".live-offer").is_visible()
        assert [url for url in asked if "pyodide" in url or "scripts-" in url] == []

    def test_on_an_ipad_python_is_told_that_it_is_one(self, open_tab, server):
        visit = open_tab(server)
        visit.page.add_init_script(
            "Object.defineProperties(navigator, "
            "{platform: {value: 'MacIntel'}, maxTouchPoints: {value: 5}})"
        )
        live = Live(visit, "start/capelin")
        assert live.run(live.named("try-no-spawning")) == "Done."
        assert live.page.workers[0].evaluate("navigator.platform") == "iPad"

    def test_a_restart_needs_none_of_the_files_that_a_deployment_removes(self, open_tab, server):
        live = Live(open_tab(server), "start/capelin")
        live.done()
        live.page.context.route(OUR_FILES, lambda route: route.fulfill(status=404))
        live.press("Reset page")
        assert live.run(live.named("try-no-spawning")) == "Done."

    def test_the_readers_own_files_are_assessed_and_go_nowhere(self, open_tab, server, tmp_path):
        stock, (live, sent) = Stock(tmp_path), (Live(open_tab(server), "reference/own_data"), [])
        live.done()
        live.page.context.on("request", lambda request: sent.append(request.url))
        picker, editor = live.page.locator(".live-file input"), live.named("my-file")
        results = live.output("table-mine")

        def pick(*paths):
            with live.page.expect_event("filechooser") as chooser:
                picker.click()
            chooser.value.set_files(paths)
            live.page.locator("#code-table-mine .cell_output[data-live=outdated]").wait_for()

        def run(command):
            old = re.search(r'(?s)my_command = """(.*?)"""', editor.input_value())[1]
            live.replace(editor, old, command)
            return live.run(editor), " ".join(live.output("my-file").inner_text().split())

        def downloaded(name):
            with live.page.expect_download() as download:
                results.get_by_role("link", name=f"{name}.csv").click()
            return pd.read_csv(download.value.path())

        def check(stock):
            ours, given = stock.run(), stock.biology | {"fbar": (2, 4)}
            for name, table in {
                "n_and_f": ours.to_frame(),
                "summary": ours.summary(**given),
                "catch_options": catch_options(ours, "sq,F0.1", **given).drop(columns="note"),
            }.items():
                assert downloaded(name)[list(table)].to_numpy() == pytest.approx(
                    table.to_numpy(), 1e-5
                )

        pick(*tmp_path.iterdir())
        status, said = run(f"xsa INDEX.DAT {TUNED} --catch-options sq,F0.1")
        assert (status, "INDEX.DAT: read catch (cn.dat)" in said) == ("Done.", True)
        check(stock)

        # The same names, with other numbers in them.
        code, other = editor.input_value(), Stock(tmp_path, seed=1)
        pick(tmp_path / "cn.dat", tmp_path / "tun.dat")
        assert editor.input_value() == code
        assert live.run(editor) == "Done."
        check(other)

        book = Workbook()
        for row in [["age", 2001, 2002], [1, 1234, 900], [2, 700, 650], ["3+", 90, 80]]:
            book.active.append(row)
        book.save(tmp_path / 'my "<b>" fish.xlsx')
        (tmp_path / "bad.csv").write_text("age,2001,2002\n1,9,<img src=x onerror=alert(1)>\n2,7,6")
        pick(tmp_path / 'my "<b>" fish.xlsx', tmp_path / "bad.csv")
        status, said = run("""vpa 'my "<b>" fish.xlsx' --m nm.dat --f-last 1 --f-ratio 1 """)
        assert status == "Done."
        assert "age 3+ is treated as one true age" in said
        assert re.search("Picked, but not named in the command: .*bad.csv", said)
        assert "1,234" in results.inner_text()
        status, said = run("vpa bad.csv --m 0.2 --f-last 1 --f-ratio 1")
        assert ("stopped with an error" in status, "<img src=x" in said) == (True, True)
        assert results.get_attribute("data-live") == "outdated"
        assert live.page.locator("article img[src=x]").count() == 0
        assert [url for url in sent if not url.startswith(("data:", "blob:"))] == []

    @pytest.mark.parametrize("name", ["scam_3no/runs", "capsex/model"])
    def test_a_page_gives_its_stored_results(self, open_tab, server, name):
        assert differences_from_stored(Live(open_tab(server), name), name) == ""


@needs_runtime
@pytest.mark.every_page
class TestEveryPage:
    @pytest.mark.parametrize("name", RUNNABLE)
    def test_it_gives_its_stored_results(self, open_tab, server, name):
        start, live = time.monotonic(), Live(open_tab(server), name)
        live.done()
        ready = time.monotonic()
        differences = differences_from_stored(live, name)
        print(f"{name}: ready in {ready - start:.0f} s, ran in {time.monotonic() - ready:.0f} s")
        assert not differences, differences
