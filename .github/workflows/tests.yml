# The README's test command with --all, on each of the three systems, and the quick tests on the newest Python.
name: tests
on: [push, pull_request]
permissions:
  contents: read
jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      # With CI unset, a test that needs a program which the machine lacks is skipped, as it is for a user.
      - if: runner.os != 'Windows'
        run: |
          unset CI
          python3 -m venv .venv && .venv/bin/python -m pip install -q -e ".[dev]" && .venv/bin/python -m pytest -n 2 --all
      - if: runner.os == 'Windows'
        shell: cmd
        run: |
          set CI=
          py -m venv .venv && .venv\Scripts\python -m pip install -q -e ".[dev]" && .venv\Scripts\python -m pytest -n 2 --all
  newest-python:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.x"
          check-latest: true
      - run: python -m pip install -q -e ".[dev]" && python -m pytest -n 2 -m quick
