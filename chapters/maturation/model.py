# %% [markdown]
# # The estimator: Tables 2, 5 and 6
#
# > **Goal:** turn a cohort's catch rates into its maturation rates, and rebuild the paper's
# > Table 5. **Needs:** [the catch rates](index.ipynb), and the walk back of
# > [SCAM 2J3K](../scam_2j3k/model.ipynb). **Time:** about 35 minutes.
#
# Start with a simpler fish, which always dies when it spawns and never of anything else. Each fish
# then spends just one autumn among the maturing schools, so the catch rates count it once. The fish
# alive in any autumn are those that mature then, and all those that mature later.

# %% name="simple-fish"
counts = [10, 30, 10]  # a made-up cohort's catch rate in each autumn
for autumn, maturing in enumerate(counts):
    alive = sum(counts[autumn:])
    print(f"{maturing} of {alive} are maturing: a rate of {maturing / alive}")

# %% [markdown]
# Real capelin also die of other causes, and a few survive spawning. The paper's method is this same
# sum, with an allowance for both.
#
# | Symbol | Meaning | Unit | In the code |
# |---|---|---|---|
# | $N$ | Fish of one cohort in the autumn | fish | `n` |
# | $U$ | Their catch rate | thousands of fish per hour | `u` |
# | $p$ | Proportion that will spawn next summer | none | `p` |
# | $M$ | Natural mortality | per year | `m` |
# | $S$ | Spawning mortality: $e^{-S}$ of the spawners live | at one instant | `s` |
# | $Z$ | Total mortality, $\ln(N / N_{\text{next}})$, from autumn to autumn | per year | `z` |
#
# ## Two views of one year
#
# There are two ways to write down how fast a cohort shrinks. The first uses the catch rates. The
# trawlers see only the maturing fish, so $U$ is proportional to $pN$, and $U/p$ to the whole
# cohort. If an hour of trawling takes the same share of those fish every year, the unknown constant
# cancels in a ratio:
#
# $$ Z = \ln\frac{U / p}{U_{\text{next}} / p_{\text{next}}} . $$ (maturation-observed)
#
# The second uses the biology. All the fish face $M$, and the maturing ones face $S$ too. Fishing is
# left out, and [the next page](findings.ipynb#the-bias-from-ignoring-f) asks what that costs.
#
# $$ Z = M - \ln\left(1 - p + p\,e^{-S}\right) . $$ (maturation-expected)
#
# These are the paper's equations 1 and 2. Suppose that we know next year's $p$. Then this year's is
# the only unknown. The first $Z$ falls as $p$ rises, and the second climbs, so they meet just once.
# The paper stops there, but we can write the meeting point down. Set the two equal, remove the
# logarithms, and rearrange:
#
# $$
# \frac{1}{p} = \frac{U_{\text{next}}}{U}\,\frac{e^{M}}{p_{\text{next}}} + 1 - e^{-S} .
# $$ (maturation-solved)
#
# With noisy data this can give a proportion above 1, which we cut to 1.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from capelin_lib.report import Paper

paper = Paper("maturation")
m = 0.3


def step_back(u, u_next, p_next, s):
    """This autumn's proportion maturing, from the next one's."""
    p = 1 / (u_next / u * np.exp(m) / p_next + 1 - np.exp(-s))
    return np.minimum(p, 1)


# %% [markdown]
# ## Spawning mortality
#
# The step needs $M$, which the authors take as 0.3, and $S$. They get $S$ from samples of capelin
# on the Grand Bank, further south. Table 2 has a Canadian and a Soviet estimate of $Z$ there. With
# their mean, and $p$ from an earlier study, equation {eq}`maturation-expected` gives $S$. The paper
# does not print that $p$, but we can solve the same equation for it:
# <!-- numbers: m -->
#
# $$ p = \frac{1 - e^{M - Z}}{1 - e^{-S}} . $$ (maturation-inverse)

