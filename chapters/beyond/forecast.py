# %% [markdown]
# # From October to April
#
# ::::{card} Our work, not the paper's
# **The question.** Today's quota must leave enough capelin to spawn, with 95% probability. Which
# would raise it more: a survey with no error, or settling for 90%?
# <!-- numbers: PROBABILITY; BOLDER -->
#
# **The answer.** In our Barents Sea model, settling for 90% adds about twice as much. For the stock
# of October 2023, a perfect survey adds {glue:text}`exact_gain` thousand tonnes to the quota. It
# adds no more because the winter that follows is still unknown.
# <!-- numbers: BOLDER -->
#
# **It depends most on** the size of the survey's error, which we take as 20%. At double that, the
# answer is reversed.
# <!-- numbers: SURVEY_CV -->
# ::::
#
# The quota is fixed in October, but the fish spawn in April. In between they die, fatten and are
# eaten, and nobody knows by how much. Today's rule deals with that by a probability: allow the
# largest quota $Q$ for which
#
# $$ \Pr(\text{spawners on 1 April} > 0.2 \text{ Mt}) \ge 0.95 . $$ (forecast-rule)
# <!-- numbers: LIMIT; PROBABILITY -->
#
# We apply that rule with the model of 1992. This is a lesson in how a quota is set, and not catch
# advice.
#
# ## Many possible winters
#
# The survey of October 2023 found 1.286 Mt of maturing capelin {cite:p}`advice2023`. We count them
# all as age 3. Each possible winter draws an error for the survey, with a coefficient of variation
# (CV) of 0.2, and one for the cod, with a CV of 0.3. It also draws an autumn mortality, a weight
# gain and an overlap with the cod from the paper's Tables 3 to 5. Then it runs
# [the model's winter](../capsex/model.ipynb).
# <!-- numbers: survey.sum(); SURVEY_CV; COD_CV -->
#
# We have [two fits of the cod's feeding](cod.ipynb): one to the paper's 6 winters of cod stomachs,
# and one to all 27. We do not have the cod of 2024. But the real advice expected them to eat 296
# thousand tonnes. So for each fit we find the stock of immature cod that eats as much in our median
# winter.
# <!-- numbers: [int(name.split()[0]) for name in fits]; 1000 * MEAL -->

# %% name="setup"
import numpy as np
from scipy.optimize import brentq

from capelin_lib.capsex import winter_outlook
from capelin_lib.papers.capsex_parameters import cod_fits, shipped_parameters

survey = np.array([0, 1.286, 0, 0])  # Mt at ages 2 to 5
SURVEY_CV, COD_CV = 0.2, 0.3
MEAL = 0.296  # Mt that the cod eat
N = 20_000  # winters


def winters(cod, maturing=survey, **changes):
    usual = {"survey_cv": SURVEY_CV, "cod_cv": COD_CV, "replicates": N}
    return winter_outlook(maturing, cod=cod, **usual | changes)


def with_cod(**changes):
    """Add to some settings the Mt of cod that eat the MEAL."""

    def excess(cod):
        return np.median(winters(**changes | {"cod": cod}).eaten()) - MEAL

    return changes | {"cod": brentq(excess, 0.1, 3, xtol=0.001)}


fits = {name: with_cod(**fit) for name, fit in cod_fits().items()}
for name, fit in fits.items():
    print(f"{name}: {fit['cod']:.2f} Mt of immature cod")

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

    return brentq(margin, 0, 3, xtol=1e-5) if margin(0) > 0 else 0


outlooks = {name: winters(**fit) for name, fit in fits.items()}
quotas = {name: safe_quota(outlook) for name, outlook in outlooks.items()}
for name, Q in quotas.items():
    print(f"{name}: the quota is {1000 * Q:.0f} thousand tonnes")

# %% name="figure-fan" tags=["hide-input"]
import pandas as pd

from capelin_lib.report import glue, new_figure, show_figure, show_table, span

