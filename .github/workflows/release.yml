# Builds a binary and runs the tests on each platform, and packs the binaries into one tarball. Publishing it is left to a maintainer.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    # Binaries built here meet the glibc floor that docs/platforms.md states.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with: { init-shell: none }
      - run: git config --global --add safe.directory '*' && .ci/run
      - uses: actions/upload-artifact@v4
        with: { name: wasm, path: dist/wasm/*.wasm }
      - uses: actions/upload-artifact@v4
        with: { name: prebuilds-linux, path: prebuilds }

  others:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci --ignore-scripts
      - run: node scripts/compile.js
      - run: node scripts/prebuild.js
      - run: node dist/cli/main.js run examples/bracket.script --parts 8
        env: { KERF_BACKEND: native }
      # The TypeScript tests, on the binary that ships and on the fallback.
      - run: npx vitest run
      - uses: actions/upload-artifact@v4
        with: { name: "prebuilds-${{ matrix.os }}", path: prebuilds }

  pack:
    needs: [linux, others]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { pattern: prebuilds-*, path: prebuilds, merge-multiple: true }
      - uses: actions/download-artifact@v4
        with: { name: wasm, path: dist/wasm }
      - run: npm ci --ignore-scripts && node scripts/compile.js && npm pack --ignore-scripts
      - uses: actions/upload-artifact@v4
        with: { name: package, path: kerf-*.tgz }
