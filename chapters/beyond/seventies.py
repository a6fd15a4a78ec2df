# %% [markdown]
# # How many capelin were there?
#
# ::::{card} Our work, not the papers'
# **The question.** One paper assessed Newfoundland's capelin on the northern grounds alone. Another
# assessed north and south together. Can both be right?
#
# **The answer.** No: the part comes out larger than the whole. In every year of 1972-1978 but one,
# the first paper has {glue:text}`excess` times as many fish of the same ages as the second.
#
# **It depends most on** how many fish die at spawning, where the papers disagree. Give the second
# paper the first one's death rates, and the north fits inside the whole in 1972-1976.
# ::::
#
# We first find the conflict, and then change the deaths in each paper in turn. That shows how much
# hangs on them. If the fish mature later, as a third paper found, **the north's mean biomass in
# 1972-1977 falls to about a quarter. That is a sensitivity, and not a corrected estimate.**
#
# Three papers assessed these capelin in the 1970s, and they quote some *acoustic* surveys, made by
# echo sounder. The estimates are not of the same thing, so we must line them up.
#
# | Estimate | Area | Fish | Date |
# |---|---|---|---|
# | [SCAM 2J3K](../scam_2j3k/index.ipynb) | North (Div. 2J3K) | Ages 2 to 5 | 1 January |
# | [SCAM 1 and 2](../scam_3no/index.ipynb) | Southern spawning grounds (3NO) | Mature | June |
# | [The VPA](../vpa/index.ipynb) | Both (2J3K and 3LNO) | Ages 2 to 6 | Taken as 1 September |
#
# Each works back in time from an assumed fishing mortality for the last catches, the *terminal F*.
# SCAM 2J3K was published with two choices of it, as runs A and B.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.papers.published import (
    published_2j3k,
    published_3no,
    published_vpa,
)


def tonnes(paper, maturity=1.0):
    """Return a published run's biomass, in thousand tonnes."""
    return paper.run().biomass(paper.weight, maturity) / 1e6


south = {
    (model, F): published_3no(model, F)
    for model in (1, 2)
    for F in (0.8, 1.0, 1.2)
}
south = pd.DataFrame({k: tonnes(x, x["maturity"]) for k, x in south.items()})
north = pd.DataFrame({run: tonnes(published_2j3k(run)) for run in "AB"})


def opening_year(fishing_year):
    return int(fishing_year[:4])


whole = tonnes(published_vpa()).rename(opening_year).loc[:1979]

# %% name="figure-estimates" tags=["hide-input"]
from capelin_lib.report import (
    Paper,
    glue,
    new_figure,
    show_figure,
    show_table,
    span,
)

soviet = pd.Series(
    {y: Paper("scam_3no").stated(f"acoustic_{y}") / 1000 for y in (1975, 1976)}
)
canadian = 1000 * Paper("scam_2j3k").stated("acoustic_1978")
for series in (south.T.values, north.T.values, [whole.loc[:1978].values]):
    assert all(run[-1] < run[4] for run in series), (
        "every estimate ends lower than it stood in 1976"
    )

surveyed = 1 / south.loc[soviet.index].div(soviet, axis=0).to_numpy()


glue(surveyed=span(surveyed, ".1f"), canadian=f"{canadian / whole[1978]:.1f}")

models = " and ".join(map(str, south.columns.unique(0)))
figure, axes = new_figure(height=4.6)
figure.set_figwidth(5.2)
for runs, month, colour, words in [
    (north, 0, "C0", f"SCAM 2J3K, run {' to run '.join(north)}"),
    (south, 5, "C1", f"SCAM {models}, {south.shape[1]} runs (3NO)"),
]:
    dates, low, high = (
        runs.index + month / 12,
        runs.min(axis=1),
        runs.max(axis=1),
    )
    axes.fill_between(
        dates, low, high, color=colour, alpha=0.3, lw=0, label=words
    )
    axes.plot(dates, np.c_[low, high], ".-", color=colour, lw=1)
