# %% [markdown]
# # The six runs: Tables 10 to 16
#
# The paper runs each model three times, with a terminal F of 0.8, 1.0 and 1.2. Tables 10 to 12 hold
# SCAM 1, and Tables 13 to 15 hold SCAM 2. Part *a* of each is the stock, and part *b* is F.
# <!-- numbers: len(design) / 2; [design[table][1] for table in (10, 11, 12)] -->
#
# [The previous page](model.ipynb) solved the models exactly. The authors solved them by trial and
# error, so their numbers are not quite ours. This page finds out why, recovers the very guesses
# that they made, and then checks every printed cell. First, the exact runs.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib import scam1, scam2
from capelin_lib.arrays.roots import find_root
from capelin_lib.papers.inferred import spawning_catch, spawning_terminal_f
from capelin_lib.report import Paper

paper = Paper("scam_3no")
before, during = spawning_catch()  # Table 9, with age 2 mended
catch = before + during

m = 0.3
maturity = pd.Series({3: 0.6, 4: 0.9, "5+": 1.0})
spawning_mortality = pd.Series({3: 0.95, 4: 1.97, "5+": 1.91})

# Each table's model, and its F at age 5+ in 1977.
design = {10: (1, 0.8), 11: (1, 1.0), 12: (1, 1.2)}
design |= {13: (2, 0.8), 14: (2, 1.0), 15: (2, 1.2)}
share_at_3 = {1: 0.60, 2: 0.55}  # of that F, in each model

exact = {}
for table, (model, f) in design.items():
    method, catches = (
        (scam1, [before, during]) if model == 1 else (scam2, [catch])
    )
    exact[table] = method(
        *(part.drop(2) for part in catches),
        m=m,
        spawning_mortality=spawning_mortality,
        maturity=maturity,
        f_last=[share_at_3[model] * f, f, f],
        f_oldest=spawning_terminal_f().loc[f],  # row 5+ of part b
        unsolved="flag",
    )
printed = {table: paper.table(f"table_{table}a") for table in design}

# %% name="figure-gaps" tags=["hide-input"]
from capelin_lib.cohort.scam_3no import Scam1
from capelin_lib.papers.inferred import spawning_fishery
from capelin_lib.papers.published import published_3no
from capelin_lib.report import (
    Computed,
    Given,
    Holds,
    Tolerance,
    glue,
    new_figure,
    show_figure,
    show_table,
)

LEVELS = ["table", "age", "year"]


def by_cell(tables):
    """Return ages-by-years tables as one series, by table, age and year."""
    cells = {
        (table, age, year): value
        for table, frame in tables.items()
        for age, row in frame.iterrows()
        for year, value in row.dropna().items()
    }
    return pd.Series(cells).rename_axis(LEVELS)


def by_year(cells):
    return cells.unstack("year", sort=False).rename_axis(columns=None)


printed_n = by_cell(printed)
printed_f = by_cell({t: paper.table(f"table_{t}b") for t in design})
exact_n = by_cell({t: run.n for t, run in exact.items()})
exact_f = by_cell({t: run.f for t, run in exact.items()})
gap = printed_n.reindex(exact_n.index) / exact_n - 1

figure, panels = new_figure(1, 2, height=2.9, sharey=True)
for model, axes in zip((1, 2), panels, strict=True):
    tables = [t for t in design if design[t][0] == model]
    axes.axhline(0, color="C7", lw=0.8)
    for age, marker, shift in [(3, "o", -0.2), (4, "s", 0), ("5+", "^", 0.2)]:
        cells = gap.xs(age, level="age").loc[tables]
        years = cells.index.get_level_values("year") + shift
        axes.plot(years, 100 * cells, marker, alpha=0.7, label=f"age {age}")
    axes.set(title=f"SCAM {model}, three runs")
panels[0].set(ylabel="Printed N over exact N (%)")
panels[1].legend()
worst = abs(gap).idxmax()
show_figure(
    figure,
    "gaps",
    "How far each printed stock number lies from the exact solution.",
    alt=f"Half of the cells lie within {abs(gap).median():.2%} of zero. The worst is "
    f"{gap[worst]:+.0%}, at age {worst[1]} in {worst[2]}.",
)
show_table(
    by_year(exact_n),
    "exact",
    "The exact stock in all six runs, in thousands of fish",
    ",.0f",
    folded=True,
)
show_table(
    by_year(exact_f),
    "exact_f",
    "The exact F in all six runs",
    ".2f",
    folded=True,
)
glue(median_gap=f"{abs(gap).median():.2%}", worst_gap=f"{abs(gap).max():.0%}")
for table, settings in design.items():
    assert np.allclose(exact[table].n, published_3no(*settings).run().n), (
        "the six runs give the same stock as they do with the paper's settings"
    )
