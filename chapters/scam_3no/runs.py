# %% [markdown]
# # The six runs: Tables 10 to 16
#
# > **Goal:** set the terminal F from fishing effort, run both models, and judge how near we come to
# > the paper. **Needs:** [the two models](model.ipynb). **Time:** about 25 minutes.
#
# The walk back needs a place to start for every cohort. So we first choose those, and then rebuild
# the whole stock from the catches and the paper's assumptions.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib import scam1, scam2
from capelin_lib.papers import inferred
from capelin_lib.report import Paper

paper = Paper("scam_3no")
before, during = inferred.spawning_catch()  # Table 9
catch = before + during
weight = inferred.spawning_fishery().weight  # of a spawner in each year, in g

m = 0.3
maturity = pd.Series({3: 0.6, 4: 0.9, "5+": 1.0})
spawning_mortality = pd.Series({3: 0.95, 4: 1.97, "5+": 1.91})

# %% [markdown]
# ## Where the terminal F came from
#
# The last time that we see a cohort, we know its catch but not its survivors. The catch could be a
# large share of a few fish, or a small share of many. Only an assumption can say which, and that is
# the *terminal F*. The higher it is, the smaller the stock comes out.
#
# A cohort is last seen either at the oldest age or in the last year. So the terminal F fills two
# edges of the table, and the model works out the rest.

# %% name="figure-terminal-f" tags=["hide-input"]
from capelin_lib.cohort.scam_3no import Scam1
from capelin_lib.papers.published import published_3no
from capelin_lib.report import (
    Computed,
    Given,
    Tolerance,
    glue,
    new_figure,
    show_figure,
    show_table,
)

assumed = paper.table("table_11b")
figure, axes = new_figure()
figure.set_size_inches(5.4, 2.3)
box = {"boxstyle": "round,pad=0.4", "fc": "#fbe3c8", "ec": "C1"}
back = {"arrowstyle": "->", "color": "C0", "shrinkA": 19, "shrinkB": 7}
for place, age in enumerate(assumed.index):
    for year, value in assumed.loc[age].items():
        if age == "5+" or year == 1977:
            axes.text(
                year, place, f"{value:.2f}", ha="center", va="center", bbox=box
            )
        else:
            axes.plot(year, place, "o", color="C0")
            axes.annotate(
                "", (year, place), (year + 1, place + 1), arrowprops=back
            )
axes.set_yticks(range(3), assumed.index)
axes.set(xlim=(1971.5, 1977.5), ylim=(2.5, -0.5), xlabel="Year", ylabel="Age")
show_figure(
    figure,
    "terminal_f",
    "The terminal F of the paper's middle run of SCAM 1, per season. Each box is assumed. Each "
    "arrow is a step back along a cohort, and each dot is a result.",
    alt="Assumed values of F fill the row of age 5+ and the column of 1977. Arrows lead from them "
    "diagonally to younger ages in earlier years.",
)

# %% [markdown]
# The authors made all eight boxes follow from one choice: F at age 5+ in 1977. They tried 0.8, 1.0
# and 1.2, and give no reason for those. Unlike the authors of
# [SCAM 2J3K](../scam_2j3k/tuning.ipynb), they did not tune it to any data.
# <!-- numbers: [design[table][1] for table in (10, 11, 12)] -->
#
# **The earlier years.** Twice the fishing should give twice the F. So they scaled their choice by
# *effort*, the days fished. That is the catch in tonnes over a catch rate, for which they took the
# Soviet one for June in Division 3N. The paper does not print the weight of a fish, so
# [we infer it](#weights-and-tonnes).

# %% name="june-rate"
june_rate = pd.Series([49.4, 47.5, 50.1, 42.3, 44.5, 37.9], range(1972, 1978))
tonnes = catch.sum() * weight.loc[:1977] / 1000
effort = tonnes / june_rate
print((effort / effort[1977]).round(2).to_string())

# %% [markdown]
# That is the bottom row of the picture. The low and the high runs multiply it by their own F.
#
# **The younger ages in 1977.** Age 4 takes the F of age 5+. Age 3 seemed to be fished less, so it
# takes a share of that. The share is the mean F at age 3 over that at age 4, in 1972 to 1975 of the
# authors' middle run. Those years do not depend on the share, so the argument is not circular.

