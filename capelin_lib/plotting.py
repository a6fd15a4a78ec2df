"""The quick plots that results draw of themselves."""

from collections.abc import Mapping

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from capelin_lib.grid import Floats, Grid
from capelin_lib.labels import label_number

MOST_AGES_IN_LEGEND = 12


def lines_by_age(grid: Grid, panels: Mapping[str, Floats]) -> Figure:
    """Return a panel for each table, with a line for each age. Replicates give their median."""
    figure = Figure(figsize=(7.5, 3.4), layout="constrained")
    years = [label_number(year) for year in grid.years]
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(grid.ages)))
    every = -(-len(grid.ages) // MOST_AGES_IN_LEGEND)
    row = figure.subplots(1, len(panels), squeeze=False)[0]
    for axes, (name, values) in zip(row, panels.items(), strict=True):
        median = np.median(values.reshape(-1, *grid.shape), axis=0)
        for age, line, colour in zip(grid.ages, median, colours, strict=True):
            axes.plot(years, line, ".-", color=colour, label=str(age))
        axes.set(xlabel="Year" if grid.labelled else "Year index", ylabel=name, ylim=(0, None))
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(
        handles=row[0].lines[::every], title="Age", loc="outside right upper", frameon=False
    )
    return figure
