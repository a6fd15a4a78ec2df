# %% [markdown]
# # The real survey
#
# The Norwegian and Russian survey that the paper used is now
# [public](../reference/outside_data.md), from Norway's Institute of Marine Research. It is a later
# version, in which every estimate was recalculated {cite:p}`gjosaeter1998`. It has no sex, and
# comes without weights in the catch. The cod are from ICES's assessment of 2018, and the
# temperature from PINRO. So this page asks whether the paper's findings survive on similar data. It
# cannot match its digits.

# %% name="setup" tags=["outside-data"]
from dataclasses import replace

import numpy as np
import pandas as pd

from capelin_lib.papers.capsex_history import SPRINGS, STOMACHS, BarentsSea
from capelin_lib.papers.capsex_parameters import shipped_parameters

p = shipped_parameters()
sea = BarentsSea(p)  # the surveys, the catches and the cod

# %% [markdown]
# ## The collapse

# %% name="figure-02" tags=["hide-input"]
from capelin_lib.papers.capsex_history import SURVEYS
from capelin_lib.report import (
    Computed,
    Holds,
    Paper,
    Unavailable,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper = Paper("capsex")
survey = sea.survey.loc[SURVEYS]
numbers = survey.drop(columns="weight")
at_age = numbers.mul(survey.weight, axis=0).groupby("year").sum() / 1000
total, age_1 = at_age.sum(axis=1), numbers[1].groupby("year").sum()
ticks = range(1972, 1991, 3)

figure, axes = new_figure(height=2.8)
axes.stackplot(
    SURVEYS, at_age.T, labels=["age 1", "age 2", "age 3", "age 4", "age 5+"]
)
axes.set(ylabel="Capelin (Mt)", xticks=ticks)
figure.legend(loc="outside right center", reverse=True)
show_figure(
    figure,
    "figure_02",
    "Capelin in the September survey. Age 1 was poorly covered before 1981.",
    alt=f"The stock falls from {total[1983]:.1f} Mt in 1983 to {total[1986]:.1f} in 1986, and is "
    f"back at {total[1990]:.1f} in 1990.",
)

cod = sea.cod.loc[SURVEYS]
ripe, unripe = (
    (cod.n * cod.weight * share).groupby("year").sum() / 1000
    for share in (cod.mature, 1 - cod.mature)
)
figure, axes = new_figure(height=2.6)
axes.stackplot(
    SURVEYS, unripe, ripe, labels=["immature", "mature"], colors=["C5", "C3"]
)
axes.set(ylabel="Cod (Mt)", xticks=ticks)
figure.legend(loc="outside right center", reverse=True)
show_figure(
    figure,
    "figure_03",
    "Northeast Arctic cod of age 3 and older, in January.",
    alt=f"Cod fall from {(ripe + unripe).max():.1f} Mt in {(ripe + unripe).idxmax()} to "
    f"{(ripe + unripe).min():.1f} in {(ripe + unripe).idxmin()}.",
)
redrawn = "We draw it from later data, and cannot compare the two."
paper.figures(figure_02=redrawn, figure_03=redrawn)

before = total.loc[:1983]
cod_at_5 = cod.weight.xs(5, level="age")
paper.claims(
    collapse=Holds(
        total[1986] < total[1983] / 10,
        f"From {total[1983]:.1f} to {total[1986]:.1f} Mt",
    ),
    low_years=Holds(
        total.loc[1986:1989].max() < before.min() / 2,
        f"At most {total.loc[1986:1989].max():.1f} Mt; the least before was {before.min():.1f}",
    ),
    recovery=Holds(
        total[1990] > before.mean(),
        f"{total[1990]:.1f} Mt, against a mean of {before.mean():.1f}",
    ),
    few_young_in_1984=Holds(
        age_1[1984] < age_1.loc[1981:1983].min() / 2,
        f"{age_1[1984]:.0f} billion, under half of each of the three years before",
    ),
    cod_growth_fell=Holds(
        cod_at_5[1988] < cod_at_5.loc[:1985].min(),
        f"A cod of age 5 weighed {cod_at_5[1984]:.1f} kg in 1984 and {cod_at_5[1988]:.1f} in 1988",
    ),
)

# %% [markdown]
# ## Maturity and mortality
#
# We run [the double iteration](estimation.ipynb) as the paper chose it, but with one length for
# both sexes and no penalty. It needs the catch of immature fish, which the public data give by age.

# %% name="length"
from capelin_lib.capsex.estimation import bootstrap, estimate

fit = estimate(sea.history)
length = fit.length_at_maturity[0]
again = bootstrap(sea.history, resamples=85, seed=0)[:, 0]

# %% name="figure-mortality" tags=["hide-input"]
from capelin_lib.capsex.estimation import immature_growth, inner_fit


def from_one_age(period, ignored):
    """Return a period's M when the second survey's other age is hidden."""
    both, one = slice(period, period + 2), slice(period, period + 1)
    n = sea.history.n[both].copy()
    n[1, :, ignored - 2] = 0
    pair = replace(
        sea.history,
        n=n,
        weight=sea.history.weight[both],
        catch=sea.history.catch[one],
        catch_weight=sea.history.catch_weight[one],
    )
    return (
        inner_fit(pair, fit.length_at_maturity).mortality[0]
        if n[1, :, 1:3].any()
        else np.nan
    )


printed = paper.table("table_03")
ours = pd.Series(fit.mortality, printed.index)
gap = abs(ours - printed.mortality)
alone = np.array(
    [[from_one_age(t, age) for age in (3, 4)] for t in range(len(ours))]
)
within = printed.mortality.between(
    np.nanmin(alone, 1) - 0.0005, np.nanmax(alone, 1) + 0.0005
)
assert 13.68 < length < 14.00, (
    "the length at maturity lies between the two of Table 1"
)
assert max(ours.iloc[-1], printed.mortality.iloc[-1]) < 0, (
    "the last mortality is below zero, both here and in Table 3"
)
glue(outside=f"{(~within).sum()} of the {len(within)}")

lengths = np.linspace(12.5, 15.5, 61)
figure, (left, right) = new_figure(1, 2, width_ratios=[2, 3])
left.plot(
    lengths, inner_fit(sea.history, np.c_[lengths, lengths]).goal.sum(axis=-1)
)
left.axvspan(13.68, 14.00, color="0.9")
left.set(xlabel="Length at maturity (cm)", ylabel="Goal", ylim=(0, None))
right.plot(SPRINGS, printed.mortality, "o-", label="Table 3")
right.plot(SPRINGS, ours, "s--", label="ours")
right.set(
    xlabel="End of the period",
    ylabel="M per month",
    xticks=range(1974, 1991, 4),
)
right.legend()
show_figure(
    figure,
    "mortality",
    "Left: the goal, with the span between the two lengths of Table 1 in grey. Right: mortality.",
    alt="The goal is least inside the grey band. The two mortalities rise and fall together.",
)
glue(
    length=f"{length:.2f}",
    length_sd=f"{again.std(ddof=1):.2f}",
    printed_sd="{:.2f} and {:.2f}".format(
        *np.sqrt(np.diag(paper.table("table_02").iloc[1:]))
    ),
    r=f"{ours.corr(printed.mortality):.2f}",
    median_gap=f"{gap.median():.3f}",
    far=", ".join(sorted(gap.nlargest(3).index)),
)

# %% [markdown]
# The length at maturity is {glue:text}`length` cm, between the paper's two. Its bootstrap standard
# deviation is {glue:text}`length_sd` cm. Read as variances, the diagonal of Table 2 gives
# {glue:text}`printed_sd` cm, which is wider. We would expect that when each sex has its own length.
#
# The mortalities have a correlation of {glue:text}`r` with the printed ones, and the median gap is
# {glue:text}`median_gap` a month. The widest gaps are in {glue:text}`far`. Could another weighting
# of the two ages close them? Any weighting gives an $M$ between those from age 3 alone and age 4
# alone, and {glue:text}`outside` printed values lie outside that span. So the data differ, or the
# lengths at maturity do. We hold each cell to its printed rounding all the same, and they stay
# open.
#
# Both series end below zero: the survey of 1990 found more fish than that of 1989 could supply.

# %% name="table-03" tags=["hide-input"]
paper.check(
    "table_03",
    Computed(ours.to_frame("mortality"), kind="model"),
    Unavailable("Needs the survey by sex."),
)

# %% [markdown]
# Our growth, with the sexes pooled, ought to fall between the printed growth of females and males.

# %% name="figure-growth" tags=["hide-input"]
growth = immature_growth(sea.history, fit.length_at_maturity)
figure, panels = new_figure(1, 2, height=2.9)
between = {}
for axes, size, unit, pooled in zip(
    panels, ["length", "weight"], ["cm", "g"], growth.T[::2], strict=True
):
    females, males = printed[f"{size}_females"], printed[f"{size}_males"]
    axes.plot(SPRINGS, males, "^", label="males, Table 3")
    axes.plot(SPRINGS, females, "v", label="females, Table 3")
    axes.plot(SPRINGS, pooled, "k.-", linewidth=0.8, label="pooled, ours")
    axes.set(
        ylabel=f"Growth ({unit} a year)",
        xticks=range(1974, 1991, 4),
        ylim=(0, None),
    )
    inside = ((pooled - females) * (pooled - males)).dropna() <= 0
    between[f"between_{size}"] = f"{inside.sum()} of {len(inside)}"
panels[0].legend()
show_figure(
    figure,
    "growth",
    "Growth of immature capelin, at the year in which each period ends.",
    alt="The pooled growth mostly runs between the printed growth of females and of males.",
)
glue(**between)

# %% [markdown]
# It does in {glue:text}`between_length` years for length, and {glue:text}`between_weight` for
# weight.
#
# ## Does a richer variant fit better?
#
# The paper finds that none does significantly, but names no test. Goals of different kinds cannot
# be compared, so we set each variant against the simplest one with the same goal and ages. A paired
# $t$ over the 18 periods says whether its gain is more than chance.
# <!-- numbers: stated("capsex", "periods") -->

# %% name="table-variants" tags=["hide-input"]
from scipy import stats

from capelin_lib.capsex.estimation import Variant, variants

fits = {
    v: estimate(sea.history, v)
    for v in variants(delay=0.5, spawning_survival=0.1)
}
rows = []
for v, found in fits.items():
    simplest = fits[Variant(v.goal, v.oldest)]
    t = (
        np.nan
        if found is simplest
        else stats.ttest_rel(simplest.goal, found.goal).statistic
    )
    rows.append(
        (f"goal {v.goal}, ages 3-{v.oldest}", found.length_at_maturity[0], t)
    )
rows = pd.DataFrame(rows, columns=["variants", "length", "t"])
summary = rows.groupby("variants").agg(
    shortest=("length", "min"), longest=("length", "max"), best_t=("t", "max")
)
show_table(
    summary,
    "variants",
    "Lengths at maturity in cm, over eight variants a row.",
    ".2f",
)

needed = stats.t.ppf(0.975, len(SPRINGS) - 1)
paper.claims(
    simplest_suffices=Holds(
        rows.t.max() < needed,
        f"The best t is {rows.t.max():.2f}; the 5% level needs {needed:.2f}",
    )
)

# %% [markdown]
# ## The winter catch
#
# The rest of the paper needs each spring's spawning stock, and so each winter's catch. We know of
# no table of it that we can cite, and must rebuild it. We have ICES's total for each year, and a
# file of catch at age. That file seems to hold every fish caught in August and September, but only
# the immature ones from October to March. So what it lacks is the maturing fish of *two* seasons.
#
# We separate them by this rule, which we fixed before fitting anything to it.
#
# 1. In autumn both kinds swim together, and a fish's risk from the fleet depends on its length
#    alone, as $e^{kl}$. The known catch of immature fish then fixes that of maturing fish.
# 2. The same $k$ gives the weight of the fish that the file only counts.
# 3. The winter catch of maturing fish is what is left of the year's total.
#
# The more the fleet prefers long fish, the more it took in autumn, and the less is left for winter.
# So we carry three *readings*. The **low** one takes the $k$ that best gives the ages of the
# immature fish caught in autumn. The **central** one does the same for August and September, when
# the whole catch is known. The **high** one has $k = 0$.

# %% name="seas"
from capelin_lib.papers.capsex_parameters import fitted_under

seas = {
    reading: BarentsSea(replace(p, **fitted_under(reading)), reading)
    for reading in ("low", "central", "high")
}
for reading, one in seas.items():
    total = one.winters.catch.sum()
    print(f"{reading:7} k = {one.preference:.2f} per cm: {total:.1f} Mt in all")

# %% name="figure-winter-catch" tags=["hide-input"]
in_october = pd.Series(sea.winters.maturing.sum(axis=1), SPRINGS)
low, central, high = (
    pd.Series(seas[reading].winters.catch, SPRINGS)
    for reading in ("low", "central", "high")
)
figure, axes = new_figure(height=2.8)
axes.bar(
    SPRINGS, in_october, color="0.85", label="maturing in the October before"
)
axes.fill_between(
    SPRINGS,
    low,
    high,
    alpha=0.3,
    lw=0,
    label="winter catch, low to high",
    zorder=2,
)
axes.plot(central, "o-", ms=3, label="central")
axes.set(xlabel="Spring", ylabel="Mt", xticks=range(1974, 1991, 4), ylim=(0, 5))
axes.legend(loc="upper right")
share = central / in_october
show_figure(
    figure,
    "winter_catch",
    "The winter catch under each reading, beside the fish from which it was taken.",
    alt="The catch is always less than October's maturing stock in the central reading, but "
    f"reaches {share.max():.0%} of it in {share.idxmax()}.",
)
assert share.idxmax() == 1983, (
    "the central winter catch takes its largest share of the maturing stock in 1983"
)
assert (share < 1).all(), (
    "the central winter catch is always less than October's maturing stock"
)
glue(catch_1983=f"{central[1983]:.2f}", stock_1983=f"{in_october[1983]:.2f}")

# %% [markdown]
# The fishery was heavy. In 1983 it took {glue:text}`catch_1983` Mt from fish that had weighed
# {glue:text}`stock_1983` Mt in October, before they fattened and before any died.
#
# ## How much do the cod eat?
#
# We need the two numbers of equation {eq}`capsex-predation`. The public data give the capelin that
# a cod of each age ate in each winter, from stomach samples. We run the winters of 1984 to 1989
# from their surveys, with the overlaps of Table 5, and fit what the model's cod eat to what the
# real ones did. The file does not say whether its ration is for a month or for the quarter, so we
# try both.

# %% name="predation"
from capelin_lib.capsex.calibration import fit_predation

rations = {"a quarter": 1, "a month": 3}  # how many make a winter
predation = {}
for reading, one in seas.items():
    winters = one.winters[np.isin(SPRINGS, STOMACHS)]
    for period, times in rations.items():
        eaten = times * one.eaten
        predation[period, reading] = fit_predation(winters, eaten, p)

# %% name="table-predation" tags=["hide-input"]
rows, later = {}, range(1990, 2011)
for (period, reading), q in predation.items():
    one, times = seas[reading], rations[period]
    winters, eaten = one.winters[np.isin(SPRINGS, STOMACHS)], times * one.eaten
    on_offer = (winters.maturing * winters.weight_gain).sum(axis=1)
    ahead = one.winters_of(later).hindcast(q).eaten.sum()
    rows[period, reading] = {
        "scale": q.predation_scale,
        "K (Mt)": q.predation_half,
        "RMS log error": np.sqrt(
            np.mean(np.log(winters.hindcast(q).eaten / eaten) ** 2)
        ),
        "winters short of capelin": (eaten + winters.catch > on_offer).sum(),
        "error in 1990-2010": ahead / (times * one.eaten_in(later).sum()) - 1,
    }
rows = pd.DataFrame(rows).T.rename_axis(["ration for", "catch"])
rows = pd.concat(
    {period: rows.loc[period] for period in rations},
    names=rows.index.names,
)
show_table(
    rows,
    "predation",
    "Predation fitted to the stomachs of six winters, and tested on those of later years.",
    dict(zip(rows, [".2f", ".3f", ".2f", ".0f", "+.0%"], strict=True)),
)
quarter, month = rows.loc["a quarter"], rows.loc["a month"]
assert (quarter["winters short of capelin"] == 0).all(), (
    "no winter is short of capelin if the ration is for a quarter"
)
assert (month["winters short of capelin"] > 0).all(), (
    "a monthly ration leaves some winter short of capelin under every reading of the catch"
)
assert (month["RMS log error"] > quarter["RMS log error"]).all(), (
    "a monthly ration fits the six winters worse under every reading of the catch"
)
assert abs(month.iloc[1, -1]) < abs(quarter.iloc[1, -1]), (
    "with the central catch, the monthly fit comes closer to its total for 1990 to 2010"
)
assert quarter["K (Mt)"]["low"] < 0.00101, (
    "the low catch drives K to the least value that we allow"
)
glue(too_hungry=f"{quarter['error in 1990-2010']['central']:.0%}")

# %% [markdown]
# A winter is short of capelin if cod and fleet together would have taken more than the whole
# maturing stock, even had none died in autumn. Only the monthly ration asks for that, and it also
# fits these six winters worse. We adopt the quarter, with the central catch. One thing speaks
# against it: in the later years, the monthly fit comes closer to its own total.
#
# Six rough points fix two numbers only loosely. The low catch drives $K$ to the least value that we
# allow. And our adopted cod eat {glue:text}`too_hungry` more than the real ones did in 1990
# to 2010. So [the last page](simulations.ipynb#do-the-conclusions-survive-our-assumptions) varies
# both numbers widely.
#
# ## Springs without spawners
#
# Now we can compute each spawning stock as the paper does: from October's survey, through the
# autumn, the cod and the winter catch. This is a *hindcast*. And we meet a problem.

# %% name="spawners"
spawners = pd.DataFrame(
    {name: one.winters.hindcast(one.p).spawners for name, one in seas.items()},
    SPRINGS,
)
no_cod = replace(p, predation_scale=0)
spawners["central, no cod"] = seas["central"].winters.hindcast(no_cod).spawners

for name, column in spawners.items():
    print(f"{name}: no spawners in", *column.index[column == 0])

# %% name="table-spawners" tags=["hide-input"]
classes = seas["central"].year_classes(seas["central"].p)
emptied = classes.spawners == 0
show_table(
    spawners.assign(**{"recruits (billions)": classes.recruits}).rename_axis(
        "spring"
    ),
    "spawners",
    "The hindcast spawning stock in Mt, and the recruits that it gave.",
    ".2f",
    folded=True,
)
assert list(classes.index[emptied]) == [1974, 1975, 1979, 1983, 1985, 1986], (
    "the central reading leaves no spawners in 1974, 1975, 1979, 1983, 1985 and 1986 alone"
)
assert list(spawners.index[spawners["central, no cod"] == 0]) == [1983], (
    "with no cod, 1983 is the only spring without spawners"
)
assert (spawners.loc[[1974, 1975, 1979], "low"] > 0).all(), (
    "the low reading leaves some spawners in 1974, 1975 and 1979"
)
assert (spawners.loc[1983] == 0).all(), (
    "1983 has no spawners under any reading, even with no cod"
)
glue(
    orphans="{:.0f} to {:.0f}".format(
        *classes.recruits[[1974, 1975, 1979]].agg(["min", "max"])
    ),
    few=f"{classes.recruits[[1985, 1986]].max():.0f}",
)

# %% [markdown]
# Every one of these springs gave recruits, so none was truly empty. The spawning stock is a small
# difference between large, uncertain numbers, and it shows.
#
# - **1983** is empty under every reading, even with no cod. The autumn's deaths, at the immature
#   rate, leave too few for the catch. The survey was too low, or maturing fish die less than we
#   suppose.
# - **1985 and 1986** fall in the collapse, and gave {glue:text}`few` billion recruits at most. Few
#   spawners is plausible there.
# - **1974, 1975 and 1979** gave {glue:text}`orphans` billion, so these are plain failures. They
#   need both our cod and our catch: they have spawners with no cod, and under the low reading.
#
# We could pick the reading that gives the fewest empty springs. But that would be choosing an input
# for its result, so we keep the rule and show all three.
#
# ## Recruitment
#
# The paper fits equation {eq}`capsex-recruitment` to its spawning stocks, which it does not print.
# We fit it by least squares to each of ours. We also try the central series without its empty
# springs, and a fixed share of October's maturing stock, which is cruder but never zero.

# %% name="explained"
from capelin_lib.capsex.calibration import fit_recruitment
from capelin_lib.capsex.recruitment import expected_recruits

series = {name: one.year_classes(one.p) for name, one in seas.items()}
classes = series["central"]
series["central, with spawners"] = classes[classes.spawners > 0]
part = 0.4
in_october = pd.Series(sea.winters.maturing.sum(axis=1), SPRINGS)
series[f"{part:.0%} of maturing"] = classes.assign(spawners=part * in_october)


def explained(data, curve):
    """The share of the variance in recruits that a curve accounts for."""
    expected = expected_recruits(data.spawners, data.young, data.older, curve)
    return 1 - np.mean((data.recruits - expected) ** 2) / np.var(data.recruits)


curves = {
    name: fit_recruitment(*data.to_numpy().T, p)
    for name, data in series.items()
}

# %% name="table-recruitment" tags=["hide-input"]
from scipy.optimize import least_squares

from capelin_lib.capsex.calibration import RECRUITMENT

table_8 = shipped_parameters()
names = dict(zip(RECRUITMENT, paper.table("table_08").index, strict=True))
fitted = pd.DataFrame(
    {
        name: {
            printed_name: getattr(curve, field)
            for field, printed_name in names.items()
        }
        | {
            "explained": explained(series[name], curve),
            "by Table 8": explained(series[name], table_8),
        }
        for name, curve in curves.items()
    }
).T.rename_axis("spawners")
show_table(
    fitted,
    "recruitment",
    f"Recruitment fitted to {len(series)} series of spawners, with the share of the variance that "
    "it explains.",
    dict(zip(fitted, [".0f", ".2f", ".2f", ".4f", ".0%", ".0%"], strict=True)),
)

figure, axes = new_figure(height=2.8)
axes.bar(classes.index, classes.recruits, color="0.8", label="survey, at age 2")
for name, style in [("central", "o-"), ("low", "s--")]:
    inputs = series[name].to_numpy().T[:3]
    axes.plot(
        classes.index,
        expected_recruits(*inputs, table_8),
        style,
        label=f"{name} catch",
    )
axes.set(xlabel="Year class", ylabel="Recruits (billions)")
axes.legend()
show_figure(
    figure,
    "year_classes",
    "Recruits in the survey, and as the parameters of Table 8 predict them from our spawners.",
    alt="Both predictions catch the failure of 1983 to 1987. The central one also has false "
    "failures in 1974, 1975 and 1979.",
)

paper.check(
    "table_08",
    Computed(
        fitted.loc["central", list(names.values())].to_frame("estimate"),
        kind="model",
    ),
)


def gain_from_cod(name):
    """Return the share of variance gained by adding young cod to the half-way point."""
    data, curve = series[name], curves[name]
    young_cod = sea.cod.n.xs(3, level="age")[data.index + 3].to_numpy() / 1000

    def residuals(logs):
        p_5, p_6, p_7, half, by_cod = np.exp(logs)
        half = half + p_6 * data.young + p_7 * data.older + by_cod * young_cod
        return p_5 * data.spawners / (half + data.spawners) - data.recruits

    known = [getattr(curve, field) for field in RECRUITMENT]
    limits = np.log(
        [[50, 0.99e-4, 0.99e-4, 0.99e-4, 1e-9], [2000, 100, 0.801, 10, 100]]
    )
    least = min(
        least_squares(residuals, np.log([*known, start]), bounds=limits).cost
        for start in (1e-6, 0.01, 1)
    )
    return (
        1
        - 2 * least / len(data) / np.var(data.recruits)
        - fitted.explained[name]
    )


gains = pd.Series({name: gain_from_cod(name) for name in series})
paper.claims(
    variance_explained=Computed(fitted.explained["central"], kind="model"),
    young_cod_no_help=Holds(
        gains.max() < 0.01,
        f"With each year class of cod counted at age 3, it adds at most {100 * gains.max():.1f} "
        "points in any series. We ask for under 1",
    ),
)
calm = classes.recruits[(classes.older == 0) & (classes.young < 1)]
glue(
    **{
        f"explained_{name.split()[-1]}": f"{fitted.explained[name]:.0%}"
        for name in series
        if name != "high"
    },
    scatter=f"{calm.std():.0f}",
    noise=f"{p.recruitment_noise / 3**0.5:.0f}",
)
assert round(calm.std()) == 83, (
    "year classes away from the herring scatter by 83 billion, as the next page supposes"
)
assert (fitted.P6[list(seas)] < 0.001).all(), (
    "no reading of the catch finds an effect of the 0-group herring"
)

# %% [markdown]
# The ledger takes the central fit. It explains only {glue:text}`explained_central` of the variance,
# since no curve can make recruits from nothing. Without the empty springs the share is
# {glue:text}`explained_spawners`. It is {glue:text}`explained_low` under the low reading, and
# {glue:text}`explained_maturing` with the cruder spawners. So the paper's two thirds is within
# reach.
#
# Its parameters are another matter. No series gives Table 8, and all three hindcasts find no effect
# of the 0-group herring. Only the herring of 1983 left older fish in these years, and that one
# event has to fix two of the four numbers. The simulations use Table 8 as printed.
#
# The paper also says that young cod explain nothing more. We lack its index of them, but the same
# year classes counted at age 3 add nothing either.
#
# One more number matters on the next page. Away from the herring, real year classes scatter with a
# standard deviation of {glue:text}`scatter` billion. Our reading of the paper's noise gives
# {glue:text}`noise`.
