name: CI
on: [push, pull_request]
permissions:
  contents: read
defaults:
  run: {shell: bash}

jobs:
  linux:
    runs-on: ubuntu-24.04
    container: rust:1-bookworm
    timeout-minutes: 90
    steps:
      # The check of the public API needs the last release's commit.
      - uses: actions/checkout@v4
        with: {fetch-depth: 0}
      - uses: actions/setup-node@v4
        with: {node-version: 22}
      - run: rustup component add clippy rustfmt
      - run: .ci/run
        env:
          ONELOOK_TEST_MATRIX: 1

  oldest-rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.88 --profile minimal && cargo +1.88 check --locked --workspace

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    env:
      AWS_LC_SYS_PREBUILT_NASM: 1
    steps:
      - uses: actions/checkout@v4
      - run: cargo build --locked --bin onelook
      - run: scripts/try-system "$PWD/target/debug/onelook"
