# %% [markdown]
# # How far to trust the rates
#
# The method assumes $M$ and $S$, and ignores fishing. The paper tests the first two and only
# discusses the third. We do all three.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.papers.published import published_2j3k, published_maturation

# The paper's settings. Its run() takes any that you wish to change.
published = published_maturation()
catch_rate = published["catch_rate"]
m, s = published["m"], published["spawning_mortality"]


def rates(**changes):
    """The rates of the four complete year classes, by spawning age."""
    settings = {"catch_rate": catch_rate, "m": m, "spawning_mortality": s}
    p = published.run(**settings | changes).p  # autumn ages by years
    return pd.DataFrame(
        {
            born: {age + 1: p.loc[age, born + age] for age in (2, 3, 4, 5)}
            for born in range(1970, 1974)
        }
    )


# %% [markdown]
# ## Errors in M and S
#
# The authors move each mortality up and down by a third, and compute the rates again. Think first
# about the direction. The catch rates fix how fast a cohort seems to shrink. If $M$ takes more of
# the blame, spawning must take less, so the rates fall.

# %% name="base"
shift = 1 / 3
base = rates()
changed = {
    "m_down": rates(m=m * (1 - shift)),
    "m_up": rates(m=m * (1 + shift)),
    "s_down": rates(spawning_mortality=s * (1 - shift)),
    "s_up": rates(spawning_mortality=s * (1 + shift)),
}
error = {case: 100 * (p / base - 1) for case, p in changed.items()}

# %% name="figure-02" tags=["hide-input"]
from capelin_lib.report import (
    Computed,
    Given,
    Holds,
    Paper,
    Slider,
    glue,
    new_figure,
    show_explorer,
    show_figure,
    show_table,
)

paper = Paper("maturation")
for label, symbol, name in [
    ("figure_02", "m", "natural"),
    ("figure_03", "s", "spawning"),
]:
    figure, panels = new_figure(1, 2, height=2.9, sharey=True)
    for axes, way, title in zip(
        panels, ("down", "up"), ("A: {} cut", "B: {} raised"), strict=True
    ):
        axes.axhline(0, color="0.7", lw=0.8)
        for (born, line), marker in zip(
            error[f"{symbol}_{way}"].items(), "osD^", strict=False
        ):
            axes.plot(line, marker=marker, label=born)
        axes.set(
            title=title.format(symbol.upper()) + f" by {shift:.0%}",
            xticks=base.index,
        )
        axes.set(xlabel="Spawning age")
    panels[0].set(ylabel="Change in proportion mature (%)")
    panels[1].legend(title="Year class", ncols=2, loc="upper center")
    show_figure(
        figure,
        label,
        f"The change in each rate when {name} mortality is changed by {shift:.0%}.",
        alt=f"Less {name} mortality raises the rates and more lowers them, most of all at age 3, "
        "where they move by up to "
        f"{max(abs(error[f'{symbol}_{way}'].loc[3]).max() for way in ('down', 'up')):.0f}%.",
    )
paper.figures(
    **dict.fromkeys(
        ("figure_02", "figure_03"), "The text quotes its ranges at age 3."
    )
)

size = pd.concat(error, axis=1).abs()
mean_size = size.mean(axis=1)


def in_every_cell(as_expected):
    """Judge a claim about direction, from a table that is true where it holds."""
    against = (~as_expected).sum().sum()
    return Holds(
        against == 0,
        f"In all but {against} of the cells"
        if against
        else "In every cell that is not held at 1",
    )


signed = {k: e * (1 if "down" in k else -1) for k, e in error.items()}
paper.claims(
    **{
        f"{case}_{end}": Computed(pick(abs(e.loc[3])), kind="model")
        for case, e in error.items()
        for end, pick in [("least", min), ("most", max)]
    },
    directions=in_every_cell(pd.concat(signed) >= 0),
    grows_with_youth=Holds(
        mean_size.is_monotonic_decreasing and (size.idxmax() == 3).all(),
        "Mean size at ages 3 to 6: "
        + ", ".join(f"{e:.0f}%" for e in mean_size),
    ),
    damped=Holds(
        size.max().max() < 75 * shift,
        f"At most {size.max().max():.0f}%, against {shift:.0%}",
    ),
)

