# %% [markdown]
# # Did the 1992 model foresee what followed?
#
# ::::{card} Our work, not the paper's
# **The question.** The paper holds that young herring cause the capelin's collapses. Its data end
# in 1990, and we have 29 later surveys. Told the real herring, does CAPSEX foresee the collapses?
# <!-- numbers: np.ptp(code("years = np.arange(#, #)")) -->
#
# **The answer.** Hardly better than chance. It sounds the alarm for {glue:text}`foreseen` of the
# four later collapses, and misses that of 2015-16. It also sounds it in {glue:text}`false_alarms`
# years when recruitment did not fail, and alarms so frequent would foresee {glue:text}`lucky` of
# the four by luck. As a forecast of biomass it does not beat "the same as last year": its skill is
# {glue:text}`both`, where 0 is a tie and the bracket is a 90% interval. More herring did go with
# fewer capelin (a rank correlation of {glue:text}`r`), but the model's alarms last too long.
# <!-- numbers: 2 * [code("len(collapses) == #")]; np.ptp(code("resampled]), [#, #]")) -->
#
# **It depends most on** how large a herring year class must be to count. For thresholds from
# {glue:text}`lowest` to {glue:text}`highest` billion, it foresees {glue:text}`foreseen_range`
# collapses, with {glue:text}`false_range` false alarms. The herring are known only in hindsight.
# ::::
#
# The paper blames the collapse of the 1980s on one huge year class of herring, which ate the
# capelin's larvae. One collapse cannot prove that. But the capelin have collapsed again since, so
# we can put the idea to a test that its author could not.
#
# ## The herring that came
#
# ICES's assessment of Norwegian spring-spawning herring (2021, doi:10.17895/ices.advice.7765) gives
# the size of each year class at age 2. **We know these numbers only in hindsight.** So this page
# tests an explanation, and not a forecast that anyone could have made at the time.
#
# CAPSEX knows two kinds of herring year: an *event* like that of 1983, and no event. So we need a
# threshold. We take 20 billion, a little under the 23 billion that the paper's Table 6 gives the
# 1983 class at age 2. We also need a meaning for *collapse*. We say that a capelin year class
# *failed* if the survey finds under 50 billion at age 2, as it did in each year from 1985 to 1989.
# A run of such surveys is a collapse. We chose both numbers with the later data in view, so we
# shall vary both.
# <!-- numbers: code("EVENT = #"); printed("capsex", "table_06").loc[1985]; code("FAILURE = #") -->

# %% name="setup" tags=["outside-data"]
import numpy as np
import pandas as pd

from capelin_lib.papers.capsex_history import BarentsSea
from capelin_lib.papers.capsex_parameters import shipped_parameters
from capelin_lib.papers.herring import herring_classes

EVENT = 20  # billions of herring at age 2
FAILURE = 50  # billions of capelin at age 2

p = shipped_parameters()
sea, herring = BarentsSea(p), herring_classes()
years = np.arange(1991, 2020)  # the surveys to forecast
counted = sea.survey[2].groupby("year").sum()  # capelin of age 2
failed = counted[years] < FAILURE

print("Herring events:", *herring.index[herring > EVENT])
print("Surveys of a failed class:", *years[failed])

# %% name="figure-herring" tags=["hide-input"]
from dataclasses import replace

from capelin_lib.papers.capsex_parameters import READINGS, fitted_under
from capelin_lib.report import glue, new_figure, show_figure, show_table

assert p.older_herring[1] == 23, (
    "the herring class of 1983 has 23 billion fish at age 2, as in Table 6"
)
assert (counted.loc[1985:1989] < FAILURE).all(), (
    "every survey from 1985 to 1989 finds a failed class of capelin"
)


def spells(flags, years=years):
    """Return each unbroken run of the years that are flagged."""
    flagged = years[np.asarray(flags)]
    return [
        run
        for run in np.split(flagged, np.flatnonzero(np.diff(flagged) > 1) + 1)
        if len(run)
    ]


def dates(run):
    return f"{run[0]}" + f"-{run[-1] % 100:02d}" * (len(run) > 1)


def listed(flags, years=years):
    return ", ".join(map(dates, spells(flags, years))) or "none"


