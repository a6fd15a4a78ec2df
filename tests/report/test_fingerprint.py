"""A figure's summary changes with whatever a reader could see change, and with nothing else."""

import numpy as np
import pytest

from capelin_lib.report import new_figure
from capelin_lib.report.fingerprint import fingerprint

YEARS, LOW, HIGH = [1972, 1973, 1974], np.array([0.1, 0.2, 0.4]), np.array([0.3, 0.5, 0.9])


def summary(draw="plot", series=(LOW, HIGH), labels="AB", years=YEARS, **settings):
    figure, axes = new_figure()
    for values, label in zip(series, labels, strict=True):
        getattr(axes, draw)(years, values, label=label)
    axes.set(**{"ylabel": "F", "ylim": (-1, 1)} | settings)
    axes.legend()
    return fingerprint(figure)


@pytest.mark.parametrize("draw", ["plot", "bar", "scatter", "fill_between", "step"])
@pytest.mark.parametrize(
    "change",
    [
        {"series": (-LOW, -HIGH)},
        {"series": (LOW[::-1], HIGH)},
        {"series": (HIGH, LOW)},
        {"series": (LOW + np.array([0, 0.005, 0]), HIGH)},
        {"series": (LOW * [1, np.nan, 1], HIGH)},
        {"years": [1973, 1974, 1975]},
        {"labels": "BA"},
        {"ylabel": "M"},
        {"title": "Run B"},
        {"ylim": (1, -1)},
        {"ylim": (0.05, 1), "yscale": "log"},
        {"xticks": YEARS, "xticklabels": list("cba")},
    ],
    ids=lambda change: "-".join(change),
)
def test_a_visible_change_is_noticed(draw, change):
    assert summary(draw, **change) != summary(draw)


def altered(change, draw="plot"):
    figure, axes = new_figure()
    getattr(axes, draw)(YEARS, LOW)
    axes.legend([axes.get_children()[0]], ["A"])
    change(axes)
    return fingerprint(figure)


@pytest.mark.parametrize("draw", ["plot", "bar", "scatter", "fill_between"])
@pytest.mark.parametrize(
    "style", [{"visible": False}, {"alpha": 0}, {"alpha": 0.02}, {"color": "w"}, {"zorder": -1}]
)
def test_a_series_that_is_hidden_or_faded_is_noticed(draw, style):
    def restyled(**style):
        return altered(lambda axes: axes.get_children()[0].set(**style), draw)

    assert restyled(**style) != restyled()


CHANGES = {
    "nothing": lambda axes: None,
    "a line with no width": lambda axes: axes.lines[0].set_linewidth(0),
    "markers": lambda axes: axes.lines[0].set(marker="o"),
    "markers with no size": lambda axes: axes.lines[0].set(marker="o", markersize=0),
    "open markers": lambda axes: axes.lines[0].set(marker="o", mfc="w"),
    "ticks in per cent": lambda axes: axes.yaxis.set_major_formatter("{x:.0%}"),
    "no numbers on an axis": lambda axes: axes.tick_params(labelleft=False),
    "dots": lambda axes: axes.scatter(YEARS, LOW, color="k"),
    "squares": lambda axes: axes.scatter(YEARS, LOW, color="k", marker="s"),
    "bars": lambda axes: axes.bar(YEARS, LOW),
    "hatched bars": lambda axes: axes.bar(YEARS, LOW, hatch="//"),
    "upright lines": lambda axes: axes.vlines(YEARS, 0, LOW),
    "the same with no width": lambda axes: axes.vlines(YEARS, 0, LOW, lw=0),
    "a label": lambda axes: axes.text(1973, 0.2, "peak"),
    "a white label": lambda axes: axes.text(1973, 0.2, "peak", color="w"),
    "a hidden panel": lambda axes: axes.set_visible(False),
    "a hidden legend": lambda axes: axes.get_legend().set_visible(False),
    "no axes": lambda axes: axes.set_axis_off(),
    "a second axis": lambda axes: axes.secondary_yaxis("right"),
    "a table": lambda axes: axes.table([["1"]]),
    "a picture on top": lambda axes: axes.figure.figimage([LOW]),
    "an inset": lambda axes: axes.inset_axes([0.6, 0.6, 0.3, 0.3]).plot(LOW),
    "other data in it": lambda axes: axes.inset_axes([0.6, 0.6, 0.3, 0.3]).plot(LOW[::-1]),
    "another place for it": lambda axes: axes.inset_axes([0.1, 0.6, 0.3, 0.3]).plot(LOW),
}


def test_insets_and_hidden_parts_each_give_a_summary_of_their_own():
    summaries = {altered(change): name for name, change in CHANGES.items()}
    assert list(summaries.values()) == list(CHANGES)


@pytest.mark.parametrize("draw", ["plot", "bar", "scatter", "fill_between"])
def test_rounding_error_is_not(draw):
    assert summary(draw, (LOW * (1 + 1e-12), HIGH - 1e-13)) == summary(draw)


@pytest.mark.parametrize("draw", ["imshow", "pcolormesh", "contourf"])
def test_a_flipped_image_is_noticed(draw):
    def image(values):
        figure, axes = new_figure()
        figure.colorbar(getattr(axes, draw)(values))
        return fingerprint(figure)

    assert image([LOW, HIGH]) == image([LOW, HIGH]) != image([HIGH, LOW])


def test_the_size_of_the_figure_and_its_layout_do_not_count():
    figure, axes = new_figure()
    axes.axvspan(1972, 1973)
    axes.plot(YEARS, LOW)
    axes.annotate("peak", (1974, 0.4), (-30, 0), textcoords="offset points")
    axes.inset_axes([0.6, 0.6, 0.3, 0.3]).plot(HIGH)
    before = fingerprint(figure)
    figure.set_size_inches(4, 4)
    figure.draw_without_rendering()
    assert fingerprint(figure) == before
