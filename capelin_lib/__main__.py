"""``python -m capelin_lib`` is the `capelin` command."""

import sys

from capelin_lib.cli import main

if __name__ == "__main__":
    sys.exit(main())
