"""A live page's session with no browser. IPython takes over a process, so it gets its own."""

import json
import os
import subprocess
import sys
from tempfile import TemporaryDirectory

from capelin_lib.papers.paths import ROOT


def play(steps):
    """Take each (cells, chosen) in turn, and return the results of each by the cell's name.

    `chosen` is a cell's number, None for Run all, or "quick" for all that needs no long run.
    """
    with TemporaryDirectory() as folder:
        done = subprocess.run(
            [sys.executable, __file__],
            input=json.dumps(steps),
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
            encoding="utf-8",
        )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def printed(result):
    return "".join(output.get("text", "") for output in result["outputs"])


if __name__ == "__main__":
    from capelin_lib.book.live.session import Session

    session, answers = Session(), []
    for cells, chosen in json.load(sys.stdin):
        if chosen == "quick":
            session.begin_ahead([*cells, {"hidden": False}])
            session._silent = False
        else:
            session.begin(cells, chosen)
        answers.append({})
        while (number := session.advance()) is not None:
            if result := session.run():
                answers[-1][cells[number]["name"]] = result
    print(json.dumps(answers))
