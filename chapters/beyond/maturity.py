# %% [markdown]
# # How much does maturity matter to SCAM?
#
# ::::{card} Our work, not the papers'
# **The question.** [The maturation paper](../maturation/index.ipynb) found that capelin mature
# later than SCAM 2J3K assumed, and left open how much that matters. What happens if we put its
# rates into the model?
#
# **The answer.** The estimate falls several times over. With nothing else changed, the biomass of
# each year in 1972-1977 is {glue:text}`swapped` of the published run A. That measures the model's
# sensitivity. **It is not a corrected estimate of the stock.**
#
# **It depends most on** SCAM's rule that the oldest fish are fished until none is left. The fall
# does not need the rule: with it off in both runs, {glue:text}`both_off` remains. But the level
# does. Without the rule, the new rates give {glue:text}`no_rule` of the *published* biomass. If
# terminal F is also tuned afresh, the result is not firm: {glue:text}`no_rule_retuned` with each
# cohort's rates, and {glue:text}`other` with their means.
# ::::
#
# Most capelin die when they spawn. A model that works back from the old fish in the catch must
# therefore know how many spawned young. [SCAM 2J3K](../scam_2j3k/model.ipynb) assumed that 60% are
# mature at age 3, 90% at age 4 and all at age 5. Some years later, its authors estimated these
# proportions from the fleet's catch rates. We bring the two papers together, and then ask how much
# of the result we can believe.
# <!-- numbers: assumed[1:3, 0] -->
#
# ## Lining up the two papers
#
# A fish that is maturing at age $a$ in the autumn is mature at age $a + 1$ on the next 1 January,
# which is the date of SCAM's proportions. So each rate moves on by one age and one year. Only the
# cohorts born by 1973 have rates. The other cells take the mean at their age.

# %% name="setup"
from functools import partial

import numpy as np
import pandas as pd

from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.papers.published import published_2j3k, published_maturation

scam, estimator = published_2j3k("A"), published_maturation()
M, S = scam["m"], scam["spawning_mortality"]
run_scam = partial(scam.run, m=M, spawning_mortality=S)


def on_1_january(autumn_rates):
    """Turn rates at ages 2-6 into maturity at ages 2-5, in 1972-1979."""
    p = np.asarray(autumn_rates)[..., :3, :]
    mean = np.nanmean(p, axis=-1, keepdims=True)
    maturity = np.zeros((*p.shape[:-2], 4, 8))
    maturity[..., 1:, :1] = mean
    maturity[..., 1:, 1:] = np.where(np.isnan(p), mean, p)[..., :-1]
    return maturity


def every_year(by_age):
    return np.outer(by_age, np.ones(8))


assumed = every_year([0, 0.6, 0.9, 1])
by_cohort = on_1_january(estimator.run(m=M).p)
mean_rates = every_year(by_cohort[:, 0])

# %% name="table-rates" tags=["hide-input"]
from capelin_lib.arrays.sensitivity import sobol, with_error
from capelin_lib.report import glue, new_figure, show_figure, show_table

years = list(range(1972, 1980))


def span(values, spec=".0%"):
    return f"{min(values):{spec}} to {max(values):{spec}}"


shown = pd.DataFrame(by_cohort, pd.Index([2, 3, 4, 5], name="age"), years)
shown.insert(0, "assumed", assumed[:, 0])
show_table(
    shown.drop(2),
    "rates",
    "Proportion mature on 1 January. The column for 1972 holds the mean rates.",
    ".2f",
)
assert np.allclose(assumed[:, 0], scam["maturity"]), (
    "the assumed maturity is the paper's own"
)
assert (scam["m"], scam["spawning_mortality"]) == (M, S), (
    "the natural and spawning mortalities are the paper's own"
)

# %% [markdown]
# ## Why later maturity means fewer fish
#
# With a proportion $p$ mature and a spawning mortality $S$, the share of a cohort that lives
# through the summer's spawning is
#
# $$ 1 - p + p\,e^{-S} . $$ (maturity-spared)
#
# The model divides by that share at each step back. If fewer fish spawn young, fewer are needed at
# the start to leave the same old fish in the nets.


# %% name="fish-per-survivor"
def fish_per_survivor(p):
    """Fish needed for one to outlive the spawnings at ages 3, 4 and 5."""
    return 1 / np.prod(1 - p + p * np.exp(-S))


