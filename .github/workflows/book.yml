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

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 45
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
