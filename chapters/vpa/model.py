# %% [markdown]
# # The VPA: Tables 3 to 5
#
# Table 1 tells us how many fish were caught, and Table 2 how fast fish die naturally. This page
# turns them into the number that were in the sea. We solve the paper's equation exactly, find that
# its tables differ slightly from ours, and track the difference down to the authors' program.
#
# ## A year in the life of a cohort
#
# In a VPA nothing happens on any special day. Fishing and natural death run side by side, at steady
# rates, from one end of the year to the other.
#
# | Symbol | Meaning | Unit | In the code |
# |---|---|---|---|
# | $N$ | Fish of one age at the start of the fishing year | thousands | `n` |
# | $C$ | Their catch, from Table 1 | thousands | `catch` |
# | $F$ | Fishing mortality | per year | `f` |
# | $M$ | Natural mortality: the yearly mean of Table 2, as printed | per year | `m` |
# | $Z$ | Total mortality, $F + M$ | per year | |
# | $u$ | Exploitation rate: the share of $N$ that is caught | none | `u` |
#
# A share $e^{-Z}$ of the fish survive the year. Of those that die, the share $F/Z$ is caught. This
# is *Baranov's catch equation*:
#
# $$
# C = N u, \qquad u = \frac{F}{Z}\left(1 - e^{-Z}\right), \qquad N_{\text{next}} = N e^{-Z} .
# $$ (vpa-baranov)

# %% name="setup"
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from capelin_lib.report import Paper

paper = Paper("vpa")
catch = paper.table("table_01").drop("total")
m = paper.table("table_02")["M_mean"].loc[2:6]
printed_f = paper.table("table_03")
printed_n = paper.table("table_04").drop("total")


def u(f, m):
    """The share of the fish that is caught in a year."""
    return f / (f + m) * (1 - np.exp(-f - m))


# %% name="figure-year" tags=["hide-input"]
from capelin_lib.papers.inferred import vpa_weights
from capelin_lib.papers.published import published_vpa
from capelin_lib.report import (
    Computed,
    Given,
    Tolerance,
    Unavailable,
    glue,
    new_figure,
    show_figure,
    show_table,
)

months, f_shown = np.linspace(0, 12, 25), printed_f.loc[4, "1975-1976"]
dead = 100 * (1 - np.exp(-(f_shown + m[4]) * months / 12))
netted = 100 * u(f_shown, m[4]) * dead / dead[-1]
figure, axes = new_figure(height=2.6)
axes.stackplot(
    months, 100 - dead, netted, dead - netted, colors=["C5", "C3", "0.85"]
)
bands = np.array([100 - dead[-1], netted[-1], dead[-1] - netted[-1]])
for y, words in zip(
    bands.cumsum() - bands / 2,
    ["alive", "caught", "died naturally"],
    strict=True,
):
    axes.text(11.7, y, words, ha="right", va="center")
axes.set(
    xlabel="Month of the fishing year",
    ylabel="Fish",
    xlim=(0, 12),
    ylim=(0, 100),
)
show_figure(
    figure,
    "year",
    f"A VPA's year for 100 fish of age 4 in 1975-1976, when F was {f_shown}.",
    alt=f"The living fish decline smoothly to {100 - dead[-1]:.0f}. By the end "
    f"of the year {netted[-1]:.0f} have been caught.",
)

# %% [markdown]
# ## The catch-ratio equation
#
# We know $C$ and $M$, but one equation cannot give both $N$ and $F$. The way out is to write it
# for the same *cohort*, or year class, in two years running, and divide. $N$ cancels:
#
# $$
# \frac{C_{\text{next}}}{C} = e^{-F - M}\,
#   \frac{u(F_{\text{next}}, M_{\text{next}})}{u(F, M)} .
# $$ (vpa-catch-ratio)
#
# If we know next year's $F$, the only unknown is this year's. That in turn gives the year before,
# and so on back to age 2. To start the chain we must be given $F$ in the cohort's last year, its
# *terminal F*. Here we take it from Table 3, and leave its origin to
# [the next page](terminal_f.ipynb).
#
# No formula gives $F$ from equation {eq}`vpa-catch-ratio`, so a solver must search for it. We pass
# the solver as an argument, because we shall want to change it.