# %% [markdown]
# The error grows with each step back, and is largest at age 3. It stays well under the third that
# caused it, as the paper says. But of the eight ends of the ranges that the text quotes for age 3,
# only {glue:text}`exact_hits` are ours.
#
# A rate at that age is small, so one step in its second decimal is a large share of it. Perhaps the
# authors took their percentages from rounded rates.

# %% name="table-ranges" tags=["hide-input"]
from_rounded = {
    case: abs(100 * (p.round(2) / base.round(2) - 1)).loc[3]
    for case, p in changed.items()
}
ranges = {
    (case.replace("_", " "), end): {
        "printed": paper.stated(f"{case}_{end}"),
        "exact": pick(abs(error[case].loc[3])),
        "from rounded rates": pick(from_rounded[case]),
    }
    for case in changed
    for end, pick in [("least", min), ("most", max)]
}
ranges = pd.DataFrame(ranges).T
show_table(ranges, "ranges", "Change in the rate at age 3, in per cent.", ".1f")
miss = abs(ranges.drop(columns="printed").sub(ranges.printed, axis=0))
glue(exact_hits=f"{(miss.exact <= 0.5).sum()}")
assert (miss["from rounded rates"].drop("m up") < 1).all(), (
    "rounded rates bring the three ranges other than that for a higher M to "
    "within a point of the text"
)
assert (miss.loc["m up", "from rounded rates"] > 2).all(), (
    "rounded rates miss both ends of the range for a higher M by more than two points"
)
assert miss.loc[("m up", "most")].is_monotonic_increasing, (
    "rounding brings the top of the range for a higher M no nearer to the text"
)

# %% [markdown]
# Rounding brings three of the four ranges to within a point of the text. But it misses the range
# for a higher $M$, and moves one end of it further away. So it is a hint and not an explanation,
# and these differences stay open. None of them changes the lesson.
# <!-- numbers: (miss["from rounded rates"].groupby(level=0).max() < 1).sum(); len(ranges) / 2 -->
#
# ## The bias from ignoring F
#
# Fishing kills too, and equation {eq}`maturation-expected` leaves it out. That is the same as too
# low an $M$, so it makes the rates too high. The paper says so, and hopes that the bias is small.
# We can measure it, for [SCAM 2J3K](../scam_2j3k/model.ipynb) estimates the fishing mortality, $F$,
# of the same fishery. We add that $F$ to $M$. It rests on assumed maturity itself, so take the
# result as a guide.

# %% name="bias"
f = published_2j3k("A").run().f
# SCAM stops at age 5 and 1978. The cells beyond enter no step here.
f = f.reindex_like(catch_rate).ffill().ffill(axis=1)
bias = base / rates(m=m + f) - 1

# %% name="table-bias" tags=["hide-input"]
show_table(
    100 * bias.rename_axis("spawning age"),
    "bias",
    "Bias from ignoring F, per cent.",
    "+.0f",
)
paper.claims(
    f_biases_up=in_every_cell(bias >= 0),
    explained_by_weather=Given("Quoted from another study."),
    scam_sensitivity=Given(
        "Quoted from the SCAM 2J3K paper. We test it in that chapter."
    ),
)
glue(
    low=f"{bias.loc[3].min():.0%}",
    high=f"{bias.loc[3].max():.0%}",
    tested=f"{size.max().max():.0f}%",
)

