import re

import numpy as np
import pytest

from capelin_lib.report.explorer import _plot


@pytest.mark.parametrize(
    ("most", "top"), [(30_000, "30,000"), (40_000, "100,000"), (1e5, "100,000")]
)
def test_a_log_axis_ends_at_the_first_tick_that_is_not_below_the_data(most, top):
    lines = np.array([[500.0, most]])
    ticks = re.findall(r'"end">([\d,]+)<', _plot(np.arange(2.0), lines, lines, True, ""))
    assert (ticks[0], ticks[-1]) == ("300", top)