assert gap.idxmax() == (12, 4, 1976), (
    "the printed number furthest above the exact one is Table 12a's, at age 4 in 1976"
)

# %% [markdown]
# Half of the numbers are within {glue:text}`median_gap` of the exact solution, but one is
# {glue:text}`worst_gap` out. Is that their trial and error, or have we misread the model? A
# tolerance wide enough to pass these cells would hide the answer. So we replay their arithmetic.
#
# ## The authors' trial and error
#
# One step back starts from the fish left after spawning, $L = N_{\text{next}}\,e^{M}$. Some of them
# have just spawned and the rest are immature, but in what proportion? The authors guessed the share
# $p_S$ that had spawned. The guess fixes everything else:
#
# $$
# C_d = p_S L\,\frac{F_d}{F_d + S}\left(e^{F_d + S} - 1\right), \qquad
# N_{\text{mature}} = p_S L\,e^{F_d + S} + C_b, \qquad
# N = N_{\text{mature}} + (1 - p_S) L .
# $$ (scam-3no-trial)
#
# The first equation is solved for $F_d$. Then they worked out $p = N_{\text{mature}} / N$, and if
# that was not near the assumed value they guessed again. SCAM 2 is the same with the whole catch in
# $C_b$, so that $C_d$ and $F_d$ are 0.


# %% name="trial"
def trial(p_s, left, c_b, c_d, s):
    """Return the N, p and F that follow from one guess at p_s."""

    def excess_catch(f_d, spawned, c_d, s):
        return spawned * f_d / (f_d + s) * (np.exp(f_d + s) - 1) - c_d

    f_d = find_root(excess_catch, (0, 50), args=(p_s * left, c_d, s))
    spawners = p_s * left * np.exp(f_d + s)
    mature = spawners + c_b
    n = mature + (1 - p_s) * left
    return n, mature / n, np.log(mature / spawners) + f_d


# Table 14a, age 4 in 1972. We are looking for p = 0.9.
left = printed[14].loc["5+", 1973] * np.exp(m)
for p_s in (0.40, 0.60, 0.50):
    n, p, f = trial(p_s, left, catch.loc[4, 1972], 0, spawning_mortality[4])
    print(f"p_s = {p_s:.2f} gives p = {p:.4f} and N = {n:,.0f}")
print(f"The paper prints N = {printed[14].loc[4, 1972]:,.0f}")

# %% [markdown]
# The third guess gives a $p$ that rounds to 0.90, and an $N$ within one of the printed number. That
# is our clue: a person who guesses will guess round numbers.
# <!-- numbers: maturity[4] -->
#
# ### The guesses recovered
#
# The six runs hold sixty steps, at ages 3 and 4 in 1972 to 1976. We take each step on its own, from
# its own printed survivors, so that errors cannot pile up along a cohort. The printed $N$ tells us
# how many fish died of spawning, $D = N - L - C_b - C_d$. Nets and spawning kill in proportion to
# their rates, so $F_d = S\,C_d / D$. That gives the survivors of spawning, and so $p_S$.
# <!-- numbers: len(design); len(steps) -->

# %% name="rows"
rows = {}
for table, (model, _) in design.items():
    for age, older in [(3, 4), (4, "5+")]:
        for year in range(1972, 1977):
            c_d = during.loc[age, year] if model == 1 else 0
            rows[table, age, year] = {
                "left": printed[table].loc[older, year + 1] * np.exp(m),
                "c_b": catch.loc[age, year] - c_d,
                "c_d": c_d,
                "s": spawning_mortality[age],
                "n": printed[table].loc[age, year],
            }
steps = pd.DataFrame(rows).T.rename_axis(["table", "age", "year"])

died = steps.n - steps.left - steps.c_b - steps.c_d
f_d = steps.s * steps.c_d / died
spawned = (died + steps.c_d) / (np.exp(f_d + steps.s) - 1)
implied_p_s = spawned / steps.left

# %% name="table-guesses" tags=["hide-input"]
show_table(
    by_year(implied_p_s),
    "guesses",
    "The share of the survivors that had spawned, as each printed step implies it.",
    ".5f",
)
assert abs(n - printed[14].loc[4, 1972]) < 1, (
    "the last guess gives Table 14a's number at age 4 in 1972"
)

# %% [markdown]
# There they are: sixty round numbers, or very nearly. With another $M$ or $S$ they would be ragged,
# as you can see by setting `m = 0.31` above. Most of SCAM 2's guesses have two decimals. In SCAM 1
# the authors often went on to a third, and twice to a fourth. Round them, and take each step again.

