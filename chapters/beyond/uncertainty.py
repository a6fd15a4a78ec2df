# %% [markdown]
# # How sure could they have been?
#
# ::::{card} Our work, not the papers'
# **The question.** Each Newfoundland assessment ends in a quota or a forecast, with no error bar.
# What does that number hang on?
#
# **The answer.** It hangs on the *terminal F*, the fishing mortality that the assessors must supply
# for the last year and the oldest fish. Halve that F, and the quota or forecast nearly doubles: in
# the four models it becomes {glue:text}`f_halved` times as large. The same catch is then a
# smaller share of the stock, so the stock must be bigger.
#
# **It depends most on** the fishing being light. The effect is smaller where the fleet already
# takes much of the stock.
# ::::
#
# A cohort method turns catches into numbers of fish. The catches of the last year say how many fish
# were taken, but not what share of the stock they were. Terminal F supplies that share. We first
# change it, and watch the advice. Then we set it beside the other inputs, and put a range on each
# result.
#
# ## Four assessments, four final numbers
#
# - [SCAM 1 and SCAM 2](../scam_3no/index.ipynb) end in a quota for the spawning grounds: a fifth of
#   the mature biomass of 1977. We take the middle run of each, with a terminal F of 1.
# - [SCAM 2J3K](../scam_2j3k/index.ipynb) advises no quota. It ends in a forecast of the mature
#   biomass on 1 January 1979. We take run A.
# - [The VPA](../vpa/index.ipynb) ends in next year's catch at F = 0.10. The paper does not give its
#   recruits or weights for that year, so we use their means.
# <!-- numbers: code("final = # * biomass"); code("project(f=#, recruits=recruits)") -->

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.papers.published import (
    published_2j3k,
    published_3no,
    published_vpa,
)

papers = {
    "SCAM 1": published_3no(1),
    "SCAM 2": published_3no(2),
    "SCAM 2J3K": published_2j3k("A"),
    "VPA": published_vpa(),
}


def assess(name, **changes):
    """Return the run, its biomass by year and its final number, in kt."""
    paper = papers[name]
    run = paper.run(**changes, unsolved="flag")
    weight = paper.weight / 1e6  # kt per thousand fish
    maturity = (paper.arguments | changes).get("maturity")
    if name == "VPA":
        recruits = np.asarray(run.n)[..., 0, :].mean(-1, keepdims=True)
        catch = np.asarray(run.project(f=0.10, recruits=recruits).catch)
        biomass, final = run.biomass(weight), weight.mean(axis=1).values @ catch
    elif name == "SCAM 2J3K":
        ahead = run.project(f=0, recruits=0)
        biomass, final = run.biomass(weight), ahead.biomass(weight, maturity)
    else:
        biomass = run.biomass(weight, maturity)
        final = 0.2 * biomass
    return run, np.asarray(biomass), np.asarray(final)[..., -1]


for name in papers:
    print(f"{name:10} {assess(name)[2]:4.0f} thousand tonnes")

# %% [markdown]
# ## Halve F, and the answer nearly doubles
#
# We multiply every terminal F by one factor, from a third to three, and change nothing else. Each
# final number is then divided by the one from the paper's own F.


# %% name="scale-f"
def with_f_times(name, factor):
    """Return the final number when every terminal F is times `factor`."""
    given = papers[name].arguments
    f = {a: factor * given[a] for a in ("f_last", "f_oldest") if a in given}
    return float(assess(name, **f)[2])


factors = [1 / 3, 1 / 2, 2 / 3, 1, 3 / 2, 2, 3]
finals = {name: [with_f_times(name, k) for k in factors] for name in papers}
response = pd.DataFrame(finals, factors)
response /= response.loc[1]
print(response.rename("F times {:.2f}".format).round(2))

# %% name="figure-inverse" tags=["hide-input"]
from capelin_lib.report import (
    Paper,
    glue,
    new_figure,
    show_figure,
    show_table,
    span,
)

pair, light = ["SCAM 1", "SCAM 2"], ["SCAM 2J3K", "VPA"]


