# %% [markdown]
# # How many capelin were there?
#
# ::::{card} Our work, not the papers'
# **The question.** Three papers assessed Newfoundland's capelin in the 1970s. Do they agree with
# one another, and with the acoustic surveys that they quote?
#
# **The answer.** All three fall after 1976, but they agree neither on when the fall began nor on
# the size of the stock. SCAM 2J3K covers only the north, and the VPA the whole stock. Yet the first
# finds {glue:text}`ratio_range` times as many fish as the second, over its two runs and seven
# years. The surveys of the spawning grounds saw {glue:text}`surveyed` times what SCAM 1 and 2 give.
# Nothing here says which is right.
#
# **It depends most on** what SCAM 2J3K assumes. For its run A, the ratio in 1972-1974 is
# {glue:text}`no_rule` without its rule for the oldest age, and {glue:text}`new_early` with the
# later paper's maturity. In 1978 it is {glue:text}`new_last` under either maturity, and comes from
# the terminal F.
# ::::
#
# The estimates are not of the same thing, so we must first line them up.
#
# | Estimate | Area | Fish | Date |
# |---|---|---|---|
# | SCAM 1 and 2 | Div. 3NO | Mature | June, as the fishery opens |
# | SCAM 2J3K | Div. 2J3K | Ages 2 to 5 | 1 January |
# | VPA | Div. 2J3K and 3LNO | Ages 2 to 6 | Start of the fishing year, taken as 1 September |
# | Soviet surveys | Div. 3NO | The spawning stock | 1975 and 1976, taken as June |
# | Canadian survey | Div. 2J3K | Not stated | October 1978 |
#
# The VPA covers both of the SCAMs' areas. At one date it should therefore exceed either.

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
from capelin_lib.report import Paper, glue, new_figure, show_figure, show_table

soviet = pd.Series(
    {y: Paper("scam_3no").stated(f"acoustic_{y}") / 1000 for y in (1975, 1976)}
)
canadian = 1000 * Paper("scam_2j3k").stated("acoustic_1978")
for series in (south.T.values, north.T.values, [whole.loc[:1978].values]):
    assert all(run[-1] < run[4] for run in series), (
        "every estimate ends lower than it stood in 1976"
    )
assert (south.loc[1976] < south.loc[1974]).all(), (
    "every run of SCAM 1 and 2 is lower in 1976 than in 1974"
)
assert (north.loc[1976] > north.loc[1974]).all(), (
    "every run of SCAM 2J3K is higher in 1976 than in 1974"
)

models = " and ".join(map(str, south.columns.unique(0)))
figure, axes = new_figure(height=4)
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
axes.legend(loc="lower left")
show_figure(
    figure,
    "estimates",
    "Every estimate at its own date. The scale is logarithmic.",
    alt="All three series fall in the late 1970s. The 3NO surveys lie far above SCAM 1 and 2.",
)

# %% [markdown]
# From 1974 to 1976 SCAM 1 and 2 are already falling, while SCAM 2J3K still rises. The surveys are
# too few to show a trend. The Canadian one is {glue:text}`canadian` times the VPA's whole stock of
# a month before.
#
# ## A part that is larger than the whole
#
# To compare the north with the whole, we carry SCAM 2J3K from January to 1 September: through eight
# months of natural mortality $M$, and the summer's spawning. With a proportion $p$ mature and a
# spawning mortality $S$,
#
# $$
# N_{\text{September}} = N_{\text{January}} \; e^{-2M/3} \, (1 - p + p\,e^{-S}) .
# $$ (seventies-september)
#
# Its ages 2 to 5 are then the VPA's ages 3 to 6, for the VPA names a fish by its age in the next
# calendar year. We compare numbers, because the papers use different weights.


# %% name="in-september"
def in_september(run, **changes):
    """Return SCAM 2J3K's billions of fish on 1 September."""
    paper = published_2j3k(run)
    given = paper.arguments | changes
    M, S, p = given["m"], given["spawning_mortality"], given["maturity"]
    alive = np.exp(-2 * M / 3) * (1 - p + p * np.exp(-S))
    return paper.run(**changes).n.mul(alive, axis=0).sum() / 1e6


vpa_run = published_vpa().run()
everywhere = vpa_run.n.loc[3:].sum().rename(opening_year).loc[:1978] / 1e6
ratios = {f"run {run}": in_september(run) / everywhere for run in north}

