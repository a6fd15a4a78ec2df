name: Book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

env:
  CAPELIN_DATA: ${{ github.workspace }}/_build/outside
  # The runner comes with Chrome. Ubuntu's own Chromium is a snap, which cannot read /tmp.
  CAPELIN_CHROMIUM: google-chrome

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Find the book's address
        id: pages
        if: github.event_name != 'pull_request'
        uses: actions/configure-pages@v5
      - name: Install the pinned versions
        if: github.event_name != 'schedule'
        run: pip install --constraint constraints.txt --editable '.[test,lint]'
      - name: Install the newest versions
        if: github.event_name == 'schedule'
        run: pip install --editable '.[test,lint]'
      - name: Lint
        if: github.event_name != 'schedule'
        run: ruff check . && ruff format --check . && mypy
      - name: Fetch the Barents Sea data
        run: capelin fetch
      - name: Build
        env:
          BOOK_URL: ${{ steps.pages.outputs.base_url }}
        run: >-
          capelin book _build --pdf --url "$BOOK_URL"
          --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Test
        run: pytest -n auto --maxprocesses 4
      - name: Put the PDF beside the pages
        run: cp _build/counting-capelin.pdf _build/html/
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html
      - uses: actions/upload-artifact@v4
        with:
          name: notebooks
          path: _build/html/_sources

  # The weekly build warns of trouble with new versions. Only pinned builds are published.
  deploy:
    if: github.ref == 'refs/heads/main' && github.event_name != 'schedule'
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
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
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
        uses: actions/deploy-pages@v4
