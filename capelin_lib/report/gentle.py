"""For a reader, a hidden cell's failed ``assert`` leaves a note, and the cell goes on.

The build and nbval never switch this on, so there the same ``assert`` is an error.
"""

import ast
import builtins
from collections.abc import Callable
from html import escape
from importlib import import_module
from typing import Any

from capelin_lib.report.display import publish

#: Starts each hidden cell of a downloaded notebook. Colab shows it in place of the folded code.
HIDDEN_TITLE = "# @title Code that draws or checks"
OPENING = (
    "Your run has moved away from the published one, as an edit may. "
    "The text was written for a run in which:"
)
_CHECK = "_capelin_check"


class GentleChecks(ast.NodeTransformer):
    """While `active`, rewrites each ``assert`` that IPython is about to run."""

    def __init__(self, ipython: Any) -> None:
        self.active = False
        #: What the present cell expected in vain.
        self.failed: list[str] = []
        ipython.ast_transformers.append(self)
        ipython.events.register("post_run_cell", self._show)
        setattr(builtins, _CHECK, self._check)

    def start(self, hidden: bool) -> None:
        """Get ready for a cell. Only a `hidden` one's checks are ours."""
        self.active, self.failed = hidden, []

    def visit_Assert(self, node: ast.Assert) -> ast.AST:
        """Return a call that tests the same condition."""
        if not self.active:
            return node
        nothing = ast.arguments([], [], None, [], [], None, [])
        parts = node.test, node.msg or ast.Constant("a check that has no description holds")
        delayed: list[ast.expr] = [ast.Lambda(nothing, part) for part in parts]
        call = ast.Call(ast.Name(_CHECK, ast.Load()), delayed, [])
        return ast.copy_location(ast.Expr(call), node)

    def _check(self, test: Callable[[], Any], words: Callable[[], Any]) -> None:
        try:
            holds = bool(test())
        except Exception:
            # After an edit, the two sides of a check may not even have the same shape.
            holds = False
        if not holds and (said := str(words())) not in self.failed:
            self.failed.append(said)

    def _show(self, result: Any) -> None:
        """Show the note for the cell that has just run, if it needs one."""
        if self.failed:
            items = "".join(f"<li>{escape(words)}</li>" for words in self.failed)
            publish(
                {
                    "text/plain": "\n- ".join([OPENING, *self.failed]),
                    "text/html": f'<div class="live-note">{OPENING}<ul>{items}</ul></div>',
                }
            )


def warn_on_failed_checks() -> None:
    """From here on in this notebook, a check in a hidden cell warns, and does not stop it."""
    ipython = import_module("IPython").get_ipython()
    if any(isinstance(found, GentleChecks) for found in ipython.ast_transformers):
        return
    checks = GentleChecks(ipython)
    ipython.events.register(
        "pre_run_cell", lambda cell: checks.start(cell.raw_cell.startswith(HIDDEN_TITLE))
    )
