name: Campaign
on:
  schedule:
    - cron: "17 2 * * 6"
  workflow_dispatch:
permissions:
  contents: read
jobs:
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
