# %% [markdown]
# # Three ways to terminal F
#
# > **Goal:** see why catches alone cannot choose terminal F, and write a whole VPA yourself.
# > **Needs:** [the VPA](model.ipynb). **Time:** about 40 minutes.
#
# A VPA must be given each cohort's fishing mortality in its last year, and
# [the previous page](model.ipynb) took these values from the paper. Could the catches themselves
# tell us? We first ask that of a stock whose truth we know, and then see what the authors did.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from capelin_lib import vpa
from capelin_lib.report import Paper

paper = Paper("vpa")
catch = paper.table("table_01").drop("total")
printed_f = paper.table("table_03")
printed_n = paper.table("table_04").drop("total")
m = paper.table("table_02")["M_mean"]  # ages 2 to 7


def share_caught(f, m):
    """The share of the fish that is caught in a year."""
    return f / (f + m) * (1 - np.exp(-f - m))


# %% [markdown]
# ## A stock whose truth we know
#
# We simulate a stock with the paper's $M$, year classes of random size, and $F = 0.4$ at every age.
# Then we give the VPA its exact catches, and three guesses at the terminal F.
# <!-- numbers: true_f -->

# %% name="simulated"
true_f, true_m = 0.4, m.loc[2:6].to_numpy()

true_n = np.zeros((5, 16))  # ages 2 to 6, by year, in billions
true_n[0] = np.random.default_rng(1985).lognormal(np.log(30), 0.7, 16)
for year in range(15):
    true_n[1:, year + 1] = true_n[:-1, year] * np.exp(-true_f - true_m[:-1])
true_n = true_n[:, 4:]  # the twelve years in which every age is present
landed = true_n * share_caught(true_f, true_m[:, None])

runs = {}
for guess in (true_f / 2, true_f, 2 * true_f):
    run = runs[guess] = vpa(landed, m=true_m, f_last=guess, f_oldest=guess)
    fitted = run.n * share_caught(run.f, true_m[:, None])
    print(
        f"Terminal F = {guess}: {run.n[:, -1].sum():3.0f} billion at the end.",
        f"Worst error in a catch: {abs(fitted / landed - 1).max():.2%}",
    )

# %% name="figure-simulated" tags=["hide-input"]
from capelin_lib import TretyakMortality, f_from_abundance
from capelin_lib.cohort.search import extend_catch, highest_feasible_f
from capelin_lib.papers.published import published_vpa
from capelin_lib.report import (
    Given,
    Holds,
    Unavailable,
    glue,
    new_figure,
    show_figure,
    show_table,
)

figure, axes = new_figure()
figure.set_figwidth(5.6)
years, truth = range(1, true_n.shape[1] + 1), true_n.sum(axis=0)
for (guess, run), style in zip(runs.items(), ["--", "-", ":"], strict=False):
    axes.plot(years, run.n.sum(axis=0), style, label=f"terminal F = {guess}")
axes.plot(years, truth, "ko", label="the truth")
axes.set(xlabel="Year", ylabel="Fish of all ages (billions)", ylim=(0, None))
figure.legend(loc="outside upper center", ncols=2)
too_many = runs[true_f / 2].n.sum(axis=0) / truth - 1
show_figure(
    figure,
    "simulated",
    "A simulated stock, and three VPAs that all fit its catches exactly.",
    alt="The VPA with the true terminal F passes through the truth. With half "
    f"of it the stock is {too_many[0]:.0%} too large in the first year, and "
    f"{too_many[-1]:.0%} in the last.",
)
glue(too_many_first=f"{too_many[0]:.0%}", too_many_last=f"{too_many[-1]:.0%}")
assert np.allclose(runs[true_f].n, true_n), (
    "the VPA with the true terminal F finds the true stock"
)

# %% [markdown]
# With the true terminal F, the VPA is exact. With half of it, the stock is
# {glue:text}`too_many_first` too large in the first year and {glue:text}`too_many_last` in the
# last. Yet every run fits every catch. A large stock that is lightly fished gives the same catches
# as a small one that is fished hard, so the fit cannot choose between them.
#
# The authors chose in three ways, according to how much of a cohort's life lies within Table 1.
#
# | Year classes | Seen | Method | What we find |
# |---|---|---|---|
# | 1971 to 1978 | From age 2 to age 6 | A search, on the catches alone | It cannot give Table 3 |
# | 1967 to 1970 | Only when older | Regressions, from the first group | Ours miss Table 3 |
# | 1979 to 1982 | Only when young | An acoustic survey in 1984 | Its data are not printed |
#
# ## Complete cohorts: the highest feasible F
#
# The catches do tell us one thing: there were enough fish to supply them. To use that, run the VPA
# forwards. Given $N$ at one age, Baranov's equation {eq}`vpa-baranov` gives the $F$ that takes the
# known catch, and so the survivors:
#
# $$
# \begin{gathered}
# h(F, M) = C / N, \\
# N_{\text{next}} = N e^{-F - M} .
# \end{gathered}
# $$ (vpa-forward)
#
# No $F$ can catch more fish than there are, so this works only while $N > C$. We call a cohort
# *feasible* if that holds at every age.


