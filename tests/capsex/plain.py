"""CAPSEX as the book's equations state it, one number at a time and without the library."""

from dataclasses import dataclass
from math import exp, log, sqrt
from statistics import NormalDist, fmean

from numpy.random import default_rng
from scipy.optimize import brentq

LENGTHS = [5.25 + group / 2 for group in range(32)]
COD_AGES = range(3, 11)
FEMALE, MALE = 0, 1
# A seed's meaning is a promise to users, so the order of the streams is written out here too.
STREAMS = (
    *("survey_error", "mortality", "growth", "weight_gain", "overlap"),
    *("cod_recruitment", "recruitment", "young_herring", "herring_events"),
)


def logistic(x):
    return 1 / (1 + exp(-x))


def bell(total, mean, sd):
    """Spread a number of fish over the length groups."""
    heights = [NormalDist(mean, sd).pdf(length) for length in LENGTHS]
    return [total * height / sum(heights) for height in heights]


def cod_survival(p, age):
    pattern = {a: logistic(p.cod_selection_slope * (a - p.cod_age_at_selection)) for a in COD_AGES}
    return exp(-p.cod_m - p.cod_f * pattern[age] / fmean(pattern[a] for a in range(5, 11)))


def immature_cod(p, cod, power=1):
    """Sum N W^power over the immature cod. At a power of 1 that is their Mt."""
    total = 0
    for age, millions in cod.items():
        kg = p.cod_weight_at_5 * (age / 5) ** p.cod_weight_exponent
        mature = logistic(p.cod_maturity_slope * (age - p.cod_age_at_maturity))
        total += millions * (1 - mature) * kg**power / 1000
    return total


def steady_cod(p, biomass):
    cod = {3: 1}
    for age in range(3, 10):
        cod[age + 1] = cod[age] * cod_survival(p, age)
    return {age: n * biomass / immature_cod(p, cod) for age, n in cod.items()}


def appetite(p, cod, overlap):
    t = p.temperature
    warmth = exp(0.104 * t - 0.000112 * t**3 - 1.5)
    return overlap * p.predation_scale * warmth * immature_cod(p, cod, 0.802)


def winter(october, m, gain, hunger, half, autumn_f=0, winter_f=0, quota=0, limit=1):
    """Carry Mt at each age to April. `path` has the Mt on 1 October and each month from January."""

    def if_all_alive(month):
        return sum(mt * g ** (month / 6) for mt, g in zip(october, gain, strict=True))

    alive = exp(-3 * (autumn_f + m))
    catch, eaten, path = 0, 0, [sum(october), alive * if_all_alive(3)]
    for month in (3, 4, 5):
        whole = if_all_alive(month + 0.5)
        mt = alive * whole
        half_month = exp(-hunger / (mt + half) / 2)
        eaten += mt * (1 - half_month)
        mt *= half_month
        taken = min(limit * mt, mt * (1 - exp(-winter_f)) + quota / 3)
        catch, mt = catch + taken, mt - taken
        eaten += mt * (1 - half_month)
        alive = mt * half_month / whole if whole else 0
        path.append(alive * if_all_alive(month + 1))
    return {"alive": alive, "catch": catch, "eaten": eaten, "spawners": path[-1], "path": path}


def surplus(target, *sea, autumn_f=0):
    """Find the quota that leaves `target` Mt. Below zero, it is the fish that are lacking."""
    return brentq(lambda q: winter(*sea, autumn_f, 0, q)["spawners"] - target, -200, 200)


def random_years(p, scenario, replicate):
    """Return what one replicate meets in each year."""
    chunk, place = divmod(replicate, 250)
    streams = {name: default_rng([scenario.seed, chunk, i]) for i, name in enumerate(STREAMS)}
    years, events = [], []
    for t in range(scenario.years):
        u = {name: streams[name].random(250)[place] for name in scenario.random}
        year = {"survey_error": streams["survey_error"].standard_normal(250)[place]}
        for name in ("mortality", "growth", "weight_gain", "overlap", "young_herring"):
            rows = getattr(p, name)
            year[name] = rows[int(u[name] * len(rows))] if name in u else sum(rows) / len(rows)
        if scenario.young_herring is not None:
            year["young_herring"] = scenario.young_herring[t]

        high = u.get("cod_recruitment", 0.5)
        year["cod_recruits"] = (1 - high) * p.cod_recruits_low + high * p.cod_recruits_high

        year["added"], year["factor"] = 0, 1
        if "recruitment" in u and scenario.recruitment_cv is None:
            year["added"] = -p.recruitment_noise + 2 * p.recruitment_noise * u["recruitment"]
        elif "recruitment" in u:
            variance = log(1 + scenario.recruitment_cv**2)
            normal = NormalDist(-variance / 2, sqrt(variance))
            year["factor"] = exp(normal.inv_cdf(u["recruitment"]))

        if scenario.herring_events is None and "herring_events" not in u:
            year["older_herring"] = p.herring_event_chance * sum(p.older_herring)
        else:
            year["older_herring"] = sum(p.older_herring[t - e - 1] for e in events if t - e <= 4)
            if scenario.herring_events is None:
                events += [t] * int(u["herring_events"] < p.herring_event_chance)
            elif t + 1 in scenario.herring_events:
                events.append(t)
        years.append(year)
    return years


