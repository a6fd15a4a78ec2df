# %% [markdown]
# # A fish that dies when it spawns
#
# This chapter is for readers who are new to capelin, or to counting fish. It explains the one idea
# that all five papers share, and why capelin make it hard.
#
# ## The capelin
#
# *Mallotus villosus* is a smelt-like fish of cold northern seas, no longer than a hand. It eats
# plankton, and cod, seals, whales and seabirds eat it. Off Newfoundland it matures at three or four
# years. It then swims to a beach or a shallow bank, spawns, and usually dies.
#
# So the stock is only a few year classes deep. One good year can double it, and two bad ones can
# empty it. A manager cannot lean on last year's estimate.

# %% [markdown]
# ## Counting fish from their catches
#
# Fish born in one year are a *cohort*, or year class. Their ear stones show their age, so samples
# of the catch tell us how many of each cohort were caught each year. Add up those catches over the
# cohort's life, and you have a floor under its size at birth. Add the fish that died of other
# causes, and you have the size itself.
#
# Deaths are measured as *instantaneous rates*. A rate $Z$ leaves $e^{-Z}$ of the fish alive after a
# year, and rates from different causes add: $Z = F + M$, for fishing and natural mortality. The
# fleet gets the share $F/Z$ of the fish that die. So a cohort of $N$ fish gives the catch $C$, and
# leaves $N_{\text{next}}$:
#
# $$ C = N\,\frac{F}{Z}\left(1 - e^{-Z}\right), \qquad N_{\text{next}} = N e^{-Z} . $$ (start-catch)
#
# We see only $C$. But if we assume $M$, and guess $F$ in the cohort's last year, the first equation
# gives that year's $N$. A year earlier we then know both the catch and the survivors, and only one
# $F$ fits the two. So we can walk back through the cohort's life. This is *virtual population
# analysis*, or VPA, and the guess is its *terminal F*.

# %% name="setup"
import numpy as np
from scipy.optimize import brentq


def share_caught(f, m):
    return f / (f + m) * (1 - np.exp(-f - m))


def solve_f(survivors, catch, m):
    """The F that takes this catch and leaves these survivors."""

    def excess(f):
        return survivors * np.exp(f + m) * share_caught(f, m) - catch

    return brentq(excess, 0, 20)


def walk_back(catches, m, terminal_f):
    """N and F at each age of a cohort, from its catches."""
    n, f = [catches[-1] / share_caught(terminal_f, m)], [terminal_f]
    for catch in reversed(catches[:-1]):
        f.insert(0, solve_f(n[0], catch, m))
        n.insert(0, n[0] * np.exp(f[0] + m))
    return np.array(n), np.array(f)


# %% [markdown]
# ## What spawning does to it
#
# A VPA knows only the deaths that we tell it about. Let us make up a cohort of 1,000 fish, with the
# biology that the 1979 paper assumes and a light fishery. Each year a share $p$ of the fish are
# mature, and only $e^{-S}$ of those survive spawning.
# <!-- numbers: true_n[0] -->

# %% name="cohort"
m, f, s = 0.3, 0.2, 1.94
maturity = {2: 0, 3: 0.6, 4: 0.9, 5: 1.0}


def live(s):
    """The numbers and the catch at each age, for a spawning mortality."""
    n, catches, alive = [], [], 1000
    for p in maturity.values():
        n.append(alive)
        catches.append(alive * share_caught(f, m))
        alive *= np.exp(-f - m) * (1 - p + p * np.exp(-s))
    return n, catches


true_n, catches = live(s)

# %% [markdown]
# Now hand its catches to the VPA. We give it the true $M$ and the true terminal F, and hide only
# the spawning.

# %% name="vpa-n"
vpa_n, vpa_f = walk_back(catches, m, terminal_f=f)

# %% name="figure-ordinary-vpa" tags=["hide-input"]
from capelin_lib import vpa
from capelin_lib.report import glue, new_figure, show_figure

