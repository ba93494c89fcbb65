# For .github/workflows/. Put the repository that holds kaskd in place of OWNER/kaskd, and one of its commits in place
# of main.
name: kaskd

on:
  pull_request:
  merge_group:
  # A run on the default branch checks nothing. It fills the cache that new pull requests start from.
  push:
    branches: [main]

permissions:
  contents: read
  pull-requests: write

# Keeps an older run from overwriting a newer one's comment.
concurrency:
  group: kaskd-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: OWNER/kaskd@main
        with:
          fail-on-block: false
