# %% [markdown]
# # Optional: the authors' search for F
#
# > **Goal:** get the last digits of Tables 9 and 12, by solving for F as the authors' program did.
# > **Needs:** [the model](model.ipynb). **Time:** about 10 minutes.
#
# ## The authors' own arithmetic
#
# Tables 9 and 12 print up to nine digits, and ours part from them after four or five. Each step
# back must find the $F$ that gives the catch per survivor, by equation {eq}`scam-2j3k-ratio`. We
# solve that exactly. A program of 1979 would have stopped when it was close enough.

# %% name="setup"
import numpy as np
import pandas as pd

from capelin_lib.papers.published import published_2j3k

given = published_2j3k("A")
catch, m = given["catch"], given["m"]
p, s = given["maturity"], given["spawning_mortality"]
reaching = (1 - p + p * np.exp(-s)) * np.exp(-2 * m / 3)

exact_a, exact_b = (published_2j3k(name).run() for name in "AB")


def catch_ratio(f):
    """Fish caught for each survivor."""
    z = f + m / 3
    return f / z * (np.exp(z) - 1)


# %% [markdown]
# The paper does not say how it searched, but there is a clue. For the same equation, a paper by
# the same group {cite:p}`carscadden1978` cites Doubleday (1975, ICNAF Research Document 75/42). We
# have seen only its abstract. The idea is that the *square root* of the catch ratio is nearly a
# straight line in $F$. So a line through two guesses points close to the answer.
# <!-- numbers: 75/42 quoted from carscadden1978 -->
#
# That leaves the details. We looked for those that give the printed digits, and found these. Start
# from the guesses 0.3 and 1.3, and never go below zero. Let each new guess replace the worse of the
# two, and stop when the square roots agree to 0.0001.
# <!-- numbers: code("guesses=(#, #), stop=#") -->


# %% name="authors-f"
def authors_f(ratio, guesses=(0.3, 1.3), stop=0.0001):
    def miss(f):
        return np.sqrt(catch_ratio(f)) - np.sqrt(ratio)

    old, new = guesses
    for _ in range(50):
        f = max(0, new - miss(new) * (new - old) / (miss(new) - miss(old)))
        if abs(miss(f)) < stop:
            break
        old, new = min(old, new, key=lambda guess: abs(miss(guess))), f
    return f


# %% [markdown]
# Now walk the stock back as before, with this search in place of the root finder. The cells of 1978
# need no search, so we take them from the exact run.


# %% name="walk"
def walk(exact):
    n, f = exact.n.copy(), {}
    for year in range(1977, 1971, -1):
        for age in (2, 3, 4):
            n_next = n.loc[age + 1, year + 1]
            f[age] = authors_f(catch.loc[age, year] / n_next)
            n.loc[age, year] = n_next * np.exp(f[age] + m / 3) / reaching[age]
        caught = max(f.values()) / (max(f.values()) + m / 3)
        n.loc[5, year] = catch.loc[5, year] / caught / reaching[5]
    return n


searched_a, searched_b = walk(exact_a), walk(exact_b)

# %% name="table-replay" tags=["hide-input"]
from capelin_lib.report import Paper, glue, show_table

printed_a, printed_b = map(Paper("scam_2j3k").table, ["table_09", "table_12"])
ways = {
    "printed": (printed_a, printed_b),
    "the authors' search": (searched_a, searched_b),
    "solved exactly": (exact_a.n, exact_b.n),
}
show_table(
    pd.DataFrame(
        {
            way: {f"age {age}": a.loc[age, 1970 + age] for age in catch.index}
            for way, (a, _) in ways.items()
        }
    ),
    "replay",
    "The 1970 year class in run A, in thousands of fish.",
    ",.0f",
)
printed, replayed, exact = (
    np.array([n.loc[catch.index] for n in pair]) for pair in ways.values()
)
worst_replay, worst_exact = (
    abs(n / printed - 1).max() for n in (replayed, exact)
)
glue(
    cells=f"{printed.size}",
    worst_replay=f"{1e6 * worst_replay:.1f}",
    worst_exact=f"{1e6 * worst_exact:.0f}",
)
assert worst_replay < 1e-6, (
    "the authors' search gives the printed numbers of fish"
)

# %% [markdown]
# Over all {glue:text}`cells` numbers of Tables 9 and 12, the exact solution is out by at most
# {glue:text}`worst_exact` parts in a million, and this search by at most {glue:text}`worst_replay`.
# So the last digits of the tables describe a computer program, and not the capelin.
#
# ## What the verdicts take from this
#
# We found the search's details from these same tables, so its agreement with them is not scored.
# The verdicts on [the model's page](model.ipynb#the-whole-stock) compare the exact solution. They
# take one thing from here: each cell may miss by as much as stopping at 0.0001 could move it.
# <!-- numbers: code("STOP = #", "scam_2j3k/model") -->
