# %% [markdown]
# # VPA: mortality that rises with age
#
# ::::{card} Source
# {cite:t}`bakanev1985`, NAFO Scientific Council Research Document 85/54. The document is marked as
# not to be cited without prior reference to its authors.
# <!-- numbers: 85/54 quoted from bakanev1985 -->
#
# **The question.** Can the standard method, virtual population analysis (VPA), assess capelin if
# natural mortality is allowed to change with age? And what could be caught in 1985?
#
# **What reproduces.** The table of natural mortality, from the printed depth of its curve. Fishing
# mortality and the stock in numbers, from the printed fishing mortality in each year class's last
# year, its *terminal F*. The quota, roughly.
#
# **What does not.** Terminal F itself: the search that the paper describes cannot give the values
# that it prints, and its regressions did not give them to us. Nor could we derive the depth of the
# mortality curve, and our forecast for 1985 is a little above the paper's. The data behind its two
# figures of supporting evidence are not printed.
#
# **What we had to assume.** The authors' way of solving their equation, and their weights at age,
# both of which their tables give away. The number of young fish and the weights in 1985.
#
# :::{glue:any} outcome_vpa
# :doc: ../reference/errata.ipynb
# :::
# ::::
#
# A VPA rebuilds each year class from its catches, and must be told how fast fish die of other
# causes. [The opening chapter](../start/capelin.ipynb) showed how badly it does when it is not told
# about spawning. The Canadian models answer by putting spawning into the calendar. This Soviet
# paper keeps the ordinary VPA, and folds spawning death into a natural mortality that climbs with
# age.
#
# This page meets the catch and builds that curve. The next ones [run the VPA](model.ipynb),
# [look for its terminal F](terminal_f.ipynb), and [weigh it and set a quota](findings.ipynb).
#
# ## The catch
#
# The authors treat all the capelin off Newfoundland as one stock. Their year is a *fishing year*:
# the autumn catch in the north (Divisions 2J3K), with the next spring and summer's catch on the
# Grand Bank (3LNO). A fish takes the age that it has in the second of the two calendar years. So
# the year class that hatched in 1973 is age 2 in 1974-1975, and runs down a diagonal of Table 1 to
# age 6 in 1978-1979.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.report import Paper

paper = Paper("vpa")
catch = paper.table("table_01").drop("total")  # thousands of fish

# %% name="table-01" tags=["hide-input"]
from scipy.optimize import brentq

