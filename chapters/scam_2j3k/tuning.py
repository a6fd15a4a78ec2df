# %% [markdown]
# # Choosing terminal F: Tables 6 to 8
#
# The catches cannot tell us F in the last year. Whatever value we pick, [the model](model.ipynb)
# finds a stock that gives exactly those catches. To choose we need evidence from outside, and the
# authors had *fishing effort*, the days that the fleet spent fishing. They used it in two ways,
# which gave runs A and B. Both are early forms of what is now called *tuning*.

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
# Young fish are less exposed to the nets than old ones. The *partial recruitment* of an age is its
# F as a share of F at age 5. Once we have it, one number sets the terminal F of all four ages. The
# early years of a run hardly depend on the terminal guess, so the authors took it from those. We
# divide each age's mean F in 1972-1975 by the same mean at age 5.

# %% name="mean-f"
mean_f = run_a.f.loc[:, 1972:1975].mean(axis=1)
print((mean_f / mean_f[5]).round(3).to_dict())

# %% name="table-06" tags=["hide-input"]
from scipy.optimize import least_squares

from capelin_lib import f_from_abundance, tune_on_catch_rate, tune_on_effort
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
# effort nor the tonnes, so we start from [the catch that we recovered](index.ipynb). We then change
# one year, 1977. The paper's own results show that the authors had a lower figure there, and
# [the last section](#scam-2j3k-effort) tells how we know.

# %% name="tonnes"
tonnes = autumn_fishery().loc[1972:1978, "tonnes"]
recovered = tonnes / paper.table("table_01")["2J3K"]  # days

effort = recovered.copy()
effort[1977] = 3710

# %% name="table-effort" tags=["hide-input"]
show_table(
    pd.DataFrame({"recovered": recovered, "used here": effort}).T,
    "effort",
    "Effort, in days of fishing.",
    ",.0f",
)

# %% [markdown]
# ## A line through two uncertain things
#
# Both methods fit a straight line, $y = a + b\,x$. Ordinary least squares supposes that $x$ is
# known exactly, and flattens the line when it is not. Here effort and F are both rough, so the
# authors used the *functional*, or geometric-mean, regression. It treats the two alike. Its line
# goes through the two means, and its slope is the ratio of the standard deviations, with the sign
# of the correlation $r$:
#
# $$ b = \pm\, s_y / s_x , \qquad a = \bar y - b\,\bar x . $$ (scam-2j3k-regression)


# %% name="functional-regression"
def functional_regression(x, y):
    """Intercept, slope and r squared."""
    r = np.corrcoef(x, y)[0, 1]
    b = np.sign(r) * np.std(y) / np.std(x)
    a = np.mean(y) - b * np.mean(x)
    return a, b, r**2


# %% [markdown]
# ## Method (a): F against effort
#
# More days of fishing should mean more fishing mortality. So fit F at age 5 against effort in the
# years before 1978, and read off F at the effort of 1978. The authors left out 1976, when the fish
# schooled late and the catch rate was low for so large a stock.
#
# The F values come from a run, and a run needs a terminal F. The argument is a circle, so we go
# round it once from each of four very different starts.


# %% name="method-a"
years_a = (1972, 1973, 1974, 1975, 1977)


def method_a(start, effort, years=years_a):
    f = assess(start * partial_recruitment).f.loc[5]
    a, b, r2 = functional_regression(effort[[*years]], f[[*years]])
    return {"r2": r2, "a": a, "b": b, "predicted_F": a + b * effort[1978]}


starts = [0.1, 0.2, 0.5, 1.0]
table_7 = pd.DataFrame({start: method_a(start, effort) for start in starts})
print(table_7.loc["predicted_F"].round(3).to_dict())

# %% name="figure-effort-line" tags=["hide-input"]
predicted = table_7.loc["predicted_F"]
trials = {start: assess(start * partial_recruitment) for start in starts}
left_out = [year for year in range(1972, 1978) if year not in years_a]
figure, panels = new_figure(1, 2, height=3, sharey=True)
for axes, start in zip(panels, (starts[0], starts[-1]), strict=True):
    f, line = trials[start].f.loc[5, :1977], table_7[start]
    span = np.array([1200, 5300])
    axes.plot(span, line.a + line.b * span)
    axes.plot(effort[[*years_a]], f[[*years_a]], "ko")
    axes.plot(effort[left_out], f[left_out], "ko", mfc="w")
    for year in f.index:
        axes.annotate(
            f"{year}",
            (effort[year], f[year]),
            (5, -3),
            textcoords="offset points",
            size=8,
        )
    axes.plot(
        [effort[1978], effort[1978], 1000],
        [0, *[line.predicted_F] * 2],
        ":",
        color="C1",
    )
    axes.set(
        title=f"Starting from F = {start}",
        xlabel="Effort (days)",
        xlim=(1000, 5800),
        ylim=(0, 0.8),
    )