# %% name="step-back"
def catch_ratio(f, f_next, age):
    """Next year's catch over this year's, for a cohort now of this age."""
    return np.exp(-f - m[age]) * u(f_next, m[age + 1]) / u(f, m[age])


def exactly(gap):
    """The F at which gap(F) is zero."""
    return brentq(gap, 1e-9, 20)


def step_back(age, caught, caught_next, f_next, solve=exactly):
    """This year's F, from the two catches and next year's F."""
    return solve(lambda f: catch_ratio(f, f_next, age) - caught_next / caught)


# %% [markdown]
# Follow the 1973 year class. It reached age 6 in 1978-1979, where its catch and terminal F give
# $N = C/u$. Each step back then finds $F$, and undoes a year's deaths with
# $N = N_{\text{next}}\,e^{F + M}$.

# %% name="cohort"
born = 1973
year_of = {age: f"{born + age - 1}-{born + age}" for age in catch.index}
c = {age: catch.loc[age, year] for age, year in year_of.items()}

f = {6: printed_f.loc[6, year_of[6]]}  # the terminal F
n = {6: c[6] / u(f[6], m[6])}
for age in (5, 4, 3, 2):
    f[age] = step_back(age, c[age], c[age + 1], f[age + 1])
    n[age] = n[age + 1] * np.exp(f[age] + m[age])

for age in f:
    print(f"age {age} in {year_of[age]}: N = {n[age]:11,.0f}  F = {f[age]:.4f}")

# %% name="figure-catch-ratio" tags=["hide-input"]
figure, panels = new_figure(1, 4, height=2.4, sharey=True)
trial = np.geomspace(0.004, 2, 60)
for axes, age in zip(panels, (5, 4, 3, 2), strict=True):
    seen = c[age + 1] / c[age]
    axes.loglog(trial, catch_ratio(trial, f[age + 1], age), label="equation")
    axes.axhline(seen, color="C1", ls="--", label="Table 1")
    axes.plot(f[age], seen, "ko")
    axes.set(title=f"Age {age}: F = {f[age]:.3f}", xlabel="Trial F (per year)")
    axes.set_xticks([0.01, 0.1, 1], ["0.01", "0.1", "1"])
    axes.set_yticks([0.01, 0.1, 1, 10], ["0.01", "0.1", "1", "10"])
    axes.minorticks_off()
panels[0].set_ylabel("Next catch over this one")
panels[0].legend(loc="upper right")
show_figure(
    figure,
    "catch_ratio",
    f"The four steps back for the {born} year class, from left to right. Each "
    "answer sets the height of the next curve.",
    alt="In each panel a falling curve crosses the observed ratio once, at "
    f"F = {f[5]:.3f}, {f[4]:.3f}, {f[3]:.3f} and {f[2]:.3f}.",
)
glue(at_age_2=f"{n[2] / 1e6:.0f}", lifetime=f"{sum(c.values()) / 1e6:.0f}")

# %% [markdown]
# The harder a cohort is fished this year, the larger this catch and the smaller the next. So each
# curve falls all the way, and there is always exactly one answer. A lifetime catch of
# {glue:text}`lifetime` billion fish has become {glue:text}`at_age_2` billion at age 2.
#
# ## The whole stock
#
# Every cohort ends either at age 6 or in 1983-1984. The bottom row and the last column of Table 3
# are therefore the terminal F, and we call those the *terminal cells*. The same step fills in the
# rest.


# %% name="run-vpa"
def run_vpa(solve):
    """N and F at each age in each year, from Table 3's terminal cells."""
    f = printed_f.copy()
    f.iloc[:-1, :-1] = np.nan
    n = catch / f.apply(u, m=m)
    for age in (5, 4, 3, 2):
        for year, next_year in pairwise(catch.columns):
            now, then = (age, year), (age + 1, next_year)
            f.at[now] = step_back(
                age, catch.at[now], catch.at[then], f.at[then], solve
            )
            n.at[now] = n.at[then] * np.exp(f.at[now] + m[age])
    return n, f


