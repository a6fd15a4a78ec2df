# %% [markdown]
# # Optional: testing the paper's terminal F
#
# > **Goal:** prove that the paper's search cannot give its Table 3, and test its regressions.
# > **Needs:** [three ways to terminal F](terminal_f.ipynb). **Time:** about 25 minutes.
#
# [Our search](terminal_f.ipynb) missed every printed F at age 6. We might have taken
# its steps in the wrong order, or used the wrong $M$ for the invented ages. If we have read
# equations {eq}`vpa-stopping` and {eq}`vpa-extension` rightly, we can rule out both.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from capelin_lib.cohort.search import forward_vpa
from capelin_lib.report import Paper

paper = Paper("vpa")
catch = paper.table("table_01").drop("total")
printed_f = paper.table("table_03")
printed_n = paper.table("table_04").drop("total")
m = paper.table("table_02")["M_mean"]
m[8] = 9.678  # from Tretyak's curve, one age beyond Table 2
complete = range(1971, 1979)


def cohort(table, born):
    """One year class's diagonal of a table, youngest first."""
    return np.diag(table, born - 1971)


def share_caught(f, m):
    return f / (f + m) * (1 - np.exp(-f - m))


# %% [markdown]
# ## Why the search cannot give Table 3
#
# However the search proceeds, it ends where equation {eq}`vpa-stopping` holds. So we can skip it,
# start from the last age with $N = C$, and walk back to age 6. That start needs no F, since each
# step back, $C / N_{\text{next}} = (F/Z)(e^Z - 1)$, uses only the next age's $N$. Count fish in
# units of the catch at age 6. The invented catches are then $d$ and $d^2$, where $d = C_6 / C_5$,
# and nothing else about the cohort enters.


# %% name="f-at-6"
def f_at_6(d, added, spare=1.0):
    """F at age 6, if N at the last added age is `spare` times its catch."""

    def too_many(f, survivors, age):
        n = survivors * np.exp(f + m[age])
        return n * share_caught(f, m[age]) - d ** (age - 6)

    n = spare * d**added
    for age in range(5 + added, 5, -1):
        f = brentq(too_many, 0, 30, args=(n, age))
        n = n * np.exp(f + m[age])
    return f


d_values = np.geomspace(0.03, 0.45, 30)
curves = {added: [f_at_6(d, added) for d in d_values] for added in (1, 2)}

# %% name="figure-search" tags=["hide-input"]
from capelin_lib import TretyakMortality
from capelin_lib.cohort.search import extend_catch, highest_feasible_f
from capelin_lib.report import (
    Computed,
    Holds,
    Tolerance,
    glue,
    new_figure,
    show_figure,
    show_table,
)

closeness = paper.stated("search_tolerance")
classes = pd.Index(complete, name="year class")
catches = np.array([cohort(catch, born) for born in complete])
printed_6 = pd.Series([cohort(printed_f, b)[-1] for b in complete], classes)
ratios = pd.Series(catches[:, -1] / catches[:, -2], classes)
names = {0: "no age added", 1: "one added", 2: "two added"}
found = {
    k: highest_feasible_f(extend_catch(catches, k), m.to_numpy()[: 5 + k])
    for k in names
}
at_6 = pd.DataFrame({names[k]: f[:, 4] for k, (_, f) in found.items()}, classes)

rising = [1973, 1978, 1974]
figure, axes = new_figure(height=4)
for (added, curve), marker in zip(curves.items(), "^s", strict=False):
    (line,) = axes.loglog(d_values, curve)
    axes.plot(
        ratios,
        at_6[names[added]],
        marker,
        color=line.get_color(),
        label=f"the search, {names[added]}",
    )
axes.plot(ratios, printed_6, "ko", label="Table 3")
axes.plot(ratios[rising], printed_6[rising], "k:", label="three that rise")
for born in complete:
    axes.annotate(
        born,
        (ratios[born], printed_6[born]),
        (-14, -13) if born in (1976, 1977) else (4, -11),
        textcoords="offset points",
    )
axes.set(
    xlabel="d, the catch at age 6 over the catch at age 5",
    ylabel="F at age 6 (per year)",
)
for axis, ticks in [
    (axes.xaxis, [0.03, 0.05, 0.1, 0.2, 0.4]),
    (axes.yaxis, [0.01, 0.03, 0.1, 0.3, 1, 3]),
]:
    axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
