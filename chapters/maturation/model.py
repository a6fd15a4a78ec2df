# %% [markdown]
# # The estimator: Tables 2, 5 and 6
#
# There are two ways to write down how fast a cohort shrinks. One comes from the catch rates, and
# the other from the biology. Both contain the proportion mature, so setting them equal solves for
# it.
#
# | Symbol | Meaning | Unit | In the code |
# |---|---|---|---|
# | $N$ | Fish of one cohort in the autumn | | |
# | $U$ | Their catch rate (the paper's CPUE) | thousands of fish per hour | `u` |
# | $p$ | Proportion that will spawn next summer | none | `p` |
# | $M$ | Natural mortality | per year | `m` |
# | $S$ | Spawning mortality: $e^{-S}$ of the spawners live | none | `s` |
# | $Z$ | Total mortality, $\ln(N / N_{\text{next}})$, from autumn to autumn | per year | `z` |
#
# ## Two views of one year
#
# The trawlers see only the maturing fish, so $U$ is proportional to $pN$. Then $U/p$ is
# proportional to the whole cohort, and the unknown constant cancels in a ratio:
#
# $$ Z = \ln\frac{U / p}{U_{\text{next}} / p_{\text{next}}} . $$ (maturation-observed)
#
# In the same year all the fish face $M$, and the maturing ones face $S$ too. Fishing is left out,
# and [the next page](findings.ipynb#the-bias-from-ignoring-f) asks what that costs.
#
# $$ Z = M - \ln\left(1 - p + p\,e^{-S}\right) . $$ (maturation-expected)
#
# These are the paper's equations 1 and 2. Suppose that we know next year's $p$. Then this year's is
# the only unknown. The first $Z$ falls as $p$ rises, and the second climbs, so they meet just once.
# The paper stops there, but we can write the meeting point down:
#
# $$
# \frac{1}{p} = \frac{U_{\text{next}}}{U}\,\frac{e^{M}}{p_{\text{next}}} + 1 - e^{-S} .
# $$ (maturation-solved)

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.report import Paper

paper = Paper("maturation")
m = 0.3


def step_back(u, u_next, p_next, s):
    """This autumn's proportion maturing, from the next one's."""
    return 1 / (u_next / u * np.exp(m) / p_next + 1 - np.exp(-s))


# %% [markdown]
# ## Spawning mortality
#
# The step needs $M$, which the authors take as 0.3, and $S$. Their Table 2 has $Z$ from two sets of
# samples on the Grand Bank, one Canadian and one Soviet. With the mean of those, and an earlier
# study's $p$, equation {eq}`maturation-expected` gives $S$. That study's $p$ is not printed, but
# the same equation gives it back:
# <!-- numbers: m -->
#
# $$
# S = -\ln\frac{e^{M - Z} - 1 + p}{p}, \qquad p = \frac{1 - e^{M - Z}}{1 - e^{-S}} .
# $$ (maturation-inverse)

# %% name="p-used"
table_2 = paper.table("table_02")  # by age at spawning
z = table_2[["Z_Canadian", "Z_USSR"]].mean(axis=1)
p_used = (1 - np.exp(m - z)) / (1 - np.exp(-table_2.spawning_mortality))
print("p at ages 3, 4 and 5:", p_used.round(2).to_list())

