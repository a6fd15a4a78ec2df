# %% [markdown]
# # SCAM 2J3K: an autumn fishery
#
# ::::{card} Source
# {cite:t}`miller1979`, ICNAF Research Document 79/II/32, revised.
# <!-- numbers: 79/II/32 quoted from miller1979 -->
#
# **The question.** How many capelin lived off Labrador and north-east Newfoundland in the 1970s?
# The authors had seven years of catches, and a fish that mostly dies when it spawns.
#
# **What reproduces.** The cohort model: every number of fish and every fishing mortality, in both
# of the paper's runs.
#
# **What does not.** The biomass figures in the text are well above those in the tables. One
# regression slope is ten times too small, and it went into the assessment. The other regressions
# come close, but not to their last digit.
# <!-- numbers:
# round(glued("our_slope", "scam_2j3k/tuning") / glued("their_slope", "scam_2j3k/tuning")) -->
#
# **What we had to assume.** [Four rules](findings.ipynb#in-summary) that the paper uses and does
# not state, and its fishing effort, which it does not print.
#
# :::{glue:any} outcome_scam_2j3k
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# SCAM stands for *sequential capelin abundance model*, and 2J and 3K are two statistical areas, or
# *divisions*, of the north-west Atlantic. This is the simplest of the three SCAMs, and needs only
# [the opening chapter](../start/capelin.ipynb). This page meets the fishery and its data. The next
# ones [build the model](model.ipynb), [tune it](tuning.ipynb) and [weigh what it
# says](findings.ipynb).
#
# ## The fishery
#
# Each autumn from 1972, large Soviet trawlers fished the feeding schools. The tonnes that they took
# in a day, their *catch rate*, are the paper's only sign of how many fish there were.

# %% name="table-01" tags=["hide-input"]
from capelin_lib.report import (
    Computed,
    Given,
    Holds,
    Paper,
    Tolerance,
    Unavailable,
    glue,
    new_figure,
    show_figure,
)
from capelin_lib.report.maps import draw_divisions

paper = Paper("scam_2j3k")
paper.check("table_01")
rate = paper.table("table_01")

# %% [markdown]
# The catch in tonnes appears only in the paper's Figure 1, and our copy has no images. We can
# recover it from a later paper by the same group {cite:p}`carscadden_maturation`, which prints both
# the fish caught and the fish caught per hour. Their ratio is the hours fished, and hours times
# tonnes per hour is the catch.

# %% name="setup"
from capelin_lib.papers.inferred import autumn_fishery

tonnes = autumn_fishery().loc[1972:1978, "tonnes"]

# %% name="figure-01" tags=["hide-input"]
figure, (left, right) = new_figure(1, 2)
left.bar(tonnes.index, tonnes / 1000)
left.set(ylabel="Catch (thousand tonnes)")
for division, marker in zip(rate, "s^o", strict=True):
    right.plot(rate[division], marker=marker, label=division)
right.set(ylabel="Catch rate (tonnes per day)", ylim=(0, None))
right.legend()
show_figure(
    figure,
    "figure_01",
    "Left: the catch, recovered as described above. Right: the catch rates of Table 1.",
    alt=f"The catch peaks in {tonnes.idxmax()} and the catch rate in {rate['2J3K'].idxmax()}. "
    f"By 1978 the catch is down to {tonnes[1978] / tonnes.max():.0%} of its peak.",
)
paper.figures(
    figure_01="Its values are not printed, so ours cannot be compared with them."
)

# %% [markdown]
# The catch went on rising for two years after the catch rate had turned down: the fleet made up
# for thinner fishing with more days at sea. The line below sums up our tests of what the paper says
# about these trends. Open it to see each one. [The ledger](../reference/ledger.md) explains the
# verdicts.


# %% name="claims-catch-trend" tags=["hide-input"]
def falls(series):
    """Test for a fall in every year."""
    return Holds(
        len(series) > 1 and (series.diff().iloc[1:] < 0).all(),
        ", ".join(f"{v:.1f}" for v in series),
    )


left_in_1978 = rate.loc[1978] / rate.loc[1974]
combined = rate["2J3K"]
paper.claims(
    catch_trend=Holds(
        tonnes.idxmax() == 1976 and falls(tonnes.loc[1976:]).true,
        "The recovered catch, in kt: "
        + ", ".join(f"{t / 1000:.0f}" for t in tonnes),
    ),
    rate_falls_2j=falls(rate.loc[1976:, "2J"]),
    rate_falls_3k=falls(rate.loc[1975:, "3K"]),
    rate_peak=Holds(
        combined.idxmax() == 1974 and falls(combined.loc[1974:]).true,
        falls(combined.loc[1974:]).evidence,
    ),
    rate_halved=Holds(
        (left_in_1978 < 0.5).all(),
        f"Between {left_in_1978.min():.0%} and {left_in_1978.max():.0%}",
    ),
    rate_low_1976=Holds(
        combined[1976] < combined.loc[1974:1975].min(),
        f"{combined[1976]} against {combined[1974]} and {combined[1975]}",
    ),
)

# %% [markdown]
# ## The fish
#
# Observers on the trawlers measured and aged the catch of 1978. Fish in the northern division,
# 2J, were the longer at each age, and nearly all the fish in both were ripening to spawn the next
# summer.

