"""Python as a cell left it, and whether it can be brought back.

A copy would part two names for one list, or an array from its view. So a checkpoint holds the
objects themselves, with a digest of their contents. If a later cell has changed one in place, the
checkpoint is spoilt, and the cells that made it must run again.
"""

import hashlib
import logging
import os
import pickle
import random
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from capelin_lib.papers.transcription import Transcription
from capelin_lib.report.fingerprint import fingerprint

#: Besides our own, the modules in which a cell may replace a name, as in ``np.pi = 3``.
WATCHED = ("math", "numpy", "pandas", "scipy.optimize")
# These run the cells, so their state is not the reader's.
MACHINERY = ("capelin_lib.book", "capelin_lib.report.ledger")
BY_IDENTITY = (FunctionType, ModuleType, property, staticmethod, classmethod, logging.Handler)


class _Contents(pickle.Pickler):
    """Pickles to be compared and never loaded, so it can describe what pickle would refuse."""

    def reducer_override(self, value: Any) -> Any:
        ours = getattr(value, "__module__", None) == "__main__"
        state: Any
        if isinstance(value, FunctionType) and ours:
            held = [cell.cell_contents for cell in value.__closure__ or ()]
            state = id(value), value.__defaults__, value.__kwdefaults__, vars(value), held
        elif isinstance(value, type) and ours:
            state = {k: v for k, v in vars(value).items() if not k.startswith(("__", "_abc"))}
        elif isinstance(value, type) or value is id:
            return NotImplemented
        elif isinstance(value, BY_IDENTITY):
            state = id(value)
        elif ours and hasattr(value, "cache_info"):
            state = value.cache_info().currsize, value.__wrapped__
        elif isinstance(value, Figure):
            state = fingerprint(value)
        elif isinstance(value, Artist):
            state = value.figure
        elif isinstance(value, Transcription):
            # It reads these on first use, which must not count as a change.
            state = value.about, value.statements, value.differences
        else:
            return NotImplemented
        return id, (), (state,)


def _digest(names: dict[str, Any]) -> bytes | None:
    """Return a hash of all that the names lead to, or None if some of it cannot be seen."""
    digest = hashlib.md5(usedforsecurity=False)
    try:
        with warnings.catch_warnings(action="ignore"):
            _Contents(SimpleNamespace(write=digest.update), protocol=5).dump(names)
    except Exception:
        return None
    return digest.digest()


def _library() -> dict[str, ModuleType]:
    return {
        name: module
        for name, module in sys.modules.items()
        if name.startswith("capelin_lib") and not name.startswith(MACHINERY)
    }


def _put_library(modules: dict[str, ModuleType]) -> None:
    for name in _library().keys() - modules.keys():
        del sys.modules[name]
    sys.modules.update(modules)


def _put_attributes(owner: Any, saved: dict[str, Any]) -> None:
    for name in vars(owner).keys() - saved.keys():
        if (
            not isinstance(value := vars(owner)[name], ModuleType)
            or value.__name__ not in sys.modules
        ):
            delattr(owner, name)
    for name, value in saved.items():
        if vars(owner).get(name, saved) is not value:
            setattr(owner, name, value)


def _put_contents(container: Any, saved: Any) -> None:
    if isinstance(container, dict):
        # Not the container's own methods, since matplotlib's would choose a backend.
        dict.clear(container)
        dict.update(container, saved)
    else:
        with suppress(ValueError):  # A read-only array cannot have changed.
            container[...] = saved


def _put_filters(filters: list[Any]) -> None:
    warnings.resetwarnings()
    warnings.filters.extend(filters)  # type: ignore[attr-defined]


def _settings() -> Iterator[Callable[[], Any]]:
    """Yield a way to put back each thing that a cell can change outside its own names."""
    library, notes = _library(), logging.getLogger("capelin_lib")
    yield partial(_put_library, library)
    held = [
        value
        for module in library.values()
        for name, value in vars(module).items()
        if not name.startswith("__")
    ]
    classes = {v for v in held if isinstance(v, type) and v.__module__ in library}
    for owner in [*library.values(), *classes, *filter(None, map(sys.modules.get, WATCHED))]:
        yield partial(_put_attributes, owner, dict(vars(owner)))
    for value in [*held, mpl.rcParams, vars(pd.options.display)["d"]]:
        if isinstance(value, dict):
            yield partial(_put_contents, value, dict(dict.items(value)))
        elif isinstance(value, np.ndarray):
            yield partial(_put_contents, value, value.copy())
    yield partial(np.random.set_state, np.random.get_state())  # noqa: NPY002
    yield partial(random.setstate, random.getstate())
    yield partial(np.set_printoptions, **np.get_printoptions())
    yield partial(np.seterr, **np.geterr())
    yield partial(_put_filters, list(warnings.filters))
    yield partial(os.chdir, os.getcwd())
    handlers = list(notes.handlers)
    yield lambda: setattr(notes, "handlers", list(handlers))


class Checkpoint:
    """The `names` of a page at one moment. Those that IPython `began_with` are not examined."""

    def __init__(self, names: dict[str, Any], began_with: dict[str, Any]) -> None:
        self._names = dict(names)
        self._own = {k: v for k, v in names.items() if began_with.get(k, names) is not v}
        self._digest = _digest(self._own)
        self._settings = list(_settings())

    def restore(self, names: dict[str, Any]) -> bool:
        """Put everything back, with the saved names in `names`, or return False if it is spoilt."""
        for put_back in self._settings:
            put_back()
        names.clear()
        names.update(self._names)
        return self._digest is not None and _digest(self._own) == self._digest