# %% name="forward"
def cohort(table, born):
    """One year class's diagonal of a table, youngest first."""
    return np.diag(table, born - 1971)


def f_to_catch(c, n, age):
    """The F that catches c of n fish."""
    return brentq(lambda f: share_caught(f, m[age]) - c / n, 0, 1e9)


def forward(caught, n):
    """N and F at each age from 2, for as long as the fish last."""
    numbers, f = {}, {}
    for age, c in enumerate(caught, 2):
        if n <= c:
            break
        numbers[age], f[age] = n, f_to_catch(c, n, age)
        n = n * np.exp(-f[age] - m[age])
    return numbers, f


caught = cohort(catch, 1973)
guesses = {}
for f_2 in (0.005, 0.01, 0.015, 0.02):
    guesses[f_2], _ = forward(caught, caught[0] / share_caught(f_2, m[2]))

# %% name="figure-forward" tags=["hide-input"]
figure, axes = new_figure(height=3.6)
axes.bar(range(2, 7), caught / 1e6, 0.5, color="0.85", label="the catch")
for (f_2, numbers), marker in zip(guesses.items(), "os^Dv<>", strict=False):
    runs_out = "" if len(numbers) == len(caught) else ", runs out"
    axes.plot(
        list(numbers),
        np.array(list(numbers.values())) / 1e6,
        marker=marker,
        label=f"F = {f_2}{runs_out}",
    )
axes.set(xlabel="Age", ylabel="Fish (billions)", yscale="log")
axes.set_xticks(range(2, 7))
figure.legend(loc="outside upper center", ncols=3)
short = sum(len(numbers) < len(caught) for numbers in guesses.values())
show_figure(
    figure,
    "forward",
    "One year class run forwards, from several guesses at F at age 2. A line "
    "stops when the next catch is more than the fish that are left.",
    alt="The higher the guess, the smaller the cohort. The fish run out "
    f"before the catches end for {short} of the {len(guesses)} guesses.",
)
assert [len(n) == 5 for n in guesses.values()] == [True, True, True, False], (
    "there are four guesses, and only the last runs out of fish"
)

# %% [markdown]
# A higher guess at age 2 means that the same catch came from fewer fish. So there is a highest
# feasible guess, which belongs to the smallest cohort that could have supplied the catches. The
# authors build it one decimal digit at a time, keeping each digit as high as it can be. They stop
# as soon as the fish at the last age are within 5% of its catch:
# <!-- numbers: closeness -->
#
# $$ C_{\text{last}} < N_{\text{last}} \le 1.05\,C_{\text{last}} . $$ (vpa-stopping)
# <!-- numbers: 1 + closeness -->
#
# This supposes that the fleet caught nearly every fish of age 6, which makes F there absurdly high.
# To soften it they invent one or two older ages, and search again. Each invented catch falls by the
# last factor seen, $d$:
#
# $$
# \begin{gathered}
# d = C_6 / C_5, \\
# C_7 = d\,C_6, \quad C_8 = d^2 C_6 .
# \end{gathered}
# $$ (vpa-extension)
#
# The terminal F is then the F that this longer cohort has at age 6. The paper does not say which
# year classes got one more age and which got two, so we try both on each.

# %% name="search"
closeness = 0.05  # of the stopping rule
m[8] = 9.678  # from Tretyak's curve, one age beyond Table 2
complete = range(1971, 1979)


def extend(caught, added):
    """The catches, with some invented older ages."""
    d = caught[-1] / caught[-2]
    return np.append(caught, caught[-1] * d ** np.arange(1, added + 1))


def search(caught):
    """N and F at each age, for the highest feasible F at age 2."""
    f_2 = 0
    for place in range(9):
        for digit in range(9, 0, -1):
            trial = f_2 + digit / 10**place
            n, f = forward(caught, caught[0] / share_caught(trial, m[2]))
            if len(n) == len(caught):  # feasible, so keep this digit
                f_2, best = trial, (n, f)
                if n[max(n)] <= (1 + closeness) * caught[-1]:
                    return best
                break
    return best


