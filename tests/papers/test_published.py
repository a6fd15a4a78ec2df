"""The shared settings must be the ones that reproduce each paper."""

import numpy as np
import pytest

from capelin_lib.papers import published
from capelin_lib.papers.transcription import Transcription


def errors(n, paper, table, ages, years):
    """Return each cell's relative error, as an array, whose `max` does not skip an empty cell."""
    assert (list(n.index), list(n.columns)) == (list(ages), list(years))
    return abs(n.to_numpy() / Transcription(paper).table(table).loc[ages, years].to_numpy() - 1)


@pytest.mark.parametrize(
    ("model", "f", "table"),
    [(1, 0.8, 10), (1, 1.0, 11), (1, 1.2, 12), (2, 0.8, 13), (2, 1.0, 14), (2, 1.2, 15)],
)
def test_scam_3no(model, f, table):
    n = published.published_3no(model, f).run().n
    error = errors(n, "scam_3no", f"table_{table}a", [3, 4, "5+"], range(1972, 1978))
    assert np.isfinite(error).sum() == 18
    in_1977, oldest, to_1974 = error[:, -1], error[-1], error[:, :3]
    assert max(*in_1977, *oldest) < 0.002
    assert to_1974.max() < 0.03


@pytest.mark.parametrize(("run", "table"), [("A", "table_09"), ("B", "table_12")])
def test_scam_2j3k(run, table):
    n = published.published_2j3k(run).run().n
    assert errors(n, "scam_2j3k", table, range(2, 6), range(1972, 1979)).max() < 0.0005


def test_vpa():
    n = published.published_vpa().run().n
    seasons = [f"{year}-{year + 1}" for year in range(1972, 1984)]
    assert errors(n, "vpa", "table_04", range(2, 7), seasons).max() < 0.002


def test_maturation():
    p = published.published_maturation().run().p
    printed = Transcription("maturation").table("table_05").drop("mean").stack().dropna()
    assert len(printed) == 22
    for (born, age), rate in printed.items():
        assert p.loc[age - 1, born + age - 1] == pytest.approx(rate, abs=0.01)