# %% name="p-used"
table_2 = paper.table("table_02")  # by age at spawning
z = table_2[["Z_Canadian", "Z_USSR"]].mean(axis=1)
p_used = (1 - np.exp(m - z)) / (1 - np.exp(-table_2.spawning_mortality))
print("p at ages 3, 4 and 5:", p_used.round(2).to_list())

# %% name="table-02" tags=["hide-input"]
from capelin_lib.papers.published import published_2j3k, published_maturation
from capelin_lib.report import (
    Computed,
    Given,
    Holds,
    Tolerance,
    glue,
    new_figure,
    show_figure,
)

paper.check(
    "table_02",
    Computed(z.to_frame("Z_mean")),
    Given("Data, and the values of S from which we infer p."),
)
paper.claims(
    **dict.fromkeys(
        ("natural_mortality", "mature_at_7", "oldest_s"),
        Given("An assumption."),
    )
)

# %% [markdown]
# So the method needs one set of maturation rates in order to estimate another, as the authors
# admit. Keep these three in mind, for the results will be lower.
#
# ## One cohort, step by step
#
# Take care with the ages. A fish of age 2 in the autumn spawns next summer at age 3. The catch
# rates go by *autumn age*. But $S$ and the paper's results go by *spawning age*, which is one more.
#
# Each step needs the next year's $p$, so the walk needs a start, just as SCAM needed a terminal F.
# The catch table ends at autumn age 6, and the authors assume that all those fish are maturing.
# From $p = 1$ there, we walk back.

# %% name="maturation"
catch_rate = paper.table("table_04")  # year classes by autumn ages
catch_rate.loc[1973, 4] = 86.53  # misprinted as 88.53
s_at_spawning = {3: 1.39, 4: 1.69, 5: 2.23, 6: 2.23}  # age 6 as age 5
p_oldest = 1.0  # at spawning age 7


def maturation(u):
    """Rates by spawning age, from a cohort's catch rates by autumn age."""
    p = {7: p_oldest}
    for age in (6, 5, 4, 3):  # at spawning, so the autumn before is age - 1
        p[age] = step_back(u[age - 1], u[age], p[age + 1], s_at_spawning[age])
    return pd.Series(p).drop(7).sort_index()


year_class = 1972
for age, p in maturation(catch_rate.loc[year_class])[::-1].items():
    print(f"spawning age {age}: p = {p:.3f}")

# %% name="figure-crossing" tags=["hide-input"]
u = catch_rate.loc[year_class]
found = maturation(u).to_dict() | {7: p_oldest}
trial = np.linspace(0.1, 1, 46)
figure, panels = new_figure(2, 2, height=4.2, sharex=True, sharey=True)
figure.set_figwidth(5.2)
for step, (axes, age) in enumerate(zip(panels.flat, (6, 5, 4, 3), strict=True)):
    when_all = np.log(u[age - 1] * found[age + 1] / u[age])
    expected = m - np.log(1 - trial + trial * np.exp(-s_at_spawning[age]))
    axes.plot(trial, when_all - np.log(trial), label="from catch rates")
    axes.plot(trial, expected, "--", label="from biology")
    axes.plot(found[age], when_all - np.log(found[age]), "ko")
    axes.set(
        title=f"Step {step + 1}: spawning age {age}",
        xlabel="Proportion maturing, p",
        ylabel="Z (per year)",
        ylim=(0, 3.5),
    )
    axes.label_outer()
figure.legend(
    *axes.get_legend_handles_labels(), loc="outside upper center", ncols=2
)
show_figure(
    figure,
    "crossing",
    f"The four steps for the {year_class} year class. Each dot is an answer, and sets the height "
    "of the solid curve in the next step.",
    alt="Each panel has a falling and a rising curve, and a dot at the answer: p = "
    + ", ".join(f"{found[age]:.2f}" for age in (6, 5, 4, 3))
    + ".",
)

# %% [markdown]
# The 1972 year class has a lower rate at spawning age 5 than at age 4. That is hardly biology, and
# the authors suspect that the older fish of 1977 were badly sampled or wrongly aged. A catch rate
# that is too high raises the estimate for its own autumn, and lowers the one before.
#
# ## All the cohorts
#
# Only a cohort that has reached autumn age 6 can be started, so the last is that of 1973. The
# method is silent about the young fish that a manager most wants to know. The early cohorts were
# already old when the data begin.