# %% name="guess"
guess = implied_p_s.round(3)
for step in [(12, 3, 1973), (12, 4, 1976)]:
    guess[step] = round(implied_p_s[step], 4)

their_n, their_p, their_f = trial(
    guess, steps.left, steps.c_b, steps.c_d, steps.s
)

miss = abs(their_n / steps.n - 1)
print(f"SCAM 1: every N within {miss.loc[10:12].max():.4%}")
print(f"SCAM 2: every N within {miss.loc[13:15].max():.4%}")

# %% name="table-implied-p" tags=["hide-input"]
assumed_p = pd.Series(
    maturity[steps.index.get_level_values("age")].to_numpy(), steps.index
)
in_scam_1 = steps.index.get_level_values("table") <= 12
show_table(
    by_year(their_p),
    "implied_p",
    "The proportion mature that each guess gave",
    ".4f",
    folded=True,
)

# The rounding of the survivors grows with them in the step back, and N is rounded too.
rounding = 0.5 * np.exp(m) * steps.n / steps.left + 0.5
survivors = steps.left * np.exp(-m)
assert (abs(their_n - steps.n) <= rounding)[~in_scam_1].all(), (
    "the rounded guesses give each step of SCAM 2 to its printed rounding"
)
assert miss.max() < 0.00015, (
    "the rounded guesses give the stock in every step to within 0.015%"
)

# Would a fixed rule, the best guess with two decimals, have made the same choices?
second = steps[~in_scam_1]
hundredths = np.arange(1, 100)[:, None] / 100
tried_p = trial(hundredths, *second[["left", "c_b", "c_d", "s"]].T.to_numpy())[
    1
]
best = abs(tried_p - assumed_p[~in_scam_1].to_numpy()).argmin(axis=0)
by_rule = np.isclose(hundredths[best, 0], guess[~in_scam_1]).sum()

stopped_short = abs(their_p - assumed_p) > 0.005
glue(
    by_rule=f"{by_rule} of the {len(second)}",
    close=f"{(~stopped_short).sum()} of the {len(steps)}",
    highest=f"{their_p.max():.2f}",
)

# %% [markdown]
# SCAM 2 comes back to its rounding. SCAM 1 keeps a trace of error. It has an inner search, for
# $F_d$, which the paper cites but does not describe, and which we solve exactly.
#
# The guesses themselves we cannot predict. The best guess with two decimals is the one that they
# took in only {glue:text}`by_rule` steps of SCAM 2, so they seem to have stopped at any that was
# good enough. In {glue:text}`close` steps, the $p$ that came out rounds to the assumed 0.60 or
# 0.90.
# <!-- numbers: maturity[[3, 4]] -->
#
# ### Where F is high
#
# The other steps are all at age 4, in 1975 or 1976, where the fleet took nearly every mature fish.
# The authors pushed their guess down to a hundredth or less, found $p$ still too high, and accepted
# it. It reaches {glue:text}`highest`.


# %% name="table-high-f" tags=["hide-input"]
def exact_step(p):
    """Return the library's N and F for each step, from its printed survivors."""
    caught = (steps.c_b + steps.c_d).to_numpy()
    year = Scam1(
        m, steps.s.to_numpy(), p.to_numpy(), steps.c_b.to_numpy() / caught
    )
    return (
        pd.Series(x, steps.index)
        for x in year.back(survivors.to_numpy(), caught)
    )


step_n, step_f = exact_step(assumed_p)
no_solution = np.isinf(step_f)
hard = pd.DataFrame(
    {
        "guess": guess,
        "its p": their_p,
        "its F": their_f,
        "printed F": printed_f.reindex(steps.index),
        "exact F": step_f,
        "printed N over exact": steps.n / step_n - 1,
    }
)[stopped_short | no_solution]
show_table(
    hard,
    "high_f",
    "The steps that missed the assumed p, or have no exact solution (an infinite F).",
    dict(zip(hard, [".4f", ".3f", ".2f", ".2f", ".2f", "+.2%"], strict=True)),
)
glue(f_in_12a=f"{step_f[12, 4, 1976]:.0f}")
assert {cell[1:] for cell in hard.index} == {(4, 1975), (4, 1976)}, (
    "the steps that miss the assumed maturity, or have no solution, are at age 4 in 1975 and 1976"
)
assert no_solution.sum() == 5, "five steps have no exact solution"
assert (hard.guess <= 0.01).all(), (
    "the guess is a hundredth or less in each step that misses the assumed "
    "maturity or has no solution"
)
assert (hard["its p"] > 0.9).all(), (
    "the proportion mature comes out above 0.9 in each step that misses the "
    "assumed one or has no solution"
)
assert list(hard.index[np.isfinite(hard["exact F"])]) == [(12, 4, 1976)], (
    "of the steps that miss the assumed maturity, only Table 12a's at age 4 "
    "in 1976 has an exact solution"
)