hatched = years - 2
figure, (top, bottom) = new_figure(2, 1, height=3.8, sharex=True)
shown = herring.loc[: hatched[-1]]
top.bar(shown.index, shown, color=np.where(shown > EVENT, "C2", "0.75"))
top.axhline(EVENT, color="k", ls="--", lw=0.8)
top.set(title="Herring at age 2", ylabel="Billions")
bottom.bar(hatched, counted[years], color=np.where(failed, "C1", "0.75"))
bottom.axhline(FAILURE, color="k", ls="--", lw=0.8)
bottom.set(
    title="Capelin at age 2", ylabel="Billions", xlabel="Year of hatching"
)
show_figure(
    figure,
    "herring",
    "Year classes of herring (ICES) and of capelin (the surveys of the Institute of Marine "
    "Research and PINRO). Events and failures are in colour. Elsewhere on this page a capelin "
    "class is dated by its survey, two years later.",
    alt=f"Herring events: {listed(shown > EVENT, shown.index.to_numpy())}. Failed classes of "
    f"capelin: {listed(failed, hatched)}.",
)

# %% [markdown]
# ## A forecast of recruits
#
# The capelin of age 2 in one October's survey hatched in the spring two years before. We find their
# parents from the survey before that spring, and carry them through the winter with the real cod
# and the real catch. Mortality, weight gain and overlap are drawn from the paper's tables. Nothing
# is refitted to the later years: the parameters are [those of 1990](../capsex/index.ipynb).

# %% name="spawning-stock"
from capelin_lib.capsex.calibration import autumn_f
from capelin_lib.capsex.maturation import maturing
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.predation import cod_capacity
from capelin_lib.capsex.year import forecast, step

N = 2000  # replicates
rng = np.random.default_rng(0)


def random_year(appetite=0.0):
    tables = p.mortality, p.growth, p.weight_gain, p.overlap
    m, growth, gain, overlap = (rng.choice(table, N) for table in tables)
    return Conditions(m, growth, gain, appetite * overlap)


def spawning_stock(spring, sea):
    """Return N values of the Mt that spawned in one April."""
    p, stock = sea.p, sea.stock(spring - 1)
    parents = stock.biomass(maturing(stock, p)).sum(axis=0)  # Mt, by age
    cod = sea.cod.loc[spring].loc[3:10]
    immature = (cod.n * (1 - cod.mature)).to_numpy()
    capacity = cod_capacity(immature, cod.weight.to_numpy(), p.temperature)
    year = random_year(appetite=p.predation_scale * capacity)
    share = sea.autumn_catch([spring]) / parents.sum()
    f, quota = autumn_f(share, p.mortality.mean()), sea.winter_catch([spring])
    return forecast(parents, year, p, autumn_f=f, quota=quota).spawners


spawners = np.array([spawning_stock(year - 2, sea) for year in years])

# %% [markdown]
# The larvae then meet the herring, in equation {eq}`capsex-recruitment`. We treat each event as a
# copy of 1983. It has that year's 0-group index $H_0$ when it hatches, and counts in $H_1$ as 40,
# 23, 8 and 4 billion in the next four springs. In other years $H_0$ is drawn from the rest of Table
# 7, which also gives the true values for 1989 and 1990.
# <!-- numbers: printed("capsex", "table_06") -->

# %% name="real-herring"
from capelin_lib.capsex.recruitment import older_herring, recruits


def real_herring(threshold):
    """Return H0 and H1 in the spring when each surveyed class hatched."""
    classes = herring.reindex(range(years[0] - 6, years[-1] - 1), fill_value=0)
    event = (classes > threshold).to_numpy()[:, None]
    as_1983, *ordinary = np.sort(p.young_herring)[::-1]
    h0 = np.where(event[4:], as_1983, rng.choice(ordinary, N))
    known = years[years - 2 <= 1990] - 2  # Table 7 runs from 1972 to 1990.
    h0[: len(known)] = p.young_herring[known - 1972, None]
    return h0, older_herring(event, p.older_herring)[4:]


noise = p.recruitment_noise * rng.uniform(-1, 1, N)
with_herring = recruits(spawners, *real_herring(EVENT), noise, p)

expected = np.median(with_herring, axis=1)  # the forecast, in billions
alarm = expected < FAILURE
print("Foreseen:    ", *years[alarm & failed])
print("Missed:      ", *years[~alarm & failed])
print("False alarms:", *years[alarm & ~failed])

