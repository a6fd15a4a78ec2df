# %% [markdown]
# # SCAM 1 and 2: a fishery on the spawning grounds
#
# ::::{card} Source
# {cite:t}`carscadden1978`, ICNAF Research Document 78/VI/52.
# <!-- numbers: 78/VI/52 quoted from carscadden1978 -->
#
# **The question.** Catches on the Grand Bank collapsed in 1977. Had the stock collapsed too, and
# what quota could it bear?
#
# **What reproduces.** Both cohort models, in all six runs, and the quota that follows from them.
# The authors solved their equations by trial and error, and we can recover their very guesses.
#
# **What does not.** A few printed numbers are slips. In five cells of the runs the model has no
# solution at all, and the paper prints one without remark.
# <!-- numbers: differing("scam_3no", "no solution") + 1 -->
#
# **What we had to assume.** The weight of a spawner, which we infer from one run and test on the
# other five, and [some rules](findings.ipynb#in-summary) that the paper uses and does not state.
#
# :::{glue:any} outcome_scam_3no
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# SCAM stands for *sequential capelin abundance model*. The model rebuilds each year class backwards
# from its catches, and allows for the deaths at spawning. If that idea is new to you, read [the
# opening chapter](../start/capelin.ipynb) first. This page meets the fishery. The next ones [build
# the two models](model.ipynb), [check the six runs](runs.ipynb) and [weigh the
# advice](findings.ipynb).

# %% name="setup" tags=["hide-input"]
import numpy as np
import pandas as pd

from capelin_lib.papers.inferred import spawning_catch
from capelin_lib.report import (
    ABOUT,
    Computed,
    Given,
    Holds,
    Paper,
    Unavailable,
    new_figure,
    show_figure,
    show_table,
)

paper = Paper("scam_3no")

# %% [markdown]
# ## The fishery
#
# Most capelin spawn on beaches. One stock spawns far offshore, on the Southeast Shoal of the Grand
# Bank. For a few weeks each June, Soviet and Norwegian fleets fished it there. The north-west
# Atlantic is mapped in statistical *divisions*: the shoal is in 3N, and "3NO" is 3N with its
# neighbour 3O. A *catch rate* is the tonnes that one vessel takes in a day.

# %% name="table-01" tags=["hide-input"]
landed = paper.table("table_01")
totals = {
    ((country, "3LNOPs", "catch"), 1974): sum(
        landed.loc[(country, division, "catch"), 1974]
        for division in ("3L", "3NO")
    )
    for country in ("USSR", "Norway")
}
paper.check("table_01", Computed(totals), Given())

soviet, norwegian = (
    paper.table("table_02").catch_rate,
    paper.table("table_03").catch_rate,
)
june_in_3n = soviet.loc[[1, 4, 6, 13, 22, 40]].droplevel("line")
seiners_in_june = norwegian.loc[[4, 7, 9, 13]].droplevel("line")

figure, (left, right) = new_figure(1, 2)
for country, colour, shift in [("USSR", "C0", -0.2), ("Norway", "C1", 0.2)]:
    x = landed.columns.to_numpy(float) + shift
    left.bar(
        x,
        landed.loc[country, "3NO", "catch"] / 1000,
        0.4,
        color=colour,
        label=country,
    )
    left.plot(x, landed.loc[country, "3NO", "quota"] / 1000, "k_", ms=12)
left.set(ylabel="Catch in 3NO (thousand tonnes)")
left.legend()
right.semilogy(seiners_in_june, "s-", color="C1", label="Norway, large seiners")
right.semilogy(june_in_3n, "o-", color="C0", label="USSR, large trawlers")
right.set_yticks([25, 50, 100, 200, 400], ["25", "50", "100", "200", "400"])
right.set(ylabel="June catch rate in 3N (tonnes per day)")
right.minorticks_off()
right.legend(loc="center left")
show_figure(
    figure,
    "fishery",
    "Tables 1 to 3 as pictures. The dashes on the left are the quotas.",
    alt=f"Both fleets fall far short of quota in 1977, though the Soviet catch rate is still "
    f"{june_in_3n[1977] / june_in_3n.max():.0%} of its peak.",
)