exact_n, exact_f = run_vpa(exactly)
miss = abs(exact_n / printed_n - 1).max().max()
print(f"Largest difference from Table 4: {miss:.2%}")

# %% name="quote-f-misses" tags=["hide-input"]
for table, label, caption, spec in [
    (exact_f, "exact_f", "The exact solution: F, per year.", ".4f"),
    (exact_n, "exact_n", "The exact solution: N, in thousands.", ",.0f"),
]:
    show_table(table, label, caption, spec, folded=True)

is_terminal = np.ones(catch.shape, dtype=bool)
is_terminal[:-1, :-1] = False
# One unit is taken off because the table drops its fractions.
beyond_a_unit = (abs(exact_n - printed_n) - 1) / printed_n
nudge = 0.0003
glue(
    f_misses=f"{(abs(exact_f - printed_f) > 0.0005).sum().sum()}",
    terminal_cells=f"{is_terminal.sum()}",
    terminal_gap=f"{1e6 * beyond_a_unit.to_numpy()[is_terminal].max():.1f}",
    from_m=f"{1e6 * (u(0.096, m[6]) / u(0.096, m[6] + nudge) - 1):.0f}",
)
library = published_vpa().run()
assert np.allclose([exact_n, exact_f], [library.n, library.f]), (
    "this page's VPA gives the same numbers as the library's run with the paper's settings"
)
assert np.isclose(n[2], library.n.loc[2, year_of[2]]), (
    "the worked year class has the same size at age 2 as in the library's run of the paper"
)

# %% [markdown]
# This is the VPA, and `capelin_lib.vpa` gives the same numbers. For any practical purpose it is
# also the paper's. But Table 4 is printed to as many as nine figures, and {glue:text}`f_misses` of
# our values of F do not round to those of Table 3. Is there a fault in our model, or in theirs?
#
# ## Finding the authors' arithmetic
#
# **The first suspect** is $M$: perhaps they used more decimals than they printed. The
# {glue:text}`terminal_cells` terminal cells clear it. They need no solver, only $N = C/u$, and they
# agree with Table 4 to a unit and {glue:text}`terminal_gap` parts in a million. A change of 0.0003
# in $M$ would move the 1973 class's terminal cell by {glue:text}`from_m` parts. So the authors used
# the printed $M$ and the printed terminal F, and the difference must arise in the steps.
# <!-- numbers: nudge -->
#
# **The clue.** Table 4's many digits let us read off the F that their program found, far more
# finely than Table 3 prints it, as $F = \ln(N/N_{\text{next}}) - M$. Here is the 1973 class again.

# %% name="theirs"
theirs = {age: printed_n.loc[age, year] for age, year in year_of.items()}
for age in (5, 4, 3, 2):
    their_f = np.log(theirs[age] / theirs[age + 1]) - m[age]
    print(f"age {age}: F = {their_f:.6f} = {their_f * 8192 / 3:7.2f} x 3/8192")

# %% [markdown]
# Each is an odd multiple of $3/2^{13}$, and that is the mark of *bisection*. Start with an interval
# that holds the answer, and keep the half in which it lies. From 0 to 3, twelve halvings are the
# fewest that leave a width under 0.001, and the middle of what is left is always an odd multiple of
# $3/2^{13}$. The paper says nothing of this, so we test it on all the other cohorts.
# <!-- numbers: code("low=#, high=#"); np.ceil(np.log2(code("high=#") / code("width=#")));
# code("width=#") -->


# %% name="by-bisection"
def by_bisection(gap, low=0, high=3, width=0.001):
    """The middle of a narrow interval in which gap(F) falls through zero."""
    while high - low >= width:
        middle = (low + high) / 2
        if gap(middle) > 0:
            low = middle
        else:
            high = middle
    return (low + high) / 2


replay_n, replay_f = run_vpa(by_bisection)

# %% name="figure-replay" tags=["hide-input"]
figure, axes = new_figure(height=2.9)
sizes = printed_n.to_numpy()[~is_terminal]
for table, name, marker in [
    (exact_n, "exact solution", "o"),
    (replay_n, "bisection", "s"),
]:
    gaps = abs(table / printed_n - 1).to_numpy()[~is_terminal]
    axes.loglog(sizes / 1e6, 1e6 * gaps, marker, label=name)
