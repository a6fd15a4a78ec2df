# %% [markdown]
# # How far to trust the rates
#
# > **Goal:** measure how a wrong mortality, or a fishery that is left out, moves the maturation
# > rates. **Needs:** [the estimator](model.ipynb). **Time:** about 30 minutes.
#
# The method assumes $M$ and $S$, and ignores fishing. The paper tests the first two and only
# discusses the third. We test all three, on the four year classes that were seen at every age.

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
    figure.set_figwidth(5.2)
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
    panels[0].set(ylabel="Change in the rate (%)")
    panels[1].legend(
        title="Year class", ncols=2, loc="upper center", columnspacing=0.8
    )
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
steady = size.apply(lambda line: line.is_monotonic_decreasing)


def in_every_cell(as_expected):
    """Judge a claim about direction, from a table that is true where it holds."""
    against = (~as_expected).sum().sum()
    return Holds(
        against == 0,
        f"In all but {against} of the cells"
        if against
        else "No rate moves the other way",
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
        + ", ".join(f"{e:.0f}%" for e in mean_size)
        + f". It grows at every step in {steady.sum()} of the {len(steady)} lines",
    ),
    damped=Holds(
        size.max().max() < 75 * shift,
        f"At most {size.max().max():.0f}%, against {shift:.0%}",
    ),
)
at_3 = size.loc[3]
glue(
    tested=f"{at_3.min():.0f}% to {at_3.max():.0f}%",
    unsteady=f"{(~steady).sum()} of the {len(steady)}",
)

# %% [markdown]
# The error is always largest at age 3, where it is {glue:text}`tested`. That is well under the
# third that caused it, as the paper says. It grows with each step back only on average, and
# {glue:text}`unsteady` lines in the figures have a dip. The paper's text quotes ranges that are
# [near ours, but not the same](audit.ipynb#seven-open-numbers).
#
# ## The bias from ignoring F
#
# Fishing kills too, and equation {eq}`maturation-expected` leaves it out. The method blames those
# deaths on spawning, so its rates are too high. The authors say so, and hope that the bias is
# small. Is it?
#
# It is tempting to add the fishing mortality, $F$, to $M$. But $M$ kills immature fish too, and the
# method's premise is that the fleet does not. So let the fleet catch the share $h$ of a cohort, all
# from among its maturing fish. Only $p - h$ are then left to spawn:
#
# $$ e^{M - Z} = 1 - p + (p - h)\,e^{-S} . $$ (maturation-fished)
#
# With $h = 0$, that is equation {eq}`maturation-expected`. Solve for $p$ as before:
#
# $$
# p = \frac{1 - h\,e^{-S}}
# {\dfrac{U_{\text{next}}}{U}\,\dfrac{e^{M}}{p_{\text{next}}} + 1 - e^{-S}} .
# $$ (maturation-corrected)
#
# This is the paper's step, times $1 - h\,e^{-S}$. The factor is close to 1, for a good reason.
# Most of the fish in the nets would have died at spawning anyway.


# %% name="with-fishing"
def with_fishing(u, h):
    """Rates by spawning age, from a cohort's U and h by autumn age."""
    p = {7: 1.0}
    for age in (5, 4, 3, 2):  # in the autumn
        spared = np.exp(-s[age])
        below = u[age + 1] / u[age] * np.exp(m) / p[age + 2] + 1 - spared
        p[age + 1] = min(1, (1 - h[age] * spared) / below)
    return pd.Series(p).drop(7).sort_index()


# %% [markdown]
# Test a new formula where you know the answer. We make up a cohort, follow its fish forward, and
# let the fleet take 40% of the maturing ones each autumn. Then we try three ways to get its rates
# back from its catch rates.
# <!-- numbers: taken -->

# %% name="made-up"
true_p = pd.Series({2: 0.2, 3: 0.6, 4: 0.8, 5: 0.9, 6: 1.0})  # by autumn age
taken = 0.4

n, u, h = 1000, 0 * true_p, 0 * true_p
for age, p in true_p.items():
    maturing, immature = n * p, n * (1 - p)
    caught = taken * maturing
    u[age], h[age] = 0.05 * maturing, caught / n  # any constant will do
    n = (immature + (maturing - caught) * np.exp(-s[age])) * np.exp(-m)

