"""A figure as text, because nbval compares text and not images.

The text follows what a reader can see: the axes and their labels, and where each series lies on
them. It leaves out pixels and fonts, which differ between versions of matplotlib.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.colors import to_hex, to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, LogFormatter, ScalarFormatter

#: A series: what it looks like, and named arrays of numbers on a scale of about 0 to 1.
Series = tuple[str, dict[str, Any]]


def _checksum(values: Any) -> str:
    """Sum with a different weight for each place, so that order and sign both count."""
    flat = np.nan_to_num(np.ravel(values), nan=-1.0, posinf=-1.0, neginf=-1.0)
    weights = 1.5 + np.sin(np.arange(1.0, flat.size + 1) ** 2) / 2
    return f"{flat @ weights:z.3f}"


def _floats(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)


def _place(axes: Any, transform: Any, points: Any) -> dict[str, Any]:
    """Return points as shares of a panel's width and height."""
    with np.errstate(all="ignore"):
        pixels = transform.transform(_floats(points).reshape(-1, 2))
        x, y = axes.transAxes.inverted().transform(pixels).T
    return {"x": x, "y": y}


def _shown(artists: Iterable[Any]) -> list[Any]:
    return [a for a in artists if a and a.get_visible() and not np.all(a.get_alpha() == 0)]


def _look(artist: Any) -> str:
    layer = "" if artist.zorder == type(artist).zorder else f" layer {artist.zorder:g}"
    if isinstance(artist, Line2D):
        colour = to_hex(to_rgba(artist.get_color(), artist.get_alpha()), keep_alpha=True)
        stroke = f"{artist.get_linestyle()} {artist.get_linewidth():g}"
        marker = f"{artist.get_marker()} {artist.get_markersize():g}"
        if artist.get_markerfacecolor() is not artist.get_color():
            marker += f" filled {to_hex(artist.get_markerfacecolor(), keep_alpha=True)}"
        return f"{colour} {stroke} {marker}{layer}"
    for paint in (artist.get_facecolor(), artist.get_edgecolor()):
        if len(colours := to_rgba_array(paint)) and colours[0, 3]:
            return to_hex(colours[0], keep_alpha=True) + (artist.get_hatch() or "") + layer
    return "clear"


def _collection(axes: Any, drawn: Any) -> Series:
    if isinstance(drawn, PathCollection):
        parts = _place(axes, drawn.get_offset_transform(), drawn.get_offsets())
        parts["marker"] = drawn.get_paths()[0].vertices
        parts["size"] = np.sqrt(_floats(drawn.get_sizes())) / 100
    elif isinstance(drawn, QuadMesh):
        parts = _place(axes, drawn.get_transform(), drawn.get_coordinates())
    else:
        corners = np.concatenate([np.empty((0, 2)), *(path.vertices for path in drawn.get_paths())])
        parts = _place(axes, drawn.get_transform(), corners)
        parts["width"] = drawn.get_linewidth()
    if drawn.get_array() is not None:
        shade = _floats(drawn.norm(drawn.get_array().ravel()))
        return f"shapes {drawn.cmap.name}", parts | {"shade": shade}
    return f"shapes {_look(drawn)}", parts | {"shade": drawn.get_facecolor()}


def _series(axes: Any) -> Iterator[Series]:
    for line in _shown(axes.lines):
        steps = line.get_drawstyle().removeprefix("default")
        yield f"line{steps} {_look(line)}", _place(axes, line.get_transform(), line.get_xydata())
    for patch in _shown(axes.patches):
        parts = _place(axes, patch.get_transform(), patch.get_path().vertices)
        if len(parts["x"]) == 5:
            # A shaded span is a polygon or a rectangle, by version, with its corners in any order.
            parts = {name: [values.min(), values.max()] for name, values in parts.items()}
        yield f"patch {_look(patch)}", parts
    for drawn in _shown(axes.collections):
        yield _collection(axes, drawn)
    for image in _shown(axes.images):
        parts = _place(axes, axes.transData, np.reshape(image.get_extent(), (2, 2)).T)
        yield f"image {image.cmap.name}", parts | {"shade": _floats(image.norm(image.get_array()))}
    for text in _shown(axes.texts):
        at = getattr(text, "xy", None)
        where = (text.get_transform(), text.get_unitless_position())
        yield (
            f"text {text.get_text()!r} {to_hex(text.get_color())}",
            _place(axes, *(where if at is None else (axes.transData, _unitless(text, at)))),
        )
    for other in _shown([*axes.artists, *axes.tables]):
        yield type(other).__name__, {}