figure, axes = new_figure(height=3.4)
figure.set_figwidth(5.2)
inverse = 1 / response.index.to_numpy()
axes.plot(response.index, inverse, color="0.8", lw=6, label="exactly inverse")
for name, marker in zip(papers, "os^v", strict=True):
    axes.plot(response[name], marker=marker, lw=1, label=name)
axes.set(
    xscale="log",
    yscale="log",
    xlabel="Terminal F over the paper's",
    ylabel="Final number over the paper's",
)
for axis in (axes.xaxis, axes.yaxis):
    axis.set_ticks([1 / 3, 1 / 2, 1, 2, 3], ["1/3", "1/2", "1", "2", "3"])
axes.minorticks_off()
axes.legend()
show_figure(
    figure,
    "inverse",
    "Each assessment's quota or forecast as its terminal F changes. Both scales are logarithmic.",
    alt="All four fall as F rises. SCAM 2J3K and the VPA follow the inverse line, and SCAM 1 and "
    "2 flatten out at high F.",
)

assert np.isfinite(response).all(axis=None), (
    "every assessment gives a final number at every F"
)
assert (np.diff(response, axis=0) < 0).all(), (
    "every final number falls as terminal F rises"
)
assert response.loc[1 / 2].between(1.6, 2.1).all(), (
    "with half the terminal F, every final number nearly doubles"
)
assert response.loc[1 / 2, pair].max() < response.loc[1 / 2, light].min(), (
    "halving terminal F does less in SCAM 1 and 2, where fishing is heavy"
)
off_line = response.div(inverse, axis=0) - 1
assert (off_line[light].abs() < 0.1).all(axis=None), (
    "SCAM 2J3K and the VPA stay within a tenth of the inverse line"
)
assert (off_line.loc[2, pair] > 0.2).all(), (
    "with twice the terminal F, SCAM 1 and 2 lie well above the inverse line"
)

scam_2 = papers["SCAM 2"]
landed = (scam_2["catch"] * scam_2.weight).to_numpy()[:, -1]
shares = -np.expm1(-np.outer(response.index, scam_2["f_last"]))
by_hand = pd.Series((landed / shares).sum(1), response.index)
assert np.allclose(by_hand / by_hand[1], response["SCAM 2"]), (
    "the catch over the share caught gives the whole curve of SCAM 2"
)
for name in light:
    low_f = papers[name]["f_last"].to_numpy() < 0.25
    weight = pd.DataFrame(papers[name].weight).to_numpy()[:, -1]
    stock = papers[name].run().n.to_numpy()[:, -1] * weight
    assert stock[low_f].sum() > 0.9 * stock.sum(), (
        "in SCAM 2J3K and the VPA, nine tenths of the last stock has a terminal F under 0.25"
    )
glue(
    f_halved=span(response.loc[1 / 2], ".1f"),
    off_line=f"{off_line[light].abs().to_numpy().max():.0%}",
    heavy_cut=span(1 - response.loc[2, pair], ".0%"),
    share_caught=f"{-np.expm1(-scam_2['f_last'].max()):.0%}",
)

# %% [markdown]
# The reason is plainest in SCAM 2. At each age, its mature fish in the last year are the catch $C$
# over the share that was caught:
#
# $$ \text{mature fish} = \frac{C}{1 - e^{-F}} . $$ (uncertainty-share)
#
# When F is small, that share is close to F itself, and the stock is inverse to F. SCAM 2J3K and the
# VPA put a small F on nearly all their stock, and stay within {glue:text}`off_line` of the inverse
# line.
#
# But a share cannot pass 1. With the F of 1 in SCAM 2, it is already {glue:text}`share_caught`. So
# the two quotas for the spawning grounds flatten out. Doubling their F cuts them by only
# {glue:text}`heavy_cut`, and not by half.
#
# ## How far does the answer move?
#
# Terminal F is not the only input that nobody measured well. There are also natural mortality $M$,
# spawning mortality $S$ and the proportion mature. To compare them, we need one measure. The
# *elasticity* of a result $y$ to an input $x$ is the percentage by which $y$ changes for each 1% of
# change in $x$:
# <!-- numbers: 1 - code("step=#") -->
#
# $$ E = \frac{\Delta \ln y}{\Delta \ln x} . $$ (uncertainty-elasticity)
#
# We lower each input by 1% at every age, and follow two results: the final number, and the biomass
# of 1972, at the far end of the backward walk.
# <!-- numbers: 1 - code("step=#") -->