# The library wants a table, so give every year this cohort's catch rates.
steady_years = pd.DataFrame(dict.fromkeys(catch_rate.columns, u))
f_on_all = -np.log(1 - h)
estimates = {
    "the truth": true_p.loc[:5],
    "fishing ignored": rates(catch_rate=steady_years)[1970],
    "F added to M": rates(catch_rate=steady_years, m=m + f_on_all)[1970],
    "with h": with_fishing(u, h),
}
print(f"{'Spawning age':16}", *(f"{age:5}" for age in (3, 4, 5, 6)))
for name, p in estimates.items():
    print(f"{name:16}", *(f"{rate:.3f}" for rate in p))

# %% [markdown]
# Equation {eq}`maturation-corrected` gives back the truth. Ignoring the fishery is a little too
# high. Adding $F$ to $M$ goes too far, and ends further from the truth than doing nothing.
#
# For the real fishery we need $h$. [SCAM 2J3K](../scam_2j3k/model.ipynb) estimates $F$ on all the
# fish of each age, so we take $h = 1 - e^{-F}$ from its run A. That run assumed an earlier
# maturity, so the result is only a guide.

# %% name="bias"
f = published_2j3k("A").run().f


def corrected(born):
    u = {age: catch_rate.loc[age, born + age] for age in (2, 3, 4, 5, 6)}
    h = {age: 1 - np.exp(-f.loc[age, born + age]) for age in (2, 3, 4, 5)}
    return with_fishing(u, h)


bias = base / pd.DataFrame({born: corrected(born) for born in base}) - 1
# If the fleet took every maturing fish, none would outlive the spawning.
worst = base / rates(spawning_mortality=50) - 1

# %% name="table-bias" tags=["hide-input"]
show_table(
    100 * bias.rename_axis("spawning age"),
    "bias",
    "How much too high each year class's rate is if the deaths from fishing are ignored, in per "
    "cent of the corrected rate.",
    "+.1f",
)
paper.claims(
    f_biases_up=in_every_cell(bias >= 0),
    explained_by_weather=Given("Quoted from another study."),
    scam_sensitivity=Given(
        "Quoted from the SCAM 2J3K paper. We test it in that chapter."
    ),
)
truth, ignored, added, with_h = (p.to_numpy() for p in estimates.values())
assert np.allclose(with_h, truth), (
    "the corrected step gives back the rates of the made-up cohort"
)
assert ((truth - added > ignored - truth) & (ignored > truth)).all(), (
    "ignoring the fishery is too high, and adding F to M is too low by more"
)
for born in base:
    seen = {age: catch_rate.loc[age, born + age] for age in catch_rate.index}
    assert np.allclose(with_fishing(seen, 0 * h), base[born]), (
        "with no fishing, this page's step and the library give the same rates"
    )
    shares = [1 - np.exp(-f.loc[age, born + age]) for age in f.index]
    assert (shares < corrected(born)).all(), (
        "each cohort has enough maturing fish to supply its catch"
    )
assert bias.loc[3].max() < at_3.min() / 100, (
    "at age 3 the bias from fishing is less than any error from M or S"
)
glue(
    low=f"{bias.loc[3].min():.1%}",
    high=f"{bias.loc[3].max():.1%}",
    worst=f"{worst.loc[3].max():.0%}",
)

