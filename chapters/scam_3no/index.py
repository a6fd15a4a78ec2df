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
# **What reproduces.** Run from the paper's inputs, both of its models show the decline that it
# reports. They lead to its quota, about 20,000 t.
# <!-- numbers: stated("scam_3no", "quota") -->
#
# **What does not.** Many numbers differ slightly, and a few widely, mostly because the authors
# solved their equations by trial and error. In places one model has no solution, yet the paper
# prints one.
#
# **What we had to assume.** The weight of a fish and how precisely the authors solved their
# equations, both read from the printed results. [Some rules](findings.ipynb#in-summary) that the
# paper does not state.
#
# :::{glue:any} outcome_scam_3no
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# > **Goal:** see why this fishery needs models of its own, and meet their data. **Needs:**
# > [the SCAM 2J3K model](../scam_2j3k/model.ipynb). **Time:** about 10 minutes.
#
# In [SCAM 2J3K](../scam_2j3k/index.ipynb) the fleet came months after the spawning, so the two
# kinds of death could be taken in turn. Here the fleet fishes the spawning itself. This paper is
# a year older than that one, and it offers two *sequential capelin abundance models*, SCAM 1 and
# SCAM 2. We meet the fishery, [build the two models](model.ipynb), [run them](runs.ipynb) and
# [arrive at the quota](findings.ipynb).

# %% name="setup" tags=["hide-input"]
from capelin_lib.report import Computed, Given, Paper, new_figure, show_figure

paper = Paper("scam_3no")

# %% [markdown]
# ## The fishery
#
# Most Newfoundland capelin spawn on beaches. One stock spawns far offshore, on the Southeast Shoal
# of the Grand Bank. For a few weeks each June, Soviet and Norwegian fleets fished it there. On
# [the map](../start/capelin.ipynb#two-seas) the shoal is in Division 3N, and "3NO" is 3N with its
# neighbour 3O. A *catch rate* here is the tonnes that one vessel takes in a day.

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

figure, (top, bottom) = new_figure(2, 1, sharex=True)
figure.set_size_inches(5.4, 4.2)
for country, colour, shift in [("USSR", "C0", -0.2), ("Norway", "C1", 0.2)]:
    x = landed.columns.to_numpy(float) + shift
    top.bar(
        x,
        landed.loc[country, "3NO", "catch"] / 1000,
        0.4,
        color=colour,
        label=country,
    )
    top.plot(x, landed.loc[country, "3NO", "quota"] / 1000, "k_", ms=18)
top.set(title="Catch in 3NO", ylabel="Thousand tonnes")
top.legend(loc="upper left", handlelength=1, borderaxespad=0.1)
bottom.semilogy(seiners_in_june, "s-", color="C1", label="Norwegian seiners")
bottom.semilogy(june_in_3n, "o-", color="C0", label="Soviet trawlers")
bottom.set_yticks([25, 50, 100, 200, 400], ["25", "50", "100", "200", "400"])
bottom.set(title="June catch rate in 3N", ylabel="Tonnes per day")
bottom.minorticks_off()
bottom.legend(loc="upper left", handlelength=1, borderaxespad=0.1)
show_figure(
    figure,
    "fishery",
    "Tables 1 to 3 as pictures. The black dashes are the quotas. The catch rates are those of "
    "each fleet's large vessels.",
    alt=f"Both fleets fall far short of quota in 1977, though the Soviet catch rate is still "
    f"{june_in_3n[1977] / june_in_3n.max():.0%} of its peak.",
)

# %% [markdown]
# In 1977 neither fleet came near its quota. The Norwegian catch rate had fallen steeply since 1975,
# but the Soviet one had slipped only a little. Schooling fish can stay easy to catch until they are
# nearly gone, so catch rates could not settle the question. The authors turned to the ages of the
# fish.
#
# ## The catch at age
#
# The models run on Table 9: how many fish of each age were caught in each year. The oldest age, 5+,
# takes in the few older fish. The authors split each catch in two. Fish taken in Division 3O, or
# before June, count as caught *before* spawning, and the rest as caught *during* it.

# %% name="table-09" tags=["hide-input"]
paper.check("table_09")

# %% [markdown]
# Two things in this table shape the models. Little of the catch is of age 2, because the fleet
# meets only mature fish. And much of it is taken during spawning, when most of the fish were about
# to die anyway. [The next page](model.ipynb) asks what such a catch says about the stock.
#
# The paper also describes its samples at length. They show that ages 3 and 4 make up most of the
# spawners, so that one year class can carry the fishery. [An optional page](samples.ipynb) has
# those tables, and shows how we know the right years for age 2.
