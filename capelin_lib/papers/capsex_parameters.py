"""The parameters of CAPSEX that ship with the book. They need no download."""

import numpy as np
import pandas as pd

from capelin_lib.capsex.calibration import RECRUITMENT
from capelin_lib.capsex.parameters import Parameters
from capelin_lib.capsex.scenario import check_name
from capelin_lib.papers.paths import DATA
from capelin_lib.papers.transcription import Transcription

#: The paper's values for the gaps in Table 3, in cm a year.
LEAST_GROWTH = {"length_females": 2.0, "length_males": 2.5}
#: The readings of the historical winter catch. `capsex_catch` defines them.
READINGS = ("low", "central", "high")


def check_reading(reading: str) -> None:
    """Refuse a `reading` that is not one of `READINGS`."""
    check_name("reading", reading, READINGS)


def parameter_table() -> pd.DataFrame:
    """Return each parameter's value, unit, meaning and origin: printed, fitted or assumed."""
    return pd.read_csv(DATA / "capsex" / "parameters.csv", index_col="name", keep_default_na=False)


def reading_table() -> pd.DataFrame:
    """Return the parameters that depend on the winter catch, with a column for each reading."""
    return pd.read_csv(DATA / "capsex" / "readings.csv", index_col="name")


def fitted_under(reading: str, *, recruitment: bool = False) -> dict[str, float]:
    """Return what we fit under a reading of the winter catch, as a `Scenario`'s parameters.

    That is predation, and the two spawning stocks that a run starts from. With `recruitment`, our
    own recruitment curve comes too, to replace the paper's Table 8.

    >>> fitted_under("central")["predation_half"] == shipped_parameters().predation_half
    True
    """
    check_reading(reading)
    column = reading_table()[reading].drop([] if recruitment else list(RECRUITMENT))
    return {str(name): float(value) for name, value in column.items()}


def cod_fits() -> dict[str, dict[str, float]]:
    """Return predation as fitted to the paper's winters of cod stomachs, and to all of them.

    The first is the shipped pair. Both take the central reading of the winter catch.

    >>> list(cod_fits())
    ['6 winters', '27 winters']
    """
    later = pd.read_csv(DATA / "capsex" / "all_stomachs.csv", index_col="name")["value"]
    first = parameter_table()["value"][later.index]
    return {
        name: {str(key): float(value) for key, value in fit.items()}
        for name, fit in (("6 winters", first), ("27 winters", later))
    }


def shipped_parameters(reading: str = "central") -> Parameters:
    """Return `parameter_table` together with the paper's Tables 3 to 7.

    Another `reading` of the winter catch puts its own values in place, from `fitted_under`.

    Two gaps are ours to fill. A missing growth in weight takes the mean of its column, and
    maturing fish of age 5 gain weight like those of age 4.
    """
    paper = Transcription("capsex")
    growth = paper.table("table_03")
    mortality = growth.pop("mortality")
    gain = paper.table("table_04").to_numpy(float)
    values = {str(name): float(value) for name, value in parameter_table()["value"].items()}
    if reading != "central":
        values |= fitted_under(reading)
    return Parameters(
        **values,
        mortality=mortality.to_numpy(float),
        growth=growth.fillna(LEAST_GROWTH).fillna(growth.mean()).to_numpy(float),
        weight_gain=np.c_[gain, gain[:, -1]],
        overlap=paper.table("table_05")["overlap"].to_numpy(float),
        older_herring=paper.table("table_06")["older_herring"].to_numpy(float),
        young_herring=paper.table("table_07")["young_herring"].to_numpy(float),
    )
