# The Settings starter and the driver contract, on a real emulator and a real simulator.
name: Devices
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  devices:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {platform: android, runner: ubuntu-24.04}
          - {platform: ios, runner: macos-15}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: {node-version: 22}
      - name: Build before a device competes for the processor
        run: cargo build --locked --bin onelook --example contract
      - if: matrix.platform == 'android'
        name: Let the emulator use KVM
        run: sudo chmod 666 /dev/kvm
      - if: matrix.platform == 'android'
        uses: reactivecircus/android-emulator-runner@v2
        with: {api-level: 34, arch: x86_64, target: google_apis, profile: pixel_6, script: scripts/devices android}
      - if: matrix.platform == 'ios'
        run: scripts/devices ios
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: |
            target/subject/starter/onelook-output
            tests/subject/onelook-output
