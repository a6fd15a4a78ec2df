name: Book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  CAPELIN_DATA: ${{ github.workspace }}/_build/outside
  # Only the tests use this copy. Readers get the same files from Pyodide's own address.
  CAPELIN_PYODIDE: ${{ github.workspace }}/_build/pyodide

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions:
      contents: read
      pages: read
    outputs:
      pages: ${{ steps.pages.outcome }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      # This fails while Pages is off. The book is then built and tested, but not published.
      - name: Find the book's address
        id: pages
        if: github.event_name != 'pull_request'
        continue-on-error: true
        uses: actions/configure-pages@v6
      - name: Install the pinned versions
        run: pip install --constraint constraints.txt --editable '.[test,lint]'
      - name: Lint
        run: ruff check . && ruff format --check . && mypy && lint-imports
      - name: Lint the scripts
        run: make lint-js
      # The data are in other people's repositories. Without them, some pages are published with
      # their stored results and a notice, and the weekly run fails.
      - name: Fetch the Barents Sea data
        run: |
          may_skip=CAPELIN_CASES
          if ! capelin fetch; then
            echo "::warning::The outside data could not be fetched, so their pages were not run."
            may_skip="$may_skip|capelin fetch"
          fi
          echo "CAPELIN_MAY_SKIP=$may_skip" >> "$GITHUB_ENV"
      - name: Get Pyodide
        run: python -m capelin_lib.book.live.download "$CAPELIN_PYODIDE"
      - name: Build
        env:
          BOOK_URL: ${{ steps.pages.outputs.base_url }}
        run: >-
          capelin book _build --pdf --url "$BOOK_URL"
          --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Test
        run: pytest -n auto --maxprocesses 4
      - name: Run every page in the browser
        run: pytest -n auto --maxprocesses 4 --dist load -m every_page tests/book/test_live.py
      - name: Put the PDF beside the pages
        run: cp _build/counting-capelin.pdf _build/html/
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - uses: actions/upload-artifact@v7
        with:
          name: notebooks
          path: _build/html/_sources

  deploy:
    if: github.ref == 'refs/heads/main' && needs.build.outputs.pages == 'success'
    needs: build
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: notebooks
          path: ${{ runner.temp }}/notebooks
      - name: Replace the branch that Binder and Colab open
        run: |
          git switch --orphan notebooks
          cp -r "$RUNNER_TEMP"/notebooks/. .
          git add --all
          git -c user.name='github-actions[bot]' \
            -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
            commit --message "Notebooks built from $GITHUB_SHA"
          git push --force origin notebooks
      - id: deploy
        uses: actions/deploy-pages@v5