figure, panels = new_figure(1, 2, height=3.2, sharey=True)
months = [0, 3, 4, 5, 6]
fans = {name: outlooks[name].biomass(Q) for name, Q in quotas.items()}
for axes, (name, fan) in zip(panels, fans.items(), strict=True):
    for low, words, alpha in [
        (0.05, "90% of winters", 0.2),
        (0.25, "50%", 0.4),
    ]:
        band = fan.quantile([low, 1 - low]).to_numpy()
        axes.fill_between(
            months, *band, color="C0", alpha=alpha, lw=0, label=words
        )
    axes.plot(months, fan.median(), "o-", label="median")
    axes.axhline(LIMIT, color="C1", ls="--", label="limit")
    axes.set_xticks(months, ["Oct", "Jan", "Feb", "Mar", "Apr"])
    axes.set(title=f"Cod fitted to {name}")
panels[0].set(ylabel="Maturing capelin (Mt)", ylim=(0, None))
figure.legend(
    *axes.get_legend_handles_labels(), ncols=4, loc="outside lower center"
)
show_figure(
    figure,
    "fan",
    f"The stock on the first of each month in {N:,} winters, with the quota that the rule allows.",
    alt=" ".join(
        f"With cod fitted to {name}, the median stock falls to {fan['1 April'].median():.2f} Mt "
        f"by April, and the fan's lower edge to {fan['1 April'].quantile(0.05):.2f} Mt."
        for name, fan in fans.items()
    ),
)
six, all_27 = fits
halved = {
    name: np.median(winters(**fit, maturing=survey / 2).eaten())
    for name, fit in fits.items()
}
assert halved[all_27] > halved[six], (
    "the cod of 27 winters eat more of a small stock"
)
assert quotas[all_27] < quotas[six], (
    "the cod of 27 winters leave the smaller quota"
)
glue(
    halved_six=f"{round(1000 * halved[six], -1):.0f}",
    halved_all=f"{round(1000 * halved[all_27], -1):.0f}",
)

# %% [markdown]
# The rule fixes the fan's lower edge, and not its middle. That is why the two quotas differ, though
# both kinds of cod eat the same in a median winter. The cod of 27 winters go on eating when capelin
# are scarce. From half as many capelin they would still take {glue:text}`halved_all` thousand
# tonnes, where the others take {glue:text}`halved_six`.
# <!-- numbers: int(all_27.split()[0]) -->
#
# ## Two ways to a larger quota
#
# Scientists can narrow the fan, with a better survey. The most that they could do is to remove its
# error altogether. Or managers can accept more risk. At 90%, one winter in ten ends under the
# limit, in place of one in twenty. We try both on the same winters. The library's `quota` does what
# `safe_quota` does, only faster.
# <!-- numbers: BOLDER -->

# %% name="two-ways"
BOLDER = 0.9


def two_ways(**settings):
    """Return the quota in thousand tonnes, and what each way adds to it."""
    usual, exact = winters(**settings), winters(**settings | {"survey_cv": 0})
    Q = usual.quota(LIMIT, PROBABILITY)
    return {
        "quota": 1000 * Q,
        "perfect survey": 1000 * (exact.quota(LIMIT, PROBABILITY) - Q),
        "more risk": 1000 * (usual.quota(LIMIT, BOLDER) - Q),
    }


gains = {name: two_ways(**fit) for name, fit in fits.items()}
for name, gain in gains.items():
    print(
        f"{name}: a perfect survey adds {gain['perfect survey']:.0f},",
        f"and more risk adds {gain['more risk']:.0f} thousand tonnes",
    )


# %% name="figure-two-ways" tags=["hide-input"]
def chance(outlook, quota):
    return (outlook.biomass(quota)["1 April"] > LIMIT).mean()


def width(outlook):
    return np.ptp(outlook.biomass()["1 April"].quantile([0.05, 0.95]))


