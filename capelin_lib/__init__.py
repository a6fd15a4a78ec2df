"""Stock assessment methods from five papers on capelin, 1978-1992.

The names in ``__all__`` are the public API. Each is imported on first use, so that the
command line starts without loading pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from capelin_lib.assessment import Assessment as Assessment
    from capelin_lib.cohort.terminal import FRatio as FRatio
    from capelin_lib.grid import CellError as CellError
    from capelin_lib.io.tables import read_table as read_table
    from capelin_lib.maturation import MaturationRates as MaturationRates
    from capelin_lib.maturation import maturation_rates as maturation_rates
    from capelin_lib.mortality import TretyakMortality as TretyakMortality
    from capelin_lib.mortality import spawning_mortality as spawning_mortality
    from capelin_lib.regression import geometric_mean_regression as geometric_mean_regression
    from capelin_lib.retrospection import Retrospective as Retrospective
    from capelin_lib.retrospection import retrospective as retrospective
    from capelin_lib.scam import scam1 as scam1
    from capelin_lib.scam import scam2 as scam2
    from capelin_lib.scam import scam_2j3k as scam_2j3k
    from capelin_lib.tuning import f_from_abundance as f_from_abundance
    from capelin_lib.tuning import tune_on_catch_rate as tune_on_catch_rate
    from capelin_lib.tuning import tune_on_effort as tune_on_effort
    from capelin_lib.virtual_population import vpa as vpa

_MODULE_OF = {
    "Assessment": "assessment",
    "CellError": "grid",
    "FRatio": "cohort.terminal",
    "MaturationRates": "maturation",
    "Retrospective": "retrospection",
    "TretyakMortality": "mortality",
    "f_from_abundance": "tuning",
    "geometric_mean_regression": "regression",
    "maturation_rates": "maturation",
    "read_table": "io.tables",
    "retrospective": "retrospection",
    "scam1": "scam",
    "scam2": "scam",
    "scam_2j3k": "scam",
    "spawning_mortality": "mortality",
    "tune_on_catch_rate": "tuning",
    "tune_on_effort": "tuning",
    "vpa": "virtual_population",
}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return __all__
