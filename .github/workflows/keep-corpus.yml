# GitHub drops a cache that has not been used for seven days, so a weekly run alone could lose the corpus.
name: Keep the corpus
on:
  schedule:
    - cron: "17 2 * * 2"
permissions:
  contents: read
jobs:
  touch:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/cache/restore@v4
        with:
          path: fuzz/corpus
          key: corpus-
          restore-keys: corpus-
