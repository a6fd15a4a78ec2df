"""On each paper's model page, one input is changed, and every table must follow the library."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from capelin_lib.book.execution import read
from capelin_lib.book.live.cells import describe, is_live
from capelin_lib.capsex import cod
from capelin_lib.capsex.fishing import autumn_shares
from capelin_lib.capsex.maturation import maturing
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.stock import starting_stock
from capelin_lib.capsex.year import step
from capelin_lib.papers import published
from capelin_lib.papers.capsex_parameters import shipped_parameters
from capelin_lib.papers.paths import CHAPTERS
from capelin_lib.papers.transcription import Transcription
from tests.book.live_page import Live, needs_browser, needs_runtime
from tests.book.reader import play

#: Each table's cells by row and column. A wide table goes on in a second block.
TABLES = """Object.fromEntries([...document.querySelectorAll(".ledger-caption")].map(caption => {
  const cells = [];
  for (let block = caption; (block = block.nextElementSibling)?.matches("div, .ledger-note"); ) {
    if (cells.length && block.matches(".ledger-note")) break;
    const heads = block.querySelectorAll("thead th");
    for (const cell of block.querySelectorAll("td")) {
      const text = (cell.querySelector("b") ?? cell).innerHTML.split("<br>")[0];
      const place = [cell.parentNode.cells[0], heads[cell.cellIndex]].map(e => e.textContent);
      if (text) cells.push([...place, text.replace(/<[^>]*>|[,✗≈?∅ ]/g, "")]);
    }
  }
  return [caption.id, cells];
}))"""
#: How far a number may be from the library's, beyond its rounding: as a share, and absolutely.
EXACT = 1e-9, 0


def with_rows(table, **rows):
    return pd.concat([table, pd.DataFrame(rows).T])


def scam_2j3k():
    tables = {}
    for name, (stock, mortality, ahead) in {"A": (9, 10, 11), "B": (12, 13, 14)}.items():
        given = published.published_2j3k(name)
        run, biology = given.run(m=0.4), (given.weight, given["maturity"])
        total, mature = run.biomass(given.weight) / 1e6, run.biomass(*biology) / 1e6
        next_year = run.project(f=0, recruits=np.exp(np.log(run.n.loc[2]).mean()))
        tables |= {
            f"table-{stock:02}": with_rows(run.n, total_biomass=total, mature_biomass=mature),
            f"table-{mortality}": run.f,
            f"table-{ahead}": with_rows(
                next_year.n, mature_biomass=next_year.biomass(*biology) / 1000
            ),
        }
    return "m = 0.3", "m = 0.4", tables


def scam_3no():
    one, two = (published.published_3no(model).run(m=0.4).f for model in (1, 2))
    return "m = 0.3", "m = 0.4", {"table-possible": one, "table-impossible": two}


def vpa():
    given, paper = published.published_vpa(), Transcription("vpa")
    run = given.run(m=1.2 * given["m"])
    tonnes = run.n * given.weight / 1000
    tables = {
        "table-exact-f": run.f,
        "table-exact-n": run.n,
        "table-03": run.f,
        "table-04": with_rows(run.n, total=run.n.sum()),
        "table-05": with_rows(tonnes, total=tonnes.sum()),
        "table-weights": 1000 * paper.table("table_05") / paper.table("table_04"),
    }
    return "\nm = paper", "\nm = 1.2 * paper", tables


def maturation():
    given, paper = published.published_maturation(), Transcription("maturation")
    p = given.run(m=0.6).p
    by_class = {
        born: {age: p[born + age - 1][age - 1] for age in range(3, 7) if born + age - 1 in p}
        for born in range(1967, 1974)
    }
    rates = pd.DataFrame(by_class).T
    tables = {
        "table-02": paper.table("table_02"),
        "table-05": with_rows(rates, mean=rates.mean()),
        "table-06": paper.table("table_06"),
    }
    return "m = 0.3", "m = 0.6", tables


def fates(p, m):
    stock = starting_stock(p)
    appetite = p.overlap.mean() * cod.appetite(cod.next_cod(cod.starting_cod(p), 400, p), p)
    sea = Conditions(m, p.growth.mean(axis=0), p.weight_gain.mean(axis=0), appetite)
    after, winter = step(stock, sea, 0, p, autumn_f=0.02, quota=0.5)
    everyone, ripe = stock.n.sum(), maturing(stock, p).sum()
    alive, caught = autumn_shares(0.02, m)
    billions = {
        "caught in autumn": everyone * caught,
        "died in autumn": everyone * (1 - alive - caught),
        "caught in winter": ripe * winter.caught,
        "eaten in winter": ripe * winter.preyed,
        "spawned": ripe * winter.alive,
        "died immature after January": (everyone - ripe) * alive * (1 - np.exp(-9 * m)),
        "alive next October": after.n.sum(),
    }
    return pd.DataFrame({"billions": billions})


def capsex():
    return "m = p.mortality.mean()", "m = 0.1", {"table-fates": fates(shipped_parameters(), 0.1)}


def wrong_cells(cells, expected):
    table, (relative, absolute) = expected if isinstance(expected, tuple) else (expected, EXACT)
    named = table.rename(index=str, columns=str).rename(
        **dict.fromkeys(("index", "columns"), lambda name: name.replace("_", " "))
    )
    wrong = []
    for row, column, text in cells:
        value = named.at[row, column]
        rounding = 0.5 * 10.0 ** -len(text.partition(".")[2])
        near = pytest.approx(value, abs=rounding + absolute + relative * abs(value))
        if float(text.replace("∞", "inf")) != near:
            wrong.append((row, column, text, value))
    return wrong


def shown_fates(results):
    html = "".join(out["data"].get("text/html", "") for out in results["table-fates"]["outputs"])
    found = re.findall(r"<th[^>]*>([^<]+)</th>\s*<td[^>]*>([\d.]+)</td>", html)
    return [(row, "billions", text) for row, text in found]


def test_every_fate_follows_an_edit_to_capsexs_maturation():
    edits = [
        ("13.68, 14.00", "14.5, 14.00", {"female_length_at_maturity": 14.5}),
        ("13.68, 14.00", "13.68, 13.0", {"male_length_at_maturity": 13.0}),
        ("p_1=0.6", "p_1=0.2", {"maturation_slope": 0.2}),
    ]
    cells = [describe(c) for c in read(CHAPTERS / "capsex" / "model.ipynb").cells if is_live(c)]
    edited = [[c | {"source": c["source"].replace(*edit[:2])} for c in cells] for edit in edits]
    before, *afters = map(shown_fates, play([(page, None) for page in [cells, *edited]]))
    p = shipped_parameters()
    for (*_, change), after in zip(edits, afters, strict=True):
        expected = fates(replace(p, **change), p.mortality.mean())
        assert [row for row, *_ in after] == list(expected.index)
        assert wrong_cells(before, expected)
        assert (change, wrong_cells(after, expected)) == (change, [])


@needs_browser
@needs_runtime
class TestAfterAnEdit:
    @pytest.mark.parametrize("library", [scam_2j3k, scam_3no, vpa, maturation, capsex])
    def test_every_cell_of_every_table_is_the_librarys(self, open_tab, server, library):
        old, new, expected = library()
        live = Live(open_tab(server), f"{library.__name__}/model")
        before = live.page.evaluate(TABLES)
        live.replace(live.named("setup"), old, new)
        assert live.press("Run all") == "Done."
        tables = live.page.evaluate(TABLES)
        assert tables.keys() == expected.keys()
        assert any(wrong_cells(before[name], expected[name]) for name in expected)
        for name, cells in tables.items():
            assert len(cells) >= len(before[name]) > 0
            assert (name, wrong_cells(cells, expected[name])) == (name, [])

    def test_a_caption_and_a_csv_are_those_of_the_readers_run(self, open_tab, server):
        live = Live(open_tab(server), "scam_2j3k/model")
        assert "F = 0.213" in live.page.locator("#table-09").inner_text()
        live.replace(live.named("walk"), "0.213", "0.3")
        live.press("Run all")
        caption = live.page.locator("#table-09")
        assert re.match(r"Table 9, with your edit\. [^=]*$", caption.inner_text())
        with live.page.expect_download() as download:
            caption.get_by_role("link", name="CSV").click()
        given = published.published_2j3k()
        n = given.run(f_last=given["f_last"] * 0.3 / 0.213).n.to_numpy()
        found = pd.read_csv(download.value.path(), index_col=0).to_numpy()[:4]
        assert found == pytest.approx(n, abs=0.51)
        assert live.output("figure-cohort").get_attribute("data-live") == "published"
        live.replace(live.named("setup"), "# grams", "# g")
        live.press("Run all")
        assert live.output("figure-cohort").get_attribute("data-live") == "same"