from capelin_lib import TretyakMortality
from capelin_lib.papers.published import published_2j3k
from capelin_lib.report import (
    Computed,
    Given,
    Tolerance,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper.check("table_01", Computed(catch.sum().to_frame("total").T), Given())

figure, axes = new_figure(height=2.9)
ends, below = [int(year[-4:]) for year in catch], 0
for age, line in catch.iterrows():
    axes.bar(ends, line / 1e6, bottom=below, label=f"age {age}")
    below += line / 1e6
axes.set(
    xlabel="End of the fishing year",
    ylabel="Catch (billions of fish)",
    xticks=ends,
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
    slip=f"{(catch.sum() - paper.table('table_01').loc['total']).max():,.0f}",
)
assert (below.idxmax(), below.idxmin()) == ("1975-1976", "1979-1980"), (
    "the catch is largest in 1975-1976 and smallest in 1979-1980"
)

# %% [markdown]
# The catch fell from {glue:text}`peak` billion fish in 1975-1976 to {glue:text}`low` billion four
# years later. The one marked total is {glue:text}`slip` thousand fish short of its column's sum.
# The VPA does not use the totals.
#
# ## Tretyak's curve
#
# Young fish are easy prey, and old ones wear out. So Tretyak, one of the authors, proposed a
# natural mortality $M$ that falls to a minimum at some age $t_s$, and then rises without bound as
# age $t$ nears the longest possible life, $t_e$. A simple slope that does this is
# $M'(t) = a\,(t - t_s)/(t_e - t)$: negative before $t_s$, positive after it, and infinite at $t_e$.
# Its integral is the paper's curve:
#
# $$ M(t) = a\left[-t - (t_e - t_s)\ln(t_e - t)\right] + b . $$ (vpa-tretyak)
#
# | Symbol | Meaning | Unit | The paper's value |
# |---|---|---|---|
# | $t_s$ | Age of least $M$, taken to be the mean age of mature fish | years | 4 |
# | $t_e$ | Longest possible life | years | 10 |
# | $a$ | Depth of the curve | per year² | 2.4002 |
# | $b$ | Level of the curve | per year | 35.6421 |
# <!-- numbers: t_s; t_e; stated("vpa", "a"); stated("vpa", "b") -->
#
# A VPA moves in steps of a year, so it needs the mean of $M$ from age $t$ to age $t + 1$. With
# $x = t_e - t$ for the years of life that are left, that mean is
#
# $$
# \bar M_t = a\left[-t - \tfrac12
#   - (t_e - t_s)\bigl(x\ln x - (x - 1)\ln(x - 1) - 1\bigr)\right] + b .
# $$ (vpa-mean-m)
#
# The authors fix the level by requiring $\bar M_3 = 0.30$, the value that the Canadian papers use
# at every age. We take their $a$, and find $b$ from that condition.
# <!-- numbers: m_3 -->

# %% name="m-mean"
a, t_s, t_e = 2.4002, 4, 10
m_3 = 0.30  # the mean M at age 3


def m_at(t, a, b):
    """Natural mortality at the exact age t."""
    return a * (-t - (t_e - t_s) * np.log(t_e - t)) + b


def m_mean(t, a, b):
    """Its mean from age t to age t + 1."""
    x = t_e - t
    mean_log = x * np.log(x) - (x - 1) * np.log(x - 1) - 1
    return a * (-t - 0.5 - (t_e - t_s) * mean_log) + b


b = m_3 - m_mean(3, a, 0)
print(f"b = {b:.4f}")

# %% name="figure-01" tags=["hide-input"]
ages, t = np.arange(2, 8), np.linspace(2, 7.2, 105)
printed_m = paper.table("table_02")
ours = pd.DataFrame(
    {"M_at_age": m_at(ages, a, b), "M_mean": m_mean(ages, a, b)}, ages
)

figure, axes = new_figure()
axes.plot(t, m_at(t, a, b), label="$M(t)$")
axes.hlines(
    ours.M_mean.loc[:6],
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
    f"{ours.M_at_age[7]:.2f} at age 7. The curve turns at age {t_s}.",
)
paper.check(
    "table_02",
    Given("The condition from which we find b.", rows=[3], columns=["M_mean"]),
    Computed(ours, kind="model"),
)
paper.figures(figure_01="Table 2 checks the same curve.")

from_a = 0.00005 * abs(m_mean(3, 1, 0))
scam = published_2j3k()
dying = scam["maturity"][4] * (1 - np.exp(-scam["spawning_mortality"]))
glue(
    b_gap=f"{b - paper.stated('b'):.4f}",
    from_a=f"{from_a:.4f}",
    survive=f"{np.exp(-ours.M_mean[4]):.0%}",
    survive_scam=f"{np.exp(-scam['m']) * (1 - dying):.0%}",
)
curve = TretyakMortality(a, b, t_s, t_e)
assert np.allclose(ours.T, [curve(ages), curve.mean(ages)]), (
    "this page's curve and the library's give the same mortality"
)
assert [a, t_s, t_e] == [
    paper.stated(slug) for slug in ("a", "age_at_minimum", "longest_life")
], (
    "the curve's depth, its age of least mortality and the longest life are the paper's"
)

# %% [markdown]
# Table 2 reproduces to its last digit. Our $b$ is {glue:text}`b_gap` above the printed one, which
# is no conflict: rounding $a$ to four decimals can move $b$ by {glue:text}`from_a`. But $M$ is a
# small difference between two large terms, so the printed pair would be out by that much at every
# age. That is why we go back to the condition.
#
# Notice that the curve is *lowest* at age 4, when most capelin spawn and die. Without fishing, it
# lets {glue:text}`survive` of the fish live through that year, where
# [SCAM 2J3K](../scam_2j3k/model.ipynb) lets {glue:text}`survive_scam`. The authors themselves call
# their handling of spawning a weak point.
#
# ## Where did the depth come from?
#
# Two parameters need two conditions. For the second, the paper lists ingredients but gives no
# recipe. They are the mean catch at each age, and the growth of a fish: its length follows von
# Bertalanffy's curve, $L = L_\infty (1 - e^{-K(t - t_0)})$, and its weight is proportional to
# $L^{\beta}$, with $K = 0.356$, $t_0 = -0.667$ and $\beta = 3.284$.
# <!-- numbers: k; t_0; beta -->
#
# One classical idea uses just those ingredients. An unfished year class gains weight while its
# fish grow faster than they die, and loses it afterwards. At the turning point, the *critical
# age*, $M$ equals the relative rate of growth in weight:
#
# $$ M(t) = G(t) = \frac{\beta K}{e^{K(t - t_0)} - 1} . $$ (vpa-critical-age)
#
# If the catch in weight peaks at the critical age, we have our second condition. We find that peak
# from a parabola through ages 3, 4 and 5.

# %% name="depth"
k, t_0, beta = 0.356, -0.667, 3.284


def growth(t):
    """Relative growth in weight, per year."""
    return beta * k / (np.exp(k * (t - t_0)) - 1)


def depth(t, m):
    """The a that gives mortality m at age t, and a mean of m_3 at age 3."""
    return (m - m_3) / (m_at(t, 1, 0) - m_mean(3, 1, 0))


mean_catch = catch.mean(axis=1)
top = np.array([3, 4, 5])
in_weight = mean_catch[top] * (1 - np.exp(-k * (top - t_0))) ** beta
parabola = np.polyfit(top, in_weight, 2)
critical = -parabola[1] / (2 * parabola[0])
our_a = depth(critical, growth(critical))
print(f"critical age {critical:.2f}, so a = {our_a:.2f}")

# %% name="table-readings" tags=["hide-input"]
fall = np.log(mean_catch / mean_catch.shift(-1))
conditions = {
    "M equals growth at the peak of the catch in weight": (
        critical,
        growth(critical),
    ),
    "M equals growth in the middle of age 4": (4.5, growth(4.5)),
    "M at 5 is the fall in log catch from age 4 to 5": (5, fall[4]),
    "M at 6 is the fall in log catch from age 5 to 6": (6, fall[5]),
}
readings = pd.DataFrame(conditions, ["age", "M there"]).T
readings["a"] = depth(readings.age, readings["M there"])
show_table(
    readings.rename_axis("second condition"),
    "readings",
    "Four readings of the second condition. A negative a turns the curve "
    "upside down.",
    ".2f",
)

stated = ["age_at_minimum", "longest_life", "m_at_3", "length_infinity"]
stated += ["growth_rate", "age_at_zero_length"]
stated += ["weight_factor", "weight_exponent"]
paper.claims(
    **dict.fromkeys(stated, Given()),
    a=Computed(our_a, kind="model"),
    b=Computed(b, Tolerance("the rounding of a, carried through", from_a)),
)


theirs = TretyakMortality(paper.stated("a"), paper.stated("b"), 4, 10)
their_k, their_t_0, their_beta = (
    paper.stated(slug)
    for slug in ("growth_rate", "age_at_zero_length", "weight_exponent")
)
needed = brentq(
    lambda t: (
        theirs(t) - their_beta * their_k / np.expm1(their_k * (t - their_t_0))
    ),
    3.5,
    7,
)
glue(
    needed=f"{needed:.1f}",
    weeks=f"{52 * abs(needed - critical):.0f}",
)
fitted = TretyakMortality(our_a, m_3 - m_mean(3, our_a, 0), t_s, t_e)
assert np.isclose(fitted(critical), growth(critical)), (
    "with the depth that we find, mortality equals growth at the critical age"
)
assert not np.isclose(readings.a, a, rtol=0.05).any(), (
    "none of the four readings comes within 5% of the depth that the curve uses"
)
assert [k, t_0, beta] == [
    paper.stated(slug)
    for slug in ("growth_rate", "age_at_zero_length", "weight_exponent")
], "the three constants of growth are the paper's"

# %% [markdown]
# That is not the printed 2.4002, and nor is any of the three other readings in the table. The idea
# may still be right. The printed curve meets the paper's $G$ at age {glue:text}`needed`, only
# {glue:text}`weeks` weeks from our critical age, so a slightly different way of finding the peak
# could give it. But a result so sensitive can also be hit by chance, and we do not go hunting for
# one. The depth stays open, and the next pages take Table 2 as printed.
# <!-- numbers: stated("vpa", "a") -->
#
# ## Something to try
#
# **How much hangs on the longest life?** No fish in Table 1 is older than 6, and the authors offer
# $t_e = 10$ only as a first approximation. In the cell below, change `t_e` to `12`, and watch the
# mean $M$ at age 6. The rest of the page stays as it is.
# <!-- numbers: t_e -->

# %% name="try-longest-life" tags=["try"]
from capelin_lib import TretyakMortality

trial = TretyakMortality(a, 0, t_s, t_e)
level = m_3 - trial.mean(3)  # b, found again
for age in range(2, 7):
    print(f"age {age}: mean M = {trial.mean(age) + level:.2f}")


# %% name="answer-longest-life" tags=["remove-input", "answer"]
def m_at_6(longest_life):
    other = TretyakMortality(a, 0, t_s, longest_life)
    return m_3 + other.mean(6) - other.mean(3)


glue(m_6=f"{m_at_6(t_e):.2f}", m_6_longer=f"{m_at_6(12):.2f}")

# %% [markdown]
# :::{dropdown} Answer
# With the same $a$, the mean $M$ at age 6 falls from {glue:text}`m_6` to {glue:text}`m_6_longer`.
# Age 3 does not move, because $b$ is found again. A guess about ages that nobody has seen sets the
# mortality of the oldest fish that are caught, and the VPA starts from those.
# :::