@dataclass
class Fish:
    sex: int
    age: int
    cm: float
    grams: float
    billions: float


def year_class(p, age, billions, mean, sd):
    return [
        Fish(sex, age, cm, p.weight_at_14_cm * (cm / 14) ** p.weight_exponent, n)
        for sex in (FEMALE, MALE)
        for cm, n in zip(LENGTHS, bell(billions / 2, mean, sd), strict=True)
    ]


def first_stock(p):
    young = year_class(p, 2, p.start_number_2, p.start_length_2, p.start_length_sd_2)
    return young + year_class(p, 3, p.start_number_3, p.start_length_3, p.start_length_sd_3)


def share_maturing(p, fish):
    if fish.age == 5:
        return 1
    middle = (p.female_length_at_maturity, p.male_length_at_maturity)[fish.sex]
    if fish.age == 2:
        middle += (p.female_delay, p.male_delay)[fish.sex]
    return logistic(4 * p.maturation_slope * (fish.cm - middle))


def a_year_on(p, stock, m, growth, autumn_f, spawned, recruits):
    """Return next October's fish. `spawned` is the share of the maturing that reached April."""
    after = year_class(p, 2, recruits, p.recruit_length, p.recruit_length_sd)
    for fish in stock:
        share = share_maturing(p, fish)
        left = (1 - share) * exp(-3 * autumn_f - 12 * m)
        if fish.sex == FEMALE:
            left += share * spawned * p.spawning_survival * exp(-6 * m)
        if fish.age < 5:
            cm, grams = fish.cm + growth[fish.sex], fish.grams + growth[2 + fish.sex]
            after.append(Fish(fish.sex, fish.age + 1, cm, grams, fish.billions * left))
    return after


def offspring(p, b, h_0, h_1, year):
    half = p.recruitment_half + p.young_herring_effect * h_0 + p.older_herring_effect * h_1
    return max(0, p.most_recruits * b / (half + b) * year["factor"] + year["added"]) if b else 0


def run(p, scenario, replicate, rule=lambda october: 0):
    """Return each year's results, and what the rule saw in each October."""
    stock, cod, f = first_stock(p), steady_cod(p, p.start_cod), scenario.autumn_f
    springs = {1990: (p.start_spawners_1990, p.young_herring[-1], 0)}
    results, octobers = [], []
    for spring, year in enumerate(random_years(p, scenario, replicate), 1991):
        m, older = year["mortality"], year["older_herring"]
        cod = {3: year["cod_recruits"]} | {a + 1: cod[a] * cod_survival(p, a) for a in range(3, 10)}
        biomass, maturing = 0, [0, 0, 0, 0]
        for fish in stock:
            biomass += fish.billions * fish.grams / 1000
            maturing[fish.age - 2] += share_maturing(p, fish) * fish.billions * fish.grams / 1000
        known = {"maturing": sum(maturing), "cod": immature_cod(p, cod), "older_herring": older}
        october = known | {
            "year": spring,
            "maturing_at_age": maturing,
            "young_herring": springs[spring - 1][1],
            "cod_appetite": appetite(p, cod, fmean(p.overlap)),
            "survey_error": year["survey_error"],
        }
        sea = maturing, m, year["weight_gain"], appetite(p, cod, year["overlap"]), p.predation_half
        season = winter(*sea, f, scenario.winter_f, rule(october), scenario.fleet_limit)
        springs[spring] = season["spawners"], year["young_herring"], older

        # The year ends in October, when the fish that hatched two springs before are of age 2.
        recruits = p.start_recruits if spring == 1991 else offspring(p, *springs[spring - 2], year)
        stock = a_year_on(p, stock, m, year["growth"], f, season["alive"], recruits)
        octobers.append(october)
        results.append(
            known
            | {
                "biomass": biomass,
                "autumn_catch": biomass * f / (f + m) * (1 - exp(-3 * (f + m))),
                "winter_catch": season["catch"],
                "eaten": season["eaten"],
                "spawners": season["spawners"],
                "recruits": recruits,
            }
        )
    return results, octobers