ages = list(maturity)
figure, (left, right) = new_figure(1, 2, height=2.9)
left.plot(ages, true_n, "o-", label="the truth")
left.plot(ages, vpa_n, "s--", label="ordinary VPA")
left.set(xlabel="Age", ylabel="Fish alive", xticks=ages, ylim=(0, None))
left.legend()
right.plot(ages, [f] * len(ages), "o-")
right.plot(ages, vpa_f, "s--")
right.set(
    xlabel="Age",
    ylabel="Fishing mortality (per year)",
    xticks=ages,
    ylim=(0, None),
)
show_figure(
    figure,
    "ordinary_vpa",
    "A made-up cohort, and what a VPA makes of it if it knows nothing of spawning death.",
    alt=f"The VPA finds {vpa_n[0] / true_n[0]:.0%} of the fish at age 2, and {vpa_f[2] / f:.0f} "
    f"times the true F at age {ages[2]}.",
)
glue(
    found=f"{vpa_n[0]:.0f}",
    seen_f=f"{vpa_f[2]:.1f}",
    true_f=f"{f}",
)
library = vpa(np.tile(catches, (len(ages), 1)).T, m=m, f_last=f, f_oldest=f)
assert np.allclose(library.n[:, 0], vpa_n), (
    "this page's walk and the library give the same numbers"
)

# %% [markdown]
# The VPA finds {glue:text}`found` of the 1,000 fish, and puts F at age 4 at {glue:text}`seen_f`
# where the truth is {glue:text}`true_f`. It sees the catches dwindle, knows of no cause but
# fishing, and blames the fleet. A healthy stock looks small and overfished.
# <!-- numbers: true_n[0] -->
#
# ## Things to try
#
# Press *Edit and run this page* at the top, and each cell becomes an editor. Your edits are
# [saved in your browser](../reference/live_cells.md#your-work).
#
# **1. Take the spawning away.** Change `s=1.94` to `s=0`, and run the cell. What share of the
# fish does the VPA find?

# %% name="try-no-spawning" tags=["try"]
in_the_sea, landed = live(s=1.94)
estimate, _ = walk_back(landed, m, terminal_f=f)
print(f"The VPA finds {estimate[0] / in_the_sea[0]:.0%} of the fish")

# %% name="answer-no-spawning" tags=["remove-input", "answer"]
exact_n, _ = walk_back(live(0)[1], m, f)
assert np.allclose(exact_n, live(0)[0]), "with no spawning, the VPA is exact"
glue(all_found=f"{exact_n[0] / true_n[0]:.0%}")

# %% [markdown]
# :::{dropdown} Answer
# {glue:text}`all_found` of them. A VPA is exact when its assumptions are true.
# :::
#
# **2. Guess wrong.** Give the VPA half the true terminal F, and then twice it: change `1.0 * f` to
# `0.5 * f`, and then to `2.0 * f`. At which age do the two results differ most?

# %% name="try-wrong-guess" tags=["try"]
guessed, _ = walk_back(catches, m, terminal_f=1.0 * f)
print(f"Age 2: {guessed[0]:.0f} fish. Age 5: {guessed[-1]:.1f} fish.")

# %% name="answer-wrong-guess" tags=["remove-input", "answer"]
low, high = (walk_back(catches, m, guess)[0] for guess in (f / 2, 2 * f))
assert (low / high).argmax() == 3, "the two guesses differ most at age 5"
glue(
    at_5=f"{low[-1]:.1f} and {high[-1]:.1f}",
    at_2=f"{low[0]:.0f} and {high[0]:.0f}",
)

