# %% [markdown]
# # SCAM 2J3K: an autumn fishery
#
# ::::{card} Source
# {cite:t}`miller1979`, ICNAF Research Document 79/II/32, revised.
# <!-- numbers: 79/II/32 quoted from miller1979 -->
#
# **The question.** How many capelin lived off Labrador and north-east Newfoundland in the 1970s?
#
# **What reproduces.** From the paper's catches, biology and last year's fishing mortality, we get
# every number of fish and every other fishing mortality in its stock tables.
#
# **What does not.** The text gives a much heavier stock than the tables do. The authors chose the
# last year's fishing mortality from fitted lines, which we match only roughly. One line is ten
# times too flat, and mending it lowers one forecast by 4.5%.
# <!-- numbers:
# round(glued("our_slope", "scam_2j3k/tuning") / glued("their_slope", "scam_2j3k/tuning"));
# round(1 - glued("after", "scam_2j3k/tuning") / glued("before", "scam_2j3k/tuning"), 3) -->
#
# **What we had to assume.** [Three rules](findings.ipynb#in-summary) that we read off the tables,
# and how precisely the authors solved their equation. The days fished, which we work out from a
# later paper.
#
# :::{glue:any} outcome_scam_2j3k
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# > **Goal:** read a table of catch at age, and see why the share of mature fish must be assumed.
# > **Needs:** [the opening](../start/capelin.ipynb). **Time:** about 10 minutes.
#
# An ordinary VPA misjudges a fish that dies when it spawns. This paper builds spawning into the
# walk back, and calls the result a *sequential capelin abundance model*, or SCAM. Its stock lives
# in Divisions 2J and 3K, off Labrador and north-east Newfoundland
# ([see the map](../start/capelin.ipynb#two-seas)).
#
# This page meets the fishery and its data. The next ones [build the model](model.ipynb),
# [choose its terminal F](tuning.ipynb) and [weigh what it says](findings.ipynb).
#
# ## The fishery
#
# Each autumn from 1972, large Soviet trawlers fished the feeding schools. The tonnes that a trawler
# took in a day are its *catch rate*. The more fish there are, the higher that rate should be.
#
# The paper gives the total catch only in a figure, and our copy has no images. So we work it out
# from a later paper by the same group {cite:p}`carscadden_maturation`.

# %% name="setup"
from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.report import Paper

paper = Paper("scam_2j3k")
rate = paper.table("table_01")  # tonnes a day

# The later paper's hours of fishing, times its tonnes an hour.
tonnes = autumn_fishery().loc[1972:1978, "tonnes"]

# %% name="table-01" tags=["hide-input"]
from capelin_lib.report import new_figure, show_figure
from capelin_lib.report.maps import draw_divisions

paper.check("table_01")

# %% name="figure-01" tags=["hide-input"]
figure, (left, right) = new_figure(1, 2, height=2.6)
figure.set_figwidth(5.6)
left.bar(tonnes.index, tonnes / 1000)
left.set(ylabel="Catch (thousand tonnes)")
for division, marker in zip(rate, "s^o", strict=True):
    right.plot(rate[division], marker=marker, label=division)
right.set(ylabel="Catch rate (tonnes per day)", ylim=(0, None))
right.legend(loc="lower center")
for axes in (left, right):
    axes.set_xticks(tonnes.index[::2])
show_figure(
    figure,
    "figure_01",
    "Left: the catch, from the later paper. Right: the catch rates of Table 1.",
    alt=f"The catch peaks in {tonnes.idxmax()} and the catch rate in {rate['2J3K'].idxmax()}. "
    f"By 1978 the catch is down to {tonnes[1978] / tonnes.max():.0%} of its peak.",
)
paper.figures(
    figure_01="Its values are not printed, so ours cannot be compared with them."
)

# %% [markdown]
# The catch went on rising for two years after the catch rate had turned down. The fleet made up
# for thinner fishing with more days at sea, so the catch alone gave no warning.
#
# ## The fish
#
# The model must know what share of each age is mature, since those are the fish that spawn and die.
# In the catch of 1978, most fish were ripening to spawn, even at age 2. Was that true of the stock,
# or had the trawlers just found the ripening schools?
#
# A research vessel sampled the same waters that October. Each of its hauls is called a *set*.

# %% name="figure-sets" tags=["hide-input"]
sets = paper.table("table_04").drop("mean")
corners = sets.position.str.extract(r"(\d+)-(\d+)N, (\d+)-(\d+)W").astype(float)
north, east = corners[0] + corners[1] / 60, -corners[2] - corners[3] / 60
figure, axes = new_figure(height=3.2)
figure.set_figwidth(5.6)
draw_divisions(axes)
dots = axes.scatter(
    east, north, 70, sets.all_immature, vmin=0, vmax=100, ec="k", zorder=3
)
axes.set(xlim=(-57.5, -53), ylim=(49.1, 51.4))
axes.text(-53.4, 51.1, "3K", ha="center", weight="bold")
figure.colorbar(dots, label="Immature (%)", shrink=0.8)
show_figure(
    figure,
    "sets",
    "The research sets of Table 4, off the north-east coast of Newfoundland. "
    "Coastline from Natural Earth.",
    alt=f"The sets hold from {sets.all_immature.min():.0f} to "
    f"{sets.all_immature.max():.0f} per cent immature fish.",
)

# %% [markdown]
# Some sets held no immature fish, and one held almost nothing else. Mature and immature capelin
# seem to school apart, so a sample says little about the *stock*. The model has to assume the share
# that is mature, and that will turn out to matter a great deal. [An optional page](checks.ipynb)
# has the samples in full.
#
# ## The catch at age
#
# This is the table that the model runs on: how many fish of each age were caught in each year.

# %% name="table-05" tags=["hide-input"]
paper.check("table_05")

# %% name="figure-catch-at-age" tags=["hide-input"]
catch = paper.table("table_05").drop(columns="mean_weight")
figure, axes = new_figure(height=2.7)
figure.set_figwidth(5.6)
for age, line in catch.iterrows():
    classes = [year - age for year in line.index]
    colours = [{1969: "C1", 1973: "C2"}.get(born, "C7") for born in classes]
    axes.scatter(line.index, [age] * len(line), s=line / 8000, c=colours)
axes.text(1972.5, 3.42, "1969 class", color="C1", ha="center")
axes.text(1974.7, 2.55, "1973 class", color="C2")
axes.set(
    ylabel="Age", yticks=catch.index, ylim=(5.5, 1.4), xlim=(1971.4, 1978.5)
)
show_figure(
    figure,
    "catch_at_age",
    "Table 5 as a picture. The area of each circle is the catch in numbers.",
    alt="Two diagonals of large circles mark the year classes of 1969 and 1973.",
)
assert all(
    catch.loc[year - born, year] > catch[year].sum() / 2
    for born, years in {1969: [1972, 1973], 1973: [1975, 1976, 1977]}.items()
    for year in years
), "the year classes of 1969 and 1973 make up most of the catch in those years"

# %% [markdown]
# Read the picture along its diagonals. Fish of age 2 in 1975 are of age 3 in 1976 and age 4 in
# 1977. They are one cohort, the year class of 1973, and they made up most of the catch in each of
# those years. The class of 1969 did the same in 1972 and 1973. [The model](model.ipynb) follows
# each diagonal from its end back to its start.
