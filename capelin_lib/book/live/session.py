"""One live page, inside the browser's Python: which cells to run, and from which state.

A cell gives what it would in a fresh notebook, run from the top. To save time it starts from a
checkpoint, and a long run above it is left out unless the cell needs a name from it.
"""

import ast
import linecache
import re
import symtable
import traceback
from collections.abc import Generator, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, TypedDict

from capelin_lib.book.live.cells import Cell, summary
from capelin_lib.book.live.checkpoint import Checkpoint
from capelin_lib.book.shell import Output, Shell
from capelin_lib.report.gentle import GentleChecks
from capelin_lib.report.ledger import recording


class Result(TypedDict):
    """What a cell showed and its hash, the short traceback of any error, and the failed checks."""

    outputs: list[Output]
    summary: str
    error: str
    failed: list[str]


@dataclass(frozen=True)
class _Step:
    """A cell that is behind us. One that was left out has `withheld` the names that it sets."""

    source: str
    ran: bool
    withheld: frozenset[str]
    after: Checkpoint


def _names(source: str) -> tuple[set[str], set[str]]:
    """Return the names that a cell sets, and those that it is sure to take from earlier cells."""
    try:
        tables = [symtable.symtable(source, "cell", "exec")]
    except (SyntaxError, ValueError):
        return set(), set()
    sets = {s.get_name() for s in tables[0].get_symbols() if s.is_local()}
    for table in tables:
        tables += table.get_children()
    uses = {s.get_name() for t in tables for s in t.get_symbols() if s.is_global()}
    return sets, uses - sets


def _short_traceback(error: BaseException, name: str) -> str:
    """Return an error in the cell of this `name` with the page's lines, and none of a library's."""
    lines = []
    for frame in traceback.extract_tb(error.__traceback__):
        if found := re.fullmatch("<cell (.*)>", frame.filename):
            where = "" if found[1] == name else f" of the cell “{found[1]}”"
            code = linecache.getline(frame.filename, frame.lineno or 1).strip()
            lines.append(f"line {frame.lineno}{where}: {code}\n")
    ending = "".join(traceback.format_exception_only(error))
    return ("".join(lines[-4:]) + re.sub(r'  File "[^"]*", ', "", ending)).rstrip()


def _set_in_a_task(undefined: set[str], above: Sequence[Cell]) -> Iterator[Output]:
    """Explain each `undefined` name that a notebook would have had from a task above."""
    for cell in above:
        for name in sorted(undefined & _names(cell["source"])[0]) if cell["aside"] else ():
            words = (
                f"`{name}` is set in the cell “{cell['name']}”.\n"
                "No other cell sees what a task sets, so copy the lines that you need.\n"
            )
            yield {"output_type": "stream", "name": "stdout", "text": words}


def _not_here(*arguments: Any, **options: Any) -> None:
    raise OSError("this page has no shell, pip or input(). Download your notebook to use them")


def import_ahead(sources: Sequence[str]) -> None:
    """Import what these cells take from our library. A checkpoint keeps only what it has seen."""
    for statement in (node for source in sources for node in ast.parse(source).body):
        if isinstance(statement, ast.ImportFrom) and str(statement.module).startswith(
            "capelin_lib"
        ):
            exec(ast.unparse(statement), {})


