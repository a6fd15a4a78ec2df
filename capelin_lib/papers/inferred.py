"""Inputs that the papers did not print, recovered from numbers that they did."""

import numpy as np
import pandas as pd

from capelin_lib.papers.transcription import Transcription


def hours_by_age() -> pd.DataFrame:
    """Return the trawling hours in Div. 2J3K that each age's catch and catch rate imply.

    This is Table 3 of the maturation paper over its Table 4, as ages by years. Within a year
    every age should give the same hours.
    """
    paper = Transcription("maturation")
    catch, rate = paper.table("table_03").drop("CPUE"), paper.table("table_04")
    rates = {
        year: {age: rate.loc[year - age, age] for age in catch.index} for year in catch.columns
    }
    return 1000 * catch / pd.DataFrame(rates)


def autumn_fishery() -> pd.DataFrame:
    """Return trawling hours and tonnes caught in Div. 2J3K, for 1972 to 1979.

    The median over ages keeps a slip in one cell out of the result.
    """
    hours = hours_by_age().median()
    per_hour = Transcription("maturation").table("table_03").T["CPUE"]
    return pd.DataFrame({"hours": hours, "tonnes": hours * per_hour}).rename_axis("year")


def spawning_catch() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the catch in Div. 3NO before and during spawning, in thousands of fish.

    This is Table 9 of the 1978 paper, which has no catch at age 2 in 1972.
    """
    table = Transcription("scam_3no").table("table_09").fillna(0)
    before, during = (pd.DataFrame(table.xs(part, level="part")) for part in ("before", "during"))
    return before, during


def _mature_in_scam1(paper: Transcription, stock: pd.DataFrame) -> "pd.Series[float]":
    """Return the mature fish of a printed SCAM 1 run as its authors counted them, in thousands.

    A step back keeps the proportion mature that their search ended on, which two printed numbers
    of a cohort and the catch between them fix. The fish caught at age 2 count as mature.
    """
    before, during = spawning_catch()
    catch, by_age = (before + during).T, stock.T
    total = by_age["5+"] + catch[2].reindex(by_age.index, fill_value=0)
    growth = np.exp(paper.stated("natural_mortality"))
    for age, older in [(3, by_age[4]), (4, by_age["5+"])]:
        s, c_d = paper.stated(f"spawning_mortality_{age}"), during.T[age]
        died = by_age[age] - older.shift(-1) * growth - catch[age]
        mature = before.T[age] + (died + c_d) / (1 - np.exp(-s * (1 + c_d / died)))
        assumed = paper.stated(f"mature_at_{age}") * by_age[age]
        total += mature.where(mature.index < catch.index.max(), assumed)
    return total


def spawning_fishery() -> pd.DataFrame:
    """Return the mean weight of a spawner (g) and the catch (t) in Div. 3NO, for 1972 to 1978.

    The weights come from the 1978 paper's Table 10a alone, so that its other five runs can test
    them. Each is within 0.002 of a whole tenth of a gram. The catch is Table 9 times the weight.
    """
    paper = Transcription("scam_3no")
    stock = paper.table("table_10a").iloc[:, 1:]
    weight = (1000 * stock.T["mature_biomass"] / _mature_in_scam1(paper, stock)).round(1)
    before, during = spawning_catch()
    tonnes = (before + during).sum() * weight / 1000
    return pd.DataFrame({"weight": weight, "tonnes": tonnes}).rename_axis("year")


def spawning_terminal_f() -> pd.DataFrame:
    """Return F at age 5+ in the 1978 paper, as its three values for 1977 by years.

    Both models use the same values. The scan has lost some, which Tables 13b-15b or the text give.
    """
    paper = Transcription("scam_3no")
    tables = {0.8: "table_13b", 1.0: "table_14b", 1.2: "table_15b"}
    rows = pd.DataFrame({f: paper.table(item).loc["5+"] for f, item in tables.items()}).T
    rows[1977] = rows.index
    return rows


def vpa_weights() -> pd.DataFrame:
    """Return the 1985 paper's weights at age, in whole grams: its Table 5 over its Table 4."""
    paper = Transcription("vpa")
    return (1000 * paper.table("table_05") / paper.table("table_04")).drop("total").round()
