# The approximate engines converge on the reference as subcells grow, or as cycles and turns shrink.
replicas: 300
model: {kind: fractal, d_over_f: 1000}
lattice: [32, 32]
sample_times: [0.05, 0.2, 0.5, 1]
picture: false
cases:
  - {label: fine, engine: {kind: sublattice, domains: 2, cycle: {phi: 0.1}}, sweep: {engine.order: [random, cyclic, strang]}}
  - {label: fine, engine: {kind: null-event, subcell: 16}, sweep: {engine.order: [random, shuffled]}}
  - {label: fine, engine: {kind: null-event, subcell: 16, rate_cap: bound}, replicas: 40}
  - {label: fine, engine: {kind: sequential, domains: 2, steps: 20}, replicas: 60}
checks:
  - kind: reference
    where: {label: fine}
    replicas: 6000
    expected:
      monomer_density:
        mean: [0.01293848, 0.003337728, 0.00192334, 0.003786784]
        standard_error: [4.2e-05, 2.35e-05, 1.74e-05, 2.44e-05]
      island_density:
        mean: [0.01380924, 0.02936312, 0.009208822, 0.0009806315]
        standard_error: [3.47e-05, 3.66e-05, 4.12e-05, 8.12e-07]
      width:
        mean: [0.217729, 0.4013673, 0.5127678, 0.5162852]
        standard_error: [0.000189, 0.000142, 0.000107, 0.000357]
      events_per_site:
        mean: [0.6293802, 1.78968, 2.701963, 4.837598]
        standard_error: [0.0011, 0.00183, 0.00219, 0.00345]
