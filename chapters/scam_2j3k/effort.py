# %% [markdown]
# # Optional: the effort behind Tables 7 and 8
#
# > **Goal:** work out what effort the authors had, and find the slips in their regressions.
# > **Needs:** [the tuning](tuning.ipynb). **Time:** about 20 minutes.
#
# With the effort that we recovered from a later paper, we miss most cells of Tables 7 and 8. Here
# we work backwards from those tables to see why. Whatever we infer from a table cannot also test
# it. So this page gives the reasons for the misses, and turns none of them into a match.
#
# First we need both tables as functions of the effort.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from capelin_lib import geometric_mean_regression, tune_on_catch_rate
from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.papers.published import published_2j3k
from capelin_lib.report import Paper

paper, given = Paper("scam_2j3k"), published_2j3k("A")
printed_7, printed_8 = paper.table("table_07"), paper.table("table_08")
tonnes = autumn_fishery().loc[1972:1978, "tonnes"]
recovered = tonnes / paper.table("table_01")["2J3K"]  # days

run_a, shares = given.run(), paper.table("table_06").partial_recruitment
years = [1972, 1973, 1974, 1975, 1977]
f_5 = pd.DataFrame(  # the points of Table 7, from each of its starts
    {
        start: given.run(f_last=float(start) * shares).f.loc[5, years]
        for start in printed_7
    }
)


def table_7(effort):
    line = geometric_mean_regression(effort[years], f_5.T)
    return pd.DataFrame({"r2": line.r_squared, "b": line.slope}, f_5.columns).T


def table_8(effort):
    columns = {}
    for age, omit in {2: [], 3: [1972, 1974], 4: [], 5: []}.items():
        line, f = tune_on_catch_rate(run_a, effort, age, omit)
        in_billions = line.intercept / 1e6, line.slope / 1e6
        columns[age] = [line.r_squared, *in_billions, f]
    return pd.DataFrame(columns, printed_8.index[:4], dtype=float)


# %% [markdown]
# (scam-2j3k-effort)=
# ## How we know the effort of 1977
#
# Three of our four values of $r^2$ in Table 7 are too low. Now $r^2$ does not change if all the
# efforts are scaled together, so some year must be out of line with the rest. We free one year at a
# time, and let it take the value that best gives the printed $r^2$.
#
# Table 8 plays no part in that, so it can judge the result. We use five of its coefficients: all
# but the slope at age 4, which is a slip, and [the two that are means](#two-intercepts-are-means).


# %% name="freed"
def r2_misses(effort):
    return table_7(effort).loc["r2"] - printed_7.loc["r2"]


def line_misses(effort):
    miss = table_8(effort) / printed_8 - 1
    return np.r_[miss.loc["a", [2, 3]], miss.loc["b", [2, 3, 5]]]


def with_free(year):
    """The effort, with one year's fitted to Table 7's r squared."""

    def effort(factor):
        return recovered.where(recovered.index != year, factor[0] * recovered)

    fit = least_squares(lambda x: r2_misses(effort(x)), 1, bounds=(0.5, 1.5))
    return effort(fit.x)


tried = {"none": recovered} | {year: with_free(year) for year in years}

# %% name="table-freed" tags=["hide-input"]
from capelin_lib.report import glue, show_table

freed = pd.DataFrame(
    {
        year: {
            "best effort (days)": effort.get(year, np.nan),
            "largest miss in Table 7's r²": abs(r2_misses(effort)).max(),
            "largest miss in Table 8's lines": abs(line_misses(effort)).max(),
        }
        for year, effort in tried.items()
    }
).T.rename_axis("year freed")
show_table(
    freed,
    "freed",
    "One year's effort at a time, fitted to Table 7's r².",
    dict(zip(freed, [",.0f", ".3f", ".1%"], strict=True)),
)
glue(
    days_1977=f"{round(tried[1977][1977], -1):,.0f}",
    lower_1977=f"{100 * (1 - tried[1977][1977] / recovered[1977]):.0f}",
)
assert list(freed.iloc[:, 1:].idxmin()) == [1977, 1977], (
    "freeing 1977 gives the best fit to both tables"
)
assert (r2_misses(recovered) < -0.005).sum() == 3, (
    "the recovered effort gives too low an r² in three columns of Table 7"
)

