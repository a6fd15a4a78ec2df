# %% [markdown]
# # Did the 1992 model foresee what followed?
#
# ::::{card} Our work, not the paper's
# **The question.** The paper holds that young herring make the capelin's year classes fail. Given
# the herring that really came, how well does its model forecast the two-year-old capelin of
# 1991-2019?
#
# **The answer.** Worse than a count of the same fish at age 1, a year before. The model's error is
# about twice that of a forecast from the count: {glue:text}`interval` times, with 90% confidence.
# <!-- numbers: np.ptp(code("np.quantile(ratios, [#, #])")) -->
#
# **It depends most on** how we score an error. The ratio is {glue:text}`in_squares` in root mean
# squares, and {glue:text}`in_logs` in logarithms.
# ::::
#
# The paper blames the collapse of the 1980s on one huge year class of herring, which ate the
# capelin's larvae. One collapse cannot prove that. But the capelin have collapsed again since, and
# we have 29 later surveys. So we can put the idea to a test that its author could not. We ask first
# whether herring go with the failures, and then whether the paper's model, CAPSEX, can turn that
# into a forecast.
# <!-- numbers: np.ptp(code("years = np.arange(#, #)")) -->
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
from capelin_lib.report import glue, new_figure, show_figure, show_table, span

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
# ## The idea, without the formula
#
# Did more herring go with fewer capelin? This needs no threshold, no model and no cod. For each
# spring we add up the real herring of ages 1 to 4, weighted by Table 6's pattern. Then we correlate
# their ranks with those of the capelin that hatched in that spring. Good and bad years come in
# runs, which an ordinary test would ignore. So we slide one series along the other, to see what
# chance can do.

# %% name="present"
from scipy.stats import spearmanr

truth = counted[years].to_numpy()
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


def split_after(year):
    """Return the correlation up to one survey, and after it."""
    parts = years <= year, years > year
    return [spearmanr(present[part], truth[part]).statistic for part in parts]


print("Up to 2005: {:.2f}. After it: {:.2f}".format(*split_after(2005)))
early, late = np.transpose([split_after(year) for year in years[9:-10]])


# %% name="quote-r" tags=["hide-input"]
assert r < min(by_chance), (
    "the correlation is more negative in the true position than in any other"
)
assert early.max() < r, (
    "every split gives a stronger correlation in its early part"
)
assert abs(late).max() < 0.3, (
    "every split gives a weak correlation in its late part"
)
glue(
    r=f"{r:.2f}",
    positions=f"{len(years)}",
    splits=f"{years[9]} to {years[-11]}",
    early=span(early, "+.2f"),
    late=span(late, "+.2f"),
)

# %% [markdown]
# The true position gives {glue:text}`r`, the most negative of all {glue:text}`positions`. So
# herring do go with the failures. That does not show that they *ate* the larvae: anything that
# favours one fish and harms the other would look the same.
#
# The evidence comes mainly from the earlier years. We chose the split at 2005 after looking at the
# data, so we also tried each one from {glue:text}`splits`. The early part gives {glue:text}`early`,
# and the late part only {glue:text}`late`. Each part holds few collapses, so we do not claim that
# the link has faded.
#
# ## A forecast of recruits
#
# The capelin of age 2 in one October's survey, the *recruits*, hatched in the spring two years
# before. We find their parents from the survey before that spring, and carry them through the
# winter with the real cod and the real catch. Mortality, weight gain and overlap are drawn from the
# paper's tables.
#
# We do so under [both fits of the cod's feeding](cod.ipynb). One uses the paper's winters of cod
# stomachs, so that all its parameters are [those of 1990](../capsex/index.ipynb). The other also
# uses the stomachs up to 2010. Neither is fitted to the recruits that we forecast.

# %% name="spawning-stock"
from dataclasses import replace

from capelin_lib.capsex.calibration import autumn_f
from capelin_lib.capsex.maturation import maturing
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.predation import cod_capacity
from capelin_lib.capsex.year import forecast, step
from capelin_lib.papers.capsex_parameters import cod_fits