axes.plot(
    whole.index + 8 / 12, whole, "o-", color="C2", label="VPA (2J3K and 3LNO)"
)
axes.plot(
    soviet.index + 5 / 12,
    soviet,
    "*",
    color="C1",
    mec="k",
    ms=13,
    label="acoustic, 3NO",
)
axes.plot(
    1978.75, canadian, "P", color="C0", mec="k", ms=10, label="acoustic, 2J3K"
)
axes.set(
    yscale="log",
    ylabel="Biomass (thousand tonnes)",
    xlabel="Ticks mark 1 January",
)
axes.set_yticks([100, 300, 1000, 3000], ["100", "300", "1,000", "3,000"])
figure.legend(loc="outside upper left", ncols=2)
show_figure(
    figure,
    "estimates",
    "Every estimate at its own date. The scale is logarithmic.",
    alt="All three series fall in the late 1970s. The 3NO surveys lie far above SCAM 1 and 2.",
)

# %% [markdown]
# All three fall after 1976, but the size of the stock is in doubt. The surveys of the spawning
# grounds saw {glue:text}`surveyed` times what SCAM 1 and 2 give. The northern survey saw
# {glue:text}`canadian` times the VPA's whole stock of a month before.
#
# ## A part that is larger than the whole
#
# The VPA's area includes the north, so on any one date it should have more fish than SCAM 2J3K. To
# check, we carry SCAM's fish from January to 1 September. Most capelin die when they spawn. With a
# proportion $p$ mature and a spawning mortality $S$, the share that the summer's spawning spares is
#
# $$ w = 1 - p + p\,e^{-S} . $$ (maturity-spared)
#
# They also suffer eight months of natural mortality $M$:
#
# $$ N_{\text{September}} = N_{\text{January}} \; e^{-2M/3} \, w . $$ (seventies-september)
#
# SCAM's ages 2 to 5 are then the VPA's ages 3 to 6, for the VPA names a fish by its age in the next
# calendar year. We compare numbers, because the papers use different weights.


# %% name="in-september"
def in_september(run, **changes):
    """Return SCAM 2J3K's billions of fish on 1 September."""
    paper = published_2j3k(run)
    given = paper.arguments | changes
    M, S, p = given["m"], given["spawning_mortality"], given["maturity"]
    alive = np.exp(-2 * M / 3) * (1 - p + p * np.exp(-S))
    return paper.run(**changes).n.mul(alive, axis=0).sum() / 1e6


def whole_stock(n):
    """Return a VPA's billions of fish of the same cohorts."""
    return n.loc[3:].sum().rename(opening_year).loc[:1978] / 1e6


vpa_run = published_vpa().run()
everywhere = whole_stock(vpa_run.n)
ratios = {f"run {run}": in_september(run) / everywhere for run in north}

# %% name="table-september" tags=["hide-input"]
from capelin_lib.cohort.scam_2j3k import Scam2J3K

table = pd.DataFrame(ratios).T
show_table(
    pd.concat([everywhere.to_frame("the VPA, in billions").T, table]),
    "september",
    "The VPA's fish on 1 September, and then SCAM 2J3K's of the same cohorts as a multiple of "
    "that.",
    ".1f",
)
run_a = published_2j3k("A")
year = Scam2J3K(run_a["m"], run_a["spawning_mortality"], run_a["maturity"])
library = run_a.run().n.mul(year.reaching_fishery(), axis=0).sum() / 1e6
assert np.allclose(in_september("A"), library), (
    "this page and the library give run A the same numbers in September"
)
assert ((table > 1) == (table.columns != 1973)).all(axis=None), (
    "both runs have more fish than the VPA in every year but 1973"
)
older = vpa_run.n.loc[4:].sum().rename(opening_year).loc[1974:1975]
for run in north:
    n = published_2j3k(run).run().n.mul(year.reaching_fishery(), axis=0)
    assert (n.loc[3:, 1974:1975].sum() < older).all(), (
        "without the youngest age, the north has fewer fish than the whole in 1974 and 1975"
    )