# %% [markdown]
# :::{dropdown} Answer
# At age 5, where they are {glue:text}`at_5` fish. At age 2 they are {glue:text}`at_2`. Known
# catches make up more of the cohort with each step back, so the guess fades. It is the latest
# years, the ones that a manager needs, that a VPA knows least well.
# :::
#
# ## Exercises
#
# Put your own code in place of each `...`, and run the cell. Its last line tries your function on
# numbers that you have not seen, and says whether it is right.
#
# **1. Spawning as a mortality.** Leave fishing aside. In one year a fish faces the natural
# mortality $M$, and with probability $p$ it also spawns. Write the one rate $Z$ for which $e^{-Z}$
# is the share that survive both.

# %% name="check-yearly-z" tags=["remove-input"]
from capelin_lib import spawning_mortality
from capelin_lib.report import Exercise


def _right_z(m, p, s):
    """The library finds S from Z, so search for the Z that gives this S."""
    if_none_survive = m - np.log(1 - p)
    return brentq(
        lambda z: spawning_mortality(z, m, p) - s, m, if_none_survive - 1e-9
    )


first_exercise = Exercise(
    right=_right_z,
    cases=[
        {"m": 0.2, "p": 0.5, "s": 1.0},
        {"m": 0.45, "p": 0.25, "s": 2.5},
        {"m": 0.1, "p": 0.95, "s": 0.7},
    ],
    mistakes={
        "That averages the rates of the two kinds of fish, as the 1978 paper "
        "did. Average their survivors, and then take the logarithm.": (
            lambda m, p, s: m + p * s
        ),
        "That makes every fish spawn. A share 1 - p do not.": (
            lambda m, p, s: m + s
        ),
        "That is the share that survive. Z is minus its logarithm.": (
            lambda m, p, s: np.exp(-m) * (1 - p + p * np.exp(-s))
        ),
        "That is the spawning alone. Every fish also faces M.": (
            lambda m, p, s: -np.log(1 - p + p * np.exp(-s))
        ),
        "The logarithm of a share is negative, so subtract it from M.": (
            lambda m, p, s: m + np.log(1 - p + p * np.exp(-s))
        ),
    },
    ending=lambda z: (
        f"Our VPA allowed for {m} at every age. By your function, the made-up "
        "fish die at "
        + ", ".join(f"{z(m, p, s):.2f}" for p in maturity.values())
        + " as they age, with no fishing at all."
    ),
)


# %% name="exercise-yearly-z" tags=["exercise"]
def yearly_z(m, p, s):
    """Mortality from natural causes and spawning together, per year."""
    return ...


first_exercise.check(yearly_z)

# %% [markdown]
# :::{dropdown} Hint
# Of a hundred fish, how many are immature, and how many are mature and survive spawning? Add the
# two. `np.exp` and `np.log` are $e^x$ and $\ln x$.
# :::
#
# :::{dropdown} Solution
# Spawning spares $1 - p + p\,e^{-S}$ of the fish, and natural death spares $e^{-M}$ of those.
#
# ```python
# def yearly_z(m, p, s):
#     return m - np.log(1 - p + p * np.exp(-s))
# ```
# :::
#
# **2. Tell the VPA about spawning.** Write one step back for our made-up fish. They are fished and
# die naturally all through the year, and spawn at its end. `n_next` is the number left after the
# spawning. Return $N$ at the start of the year, and $F$.


# %% name="check-step-back" tags=["remove-input"]
def _plain_step(survivors, catch, m):
    """The library's step back, through a year with no spawning."""
    run = vpa(
        [[catch, catch], [catch, catch]],
        m=m,
        survivors=[survivors],
        f_oldest=0.5,
    )
    return run.n[0, 1], run.f[0, 1]


def _spared(p, s):
    return 1 - p + p * np.exp(-s)


def _right_step(n_next, catch, m, p, s):
    return _plain_step(n_next / _spared(p, s), catch, m)


def _without_m(n_next, catch, m, p, s):
    n, f = _right_step(n_next, catch, m, p, s)
    return n * np.exp(-m), f


