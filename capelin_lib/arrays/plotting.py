"""One style for all figures, and the quick plot of a table of ages by years."""

from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from capelin_lib.arrays.grid import Floats, Grid
from capelin_lib.arrays.labels import label_number

MOST_AGES_IN_LEGEND = 12

#: Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#999999")
STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "font.size": 9.5,
    "legend.frameon": False,
    "lines.markersize": 4.5,
}
LARGE: dict[Any, Any] = {"axes.titlesize": 14, "font.size": 14, "lines.markersize": 6.5}


def new_figure(
    rows: int = 1, columns: int = 1, height: float = 3.2, *, large: bool = False, **options: Any
) -> tuple[Figure, Any]:
    """Return a figure as wide as the page and its axes, like `pyplot.subplots`.

    The `height` is in inches, and `large` sets type that can be read on a phone. From here on,
    matplotlib draws in the book's style.
    """
    mpl.rcParams.update(STYLE | (LARGE if large else {}))
    figure = Figure(figsize=(7.5, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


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


def bubbles(residuals: pd.DataFrame) -> Figure:
    """Return a panel of ages by years for each fleet. A bubble's area is its residual's size."""
    fleets = residuals.groupby("fleet", sort=False)
    heights = np.clip(0.7 + 0.26 * fleets["age"].nunique().to_numpy(), 1.2, 4)
    figure, panels = new_figure(
        len(fleets), 1, heights.sum() + 0.5, sharex=True, squeeze=False, height_ratios=heights
    )
    scale = 220 / max(residuals["residual"].abs().max(), 0.5)
    kinds = {"index above the run": (1, "C0"), "index below the run": (-1, "white")}
    for axes, (name, cells) in zip(panels.flat, fleets, strict=True):
        for words, (sign, fill) in kinds.items():
            some = cells[sign * cells["residual"] > 0]
            years, ages = (some[axis].map(label_number) for axis in ("year", "age"))
            edge = "C0" if sign > 0 else "C1"
            axes.scatter(
                years,
                ages,
                scale * some["residual"].abs(),
                fill,
                edgecolors=edge,
                alpha=0.8,
                label=words,
            )
        axes.set_title(f"Fleet {name}", parse_math=False)
        axes.set(ylabel="Age")
        axes.margins(0.04, 0.2)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    keys = [
        axes.scatter(
            [],
            [],
            scale * 0.5,
            fill,
            edgecolors="C0" if sign > 0 else "C1",
            label=f"{words}, by 0.5 in ln N",
        )
        for words, (sign, fill) in kinds.items()
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=2)
    return figure