# %% name="table-02" tags=["hide-input"]
from capelin_lib.papers.published import published_2j3k, published_maturation
from capelin_lib.report import (
    Computed,
    Given,
    Holds,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper.check(
    "table_02",
    Computed(z.to_frame("Z_mean")),
    Given("Data, and the values of S from which we infer p."),
)
paper.claims(
    **dict.fromkeys(
        ("natural_mortality", "mature_at_7", "oldest_s"),
        Given("An assumption."),
    )
)

# %% [markdown]
# So the method needs a maturity in order to estimate one, as the authors admit. Keep these three in
# mind, for the results will be lower.
#
# Take care with the ages. A fish of age 2 in the autumn spawns next summer at age 3. The catch
# rates go by *autumn age*, but $S$ and the paper's results go by *spawning age*, which is one more.
# The $S$ of spawning age 5 serves for older fish too.
#
# ## One cohort, step by step
#
# No fish older than 6 was caught, so the authors suppose that all those of autumn age 6 are
# maturing. From $p = 1$ there, we walk back. It is the same walk as in a VPA, with $U$ in the place
# of the catch and $p$ in the place of F. A step can give more than 1, which we cut to 1.

# %% name="maturation"
catch_rate = paper.table("table_04")  # year classes by autumn ages
catch_rate.loc[1973, 4] = 86.53  # misprinted as 88.53
s_at_spawning = {3: 1.39, 4: 1.69, 5: 2.23, 6: 2.23}
p_oldest = 1.0  # at spawning age 7


def maturation(born, cap=1.0):
    """A year class's proportion mature at each spawning age."""
    u, p = catch_rate.loc[born], {7: p_oldest}
    for age in (5, 4, 3, 2):  # in the autumn
        found = step_back(
            u[age], u[age + 1], p[age + 2], s_at_spawning[age + 1]
        )
        p[age + 1] = np.minimum(found, cap)
    return pd.Series(p).drop(7).sort_index()


year_class = 1972
print(maturation(year_class).round(3).to_string())

# %% name="figure-crossing" tags=["hide-input"]
u = catch_rate.loc[year_class]
found = maturation(year_class).to_dict() | {7: p_oldest}
trial = np.linspace(0.1, 1, 46)
figure, panels = new_figure(1, 4, height=2.6, sharey=True)
for axes, age in zip(panels, (5, 4, 3, 2), strict=True):
    observed = np.log(u[age] / trial * found[age + 2] / u[age + 1])
    expected = m - np.log(1 - trial + trial * np.exp(-s_at_spawning[age + 1]))
    axes.plot(trial, observed, label="from catch rates")
    axes.plot(trial, expected, "--", label="from biology")
    p = found[age + 1]
    axes.plot(p, np.log(u[age] / p * found[age + 2] / u[age + 1]), "ko")
    axes.set(title=f"Spawning age {age + 1}", xlabel="Trial p", ylim=(0, 3.5))
panels[0].set_ylabel("Z (per year)")
figure.legend(
    *axes.get_legend_handles_labels(), loc="outside upper center", ncols=2
)
show_figure(
    figure,
    "crossing",
    f"The four steps for the {year_class} year class, from left to right. Each answer sets the "
    "height of the next solid curve.",
    alt="Each panel has a falling and a rising curve, and a dot at the answer: p = "
    + ", ".join(f"{found[age]:.2f}" for age in (6, 5, 4, 3))
    + ".",
)

# %% [markdown]
# The rate need not rise with age: this cohort's dips at age 5. That is hardly biology, and the
# authors suspect that the older fish of 1977 were badly sampled or wrongly aged. One bad catch rate
# spoils two estimates: if it is too high, it raises the rate of its own age and lowers the one
# before.
#
# ## All the cohorts
#
# Only a cohort that has reached autumn age 6 can be started, so the last is that of 1973. The early
# ones were already old when the data begin.

# %% name="rates"
rates = pd.DataFrame({born: maturation(born) for born in range(1967, 1974)}).T

# %% name="table-05" tags=["hide-input"]
paper.check(
    "table_05",
    Computed(rates, kind="model"),
    Computed(rates.mean().to_frame("mean").T, kind="derived"),
)
library = published_maturation().run().p
assert all(
    np.isclose(p, library.loc[age - 1, born + age - 1])
    for (born, age), p in rates.stack().dropna().items()
), "this page's rates are the same as the library's with the paper's settings"

printed = paper.table("table_05").drop("mean")
mended = catch_rate.loc[1973, 4]
catch_rate.loc[1973, 4] = paper.table("table_04").loc[1973, 4]
with_slip = maturation(1973)
catch_rate.loc[1973, 4] = mended
glue(
    with_slip="{:.2f} and {:.2f}".format(*with_slip[[4, 5]]),
    printed_1973="{:.2f} and {:.2f}".format(*printed.loc[1973, [4, 5]]),
)
assert (abs(rates - printed) < 0.01).sum().sum() == printed.count().sum(), (
    "every rate is within 0.01 of the one in Table 5"
)

raw = pd.DataFrame({born: maturation(born, np.inf) for born in (1969, 1970)}).T
three = pd.concat({"printed": printed, "capped": rates, "raw": raw}).swaplevel()
show_table(
    three.loc[[1969, 1970]].rename_axis(["class", "rates"]),
    "cap",
    "The 1969 and 1970 year classes, with and without the cap, by spawning age.",
    folded=True,
)
assert (
    round(raw.loc[1969, 5], 2)
    != printed.loc[1969, 5]
    == round(rates.loc[1969, 5], 2)
), (
    "the 1969 year class has its printed rate at age 5 with the cap, and not without it"
)

# %% [markdown]
# The table also confirms the misprint. With 88.53, the 1973 class would have {glue:text}`with_slip`
# at ages 4 and 5. With the rate that we found from Table 3 it has the printed
# {glue:text}`printed_1973`. So the authors computed from the right number. Two other rates are one
# out in the last digit, and we do not know why.
# <!-- numbers: printed("maturation", "table_04").loc[1973, 4] -->
#
# Did the authors carry a capped rate on to the next age, as we do, or the raw one? Just one cell
# can tell, and it favours the cap: the 1969 class at age 5.
#
# ## A second opinion
#
# The authors compare their rates with another estimate. It takes the mean length at each age, and
# reads the share mature off an *ogive*, a curve of maturity against length.

# %% name="table-06" tags=["hide-input"]
table_6 = paper.table("table_06")
both = table_6[["male_mature", "female_mature"]].mean(axis=1)
paper.check("table_06", Computed(both.to_frame("both_mature")), Given())

mean, assumed = rates.mean(), published_2j3k()["maturity"].loc[3:]
figure, axes = new_figure()
axes.plot(rates.T, "o-", color="0.75", lw=0.8, ms=3)
axes.plot([], "o-", color="0.75", lw=0.8, ms=3, label="each year class")
axes.plot(mean, "o-", lw=2, label="their mean")
axes.plot(both / 100, "s--", label="from lengths (Table 6)")
axes.plot(assumed, "^:", label="assumed by the SCAM papers")
axes.set(
    xlabel="Spawning age",
    ylabel="Proportion mature",
    xticks=both.index,
    ylim=(0, 1.05 * max(1, rates.max().max())),
)
axes.legend()
show_figure(
    figure,
    "ogives",
    "Three views of maturity at age.",
    alt=f"At age 3 the catch rates give {mean[3]:.2f} and the lengths {both[3] / 100:.2f}, where "
    f"the SCAM papers assumed {assumed[3]}.",
)

similar = (
    max(mean[3], both[3] / 100) < 0.5 < min(mean[4], both[4] / 100)
    and mean.is_monotonic_increasing
    and both.is_monotonic_increasing
)
paper.claims(
    most_by_4=Holds(mean[4] > 0.5, f"{mean[4]:.0%} on average"),
    means_rise=Holds(
        mean.is_monotonic_increasing, ", ".join(f"{p:.2f}" for p in mean)
    ),
    similar_trend=Holds(
        similar,
        f"{'Both' if similar else 'They do not both'} rise, and pass a half at age 4. The text "
        "adds that all are mature at age 5. That is so in Table 6, but Table 5 has "
        f"{paper.table('table_05').loc['mean', 5]:.0%}",
    ),
)
assert (m - np.log(1 - mean[[3, 4, 5]]).to_numpy() < z.to_numpy()).all(), (
    "with these rates, no spawning mortality could give the total mortality of Table 2"
)
catch_rate.loc[1972, 5] *= 1.2
moved = maturation(1972) / rates.loc[1972]
catch_rate.loc[1972, 5] /= 1.2
assert moved[5] < 1 < moved[6], (
    "a higher catch rate for the 1972 class at autumn age 5 raises its rate "
    "at spawning age 6, and lowers that at 5"
)
glue(at_3=f"{mean[3]:.2f}", at_5=f"{mean[5]:.2f}")

# %% [markdown]
# The two methods agree at age 4 and in their general rise. At age 5 the lengths make every fish
# mature, where the catch rates give {glue:text}`at_5`. The larger news is what both say of the SCAM
# papers. Those assumed 0.6 at age 3, and the catch rates give {glue:text}`at_3`.
# <!-- numbers: stated("scam_2j3k", "mature_at_3") -->
#
# There is a loose end. These rates are lower than the $p$ from which $S$ was derived. With them, no
# $S$ at all could give the $Z$ of Table 2, for too few fish would be spawning. Either the fish of
# the Grand Bank mature earlier than these northern ones, or one of the inputs is wrong.