def _whole_cohort(step):
    n = true_n[-1]
    for catch, p in [*zip(catches, maturity.values(), strict=True)][-2::-1]:
        n, _ = step(n, catch, m, p, s)
    return (
        f"From the true number at age 5, your steps find {n:,.0f} of the "
        f"{true_n[0]:,} fish. The ordinary VPA found {vpa_n[0]:,.0f}."
    )


second_exercise = Exercise(
    right=_right_step,
    cases=[
        {"n_next": 200, "catch": 90, "m": 0.2, "p": 0.5, "s": 1.0},
        {"n_next": 35, "catch": 400, "m": 0.45, "p": 0.8, "s": 2.5},
        {"n_next": 5000, "catch": 120, "m": 0.1, "p": 0, "s": 1.5},
    ],
    mistakes={
        "That is the ordinary VPA. More fish than n_next were alive before "
        "the spawning.": lambda n, c, m, p, s: _plain_step(n, c, m),
        "We are going back in time, so divide by the share that spawning "
        "spares.": lambda n, c, m, p, s: _plain_step(n * _spared(p, s), c, m),
        "That makes every fish spawn. A share 1 - p do not.": (
            lambda n, c, m, p, s: _plain_step(n * np.exp(s), c, m)
        ),
        "That spreads the spawning over the year. Here it comes at the end, "
        "after all the fishing.": (
            lambda n, c, m, p, s: _plain_step(n, c, m - np.log(_spared(p, s)))
        ),
        "Your F is right. To get N, undo the natural deaths as well as the "
        "fishing.": _without_m,
        "The numbers are right, but return N first and then F.": (
            lambda *given: _right_step(*given)[::-1]
        ),
    },
    ending=_whole_cohort,
)


# %% name="exercise-step-back" tags=["exercise"]
def step_back(n_next, catch, m, p, s):
    """N and F in one year, from the fish that are left after its spawning."""
    n, f = ..., ...
    return n, f


second_exercise.check(step_back)

# %% [markdown]
# :::{dropdown} Hint 1
# Undo the year in reverse. The spawning came last, so first find how many fish were alive just
# before it.
# :::
#
# :::{dropdown} Hint 2
# Those fish are the survivors of an ordinary year. `solve_f` gives its $F$, and equation
# {eq}`start-catch` then gives $N$.
# :::
#
# :::{dropdown} Solution
# ```python
# def step_back(n_next, catch, m, p, s):
#     before_spawning = n_next / (1 - p + p * np.exp(-s))
#     f = solve_f(before_spawning, catch, m)
#     return before_spawning * np.exp(f + m), f
# ```
#
# Each of the SCAM models is a step of this kind. They differ in when the fishing and the spawning
# fall within the year.
# :::
#
# ## Five answers
#
# [SCAM 1 and 2](../scam_3no/index.ipynb), 1978
# : Split each age into mature and immature fish, and give spawning its own mortality. SCAM stands
#   for *sequential capelin abundance model*. This fishery is on the spawning grounds.
#
# [SCAM 2J3K](../scam_2j3k/index.ipynb), 1979
# : Do the same for an autumn fishery, and choose terminal F from fishing effort.
#
# [VPA](../vpa/index.ipynb), 1985
# : Keep the ordinary VPA, but let natural mortality rise with age.
#
# [Maturation rates](../maturation/index.ipynb), 1984 or later
# : The SCAMs had to guess the proportion mature. Estimate it for each cohort, from catch rates.
#
# [CAPSEX](../capsex/index.ipynb), 1992
# : Stop looking back. Count the fish by echo sounder each autumn, and simulate forward, with cod,
#   herring and chance.
#
# The first four concern Newfoundland, and share one backward walk. They differ only in what they
# suppose to happen within a year, and the code is built the same way. The fifth moves to the
# Barents Sea, where a yearly survey made the walk unnecessary.
#
# The chapters follow this order. If you read only one, read
# [SCAM 2J3K](../scam_2j3k/index.ipynb), which is the simplest.
