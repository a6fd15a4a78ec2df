"""After an edit, the tables of SCAM 1 and 2 show a whole run from the inputs."""

import re
from io import StringIO
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest

from capelin_lib.book.execution import read
from capelin_lib.book.live.cells import describe, is_live
from capelin_lib.papers.paths import CHAPTERS
from capelin_lib.papers.published import published_3no
from tests.book.reader import play


def edited_tables(old, new):
    """Run the page with one change, and return the CSV of each table that shows the change."""
    cells = [describe(c) for c in read(CHAPTERS / "scam_3no/runs.ipynb").cells if is_live(c)]
    assert sum(cell["source"].count(old) for cell in cells) == 1
    (results,) = play([([c | {"source": c["source"].replace(old, new)} for c in cells], None)])
    assert {name: result["error"] for name, result in results.items() if result["error"]} == {}
    outputs = [output for result in results.values() for output in result["outputs"]]
    html = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    tables = {}
    for link in re.findall(r"<a [^>]*_edited\.csv[^>]*>", html):
        text = unquote(re.search(r'href="data:[^,]*,([^"]*)"', link)[1])
        tables[re.search(r"table_(\w+)_edited", link)[1]] = pd.read_csv(StringIO(text), index_col=0)
    return tables


@pytest.mark.parametrize(("model", "table"), [(1, 11), (2, 14)])
def test_a_change_of_m_reaches_every_step_of_a_cohort(model, table):
    tables, given = edited_tables("m = 0.3", "m = 0.4"), published_3no(model)
    run, years = given.run(m=0.4), [str(year) for year in range(1972, 1978)]
    stock = tables[f"{table}a"][years]
    assert stock.loc[["3", "4", "5+"]].to_numpy() == pytest.approx(run.n.to_numpy(), abs=0.51)
    assert tables[f"{table}b"].to_numpy() == pytest.approx(run.f.to_numpy(), abs=0.0051)
    # No fish of age 2 was caught in 1972, so that year's biomass is the library's.
    biomass = run.biomass(given.weight, given["maturity"])[1972] / 1000
    assert stock.loc["mature_biomass", "1972"] == pytest.approx(biomass, abs=0.51)
    assert stock.loc["2", "1972"] == pytest.approx(run.n.loc[3, 1973] * np.exp(0.4), abs=0.51)


def test_a_terminal_f_that_the_paper_did_not_try_scales_every_year():
    tables, given = edited_tables("14: (2, 1.0)", "14: (2, 0.5)"), published_3no(2)
    run = given.run(f_last=given["f_last"] / 2, f_oldest=given["f_oldest"] / 2)
    stock = tables["14a"].loc[["3", "4", "5+"], "1972":"1977"]
    assert stock.to_numpy() == pytest.approx(run.n.to_numpy(), abs=0.51)