# %% name="mean-f"
mean_f = {}
for model, item in [(1, "table_11b"), (2, "table_14b")]:
    mean_f[model] = paper.table(item).loc[:, :1975].mean(axis=1)
    at_3, at_4 = mean_f[model][3], mean_f[model][4]
    print(f"SCAM {model}: {at_3:.4f} / {at_4:.4f} = {at_3 / at_4:.3f}")

# %% [markdown]
# The authors rounded the means before dividing, and so got 0.60 and 0.55. The text works this out
# for SCAM 1 alone, but SCAM 2's tables show that it was done again.
# <!-- numbers: share_at_3[1]; share_at_3[2] -->

# %% name="claims-mean-f-3" tags=["hide-input"]
rates = paper.table("table_02")
division = rates.division.mask(rates.division == "").ffill()
in_june = rates.catch_rate[(division == "3N") & (rates.months == "June")]
assert np.allclose(june_rate, in_june), (
    "the catch rates are those of Table 2 for June in Division 3N"
)
share_in_14b = paper.table("table_14b").loc[3, 1977]
assert round(round(at_3 + 1e-9, 2) / round(at_4, 2), 2) == share_in_14b, (
    "the two rounded means of F give the share of the terminal F that SCAM 2 uses at age 3"
)

paper.claims(
    mean_f_3=mean_f[1][3],
    mean_f_4=mean_f[1][4],
    f_ratio=paper.stated("mean_f_3") / paper.stated("mean_f_4"),
)

# %% [markdown]
# ## Two models, three choices
#
# That makes six runs. The paper numbers their tables 10 to 15, with the stock in part *a* and F in
# part *b*. We take the terminal F as printed, since it is the authors' assumption.

# %% name="six-runs"
# Each table's model, and its F at age 5+ in 1977.
design = {10: (1, 0.8), 11: (1, 1.0), 12: (1, 1.2)}
design |= {13: (2, 0.8), 14: (2, 1.0), 15: (2, 1.2)}
share_at_3 = {1: 0.60, 2: 0.55}  # of that F, in each model
oldest = inferred.spawning_terminal_f()  # row 5+ of part b, for each choice


def assess(model, f, maturity=maturity):
    """One run, from the catches and the assumptions alone."""
    catches = [before, during] if model == 1 else [catch]
    return (scam1 if model == 1 else scam2)(
        *(part.drop(2) for part in catches),
        m=m,
        spawning_mortality=spawning_mortality,
        maturity=maturity,
        f_last=[share_at_3[model] * f, f, f],
        f_oldest=oldest.loc[f] if f in oldest.index else f * oldest.loc[1.0],
        unsolved="flag",
    )


exact = {table: assess(model, f) for table, (model, f) in design.items()}

# %% name="figure-gaps" tags=["hide-input"]
printed = {table: paper.table(f"table_{table}a") for table in design}
LEVELS = ["table", "age", "year"]


def by_cell(tables):
    """Return ages-by-years tables as one series, by table, age and year."""
    cells = {
        (table, age, year): value
        for table, frame in tables.items()
        for age, row in frame.iterrows()
        for year, value in row.dropna().items()
    }
    return pd.Series(cells).rename_axis(LEVELS)


def by_year(cells):
    return cells.unstack("year", sort=False).rename_axis(columns=None)


printed_n = by_cell(printed)
printed_f = by_cell({t: paper.table(f"table_{t}b") for t in design})
exact_n = by_cell({t: run.n for t, run in exact.items()})
exact_f = by_cell({t: run.f for t, run in exact.items()})
gap = printed_n.reindex(exact_n.index) / exact_n - 1

figure, panels = new_figure(1, 2, sharey=True)
figure.set_size_inches(5.6, 2.8)
for model, axes in zip((1, 2), panels, strict=True):
    tables = [t for t in design if design[t][0] == model]
    axes.axhline(0, color="C7", lw=0.8)
    for age, marker, shift in [(3, "o", -0.2), (4, "s", 0), ("5+", "^", 0.2)]:
        cells = gap.xs(age, level="age").loc[tables]
        years = cells.index.get_level_values("year") + shift
        axes.plot(years, 100 * cells, marker, alpha=0.7, label=f"age {age}")
    axes.set(title=f"SCAM {model}, three runs", xticks=[1972, 1974, 1976])
