# %% [markdown]
# # The estimation, where the truth is known
#
# > **Goal:** estimate the length at maturity and $M$ from surveys, and measure how well that works.
# > **Needs:** [the model](model.ipynb), and least squares. **Time:** about 30 minutes.
#
# A cohort shrinks between two surveys for two reasons: some fish spawned and died, and some just
# died. How can two counts tell those apart? They cannot, for one age. But old fish are longer, so
# spawning takes more of them, while the paper assumes that $M$ takes all ages alike. The
# *difference* between ages reveals the length at maturity, and what is left over is $M$.
#
# Before we trust that idea with real data, we try it on a stock of our own making. This is also the
# only way to test the parts that need sex, or weights in the catch.

# %% name="setup"
import numpy as np
from scipy.optimize import minimize

from capelin_lib.capsex.stock import LENGTHS
from capelin_lib.capsex.synthetic import simulated_history
from capelin_lib.papers.capsex_parameters import shipped_parameters

p = shipped_parameters()
truth = np.array([p.female_length_at_maturity, p.male_length_at_maturity])

# Billions by survey, sex, age (2 to 5) and length.
surveys = simulated_history(p, autumn_f=0).n

# %% [markdown]
# This stock matures by Table 1, and lives through the years of Tables 3 and 4. To begin with,
# nobody fishes it. The estimation sees only its surveys.
#
# ## The double iteration
#
# Choose a length at maturity for each sex. Start from one survey, and remove the fish that will
# spawn. The rest, $N_{\text{immature}}$, should turn up in the next survey a year older, less a
# year's deaths: $\hat N = s\,N_{\text{immature}}$, where $s = e^{-12M}$. The paper measures the
# miss at ages 3 and 4 in two ways:
#
# $$
# G_1 = \sum_{\text{sex, age}} \left(\hat N - N\right)^2, \qquad
# G_2 = \sum_{\text{sex, age}} \left(\hat N / N - 1\right)^2 .
# $$ (capsex-goal)
#
# The first *goal* listens to the numerous ages, and the second gives each age an equal voice. The
# paper adopts the second.
#
# The **inner** iteration finds the $M$ that makes each year's miss least. With no catch it has a
# formula. Write $r = N_{\text{immature}} / N$. Then $G_2 = \sum (s r - 1)^2$, which is least at
# $s = \sum r / \sum r^2$.


# %% name="inner"
def inner(p_2):
    """Each year's best M, and its goal, for the lengths at maturity by sex."""
    mature = 1 / (1 + np.exp(4 * 0.6 * (p_2[:, None, None] - LENGTHS)))
    staying = (surveys[:-1] * (1 - mature)).sum(axis=-1)[..., 0:2]  # ages 2, 3
    seen = surveys[1:].sum(axis=-1)[..., 1:3]  # ages 3, 4
    r = (staying / seen).reshape(-1, 4)  # a row for each year
    s = r.sum(axis=1) / (r**2).sum(axis=1)
    return -np.log(s) / 12, ((s[:, None] * r - 1) ** 2).sum(axis=1)


# %% [markdown]
# The **outer** iteration moves the two lengths until the sum of the goals over all years is least.

# %% name="outer"
outer = minimize(lambda p_2: inner(p_2)[1].sum(), [13, 13], method="Powell")
m, _ = inner(outer.x)
print("Females {:.2f} cm, males {:.2f} cm".format(*outer.x))

# %% name="figure-recovery" tags=["hide-input"]
from dataclasses import replace

import pandas as pd

from capelin_lib.capsex.estimation import (
    Variant,
    estimate,
    immature_growth,
    variants,
    weight_gain,
)
from capelin_lib.report import (
    Given,
    Paper,
    Unavailable,
    glue,
    new_figure,
    show_figure,
    show_table,
)


def without_penalty(history):
    return replace(history, catch_weight=np.nan * history.catch_weight)


paper = Paper("capsex")
library = estimate(without_penalty(simulated_history(p, autumn_f=0)))
assert np.allclose(outer.x, library.length_at_maturity, atol=0.003), (
    "this page's search finds the same lengths at maturity as the library does on an unfished stock"
)
assert np.allclose(inner(library.length_at_maturity)[0], library.mortality), (
    "this page's formula gives the same mortalities as the library does on an unfished stock"
)

lengths = np.linspace(13, 14.6, 17)
goal = [[inner(np.array([x, y]))[1].sum() for x in lengths] for y in lengths]
figure, (left, right) = new_figure(1, 2)
image = left.imshow(
    goal, origin="lower", extent=[12.95, 14.65] * 2, norm="log", aspect="auto"
)
figure.colorbar(image, label="Goal", format="%g")
left.plot(*truth, "w+", markersize=12)
left.set(xlabel="Females (cm)", ylabel="Males (cm)", title="Length at maturity")
right.axline((0, 0), slope=1, color="C7", linewidth=0.8)
right.plot(p.mortality, m, "o")
right.set(xlabel="True", ylabel="Estimated", title="M per month")
show_figure(
    figure,
    "recovery",
    "Left: the goal of the outer iteration, with a cross at the truth. "
    f"Right: the {len(m)} mortalities.",
    alt=f"The goal is least within {abs(outer.x - truth).max():.2f} cm of the true lengths. "
    f"Estimated M is within {abs(m - p.mortality).max():.3f} of the truth.",
)

