# %% [markdown]
# # The spawning stock, rebuilt

# %% name="setup" tags=["outside-data"]
from dataclasses import replace

import numpy as np
import pandas as pd

from capelin_lib.papers.capsex_history import SPRINGS, STOMACHS, BarentsSea
from capelin_lib.papers.capsex_parameters import shipped_parameters

p = shipped_parameters()
sea = BarentsSea(p)  # the surveys, the catches and the cod

# %% [markdown]
# ## The winter catch
#
# The rest of the paper needs each spring's spawning stock, and so each winter's catch. We know of
# no table of it that we can cite, and must rebuild it. We have ICES's total for each year, and a
# file of catch at age. That file seems to hold every fish caught in August and September, but only
# the immature ones from October to March. So what it lacks is the maturing fish of *two* seasons.
#
# We separate them by this rule, which we fixed before fitting anything to it.
#
# 1. In autumn both kinds swim together, and a fish's risk from the fleet depends on its length
#    alone, as $e^{kl}$. The known catch of immature fish then fixes that of maturing fish.
# 2. The same $k$ gives the weight of the fish that the file only counts.
# 3. The winter catch of maturing fish is what is left of the year's total.
#
# The more the fleet prefers long fish, the more it took in autumn, and the less is left for winter.
# So we carry three *readings*. The **low** one takes the $k$ that best gives the ages of the
# immature fish caught in autumn. The **central** one does the same for August and September, when
# the whole catch is known. The **high** one has $k = 0$.

# %% name="seas"
from capelin_lib.papers.capsex_parameters import fitted_under

seas = {
    reading: BarentsSea(replace(p, **fitted_under(reading)), reading)
    for reading in ("low", "central", "high")
}
for reading, one in seas.items():
    total = one.winters.catch.sum()
    print(f"{reading:7} k = {one.preference:.2f} per cm: {total:.1f} Mt in all")

# %% name="figure-winter-catch" tags=["hide-input"]
from capelin_lib.report import glue, new_figure, show_figure, show_table

in_october = pd.Series(sea.winters.maturing.sum(axis=1), SPRINGS)
low, central, high = (
    pd.Series(seas[reading].winters.catch, SPRINGS)
    for reading in ("low", "central", "high")
)
figure, axes = new_figure(height=2.8)
axes.bar(
    SPRINGS, in_october, color="0.85", label="maturing in the October before"
)
axes.fill_between(
    SPRINGS,
    low,
    high,
    alpha=0.3,
    lw=0,
    label="winter catch, low to high",
    zorder=2,
)
axes.plot(central, "o-", ms=3, label="central")
axes.set(xlabel="Spring", ylabel="Mt", xticks=range(1974, 1991, 4), ylim=(0, 5))
axes.legend(loc="upper right")
share = central / in_october
show_figure(
    figure,
    "winter_catch",
    "The winter catch under each reading, beside the fish from which it was taken.",
    alt="The catch is always less than October's maturing stock in the central reading, but "
    f"reaches {share.max():.0%} of it in {share.idxmax()}.",
)
assert share.idxmax() == 1983, (
    "the central winter catch takes its largest share of the maturing stock in 1983"
)
assert (share < 1).all(), (
    "the central winter catch is always less than October's maturing stock"
)
glue(catch_1983=f"{central[1983]:.2f}", stock_1983=f"{in_october[1983]:.2f}")

# %% [markdown]
# The fishery was heavy. In 1983 it took {glue:text}`catch_1983` Mt from fish that had weighed
# {glue:text}`stock_1983` Mt in October, before they fattened and before any died.
#
# ## How much do the cod eat?
#
# We need the two numbers of equation {eq}`capsex-predation`. The public data give the capelin that
# a cod of each age ate in each winter, from stomach samples. We run the winters of 1984 to 1989
# from their surveys, with the overlaps of Table 5, and fit what the model's cod eat to what the
# real ones did. The file does not say whether its ration is for a month or for the quarter, so we
# try both.

# %% name="predation"
from capelin_lib.capsex.calibration import fit_predation

rations = {"a quarter": 1, "a month": 3}  # how many make a winter
predation = {}
for reading, one in seas.items():
    winters = one.winters[np.isin(SPRINGS, STOMACHS)]
    for period, times in rations.items():
        eaten = times * one.eaten
        predation[period, reading] = fit_predation(winters, eaten, p)

# %% name="table-predation" tags=["hide-input"]
rows, later = {}, range(1990, 2011)
for (period, reading), q in predation.items():
    one, times = seas[reading], rations[period]
    winters, eaten = one.winters[np.isin(SPRINGS, STOMACHS)], times * one.eaten
    on_offer = (winters.maturing * winters.weight_gain).sum(axis=1)
    ahead = one.winters_of(later).hindcast(q).eaten.sum()
    rows[period, reading] = {
        "scale": q.predation_scale,
        "K (Mt)": q.predation_half,
        "RMS log error": np.sqrt(
            np.mean(np.log(winters.hindcast(q).eaten / eaten) ** 2)
        ),
        "winters short of capelin": (eaten + winters.catch > on_offer).sum(),
        "error in 1990-2010": ahead / (times * one.eaten_in(later).sum()) - 1,
    }
