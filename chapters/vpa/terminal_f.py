# %% [markdown]
# # Three ways to terminal F
#
# A VPA must be given each cohort's fishing mortality in its last year, and
# [the previous page](model.ipynb) took these values from the paper. The authors found them in three
# ways, according to how much of the cohort's life lies within Table 1.
#
# | Year classes | Seen | Method | What we find |
# |---|---|---|---|
# | 1971 to 1978 | From age 2 to age 6 | A search, on the catches alone | It cannot give Table 3 |
# | 1967 to 1970 | Only when older | Regressions, from the first group | Ours miss Table 3 |
# | 1979 to 1982 | Only when young | An acoustic survey in 1984 | Its data are not printed |
#
# We use Table 2's mean $M$ for ages 2 to 7. The search also needs age 8, which comes from equation
# {eq}`vpa-mean-m`.

# %% name="setup"
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from capelin_lib import vpa
from capelin_lib.report import Paper

paper = Paper("vpa")
catch = paper.table("table_01").drop("total")
printed_f = paper.table("table_03")
printed_n = paper.table("table_04").drop("total")
m = {**paper.table("table_02")["M_mean"], 8: 9.678}
complete = range(1971, 1979)


def cohort(table, born):
    """One year class's diagonal of a table, youngest first."""
    return np.diag(table, born - 1971)


def u(f, m):
    """The share of the fish that is caught in a year."""
    return f / (f + m) * (1 - np.exp(-f - m))


# %% [markdown]
# ## Complete cohorts: the highest feasible F
#
# A VPA can also run forwards. Given $N$ at one age, Baranov's equation {eq}`vpa-baranov` gives the
# $F$ that takes the known catch, and so the survivors:
#
# $$ u(F, M) = \frac{C}{N}, \qquad N_{\text{next}} = N e^{-F - M} . $$ (vpa-forward)
#
# No $F$ can catch more fish than there are, so this works only while $N > C$. We call a cohort
# *feasible* if that holds at every age.


# %% name="forward"
def f_to_catch(c, n, age):
    """The F that catches c of n fish."""
    return brentq(lambda f: u(f, m[age]) - c / n, 0, 1e9)


def forward(caught, n, first_age=2):
    """N and F at each age, for as long as the fish last."""
    numbers, f = {}, {}
    for age, c in enumerate(caught, first_age):
        if n <= c:
            break
        numbers[age], f[age] = n, f_to_catch(c, n, age)
        n = n * np.exp(-f[age] - m[age])
    return numbers, f


caught = cohort(catch, 1973)
guesses = {}
for f_2 in (0.005, 0.01, 0.015, 0.02):
    guesses[f_2], _ = forward(caught, caught[0] / u(f_2, m[2]))

# %% name="figure-forward" tags=["hide-input"]
from capelin_lib import TretyakMortality, f_from_abundance
from capelin_lib.cohort.search import (
    extend_catch,
    forward_vpa,
    highest_feasible_f,
)
from capelin_lib.papers.published import published_vpa
from capelin_lib.report import (
    Computed,
    Given,
    Holds,
    Tolerance,
    Unavailable,
    glue,
    new_figure,
    show_figure,
    show_table,
)

figure, axes = new_figure()
axes.bar(range(2, 7), caught / 1e6, 0.5, color="0.85", label="the catch")
for (f_2, numbers), marker in zip(guesses.items(), "os^Dv<>", strict=False):
    runs_out = "" if len(numbers) == len(caught) else ", runs out"
    axes.plot(
        list(numbers),
        np.array(list(numbers.values())) / 1e6,
        marker=marker,
        label=f"F at age 2 = {f_2}{runs_out}",
    )
axes.set(xlabel="Age", ylabel="Fish (billions)", yscale="log")
axes.set_xticks(range(2, 7))
figure.legend(loc="outside right center")
short = sum(len(numbers) < len(caught) for numbers in guesses.values())
show_figure(
    figure,
    "forward",
    "One year class run forwards, from several guesses at F at age 2. A line "
    "stops when the next catch is more than the fish that are left.",
    alt="The higher the guess, the smaller the cohort. The fish run out "
    f"before the catches end for {short} of the {len(guesses)} guesses.",
)

shape = TretyakMortality(paper.stated("a"), 0, 4, 10)
assert round(0.3 + shape.mean(8) - shape.mean(3), 3) == m[8], (
    "natural mortality at age 8 is that of Tretyak's curve"
)
assert [len(n) == 5 for n in guesses.values()] == [True, True, True, False], (
    "there are four guesses, and only the last runs out of fish"
)