# %% [markdown]
# The year 1977 fits best, and the same change brings Table 8 closest. So the authors had about
# {glue:text}`days_1977` days in that year, {glue:text}`lower_1977`% fewer than we do. The catch of
# 1977 may have been revised between the two papers, though we cannot show that.
#
# ## The arithmetic of Table 7
#
# **The puzzle.** All four columns of Table 7 use the same effort, and differ only in their values
# of F. Our model gives those values with no effort at all. So from each column we can work out
# three things about the effort, and the four answers should agree.
#
# - Its mean is the mean F less the intercept, over the slope.
# - Its standard deviation is that of F, over the slope.
# - Its value in 1978 is the predicted F less the intercept, over the slope.
#
# The last intercept, -0.174000, is too round for chance. It suggests that the authors rounded as
# they went. So we use the slopes as printed, and round the mean F to three decimals.
# <!-- numbers: printed("scam_2j3k", "table_07").loc["a", "1.0"] -->

# %% name="implied"
_, intercept, slope, predicted = (row for _, row in printed_7.iterrows())
implied = pd.DataFrame(
    {
        "mean": (f_5.mean().round(3) - intercept) / slope,
        "standard deviation": f_5.std() / slope,
        "1978, at least": (predicted - 0.0005 - intercept) / slope,
        "1978, at most": (predicted + 0.0005 - intercept) / slope,
    }
).T

# %% name="table-implied" tags=["hide-input"]
show_table(
    implied.rename_axis("start"),
    "implied",
    "The effort that each column of Table 7 implies, in days. The range for 1978 allows for the "
    "rounding of the predicted F.",
    ",.1f",
)
means, spreads = implied.loc["mean"], implied.loc["standard deviation"]
mean_effort, sound_spread = round(means.iloc[0]), spreads.iloc[:3].mean()
(days_1978,) = range(
    int(np.ceil(implied.loc["1978, at least"].max())),
    int(implied.loc["1978, at most"].min()) + 1,
)
second_f = intercept.iloc[1] + slope.iloc[1] * mean_effort
right_slope = f_5.std() / sound_spread
mended = f_5.mean() + right_slope * (days_1978 - mean_effort)
glue(
    mean_effort=f"{mean_effort:,}",
    our_mean=f"{recovered[years].mean():,.0f}",
    swapped=f"{means.iloc[2]:,.0f}",
    second_f=f"{second_f:.3f}",
    our_second_f=f"{f_5.mean().iloc[1]:.4f}",
    wider=f"{f_5.std().iloc[3] / f_5.std().iloc[2] - 1:.1%}",
    right_slope=f"{right_slope.iloc[3]:.6f}",
    days_1978=f"{days_1978:,}",
    our_1978=f"{recovered[1978]:,.0f}",
    mended=f"{mended.iloc[2]:.3f} and {mended.iloc[3]:.3f}",
    unmended=f"{predicted.iloc[2]:.3f} and {predicted.iloc[3]:.3f}",
)
assert np.allclose(means.iloc[[0, 2, 3]], [3120, 3102, 3120], 0, 1e-6), (
    "three columns imply a whole number of days, and one has two digits swapped"
)
assert np.isclose(second_f, np.floor(1000 * f_5.mean().iloc[1]) / 1000), (
    "the second intercept is exact if its mean F is cut to three decimals"
)
rounding = (0.5e-6 / slope * spreads).iloc[:3]
assert (abs(spreads.iloc[:3] - sound_spread) < rounding).all(), (
    "the first three slopes imply one standard deviation, within their rounding"
)

# %% [markdown]
# **The mean.** The first and last columns each give exactly {glue:text}`mean_effort` days, where we
# have {glue:text}`our_mean`. So does the second, if its mean F of {glue:text}`our_second_f` was cut
# to {glue:text}`second_f`. But the third gives exactly {glue:text}`swapped`. That is a slip, and it
# looks like two digits swapped.
#
# **The standard deviation.** The first three columns agree, within the rounding of their slopes.
# The last does not. Its values of F spread {glue:text}`wider` more widely than the third's, yet it
# prints the same slope. That is a second slip: the slope should be {glue:text}`right_slope`.
#
# **The effort of 1978.** One whole number lies in all four ranges: {glue:text}`days_1978` days,
# where we have {glue:text}`our_1978`. So each predicted F follows from its printed line, slip and
# all.
#
# **The consequence.** Without the slips, the last two predictions would be {glue:text}`mended`, in
# place of {glue:text}`unmended`. Run A's terminal F is the prediction of the second column, so
# nothing else in the paper changes.
#
# ## One effort for both tables
#
# Do small errors in our effort account for the rest? We fix 1978 at the value just found, and look
# for six earlier efforts that give both tables at once. We leave out the slips, and Table 7's
# intercepts, which we have accounted for.
#
# We ask for each $r^2$, the three sound slopes of Table 7 and its mean effort to within their
# rounding, and for the five coefficients of Table 8 to within 0.1%.
# <!-- numbers: code("line_misses(effort) / #") -->


