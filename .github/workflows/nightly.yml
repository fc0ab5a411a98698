name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

# Each run extends the history of the one before it.
concurrency: nightly

jobs:
  regress:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      - name: Install git, so that the report can name the commit
        run: |
          apt-get update
          apt-get install -y --no-install-recommends git ca-certificates
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - uses: actions/cache/restore@v4
        with:
          path: out/history.jsonl
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: history-
      - name: The nightly regression and the long tests
        run: scripts/nightly
      - uses: actions/cache/save@v4
        if: always() && hashFiles('out/history.jsonl') != ''
        with:
          path: out/history.jsonl
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: nightly-report
          path: |
            out/nightly
            out/history.jsonl

  sanitize:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: The tests under AddressSanitizer and UBSan, with the slow ones that a push leaves out
        run: |
          scripts/packages test ci
          cmake --preset sanitize
          cmake --build --preset sanitize --parallel "$(nproc)"
          ctest --preset sanitize --parallel 2

  wheel:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install git, so that the checkout is a repository
        run: |
          apt-get update
          apt-get install -y --no-install-recommends git ca-certificates
          git config --global --add safe.directory '*'
      - uses: actions/checkout@v4
      - name: pip install, from the git URL and from a wheel
        run: .ci/wheel
