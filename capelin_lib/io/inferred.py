"""Inputs that the papers did not print, recovered from numbers that they did."""

import pandas as pd

from capelin_lib.io.papers import Transcription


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