# %% [markdown]
# ## Hits, misses and false alarms
#
# A forecast needs rivals. The *naive* one says that this year's class will be the same as last
# year's, so it is always a year late. A second rival uses last October's count of the very same
# fish, at age 1, scaled by the median ratio of the two counts in the 1980s. The paper thought that
# series too short to use. Neither rival knows anything of herring. We also run CAPSEX blind, with
# herring drawn at random as in the paper's simulations, and with no herring at all.

# %% name="naive"
naive = counted[years - 1].to_numpy()

at_age_1 = sea.survey[1].groupby("year").sum()
ratio = (counted.shift(-1) / at_age_1).loc[1981:1989].median()
from_age_1 = ratio * at_age_1[years - 1].to_numpy()

events = rng.random((5, N)) < p.herring_event_chance
h0, h1 = rng.choice(p.young_herring, N), older_herring(events, p.older_herring)
blind = recruits(spawners, h0, h1[-1], noise, p)
no_herring = recruits(spawners, 0, 0, noise, p)


# %% name="figure-alarms" tags=["hide-input"]
def record(billions, failure=FAILURE):
    """Return a forecast's counts. A collapse is foreseen if the alarm sounds in its first year."""
    warned, bad = billions < failure, counted[years].to_numpy() < failure
    return {
        "collapses foreseen": sum(
            run[0] in years[warned] for run in spells(bad)
        ),
        "failed years with an alarm": (warned & bad).sum(),
        "false alarms": (warned & ~bad).sum(),
    }


def verdict(billions, run):
    warned = np.isin(run, years[billions < FAILURE])
    return "foreseen" if warned[0] else "late" if warned.any() else "missed"


rivals = {
    "CAPSEX, real herring": expected,
    "CAPSEX, random herring": np.median(blind, axis=1),
    "CAPSEX, no herring": np.median(no_herring, axis=1),
    "same as last year": naive,
    "from the count at age 1": from_age_1,
}
figure, axes = new_figure(height=3.1)
axes.bar(years, counted[years], color=np.where(failed, "C1", "0.8"))
axes.plot(years, expected, "o-", label="CAPSEX, with the real herring")
axes.plot(years, naive, ":", color="k", label="same as last year")
axes.axhline(FAILURE, color="k", ls="--", lw=0.8)
axes.set(xlabel="Year of the survey", ylabel="Capelin of age 2 (billions)")
axes.legend()
show_figure(
    figure,
    "alarms",
    "Two forecasts, against the survey's bars. A forecast below the dashed line is an alarm.",
    alt=f"Years with an alarm from CAPSEX: {listed(alarm)}. Years with a failed class: "
    f"{listed(failed)}.",
)
collapses = spells(failed)
assert len(collapses) == 4, "the later surveys hold four collapses"
show_table(
    pd.DataFrame(
        {
            name: {dates(run): verdict(billions, run) for run in collapses}
            | {"false alarms": listed((billions < FAILURE) & ~failed)}
            for name, billions in rivals.items()
        }
    ).T,
    "collapses",
    "Each collapse: foreseen in its first year, signalled late, or missed.",
)

# Sliding the alarms round the years keeps their runs, and breaks any link with the capelin.
slid = np.array(
    [(np.roll(alarm, shift) & failed).sum() for shift in range(len(years))]
)
ours = record(expected)
lucky = [
    record(np.roll(expected, shift))["collapses foreseen"]
    for shift in range(len(years))
]
assert [dates(run) for run in collapses] == [
    "1994-97",
    "2003-06",
    "2015-16",
    "2019",
], "the collapses are those of 1994-97, 2003-06, 2015-16 and 2019"
assert [verdict(expected, run) for run in collapses] == [
    "foreseen",
    "foreseen",
    "missed",
    "foreseen",
], "the model misses the third of four collapses, and foresees the others"
assert alarm[(years >= 2000) & (years <= 2010)].all(), (
    "the alarm sounds in every year from 2000 to 2010"
)
assert not any(
    record(rivals[f"CAPSEX, {x} herring"])["collapses foreseen"]
    for x in ("random", "no")
), "without the real herring, the model foresees no collapse"
glue(
    lucky=f"{np.mean(lucky):.1f}",
    foreseen=f"{ours['collapses foreseen']}",
    false_alarms=f"{ours['false alarms']} of the {(~failed).sum()}",
    alarms=f"{alarm.sum()} of the {len(years)}",
    hits=f"{slid[0]} of the {failed.sum()}",
    by_chance=f"{slid.mean():.1f}",
    as_good=f"{(slid[1:] >= slid[0]).sum()} of the {len(years) - 1}",
    through=f"{counted[2001]:.0f}",
    age_1_foreseen=f"{record(from_age_1)['collapses foreseen']}",
    age_1_false=f"{record(from_age_1)['false alarms']}",
    shut=f"{p.older_herring_effect * p.older_herring[-1]:.1f}",
    most_spawners=f"{np.median(spawners, axis=1).max():.1f}",
)

