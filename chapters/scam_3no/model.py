# %% [markdown]
# # Two models of one June
#
# > **Goal:** walk a cohort back through both models, and see why a step can have no solution.
# > **Needs:** [the fishery](index.ipynb) and [the SCAM 2J3K model](../scam_2j3k/model.ipynb).
# > **Time:** about 40 minutes.
#
# On the shoal, fishing and spawning happen at once, and only the mature fish are there. Many of the
# fish in the nets would have died of spawning within days. What a catch says about the stock then
# depends on which comes first, the net or the spawning, and the authors could not tell. So they
# built one model for each view, and hoped that the truth lay between.
#
# The walk is that of SCAM 2J3K. A cohort's last catch and an assumed fishing mortality, the
# *terminal F*, give the number of fish in its last year. Each step back then adds the fish that
# died in the year before. Only the picture of a year is new. It starts in June, and its F falls on
# the *mature* fish alone.
#
# | Symbol | Meaning | Unit | In the code |
# |---|---|---|---|
# | $N$ | Fish of one age when the fishery opens | thousands | `n` |
# | $C_b$, $C_d$ | Catch before and during spawning, $C$ in all | thousands | `c_b`, `c_d` |
# | $F_b$, $F_d$ | The fishing mortality of each, $F$ in all | per season | `f_b`, `f_d` |
# | $M$ | Natural mortality, all of it after the season | per year | `m` |
# | $S$ | Spawning mortality (the paper's Sm) | per season | `s` |
# | $p$ | Proportion mature | none | `p` |
#
# ## The assumptions
#
# Nothing in the catches tells us $M$, $S$ or $p$, so the authors had to supply them. $M$ is 0.3 at
# every age. No fish of age 2 counts as mature, so the models start at age 3.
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
# The proportions mature were chosen, not measured. The spawning mortalities come from an earlier
# study's total mortality $Z$ and proportion mature, by
#
# $$ Z = M + pS . $$ (scam-3no-linear)
#
# This averages the *rates* of the mature and the immature fish. The models themselves average the
# *survivors*, $e^{-Z} = e^{-M}(1 - p + p\,e^{-S})$, as
# [the maturation paper](../maturation/model.ipynb#spawning-mortality) does. Does that matter?
#
# This paper prints neither $Z$ nor that study's $p$. But the maturation paper draws on the same
# study. It prints a $Z$ from Canadian samples, and we inferred the $p$ that it used. Try both rules
# on those.

# %% name="spawning-mortality"
from capelin_lib.report import Paper

later = Paper("maturation").table("table_02")
z_mean = later[["Z_Canadian", "Z_USSR"]].mean(axis=1)
p = (1 - np.exp(m - z_mean)) / (1 - np.exp(-later.spawning_mortality))

z = later.Z_Canadian
by_rates = (z - m) / p
by_survivors = -np.log((np.exp(m - z) - 1 + p) / p)
print("S from the rates:    ", by_rates.round(2).to_list())
print("S from the survivors:", by_survivors.round(2).to_list())

# %% name="claims-natural-mortality" tags=["hide-input"]
from itertools import pairwise