# %% [markdown]
# In 1977 neither fleet came near its quota, yet the Soviet catch rate at the height of the season,
# June in 3N, had slipped only a little. Schooling fish are easy to catch until they are nearly
# gone, so the catch rate could not settle the question.
#
# ### The catch rates in full

# %% name="table-02" tags=["hide-input"]
paper.check("table_02", folded=True)
paper.check("table_03", folded=True)


# %% name="claims-ussr-3l-filled" tags=["hide-input"]
def filled(country, division):
    return (
        landed.loc[country, division, "catch"]
        / landed.loc[country, division, "quota"]
    )


def shares(values):
    return ", ".join(f"{value:.0%}" for value in values)


ussr_3l, ussr_3no, norway = (
    filled("USSR", "3L"),
    filled("USSR", "3NO"),
    filled("Norway", "3NO"),
)
norway_early = landed.loc["Norway", "3NO", "catch"].loc[1973:1975]
norway_early /= norway_early.mean()
trends = {
    "USSR in 3L": soviet.loc[[9, 19, 34]].to_numpy(),
    "USSR in 3NO": soviet.loc[[16, 29, 43]].to_numpy(),
    "Norway": seiners_in_june.loc[1975:].to_numpy(),
}
paper.claims(
    ussr_3l_filled=Holds(
        (ussr_3l[[1975, 1976]] >= 1).all(), shares(ussr_3l[[1975, 1976]])
    ),
    ussr_3no_filled=Holds(
        (ussr_3no[[1975, 1976]] >= 1).all(), shares(ussr_3no[[1975, 1976]])
    ),
    ussr_3l_1977=Holds(ussr_3l[1977] < 0.7, shares([ussr_3l[1977]])),
    ussr_3no_1977=Computed(100 * ussr_3no[1977], ABOUT),
    norway_level=Holds(
        (abs(norway_early - 1) < 0.1).all() and norway[1975] < 1,
        f"{shares(norway_early)} of their mean; {norway[1975]:.0%} of the quota",
    ),
    norway_short=Holds(
        (norway[[1976, 1977]] < 0.45).all(), shares(norway[[1976, 1977]])
    ),
    rates_fall=Holds(
        all((np.diff(rates) < 0).all() for rates in trends.values()),
        ". ".join(
            f"{name}: {', '.join(map(str, rates))}"
            for name, rates in trends.items()
        ),
    ),
    rates_3l_high=Holds(
        (trends["USSR in 3L"] >= trends["USSR in 3NO"])[1:].all(),
        "The same Soviet series",
    ),
    season=Unavailable("Needs the vessels' reports."),
)

# %% [markdown]
# ## The spawners
#
# Five tables describe the samples. The models use none of them directly, but they show what the
# authors knew: in most years the spawning stock is nearly all of ages 3 and 4, so one year class
# can carry it.

# %% name="figure-compositions" tags=["hide-input"]
samples = {"3N": "table_04", "3L": "table_05", "3P": "table_06"}


def by_age(item, quantity):
    """Return the shares or lengths of one table, with a share under 1% counted as 0."""
    columns = (
        paper.text(item)
        .filter(like=quantity)
        .apply(pd.to_numeric, errors="coerce")
    )
    return columns.rename(columns=lambda name: int(name[-1])).rename(
        index=int, level="year"
    )


share = {
    division: by_age(item, "share").fillna(0)
    for division, item in samples.items()
}
length = {
    division: by_age(item, "length") for division, item in samples.items()
}
autumn = (
    paper.table("table_08")
    .xs("share", level="quantity")
    .drop(columns="fish")
    .fillna(0)
)

