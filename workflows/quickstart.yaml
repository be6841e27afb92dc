# Thin-film growth, serial against synchronous relaxation.
replicas: 12
model: {kind: fractal, d_over_f: 1e5}
lattice: [256, 256]
selector: lists
sample_times: {from: 0.005, to: 0.5, count: 15, scale: log}
cases:
  - {engine: serial}
  - &parallel
    engine: {kind: relaxation, cycle: {feedback: modelled}}
    workers: 2
    projected: true
    sweep: {engine.domains: [4]}
  # Projecting such short cycles would take minutes.
  - {<<: *parallel, projected: false, sweep: {engine.domains: [16, 64]}}
checks: [agrees-with-serial]
report:
  title: Fractal growth, serial and in parallel
  about: >-
    The fractal model on 256×256 sites at $D/F$ = $10^5$, grown to 0.5 monolayers by the serial engine and by
    synchronous relaxation on 4, 16 and 64 strips.
  figures:
    - {name: monomers, x: time, y: monomer_density, x_scale: log, y_scale: log}
    - {name: islands, x: time, y: island_density, x_scale: log, y_scale: log}
  standard: [efficiency, scaling, picture]
