# docs/releasing.md says what to set up first. Started by hand, this builds and tests every file,
# but publishes none.
name: Release

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    uses: ./.github/workflows/tests.yml

  binary:
    strategy:
      fail-fast: false
      matrix:
        # Each builds for its own processor, so that every wheel can be tested.
        os:
          - ubuntu-latest
          - ubuntu-24.04-arm
          - windows-latest
          - windows-11-arm
          - macos-15-intel
          - macos-latest
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install "cibuildwheel~=4.4"
      - run: python -m cibuildwheel --output-dir dist # its settings are in pyproject.toml
      - uses: actions/upload-artifact@v6
        with:
          name: dist-${{ matrix.os }}
          path: dist/
          if-no-files-found: error

  pure:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install build hypothesis pytest twine
      - name: Build the sdist, and the pure wheel from it
        run: python -m build
        env:
          TOUCHSTONE_PURE: "1"
      - run: python -m twine check --strict dist/*
      - run: python -m pip install dist/*.whl
      - run: python .ci/check_wheel.py --pure
      - uses: actions/upload-artifact@v6
        with:
          name: dist-pure
          path: dist/
          if-no-files-found: error

  check:
    if: github.event_name == 'push'
    needs: [binary, pure]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v6
        with:
          pattern: dist-*
          path: dist/
          merge-multiple: true
      - run: python3 .ci/check_release.py "$GITHUB_REF_NAME" dist

  # Only this job may publish, and it runs none of the project's code.
  publish:
    if: github.event_name == 'push'
    needs: [tests, check]
    runs-on: ubuntu-latest
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          pattern: dist-*
          path: dist/
          merge-multiple: true
      - uses: pypa/gh-action-pypi-publish@release/v1