# %% name="elasticity"
arguments = {
    "catch at age": ["catch", "catch_before", "catch_during"],
    "M": ["m"],
    "terminal F": ["f_last", "f_oldest"],
    "S": ["spawning_mortality"],
    "maturity": ["maturity"],
}


def log_results(name, **changes):
    _, biomass, final = assess(name, **changes)
    return np.log([biomass[..., 0], final])


def elasticity(name, source, step=0.99):
    given = papers[name].arguments
    lower = {a: step * given[a] for a in arguments[source] if a in given}
    return (log_results(name, **lower) - log_results(name)) / np.log(step)


elasticities = np.array([[elasticity(n, s) for s in arguments] for n in papers])

# %% name="table-elasticities" tags=["hide-input"]
EARLY, FINAL = "Biomass in 1972", "The final number"
BIOLOGY = ["M", "S", "maturity"]
quotas = Paper("scam_3no").table("table_01")[1977]
old_quota = sum(quotas[c, "3NO", "quota"] for c in ("USSR", "Norway")) / 1000

rows = pd.MultiIndex.from_product([[EARLY, FINAL], list(papers)])
flat = np.moveaxis(elasticities, -1, 0).reshape(len(rows), -1)
moved = pd.DataFrame(flat, rows, list(arguments))
moved.loc[pd.IndexSlice[:, "VPA"], ["S", "maturity"]] = np.nan
show_table(
    moved,
    "elasticities",
    "The percentage change in each result for each 1% of change in each input. The VPA has no S "
    "and no maturity, since its M stands for all three.",
    "+.2f",
)
# pandas passes over blanks in the checks below, so count them first.
assert np.count_nonzero(~np.isfinite(moved)) == 4, (
    "the only blanks in the table are the VPA's four, for S and maturity"
)
assert np.allclose(moved["catch at age"], 1), (
    "every result is in proportion to the catch"
)
on_early, on_final = moved.loc[EARLY].abs(), moved.loc[FINAL].abs()
largest = on_final[BIOLOGY].stack().nlargest(2)
assert list(largest.index) == [("SCAM 2J3K", "maturity"), ("SCAM 1", "S")], (
    "the biology moves the final numbers most through maturity in SCAM 2J3K, then S in SCAM 1"
)
assert (on_early["terminal F"] < on_early[BIOLOGY].max(axis=1)).all(), (
    "in each assessment, some part of the biology moves the 1972 biomass more than terminal F"
)
a_over_b = published_2j3k("A")["f_last"] / published_2j3k("B")["f_last"]
glue(
    a_over_b=f"{a_over_b.max():.1f}",
    maturity_effect=span(
        1 - 0.99 ** moved.loc[EARLY, "maturity"].drop("VPA"), ".0%"
    ),
)

