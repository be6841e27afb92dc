name: ci
on: [push, pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    env:
      PARKMC_BROWSER: google-chrome
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: .ci/run
      - if: always() && hashFiles('results/regression/comparison.md') != ''
        run: cat results/regression/comparison.md >> "$GITHUB_STEP_SUMMARY"