axes.set(
    xlabel="N in Table 4 (billions)",
    ylabel="Difference from Table 4\n(parts per million)",
)
figure.legend(loc="outside upper center", ncols=2)
closer = np.median(
    (abs(exact_n - printed_n) / abs(replay_n - printed_n)).to_numpy()[
        ~is_terminal
    ]
)
show_figure(
    figure,
    "replay",
    f"How far each solver lands from Table 4, in the {len(sizes)} cells that "
    "need a step back.",
    alt=f"Bisection is typically {closer:.0f} times closer to the printed "
    "numbers than the exact solution is.",
)

whole = paper.table("table_04").to_numpy()
large = whole[whole > 16**6]
glue(
    closer=f"{round(closer, -1):.0f}",
    large=f"{large.size}",
    illegible=f"{replay_f.loc[2, '1972-1973']:.3f}",
    worst=f"{1e6 * ((abs(replay_n - printed_n) - 1) / printed_n).max().max():.1f}",
)
assert (large % 16 == 0).all(), (
    "every number in Table 4 above 16⁶ is a multiple of 16"
)
assert replay_f.loc[2, "1972-1973"] == replay_f.loc[2, "1982-1983"], (
    "bisection gives the same F in the two illegible cells of Table 3"
)

# %% [markdown]
# **The test.** The replay is typically {glue:text}`closer` times closer than the exact solution.
# It matters that each step starts from the next year's *F*, as equation {eq}`vpa-catch-ratio` does,
# and not from the next year's $N$. With an exact solver the two are the same. With a rough one they
# are not.
#
# What is left is the size of their computer's rounding. All {glue:text}`large` numbers in Table 4
# that exceed $16^6$ are multiples of 16, so the machine kept six hexadecimal digits, and each
# operation could lose one part in $16^5$, about a million. We allow ten such losses, for an
# exponential and a product at each of five ages, and one unit for the fraction that the table
# drops. The worst cell needs the unit and {glue:text}`worst` parts in a million. Table 3 needs
# nothing beyond its own rounding, and its two illegible cells are both {glue:text}`illegible`.
# <!-- numbers: code("large % #") -->
#
# We read the solver from the 1973 class, so its four steps count as inputs, and not as matches.

# %% name="table-03" tags=["hide-input"]
clue = [
    Given("We read the authors' solver from this cohort.", [age], [year])
    for age, year in year_of.items()
    if age < 6
]
terminal = "Terminal F, which the run takes as given."
illegible = ["1972-1973", "1982-1983"]
lost = "The scan is illegible here. We compute {:.3f} and {:.3f}."
paper.check(
    "table_03",
    Given(terminal, rows=[6]),
    Given(terminal, columns=["1983-1984"]),
    *clue,
    Unavailable(lost.format(*replay_f.loc[2, illegible]), [2], illegible),
    Computed(replay_f, kind="model"),
)

machine = Tolerance(
    "a dropped fraction, and ten roundings to six hexadecimal digits",
    absolute=1,
    relative=10 * 16.0**-5,
    rounding=False,
)
paper.check(
    "table_04",
    *clue,
    Computed(replay_n.loc[[6]], machine, "terminal cell"),
    Computed(replay_n[["1983-1984"]], machine, "terminal cell"),
    Computed(replay_n, machine, "model"),
    Computed(replay_n.sum().to_frame("total").T, machine, "derived"),
)

by_survivors = replay_n.copy()
for age in (5, 4, 3, 2):
    for year, next_year in pairwise(catch.columns):
        left, caught = by_survivors.at[age + 1, next_year], catch.at[age, year]
        z = m[age] + by_bisection(
            lambda f, m=m[age], per_survivor=caught / left: (
                per_survivor - np.exp(f + m) * u(f, m)
            )
        )
        by_survivors.at[age, year] = left * np.exp(z)
assert not np.allclose(by_survivors, printed_n, rtol=1e-4), (
    "stepping back from next year's numbers, in place of next year's F, misses Table 4"
)