panels[0].set(ylabel="F at age 5")
show_figure(
    figure,
    "effort_line",
    "Method (a). The dotted line reads F off at the effort of 1978. The open circle is left out.",
    alt=f"The two starts give lines that predict F of {predicted.iloc[0]:.2f} and "
    f"{predicted.iloc[-1]:.2f}.",
)
paper.check(
    "table_07",
    Given("We fit the effort of 1977 to this row.", rows=["r2"]),
    Computed(table_7, kind="model"),
)
spread = predicted.max() / predicted.min()
paper.claims(
    starting_f_a=Computed((predicted.min() + predicted.max()) / 2, ABOUT),
    start_matters_little=Holds(
        spread < 2,
        f"By a factor of {spread:.1f}, for one of {max(starts) / min(starts):g}",
    ),
)
printed_7, printed_8 = (
    paper.table("table_07").set_axis(starts, axis=1),
    paper.table("table_08"),
)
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
# most, and that of 1972 hardly at all. The authors took 0.213, near the middle, for run A. Each of
# our predictions is within {glue:text}`gap` of theirs. The table marks them all the same, since we
# hold each number to its last printed digit.
# <!-- numbers: max(starts) / min(starts); stated("scam_2j3k", "starting_f_a") -->
#
# ## Method (b): numbers against catch rate
#
# The more fish of one age there are, the more of them a day's fishing should catch. So for each
# age, fit run A's numbers $N$ in 1972-1977 against that age's catch in *numbers* per day: Table 5
# over the effort. Table 8 has $N$ in billions, and the rate in thousands a day. Read off $N$
# in 1978. Then find the F that takes the catch of 1978 from that many fish, by equations
# {eq}`scam-2j3k-spawning` to {eq}`scam-2j3k-oldest`. This time 1976 stays in, and at age 3 the
# authors left out 1972 and 1974.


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
    rate = catch.loc[age] / effort
    years = [year for year in range(1972, 1978) if year not in omitted[age]]
    a, b, r2 = functional_regression(rate[years], run_a.n.loc[age, years])
    f = f_taking(catch.loc[age, 1978], a + b * rate[1978], age)
    return {"r2": r2, "a": a / 1e6, "b": b / 1e6, "predicted_F": f}


table_8 = pd.DataFrame({age: method_b(age, effort) for age in catch.index})
print(table_8.round(4))

