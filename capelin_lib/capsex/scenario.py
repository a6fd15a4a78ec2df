"""The description of a set of runs, checked when it is made."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

import numpy as np

from capelin_lib.capsex.parameters import Parameters

#: A process's place here picks its random stream, so new ones go at the end.
PROCESSES = (
    "mortality",
    "growth",
    "weight_gain",
    "overlap",
    "cod_recruitment",
    "recruitment",
    "young_herring",
    "herring_events",
)
MOST_YEARS = 1000
MOST_RUN_YEARS = 20_000_000

#: The parameters that a scenario may set, each with its least and greatest value.
SETTABLE = {
    "maturation_slope": (0.01, 5),
    "female_length_at_maturity": (5, 21),
    "male_length_at_maturity": (5, 21),
    "female_delay": (0, 5),
    "male_delay": (0, 5),
    "spawning_survival": (0, 1),
    "predation_scale": (0, 1000),
    "predation_half": (1e-6, 1000),
    "temperature": (-2, 15),
    "most_recruits": (0, 1e5),
    "young_herring_effect": (0, 1000),
    "older_herring_effect": (0, 1000),
    "recruitment_half": (1e-9, 1000),
    "recruitment_noise": (0, 1e5),
    "herring_event_chance": (0, 1),
    "cod_m": (0, 5),
    "cod_f": (0, 5),
    "cod_recruits_low": (0, 1e5),
    "cod_recruits_high": (0, 1e5),
    "start_spawners_1989": (0, 100),
    "start_spawners_1990": (0, 100),
    "start_recruits": (0, 1e5),
}


def check_name(kind: str, name: Any, known: Collection[str]) -> None:
    """Refuse a `name` that is not `known`, and suggest the nearest."""
    if not isinstance(name, str) or name not in known:
        near = get_close_matches(str(name), list(known), 1)
        hint = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(known)}"
        raise ValueError(f"unknown {kind} {name!r}: {hint}")


def check_number(name: str, value: Any, low: float, high: float, whole: bool = False) -> None:
    """Refuse a `value` that is not a number from `low` to `high`."""
    is_number = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high):
        span = f"from {low:,} to {high:,}" if high < math.inf else f"of {low} or more"
        raise ValueError(f"{name} must be a {'whole ' * whole}number {span}, not {value!r}")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A set of runs of the Barents Sea model, from October 1990.

    Parameters
    ----------
    years, replicates
        The length of a run, and how many to make. Year 1 has the spawning of April 1991.
    seed
        Scenarios with one seed meet the same random years, whatever else differs.
    random
        The processes to draw at random. The others are held at their means. By default all:
        mortality, growth, weight_gain, overlap, cod_recruitment, recruitment, young_herring
        and herring_events.
    autumn_f, winter_f
        Fishing mortality per month: on all fish from October to December, and on maturing fish
        from January to March.
    herring_events
        The years, counted from 1, in which a large herring year class hatches, in place of draws
        or the mean.
    young_herring
        The 0-group herring index of each year, in place of draws or the mean.
    parameters
        Values to use in place of the shipped ones, by name.
    recruitment_cv
        Multiply the expected recruits by lognormal noise with this coefficient of variation, and
        a mean of 1. By default the noise is the paper's, which is uniform and added.
    mortality
        The monthly mortalities to draw from, in place of those of the paper's Table 3.
    fleet_limit
        The greatest share of the maturing fish that the fleet can take in one winter month,
        whatever its quota or F. At 1 it can take the last fish. No rule is told of the limit.
    """

    years: int = 50
    replicates: int = 30
    seed: int = 0
    random: Sequence[str] = PROCESSES
    autumn_f: float = 0.0
    winter_f: float = 0.0
    herring_events: Sequence[int] | None = None
    young_herring: Sequence[float] | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    recruitment_cv: float | None = None
    mortality: Sequence[float] | None = None
    fleet_limit: float = 1.0

    def __post_init__(self) -> None:
        check_number("years", self.years, 1, MOST_YEARS, whole=True)
        check_number("replicates", self.replicates, 1, MOST_RUN_YEARS // self.years, whole=True)
        check_number("seed", self.seed, 0, math.inf, whole=True)
        check_number("autumn_f", self.autumn_f, 0, 10)
        check_number("winter_f", self.winter_f, 0, 10)
        check_number("fleet_limit", self.fleet_limit, 0, 1)
        for name in ("random", "herring_events", "young_herring", "mortality"):
            values = getattr(self, name)
            if values is None and name != "random":
                continue
            if isinstance(values, str | Mapping) or not isinstance(values, Collection):
                raise ValueError(f"{name} must be a list, not {values!r}")
            object.__setattr__(self, name, tuple(values))
        for process in self.random:
            check_name("process", process, PROCESSES)
        for year in self.herring_events or ():
            check_number("each year in herring_events", year, 1, self.years, whole=True)
        if self.herring_events and len(set(self.herring_events)) < len(self.herring_events):
            raise ValueError("herring_events names a year twice")
        if self.young_herring is not None and len(self.young_herring) != self.years:
            given = len(self.young_herring)
            raise ValueError(f"young_herring needs {self.years} values, one a year, not {given}")
        for index in self.young_herring or ():
            check_number("each value of young_herring", index, 0, 1000)
        if not isinstance(self.parameters, Mapping):
            raise ValueError(f"parameters must map names to numbers, not {self.parameters!r}")
        for name, value in self.parameters.items():
            check_name("parameter", name, SETTABLE)
            check_number(name, value, *SETTABLE[name])
        object.__setattr__(self, "parameters", dict(self.parameters))
        if self.recruitment_cv is not None:
            check_number("recruitment_cv", self.recruitment_cv, 0, 5)
            if "recruitment_noise" in self.parameters:
                raise ValueError("recruitment_cv takes the place of recruitment_noise: set one")
        if self.mortality == ():
            raise ValueError("mortality needs at least one value")
        for rate in self.mortality or ():
            check_number("each value of mortality, per month,", rate, -0.1, 1)

    def _applied_to(self, p: Parameters) -> Parameters:
        p = replace(p, **self.parameters)  # type: ignore[arg-type]
        if self.mortality is not None:
            p = replace(p, mortality=np.array(self.mortality, float))
        if p.cod_recruits_low > p.cod_recruits_high:
            raise ValueError("cod_recruits_low is above cod_recruits_high")
        return p
