# Builds the Python package's wheel on each system and CPU, and tests it there. The wheels are kept with the run, and
# are not published.
name: Wheels

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86-64, os: ubuntu-24.04 }
          - { name: linux-arm64, os: ubuntu-24.04-arm }
          - { name: macos-x86-64, os: macos-15-intel }
          - { name: macos-arm64, os: macos-15 }
          - { name: windows-x86-64, os: windows-2025 }
          # pyarrow has no wheel for Windows on ARM, and Dask needs it too.
          - { name: windows-arm64, os: windows-11-arm, options: --without-arrow }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      # The oldest Rust that Cargo.toml allows.
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      # The package's licence files are symbolic links, which git on Windows would check out as text.
      - name: Keep line ends and links as they are committed
        run: |
          git config --global core.autocrlf false
          git config --global core.symlinks true
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - name: Build and test the wheel
        run: python .ci/python_wheel.py --out dist ${{ matrix.options }}
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.name }}
          path: dist/*.whl
          if-no-files-found: error
