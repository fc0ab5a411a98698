# Guards your solver every night. Copy this to .github/workflows/ in your solver's repository, set
# the three values under `env`, and put your own build in its step. Commit a first baseline:
#
#   shoal regress --solver ./mine --baseline shoal-baseline.json --accept "First results"
name: shoal

on:
  schedule:
    - cron: "43 2 * * *"
  workflow_dispatch:

env:
  SOLVER: ./mine
  SHOAL_REPOSITORY: OWNER/shoal
  SHOAL_REF: main # better a tag or a commit, since a new release may change the cases

permissions:
  contents: read

# Each run extends the history of the one before it.
concurrency: shoal

jobs:
  regress:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      - name: Install git, so that the history can name your commit
        run: |
          apt-get update
          apt-get install -y --no-install-recommends git ca-certificates
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.SHOAL_REPOSITORY }}
          ref: ${{ env.SHOAL_REF }}
          path: .shoal
      - name: Build shoal
        run: .shoal/scripts/build
      - name: Build your solver
        run: make
      - uses: actions/cache/restore@v4
        with:
          path: shoal-history.jsonl
          key: shoal-history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: shoal-history-
      - name: Compare with the baseline
        run: >
          .shoal/build/shoal regress --solver "$SOLVER" --baseline shoal-baseline.json
          --history shoal-history.jsonl --out shoal-report
      - uses: actions/cache/save@v4
        if: always() && hashFiles('shoal-history.jsonl') != ''
        with:
          path: shoal-history.jsonl
          key: shoal-history-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shoal-report # index.html, report.json and junit.xml
          path: |
            shoal-report
            !shoal-report/runs
            shoal-history.jsonl