# %% [markdown]
# The herring are the model's only warning: without the real ones it foresees no collapse. With them
# it covers {glue:text}`hits` failed years. But its alarm sounds in {glue:text}`alarms` years, and
# an alarm that is on so often will catch something. Slide the same alarms along the years, and they
# cover {glue:text}`by_chance` failed years on average; {glue:text}`as_good` other positions do at
# least as well as the true one. The collapse of 2003 is "foreseen" by an alarm that had been
# sounding since 2000, straight through a class of {glue:text}`through` billion.
#
# The alarms are long because Table 8 makes older herring so deadly. Even in an event's last spring,
# $P_7 H_1$ is {glue:text}`shut` Mt, and our largest spawning stock is {glue:text}`most_spawners`
# Mt. So one event can ruin five year classes. The plain count at age 1 does better: it foresees
# {glue:text}`age_1_foreseen` collapses, with {glue:text}`age_1_false` false alarms, and it needs no
# hindsight.
#
# ## How much hangs on the threshold?
#
# *Skill* is 1 less the ratio of a forecast's mean absolute error to that of the naive forecast. So
# 0 is no better, and 1 is perfect. Here is the skill for the number of recruits, at each threshold.


# %% name="skill"
def skill(forecast, naive, truth):
    error, naive_error = abs(forecast - truth), abs(naive - truth)
    return 1 - error.mean(axis=-1) / naive_error.mean(axis=-1)


truth = counted[years].to_numpy()
by_threshold = {
    threshold: np.median(
        recruits(spawners, *real_herring(threshold), noise, p), axis=1
    )
    for threshold in (10, 15, 20, 30, 40, 55)
}
for threshold, billions in by_threshold.items():
    print(f"over {threshold} billion: {skill(billions, naive, truth):+.2f}")


# %% name="table-thresholds" tags=["hide-input"]
def scored(billions, failure=FAILURE):
    bad = truth < failure
    totals = len(spells(bad)), bad.sum(), (~bad).sum()
    counts = record(billions, failure).items()
    row = {
        name: f"{n} of {total}"
        for (name, n), total in zip(counts, totals, strict=True)
    }
    return row | {"skill": f"{skill(billions, naive, truth):+.2f}"}


def median_recruits(spawners=spawners, p=p, h0=None):
    young, older = real_herring(EVENT)
    return np.median(
        recruits(spawners, young if h0 is None else h0, older, noise, p), axis=1
    )


# The open cells below must get the same draws with or without this one.
before_the_tables = rng.bit_generator.state
rows = {
    f"over {threshold} billion": {"events": f"{(herring > threshold).sum()}"}
    | scored(billions)
    for threshold, billions in by_threshold.items()
}
rows |= {
    name: {"events": ""} | scored(rivals[name]) for name in list(rivals)[-2:]
}
show_table(
    pd.DataFrame(rows).T,
    "thresholds",
    f"CAPSEX at each threshold for an event, among {len(herring)} herring classes, and its rivals.",
)

others = {
    f"a failure is under {x} billion": scored(expected, x) for x in (25, 100)
}
others["0-group herring drawn at random"] = scored(median_recruits(h0=h0))
refitted = {}
for reading in READINGS:
    other = BarentsSea(shipped_parameters(reading), reading)
    theirs = np.array([spawning_stock(year - 2, other) for year in years])
    if reading != "central":
        others[f"the {reading} reading of the catch"] = scored(
            median_recruits(theirs)
        )
    curve = replace(p, **fitted_under(reading, recruitment=True))
    refitted[reading] = median_recruits(theirs, curve)