panels[0].set(ylabel="Printed N above ours (%)")
panels[1].legend()
worst = abs(gap).idxmax()
show_figure(
    figure,
    "gaps",
    "How far each printed stock number lies from our run from the inputs.",
    alt=f"Half of the cells lie within {abs(gap).median():.2%} of zero. The worst is "
    f"{gap[worst]:+.0%}, at age {worst[1]} in {worst[2]}.",
)
show_table(
    by_year(exact_n),
    "exact",
    "Our stock in all six runs, in thousands of fish",
    ",.0f",
    folded=True,
)
show_table(
    by_year(exact_f),
    "exact_f",
    "Our F in all six runs",
    ".2f",
    folded=True,
)
stepped = abs(gap).drop("5+", level="age").drop(1977, level="year")
glue(
    terminal_gap=f"{abs(gap).drop(stepped.index).max():.2%}",
    median_gap=f"{stepped.median():.1%}",
    worst_gap=f"{stepped.max():.0%}",
)
for table, settings in design.items():
    assert np.allclose(exact[table].n, published_3no(*settings).run().n), (
        "the six runs give the same stock as they do with the paper's settings"
    )
assert gap.idxmax() == (12, 4, 1976), (
    "the printed number furthest above the exact one is Table 12a's, at age 4 in 1976"
)

# %% [markdown]
# In the *terminal cells*, the boxes of the first picture, the printed stock is within
# {glue:text}`terminal_gap` of ours. After a step back the median gap is {glue:text}`median_gap`,
# and one is {glue:text}`worst_gap`. Have we misread the model?
#
# ## Why the numbers differ
#
# We solve each step exactly. The authors solved it by trial and error. They guessed, worked out the
# proportion mature that the guess implied, and guessed again until it came out near the assumed
# $p$. They give $p$ to two decimals, so "near" might mean anything that rounds to it. See what that
# much does to one cell.


# %% name="nudge"
def nudged(by_3, by_4):
    """Maturity, moved at ages 3 and 4 in the years that have a step back."""
    p = pd.DataFrame(dict.fromkeys(catch.columns, maturity))
    p.loc[3, :1976] += by_3
    p.loc[4, :1976] += by_4
    return p


for shift in (-0.005, 0, 0.005):
    run = assess(*design[13], nudged(0, shift))
    n, f = run.n.loc[4, 1975], run.f.loc[4, 1975]
    print(f"p = {maturity[4] + shift:.3f}: N = {n:,.0f} and F = {f:.2f}")

n, f = (paper.table(f"table_13{part}").loc[4, 1975] for part in "ab")
print(f"Table 13:  N = {n:,.0f} and F = {f:.2f}")

# %% [markdown]
# This is age 4 in 1975, and the printed numbers lie within the range. N moves a little, but F moves
# a lot. When the fleet takes nearly every mature fish, F depends on the few that escape.
#
# We score the results at ages 3 and 4 in 1972 to 1976, the dots of the first picture, in two ways.
# A run *from the inputs alone* uses no printed result. A *replay* takes one step at a time, each
# from the printed survivors, so that an error cannot pass down a cohort. In both, F must agree to
# its printed rounding. N may differ by what one step's trial and error can cause, a limit that we
# read from the printed tables.

# %% name="table-scores" tags=["hide-input"]
steps = pd.DataFrame(
    {
        (table, age, year): {
            "survivors": printed_n[table, older, year + 1],
            "n": printed_n[table, age, year],
            "c": catch.loc[age, year],
            "c_d": during.loc[age, year] * (model == 1),
            "p": maturity[age],
            "s": spawning_mortality[age],
            "model": model,
        }
        for table, (model, _) in design.items()
        for age, older in [(3, 4), (4, "5+")]
        for year in range(1972, 1977)
    }
).T.rename_axis(LEVELS)
left = steps.survivors * np.exp(m)


