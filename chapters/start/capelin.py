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


def step_back(survivors, catch, m):
    """The F that takes this catch and leaves these survivors."""

    def excess(f):
        return survivors * np.exp(f + m) * share_caught(f, m) - catch

    return brentq(excess, 0, 20)


def walk_back(catches, m, terminal_f):
    """N and F at each age of a cohort, from its catches."""
    n, f = [catches[-1] / share_caught(terminal_f, m)], [terminal_f]
    for catch in reversed(catches[:-1]):
        f.insert(0, step_back(n[0], catch, m))
        n.insert(0, n[0] * np.exp(f[0] + m))
    return np.array(n), np.array(f)


# %% [markdown]
# ## What spawning does to it
#
# A VPA knows only the deaths that we tell it about. Let us make up a cohort of 1,000 fish, with the
# biology that the 1979 paper assumes and a light fishery. Each year a share $p$ of the fish are
# mature, and only $e^{-S}$ of those survive spawning.

# %% name="cohort"
m, f, s = 0.3, 0.2, 1.94
maturity = {2: 0, 3: 0.6, 4: 0.9, 5: 1.0}

true_n, catches, alive = [], [], 1000
for p in maturity.values():
    true_n.append(alive)
    catches.append(alive * share_caught(f, m))
    alive *= np.exp(-f - m) * (1 - p + p * np.exp(-s))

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
right.plot(ages, [f] * 4, "o-")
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
    "times the true F at age 4.",
)
low_guess, high_guess = (
    walk_back(catches, m, guess)[0] for guess in (f / 2, 2 * f)
)
glue(
    found=f"{vpa_n[0]:.0f}",
    seen_f=f"{vpa_f[2]:.1f}",
    at_5=f"{low_guess[-1] / high_guess[-1]:.1f}",
    at_2=f"{low_guess[0] / high_guess[0] - 1:.0%}",
)
library = vpa(np.tile(catches, (4, 1)).T, m=m, f_last=f, f_oldest=f)
assert np.allclose(library.n[:, 0], vpa_n), (
    "our walk must agree with the library's"
)

# %% [markdown]
# The VPA finds {glue:text}`found` of the 1,000 fish, and puts F at age 4 at {glue:text}`seen_f`
# where the truth is 0.2. It sees the catches dwindle, knows of no cause but fishing, and blames the
# fleet. A healthy stock looks small and overfished.
#
# ## Things to try
#
# Make this page live with the button at its top. Each cell then becomes an editor.
#
# **1. Take the spawning away.** Set `s` to 0, and run the cells again.
#
# :::{dropdown} Answer
# The two lines coincide. A VPA is exact when its assumptions are true.
# :::
#
# **2. Guess wrong.** Put `s` back. Give the VPA half the true terminal F, and then twice it. How
# far apart are the two answers?
#
# :::{dropdown} Answer
# At age 5 one is {glue:text}`at_5` times the other, but at age 2 they differ by only
# {glue:text}`at_2`. Known catches make up more of the cohort with each step back, so the guess
# fades. It is the latest years, the ones that a manager needs, that a VPA knows least well.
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