# %% name="rates"
rates = catch_rate.loc[1967:1973].apply(maturation, axis=1)

# %% name="table-05" tags=["hide-input"]
printed = paper.table("table_05").drop("mean")


def replay(nudge=0):
    """Take each step from the printed rate of the next age, moved by `nudge`."""
    p_next = (printed + nudge).clip(upper=1).to_dict("series") | {7: p_oldest}
    u = catch_rate.loc[printed.index]
    return pd.DataFrame(
        {
            age: step_back(u[age - 1], u[age], p_next[age + 1], s)
            for age, s in s_at_spawning.items()
        }
    )


carried = Tolerance(
    "the rounding of this rate, and of the printed one from which the step starts",
    np.maximum(replay(0.005) - replay(), replay() - replay(-0.005)),
)
paper.check(
    "table_05",
    Given(
        "We infer from this cell that a rate was cut to 1 before the next step.",
        rows=[1969],
        columns=[5],
    ),
    Computed(rates, kind="model"),
    Computed(replay(), carried, "replay"),
    Computed(rates.mean().to_frame("mean").T, kind="derived"),
)
library = published_maturation().run().p
assert all(
    np.isclose(p, library.loc[age - 1, born + age - 1])
    for (born, age), p in rates.stack().dropna().items()
), "this page's rates are the same as the library's with the paper's settings"
assert (abs(rates - printed) < 0.01).sum().sum() == printed.count().sum(), (
    "every rate is within 0.01 of the one in Table 5"
)

# %% [markdown]
# Our rates are the paper's, except for two that are one out in the last digit.
# [We looked for the reason](audit.ipynb#seven-open-numbers), and did not find it. One cell is left
# out of the score, because it is [our evidence](audit.ipynb#a-rate-above-1) for how the authors
# treated a rate above 1.
#
# ## A second opinion
#
# The authors compare their rates with another estimate. It takes the mean length at each age, and
# reads the share mature off an *ogive*, a curve of maturity against length.

# %% name="table-06" tags=["hide-input"]
table_6 = paper.table("table_06")
both = table_6[["male_mature", "female_mature"]].mean(axis=1)
paper.check("table_06", Computed(both.to_frame("both_mature")), Given())

mean, assumed = rates.mean(), published_2j3k()["maturity"].loc[3:]
figure, axes = new_figure()
figure.set_figwidth(5.2)
axes.plot(rates.T, "o-", color="0.75", lw=0.8, ms=3)
axes.plot([], "o-", color="0.75", lw=0.8, ms=3, label="each year class")
axes.plot(mean, "o-", lw=2, label="their mean (Table 5)")
axes.plot(both / 100, "s--", label="from lengths (Table 6)")
axes.plot(assumed, "^:", label="assumed by SCAM 2J3K")
axes.set(
    xlabel="Spawning age",
    ylabel="Proportion mature",
    xticks=both.index,
    ylim=(0, 1.05 * max(1, rates.max().max())),
)
axes.legend()
show_figure(
    figure,
    "ogives",
    "Three views of maturity at age.",
    alt=f"At age 3 the catch rates give {mean[3]:.2f} and the lengths {both[3] / 100:.2f}, where "
    f"SCAM 2J3K assumed {assumed[3]}.",
)