figure, panels = new_figure(2, 4, height=4, sharex=True, sharey=True)
for column, (division, table) in enumerate(
    {**share, "2J3K, autumn": autumn}.items()
):
    for axes, sex in zip(panels[:, column], ("males", "females"), strict=True):
        cells = table.loc[sex].loc[1972:].stack()
        years, ages = (
            cells.index.get_level_values(i).to_numpy(int) for i in (0, 1)
        )
        axes.scatter(
            years,
            ages,
            s=1.8 * cells,
            c=np.where(years - ages == 1973, "C2", "C7"),
        )
        axes.set(
            title=f"{division}, {sex}",
            xlim=(1971.2, 1977.8),
            xticks=[1973, 1976],
        )
figure.supylabel("Age", fontsize=9.5)
show_figure(
    figure,
    "compositions",
    "Tables 4, 5, 6 and 8 from 1972. Area shows each age's share. The 1973 year class is green.",
    alt="Ages 3 and 4 dominate the spawners. The 1973 class leads at age 3 in 1976 and 4 in 1977.",
)
for year in (1976, 1977):
    for table in share.values():
        assert (
            table.xs(year, level="year").idxmax(axis=1) == year - 1973
        ).any(), (
            "in each division, the 1973 year class leads the spawners of at "
            "least one sex in 1976 and 1977"
        )

# %% [markdown]
# ### The samples in full

# %% name="age-tables" tags=["hide-input"]
for item in ("table_04", "table_05", "table_06", "table_07", "table_08"):
    paper.check(item, folded=True)

# %% [markdown]
# Shares should add up to 100, give or take half a point for each age. That is the one audit that
# these tables allow. We make it, and then test what the text says of them.
# <!-- numbers: code("abs(total - #)") -->


# %% name="adds-up" tags=["hide-input"]
def adds_up(table):
    total = table.sum(axis=1)
    off = total[abs(total - 100) > 0.5 * table.shape[1]]
    found = ", ".join(
        f"{sex} in {year}: {value:.0f}" for (sex, year), value in off.items()
    )
    return Holds(
        off.empty, found or f"From {total.min():.0f} to {total.max():.0f}"
    )


leading = {
    division: table.idxmax(axis=1).unstack("sex")
    for division, table in share.items()
}
in_1977 = pd.concat(
    {d: table.xs(1977, level="year") for d, table in share.items()}
)
age_3 = pd.concat(
    {d: table[3].unstack("sex") for d, table in length.items()}, axis=1
)
shortfall = age_3.drop(1977).mean() - age_3.loc[1977]
males = length["3N"].loc["males"]
inshore = pd.DataFrame(
    {d: length[d].loc[("males", 1977), [3, 4, 5]] for d in ("3L", "3P")}
).T
autumn_class = autumn.index.get_level_values("year") - autumn.idxmax(axis=1)
stage = paper.table("table_07")
unspawned = stage[1] + stage[2]

