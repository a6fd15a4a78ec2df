import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from capelin_lib.papers import barents, outside


def test_absent_and_damaged_files_are_named_without_a_path(tmp_path, monkeypatch):
    monkeypatch.setenv("CAPELIN_DATA", str(tmp_path))
    assert "cap.rda is absent" in outside.missing()
    (tmp_path / "cap.rda").write_text("something else")
    assert "cap.rda is not the pinned version" in outside.missing()
    assert str(tmp_path) not in outside.missing()
    with pytest.raises(FileNotFoundError, match="capelin fetch"):
        barents.survey()


def test_the_cache_is_the_default_and_looking_does_not_create_it(tmp_path, monkeypatch):
    monkeypatch.delenv("CAPELIN_DATA", raising=False)
    monkeypatch.setattr("capelin_lib.papers.outside.user_cache_path", lambda name: tmp_path / name)
    assert outside.folder() == tmp_path / "capelin"
    assert "in the cache" in outside.missing()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.outside_data
def test_the_repaired_survey_agrees_with_the_files_own_totals():
    raw, survey = barents._r_object("cap"), barents.survey()
    in_2018 = (raw["year"] == 2018).to_numpy()
    totals = raw["sum(10e9)"].to_numpy()[in_2018]
    # The total at 17.75 cm stays 0.004 above its row.
    assert np.isclose(survey.loc[2018, [1, 2, 3, 4, 5]].sum(axis=1), totals, atol=1e-4).sum() == 31
    assert abs(raw.iloc[in_2018, 1:6].sum(axis=1).to_numpy() - totals).max() > 1
    assert list(survey.loc[1982].index) == list(np.arange(5.25, 21, 0.5))


def stomachs():
    return barents.cod_stomachs().set_axis(
        ["n_millions", "prop_mature", "svalbard_fraction", "capelin_consumption_per_cod"], axis=1
    )


def survey():
    names = [*(f"n_age{age}_billions" for age in range(1, 6)), "mean_weight_g"]
    return barents.survey().set_axis(names, axis=1)


TIDY = {
    "capelin_survey_age_length": survey,
    "capelin_catch_age_month": lambda: (
        barents.catch().stack().swaplevel().to_frame("catch_billions")
    ),
    "capelin_ices_summary": lambda: (
        1000 * barents.ices_summary().set_axis(["catch_kt", "ssb_1april_kt"], axis=1)
    ),
    "cod_at_age_afwg2018": lambda: barents.cod().set_axis(
        ["n_millions", "weight_kg", "prop_mature", "f"], axis=1
    ),
    "cod_at_age_bifrost": stomachs,
    "kola_temperature_monthly": lambda: barents.kola_temperature().stack().to_frame("temp_c"),
}


@pytest.mark.outside_data
@pytest.mark.skipif("CAPELIN_CASES" not in os.environ, reason="CAPELIN_CASES is not set")
@pytest.mark.parametrize("name", TIDY)
def test_each_reader_agrees_with_a_separate_reading(name):
    file = Path(os.environ["CAPELIN_CASES"], "barents", "expected", f"{name}.csv")
    ours = TIDY[name]().dropna(how="all").sort_index()
    theirs = pd.read_csv(file, index_col=list(range(ours.index.nlevels)))
    theirs = theirs[ours.columns].dropna(how="all").sort_index()
    assert list(ours.index) == list(theirs.index)
    np.testing.assert_allclose(ours, theirs, rtol=1e-8, atol=1e-9)
