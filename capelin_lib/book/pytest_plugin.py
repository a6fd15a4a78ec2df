"""Skip what needs the outside data when they are absent, and fail a skip that is not allowed."""

import os
import re
from collections.abc import Generator
from typing import Any

import pytest

from capelin_lib.book.bytecode import drop_stale_bytecode
from capelin_lib.papers import outside
from capelin_lib.papers.paths import PACKAGE
from capelin_lib.report.skipping import CELL_TAG, PAGE_TAG, has_tag


def pytest_configure(config: pytest.Config) -> None:
    """Let the workers and the notebooks' kernels run the library as it now stands."""
    if not hasattr(config, "workerinput"):
        drop_stale_bytecode(PACKAGE)


def _needs_data(item: pytest.Item) -> bool:
    if cell := getattr(item, "cell", None):
        tagged = CELL_TAG in cell.metadata.get("tags", [])
        return tagged or has_tag(item.path.with_suffix(".py"), PAGE_TAG)
    return item.get_closest_marker("outside_data") is not None


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Mark them as skipped, with the reason."""
    if reason := outside.missing():
        for item in filter(_needs_data, items):
            item.add_marker(pytest.mark.skip(reason=reason))


def _judged(report: Any) -> Any:
    allowed = os.environ.get("CAPELIN_MAY_SKIP")
    if report.skipped and allowed is not None:
        reason = report.longrepr[-1] if isinstance(report.longrepr, tuple) else "expected to fail"
        if not (allowed and re.search(allowed, reason)):
            report.outcome = "failed"
            report.longrepr = f"{reason}. CAPELIN_MAY_SKIP does not allow that here."
            vars(report).pop("wasxfail", None)
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport() -> Generator[None, Any, Any]:
    """If ``CAPELIN_MAY_SKIP`` is set, fail a skipped test unless that pattern is in its reason."""
    return _judged((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report() -> Generator[None, Any, Any]:
    """Do the same for a whole module that is skipped."""
    return _judged((yield))