found = {
    (born, added): search(extend(cohort(catch, born), added))
    for born in complete
    for added in (0, 1, 2)
}

# %% name="table-search" tags=["hide-input"]
classes = pd.Index(complete, name="year class")
catches = np.array([cohort(catch, born) for born in complete])
printed_6 = pd.Series([cohort(printed_f, b)[-1] for b in complete], classes)
names = {0: "no age added", 1: "one added", 2: "two added"}
at_6 = pd.DataFrame(
    {name: [found[b, k][1][6] for b in complete] for k, name in names.items()},
    classes,
)
show_table(
    at_6.assign(printed=printed_6),
    "search",
    "F at age 6 from the search, beside Table 3's. Units: per year.",
    dict.fromkeys([*at_6, "printed"], ".3f") | {names[0]: ",.0f"},
)

miss = abs(at_6.sub(printed_6, axis=0)).min(axis=1)
helps = (np.diff(at_6) < 0).all(axis=1)
paper.claims(
    search=Holds(
        (miss <= 0.0005).all(),
        f"In each year class the nearest misses by {miss.min():.3f} or more",
    ),
    search_start=Given("A setting of the search."),
    search_tolerance=Given("A setting of the search."),
    extension_helps=Holds(
        helps.all(),
        "In every year class"
        if helps.all()
        else f"In {helps.sum()} of the {len(helps)} year classes",
    ),
)
one, two = (
    pd.Series({born: found[born, added][0][2] / 1e6 for born in complete})
    for added in (1, 2)
)
glue(
    nearest=f"{miss.min():.3f}",
    one_1971=f"{one[1971]:.0f}",
    two_1971=f"{two[1971]:.0f}",
    table_1971=f"{cohort(printed_n, 1971)[0] / 1e6:.0f}",
)

shape = TretyakMortality(paper.stated("a"), 0, 4, 10)
assert round(0.3 + shape.mean(8) - shape.mean(3), 3) == m[8], (
    "natural mortality at age 8 is that of Tretyak's curve"
)
assert max(one[1971], two[1971]) < min(one[1973], two[1973]), (
    "the search makes the 1971 year class smaller than that of 1973"
)
for added, name in names.items():
    longer = extend_catch(catches, added)
    library_n, library_f = highest_feasible_f(longer, m.to_numpy()[: 5 + added])
    assert np.allclose(at_6[name], library_f[:, 4], rtol=1e-4), (
        "this page's search and the library's find the same F at age 6"
    )
    assert (library_n[:, -1] <= 1.05 * longer[:, -1]).all(), (
        "each of the library's searches ends with the fish at the last age "
        "within 5% of their catch"
    )

# %% [markdown]
# **The result.** Added ages do lower F, as the paper says. But no year class gets its printed
# value, and the nearest misses by {glue:text}`nearest`. [An optional page](search.ipynb) proves
# that the search, as we read it, cannot give Table 3 with any $M$ that depends on age alone. The
# difference matters. Table 4's strongest year class, that of 1971, has {glue:text}`table_1971`
# billion fish at age 2. The search gives it {glue:text}`one_1971` billion with one added age, and
# {glue:text}`two_1971` with two.
#
# **The lesson.** Catches set a floor under a cohort, and no ceiling. The search finds the floor,
# and the ages that we invent decide how far above it we land. To measure a stock we need something
# more than its catches, such as a survey or the fleet's effort.
#
# ## Early cohorts: regression on the virtual population
#
# The year classes of 1967 to 1970 were already past age 2 when the data begin. For them the authors
# borrow from the complete cohorts. A cohort's *virtual population* is the sum of the catches that
# it has still to give. They fit a straight line of $N$ against that sum, and read the early cohorts
# off it. So these cohorts inherit whatever is wrong with the search.
# [Our lines](search.ipynb#the-regressions) give neither the printed terminal F nor the printed
# correlations, and we do not know why.
#
# ## Living cohorts: the acoustic survey
#
# The year classes of 1979 to 1982 were still in the fishery when the data end, and the quota rests
# on them. Here the authors did have something more. They took $N$ from a survey by echo sounder in
# 1984, and solved equation {eq}`vpa-forward` for F. The survey's numbers are not printed, so we can
# only show the step on Table 4's last column.

# %% name="last-f"
last_f = {}
for age in (2, 3, 4, 5):
    fish = printed_n.loc[age, "1983-1984"]
    last_f[age] = f_to_catch(catch.loc[age, "1983-1984"], fish, age)
    print(
        f"age {age}: {fish / 1e6:4.1f} billion fish give F = {last_f[age]:.5f}"
    )