N = 2000  # replicates
rng = np.random.default_rng(0)
tables = p.mortality, p.growth, p.weight_gain, p.overlap
m, growth, gain, overlap = (rng.choice(table, N) for table in tables)
fits = {name: replace(p, **fit) for name, fit in cod_fits().items()}
stocks = {year: sea.stock(year) for year in range(years[0] - 3, years[-1] + 1)}


def spawning_stock(spring, sea):
    """Return the Mt that spawned in one April, as (fit, replicate)."""
    stock = stocks[spring - 1]
    parents = stock.biomass(maturing(stock, p)).sum(axis=0)  # Mt, by age
    cod = sea.cod.loc[spring].loc[3:10]
    immature = (cod.n * (1 - cod.mature)).to_numpy()
    capacity = cod_capacity(immature, cod.weight.to_numpy(), p.temperature)
    share = sea.autumn_catch([spring]) / parents.sum()
    f, quota = autumn_f(share, p.mortality.mean()), sea.winter_catch([spring])
    for q in fits.values():
        appetite = q.predation_scale * capacity * overlap
        year = Conditions(m, growth, gain, appetite)
        yield forecast(parents, year, q, autumn_f=f, quota=quota).spawners


def all_springs(sea):
    """Return the spawners as (fit, year, replicate)."""
    return np.stack([[*spawning_stock(y - 2, sea)] for y in years], axis=1)


spawners = all_springs(sea)

# %% [markdown]
# The larvae then meet the herring, in equation {eq}`capsex-recruitment`. We treat each event as a
# copy of 1983. It has that year's 0-group index $H_0$ when it hatches, and counts in $H_1$ as 40,
# 23, 8 and 4 billion in the next four springs. In other years $H_0$ is drawn from the rest of Table
# 7, which also gives the true values for 1989 and 1990.
# <!-- numbers: printed("capsex", "table_06") -->

# %% name="real-herring"
from capelin_lib.capsex.recruitment import older_herring, recruits

as_1983, *ordinary = np.sort(p.young_herring)[::-1]
ordinary = rng.choice(ordinary, N)
noise = p.recruitment_noise * np.linspace(-1, 1, N)  # uniform, evenly spread


def real_herring(threshold=EVENT):
    """Return H0 and H1 in the spring when each surveyed class hatched."""
    classes = herring.reindex(range(years[0] - 6, years[-1] - 1), fill_value=0)
    event = (classes > threshold).to_numpy()[:, None]
    h0 = np.where(event[4:], as_1983, ordinary)
    known = years[years - 2 <= 1990] - 2  # Table 7 runs from 1972 to 1990.
    h0[: len(known)] = p.young_herring[known - 1972, None]
    return h0, older_herring(event, p.older_herring)[4:]


def median_recruits(h0, h1, spawners=spawners, p=p):
    """Return the forecast in billions, as (fit, year)."""
    return np.median(recruits(spawners, h0, h1, noise, p), axis=-1)


expected = median_recruits(*real_herring())

# %% [markdown]
# ## Against a plain count
#
# A forecast needs rivals. The *naive* one says that this year's class will be the same as last
# year's. The other takes last October's count of the very same fish, at age 1, and scales it by the
# median ratio of the two counts in the 1980s. The paper thought that series too short to use.
# Neither rival knows anything of herring.
#
# We score each by its mean absolute error. For an interval we resample the years, in blocks of four
# so as to keep their runs.

# %% name="naive"
naive = counted[years - 1].to_numpy()

at_age_1 = sea.survey[1].groupby("year").sum()
two_to_one = counted.shift(-1) / at_age_1
ratio = two_to_one.loc[1981:1989].median()
from_age_1 = ratio * at_age_1[years - 1].to_numpy()


def error(forecast, truth=truth, chosen=slice(None)):
    """Return the mean absolute error in some chosen years."""
    return abs(forecast - truth)[..., chosen].mean(axis=-1)


starts = rng.integers(len(years), size=(4000, 8, 1))
blocks = (starts + np.arange(4)) % len(years)
resampled = blocks.reshape(4000, -1)[:, : len(years)]


def times_the_error(forecast, rival, truth=truth):
    """Return one error over another, and the 90% interval of that ratio."""
    ours, theirs = (error(x, truth, resampled) for x in (forecast, rival))
    ratios = ours / theirs
    whole = error(forecast, truth) / error(rival, truth)
    return whole, *np.quantile(ratios, [0.05, 0.95])


print(f"From the count at age 1: an error of {error(from_age_1):.0f} billion")
print(f"Same as last year: {error(naive):.0f} billion")
for name, billions in zip(fits, expected, strict=True):
    times, low, high = times_the_error(billions, from_age_1)
    print(
        f"CAPSEX, cod fitted to {name}: {error(billions):.0f} billion,",
        f"or {times:.1f} times the count's ({low:.1f} to {high:.1f})",
    )

# %% name="figure-alarms" tags=["hide-input"]
alarm = expected[0] < FAILURE
figure, (top, bottom) = new_figure(2, 1, height=4.4, sharex=True, sharey=True)
for axes in (top, bottom):
    axes.bar(years, truth, color=np.where(failed, "C1", "0.8"))
    axes.axhline(FAILURE, color="k", ls="--", lw=0.8)
    axes.set(ylabel="Age 2 (billions)")
for name, billions, style in zip(fits, expected, ("C0o-", "k:"), strict=True):
    top.plot(years, billions, style, ms=3, label=f"cod fitted to {name}")
top.set(title="CAPSEX, with the real herring")
top.legend(loc="upper right", ncols=2)
bottom.plot(years, from_age_1, "C0o-", ms=3)
bottom.set(title="From the count at age 1", xlabel="Year of the survey")
show_figure(
    figure,
    "alarms",
    "Two forecasts, against the survey's bars. Failed classes are in colour. A forecast below the "
    "dashed line is an alarm.",
    alt=f"Years with an alarm from CAPSEX: {listed(alarm)}. From the count at age 1: "
    f"{listed(from_age_1 < FAILURE)}. Years with a failed class: {listed(failed)}.",
)
against_count = np.array([times_the_error(x, from_age_1) for x in expected])
assert (abs(against_count[:, 0] - 2) < 0.25).all(), (
    "the model's error is about twice the count's, under both fits"
)
assert error(expected).min() > error(naive) > error(from_age_1), (
    "the naive forecast ranks between the count and the model"
)
halves = np.array(
    [
        error(expected, chosen=part) / error(from_age_1, chosen=part)
        for part in (years <= 2005, years > 2005)
    ]
)
assert (abs(halves - 2) < 0.25).all(), (
    "the model's error is about twice the count's both up to 2005 and after it"
)
logs = [np.log1p(x) for x in (expected, from_age_1, truth)]
assert (error(logs[0], logs[2]) > error(logs[1], logs[2])).all(), (
    "the count also has the smaller error in logarithms"
)
squares = ((expected - truth) ** 2).mean(-1) / (
    (from_age_1 - truth) ** 2
).mean()
in_logs = error(logs[0], logs[2]) / error(logs[1], logs[2])
by_score = np.r_[np.sqrt(squares), in_logs]
glue(
    interval=span(against_count[:, 1:], ".1f"),
    in_squares=f"{np.sqrt(squares).mean():.1f}",
    in_logs=f"{in_logs.mean():.1f}",
)

# %% [markdown]
# The model's error is about twice the count's, under both fits, and both up to 2005 and after it.
# Even the naive forecast has a smaller error than the model. The ratio is {glue:text}`in_squares`
# in root mean squares, which stress the large misses. It is {glue:text}`in_logs` in logarithms,
# which score each miss as a ratio.
#
# This does not refute the herring, for both rivals use a later survey than the model does. The
# count is made a year and a half after the fish hatch, so it already holds whatever happened to the
# larvae. But it is in hand a year before the recruits are surveyed, and it needs no hindsight.
#
# ## Hits, misses and false alarms
#
# A manager may care only whether a collapse is coming. Call a forecast of failure an *alarm*. A
# collapse is *foreseen* if the alarm sounds in its first year. We also run CAPSEX blind, with
# herring drawn at random as in the paper's simulations, and with no herring at all.

# %% name="alarms"
events = rng.random((5, N)) < p.herring_event_chance
h0, h1 = rng.choice(p.young_herring, N), older_herring(events, p.older_herring)
blind, no_herring = median_recruits(h0, h1[-1]), median_recruits(0, 0)


def record(billions, failure=FAILURE):
    """Count one forecast's successes and false alarms."""
    warned, bad = billions < failure, truth < failure
    first = bad & ~np.r_[False, bad[:-1]]
    return {
        "collapses foreseen": (warned & first).sum(),
        "failed years with an alarm": (warned & bad).sum(),
        "false alarms": (warned & ~bad).sum(),
    }


# Sliding the alarms keeps their runs, and breaks any link with the capelin.
slid = pd.DataFrame(record(np.roll(expected[0], k)) for k in range(len(years)))
print(pd.DataFrame({"true": slid.loc[0], "slid, mean": slid.mean().round(1)}))


# %% name="table-collapses" tags=["hide-input"]
def verdict(billions, run):
    warned = np.isin(run, years[billions < FAILURE])
    return "foreseen" if warned[0] else "late" if warned.any() else "missed"


rivals = {"from the count at age 1": from_age_1, "same as last year": naive}
models = {
    f"CAPSEX, {kind} herring, cod of {name}": billions
    for kind, both in [
        ("real", expected),
        ("random", blind),
        ("no", no_herring),
    ]
    for name, billions in zip(fits, both, strict=True)
}
collapses = spells(failed)
assert len(collapses) == 4, "the later surveys hold four collapses"
show_table(
    pd.DataFrame(
        {
            name: {dates(run): verdict(billions, run) for run in collapses}
            | {"false alarms": listed((billions < FAILURE) & ~failed)}
            for name, billions in (rivals | models).items()
        }
    ).T,
    "collapses",
    "Each collapse: foreseen in its first year, signalled late, or missed.",
)
ours, count = record(expected[0]), record(from_age_1)
assert ((expected < FAILURE) == alarm).all(), (
    "both fits of the cod sound the same alarms"
)
assert [
    dates(x) for x in collapses if verdict(expected[0], x) != "foreseen"
] == ["2015-16"], "the model foresees each collapse but that of 2015-16"
assert count["collapses foreseen"] == len(collapses), (
    "the count at age 1 foresees every collapse"
)
assert alarm[(years >= 2000) & (years <= 2010)].all(), (
    "the alarm sounds in every year from 2000 to 2010"
)
assert all(
    record(x)["collapses foreseen"] <= 1 for x in [*blind, *no_herring]
), "without the real herring, the model foresees one collapse at most"
young, older = real_herring()
in_event = (older[:, 0] > 0) | (young == as_1983).all(axis=1)
assert in_event[alarm].all(), "every alarm falls within a herring event"
steady = median_recruits(young, older, np.full((1, 1), 0.5))
assert ((steady < FAILURE) != alarm).sum() == 1, (
    "a constant spawning stock changes the alarm in one year"
)
glue(
    lucky=f"{slid['collapses foreseen'].mean():.1f}",
    foreseen=f"{ours['collapses foreseen']}",
    false_alarms=f"{ours['false alarms']}",
    alarms=f"{alarm.sum()} of the {len(years)}",
    through=f"{counted[2001]:.0f}",
    age_1_false=f"{count['false alarms']}",
)

# %% [markdown]
# The count at age 1 foresees all four collapses, with {glue:text}`age_1_false` false alarms. With
# the real herring, CAPSEX foresees {glue:text}`foreseen`, with {glue:text}`false_alarms` false
# alarms. That is hardly better than chance. Its alarm sounds in {glue:text}`alarms` years, and the
# same alarms, slid along the years, foresee {glue:text}`lucky` collapses on average. The collapse
# of 2003 is "foreseen" by an alarm that had been sounding since 2000, straight through a class of
# {glue:text}`through` billion. Without the real herring, the model foresees one collapse at most.
# <!-- numbers: code("len(collapses) == #") -->
#
# The alarms are long because an event lasts five springs, and the paper's Table 8 is in effect [a
# switch for herring](../capsex/recruitment.ipynb). That is also why the fit of the cod matters so
# little here. Hold the spawners at 0.5 Mt in every year, and the alarm changes in only one.
# <!-- numbers: code("np.full((1, 1), #)") -->
#
# ## How much hangs on the threshold?
#
# We repeat the forecast with other thresholds for an event. Then we change our other choices, one
# at a time. Two change [the winter catch](../capsex/spawners.ipynb#the-winter-catch), and leave
# the cod as they are.

# %% name="skill"
from capelin_lib.papers.capsex_parameters import fitted_under

by_threshold = {
    threshold: median_recruits(*real_herring(threshold))
    for threshold in (10, 15, 20, 30, 40, 55)
}

young, older = real_herring()
own_curve = fitted_under("central", recruitment=True)
choices = {
    "0-group herring drawn at random": median_recruits(h0, older),
    "our own recruitment curve": median_recruits(
        young, older, p=replace(p, **own_curve)
    ),
}
for reading in ("low", "high"):
    theirs = all_springs(BarentsSea(p, reading))
    choices[f"a {reading} winter catch"] = median_recruits(young, older, theirs)

# The count's own scale, from every year before 1990.
other_scale = from_age_1 / ratio * two_to_one.loc[:1989].median()


# %% name="table-thresholds" tags=["hide-input"]
def scored(both, failure=FAILURE, rival=from_age_1):
    """Return a table's row. Where the two fits differ, a cell gives each."""
    both = np.atleast_2d(both)
    totals = record(np.zeros(len(years)), failure)
    counts = pd.DataFrame(record(billions, failure) for billions in both)

    def each(values, spec):
        return " / ".join(dict.fromkeys(format(x, spec) for x in values))

    return {
        "error over the count's": each(error(both) / error(rival), ".1f")
    } | {
        name: f"{each(counts[name], 'd')} of {n}" for name, n in totals.items()
    }


rows = {
    f"over {threshold} billion": {"events": f"{(herring > threshold).sum()}"}
    | scored(both)
    for threshold, both in by_threshold.items()
}
rows |= {name: {"events": ""} | scored(x) for name, x in rivals.items()}
slash = "Where the fits of the cod differ, that to {} comes first.".format(
    *fits
)
show_table(
    pd.DataFrame(rows).T,
    "thresholds",
    f"CAPSEX at each threshold for an event, among {len(herring)} herring classes, and its "
    f"rivals. {slash}",
)
others = {name: scored(both) for name, both in choices.items()}
others["the count scaled on all years before 1990"] = scored(
    expected, rival=other_scale
)
others |= {
    f"a failure is under {x} billion": scored(expected, x) for x in (25, 100)
}
show_table(
    pd.DataFrame(others).T,
    "choices",
    f"CAPSEX under our other choices, with events over {EVENT} billion. {slash}",
    folded=True,
)
errors = error(np.array([*by_threshold.values()]))
other_errors = error(np.array([*choices.values()]))
times = errors / error(from_age_1)
other_times = np.r_[
    other_errors.ravel() / error(from_age_1),
    error(expected) / error(other_scale),
]
assert min(errors.min(), other_errors.min()) > error(naive), (
    "the model loses to both rivals at every threshold and under each other choice"
)
assert times.min() < other_times.min() <= other_times.max() < times.max(), (
    "no other choice moves the ratio of the errors as far as the threshold does"
)
assert np.ptp(times) < np.ptp(by_score), (
    "the way of scoring moves the ratio of the errors further than the threshold does"
)
for threshold, both in by_threshold.items():
    counts = pd.DataFrame(map(record, both))
    assert (
        threshold > 15 or (counts["false alarms"] >= (~failed).sum() - 3).all()
    ), "the low thresholds leave at most three good years without an alarm"
    assert threshold < 40 or (counts["collapses foreseen"] <= 1).all(), (
        "the high thresholds foresee one collapse at most"
    )
glue(
    paper_rate=f"{p.herring_event_chance * len(herring):.0f}",
)

# %% [markdown]
# No threshold lets the model beat either rival, and nor does any of our other choices. At the low
# thresholds the alarm hardly ever stops. The high ones raise fewer false alarms, and miss most
# collapses. The paper's own rate of events would give about {glue:text}`paper_rate` among these
# year classes.
#
# ## The whole stock
#
# Do the older fish rescue the forecast? Next October's stock has two parts: the recruits, and the
# *survivors* at ages 3 to 5, which are this year's immature fish. The survivors need no herring and
# no cod. We step each survey forward a year, with mortality and growth drawn from Table 3, and
# leave out the small catch of immature fish.


# %% name="next-stocks"
def parts(stock):
    """Return the Mt of recruits and of survivors."""
    by_age = stock.biomass(stock.n).sum(axis=-2)
    return np.array([by_age[..., 0], by_age[..., 1:].sum(axis=-1)])


# With one billion recruits, the first part is the Mt that a billion weigh.
no_cod = Conditions(m, growth, gain, np.zeros(N))
ahead = (step(stocks[y - 1], no_cod, np.ones(N), p)[0] for y in years)
per_billion, survivors = np.stack([parts(stock) for stock in ahead], axis=1)
age_2 = per_billion * recruits(spawners, young, older, noise, p)
whole_stock = age_2 + survivors  # Mt, as (fit, year, replicate)

surveyed = np.transpose([parts(stocks[year]) for year in years])
last_year = np.transpose([parts(stocks[year - 1]) for year in years])
for name, mt in zip(fits, np.median(whole_stock, axis=-1), strict=True):
    times, low, high = times_the_error(mt, last_year.sum(0), surveyed.sum(0))
    print(
        f"Cod fitted to {name}: {times:.1f} times the naive error",
        f"({low:.1f} to {high:.1f})",
    )

# %% name="figure-forecasts" tags=["hide-input"]
figure, panels = new_figure(1, 2, height=3, sharey=True)
for axes, replicates, seen, title in zip(
    panels,
    (survivors, age_2[0]),
    surveyed[::-1],
    ["Survivors, ages 3 to 5", "Recruits, age 2"],
    strict=True,
):
    low, middle, high = np.quantile(replicates, [0.05, 0.5, 0.95], axis=-1)
    axes.fill_between(
        years, low, high, alpha=0.2, lw=0, label="90% of replicates"
    )
    axes.plot(years, middle, label="forecast")
    axes.plot(years, seen, "ko", ms=3, label="survey")
    axes.set(title=title, xlabel="Year of the survey")
panels[0].set(ylabel="Biomass (Mt)", ylim=(0, None))
panels[0].legend(loc="upper right")
show_figure(
    figure,
    "forecasts",
    "Biomass forecast a year ahead, with the real herring and the cod fitted to {}.".format(
        *fits
    ),
    alt="The forecast of survivors follows the survey loosely. That of recruits is either near "
    "zero or above most of the surveys.",
)

cases = {("survivors", "not needed"): (survivors, [1])}
for words, both, part in [
    ("recruits", age_2, [0]),
    ("both", whole_stock, [0, 1]),
]:
    cases |= {(words, k): (x, part) for k, x in zip(fits, both, strict=True)}
rows, scores = {}, []
for case, (replicates, part) in cases.items():
    low, middle, high = np.quantile(replicates, [0.05, 0.5, 0.95], axis=-1)
    seen = surveyed[part].sum(0)
    scores.append(times_the_error(middle, last_year[part].sum(0), seen))
    inside = ((low <= seen) & (seen <= high)).sum()
    rows[case] = {
        "error over the naive one": "{:.1f} ({:.1f} to {:.1f})".format(
            *scores[-1]
        ),
        "inside the 90% band": f"{inside} of {len(years)}",
    }
show_table(
    pd.DataFrame(rows).T.rename_axis(["part", "cod fitted to"]),
    "skill",
    "Each part's error in tonnes, with its 90% interval. A ratio under 1 beats the naive forecast.",
    folded=True,
)
assert all(low < 1 < high for _, low, high in scores), (
    "no forecast of biomass is clearly better or worse than the naive one"
)
assert abs(scores[0][0] - 1) < 0.05 < min(x[0] for x in scores[1:]) - 1, (
    "the survivors tie with the naive forecast, and the rest have a larger error"
)

# %% [markdown]
# They do not. The survivors only tie with "the same as last year", and the whole stock does no
# better, under either fit.
#
# ## Limits
#
# - ICES counts the whole herring stock, and not only the young that grew up in the Barents Sea. A
#   large class that stayed on the coast would be a false alarm of ours, and not of the model.
# - Every event is a copy of 1983, whatever its real size.
# - Four collapses are few, and the surveys have errors of their own. The counts at ages 1 and 2
#   come from the same series of surveys, so an error that lasts would favour both rivals.
# - We held the temperature at its mean, and took half of the fish to be female.