# %% [markdown]
# A higher guess at age 2 means that the same catch came from fewer fish. So there is a highest
# feasible guess, which belongs to the smallest cohort that could have supplied the catches. The
# authors find it one digit at a time. In the units they try 9, 8, and so on down, and keep the
# first feasible digit, or 0 if there is none. They do the same in the tenths, and on to the eighth
# decimal. They stop as soon as the fish at the last age are within 5% of its catch:
# <!-- numbers: code("digit in range(#, 0, -1)") - np.arange(2); closeness -->
#
# $$ C_{\text{last}} < N_{\text{last}} \le 1.05\,C_{\text{last}} . $$ (vpa-stopping)
# <!-- numbers: 1 + closeness -->
#
# This supposes that the fleet caught nearly every fish of age 6, which makes F there absurdly high.
# To soften it they invent one or two older ages, and search again. The invented catches go on
# falling at the last rate seen:
#
# $$ C_7 = r\,C_6, \qquad C_8 = r^2 C_6, \qquad r = C_6 / C_5 . $$ (vpa-extension)
#
# The terminal F is then the F that this longer cohort has at age 6. The paper does not say which
# year classes got one more age and which got two, so we try both on each.


# %% name="search"
closeness = 0.05  # of the stopping rule


def extend(caught, added):
    """The catches, with some invented older ages."""
    r = caught[-1] / caught[-2]
    return np.append(caught, caught[-1] * r ** np.arange(1, added + 1))


def search(caught):
    """N and F at each age, for the highest feasible F at age 2."""
    f_2 = 0
    for place in range(9):
        for digit in range(9, 0, -1):
            trial = f_2 + digit / 10**place
            n, f = forward(caught, caught[0] / u(trial, m[2]))
            if len(n) == len(caught):  # feasible, so keep this digit
                f_2, best = trial, (n, f)
                if n[max(n)] <= (1 + closeness) * caught[-1]:
                    return best
                break
    return best


found = {
    (born, added): search(extend(cohort(catch, born), added))
    for born in complete
    for added in (0, 1, 2)
}

# %% name="table-search" tags=["hide-input"]
classes = pd.Index(complete, name="year class")
catches = np.array([cohort(catch, born) for born in complete])
printed_6 = pd.Series([cohort(printed_f, b)[-1] for b in complete], classes)
ratios = pd.Series(catches[:, -1] / catches[:, -2], classes)
names = {0: "no age added", 1: "one added", 2: "two added"}
at_6 = pd.DataFrame(
    {name: [found[b, k][1][6] for b in complete] for k, name in names.items()},
    classes,
)
show_table(
    at_6.assign(printed=printed_6, r=ratios),
    "search",
    "F at age 6 from the search, beside Table 3's. r is the catch at age 6 "
    "over the catch at age 5.",
    dict.fromkeys([*at_6, "printed", "r"], ".3f") | {names[0]: ",.0f"},
)

miss = abs(at_6.sub(printed_6, axis=0)).min(axis=1)
helps = (np.diff(at_6) < 0).all(axis=1)
paper.claims(
    search=Holds(
        (miss <= 0.0005).all(),
        f"In each year class the nearest misses by {miss.min():.3f} or more",
    ),
    search_start=Given("A setting of the search."),
    search_tolerance=Given("A setting of the search."),
    extension_helps=Holds(
        helps.all(),
        "In every year class"
        if helps.all()
        else f"In {helps.sum()} of the {len(helps)} year classes",
    ),
)
glue(nearest=f"{miss.min():.3f}")

m_by_age = np.array(list(m.values()))
for added, name in names.items():
    longer = extend_catch(catches, added)
    library_n, library_f = highest_feasible_f(longer, m_by_age[: 5 + added])
    assert np.allclose(at_6[name], library_f[:, 4], rtol=1e-4), (
        "this page's search and the library's find the same F at age 6"
    )
    assert (library_n[:, -1] <= 1.05 * longer[:, -1]).all(), (
        "each of the library's searches ends with the fish at the last age "
        "within 5% of their catch"
    )

# %% [markdown]
# Added ages do lower F, as the paper says, and they bring it into the printed range. But even the
# nearest value misses the printed one by {glue:text}`nearest`. We might have taken the steps of the
# search in the wrong order, or used the wrong $M$ for the invented ages. If we have read its two
# equations rightly, we can rule out both.
#
# ### Why the search cannot give Table 3
#
# However the search proceeds, it ends where equation {eq}`vpa-stopping` holds. So we can skip it,
# start from the last age with $N = C$, and walk back to age 6. That start needs no F, since each
# step back, $C / N_{\text{next}} = (F/Z)(e^Z - 1)$, uses only the next age's $N$. Count fish in
# units of the catch at age 6. The invented catches are then $r$ and $r^2$, and nothing else about
# the cohort enters.


