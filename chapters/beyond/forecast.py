# %% [markdown]
# # From October to April
#
# ::::{card} Our work, not the paper's
# **The question.** In October 2023 a survey found 1.286 Mt of maturing capelin. What quota would
# the model of 1992 allow, under today's rule?
# <!-- numbers: survey.sum() -->
#
# **The answer.** About {glue:text}`quota` thousand tonnes, or {glue:text}`quota_range` as we
# change our other assumptions one at a time. The real advice was 196. That is no independent test,
# since we chose the cod so that they eat what the advice says they would.
# <!-- numbers: code('"the advice for 2024": [np.nan, #') -->
#
# **It depends most on** what kills the fish before April. With half as many cod the quota is
# {glue:text}`half_cod` thousand tonnes, and with twice as many it is {glue:text}`twice_cod`. The
# autumn mortality of the 1970s gives {glue:text}`seventies`, and that of the 1980s
# {glue:text}`eighties`. We count every fish as age 3, and their ages matter as much. This is a
# lesson in how a quota is set, and not catch advice.
# ::::
#
# The quota is fixed in October, but the fish spawn in April. In between they die, fatten and are
# eaten, and nobody knows by how much. Today's rule deals with that by a probability: allow the
# largest quota $Q$ for which
#
# $$ \Pr(\text{spawners on 1 April} > 0.2 \text{ Mt}) \ge 0.95 . $$ (forecast-rule)
# <!-- numbers: LIMIT; PROBABILITY -->
#
# ## Many possible winters
#
# We start from the survey of October 2023 {cite:p}`advice2023`, and count all its maturing fish as
# age 3. Each possible winter draws an error for the survey, with a coefficient of variation (CV) of
# 0.2, and one for the cod, with a CV of 0.3. It also draws a mortality, a weight gain and an
# overlap with the cod from the paper's Tables 3 to 5. Then it runs
# [the model's winter](../capsex/model.ipynb).
# <!-- numbers: SURVEY_CV; COD_CV -->
#
# We do not have that year's cod. But the advice expected them to eat 296 thousand tonnes, so we
# find the stock of immature cod that eats as much in our median winter.
# <!-- numbers: 1000 * code("eaten()) - #") -->

# %% name="setup"
import numpy as np
from scipy.optimize import brentq

from capelin_lib.capsex import winter_outlook

survey = np.array([0, 1.286, 0, 0])  # Mt at ages 2 to 5
SURVEY_CV, COD_CV = 0.2, 0.3


def winters(cod, survey_cv=SURVEY_CV, cod_cv=COD_CV):
    return winter_outlook(survey, cod=cod, survey_cv=survey_cv, cod_cv=cod_cv)


cod = brentq(lambda cod: np.median(winters(cod).eaten()) - 0.296, 0.1, 3)
print(f"{cod:.2f} Mt of immature cod")

# %% [markdown]
# ## The quota
#
# Each quota leaves a spread of spawning stocks. We raise it until one winter in twenty ends under
# the limit.

# %% name="safe-quota"
LIMIT, PROBABILITY = 0.2, 0.95


def safe_quota(outlook, limit=LIMIT, probability=PROBABILITY):
    """Return the largest Mt that meets the rule."""

    def margin(Q):
        april = outlook.biomass(Q)["1 April"]
        return april.quantile(1 - probability) - limit

    return brentq(margin, 0, 3) if margin(0) > 0 else 0


outlook = winters(cod)
Q = safe_quota(outlook)
print(f"The quota is {1000 * Q:.0f} thousand tonnes")

# %% name="figure-fan" tags=["hide-input"]
import pandas as pd

from capelin_lib.report import glue, new_figure, show_figure, show_table

assert abs(Q - outlook.quota(0.2, 0.95)) < 1e-4, (
    "the quota is the one that the library finds for leaving 0.2 Mt with 95% probability"
)
figure, (left, right) = new_figure(1, 2, height=3.2, width_ratios=[3, 2])
months, fan = [0, 3, 4, 5, 6], outlook.biomass(Q)
for low, words, alpha in [(0.05, "90% of winters", 0.2), (0.25, "50%", 0.4)]:
    band = fan.quantile([low, 1 - low]).to_numpy()
    left.fill_between(months, *band, color="C0", alpha=alpha, lw=0, label=words)