class Session:
    """Runs the cells of a page. Call `begin`, and then `advance` and `run` in turn."""

    def __init__(self) -> None:
        self._shell = Shell()
        self._checks = GentleChecks(self._shell.ipython)
        self._names: dict[str, Any] = self._shell.ipython.user_ns
        self._names["input"] = self._shell.ipython.system = _not_here
        self._began_with = dict(self._names)
        self._steps = [_Step("", True, frozenset(), self._checkpoint())]
        # Whether Python is just as the last step left it.
        self._untouched = True
        self._plan: Iterator[int] = iter(())

    def begin(self, cells: Sequence[Cell], chosen: int | None) -> None:
        """Plan to run the whole page, or a `chosen` cell and the hidden ones that draw from it."""
        self._cells, self._silent = cells, False
        self._plan = self._whole_page() if chosen is None else self._one(chosen)

    def begin_ahead(self, cells: Sequence[Cell]) -> None:
        """Plan to run the published cells unseen, so that a reader's first run need not wait."""
        self._cells, self._silent = cells, True
        edited = (n for n, cell in enumerate(cells) if cell.get("edited") and not cell["aside"])
        last_open = max((n for n, cell in enumerate(cells) if not cell["hidden"]), default=0)
        self._plan = self._reach(min([last_open, *edited]), long_runs=False)

    def advance(self) -> int | None:
        """Return the number of the next cell in the plan, or None at its end."""
        self._number = next(self._plan, None)
        return self._number

    def run(self) -> Result | None:
        """Run that cell. There is no result if it turned out to need a long run first."""
        assert self._number is not None
        cell, withheld = self._cells[self._number], self._steps[-1].withheld
        self._untouched = False
        self._checks.start(cell["hidden"])
        with recording() if self._silent else nullcontext():
            outputs, error = self._shell.run(cell["source"], cell["name"])
        # An exercise's check catches the error, and prints it.
        said = f"{error!r} {outputs[-1].get('text', '') if outputs else ''}"
        undefined = set(re.findall(r"name '(\w+)' is not", said))
        self._wanting = bool(undefined & withheld)
        self._stopped = self._wanting or (error is not None and not cell["hidden"])
        if self._wanting:
            return None
        if not (self._stopped or cell["aside"]):
            self._push(cell, True, withheld - self._names.keys())
        cell["stale"] = False
        outputs += _set_in_a_task(undefined, self._cells[: self._number])
        return {
            "outputs": outputs,
            "summary": summary(outputs),
            "error": "" if error is None else _short_traceback(error, cell["name"]),
            "failed": self._checks.failed,
        }

    def _checkpoint(self) -> Checkpoint:
        return Checkpoint(self._names, self._began_with)

    def _push(self, cell: Cell, ran: bool, withheld: frozenset[str]) -> None:
        self._steps.append(_Step(cell["source"], ran, withheld, self._checkpoint()))
        self._untouched = True

    def _needs_long_run(self, cell: Cell) -> bool:
        return cell["slow"] or bool(_names(cell["source"])[1] & self._steps[-1].withheld)

    def _go_back(self, above: list[int], long_runs: bool) -> None:
        """Return to the last sound checkpoint that the cells `above` would have made."""
        kept = 1
        for number, step in zip(above, self._steps[1:], strict=False):
            cell = self._cells[number]
            if step.source != cell["source"] or (cell.get("stale") if step.ran else long_runs):
                break
            kept += 1
        self._untouched &= kept == len(self._steps)
        del self._steps[kept:]
        while not (self._untouched or self._steps[-1].after.restore(self._names)):
            self._steps.pop()
        self._untouched = True

    def _reach(self, end: int, long_runs: bool) -> Generator[int, None, bool]:
        """Yield the cells to run before cell `end`, and return whether they all ran through."""
        above = [number for number in range(end) if not self._cells[number]["aside"]]
        self._go_back(above, long_runs)
        for number in above[len(self._steps) - 1 :]:
            cell = self._cells[number]
            if not long_runs and self._needs_long_run(cell):
                # We know that the published code only sets its names. An edit may do anything.
                if cell.get("edited"):
                    return (yield from self._reach_all(number + 1)) and (
                        yield from self._reach(end, long_runs=False)
                    )
                sets = _names(cell["source"])[0]
                for name in sets:
                    self._names.pop(name, None)
                self._push(cell, False, self._steps[-1].withheld | sets)
                continue
            yield number
            if self._wanting and not self._silent:
                return (yield from self._reach_all(end))
            if self._stopped:
                return False
        return True

    def _reach_all(self, end: int) -> Generator[int, None, bool]:
        return self._reach(end, long_runs=True)

    def _one(self, chosen: int) -> Iterator[int]:
        cell = self._cells[chosen]
        if not (yield from self._reach(chosen, long_runs=False)):
            return
        if not (wanting := self._needs_long_run(cell)):
            yield chosen
            wanting = self._wanting
        if wanting:
            if not (yield from self._reach_all(chosen)):
                return
            yield chosen
        if not (self._stopped or cell["aside"]):
            later = range(chosen + 1, len(self._cells))
            end = next((n for n in later if not self._cells[n]["hidden"]), len(self._cells))
            yield from self._reach(end, long_runs=False)

    def _whole_page(self) -> Iterator[int]:
        stale = [number for number, cell in enumerate(self._cells) if cell.get("stale")]
        for number in range(stale[0] if stale else 0, len(self._cells)):
            if not (yield from self._reach_all(number)):
                return
            yield number
            if self._stopped and not self._cells[number]["aside"]:
                return
