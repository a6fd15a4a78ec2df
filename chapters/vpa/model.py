# %% [markdown]
# # The VPA: Tables 3 to 5
#
# > **Goal:** walk one cohort back, and rebuild the paper's stock. **Needs:**
# > [the catch and the mortality curve](index.ipynb). **Time:** about 30 minutes.
#
# Table 1 tells us how many fish were caught, and Table 2 how fast fish die naturally. This page
# turns them into the number that were in the sea.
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
# | $h$ | Harvest rate: the share of $N$ that is caught | none | `share_caught` |
#
# A share $e^{-Z}$ of the fish survive the year. Of those that die, the share $F/Z$ is caught. This
# is *Baranov's catch equation*:
#
# $$
# \begin{gathered}
# C = N h, \quad h = \frac{F}{Z}\left(1 - e^{-Z}\right), \\
# N_{\text{next}} = N e^{-Z} .
# \end{gathered}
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


def share_caught(f, m):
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
netted = 100 * share_caught(f_shown, m[4]) * dead / dead[-1]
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
# We know $C$ and $M$, but one equation cannot give both $N$ and $F$. The paper's way out is to
# write it for the same cohort in two years running, and divide. $N$ cancels:
#
# $$
# \frac{C_{\text{next}}}{C} = e^{-F - M}\,
#   \frac{h(F_{\text{next}}, M_{\text{next}})}{h(F, M)} .
# $$ (vpa-catch-ratio)
#
# If we know next year's $F$, the only unknown is this year's. That in turn gives the year before,
# and so on back to age 2. To start the chain we must be given $F$ in the cohort's last year, its
# *terminal F*. Here we take it from Table 3, and leave its origin to
# [the next page](terminal_f.ipynb).
#
# No formula gives $F$ from equation {eq}`vpa-catch-ratio`, so a root finder must search for it.


# %% name="step-back"
def catch_ratio(f, f_next, age):
    """Next year's catch over this year's, for a cohort now of this age."""
    return (
        np.exp(-f - m[age])
        * share_caught(f_next, m[age + 1])
        / share_caught(f, m[age])
    )


def exactly(gap):
    """The F at which gap(F) is zero."""
    return brentq(gap, 1e-9, 20)


def step_back(age, caught, caught_next, f_next, solve=exactly):
    """This year's F, from the two catches and next year's F."""
    return solve(lambda f: catch_ratio(f, f_next, age) - caught_next / caught)


# %% [markdown]
# Follow the 1973 year class. It reached age 6 in 1978-1979, where its catch and terminal F give
# $N = C/h$. Each step back then finds $F$, and undoes a year's deaths with
# $N = N_{\text{next}}\,e^{F + M}$.

# %% name="cohort"
born = 1973
year_of = {age: f"{born + age - 1}-{born + age}" for age in catch.index}
c = {age: catch.loc[age, year] for age, year in year_of.items()}

f = {6: printed_f.loc[6, year_of[6]]}  # the terminal F
n = {6: c[6] / share_caught(f[6], m[6])}
for age in (5, 4, 3, 2):
    f[age] = step_back(age, c[age], c[age + 1], f[age + 1])
    n[age] = n[age + 1] * np.exp(f[age] + m[age])

for age in f:
    print(f"age {age} in {year_of[age]}: N = {n[age]:11,.0f}  F = {f[age]:.4f}")

# %% name="figure-catch-ratio" tags=["hide-input"]
figure, axes = new_figure(height=3.4)
trial = np.geomspace(0.004, 2, 60)
for age, style in zip((5, 4, 3, 2), ["-", "--", "-.", ":"], strict=True):
    curve = catch_ratio(trial, f[age + 1], age)
    axes.loglog(trial, curve, style, label=f"age {age}: F = {f[age]:.3f}")
    axes.plot(f[age], c[age + 1] / c[age], "ko")