# %% [markdown]
# The direction is as the paper says. At age 3 the bias is {glue:text}`low` to {glue:text}`high`,
# against at most {glue:text}`tested` from an error of a third in $M$ or $S$. Unlike those errors,
# it always points the same way.
#
# ## Explore
#
# The paper moves $M$ and $S$ by a third. Try more. No setting here brings the mean rate at age 3 up
# to the 0.6 that the SCAM papers assumed: the most is {glue:text}`most_at_3`.
# <!-- numbers: stated("scam_2j3k", "mature_at_3") -->


# %% name="explorer" tags=["hide-input"]
def explore(m, factor):
    p = rates(
        catch_rate=published["catch_rate"],
        m=m,
        spawning_mortality=factor * published["spawning_mortality"],
    )
    return (
        p,
        f"The mean rate of these year classes at age 3 is {p.loc[3].mean():.2f}.",
    )


most = explore(0, 0.1)[0].loc[3].mean()
assert rates().loc[3].mean() < most < 0.6, (
    "the sliders' lowest mortalities raise the mean rate at age 3, but leave it under 0.6"
)
glue(most_at_3=f"{most:.2f}")
show_explorer(
    explore,
    [
        Slider("M", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8], paper=0.3),
        Slider(
            "S, times the paper's",
            [0.1, 0.25, 0.5, 0.67, 1, 1.33, 1.5, 2],
            paper=1,
        ),
    ],
    "Proportion mature, by spawning age",
    f"The year classes of {base.columns[0]} to {base.columns[-1]}.",
)

# %% [markdown]
# ## In summary
#
# The rates reproduce. The paper leaves unsaid that its equations have a closed form, what it did
# with rates above 1, the hours fished, and the maturity behind its spawning mortalities. Its
# [errata](../reference/errata.ipynb) are small. Its lasting result is that these fish mature later
# than the SCAM papers assumed, and [one of our studies](../beyond/maturity.ipynb) follows that up.
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# <span id="table-creep"></span>
# **1. Let the fleet improve.** Suppose that the trawlers grew a tenth more efficient each year. To
# correct the catch rates for it, change `gain = 0` to `gain = 0.1`. Which way do the rates move?

# %% name="try-better-fleet" tags=["try"]
gain = 0  # in the trawlers' efficiency, each year

efficiency = (1 + gain) ** (catch_rate.columns - 1972)
trial = rates(catch_rate=catch_rate / efficiency)
print(trial.round(2))
for age, rise in (trial / base - 1).mean(axis=1).items():
    print(f"At age {age} the rates rise by {rise:.0%} on average")

# %% name="answer-better-fleet" tags=["remove-input", "answer"]
creep = (
    rates(catch_rate=catch_rate / 1.1 ** np.arange(catch_rate.shape[1])) / base
)
glue(creep=f"{creep.loc[3].mean() - 1:.0%}")
assert (creep >= 1).all().all(), "correcting for a better fleet lowers no rate"

# %% [markdown]
# :::{dropdown} Answer
# Up, by {glue:text}`creep` on average at age 3. Better fishing hid part of each cohort's decline.
# Once we restore that part, the method puts it down to spawning. So an improving fleet makes the
# uncorrected rates too low.
# :::
#
# <span id="table-start"></span>
# **2. Doubt the start.** What if only half of the oldest fish are maturing? Change `1.0` to `0.5`.
# Does the error fade as we walk back, as it does in a VPA?

# %% name="try-start" tags=["try"]
trial = rates(p_oldest=1.0)  # the proportion maturing at autumn age 6
print(trial.round(2))
for age, fall in (1 - trial / base).mean(axis=1).items():
    print(f"At age {age} the rates fall by {fall:.0%} on average")

# %% name="answer-start" tags=["remove-input", "answer"]
start = rates(p_oldest=0.5) / base
glue(
    start_6=f"{1 - start.loc[6].mean():.0%}",
    start_3=f"{1 - start.loc[3].mean():.0%}",
)

# %% [markdown]
# :::{dropdown} Answer
# Yes. The rates fall by {glue:text}`start_6` on average at age 6, and by {glue:text}`start_3` at
# age 3.
# :::
