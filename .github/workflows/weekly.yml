name: Weekly
on:
  schedule:
    - cron: "17 2 * * 6"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/weekly
  campaign:
    runs-on: ubuntu-latest
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v4
      - run: >-
          cargo run --locked --release -- campaign campaign --seed "$GITHUB_RUN_ID" --time 2h
          --html campaign/report.html --junit campaign/junit.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: campaign
          path: campaign
  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v4
      # A cache cannot be changed, so each run saves its own and starts from the latest.
      - uses: actions/cache/restore@v4
        with:
          path: fuzz/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - run: scripts/fuzz -t 1200 -j "$(nproc)" -a found
      - uses: actions/cache/save@v4
        if: always()
        with:
          path: fuzz/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
      # GitHub stops a schedule after 60 quiet days, and then drops the cache.
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: corpus
          path: fuzz/corpus
          retention-days: 90
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: fuzzer-finds
          path: |
            found
            fuzz/artifacts