left.plot(months, fan.median(), "o-", label="median")
left.axhline(LIMIT, color="C1", ls="--", label="limit")
left.set_xticks(months, ["Oct", "Jan", "Feb", "Mar", "Apr"])
top = max(2.3, 1.2 * fan.quantile(0.95).max())
left.set(ylabel="Maturing capelin (Mt)", ylim=(0, top))
left.legend(ncols=2, loc="upper right")


def chance(quota):
    return (outlook.biomass(quota)["1 April"] > LIMIT).mean()


catches = np.linspace(0, max(0.5, 1.25 * Q), 21)
right.plot(catches, [chance(c) for c in catches])
right.axhline(PROBABILITY, color="C1", ls="--")
right.plot(Q, chance(Q), "ko")
right.set(xlabel="Quota (Mt)", ylabel=f"Probability of {LIMIT:g} Mt spawning")
fishery = "the quota that meets the rule" if Q else "the fishery closed"
show_figure(
    figure,
    "fan",
    f"Left: the stock on the first of each month in {len(fan):,} winters, with {fishery}. "
    "Right: how that quota is found.",
    alt=f"The median stock falls to {fan['1 April'].median():.2f} Mt by April, and the fan's "
    f"lower edge to {fan['1 April'].quantile(0.05):.2f} Mt. The limit is {LIMIT:g} Mt.",
)

# %% [markdown]
# The rule fixes the fan's lower edge, and not its middle. So anything that widens the fan costs
# catch, even if it leaves the median alone.
#
# ## Beside the real advice
#
# The advice for 2024 came from a later model. The table sets it beside a *full run* of ours, and
# changes one assumption at a time. In each of the middle rows we choose the cod afresh, so that
# they still eat the same.

# %% name="table-advice" tags=["hide-input", "full-run"]
from dataclasses import replace

from capelin_lib.capsex.cod import appetite, starting_cod
from capelin_lib.capsex.outlook import possible_winters
from capelin_lib.papers.capsex_parameters import shipped_parameters

SETS = 10
p, meal = shipped_parameters(), np.median(outlook.eaten())
at_age = dict(zip((2, 3, 4, 5), survey.sum() * np.eye(4), strict=True))


def variant(cod, p=p, maturing=survey, seed=0):
    hunger = (
        appetite(starting_cod(replace(p, start_cod=cod)), p) * p.overlap.mean()
    )
    errors = {"survey_cv": SURVEY_CV, "cod_cv": COD_CV}
    return possible_winters(
        p, maturing, hunger, **errors, replicates=10_000, seed=seed
    )


def advice(cod=None, while_catching=0.0, **changes):
    """Return the cod, the quota, three medians and the quota's standard error."""

    def excess(cod):
        return np.median(variant(cod, **changes).eaten(while_catching)) - meal

    if not cod and excess(0.1) * excess(3) > 0:
        return [np.nan] * 6  # No likely stock of cod eats the same.
    cod, rows = cod or brentq(excess, 0.1, 3, xtol=1e-4), []
    for seed in range(SETS):
        one = variant(cod, seed=seed, **changes)
        allowed = one.quota(LIMIT, PROBABILITY)
        april = (one.biomass(c)["1 April"].median() for c in (allowed, 0))
        rows.append([cod, allowed, *april, np.median(one.eaten())])
    rows = 1000 * np.array(rows)
    return [*rows.mean(0), rows[:, 1].std(ddof=1) / np.sqrt(SETS)]


