name: Release checks

on:
  push:
    tags: ["v*"]
  # So that a fault is found before the day of a release.
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: .ci/install --release
      - run: cargo xtask release