# %% name="f-at-6"
def f_at_6(r, added, spare=1.0):
    """F at age 6, if N at the last added age is `spare` times its catch."""

    def too_many(f, survivors, age):
        return survivors * np.exp(f + m[age]) * u(f, m[age]) - r ** (age - 6)

    n = spare * r**added
    for age in range(5 + added, 5, -1):
        f = brentq(too_many, 0, 30, args=(n, age))
        n = n * np.exp(f + m[age])
    return f


r_values = np.geomspace(0.03, 0.45, 30)
curves = {added: [f_at_6(r, added) for r in r_values] for added in (1, 2)}

# %% name="figure-search" tags=["hide-input"]
rising = [1973, 1978, 1974]
figure, axes = new_figure(height=3.6)
for (added, curve), marker in zip(curves.items(), "^s", strict=False):
    (line,) = axes.loglog(r_values, curve)
    axes.plot(
        ratios,
        at_6[names[added]],
        marker,
        color=line.get_color(),
        label=f"the search, {names[added]}",
    )
axes.plot(ratios, printed_6, "ko", label="Table 3")
axes.plot(ratios[rising], printed_6[rising], "k:", label="a rising run")
for born in complete:
    axes.annotate(
        born,
        (ratios[born], printed_6[born]),
        (4, -9),
        textcoords="offset points",
        size=8,
    )