print(f"assumed maturity: {fish_per_survivor(assumed[:, 0]):.0f}")
print(f"new mean rates:   {fish_per_survivor(mean_rates[:, 0]):.0f}")

# %% [markdown]
# Over a whole life the two differ by a factor of {glue:text}`lifetime`. The stock will change by
# less, since its older fish have fewer spawnings ahead of them, and the catches stay as they are.
#
# ## The experiment
#
# The first run, with the assumed maturity, is the published run A. We change one thing at a time:
# the mean maturity at each age, and then the differences among cohorts. The last run also takes the
# values of $S$ with which the rates were estimated.


# %% name="biomass"
def biomass(maturity, **changes):
    """Return biomass in 1972-1978, then mature biomass in 1979, in kt."""
    run = run_scam(maturity=maturity[..., :-1], **changes)
    ahead = run.project(f=0, recruits=0)
    forecast = ahead.biomass(scam.weight, maturity[..., -1:])
    return np.concatenate([run.biomass(scam.weight), forecast], axis=-1) / 1e6


their_s = np.r_[0, estimator["spawning_mortality"].iloc[:3]][:, None]
runs = {
    "assumed maturity": biomass(assumed),
    "mean rates": biomass(mean_rates),
    "each cohort's rates": biomass(by_cohort),
    "and their S": biomass(by_cohort, spawning_mortality=their_s),
}

# %% name="table-runs" tags=["hide-input"]
show_table(
    pd.DataFrame(runs, [*years[:-1], "mature, 1979"]).T,
    "runs",
    "Biomass on 1 January, in thousand tonnes.",
    ",.0f",
)
published, means, cohorts, with_s = (run[:6] for run in runs.values())
assert (
    abs(np.log(means / published)).min() > abs(np.log(cohorts / means)).max()
), (
    "the lower mean maturity moves each year more than the differences among cohorts move any"
)
lifetime = [fish_per_survivor(p[:, 0]) for p in (assumed, mean_rates)]
glue(
    lifetime=f"{lifetime[0] / lifetime[1]:.0f}",
    swapped=span(cohorts / published),
    cohort_effect=f"{abs(cohorts / means - 1).max():.0%}",
    s_effect=f"{abs(with_s / cohorts - 1).max():.0%}",
)

# %% [markdown]
# The biomass of 1972-1977 falls to {glue:text}`swapped` of the published figure. The lower mean
# does nearly all of it. The differences among cohorts then move a year by at most
# {glue:text}`cohort_effect`, and the other $S$ by at most {glue:text}`s_effect`.
#
# ## Two things that we held fixed
#
# It is tempting to conclude that the stock was a quarter of what its assessors thought. But we
# changed one input of a model whose other parts were chosen to go with the old value.
#
# **Terminal F.** The same catch from a smaller stock means a higher F in every year. We left F in
# 1978 as it was, which is why that year fell least. The authors set it from fishing effort, and
# would have done so again. A simple way is to give each age the same F per hour of trawling in 1978
# as it had in 1972-1975. Those earlier values depend on the answer, so we repeat until it settles.
#
# **The oldest age.** SCAM takes the share of age 5 that is caught to be $F / (F + M/3)$, as if the
# season went on until no fish was left. In four months, the share is really
#
# $$ u = \frac{F}{F + M/3} \left(1 - e^{-F - M/3}\right) . $$ (maturity-share)
#
# At F = 0.2 the rule says that {glue:text}`share_rule` are caught, and this equation
# {glue:text}`share_real`. Stock is catch over share, so the rule shrinks every cohort at its
# starting point. To switch it off, we hand the model the smaller F at which its own formula gives
# $u$.
# <!-- numbers: code("shown_f = #") -->


# %% name="retuned"
def mended(f):
    """Return the F at which the paper's rule takes the share u."""
    u = f / (f + M / 3) * (1 - np.exp(-f - M / 3))
    return M / 3 * u / (1 - u)


def terminal(f_last, rule):
    """Return the terminal F. Before 1978, age 5 takes the year's largest F."""
    if rule:
        return {"f_last": f_last}
    return {
        "f_last": np.r_[f_last[:3], mended(f_last[3])],
        "f_oldest": lambda younger: mended(younger.max(axis=-1)),
    }


def retuned(maturity, rule, rounds=40):
    """Return F in 1978, in proportion to effort."""
    f_last = held
    for _ in range(rounds):
        run = run_scam(maturity=maturity[:, :-1], **terminal(f_last, rule))
        per_hour = run.f.loc[:4, :1975].sum(axis=1) / hours.loc[:1975].sum()
        before, f_last = f_last, hours[1978] * np.r_[per_hour, per_hour.max()]
        if np.allclose(before, f_last, rtol=1e-4, atol=0):
            return f_last
    return None  # It does not settle.