# %% [markdown]
# **The consequence** is reassuring. The paper's model is exactly ours, and the exact solution is
# the better one. The rest of the book uses it.
#
# ## Biomass
#
# Biomass is numbers times weight, and the paper does not print its weights. We can recover them by
# dividing its biomass, Table 5, by its numbers.

# %% name="printed-biomass"
printed_biomass = paper.table("table_05").drop("total")  # tonnes
grams = 1000 * printed_biomass / printed_n
weight = grams.round()
biomass = (exact_n * weight).sum() / 1e9  # million tonnes

# %% name="table-weights" tags=["hide-input"]
from dataclasses import replace

show_table(
    grams,
    "weights",
    "Weight at age in grams: Table 5 over Table 4.",
    ".2f",
    folded=True,
)
odd = (3, "1981-1982")
column = paper.table("table_05")[odd[1]]
from_total = column["total"] - column.drop(["total", odd[0]]).sum()
dropped = Tolerance("five dropped fractions", 5, rounding=False)
tonnes = replay_n * weight / 1000
tonnes.loc["total"] = tonnes.sum()
paper.check(
    "table_05",
    Computed({odd: from_total}, dropped, "arithmetic"),
    Given("We infer the weights from this table, so it cannot test us."),
    Computed(tonnes, replace(dropped, relative=machine.relative)),
)

ends = [int(year[-4:]) for year in catch]
recruits = exact_n.loc[2].set_axis([end - 2 for end in ends]) / 1e6
figure, (left, right) = new_figure(1, 2)
left.stackplot(
    ends,
    (exact_n * weight).to_numpy() / 1e9,
    labels=[f"age {age}" for age in catch.index],
)
left.set(xlabel="End of the fishing year", ylabel="Biomass (million tonnes)")
left.legend(reverse=True, loc=(0.5, 0.5))
right.bar(recruits.index, recruits)
right.set(xlabel="Year class", ylabel="Fish at age 2 (billions)")
show_figure(
    figure,
    "results",
    "Biomass at the start of each fishing year, and the size of each year "
    "class.",
    alt=f"Biomass falls from {biomass.max():.1f} million tonnes in "
    f"{biomass.idxmax()} to {biomass.min():.2f} in {biomass.idxmin()}, then "
    f"recovers to {biomass.iloc[-1]:.1f}. The {recruits.idxmax()} year class "
    "is the largest.",
)

from_whole = abs(grams - weight).stack()
glue(
    rest=f"{from_whole.drop(odd).max():.2f}",
    odd=f"{grams.at[odd]:.2f}",
    printed_odd=f"{column[odd[0]]:,.0f}",
    from_total=f"{from_total:,.0f}",
    from_weight=f"{printed_n.at[odd] * weight.at[odd] / 1000:,.0f}",
    peak=f"{biomass.max():.1f}",
    trough=f"{biomass.min():.2f}",
    last=f"{biomass.iloc[-1]:.1f}",
    multiple=f"{exact_n.iloc[0, 0] / np.trace(catch):.0f}",
    lowest_f=f"{printed_f.loc[6, '1976-1977']}",
)
assert np.allclose(weight, vpa_weights()), (
    "the weights found here are the same as the library's"
)
assert from_whole.idxmax() == odd, (
    "the weight furthest from a whole gram is that of age 3 in 1981-1982"
)
assert recruits.idxmax() == 1971, "the 1971 year class is the largest"
assert printed_f.loc[6].idxmin() == "1976-1977", (
    "the 1971 year class has the lowest terminal F at age 6"
)

# %% [markdown]
# The weights come out as whole grams, to within {glue:text}`rest` g, in every cell but one. Age 3
# in 1981-1982 gives {glue:text}`odd` g. Its biomass is printed as {glue:text}`printed_odd` t, but
# the nearest whole weight gives {glue:text}`from_weight`, and the column's total needs
# {glue:text}`from_total`. One digit is wrong.
#
# In this VPA the stock falls from {glue:text}`peak` million tonnes to {glue:text}`trough`, and
# recovers to {glue:text}`last`. Its strongest year class is that of 1971, which neither Canadian
# model singles out. That class is {glue:text}`multiple` times its own lifetime catch, and it has
# the lowest terminal F at age 6, {glue:text}`lowest_f`. So we had better
# [ask where those values came from](terminal_f.ipynb).
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# **1. Does the terminal guess fade?** A VPA is often said to forget its terminal F as it walks
# back. To double that F, change `times = 1` to `times = 2`. How much does the 1973 class shrink at
# age 6, and how much at age 2?

