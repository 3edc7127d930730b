# onelook is not published yet. Set the repository's variable ONELOOK_WHEEL to the path or address of its Linux wheel.
name: UI tests
on: [push, pull_request]
permissions:
  contents: read
env:
  ONELOOK_WHEEL: ${{ vars.ONELOOK_WHEEL }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - run: pipx install "${ONELOOK_WHEEL:?is not set}"
      # Install what your app needs here, and give its secrets to the run under `env`.
      - run: onelook check
      - run: onelook run --shard ${{ matrix.shard }}/${{ strategy.job-total }} --report blob=${{ matrix.shard }}.blob
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: blob-${{ matrix.shard }}
          path: "*.blob"

  report:
    needs: test
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: pipx install "${ONELOOK_WHEEL:?is not set}"
      - uses: actions/download-artifact@v4
        with:
          pattern: blob-*
          merge-multiple: true
      - run: onelook merge-reports ./*.blob --report html=report.html --report junit=junit.xml
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report
          path: |
            report.html
            junit.xml
