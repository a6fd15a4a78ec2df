# %% [markdown]
# # Choosing terminal F: Tables 6 to 8
#
# > **Goal:** choose a terminal F from fishing effort, and see how much one year can sway it.
# > **Needs:** [the model](model.ipynb). **Time:** about 35 minutes.
#
# The catches cannot tell us F in the last year. Whatever value we pick, the model finds a stock
# that gives exactly those catches. To choose, we need other evidence. The authors had *fishing
# effort*, the days that the fleet spent fishing. They used it in two ways, which gave runs A and B.
# Both are early forms of what is now called *tuning*.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from capelin_lib import scam_2j3k
from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.report import Paper

paper = Paper("scam_2j3k")
catch = paper.table("table_05")  # thousands of fish, by age and year
weight = catch.pop("mean_weight")  # grams

m, spawning_mortality = 0.3, 1.94
maturity = pd.Series({2: 0, 3: 0.6, 4: 0.9, 5: 1.0})
partial_recruitment = pd.Series({2: 0.050, 3: 0.300, 4: 0.970, 5: 1.0})


def assess(f_last):
    return scam_2j3k(
        catch,
        m=m,
        spawning_mortality=spawning_mortality,
        maturity=maturity,
        f_last=f_last,
    )


run_a = assess(0.213 * partial_recruitment)

# %% [markdown]
# ## Partial recruitment
#
# The partial recruitment of an age is its F as a share of F at age 5. Once we have it, one number
# sets the terminal F of all four ages. The early years of a run hardly depend on the terminal
# guess, so the authors took it from those. We divide each age's mean F in 1972-1975 by the same
# mean at age 5.

# %% name="mean-f"
mean_f = run_a.f.loc[:, 1972:1975].mean(axis=1)
print((mean_f / mean_f[5]).round(3).to_dict())