# %% [markdown]
# Every result is in proportion to the catch, as it must be. The rest of the table has two halves.
#
# The final numbers follow terminal F, and the biology counts for little, with two exceptions. SCAM
# 1 lets spawning deaths compete with the nets, so $S$ enters the share that is caught. And SCAM
# 2J3K forecasts the *mature* stock, which is in proportion to maturity.
#
# The stock of 1972 is several steps back along each cohort. Each step adds the fish that are
# assumed to have died, so errors in the biology multiply. In the three SCAMs, lowering maturity by
# 1% lowers that biomass by {glue:text}`maturity_effect`. [Our study of the 1970s](seventies.ipynb)
# follows that up.
# <!-- numbers: 1 - code("step=#") -->
#
# ## How wrong might the inputs be?
#
# So far the models alone have decided everything. A range also needs a judgement of how wrong each
# input might be. The papers state no errors, so these are ours, and every range below depends on
# them. A *lognormal* error with a given $\sigma$ multiplies an input by $e^{\sigma z}$, where $z$
# is a standard normal number.
#
# Catch at age
# : Each cell has its own lognormal error, with $\sigma = 0.2$. This is a guess at the error of age
#   samples.
# <!-- numbers: code('"catch at age": rng.lognormal(0, #') -->
#
# $M$ and $S$
# : Each is multiplied, at all ages, by one factor from 2/3 to 4/3. The maturation paper tries the
#   same range.
# <!-- numbers: code('"M": rng.uniform(# / #, # / #') -->
#
# Terminal F
# : All cells share one lognormal error with $\sigma = 0.3$, and each has its own with
#   $\sigma = 0.2$. For comparison, the 1978 paper tries F from 0.8 to 1.2, and the two runs of 1979
#   differ in F by a factor of up to {glue:text}`a_over_b`.
# <!-- numbers: code("shared = rng.lognormal(0, #"); code("own = rng.lognormal(0, #");
# code("(1, #), 11: (1, 1.0), 12: (1, #)", "scam_3no/runs") -->
#
# Maturity
# : The odds of being mature at each age have a lognormal error with $\sigma = 0.5$. That puts 0.6
#   in the range {glue:text}`spoiled` nine times in ten. A maturity of 0 or 1 stays as it is.
# <!-- numbers: code('"maturity": rng.lognormal(0, #'); stated("scam_2j3k", "mature_at_3") -->
#
# A *replicate* is one draw of all these errors, and one run of the assessment with them. The
# library takes arrays of shape (replicate, age, year), so all the replicates run in one call.

# %% name="replicate"
SEED = 1978


def draw(name, n, seed, f_doubt=1):
    """Return n draws of the factor by which each source is wrong."""
    rng = np.random.default_rng(seed)
    ages, years = papers[name].run().n.shape
    shared = rng.lognormal(0, 0.3, (n, 1, 1))
    own = rng.lognormal(0, 0.2, (n, ages, years))
    return {
        "catch at age": rng.lognormal(0, 0.2, (n, ages, years)),
        "M": rng.uniform(2 / 3, 4 / 3, (n, 1, 1)),
        "terminal F": (shared * own) ** f_doubt,
        "S": rng.uniform(2 / 3, 4 / 3, (n, 1, 1)),
        "maturity": rng.lognormal(0, 0.5, (n, ages, 1)),
    }


def spoil(name, errors):
    """Return the paper's inputs with these errors in them."""
    given = {a: np.asarray(x) for a, x in papers[name].arguments.items()}
    catch, m, f, s, odds = errors.values()
    inputs = {a: given[a] * catch for a in given if "catch" in a}
    inputs["m"] = given["m"].reshape(-1, 1) * m
    inputs["f_last"] = given["f_last"] * f[:, :, -1]
    if "f_oldest" in given:
        inputs["f_oldest"] = given["f_oldest"] * f[:, -1]
    if "maturity" in given:
        p, spawning = given["maturity"][:, None], given["spawning_mortality"]
        inputs["maturity"] = p * odds / (1 - p + p * odds)
        inputs["spawning_mortality"] = spawning.reshape(-1, 1) * s
    return inputs


def replicate(name, n, f_doubt=1):
    return assess(name, **spoil(name, draw(name, n, SEED, f_doubt)))


def width(final):
    """Return the top of the 90% range over its bottom."""
    low, high = np.quantile(final, [0.05, 0.95])
    return high / low


# %% name="outcomes"
N = 1000  # replicates
F_DOUBT = 1  # scales the error in terminal F
outcomes = {name: replicate(name, N, F_DOUBT) for name in papers}

for name, (_, _, final) in outcomes.items():
    low, high = np.quantile(final, [0.05, 0.95])
    print(f"{name:10} 90% lie from {low:3.0f} to {high:4.0f} thousand tonnes")

