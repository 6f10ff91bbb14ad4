name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch: # by hand, as after turning Pages on

permissions:
  contents: read

concurrency: # a branch's runs take turns, so that an older push cannot finish after a newer one
  group: ${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        stage: [lint, test, builder, pdf, install, lowest, site]
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: python:3.11-bookworm # Debian, whose Chromium and WebKit are plain packages
      options: --init # or nothing reaps an ended kernel, and a test would find it still there
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the version counts commits, and a test builds earlier releases' folders
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run ${{ matrix.stage }}
      - if: matrix.stage == 'site' # whose buttons lead to GITHUB_REPOSITORY
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - if: failure() && matrix.stage == 'test' # for a contributor on another platform
        run: make outputs
      - if: failure() && matrix.stage == 'test'
        uses: actions/upload-artifact@v7
        with:
          name: notebooks-as-run-here
          path: |
            book/*.ipynb
            _build/changed_figures

  elsewhere: # the README's commands. Publishing does not wait for these
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    continue-on-error: true
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python tools/with_env.py pytest --nbval book
      - run: python tools/with_env.py jupyter-book build .
      - run: python tools/with_env.py jupyter-book build . | tee "$RUNNER_TEMP/second.log"
      - name: The second build reran no notebook
        run: if grep -F "running [" "$RUNNER_TEMP/second.log"; then exit 1; fi

  publish:
    if: github.event_name != 'pull_request' && github.ref == 'refs/heads/main'
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: state # main has moved on, if this is an old run started again
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          tip=$(gh api "repos/$GITHUB_REPOSITORY/commits/main" --jq .sha)
          pages=$(gh api "repos/$GITHUB_REPOSITORY" --jq .has_pages)
          printf 'tip=%s\npages=%s\n' "$tip" "$pages" >> "$GITHUB_OUTPUT"
      - if: steps.state.outputs.pages != 'true'
        run: echo "::warning::Nothing was published. Set the Pages source to GitHub Actions, and start this workflow by hand."
      - id: deploy
        if: steps.state.outputs.pages == 'true' && steps.state.outputs.tip == github.sha
        uses: actions/deploy-pages@v5