others |= {
    f"our own curve, {reading} reading": scored(x)
    for reading, x in refitted.items()
}
show_table(
    pd.DataFrame(others).T,
    "choices",
    f"Our other choices, changed one at a time, with events over {EVENT} billion.",
    folded=True,
)
rng.bit_generator.state = before_the_tables
counts = pd.DataFrame(
    {x: record(billions) for x, billions in by_threshold.items()}
).T
assert all(float(row["skill"]) < 0 for row in others.values()), (
    "the skill stays below zero under each of our other choices"
)
assert all(skill(x, naive, truth) < 0 for x in by_threshold.values()), (
    "the skill is below zero at every threshold"
)
assert (counts.loc[:15, "collapses foreseen"] == 4).all(), (
    "each threshold of up to 15 billion foresees four collapses"
)
assert (counts.loc[:15, "false alarms"] >= (~failed).sum() - 2).all(), (
    "each threshold of up to 15 billion leaves at most two good years without an alarm"
)
assert (counts.loc[40:, "collapses foreseen"] <= 1).all(), (
    "each threshold of 40 billion or more foresees one collapse at most"
)
glue(
    lowest=f"{min(by_threshold)}",
    highest=f"{max(by_threshold)}",
    foreseen_range="{} to {}".format(
        *counts["collapses foreseen"].agg(["min", "max"])
    ),
    false_range="{} to {}".format(*counts["false alarms"].agg(["min", "max"])),
    own_curve=f"{record(refitted['central'])['collapses foreseen']}",
    paper_rate=f"{p.herring_event_chance * len(herring):.0f}",
)

# %% [markdown]
# No threshold gives a good forecast. The low ones foresee every collapse, but only because the
# alarm hardly ever stops. The high ones raise fewer false alarms and miss most collapses. The
# paper's own rate of events would give about {glue:text}`paper_rate` among these year classes. The
# skill is below zero throughout, and none of our other choices lifts it above. One of them does
# change the count: with the recruitment curve that we fitted ourselves, the model foresees only
# {glue:text}`own_curve` of the four.
#
# ## The idea, without the formula
#
# A poor formula need not mean a wrong idea. So we drop the threshold and the curve, and ask only
# whether more herring went with fewer capelin. We weight each real herring class by Table 6's
# pattern over ages 1 to 4, and correlate the ranks. Good and bad years come in runs, which an
# ordinary test would ignore. We again slide one series along the other to see what chance can do.

# %% name="present"
from scipy.stats import spearmanr

present = sum(
    weight * herring.reindex(years - 2 - age, fill_value=0).to_numpy()
    for age, weight in enumerate(p.older_herring, start=1)
)
r, *by_chance = (
    spearmanr(np.roll(present, shift), truth).statistic
    for shift in range(len(years))
)
print(f"Rank correlation: {r:.2f}")
print(f"When slid: {min(by_chance):.2f} to {max(by_chance):.2f}")

# %% name="quote-r" tags=["hide-input"]
assert r < min(by_chance), (
    "the correlation is more negative in the true position than in any other"
)
glue(r=f"{r:.2f}", positions=f"{len(years)}")

# %% [markdown]
# The true position gives {glue:text}`r`, the most negative of all {glue:text}`positions`. That is
# fair support for the idea, from only four collapses. It does not show that the herring *ate* the
# larvae: anything that favours one fish and harms the other would look the same.
# <!-- numbers: code("len(collapses) == #") -->
#
# ## The whole stock
#
# Next October's stock has two parts: the recruits, and the *survivors* at ages 3 to 5, which are
# this year's immature fish. The survivors need no herring and no cod. We step each survey forward a
# year, with mortality and growth drawn from Table 3, and leave out the small catch of immature
# fish.


# %% name="next-stocks"
def parts(stock):
    """Return the Mt of recruits, of survivors and of both."""
    by_age = stock.biomass(stock.n).sum(axis=-2)
    young, total = by_age[..., 0], by_age.sum(axis=-1)
    return np.array([young, total - young, total])


def next_stocks(age_2):
    """Return the three parts, as (part, year, replicate)."""
    stocks = (
        step(sea.stock(year - 1), random_year(), billions, p)[0]
        for year, billions in zip(years, age_2, strict=True)
    )
    return np.stack([parts(stock) for stock in stocks], axis=1)


