"""A matplotlib backend for `Shell`, in which ``plt.show()`` shows the figures where it stands."""

from typing import Any

from IPython.display import display
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg as FigureCanvas

__all__ = ["FigureCanvas", "show"]


def show(*arguments: Any, **options: Any) -> None:
    """Show every open figure, and close it."""
    for number in pyplot.get_fignums():
        display(pyplot.figure(number))  # type: ignore[no-untyped-call]
    pyplot.close("all")