figure, panels = new_figure(1, 2, height=3.2, sharex=True, sharey=True)
ours = pd.DataFrame(gains).T
most = max(1.25 * (ours["quota"] + ours.iloc[:, 1:].max(axis=1)).max(), 100)
catches, same_gain, still_wide = np.linspace(0, most, 7), [], []
for axes, (name, (Q, by_survey, by_risk)) in zip(
    panels, ours.iterrows(), strict=True
):
    usual, exact = outlooks[name], winters(**fits[name], survey_cv=0)
    for outlook, words, colour, style in [
        (usual, "survey with error", "C0", "-"),
        (exact, "perfect survey", "C1", "--"),
    ]:
        chances = [100 * chance(outlook, c / 1000) for c in catches]
        axes.plot(catches, chances, style, color=colour, label=words)
    start = Q, 100 * PROBABILITY
    axes.plot(*start, "ko", label="today's rule", zorder=3)
    axes.plot(Q + by_survey, 100 * PROBABILITY, "s", color="C1")
    axes.plot(Q + by_risk, 100 * BOLDER, "s", color="C0")
    for level in (PROBABILITY, BOLDER):
        axes.axhline(100 * level, color="0.6", lw=0.6, zorder=0)
    axes.set(title=f"Cod fitted to {name}", xlabel="Quota (thousand tonnes)")
    same_gain.append(chance(usual, (Q + by_survey) / 1000))
    still_wide.append(width(exact) / width(usual))
panels[0].set(ylabel=f"Chance of {LIMIT:g} Mt spawning (%)")
figure.legend(
    *axes.get_legend_handles_labels(), ncols=3, loc="outside lower center"
)
show_figure(
    figure,
    "two-ways",
    "Two ways from today's rule to a larger quota, each marked by a square: across to the curve of "
    f"a perfect survey, or down the same curve to {BOLDER:.0%}.",
    alt="The chance falls as the quota rises. A perfect survey adds "
    f"{span(ours['perfect survey'], '.0f')} thousand tonnes, and more risk "
    f"{span(ours['more risk'], '.0f')}.",
)
assert np.allclose(ours["quota"], 1000 * pd.Series(quotas), atol=0.1), (
    "the library finds the same quotas as the page's own function"
)
assert np.allclose(ours["more risk"], 2 * ours["perfect survey"], rtol=0.15), (
    "more risk adds about twice as much as a perfect survey, under both fits"
)
assert min(still_wide) > 0.75, (
    "a perfect survey leaves most of the width of April's fan"
)
glue(
    exact_gain=span(ours["perfect survey"].round(-1), ".0f"),
    same_gain=span(same_gain, ".0%"),
    still_wide=span(still_wide, ".0%"),
)

# %% [markdown]
# Under both fits, more risk adds about twice as much. The step to 90% was our choice, so here is
# the same result without it: **a perfect survey adds as much as lowering the 95% to
# {glue:text}`same_gain`.** The reason is that the survey is only one unknown among several. With no
# error in it, and no fishing, April's fan keeps {glue:text}`still_wide` of its width.
# <!-- numbers: BOLDER; PROBABILITY -->
#
# The two gains are not equally cheap. A better survey adds catch at the same risk, while 90%
# doubles the risk. How much risk to take is a choice for managers, and no model can make it.
# <!-- numbers: BOLDER -->
#
# ## What if we assumed otherwise?
#
# We change one assumption at a time, and a *full run* repeats the comparison for each. The cod are
# chosen afresh to eat the same, except where their number is the thing that we change.

# %% name="assumptions"
M = shipped_parameters().mortality  # Table 3's, per month
at_age_2, _, at_age_4, _ = survey.sum() * np.eye(4)
assumptions = {
    "a survey CV of 0.3": {"survey_cv": 0.3},
    "a survey CV of 0.4": {"survey_cv": 0.4},
    "all fish of age 2": {"maturing": at_age_2},
    "all fish of age 4": {"maturing": at_age_4},
    "autumn mortality of 1972-1982": {"mortality": list(M[:10])},
    "autumn mortality of 1982-1990": {"mortality": list(M[10:])},
    "no autumn mortality": {"mortality": [0]},
}


