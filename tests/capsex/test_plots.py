"""The quick plots draw the numbers of the summaries."""

import numpy as np
import pytest

from capelin_lib.capsex import ConstantF, Scenario, harvest_study, simulate


def test_each_panel_of_a_run_has_its_median_inside_90_percent_of_the_replicates():
    runs = simulate(Scenario(years=3, replicates=21, autumn_f=0.02, winter_f=0.1))
    panels = runs.plot().axes
    names = ["Spawners", "Eaten", "Autumn catch", "Winter catch"]
    for axes, name in zip(panels, names, strict=True):
        ranked = np.sort(getattr(runs, name.lower().replace(" ", "_")), axis=0)
        assert (axes.get_ylabel(), axes.get_ylim()[0]) == (f"{name} (Mt)", 0)
        assert axes.lines[0].get_xydata() == pytest.approx(np.c_[[1991, 1992, 1993], ranked[10]])
        band = axes.collections[0].get_paths()[0].vertices
        for year, values in enumerate(ranked.T, 1991):
            assert sorted(set(band[band[:, 0] == year, 1])) == pytest.approx(values[[1, 19]])
    assert [text.get_text() for text in panels[0].get_legend().texts] == ["90% of runs", "median"]


@pytest.mark.parametrize("replicates", [1, 4])
def test_each_rule_has_a_bar_with_two_standard_errors_from_the_top_down(replicates):
    rules = {"$none$": ConstantF(0), "hard": ConstantF(0.8)}
    study = harvest_study(Scenario(years=9, replicates=replicates), rules)
    panels, summary = study.plot().axes, study.summary().fillna(0)
    words = {"catch": "Catch", "risk": "Springs", "closed": "Closed", "eaten": "Eaten"}
    for axes, (name, word) in zip(panels, words.items(), strict=True):
        assert (axes.get_xlabel().split()[0], axes.get_xlim()[0]) == (word, 0)
        assert [bar.get_width() for bar in axes.patches] == list(summary[name])
        spans = [np.ptp(ends[:, 0]) for ends in axes.collections[0].get_segments()]
        assert spans == pytest.approx(list(4 * summary[f"{name}_se"]))
        assert axes.yaxis_inverted()
    labels = [(text.get_text(), text.get_parse_math()) for text in panels[0].get_yticklabels()]
    assert labels == [("$none$", False), ("hard", False)]


def test_more_rules_get_a_taller_figure():
    scenario = Scenario(years=1, replicates=1)
    few, many = (harvest_study(scenario, map(ConstantF, range(n))).plot() for n in (1, 9))
    assert many.get_figheight() > 2 * few.get_figheight() > 2