# %% name="claims-survey" tags=["hide-input"]
paper.claims(survey=Unavailable("Needs the survey's numbers at age."))
youngest = printed_n.loc[2, "1983-1984"]
bounds = (
    catch.loc[2, "1983-1984"]
    / share_caught(np.array([0.0015, 0.0005]), m[2])
    / 1e6
)
glue(
    youngest=f"{youngest / 1e6:.0f}",
    share=f"{youngest / printed_n['1983-1984'].sum():.0%}",
    bounds="{:.0f} to {:.0f}".format(*bounds),
)
published = published_vpa().run()
assert np.isclose(last_f[2], f_from_abundance(published, 2, youngest)), (
    "this page and the library find the same F at age 2 in 1983-1984"
)
assert np.allclose(
    list(last_f.values()), printed_f["1983-1984"].loc[:5], rtol=1e-5
), "each F found from Table 4's last column is the rounded one of Table 3"

# %% [markdown]
# Each F comes back with zeros after the third decimal. So these are not the survey's own numbers:
# the authors rounded F, and then ran the VPA from it. At age 2 that is costly. Any F from 0.0005 to
# 0.0015 rounds to 0.001, so the survey may have seen anything from {glue:text}`bounds` billion
# fish. Table 4 has {glue:text}`youngest` billion, and they are {glue:text}`share` of its last
# year's stock.
# <!-- numbers: code("share_caught(np.array([#, #])")[::-1];
# printed("vpa", "table_03").loc[2, "1983-1984"] -->
#
# ## Something to try
#
# **How much do the invented ages decide?** This cell prints the size that the search gives each
# year class, with one age added. Run it, and then change `ages_added = 1` to `ages_added = 2`.
# Which year class moves most, and which hardly move?

# %% name="try-the-search" tags=["try"]
ages_added = 1

print("Billions of fish at age 2")
for born in complete:
    ours, theirs = found[born, ages_added][0][2], cohort(printed_n, born)[0]
    print(f"{born}: {ours / 1e6:5.1f}, and {theirs / 1e6:5.1f} in Table 4")

# %% name="answer-the-search" tags=["remove-input", "answer"]
glue(
    one_1972=f"{one[1972]:.1f}",
    two_1972=f"{two[1972]:.1f}",
    one_1977=f"{one[1977]:.1f}",
    two_1977=f"{two[1977]:.1f}",
)
for added in (1, 2):
    f_oldest = printed_f.loc[6].copy()
    f_oldest["1978-1979"] = found[1973, added][1][6]
    run = published_vpa().run(f_oldest=f_oldest)
    assert np.isclose(cohort(run.n, 1973)[0], found[1973, added][0][2]), (
        "walking the 1973 class back returns to where its search began"
    )
fall = pd.Series(catches[:, -1] / catches[:, -2], classes)
assert (two / one).idxmax() == fall.idxmax() == 1972, (
    "the 1972 class moves most, and its catch falls least from age 5 to age 6"
)
assert (two / one).loc[1976:].max() < 1.1, (
    "the classes of 1976 to 1978 move by less than a tenth"
)

# %% [markdown]
# :::{dropdown} Answer
# The 1972 class grows from {glue:text}`one_1972` billion to {glue:text}`two_1972`. Its catch fell
# least from age 5 to age 6, so its invented catches are large, and they must be fed through two
# years of very high $M$. The classes of 1976 to 1978 hardly move: that of 1977 has
# {glue:text}`one_1977` billion with one age and {glue:text}`two_1977` with two.
# :::
#
# ## Exercise
#
# **Run a VPA on the simulated stock.** Write the whole method, for a catch table of any size.
# `catch` is an array with a row for each age and a column for each year, `m` has one value for each
# row, and `terminal_f` is one number for all the terminal cells. The loops are written for you. You
# may call `share_caught` and `brentq`.

# %% name="check-my-vpa" tags=["remove-input"]
from capelin_lib.report import Exercise


def _right_vpa(catch, m, terminal_f, **options):
    return vpa(catch, m=m, f_last=terminal_f, f_oldest=terminal_f, **options).n


def _caught(f, m):
    return f / (f + m) * (1 - np.exp(-f - m))


def _solved(c, left, m):
    return brentq(lambda f: left * np.exp(f + m) * _caught(f, m) - c, 0, 20)