def otherwise(fit):
    """Return `two_ways` under each other assumption."""
    cases = {k: with_cod(**fit | v) for k, v in assumptions.items()}
    cases["half as many cod"] = fit | {"cod": fit["cod"] / 2}
    cases["twice as many cod"] = fit | {"cod": fit["cod"] * 2}
    return {words: two_ways(**case) for words, case in cases.items()}


# %% name="table-assumptions" tags=["hide-input", "full-run"]
tables = {
    name: pd.DataFrame({"as above": gains[name]} | otherwise(fit)).T
    for name, fit in fits.items()
}
table = pd.concat(tables, axis=1)
repeats = [
    winters(**fits[all_27], replicates=N // 10, seed=seed).quota(
        LIMIT, PROBABILITY
    )
    for seed in range(20)
]
error = 1000 * np.std(repeats, ddof=1) / np.sqrt(10)
show_table(
    table.rename(columns=lambda c: c if c == "quota" else f"+ {c}", level=1),
    "assumptions",
    "The quota, and what each way adds to it, in thousand tonnes, under each fit of the cod. The "
    f"Monte Carlo standard error of a quota is about {error:.0f}.",
    ",.0f",
)
quota, by_survey, by_risk = (table.xs(c, axis=1, level=1) for c in ours)
lead = by_risk - by_survey
assert (lead.loc["a survey CV of 0.4"] < 0).all(), (
    "a perfect survey adds more if the survey's CV is 0.4"
)
assert (lead.loc["a survey CV of 0.3"].abs() < 20).all(), (
    "the two ways add about the same if the survey's CV is 0.3"
)
rest = lead.drop(["a survey CV of 0.3", "a survey CV of 0.4"])
assert ((rest > 0) | (quota + by_risk + by_survey == 0).loc[rest.index]).all(
    axis=None
), "no other row lets a perfect survey add more"
assert (quota.loc["twice as many cod"] == 0).all(), (
    "twice as many cod close the fishery under both fits"
)
assert (quota.idxmax() == "no autumn mortality").all(), (
    "no row raises the quota as much as leaving out the autumn mortality"
)
assert shipped_parameters().weight_gain.mean(0).argmax() == 0, (
    "the youngest fish gain the most weight in winter"
)
glue(
    quota=span(quota.loc["as above"].round(-1), ".0f"),
    no_autumn=span(quota.loc["no autumn mortality"].round(-1), ".0f"),
)

# %% [markdown]
# Of these changes, only a larger error in the survey reverses the order. At a CV of 0.3 the two
# ways add about the same, and at 0.4 the perfect survey adds more.
# <!-- numbers: [case["survey_cv"] for case in list(assumptions.values())[:2]] -->
#
# The quota itself is far less sure, for it is a small difference between large numbers. Twice as
# many cod close the fishery. Young fish fatten most, so the ages matter. And we assume that
# maturing fish die in autumn at the rate of immature ones. Without that mortality the quota would
# be about {glue:text}`no_autumn` thousand tonnes, in place of {glue:text}`quota`. These rows are
# only the ones that we tried, so they put no bounds on the quota.
#
# ## Beside the real advice
#
# In thousands of tonnes, the real advice was 196. It came from a later model.
# <!-- numbers: code('"the advice for 2024": [#') -->

# %% name="table-advice" tags=["hide-input"]
rows = {"the advice for 2024": [196, 590, 785, 296]}
for name, outlook in outlooks.items():
    april = fans[name]["1 April"], outlook.biomass()["1 April"]
    medians = np.median([*april, outlook.eaten()], axis=1)
    rows[f"ours, with cod fitted to {name}"] = (
        1000 * np.r_[quotas[name], medians]
    )
columns = ["quota", "spawners with it", "spawners without", "eaten without"]
show_table(
    pd.DataFrame(rows, columns).T,
    "advice",
    "Thousand tonnes. Spawners and predation are medians.",
    ",.0f",
)

