"""A plot with sliders and no kernel: Python computes every setting, and the page picks one."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from capelin_lib.arrays.grid import Floats
from capelin_lib.arrays.plotting import COLOURS
from capelin_lib.report.display import in_notebook, show_html
from capelin_lib.report.markup import figure_caption, figure_top

WIDTHS = (4, 3, 2.2, 1.5)


@dataclass(frozen=True)
class Slider:
    """A labelled choice among `values`, which are numbers or words. The `paper` chose one."""

    label: str
    values: Sequence[Any]
    paper: Any


def _control(slider: Slider) -> str:
    chosen = list(slider.values).index(slider.paper)
    words = [value if isinstance(value, str) else f"{value:g}" for value in slider.values]
    return (
        f"<label><span>{escape(slider.label)}: <b>{words[chosen]}</b></span>"
        f'<input type="range" min="0" max="{len(words) - 1}" value="{chosen}" autocomplete="off" '
        f'data-words="{escape(json.dumps(words))}">'
        f'<small style="--at:{chosen / (len(words) - 1):.3f}">▲<br>paper</small></label>'
    )


def _plot(x: Floats, lines: Floats, everything: Floats, log: bool, alt: str) -> str:
    """Return an SVG whose text keeps its size, and whose lines are in the units of the data."""
    scale: Callable[[Any], Any] = np.log10 if log else np.asarray
    least, most = everything.min(), everything.max()
    if log:
        decades = np.arange(np.floor(np.log10(least)), np.log10(most) + 1)
        ticks = np.outer(10.0**decades, (1, 3)).ravel()
        ticks = ticks[(ticks >= ticks[ticks <= least][-1]) & (ticks <= ticks[ticks >= most][0])]
    else:
        ticks = np.asarray(MaxNLocator(5).tick_values(0, most))
    low, high = scale(ticks[[0, -1]])
    parts = []
    for tick in ticks:
        y = f"{100 * (high - scale(tick)) / (high - low):.2f}%"
        parts.append(f'<line x2="100%" y1="{y}" y2="{y}"/>')
        parts.append(f'<text x="-6" y="{y}" dy="4" text-anchor="end">{tick:,g}</text>')
    for tick in x[:: -(-len(x) // 6)]:
        place = f"{100 * (tick - x[0]) / (x[-1] - x[0]):.2f}%"
        parts.append(f'<text x="{place}" y="100%" dy="18" text-anchor="middle">{tick:g}</text>')
    box = f"{x[0]:g} {-high:.5g} {x[-1] - x[0]:g} {high - low:.5g}"
    parts.append(f'<svg viewBox="{box}" preserveAspectRatio="none">')
    for kind in ("paper", "chosen"):
        for line, colour, width in zip(lines, COLOURS, WIDTHS, strict=False):
            points = " ".join(f"{a:g},{-b:z.5g}" for a, b in zip(x, scale(line), strict=True))
            style = f'stroke="{colour}" stroke-width="{width}"'
            parts.append(f'<polyline class="{kind}" {style} points="{points}"/>')
    return f'<svg role="img" aria-label="{escape(alt)}">{"".join(parts)}</svg></svg>'


def show_explorer(
    compute: Callable[..., tuple[pd.DataFrame, str]],
    sliders: Sequence[Slider],
    title: str,
    caption: str,
    log: bool = False,
) -> None:
    """Show a plot that follows its sliders.

    Parameters
    ----------
    compute
        Takes one value from each slider. Returns up to four lines, as the columns of a frame whose
        index is the x axis, and a sentence about them.
    sliders
        Every combination of their values is computed.
    title, caption
        What the axes show, with units, and what the plot is.
    log
        Whether the y axis is logarithmic.
    """
    if not in_notebook():
        return
    settings = list(product(*(slider.values for slider in sliders)))
    states = [compute(*values) for values in settings]
    paper, sentence = states[settings.index(tuple(slider.paper for slider in sliders))]
    everything = np.array([frame.to_numpy(float).T for frame, _ in states])
    if not np.isfinite(everything).all() or len(paper.columns) > len(WIDTHS):
        raise ValueError(f"an explorer draws at most {len(WIDTHS)} lines, of finite numbers")
    rounded = np.vectorize(lambda value: float(f"{value:.4g}"))(everything).tolist()
    x = paper.index.to_numpy(float)
    data = {"x": x.tolist(), "log": log, "lines": rounded, "text": [text for _, text in states]}
    legend = "".join(
        f'<span><i style="border-top:{width}px solid {colour}"></i>{escape(str(name))}</span>'
        for name, colour, width in zip(paper, COLOURS, WIDTHS, strict=False)
    )
    css, script = (Path(__file__).with_suffix(end).read_text("utf-8") for end in (".css", ".js"))
    show_html(
        f"<style>\n{css}</style>\n{figure_top('explorer')}"
        f'<div class="explorer" data-states="{escape(json.dumps(data, separators=(",", ":")))}">\n'
        f'<div class="controls">{"".join(map(_control, sliders))}</div>\n'
        f'<p class="legend"><b>{escape(title)}{" (log scale)" * log}</b>{legend}'
        '<span><i style="border-top:2px dotted"></i>the paper’s setting</span></p>\n'
        f"{_plot(x, paper.to_numpy(float).T, everything, log, f'{title}. {caption}')}\n"
        f'<p><output aria-live="polite">{escape(sentence)}</output> '
        '<button type="button">Back to the paper</button></p>\n'
        f"</div>\n<script>\n{script}</script>\n" + figure_caption("explorer", escape(caption))
    )
