# The Binder ratios of two sizes cross at the exact critical coupling (Houtappel, Physica 16, 425, 1950).
replicas: 8
model: {kind: ising, rates: metropolis}
selector: rejection
sample_times: {from: 500, to: 20000, count: 976}
picture: false
cases:
  - {lattice: {kind: triangular}, sweep: {lattice.cells: [[6, 6], [18, 18]], model.beta: [0.265, 0.272, 0.279, 0.286]}}
  - {lattice: {kind: honeycomb}, sweep: {lattice.cells: [[4, 4], [12, 12]], model.beta: [0.635, 0.65, 0.665, 0.68]}}
full:
  replicas: 16
  sample_times: {from: 4000, to: 100000, count: 4801}
  cases:
    - {lattice: {kind: triangular}, sweep: {lattice.cells: [[12, 12], [24, 24]], model.beta: [0.271, 0.2735, 0.276, 0.2785]}}
    - {lattice: {kind: honeycomb}, sweep: {lattice.cells: [[8, 8], [16, 16]], model.beta: [0.65, 0.656, 0.662, 0.668]}}
checks:
  - kind: expect
    claim: "the triangular lattice is critical at $β$ = ln(3)/4"
    measure: {figure: triangular, take: crossing}
    value: ln(3) / 4
    within: 0.004
  - kind: expect
    claim: "the honeycomb is critical at $β$ = ln(2 + √3)/2"
    measure: {figure: honeycomb, take: crossing}
    value: ln(2 + sqrt(3)) / 2
    within: 0.01
report:
  figures:
    - &binder
      name: triangular
      where: {lattice.kind: triangular}
      x: model.beta
      y: mean(magnetization^4) / mean(magnetization^2)^2
      y_label: Binder ratio $⟨m^4⟩/⟨m^2⟩^2$
      window: [0, 1e5]
      series: lattice
    - {<<: *binder, name: honeycomb, where: {lattice.kind: honeycomb}}