# %% [markdown]
# The lengths and all the mortalities come back. The library's `estimate` is the same search, with
# two additions from the paper. It takes the catch out month by month. And it adds a *penalty* of
# $(\hat w / w - 1)^2$ to the goal wherever the maturing fish of October, of mean weight $\hat w$,
# are heavier than those in the winter catch, $w$. Now we let a fleet fish each autumn.

# %% name="history"
from capelin_lib.capsex.estimation import estimate

history = simulated_history(p, autumn_f=0.05)
fit = estimate(history)
print("Females {:.2f} cm, males {:.2f} cm".format(*fit.length_at_maturity))

# %% [markdown]
# With the lengths known, the rest is subtraction. Growth is the size of a cohort in one survey less
# the size of its immature part in the one before. The weight gain is the weight in the catch over
# that of the maturing part.


# %% name="table-errors" tags=["hide-input"]
def worst_errors(fit):
    """Return the largest miss in each kind of estimate."""
    lengths = fit.length_at_maturity
    growth = abs(immature_growth(history, lengths) - p.growth)
    return {
        "length at maturity (cm)": abs(lengths - truth).max(),
        "M (per month)": abs(fit.mortality - p.mortality).max(),
        "growth (cm)": growth[:, :2].max(),
        "growth (g)": growth[:, 2:].max(),
        "weight gain": abs(
            weight_gain(history, lengths)[:13] - p.weight_gain
        ).max(),
    }


unweighed = without_penalty(history)
errors = pd.DataFrame(
    {"penalty": worst_errors(fit), "none": worst_errors(estimate(unweighed))}
)
show_table(
    errors, "errors", "The largest error of each estimate, from exact surveys."
)
whole_groups = replace(p, growth=np.round(2 * p.growth) / 2)
sharp = estimate(without_penalty(simulated_history(whole_groups)))
assert np.allclose(sharp.length_at_maturity, truth, atol=0.003), (
    "fish that grow by whole length groups give back the true lengths at maturity"
)

# %% [markdown]
# The penalty does a little harm here. Our fish really do lose weight in some winters, as Table 4
# says, and the penalty answers by calling shorter, lighter fish mature. The rest of the error in
# length comes from measuring fish in half-centimetre groups. It vanishes if we make them grow by
# whole groups.
#
# ## Surveys with error, and the bootstrap
#
# Real surveys miss. We give each count of a sex and age its own error, with a
# coefficient of variation (CV) of 0.1 or 0.2, and repeat the estimation on
# 20 sets of surveys.
# <!-- numbers: code("misses(cv) for cv in (#, #)"); code("sets=#") -->

# %% name="misses"
from capelin_lib.capsex.estimation import bootstrap
from capelin_lib.capsex.synthetic import with_survey_error


def misses(cv, sets=20):
    """The error in each sex's length, for surveys with this CV."""
    noisy = [with_survey_error(history, cv, seed) for seed in range(sets)]
    return np.array([estimate(one).length_at_maturity - truth for one in noisy])


miss = {cv: misses(cv) for cv in (0.1, 0.2)}

# %% name="table-noise" tags=["hide-input"]
tried = pd.DataFrame(
    {
        f"CV {cv}, {sex}": [
            x.mean(),
            x.std(ddof=1) / np.sqrt(len(x)),
            x.std(ddof=1),
        ]
        for cv, both in miss.items()
        for sex, x in zip(["females", "males"], both.T, strict=True)
    },
    ["bias", "its standard error", "SD"],
).T
show_table(tried, "noise", "Error in the length at maturity, in cm.", ".2f")

# %% [markdown]
# The author had one set of surveys, not twenty. He drew 18 of its periods with replacement, 85
# times, and estimated afresh each time. This is the *bootstrap*. Does that give the right spread?
# We try it on the first of our noisier sets. Then we repeat it with other draws, to see how steady
# it is.
# <!-- numbers: stated("capsex", "periods"); stated("capsex", "bootstrap_runs") -->

# %% name="one-set"
cv = max(miss)  # the largest CV above
one_set = with_survey_error(history, cv, seed=0)
repeats = 12
draws = np.split(bootstrap(one_set, resamples=85 * repeats, seed=0), repeats)
again = draws[0]
sd = again.std(axis=0, ddof=1)
correlations = [np.corrcoef(each.T)[0, 1] for each in draws]