similar = (
    max(mean[3], both[3] / 100) < 0.5 < min(mean[4], both[4] / 100)
    and mean.is_monotonic_increasing
    and both.is_monotonic_increasing
)
paper.claims(
    most_by_4=Holds(mean[4] > 0.5, f"{mean[4]:.0%} on average"),
    means_rise=Holds(
        mean.is_monotonic_increasing, ", ".join(f"{p:.2f}" for p in mean)
    ),
    similar_trend=Holds(
        similar,
        f"{'Both' if similar else 'They do not both'} rise, and pass a half at age 4. The text "
        "adds that all are mature at age 5. That is so in Table 6, but Table 5 has "
        f"{paper.table('table_05').loc['mean', 5]:.0%}",
    ),
)
assert (m - np.log(1 - mean[[3, 4, 5]]).to_numpy() < z.to_numpy()).all(), (
    "with these rates, no spawning mortality could give the total mortality of Table 2"
)
raised = catch_rate.loc[1972].copy()
raised[5] *= 1.2
moved = maturation(raised) / rates.loc[1972]
assert moved[5] < 1 < moved[6], (
    "a higher catch rate for the 1972 class at autumn age 5 raises its rate "
    "at spawning age 6, and lowers that at 5"
)
glue(at_3=f"{mean[3]:.2f}", at_5=f"{mean[5]:.2f}")

# %% [markdown]
# The two methods agree at age 4 and in their general rise. At age 5 the lengths make every fish
# mature, where the catch rates give {glue:text}`at_5`. The larger news is that both have the fish
# maturing later than SCAM 2J3K did. It assumed 0.6 at age 3, and the catch rates give
# {glue:text}`at_3`.
# <!-- numbers: stated("scam_2j3k", "mature_at_3") -->
#
# There is a loose end. The mean rates are lower than the $p$ from which $S$ was derived. With them,
# too few fish would spawn to give the $Z$ of Table 2, even if every spawner died. Either the fish
# of the Grand Bank mature earlier than these northern ones, or one of the inputs is wrong.
#
# ## Exercises
#
# **1. Mortality from catch rates.** Write the total mortality of a cohort between two autumns, from
# its catch rate and its proportion maturing in each. One line will do.

# %% name="check-observed-z" tags=["remove-input"]
from capelin_lib import maturation_rates
from capelin_lib.report import Exercise


def _to_table_4(z):
    row, rate = (paper.table(t).loc[1972] for t in ("table_04", "table_05"))
    return (
        f"The 1972 year class went from {row[2]} to {row[3]} between autumn "
        "ages 2 and 3. With the same p in both years, your Z is "
        f"{z(row[2], row[3], 1, 1):.2f}, and Table 4 prints "
        f"{row['Z_2/3']:.2f}. With Table 5's {rate[3]:.2f} and {rate[4]:.2f}, "
        f"it is {z(row[2], row[3], rate[3], rate[4]):.2f}: the cohort shrank "
        "after all."
    )


first_exercise = Exercise(
    right=lambda u, u_next, p, p_next: np.log(u / p) - np.log(u_next / p_next),
    cases=[
        {"u": 20, "u_next": 35, "p": 0.2, "p_next": 0.7},
        {"u": 64, "u_next": 8, "p": 0.8, "p_next": 0.9},
        {"u": 5, "u_next": 1.5, "p": 0.6, "p_next": 0.45},
    ],
    mistakes={
        "That follows only the maturing fish. Divide each catch rate by its "
        "p, to follow the whole cohort.": lambda u, v, p, w: np.log(u / v),
        "The catch rate already has p in it. Divide by p to take it out.": (
            lambda u, v, p, w: np.log(u * p / (v * w))
        ),
        "The sign is wrong. Z is positive when the cohort shrinks, so this "
        "autumn goes on top.": lambda u, v, p, w: np.log(v / w / (u / p)),
        "That is the ratio of the two sizes. Z is its logarithm.": (
            lambda u, v, p, w: u / p / (v / w)
        ),
        "Python reads a / b / c / d from left to right. Put brackets round "
        "next autumn's part.": lambda u, v, p, w: np.log(u / p / v / w),
    },
    ending=_to_table_4,
)


# %% name="exercise-observed-z" tags=["exercise"]
def observed_z(u, u_next, p, p_next):
    """Total mortality of the whole cohort, from one autumn to the next."""
    return ...


first_exercise.check(observed_z)