def exact_step(p):
    """Return the library's N and F for each step, from its printed survivors."""
    given = [steps.s, p, 1 - steps.c_d / steps.c, steps.survivors, steps.c]
    *biology, survivors, caught = np.array(given)
    found = Scam1(m, *biology).back(survivors, caught)
    return [pd.Series(values, steps.index) for values in found]


def n_from_guess(p_s):
    """Return N if this share of the survivors had spawned: one trial of the authors'."""
    mature, _ = Scam1(
        0.0, steps.s.to_numpy(), 1.0, (1 - steps.c_d / steps.c).to_numpy()
    ).back((p_s * left).to_numpy(), steps.c.to_numpy())
    return mature + (1 - p_s) * left


step_n, step_f = exact_step(steps.p)
exact_p_s = 1 - (1 - steps.p) * step_n / left
sides = []
for shift in (-0.005, 0.005):
    by_p = abs(exact_step(steps.p + shift)[0] - step_n)
    by_p_s = abs(n_from_guess((exact_p_s + shift).clip(lower=1e-12)) - step_n)
    sides.append(by_p.mask(steps.model == 1, np.minimum(by_p, by_p_s)))
allowed = np.maximum(*sides)

# The scan has lost two of the values of F.
theirs = pd.concat({"N": steps.n, "F": printed_f.reindex(steps.index).dropna()})
f_text = by_cell(
    {t: paper.text(f"table_{t}b").set_axis(maturity.index) for t in design}
).rename(int, level="year")
half_unit = f_text.map(lambda text: 0.5 / 10 ** len(text.partition(".")[2]))


def as_results(n, f):
    return pd.concat({"N": n, "F": f}).reindex(theirs.index)


tolerance = as_results(allowed + 0.5, half_unit)
ours = as_results(exact_n, exact_f)
agrees = abs(ours - theirs) <= tolerance
replayed = abs(as_results(step_n, step_f) - theirs) <= tolerance
scores = {
    name: {
        label: f"{cells.sum()} of {len(cells)}"
        for label, cells in {"N": ok["N"], "F": ok["F"], "Both": ok}.items()
    }
    for name, ok in [("From the inputs alone", agrees), ("Replay", replayed)]
}
show_table(
    pd.DataFrame(scores).T, "scores", "How many printed results we reproduce."
)
assert (abs(ours - theirs)["N"] > 0.5).all(), (
    "no stock number of a step agrees to its last digit"
)
glue(missed=f"{(~agrees).sum()}")

# %% [markdown]
# Now test the explanation on the {glue:text}`missed` results that the run from the inputs misses.
# Repeat each run with $p$ at both ends of its rounding, at both ages, and see which of them fall
# within the range.

# %% name="corners"
corners = [
    {table: assess(*design[table], nudged(by_3, by_4)) for table in design}
    for by_3 in (-0.005, 0.005)
    for by_4 in (-0.005, 0.005)
]

# %% name="table-misses" tags=["hide-input"]
spread = pd.concat(
    [
        as_results(
            by_cell({t: run.n for t, run in runs.items()}),
            by_cell({t: run.f for t, run in runs.items()}),
        )
        for runs in corners
    ],
    axis=1,
)
rounding = as_results(0 * allowed + 0.5, half_unit)
in_range = theirs.between(
    spread.min(axis=1) - rounding, spread.max(axis=1) + rounding
)
cells = theirs.index.droplevel(0)
unsolved = np.isinf(exact_f.reindex(cells)).to_numpy()
worst_cohort = cells.isin([(12, 4, 1976), (12, 3, 1975)])
causes = {
    "No solution exists": unsolved,
    "The 1972 year class in Table 12": worst_cohort,
    "Within the rounding of p": in_range,
}
cause = pd.Series(
    np.select(list(causes.values()), list(causes), "Unexplained"), theirs.index
)[~agrees]
counts = {
    name: {kind: (cause.get(kind, cause[:0]) == name).sum() for kind in "NF"}
    for name in [*reversed(causes), "Unexplained"]
}
show_table(
    pd.DataFrame(counts).T,
    "misses",
    "Why the run from the inputs misses some printed results.",
    ".0f",
)
assert "Unexplained" not in set(cause), (
    "each result that the run misses has one of the three causes"
)
carried = [
    cell
    for cell, why in cause.items()
    if cell[0] == "N" and why == "Within the rounding of p"
]
assert replayed[carried].all(), (
    "each stock number that misses within the rounding of p passes the replay"
)
assert {age for _, _, age, _ in carried} == {3}, (
    "the stock numbers that miss within the rounding of p are all at age 3"
)
assert replayed["N", 12, 3, 1975], (
    "the replay gives Table 12a's stock at age 3 in 1975"
)
glue(
    no_solution=f"{np.isinf(exact_f).sum()}",
    unsolved_gap=f"{abs(gap[np.isinf(exact_f)]).max():.1%}",
    absurd_f=f"{exact_f[12, 4, 1976]:.0f}",
    inherited=f"{gap[12, 3, 1975]:.0%}",
)