hours, held = autumn_fishery()["hours"], scam["f_last"].to_numpy()
variants = {}
for rates, maturity in {"assumed": assumed, "new": by_cohort}.items():
    for rule in (True, False):
        for tuning, f in [("held", held), ("retuned", retuned(maturity, rule))]:
            if f is not None:
                found = biomass(maturity, **terminal(f, rule))
                variants[rates, rule, tuning] = found

# %% name="table-held" tags=["hide-input"]
rows = {}
for rule in (True, False):
    for tuning in ("held", "retuned"):
        old, new = (
            variants.get((rates, rule, tuning), np.full(8, np.nan))
            for rates in ("assumed", "new")
        )
        rows[f"rule {'on' if rule else 'off'}, F {tuning}"] = {
            "1972-1977, assumed": old[:6].mean(),
            "1972-1977, new": new[:6].mean(),
            "1979, assumed": old[-1],
            "1979, new": new[-1],
        }
table = pd.DataFrame(rows).T
show_table(
    table,
    "held",
    "Mean biomass in 1972-1977, and the forecast of mature biomass for 1979, in thousand tonnes, "
    "under the assumed maturity and the new rates. A blank means that the tuning does not settle.",
    ",.0f",
)
assert table.isna().sum().sum() == 2, (
    "exactly one of the four tunings fails to settle"
)
like_for_like = (table.iloc[:, 1] / table.iloc[:, 0]).dropna()
assert (like_for_like < 1 / 3).all(), (
    "like for like, the new rates give under a third of the mean biomass"
)

# The tuning that does not settle asks for a lower F whatever F it is given.
for scale in (10, 1, 0.1, 0.001):
    f = run_scam(**terminal(scale * held, False)).f
    asked = hours[1978] * f.loc[4, :1975].sum() / hours.loc[:1975].sum()
    assert asked < scale * held[2], (
        "with the assumed maturity and the rule off, the tuning keeps asking for a lower F"
    )


def of_published(*key):
    return variants.get(key, np.full(8, np.nan))[:6] / published


paper = {name: scam[name] for name in ("m", "spawning_mortality")}
f = retuned(mean_rates, rule=False)
other = np.nan if f is None else biomass(mean_rates, **terminal(f, False))[:6]
shown_f = 0.2
glue(
    other=span(other / published),
    share_rule=f"{shown_f / (shown_f + M / 3):.0%}",
    share_real=f"{mended(shown_f) / (mended(shown_f) + M / 3):.0%}",
    retuned=span(of_published("new", True, "retuned")),
    both_off=span(
        of_published("new", False, "held")
        / of_published("assumed", False, "held")
    ),
    no_rule=span(of_published("new", False, "held")),
    no_rule_retuned=span(of_published("new", False, "retuned")),
    old_no_rule=f"{of_published('assumed', False, 'held')[0]:.0f}",
    forecast_published=f"{biomass(every_year(scam['maturity']), **paper)[-1]:.0f}",
    forecast_new=span(table["1979, new"], ".0f"),
)

# %% [markdown]
# Wherever we can compare like with like, the new rates give several times fewer fish. Retuning
# hardly changes that: with the rule on, the years 1972-1977 are {glue:text}`retuned` of the
# published ones.
#
# But the *level* is not settled at all. With the rule off, the new rates give back much or all of
# the published stock. The assumed maturity gives {glue:text}`old_no_rule` times the published
# biomass for 1972, and its tuning runs away towards an infinite stock. So the published run rests
# on two choices that pull in opposite directions: early maturity raises it, and the rule lowers it.
# [On a simulated stock](methods.ipynb) that matures late, the two errors partly cancel, and giving
# SCAM the right rates while keeping its rule leaves it far too low.
#
# The forecast for 1979, published as {glue:text}`forecast_published` thousand tonnes, can be
# anything from {glue:text}`forecast_new` with the new rates. It rests on terminal F.
#
# ## How sure are the new rates?
#
# The rates are estimates too. We give the catch, $M$, $S$ and terminal F the errors of [the
# previous page](uncertainty.ipynb), and let the proportion maturing at the oldest age lie anywhere
# from 0.8 to 1. Each replicate estimates the rates and then runs SCAM, with the rule on and F held.
# The two steps share their errors, since the catches and the catch rates describe one fishery.
# <!-- numbers: code('"oldest rate": rng.uniform(#, #') -->