# %% [markdown]
# In SCAM 2 these are [the cells with no solution](model.ipynb#a-cell-with-no-solution). Their $N$
# hardly depends on the guess, since nearly all of it is the catch and the immature survivors. In
# one of the five, Table 14a's for 1975, the printed $N$ is so near that limit that it counts as a
# match. The cell of Table 12a is different. It has a solution, but at the absurd F of
# {glue:text}`f_in_12a`. The authors stopped far short of that, and this is the worst gap in our
# first figure.
#
# ### The terminal cells
#
# A terminal cell has a given F and no survivors, so there is nothing to guess. SCAM 2 is one line,
# $N = C / [\,p\,(1 - e^{-F})]$. SCAM 1 has to split F into $F_b$ and $F_d$, and here too the
# printed numbers give the search away: it found $F_d$ to four decimals, from below.


# %% name="terminal-n"
def terminal_n(table, age, year, decimals=4):
    """Return N in a terminal cell, with F_d cut short as the authors cut it."""
    f, p = exact[table].f.loc[age, year], maturity[age]
    if design[table][0] == 2:
        return catch.loc[age, year] / (1 - np.exp(-f)) / p
    c_b, c_d = before.loc[age, year], during.loc[age, year]
    s = spawning_mortality[age]

    def spawners(f_d):
        dying = 1 if age == "5+" else 1 - np.exp(-f_d - s)
        return c_d * (f_d + s) / f_d / dying

    f_d = np.arange(1, f * 10**decimals) / 10**decimals
    f_b = np.log(1 + c_b / spawners(f_d))
    return (c_b + spawners(f_d[f_b + f_d <= f].max())) / p


print(f"Table 10a, age 4 in 1977: N = {terminal_n(10, 4, 1977):,.0f}")
print(f"The paper prints          N = {printed[10].loc[4, 1977]:,.0f}")

# %% name="quote-ends-right" tags=["hide-input"]
ends = exact_n.index.drop(steps.index)
end_n = pd.Series([terminal_n(*cell) for cell in ends], ends)
end_p = maturity[ends.get_level_values("age")].to_numpy()
end_rounding = pd.Series(np.where(end_p < 1, 0.5 / end_p, 0), ends)
missed = ends[abs(end_n - printed_n.reindex(ends)) > end_rounding + 0.5]
assert list(missed) == [(11, 3, 1977), (11, "5+", 1973)], (
    "the only terminal cells that miss are Table 11a's at age 3 in 1977 and age 5+ in 1973"
)
assert all(
    abs(terminal_n(*cell, 3) - printed_n[cell]) < 1 for cell in missed
), (
    "each terminal cell that misses comes out if F during spawning is cut at three decimals"
)
assert np.allclose(end_n, exact_n.reindex(ends), rtol=0.0003), (
    "the terminal cells are within 0.03% of the exact solution"
)

# The whole of each run, from its terminal F and its guesses alone.
chain = end_n.to_dict() | {cell: terminal_n(*cell, 3) for cell in missed}
for age, older in [(4, "5+"), (3, 4)]:
    these = steps.xs(age, level="age", drop_level=False)
    ahead = np.array([chain[t, older, y + 1] for t, _, y in these.index])
    walked = trial(
        guess[these.index], ahead * np.exp(m), these.c_b, these.c_d, these.s
    )
    chain |= walked[0].to_dict()
chain_miss = abs(pd.Series(chain) / printed_n.reindex(list(chain)) - 1)
glue(
    ends_right=f"{len(ends) - len(missed)} of the {len(ends)}",
    chain_cells=f"{len(chain)}",
    chain_miss=f"{chain_miss.max():.3%}",
)

# %% [markdown]
# That gives {glue:text}`ends_right` terminal cells to their rounding. The other two, both in Table
# 11a, come out if $F_d$ is cut at three decimals. Now chain the steps together. From the catches,
# the terminal F and the sixty guesses, all {glue:text}`chain_cells` stock numbers of ages 3 to 5+
# follow to within {glue:text}`chain_miss`. We have not misread the model.
#
# ## Weights and tonnes
#
# Biomass is the number of mature fish times the mean weight of a spawner, which the paper does not
# print. Dividing one by the other should give the same weight in all six runs. It does, once we
# count the mature fish as the authors did. In each step they kept the $p$ that their guess had
# given. And they added the fish caught at age 2, which must have been mature to be on the shoal.

