# %% [markdown]
# # Would tuning have saved the capelin assessments?
#
# ::::{card} Our work, not the papers'
# **The question.** SCAM 2J3K had to choose an F for 1978, and took {glue:text}`guess` at age 4.
# Does XSA, with the catch rates that the papers print, settle it?
#
# **The answer.** No. With SCAM's own maturity, XSA has no answer: F slides towards zero, and the
# stock towards infinity. With the maturation paper's later maturity, the settings that we tried
# give {glue:text}`later_range`, or again no answer. If we ignore spawning deaths it converges
# readily, to {glue:text}`ignored_range`, because it takes those deaths for fishing.
#
# **It depends most on** how many fish die at spawning. These seven years of catch rates can measure
# how fast a cohort shrinks, but not what kills it.
# ::::
#
# ## The data
#
# [The maturation paper](../maturation/index.ipynb) prints the autumn catch at ages 2 to 6 in
# Div. 2J3K, and the catch per hour of the same fish. That is a catch table and a fleet. We stop at
# 1978, as SCAM 2J3K did, and let age 6 be the plus group.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib import Fleet, xsa
from capelin_lib.papers.published import published_maturation
from capelin_lib.report import Paper

catch = Paper("maturation").table("table_03").drop("CPUE").loc[:, :1978]
catch_rate = published_maturation()["catch_rate"].loc[:, :1978]

M, S = 0.3, 1.94
maturities = {  # at ages 2 to 6
    "spawning ignored": [0, 0, 0, 0, 0],
    "SCAM's maturity": [0, 0.6, 0.9, 1, 1],
    "later maturity": [0, 0.22, 0.64, 0.77, 0.89],
}

# %% [markdown]
# ## Spawning deaths in XSA
#
# XSA spreads natural deaths evenly over the year, and [that goes badly
# wrong](../beyond/methods.ipynb) for deaths that come all at once. But there is an exact way round.
# With a proportion $p$ mature and a spawning mortality $S$, let $L_a$ be the share of a cohort that
# lives through all its spawnings up to age $a$:
#
# $$ L_a = \prod_{i \le a} \left(1 - p_i + p_i\,e^{-S}\right) . $$ (xsa-spared)
#
# The spawning comes between one autumn's fishery and the next. So $N_a / L_a$ behaves like a fish
# that never dies of spawning, with the same F and a catch of $C_a / L_a$. We divide the catch and
# the catch rate by $L$, and run an ordinary XSA.
#
# The table is so short that we use every year in full, and let the oldest F shrink towards the one
# age below it.


# %% name="tune"
def spared(p):
    p = pd.Series(p, catch.index)
    return 1 - p + p * np.exp(-S)


def tune(p, plateau_age=4, **options):
    L = spared(p).cumprod()
    fleet = Fleet(catch_rate.div(L, axis=0), start=0, end=1)
    short = {"taper_power": 0, "shrink_ages": 1, "plateau_age": plateau_age}
    return xsa(catch.div(L, axis=0), fleet, m=M, **short, **options)


# %% name="quote-guess" tags=["hide-input"]
import logging

from capelin_lib import scam_2j3k, vpa
from capelin_lib.papers.published import published_2j3k
from capelin_lib.report import glue, new_figure, show_figure, show_table

# A run that is stopped early logs a warning. This page prints `converged` instead.
logging.getLogger("capelin_lib").addHandler(logging.NullHandler())
scam = published_2j3k("A")
estimated = published_maturation().run().p.mean(axis=1)
assert np.allclose(
    maturities["later maturity"][1:], estimated.iloc[:4], atol=0.005
), "the later maturity is the one that the maturation paper's method gives"

# A VPA of C / L, with the season's M at the fishery, must give SCAM 2J3K's own F.
L = spared(maturities["SCAM's maturity"]).cumprod().loc[:5]
between = L * np.exp(-2 * M / 3 * np.arange(4))
full = scam_2j3k(
    **scam.arguments | {"f_oldest": 9, "f_last": [0.01, 0.06, 0.2, 9]}
)
ours = vpa(
    scam["catch"].div(between, axis=0),
    m=M / 3,
    f_last=[0.01, 0.06, 0.2, 9],
    f_oldest=9,
)
assert np.allclose(ours.f, full.f, rtol=1e-3), (
    "dividing the catch by L, with this page's mortalities and maturity, gives SCAM 2J3K's own F"
)
glue(guess=f"{scam['f_last'][4]:.2f}")

# %% [markdown]
# ## Three answers
#
# We run each biology for the traditional 30 iterations, and for many more.
# <!-- numbers: code("few, many = #") -->

# %% name="short"
few, many = 30, 1000
print(f"F at age 4 in 1978, after {few:,} and {many:,} iterations")
for name, p in maturities.items():
    short, long = (tune(p, max_iterations=n, tolerance=0) for n in (few, many))
    print(f"{name:17}{short.f.loc[4, 1978]:6.2f}{long.f.loc[4, 1978]:6.2f}")

# %% name="figure-paths" tags=["hide-input"]
from itertools import cycle

counts = sorted(
    {few, many, *(n for n in (1, 3, 10, 30, 100, 300, 1000) if n < many)}
)
paths = pd.DataFrame(
    {
        name: [
            tune(p, max_iterations=n, tolerance=0).f.loc[4, 1978]
            for n in counts
        ]
        for name, p in maturities.items()
    },
    counts,
)
figure, axes = new_figure(height=3)
for (name, path), style in zip(paths.items(), cycle(["o-", "s-", "^-"])):
    axes.loglog(path.clip(lower=1e-3), style, label=name)
