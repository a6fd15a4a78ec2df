# %% [markdown]
# # VPA: mortality that rises with age
#
# ::::{card} Source
# {cite:t}`bakanev1985`, NAFO Scientific Council Research Document 85/54. The document is marked as
# not to be cited without prior reference to its authors.
# <!-- numbers: 85/54 quoted from bakanev1985 -->
#
# **The question.** Can an ordinary virtual population analysis (VPA) assess capelin, if natural
# mortality changes with age? What could be caught in 1985 and 1986?
#
# **What reproduces.** The numbers of fish, from the paper's catches, natural mortality and
# *terminal F* (the fishing mortality in each year class's last year). The quota for 1985, roughly.
#
# **What does not.** Two of those three inputs. The search that the paper describes cannot give its
# terminal F, and we could not derive its natural mortality. Our quota for 1986 is lower than the
# paper's.
#
# **What we had to assume.** How precisely the authors solved their equation, the weights of the
# fish, and the number of young fish to come.
#
# :::{glue:any} outcome_vpa
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# > **Goal:** read the catch table, and build a natural mortality that changes with age. **Needs:**
# > [the opening](../start/capelin.ipynb). **Time:** about 15 minutes.
#
# A VPA rebuilds each year class from its catches, and must be told how fast fish die of other
# causes. [The opening](../start/capelin.ipynb) showed how badly it does when it is not told about
# spawning. The Canadian models of the earlier chapters put spawning into the calendar. This Soviet
# paper keeps the ordinary VPA, and folds spawning death into a natural mortality that climbs with
# age.
#
# This page meets the catch and builds that curve. The next ones [run the VPA](model.ipynb),
# [look for its terminal F](terminal_f.ipynb), and [weigh it and set a quota](findings.ipynb).
#
# ## The catch
#
# The authors treat all the capelin off Newfoundland as one stock. Their year is a *fishing year*:
# the autumn catch in the north (Divisions 2J3K on [the map](../start/capelin.ipynb#two-seas)), with
# the next spring and summer's catch on the Grand Bank (3LNO). A fish takes the age that it has in
# the second of the two calendar years. So the year class, or cohort, that hatched in 1973 is age 2
# in 1974-1975. It runs down a diagonal of Table 1 to age 6 in 1978-1979.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.integrate import quad

from capelin_lib.report import Paper

paper = Paper("vpa")
catch = paper.table("table_01").drop("total")  # thousands of fish

# %% name="table-01" tags=["hide-input"]
from capelin_lib import TretyakMortality
from capelin_lib.papers.published import published_2j3k
from capelin_lib.report import Computed, Given, glue, new_figure, show_figure

paper.check("table_01", Computed(catch.sum().to_frame("total").T), Given())

figure, axes = new_figure(height=2.9)
autumns, below = [int(year[:4]) for year in catch], 0
for age, line in catch.iterrows():
    axes.bar(autumns, line / 1e6, bottom=below, label=f"age {age}")
    below += line / 1e6
axes.set(
    xlabel="Autumn in which the fishing year opens",
    ylabel="Catch (billions of fish)",
    xticks=autumns[::2],
)
axes.legend(reverse=True)
show_figure(
    figure,
    "catch",
    "The catch of Table 1, by age.",
    alt=f"The catch peaks at {below.max():.1f} billion fish in "
    f"{below.idxmax()}, and is lowest, at {below.min():.1f} billion, in "
    f"{below.idxmin()}.",
)
glue(
    peak=f"{below.max():.1f}",
    low=f"{below.min():.1f}",
    slip=f"{(catch.sum() - paper.table('table_01').loc['total']).max() / 1000:.0f}",
)
assert (below.idxmax(), below.idxmin()) == ("1975-1976", "1979-1980"), (
    "the catch is largest in 1975-1976 and smallest in 1979-1980"
)

# %% [markdown]
# The catch fell from {glue:text}`peak` billion fish in 1975-1976 to {glue:text}`low` billion four
# years later. The one marked total is {glue:text}`slip` million fish short of its column's sum.
# The VPA does not use the totals.
#
# ## Tretyak's curve
#
# Young fish are easy prey, and old ones wear out. So Tretyak, one of the authors, proposed a
# natural mortality $M$ that changes with age $a$. It falls to its lowest at the age $a_\text{low}$,
# and then rises without bound as the fish near their longest possible life, $a_\text{max}$:
#
# $$
# \begin{gathered}
# M(a) = \text{level} + \text{depth} \times \text{shape}(a), \\
# \text{shape}(a) = -a - {} \\
# (a_\text{max} - a_\text{low})\ln(a_\text{max} - a) .
# \end{gathered}
# $$ (vpa-tretyak)
#
# | Name | Meaning | Unit | The paper's value |
# |---|---|---|---|
# | $a_\text{low}$ | Age of least $M$, taken to be the mean age of mature fish | years | 4 |
# | $a_\text{max}$ | Longest possible life | years | 10 |
# | depth | How steep the sides are (the paper's *a*) | per year² | 2.4002 |
# | level | Moves the whole curve up or down (the paper's *b*) | per year | 35.6421 |
# <!-- numbers: a_low; a_max; stated("vpa", "a"); stated("vpa", "b") -->
#
# A VPA moves in steps of a year, so it needs the mean of $M$ from age $a$ to age $a + 1$:
#
# $$ \bar M_a = \int_0^1 M(a + t)\,dt . $$ (vpa-mean-m)
#
# The authors require $\bar M_3 = 0.30$, the value that the Canadian papers use at every age. We
# take their depth, and find the level from that condition.
# <!-- numbers: m_3 -->

