name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  packages:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      # The notices of the standard library come with Rust's documentation, so the profile is not minimal.
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - run: scripts/release --all
      - run: scripts/test-install --all
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist/
          if-no-files-found: error