# %% name="claims-bootstrap-runs" tags=["hide-input"]
paper.claims(bootstrap_runs=Given("A choice of the paper."))
between_sets = miss[cv] if cv in miss else misses(cv)
across = between_sets.std(axis=0, ddof=1)
true_r = np.corrcoef(between_sets.T)[0, 1]
assert min(*correlations, true_r) > 0, (
    "the errors of the two sexes go together in every bootstrap, and across the sets"
)
assert np.ptp(correlations) > 0.1, (
    "the correlation differs by over 0.1 from one bootstrap to another"
)
assert (fit.length_at_maturity < truth).all(), (
    "exact surveys give lengths at maturity that are too short"
)
glue(
    boot_sd=f"{sd[0]:.2f} and {sd[1]:.2f}",
    true_sd=f"{across[0]:.2f} and {across[1]:.2f}",
    boot_r=f"{min(correlations):.2f} to {max(correlations):.2f}",
    true_r=f"{true_r:.2f}",
    bias=f"{(truth - fit.length_at_maturity).max():.2f}",
)

# %% [markdown]
# The bootstrap gives standard deviations of {glue:text}`boot_sd` cm for females and males, against
# {glue:text}`true_sd` across the sets, so it has the right order of size.
#
# The errors of the two sexes go together, but the bootstrap measures that only roughly. Its
# correlation runs from {glue:text}`boot_r` over our 12 repeats, all on the same surveys. Across the
# sets it is {glue:text}`true_r`. Table 2 prints 0.438. It is headed as a covariance matrix, but
# [the paper's text says that it gives a correlation](index.ipynb#maturity-by-sex). Ours have the
# same sign, and are too unsteady to test its size.
# <!-- numbers: repeats; printed("capsex", "table_02").loc["covariance_females", "males"] -->
#
# Drawing periods again cannot show an error that they all share. Even exact surveys gave lengths
# that were too short, by up to {glue:text}`bias` cm.
#
# ## The variants
#
# The paper reports 24 variants: two goals, with or without age 5, with or without some females
# surviving spawning, and a greater length at maturity at age 2 for females, males or both. That
# multiplies to 24. But the adopted variant has that greater length for *neither* sex, which is a
# fourth choice. We run all four. The paper gives no sizes, so we assume 0.5 cm and 10% survival.
# <!-- numbers: 2 * [stated("capsex", "variants")];
# code("variants(delay=#, spawning_survival=#)") -->

# %% name="claims-variants" tags=["hide-input", "full-run"]
every = variants(delay=0.5, spawning_survival=0.1)
assert sum(any(variant.delay) for variant in every) == 24, (
    "24 of the variants have a greater length at maturity at age 2"
)
paper.claims(variants=len(every))

fits = {variant: estimate(unweighed, variant) for variant in every}
winners = set()
for goal, oldest in {(variant.goal, variant.oldest) for variant in every}:
    rivals = [
        variant
        for variant in every
        if (variant.goal, variant.oldest) == (goal, oldest)
    ]
    best = min(rivals, key=lambda variant: fits[variant].goal.sum())
    winners.add(best == Variant(goal, oldest))
assert winners == {True}, (
    "the true variant fits best under each goal and range of ages"
)
glue(
    wrong=f"{max(abs(f.length_at_maturity - truth).max() for f in fits.values()):.1f}"
)

# %% [markdown]
# On exact surveys, with no penalty, the true variant fits best under each goal and range of ages. A
# wrong one moves a length at maturity by as much as {glue:text}`wrong` cm, so the choice matters.
# The next page asks whether the real survey can make it.
#
# ## The overlap
#
# CAPSEX has no map. Its larger sister MULTSPEC has one, and the overlap is the factor that makes
# the two agree on each year's spawning stock. We lack MULTSPEC's results. So we make six winters
# with the overlaps of Table 5, keep only their spawning stocks, and solve for the overlaps again.

# %% name="table-05" tags=["hide-input"]
from capelin_lib.capsex.calibration import Winters, calibrate_overlap

ones = np.ones(6)
winters = Winters(
    maturing=np.outer([1.5, 1.2, 0.3, 0.1, 0.05, 0.2], [0.4, 0.5, 0.1, 0]),
    weight_gain=p.weight_gain[-6:],
    mortality=p.mortality[11:17],
    autumn_f=0 * ones,
    capacity=0.15 * ones,
    overlap=p.overlap,
    catch=0 * ones,
)
found = calibrate_overlap(
    replace(winters, overlap=ones), winters.hindcast(p).spawners, p
)
assert np.allclose(found, p.overlap), (
    "the calibration gives back the overlaps that made the six winters"
)
paper.check(
    "table_05", Unavailable("Needs the spawning stocks that MULTSPEC gave.")
)

# %% [markdown]
# They come back exactly. This shows that the calibration works. It says nothing about whether Table
# 5 is right.