axes.axhline(scam["f_last"][4], color="k", ls=":", label="SCAM 2J3K's choice")
axes.axvline(few, color="0.8", zorder=0)
axes.set(xlabel="Iterations", ylabel="F at age 4 in 1978", ylim=(0.002, 3))
axes.legend(loc="lower left")
show_figure(
    figure,
    "paths",
    f"XSA's estimate as it iterates. Both scales are logarithmic, and the grey line marks {few:,}.",
    alt="F ends at "
    + ", ".join(f"{F:.2f} with {name}" for name, F in paths.iloc[-1].items())
    + ".",
)
assert paths.iloc[-1, 0] > 1, "with spawning ignored, F ends above 1"
assert paths.iloc[-1, 1] < 0.002, (
    "with SCAM's maturity, F falls off the bottom of the plot"
)
assert 0.05 < paths.iloc[-1, 2] < 0.15, (
    "with the later maturity, F ends between 0.05 and 0.15"
)

# %% [markdown]
# All three start from the same F, and soon part company. With SCAM's maturity, every iteration
# wants more fish than the last.
#
# ## Why
#
# Our `plateau_age` says that ages 4 and 5 are equally easy to catch. If so, a cohort's catch rate
# falls from age 4 to age 5 by its total mortality $Z$. Take away $M$ and the spawning deaths, and
# what is left must be fishing.

# %% name="left-for-f"
Z = np.log(catch_rate.loc[4] / catch_rate.loc[5].shift(-1)).mean()
left_for_F = {
    name: Z - M + np.log(spared(p)[5]) for name, p in maturities.items()
}

print(f"The catch rates give Z = {Z:.2f}, which leaves an F of")
for name, F in left_for_F.items():
    print(f"{F:5.2f} with {name}")

# %% name="by-xsa" tags=["hide-input"]
for name in ("spawning ignored", "later maturity"):
    by_xsa = tune(maturities[name]).f.loc[4:5].mean().mean()
    assert abs(by_xsa - left_for_F[name]) < 0.1, (
        "with spawning ignored and with the later maturity, "
        "XSA's mean F at ages 4 and 5 is within 0.1 of the remainder"
    )
assert left_for_F["SCAM's maturity"] < 0, (
    "with SCAM's maturity, spawning and M alone kill more fish than the catch rates show dying"
)

# %% [markdown]
# With our plateau at age 4, that subtraction is nearly all that XSA is doing. In both runs that
# converge, its mean F at these ages is within 0.1 of the remainder. Ignore spawning, and every
# spawning death is put down to the fleet. With SCAM's maturity, spawning and $M$ alone kill more
# than the catch rates show dying, so no F is small enough.
# <!-- numbers: code("left_for_F[name]) < #") -->
#
# The later maturity leaves a small positive F. But that is no discovery. The maturation paper
# *estimated* its rates from these same catch rates, supposing that F was zero.
#
# ## Do the settings matter?

# %% name="table-settings" tags=["hide-input", "full-run"]
rows, unsettled = {}, []
for plateau_age in (3, 4, 5):
    for se in (0.2, 0.5, 3):
        row = rows[f"plateau at age {plateau_age}, shrinkage error {se}"] = {}
        for name, p in maturities.items():
            run = tune(p, plateau_age, shrink_se=se, max_iterations=many)
            row[name] = run.f.loc[4, 1978] if run.converged else np.nan
            if not run.converged:
                unsettled.append(run.f.loc[4, 1978])
            assert run.converged or run.f.loc[4, 1978] < 0.02, (
                "every run that does not settle has an F below 0.02"
            )
table = pd.DataFrame(rows).T
slid = (
    ", and that F has slid below 0.02"
    if max(unsettled, default=0) < 0.02
    else ""
)
show_table(
    table.map(lambda F: "none" if np.isnan(F) else f"{F:.2f}"),
    "settings",
    "F at age 4 in 1978. “None” means that the run has not settled in "
    f"{many:,} iterations{slid}.",
)
assert table.iloc[:, 0].min() > table.iloc[:, 0].max() / 2, (
    "with spawning ignored, no setting halves F"
)
assert table.notna().all().tolist() == [True, False, False], (
    "only the runs that ignore spawning settle under every setting"
)
assert table.notna().any().tolist() == [True, False, True], (
    "only the runs with SCAM's maturity settle under no setting"
)
glue(
    ignored_range="{:.1f} to {:.1f}".format(
        *table.iloc[:, 0].agg(["min", "max"])
    ),
    later_range="{:.2f} to {:.2f}".format(
        *table.iloc[:, 2].agg(["min", "max"])
    ),
)

# %% [markdown]
# The wrong model is the steady one. With spawning ignored, F is high, the cohorts are nearly fished
# out, and no setting halves it. With the later maturity, F is a small difference between large
# numbers, and the settings decide it.
#
# ## Limits
#
# - There are seven years, four true ages and one fleet. Its catch rate is the catch over the hours,
#   so the index shares every error of the catch table.
# - The maturation paper holds that the fleet took only maturing fish. If the share maturing rises
#   from age 4 to age 5, so does the catchability, and the plateau is false. $Z$ is then higher than
#   we found.
# - This catch at age is not quite that of SCAM 2J3K's Table 5, since the later paper used other
#   samples.
# - What was missing was a count of the fish themselves. The Barents Sea had one each autumn, and
#   [its assessment](../capsex/index.ipynb) starts from that and needs no terminal F.