# %% [markdown]
# :::{dropdown} Hint
# The fleet sees the share $p$ of the cohort. What would its catch rate be if it saw them all?
# `np.log` is the natural logarithm.
# :::
#
# :::{dropdown} Solution
# This is equation {eq}`maturation-observed`.
#
# ```python
# def observed_z(u, u_next, p, p_next):
#     return np.log((u / p) / (u_next / p_next))
# ```
# :::
#
# **2. A step without the formula.** Most models have no equation like {eq}`maturation-solved`, and
# need a root finder. Write the whole step that way: find the $p$ at which the two views of $Z$
# agree. If they would agree only above 1, return 1. Use only the arguments, since the check will
# try other fish than these.


# %% name="check-solve-p" tags=["remove-input"]
def _library_step(u, u_next, p_next, m, s, cap=True):
    return maturation_rates(
        [[u, u], [u_next, u_next]],
        m=m,
        spawning_mortality=s,
        p_oldest=p_next,
        cap=cap,
    ).p[0, 0]


def _averaging_rates(u, u_next, p_next, m, s):
    def gap(p):
        return np.log(u / p * p_next / u_next) - m - p * s

    return min(1, brentq(gap, 1e-6, 100))


def _to_table_5(step):
    given, p, ages = published_maturation(), [1], (5, 4, 3, 2)
    u = {age: given["catch_rate"].loc[age, 1973 + age] for age in (6, *ages)}
    for age in ages:
        s = given["spawning_mortality"][age]
        p.insert(0, step(u[age], u[age + 1], p[0], given["m"], s))
    yours, theirs = (
        ", ".join(f"{rate:.2f}" for rate in row)
        for row in (p[:-1], paper.table("table_05").loc[1973])
    )
    return (
        f"Four of your steps give the 1973 year class {yours} at spawning "
        f"ages 3 to 6. Table 5 prints {theirs}."
    )


second_exercise = Exercise(
    right=_library_step,
    cases=[
        {"u": 20, "u_next": 35, "p_next": 0.7, "m": 0.2, "s": 1.0},
        {"u": 64, "u_next": 18, "p_next": 0.9, "m": 0.45, "s": 2.5},
        {"u": 90, "u_next": 2, "p_next": 1.0, "m": 0.1, "s": 1.5},
    ],
    mistakes={
        "A proportion cannot pass 1. Return 1 if the curves have not met by "
        "then.": lambda *given: _library_step(*given, cap=False),
        "That takes Z as M + pS. Average the survivors of the two kinds of "
        "fish, and then take the logarithm.": _averaging_rates,
        "That leaves out M, which every fish faces.": (
            lambda u, v, p, m, s: _library_step(u, v, p, 0, s)
        ),
        "That takes all of next autumn's fish as maturing. Use p_next.": (
            lambda u, v, p, m, s: _library_step(u, v, 1, m, s)
        ),
        "The two catch rates have changed places. This autumn's goes on top.": (
            lambda u, v, p, m, s: _library_step(v, u, p, m, s)
        ),
        "`step_back` has this page's M built in. Use the arguments.": (
            lambda u, v, p, m, s: step_back(u, v, p, s)
        ),
    },
    ending=_to_table_5,
)


# %% name="exercise-solve-p" tags=["exercise"]
def solve_p(u, u_next, p_next, m, s):
    """This autumn's proportion maturing, found with a root finder."""

    def gap(p):
        """Z from the catch rates, less Z from the biology."""
        return ...

    return ...


second_exercise.check(solve_p)

# %% [markdown]
# :::{dropdown} Hint 1
# `gap` is equation {eq}`maturation-observed` less equation {eq}`maturation-expected`.
# `brentq(gap, low, high)` finds where it is zero. The first equation divides by $p$, so start just
# above zero.
# :::
#
# :::{dropdown} Hint 2
# `brentq` stops with an error unless `gap` has opposite signs at the two ends. It is positive for a
# very small $p$. If `gap(1)` is still positive, the curves have not met.
# :::
#
# :::{dropdown} Solution
# ```python
# def solve_p(u, u_next, p_next, m, s):
#     def gap(p):
#         observed = np.log((u / p) / (u_next / p_next))
#         expected = m - np.log(1 - p + p * np.exp(-s))
#         return observed - expected
#
#     return 1 if gap(1) > 0 else brentq(gap, 1e-6, 1)
# ```
# :::
