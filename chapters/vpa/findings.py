# %% [markdown]
# # The evidence and the quota
#
# A VPA always gives an answer, so it needs some outside check. The paper offers two: the fleet's
# catch rate, and surveys by echo sounder. It then tells the stock's history and advises a quota. We
# take those in order.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.papers.published import published_vpa

# The paper's settings. Its run() takes any that you wish to change.
published = published_vpa()
m, weight = published["m"], published.weight
run = published.run(m=m)
biomass = run.biomass(weight) / 1e9  # million tonnes

# %% [markdown]
# ## Two regressions
#
# ### The catch rate
#
# If the VPA is right, trawlers should have caught more in an hour when it says that there were more
# fish. They fished all year, so the stock to compare with is its mean over the year. Fish dwindle
# as $e^{-Zt}$, where $Z = F + M$, and the mean of that is
#
# $$ \bar N = N\,\frac{1 - e^{-Z}}{Z} . $$ (vpa-mean-n)

# %% name="mean-n"
z = run.f.add(m, axis=0)
mean_n = run.n * (1 - np.exp(-z)) / z
youngest, oldest = 2, 5
mean_biomass = (mean_n * weight).loc[youngest:oldest].sum() / 1e9

# %% [markdown]
# The paper finds a correlation of 0.86 between this and the Soviet catch per hour. It leaves out
# the last four years, when few ships fished. It prints its line, but not its catch rates. The
# nearest that we have are the autumn rates in 2J3K, from [the maturation
# paper](../maturation/index.ipynb), for the same eight years.
# <!-- numbers: stated("vpa", "rate_correlation") -->

# %% name="figure-02" tags=["hide-input"]
from capelin_lib.report import (
    ABOUT,
    Computed,
    Given,
    Holds,
    Paper,
    Slider,
    Unavailable,
    glue,
    new_figure,
    show_explorer,
    show_figure,
)

paper = Paper("vpa")
rate = Paper("maturation").table("table_03").loc["CPUE"]
fished = mean_biomass.iloc[:8].set_axis(rate.index)
r = np.corrcoef(fished, rate)[0, 1]


def printed_line(name, x):
    """Return the height of one of the paper's two regression lines."""
    slope, intercept = (
        paper.stated(f"{name}_{p}") for p in ("slope", "intercept")
    )
    return slope * x + intercept


x = np.array([0, 2.8])
figure, axes = new_figure(height=2.9)
axes.plot(
    x, printed_line("rate", x), "--", color="C1", label="the paper's line"
)
axes.plot(
    x,
    np.polyval(np.polyfit(fished, rate, 1), x),
    label="a line through these points",
)
axes.plot(fished, rate, "ko")
for year in rate.index:
    axes.annotate(
        year,
        (fished[year], rate[year]),
        (4, 3),
        textcoords="offset points",
        size=8,
    )
axes.set(
    xlabel=f"Mean biomass at ages {youngest} to {oldest} (million tonnes)",
    ylabel="Tonnes per hour",
    ylim=(0, 7),
)
axes.legend(loc="lower right")
show_figure(
    figure,
    "02",
    "In place of the paper's Figure 2. The points are autumn catch rates in 2J3K. The paper used "
    "yearly rates from all areas.",
    alt=f"The points have a correlation of {r:.2f}. "
    f"{(rate > printed_line('rate', fished)).sum()} of the {len(rate)} lie above the paper's "
    "rising line.",
)
glue(r=f"{r:.2f}")

# %% [markdown]
# With these rates the correlation is {glue:text}`r`. They are a stand-in, and cannot refute the
# paper's figure. They do show that its agreement depends on which catch rates are used.
#
# ### The acoustic surveys
#
# The second line says that Soviet surveys of 2J3K saw about a third of the VPA's biomass. Again the
# points are not printed, and the line leaves out 1982 to 1984. A later compilation of the surveys
# {cite:p}`multispic` has just those three autumns. It also has Soviet spring surveys of the other
# part of the stock, in 3LNO. We set each beside the VPA of its fishing year.