biomass = next_stocks(with_herring)
surveyed = np.transpose([parts(sea.stock(year)) for year in years])
last_year = np.transpose([parts(sea.stock(year - 1)) for year in years])
skills = skill(np.median(biomass, axis=-1), last_year, surveyed)
print("Recruits {:+.2f}, survivors {:+.2f}, both {:+.2f}".format(*skills))

# %% name="figure-forecasts" tags=["hide-input"]
figure, panels = new_figure(1, 2, height=3, sharey=True)
for axes, part, title in zip(
    panels, (1, 0), ["Survivors, ages 3 to 5", "Recruits, age 2"], strict=True
):
    low, middle, high = np.quantile(biomass[part], [0.05, 0.5, 0.95], axis=-1)
    axes.fill_between(
        years, low, high, alpha=0.2, lw=0, label="90% of replicates"
    )
    axes.plot(years, middle, label="forecast")
    axes.plot(years, surveyed[part], "ko", ms=3, label="survey")
    axes.set(title=title, xlabel="Year of the survey")
panels[0].set(ylabel="Biomass (Mt)", ylim=(0, None))
panels[0].legend(loc="upper right")
show_figure(
    figure,
    "forecasts",
    "Biomass forecast a year ahead, with the real herring.",
    alt="The forecast of survivors follows the survey loosely. That of recruits is either near "
    "zero or above most of the surveys.",
)

starts = np.random.default_rng(1).integers(len(years), size=(4000, 8, 1))
resampled = (starts + np.arange(4)).reshape(4000, -1)[:, : len(years)] % len(
    years
)


def logarithm(mt):
    # A forecast can be zero, so 10,000 t are added to everything.
    return np.log(mt + 0.01)


runs = {
    "real": biomass,
    "random": next_stocks(blind),
    "none": next_stocks(no_herring),
}
cases = {("survivors", "not needed"): (biomass, 1)}
for part, name in [(0, "recruits"), (2, "both")]:
    cases |= {
        (name, kind): (replicates, part) for kind, replicates in runs.items()
    }
rows, scores = {}, {}
for case, (replicates, part) in cases.items():
    low, middle, high = np.quantile(
        replicates[part], [0.05, 0.5, 0.95], axis=-1
    )
    rows[case] = {}
    for words, scale in [("tonnes", np.asarray), ("logarithms", logarithm)]:
        series = scale(np.array([middle, last_year[part], surveyed[part]]))
        scores[*case, words] = (
            skill(*series),
            *np.quantile(skill(*series[:, resampled]), [0.05, 0.95]),
        )
        rows[case][f"skill in {words}"] = "{:+.2f} ({:+.2f} to {:+.2f})".format(
            *scores[*case, words]
        )
    inside = ((low <= surveyed[part]) & (surveyed[part] <= high)).sum()
    rows[case]["inside the 90% band"] = f"{inside} of {len(years)}"
show_table(
    pd.DataFrame(rows).T.rename_axis(["part", "herring"]),
    "skill",
    "Skill in biomass. Tonnes stress the good years, and logarithms the collapses. The 90% "
    "intervals come from resampling the years in blocks of four.",
)
assert all(low < 0 for _, low, _ in scores.values()), (
    "no forecast of biomass clearly beats the naive one"
)
glue(
    both=rows["both", "real"]["skill in tonnes"],
    both_blind=rows["both", "random"]["skill in tonnes"],
    survivors=rows["survivors", "not needed"]["skill in tonnes"],
    covered=rows["both", "real"]["inside the 90% band"],
)

# %% [markdown]
# None of these forecasts clearly beats the naive one. For the whole stock the skill is
# {glue:text}`both` with the real herring, and {glue:text}`both_blind` with random ones. Knowing the
# herring mainly makes the model sure of itself: its 90% band then holds only {glue:text}`covered`
# surveys. Even for the survivors the skill is just {glue:text}`survivors`. The model draws each
# year's mortality blind, and the paper itself names that as a process to work on.
# <!-- numbers: np.ptp(code("replicates[part], [#, 0.5, #]")) -->
#
# ## Limits
#
# - ICES counts the whole herring stock, and not only the young that grew up in the Barents Sea. A
#   large class that stayed on the coast would be a false alarm of ours, and not of the model.
# - Every event is a copy of 1983, whatever its real size.
# - Four collapses are few, and the surveys have errors of their own.
# - We held the temperature at its mean, and took half of the fish to be female.