# %% name="mature"
mature = {}
for table, stock in printed.items():
    by_age = stock.loc[[3, 4, "5+"], 1972:].mul(maturity, axis=0)
    immature = ((1 - guess) * steps.left).loc[table]
    by_age.update((steps.n.loc[table] - immature).unstack())
    mature[table] = by_age.sum().add(catch.loc[2], fill_value=0)
mature = pd.DataFrame(mature).T

biomass = pd.DataFrame({t: printed[t].loc["mature_biomass"] for t in design}).T
implied_weight = 1000 * biomass.loc[:, 1972:] / mature  # g

weight_table = 10
weight = implied_weight.loc[weight_table].round(1)
tonnes = (catch.sum() * weight / 1000).dropna()
print(f"The mean weight of 1972 to 1977 is {weight.loc[:1977].mean():.2f} g")

# %% name="table-weights" tags=["hide-input"]
show_table(
    implied_weight.rename_axis("table"),
    "weights",
    "The weight of a spawner that each table implies, in g.",
    ".3f",
)
assert np.allclose(weight, spawning_fishery().weight), (
    "the weights found here are the same as the library's"
)
paper.claims(
    weight_1978=Holds(
        abs(weight.loc[:1977].mean() - weight[1978]) < 0.05,
        f"The mean is {weight.loc[:1977].mean():.2f} g, and the tables use {weight[1978]:.1f} g",
    )
)

odd = by_cell({"all": implied_weight - weight}).loc["all"]
assert list(odd.index[abs(odd) > 0.001]) == [
    (12, 1977),
    (13, 1972),
    (14, 1976),
    (15, 1976),
], (
    "just four biomasses imply an odd weight: Table 12a's for 1977, 13a's for"
    " 1972, and 14a's and 15a's for 1976"
)
assert np.isclose(implied_weight.loc[13, 1972], weight[1973], atol=0.001), (
    "Table 13a's biomass for 1972 implies the weight of 1973"
)
for table in (14, 15):
    cell = table, 3, 1976
    assumed = (
        mature.loc[table, 1976] + (maturity[3] - their_p[cell]) * steps.n[cell]
    )
    assert (
        abs(assumed * weight[1976] / 1000 - biomass.loc[table, 1976]) < 0.6
    ), (
        "the assumed maturity at age 3 gives the biomass of 1976 in Tables 14a and 15a"
    )
glue(
    slip_12a=f"{biomass.loc[12, 1977] - mature.loc[12, 1977] * weight[1977] / 1000:.0f}"
)

# %% [markdown]
# The weights are whole tenths of a gram, and that of 1978 is the mean of the rest, as the paper
# says. We take them from Table 10a, whose biomass therefore counts as an input, and let the other
# five runs test them. Four cells stand out:
#
# - For 1972, Table 13a uses the weight of 1973.
# - For 1976, Tables 14a and 15a count the mature fish of age 3 with the assumed $p$ after all.
# - For 1977, Table 12a is {glue:text}`slip_12a` t too high, for no reason that we can find.
#
# The weights also turn Table 9 into tonnes, and those can be checked outside the paper. The
# Northwest Atlantic Fisheries Organization (NAFO) keeps the official landings in its STATLANT 21A
# database. We quote its capelin in Divisions 3N and 3O at second hand, from an extract of May 2019
# in [Paul Regular's multispic](https://github.com/PaulRegular/multispic).

# %% name="table-inferred" tags=["hide-input"]
landings = pd.Series(
    [20764, 126875, 100751, 131783, 110186, 46698], tonnes.index
)
against = tonnes / landings - 1
inferred = pd.DataFrame(
    {
        "weight (g)": weight,
        "our catch (t)": tonnes,
        "NAFO's landings (t)": landings,
        "difference": against,
    }
)
show_table(
    inferred.rename_axis("year"),
    "inferred",
    "The weights and the catch that we infer, beside the official landings.",
    dict(zip(inferred, [".1f", ",.0f", ",.0f", "+.2%"], strict=True)),
)
two_fleets = paper.table("table_01").xs(("3NO", "catch"), level=[1, 2]).sum()
glue(
    nafo_gap=f"{abs(against.loc[1973:1976]).max():.2%}",
    fleets_1972=f"{two_fleets[1972]:,.0f}",
    short_1977=f"{-against[1977]:.0%}",
)
assert landings[1972] < two_fleets[1972] < tonnes[1972], (
    "for 1972, Table 1's catch is above NAFO's landings and below the catch that we infer"
)

