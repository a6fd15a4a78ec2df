# %% [markdown]
# # Two models of one June
#
# On the shoal, fishing and spawning happen at once, and only the mature fish are there. A fish that
# is caught would probably have died of spawning within days. How much that matters depends on
# whether the net or the spawning comes first, and the authors could not tell. So they built one
# model for each view, and hoped that the truth lay between.
#
# Both models rebuild each *cohort*, or year class, backwards. Its last catch and an assumed fishing
# mortality, the *terminal F*, give the number of fish in its last year. Each step back then adds
# the fish that died in the year before. This page writes that start and that step for both models.
#
# | Symbol | Meaning | Unit | In the code |
# |---|---|---|---|
# | $N$ | Fish of one age when the fishery opens | thousands | `n` |
# | $C_b$, $C_d$ | Catch before and during spawning, $C$ in all | thousands | `c_b`, `c_d` |
# | $F_b$, $F_d$ | Their mortality on the *mature* fish, $F$ in all | a season | `f_b`, `f_d` |
# | $M$ | Natural mortality, all of it after the season | per year | `m` |
# | $S$ | Spawning mortality (the paper's Sm): $e^{-S}$ of the spawners live | a season | `s` |
# | $p$ | Proportion mature | none | `p` |
#
# ## The assumptions
#
# Nothing in the catches tells us $M$, $S$ or $p$, so the authors had to supply them. The oldest
# age, 5+, takes in the few older fish, but is treated as one age. $M$ is 0.3 at every age.
# <!-- numbers: m -->
#
# | Age | 3 | 4 | 5+ |
# |---|---|---|---|
# | $p$ | 0.6 | 0.9 | 1 |
# | $S$ | 0.95 | 1.97 | 1.91 |
# <!-- numbers: maturity; spawning_mortality -->

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from capelin_lib.papers.inferred import spawning_catch, spawning_terminal_f

before, during = (part.drop(2) for part in spawning_catch())  # Table 9
catch = before + during

m = 0.3
maturity = pd.Series({3: 0.6, 4: 0.9, "5+": 1.0})
spawning_mortality = pd.Series({3: 0.95, 4: 1.97, "5+": 1.91})

# %% [markdown]
# <span id="figure-02"></span>
# The proportions mature were chosen, not measured. The paper's Figure 2, which we lack, shows what
# lengths they stand for: 157 mm at age 3, 175 mm at age 4, and over 180 mm at age 5+.
# <!-- numbers: [stated("scam_3no", f"length_at_{age}") for age in (3, 4, 5)] -->
#
# The spawning mortalities come from an earlier study's total mortality $Z$, by
#
# $$ Z = M + pS . $$ (scam-3no-linear)
#
# This averages the *rates* of the mature and the immature fish. The models themselves average the
# *survivors*, $e^{-Z} = e^{-M}(1 - p + p\,e^{-S})$, and the two agree only if $S$ is small or $p$
# is 1. The inputs are not printed, but [a later paper](../maturation/index.ipynb) by the same
# authors has figures for age 3 that we can try: $Z = 0.67$ and $p = 0.41$.
# <!-- numbers: z; p -->

# %% name="spawning-mortality"
z, p = 0.67, 0.41
print(f"S from the rates:     {(z - m) / p:.2f}")
print(f"S from the survivors: {-np.log((np.exp(m - z) - 1 + p) / p):.2f}")

# %% name="claims-natural-mortality" tags=["hide-input"]
from itertools import pairwise

