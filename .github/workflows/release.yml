# Builds and tries the packages of each platform. It publishes nothing.
name: Packages
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run: {shell: bash}

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      AWS_LC_SYS_PREBUILT_NASM: 1
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: {node-version: 22}
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: scripts/package
      # Google builds no Chrome for Linux on Arm.
      - if: matrix.runner != 'ubuntu-24.04-arm'
        run: scripts/try-packages
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.runner }}
          path: dist

  gather:
    needs: package
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v4
        with: {pattern: dist-*, path: parts}
      - name: Put all packages in one folder, with one list of checksums
        run: |
          mkdir dist && for part in parts/*; do cp "$part"/onelook* dist; done
          cd dist && sha256sum onelook* > SHA256SUMS
      - uses: actions/upload-artifact@v4
        with: {name: dist, path: dist}