axes.set(
    xlabel="r, the catch at age 6 over the catch at age 5",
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
needed_at_7 = extend(cohort(catch, 1972), 1)[-1]
glue(
    rising_r="{:.3f}, {:.3f} and {:.3f}".format(*ratios[rising]),
    rising_f="{:.3f}, {:.3f} and {:.3f}".format(*printed_6[rising]),
    least_f=f"{-np.log(1 - 1 / (1 + closeness)):.0f}",
    highest_f=f"{printed_6.max():.3f}",
    left=f"{left_at_7 / 1000:.0f}",
    needed=f"{needed_at_7 / 1000:.0f}",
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
# 2. For either choice, F at age 6 *falls* as $r$ rises. Larger invented catches need more
#    survivors from age 6, and the same catch with more survivors is a lower F. The slack in the
#    stopping rule adds at most 5% to those survivors, and takes at most 5% off F.
# 3. The year classes of 1973, 1978 and 1974 have $r$ of {glue:text}`rising_r`. Their printed F is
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
# ## Early cohorts: regression on the virtual population
#
# The year classes of 1967 to 1970 were already past age 2 when the data begin. For them the authors
# borrow from the complete cohorts. A cohort's *virtual population* $V_t$ is the sum of its catches
# from age $t$ on: the fish that we know to have been alive then. A cohort that yields more catch
# was presumably larger, so at each age they fit a straight line:
#
# $$ V_t = C_t + C_{t+1} + \dots + C_6, \qquad N_t \approx \alpha_t + \beta_t V_t . $$ (vpa-virtual)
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
        predicted = np.polyval(np.polyfit(v, n, 1), virtual(born, age))
        _, f = forward(cohort(catch, born)[age - 7 :], predicted, age)
        estimates.append(f.get(6, np.inf))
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

figure, panels = new_figure(1, 3, height=2.5)
for axes, age in zip(panels, (2, 4, 6), strict=True):
    x, y = v[age] / 1e6, table_4[age] / 1e6
    span = np.array([0, x.max()])
    for (name, rows), style in zip(fits.items(), cycle(["-", "--", ":"])):
        line = np.polyfit(x.loc[list(rows)], y.loc[list(rows)], 1)
        axes.plot(span, np.polyval(line, span), style, label=name)
    axes.plot(x, y, "ko")
    axes.annotate(
        "1971", (x[1971], y[1971]), (5, -5), textcoords="offset points", size=8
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
    alt="At ages 2 and 4, seven year classes lie close to a line and that of "
    "1971 lies far above it. At age 6 they scatter.",
)

abundance = {"Table 4": table_4, "Table 4, not 1971": table_4.drop(1971)}
for added, name in names.items():
    rows = [found[born, added][0] for born in complete]
    abundance[f"the search, {name}"] = pd.DataFrame(rows, classes)[list(ages)]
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

own = cohort(catch, 1970)
start = np.array([np.polyval(np.polyfit(v[3], table_4[3], 1), own.sum())])
assert np.allclose(
    list(forward(own, start[0], 3)[1].values()),
    forward_vpa(own, m_by_age[1:5], start)[1],
), "this page's forward run and the library's give the same F"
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
#
# ## Living cohorts: the acoustic survey
#
# The year classes of 1979 to 1982 were still in the fishery when the data end. For them the authors
# took $N$ from a survey by echo sounder in 1984, and solved equation {eq}`vpa-forward` for F. The
# survey's numbers are not printed, so we can only show the step on Table 4's last column.

# %% name="last-f"
last_f = {}
for age in (2, 3, 4, 5):
    fish = printed_n.loc[age, "1983-1984"]
    last_f[age] = f_to_catch(catch.loc[age, "1983-1984"], fish, age)
    print(
        f"age {age}: {fish / 1e6:4.1f} billion fish give F = {last_f[age]:.5f}"
    )

# %% name="claims-survey" tags=["hide-input"]
paper.claims(survey=Unavailable("Needs the survey's numbers at age."))
youngest = printed_n.loc[2, "1983-1984"]
bounds = catch.loc[2, "1983-1984"] / u(np.array([0.0015, 0.0005]), m[2]) / 1e6
glue(
    youngest=f"{youngest / 1e6:.0f}",
    share=f"{youngest / printed_n['1983-1984'].sum():.0%}",
    bounds="{:.0f} to {:.0f}".format(*bounds),
)
published = published_vpa().run()
assert np.isclose(last_f[2], f_from_abundance(published, 2, youngest)), (
    "this page and the library find the same F at age 2 in 1983-1984"
)
assert np.allclose(
    list(last_f.values()), printed_f["1983-1984"].loc[:5], rtol=1e-5
), "each F found from Table 4's last column is the rounded one of Table 3"

# %% [markdown]
# Each F comes back with zeros after the third decimal. So these are not the survey's own numbers:
# the authors rounded F, and then ran the VPA from it. At age 2 that is costly. Any F from 0.0005 to
# 0.0015 rounds to 0.001, so the survey may have seen anything from {glue:text}`bounds` billion
# fish. Table 4 has {glue:text}`youngest` billion, and they are {glue:text}`share` of its last
# year's stock.
# <!-- numbers: code("u(np.array([#, #])")[::-1]; printed("vpa", "table_03").loc[2, "1983-1984"] -->
#
# ## Something to try
#
# **What if the authors had used their search as they describe it?** This cell runs the VPA with the
# search's terminal F for the complete cohorts, with one age added. Run it, and then change
# `ages_added = 1` to `ages_added = 2`. Which year classes care?

# %% name="try-the-search" tags=["try"]
ages_added = 1

searched = printed_f.copy()
for born in complete:
    searched.loc[6, f"{born + 5}-{born + 6}"] = found[born, ages_added][1][6]
trial = vpa(
    catch,
    m=pd.Series(m).loc[:6],
    f_last=searched["1983-1984"],
    f_oldest=searched.loc[6],
)

print("Billions of fish at age 2")
for born in complete:
    ours, theirs = cohort(trial.n, born)[0], cohort(printed_n, born)[0]
    print(f"{born}: {ours / 1e6:3.0f}, and {theirs / 1e6:3.0f} in Table 4")

# %% name="answer-the-search" tags=["remove-input", "answer"]
one, two = (abundance[f"the search, {names[k]}"][2] / 1e6 for k in (1, 2))
glue(
    one_1971=f"{one[1971]:.0f}",
    two_1971=f"{two[1971]:.0f}",
    table_1971=f"{table_4.loc[1971, 2] / 1e6:.0f}",
    one_1972=f"{one[1972]:.0f}",
    two_1972=f"{two[1972]:.0f}",
    late_change=f"{(two / one - 1).loc[1976:].max():.0%}",
)
for added in (1, 2):
    f_oldest = printed_f.loc[6].copy()
    f_oldest["1978-1979"] = found[1973, added][1][6]
    run = published_vpa().run(f_oldest=f_oldest)
    assert np.isclose(cohort(run.n, 1973)[0], found[1973, added][0][2]), (
        "walking the 1973 class back returns to where its search began"
    )
assert (one.idxmax(), two.idxmax()) == (1973, 1972), (
    "the largest year class is 1973 with one age added, and 1972 with two"
)

# %% [markdown]
# :::{dropdown} Answer
# The 1971 class shrinks from {glue:text}`table_1971` billion to {glue:text}`one_1971` with one
# added age, or {glue:text}`two_1971` with two. Either way it is no longer the strongest. The 1972
# class is {glue:text}`one_1972` billion with one age and {glue:text}`two_1972` with two.
#
# The classes of 1976 to 1978 differ by {glue:text}`late_change` at most between the two. Catches
# set a floor under a cohort, and no ceiling: how far above the floor the search lands is decided by
# the ages that we invent.
# :::
