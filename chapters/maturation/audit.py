# %% [markdown]
# # Optional: slips and last digits
#
# > **Goal:** find the slips in the paper's data, and test some explanations of the numbers that we
# > cannot match. **Needs:** [the estimator](model.ipynb) and
# > [its errors](findings.ipynb#errors-in-m-and-s). **Time:** about 20 minutes.
#
# ## Three slips in the data
#
# [Tables 3 and 4](index.ipynb#catch-and-catch-rate) give the catch and the catch per hour. The
# hours are not printed. But catch over catch rate must give the same hours at every age of a year,
# and that is a sharp test of both tables.

# %% name="millions"
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from capelin_lib.report import Paper

paper = Paper("maturation")
millions = paper.table("table_03").drop("CPUE")
table_4 = paper.table("table_04")  # thousands of fish per hour
per_hour = pd.DataFrame(
    {y: {a: table_4.loc[y - a, a] for a in millions.index} for y in millions}
)
implied_hours = 1000 * millions / per_hour
hours = implied_hours.median()

# %% name="table-hours" tags=["hide-input"]
from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.papers.published import published_maturation
from capelin_lib.report import glue, show_table

show_table(
    implied_hours, "hours", "Hours of trawling implied by each cell.", ",.0f"
)
assert np.allclose(hours, autumn_fishery()["hours"]), (
    "the hours of trawling found here are the same as the library's"
)

# %% [markdown]
# The small wobbles are rounding, which matters most where the catch is small. Three cells are
# further out than rounding allows: age 2 in 1975, age 4 in 1977 and age 5 in 1978. In each, one of
# the two tables has a slip, but which?
# <!-- numbers: differing("maturation", "wrong hours") -->
#
# Table 4 can tell us, for it also prints $Z$, the logarithm of each catch rate over the next
# year's. We pair each suspect cell with a sound one of the same cohort, and work out their $Z$
# twice: from Table 3's catch over the median hours of its year, and from Table 4's catch rate.

# %% name="which-table"
from_catch = 1000 * millions / hours
suspects = [(2, 1975, 3), (4, 1977, 3), (5, 1978, 6)]  # age, year, sound age

witness = {}
for age, year, sound in suspects:
    row, first = table_4.loc[year - age], min(age, sound)
    witness[f"age {age} in {year}"] = {
        "printed Z": row[f"Z_{first}/{first + 1}"],
        "from Table 3": abs(np.log(from_catch.loc[age, year] / row[sound])),
        "from Table 4": abs(np.log(row[age] / row[sound])),
    }
witness = pd.DataFrame(witness).T.round(2)
print(witness)

# %% name="mended" tags=["hide-input"]
sides = witness.drop(columns="printed Z").eq(witness["printed Z"], axis=0)
assert sides.to_numpy().tolist() == [[1, 1], [1, 0], [0, 1]], (
    "the printed Z fits both tables in 1975, Table 3 in 1977 and Table 4 in 1978"
)
glue(
    mended_rate=f"{from_catch.loc[4, 1977]:.2f}",
    mended_catch=f"{per_hour.loc[5, 1978] * hours[1978] / 1000:.0f}",
)

# %% [markdown]
# At age 2 in 1975, $Z$ is too coarse to tell. At age 4 in 1977 it sides with Table 3, so Table 4's
# 88.53 should be {glue:text}`mended_rate`. At age 5 in 1978 it sides with Table 4, so Table 3's
# 581.1 should be about {glue:text}`mended_catch`, with two digits swapped.
# <!-- numbers: printed("maturation", "table_04").loc[1973, 4];
# printed("maturation", "table_03").loc[5, 1978] -->
#
# Did the authors compute from the right number? Here is the estimator again, in a form that lets us
# change how a step is solved.

# %% name="walk"
catch_rate = table_4.copy()
catch_rate.loc[1973, 4] = round(from_catch.loc[4, 1977], 2)
s_at_spawning = {3: 1.39, 4: 1.69, 5: 2.23, 6: 2.23}
printed = paper.table("table_05").drop("mean")


def exact(ratio, m, s):
    """One step. The ratio is U * p_next / U_next."""
    return 1 / (np.exp(m) / ratio + 1 - np.exp(-s))


def walk(solve=exact, u=catch_rate, m=0.3, s_times=1, cap=1):
    """The rates of each year class, by spawning age."""
    p = {}
    for born, seen in u.loc[printed.index].to_dict("index").items():
        p_next, p[born] = 1, {}
        for age in (6, 5, 4, 3):
            ratio = seen[age - 1] * p_next / seen[age]
            if ratio > 0:  # or else the data had not begun
                found = solve(ratio, m, s_times * s_at_spawning[age])
                p_next = p[born][age] = min(found, cap)
    return pd.DataFrame(p).T[printed.columns]