# %% [markdown]
# - **The rounding of $p$** covers most. The stock numbers among these are all at age 3, and all
#   pass the replay. They miss because two steps' errors add up.
# - **The 1972 year class in Table 12** has an exact F of {glue:text}`absurd_f` at age 4. The
#   authors gave up far short of that. This is the worst gap in the figure, and it leaves them
#   {glue:text}`inherited` above us at age 3.
# - **[No solution exists](model.ipynb#a-cell-with-no-solution)** in {glue:text}`no_solution` cells
#   of SCAM 2. The paper prints a high F where ours is infinite. N there is nearly all catch and
#   immature survivors, so it differs by {glue:text}`unsolved_gap` at most.
#
# So the model is the same, and the arithmetic is not. [An optional page](guesses.ipynb) goes
# further, and recovers the very guesses that the authors made.
#
# ## Age 2, and the year ahead
#
# The tables have two more edges. No fish of age 2 counts as mature, so that row is simply
# $N_2 = N_3\,e^{M} + C_2$, where $N_3$ is the same cohort a year later.
#
# For 1978 the authors carry the survivors of 1977 forward. No catch yet tells of the new fish of
# age 3, so they take the mean of two weak year classes. Their tables show two rules that the text
# does not give. The mature fish in that mean are rounded to 0.1 billion, and age 5+ keeps its own
# survivors.
# <!-- numbers: 10 ** code(".mean(), -#)") / 1e6 -->


# %% name="year-ahead"
def age_2(n):
    """Return the stock at age 2, given that at ages 3 to 5+."""
    before_death = n.loc[3, 1972:1977].rename(lambda year: year - 1) * np.exp(m)
    return before_death.add(catch.loc[2, :1976], fill_value=0)


def year_ahead(n, f):
    """Return the stock at ages 3 to 5+ in 1978, given N and F up to 1977."""
    spared = 1 - maturity + maturity * np.exp(-f[1977] - spawning_mortality)
    alive = n[1977] * spared * np.exp(-m)
    mature_recruits = round(maturity[3] * n.loc[3, [1974, 1975]].mean(), -5)
    recruits = mature_recruits / maturity[3]
    return pd.Series({3: recruits, 4: alive[3], "5+": alive[4] + alive["5+"]})


# %% [markdown]
# ## Weights and tonnes
#
# A quota is in tonnes. *Mature biomass* is the number of mature fish times the mean weight of a
# spawner. The authors count the few fish caught at age 2 as mature here.
#
# The paper does not print its weights. [We infer them](guesses.ipynb#the-weight-of-a-spawner) from
# Table 10a, and test them on the other five runs and on the official landings. So our biomass is
# not from the inputs alone, and it is in neither score.


# %% name="whole-table"
def stock_table(run):
    """Lay a run out like part a of the paper's tables."""
    n = run.n.copy()
    n[1978] = year_ahead(run.n, run.f)
    mature = n.mul(maturity, axis=0).sum().add(catch.loc[2], fill_value=0)
    rows = {2: age_2(n), **dict(n.iterrows())}
    rows["mature_biomass"] = mature * weight / 1000
    rows["percent_caught"] = 100 * tonnes / rows["mature_biomass"]
    return pd.DataFrame(rows).T


tables = {table: stock_table(run) for table, run in exact.items()}
for table, (model, f) in design.items():
    in_1977 = tables[table].loc["mature_biomass", 1977]
    print(f"SCAM {model}, terminal F = {f}: {in_1977:7,.0f} t in 1977")

# %% name="quote-median-allowed" tags=["hide-input"]
# The paper's biomass counts the mature fish by the authors' own guess in each step.
died = steps.n - left - steps.c
f_during = steps.s * steps.c_d / died
implied_p_s = (died + steps.c_d) / np.expm1(f_during + steps.s) / left
guess = implied_p_s.round(3)
for step in [(12, 3, 1973), (12, 4, 1976)]:
    guess[step] = round(implied_p_s[step], 4)


def own_biomass(table):
    """Return the mature biomass of a printed stock."""
    by_age = printed[table].loc[maturity.index, 1972:].mul(maturity, axis=0)
    by_age.update((steps.n - (1 - guess) * left).loc[table].unstack())
    return by_age.sum().add(catch.loc[2], fill_value=0) * weight / 1000


def terminal_leeway(table):
    """Return what rounding, and SCAM 1's search for F during spawning, can move N by."""
    run = exact[table]
    p = nudged(0, 0)
    leeway = (0.5 / p).where(p < 1, 0)
    if design[table][0] == 1:
        f_d = run.f + np.log(1 - before.drop(2) / (p * run.n))

        def spawners(f_d):
            z = f_d.add(spawning_mortality, axis=0)
            dying = -np.expm1(-z)
            dying.loc["5+"] = 1.0
            return during.drop(2) * z / f_d / dying

        leeway += (spawners(f_d - 0.0001) - spawners(f_d)) / p
    return leeway


def row(name, values):
    return {(name, year): value for year, value in values.dropna().items()}


# Each mature count takes in five printed numbers, two of them as survivors.
biomass_rounding = Tolerance(
    "the rounding of the stock numbers", (1.5 + np.exp(m)) * weight.max() / 1000
)
weight_table, weight_source = 10, "We infer the weights from this row."


def check_stock(table):
    model, stock, run = design[table][0], printed[table], exact[table]
    stopping = Tolerance(
        "the effect on N of 0.005 in p"
        + (", or of 0.005 in the guess if that is less" if model == 1 else ""),
        allowed.loc[table].unstack(),
    )
    terminal = Tolerance(
        "rounding, of the mature fish too where p is under 1"
        + (", and F_d to four decimals" if model == 1 else ""),
        terminal_leeway(table),
    )

    ahead = year_ahead(stock, run.f)
    # One rounded number gives age 4, and two give age 5+. Each shrinks on the way.
    leeway = pd.Series({3: 0, 4: 0.5, "5+": 0.5})
    if model == 1:
        leeway += year_ahead(stock, run.f - 0.0005) - ahead
    forward = Tolerance(
        "the rounding of 1977's numbers"
        + (", and F_d to three decimals" if model == 1 else ""),
        leeway.to_frame(1978),
    )

    caught = 100 * tonnes / stock.loc["mature_biomass"]
    by_weight = Tolerance(
        "our tonnes rest on a weight that is rounded to 0.1 g",
        (caught * 0.05 / weight).to_frame("percent_caught").T,
    )
    source = [Given(weight_source, ["mature_biomass"])]
    paper.check(
        f"table_{table}a",
        *source * (table == weight_table),
        Computed(run.n.loc[[3, 4], :1976], stopping, "model"),
        Computed(step_n.loc[table].to_dict(), stopping, "replay"),
        Computed(run.n, terminal, "terminal cell"),
        Computed(
            row(2, age_2(stock)),
            Tolerance("the rounding of age 3", 0.5 * np.exp(m)),
            "derived",
        ),
        Computed(ahead.to_frame(1978), forward, "derived"),
        Computed(
            row("mature_biomass", own_biomass(table)),
            biomass_rounding,
            "derived",
        ),
        Computed(row("percent_caught", caught), by_weight, "derived"),
        # This gives no verdict. It is what the table shows after a reader's edit.
        Computed(tables[table], kind="derived"),
    )


