# %% [markdown]
# # Errata and other differences
#
# This page lists every printed number that we do not reproduce, grouped by cause. Each one links
# to the place in its chapter where we compute it. [The ledger](ledger.md) defines the verdicts.

# %% name="ledger" tags=["hide-input", "whole-ledger"]
from capelin_lib.papers.paths import papers
from capelin_lib.report import glue
from capelin_lib.report.check import run_checks
from capelin_lib.report.scorecard import errata, outcome, scorecard

ledger = run_checks()
assert not ledger.problems, "\n".join(
    [
        "the ledger finds no problem with any paper. Here it finds:",
        *ledger.problems,
    ]
)

# %% name="quote-scorecard" tags=["remove-input", "varies-with-outside-data"]
glue(
    scorecard=scorecard(ledger),
    **{f"outcome_{key}": outcome(ledger, key) for key in papers()},
)
scorecard(ledger)

# %% [markdown]
# ## SCAM 2J3K

# %% name="errata-scam-2j3k" tags=["remove-input"]
errata(ledger, "scam_2j3k")

# %% [markdown]
# ## Maturation rates

# %% name="errata-maturation" tags=["remove-input"]
errata(ledger, "maturation")

# %% [markdown]
# ## SCAM 1 and 2

# %% name="errata-scam-3no" tags=["remove-input"]
errata(ledger, "scam_3no")

# %% [markdown]
# ## VPA

# %% name="errata-vpa" tags=["remove-input"]
errata(ledger, "vpa")

# %% [markdown]
# ## CAPSEX

# %% name="errata-capsex" tags=["remove-input", "varies-with-outside-data"]
errata(ledger, "capsex")
