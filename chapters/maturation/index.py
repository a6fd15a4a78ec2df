# %% [markdown]
# # Maturation rates from catch rates
#
# ::::{card} Source
# {cite:t}`carscadden_maturation`. Our copy names no journal or year, and we have not verified
# either. Its newest reference is from 1984.
#
# **The question.** The SCAM models need the proportion mature at each age, and no sample can give
# it. Can it be worked out from the fishery's catch rates?
#
# **What reproduces.** The table of maturation rates, but for two that are one out in the last
# digit.
#
# **What does not.** Three cells of the data tables contradict the rest. The text's figures for the
# effect of a wrong mortality are near ours, but most are not the same.
# <!-- numbers: differing("maturation", "wrong hours") -->
#
# **What we had to assume.** The hours fished, which the data tables give away. That one catch rate
# is a misprint, and that a rate above 1 was cut to 1 before the next step.
#
# :::{glue:any} outcome_maturation
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# Most capelin die when they spawn, so a cohort model must know what share of each age will spawn:
# its *maturation rate*. [The SCAM papers](../scam_2j3k/index.ipynb) guessed it. It cannot be
# sampled, because mature and immature capelin school apart, and a net takes one kind or the other.
#
# This paper turns that to advantage. If the fleet takes only maturing fish, its catches say how
# many of them there are. This page checks the data. The next ones
# [derive the rates](model.ipynb) and [test how far to trust them](findings.ipynb).

# %% name="figure-01" tags=["hide-input"]
from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.report import (
    ABOUT,
    Computed,
    Given,
    Holds,
    Paper,
    Tolerance,
    glue,
    new_figure,
    show_figure,
    show_table,
)
from capelin_lib.report.maps import draw_divisions

paper = Paper("maturation")

figure, axes = new_figure(height=4.6)
draw_divisions(axes)
show_figure(
    figure,
    "figure_01",
    "The NAFO divisions, with approximate boundaries. The autumn fishery was in 2J and 3K. "
    "Coastline from Natural Earth.",
    alt="2J lies off Labrador, 3K off north-east Newfoundland, and the rest further south.",
)
paper.figures(figure_01="Ours is drawn from public data.")

# %% [markdown]
# ## A fishery on maturing fish
#
# The method rests on one premise: the autumn trawlers catch only fish that will spawn next summer.
# If so, each autumn's catch should have the same ages, a year on, as the next summer's spawners.
# Table 1 sets the two side by side.

# %% name="table-01" tags=["hide-input"]
paper.check("table_01")

# %% [markdown]
# To put a number on "the same", we take the smaller of the two shares at each age, and add those
# up. Identical compositions score 100. Any two samples of capelin will be somewhat alike, so we
# also score each autumn against the summers of other years.
# <!-- numbers: np.median(autumn.sum(axis=1)).round() -->

# %% name="shares"
import numpy as np
import pandas as pd

from capelin_lib.report import Paper

paper = Paper("maturation")
shares = paper.table("table_01")
autumn = shares.filter(like="autumn").to_numpy().T
summer = shares.filter(like="summer").to_numpy().T
scores = np.array([[np.minimum(a, s).sum() for s in summer] for a in autumn])

matched = np.diag(scores)
unmatched = scores[~np.eye(len(scores), dtype=bool)]
print(f"The next summer: {matched.mean():.0f}. Others: {unmatched.mean():.0f}.")

# %% name="catch" tags=["hide-input"]
catch = paper.table("table_03").drop("CPUE").rename(int)
from_table_3 = (
    100
    * catch.rename({6: 5}).groupby(level=0).sum().loc[:, :1976]
    / catch.sum().loc[:1976]
)
apart = abs(from_table_3.to_numpy().T - autumn).max()
paper.claims(
    **dict.fromkeys(
        ("catch_1973_1977", "catch_peak"),
        Given("Quoted from catch statistics."),
    ),
    offshore_maturing=Given("From samples that are not printed."),
    similar_ages=Holds(
        matched.min() > unmatched.mean(),
        f"Similarity of {matched.min():.0f} to {matched.max():.0f}%; "
        f"{unmatched.mean():.0f}% on average between unrelated years",
    ),
    table_1_source=Holds(
        apart < 1, f"They differ by at most {apart:.1f} points"
    ),
)

# %% [markdown]
# ## Catch and catch rate
#
# Table 3 gives the catch at age. Table 4 gives the *catch rate*, the same fish per hour of
# trawling, arranged by the year in which they hatched, their *year class*. The hours are not
# printed. But catch over catch rate must give the same hours at every age of a year, and that is a
# sharp audit of both tables.

# %% name="millions"
millions = paper.table("table_03").drop("CPUE")
table_4 = paper.table("table_04")  # thousands of fish per hour
per_hour = pd.DataFrame(
    {y: {a: table_4.loc[y - a, a] for a in millions.index} for y in millions}
)
implied_hours = 1000 * millions / per_hour
hours = implied_hours.median()

# %% name="table-hours" tags=["hide-input"]
show_table(
    implied_hours, "hours", "Hours of trawling implied by each cell.", ",.0f"
)
assert np.allclose(hours, autumn_fishery()["hours"]), (
    "the hours of trawling found here are the same as the library's"
)

