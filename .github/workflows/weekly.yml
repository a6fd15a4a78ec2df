# Warns of new versions that break the book, and of outside data that have gone. It publishes
# nothing, and has a file of its own because GitHub switches off a scheduled workflow after 60 days
# without activity.
name: Newest versions

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

env:
  CAPELIN_DATA: ${{ github.workspace }}/_build/outside
  CAPELIN_PYODIDE: ${{ github.workspace }}/_build/pyodide
  CAPELIN_MAY_SKIP: CAPELIN_CASES

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
          check-latest: true
      - run: pip install --editable '.[test]'
      - run: capelin fetch
      - run: python -m capelin_lib.book.live.download "$CAPELIN_PYODIDE"
      - run: capelin book _build
      - run: pytest -n auto --maxprocesses 4