axes.minorticks_off()
axes.legend(loc="lower left")
show_figure(
    figure,
    "search",
    "The search must end on one of two falling curves. The printed values, "
    "labelled by year class, lie on neither.",
    alt="The search's results lie on two falling curves. The printed values "
    "scatter, and those of 1973, 1978 and 1974 rise steeply.",
)

left_at_7 = cohort(printed_n, 1972)[-1] * np.exp(-printed_6[1972] - m[6])
needed_at_7 = extend_catch(cohort(catch, 1972), 1)[-1]
glue(
    rising_d="{:.3f}, {:.3f} and {:.3f}".format(*ratios[rising]),
    rising_f="{:.3f}, {:.3f} and {:.3f}".format(*printed_6[rising]),
    least_f=f"{-np.log(1 - 1 / (1 + closeness)):.0f}",
    highest_f=f"{printed_6.max():.3f}",
    left=f"{left_at_7 / 1000:.0f}",
    needed=f"{needed_at_7 / 1000:.0f}",
)
shape = TretyakMortality(paper.stated("a"), 0, 4, 10)
assert round(0.3 + shape.mean(8) - shape.mean(3), 3) == m[8], (
    "natural mortality at age 8 is that of Tretyak's curve"
)
for added in (1, 2):
    top, bottom = (
        ratios.apply(f_at_6, args=(added, spare)) for spare in (1, 1.05)
    )
    assert at_6[names[added]].between(bottom, top).all(), (
        "each search ends on its curve, within the 5% that the paper's stopping rule allows"
    )
    assert (bottom >= top / 1.05).all(), (
        "the slack in the paper's stopping rule takes at most 5% off F"
    )
assert (np.diff(list(curves.values())) < 0).all(), (
    "both curves fall: the larger the invented catches, the lower F at age 6"
)
assert ratios[rising].is_monotonic_increasing, (
    "the catch at age 6 over that at age 5 rises from the 1973 class to 1978 to 1974"
)
assert (printed_6[rising].pct_change().iloc[1:] > 2).all(), (
    "the printed F more than triples from the 1973 class to 1978, and again to 1974"
)
assert left_at_7 < needed_at_7, (
    "the printed F leaves the 1972 class too few fish for its invented catch at age 7"
)

# %% [markdown]
# The proof takes four steps, and holds for any $M$ that depends on age alone.
#
# 1. With no age added, the fleet must catch nearly all the fish of age 6. That takes an F above
#    {glue:text}`least_f` even if none die naturally, and the highest printed value is
#    {glue:text}`highest_f`. So every year class had one or two ages added.
# 2. For either choice, F at age 6 *falls* as $d$ rises. Larger invented catches need more
#    survivors from age 6, and the same catch with more survivors is a lower F. The slack in the
#    stopping rule adds at most 5% to those survivors, and takes at most 5% off F.
# 3. The year classes of 1973, 1978 and 1974 have $d$ of {glue:text}`rising_d`. Their printed F is
#    {glue:text}`rising_f`: it *rises*, more than threefold each time. No two of them can lie on the
#    same falling curve.
# 4. Three year classes would need three curves, and the paper allows two.
# <!-- numbers: closeness; closeness; 1 + code("pct_change().iloc[1:] > #") -->
#
# The 1972 class fails more directly. Its printed F leaves {glue:text}`left` million fish at age 7,
# where the invented catch is {glue:text}`needed` million. It is not even feasible.
#
# So the text, Table 1 and Table 3 cannot all be right, and we record an erratum. What the authors
# really did, we do not know.
#
# ## The regressions
#
# For the year classes of 1967 to 1970 the authors borrow from the complete cohorts. A cohort's
# *virtual population* $V_a$ is the sum of its catches from age $a$ on: the fish that we know to
# have been alive then. A cohort that yields more catch was presumably larger, so at each age they
# fit a straight line:
#
# $$
# \begin{gathered}
# V_a = C_a + C_{a+1} + \dots + C_6, \\
# N_a \approx \text{intercept} + \text{slope} \times V_a .
# \end{gathered}
# $$ (vpa-virtual)
#
# The paper says that terminal F is the mean of several estimates from these lines. We read that as
# follows. Each age at which an early cohort was seen gives one estimate of its $N$. Running
# forwards from there gives one F at age 6, and we average those. We fit the lines by least squares,
# to Table 4.


# %% name="by-regression"
def virtual(born, age):
    """A year class's catch from this age to age 6."""
    return cohort(catch, born)[age - 7 :].sum()


