"""CAPSEX: Barents Sea capelin by age, sex and length, eaten by cod and suppressed by herring.

The names in ``__all__`` are the public API. The modules beside this one, a process to a file,
take and return numbers.
"""

from capelin_lib.capsex.runs import Runs
from capelin_lib.capsex.scenario import Scenario
from capelin_lib.capsex.simulation import October, Rule, run

__all__ = ["October", "Runs", "Scenario", "simulate"]


def simulate(scenario: Scenario, *, rule: Rule | None = None) -> Runs:
    """Run a scenario from October 1990, on the paper's tables and our fitted parameters.

    Parameters
    ----------
    scenario
        What to run.
    rule
        A harvest rule. It is given an `October` for many replicates at once, and returns each
        one's winter catch in Mt. The fleet takes that much if the fish are there.

    Examples
    --------
    >>> runs = simulate(Scenario(years=10), rule=lambda october: 0.1 * october.maturing)
    >>> runs.spawners.shape
    (30, 10)
    >>> round(float(runs.winter_catch[0, 0] / runs.maturing[0, 0]), 6)
    0.1
    """
    # The reader imports this package for `Parameters`, so it cannot be imported above.
    from capelin_lib.io.capsex_parameters import shipped_parameters

    return run(shipped_parameters(), scenario, rule)