# %% name="table-06" tags=["hide-input"]
from capelin_lib import tune_on_catch_rate, tune_on_effort
from capelin_lib.papers.published import published_2j3k
from capelin_lib.report import (
    ABOUT,
    Computed,
    Given,
    Holds,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper.check(
    "table_06",
    Given("Age 5 is the unit.", rows=[5]),
    Computed(
        (mean_f / mean_f[5]).to_frame("partial_recruitment"), kind="derived"
    ),
)
assert np.allclose(run_a.n, published_2j3k("A").run().n), (
    "run A has the settings that the paper gives"
)

# %% [markdown]
# That is close to their Table 6, but not the same at ages 3 and 4. They averaged trial runs that
# they do not print, and we have not found which. We go on with their values.
#
# ## Effort
#
# Effort is the catch in tonnes over the catch per day of Table 1. The paper prints neither the
# effort nor the tonnes, so we use [the catch from a later paper](index.ipynb#the-fishery).

# %% name="tonnes"
tonnes = autumn_fishery().loc[1972:1978, "tonnes"]
effort = tonnes / paper.table("table_01")["2J3K"]  # days

# %% name="table-effort" tags=["hide-input"]
show_table(
    effort.to_frame("days").T, "effort", "Effort, in days of fishing.", ",.0f"
)

# %% [markdown]
# This is not quite the effort that the authors had. [An optional page](effort.ipynb) finds that
# theirs was about 6% lower in 1977, and within about 1% of ours in the other years. So expect our
# results to be near theirs, and to miss the last digits.
# <!-- numbers: glued("lower_1977", "scam_2j3k/effort") / 100;
# round(glued("moved", "scam_2j3k/effort")) / 100 -->
#
# ## A line through two uncertain things
#
# Both methods fit a straight line to some points $(x, y)$. Ordinary least squares supposes that $x$
# is known exactly, and flattens the line when it is not. Here both are rough, so the authors used
# the *functional*, or geometric-mean, regression. It treats $x$ and $y$ alike. Its line goes
# through the two means, and its slope is the ratio of the standard deviations:
#
# $$
# \begin{aligned}
# y &= \bar y + \text{slope} \times (x - \bar x), \\
# \text{slope} &= \pm \operatorname{sd}(y) / \operatorname{sd}(x) .
# \end{aligned}
# $$ (scam-2j3k-regression)
#
# The slope has the sign of the correlation $r$, and $r^2$ is 1 if the points lie on the line. The
# paper's tables call the intercept `a` and the slope `b`.


# %% name="functional-regression"
def functional_regression(x, y):
    """Intercept, slope and r squared."""
    r = np.corrcoef(x, y)[0, 1]
    slope = np.sign(r) * np.std(y) / np.std(x)
    intercept = np.mean(y) - slope * np.mean(x)
    return intercept, slope, r**2


# %% [markdown]
# ## Method (a): F against effort
#
# More days of fishing should mean more fishing mortality. So fit F at age 5 against effort in the
# years before 1978, and read off F at the effort of 1978. The authors left out 1976. The fish
# schooled late that year, and they judged that the fleet needed too many days to find them.
#
# The F values come from a run, and a run needs a terminal F. The argument is a circle, so we go
# round it once from each of four very different starts.


# %% name="method-a"
years_a = (1972, 1973, 1974, 1975, 1977)


def method_a(start, effort, years=years_a):
    f = assess(start * partial_recruitment).f.loc[5]
    intercept, slope, r2 = functional_regression(effort[[*years]], f[[*years]])
    f_1978 = intercept + slope * effort[1978]
    return {"r2": r2, "a": intercept, "b": slope, "predicted_F": f_1978}


starts = [0.1, 0.2, 0.5, 1.0]
table_7 = pd.DataFrame({start: method_a(start, effort) for start in starts})
print(table_7.loc["predicted_F"].round(3).to_dict())

# %% name="figure-effort-line" tags=["hide-input"]
predicted = table_7.loc["predicted_F"]
trials = {start: assess(start * partial_recruitment) for start in starts}
left_out = [year for year in range(1972, 1978) if year not in years_a]
figure, panels = new_figure(1, 2, height=3, sharey=True)
figure.set_figwidth(5.6)
for axes, start in zip(panels, (starts[0], starts[-1]), strict=True):
    f, line = trials[start].f.loc[5, :1977], table_7[start]
    span = np.array([1200, 5300])
    axes.plot(span, line.a + line.b * span)
    axes.plot(effort[[*years_a]], f[[*years_a]], "ko")
    axes.plot(effort[left_out], f[left_out], "ko", mfc="w")
    for year in f.index:
        above = f[year] > line.a + line.b * effort[year] - 0.02
        axes.annotate(
            f"{year}",
            (effort[year], f[year]),
            (-2, 5) if above else (5, -6),
            textcoords="offset points",
            ha="right" if above else "left",
        )
    axes.plot(
        [effort[1978], effort[1978], 500],
        [0, *[line.predicted_F] * 2],
        ":",
        color="C1",
    )
    axes.set(
        title=f"Starting from F = {start}",
        xlabel="Effort (days)",
        xlim=(500, 6200),
        ylim=(0, 0.8),
    )
panels[0].set(ylabel="F at age 5 (over the season)")
show_figure(
    figure,
    "effort_line",
    "Method (a). The dotted line reads F off at the effort of 1978. The open circle is left out.",
    alt=f"The two starts give lines that predict F of {predicted.iloc[0]:.2f} and "
    f"{predicted.iloc[-1]:.2f}.",
)
paper.check("table_07", Computed(table_7, kind="model"), folded=True)
spread = predicted.max() / predicted.min()
paper.claims(
    starting_f_a=Computed((predicted.min() + predicted.max()) / 2, ABOUT),
    start_matters_little=Holds(
        spread < 2,
        f"By a factor of {spread:.1f}, for one of {max(starts) / min(starts):g}",
    ),
)
printed_7 = paper.table("table_07").set_axis(starts, axis=1)
glue(
    low=f"{predicted.min():.2f}",
    high=f"{predicted.max():.2f}",
    gap=f"{abs(predicted - printed_7.loc['predicted_F']).max():.3f}",
)
feel = abs(trials[max(starts)].f - trials[min(starts)].f).loc[5, [*years_a]]
assert feel.idxmax() == 1977, "of the five points, that of 1977 moves most"
assert feel[1972] < 0.001, "the start moves F in 1972 by less than 0.001"
by_library = [
    tune_on_effort(trial, effort, left_out)[1] for trial in trials.values()
]
assert np.allclose(by_library, predicted), (
    "method (a) and the library predict the same F"
)

# %% [markdown]
# The start matters little. A tenfold range of guesses comes back as {glue:text}`low` to
# {glue:text}`high`, because the guess fades as we walk back. Of the five points, that of 1977 moves
# most, and that of 1972 hardly at all. The authors took 0.213, near the middle, for run A.
# <!-- numbers: max(starts) / min(starts); stated("scam_2j3k", "starting_f_a") -->
#
# Each of our predictions is within {glue:text}`gap` of theirs. Our effort is one reason for the
# gap. The other is [two slips in Table 7](effort.ipynb#the-arithmetic-of-table-7), which change
# neither run.
#
# ## Method (b): numbers against catch rate
#
# The more fish of one age there are, the more of them a day's fishing should catch. So give each
# age its own catch rate, $U$: its catch in numbers over the effort. Then, at each age:
#
# 1. Fit run A's numbers $N$ against $U$, in 1972-1977.
# 2. Read off $N$ at the catch rate of 1978.
# 3. Find the F that takes the catch of 1978 from that many fish.
#
# This time 1976 stays in, and at age 3 the authors left out 1972 and 1974. The four values of F
# are the terminal F of run B.


# %% name="method-b"
def f_taking(c, n, age):
    """The F that takes a catch c from n fish alive on 1 January."""
    p = maturity[age]
    n_star = n * (1 - p + p * np.exp(-spawning_mortality)) * np.exp(-2 * m / 3)

    def caught(f):
        z = f + m / 3
        return n_star * f / z * (1 if age == 5 else 1 - np.exp(-z))

    return brentq(lambda f: caught(f) - c, 0, 20)


omitted = {2: [], 3: [1972, 1974], 4: [], 5: []}


def method_b(age, effort):
    u = catch.loc[age] / effort
    years = [year for year in range(1972, 1978) if year not in omitted[age]]
    intercept, slope, r2 = functional_regression(
        u[years], run_a.n.loc[age, years]
    )
    f = f_taking(catch.loc[age, 1978], intercept + slope * u[1978], age)
    # Table 8 has N in billions.
    return {"r2": r2, "a": intercept / 1e6, "b": slope / 1e6, "predicted_F": f}


table_8 = pd.DataFrame({age: method_b(age, effort) for age in catch.index})
print(table_8.round(4))

# %% name="table-08" tags=["hide-input"]
printed_8 = paper.table("table_08")
printed_f = printed_8.loc["predicted_F"]
paper.check(
    "table_08",
    Computed(table_8, kind="model"),
    Given("Age 5 is the unit.", columns=[5]),
    Computed((printed_f / printed_f[5]).to_frame("partial_recruitment").T),
)
paper.claims(
    starting_f_b=Computed(table_8.loc["predicted_F", 5], kind="repeat")
)
by_library = [
    tune_on_catch_rate(run_a, effort, age, omit)[1]
    for age, omit in omitted.items()
]
assert np.allclose(by_library, table_8.loc["predicted_F"]), (
    "method (b) and the library predict the same F"
)

# %% [markdown]
# ## The slope that was ten times too small
# <!-- numbers: round(glued("our_slope") / glued("their_slope")) -->
#
# **The puzzle.** At three ages the paper's line is nearly ours. At age 4 it is almost flat, and
# misses the points. No small difference in effort could do that.

# %% name="figure-regressions" tags=["hide-input"]
figure, panels = new_figure(2, 2, height=4.6)
figure.set_figwidth(5.6)
rate = catch / effort
for (age, line), axes in zip(table_8.items(), panels.flat, strict=True):
    x, y = rate.loc[age, :1977], run_a.n.loc[age, :1977] / 1e6
    used = ~x.index.isin(omitted[age])
    span = pd.Series([0, 1.05 * max(x.max(), rate.loc[age, 1978])])
    level, slope = printed_8.loc[["a", "b"], age]
    axes.axvline(
        rate.loc[age, 1978], color="0.75", lw=1, label="1978 catch rate"
    )
    axes.plot(span, line.a + line.b * span, label="our line")
    axes.plot(
        span,
        level + slope * (span - (age >= 4) * x.mean()),
        "--",
        label="the paper's line",
    )
    axes.plot(x[used], y[used], "ko")
    axes.plot(x[~used], y[~used], "ko", mfc="w")
    axes.set(title=f"Age {age}", ylim=(0, None))
figure.legend(
    *panels[0, 0].get_legend_handles_labels(),
    loc="outside upper center",
    ncols=3,
)
figure.supxlabel("Catch rate (thousands of fish per day)", fontsize=9.5)
figure.supylabel("Fish on 1 January (billions)", fontsize=9.5)
slopes = (printed_8 / table_8).loc["b", [2, 3, 4, 5]]
show_figure(
    figure,
    "regressions",
    "Method (b). Open circles are left out. At ages 4 and 5 the paper's line is "
    "drawn through the means.",
    alt="At ages 2 to 5, the paper's slope is "
    + ", ".join(f"{s:.2f}" for s in slopes)
    + " times ours.",
)

# %% [markdown]
# **The clue.** First take our own error out of the way. Give 1977 the 3,710 days that
# [the authors seem to have had](effort.ipynb), and set the two slopes side by side.
# <!-- numbers:
# np.unique([code("their_effort[1977] = #"), glued("days_1977", "scam_2j3k/effort")]) -->

# %% name="two-slopes"
printed = paper.table("table_08")
their_effort = effort.copy()
their_effort[1977] = 3710
our_slope, their_slope = method_b(4, their_effort)["b"], printed.loc["b", 4]
print(f"Our slope is {our_slope:.4f}, and theirs is {their_slope:.5f}")

# %% [markdown]
# The digits of {glue:text}`our_slope` and {glue:text}`their_slope` are nearly the same. The decimal
# point has moved.
#
# **The test.** Did it move at the printer's, or in the calculation? Draw the printed slope through
# the means, by equation {eq}`scam-2j3k-regression`, and see which F it gives. (At ages 4 and 5,
# Table 8's `a` is itself [the mean of $N$](effort.ipynb#two-intercepts-are-means).)

# %% name="flat-line"
u, mean_n = catch.loc[4] / their_effort, run_a.n.loc[4, :1977].mean()
flat_n = mean_n + 1e6 * their_slope * (u[1978] - u.loc[:1977].mean())
flat_f = f_taking(catch.loc[4, 1978], flat_n, age=4)
our_f = method_b(4, their_effort)["predicted_F"]
print(f"The flat line gives F = {flat_f:.3f}, and ours gives {our_f:.3f}")

# %% [markdown]
# The paper has {glue:text}`their_f`. So the authors used the flat line.
#
# **The consequence.** The flat line puts too many four-year-olds in the sea in 1978, and run B
# starts from them. Mend that one F, and make the forecast again.


# %% name="mended"
def forecast(f_last):
    """Mature biomass on 1 January 1979, in thousands of tonnes."""
    ahead = assess(f_last).project(f=0, recruits=0)
    return ahead.biomass(weight, maturity)[1979] / 1e6


f_last_b = printed.loc["predicted_F"].copy()
before = forecast(f_last_b)
f_last_b[4] = our_f
after = forecast(f_last_b)

# %% name="quote-slope" tags=["remove-input"]
glue(
    our_slope=f"{our_slope:.4f}",
    their_slope=f"{their_slope:.5f}",
    their_f=f"{printed_f[4]:.3f}",
    before=f"{before:.0f}",
    after=f"{after:.0f}",
    slope_effect=f"{1 - after / before:.1%}",
    in_a=f"{forecast(run_a.f[1978]):.0f}",
)
assert abs(flat_f - printed_f[4]) <= 0.0005, (
    "the flat line gives the F that is printed for age 4"
)

# %% [markdown]
# Run B's forecast falls from {glue:text}`before` to {glue:text}`after` thousand tonnes, or by
# {glue:text}`slope_effect`. Run A's is {glue:text}`in_a`. So the choice between the two methods
# matters far more than the slip does.
#
# ## Exercise
#
# **Tune with 1976 left in.** The authors had a reason to drop 1976 from method (a), but it was a
# judgement. Did it matter? Write the whole method, for any choice of years.
#
# `f` and `effort` are pandas Series by year, and `leave_out` is a list of years. Return the F that
# the line predicts for the last year. That year's value in `f` is only the starting guess, so it
# must not be one of the points.

# %% name="check-tuned-f" tags=["remove-input"]
from capelin_lib import geometric_mean_regression
from capelin_lib.report import Exercise


def _by_the_library(f, effort, leave_out):
    years = f.index[:-1].drop(leave_out)
    return geometric_mean_regression(effort[years], f[years])(effort.iloc[-1])


def _with_the_guess(f, effort, leave_out):
    years = f.index.drop(leave_out)
    return geometric_mean_regression(effort[years], f[years])(effort.iloc[-1])


def _by_least_squares(f, effort, leave_out):
    years = f.index[:-1].drop(leave_out)
    return np.polyval(np.polyfit(effort[years], f[years], 1), effort.iloc[-1])


def _swapped(f, effort, leave_out):
    years = f.index[:-1].drop(leave_out)
    return geometric_mean_regression(f[years], effort[years])(effort.iloc[-1])


def _made_up(first_year, f, effort, leave_out):
    years = range(first_year, first_year + len(f))
    f, effort = pd.Series(f, years), pd.Series(effort, years)
    return {"f": f, "effort": effort, "leave_out": leave_out}


def _with_1976(tune):
    given = published_2j3k("A")
    f = given.run(f_last=0.2 * given["f_last"] / given["f_last"][5]).f.loc[5]
    without, with_it = tune(f, effort, [1976]), tune(f, effort, [])
    usual, other = (
        given.run(f_last=tuned * given["f_last"] / given["f_last"][5])
        .project(f=0, recruits=0)
        .biomass(given.weight, given["maturity"])[1979]
        / 1e6
        for tuned in (without, with_it)
    )
    return (
        f"From a start of 0.2 and without 1976, you get F = {without:.3f}, "
        "where Table 7 prints "
        f"{paper.table('table_07').loc['predicted_F', '0.2']:.3f}. With 1976 "
        f"left in, you get {with_it:.3f}. That one point takes the forecast "
        f"from {usual:.0f} to {other:.0f} thousand tonnes."
    )


exercise = Exercise(
    right=_by_the_library,
    cases=[
        _made_up(1975, [0.2, 0.5, 0.3, 0.9], [10, 30, 25, 20], []),
        _made_up(1990, [0.1, 0.8, 0.3, 0.6, 0.2], [5, 8, 12, 16, 14], [1991]),
    ],
    mistakes={
        "That fits the last year too. Its F is only a guess, so it is no "
        "evidence.": _with_the_guess,
        "That is ordinary least squares. The authors used the functional "
        "regression.": _by_least_squares,
        "That line gives effort from F. Effort is x, so it comes first.": (
            _swapped
        ),
        "That keeps the years that are in leave_out.": (
            lambda f, effort, leave_out: _by_the_library(f, effort, [])
        ),
    },
    ending=_with_1976,
)


# %% name="exercise-tuned-f" tags=["exercise"]
def tuned_f(f, effort, leave_out):
    """F in the last year, from a line through the other years."""
    return ...


exercise.check(tuned_f)

# %% [markdown]
# :::{dropdown} Hint 1
# `f.index` holds the years, and `f.index[-1]` is the last. Keep each of the others that is not in
# the list `leave_out`.
# :::
#
# :::{dropdown} Hint 2
# `functional_regression(effort[years], f[years])` gives the line's intercept, slope and $r^2$.
# :::
#
# :::{dropdown} Solution
# ```python
# def tuned_f(f, effort, leave_out):
#     last = f.index[-1]
#     years = [y for y in f.index if y != last and y not in leave_out]
#     intercept, slope, _ = functional_regression(effort[years], f[years])
#     return intercept + slope * effort[last]
# ```
#
# The fleet fished longest in 1976, yet the model finds a low F. With that point the line predicts a
# lower F for 1978, and so a larger stock. With so few years, the choice of points is a large part
# of the answer.
# :::
