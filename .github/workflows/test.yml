# The tests, and the sizes and instruction counts of bench/baseline.tsv. Neither depends on a timing, so both
# hold on a shared runner. The container has the compiler that the counts are stored for.
name: test

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        script: [test, baseline]
    steps:
      - run: apt-get update -qq && apt-get install -qq -y --no-install-recommends ca-certificates git python3
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/${{ matrix.script }}