glue(excess=span(table.drop(columns=1973), ".1f"))

# %% [markdown]
# The ratio should be below 1, and it is so only in 1973. At least one of the two papers is wrong.
# In 1974 and 1975 the excess comes from the youngest age, which lies the most steps back from the
# oldest catch. So we look at the deaths that each paper assumes in a step.
#
# ## Give the VPA the same deaths
#
# The VPA has no spawning mortality of its own, but one $M$ for each age that includes it. In SCAM,
# the same yearly total is $M - \ln w$. We hand that to the VPA, and keep its terminal F.
#
# A VPA spreads deaths evenly over its year, but the spawning comes near the end. So we also put the
# spawning deaths last. To do that, we divide each catch by the share that earlier spawnings have
# spared, run the VPA with $M$ alone, and multiply its fish by that share again.

# %% name="same-deaths"
scam, vpa = published_2j3k("A"), published_vpa()
M, S = scam["m"], scam["spawning_mortality"]

# The VPA's ages 2 to 6 spawn at those ages. All are mature at age 6.
mature = scam["maturity"].reindex(range(2, 7), fill_value=1)
w = 1 - mature + mature * np.exp(-S)
spared = w.cumprod().shift(fill_value=1)

evenly = vpa.run(m=M - np.log(w)).n
last = vpa.run(catch=vpa["catch"].div(spared, axis=0), m=M).n
timings = {"spread evenly": evenly, "last": last.mul(spared, axis=0)}
same_deaths = {
    f"run {run}, deaths {timing}": in_september(run) / whole_stock(n)
    for timing, n in timings.items()
    for run in "AB"
}

# %% name="table-same-deaths" tags=["hide-input"]
fitted_in = pd.DataFrame(same_deaths).T
show_table(
    fitted_in,
    "same-deaths",
    "SCAM 2J3K's fish on 1 September as a multiple of the VPA's, when the VPA has SCAM's deaths.",
    ".2f",
)
assert (vpa["m"] < M - np.log(w)).loc[3:].all(), (
    "SCAM's yearly mortality is above the VPA's at every age that spawns"
)
assert (fitted_in.loc[:, :1976] < 1).all(axis=None), (
    "with SCAM's deaths in the VPA, the north fits inside the whole in 1972-1976"
)
assert (fitted_in.iloc[:2] < 1).all(axis=None), (
    "with SCAM's deaths spread evenly, the north fits inside the whole in every year"
)
assert (fitted_in.iloc[2:][1978] > 1).all(), (
    "with the spawning deaths last, both runs keep an excess in 1978"
)
glue(
    scam_deaths=f"{M - np.log(w[4]):.1f}",
    vpa_deaths=f"{vpa['m'][4]:.1f}",
)

# %% [markdown]
# The papers are far apart: at age 4, SCAM's yearly mortality is {glue:text}`scam_deaths` and the
# VPA's is {glue:text}`vpa_deaths`. More deaths need more fish at the start, so the VPA's stock
# grows. With either timing, the north now fits inside the whole in 1972-1976. After that, it
# depends on the timing.
#
# This does not show that SCAM's deaths are the right ones. The gap can also be narrowed from the
# other side, with fewer deaths in SCAM.
#
# ## Why later maturity means fewer fish
#
# Fewer young fish die if fewer of them spawn. Some years after SCAM, its authors [estimated
# maturity](../maturation/index.ipynb) from the fleet's catch rates, and found that the fish mature
# later. A fish that is maturing in the autumn is mature on the next 1 January, so each of their
# rates moves on by one age and one year.

# %% name="rates"
from capelin_lib.papers.published import published_maturation


def every_year(by_age):
    """Repeat the maturity at ages 2-5 for each year of 1972-1978."""
    return np.outer(by_age, np.ones(7))


autumn = published_maturation().run().p.loc[2:4]
assumed = every_year(scam["maturity"])
mean_rates = every_year([0, *autumn.mean(axis=1)])