# %% name="both-steps"
def draw(n, seed):
    rng = np.random.default_rng(seed)
    shared = rng.lognormal(0, 0.3, (n, 1))
    return {
        "catch at age": rng.lognormal(0, 0.2, (n, 5, 8)),
        "M": M * rng.uniform(2 / 3, 4 / 3, (n, 1, 1)),
        "S": rng.uniform(2 / 3, 4 / 3, (n, 1, 1)),
        "oldest rate": rng.uniform(0.8, 1, (n, 1)),
        "terminal F": held * shared * rng.lognormal(0, 0.2, (n, 4)),
    }


def both_steps(sources):
    """Return each replicate's mean maturity at age 3, and its biomass."""
    error, m, s, p_oldest, f_last = sources.values()
    rates = estimator.run(
        catch_rate=estimator["catch_rate"].to_numpy() * error,
        spawning_mortality=s * estimator["spawning_mortality"].values[:, None],
        m=m,
        p_oldest=p_oldest,
    )
    maturity = on_1_january(rates.p)
    catch = scam["catch"].to_numpy() * error[:, :4, :-1]
    changes = {"m": m, "spawning_mortality": s * their_s, "f_last": f_last}
    return maturity[:, 1, 0], biomass(maturity, catch=catch, **changes)


at_age_3, replicates = both_steps(draw(n=1000, seed=1984))
print(
    "mature at age 3, 90% range:", np.quantile(at_age_3, [0.05, 0.95]).round(2)
)

# %% name="figure-runs" tags=["hide-input"]
figure, axes = new_figure(height=3)
axes.fill_between(
    years[:-1],
    *np.quantile(replicates[:, :-1], [0.05, 0.95], axis=0),
    color="C1",
    alpha=0.2,
    lw=0,
)
lines = {"assumed maturity": (runs["assumed maturity"], "o-", "C0")}
for key, words, style, colour in [
    (("new", False, "retuned"), "new rates, rule off, F retuned", "^:", "C2"),
    (("new", False, "held"), "new rates, rule off", "^-", "C2"),
    (("new", True, "held"), "new rates", "s-", "C1"),
    (("new", True, "retuned"), "new rates, F retuned", "s:", "C1"),
]:
    if key in variants:
        lines[words] = variants[key], style, colour
for words, (line, style, colour) in lines.items():
    axes.plot(years[:-1], line[:-1], style, color=colour, label=words)
axes.set(ylabel="Biomass (thousand tonnes)", ylim=(0, None))
axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
show_figure(
    figure,
    "runs",
    f"SCAM 2J3K with the new rates. The band holds 90% of the {len(replicates):,} replicates of "
    "the cell above, in which the rule is on and F is held.",
    alt="The new rates give a narrow band far below the published run. With the rule for the "
    "oldest age off, they give lines far above that band.",
)
top = np.quantile(replicates[:, :6], 0.95, axis=0)
assert (top < variants["new", False, "held"][:6]).all(), (
    "with the rule off, the biomass of 1972-1977 lies above the band of replicates"
)

# %% name="table-sobol" tags=["hide-input", "full-run"]
FULL = 16_384
a, b = draw(FULL, 1984), draw(FULL, 1985)
samples = []
for sources in (a, b, *(a | {name: b[name]} for name in a)):
    mature, tonnes = both_steps(sources)
    samples.append([100 * mature, tonnes[:, 0], tonnes[:, -1]])


def summary(samples):
    """Return three quantiles and the total Sobol indices of each result."""
    quantiles = np.quantile(samples[0], [0.05, 0.5, 0.95], axis=1)
    return np.c_[quantiles.T, sobol(np.log(samples))[1]]


values, errors = with_error(summary, np.array(samples))
names = [
    "Mature at age 3 (%)",
    "Biomass, 1972 (kt)",
    "Mature biomass, 1979 (kt)",
]
ranges = pd.DataFrame(values, names, ["5%", "median", "95%", *a])
show_table(
    ranges,
    "sobol",
    f"The full run, of {FULL:,} replicates: the range of each result, and each source's total "
    "Sobol index. The Monte Carlo standard errors are at most "
    f"{(errors[:, :3] / values[:, :3]).max():.1%} of a quantile, and {errors[:, 3:].max():.3f} for "
    "an "
    "index.",
    dict(zip(ranges, [",.0f"] * 3 + [".2f"] * 5, strict=True)),
    folded=True,
)
glue(at_age_3=span(values[0, [0, 2]] / 100))