# %% name="table-02" tags=["hide-input"]
paper.check("table_02", folded=True)
paper.check("table_03", folded=True)

length = paper.table("table_02").swaplevel()
longer = (length.loc["2J"] - length.loc["3K"]).stack().dropna()
paper.claims(
    longer_in_2j=Holds(
        longer.min() > 0,
        f"By {longer.min():.0f} to {longer.max():.0f} mm in {len(longer)} pairs",
    ),
    classes_in_2j=Unavailable("Needs the values of Figure 2."),
    classes_in_3k=Unavailable("Needs the values of Figure 3."),
)
missing = "No table gives the 1978 catch by sex, month and division, so we cannot redraw it."
paper.figures(figure_02=missing, figure_03=missing)

# %% [markdown]
# Were the young fish really all maturing, or did the trawlers just find the mature schools? A
# research vessel, which does not choose its schools as a trawler does, sampled the same waters
# that October. Each of its hauls is called a *set*.

# %% name="table-04" tags=["hide-input"]
sets = paper.table("table_04").drop("mean")
sampled = sets[["males", "females"]].assign(all=sets.males + sets.females)
immature = (
    sampled[["males", "females"]]
    * sets[["males_immature", "females_immature"]].to_numpy()
)
immature["all"] = immature.males + immature.females
share = (immature / sampled).add_suffix("_immature")
pooled = (immature.sum() / sampled.sum()).add_suffix("_immature")

carried = Tolerance(
    "the printed rounding, and as much again from the rounded shares",
    absolute=0.5,
)
paper.check(
    "table_04",
    Computed(share[["all_immature"]], carried),
    Computed(pooled.to_frame("mean").T, carried),
    Given(),
    folded=True,
)
young = paper.table("table_03")[[1, 2]].stack().dropna()
paper.claims(
    immature_least=share.all_immature.min(),
    immature_most=share.all_immature.max(),
    young_maturing=Holds(
        young.median() > 50, f"From {young.min():.0f} to {young.max():.0f}%"
    ),
)

# %% name="figure-sets" tags=["hide-input"]
corners = sets.position.str.extract(r"(\d+)-(\d+)N, (\d+)-(\d+)W").astype(float)
north, east = corners[0] + corners[1] / 60, -corners[2] - corners[3] / 60
figure, (wide, close) = new_figure(1, 2, height=3.8, width_ratios=[2, 3])
for axes, size in [(wide, 6), (close, 70)]:
    draw_divisions(axes)
    dots = axes.scatter(
        east, north, size, share.all_immature, vmin=0, vmax=100, zorder=3
    )
close.set(xlim=(-57, -53.5), ylim=(49.3, 51.4))
figure.colorbar(dots, label="Immature (%)", shrink=0.7)
show_figure(
    figure,
    "sets",
    "The research sets of Table 4, in Division 3K. Coastline from Natural Earth.",
    alt=f"Neighbouring sets hold from {share.all_immature.min():.0f} to "
    f"{share.all_immature.max():.0f} per cent immature fish.",
)

# %% [markdown]
# One set could hold no immature fish and the next almost nothing else. Mature and immature capelin
# school apart, so no sample tells us what share of the *stock* is mature. The model has to assume
# that share, and it will turn out to matter a great deal.
#
# ## The catch at age
#
# This is the table that the model runs on: how many fish of each age were caught in each year.

# %% name="table-05" tags=["hide-input"]
paper.check("table_05")
catch = paper.table("table_05")
weight = catch.pop("mean_weight")

accounted = catch.mul(weight, axis=0).sum() / 1000 / tonnes
glue(least=f"{accounted.min():.0%}", most=f"{accounted.max():.0%}")

# %% name="figure-catch-at-age" tags=["hide-input"]
figure, axes = new_figure(height=2.9)
for age, line in catch.iterrows():
    classes = [year - age for year in line.index]
    colours = [{1969: "C1", 1973: "C2"}.get(born, "C7") for born in classes]
    axes.scatter(line.index, [age] * len(line), s=line / 5000, c=colours)
axes.text(1972.4, 3.5, "1969 class", color="C1", ha="right")
axes.text(1975.5, 2.3, "1973 class", color="C2")
axes.set(
    ylabel="Age", yticks=catch.index, ylim=(1.4, 5.5), xlim=(1971.4, 1978.5)
)
show_figure(
    figure,
    "catch_at_age",
    "Table 5 as a picture. The area of each circle is the catch in numbers.",
    alt="Two diagonals of large circles mark the year classes of 1969 and 1973.",
)
assert set(catch.loc[4].nlargest(2).index - 4) == {1969, 1973}, (
    "the year classes of 1969 and 1973 give the two largest catches at age 4"
)

# %% [markdown]
# Read the picture along its diagonals. Fish of age 2 in 1975 are of age 3 in 1976 and age 4 in
# 1977: they are one *cohort*, or year class. The model follows each diagonal from its end back to
# its start.
#
# One thing to remember for later: these catches times these mean weights make up only
# {glue:text}`least` to {glue:text}`most` of the tonnes caught. The weights are too light to be
# those of the fish in the autumn catch.