from capelin_lib.papers.published import published_3no
from capelin_lib.report import (
    Given,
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
s_gap = abs(by_rates.to_numpy() - spawning_mortality.to_numpy()).max()
glue(s_gap=f"{s_gap:.2f}")
assert (by_survivors > 1.25 * by_rates).loc[[3, 4]].all(), (
    "averaging the survivors gives a much higher spawning mortality at ages 3 and 4"
)

# %% [markdown]
# The first line is within {glue:text}`s_gap` of the paper's $S$, so these figures are probably near
# the ones that it used. The second line is what its own models call for, and at ages 3 and 4 it is
# much higher. We keep the printed values, since we are rebuilding the paper.
#
# ## SCAM 2: the nets come first
#
# We start with the easier of the two. The fleet takes its whole catch from the mature fish. Those
# that escape spawn, and then all the survivors face a year of natural death.


# %% name="figure-04" tags=["hide-input"]
def flow_diagram(season):
    """Draw a year from top to bottom, given what befalls the mature fish."""
    figure, axes = new_figure()
    figure.set_size_inches(5.4, 3.1)
    start, immature, death, end = (5, 0), (8.3, 2), (5, 4), (5, 5)
    stops = {(2.9, 1 + place): words for place, words in enumerate(season)}
    boxes = stops | {
        start: "$N$, when the fishery opens",
        immature: "immature, $(1-p)N$:\nuntouched",
        death: "natural death, $M$",
        end: "$N_{next}$, a year later",
    }
    style = {"boxstyle": "round,pad=0.35", "fc": "#e3f0f8", "ec": "C0"}
    drawn = {
        at: axes.text(
            *at, words, ha="center", va="center", bbox=style
        ).get_bbox_patch()
        for at, words in boxes.items()
    }
    for path in ([start, *stops, death, end], [start, immature, death]):
        for tail, head in pairwise(path):
            ends = {"patchA": drawn[tail], "patchB": drawn[head]}
            axes.annotate(
                "", head, tail, arrowprops={"arrowstyle": "->", **ends}
            )
    axes.set(xlim=(0, 10), ylim=(5.4, -0.4))
    axes.axis("off")
    return figure


show_figure(
    flow_diagram(["mature, $pN$", "fishing, $F$, takes $C$", "spawning, $S$"]),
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
            "mature, $pN$",
            "fishing, $F_b$, takes $C_b$",
            "spawning, $S$, while fishing, $F_d$, takes $C_d$",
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
# Call the mature fish that escape the first fishing the *spawners*, $N_s = pN - C_b = pNe^{-F_b}$.
# They follow Baranov's equation, with spawning in the place of natural death:
#
# $$
# C_d = N_s\,\frac{F_d}{F_d + S}\left(1 - e^{-F_d - S}\right), \qquad
# N_{\text{next}} = \left[(1 - p)N + N_s\,e^{-F_d - S}\right] e^{-M} .
# $$ (scam-1)
#
# At age 5+ the fishing is *complete*, as at the oldest age of SCAM 2J3K. It is taken to go on until
# no fish is left, so $1 - e^{-F_d - S}$ becomes 1 in the catch equation.
#
# No formula solves this, but one number settles everything. Try a value of $F_d$. The first
# equation gives $N_s$, then $N = (N_s + C_b)/p$, and then $F_b$ and the survivors follow.


# %% name="season"
def season(f_d, age, year):
    """N, F and next year's N, for a trial F during spawning."""
    c_b, c_d = before.loc[age, year], during.loc[age, year]
    p, s = maturity[age], spawning_mortality[age]
    dying = 1 if age == "5+" else 1 - np.exp(-f_d - s)
    spawners = c_d * (f_d + s) / (f_d * dying)
    n = (spawners + c_b) / p
    f_b = np.log(p * n / spawners)
    left = (1 - p) * n + spawners * np.exp(-f_d - s)
    return n, f_b + f_d, left * np.exp(-m)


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
# Follow the 1970 year class through both models. It was last seen at age 5+ in 1975, so it needs a
# terminal F there. The authors tried a low, a middle and a high set of these, and
# [the next page](runs.ipynb#where-the-terminal-f-came-from) shows how they chose them. The middle
# set has $F = 2.85$ for this cohort.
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
figure, (left, right) = new_figure(1, 2)
figure.set_size_inches(5.6, 2.8)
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
left.legend(handlelength=1, borderaxespad=0)
for (name, numbers), shift in zip(cohort.items(), (-0.2, 0.2), strict=True):
    right.bar(np.arange(3) + shift, np.array(numbers) / 1e6, 0.4, label=name)
right.set_xticks(range(3), ["3", "4", "5+"])
right.set(xlabel="Age", ylabel="Fish (billions)")
right.legend(handlelength=1, borderaxespad=0)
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
# The library's `scam1` and `scam2` take these steps for every cohort. Those that were still young
# in 1977, the last year of data, need a terminal F too. In the middle set it is 1.0 at ages 4 and
# 5+. At age 3 it is 0.6 in SCAM 1, and 0.55 in SCAM 2. Ask for SCAM 2.
# <!-- numbers: f_oldest[1977]; f_last_1[0]; f_last_2[0] -->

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
# It refuses two *cells*, that is, two pairs of an age and a year. Take age 4 in 1976. The model has
# one immature fish there for every nine mature ones. The fleet caught $C$ mature fish, so there
# were at least $C/9$ immature ones. These met no net and did not spawn. So a share $e^{-M}$ of them
# must turn up the next year.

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
# amounts to raising $p$ in that cell by just enough. The authors
# [did much the same](guesses.ipynb#where-f-is-high), without saying so.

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
# {glue:text}`f_1976`, which leaves almost no spawner alive. Both models are telling us that
# something is wrong with the inputs for the 1972 year class: its catches, its maturity or its
# terminal F.
#
# ## Exercises
#
# Use only the arguments of each function, since its check will try other fish than these.
#
# **1. A year forward, in one line.** Equation {eq}`scam-2` gives SCAM 2's survivors from the catch.
# A forecast has no catch yet, only an F. Write the survivors from $N$ and $F$.

# %% name="check-survivors" tags=["remove-input"]
from capelin_lib.cohort.scam_3no import Scam1, Scam2
from capelin_lib.report import Exercise


def _right_survivors(n, f, m, p, s):
    return n * Scam2(*np.array([m, s, p])).survival(f)


def _to_table_14a(forward):
    given, stock = published_3no(2), paper.table("table_14a")
    alive = forward(
        stock.loc[3, 1977],
        given["f_last"][3],
        given["m"],
        given["maturity"][3],
        given["spawning_mortality"][3],
    )
    return (
        f"Table 14a has {stock.loc[3, 1977]:,.0f} thousand fish of age 3 in "
        f"1977. With the paper's settings, your line leaves {alive:,.0f} of "
        f"them for 1978. The paper's forecast is {stock.loc[4, 1978]:,.0f}."
    )


first_exercise = Exercise(
    right=_right_survivors,
    cases=[
        {"n": 1000, "f": 0.5, "m": 0.2, "p": 0.4, "s": 1.0},
        {"n": 250, "f": 2.0, "m": 0.45, "p": 0.8, "s": 2.2},
        {"n": 8000, "f": 0.1, "m": 0.1, "p": 1.0, "s": 0.6},
    ],
    mistakes={
        "That fishes the immature fish too, as SCAM 2J3K does. Here they are "
        "not on the shoal.": lambda n, f, m, p, s: (
            n * (1 - p + p * np.exp(-s)) * np.exp(-f - m)
        ),
        "That leaves out the immature fish, a share 1 - p.": (
            lambda n, f, m, p, s: n * p * np.exp(-f - s - m)
        ),
        "That makes every fish mature. A share 1 - p meet no net, and do not "
        "spawn.": lambda n, f, m, p, s: n * np.exp(-f - s - m),
        "Those are the fish left after the season. A year of natural death "
        "follows.": lambda n, f, m, p, s: _right_survivors(n, f, 0, p, s),
        "The immature fish face natural death too.": (
            lambda n, f, m, p, s: n * (1 - p + p * np.exp(-f - s - m))
        ),
    },
    ending=_to_table_14a,
)


# %% name="exercise-survivors" tags=["exercise"]
def survivors_2(n, f, m, p, s):
    """Next year's N in SCAM 2."""
    return ...


first_exercise.check(survivors_2)

# %% [markdown]
# :::{dropdown} Hint
# Follow the two branches of SCAM 2's diagram. A share $e^{-F}$ of the mature fish escape the nets,
# and $e^{-S}$ of those survive spawning.
# :::
#
# :::{dropdown} Solution
# ```python
# def survivors_2(n, f, m, p, s):
#     return n * (1 - p + p * np.exp(-f - s)) * np.exp(-m)
# ```
# :::
#
# **2. A third model.** SCAM 2 puts the whole catch before spawning, and SCAM 1 puts a part of it
# there. Go to the other extreme, and write the step back if the *whole* catch is taken during
# spawning. The fish are of age 3 or 4, so the fishing is not complete. Return $N$ and $F$.


# %% name="check-step-during" tags=["remove-input"]
def _library_step(n_next, c, m, p, s, share_before=0.0):
    year = Scam1(*np.array([m, s, p, share_before]))
    return tuple(map(float, year.back(*np.array([n_next, c], float))))


def _fished_out(n_next, c, m, p, s):
    def fish(f):
        return c * (f + s) / (f * p)

    f = brentq(
        lambda f: _right_survivors(fish(f), f, m, p, s) - n_next, 1e-9, 100
    )
    return fish(f), f


def _mature_only(n_next, c, m, p, s):
    n, f = _library_step(n_next, c, m, p, s)
    return p * n, f


def _three_models(step):
    given, stock = published_3no(1), paper.table("table_11a")
    c_b, c_d = (given[f"catch_{k}"].loc[4, 1975] for k in ("before", "during"))
    biology = given["m"], given["maturity"][4], given["spawning_mortality"][4]
    year = stock.loc["5+", 1976], c_b + c_d, *biology
    return (
        f"Take age 4 in 1975, with Table 11a's {year[0]:,.0f} thousand "
        f"survivors. SCAM 2's step finds {_library_step(*year, 1.0)[0]:,.0f} "
        f"thousand fish, and yours finds {step(*year)[0]:,.0f}. The paper's "
        f"SCAM 1 lies between, at {stock.loc[4, 1975]:,.0f}."
    )


second_exercise = Exercise(
    right=_library_step,
    cases=[
        {"n_next": 300, "c": 120, "m": 0.2, "p": 0.5, "s": 1.0},
        {"n_next": 90, "c": 200, "m": 0.45, "p": 0.85, "s": 2.2},
        {"n_next": 5000, "c": 150, "m": 0.1, "p": 0.3, "s": 0.6},
    ],
    mistakes={
        "That is SCAM 2's step, in which the nets come first. Here they "
        "compete with spawning.": lambda *given: _library_step(*given, 1.0),
        "That is complete fishing, which is for age 5+. Only a share "
        "1 - exp(-F - S) of these spawners die.": _fished_out,
        "A year of natural death lies between the season and n_next.": (
            lambda n, c, m, p, s: _library_step(n, c, 0, p, s)
        ),
        "Your F is right, but your N is only the mature fish.": _mature_only,
        "The numbers are right, but return N first and then F.": (
            lambda *given: _library_step(*given)[::-1]
        ),
    },
    ending=_three_models,
)


# %% name="exercise-step-during" tags=["exercise"]
def step_during(n_next, c, m, p, s):
    """N and F, if the whole catch is taken during spawning."""
    n, f = ..., ...
    return n, f


second_exercise.check(step_during)

# %% [markdown]
# :::{dropdown} Hint 1
# With no catch before spawning, the spawners of equation {eq}`scam-1` are all the mature fish:
# $N_s = pN$. So for a trial $F$, its first half gives $N$.
# :::
#
# :::{dropdown} Hint 2
# That $N$ and $F$ give some survivors, by the line that you wrote in the first exercise. Let
# `brentq` find the $F$ at which they equal `n_next`, as `step_1` does.
# :::
#
# :::{dropdown} Solution
# ```python
# def step_during(n_next, c, m, p, s):
#     def fish(f):
#         return c * (f + s) / (f * (1 - np.exp(-f - s))) / p
#
#     def excess(f):
#         spared = 1 - p + p * np.exp(-f - s)
#         return fish(f) * spared * np.exp(-m) - n_next
#
#     f = brentq(excess, 1e-9, 100)
#     return fish(f), f
# ```
#
# The later the nets come, the more fish have died unseen, and the larger the stock must have been.
# :::