ours, with_slip, raw = walk(), walk(u=table_4), walk(cap=np.inf)

# %% name="with-slip" tags=["hide-input"]
library = published_maturation().run().p
assert all(
    np.isclose(p, library.loc[age - 1, born + age - 1])
    for (born, age), p in ours.stack().dropna().items()
), "this page's rates are the same as the library's with the paper's settings"
assert np.allclose(ours.loc[1973].round(2), printed.loc[1973]), (
    "the mended catch rate gives the printed rates of the 1973 year class"
)
glue(
    with_slip="{:.2f} and {:.2f}".format(*with_slip.loc[1973, [4, 5]]),
    printed_1973="{:.2f} and {:.2f}".format(*printed.loc[1973, [4, 5]]),
)

# %% [markdown]
# They did. With 88.53, the 1973 year class would have {glue:text}`with_slip` at spawning ages 4 and
# 5. With the mended rate it has the printed {glue:text}`printed_1973`. We mended it from the data
# tables alone, so Table 5 is a fair test.
# <!-- numbers: printed("maturation", "table_04").loc[1973, 4] -->
#
# ## A rate above 1
#
# Two steps give a rate a little above 1. No proportion can be that, and Table 5 prints both as 1.
# Did the authors go on to the next age from 1, or from the raw rate? The paper does not say.

# %% name="table-cap" tags=["hide-input"]
three = pd.concat({"printed": printed, "cut to 1": ours, "raw": raw})
show_table(
    three.swaplevel().loc[[1969, 1970]].rename_axis(["class", "rates"]),
    "cap",
    "The rates of the 1969 and 1970 year classes, by spawning age.",
)
tells = (raw.clip(upper=1).round(2) - ours.round(2)).abs().stack() > 0
assert list(tells[tells].index) == [(1969, 5)], (
    "going on from the raw rate changes the printed digits of just one cell"
)
assert round(ours.loc[1969, 5], 2) == printed.loc[1969, 5], (
    "the 1969 year class has its printed rate at age 5 if we go on from 1"
)

# %% [markdown]
# Just one cell can tell: the 1969 year class at age 5. It favours going on from 1. Since we learnt
# the rule from that cell, it does not count in our score.
#
# ## Seven open numbers
#
# Two rates of Table 5 are one higher in the last digit than ours. No rule for rounding can do
# that. The 1969 year class has {glue:text}`open_rate` at age 4, which is printed as
# {glue:text}`open_printed`. The 1970 year class has more, {glue:text}`next_rate`, and is printed as
# less, {glue:text}`next_printed`.
#
# The other five are in the text. It gives four ranges for the change in the rates when $M$ or $S$
# is a third out. It names age 3 for $M$, and we take the same age for $S$. A rate at that age is
# small, so one step in its second decimal is a large share of it. Perhaps the authors took their
# percentages from rounded rates.

# %% name="ranges"
changes = {
    "M down": {"m": 0.2},
    "M up": {"m": 0.4},
    "S down": {"s_times": 2 / 3},
    "S up": {"s_times": 4 / 3},
}


def rounded(p, places=2):
    """Round as a person would, with a half going up."""
    return np.floor(p * 10**places + 0.5 + 1e-9) / 10**places


def ranges(solve=exact, places=2):
    """The least and the greatest change at age 3, in per cent."""
    base, ends = rounded(walk(solve)[3], places), {}
    for case, change in changes.items():
        moved = 100 * abs(rounded(walk(solve, **change)[3], places) / base - 1)
        ends[case, "least"], ends[case, "most"] = moved.min(), moved.max()
    return pd.Series(ends)


stated = pd.Series(
    {
        (case, end): paper.stated(f"{case.lower().replace(' ', '_')}_{end}")
        for case, end in product(changes, ("least", "most"))
    }
)