# %% [markdown]
# The ratio should be below 1. Two suspects could raise it. SCAM may assume [too early a
# maturity](maturity.ipynb), so we try the mean rates of the maturation paper. And its terminal F
# may be too low, so we try one five times as high. We also switch off its rule that the oldest fish
# are all caught or die, as [the maturity study](maturity.ipynb) does.
# <!-- numbers: code("times = #") -->

# %% name="mended"
from capelin_lib.papers.published import published_maturation

later = np.r_[0, published_maturation().run().p.mean(axis=1).iloc[:3]]
times = 5
higher = times * published_2j3k("A")["f_last"]
more_f = f"A, {times:g} times the F"


def mended(f, M=0.3):
    """Return the F at which the rule takes the share that F really takes."""
    u = f / (f + M / 3) * (1 - np.exp(-f - M / 3))
    return M / 3 * u / (1 - u)


f_last = published_2j3k("A")["f_last"]
no_rule = {
    "f_last": f_last.mask(f_last.index == 5, mended),
    "f_oldest": lambda younger: mended(younger.max(axis=-1)),
}
trials = {
    "A, no rule": no_rule,
    "A, later maturity": {"maturity": later},
    more_f: {"f_last": higher},
    "A, maturity and F": {"maturity": later, "f_last": higher},
}
for name, changes in trials.items():
    ratios[name] = in_september("A", **changes) / everywhere

# %% name="table-september" tags=["hide-input"]
from capelin_lib.cohort.scam_2j3k import Scam2J3K

scam = published_2j3k("A")
year = Scam2J3K(scam["m"], scam["spawning_mortality"], scam["maturity"])
theirs = scam.run().n.mul(year.reaching_fishery(), axis=0).sum() / 1e6
assert np.allclose(in_september("A"), theirs), (
    "this page and the library give run A the same numbers in September"
)

table = pd.DataFrame(ratios).T
show_table(
    pd.concat([everywhere.to_frame("the VPA, in billions").T, table]),
    "september",
    "The VPA's fish on 1 September, and then SCAM 2J3K's of the same cohorts as a multiple of "
    "that.",
    ".1f",
)


def span(values):
    return f"{np.min(values):.1f} to {np.max(values):.1f}"


as_published = table.loc[[f"run {run}" for run in north]]
new = table.loc["A, later maturity"]
assert (new.loc[:1974] < 1).all(), (
    "with the later maturity, the north has fewer fish than the whole in 1972-1974"
)
assert table.loc[more_f, 1972] > 1, (
    "with the higher F alone, the north still has more fish than the whole in 1972"
)
assert (table.loc["A, maturity and F"] < 1).all(), (
    "with both changes, the north has fewer fish than the whole in every year"
)
glue(
    canadian=f"{canadian / whole[1978]:.1f}",
    ratio_range=span(as_published.to_numpy()),
    above=f"{(table.loc['run A'] > 1).sum()} of the {table.shape[1]}",
    surveyed=span(1 / south.loc[soviet.index].div(soviet, axis=0).to_numpy()),
    no_rule=span(table.loc["A, no rule", :1974]),
    new_early=span(new.loc[:1974]),
    new_last=f"{new[1978]:.1f}",
    f_scam=f"{scam['f_last'][3]:.2f}",
    f_vpa=f"{vpa_run.f.rename(columns=opening_year).loc[4, 1978]:.2f}",
)

# %% [markdown]
# As published, run A is above the whole stock in {glue:text}`above` years. Maturity alone does not
# explain that. It more than closes the gap in the early years, but it cannot touch 1978, where
# September's stock is just the catch over the share caught. There the two papers simply disagree
# about F. For the cohort of 1975, SCAM assumes {glue:text}`f_scam`, and the VPA, with later catches
# to work back from, finds {glue:text}`f_vpa` from all the fleets.
#
# Later maturity and a higher F together bring the north inside the whole, but only while the rule
# holds the early years down. That does not show them to be right: we picked the factor of five to
# do it, and the Canadian survey suggests that it is the VPA which is too low in 1978.
# <!-- numbers: times -->
#
# ## Limits
#
# - The surveys are quoted at second hand, without errors. [The VPA's
#   chapter](../vpa/findings.ipynb) sets it beside more of them.
# - The assessments share much of their catch data, so their common fall is not three proofs.
# - Nothing on this page is random. [The first study](uncertainty.ipynb) gives the ranges around
#   these runs.