# %% [markdown]
# In 1973 to 1976 the two agree within {glue:text}`nafo_gap`, though nothing of NAFO's went into
# ours. For 1972, the paper's own Table 1 already has more than NAFO does, at
# {glue:text}`fleets_1972` t. For 1977 we are {glue:text}`short_1977` short. The paper took that
# year's catches from the vessels' weekly reports, so its total was probably provisional.
#
# ## Where the terminal F came from
#
# The authors chose F at age 5+ in 1977. For the earlier years they scaled it by *effort*, the days
# fished. Effort is the catch in tonnes over the Soviet catch rate for June in Division 3N, which
# Table 2 gives in tonnes per day. For 1972 to 1977 it is 49.4, 47.5, 50.1, 42.3, 44.5 and 37.9.
# (Where the table leaves the division blank, we take that of the line above.)
# <!-- numbers: june_rate -->

# %% name="june-rate"
june_rate = pd.Series([49.4, 47.5, 50.1, 42.3, 44.5, 37.9], range(1972, 1978))
effort = tonnes / june_rate
print((effort / effort[1977]).round(2).to_string())

# %% [markdown]
# These are the F values at age 5+ in the two middle runs. The other runs multiply them by 0.8 or
# 1.2, and round to two decimals again.
# <!-- numbers: design[10][1]; design[12][1] -->
#
# In 1977, age 4 takes the F of age 5+. Age 3 takes a share of it: the mean F at age 3 over that at
# age 4, in 1972 to 1975 of the middle run. The text works this out for SCAM 1 alone. SCAM 2's
# tables show that it was done again for that model.

# %% name="mean-f"
mean_f = {}
for model, item in [(1, "table_11b"), (2, "table_14b")]:
    mean_f[model] = paper.table(item).loc[:, :1975].mean(axis=1)
    at_3, at_4 = mean_f[model][3], mean_f[model][4]
    print(f"SCAM {model}: {at_3:.4f} / {at_4:.4f} = {at_3 / at_4:.3f}")

# %% [markdown]
# The authors rounded the two means to two decimals before dividing, and so got 0.60 and 0.55.
# <!-- numbers: share_at_3[1]; share_at_3[2] -->

# %% name="claims-mean-f-3" tags=["hide-input"]
rates = paper.table("table_02")
division = rates.division.mask(rates.division == "").ffill()
in_june = rates.catch_rate[(division == "3N") & (rates.months == "June")]
assert np.allclose(june_rate, in_june), (
    "the catch rates are those of Table 2 for June in Division 3N"
)
assert round(round(at_3 + 1e-9, 2) / round(at_4, 2), 2) == share_at_3[2], (
    "the two rounded means of F give the share of the terminal F that SCAM 2 uses at age 3"
)

paper.claims(
    mean_f_3=mean_f[1][3],
    mean_f_4=mean_f[1][4],
    f_ratio=paper.stated("mean_f_3") / paper.stated("mean_f_4"),
)

# %% [markdown]
# ## Age 2, and the year ahead
#
# No fish of age 2 is counted as mature in the model, so that row is simply $N_2 = N_3\,e^{M} +
# C_2$, where $N_3$ is the same cohort a year later. The catch of 1971 is taken as 0.
#
# For 1978 the authors carry the survivors of 1977 forward. Two rules here are not in the text. Age
# 5+ keeps its own survivors, though the walk back treats it as a single age. And the mature
# recruits, which are the mean of the mature fish of age 3 in 1974 and 1975, are rounded to 0.1
# billion, and then divided by $p$ to give all the fish of age 3. We apply these rules to the
# printed stock.
# <!-- numbers: 10 ** code(".mean(), -#)") / 1e6 -->


# %% name="year-ahead"
def age_2(n):
    """Return the stock at age 2, given that at ages 3 to 5+."""
    before_death = n.loc[3, 1972:1977].rename(lambda year: year - 1) * np.exp(m)
    return before_death.add(catch.loc[2, :1976], fill_value=0)


def year_ahead(n, f):
    """Return the stock at ages 3 to 5+ in 1978, given N and F up to 1977."""
    spared = 1 - maturity + maturity * np.exp(-f[1977] - spawning_mortality)
    alive = n[1977] * spared * np.exp(-m)
    mature_recruits = round(maturity[3] * n.loc[3, [1974, 1975]].mean(), -5)
    recruits = mature_recruits / maturity[3]
    return pd.Series({3: recruits, 4: alive[3], "5+": alive[4] + alive["5+"]})


print(year_ahead(printed[14], exact[14].f).map("{:,.0f}".format).to_string())

