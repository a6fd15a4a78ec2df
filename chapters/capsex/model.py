# %% [markdown]
# # The model: one year in the Barents Sea
#
# > **Goal:** carry a stock through one year of maturing, cod, growth and recruitment. **Needs:**
# > [CAPSEX's first page](index.ipynb). **Time:** about 75 minutes.
#
# CAPSEX holds the stock on 1 October as numbers by sex, age and length. A year takes it to the next
# 1 October. We follow the first year of a run, 1990 to 1991, and write each process as a short
# function. Here is the calendar.

# %% name="figure-year" tags=["hide-input"]
from capelin_lib.report import (
    ABOUT,
    Computed,
    Given,
    Holds,
    Paper,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper = Paper("capsex")
figure, axes = new_figure(height=2.3)
for row, start, end, words, colour in [
    (1, 0, 3, "$M$ and autumn $F$", "C3"),
    (1, 3, 6, "cod and winter $F$", "C3"),
    (0, 0, 3, "$M$ and autumn $F$", "C5"),
    (0, 3, 12, "$M$; a year's growth by October", "C5"),
]:
    axes.barh(
        row,
        end - start,
        0.7,
        start,
        color=colour,
        edgecolor="white",
        linewidth=2,
    )
    axes.text((start + end) / 2, row, words, ha="center", va="center")
axes.text(
    6.15,
    1,
    "spawn and die; their young meet the herring,\nand join at age 2",
    va="center",
)
axes.set_xticks(
    [0, 3, 6, 12], ["1 October", "1 January", "1 April", "1 October"]
)
axes.set_yticks([0, 1], ["immature", "maturing"])
axes.set(xlim=(0, 12))
show_figure(
    figure,
    "year",
    "The model's year. The survey splits the stock in two, and the parts never meet again.",
    alt="Maturing fish face cod and the winter fishery and die in April. Immature fish live on.",
)

# %% [markdown]
# | Symbol | Meaning | Unit |
# |---|---|---|
# | $N$ | Fish of one sex, age and length $l$ | billions |
# | $M$, $F$ | Natural and fishing mortality | **per month** |
# | $B$ | Biomass of maturing fish; in April, of spawners | million tonnes (Mt) |
# | $A$ | The cod's appetite | Mt a month |
# | $K$ | Biomass of capelin at which the cod satisfy half of it | Mt |
# | $R$ | Recruits: new fish of age 2 | billions |
# | $H_0$, $H_1$ | Herring in their first year, and older ones | an index; billions |
#
# The paper's tables give each year its own mortality, growth and so on. In each year of a run,
# every process takes its value from a year of its own, drawn at random. Here we take their means.

# %% name="setup"
import numpy as np

from capelin_lib.capsex.stock import LENGTHS, starting_stock
from capelin_lib.papers.capsex_parameters import shipped_parameters

p = shipped_parameters()  # the paper's tables, and what we had to supply
stock = starting_stock(p)
n = stock.n  # billions, by sex (female, male), age (2 to 5) and length
weight = stock.first_weight  # grams at each length

m = p.mortality.mean()  # Table 3
growth = p.growth.mean(axis=0)  # Table 3: cm for each sex, then grams
gain = p.weight_gain.mean(axis=0)  # Table 4, by age
overlap = p.overlap.mean()  # Table 5

# %% [markdown]
# ## October: length decides
#
# The Newfoundland models fix the proportion mature at each age. Here it follows from length, so a
# year class that grows fast also dies young:
#
# $$ \text{share maturing} = \frac{1}{1 + e^{4 P_1 (P_2 - l)}} . $$ (capsex-maturation)
#
# Half the fish mature at $l = P_2$, and the 4 makes $P_1$ the slope there.
# <!-- numbers: code("np.exp(# * p_1") -->


# %% name="share-maturing"
def share_maturing(length, p_2, p_1=0.6):
    return 1 / (1 + np.exp(4 * p_1 * (p_2 - length)))


mature_at = 13.68, 14.00  # cm, for females and males: Table 1
females, males = (share_maturing(LENGTHS, p_2) for p_2 in mature_at)
maturing = n * np.array([[females], [males]])
immature = n - maturing
biomass = (maturing @ weight).sum(axis=0) / 1000  # Mt maturing, by age
print(f"{maturing.sum():.0f} of {n.sum():.0f} billion are maturing,", end=" ")
print(f"and they weigh {biomass.sum():.2f} Mt")

# %% name="figure-maturing" tags=["hide-input"]
figure, panels = new_figure(1, 2, height=2.6, sharey=True)
for axes, sex, everyone, ripe in zip(
    panels, ["Females", "Males"], n, maturing, strict=True
):
    axes.bar(LENGTHS, everyone.sum(0), 0.45, color="C5", label="immature")
    axes.bar(LENGTHS, ripe.sum(0), 0.45, color="C3", label="maturing")
    axes.set(title=sex, xlabel="Length (cm)", xlim=(9, 20))
panels[0].set(ylabel="Billions")
panels[1].legend()
show_figure(
    figure,
    "maturing",
    "Our smoothed stock of October 1990, split by lengths at maturity of "
    f"{mature_at[0]:.2f} cm for females and {mature_at[1]:.2f} cm for males.",
    alt=f"The longer fish are maturing: {maturing.sum() / n.sum():.0%} of the stock.",
)

# %% [markdown]
# ## Autumn: the first fishery
#
# From October to December both kinds of fish are caught, and both die at the rate $M$. This is the
# usual catch equation, for three months:
#
# $$
# \text{share alive} = e^{-3(F + M)}, \qquad
# \text{share caught} = \frac{F}{F + M}\left(1 - e^{-3(F + M)}\right) .
# $$ (capsex-autumn)


# %% name="autumn"
def autumn(f):
    """The shares of October's fish that reach January, and that are caught."""
    alive = np.exp(-3 * (f + m))
    return alive, f / (f + m) * (1 - alive)


autumn_f = 0.02
in_january, caught_in_autumn = autumn(autumn_f)

# %% name="figure-autumn" tags=["hide-input"]
trial = np.linspace(0, 0.3, 31)
alive, caught = autumn(trial)
figure, axes = new_figure(height=2.4)
axes.stackplot(
    trial,
    alive,
    caught,
    1 - alive - caught,
    colors=["C5", "C3", "0.85"],
    labels=["alive in January", "caught", "died naturally"],
)
axes.set(
    xlabel="Autumn F (per month)",
    ylabel="Share of October's fish",
    xlim=(0, 0.3),
    ylim=(0, 1),
)
figure.legend(loc="outside right center", reverse=True)
show_figure(
    figure,
    "autumn",
    "The autumn's outcome at each fishing mortality.",
    alt=f"Even with no fishing, {1 - alive[0]:.0%} of the fish die before January.",
)

# %% [markdown]
# ## Winter: the cod
#
# In January the maturing fish leave for the coast, and immature cod lie across their way. A cod's
# appetite rises with its weight $W$ in kg and with the sea temperature $T$ in °C. The *overlap* is
# a yearly factor for how well the two stocks meet:
#
# $$
# A = \text{overlap} \times P_4\, e^{0.104\,T - 0.000112\,T^3 - 1.5}
#     \sum_{\text{ages 3 to 10}} N_{\text{immature cod}}\, W^{0.802} .
# $$ (capsex-appetite)
# <!-- numbers: code("np.exp(# * t - # * t**3 - #)"); code("cod.weight(p) ** #") -->
#
# The paper then turns capelin biomass into a concentration, $c = B/\text{area}$, and adds other
# food, $o$. The cod satisfy a share $(c + o)/(c + o + P_3)$ of their appetite, and a share
# $c/(c + o)$ of what they eat is capelin. Multiply the two, and $c + o$ cancels. Divide by $B$, and
# we have a mortality:
#
# $$
# M_{\text{cod}} = \frac{A}{B + K}, \qquad K = \text{area} \times (o + P_3) .
# $$ (capsex-predation)
#
# That is lucky, for the paper prints none of $P_3$, $P_4$, $o$ and the area. Only two numbers
# matter: a scale for $A$, which absorbs the units, and $K$. We
# [fit both to cod stomachs](spawners.ipynb#how-much-do-the-cod-eat).

# %% name="cod-mortality"
from capelin_lib.capsex import cod


def appetite(cod_n, t=p.temperature):
    """Mt a month, for millions of cod at ages 3 to 10."""
    warmth = np.exp(0.104 * t - 0.000112 * t**3 - 1.5)
    mouths = cod_n * cod.immature(p) @ cod.weight(p) ** 0.802 / 1000
    return overlap * p.predation_scale * warmth * mouths


def cod_mortality(a, b):
    return a / (b + k)


k = p.predation_half  # Mt
young_cod = 400  # millions that reach age 3 each year
a = appetite(cod.next_cod(cod.starting_cod(p), young_cod, p))  # in 1991

# %% name="figure-predation" tags=["hide-input"]
b = np.linspace(0, 4, 81)
figure, (left, right) = new_figure(1, 2, height=2.6)
left.plot(b, b * cod_mortality(a, b))
left.axhline(a, color="C7", ls="--", lw=0.8)
left.text(0, a * 1.02, "the appetite, A", va="bottom")
left.set(
    xlabel="Maturing capelin (Mt)",
    ylabel="Eaten (Mt a month)",
    ylim=(0, 1.2 * a),
)
right.plot(b, cod_mortality(a, b), color="C1")
right.set(
    xlabel="Maturing capelin (Mt)",
    ylabel="Mortality (per month)",
    ylim=(0, None),
)
show_figure(
    figure,
    "predation",
    "What the cod of 1991 eat, and what that means for a capelin.",
    alt=f"The amount eaten levels off below {a:.2f} Mt a month, so mortality falls as capelin "
    "increase.",
)

# %% [markdown]
# A cod can eat only so much, so there is safety in numbers. The other side of this is that the cod
# press hardest on a stock that has already collapsed.
#
# ## The winter fishery, and spawning
#
# The fleet takes a third of its *quota*, in Mt, in the middle of each winter month. Meanwhile the
# fish fatten, so that by April each weighs $g$ times what it did in October. After $t$ months,
#
# $$
# B(t) = \text{share alive} \times \sum_{\text{ages}} B_{\text{October}}\; g^{\,t/6} .
# $$ (capsex-fattening)
#
# Those that reach 1 April spawn, and die.


# %% name="winter"
def winter(alive, quota):
    """The share of October's maturing fish alive on the first of each month."""
    shares = [alive]
    for t in (3.5, 4.5, 5.5):  # the middle of January, February and March
        if_all_alive = biomass @ gain ** (t / 6)
        half_month = np.exp(-cod_mortality(a, alive * if_all_alive) / 2)
        after_fleet = max(alive * half_month - quota / 3 / if_all_alive, 0)
        alive = after_fleet * half_month
        shares.append(alive)
    return np.array(shares)


quota = 0.5
spawners = winter(in_january, quota)[-1] * biomass @ gain
print(f"{spawners:.2f} Mt spawn")

# %% name="figure-winter" tags=["hide-input"]
months = np.array([0, 3, 4, 5, 6])
whole = np.array([biomass @ gain ** (t / 6) for t in months])
paths = {
    f"quota of {q:g} Mt": whole * np.r_[1, winter(in_january, q)]
    for q in (0, quota, 2)
}
figure, axes = new_figure(height=2.7)
for (name, path), marker in zip(paths.items(), "os^", strict=False):
    axes.plot(months, path, marker=marker, label=name)
axes.set_xticks(months, ["1 Oct", "1 Jan", "1 Feb", "1 Mar", "1 Apr"])
axes.set(ylabel="Maturing capelin (Mt)", ylim=(0, None))
axes.legend(loc="lower left")
unfished, *_, hard = paths.values()
show_figure(
    figure,
    "winter",
    "The maturing stock from October to April.",
    alt=f"Without a winter fishery {unfished[-1]:.1f} Mt spawn. A quota of 2 Mt leaves "
    f"{hard[-1]:.1f}.",
)

# %% [markdown]
# ## The immature fish grow
#
# The fish that stayed behind die at the rate $M$ for the other nine months. The survivors are a
# year older next October, and each has gained the same length and weight, $\Delta l$ and
# $\Delta w$, from Table 3:
#
# $$
# N_{\text{next}} = N_{\text{immature}}\, e^{-3F - 12M}, \qquad
# l_{\text{next}} = l + \Delta l, \qquad w_{\text{next}} = w + \Delta w .
# $$ (capsex-growth)


# %% name="a-year-on"
def a_year_on(sex):
    """Numbers, lengths and weights of one sex: 0 for females, 1 for males."""
    survivors = immature[sex] * in_january * np.exp(-9 * m)
    return survivors, LENGTHS + growth[sex], weight + growth[2 + sex]


sex = 0
survivors, length, grams = a_year_on(sex)
ripe = survivors * share_maturing(length, mature_at[sex])
who = ["females", "males"][sex]
print(f"{ripe.sum() / survivors.sum():.0%} of these {who} will mature next")

# %% name="figure-growth" tags=["hide-input"]
figure, axes = new_figure(height=2.5)
axes.bar(
    LENGTHS, immature[sex].sum(0), 0.45, color="C5", label="immature in 1990"
)
axes.bar(
    length,
    survivors.sum(0),
    0.45,
    color="C3",
    alpha=0.85,
    label="the same fish in 1991",
)
axes.axvline(
    mature_at[sex], color="k", ls="--", lw=0.8, label="length at maturity"
)
axes.set(xlabel=f"Length of {who} (cm)", ylabel="Billions", xlim=(9, 20))
axes.legend()
past = survivors[:, length > mature_at[sex]].sum() / survivors.sum()
show_figure(
    figure,
    "growth",
    f"After a year's growth, {past:.0%} of the survivors are past the length at maturity.",
    alt=f"{survivors.sum() / immature[sex].sum():.0%} survive, and they are {growth[sex]:.1f} cm "
    "longer.",
)

# %% [markdown]
# ## The whole year
#
# The library's `step` does all of this, for many runs at once. Every fish must end up somewhere, so
# we let it do the accounts.

# %% name="table-fates" tags=["hide-input"]
from dataclasses import replace

import pandas as pd

from capelin_lib.capsex import Scenario, simulate
from capelin_lib.capsex.parameters import Conditions
from capelin_lib.capsex.recruitment import expected_recruits
from capelin_lib.capsex.year import step

after, season = step(
    replace(stock, n=n, first_weight=weight),
    Conditions(m, np.asarray(growth), np.asarray(gain), a),
    0,
    replace(p, predation_half=k),
    autumn_f=autumn_f,
    quota=quota,
    mature=maturing,
)
fates = pd.Series(
    {
        "caught in autumn": n.sum() * caught_in_autumn,
        "died in autumn": n.sum() * (1 - in_january - caught_in_autumn),
        "caught in winter": season.caught * maturing.sum(),
        "eaten in winter": season.preyed * maturing.sum(),
        "spawned": season.alive * maturing.sum(),
        "died immature after January": immature.sum()
        * in_january
        * (1 - np.exp(-9 * m)),
        "alive next October": after.n.sum(),
    }
)
show_table(
    fates.to_frame("billions"),
    "fates",
    "The fate of the stock of October 1990.",
    ".1f",
)
assert np.isclose(fates.sum(), n.sum()), (
    "the fates in the table add up to the stock of October"
)
first = simulate(
    Scenario(years=1, replicates=1, random=[], autumn_f=autumn_f),
    rule=lambda _: quota,
)
assert np.isclose(first.spawners.item(), spawners), (
    "this page leaves the same spawners as the library does in the paper's mean year"
)
assert np.isclose(
    first.autumn_catch.item(), caught_in_autumn * (n @ weight).sum() / 1000
), (
    "this page takes the same autumn catch as the library does in the paper's mean year"
)
assert np.allclose(
    after.biomass(after.n)[0, 1:], survivors[:-1] @ grams / 1000
), "the survivors on this page weigh the same as the library's females"
assert np.allclose(LENGTHS + after.grown_length[0, 1], length), (
    "the survivors on this page are as long as the library's females"
)

# %% [markdown]
# ## Two years on: the herring
#
# The spawners of one April give the fish of age 2 two and a half years later. The curve is Beverton
# and Holt's. It rises towards $P_5$, and is half way there when the spawners weigh $B_{1/2}$. The
# paper's idea is to let herring push that half-way point up:
#
# $$ R = P_5\,\frac{B}{B_{1/2} + P_6 H_0 + P_7 H_1 + B} . $$ (capsex-recruitment)


# %% name="recruits"
p_5, p_6, p_7, b_half = 274, 0.55, 0.80, 0.0033  # Table 8
herring_1984 = 0.40, 40  # Tables 7 and 6


def recruits(b, h_0, h_1):
    """Billions at age 2, from Mt of spawners and the herring of that spring."""
    return p_5 * b / (b_half + p_6 * h_0 + p_7 * h_1 + b)


print(f"With no herring: {recruits(spawners, 0, 0):.0f} billion")
print(f"With those of 1984: {recruits(spawners, *herring_1984):.0f} billion")

# %% name="figure-recruitment" tags=["hide-input"]
b = np.geomspace(0.001, 3, 100)
seas = {
    "no herring": (0, 0),
    "0-group at its mean": (p.young_herring.mean(), 0),
    "both at their means": (
        p.young_herring.mean(),
        p.herring_event_chance * p.older_herring.sum(),
    ),
    "as in 1984": herring_1984,
}
curves = {name: recruits(b, *herring) for name, herring in seas.items()}
figure, axes = new_figure(height=2.9)
for (name, curve), style in zip(
    curves.items(), ["-", "--", "-.", ":"], strict=True
):
    axes.semilogx(b, curve, style, label=name)
axes.set(xlabel="Spawners (Mt)", ylabel="Recruits (billions)")
figure.legend(loc="outside right center")
show_figure(
    figure,
    "recruitment",
    "Recruitment with the parameters above.",
    alt="Without herring, few spawners give nearly full recruitment. Among the herring of 1984, "
    f"even 3 Mt give {curves['as in 1984'][-1] / p_5:.0%} of it.",
)

few, swamped = (
    recruits(*x) / p_5 for x in [(0.05, 0, 0), (0.5, *herring_1984)]
)
rising = all((np.diff(curve) > 0).all() for curve in curves.values())
paper.claims(
    half_is_tiny=Holds(
        few > 0.9, f"50 kt of spawners give {few:.0%} of the most recruits"
    ),
    herring_dominate=Holds(
        swamped < 0.1, f"Among the herring of 1984, 500 kt give {swamped:.1%}"
    ),
    more_spawners=Holds(
        rising, f"{'Each' if rising else 'Not every'} curve above rises"
    ),
    herring_events=Given("An assumption of the paper."),
)
assert np.allclose(recruits(b, 0.4, 4), expected_recruits(b, 0.4, 4, p)), (
    "this page's recruitment curve is the same as the library's"
)

# %% [markdown]
# Without herring the spawning stock hardly matters, and with them it hardly helps. Notice also that
# the curve for the *mean* herring lies near the worst case, though most years have no older herring
# at all. That will matter in [Fifty years ahead](simulations.ipynb). A run also adds random noise
# to $R$.
#
# ## The cod stock
#
# The cod live their own life: they eat capelin, but neither grow nor starve for it. Each year
# brings between 200 and 600 million of age 3, and the rest grow a year older. The paper says that
# this takes the immature cod to about a million tonnes in about ten years. We count them as arrived
# when within 1% of their final level.
# <!-- numbers: p.cod_recruits_low; p.cod_recruits_high; 1 - code("mean > # * mean[-1]") -->

# %% name="cod-n"
cod_n, mean = cod.starting_cod(p), []
for _ in range(20):
    cod_n = np.array([young_cod, *(cod_n * cod.survival(p))[:-1]])
    mean.append(cod_n * cod.immature(p) @ cod.weight(p) / 1000)
mean = np.array(mean)

# %% name="figure-cod" tags=["hide-input"]
span, usual = len(mean), shipped_parameters()
every = simulate(Scenario(years=span, random=["cod_recruitment"])).cod
arrival = 1 + np.argmax(mean > 0.99 * mean[-1])
assert np.allclose(
    mean, simulate(Scenario(years=20, replicates=1, random=[])).cod[0]
), "this page's cod follow the library's run of 20 years with mean recruitment"
figure, axes = new_figure(height=2.6)
axes.plot(range(1, span + 1), every.T, color="C5", linewidth=0.6)
axes.plot(range(span + 1), [p.start_cod, *mean], color="C6")
axes.set(xlabel="Years after 1990", ylabel="Immature cod (Mt)", ylim=(0, None))
axes.set_xticks(range(0, span + 1, 5))
show_figure(
    figure,
    "cod",
    f"The cod stock in {len(every)} runs with {usual.cod_recruits_low:g} to "
    f"{usual.cod_recruits_high:g} million recruits a year, and in black with {young_cod:g} million "
    "every year.",
    alt=f"Immature cod start at {p.start_cod:.1f} Mt and end at {mean[-1]:.1f} Mt.",
)
stated = Given("An assumption of the paper.")
paper.claims(
    cod_biomass=Computed(mean[9], ABOUT),
    cod_years=Computed(arrival, ABOUT),
    **dict.fromkeys(
        ["cod_m", "cod_f", "cod_recruits_low", "cod_recruits_high"], stated
    ),
    **dict.fromkeys(
        ["weight_power", "warmth_linear", "warmth_cubic", "warmth_constant"],
        stated,
    ),
    maturation_slope=stated,
)
glue(cod_level=f"{mean[9]:.2f}", cod_arrival=f"{arrival}")

# %% [markdown]
# Ours reach {glue:text}`cod_level` Mt in {glue:text}`cod_arrival` years. The picture is the
# paper's, but both numbers miss the 10% that we allow an approximate figure. Our cod come from an
# assessment made decades later, which may be the reason.
# <!-- numbers: ABOUT.relative -->
#
# ## Exercises
#
# **1. Where the cod settle.** The loop above ran for years to find the cod's final level. Find it
# with no loop over years. The same `recruits`, in millions, enter the youngest age each year.
# `survival`, `immature` and `kg` are arrays by age, and no cod outlives the last age. Return the Mt
# of immature cod.


# %% name="check-settled-cod" tags=["remove-input"]
from capelin_lib.report import Exercise


def _cod_with(reaching):
    return lambda recruits, survival, immature, kg: (
        recruits * reaching(survival) * immature @ kg / 1000
    )


_settled = _cod_with(lambda survival: np.cumprod([1, *survival[:-1]]))
_our_cod = young_cod, cod.survival(p), cod.immature(p), cod.weight(p)
assert np.isclose(_settled(*_our_cod), mean[-1]), (
    "the exercise's cod settle where those of the page and the library do"
)


def _cod(recruits, *by_age):
    names = "survival", "immature", "kg"
    return {"recruits": recruits} | dict(
        zip(names, np.array(by_age), strict=True)
    )


cod_exercise = Exercise(
    right=_settled,
    cases=[
        _cod(500, [0.8, 0.5, 0.4], [1, 0.7, 0.2], [0.5, 1.5, 3]),
        _cod(120, [0.6, 0.7, 0.3, 0.2], [1, 0.9, 0.5, 0.1], [0.4, 1, 2, 4]),
    ],
    mistakes={
        "That kills some recruits before they are counted. All of them reach "
        "the youngest age.": _cod_with(np.cumprod),
        "To reach an age, a cod must live through all the ages before it.": (
            _cod_with(lambda survival: np.r_[1, survival[:-1]])
        ),
        "That is all the cod. Count only the immature ones.": (
            lambda recruits, survival, _, kg: _settled(
                recruits, survival, 1, kg
            )
        ),
        "Millions of fish times kg are thousands of tonnes. Return Mt.": (
            lambda *given: 1000 * _settled(*given)
        ),
    },
    ending=lambda settle: (
        f"With {young_cod:g} million recruits, your cod settle at "
        f"{settle(*_our_cod):.2f} Mt. The black line above ends at "
        f"{mean[-1]:.2f}, and the paper says about a million tonnes."
    ),
)


# %% name="exercise-settled-cod" tags=["exercise"]
def settled_cod(recruits, survival, immature, kg):
    """Mt of immature cod, once every age comes from the same recruitment."""
    millions = ...  # at each age
    return np.sum(millions * ...)


cod_exercise.check(settled_cod)

# %% [markdown]
# :::{dropdown} Hint
# When every year class starts alike, the stock at age looks like one cohort through its life.
# `np.cumprod` multiplies the survivals up, but the youngest age has lost nothing yet.
# :::
#
# :::{dropdown} Solution
# ```python
# def settled_cod(recruits, survival, immature, kg):
#     millions = recruits * np.cumprod([1, *survival[:-1]])
#     return (millions * immature * kg).sum() / 1000
# ```
# :::
#
# **2. Grow fast, die young.** Follow fish of one sex through three Octobers. `n` holds their
# numbers at each `length` in the first. Each October the maturing fish leave for good, and the rest
# then grow by `cm`. Return the share of the fish present that is maturing, in each October. You may
# call `share_maturing`. Other deaths take all lengths alike, so you can leave them out. The check
# compares your answer with the section [The immature fish grow](#the-immature-fish-grow).


# %% name="check-three-octobers" tags=["remove-input"]
from capelin_lib.capsex.maturation import proportion_mature


def _octobers_with(leave=1, grow=(0, 1, 2), of_first=False):
    """Three Octobers, with some of their parts changed."""

    def octobers(n, length, cm, p_2, p_1):
        first, shares = n.sum(), []
        for years in grow:
            # The library's curve is for its own length groups, so we shift P2.
            shifted = p_2 - (length + years * cm) + LENGTHS[0]
            ripe = n * proportion_mature(shifted, p_1)[:, 0]
            shares.append(ripe.sum() / (first if of_first else n.sum()))
            n = n - leave * ripe
        return shares

    return octobers


def _fish(n, length, cm, p_2, p_1):
    n, length = np.array([n, length], float)
    return {"n": n, "length": length, "cm": cm, "p_2": p_2, "p_1": p_1}


def _our_females(follow):
    slowest = p.growth[:, 0].min()
    curve = p.female_length_at_maturity, p.maturation_slope
    usual, slow = (
        follow(stock.n[0].sum(0), LENGTHS, cm, *curve)
        for cm in (p.growth[:, 0].mean(), slowest)
    )
    return (
        f"Of our females, {usual[0]:.0%} mature in 1990, and {usual[1]:.0%} of "
        "the rest in 1991. With the paper's settings, the section “The immature fish grow” above "
        f"prints that second number. With Table 3's slowest growth, {slowest:.2f} cm, it is "
        f"{slow[1]:.0%}."
    )


octobers_exercise = Exercise(
    right=_octobers_with(),
    cases=[
        _fish([50, 30, 20], [11, 12.5, 14], 1.5, 14, 0.6),
        _fish([5, 20, 10, 1], [10, 11, 12, 13], 1.0, 13, 0.3),
    ],
    mistakes={
        "The maturing fish spawn and die. Take them out before the next "
        "October.": _octobers_with(leave=0),
        "The fish that stay must grow.": _octobers_with(grow=(0, 0, 0)),
        "The first October comes before any growth.": (
            _octobers_with(grow=(1, 2, 3))
        ),
        "They grow again in the second year.": _octobers_with(grow=(0, 1, 1)),
        "Those are shares of the first October's fish. Divide by the fish "
        "that are still there.": _octobers_with(of_first=True),
        "Pass `p_1` on to `share_maturing`.": (
            lambda *given: _octobers_with()(*given[:-1], 0.6)
        ),
    },
    ending=_our_females,
)


# %% name="exercise-three-octobers" tags=["exercise"]
def three_octobers(n, length, cm, p_2, p_1):
    """The share of the fish present that is maturing, in each October."""
    shares = []
    for _ in range(3):
        ripe = n * share_maturing(length, ..., ...)
        shares.append(ripe.sum() / ...)
        n, length = ..., ...
    return shares


octobers_exercise.check(three_octobers)

# %% [markdown]
# :::{dropdown} Hint
# Keep each group of fish in its place in `n`, and change its `length`. The fish that stay are
# `n - ripe`.
# :::
#
# :::{dropdown} Solution
# ```python
# def three_octobers(n, length, cm, p_2, p_1):
#     shares = []
#     for _ in range(3):
#         ripe = n * share_maturing(length, p_2, p_1)
#         shares.append(ripe.sum() / n.sum())
#         n, length = n - ripe, length + cm
#     return shares
# ```
#
# Newfoundland's SCAMs take such shares as constants. Here a poor year for growth lowers them.
# :::
#
# **3. Set a quota.** The page's `winter` goes from a quota to the survivors. A manager needs the
# other direction. Return the quota that leaves `target` Mt of spawners on 1 April, when a share
# `alive` of October's maturing fish reach January. If even no fishing leaves too few, return 0. Use
# the page's `winter`, `biomass` and `gain`.


# %% name="check-quota-for" tags=["remove-input"]
from scipy.optimize import brentq as _brentq

from capelin_lib.capsex.year import forecast as _forecast


def _left(quota, alive):
    sea = Conditions(
        -np.log(alive) / 3, np.asarray(growth), np.asarray(gain), a
    )
    return _forecast(
        biomass, sea, replace(p, predation_half=k), quota=quota
    ).spawners


def _quota(target, alive):
    if _left(0, alive) <= target:
        return 0
    return _brentq(lambda quota: _left(quota, alive) - target, 0, 1000)


def _our_quotas(solve):
    return (
        f"To leave the page's {spawners:.2f} Mt, you allow "
        f"{solve(spawners, in_january):.2f} Mt, and its quota was {quota:g}. "
        "The paper says that managers once took 0.5 Mt of spawners as a lower limit. That would "
        f"allow at most {solve(0.5, in_january):.2f} Mt."
    )


quota_exercise = Exercise(
    right=_quota,
    cases=[
        {"target": 0.8, "alive": 0.6},
        {"target": 0.2, "alive": 0.9},
        {"target": 1.5, "alive": 0.3},
    ],
    mistakes={
        "A tonne caught is not a tonne fewer in April. That fish would have "
        "fattened, or a cod would have eaten it. Solve for the quota.": (
            lambda target, alive: max(_left(0, alive) - target, 0)
        ),
        "That leaves out the cod. Use `winter`, and solve for the quota.": (
            lambda target, alive: max(alive * biomass @ gain - target, 0)
        ),
        "The spawners have fattened since October. Weigh them with `gain`.": (
            lambda target, alive: _quota(
                target * (biomass @ gain) / biomass.sum(), alive
            )
        ),
        "That uses the page's `in_january`. Use the argument `alive`.": (
            lambda target, alive: _quota(target, in_january)
        ),
    },
    ending=_our_quotas,
)

# %% name="exercise-quota-for" tags=["exercise"]
from scipy.optimize import brentq


def quota_for(target, alive):
    """The winter's quota that leaves `target` Mt to spawn."""

    def surplus(quota):
        return ...  # Mt of spawners above the target

    if surplus(0) <= 0:
        return 0
    return brentq(surplus, ..., ...)


quota_exercise.check(quota_for)

# %% [markdown]
# :::{dropdown} Hint 1
# `winter` returns shares of October's fish, and the last is for 1 April. If all of them had lived,
# they would then weigh `biomass @ gain`.
# :::
#
# :::{dropdown} Hint 2
# `brentq(f, low, high)` finds where `f` is zero. It needs one quota that is too small, and one that
# is surely too large.
# :::
#
# :::{dropdown} Solution
# ```python
# from scipy.optimize import brentq
#
#
# def quota_for(target, alive):
#     def surplus(quota):
#         return winter(alive, quota)[-1] * biomass @ gain - target
#
#     if surplus(0) <= 0:
#         return 0
#     return brentq(surplus, 0, 100)
# ```
#
# This is an *escapement* rule, for a winter that is known exactly.
# [A real quota](../beyond/forecast.ipynb) must also allow for the errors in the survey and the cod.
# :::