assert np.allclose(variant(cod).eaten(), winters(cod).eaten()), (
    "the table's first set of winters is the same as the page's own"
)
table = {
    "the advice for 2024": [np.nan, 196, 590, 785, 296, np.nan],
    "ours": advice(cod),
    f"the {1000 * meal:.0f} is with the fishery on": advice(
        while_catching=0.196
    ),
    "all fish of age 2": advice(maturing=at_age[2]),
    "all fish of age 4": advice(maturing=at_age[4]),
    "negative M left out": advice(
        p=replace(p, mortality=p.mortality[p.mortality > 0])
    ),
    "M of 1972-1982": advice(p=replace(p, mortality=p.mortality[:10])),
    "M of 1982-1990": advice(p=replace(p, mortality=p.mortality[10:])),
    "cod fitted to the low catch": advice(p=shipped_parameters("low")),
    "cod fitted to the high catch": advice(p=shipped_parameters("high")),
    "half as many cod": advice(cod / 2),
    "twice as many cod": advice(cod * 2),
}
columns = [
    "cod",
    "quota",
    "spawners with it",
    "spawners without",
    "eaten without",
]
table = pd.DataFrame(table, [*columns, "error"]).T
show_table(
    table[columns],
    "advice",
    f"Thousand tonnes, from {SETS} sets of 10,000 winters. Spawners and predation are medians. "
    f"The Monte Carlo standard error of a quota is at most {table.error.max():.1f}.",
    ",.0f",
)
assert p.weight_gain.mean(0).argmax() == 0, (
    "the youngest fish gain the most weight in winter"
)
same_meal = table.quota.iloc[1:-2]
glue(
    quota=f"{table.quota['ours']:.0f}",
    quota_range=f"{same_meal.min():.0f} to {same_meal.max():.0f}",
    seventies=f"{table.quota['M of 1972-1982']:.0f}",
    eighties=f"{table.quota['M of 1982-1990']:.0f}",
    half_cod=f"{table.quota.iloc[-2]:.0f}",
    twice_cod=f"{table.quota.iloc[-1]:.0f}",
    spawners=f"{table.loc['ours', 'spawners without']:.0f}",
)

# %% [markdown]
# With no fishing we expect {glue:text}`spawners` thousand tonnes to spawn, and the advice
# expected 785. But the middle rows show how loosely that fixes the quota. Young fish fatten most,
# so the ages matter. So do the years from which we draw the mortality, and [our reading of the old
# winter catch](../capsex/survey.ipynb#the-winter-catch), to which we fitted the cod's appetite. The
# quota is a small difference between large numbers, and the last row shows that a wrong count of
# cod can close the fishery.
# <!-- numbers: code('"the advice for 2024": [np.nan, #, #, #')[2] -->
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# **1. What is a better survey worth?** Halve its CV: change `0.2` to `0.1`. Then suppose that both
# stocks are known exactly: change `0.1` to `0`, and change `0.3` to `0`.

# %% name="try-better-survey" tags=["try"]
better = winters(cod, survey_cv=0.2, cod_cv=0.3)
print(f"The quota is {1000 * safe_quota(better):.0f} thousand tonnes")

# %% name="answer-quotas" tags=["remove-input", "answer"]
glue(
    halved=f"{1000 * safe_quota(winters(cod, survey_cv=0.1)):.0f}",
    perfect=f"{1000 * safe_quota(winters(cod, 0, 0)):.0f}",
    at_80=f"{1000 * safe_quota(outlook, probability=0.8):.0f}",
    at_50=f"{1000 * safe_quota(outlook, probability=0.5):.0f}",
)

# %% [markdown]
# :::{dropdown} Answer
# The quota rises to {glue:text}`halved` thousand tonnes, and with both stocks known exactly to
# {glue:text}`perfect`. The fan does not close, for the winter itself is still unknown.
# :::
#
# **2. What does the 95% cost?** Change `0.95` to `0.8`, and then to `0.5`.
# <!-- numbers: PROBABILITY -->

# %% name="try-probability" tags=["try"]
bolder = safe_quota(outlook, probability=0.95)
print(f"The quota is {1000 * bolder:.0f} thousand tonnes")

# %% [markdown]
# :::{dropdown} Answer
# The rule then allows {glue:text}`at_80` and {glue:text}`at_50` thousand tonnes. The choice of a
# probability moves the quota more than a perfect survey does, and it is a choice for managers, not
# for scientists.
# :::
#
# ## Limits
#
# - Our weight gains and mortalities are those of 1972-1990, and we assumed the ages.
# - The "cod" here are a measure of appetite. We have not compared them with the real stock of 2024.
# - One year's agreement says nothing of other years. Over 29 of them, the model
#   [forecasts poorly](hindcast.ipynb).
# <!-- numbers: np.ptp(code("years = np.arange(#, #)", "beyond/hindcast")) -->