# %% name="figure-03" tags=["hide-input"]
# Million tonnes, by the autumn in which the fishing year opens.
autumn = pd.Series({1982: 611, 1983: 852, 1984: 480}) / 1000
spring = pd.Series({1975: 1050, 1976: 685, 1977: 1000, 1978: 310, 1979: 483})
spring = (
    pd.concat([spring, pd.Series({1981: 109, 1983: 346, 1984: 2880})]) / 1000
)
spring.index -= 1
opening = biomass.set_axis(range(1972, 1984))
opening[1984] = paper.stated("biomass_1985")

figure, (left, right) = new_figure(1, 2, height=3.1)
x = np.array([0.3, biomass.max()])
left.plot(
    x, printed_line("acoustic", x), "--", color="C1", label="the paper's line"
)
left.plot(opening[autumn.index], autumn, "ks", label="2J3K in autumn")
for year, seen in autumn.items():
    left.annotate(
        year, (opening[year], seen), (4, -9), textcoords="offset points", size=8
    )
left.set(
    xlabel="VPA biomass (million tonnes)",
    ylabel="Acoustic biomass (million tonnes)",
    xlim=(0, None),
    ylim=(0, None),
)
left.legend(loc="upper left")
right.plot(opening.loc[:1983], label="VPA, in autumn")
right.plot(spring.index + 0.7, spring, "o", color="C2", label="3LNO in spring")
right.set(xlabel="Autumn of the year", ylabel="Million tonnes")
right.set_ylim(0, max(4.6, 1.05 * biomass.max()))
right.set_xticks(range(1972, 1985, 3))
right.legend(loc="upper right")
ratio, off_line = (
    spring / opening[spring.index],
    autumn / printed_line("acoustic", opening[autumn.index]) - 1,
)
show_figure(
    figure,
    "03",
    "In place of the paper's Figure 3. Left: its line, and the three surveys that it leaves out. "
    "The VPA's biomass for autumn 1984 is the paper's forecast. Right: the VPA and the spring "
    "surveys.",
    alt=f"The three autumn surveys lie within {abs(off_line).max():.0%} of the line. The spring "
    "surveys "
    f"see from {ratio.min():.0%} to {ratio.max():.0%} of the VPA's biomass.",
)
glue(
    below=f"{-off_line.min():.0%}",
    above=f"{off_line.max():.0%}",
    spring_r=f"{spring.corr(opening):.2f}",
    spring_r_before=f"{spring.drop(1983).corr(opening):.2f}",
    vpa_1978=f"{opening[1978]:.2f}",
    spring_1979=f"{spring[1978]:.2f}",
    canadian=f"{Paper('scam_2j3k').stated('acoustic_1978'):.2f}",
)
assert opening[1978] < min(
    spring[1978], Paper("scam_2j3k").stated("acoustic_1978")
), (
    "the VPA's biomass in autumn 1978 is below both the Canadian survey and the next spring's"
)

paper.figures(
    figure_02="Its catch rates are not printed.",
    figure_03="Its surveys are not printed.",
)
at_zero = paper.stated("acoustic_intercept")
at_peak = printed_line("acoustic", biomass.max())
no_rates = Unavailable("Needs the catch rates.")
no_surveys = Unavailable("Needs the surveys of 2J3K before 1982.")
paper.claims(
    no_effort_relation=Unavailable("Needs the effort in all areas."),
    **{
        f"rate_{name}": no_rates
        for name in ("correlation", "slope", "intercept")
    },
    **{
        f"acoustic_{name}": no_surveys
        for name in ("correlation", "correlation_all", "slope", "intercept")
    },
    through_origin=Unavailable(
        f"A remark on the drawing, which we lack. The printed intercept is {at_zero} Mt, on a line "
        f"that rises to {at_peak:.1f}."
    ),
)

