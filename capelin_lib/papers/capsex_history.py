"""The outside data, arranged as CAPSEX takes them, and the parameters that we fit to them."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import pandas as pd

from capelin_lib.arrays.grid import Floats
from capelin_lib.capsex import cod, curves
from capelin_lib.capsex.calibration import (
    RECRUITMENT,
    Winters,
    autumn_f,
    fit_predation,
    fit_recruitment,
)
from capelin_lib.capsex.estimation import Fit, History, estimate
from capelin_lib.capsex.maturation import proportion_mature
from capelin_lib.capsex.parameters import Parameters
from capelin_lib.capsex.predation import cod_capacity
from capelin_lib.capsex.stock import AGES, LENGTHS, Stock, weight_at_length
from capelin_lib.papers import barents
from capelin_lib.papers.capsex_catch import Catches
from capelin_lib.papers.capsex_parameters import check_reading
from capelin_lib.papers.transcription import Transcription

#: The paper's surveys, the springs between them, and the springs of its cod stomach data.
SURVEYS = range(1972, 1991)
SPRINGS = range(1973, 1991)
STOMACHS = range(1984, 1990)


class BarentsSea:
    """The real surveys, catches and cod. `p` fills gaps, and supplies what is not fitted.

    `reading` is the winter catch to use: "low", "central" or "high", as in `capsex_catch`.
    """

    def __init__(self, p: Parameters, reading: str = "central") -> None:
        check_reading(reading)
        self.p, self.reading, self.catches = p, reading, Catches(p)
        self.survey, self.catch, self.cod = barents.survey(), barents.catch(), barents.cod()

    def stock(self, year: int) -> Stock:
        """Return one October's survey, half of it female. An unweighed group takes `p`'s curve."""
        rows = self.survey.xs(year)
        n, weight = rows[list(AGES)].to_numpy(float).T / 2, rows["weight"].to_numpy(float)
        weight = np.where(np.isnan(weight), weight_at_length(self.p), weight)
        return Stock.from_survey(np.array([n, n]), weight)

    def catch_after(self, year: int) -> Floats:
        """Return billions of a survey's immature fish caught in the next 12 months, by age."""
        autumn = self.catch.xs(year).reindex(AGES).to_numpy(float)[:, 9:]
        older = self.catch.xs(year + 1).reindex(np.add(AGES, 1), fill_value=0).to_numpy(float)
        return np.hstack([autumn, older[:, :9]])

    @cached_property
    def history(self) -> History:
        """The surveys of 1972 to 1990. They have neither sex nor weights in the catch."""
        stocks = [self.stock(year) for year in SURVEYS]
        n = np.array([stock.n for stock in stocks])
        weight = np.array([np.broadcast_to(s.first_weight, s.n.shape) for s in stocks])
        catch = np.array([self.catch_after(year) for year in SURVEYS[:-1]])
        unweighed = np.full(catch.shape[:2], np.nan)
        return History(n, weight, catch, unweighed, pooled=True, immature_catch=True)

    @cached_property
    def fit(self) -> Fit:
        """The double iteration, in the paper's adopted variant."""
        return estimate(self.history)

    @cached_property
    def preference(self) -> float:
        """The fleet's preference for long fish under this reading, per cm."""
        return self.catches.preference(self.reading, SURVEYS)

    def seasons(self, years: Iterable[int]) -> pd.DataFrame:
        """Return the Mt caught in each calendar year, by season and kind of fish."""
        rows = {year: self.catches.split(year, self.preference) for year in years}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")

    def winter_catch(self, years: range) -> Floats:
        """Return the Mt of maturing fish caught from January to March of each year."""
        # ICES rounds its totals, so a year with almost no fishery can come out just below zero.
        return np.asarray(np.maximum(self.seasons(years)["winter maturing"].to_numpy(), 0))

    def autumn_catch(self, springs: range) -> Floats:
        """Return the Mt of maturing fish caught from October to December before each spring."""
        return self.seasons(year - 1 for year in springs)["autumn maturing"].to_numpy(float)

    def cod_at_age(self, column: str, years: range) -> Floats:
        """Return one column of the cod assessment as ``(year, age)``, for ages 3 to 10."""
        return self.cod[column].unstack().loc[list(years), list(cod.COD_AGES)].to_numpy(float)

    def capacity(self, years: range) -> Floats:
        """Return `cod_capacity` in each of some springs."""
        n, mature, weight = (self.cod_at_age(name, years) for name in ("n", "mature", "weight"))
        april = barents.kola_temperature()[4].reindex(years)
        return cod_capacity(n * (1 - mature), weight, april)

    def winters_of(self, springs: range) -> Winters:
        """Return some winters. Outside the paper's years, M and Tables 4 and 5 take their means."""
        paper = Transcription("capsex")
        gain = paper.table("table_04").rename(index=lambda period: int(period[-4:]))
        overlap = paper.table("table_05")["overlap"]
        m = pd.Series(self.fit.mortality, SPRINGS)
        mortality = np.asarray(m.reindex(springs, fill_value=m.mean()), float)
        share = proportion_mature(self.fit.length_at_maturity[0], self.p.maturation_slope)
        stocks = [self.stock(year - 1) for year in springs]
        maturing = np.array([stock.biomass(stock.n * share).sum(0) for stock in stocks])
        return Winters(
            maturing=maturing,
            weight_gain=gain.reindex(springs).fillna(gain.mean()).to_numpy(float)[:, [0, 1, 2, 2]],
            mortality=mortality,
            autumn_f=autumn_f(self.autumn_catch(springs) / maturing.sum(1), mortality),
            capacity=self.capacity(springs),
            overlap=overlap.reindex(springs, fill_value=overlap.mean()).to_numpy(float),
            catch=self.winter_catch(springs),
        )

    @cached_property
    def winters(self) -> Winters:
        """The winters of 1973 to 1990."""
        return self.winters_of(SPRINGS)

    def eaten_in(self, springs: range) -> Floats:
        """Return the Mt eaten by immature cod of ages 3 to 10, away from Svalbard, in 1984 to 2010.

        This reads the file's ration as one for the whole quarter.
        """
        c = barents.cod_stomachs().query("age >= 3")
        kilotonnes = c["n"] * (1 - c["mature"]) * (1 - c["svalbard"]) * c["ration"]
        return np.asarray(kilotonnes.groupby("year").sum().loc[list(springs)] / 1000)

    @cached_property
    def eaten(self) -> Floats:
        """The Mt eaten in 1984 to 1989."""
        return self.eaten_in(STOMACHS)

    def year_classes(self, p: Parameters) -> pd.DataFrame:
        """Return hindcast `spawners`, `young` and `older` herring, and surveyed `recruits`."""
        paper = Transcription("capsex")
        table = pd.DataFrame({"spawners": self.winters.hindcast(p).spawners}, SPRINGS)
        table["young"] = paper.table("table_07")["young_herring"]
        table["older"] = paper.table("table_06")["older_herring"].reindex(SPRINGS, fill_value=0)
        table["recruits"] = self.survey[2].groupby("year").sum().shift(-2)
        return table.loc[: SURVEYS[-1] - 2]

    @cached_property
    def with_predation(self) -> Parameters:
        """`p`, with its predation fitted to the stomachs."""
        return fit_predation(self.winters[np.isin(SPRINGS, STOMACHS)], self.eaten, self.p)

    def refit_reading(self) -> dict[str, float]:
        """Return this reading's column of ``readings.csv``."""
        p = self.with_predation
        classes = self.year_classes(p)
        spawners, young, older, observed = classes.to_numpy(float).T
        curve = fit_recruitment(spawners, young, older, observed, p)
        return self._predation() | {name: getattr(curve, name) for name in RECRUITMENT}

    def refit(self) -> dict[str, float]:
        """Return every value that ``parameters.csv`` marks as fitted."""
        fitted = self._capelin_curves() | self._cod_curves() | self._predation()
        # The paper's curve leaves a third of the variance of the recruits in its residuals.
        noise = np.sqrt(self.year_classes(self.p)["recruits"].to_numpy().var(ddof=1) / 3)
        return fitted | {
            "temperature": float(barents.kola_temperature()[4].reindex(SURVEYS).mean()),
            "recruitment_noise": float(noise),
            "start_recruits": float(self.survey[2].xs(SURVEYS[-1] + 1).sum()),
        }

    def _predation(self) -> dict[str, float]:
        p = self.with_predation
        last_two = self.winters.hindcast(p).spawners[-2:]
        return {
            "predation_scale": p.predation_scale,
            "predation_half": p.predation_half,
            "start_spawners_1989": float(last_two[0]),
            "start_spawners_1990": float(last_two[1]),
        }

    def _capelin_curves(self) -> dict[str, float]:
        n = self.history.n.sum(1)
        fitted = {}
        fitted["recruit_length"] = curves.length_moments(n[:, 0].sum(0))[0]
        spreads = [curves.length_moments(year)[1] for year in n[:, 0]]
        fitted["recruit_length_sd"] = float(np.average(spreads, weights=n[:, 0].sum(1)))
        for age, fish in ((2, n[-1, 0]), (3, n[-1, 1:].sum(0))):
            mean, sd = curves.length_moments(fish)
            fitted[f"start_number_{age}"] = float(fish.sum())
            fitted[f"start_length_{age}"], fitted[f"start_length_sd_{age}"] = mean, sd
        fitted["weight_at_14_cm"], fitted["weight_exponent"] = curves.power_curve(
            np.tile(LENGTHS / 14, len(n)), self.history.weight[:, 0, 0].ravel(), n.sum(1).ravel()
        )
        return fitted

    def _cod_curves(self) -> dict[str, float]:
        n, weight, mature, f = (self.cod_at_age(name, SURVEYS)[-1] for name in self.cod.columns)
        c: dict[str, float] = {}
        c["cod_weight_at_5"], c["cod_weight_exponent"] = curves.power_curve(
            cod.COD_AGES / 5, weight, n
        )
        c["cod_age_at_maturity"], c["cod_maturity_slope"] = curves.cod_ogive(mature, top=1.0)
        c["cod_age_at_selection"], c["cod_selection_slope"] = curves.cod_ogive(f)
        c["start_cod"] = float((n * (1 - mature) * weight).sum() / 1000)
        return c
