# %% [markdown]
# # Optional: a fleet that thins the schools
#
# > **Goal:** allow for a fleet's effect on its own catch rate, and see what that adds to the bias.
# > **Needs:** [the bias from ignoring F](findings.ipynb#the-bias-from-ignoring-f), and
# > [the exercise](findings.ipynb#exercise) on that page. **Time:** about 15 minutes.
#
# The method takes the catch rate as a measure of the maturing fish at the *start* of the autumn.
# But a printed catch rate is a mean over the season, and the schools grow thinner as they are
# fished. So a year of hard fishing makes a cohort look smaller than it was.
#
# On this page, $F$ acts on the maturing fish alone, and on all their ages alike. Their number falls
# by the factor $e^{-F}$ during the season. Averaged over the hours fished, it is this share of the
# number at the start:
#
# $$ \frac{U}{U_{\text{start}}} = \frac{1 - e^{-F}}{F} . $$ (maturation-thinning)
#
# That makes two corrections. For the deaths, we add $F$ to $S$. For the thinning, we divide each
# catch rate by this share. If $F$ were the same every year, the second would cancel, since a step
# uses only the ratio of two catch rates.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.papers.inferred import autumn_fishery
from capelin_lib.papers.published import published_2j3k, published_maturation

published = published_maturation()
catch_rate = published["catch_rate"]  # autumn ages by years
m, s = published["m"], published["spawning_mortality"]


def rates(u, f, deaths=True, thinning=True):
    """Rates of the four complete year classes, given F in each year."""
    f = 0 * u + f  # the same at every age
    p = published.run(
        catch_rate=u * f / (1 - np.exp(-f)) if thinning else u,
        spawning_mortality=f.add(s, axis=0) if deaths else s,
    ).p
    return pd.DataFrame(
        {
            born: {age + 1: p.loc[age, born + age] for age in (2, 3, 4, 5)}
            for born in range(1970, 1974)
        }
    )


# %% [markdown]
# ## How hard was the fishing?
#
# The method assumes that an hour of trawling always takes the same share of the maturing fish. So
# $F$ must be proportional to [the hours fished](audit.ipynb#three-slips-in-the-data). For its
# level we use run A of [SCAM 2J3K](../scam_2j3k/model.ipynb), at age 5, where that model has all
# the fish mature. That is a guide, and no more.

# %% name="fishing"
hours = autumn_fishery()["hours"]
at_age_5 = published_2j3k("A").run().f.loc[5]  # 1972 to 1978
f = hours * at_age_5.mean() / hours[at_age_5.index].mean()
print(f.round(2).to_string())

# %% [markdown]
# ## A test on a made-up stock
#
# We fish a made-up stock with this $F$, a thousandth of the season at a time, and keep the total
# catch over the total hours. The simulation does not use equation {eq}`maturation-thinning`, so it
# can test it.

# %% name="made-up"
true_p = pd.Series({2: 0.2, 3: 0.6, 4: 0.8, 5: 0.9, 6: 1.0})  # by autumn age

n, seen = 1000 + 0 * true_p, {}
for year in catch_rate.columns:
    maturing, left = n * true_p, 1
    for _ in range(1000):
        left -= left * f[year] / 1000
    seen[year] = maturing * (1 - left) / hours[year]
    n = (n - maturing + maturing * left * np.exp(-s)) * np.exp(-m)
    n = n.shift(1, fill_value=1000)  # a year older, with new fish at age 2
seen = pd.DataFrame(seen)

ways = {
    "neither": rates(seen, f, deaths=False, thinning=False),
    "deaths alone": rates(seen, f, thinning=False),
    "both": rates(seen, f),
}
print(f"At spawning age 3 the truth is {true_p[2]:.3f}. By year class:")
for way, p in ways.items():
    print(f"{way:13}", *(f"{rate:.3f}" for rate in p.loc[3]))

# %% [markdown]
# Only the two corrections together give back the truth.
#
# ## The real catch rates

# %% name="bias"
uncorrected = rates(catch_rate, f, deaths=False, thinning=False)
of_deaths = uncorrected / rates(catch_rate, f, thinning=False) - 1
of_both = uncorrected / rates(catch_rate, f) - 1
if_doubled = uncorrected / rates(catch_rate, 2 * f) - 1

# %% name="table-thinning" tags=["hide-input"]
from capelin_lib.report import glue, show_table

at_3 = pd.DataFrame(
    {
        "deaths alone": of_deaths.loc[3],
        "deaths and thinning": of_both.loc[3],
        "both, with twice the F": if_doubled.loc[3],
    }
)
show_table(
    100 * at_3.T,
    "thinning",
    "How much too high each year class's rate at spawning age 3 is, in per cent of the corrected "
    "rate.",
    "+.1f",
)
error = {
    way: abs(p.to_numpy().T / true_p.loc[:5].to_numpy() - 1).max()
    for way, p in ways.items()
}
assert (
    error["both"] < 1e-3 < 0.01 < min(error["neither"], error["deaths alone"])
), "only the two corrections together give back the made-up rates"
thinned = of_both.loc[3] - of_deaths.loc[3]
assert thinned[1971] < 0 < thinned[1970], (
    "thinning raises the rate of the 1970 year class, and lowers that of 1971"
)
assert (f.loc[:1976].idxmin(), f.loc[1973:1977].idxmax()) == (1972, 1973), (
    "the 1970 year class met its lightest fishing first, and that of 1971 its hardest"
)
assert (at_3 > 0).all().all(), "every correction lowers the rates at age 3"
glue(
    deaths=f"{of_deaths.loc[3].min():.0%} to {of_deaths.loc[3].max():.0%}",
    both_low=f"{100 * of_both.loc[3].min():.0f}",
    both_high=f"{100 * of_both.loc[3].max():.0f}",
)

# %% [markdown]
# With this $F$, the deaths alone give a bias of {glue:text}`deaths`. With the thinning it is
# {glue:text}`both_low`% to {glue:text}`both_high`%. The thinning can work either way. The 1970 year
# class met its lightest fishing in its first autumn, so that catch rate stands too high among the
# others. The 1971 year class met its hardest fishing then.
#
# So part of the difference between year classes in Table 5 may come from the fleet. But every entry
# here is positive, so the corrections take the rates at age 3 further from SCAM 2J3K's.
