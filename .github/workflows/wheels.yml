name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  # The tests run in two processes; more threads in BLAS would only wait for each other.
  OPENBLAS_NUM_THREADS: "1"

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - name: Keep the line ends of the fixtures
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: auto
      - name: Install the wheel
        run: python -m pip install "$(echo dist/*.whl)[dev]"
      - name: Run the tests
        run: python -m pytest --numprocesses 2 --dist worksteal
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.15"
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - name: Install the sdist on the newest Python
        run: python -m pip install "$(echo dist/*.tar.gz)[dev]"
      - name: Run the tests that the sdist holds
        run: |
          tar --extract --file dist/*.tar.gz --directory "$RUNNER_TEMP"
          cd "$RUNNER_TEMP"/lapbtw-*/
          python -m pytest --numprocesses 2 --dist worksteal
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist
