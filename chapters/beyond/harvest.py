# %% [markdown]
# # What harvest rule does CAPSEX recommend?
#
# ::::{card} Our work, not the paper's
# **The question.** The 1992 paper ends with a plan: find the spawning stock that gives the largest
# catch, and try a rule that adapts to the herring. What does the plan find?
#
# **The answer.** No single winner. Over 50 years, in our {glue:text}`case_count` variants of the
# model, the best amount to leave spawning is {glue:text}`best_range` Mt. In the base case, adapting
# it to the herring gains {glue:text}`adapting`.
# <!-- numbers: scenario.years -->
#
# A fleet that could hit a constant fishing mortality F exactly would take from
# {glue:text}`lead_worst` kt a year less than the best fixed escapement to {glue:text}`lead_best` kt
# more. But set as a quota from the survey, F loses in every variant. And over 100 years even the
# exact F is behind in {glue:text}`behind_later` of them. With lognormal noise in recruitment, the
# best 50-year F all but wipes out the stock by year 50 in {glue:text}`wiped_f` of our base runs.
# Escapement does so in {glue:text}`wiped_e`, and {glue:text}`wiped_none` end that way unfished.
# <!-- numbers: code("replace(case, years=#)"); scenario.years; code("replicates=4000, years=#") -->
#
# A rule like today's, to leave 0.2 Mt with 95% probability, takes only {glue:text}`today_share` of
# the largest 50-year catch. In return it adds just {glue:text}`today_adds` points to the percentage
# of springs under 0.2 Mt, where the best escapement and the exact F add {glue:text}`others_add`.
# These ranges include one variant in which the stock usually dies out unfished.
# <!-- numbers: code("escapement(#, probability=#)"); scenario.years;
# capelin_lib.capsex.harvest_study.__kwdefaults__["limit"] -->
#
# **It depends most on** recruitment, and on how the catch is taken. With lognormal noise,
# escapement beats the exact F if the recruitment curve is less steep, or if a quota cannot take the
# last fish. The size of the catch is less sure still. Today's rule gives {glue:text}`today_base` kt
# a year, but {glue:text}`today_by_sea` as we change the mortality, the cod or the herring. This is
# a study of a model, and not catch advice.
# ::::
#
# A *harvest rule* turns each October's survey into a quota. We cannot try rules on the real sea, so
# we let them compete in [the model](../capsex/model.ipynb). A run lasts 50 years from 1990 unless
# we say otherwise, and there is no autumn fishery.
# <!-- numbers: scenario.years -->
#
# ## A rule in five lines
#
# Capelin spawn once and die, so a fish that is spared cannot be caught later. Its only value to the
# fleet is in its eggs. That suggests an *escapement* rule: leave a set amount $E$ to spawn, and
# catch the rest. If the survey sees $\hat B$ Mt of maturing fish, and a share $s$ of that would
# last until April, the quota is
#
# $$ Q = \max(0,\; s \hat B - E) . $$ (harvest-escapement)

# %% name="setup"
from dataclasses import replace

import numpy as np
import pandas as pd

from capelin_lib.capsex import Scenario, simulate

SURVEY_CV = 0.2  # the survey errs by about 20%


def my_rule(october, E=0.2, s=0.6):
    """Return the quota in Mt."""
    B_seen = october.maturing * np.exp(SURVEY_CV * october.survey_error)
    return np.maximum(0, s * B_seen - E)


scenario = Scenario(replicates=250, seed=1)
unfished, fished = simulate(scenario), simulate(scenario, rule=my_rule)
print(f"mean catch: {1000 * fished.winter_catch.mean():.0f} kt a year")

# %% name="figure-one-run" tags=["hide-input"]
from capelin_lib.report import glue, new_figure, show_figure, show_table

figure, axes = new_figure(height=2.8)
axes.bar(fished.years, fished.winter_catch[0], color="0.8", label="catch")
axes.plot(fished.years, unfished.spawners[0], "--", label="spawners, unfished")
axes.plot(fished.years, fished.spawners[0], label="spawners, under the rule")
axes.set(ylabel="Mt", xlabel="Spring")
figure.legend(loc="outside upper center", ncols=3)
show_figure(
    figure,
    "one_run",
    "The first run, with the rule above and with no fishing.",
    alt="The catch comes in bursts. The stock collapses at the same times, fished or not.",
)

# %% [markdown]
# The spawners do not land on the target, because the survey errs and the winter is random. And the
# herring bring collapses whatever the fleet does.
#
# The library's `Escapement` is the same idea with a better forecast. In place of a fixed $s$, it
# runs an average winter with that year's cod. We use it from here on.
#
# ## One series of events, and then many
#
# `harvest_study` lets every rule meet the same herring, cod and mortality. These *common random
# numbers* give each series of events its own yield curve, and its own best escapement.

# %% name="targets"
from functools import partial

from capelin_lib.capsex import ConstantF, Escapement, harvest_study

escapement = partial(Escapement, survey_cv=SURVEY_CV)
targets = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0]
study = harvest_study(scenario, {E: escapement(E) for E in targets})
catch = study.to_frame().catch.unstack("rule")  # by replicate and target

best = catch.mean().idxmax()
print(f"The mean catch is largest at {best} Mt")

# %% name="figure-escapement" tags=["hide-input"]
best_of_each = catch.idxmax(axis=1).astype(float)
figure, (left, right) = new_figure(1, 2, height=3.1)
left.plot(targets, catch.iloc[:12].T, color="0.8", lw=0.8)
left.plot(targets, catch.mean(), "o-", lw=2, label=f"mean of {len(catch)}")
left.set(xlabel="Escapement (Mt)", ylabel="Catch (Mt a year)", ylim=(0, None))
left.legend(loc="upper right")
shares = best_of_each.value_counts(normalize=True)
right.bar(range(len(targets)), shares.reindex(targets, fill_value=0))
right.set_xticks(range(len(targets)), [f"{E:g}" for E in targets], size=8)
right.set(xlabel="Best escapement (Mt)", ylabel="Share of the series")
low, high = best_of_each.quantile([0.05, 0.95], interpolation="nearest")
show_figure(
    figure,
    "escapement",
    f"Left: the yield curves of {min(12, len(catch))} series, and the mean. Right: where each "
    "series peaks.",
    alt=f"The mean curve has a broad top near {best:g} Mt. Nine series in ten peak from {low:g} "
    f"to {high:g} Mt.",
)

against_best = study.summary(against=best)
curve = pd.DataFrame(
    {
        "catch": catch.mean(),
        "less the best": against_best.catch,
        "its standard error": against_best.catch_se,
    }
)
show_table(
    1000 * curve.T,
    "curve",
    "Mean catch in thousand tonnes a year, by escapement in Mt.",
    ".0f",
    folded=True,
)
near = curve.index[curve.catch > 0.95 * curve.catch.max()]
glue(
    each=f"{low:g} to {high:g}",
    near=f"{near.min():g} to {near.max():g}",
)

# %% [markdown]
# One series is a poor guide: nine in ten peak somewhere from {glue:text}`each` Mt. The mean has a
# broad top, and every escapement from {glue:text}`near` Mt comes within 5% of it.
# <!-- numbers: 1 - code("curve.catch > # *") -->
#
# ## Adapting to the herring
#
# When older herring fill the sea, they eat nearly all the larvae. Should we then leave more
# spawners, to get some through? Or fewer, since their eggs are wasted?

# %% name="pairs"
pairs = {
    (E, among): escapement(E, among_herring=among)
    for E in (0.15, 0.2, 0.3)
    for among in (0.02, 0.05, 0.1, 0.2, 0.5)
}
adaptive = harvest_study(scenario, pairs).summary().catch
print(
    "Best without herring and among them: {} and {} Mt".format(
        *adaptive.idxmax()
    )
)

# %% name="table-adaptive" tags=["hide-input"]
grid = adaptive.set_axis(pd.MultiIndex.from_tuples(pairs)).unstack()
show_table(
    1000 * grid.rename_axis("without herring"),
    "adaptive",
    "Mean catch in thousand tonnes a year. The columns are the escapement among herring, in Mt.",
    ".0f",
    folded=True,
)
assert adaptive.idxmax()[1] < adaptive.idxmax()[0], (
    "the best adaptive rule leaves fewer spawners among herring than without them"
)
glue(adapting=f"{adaptive.max() / curve.catch.max() - 1:.0%}")

# %% [markdown]
# Fewer, but it gains only {glue:text}`adapting` over the best fixed target.
#
# ## The rules side by side
#
# We add three more kinds of rule. A *constant F* takes the same share each winter, whatever the
# survey says. An escapement of 0.5 Mt was used until 1982. And today's rule is to leave 0.2 Mt with
# 95% probability {cite:p}`advice2023`, for which our manager forecasts many possible winters. The
# winner of a search is partly lucky, so we compare them on fresh random years.
# <!-- numbers: former; code("escapement(#, probability=#)") -->

# %% name="rates"
rates = [0.2, 0.3, 0.4, 0.5, 0.7, 1.0]  # F per month
by_f = harvest_study(scenario, {F: ConstantF(F) for F in rates}).summary()

light, former = 0.1, 0.5  # F per month, and Mt
rules = {
    "no fishing": ConstantF(0),
    "today's rule": escapement(0.2, probability=0.95),
    f"light F ({light:g})": ConstantF(light),
    f"former {former:g} Mt": escapement(former),
    "best escapement": escapement(best),
    "best adaptive": pairs[adaptive.idxmax()],
    "best F": ConstantF(by_f.catch.idxmax()),
}
fresh = replace(scenario, seed=scenario.seed + 1)
for name, row in harvest_study(fresh, rules).summary().iterrows():
    print(f"{name:16}{1000 * row.catch:4.0f} kt, {row.risk:.0%} under 0.2 Mt")

# %% [markdown]
# The figure and table come from the *full run*: the same rules on 4,000 series.
# <!-- numbers: code("FULL = replace(fresh, replicates=#)") -->

# %% name="figure-rules" tags=["hide-input", "full-run"]
FULL = replace(fresh, replicates=4000)
final = harvest_study(FULL, rules)
summary = final.summary()
kind = "the paper's" if FULL.recruitment_cv is None else "lognormal"
show_figure(
    final.plot(),
    "rules",
    f"The {len(rules)} rules on the same {FULL.replicates:,} series of events, with {kind} noise. "
    "The limit is 0.2 Mt of spawners.",
    alt="The rules with the most catch have the most springs under the limit, and leave least "
    "for the cod.",
)
heads = {
    "catch": "catch (kt)",
    "eaten": "eaten by cod (kt)",
    "spawners": "spawners (kt)",
    "risk": "under 0.2 Mt (%)",
    "fished_down": "and fished (%)",
    "closed": "closed (%)",
}
shown = {}
for name, head in heads.items():
    scale, places = (1000, 0) if "kt" in head else (100, 1)
    shown[head] = [
        f"{mean:.{places}f}\u00a0±\u00a0{error:.{places}f}"
        for mean, error in scale * summary[[name, f"{name}_se"]].to_numpy()
    ]
show_table(
    pd.DataFrame(shown, summary.index),
    "rules",
    "Yearly means ± Monte Carlo standard errors. The column “and fished” counts the low springs "
    "that followed a fishery.",
)
today, nobody = summary.loc["today's rule"], summary.loc["no fishing"]
glue(
    natural_risk=f"{nobody.risk:.0%}",
    today_closed=f"{today.closed:.0%}",
    today_fails=f"{today.fished_down / (1 - today.closed):.0%}",
    today_cod=f"{1 - today.eaten / nobody.eaten:.0%}",
    f_cod=f"{1 - summary.eaten['best F'] / nobody.eaten:.0%}",
    best_f=f"{rules['best F'].winter_f:g}",
)
assert summary.catch.idxmax() == "best F", (
    "the best constant F takes more than any other rule"
)

# %% [markdown]
# Even an unfished stock is under 0.2 Mt in {glue:text}`natural_risk` of springs. Today's rule
# misses that limit in {glue:text}`today_fails` of the winters that it opens, as it was built to.
# Its price is that {glue:text}`today_closed` of all winters are closed. The cod pay for the larger
# catches: today's rule costs them {glue:text}`today_cod` of their winter capelin, and the best F
# {glue:text}`f_cod`.
# <!-- numbers: capelin_lib.capsex.harvest_study.__kwdefaults__["limit"] -->
#
# ## Why does a constant F win?
#
# The winner is an F of {glue:text}`best_f` a month, which goes on fishing through every collapse.
# That should make us suspicious. What saves such a stock?
#
# Look at the noise. The paper *adds* a random number to the expected recruits, and a negative sum
# must count as zero. So where almost none are expected, the good draws count and the bad ones do
# not. The usual alternative is to *multiply* by a lognormal factor with a mean of 1. We give that a
# coefficient of variation (CV) of 0.3, about [the scatter of the real year
# classes](../capsex/survey.ipynb#recruitment).
# <!-- numbers: code("CV = shipped_parameters(), #") -->

# %% name="mean-recruits"
from capelin_lib.capsex.recruitment import expected_recruits
from capelin_lib.papers.capsex_parameters import shipped_parameters

p, CV = shipped_parameters(), 0.3
rng = np.random.default_rng(0)
added = p.recruitment_noise * rng.uniform(-1, 1, 100_000)
sigma = np.sqrt(np.log(1 + CV**2))
factor = rng.lognormal(-(sigma**2) / 2, sigma, 100_000)


def mean_recruits(B, older_herring=0):
    """Return billions from B Mt, with added and with lognormal noise."""
    R = expected_recruits(B, 0, older_herring, p)
    return np.maximum(R + added, 0).mean(), (R * factor).mean()


kg = 1  # of spawners
print(
    "From {} kg: {:.0f} billion, or {:.5f}".format(kg, *mean_recruits(kg / 1e9))
)

# %% name="figure-noise" tags=["hide-input"]
from capelin_lib.capsex.recruitment import lognormal_factor, recruits

spawning = np.geomspace(1e-5, 3, 40)
figure, panels = new_figure(1, 2, height=2.8, sharey=True)
for axes, older, title in zip(
    panels,
    (0, p.older_herring[1]),
    ("No herring", "Herring as in 1985"),
    strict=True,
):
    means = np.array([mean_recruits(B, older) for B in spawning])
    axes.loglog(spawning, means[:, 0], label="added noise")
    axes.loglog(spawning, means[:, 1], "--", label="lognormal noise")
    axes.set(title=title, xlabel="Spawners (Mt)", ylim=(0.1, 400))
panels[0].set(ylabel="Mean recruits (billions)")
panels[0].legend(loc="lower right")
free = mean_recruits(1e-9)[0]
show_figure(
    figure,
    "noise",
    "The mean number of recruits under each form of noise. Both scales are logarithmic.",
    alt=f"With added noise the curve never falls below {free:.0f} billion. With lognormal noise it "
    "falls to zero with the spawners.",
)
assert np.isclose(recruits(1e-9, 0, 0, added, p).mean(), free), (
    "this page and the library give the same mean recruits with added noise"
)
theirs = lognormal_factor(CV, np.linspace(0, 1, 10_001)[1:-1])
assert np.allclose(np.std([theirs]), factor.std(), atol=0.005), (
    "this page's lognormal noise has the same spread as the library's"
)
assert free > expected_recruits(1, 0, p.older_herring[1], p), (
    "added noise gives more recruits from almost no spawners than 1 Mt earns among herring"
)
glue(free=f"{free:.0f}")

# %% [markdown]
# With added noise, one kilogram of spawners gives {glue:text}`free` billion recruits on average.
# Among herring, that is more than a million tonnes would earn. So a fleet can take nearly
# everything, and the sea restocks itself for free. To test whether this is the cause, we find the
# best rule of each kind under each form of noise, and with no noise at all.


# %% name="contest"
def contest(scenario, survey_cv=SURVEY_CV, others=()):
    """Return the best E, the best F, and the study that found them."""
    by_e = [Escapement(E, survey_cv=survey_cv) for E in targets]
    by_f = [ConstantF(F) for F in rates]
    study = harvest_study(scenario, {r: r for r in [*by_e, *by_f, *others]})
    catch = study.summary().catch
    return catch[by_e].idxmax(), catch[by_f].idxmax(), study


noises = {
    "added": {"recruitment_cv": None},
    "lognormal": {"recruitment_cv": CV},
    "none": {"recruitment_cv": 0},
}
leads = {}
for name, noise in noises.items():
    E, F, study = contest(replace(scenario, **noise))
    leads[name] = 1000 * study.summary(against=E).loc[F, ["catch", "catch_se"]]
    print("{:10} F leads by {:3.0f} ± {:.0f} kt".format(name, *leads[name]))

# %% name="check-noises" tags=["hide-input"]
assert leads["lognormal"].catch < leads["added"].catch / 3, (
    "with lognormal noise, F's lead is under a third of its lead with added noise"
)
assert leads["none"].catch < leads["added"].catch / 3, (
    "with no noise, F's lead is under a third of its lead with added noise"
)

# %% [markdown]
# Most of the lead goes with the free recruits. Does the rest last?
#
# ## A second fifty years
#
# Fifty years sounds long, but on average it holds only five or six herring events. We take the two
# winners under lognormal noise, and let them go on fishing for a century.

# %% name="century"
E, F, _ = contest(replace(scenario, recruitment_cv=CV))
century = replace(fresh, years=100, recruitment_cv=CV)
long = {rule: simulate(century, rule=rule) for rule in (E, F, ConstantF(0))}

gain = 1000 * (long[F].winter_catch - long[E].winter_catch)
by_decade = gain.mean(axis=0).reshape(-1, 10).mean(axis=1)
print("F's lead in kt a year, by decade:", *by_decade.round().astype(int))


# %% name="figure-century" tags=["hide-input"]
def nearly_gone(runs):
    """Return the share of the runs with under 1,000 t, in each year."""
    return np.mean(runs.biomass < 0.001, axis=0)


elapsed = 1 + np.arange(century.years)
figure, (left, right) = new_figure(1, 2, height=3)
left.bar(np.arange(5, century.years, 10), by_decade, width=8, color="0.6")
left.set(xlabel="Years after 1990", ylabel="F's lead (kt a year)")
for (rule, runs), style in zip(long.items(), ("-", "--", ":"), strict=True):
    right.plot(elapsed, 100 * nearly_gone(runs), style, label=str(rule))
right.set(xlabel="Years after 1990", ylabel="Under 1,000 t (% of runs)")
right.set(ylim=(0, max(70, right.get_ylim()[1])))
right.legend(loc="upper left")
show_figure(
    figure,
    "century",
    f"{century.replicates} series of {century.years} years with lognormal noise. Left: the catch "
    "of the constant F, less that of the escapement rule. Right: how often the stock is nearly "
    "gone.",
    alt="F takes more at first, and less in the later decades. It leaves ever more of the runs "
    "with almost no stock.",
)
assert by_decade[0] > 0 > by_decade[3:].max(), (
    "F leads in the first decade, and is behind in every decade from the fourth"
)
assert gain.mean() < 0 < gain[:, :50].mean(), (
    "F leads over the first 50 years, and is behind over the whole run"
)

# %% name="quote-wiped-e" tags=["hide-input", "full-run"]
many = replace(century, replicates=4000, years=50)
wiped = [f"{nearly_gone(simulate(many, rule=r))[49]:.0%}" for r in long]
glue(wiped_e=wiped[0], wiped_f=wiped[1], wiped_none=wiped[2])

# %% [markdown]
# It does not. F takes more in the first decades, and pays for it in the later ones. In a full run
# of 4,000 series, year 50 finds under 1,000 t in {glue:text}`wiped_f` of them, against
# {glue:text}`wiped_e` for the escapement rule and {glue:text}`wiped_none` with no fishing. Each has
# a standard error under one point. A count of the springs under 0.2 Mt misses this, since it makes
# no difference between a small stock and a lost one.
# <!-- numbers: code("century, replicates=#, years=#"); 1e6 * code("runs.biomass < #");
# capelin_lib.capsex.harvest_study.__kwdefaults__["limit"] -->
#
# ## Is the contest fair?
#
# We have given F two advantages. First, it takes an exact share of the fish that are really there,
# which [is doubtful for a schooling fish](methods.ipynb). A manager who aims at an F must set a
# quota in October, from the same rough survey as our other rules. Let that quota be what F would
# catch of the fish seen, in an average winter.

# %% name="aim-at"
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.year import forecast


def aim_at(F, p):
    """Return a rule that turns F per month into a quota."""
    average = p.mortality.mean(), p.growth.mean(0), p.weight_gain.mean(0)

    def rule(october):
        error = np.exp(SURVEY_CV * october.survey_error)
        B_seen = october.maturing_at_age * error[:, None]
        winter = Conditions(*average, october.cod_appetite)
        return forecast(B_seen, winter, p, winter_f=F).catch

    return rule


aims = [0.1, 0.15, 0.2, 0.3, 0.4]
by_aim = harvest_study(scenario, {F: aim_at(F, p) for F in aims}).summary()
print(f"exact F:      {1000 * by_f.catch.max():.0f} kt a year")
print(f"escapement:   {1000 * catch.mean().max():.0f}")
print(f"F as a quota: {1000 * by_aim.catch.max():.0f}")

# %% [markdown]
# As a quota, F comes last.
#
# Second, an exact share always leaves something, while our fleet fills a quota even if that takes
# the last fish. A spring with no spawners then gives no recruits. What if the fleet can find at
# most nine tenths of the fish in any month? We swap the model's winter fishery for such a one, and
# leave the manager's quotas as they were.

# %% name="never-the-last"
from unittest.mock import patch

from capelin_lib.capsex.fishing import winter_share
from capelin_lib.capsex.rules import applied


def never_the_last(alive, whole, f, quota):
    return np.minimum(winter_share(alive, whole, f, quota), 0.9 * alive)


quotas = {f"E {E}": applied(escapement(E), p, scenario)[1] for E in targets}
shares = {f"F {F}": ConstantF(F) for F in rates}
capped = {}
for name in ("added", "lognormal"):
    case = replace(scenario, **noises[name])
    with patch("capelin_lib.capsex.year.winter_share", never_the_last):
        study = harvest_study(case, quotas | shares)
    means = study.summary().catch
    E, F = means[list(quotas)].idxmax(), means[list(shares)].idxmax()
    capped[name] = 1000 * study.summary(against=E).loc[F, ["catch", "catch_se"]]
    print("{:10} F leads by {:3.0f} ± {:.0f} kt".format(name, *capped[name]))

# %% name="quote-lead-added" tags=["hide-input"]
assert by_aim.catch.max() < catch.mean().max(), (
    "F set as a quota takes less than the best escapement"
)
assert 0 < capped["added"].catch < leads["added"].catch / 2, (
    "with added noise, sparing the last fish leaves F ahead by less than half as much"
)
assert capped["lognormal"].catch < 0 < leads["lognormal"].catch, (
    "with lognormal noise, F leads only if the fleet can take the last fish"
)
glue(
    lead_added=f"{leads['added'].catch:.0f}",
    lead_capped=f"{capped['added'].catch:.0f}",
)

# %% [markdown]
# With the paper's noise, the exact F's lead falls from {glue:text}`lead_added` kt to
# {glue:text}`lead_capped`. With lognormal noise, escapement now wins. We do not know how near a
# real fleet could come to the last fish. The rest of the page lets it take them all.
#
# ## What holds in every variant?
#
# We now repeat the contest under both forms of noise, and change one other doubtful thing at a
# time.
#
# - **The curve.** In the paper's Table 8, a few thousand tonnes of spawners give half of the
#   greatest recruitment. The data hardly fix that half-way point $B_{1/2}$, so we try 0.05 Mt. We
#   also try [our own fit](../capsex/survey.ipynb#recruitment), in which the herring do less harm.
# - **The negative mortality.** One of the 18 mortalities in Table 3 is below zero, so in one year
#   of 18 the model makes fish from nothing. We set it to zero, or leave it out.
# - **The cod.** Their appetite rests on [our reading of the old winter
#   catch](../capsex/survey.ipynb#the-winter-catch). We try the low and high readings.
# <!-- numbers: code("B_half = #"); 2 * [stated("capsex", "periods")] -->

# %% name="our-curve"
from capelin_lib.papers.capsex_parameters import fitted_under

our_curve = fitted_under("central", recruitment=True)
B_half = 0.05
less_steep = f"B½ of {B_half:g} Mt"
variants = {
    "as above": {},
    less_steep: {"parameters": {"recruitment_half": B_half}},
    "our own curve": {"parameters": our_curve},
    "negative M at zero": {"mortality": np.maximum(p.mortality, 0)},
    "negative M left out": {"mortality": p.mortality[p.mortality > 0]},
    "low winter catch": {"parameters": fitted_under("low")},
    "high winter catch": {"parameters": fitted_under("high")},
}

mine = replace(scenario, seed=0, **noises["lognormal"], **variants[less_steep])
E, F, study = contest(mine)
for rule in (E, F):
    print(f"{rule}: {1000 * study.summary().catch[rule]:.0f} kt a year")

# %% name="table-cases" tags=["hide-input", "full-run"]
REPLICATES = 500
base = replace(fresh, replicates=REPLICATES, seed=fresh.seed + 1)
TODAY, NOBODY = rules["today's rule"], rules["no fishing"]
rows, later, as_quota = {}, {}, []
for noise in ("added", "lognormal"):
    for name, changes in variants.items():
        case = replace(base, **noises[noise] | changes)
        aimed = [aim_at(F, case._applied_to(p)) for F in aims]
        e, f, found = contest(case, others=[TODAY, NOBODY, *aimed])
        means, lead = found.summary(), found.summary(against=e).loc[f]
        of_aims = 1000 * found.summary(against=e).loc[aimed]
        best_aim = of_aims.catch.argmax()
        assert 0 < best_aim < len(aims) - 1, (
            "in each variant, the best F as a quota is neither the lowest nor the highest tried"
        )
        as_quota.append(of_aims.iloc[best_aim])
        extra = 100 * found.summary(against=NOBODY)
        late_e, late_f, late = contest(replace(case, years=100))
        late_lead = 1000 * late.summary(against=late_e).loc[late_f]
        later[noise, name] = {
            "best E (Mt)": late_e.target,
            "best F": late_f.winter_f,
            "F's lead": late_lead.catch,
            "± ": late_lead.catch_se,
        } | {
            f"gone: {label}": nearly_gone(simulate(case, rule=rule))[-1]
            for label, rule in [("unfished", NOBODY), ("E", e), ("F", f)]
        }
        rows[noise, name] = {
            "best E (Mt)": e.target,
            "its catch": 1000 * means.catch[e],
            "best F": f.winter_f,
            "F's lead": 1000 * lead.catch,
            "± ": 1000 * lead.catch_se,
            "today's catch": 1000 * means.catch[TODAY],
            "added risk: E": extra.risk[e],
            "added risk: F": extra.risk[f],
            "added risk: today's": extra.risk[TODAY],
            "catch error": 1000 * means.catch_se[[e, TODAY]].max(),
            "risk error": extra.risk_se[[e, f, TODAY]].max(),
        }
cases = pd.DataFrame(rows).T.rename_axis(["noise", "variant"])
table = cases.iloc[:, :-2]
show_table(
    table,
    "cases",
    f"A full run of {REPLICATES} series a row. Catches are in thousand tonnes a year, with "
    f"standard errors of {cases['catch error'].max():.0f} at most. The added risk is the "
    "percentage of springs under 0.2 Mt, less that with no fishing, with standard errors of "
    f"{cases['risk error'].max():.1f} at most.",
    dict(zip(table, ["g", ".0f", "g", "+.0f"] + [".0f"] * 5, strict=True)),
)
later = pd.DataFrame(later).T.rename_axis(["noise", "variant"])
show_table(
    later,
    "cases_later",
    "The same contests over 100 years. The last three columns give the share of runs with under "
    f"1,000 t in year {base.years}, under the rules of the table above, with standard errors of "
    f"{50 / REPLICATES**0.5:.1f} points at most.",
    dict(zip(later, ["g", "g", "+.0f", ".0f"] + [".0%"] * 3, strict=True)),
    folded=True,
)


def span(values, spec=".0f"):
    return f"{np.min(values):{spec}} to {np.max(values):{spec}}"


assert cases["best E (Mt)"].between(targets[1], targets[-2]).all(), (
    "in each variant, the best escapement is neither the lowest nor the highest tried"
)
assert cases["best F"].between(rates[1], rates[-2]).all(), (
    "in each variant, the best F is neither the lowest nor the highest tried"
)
lead = cases["F's lead"]
assert (lead["lognormal"] < lead["added"]).drop("low winter catch").all(), (
    "lognormal noise gives F a smaller lead in every variant, the low winter catch aside"
)
assert list(lead.index[lead < 0]) == [("lognormal", "B½ of 0.05 Mt")], (
    "escapement beats the exact F only with lognormal noise and a B½ of 0.05 Mt"
)
late_lead, gone = later["F's lead"], later["gone: unfished"]
assert later["best E (Mt)"].between(targets[1], targets[-2]).all(), (
    "over 100 years, no best escapement is the lowest or the highest tried"
)
assert later["best F"].between(rates[1], rates[-2]).all(), (
    "over 100 years, no best F is the lowest or the highest tried"
)
assert (late_lead < lead).all(), (
    "in every variant, F's lead is smaller over 100 years than in the shorter run"
)
behind = late_lead < -2 * later["± "]
assert not behind["added"].any(), (
    "with added noise, F is never clearly behind over 100 years"
)
assert (late_lead.loc[:, "our own curve"] > 0).all(), (
    "with our own curve, F leads over 100 years under either noise"
)
assert list(gone.index[gone > 0.5]) == [("lognormal", "low winter catch")], (
    "most unfished runs die out only with lognormal noise and the low winter catch"
)
is_low = cases.index.get_level_values("variant") == "low winter catch"
today_catch = cases["today's catch"]
assert all(q.catch < -2 * q.catch_se for q in as_quota), (
    "in every variant, F set as a quota takes clearly less than the best escapement"
)
glue(
    quota_loses=span([-q.catch for q in as_quota]),
    case_count=f"{len(cases)}",
    best_range=span(cases["best E (Mt)"], "g"),
    best_usual=span(cases["best E (Mt)"][~is_low], "g"),
    best_low=span(cases["best E (Mt)"][is_low], "g"),
    lead_worst=f"{-lead.min():.0f}",
    lead_best=f"{lead.max():.0f}",
    today_share=span(
        today_catch / (cases["its catch"] + lead.clip(lower=0)), ".0%"
    ),
    today_adds=span(cases["added risk: today's"]),
    others_add=span(cases[["added risk: E", "added risk: F"]].to_numpy()),
    behind_later=f"{behind.sum()}",
    gone_usual=span(gone[gone <= 0.5], ".0%"),
    gone_low=f"{gone.max():.0%}",
    negative_m="{:.0f}, {:.0f} and {:.0f}".format(
        *today_catch["added"][
            ["as above", "negative M at zero", "negative M left out"]
        ]
    ),
)

clean = simulate(replace(scenario, seed=base.seed, herring_events=[]))
assert (clean.biomass[:, -1] > 0.001).all(), (
    "no unfished run dies out if there are no herring events"
)

# %% [markdown]
# - **The winner changes.** With lognormal noise and a less steep curve, the escapement rule takes
#   more than any F. Over 100 years it does so in {glue:text}`behind_later` of the lognormal
#   rows. With our own curve, F leads under either noise and over either span.
# - **F needs its exactness.** Set as a quota, its best value takes less than the best escapement in
#   every row, by {glue:text}`quota_loses` kt a year.
# - **The best escapement is low:** {glue:text}`best_usual` Mt in all but two rows. Under the low
#   reading it is {glue:text}`best_low` Mt.
# - **One odd number matters.** With the paper's noise, today's rule gives {glue:text}`negative_m`
#   kt a year with the negative mortality, with it at zero, and without it.
# - **The trade stays the same.** In every row, today's rule gives up catch and avoids most of the
#   risk that the other two add.
# <!-- numbers: code("replace(case, years=#)") -->
#
# Some runs die out with no fishing at all. None does in our base case if we take away the herring
# events. With them, {glue:text}`gone_usual` of the unfished runs have under 1,000 t in year 50, in
# all rows but one. With lognormal noise and the low winter catch the share is
# {glue:text}`gone_low`, so that row compares ways to fish a dying stock. We keep such runs in every
# mean.
# <!-- numbers: 1e6 * code("runs.biomass < #"); scenario.years -->
#
# ## What if the sea changes?
#
# The variants are doubts about our model. The sea itself can also change: the capelin died much
# faster in the 1980s than in the 1970s, and cod and herring come and go. Here is today's rule in
# some other seas, with the paper's noise.

# %% name="seas"
A, chance = p.predation_scale, p.herring_event_chance
seventies, eighties = np.split(p.mortality, [10])
seas = {
    "as above": {},
    "M of the 1970s": {"mortality": seventies},
    "M of the 1980s": {"mortality": eighties},
    "the same, less its negative M": {"mortality": eighties[eighties > 0]},
}
for times in (0.5, 2):
    cod = {"predation_scale": times * A}
    seas[f"cod {times:g} times as hungry"] = {"parameters": cod}
for times in (0.5, 2):
    herring = {"herring_event_chance": times * chance}
    seas[f"herring {times:g} times as often"] = {"parameters": herring}

by_sea = {}
for name, changes in seas.items():
    sea = replace(fresh, replicates=500, seed=fresh.seed + 1, **changes)
    by_sea[name] = 1000 * simulate(sea, rule=rules["today's rule"]).winter_catch
    error = by_sea[name].mean(axis=1).std() / np.sqrt(sea.replicates)
    print(f"{name:30}{by_sea[name].mean():4.0f} ± {error:.0f} kt a year")

# %% name="quote-today-base" tags=["hide-input"]
sea_means = [each.mean() for each in by_sea.values()]
assert max(sea_means) > 10 * min(sea_means), (
    "today's rule takes over ten times as much in the best sea as in the worst"
)
glue(
    today_base=f"{by_sea['as above'].mean():.0f}",
    today_by_sea=f"{min(sea_means):.0f} to {max(sea_means):.0f}",
)

# %% [markdown]
# One rule gives catches that differ more than tenfold. So use this page to compare rules, and not
# to say how much capelin there is to catch.
# <!-- numbers: code("max(sea_means) > # *") -->
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# **1. Can escapement beat F in 50 years, if nothing takes the manager by surprise?** A quota is
# fixed in October, while a constant F takes a share of what is really there. The cell holds the
# winter's three random processes at their means. Give it a perfect survey too: change `SURVEY_CV`
# to `0`.
# <!-- numbers: scenario.years -->

# %% name="try-no-surprises" tags=["try"]
still_random = [
    "growth",
    "cod_recruitment",
    "recruitment",
    "young_herring",
    "herring_events",
]
calm = replace(scenario, seed=0, random=still_random, recruitment_cv=CV)
calm_e, calm_f, trial = contest(calm, survey_cv=SURVEY_CV)
ahead = 1000 * trial.summary(against=calm_f).loc[calm_e]
print(f"Escapement less F: {ahead.catch:.0f} ± {ahead.catch_se:.0f} kt a year")

# %% name="answer-no-surprises" tags=["remove-input", "answer"]
winter = ("mortality", "weight_gain", "overlap")
steady = [process for process in scenario.random if process not in winter]
e, f, found = contest(
    replace(scenario, seed=0, random=steady, recruitment_cv=CV), survey_cv=0
)
sure = 1000 * found.summary(against=f).loc[e]
assert sure.catch > 2 * sure.catch_se, (
    "escapement clearly beats F with a perfect survey and an average winter"
)
glue(sure=f"{sure.catch:.0f} ± {sure.catch_se:.0f}")

# %% [markdown]
# :::{dropdown} Answer
# Yes: escapement then leads by {glue:text}`sure` kt a year. With no surprises, a quota is as exact
# as an F.
# :::
#
# **2. Is the lognormal result due to our choice of CV?** The cell repeats the contest with
# lognormal noise. Change `CV` to `0.15`, and then to `0.6`.

# %% name="try-other-cv" tags=["try"]
noisy_e, noisy_f, trial = contest(replace(scenario, recruitment_cv=CV))
ahead = 1000 * trial.summary(against=noisy_e).loc[noisy_f]
print(f"F leads by {ahead.catch:.0f} ± {ahead.catch_se:.0f} kt a year")

# %% name="answer-other-cv" tags=["remove-input", "answer"]
other = []
for cv in (0.15, 0.6):
    e, f, found = contest(replace(scenario, recruitment_cv=cv))
    other.append(1000 * found.summary(against=e).catch[f])
assert max(other) < leads["added"].catch / 3, (
    "at either CV, F's lead is under a third of its lead with added noise"
)
glue(other_cv="{:.0f} and {:.0f}".format(*other))

# %% [markdown]
# :::{dropdown} Answer
# No. F leads by {glue:text}`other_cv` kt. It is the form of the noise that matters, and not its
# size.
# :::
#
# ## Limits
#
# - The paper warns that its spawning stocks cannot be compared with earlier ones, which assumed a
#   constant M. So our "former 0.5 Mt" has the old rule's number, but not quite its meaning.
#   Likewise "today's rule" has the real rule's aim, but not its forecast model.
# - Our manager's forecast uses the true model of each variant. A real manager has no such luck.
# - Capelin do not affect cod or herring in this model, and seals, whales and birds are absent. A
#   starved predator costs nothing here.
# - Mortality is drawn afresh each year. In the paper's Table 3 the bad years come in runs.
# - The model [has little skill](hindcast.ipynb) at forecasting the real stock.
# <!-- numbers: former -->
#
# To try other rules, see [the harvest study's reference](../reference/harvest_rules.md).