from capelin_lib.papers.published import published_3no
from capelin_lib.report import (
    Given,
    Paper,
    Unavailable,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper = Paper("scam_3no")
ages, chosen = (3, 4, 5), Given("An assumption of the paper.")
paper.claims(
    natural_mortality=chosen,
    **{f"mature_at_{age}": chosen for age in (2, *ages)},
    **{f"length_at_{age}": Given("Read from Figure 2.") for age in ages},
    **{
        f"spawning_mortality_{age}": Unavailable(
            "Needs Z and p of a 1974 study."
        )
        for age in ages
    },
)
paper.figures(figure_02="Only three of its points are printed.")

# %% [markdown]
# So this paper's $S$ for young fish is too low by its own model's standard. The later paper uses
# the second rule. We keep the printed values.
#
# ## SCAM 2: the nets come first
#
# We start with the simpler model. The fleet takes its whole catch from the mature fish. Those that
# escape spawn, and then all the survivors face a year of natural death.


# %% name="figure-04" tags=["hide-input"]
def flow_diagram(season):
    """Draw a year from left to right, given what befalls the mature fish."""
    figure, axes = new_figure(height=2.1)
    stops = dict(zip(np.linspace(2.1, 6.5, len(season)), season, strict=True))
    boxes = {(0, 0): "$N$", (4.3, -1): "immature, $(1-p)N$: untouched"}
    boxes |= {(8.3, 0): "natural\ndeath, $M$", (10, 0): "$N_{next}$"}
    boxes |= {(x, 1): words for x, words in stops.items()}
    style = {"boxstyle": "round,pad=0.45", "fc": "#e3f0f8", "ec": "C0"}
    drawn = {
        at: axes.text(
            *at, words, ha="center", va="center", bbox=style
        ).get_bbox_patch()
        for at, words in boxes.items()
    }
    upper = [(0, 0), *((x, 1) for x in stops), (8.3, 0), (10, 0)]
    for path in (upper, [(0, 0), (4.3, -1), (8.3, 0)]):
        for a, b in pairwise(path):
            arrow = {"arrowstyle": "->", "patchA": drawn[a], "patchB": drawn[b]}
            axes.annotate("", b, a, arrowprops=arrow)
    axes.set(xlim=(-0.5, 10.6), ylim=(-1.5, 1.7))
    axes.axis("off")
    return figure


show_figure(
    flow_diagram(
        ["mature,\n$pN$", "fishing, $F$,\ntakes $C$", "spawning,\n$S$"]
    ),
    "figure_04",
    "A year in SCAM 2. We draw it forwards; the calculation runs against the arrows.",
    alt="Mature fish are fished, then spawn, then rejoin the immature fish.",
)

# %% [markdown]
# In symbols:
#
# $$
# C = pN\left(1 - e^{-F}\right), \qquad
# N_{\text{next}} = \left[(1 - p)N + (pN - C)\,e^{-S}\right] e^{-M} .
# $$ (scam-2)
#
# The first equation starts a cohort, since a terminal F makes $N$ its only unknown. The second is
# linear in $N$, so it can be turned round to give the step back:
#
# $$ N = \frac{N_{\text{next}}\,e^{M} + C e^{-S}}{1 - p + p\,e^{-S}} . $$ (scam-2-back)


# %% name="step-2"
def start_2(f, age, year):
    """N in a cohort's last year, from its terminal F."""
    return catch.loc[age, year] / (maturity[age] * (1 - np.exp(-f)))


def step_2(n_next, age, year):
    """N and F, from the same cohort's N a year later."""
    c, p, s = catch.loc[age, year], maturity[age], spawning_mortality[age]
    n = (n_next * np.exp(m) + c * np.exp(-s)) / (1 - p + p * np.exp(-s))
    return n, -np.log(1 - c / (p * n))


# %% [markdown]
# ## SCAM 1: the nets compete with spawning
#
# Here only $C_b$ is taken first. The rest is taken while the fish spawn, so that fishing and
# spawning compete for the same fish.

# %% name="figure-03" tags=["hide-input"]
show_figure(
    flow_diagram(
        [
            "mature,\n$pN$",
            "fishing, $F_b$,\ntakes $C_b$",
            "spawning, $S$, and\nfishing, $F_d$: $C_d$",
        ]
    ),
    "figure_03",
    "A year in SCAM 1.",
    alt="Mature fish are fished, then spawn and are fished together, then rejoin the immature.",
)
paper.figures(
    **dict.fromkeys(("figure_03", "figure_04"), "Ours is drawn from the text.")
)

# %% [markdown]
# Call the mature fish that escape the first fishing the *spawners*, $R = pN - C_b = pNe^{-F_b}$.
# A share $1 - e^{-F_d - S}$ of them die in the season, and the nets get their part of those:
#
# $$
# C_d = R\,\frac{F_d}{F_d + S}\left(1 - e^{-F_d - S}\right), \qquad
# N_{\text{next}} = \left[(1 - p)N + R\,e^{-F_d - S}\right] e^{-M} .
# $$ (scam-1)
#
# At age 5+ the fishing is *complete*: it is taken to go on until no fish is left, so
# $1 - e^{-F_d - S}$ becomes 1 in the catch equation. (The authors still use the second equation for
# that age when they look ahead to 1978.)
#
# No formula solves this, but one number settles everything. Try a value of $F_d$. The first
# equation gives $R$, then $N = (R + C_b)/p$, and then $F_b$ and the survivors follow.


# %% name="season"
def season(f_d, age, year):
    """N, F and next year's N, for a trial F during spawning."""
    c_b, c_d = before.loc[age, year], during.loc[age, year]
    p, s = maturity[age], spawning_mortality[age]
    dying = 1 if age == "5+" else 1 - np.exp(-f_d - s)
    r = c_d * (f_d + s) / (f_d * dying)
    n = (r + c_b) / p
    f_b = np.log(p * n / r)
    return n, f_b + f_d, ((1 - p) * n + r * np.exp(-f_d - s)) * np.exp(-m)


# %% [markdown]
# To start a cohort, search for the $F_d$ that gives the terminal F. To step back, search for the
# one that leaves the right survivors.


# %% name="step-1"
def start_1(f, age, year):
    f_d = brentq(lambda f_d: season(f_d, age, year)[1] - f, 1e-9, f)
    return season(f_d, age, year)[0]


def step_1(n_next, age, year):
    f_d = brentq(lambda f_d: season(f_d, age, year)[2] - n_next, 1e-9, 100)
    return season(f_d, age, year)[:2]


# %% [markdown]
# ## One cohort, step by step
#
# Follow the 1970 year class through both models. It reached age 5+ in 1975, where the middle one of
# the paper's three runs sets $F = 2.85$. ([The next
# page](runs.ipynb#where-the-terminal-f-came-from) says why.) No fish of age 2 is mature, so the
# paper takes that age as $N_3 e^{M} + C_2$, outside the models.
# <!-- numbers: f_oldest[1975] -->

# %% name="cohort"
models = {"SCAM 1": (start_1, step_1), "SCAM 2": (start_2, step_2)}
born = 1970
f_oldest = spawning_terminal_f().loc[1.0]  # at age 5+, by year

cohort = {}
for name, (start, step) in models.items():
    n_5 = start(f_oldest[born + 5], "5+", born + 5)
    n_4, f_4 = step(n_5, 4, born + 4)
    n_3, f_3 = step(n_4, 3, born + 3)
    cohort[name] = n_3, n_4, n_5
    print(f"{name}: N at ages 3, 4, 5+ = {n_3:,.0f}; {n_4:,.0f}; {n_5:,.0f}")
    print(f"        F at ages 3, 4     = {f_3:.2f}; {f_4:.2f}")

# %% name="figure-cohort" tags=["hide-input"]
trial = np.geomspace(0.1, 10, 60)
figure, (left, right) = new_figure(1, 2, height=2.9)
found = cohort["SCAM 1"][2]
_, total, survivors = season(trial, 4, born + 4)
left.loglog(total, survivors / 1e6, label="left by this F")
left.axhline(found / 1e6, color="C1", ls="--", label="found at age 5+")
left.plot(step_1(found, 4, born + 4)[1], found / 1e6, "ko")
left.set(
    xlabel=f"Trial F at age 4 in {born + 4}",
    ylabel=f"Survivors in {born + 5} (billions)",
)
left.set_xticks([0.1, 0.3, 1, 3, 10], ["0.1", "0.3", "1", "3", "10"])
left.set_yticks([0.3, 1, 3], ["0.3", "1", "3"])
left.minorticks_off()
left.legend()
for (name, numbers), shift in zip(cohort.items(), (-0.2, 0.2), strict=True):
    right.bar(np.arange(3) + shift, np.array(numbers) / 1e6, 0.4, label=name)
right.set_xticks(
    range(3), [f"3 in {born + 3}", f"4 in {born + 4}", f"5+ in {born + 5}"]
)
right.set(xlabel="Age", ylabel="Fish (billions)")
right.legend()
more = np.divide(*cohort.values()) - 1
show_figure(
    figure,
    "cohort",
    f"The {born} year class. Left: SCAM 1's search in one step. Right: what each model finds.",
    alt="The survivors fall as the trial F rises, and cross the number found once. SCAM 1 has "
    f"{more.min():.0%} to {more.max():.0%} more fish than SCAM 2.",
)
glue(more_5=f"{more[2]:.0%}", more_3=f"{more[0]:.0%}")
for model, (start, step) in enumerate(models.values(), start=1):
    library = published_3no(model).run()
    for age, older in [(4, "5+"), (3, 4)]:
        for year in range(1972, 1975):
            assert np.allclose(
                step(library.n.loc[older, year + 1], age, year),
                [library.n.loc[age, year], library.f.loc[age, year]],
            ), (
                "this page's steps back give the same numbers as the library "
                "with the paper's settings"
            )
    for cell in [(3, 1977), (4, 1977), ("5+", 1975)]:
        assert np.isclose(
            start(library.f.at[cell], *cell), library.n.at[cell]
        ), (
            "this page starts each cohort with as many fish as the library "
            "does with the paper's settings"
        )

# %% [markdown]
# SCAM 1 finds {glue:text}`more_5` more fish at age 5+, and {glue:text}`more_3` more at age 3. In
# that model, spawning kills many fish before the nets can reach them, so the same catch at the same
# F needs a larger stock.
#
# ## A cell with no solution
#
# The library's `scam1` and `scam2` take these steps for every cohort. A cohort ends either at age
# 5+ or in 1977, so they need a terminal F for the oldest age and for the last year. Ask for the
# middle run of SCAM 2.

# %% name="settings"
from capelin_lib import CellError, scam1, scam2

settings = {
    "m": m,
    "spawning_mortality": spawning_mortality,
    "maturity": maturity,
    "f_oldest": f_oldest,
}
f_last_2 = f_oldest[1977] * np.array([0.55, 1, 1])  # at ages 3, 4 and 5+
try:
    scam2(catch, f_last=f_last_2, **settings)
except CellError as error:
    print(error)

# %% [markdown]
# Both cells are at age 4. Take the later one, in 1976. If nine in ten of those fish were mature and
# the fleet caught $C$ of them, there were at least $C/9$ immature ones. These met no net and did
# not spawn, so all but the natural deaths, a share $e^{-M}$, must turn up the next year.

# %% name="at-least"
p = maturity[4]
at_least = catch.loc[4, 1976] * (1 - p) / p * np.exp(-m)
found = start_2(f_last_2[-1], "5+", 1977)
print(f"At least {at_least:,.0f} must reach age 5+. We find {found:,.0f}.")

# %% [markdown]
# No F is high enough: the data contradict the assumptions. You can see the floor in the left panel
# above, where the curve levels off.
#
# With `unsolved="flag"` the library marks such a cell with an infinite F. It carries on from the
# limit, in which the fleet catches every mature fish: $N = C + N_{\text{next}}\,e^{M}$. This
# amounts to raising $p$ in that cell by just enough. [The next page](runs.ipynb#where-f-is-high)
# shows that the authors did much the same, without saying so.

# %% name="runs"
f_last_1 = f_oldest[1977] * np.array([0.6, 1, 1])
run_1 = scam1(before, during, f_last=f_last_1, **settings, unsolved="flag")
run_2 = scam2(catch, f_last=f_last_2, **settings, unsolved="flag")

# %% name="table-impossible" tags=["hide-input"]
for model, run, label in [(2, run_2, "impossible"), (1, run_1, "possible")]:
    terminal = run.f.loc["5+", 1977]
    caption = f"F in SCAM {model}, from a terminal F of {terminal:g} in 1977."
    show_table(run.f, label, caption, ".2f")
glue(f_1976=f"{run_1.f.loc[4, 1976]:.1f}")
assert found < at_least, (
    "SCAM 2 finds fewer fish at age 5+ in 1977 than the immature survivors alone would give"
)
assert np.isfinite(run_1.f.to_numpy()).all(), (
    "SCAM 1 has a solution in every cell"
)

# %% [markdown]
# SCAM 1 finds more fish at age 5+ in 1977, so it can solve age 4 in 1976. But it needs an F of
# {glue:text}`f_1976`, which leaves almost no spawner alive. Both models are telling us that the
# 1972 year class did not behave as assumed.
