# A gate for CI. Make the baseline once and commit it:
#   parkmc run FILE --fresh --no-report --results baseline
# Then, in CI, the second of these exits with 1 if anything has become worse:
#   parkmc run FILE --fresh --no-report
#   parkmc compare baseline 'results/NAME'
model: {kind: fractal, d_over_f: 1e3}
lattice: [64, 64]
sample_times: [0.1, 0.2]
replicas: 8
picture: false
timed: false                              # times are too noisy on a shared runner
instructions: false                       # with `true`, slower code fails the gate too; that needs Valgrind
cases:
  - {engine: serial}
  - {engine: seam, sweep: {engine.domains: [2, 4]}}
checks:
  - agrees-with-serial
  - {kind: expect, claim: two domains keep busy, measure: {y: efficiency_modelled, where: {domains: 2}}, at_least: 0.2}