# Each cohort's own rates, or the mean where the paper has none.
own, by_cohort = autumn.loc[:, :1977], mean_rates.copy()
by_cohort[1:, 1:] = np.where(own.isna(), mean_rates[1:, 1:], own)

# %% name="table-rates" tags=["hide-input"]
show_table(
    pd.DataFrame(
        [assumed[1:, 0], mean_rates[1:, 0]],
        ["assumed by SCAM", "later: the mean rates"],
        ["age 3", "age 4", "age 5"],
    ),
    "rates",
    "Proportion mature on 1 January.",
    ".2f",
)

# %% [markdown]
# At each step back in time, SCAM divides by the share $w$ of equation {eq}`maturity-spared`. If
# fewer fish spawn young, fewer are needed at the start to leave the same old fish in the nets.


# %% name="fish-per-survivor"
def fish_per_survivor(p):
    """Fish needed for one to outlive the spawnings at ages 3, 4 and 5."""
    return 1 / np.prod(1 - p + p * np.exp(-S))


print(f"assumed maturity: {fish_per_survivor(assumed[:, 0]):.0f}")
print(f"new mean rates:   {fish_per_survivor(mean_rates[:, 0]):.0f}")

# %% [markdown]
# ## The experiment
#
# We give SCAM the mean rates in place of its own, and change nothing else.


# %% name="biomass"
def biomass(maturity, run="A", **changes):
    """Return SCAM 2J3K's biomass in 1972-1978, in thousand tonnes."""
    found = published_2j3k(run).run(maturity=maturity, **changes)
    return found.biomass(scam.weight).to_numpy() / 1e6


kept, against_vpa = {}, {}
for run in "AB":
    kept[run] = biomass(mean_rates, run) / biomass(assumed, run)
    later = in_september(run, maturity=mean_rates[:, 0])
    against_vpa[run] = later / everywhere

# %% name="table-runs" tags=["hide-input"]
years = list(range(1972, 1979))
shares, left = pd.DataFrame(kept, years).T, pd.DataFrame(against_vpa).T
show_table(
    pd.concat(
        [
            shares.rename("run {}: biomass over published".format),
            left.rename("run {}: fish over the VPA's".format),
        ]
    ),
    "runs",
    "SCAM 2J3K with the later maturity. The first two rows divide its biomass by the published "
    "one. The last two divide its fish in September by the VPA's.",
    ".2f",
)
for run in "AB":
    old, new = (biomass(p, run)[:6].mean() for p in (assumed, mean_rates))
    assert round(old / new) == 4, (
        "the later maturity cuts each run's mean biomass of 1972-1977 to about a quarter"
    )
assert (left.loc[:, :1975] < 1).all(axis=None), (
    "with the later maturity, the north has fewer fish than the whole in 1972-1975"
)
assert np.allclose(left[1978], table[1978]), (
    "maturity does not change the fish of September 1978"
)
glue(swapped=span(shares.loc[:, :1977].to_numpy(), ".0%"))

# %% [markdown]
# **The mean biomass of 1972-1977 falls to about a quarter.** Year by year, it is
# {glue:text}`swapped` of the published figure. Up to 1975, the north now fits inside the whole.
#
# But the excess of 1978 has not moved. In the last year, September's stock is just the catch over
# the share that is caught, and the terminal F sets that share. So maturity alone cannot reconcile
# the two papers.
#
# ## Why this is not a corrected estimate
#
# It is tempting to conclude that the stock was a quarter of what its assessors thought. But we
# changed one input, and held two other doubtful choices fixed.
#
# **The oldest age.** SCAM takes age 5 to be *fished to the end*, as if the season went on until no
# fish was left. The share that is caught is then $F / (F + M/3)$. In a season of four months, it
# is really
#
# $$ u = \frac{F}{F + M/3} \left(1 - e^{-F - M/3}\right) . $$ (maturity-share)
#
# At F = 0.2 the first share is {glue:text}`share_rule`, and the second {glue:text}`share_real`.
# Stock is catch over share, so SCAM's choice makes the stock smaller. To undo it, we hand the model
# the lower F at which its own formula gives $u$.
# <!-- numbers: code("shown_f = #") -->