# %% name="try-terminal-f" tags=["try"]
from capelin_lib import vpa

times = 1  # multiplies the terminal F at age 6
trial_n = vpa(
    catch, m=m, f_last=printed_f["1983-1984"], f_oldest=times * printed_f.loc[6]
).n
for year_class, at_age in [(1973, 6), (1973, 2), (1971, 2)]:
    cell = at_age, f"{year_class + at_age - 1}-{year_class + at_age}"
    fall = 1 - trial_n.at[cell] / exact_n.at[cell]
    print(f"The {year_class} class at age {at_age} falls by {fall:z.0%}")

# %% name="answer-terminal-f" tags=["remove-input", "answer"]
published = published_vpa()
doubled = published.run(f_oldest=2 * published["f_oldest"]).n / library.n - 1
glue(
    fall_6=f"{-doubled.loc[6, '1978-1979']:.0%}",
    fall_2=f"{-doubled.loc[2, '1974-1975']:.0%}",
    fall_1971=f"{-doubled.loc[2, '1972-1973']:.0%}",
)

# %% [markdown]
# :::{dropdown} Answer
# $N$ falls by {glue:text}`fall_6` at age 6, and by {glue:text}`fall_2` at age 2. The guess fades
# because the known catches make up more and more of the cohort. It fades little when they are a
# small part of it: doubling the terminal F of the lightly fished 1971 class still takes
# {glue:text}`fall_1971` off its size at age 2.
# :::
#
# <span id="table-pope"></span>
# **2. Can we do without a solver?** If the whole catch is taken on one day, the step back is a
# plain formula. The cell takes it on the first day of the year, and prints the error in $N$. Pope's
# approximation takes it at mid-year, so that $N = N_{\text{next}}\,e^{M} + C e^{M/2}$. That is good
# when mortality is low. Change `when = 0` to `when = 0.5`. Where does it do worst here?

# %% name="try-pope" tags=["try"]
when = 0  # the share of the year that has passed when the catch is taken

rough = exact_n.copy()
for age in (5, 4, 3, 2):
    for year, next_year in pairwise(catch.columns):
        survived = rough.at[age + 1, next_year] * np.exp(m[age])
        taken = catch.at[age, year] * np.exp(when * m[age])
        rough.at[age, year] = survived + taken

error = (rough / exact_n - 1).iloc[:-1, :-1]
print(error.T.to_string(float_format="{:+.1%}".format))
spot = abs(error).stack().idxmax()
print(f"Worst: {error.at[spot]:.0%} at age {spot[0]} in {spot[1]},", end=" ")
print(f"where F = {exact_f.at[spot]:.1f}. Median: {np.median(error):.0%}")

# %% name="answer-pope" tags=["remove-input", "answer"]
pope = exact_n.copy()
for age in (5, 4, 3, 2):
    for year, next_year in pairwise(catch.columns):
        survivors = pope.at[age + 1, next_year] * np.exp(m[age])
        netted = catch.at[age, year] * np.exp(m[age] / 2)
        pope.at[age, year] = survivors + netted

pope_error = pope / exact_n - 1
worst = pope_error.stack().idxmax()
glue(
    pope_worst=f"{pope_error.at[worst]:.0%}",
    pope_year=worst[1],
    pope_f=f"{exact_f.at[worst]:.1f}",
    pope_typical=f"{np.median(pope_error.iloc[:-1, :-1]):.0%}",
)
assert worst[0] == 5, "Pope's approximation does worst at age 5"

# %% [markdown]
# :::{dropdown} Answer
# At age 5, where $F$ and $M$ are both high. In {glue:text}`pope_year`, with $F$ at
# {glue:text}`pope_f`, it finds {glue:text}`pope_worst` too many fish. When a cohort dwindles fast,
# most of the catch is taken early in the year, and moving it to mid-year adds natural deaths that
# never happened. The median error is only {glue:text}`pope_typical`.
# :::