# %% [markdown]
# At age 3 the bias is {glue:text}`low` to {glue:text}`high`. That is less than the effect of an
# error of a third in $M$ or $S$, so on this count the authors' hope was fair. Even if the fleet
# took every maturing fish, ignoring those deaths would cost at most {glue:text}`worst`.
#
# A fleet also thins the schools as it fishes, and so lowers its own catch rate. The paper does not
# discuss that. [An optional page](thinning.ipynb) allows for both effects, and finds a bias of 1%
# to 12% at age 3.
# <!-- numbers: glued("both_low", "maturation/thinning") / 100;
# glued("both_high", "maturation/thinning") / 100 -->
#
# ## Explore
#
# The paper moves $M$ and $S$ by a third. Try more. No setting here brings the mean rate at age 3 up
# to the 0.6 that SCAM 2J3K assumed: the most is {glue:text}`most_at_3`.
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
# If the fleet takes only maturing fish, and all ages of them alike, these capelin mature later than
# SCAM 2J3K assumed. No $M$ or $S$ that we tried brings the mean rate at age 3 up to SCAM's, and
# allowing for the fishery lowers it further. [One of our studies](../beyond/seventies.ipynb) asks
# what that does to SCAM's stock. [The next chapter](../scam_3no/index.ipynb) goes back to 1978, and
# to a fishery on the spawning grounds.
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
# Does the error fade as we walk back, as that of a terminal F does?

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
#
# ## Exercise
#
# **Fishing as a mortality.** Suppose that you know the fishing mortality of the *maturing* fish
# alone. Of those, $e^{-F}$ escape the autumn fishery and go on to spawn. The immature fish are not
# fished. Work out the step back for this case, and write it. You need not cut it at 1.

# %% name="check-fished-step" tags=["remove-input"]
from capelin_lib import maturation_rates
from capelin_lib.report import Exercise


def _step(u, u_next, p_next, m, s):
    return maturation_rates(
        [[u, u], [u_next, u_next]],
        m=m,
        spawning_mortality=s,
        p_oldest=p_next,
        cap=False,
    ).p[0, 0]


def _to_table_5(step):
    row = paper.table("table_04").loc[1972]
    given = (
        row[5],
        row[6],
        1,
        published["m"],
        published["spawning_mortality"][5],
    )
    fished = published_2j3k("A").run().f.loc[5, 1977]
    return (
        f"With no fishing, your step gives {step(*given, 0):.2f} for the 1972 "
        "year class at spawning age 6, and Table 5 prints "
        f"{paper.table('table_05').loc[1972, 6]:.2f}. With SCAM's F of "
        f"{fished:.2f} for those fish, it gives {step(*given, fished):.2f}."
    )


exercise = Exercise(
    right=lambda u, v, p, m, s, f: _step(u, v, p, m, s + f),
    cases=[
        {"u": 20, "u_next": 35, "p_next": 0.7, "m": 0.2, "s": 1.0, "f": 0.5},
        {"u": 64, "u_next": 18, "p_next": 0.9, "m": 0.45, "s": 2.5, "f": 1.2},
        {"u": 9, "u_next": 6, "p_next": 1.0, "m": 0.1, "s": 0.6, "f": 0.1},
    ],
    mistakes={
        "That adds F to M, and so kills immature fish too.": (
            lambda u, v, p, m, s, f: _step(u, v, p, m + f, s)
        ),
        "That is the paper's step, with no fishing.": (
            lambda u, v, p, m, s, f: _step(u, v, p, m, s)
        ),
        "That takes 1 - exp(-F) of the whole cohort. This F acts on the "
        "maturing fish alone, so h has a factor p.": (
            lambda u, v, p, m, s, f: (
                _step(u, v, p, m, s) * (1 + np.expm1(-f) * np.exp(-s))
            )
        ),
        "That is 1 / p. Turn it over.": (
            lambda u, v, p, m, s, f: 1 / _step(u, v, p, m, s + f)
        ),
    },
    ending=_to_table_5,
)


# %% name="exercise-fished-step" tags=["exercise"]
def fished_step(u, u_next, p_next, m, s, f):
    """This autumn's proportion maturing, if F acts on the maturing fish."""
    return ...


exercise.check(fished_step)

# %% [markdown]
# :::{dropdown} Hint 1
# A maturing fish must now get through the fishery and the spawning. What share of them do both?
# :::
#
# :::{dropdown} Hint 2
# Put that share in the place of $e^{-S}$ in equation {eq}`maturation-expected`. The algebra that
# leads to equation {eq}`maturation-solved` is then the same.
# :::
#
# :::{dropdown} Solution
# ```python
# def fished_step(u, u_next, p_next, m, s, f):
#     return 1 / (u_next / u * np.exp(m) / p_next + 1 - np.exp(-s - f))
# ```
#
# So this $F$ belongs with $S$, and not with $M$. To allow for it in the library's
# `maturation_rates`, add it to `spawning_mortality`.
# :::