# %% name="mended"
def mended(f):
    """Return the F at which fishing to the end takes the share u."""
    u = f / (f + M / 3) * (1 - np.exp(-f - M / 3))
    return M / 3 * u / (1 - u)


def terminal(f_last, to_the_end):
    """Return the terminal F. Before 1978, age 5 takes the year's largest F."""
    if to_the_end:
        return {"f_last": f_last}
    return {
        "f_last": np.r_[f_last[:3], mended(f_last[3])],
        "f_oldest": lambda younger: mended(younger.max(axis=-1)),
    }


# %% [markdown]
# **Terminal F.** The authors set it from fishing effort, and with a new maturity they would have
# tuned it again. A simple way is to give each age the same F per hour of trawling in 1978 as it had
# in 1972-1975. Those earlier values depend on the answer, so we repeat until it settles. We try
# every combination, and also give each cohort its own rates in place of the mean ones.

# %% name="retuned"
from capelin_lib.papers.inferred import autumn_fishery

hours, held = autumn_fishery()["hours"], scam["f_last"].to_numpy()


def tuned_to_effort(f_last, maturity, to_the_end):
    run = scam.run(maturity=maturity, **terminal(f_last, to_the_end))
    per_hour = run.f.loc[:4, :1975].sum(axis=1) / hours.loc[:1975].sum()
    return hours[1978] * np.r_[per_hour, per_hour.max()]


def retuned(maturity, to_the_end, rounds=40):
    f_last = held
    for _ in range(rounds):
        before, f_last = f_last, tuned_to_effort(f_last, maturity, to_the_end)
        if np.allclose(before, f_last, rtol=1e-4, atol=0):
            return f_last
    return None  # It does not settle.


rates = {"assumed": assumed, "mean rates": mean_rates, "by cohort": by_cohort}
variants = {}
for name, p in rates.items():
    for to_the_end in (True, False):
        for tuning, f in [("held", held), ("retuned", retuned(p, to_the_end))]:
            if f is not None:
                found = biomass(p, **terminal(f, to_the_end))
                variants[name, to_the_end, tuning] = found

# %% name="table-held" tags=["hide-input"]
seasons = {True: "fished to the end", False: "four months"}
means = pd.DataFrame(
    {
        f"{season}, F {tuning}": {
            name: np.mean(variants.get((name, end, tuning), [np.nan])[:6])
            for name in rates
        }
        for end, season in seasons.items()
        for tuning in ("held", "retuned")
    }
).T
show_table(
    means,
    "held",
    "Run A's mean biomass in 1972-1977, in thousand tonnes. The published run is at the top left. "
    "The last two columns have the later maturity, as its mean rates or as each cohort's own. "
    "A blank means that the tuning does not settle.",
    ",.0f",
)
new = means.drop(columns="assumed")
assert list(means.isna().sum()) == [1, 0, 0], (
    "only one tuning fails to settle, and it has the assumed maturity"
)
assert (new.div(means["assumed"], axis=0).dropna() < 1 / 3).all(axis=None), (
    "like for like, the later maturity gives under a third of the mean biomass"
)
assert all(
    tuned_to_effort(scale * held, assumed, False)[2] < scale * held[2]
    for scale in (10, 1, 0.1, 0.001)
), (
    "with the assumed maturity and four months, the tuning keeps asking for a lower F"
)
of_published = new / means.iloc[0, 0]
assert of_published.iloc[:2].max(axis=None) < of_published.iloc[2:].min(
    axis=None
), "with the later maturity, a season of four months always gives more fish"
shown_f = 0.2
glue(
    share_rule=f"{shown_f / (shown_f + M / 3):.0%}",
    share_real=f"{mended(shown_f) / (mended(shown_f) + M / 3):.0%}",
    level=span(of_published.to_numpy(), ".0%"),
)