def by_regression(born, fitted_to):
    """F at age 6, as the mean of one estimate for each age that was seen."""
    estimates = []
    for age in range(1973 - born, 7):
        v = [virtual(other, age) for other in fitted_to]
        n = [cohort(printed_n, other)[age - 2] for other in fitted_to]
        predicted = np.polyval(np.polyfit(v, n, 1), [virtual(born, age)])
        caught = cohort(catch, born)[age - 7 :]
        _, f = forward_vpa(caught, m.loc[age:6].to_numpy(), predicted)
        estimates.append(f[0, -1])
    return np.mean(estimates)


fits = {"all eight": complete, "not 1971": complete[1:]}
early = pd.DataFrame(index=range(1967, 1971))
for name, fitted_to in fits.items():
    early[name] = [by_regression(born, fitted_to) for born in early.index]

# %% name="figure-virtual" tags=["hide-input"]
from itertools import cycle

ages = range(2, 7)
v = pd.DataFrame({t: [virtual(b, t) for b in complete] for t in ages}, classes)
table_4 = pd.DataFrame([cohort(printed_n, b) for b in complete], classes, ages)

figure, panels = new_figure(1, 2)
for axes, age in zip(panels, (2, 6), strict=True):
    x, y = v[age] / 1e6, table_4[age] / 1e6
    span = np.array([0, x.max()])
    for (name, rows), style in zip(fits.items(), cycle(["-", "--", ":"])):
        line = np.polyfit(x.loc[list(rows)], y.loc[list(rows)], 1)
        axes.plot(span, np.polyval(line, span), style, label=name)
    axes.plot(x, y, "ko")
    axes.annotate(
        "1971", (x[1971], y[1971]), (5, -5), textcoords="offset points"
    )
    axes.set(title=f"Age {age}", xlabel="V (billions)")
panels[0].set_ylabel("N in Table 4 (billions)")
figure.legend(
    *axes.get_legend_handles_labels(), loc="outside upper center", ncols=2
)
show_figure(
    figure,
    "virtual",
    f"Abundance against virtual population for the {len(complete)} complete "
    "year classes. The legend says which of them each line is fitted to.",
    alt="At age 2, seven year classes lie close to a line and that of "
    "1971 lies far above it. At age 6 they scatter.",
)

abundance = {"Table 4": table_4, "Table 4, not 1971": table_4.drop(1971)}
for added, name in names.items():
    abundance[f"the search, {name}"] = pd.DataFrame(
        found[added][0][:, :5], classes, ages
    )
correlation = pd.DataFrame(
    {name: n.corrwith(v) for name, n in abundance.items()}
).T
show_table(
    correlation.rename(columns="age {}".format).rename_axis("N from"),
    "correlation",
    "The correlation of N with V.",
)

printed_early = [cohort(printed_f, born)[-1] for born in early.index]
show_table(
    early.assign(printed=printed_early).rename_axis("year class"),
    "early",
    "F at age 6 for the early year classes, from each set of lines.",
)

gap = abs(early.sub(printed_early, axis=0))
two_decimals = Tolerance(
    "two decimals, as for the lowest", 0.005, rounding=False
)
all_eight, seven = correlation.iloc[0], correlation.iloc[1]
paper.claims(
    lowest_correlation=all_eight.min(),
    highest_correlation=Computed(all_eight.max(), two_decimals),
    regression=Holds(
        (gap <= 0.0005).all().any(),
        f"They miss by {gap.min().min():.2f} to {gap.max().max():.2f}",
    ),
)
glue(
    r_low=f"{all_eight.min():.2f}",
    r_high=f"{all_eight.max():.2f}",
    r_seven=f"{seven.loc[:5].min():.2f}",
    r_seven_6=f"{seven[6]:.2f}",
)

assert list(correlation.index[correlation.min(axis=1) >= 0.9]) == [
    f"the search, {names[0]}"
], (
    "only the search with no age added has a correlation of 0.90 or more at every age"
)

# %% [markdown]
# The paper reports correlations from 0.90 to 1. Its own Table 4 gives {glue:text}`r_low` to
# {glue:text}`r_high`, but the picture shows that this is mostly the work of one point. Without the
# 1971 class, with its very low terminal F, the correlation is {glue:text}`r_seven` or more at ages
# 2 to 5. It is still only {glue:text}`r_seven_6` at age 6.
# <!-- numbers: stated("vpa", "lowest_correlation"); stated("vpa", "highest_correlation") -->
#
# The one version that passes 0.90 at every age is the search with no age added. A high correlation
# proves little in any case, because a VPA builds $N$ from the very catches that make up $V$. And
# neither set of lines gives the printed terminal F. These claims stay open.
# <!-- numbers: stated("vpa", "lowest_correlation") -->
