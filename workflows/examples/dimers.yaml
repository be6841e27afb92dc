# Dimers adsorb for good on a line, at rate 1 per bond. Each bond is two ordered pairs.
replicas: 32
model:
  kind: rules
  species: [empty, A]
  processes:
    - {name: adsorption, from: [empty, empty], to: [A, A], rate: 0.5}
lattice: [10000]
sample_times: {from: 0.1, to: 10, count: 12, scale: log}
sweep:
  engine: [serial, overlap]
checks:
  - {kind: exact, expected: {coverage.A: 1 - exp(-2 + 2 * exp(-time))}}
report:
  figures:
    - {name: coverage, x: time, y: coverage.A, style: points, x_scale: log, curves: {exact: 1 - exp(-2 + 2 * exp(-x))}}