# %% name="joint-fit"
def misses(effort):
    seven, eight = table_7(effort) - printed_7, table_8(effort) - printed_8
    return np.r_[
        line_misses(effort) / 0.001,
        seven.loc["r2"] / 0.005,
        seven.loc["b"].iloc[:3] / 0.0000005,
        eight.loc["r2"] / 0.005,
        (effort[years].mean() - implied.loc["mean"].iloc[0]) / 0.5,
    ]


def scaled(factors):
    last = np.ceil(implied.loc["1978, at least"].max())
    return pd.Series([*factors * recovered.loc[:1977], last], recovered.index)


# Cubing the misses makes the fit work on the largest.
fit = least_squares(lambda x: misses(scaled(x)) ** 3, np.ones(6))
fitted = scaled(fit.x)

# %% name="table-fitted" tags=["hide-input"]
show_table(
    pd.DataFrame({"fitted over recovered": fitted / recovered}).T,
    "fitted",
    "The effort that gives both tables, as a multiple of ours.",
    ".2f",
)
eight = table_8(fitted)
glue(
    fitted_cells=f"{len(fit.fun)}",
    moved=f"{100 * abs(fitted / recovered - 1).drop(1977).max():.1f}",
    held_out=f"{eight.loc['b', 4]:.4f}",
    tenfold=f"{10 * printed_8.loc['b', 4]:.4f}",
    fitted_f_5=f"{eight.loc['predicted_F', 5]:.3f}",
    our_f_5=f"{table_8(recovered).loc['predicted_F', 5]:.3f}",
    their_f_5=f"{printed_8.loc['predicted_F', 5]:.3f}",
)
assert abs(misses(fitted)).max() < 1, (
    "one set of efforts brings every fitted number as close as we ask"
)

# %% [markdown]
# Six efforts bring all {glue:text}`fitted_cells` numbers that close, and none but 1977 moves by
# more than {glue:text}`moved`%. The slope at age 4 was not fitted. It comes to
# {glue:text}`held_out`, where ten times the printed slope is {glue:text}`tenfold`.
# <!-- numbers: round(glued("held_out") / glued("their_slope", "scam_2j3k/tuning")) -->
#
# One result still escapes us. Table 8 prints an F of {glue:text}`their_f_5` at age 5. We get
# {glue:text}`our_f_5` with the recovered effort and {glue:text}`fitted_f_5` with the fitted one, so
# we leave it open.
#
# ## Two intercepts are means
#
# At ages 4 and 5, Table 8's `a` is about four times our intercept. Set it beside the mean of the
# paper's own numbers of fish.
# <!-- numbers: code(".round() == #") -->

# %% name="table-means" tags=["hide-input"]
printed_n = paper.table("table_09").loc[[4, 5], :1977] / 1e6
beside = pd.DataFrame(
    {"printed a": printed_8.loc["a", [4, 5]], "mean N": printed_n.mean(axis=1)}
)
show_table(
    beside.rename_axis("age"),
    "means",
    "Table 8's a, and the 1972-1977 mean of Table 9, in billions of fish.",
    ".3f",
)
assert (abs(beside["printed a"] - beside["mean N"]) < 0.01).all(), (
    "at ages 4 and 5 the printed intercept is the mean number of fish"
)
assert ((printed_8 / table_8(recovered)).loc["a", [4, 5]].round() == 4).all(), (
    "at ages 4 and 5 the printed intercept is about four times ours"
)

# %% [markdown]
# So the table gives $\bar y$ of equation {eq}`scam-2j3k-regression` where the intercept belongs.
# The authors used it as a mean, so it did no harm. These means include 1976, which is how we know
# that method (b) keeps that year.
