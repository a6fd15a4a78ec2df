"""What the source of a typed number may name: a page's variables, its code, and the papers."""

import ast
import builtins
import re
from contextlib import chdir, redirect_stdout
from io import StringIO
from logging import StreamHandler, getLogger
from unittest.mock import patch

import numpy as np

import capelin_lib
from capelin_lib.book.execution import code_cells, read
from capelin_lib.book.notebooks import take_glued
from capelin_lib.papers.paths import CHAPTERS
from capelin_lib.papers.transcription import Transcription
from capelin_lib.report.ledger import recording
from capelin_lib.report.skipping import PAGE_TAG, has_tag

TOKEN = re.compile(r'""".*?"""|"[^"\n]*"|\d[\d_]*(?:\.\d+)?(?:e-?\d+)?|\w+|\S', re.DOTALL)


def names_in(expression):
    nodes = [n for n in ast.walk(ast.parse(expression, mode="eval")) if isinstance(n, ast.Name)]
    bound = {node.id for node in nodes if isinstance(node.ctx, ast.Store)}
    return {node.id for node in nodes} - bound - set(dir(builtins)) - {"np"}


def run_cells(source, cells):
    """Yield the variables after each cell, the lines that it printed, and the library's notes."""
    variables = {"__name__": "__main__"}
    for cell in cells:
        printed, notes = StringIO(), StringIO()
        noting = patch.object(getLogger("capelin_lib"), "handlers", [StreamHandler(notes)])
        with chdir(source.parent), recording(), redirect_stdout(printed), noting:
            exec(compile(cell.source, cell.metadata.get("name", "cell"), "exec"), variables)
        yield dict(variables), printed.getvalue().splitlines(), notes.getvalue().splitlines()


def differing(paper, words):
    """Return how many cells are in the one declared difference whose title has these words."""
    (found,) = (each for each in Transcription(paper).differences if words in each.title)
    return len(found.cells)


class Sources:
    """Evaluates the sources of one page. It runs no more of the page than they need."""

    def __init__(self, path):
        self.path, self.states = path, []
        runs = path.suffix == ".py" and not has_tag(path, PAGE_TAG)
        self.coming = run_cells(path, code_cells(read(path))) if runs else iter(())

    def _page(self, name):
        return CHAPTERS / f"{name}.py" if name else self.path

    def code(self, snippet, page=""):
        """Return the numbers that stand at each # of a snippet, in the page's code."""
        text = "\n".join(cell.source for cell in code_cells(read(self._page(page))))
        tokens = TOKEN.findall(re.sub(r"(?m)(?:^| )# .*", "", text))
        wanted, found = TOKEN.findall(snippet), set()
        for start in range(len(tokens) - len(wanted) + 1):
            pairs = list(zip(wanted, tokens[start : start + len(wanted)], strict=True))
            if all(has[0].isdigit() if want == "#" else has == want for want, has in pairs):
                found.add(tuple(float(has) for want, has in pairs if want == "#"))
        if len(found) != 1:
            raise ValueError(f"the code has {len(found)} different matches, and it needs one")
        return np.squeeze(found.pop())

    def glued(self, name, page=""):
        stored = read(self._page(page).with_suffix(".ipynb"))
        text = take_glued(stored)[name].replace(",", "")
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)

    def _variables(self, names):
        """Return the variables after the first cell by which all these are set."""
        while not (ready := [state for state in self.states if names <= state.keys()]):
            if (ran := next(self.coming, None)) is None:
                unset = names.difference(*self.states[-1:])
                raise NameError(f"no cell that can always run sets {', '.join(sorted(unset))}")
            self.states.append(ran[0])
        return ready[0]

    def __call__(self, expression):
        given = {
            "capelin_lib": capelin_lib,
            "code": self.code,
            "glued": self.glued,
            "stated": lambda paper, claim: Transcription(paper).stated(claim),
            "differing": differing,
            "printed": lambda paper, table: Transcription(paper).table(table),
        }
        if not (names := names_in(expression)):
            raise ValueError("a second copy of a number is no source for it")
        own = names - given.keys()
        return eval(expression, (self._variables(own) if own else {}) | given | {"np": np})