# %% [markdown]
# The small wobbles are rounding. Three cells are further out than rounding allows: age 2 in 1975,
# age 4 in 1977 and age 5 in 1978. In each, one of the two tables has a slip, but which? Table 4 has
# a third witness. It also prints an apparent mortality $Z$, the logarithm of each catch rate over
# the next year's. That is negative where the catch rate rises. So we rebuild the rates from Table 3
# and the median hours of each year, and see whether they give that $Z$.
# <!-- numbers: differing("maturation", "wrong hours") -->


# %% name="table-03" tags=["hide-input"]
def by_class(table):
    """Turn ages by years into year classes by ages."""
    return pd.DataFrame(
        {
            age: line.rename(lambda y, a=age: y - a)
            for age, line in table.iterrows()
        }
    )


catch, printed = millions.rename(int), table_4
printed_rate = printed[list(catch.index)]
rate = by_class(1000 * catch / hours)
rate.loc[1973, 5] = printed_rate.loc[1973, 5]

# Each cell's hours carry the rounding of its catch and its rate, and so do the median's.
blur = 0.05 / catch + 0.005 * implied_hours / (1000 * catch)
distance = abs(implied_hours - hours)
is_median = distance == distance.min()
rate_blur = by_class(0.05 / catch + blur[is_median].max())
carried = Tolerance(
    "the rounding of the catch and of the hours, carried through",
    rate * rate_blur,
)

in_1978 = Tolerance(
    "the rounding of the rate and of the hours", 0.0005 * catch.loc[5, 1978]
)
paper.check(
    "table_03",
    Computed({(5, 1978): rate.loc[1973, 5] * hours[1978] / 1000}, in_1978),
    Given(),
)

names = {age: f"Z_{age}/{age + 1}" for age in (2, 3, 4, 5)}
z = np.log(rate / rate.shift(-1, axis=1))[list(names)].rename(columns=names)
rounded = 0.005 / printed_rate + rate_blur
z_blur = (rounded + rounded.shift(-1, axis=1))[list(names)].rename(
    columns=names
)
sources = [
    cell
    for cell, median in by_class(is_median).stack().items()
    if median is True
]
source = "We infer the hours from these, and use age 5 of the 1973 class to check Table 3."
paper.check(
    "table_04",
    *(Given(source, [born], [age]) for born, age in [*sources, (1973, 5)]),
    Computed(rate, carried),
    Computed(z, Tolerance("for Z, the rounding of both rates", z_blur)),
)

# %% [markdown]
# At age 4 in 1977, $Z$ agrees with Table 3, so Table 4's 88.53 should be {glue:text}`mended_rate`.
# At age 5 in 1978 it agrees with Table 4, so Table 3's 581.1 should be about
# {glue:text}`mended_catch`, with two digits swapped. At age 2 in 1975 it is too coarse to tell. The
# first slip matters to us, because the rates are computed from Table 4.
# <!-- numbers: printed("maturation", "table_04").loc[1973, 4];
# printed("maturation", "table_03").loc[5, 1978] -->
#
# ## The signal
#
# Follow each year class through its life.

# %% name="figure-catch-curves" tags=["hide-input"]
figure, axes = new_figure()
for (born, line), marker in zip(
    printed_rate.loc[1969:1975].iterrows(), "osD^v<>", strict=True
):
    axes.semilogy(line, marker=marker, label=born)
axes.set(
    xlabel="Age in autumn",
    ylabel="Catch rate (thousands of fish per hour)",
    xticks=list(catch.index),
)
axes.legend(title="Year class", ncols=2)
show_figure(
    figure,
    "catch_curves",
    "The catch rates of Table 4, on a logarithmic scale.",
    alt="Most year classes rise from age 2 to age 3, then fall steeply.",
)

glue(
    mended_rate=f"{rate.loc[1973, 4]:.2f}",
    mended_catch=f"{rate.loc[1973, 5] * hours[1978] / 1000:.0f}",
)
seen_young = printed_rate[[2, 3, 4]].dropna()
peaks_at_3 = seen_young.idxmax(axis=1) == 3
odd = {
    born for born, _ in printed[["Z_4/5", "Z_5/6"]].stack().nsmallest(2).index
}
tonnes_per_hour = paper.table("table_03").loc["CPUE"]
strongest = printed_rate[[2, 3, 4]].idxmax() == 1973
paper.claims(
    peak_at_3=Holds(
        (~peaks_at_3).sum() <= 1,
        f"{peaks_at_3.sum()} of the {len(peaks_at_3)} seen at ages 2 to 4",
    ),
    odd_z=Holds(
        odd == {1971, 1972},
        f"Theirs are {'' if odd == {1971, 1972} else 'not '}the two lowest Z at age 4 or more",
    ),
    strongest_1973=Holds(
        strongest.all(),
        f"At {'each' if strongest.all() else strongest.sum()} of the three",
    ),
    rate_range=Computed(tonnes_per_hour.max() / tonnes_per_hour.min(), ABOUT),
)

# %% [markdown]
# A cohort can only shrink, yet in most of them the catch rate *rises* from age 2 to age 3. If the
# nets take maturing fish of all ages alike, the rise must be fish that have matured and joined the
# fished schools. That is the signal that the method decodes.