axes.set(xlabel="Trial F (per year)", ylabel="Next catch over this one")
axes.set_xticks([0.01, 0.1, 1], ["0.01", "0.1", "1"])
axes.set_yticks([0.01, 0.1, 1, 10, 100], ["0.01", "0.1", "1", "10", "100"])
axes.minorticks_off()
axes.legend(loc="lower left")
show_figure(
    figure,
    "catch_ratio",
    f"The four steps back for the {born} year class. Each curve is the "
    "equation, and its dot is where it meets the ratio of Table 1's catches.",
    alt="Four falling curves each meet the observed ratio once, at "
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
def run_vpa(solve=exactly):
    """N and F at each age in each year, from Table 3's terminal cells."""
    f = printed_f.copy()
    f.iloc[:-1, :-1] = np.nan
    n = catch / f.apply(share_caught, m=m)
    for age in (5, 4, 3, 2):
        for year, next_year in pairwise(catch.columns):
            now, then = (age, year), (age + 1, next_year)
            f.at[now] = step_back(
                age, catch.at[now], catch.at[then], f.at[then], solve
            )
            n.at[now] = n.at[then] * np.exp(f.at[now] + m[age])
    return n, f


exact_n, exact_f = run_vpa()
miss = abs(exact_n / printed_n - 1).max().max()
print(f"Largest difference from Table 4: {miss:.2%}")

# %% name="quote-f-misses" tags=["hide-input"]
for table, label, caption, spec in [
    (exact_f, "exact_f", "The exact solution: F, per year.", ".4f"),
    (exact_n, "exact_n", "The exact solution: N, in thousands.", ",.0f"),
]:
    show_table(table, label, caption, spec, folded=True)

# Half of the last interval of the authors' bisection, which the optional page recovers.
SLACK = 3 / 2**13


def off_by(slack):
    return lambda gap: exactly(gap) + slack


def reach(ours, extremes):
    """The most that N and F move from ours, in some other runs."""
    return [
        0 * table + np.max([abs(run[k] - table) for run in extremes], axis=0)
        for k, table in enumerate(ours)
    ]


# A higher F next year gives a higher one now, so the worst is to err the same way at each step.
n_room, f_room = reach(
    (exact_n, exact_f), [run_vpa(off_by(side * SLACK)) for side in (-1, 1)]
)
glue(
    f_misses=f"{(abs(exact_f - printed_f) > 0.0005).sum().sum()}",
    slack=f"{SLACK:.4f}",
    room=f"{(n_room / exact_n).max().max():.1%}",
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
# also the paper's, though not to the last digit: {glue:text}`f_misses` of our values of F do not
# round to the printed ones. The cause is the authors' root finder, which stopped within
# {glue:text}`slack` of each F. [An optional page](arithmetic.ipynb#finding-the-authors-arithmetic)
# recovers it from the 1973 class, whose steps we therefore leave out of the score.
#
# The tables below test our exact solution twice. The run from the inputs starts from the three that
# the paper names for its VPA: the catch, $M$ and the terminal F. The replay starts each step from
# the next year's printed $F$ and $N$. Both allow what that rough root finder could change, which in
# the run is at most {glue:text}`room` of $N$.


# %% name="table-03" tags=["hide-input"]
def single_steps(solve=exactly, rounded_by=0):
    """N and F, each by one step from the printed cell that follows it."""
    n, f = exact_n.copy(), exact_f.copy()
    for age in (5, 4, 3, 2):
        for year, next_year in pairwise(catch.columns):
            now, then = (age, year), (age + 1, next_year)
            f_next = printed_f.at[then] + rounded_by * (
                not is_terminal.at[then]
            )
            f.at[now] = step_back(
                age, catch.at[now], catch.at[then], f_next, solve
            )
            n.at[now] = printed_n.at[then] * np.exp(f.at[now] + m[age])
    return n, f


is_terminal = catch > 0
is_terminal.iloc[:-1, :-1] = False
step_n, step_f = single_steps()
step_n_room, step_f_room = reach(
    (step_n, step_f),
    [single_steps(off_by(side * SLACK), side * 0.0005) for side in (-1, 1)],
)
whole_run = "the authors' stopping rule, carried through the run"
one_step = "the authors' stopping rule, and the rounding of next year's F"

clue = [
    Given("We read the authors' stopping rule from this cohort.", [age], [year])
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
    Unavailable(lost.format(*exact_f.loc[2, illegible]), [2], illegible),
    Computed(
        exact_f,
        Tolerance(f"the printed rounding, and {whole_run}", f_room),
        "model",
    ),
    Computed(
        step_f,
        Tolerance(f"the printed rounding, {one_step}", step_f_room),
        "replay",
    ),
)


def in_fish(reason, room=0):
    """Add a dropped fraction, and ten roundings to six hexadecimal digits."""
    return Tolerance(reason, room + 1, 10 * 16.0**-5, rounding=False)


machine = in_fish(
    "a dropped fraction, and the rounding of the authors' computer"
)
paper.check(
    "table_04",
    *clue,
    Computed(exact_n.loc[[6]], machine, "terminal cell"),
    Computed(exact_n[["1983-1984"]], machine, "terminal cell"),
    Computed(exact_n, in_fish(whole_run, n_room), "model"),
    Computed(step_n, in_fish(one_step, step_n_room), "replay"),
    Computed(
        exact_n.sum().to_frame("total").T,
        in_fish(whole_run, n_room.sum().to_frame("total").T),
        "derived",
    ),
)

# %% [markdown]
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
tonnes, tonnes_room = exact_n * weight / 1000, n_room * weight / 1000
tonnes.loc["total"], tonnes_room.loc["total"] = tonnes.sum(), tonnes_room.sum()
paper.check(
    "table_05",
    Computed({odd: from_total}, dropped, "arithmetic"),
    Given("We infer the weights from this table, so it cannot test us."),
    Computed(tonnes, in_fish(whole_run, tonnes_room + dropped.absolute)),
    folded=True,
)

autumns = [int(year[:4]) for year in catch]
recruits = exact_n.loc[2].set_axis([year - 1 for year in autumns]) / 1e6
figure, (top, bottom) = new_figure(2, 1, height=5.4)
top.stackplot(
    autumns,
    (exact_n * weight).to_numpy() / 1e9,
    labels=[f"age {age}" for age in catch.index],
)
top.set(
    xlabel="Autumn in which the fishing year opens",
    ylabel="Biomass (million tonnes)",
)
top.legend(reverse=True, loc=(0.55, 0.3))
bottom.bar(recruits.index, recruits)
bottom.set(xlabel="Year class", ylabel="Fish at age 2 (billions)")
show_figure(
    figure,
    "results",
    "Biomass at the start of each fishing year, and the size of each year "
    "class.",
    alt=f"Biomass falls from {biomass.max():.1f} million tonnes in autumn "
    f"{biomass.idxmax()[:4]} to {biomass.min():.2f} in {biomass.idxmin()[:4]}, "
    f"then recovers to {biomass.iloc[-1]:.1f}. The {recruits.idxmax()} year "
    "class is the largest.",
)

from_whole = abs(grams - weight).stack()
glue(
    printed_odd=f"{column[odd[0]]:,.0f}",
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
assert list(from_whole.index[from_whole > 0.02]) == [odd], (
    "the only weight that is not a whole gram is that of age 3 in 1981-1982"
)
assert (biomass.idxmax(), biomass.idxmin()) == ("1974-1975", "1979-1980"), (
    "the biomass is highest in autumn 1974 and lowest in autumn 1979"
)
assert recruits.idxmax() == 1971, "the 1971 year class is the largest"
assert printed_f.loc[6].idxmin() == "1976-1977", (
    "the 1971 year class has the lowest terminal F at age 6"
)

# %% [markdown]
# The weights come out as whole grams in every cell but one, where a digit is wrong: Table 5 has
# {glue:text}`printed_odd` t for {glue:text}`from_weight`.
#
# In this VPA the stock falls from {glue:text}`peak` million tonnes in autumn 1974 to
# {glue:text}`trough` in 1979, and recovers to {glue:text}`last`. Its strongest year class is that
# of 1971. That class is {glue:text}`multiple` times its own lifetime catch, and it has the lowest
# terminal F at age 6, {glue:text}`lowest_f`. So we had better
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
# **2. Can we do without a root finder?** If the whole catch is taken on one day, the step back is a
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
#
# ## Exercise
#
# **Read F from the stock.** Two neighbours on a diagonal of Table 4 are one cohort, a year apart.
# Write the line that gives the $F$ of that year from `n`, `n_next` and the natural mortality `m`.

# %% name="check-f-between" tags=["remove-input"]
from capelin_lib.cohort.baranov import Baranov
from capelin_lib.report import Exercise


def _right_f(n, n_next, m):
    year = Baranov(np.array(m))
    return brentq(lambda f: year.survival(f) - n_next / n, 0, 20)


def _to_table_3(f_between):
    now, then = (4, "1976-1977"), (5, "1977-1978")
    fish, left = (paper.table("table_04").at[cell] for cell in (now, then))
    found = f_between(fish, left, paper.table("table_02")["M_mean"][4])
    return (
        f"In Table 4 the 1973 class falls from {fish:,.0f} thousand at age 4 to "
        f"{left:,.0f} at age 5. Your line gives F = {found:.3f}, and Table 3 "
        f"prints {paper.table('table_03').at[now]:.3f}."
    )


exercise = Exercise(
    right=_right_f,
    cases=[
        {"n": 1000, "n_next": 400, "m": 0.2},
        {"n": 52000, "n_next": 3100, "m": 0.8},
        {"n": 75, "n_next": 50, "m": 0.35},
    ],
    mistakes={
        "That is Z, all the mortality. Take M away from it.": (
            lambda n, left, m: np.log(n / left)
        ),
        "The ratio is upside down: the cohort shrinks, and Z is positive.": (
            lambda n, left, m: np.log(left / n) - m
        ),
        "That starts from the share that die. A rate needs a logarithm.": (
            lambda n, left, m: 1 - left / n - m
        ),
        "Use the natural logarithm, np.log.": (
            lambda n, left, m: np.log10(n / left) - m
        ),
        "Z is F + M, so subtract M.": lambda n, left, m: np.log(n / left) + m,
    },
    ending=_to_table_3,
)


# %% name="exercise-f-between" tags=["exercise"]
def f_between(n, n_next, m):
    """F in a year that takes a cohort from n fish to n_next."""
    return ...


exercise.check(f_between)

# %% [markdown]
# :::{dropdown} Hint
# Solve the last part of equation {eq}`vpa-baranov` for $Z$. You do not need the catch.
# :::
#
# :::{dropdown} Solution
# ```python
# def f_between(n, n_next, m):
#     return np.log(n / n_next) - m
# ```
#
# The fall in numbers gives only $Z$. How much of that we call fishing depends on the $M$ that we
# assume.
# :::