# %% [markdown]
# The three autumn surveys lie from {glue:text}`below` below the line to {glue:text}`above` above
# it. The spring surveys follow the VPA's fall, with a correlation of {glue:text}`spring_r_before`
# before 1984. The survey of 1984 is no check, because the VPA's last column was taken from a survey
# of 3LNO in that year. With it, the correlation is {glue:text}`spring_r`.
#
# So the surveys support the *shape* of the decline. Its depth is another matter. For the autumn of
# 1978 the VPA has {glue:text}`vpa_1978` million tonnes in the whole region. A Canadian survey
# quoted in [SCAM 2J3K](../scam_2j3k/findings.ipynb) found {glue:text}`canadian` in the north
# alone, and the next spring's survey found {glue:text}`spring_1979` in the south.
#
# ## The history
#
# The paper tells of a stock that fell for five years as weak year classes followed strong ones, and
# then recovered. That agrees with [our run](model.ipynb#biomass). Where it calls a year class
# average or rich, we go by rank: the middle third, or the upper half. In numbers its “average” 1979
# class is far below the mean.

# %% name="claims-stock-1975" tags=["hide-input"]
stock = run.n.sum() / 1e6
recruits = (run.n.loc[2] / 1e6).set_axis(range(1971, 1983))
rank = recruits.rank(ascending=False)


def trend(series, sign):
    return Holds(
        (sign * np.diff(series) > 0).all(),
        ", ".join(f"{v:.3g}" for v in series),
    )


def derived(value):
    return Computed(value, kind="derived")


assert recruits[1979] < recruits.mean() / 2, (
    "the 1979 year class is less than half the size of the mean one"
)
paper.claims(
    stock_1975=derived(stock["1974-1975"]),
    stock_1980=derived(stock["1979-1980"]),
    steady_decline=trend(stock["1974-1975":"1979-1980"], -1),
    recruits_decline=trend(recruits.loc[1973:1977], -1),
    **{
        f"class_{born}": Computed(recruits[born], kind="repeat")
        for born in (1971, 1973, 1977)
    },
    extremes=Holds(
        list(rank[[1971, 1973, 1977]]) == [1, 2, 12],
        "Ranks among the twelve classes",
    ),
    late_classes=Holds(
        5 <= rank[1979] <= 8 and (rank.loc[1980:] <= 6).all(),
        "They rank {:.0f}, then {:.0f}, {:.0f} and {:.0f} of twelve".format(
            *rank.loc[1979:]
        ),
    ),
    steady_growth=trend(biomass["1979-1980":], 1),
)

# %% [markdown]
# ## The projection
#
# The paper's “1985” is the fishing year 1984-1985. For that year it advises fishing at $F = 0.10$,
# and says that this gives about 200 thousand tonnes. To get there, age the survivors of 1983-1984
# by a year, add new fish at age 2, and apply equation {eq}`vpa-baranov`. The paper does not say
# what it assumed for those *recruits*, or for the weights. We take the plainest choice, the mean of
# the twelve years for both.
# <!-- numbers: advised_f; stated("vpa", "quota") -->

# %% name="next-year"
advised_f = 0.10
mean_weight = weight.mean(axis=1)  # grams


def next_year(run, m, f):
    """Thousands of fish when 1984-1985 opens, and their catch at this F."""
    survivors = run.n["1983-1984"] * np.exp(-run.f["1983-1984"] - m)
    n = survivors.shift(1)  # a year older, and age 6 is gone
    n[2] = run.n.loc[2].mean()
    return n, n * f / (f + m) * (1 - np.exp(-f - m))


n, caught = next_year(run, m, advised_f)
print(f"Stock: {n.sum() / 1e6:.0f} billion, {n @ mean_weight / 1e9:.1f} Mt")
print(f"Quota: {caught @ mean_weight / 1e6:.0f} thousand tonnes")

