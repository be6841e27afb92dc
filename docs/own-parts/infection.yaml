# All four parts at once: a short turn keeps the serial density, and a long one does not.
replicas: 200
model: {kind: contact, infection: 3}
lattice: [32, 32]
selector: bins
sample_times: [4, 8]
cases:
  - {engine: serial}
  - {engine: {kind: checkerboard, domains: 8}, sweep: {engine.step: [0.01, 4]}}
checks:
  - {kind: survives, at_least: 0.9}
  - {kind: bias, observables: density, relative_margin: 0.01}
report:
  standard: observables
  figures:
    - {name: traffic, x: engine.step, y: boundary_bytes, x_scale: log}