# %% name="table-used-catch" tags=["hide-input"]
used = {
    t: (n.loc[2] - n.loc[3].shift(-1) * np.exp(m)).dropna()
    for t, n in printed.items()
}
used = pd.DataFrame(used | {"Table 9, mended": catch.loc[2]}).T
show_table(
    used.fillna({1971: 0}).rename_axis("table"),
    "used_catch",
    "The catch at age 2 that each table implies, in thousands of fish",
    ",.0f",
    folded=True,
)
slips = by_cell(
    {"all": used.sub(catch.loc[2].reindex(used.columns, fill_value=0))}
).loc["all"]
assert list(slips.index[abs(slips) > 2]) == [
    (10, 1976),
    (12, 1976),
    (14, 1975),
    (15, 1971),
], (
    "just four numbers at age 2 break the rule: Table 10a's and 12a's for "
    "1976, 14a's for 1975 and 15a's for 1971"
)
assert abs(used.loc[10, 1976] - catch.loc[2, 1977]) < 2, (
    "Table 10a adds the catch of 1977 to age 2 in 1976"
)

# SCAM 1's projection comes out if F_d has three decimals.
for table in (10, 11, 12):
    first = maturity * printed[table][1977]
    f_b = -np.log(1 - before[1977] / first).dropna()
    f_during = (exact[table].f[1977] - f_b).round(3)
    if table == 11:
        f_during[3] -= 0.001
    again = year_ahead(printed[table], (f_b + f_during).to_frame(1977))
    assert np.allclose(
        again, printed[table].loc[again.index, 1978], rtol=0, atol=3
    ), (
        "SCAM 1's stock for 1978 comes out if F during spawning has three decimals"
    )

# %% [markdown]
# Four printed numbers at age 2 break their own rule. For 1976, Table 10a adds the catch of 1977,
# and Table 12a is far too high. Table 14a for 1975, and Table 15a for 1971, each have one digit
# wrong. Nothing else depends on that row.
# <!-- numbers: differing("scam_3no", "their own rule") -->
#
# ## The printed tables
#
# We read the guesses from the printed stock numbers, so the replay cannot count as a match of those
# numbers. The verdicts below use no guess for them. Each step is solved exactly from its printed
# survivors, and is allowed what the authors' way of stopping could move it. The paper gives no
# stopping rule, so we take the one that the guesses obey.
#
# | Cells | Our value | Allowed, beyond the rounding |
# |---|---|---|
# | $N$ in a step of SCAM 2 | The exact step | The effect of 0.005 in $p$ |
# | $N$ in a step of SCAM 1 | The exact step | The effect of 0.005 in $p$, or in $p_S$ if less |
# | F in a step | The step with their guess | Nothing |
# | $N$ in a terminal cell | Their search | Nothing |
# | Age 2, biomass | From the table's own numbers | Nothing |
# | 1978 | From the table's own numbers | In SCAM 1, the effect of 0.0005 in $F_d$ |
# | Share caught | Our tonnes over the biomass | The effect of 0.05 g in the weight |
# <!-- numbers: 2 * [code("shift in (-0.005, #)")]; code("stock, f - #");
# code("caught * # / weight") -->

# %% name="quote-median-allowed" tags=["hide-input"]
exact_p_s = 1 - (1 - assumed_p) * step_n / steps.left
sides = []
for shift in (-0.005, 0.005):
    by_p = abs(next(exact_step(assumed_p + shift)) - step_n)
    p_s = (exact_p_s + shift).clip(lower=1e-12)
    by_p_s = abs(
        trial(p_s, steps.left, steps.c_b, steps.c_d, steps.s)[0] - step_n
    )
    sides.append(by_p.mask(in_scam_1, np.minimum(by_p, by_p_s)))
allowed = np.maximum(*sides)
assert (abs(guess - exact_p_s)[in_scam_1] < 0.005).all(), (
    "each of SCAM 1's guesses is within 0.005 of the exact answer"
)
relative = allowed / steps.n
loose = relative[relative >= 0.02]
glue(
    median_allowed=f"{relative.median():.1%}",
    at_4=f"{relative[~in_scam_1].max():.2%}",
    loose=f"{len(loose)}",
    loosest=f"{relative.max():.1%}",
)
assert list(loose.index) == [(11, 4, 1976), (12, 4, 1976)], (
    "the only steps that are allowed 2% or more are at age 4 in 1976, in Tables 11a and 12a"
)
assert (their_f[loose.index] > 7).all(), (
    "F is above 7 in each step that is allowed 2% or more"
)
assert (
    printed_f[10, "5+", 1973],
    round(0.8 * printed_f[11, "5+", 1973], 2),
) == (1.95, 1.96), (
    "Table 10b prints an F of 1.95 at age 5+ in 1973, where the rule gives 1.96"
)

