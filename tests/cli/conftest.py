from io import StringIO
from typing import NamedTuple

import pandas as pd
import pytest

from capelin_lib.cli import main


def exact(text):
    return float(text or "nan")


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def table(self):
        assert self.status == 0, self.err
        return pd.read_csv(StringIO(self.out), converters=dict.fromkeys("nfp", exact))

    def by_age(self, column):
        return self.table.pivot(index="age", columns="year", values=column)


@pytest.fixture
def capelin(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. Paths are passed whole, and text is split at spaces."""
    monkeypatch.chdir(tmp_path)

    def run(*parts):
        words = [w for part in parts for w in (part.split() if isinstance(part, str) else [part])]
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return Done(status, *capsys.readouterr())

    return run
