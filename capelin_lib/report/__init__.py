"""What the chapters use to compare, record and show their results."""

from capelin_lib.arrays.plotting import COLOURS, new_figure
from capelin_lib.report.display import glue, show_downloads, show_table, span
from capelin_lib.report.exercise import Exercise
from capelin_lib.report.explorer import Slider, show_explorer
from capelin_lib.report.figures import show_figure
from capelin_lib.report.ledger import ABOUT, Computed, Given, Holds, Tolerance, Unavailable
from capelin_lib.report.paper import Paper

__all__ = [
    "ABOUT",
    "COLOURS",
    "Computed",
    "Exercise",
    "Given",
    "Holds",
    "Paper",
    "Slider",
    "Tolerance",
    "Unavailable",
    "glue",
    "new_figure",
    "show_downloads",
    "show_explorer",
    "show_figure",
    "show_table",
    "span",
]
