"""The flags that say where replicates run: here, on local processes, or on Dask."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec

CONNECT_SECONDS = 10


def add_executor(parser: ArgumentParser) -> None:
    """Add ``--workers`` and ``--scheduler``."""
    group = parser.add_argument_group("where to run (the results are the same)")
    add = group.add_mutually_exclusive_group().add_argument
    add("--workers", type=int, metavar="N", help="use N processes on this computer")
    add("--scheduler", metavar="ADDRESS", help="use a Dask cluster; needs the 'dask' extra")


@contextmanager
def chosen_executor(options: Namespace) -> Iterator[Executor | None]:
    """Yield the executor that the flags ask for, or None to run in this process."""
    try:
        if options.scheduler is not None:
            with _dask(options.scheduler) as executor:
                yield executor
        elif options.workers is not None:
            if options.workers < 1:
                raise ValueError(f"--workers must be 1 or more, not {options.workers}")
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            # A fork would copy the progress bar's thread, which can deadlock.
            with ProcessPoolExecutor(options.workers, get_context("spawn")) as pool:
                yield pool
        else:
            yield None
    except (BrokenExecutor, CancelledError) as error:
        raise ValueError("a worker or the scheduler was lost, so nothing was written") from error


@contextmanager
def _dask(address: str) -> Iterator[Executor]:
    if not find_spec("distributed"):
        raise ValueError("--scheduler needs Dask: in the checkout, pip install '.[dask]'")
    distributed = import_module("distributed")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address!r}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError as error:
            raise ValueError(f"the Dask scheduler at {address} has no workers") from error
        try:
            yield client.get_executor(pure=False)
        except distributed.KilledWorker as error:
            raise ValueError(f"a chunk kept killing its workers: {error}") from error