# %% name="figure-runs" tags=["hide-input"]
figure, axes = new_figure(height=4)
figure.set_figwidth(5.2)
axes.plot(years, biomass(assumed), "o-", color="k", label="as published")
for end, style, colour in [(False, "^-", "C2"), (True, "s-", "C1")]:
    lines = [
        v for k, v in variants.items() if k[0] != "assumed" and k[1] == end
    ]
    first, *_ = axes.plot(years, np.transpose(lines), style, color=colour, lw=1)
    first.set_label(f"later maturity, {seasons[end]}")
axes.set(ylabel="Biomass (thousand tonnes)", ylim=(0, None))
figure.legend(loc="outside upper left")
show_figure(
    figure,
    "runs",
    "Run A as published, and each run of the table that has the later maturity.",
    alt="With age 5 fished to the end, the later maturity gives a stock far below the published "
    "one. With a season of four months it gives larger stocks, and one is near the published one.",
)

# %% [markdown]
# The sensitivity is firm: in each full row of the table, the later maturity gives under a third of
# what the assumed one gives. The size of the stock is not firm. With the later maturity, the mean
# biomass is anything from {glue:text}`level` of the published one.
#
# So the published run rests on two choices that pull in opposite directions. Early maturity raises
# it, and fishing age 5 to the end lowers it. On [a simulated stock](methods.ipynb) that matures
# late, mending only the maturity leaves SCAM far too low.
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
print(f"{share.min():.0%} to {share.max():.0%} of the published biomass")
print(f"The mean biomass falls by {1 - mine.mean() / theirs.mean():.0%}")


# %% name="answer-late-age" tags=["remove-input", "answer"]
published = biomass(assumed)[:6]


def mean_fall(by_age):
    return 1 - biomass(every_year(by_age))[:6].mean() / published.mean()


falls = [mean_fall(assumed[:, 0] - 0.1 * step) for step in np.eye(4)[1:]]
assert falls[0] < min(falls[1:]), (
    "a lower maturity matters less at age 3 than at age 4 or 5"
)
glue(
    by_length=span(
        biomass(every_year([0, 0.05, 0.65, 1]))[:6] / published, ".0%"
    ),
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
# **2. Could a higher terminal F remove the excess by itself?** Change `times = 1` to `times = 5`.

# %% name="try-higher-f" tags=["try"]
times = 1
mine = in_september("A", f_last=times * scam["f_last"]) / everywhere
print(f"North over whole: {mine[1972]:.1f} in 1972, {mine[1978]:.1f} in 1978")

# %% name="answer-higher-f" tags=["remove-input", "answer"]
higher = in_september("A", f_last=5 * scam["f_last"]) / everywhere
assert higher[1978] < 1, "a higher terminal F removes the excess of 1978"
assert round(higher[1972], 1) == round(ratios["run A"][1972], 1), (
    "a higher terminal F hardly changes the excess of 1972"
)
glue(higher_first=f"{higher[1972]:.1f}", higher_last=f"{higher[1978]:.1f}")

# %% [markdown]
# :::{dropdown} Answer
# No. The ratio falls to {glue:text}`higher_last` in 1978, but stays at {glue:text}`higher_first` in
# 1972. The cohorts of 1972 were gone before 1978, so that year's F hardly touches them.
# :::
#
# ## Limits
#
# - The fault need not be SCAM's. The northern survey suggests that the VPA is too low in 1978.
#   [The VPA's chapter](../vpa/findings.ipynb) sets it beside more surveys.
# - Neither maturity is known to be right. The later one [ignores
#   fishing](../maturation/findings.ipynb), and comes from the same fishery as the assessment.
# - Our tuning is simpler than [the authors'](../scam_2j3k/tuning.ipynb). Under the assumed maturity
#   it does not return their F.
# - The surveys are quoted at second hand, without errors. [Another study](uncertainty.ipynb) puts
#   ranges around the assessments.