# %% name="table-ranges" tags=["hide-input"]
both = pd.DataFrame({"exact": ranges(places=9), "from rounded rates": ranges()})
show_table(
    pd.concat([stated.rename("printed"), both], axis=1),
    "ranges",
    "Change in the rate at age 3, in per cent.",
    ".1f",
)
miss = both.sub(stated, axis=0).abs()["from rounded rates"]
assert miss.drop("M up").max() < 1 < miss["M up"].min(), (
    "rounded rates bring each range to within a point of the text, except "
    "that for a higher M"
)
higher_m = walk(m=0.4)[3]
nudged = rounded(higher_m) + 0.01 * (higher_m.index == 1970)
fall = 100 * (1 - nudged / rounded(ours[3]))
assert [round(fall.min()), round(fall.max())] == list(stated["M up"]), (
    "one more in the last digit of one rate gives the printed range for a higher M"
)
assert ours.loc[1969, 4] < ours.loc[1970, 4], (
    "the 1969 year class has a lower rate at age 4 than the 1970 one"
)
glue(
    open_rate=f"{ours.loc[1969, 4]:.4f}",
    open_printed=f"{printed.loc[1969, 4]:.2f}",
    next_rate=f"{ours.loc[1970, 4]:.4f}",
    next_printed=f"{printed.loc[1970, 4]:.2f}",
    rough=f"{higher_m[1970]:.4f}",
    rough_as=f"{nudged[1970]:.2f}",
)

# %% [markdown]
# Rounding brings each range to within a point of the text, except that for a higher $M$. And that
# one hangs on a single rate. With the higher $M$, the 1970 year class has {glue:text}`rough` at
# age 3. If the authors had {glue:text}`rough_as` there, their range follows.
#
# So three rates would each be one too high in the last digit. That suggests a rough search for $p$,
# which stopped early. If so, *one* search must give all of Table 5, as well as the ranges. We try
# two kinds. One steps $p$ up or down until the two values of $Z$ are close enough. The other halves
# an interval until it is narrow enough. Each may pass on its answer as it is, or rounded.


# %% name="searches"
def gap(p, ratio, m, s):
    """Z from the catch rates, less Z from the biology."""
    return np.log(ratio / p) - m + np.log(1 - p + p * np.exp(-s))


def stepping(step, way, close, *year):
    trials = step * np.arange(1, round(1 / step) + 1)[::way]
    reached = trials[way * gap(trials, *year) <= close]
    return reached[0] if len(reached) else 1


def halving(low, narrow, *year):
    high = 1
    while high - low > 2 * narrow:
        middle = (low + high) / 2
        low, high = (middle, high) if gap(middle, *year) > 0 else (low, middle)
    return (low + high) / 2


def and_round(solve):
    return lambda *year: rounded(solve(*year))


limits = (0.001, 0.002, 0.005, 0.01, 0.02)
searches = [
    partial(stepping, *choice)
    for choice in product(limits[:4], (1, -1), (0, *limits))
]
searches += [partial(halving, *c) for c in product((0, 0.01, 0.1), limits)]
searches += [and_round(solve) for solve in searches]


def score(solve):
    right = abs(rounded(walk(solve)) - printed) < 1e-6
    ends = abs(ranges(solve) - stated) <= 0.5
    return {
        "rates": right.sum().sum(),
        "open rates": right.loc[1969, 4] and right.loc[1971, 6],
        "ends": ends.sum(),
        "higher M": ends["M up"].all(),
    }


scores = pd.DataFrame([score(solve) for solve in searches])

# %% name="table-searches" tags=["hide-input"]
groups = {
    "the exact answer, rounded": pd.DataFrame([score(exact)]),
    "all the searches": scores,
    "those that give both open rates": scores[scores["open rates"]],
    "those that give the range for a higher M": scores[scores["higher M"]],
}
cells = printed.count().sum()
show_table(
    pd.DataFrame(
        {
            name: {
                "how many": len(group),
                f"rates, of {cells}": group.rates.max(),
                f"ends, of {len(stated)}": group.ends.max(),
            }
            for name, group in groups.items()
        }
    ).T,
    "searches",
    "The most rates of Table 5, and the most ends of the ranges, that any search in a group gives.",
    ".0f",
)
exactly = score(exact)["rates"]
assert scores.rates.max() <= exactly < cells, (
    "no search gives more of Table 5 than the exact answer does"
)
tempting = scores[scores["open rates"] | scores["higher M"]]
assert scores[["higher M", "open rates"]].any().all(), (
    "some searches give the range for a higher M, and some both open rates"
)
assert (tempting.rates < exactly).all(), (
    "each search that gives the open rates, or that range, spoils other rates"
)
glue(searches=f"{len(searches)}")

# %% [markdown]
# None of these {glue:text}`searches` searches gives more of Table 5 than the exact answer does.
# Some give the two open rates, and some the range for a higher $M$, but each of those spoils rates
# that were right. With so many tries, a few such hits are no evidence. The authors' arithmetic may
# well have been rough, but we have found no rule for it, and all seven numbers stay open.
