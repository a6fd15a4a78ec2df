# %% [markdown]
# # Be the manager
#
# > **Goal:** write a harvest rule, and see it ranked in seas that it was not tuned to. **Needs:**
# > [the harvest study](../beyond/harvest.ipynb). **Time:** about 30 minutes.
#
# You manage the Barents Sea capelin for a century. Each October you are told three things, and you
# must name the winter's quota. The request is this:
#
# **Catch as much as you can, in a sea that may not be the one in your model.**
#
# | You are told | Meaning | Unit |
# |---|---|---|
# | `seen` | Maturing capelin, by a survey that errs | million tonnes (Mt) |
# | `cod` | Immature cod, which will eat some of them | Mt |
# | `herring` | Older herring, which will eat the larvae. Mostly there are none | billions |
#
# ## Our rules
#
# The *home sea* is [CAPSEX](../capsex/model.ipynb) as the chapter runs it. We take three simple
# kinds of rule, and tune each to give its largest catch there.

# %% name="home"
import numpy as np
import pandas as pd

from capelin_lib.capsex import Scenario, harvest_study

home = Scenario(years=100, replicates=50, seed=1)


def catches(rules, sea, survey_error=0.2):
    """Return each rule's mean catch in thousand tonnes (kt) a year."""

    def each_october(rule):
        def quotas(october):
            noise = np.exp(survey_error * october.survey_error)
            told = october.maturing * noise, october.cod, october.older_herring
            return [rule(*one) for one in np.transpose(told).tolist()]

        return quotas

    plans = {name: each_october(rule) for name, rule in rules.items()}
    return 1000 * harvest_study(sea, plans).summary().catch


def fixed_share(x):
    return lambda seen, cod, herring: x * seen


def all_above_a_floor(x):
    return lambda seen, cod, herring: max(0, seen - x)


def half_above_a_floor(x):
    return lambda seen, cod, herring: max(0, seen - x) / 2


kinds = {
    "a fixed share": fixed_share,
    "all above a floor": all_above_a_floor,
    "half above a floor": half_above_a_floor,
}
values = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2]
ours = {}
for name, kind in kinds.items():
    tried = catches({x: kind(x) for x in values}, home)
    ours[name] = kind(tried.idxmax())
    print(f"{name:20} best at {tried.idxmax()}: {tried.max():.0f} kt a year")

# %% [markdown]
# ## Your rule
#
# Press *Edit and run this page*, and rewrite `my_rule`. It takes three plain numbers, and returns a
# quota in Mt, which cannot be negative. Tune it here, at home, as much as you like. Can you use the
# cod, or the herring?


# %% name="my-rule"
def my_rule(seen, cod, herring):
    if seen < 1:
        return 0
    return 0.3 * seen


at_home = catches({"your rule": my_rule} | ours, home)
for name, catch in at_home.sort_values(ascending=False).items():
    print(f"{name:20}{catch:4.0f} kt a year")

# %% [markdown]
# ## Other seas
#
# The home sea is one guess among many. Now we draw twelve others, from the doubts that the book has
# found: [the cod](../beyond/cod.ipynb), [the recruitment curve](../capsex/recruitment.ipynb), [its
# noise and the fleet](../beyond/winner.ipynb). We also vary the herring and the survey. No rule is
# told which sea it is in.
#
# When you are content with your rule, set `exam` to a number of your own, or to the one that your
# lecturer gives, and press *Run all*. If you then change the rule, take a new number. Otherwise
# you are tuning to the test.

# %% name="other-seas"
from capelin_lib.papers.capsex_parameters import cod_fits

exam = 1992


def another_sea(number):
    """Return a scenario, and its survey's error."""
    rng = np.random.default_rng([exam, number])
    cod = list(cod_fits().values())[number % 2]
    sea = Scenario(
        years=home.years,
        replicates=home.replicates,
        seed=int(rng.integers(10**9)),
        recruitment_cv=rng.choice([None, 0.3]),
        fleet_limit=rng.choice([1, 0.9]),
        parameters=cod
        | {
            "recruitment_half": 0.003 * 100 ** rng.random(),  # up to 0.3 Mt
            "herring_event_chance": rng.uniform(1, 3) / 18,
        },
    )
    return sea, rng.uniform(0.1, 0.4)


rules = {"your rule": my_rule} | ours
abroad = pd.DataFrame([catches(rules, *another_sea(n)) for n in range(12)])
of_best = abroad.div(abroad.max(axis=1), axis=0)

ranking = of_best.mean().sort_values(ascending=False)
for place, (name, share) in enumerate(ranking.items(), 1):
    worst = of_best[name].min()
    print(f"{place}. {name:20}{share:4.0%} on average, {worst:4.0%} at worst")

# %% name="figure-ranking" tags=["hide-input"]
from capelin_lib.report import new_figure, show_figure

figure, axes = new_figure(height=3.8, large=True)
places = np.arange(len(ranking))
axes.plot(100 * of_best[ranking.index].T.to_numpy(), places, "oC0", alpha=0.4)
home_share = 100 * at_home[ranking.index] / at_home.max()
axes.plot(home_share, places, "C1x", ms=13, mew=3, label="at home")
axes.plot([], [], "oC0", alpha=0.4, label="another sea")
axes.set_yticks(places, ranking.index)
axes.set(xlabel="Catch (% of the best rule's in that sea)", xlim=(-3, 103))
axes.set(ylim=(len(places) - 0.5, -0.5))
figure.legend(loc="outside upper right", ncols=2)
show_figure(
    figure,
    "ranking",
    f"Exam {exam}: each rule in {len(abroad)} seas, from the first to the last in rank.",
    alt=f"The first is {ranking.index[0]}, with {ranking.iloc[0]:.0%} of the best catch on "
    f"average. The last is {ranking.index[-1]}, with {ranking.iloc[-1]:.0%}.",
)

# %% [markdown]
# Each catch is a share of the best in its own sea, so that a rich sea counts no more than a poor
# one. A rule that loses the stock pays for it in every later year. Look at each rule's worst sea as
# well as its average. A real manager gets only one sea.
#
# ## Hand it in
#
# Try to rank first. In comments, say what your rule does and why, and which of its gains at home
# did not travel. Then press *Run all*, and *Download my notebook*.
