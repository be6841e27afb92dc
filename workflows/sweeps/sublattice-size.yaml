# Small subcells make more of the events null. Which size of the chessboard's squares is best, and is it biased?
model: {kind: ising, beta: 0.44}
lattice: [128, 128]
sample_times: [1, 2, 4]
replicas: 96
workers: 1
cases:
  - {engine: serial, replicas: 400}
  - engine: {kind: null-event, domains: 2}
    projected: true
    sweep: {engine.subcell: [8, 16, 32, 64]}
checks:
  - {kind: bias, observables: [magnetization, energy], relative_margin: 0.02}