rows = pd.DataFrame(rows).T.rename_axis(["ration for", "catch"])
rows = pd.concat(
    {period: rows.loc[period] for period in rations},
    names=rows.index.names,
)
show_table(
    rows,
    "predation",
    "Predation fitted to the stomachs of six winters, and tested on those of later years.",
    dict(zip(rows, [".2f", ".3f", ".2f", ".0f", "+.0%"], strict=True)),
)
quarter, month = rows.loc["a quarter"], rows.loc["a month"]
assert (quarter["winters short of capelin"] == 0).all(), (
    "no winter is short of capelin if the ration is for a quarter"
)
assert (month["winters short of capelin"] > 0).all(), (
    "a monthly ration leaves some winter short of capelin under every reading of the catch"
)
assert (month["RMS log error"] > quarter["RMS log error"]).all(), (
    "a monthly ration fits the six winters worse under every reading of the catch"
)
assert abs(month.iloc[1, -1]) < abs(quarter.iloc[1, -1]), (
    "with the central catch, the monthly fit comes closer to its total for 1990 to 2010"
)
assert quarter["K (Mt)"]["low"] < 0.00101, (
    "the low catch drives K to the least value that we allow"
)
glue(too_hungry=f"{quarter['error in 1990-2010']['central']:.0%}")

# %% [markdown]
# A winter is short of capelin if cod and fleet together would have taken more than the whole
# maturing stock, even had none died in autumn. Only the monthly ration asks for that, and it also
# fits these six winters worse. We adopt the quarter, with the central catch. One thing speaks
# against it: in the later years, the monthly fit comes closer to its own total.
#
# Six rough points fix two numbers only loosely. The low catch drives $K$ to the least value that we
# allow. And our adopted cod eat {glue:text}`too_hungry` more than the real ones did in 1990
# to 2010. So [the last page](simulations.ipynb#do-the-conclusions-survive-our-assumptions) varies
# both numbers widely.
#
# ## Springs without spawners
#
# Now we can compute each spawning stock as the paper does: from October's survey, through the
# autumn, the cod and the winter catch. This is a *hindcast*. And we meet a problem.

# %% name="spawners"
spawners = pd.DataFrame(
    {name: one.winters.hindcast(one.p).spawners for name, one in seas.items()},
    SPRINGS,
)
no_cod = replace(p, predation_scale=0)
spawners["central, no cod"] = seas["central"].winters.hindcast(no_cod).spawners

for name, column in spawners.items():
    print(f"{name}: no spawners in", *column.index[column == 0])

# %% name="table-spawners" tags=["hide-input"]
classes = seas["central"].year_classes(seas["central"].p)
emptied = classes.spawners == 0
show_table(
    spawners.assign(**{"recruits (billions)": classes.recruits}).rename_axis(
        "spring"
    ),
    "spawners",
    "The hindcast spawning stock in Mt, and the recruits that it gave.",
    ".2f",
    folded=True,
)
assert list(classes.index[emptied]) == [1974, 1975, 1979, 1983, 1985, 1986], (
    "the central reading leaves no spawners in 1974, 1975, 1979, 1983, 1985 and 1986 alone"
)
assert list(spawners.index[spawners["central, no cod"] == 0]) == [1983], (
    "with no cod, 1983 is the only spring without spawners"
)
assert (spawners.loc[[1974, 1975, 1979], "low"] > 0).all(), (
    "the low reading leaves some spawners in 1974, 1975 and 1979"
)
assert (spawners.loc[1983] == 0).all(), (
    "1983 has no spawners under any reading, even with no cod"
)
glue(
    orphans="{:.0f} to {:.0f}".format(
        *classes.recruits[[1974, 1975, 1979]].agg(["min", "max"])
    ),
    few=f"{classes.recruits[[1985, 1986]].max():.0f}",
)

# %% [markdown]
# Every one of these springs gave recruits, so none was truly empty. The spawning stock is a small
# difference between large, uncertain numbers, and it shows.
#
# - **1983** is empty under every reading, even with no cod. The autumn's deaths, at the immature
#   rate, leave too few for the catch. The survey was too low, or maturing fish die less than we
#   suppose.
# - **1985 and 1986** fall in the collapse, and gave {glue:text}`few` billion recruits at most. Few
#   spawners is plausible there.
# - **1974, 1975 and 1979** gave {glue:text}`orphans` billion, so these are plain failures. They
#   need both our cod and our catch: they have spawners with no cod, and under the low reading.
#
# We could pick the reading that gives the fewest empty springs. But that would be choosing an input
# for its result, so we keep the rule and show all three.