# %% name="table-08" tags=["hide-input"]
printed_f = printed_8.loc["predicted_F"]
paper.check(
    "table_08",
    Computed(table_8, kind="model"),
    Given("The printed F at each age over that at age 5. It goes into run B."),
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
assert np.allclose(
    printed_f / printed_f[5], printed_8.loc["partial_recruitment"]
), "Table 8's partial recruitment is its F over that at age 5"

# %% [markdown]
# ## The slope that was ten times too small
# <!-- numbers: round(glued("our_slope") / glued("their_slope")) -->
#
# **The puzzle.** At ages 2 and 3 our lines are nearly theirs. At ages 4 and 5 their intercepts are
# about four times ours. At age 4 their slope is a tenth of ours, and their F is lower. No small
# difference in effort could do that.
# <!-- numbers: code(".round() == #"); 1 / round(glued("our_slope") / glued("their_slope")) -->
#
# **The first clue.** A line through the means can also be written $y = \bar y + b\,(x - \bar x)$.
# Set the printed $a$ beside the mean of the paper's own numbers of fish.

# %% name="table-means" tags=["hide-input"]
printed_n = paper.table("table_09").loc[[4, 5], catch.columns[:-1]] / 1e6
means = pd.DataFrame(
    {"printed a": printed_8.loc["a", [4, 5]], "mean N": printed_n.mean(axis=1)}
)
show_table(
    means.rename_axis("age"),
    "means",
    "Table 8's a, and the 1972-1977 mean of Table 9, in billions of fish.",
    ".3f",
)
rate = catch / effort
from_mean = rate.loc[4, 1978] - rate.loc[4, :1977].mean()
flat_f = f_from_abundance(
    run_a, 4, 1e6 * (printed_8.loc["a", 4] + printed_8.loc["b", 4] * from_mean)
)
glue(
    our_slope=f"{table_8.loc['b', 4]:.4f}",
    their_slope=f"{printed_8.loc['b', 4]:.5f}",
    flat_f=f"{flat_f:.3f}",
    their_f=f"{printed_f[4]:.3f}",
    our_f=f"{table_8.loc['predicted_F', 4]:.3f}",
)
assert (abs(means["printed a"] - means["mean N"]) < 0.01).all(), (
    "at ages 4 and 5 the printed intercept is the mean number of fish"
)
assert ((printed_8 / table_8).loc["a", [4, 5]].round() == 4).all(), (
    "at ages 4 and 5 the printed intercept is about four times ours"
)
assert abs(flat_f - printed_f[4]) < 0.001, (
    "the flat line gives the F that is printed for age 4"
)

# %% [markdown]
# So at these two ages the table gives $\bar y$ where the intercept belongs. That harms nothing, if
# the authors used it as a mean.
#
# **The second clue.** Our slope at age 4 is {glue:text}`our_slope`, and theirs is
# {glue:text}`their_slope`. The digits are nearly the same, and the decimal point has moved.
#
# **The test.** Did it move at the printer's, or in the calculation? Our line gives an F of
# {glue:text}`our_f`. The printed slope, drawn through the means, gives {glue:text}`flat_f`. The
# paper has {glue:text}`their_f`. So the authors used the flat line.

# %% name="figure-regressions" tags=["hide-input"]
figure, panels = new_figure(2, 2, height=5)
for (age, line), axes in zip(table_8.items(), panels.flat, strict=True):
    x, y = rate.loc[age, :1977], run_a.n.loc[age, :1977] / 1e6
    used = ~x.index.isin(omitted[age])
    span = pd.Series([0, 1.05 * max(x.max(), rate.loc[age, 1978])])
    a, b = printed_8.loc[["a", "b"], age]
    axes.axvline(
        rate.loc[age, 1978], color="0.75", lw=1, label="1978 catch rate"
    )
    axes.plot(span, line.a + line.b * span, label="our line")
    axes.plot(
        span,
        a + b * (span - (age >= 4) * x.mean()),
        "--",
        label="the paper's line",
    )
    axes.plot(x[used], y[used], "ko")
    axes.plot(x[~used], y[~used], "ko", mfc="w")
    axes.set(title=f"Age {age}", ylim=(0, None))
panels[0, 0].legend(loc="lower right")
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
mended = printed_f.where(printed_f.index != 4, table_8.loc["predicted_F", 4])
before, after, in_a = (
    run.project(f=0, recruits=0).biomass(weight, maturity)[1979] / 1e6
    for run in (assess(printed_f), assess(mended), run_a)
)
glue(before=f"{before:.0f}", after=f"{after:.0f}", in_a=f"{in_a:.0f}")

# %% [markdown]
# **The consequence.** The flat line puts too many four-year-olds in the sea in 1978, and run B
# takes its terminal F from this table. With our F at age 4 and all else as printed, run B's mature
# biomass for 1979 falls from {glue:text}`before` to {glue:text}`after` thousand tonnes. That is
# still far above run A's {glue:text}`in_a`, because run B also has the lower F at ages 2 and 3.
#
# (scam-2j3k-effort)=
# ## How we know the effort of 1977
#
# With the effort as we recovered it, Table 7's values of $r^2$ came out too low. Now $r^2$ does not
# change if all the efforts are scaled together, so some year had to be out of line with the rest.
# We freed one year at a time, and let it take the value that best gives those four numbers. Table 8
# played no part in that, so it can judge the result.


# %% name="table-freed" tags=["hide-input"]
def tables(effort):
    """Return Tables 7 and 8 for some effort."""
    years, seven = [*years_a], {}
    for start, trial in trials.items():
        a, b, r2 = functional_regression(effort[years], trial.f.loc[5, years])
        seven[start] = {
            "r2": r2,
            "a": a,
            "b": b,
            "predicted_F": a + b * effort[1978],
        }
    return pd.DataFrame(seven), pd.DataFrame(
        {age: method_b(age, effort) for age in catch.index}
    )


def sound(eight):
    """Return the relative misses of the five coefficients of Table 8 that have no slip."""
    miss = eight / printed_8 - 1
    return np.r_[miss.loc["a", [2, 3]], miss.loc["b", [2, 3, 5]]]


def scaled(years, factors):
    return recovered * pd.Series(factors, years).reindex(
        recovered.index, fill_value=1
    )


def r2_miss(factors, years):
    return tables(scaled(years, factors))[0].loc["r2"] - printed_7.loc["r2"]


freed = {}
for year in [None, 1972, 1973, 1974, 1975, 1977]:
    years = [year] if year else []
    factors = (
        least_squares(r2_miss, [1.0], bounds=(0.5, 1.5), args=(years,)).x
        if year
        else np.ones(0)
    )
    tried = scaled(years, factors)
    freed[year or "none"] = {
        "best effort (days)": tried.get(year, np.nan),
        "largest miss in Table 7's r²": abs(r2_miss(factors, years)).max(),
        "largest miss in Table 8's lines": abs(sound(tables(tried)[1])).max(),
    }
freed = pd.DataFrame(freed).T.rename_axis("year freed")
show_table(
    freed,
    "freed",
    "One year's effort at a time, fitted to Table 7's r². The last column leaves out "
    "Table 8's three slips.",
    dict(zip(freed, [",.0f", ".3f", ".1%"], strict=True)),
)


def misses(factors):
    seven, eight = tables(recovered * factors)
    first_two = (
        (seven / printed_7 - 1).drop("r2")[starts[:2]].to_numpy().ravel()
    )
    return np.r_[
        first_two, sound(eight), eight.loc["predicted_F", 5] / printed_f[5] - 1
    ]


fit = least_squares(misses, np.ones(len(recovered)))
seven, eight = tables(recovered * fit.x)
glue(
    moved=f"{abs(np.delete(fit.x, 5) - 1).max():.1%}",
    left=f"{abs(fit.fun).max():.1%}",
    fitted_cells=f"{len(fit.fun)}",
    held_out=f"{eight.loc['b', 4]:.4f}",
    last_two=f"{abs((seven / printed_7 - 1)[starts[2:]].to_numpy()).max():.0%}",
)
assert round(freed.iloc[:, 0][1977], -1) == effort[1977], (
    "the effort used for 1977 is the fitted one, to ten days"
)
assert list(freed.iloc[:, 1:].idxmin()) == [1977, 1977], (
    "freeing 1977 gives the best fit to both tables"
)
assert round(eight.loc["predicted_F", 3], 3) == printed_f[3], (
    "the seven fitted efforts give the F that is printed for age 3"
)
assert (tables(recovered)[0].loc["r2"] < printed_7.loc["r2"]).all(), (
    "the recovered effort gives a lower r² than Table 7 prints"
)

# %% [markdown]
# The year 1977 gives the best fit, and the same change brings Table 8 into line. Our catch comes
# from a later paper, so a revised figure for 1977 would explain it, though we cannot show that.
# Since we fitted to them, Table 7's $r^2$ count as inputs and not as matches.
#
# The small misses that remain are of the size that small errors in the other years would make. If
# we free all seven efforts, none but 1977 moves by more than {glue:text}`moved`, and the
# {glue:text}`fitted_cells` numbers that we fit come within {glue:text}`left`. (They are $a$, $b$
# and F in Table 7's first two columns, the five coefficients of Table 8 that have no slip, and its
# F at age 5.) The slope at age 4, which we left out of that fit, comes to {glue:text}`held_out`.
# But Table 7's last two columns stay out by up to {glue:text}`last_two`, and we do not know why.
#
# ## Exercise
#
# **Tune with 1976 left in.** The authors dropped 1976 from method (a) after they had seen the data.
# Did it matter? Write the method for any choice of years. `f` and `effort` are pandas Series by
# year, and the last year is the one whose F we want. Its F in `f` is only the starting guess.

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


def _made_up(first_year, f, effort, leave_out):
    years = range(first_year, first_year + len(f))
    f, effort = pd.Series(f, years), pd.Series(effort, years)
    return {"f": f, "effort": effort, "leave_out": leave_out}


def _with_1976(tune):
    given = published_2j3k("A")
    f = given.run(f_last=0.2 * given["f_last"] / given["f_last"][5]).f.loc[5]
    return (
        f"From a start of 0.2 and without 1976, you get F = "
        f"{tune(f, effort, [1976]):.3f}, where Table 7 prints "
        f"{paper.table('table_07').loc['predicted_F', '0.2']:.3f}. With 1976 "
        f"left in, you get {tune(f, effort, []):.3f}."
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
#     a, b, _ = functional_regression(effort[years], f[years])
#     return a + b * effort[last]
# ```
# :::