# %% name="m-mean"
depth, a_low, a_max = 2.4002, 4, 10
m_3 = 0.30  # the mean M at age 3


def shape(age, a_max):
    """The curve with a depth of 1 and a level of 0."""
    return -age - (a_max - a_low) * np.log(a_max - age)


def mean_shape(age, a_max):
    """Its mean from this birthday to the next."""
    return quad(shape, age, age + 1, args=(a_max,))[0]


level = m_3 - depth * mean_shape(3, a_max)
m = pd.Series(
    {age: level + depth * mean_shape(age, a_max) for age in range(2, 8)}
)
print(f"level = {level:.4f}")

# %% name="figure-01" tags=["hide-input"]
ages, span = m.index, np.linspace(2, 7.2, 105)
printed_m = paper.table("table_02")
ours = pd.DataFrame(
    {"M_at_age": level + depth * shape(ages.to_series(), a_max), "M_mean": m}
)

figure, axes = new_figure()
axes.plot(span, level + depth * shape(span, a_max), label="$M(a)$")
axes.hlines(
    m.loc[:6],
    ages[:5],
    ages[:5] + 1,
    color="C1",
    label="its mean over each year",
)
axes.plot(printed_m.M_at_age, "ko", label="printed in Table 2")
axes.set(
    xlabel="Age (years)", ylabel="Natural mortality (per year)", ylim=(0, None)
)
axes.legend()
show_figure(
    figure,
    "figure_01",
    "Tretyak's natural mortality, by age.",
    alt=f"Mortality is {ours.M_at_age[2]:.2f} at age 2 and "
    f"{ours.M_at_age[7]:.2f} at age 7. The curve turns at age {a_low}.",
)


def library_table(depth):
    """Table 2 for this depth, by the library."""
    lift = m_3 - TretyakMortality(depth, 0, a_low, a_max).mean(3)
    curve, at = TretyakMortality(depth, lift, a_low, a_max), ages.to_numpy()
    return pd.DataFrame({"M_at_age": curve(at), "M_mean": curve.mean(at)}, ages)


# The optional page derives this depth, and the ledger holds it to the declared value.
claim = ("claim_a", "", "")
(our_depth,) = (d.cells[claim] for d in paper.differences if claim in d.cells)
paper.check(
    "table_02",
    Given("The condition that gives the level.", rows=[3], columns=["M_mean"]),
    Computed(ours, kind="replay"),
    Computed(library_table(our_depth), kind="model"),
    Computed(ours),  # what a reader's edit shows
)
paper.figures(figure_01="Table 2 checks the same curve.")

scam = published_2j3k()
dying = scam["maturity"][4] * (1 - np.exp(-scam["spawning_mortality"]))
glue(
    our_depth=f"{our_depth:.2f}",
    survive=f"{np.exp(-m[4]):.0%}",
    survive_scam=f"{np.exp(-scam['m']) * (1 - dying):.0%}",
)
assert np.allclose(ours, library_table(depth)), (
    "this page's curve and the library's give the same mortality"
)
assert [depth, a_low, a_max] == [
    paper.stated(slug) for slug in ("a", "age_at_minimum", "longest_life")
], (
    "the curve's depth, its age of least mortality and the longest life are the paper's"
)

# %% [markdown]
# From the printed depth, Table 2 reproduces to its last digit. But the depth is itself a result,
# and the paper does not say how it was found. [Our attempt](arithmetic.ipynb) gives
# {glue:text}`our_depth`, so from the inputs alone we miss the table. The VPA on the next page takes
# Table 2 as printed, as one of its own inputs.
#
# Notice that the curve is *lowest* at age 4, when most capelin spawn and die. Without fishing, it
# lets {glue:text}`survive` of the fish live through that year, where
# [SCAM 2J3K](../scam_2j3k/model.ipynb) lets {glue:text}`survive_scam`. The authors themselves call
# their handling of spawning a weak point.
#
# ## Something to try
#
# **How much hangs on the longest life?** No fish in Table 1 is older than 6, and the authors offer
# 10 years only as a first approximation. Change `longest = 10` to `longest = 12`, and watch the
# mean $M$ at age 6.
# <!-- numbers: a_max -->

# %% name="try-longest-life" tags=["try"]
longest = 10

trial_level = m_3 - depth * mean_shape(3, longest)
for age in range(2, 7):
    trial_m = trial_level + depth * mean_shape(age, longest)
    print(f"age {age}: mean M = {trial_m:.2f}")


# %% name="answer-longest-life" tags=["remove-input", "answer"]
def m_at_6(longest_life):
    other = TretyakMortality(depth, 0, a_low, longest_life)
    return m_3 + other.mean(6) - other.mean(3)


glue(m_6=f"{m_at_6(a_max):.2f}", m_6_longer=f"{m_at_6(12):.2f}")

# %% [markdown]
# :::{dropdown} Answer
# With the same depth, the mean $M$ at age 6 falls from {glue:text}`m_6` to
# {glue:text}`m_6_longer`. Age 3 does not move, because the level is found again. A guess about ages
# that are not in the catch sets the mortality of the oldest that are, and the VPA starts from
# those.
# :::
