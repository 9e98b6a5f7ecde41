# Builds the wheels, and holds the one for Windows against the Windows that it runs on. It publishes nothing.
name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python -m pip install cibuildwheel
      - run: python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl

  verify:
    needs: wheels
    strategy:
      fail-fast: false
      matrix:
        os: [windows-2022, windows-2025]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v4
        with:
          name: wheels-windows-latest
          path: wheelhouse
      - run: python -m pip install wheelhouse/*-cp313-cp313-win_amd64.whl
      - run: nlscore record --output recording.jsonl.gz
      - run: nlscore verify recording.jsonl.gz
      # A recording from real Windows is evidence, all the more where it differs.
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: recording-${{ matrix.os }}
          path: recording.jsonl.gz