def check_f(table):
    model, f = design[table]
    years = paper.table(f"table_{table}b").columns
    run_f = exact[table].f[years]
    relative_effort = (effort / effort[1977])[years]
    if f == 1:
        rule, kind = relative_effort, "arithmetic"
        rounding = Tolerance("the printed rounding")
    else:
        rule, kind = f * relative_effort.round(2), "derived"
        rounding = Tolerance("the rounding of the relative effort", f * 0.005)
    paper.check(
        f"table_{table}b",
        Given("Set by the authors.", columns=[1977]),
        Computed(row("5+", rule), rounding, kind if model == 1 else "repeat"),
        Computed(run_f, kind="model"),
        Computed(step_f.loc[table].unstack().filter(years), kind="replay"),
        folded=True,
    )


biomass_gap = by_cell(
    {t: (printed[t] / tables[t] - 1).loc[["mature_biomass"]] for t in design}
).drop(1978, level="year")
assert abs(biomass_gap).nlargest(2).index.to_list() == [
    (13, "mature_biomass", 1972),
    (12, "mature_biomass", 1975),
], (
    "up to 1977, the biomasses furthest from ours are Table 13a's for 1972 and Table 12a's for 1975"
)
relative = allowed / steps.n
glue(
    gap_1977=f"{abs(biomass_gap.xs(1977, level='year')).max():.2%}",
    low_1972=f"{own_biomass(13)[1972] - printed[13].loc['mature_biomass', 1972]:,.0f}",
    high_1975=f"{biomass_gap[12, 'mature_biomass', 1975]:.0%}",
    median_allowed=f"{relative.median():.1%}",
    loosest=f"{relative.max():.1%}",
)

# %% [markdown]
# The advice rests on these six numbers, and the paper's are within {glue:text}`gap_1977` of them.
# The year 1977 has only terminal cells, so no step back can spoil it. In the earlier years, two
# gaps in biomass stand out. Table 13a is {glue:text}`low_1972` t too low for 1972, because it uses
# the weight of 1973. Table 12a is {glue:text}`high_1975` above ours for 1975, from its 1972 year
# class.
#
# ## The printed tables
#
# A result's verdict is that of the run from the inputs, and the fold under its table gives the
# replay. If you edit the page, each table that moves shows your whole run.
#
# :::{dropdown} How each cell is judged
# | Cells | Our value | Allowed, beyond the rounding |
# |---|---|---|
# | $N$ in a step of SCAM 2 | The run | The effect of 0.005 in $p$ |
# | $N$ in a step of SCAM 1 | The run | The same, or that of 0.005 in the authors' guess if less |
# | F in a step | The run | Nothing |
# | $N$ in a terminal cell | The run | In SCAM 1, the effect of 0.0001 in $F_d$ |
# | Age 2, biomass | From the table's own numbers | Nothing |
# | 1978 | From the table's own numbers | In SCAM 1, the effect of 0.0005 in $F_d$ |
# | Share caught | Our tonnes over the biomass | The effect of 0.05 g in the weight |
# <!-- numbers: 2 * [code("shift in (-0.005, #)")]; code("spawners(f_d - #)");
# code("run.f - #"); code("caught * # / weight") -->
#
# The paper does not say when its searches stopped. We [read that off](guesses.ipynb) these same
# tables. It sets what we allow, and changes no number of our run. The median allowance for $N$ in a
# step is {glue:text}`median_allowed`, and the largest is {glue:text}`loosest`. No $N$ in a step
# agrees to its last digit.
# :::
#
# ### SCAM 1

# %% name="scam-1-tables" tags=["hide-input"]
for table in (10, 11, 12):
    check_stock(table)
    check_f(table)

# %% [markdown]
# ### SCAM 2

# %% name="scam-2-tables" tags=["hide-input"]
for table in (13, 14, 15):
    check_stock(table)
    check_f(table)

# %% [markdown]
# ### The summary
#
# Table 16 repeats the six rows of biomass, slips and all. [The next page](findings.ipynb) draws it.

# %% name="table-16" tags=["hide-input"]
labels = paper.table("table_16").index
audited = pd.DataFrame([own_biomass(table) for table in design], labels)
whole = [tables[table].loc["mature_biomass", 1972:] for table in design]
paper.check(
    "table_16",
    Given(weight_source, rows=labels[[t == weight_table for t in design]]),
    Computed(audited, biomass_rounding, "repeat"),
    Computed(pd.DataFrame(whole, labels), kind="repeat"),
    folded=True,
)