ours_biomass = mature * weight / 1000
# Each mature count takes in five printed numbers, two of them as survivors.
biomass_rounding = Tolerance(
    "the rounding of the stock numbers", (1.5 + np.exp(m)) * weight.max() / 1000
)
weight_source = "We infer the weights from this row."


def row(name, values):
    return {(name, year): value for year, value in values.dropna().items()}


def check_stock(table):
    model, stock = design[table][0], printed[table]
    stopping = Tolerance(
        "the effect on N of 0.005 in p"
        + (", or of 0.005 in the guess if that is less" if model == 1 else ""),
        allowed.loc[table].unstack(),
    )
    terminal = Tolerance(
        "rounding, of the mature fish too where p is under 1",
        end_rounding.loc[table].unstack(),
    )

    f = exact[table].f
    ahead = year_ahead(stock, f)
    # One rounded number gives age 4, and two give age 5+. Each shrinks on the way.
    leeway = pd.Series({3: 0, 4: 0.5, "5+": 0.5})
    if model == 1:
        leeway += year_ahead(stock, f - 0.0005) - ahead
    forward = Tolerance(
        "the rounding of 1977's numbers"
        + (", and F_d to three decimals" if model == 1 else ""),
        leeway.to_frame(1978),
    )

    caught = 100 * tonnes / biomass.loc[table]
    by_weight = Tolerance(
        "our tonnes rest on a weight that is rounded to 0.1 g",
        (caught * 0.05 / weight).to_frame("percent_caught").T,
    )
    paper.check(
        f"table_{table}a",
        *(
            [Given(weight_source, ["mature_biomass"])]
            if table == weight_table
            else []
        ),
        Computed(step_n.loc[table].to_dict(), stopping, "model"),
        Computed(end_n.loc[table].to_dict(), terminal, "terminal cell"),
        Computed(
            row(2, age_2(stock)),
            Tolerance("the rounding of age 3", 0.5 * np.exp(m)),
            "derived",
        ),
        Computed(ahead.to_frame(1978), forward, "derived"),
        Computed(
            row("mature_biomass", ours_biomass.loc[table]),
            biomass_rounding,
            "derived",
        ),
        Computed(row("percent_caught", caught), by_weight, "derived"),
    )


def check_f(table):
    model, f = design[table]
    years = paper.table(f"table_{table}b").columns
    relative_effort = (effort / effort[1977])[years]
    if f == 1:
        oldest, tolerance, kind = (
            relative_effort,
            Tolerance("the printed rounding"),
            "arithmetic",
        )
    else:
        oldest, kind = f * relative_effort.round(2), "derived"
        tolerance = Tolerance("the rounding of the relative effort", f * 0.005)
    paper.check(
        f"table_{table}b",
        Given("Set by the authors.", columns=[1977]),
        Computed(
            row("5+", oldest), tolerance, kind if model == 1 else "repeat"
        ),
        Computed(their_f.loc[table].unstack().filter(years), kind="model"),
        folded=True,
    )


# %% [markdown]
# The median allowance for a step is {glue:text}`median_allowed`. It is greatest at age 4, where few
# fish survive to tell us how many there were. There it is {glue:text}`at_4` or less in SCAM 2, and
# it passes 2% in {glue:text}`loose` cells of SCAM 1. Both are in 1976, at an F above 7, and the
# larger allowance is {glue:text}`loosest`.
# <!-- numbers: code("relative >= #"); code("their_f[loose.index] > #") -->
#
# Besides the cells that we have met, the checks find four slips in a last digit. Two biomasses are
# a tonne low. F at age 5+ in 1973 is cut to 1.95, where the rule gives 1.96, and the stock was
# computed from 1.95. And one F in Table 15b is rounded the wrong way.
# <!-- numbers: printed_f[10, "5+", 1973]; round(design[10][1] * printed_f[11, "5+", 1973], 2);
# printed_f[10, "5+", 1973] -->
#
# ### SCAM 1

# %% name="scam-1-tables" tags=["hide-input"]
for table in (10, 11, 12):
    check_stock(table)
    check_f(table)

# %% [markdown]
# ### SCAM 2

# %% name="scam-2-tables" tags=["hide-input"]
for table in (13, 14, 15):
    check_stock(table)
    check_f(table)

# %% [markdown]
# ### The summary
#
# Table 16 repeats the six rows of biomass, slips and all. [The next page](findings.ipynb) draws it.

# %% name="table-16" tags=["hide-input"]
labels = paper.table("table_16").index
paper.check(
    "table_16",
    Given(weight_source, rows=labels[biomass.index == weight_table]),
    Computed(ours_biomass.set_axis(labels), biomass_rounding, "repeat"),
    folded=True,
)