# %% name="figure-bands" tags=["hide-input"]
central = {name: assess(name) for name in papers}
figure, panels = new_figure(2, 2, height=4.6)
titles = dict.fromkeys(pair, "mature, 3NO")
titles |= {"SCAM 2J3K": "ages 2 to 5, 2J3K", "VPA": "ages 2 to 6, all areas"}
for axes, (name, title) in zip(panels.flat, titles.items(), strict=True):
    years = 1972 + np.arange(len(central[name][1]))
    for low, alpha, words in [(0.05, 0.2, "90%"), (0.25, 0.4, "50%")]:
        band = np.quantile(outcomes[name][1], [low, 1 - low], axis=0)
        axes.fill_between(
            years, *band, color="C0", alpha=alpha, lw=0, label=words
        )
    axes.plot(years, central[name][1], "k.-", label="the paper's inputs")
    axes.set(
        title=f"{name}: {title}",
        ylim=(0, None),
        xticks=years[:: len(years) // 6],
    )
panels[0, 1].legend()
panels[0, 1].set_ylim(panels[0, 0].get_ylim())
figure.supylabel("Biomass (thousand tonnes)", fontsize=9.5)
show_figure(
    figure,
    "bands",
    f"Biomass in the {len(outcomes['VPA'][2]):,} replicates of the cell above. The bands hold "
    "the middle 50% and 90% of them.",
    alt="The bands are wide, but the fall in the SCAMs and the trough in the VPA stand out.",
)
spoiled = spoil("SCAM 2J3K", draw("SCAM 2J3K", N, SEED))["maturity"][:, 1]
glue(spoiled="{:.1f} to {:.1f}".format(*np.quantile(spoiled, [0.05, 0.95])))

# %% [markdown]
# That cell is small enough to run in the page. The next three tables come from the *full run*: the
# same functions, with {glue:text}`full` replicates.

# %% name="table-advice" tags=["hide-input", "full-run"]
from capelin_lib.arrays.sensitivity import with_error

FULL = 16_384
full = {name: replicate(name, FULL, F_DOUBT) for name in papers}
halved, doubled = (
    {name: replicate(name, FULL, f_doubt) for name in papers}
    for f_doubt in (F_DOUBT / 2, F_DOUBT * 2)
)
missing = sum(
    np.count_nonzero(~np.isfinite(values))
    for runs in (full, halved, doubled)
    for _, *results in runs.values()
    for values in results
)
assert missing == 0, "every replicate gives a finite biomass and final number"
rows = {}
for name, (_, _, final) in full.items():
    points, errors = with_error(
        lambda x: np.quantile(x, [0.05, 0.5, 0.95]), final
    )
    rows[name] = [
        central[name][2],
        *points,
        width(final),
        (errors / points).max(),
    ]
specs = {"the paper's inputs": ",.0f", "5%": ",.0f", "median": ",.0f"}
specs |= {"95%": ",.0f", "95% over 5%": ".1f"}
advice = pd.DataFrame(rows, [*specs, "error"]).T.astype(float)
show_table(
    advice[list(specs)],
    "advice",
    "Each final number in thousand tonnes, from the full run. The Monte Carlo standard error of "
    f"a quantile is at most {advice['error'].max():.1%} of it.",
    specs,
)

quota = np.concatenate([full[name][2] for name in pair])
highest = max(np.quantile(doubled[name][2], 0.95) for name in pair)
assert highest < old_quota, (
    "with twice the error in terminal F, both ranges stay below the quotas of 1977"
)
south = np.concatenate([full[name][1] for name in pair])
glue(
    full=f"{FULL:,}",
    factor=span(advice["95% over 5%"], ".1f"),
    factor_half=span([width(x[2]) for x in halved.values()], ".1f"),
    factor_double=span([width(x[2]) for x in doubled.values()], ".1f"),
    quota_range=span(np.quantile(quota, [0.05, 0.95]), ".0f"),
    quota_double=f"{highest:.0f}",
    old_quota=f"{old_quota:.0f}",
    fell=f"{(south[:, -1] < south[:, :3].mean(1) / 2).mean():.0%}",
)

# %% [markdown]
# Under our errors, the top of each 90% range is {glue:text}`factor` times its bottom. That rests on
# the error that we gave terminal F, which is a guess. With half of that error the factor is
# {glue:text}`factor_half`, and with twice it {glue:text}`factor_double`.
# <!-- numbers: np.ptp(code("np.quantile(final, [#, #])")) -->
#
# A wide range need not spoil a decision. In 1977 the two main fleets held quotas of
# {glue:text}`old_quota` thousand tonnes on the spawning grounds. Pool SCAM 1 and 2, and nine
# replicates in ten give {glue:text}`quota_range` thousand. With twice the error in terminal F,
# neither model's range goes above {glue:text}`quota_double`. The stock of 1977 is under half its
# mean for 1972-1974 in {glue:text}`fell` of the replicates.
#
# ## Replicates with no solution
#
# In SCAM 1 and 2 the fleet takes only mature fish. A cohort's survivors limit how many immature
# fish it had, and the assumed maturity then limits how many were mature. If the catch is larger
# than that, no F fits. We keep such a replicate, and go on as if every mature fish in that cell was
# caught. It happens often.

# %% name="table-unsolved" tags=["hide-input", "full-run"]
rows = {}
for name in pair:
    run, biomass, final = full[name]
    solved = ~run.unsolved.any(axis=(1, 2))
    rows[name] = {
        "unsolved": 1 - solved.mean(),
        "1972 biomass: all": np.median(biomass[:, 0]),
        "1972 biomass: solved": np.median(biomass[solved, 0]),
        "quota: all": np.median(final),
        "quota: solved": np.median(final[solved]),
    }
kept = pd.DataFrame(rows).T
elsewhere = sum(
    full[n][0].unsolved.any(axis=(1, 2)).sum() for n in papers if n not in pair
)
assert not any(full[n][0].unsolved.any() for n in papers if n not in pair), (
    "only SCAM 1 and 2 have replicates with no solution"
)
show_table(
    kept,
    "unsolved",
    "The share of replicates with an unsolved cell, and medians in thousand tonnes with those "
    f"replicates and without. SCAM 2J3K and the VPA have {elsewhere or 'none'}.",
    dict(zip(kept, [".0%", ".0f", ".0f", ".1f", ".1f"], strict=True)),
)

unsolved = full["SCAM 2"][0].unsolved
where = pd.DataFrame(unsolved.mean(0), [3, 4, "5+"], range(1972, 1978))
show_table(
    where.rename_axis("age"),
    "where",
    "How often each cell of SCAM 2 is unsolved.",
    ".0%",
    folded=True,
)
assert where.stack().idxmax() == (4, 1976), (
    "the cell of SCAM 2 that is most often unsolved is age 4 in 1976"
)

# The cohorts that were alive in 1972 lie on and below the table's diagonal.
touched = (unsolved & np.tri(*where.shape, dtype=bool)).any(axis=(1, 2))
solved, errors = ~unsolved.any(axis=(1, 2)), draw("SCAM 2", FULL, SEED, F_DOUBT)
f_error, odds_error = (
    np.exp(np.log(errors[source][solved, :2]).mean())
    for source in ("terminal F", "maturity")
)
assert f_error < 1 < odds_error, (
    "the replicates that solve have lower terminal F and earlier maturity than the paper's"
)
glue(
    quota_shift=span(kept.iloc[:, 4] / kept.iloc[:, 3] - 1, ".0%"),
    early_shift=span(kept.iloc[:, 2] / kept.iloc[:, 1] - 1, ".0%"),
    touched=f"{touched.mean():.0%}",
)

# %% [markdown]
# The worst cell is age 4 in 1976, which [defeated the authors](../scam_3no/runs.ipynb) too.
#
# Should we drop those replicates? The median quota would rise by only {glue:text}`quota_shift`, so
# the advice stands either way. But the biomass of 1972 would rise by {glue:text}`early_shift`, so
# **do not quote the early bands of SCAM 1 and 2 as a range for the stock**. Our stopgap is not the
# main cause, for it touches the cohorts of 1972 in only {glue:text}`touched` of SCAM 2's
# replicates. Dropping is a selection. The replicates that solve have lower terminal F and earlier
# maturity than the rest, and both mean more fish. We drew our errors around the paper's values. If
# the model is right, the catches favour a lower F and an earlier maturity than those, or a maturity
# that differs between cohorts.
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# **1. How narrow would the ranges be if terminal F were known exactly?** The cell below gives the
# top of each range over its bottom. Change `f_doubt=1` to `f_doubt=0`.

# %% name="try-surer-f" tags=["try"]
for name in papers:
    print(f"{name:10} {width(replicate(name, N, f_doubt=1)[2]):.1f}")

# %% name="answer-surer-f" tags=["remove-input", "answer"]
before, surer = (
    np.array([width(replicate(name, N, f_doubt)[2]) for name in papers])
    for f_doubt in (1, 0)
)
assert ((surer > 1) & (surer < before)).all(), (
    "an exact terminal F narrows every range, and closes none"
)
glue(unsure_f=span(before, ".1f"), surer_f=span(surer, ".1f"))

# %% [markdown]
# :::{dropdown} Answer
# The factor is {glue:text}`unsure_f` with our error in terminal F, and {glue:text}`surer_f` without
# it. What is left comes from the errors that we gave to the catches and the biology.
# :::
#
# **2. How wrong would terminal F have to be to justify the old quotas?** The authors tried 0.8 to
# 1.2. The cell below finds the F at which a fifth of the stock equals a given quota. Give it the
# quotas of 1977: change `50` to `108`.
# <!-- numbers: code("(1, #), 11: (1, 1.0), 12: (1, #)", "scam_3no/runs") -->

# %% name="try-old-quotas" tags=["try"]
from scipy.optimize import brentq

wanted = 50  # thousand tonnes, and no less than 25


def surplus(f, name):
    return with_f_times(name, f) - wanted  # The paper's terminal F is 1.


for name in ("SCAM 1", "SCAM 2"):
    f_needed = brentq(surplus, 0.01, 1.2, args=(name,))
    times = wanted / assess(name)[2]
    print(f"{name}: F = {f_needed:.2f}, for {times:.0f} times the stock")

# %% name="answer-old-quotas" tags=["remove-input", "answer"]
from scipy.optimize import brentq


def over_old_quota(f, name, target):
    return with_f_times(name, f) - target


assert round(old_quota) == 108, (
    "the quotas of 1977 add up to 108 thousand tonnes"
)
needed = [
    brentq(over_old_quota, 0.01, 1, args=(name, old_quota), xtol=1e-3)
    for name in ("SCAM 1", "SCAM 2")
]
for name in pair:
    _, biomass, final = central[name]
    seen = [Paper("scam_3no").stated(f"acoustic_{y}") for y in (1975, 1976)]
    scaled = final * np.divide(seen, 1000) / biomass[3:5]
    assert scaled.max() > old_quota, (
        "scaled up to one of the acoustic surveys, each model allows more than the old quotas"
    )
glue(
    needed_1=f"{needed[0]:.2f}",
    needed_2=f"{needed[1]:.2f}",
    needed_stock=span(
        [old_quota / assess(name)[2] for name in ("SCAM 1", "SCAM 2")], ".0f"
    ),
)

# %% [markdown]
# :::{dropdown} Answer
# F would have to be {glue:text}`needed_1` in SCAM 1, and {glue:text}`needed_2` in SCAM 2, which
# makes the stock {glue:text}`needed_stock` times larger. That is far outside our errors. Yet
# [the acoustic surveys](seventies.ipynb) of 1975 and 1976 did exceed these models by factors of
# that order. A range tells you what follows from the doubts that went into it, and no more.
# :::
#
# ## Limits
#
# - We drew the sources independently. The SCAMs' authors derived $S$ from $M$ and maturity, and set
#   terminal F from the same catches, so their errors were linked. The VPA's newest terminal F came
#   from a survey, so there our error stands for the survey's.
# - No error is shared by all the catches, as it would be if landings went unreported.
# - Weights, future recruits and the models themselves are taken as right. [A test on a stock that
#   we know](methods.ipynb) shows that the models alone can be out by a factor of two.