# %% [markdown]
# Where our numbers lie near the advice, that is no evidence for the model. We chose the cod to
# match the last column, and other assumptions would have put the quota far away. The better test is
# [28 springs beside ICES's](cod.ipynb#beside-ices). There our spawning stock is a median 1.39
# times theirs under one fit, and 1.95 times under the other.
# <!-- numbers:
# glued("ices_count", "beyond/cod"); glued("ices_six", "beyond/cod");
# glued("ices_all", "beyond/cod") -->
#
# ## Things to try
#
# Each has a cell of its own, so none changes the rest of the page.
#
# **1. What else is worth knowing?** The cell gives the quota with a perfect survey. Suppose that we
# knew the cod instead: change `"survey_cv": 0` to `"cod_cv": 0`, and then to
# `"mortality": [M.mean()]`, which makes every autumn an average one. Which of the three is worth
# most?

# %% name="try-better-survey" tags=["try"]
known = {"survey_cv": 0}
for name, fit in fits.items():
    better = winters(**fit, **known).quota(LIMIT, PROBABILITY)
    print(f"{name}: {1000 * (better - quotas[name]):.0f} thousand tonnes more")

# %% name="answer-quotas" tags=["remove-input", "answer"]
worth = pd.DataFrame(
    {
        words: {
            name: winters(**fit, **known).quota(LIMIT, PROBABILITY)
            - quotas[name]
            for name, fit in fits.items()
        }
        for words, known in [
            ("cod", {"cod_cv": 0}),
            ("autumn", {"mortality": [M.mean()]}),
        ]
    }
)
worth *= 1000
assert (worth["cod"] < ours["perfect survey"]).all(), (
    "knowing the cod is worth less than a perfect survey"
)
assert (worth["autumn"] > ours["perfect survey"]).all(), (
    "a fixed autumn mortality is worth more than a perfect survey"
)
at_99, at_50 = (
    [1000 * outlook.quota(LIMIT, x) for outlook in outlooks.values()]
    for x in (0.99, 0.5)
)
assert np.ptp(at_50) < np.ptp(ours["quota"]) / 3, (
    "the two fits give much closer quotas at even odds"
)
glue(
    known_cod="{:.0f} and {:.0f}".format(*worth["cod"]),
    known_autumn="{:.0f} and {:.0f}".format(*worth["autumn"]),
    at_99="{:.0f} and {:.0f}".format(*at_99),
    at_50="{:.0f} and {:.0f}".format(*at_50),
)

# %% [markdown]
# :::{dropdown} Answer
# Under the two fits, knowing the cod adds {glue:text}`known_cod` thousand tonnes. A fixed autumn
# mortality adds {glue:text}`known_autumn`, the most of the three. But the quota is set in October,
# before those fish have died.
# :::
#
# **2. When does the fit of the cod matter?** Change `0.95` to `0.99`, and then to `0.5`. At which
# probability do the two fits nearly agree, and why?

# %% name="try-probability" tags=["try"]
for name, outlook in outlooks.items():
    allowed = safe_quota(outlook, probability=0.95)
    print(f"{name}: the quota is {1000 * allowed:.0f} thousand tonnes")

# %% [markdown]
# :::{dropdown} Answer
# The stricter rule allows {glue:text}`at_99` thousand tonnes, and even odds allow
# {glue:text}`at_50`. Even odds look at the median winter, in which we made both kinds of cod eat
# the same when there is no fishing. A cautious rule looks at the worst winters.
# :::
#
# ## Limits
#
# - This is one survey, and its error is random. A survey that always reads too high or too low is
#   another problem.
# - Our weight gains and mortalities are those of 1972-1990. Their spread includes the errors of the
#   old surveys from which they were estimated, so our winter may be more uncertain than the real
#   one. That would make a perfect survey look worth less than it is.
# - We assumed the ages, and both CVs.
# - The "cod" here are a measure of appetite. We have not compared them with the real stock of 2024.
# - A year ahead, the model [forecasts poorly](hindcast.ipynb).
