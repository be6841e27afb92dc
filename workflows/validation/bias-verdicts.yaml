# Each of the three verdicts, and the bias against the cycle length, the sublattice size and the efficiency.
replicas: 400
model: {kind: fractal, d_over_f: 1000}
lattice: [32, 32]
sample_times: [0.05, 0.1, 0.15, 0.2]
picture: false
cases:
  - {engine: serial}
  - {label: exact, engine: {kind: relaxation, domains: 4, cycle: {events: 3}}}
  - {label: few, engine: {kind: sublattice, domains: 2}, replicas: 3}
  - {engine: {kind: sublattice, domains: 4}, sweep: {engine.cycle.phi: [1, 3, 10, 30]}}
  - {engine: null-event, sweep: {engine.subcell: [2, 4, 16]}}
checks:
  - {kind: bias, where: {label: exact}, observables: island_density, relative_margin: 0.03, expect: equivalent}
  - {kind: bias, where: {engine.cycle.phi: 30}, observables: monomer_density, relative_margin: 0.03, expect: biased}
  - {kind: bias, where: {label: few}, observables: island_density, relative_margin: 0.03, expect: undecided}
report:
  standard: [bias]
