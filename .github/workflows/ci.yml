name: ci
on: [push, pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    env:
      PARKMC_BROWSER: google-chrome
    steps:
      - uses: actions/checkout@v4
      # The baseline's instruction counts are this compiler's.
      - run: rustup default 1.95
      - run: .ci/run
      - if: always() && hashFiles('results/*/comparison.md') != ''
        run: cat results/*/comparison.md >> "$GITHUB_STEP_SUMMARY"
  mpich:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: ci/mpich