# %% name="claims-stock-1985" tags=["hide-input"]
numbers, tonnes = n.sum() / 1e6, n @ mean_weight / 1e9
quota = caught @ mean_weight / 1e6
from_older = (caught * mean_weight).drop(2).sum() / 1e6 / quota
paper.claims(
    stock_1985=numbers,
    biomass_1985=tonnes,
    above_1984=Holds(
        numbers > stock.iloc[-1] and tonnes > biomass.iloc[-1],
        f"{numbers:.0f} against {stock.iloc[-1]:.0f} billion; "
        f"{tonnes:.1f} against {biomass.iloc[-1]:.1f} Mt",
    ),
    catch_1985=Holds(
        from_older > 0.5,
        f"{from_older:.0%} of it by weight, at one F for all ages",
    ),
    advised_f=Given("The authors' choice."),
    quota=Computed(quota, ABOUT),
)
glue(
    said=f"{paper.stated('stock_1985'):.0f}",
    theirs=f"{paper.stated('stock_1985') - n.drop(2).sum() / 1e6:.0f}",
    ours=f"{n[2] / 1e6:.0f}",
    before=f"{paper.table('table_04').loc['total'].iloc[-1] / 1e6:.0f}",
)
future = run.project(f=advised_f, recruits=run.n.loc[2].mean())
assert np.allclose([n, caught], [future.n[1984], future.catch[1984]]), (
    "this page and the library project the same stock and catch for 1985"
)

# %% [markdown]
# The quota reproduces. The paper's stock of {glue:text}`said` billion would need
# {glue:text}`theirs` billion recruits, where our mean is {glue:text}`ours`. The text calls that
# stock larger than the year before's, which is true of its weight but not of its numbers: Table 4
# ends at {glue:text}`before` billion.
#
# ## Explore
#
# Try to raise the low biomass of 1979 with the sliders below. It is hard, because the year classes
# in it yielded so few fish. But the paper notes that the fleet had mostly left by then. A small
# catch is also what a large stock gives when it is lightly fished, and only the terminal F tells
# the two apart. The quota rests on it more heavily still.


# %% name="explorer" tags=["hide-input"]
def explore(m_factor, f_factor):
    terminal = {
        name: f_factor * published[name] for name in ("f_last", "f_oldest")
    }
    m = m_factor * published["m"]
    run = published.run(m=m, **terminal)
    caught = next_year(run, m, advised_f)[1] @ mean_weight / 1e6
    line = (run.biomass(published.weight) / 1e6).set_axis(range(1972, 1984))
    return (
        line.to_frame("ages 2 to 6"),
        f"F = {advised_f:g} takes {caught:,.0f} thousand tonnes in 1985.",
    )


show_explorer(
    explore,
    [
        Slider(
            "M, times the paper's",
            [0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5],
            paper=1,
        ),
        Slider(
            "Terminal F, times the paper's",
            [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4],
            paper=1,
        ),
    ],
    "Biomass in the autumn that opens each fishing year, in thousand tonnes",
    "The VPA, with M at every age and F in every terminal cell scaled together.",
    log=True,
)

# %% [markdown]
# ## In summary
#
# Given its terminal F, the VPA reproduces to the rounding of the authors' computer. But that F
# decides the size of every year class, and [the search that is said to give
# it](terminal_f.ipynb) cannot. The paper also leaves unsaid:
#
# - the second condition on the mortality curve;
# - the weights at age, which its tables give away;
# - the recruits and weights of the projection;
# - the data behind both regressions.
#
# Its other [errata](../reference/errata.ipynb) are small.
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# <span id="table-flat"></span>
# **1. Flatten the curve.** Give every age the same natural mortality: change `trial_m = m` to
# `trial_m = 0.3`. What happens to the biomass, and to the quota?

# %% name="try-flat-m" tags=["try"]
trial_m = m

trial = published.run(m=trial_m)
trial_biomass = trial.biomass(weight) / 1e9  # million tonnes
print(pd.DataFrame({"page": biomass, "trial": trial_biomass}).round(2))
print(f"Peak of the 1970s: {trial_biomass.iloc[:8].max():.1f} million tonnes")
trial_catch = next_year(trial, trial_m, advised_f)[1]
print(f"Quota: {trial_catch @ mean_weight / 1e6:.0f} thousand tonnes")