# %% [markdown]
# In the full run, the mean maturity at age 3 lies from {glue:text}`at_age_3` nine times in ten, far
# below the assumed 60%. So these errors do not explain the disagreement between the papers. Notice
# too how narrow the band is, beside the effect of the rule. Replicates measure the errors that we
# put in, and know nothing of an equation that is wrong.
# <!-- numbers: assumed[1, 0] -->
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# **1. Does it matter which age matures late?** The maturation paper has a second estimate, from the
# lengths of the fish (its Table 6): about 5% mature at age 3, 65% at age 4, and all at age 5. To
# run it, change `0.6, 0.9, 1` to `0.05, 0.65, 1`. Next take SCAM's rates, and lower one age at a
# time by 0.1: change `0.05, 0.65, 1` to `0.5, 0.9, 1`, then to `0.6, 0.8, 1`, and then to
# `0.6, 0.9, 0.9`.
# <!-- numbers: printed("maturation", "table_06").both_mature.loc[3:4] / 100; code("- # * step") -->

# %% name="try-late-age" tags=["try"]
mine = biomass(every_year([0, 0.6, 0.9, 1]))[:6]  # 1972-1977
theirs = biomass(assumed)[:6]
share = mine / theirs
print(f"{share.min():.0%} to {share.max():.0%} of the first run's biomass")
print(f"The mean biomass falls by {1 - mine.mean() / theirs.mean():.0%}")


# %% name="answer-late-age" tags=["remove-input", "answer"]
def mean_fall(by_age):
    return 1 - biomass(every_year(by_age))[:6].mean() / published.mean()


falls = [mean_fall(assumed[:, 0] - 0.1 * step) for step in np.eye(4)[1:]]
assert falls[0] < min(falls[1:]), (
    "a lower maturity matters less at age 3 than at age 4 or 5"
)
glue(
    by_length=span(biomass(every_year([0, 0.05, 0.65, 1]))[:6] / published),
    **{f"fall_{age}": f"{falls[age - 3]:.0%}" for age in (3, 4, 5)},
)

# %% [markdown]
# :::{dropdown} Answer
# The rates from lengths give {glue:text}`by_length` of the published biomass. Taking 0.1 from the
# maturity at age 3 lowers the mean biomass of 1972-1977 by {glue:text}`fall_3`, at age 4 by
# {glue:text}`fall_4`, and at age 5 by {glue:text}`fall_5`. Equation {eq}`maturity-spared` shows
# why. Where nearly all are mature, few survive, and a few more immature fish are a large addition.
# <!-- numbers: code("- # * step") -->
# :::
#
# **2. How firm is the run with the rule off and F retuned?** Give every cohort the same rates:
# change `by_cohort` to `mean_rates`.

# %% name="try-mean-rates" tags=["try"]
my_rates = by_cohort
my_f = retuned(my_rates, rule=False)
if my_f is None:
    print("The tuning does not settle")
else:
    mine = biomass(my_rates, **terminal(my_f, rule=False))
    share = (mine / biomass(assumed))[:6]  # 1972-1977
    print(f"{share.min():.0%} to {share.max():.0%} of the first run's biomass")

# %% name="answer-mean-rates" tags=["remove-input", "answer"]
glue(
    with_means=span(other / published),
    with_cohorts=span(of_published("new", False, "retuned")),
)

# %% [markdown]
# :::{dropdown} Answer
# Not firm. It gives {glue:text}`with_means` of the published biomass, where each cohort's own rates
# gave {glue:text}`with_cohorts`. With the rule on, that choice made little difference. When F is
# low, the catches say little about the size of the stock, and small changes move it far.
# :::
#
# ## Limits
#
# - Neither set of rates is known to be right. The new ones [ignore
#   fishing](../maturation/findings.ipynb), and assume that an hour of trawling took the same share
#   of the maturing fish in every year. Our replicates allow for neither.
# - Our tuning is simpler than [the authors'](../scam_2j3k/tuning.ipynb), and uses hours where they
#   used days. Under the assumed maturity it does not return their F, so compare within a row of the
#   table.
# - With the rule off we still give age 5 the largest F of the younger ages. That too is an
#   assumption.
# - The rates and the assessment come from the same fishery, so neither is a test of the other.
