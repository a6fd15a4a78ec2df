"""The North Atlantic, and the NAFO divisions off Newfoundland and Labrador."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from capelin_lib.papers.paths import DATA

# Longitude and latitude. The lines run on under the land, and are a guide, not a legal chart.
BOUNDARIES = (
    [(-61, 55.33), (-44, 55.33)],
    [(-56.5, 52.25), (-44, 52.25)],
    [(-55.5, 49.25), (-44, 49.25)],
    [(-54.5, 46), (-46.5, 46)],
    [(-46.5, 49.25), (-46.5, 42)],
    [(-51, 46), (-51, 42)],
    [(-54.18, 46.83), (-54.5, 46), (-54.5, 43.07)],
    [(-53.29, 42), (-55, 43.5), (-59.57, 47.48), (-59.3, 47.62)],
)
DIVISIONS = {
    "2J": (-52, 53.7),
    "3K": (-51, 50.7),
    "3L": (-50, 47.5),
    "3M": (-45.2, 46.5),
    "3N": (-48.8, 44.2),
    "3O": (-52.8, 44.2),
    "3P": (-56.3, 45.9),
}


def draw_land(axes: Axes, name: str = "north_atlantic") -> None:
    """Draw the outlines in one file of `data/maps`, in degrees east and north."""
    for _, shape in pd.read_csv(DATA / "maps" / f"{name}.csv").groupby("shape"):
        axes.fill(shape.longitude, shape.latitude, fc="0.87", ec="0.55", lw=0.4, zorder=2)


def draw_divisions(axes: Axes) -> None:
    """Draw the coast and the divisions, in degrees east and north."""
    for line in BOUNDARIES:
        axes.plot(*zip(*line, strict=True), color="0.45", lw=0.8, zorder=1)
    draw_land(axes, "coastline")
    for name, (x, y) in DIVISIONS.items():
        axes.text(x, y, name, ha="center", va="center", weight="bold", clip_on=True)
    for name, x, y in (("Labrador", -59.3, 52.6), ("Newfoundland", -56.3, 48.4)):
        axes.text(x, y, name, ha="center", size=7.5, style="italic", clip_on=True)
    axes.set(xlim=(-62, -44), ylim=(42, 57), aspect=1 / np.cos(np.radians(50)))
    axes.xaxis.set_major_formatter(lambda x, _: f"{-x:g}°W")
    axes.yaxis.set_major_formatter(lambda y, _: f"{y:g}°N")
    axes.locator_params(nbins=5, integer=True)
