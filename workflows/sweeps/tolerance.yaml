# A tolerance on the rate cap saves global steps, and adds null events. Which is best, and is it biased?
model: {kind: ising, beta: 0.44}
lattice: [128, 128]
sample_times: [1, 2, 4]
replicas: 24
cases:
  - {engine: serial, replicas: 200}
  - engine: {kind: null-event, domains: 16, decomposition: block, subcell: 16}
    projected: true
    sweep: {engine.rate_cap.tolerance: [0.01, 0.03, 0.1, 0.3, 1]}
checks:
  - {kind: bias, observables: [magnetization, energy], relative_margin: 0.02}
