import pytest

from capelin_lib import Fleet, xsa
from tests.methods.plain_xsa import frame, made_up_stock


@pytest.fixture
def made_up():
    return made_up_stock()


@pytest.fixture
def run_xsa():
    """Run the library's XSA on a stock of `plain_xsa`."""

    def run(stock, **options):
        fleets = {
            name: Fleet(frame(index), start=start, end=end)
            for name, (index, start, end) in stock.surveys.items()
        }
        return xsa(frame(stock.catch), fleets, m=frame(stock.m), **options)

    return run