paper.claims(
    **{
        f"sums_{d.lower()}": adds_up(table)
        for d, table in {**share, "2J3K": autumn}.items()
    },
    class_1973_spawners=Holds(
        (in_1977.idxmax(axis=1) == 4).all(),
        "It led: " + shares(in_1977[4] / 100),
    ),
    first_time_3p=Holds(
        (leading["3P"].drop(1977) != 4).all().all(), "Age 3 led in 1973-1976"
    ),
    class_1974_scarce=Holds(
        (in_1977[3].drop("3N") < 15).all(), shares(in_1977[3].drop("3N") / 100)
    ),
    class_1974_small=Holds(
        (shortfall > 0).all(),
        f"By {shortfall.min():.0f} to {shortfall.max():.0f} mm",
    ),
    class_1974_mature=Unavailable("Needs the ogives of an earlier paper."),
    old_males_small=Holds(
        males.loc[1977, 5]
        < min(*males.loc[1977, [3, 4]], males[5].drop(1977).min()),
        "Ages 3, 4 and 5: {:.0f}, {:.0f} and {:.0f} mm".format(
            *males.loc[1977, 3:5]
        ),
    ),
    old_males_elsewhere=Holds(
        (inshore[5] < inshore[[3, 4]].min(axis=1)).all(),
        ". ".join(
            f"{d}: {a:.0f}, {b:.0f} and {c:.0f} mm"
            for d, (a, b, c) in inshore.iterrows()
        ),
    ),
    class_1973_autumn=Holds(
        (autumn_class.drop(("males", 1977)) == 1973).all(),
        "Leading classes, males then females: "
        + ", ".join(map(str, autumn_class)),
    ),
    immature_rare=Holds(
        stage.loc["males", 0] <= 1 and stage.loc["females", 0] == 0,
        f"One fish of the {stage.fish['males']:.0f} males would be printed as 1%",
    ),
    unspawned_males=Computed(unspawned["males"], ABOUT),
    unspawned_females=Computed(unspawned["females"], ABOUT),
    **dict.fromkeys(
        ("last_set_males", "last_set_females"),
        Unavailable("The set is not printed."),
    ),
    **dict.fromkeys(("warm_pockets", "surface"), Given("Measured at sea.")),
)
paper.figures(figure_01="The temperatures at each station are not printed.")

# %% [markdown]
# ## The catch at age
#
# The models run on Table 9: how many fish of each age were caught in each year. The authors split
# each catch in two. Fish taken in Division 3O, or before June, count as caught *before* spawning,
# and the rest as caught *during* it.

# %% name="table-09" tags=["hide-input"]
before, during = spawning_catch()
mended = {
    ((2, "before"), year): before.loc[2, year] for year in (1972, 1973, 1974)
}
mended |= {((2, "during"), year): during.loc[2, year] for year in (1972, 1973)}
paper.check("table_09", Computed(mended), Given())

# %% [markdown]
# Why do we mark five cells at age 2? The authors used one split for all the ages of a year, so each
# column should show a single share.
# <!-- numbers: differing("scam_3no", "slipped a year") -->

# %% name="split"
from capelin_lib.report import Paper

paper = Paper("scam_3no")
table_9 = paper.table("table_09")
printed_catch = table_9.groupby("age").sum()
share_before = table_9.xs("before", level="part") / printed_catch

# %% name="table-split" tags=["hide-input"]
show_table(
    share_before,
    "split",
    "The share caught before spawning, from Table 9.",
    ".2f",
)

# %% [markdown]
# It does, except at age 2, where the share under 1972 belongs to 1973. Perhaps the start of that
# row slipped a year to the left. We can test this. The paper finds age 2 as
# $N_2 = N_3 e^{M} + C_2$, where $N_3$ is the same year class a year later and $M = 0.3$ is natural
# mortality. So its stock tables give back the catch $C_2$ that it really used.
# <!-- numbers: stated("scam_3no", "natural_mortality") -->

# %% name="used"
import numpy as np

stock_table = "11a"
n = paper.table(f"table_{stock_table}")
used = n.loc[2] - n.loc[3].shift(-1) * np.exp(0.3)

# %% name="table-age-2" tags=["hide-input"]
witnesses = {
    "as printed": printed_catch.loc[2],
    "moved a year later": before.loc[2] + during.loc[2],
    f"used in Table {stock_table}": used.loc[1972:1976],
}
show_table(
    pd.DataFrame(witnesses).T,
    "age_2",
    "The catch at age 2, in thousands.",
    ",.0f",
)
assert (abs(used - witnesses["moved a year later"]).loc[1972:1976] < 2).all(), (
    "the catch at age 2 that the stock table implies is that of the mended row"
)

# %% [markdown]
# The authors computed with the right years, and the slip is only in the printed table. We use the
# mended row from here on.