def _vpa_with(
    last=lambda c, f, m: c / _caught(f, m),
    earlier=lambda c, left, f, m: left * np.exp(_solved(c, left, m) + m),
    older=1,
    m_from=0,
):
    """A VPA with one of its parts changed."""

    def attempt(catch, m, terminal_f):
        n = np.zeros(catch.shape)
        for row, year in reversed(list(np.ndindex(catch.shape))):
            c = catch[row, year]
            if row == len(n) - 1 or year == n.shape[1] - 1:
                n[row, year] = last(c, terminal_f, m[row])
            else:
                left = n[row + older, year + 1]
                n[row, year] = earlier(c, left, terminal_f, m[row + m_from])
        return n

    return attempt


def _on_the_simulated_stock(my_vpa):
    right, half = (my_vpa(landed, true_m, f) for f in (true_f, true_f / 2))
    return (
        f"The simulated stock ends with {true_n[:, -1].sum():.1f} billion fish. "
        f"From its catches and the true terminal F, your VPA finds "
        f"{right[:, -1].sum():.1f}. With half that F it finds "
        f"{half[:, -1].sum():.1f}."
    )


exercise = Exercise(
    right=_right_vpa,
    cases=[
        {"catch": np.array(catch), "m": np.array(m), "terminal_f": f}
        for catch, m, f in [
            ([[100.0, 80], [60, 50]], [0.2, 0.6], 0.5),
            ([[5.0, 9, 7], [40, 30, 55], [8, 12, 6]], [0.7, 0.3, 1.1], 0.15),
            ([[300.0, 20, 150, 90], [70, 110, 4, 60]], [0.1, 0.4], 1.2),
        ]
    ],
    mistakes={
        "In a terminal cell, divide the catch by the share that is caught. "
        "F is a rate, and not a share.": _vpa_with(last=lambda c, f, m: c / f),
        "In a terminal cell, divide the catch by the share that is caught. "
        "You have multiplied.": _vpa_with(
            last=lambda c, f, m: c * _caught(f, m)
        ),
        "The survivors are a year older, so they are one row down as well as "
        "one column on.": _vpa_with(older=0),
        "That uses the M of the next age. The step undoes this year's deaths.": (
            _vpa_with(m_from=1)
        ),
        "That uses the terminal F in earlier cells too. There, solve for the F "
        "that takes the catch.": _vpa_with(
            earlier=lambda c, left, f, m: left * np.exp(f + m)
        ),
        "That is the survivors and the catch. Add the fish that died "
        "naturally.": _vpa_with(earlier=lambda c, left, f, m: left + c),
        "That is Pope's approximation. It is close, but solve for F exactly.": (
            _vpa_with(
                earlier=lambda c, left, f, m: (
                    left * np.exp(m) + c * np.exp(m / 2)
                )
            )
        ),
    },
    ending=_on_the_simulated_stock,
)


# %% name="exercise-my-vpa" tags=["exercise"]
def my_vpa(catch, m, terminal_f):
    """N at each age (rows) in each year (columns)."""
    rows, years = catch.shape
    n = np.zeros((rows, years))
    for year in reversed(range(years)):
        for row in range(rows):
            if row == rows - 1 or year == years - 1:  # a terminal cell
                n[row, year] = ...
            else:  # find the survivors, then F, then N
                n[row, year] = ...
    return n


exercise.check(my_vpa)

# %% [markdown]
# :::{dropdown} Hint 1
# In a terminal cell you know $C$, $F$ and $M$, and $C = N h$. In any other cell the survivors are
# already in `n`, one row down and one column on.
# :::
#
# :::{dropdown} Hint 2
# A trial $F$ makes $N = N_{\text{next}}\,e^{F + M}$, and so predicts the catch $N h$. Write a
# function of $F$ that returns the predicted catch less the real one. `brentq(that, 0, 20)` finds
# where it is zero.
# :::
#
# :::{dropdown} Solution
# ```python
# def step_back(c, n_next, m):
#     def excess(f):
#         return n_next * np.exp(f + m) * share_caught(f, m) - c
#
#     return n_next * np.exp(brentq(excess, 0, 20) + m)
#
#
# def my_vpa(catch, m, terminal_f):
#     rows, years = catch.shape
#     n = np.zeros((rows, years))
#     for year in reversed(range(years)):
#         for row in range(rows):
#             c = catch[row, year]
#             if row == rows - 1 or year == years - 1:
#                 n[row, year] = c / share_caught(terminal_f, m[row])
#             else:
#                 n[row, year] = step_back(c, n[row + 1, year + 1], m[row])
#     return n
# ```
#
# This steps back from next year's $N$, where the paper steps back from next year's $F$. Solved
# exactly, the two give the same numbers.
# :::