def _unitless(text: Any, point: Any) -> list[float]:
    return [float(text.convert_xunits(point[0])), float(text.convert_yunits(point[1]))]


def _axis(axis: Any, limits: Iterable[float]) -> str:
    if not (axis.axes.axison and axis.get_visible()):
        return "hidden"
    # The factor keeps a round limit, such as 1.0625, off the edge between two roundings.
    low, high = (f"{round(limit, 12) * (1 + 1e-7):z.5g}" for limit in limits)
    words = f"{axis.get_label_text()!r} {axis.get_scale()} {low} to {high}"
    if isinstance(axis.get_major_locator(), FixedLocator) or axis.get_units() is not None:
        ticks = axis.get_majorticklocs()
        names = axis.get_major_formatter().format_ticks(ticks)
        words += f" [{', '.join(f'{t:z.5g}={n}' for t, n in zip(ticks, names, strict=True))}]"
    elif not isinstance(axis.get_major_formatter(), ScalarFormatter | LogFormatter):
        words += f" written {axis.get_major_formatter()(float(high))!r}"
    if not any(tick.label1.get_visible() or tick.label2.get_visible() for tick in axis.majorTicks):
        words += " with no numbers"
    return words


def _legends(legends: Iterable[Any]) -> Iterator[str]:
    for legend in _shown(legends):
        pairs = zip(legend.get_texts(), legend.legend_handles, strict=True)
        keys = "; ".join(f"{text.get_text()} {_look(handle)}" for text, handle in pairs)
        yield f"legend {legend.get_title().get_text()!r}: {keys}"


def _panel(axes: Any) -> Iterator[str]:
    titled = hasattr(axes, "get_title")  # A secondary axis is a panel with no title.
    title = "".join(axes.get_title(side) for side in ("left", "center", "right") if titled)
    x, y = _axis(axes.xaxis, axes.get_xlim()), _axis(axes.yaxis, axes.get_ylim())
    yield f"panel {title!r}: x {x}; y {y}"
    for look, alike in groupby(_series(axes), key=lambda series: series[0]):
        group = [parts for _, parts in alike]
        joined = {
            k: np.concatenate([np.ravel(parts[k]) for parts in group if k in parts])
            for k in group[0]
        }
        sums = ", ".join(f"{name} {_checksum(values)}" for name, values in joined.items())
        yield f"  {len(group)} {look}: {sums}"
    yield from _legends([axes.get_legend()])
    for inset in _shown(axes.child_axes):
        box = inset.get_axes_locator()(inset, None)
        corners = _place(axes, axes.figure.transSubfigure, box.get_points())
        yield f"  inset at x {_checksum(corners['x'])}, y {_checksum(corners['y'])}"
        yield from (f"    {line}" for line in _panel(inset))


def fingerprint(figure: Figure) -> str:
    """Describe a figure. A point that moves by a thousandth of its axis changes the text."""
    lines = [f"text {text.get_text()!r}" for text in _shown(figure.texts)]
    loose = [*figure.lines, *figure.patches, *figure.images, *figure.artists]
    lines += [type(artist).__name__ for artist in _shown(loose)]
    for axes in _shown(figure.axes):
        lines += _panel(axes)
    return "\n".join([*lines, *_legends(figure.legends)])