# %% name="answer-flat-m" tags=["remove-input", "answer"]
flat_run = published.run(m=0.3)
flat = flat_run.biomass(weight) / 1e9
flat_ahead = flat_run.project(f=advised_f, recruits=flat_run.n.loc[2].mean())
glue(
    flat_peak=f"{flat.iloc[:8].max():.1f}",
    peak=f"{biomass.max():.1f}",
    flat_quota=f"{flat_ahead.catch[1984] @ mean_weight / 1e6:.0f}",
    quota=f"{quota:.0f}",
    mixed=f"{next_year(flat_run, m, advised_f)[1] @ mean_weight / 1e6:.0f}",
)
assert (flat < biomass).all(), "a flat M lowers the biomass of every year"

# %% [markdown]
# :::{dropdown} Answer
# The biomass is lower in every year, and the peak of the 1970s is {glue:text}`flat_peak` million
# tonnes in place of {glue:text}`peak`. With fewer natural deaths, fewer fish are needed to explain
# the same catches. The quota is {glue:text}`flat_quota` thousand tonnes in place of
# {glue:text}`quota`.
#
# The quota rises because fewer fish die naturally in the projection too. If the smaller stock were
# projected with Tretyak's $M$, the quota would be {glue:text}`mixed` thousand tonnes.
# :::
#
# **2. Doubt one number.** The 1971 year class reached age 6 in 1976-1977. Give it the median
# terminal F of the other years, {glue:text}`median_f`: change `0.022` to `median_f`. Is it still
# the strongest?

# %% name="try-one-number" tags=["try"]
trial_oldest = published["f_oldest"].copy()  # F at age 6, by fishing year
median_f = trial_oldest.drop("1976-1977").median()
trial_oldest["1976-1977"] = 0.022

trial = published.run(m=m, f_oldest=trial_oldest)
for year_class, fish in enumerate(trial.n.loc[2], start=1971):
    print(f"{year_class} class: {fish / 1e6:3.0f} billion at age 2")

# %% name="answer-one-number" tags=["remove-input", "answer"]
usual = published["f_oldest"].copy()
usual["1976-1977"] = usual.drop("1976-1977").median()
changed = published.run(f_oldest=usual).n.loc[2] / 1e6
glue(
    median_f=f"{usual['1976-1977']:.3f}",
    was_1971=f"{recruits[1971]:.0f}",
    now_1971=f"{changed.iloc[0]:.0f}",
    now_1973=f"{changed.iloc[2]:.0f}",
)

# %% [markdown]
# :::{dropdown} Answer
# No. It falls from {glue:text}`was_1971` billion to {glue:text}`now_1971`, far behind the
# {glue:text}`now_1973` of the 1973 class, which is the one that the Canadian papers single out.
# :::
#
# **3. Doubt one digit.** The last F at age 2 is printed as 0.001, so it may be anything from 0.0005
# to 0.0015. Change `0.001` to `0.0015`, and then to `0.0005`. What does that do to the quota?
# <!-- numbers: printed("vpa", "table_03").loc[2, "1983-1984"]; code("f_2 in (#, #)")[::-1] -->

# %% name="try-one-digit" tags=["try"]
trial_last = published["f_last"].copy()  # F in 1983-1984, by age
trial_last[2] = 0.001

trial = published.run(m=m, f_last=trial_last)
trial_catch = next_year(trial, m, advised_f)[1]
print(f"Quota: {trial_catch @ mean_weight / 1e6:.0f} thousand tonnes")

# %% name="answer-one-digit" tags=["remove-input", "answer"]
quotas = []
for f_2 in (0.0015, 0.0005):
    rerun = published.run(f_last=published["f_last"].mask(m.index == 2, f_2))
    quotas.append(next_year(rerun, m, advised_f)[1] @ mean_weight / 1e6)
glue(quotas="{:.0f} to {:.0f}".format(*quotas))

# %% [markdown]
# :::{dropdown} Answer
# The quota becomes {glue:text}`quotas` thousand tonnes, on the rounding of one number.
# :::
