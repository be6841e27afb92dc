replicas: 3
lattice: [1024, 1024]
sample_times: 1
picture: false
workers: 2
engine: {kind: overlap, domains: 2}
cases:
  - {model: {kind: fractal, d_over_f: 1e5}}
  - {model: {kind: edge-corner, d_over_f: 1e5, edge_ratio: 0.1, corner_ratio: 0}, sample_times: 0.2}
  - {model: {kind: reversible, d_over_f: 1e5, bond_energy: 0.1, step_barrier: 0.07, temperature: 300}, sample_times: 0.05}
  - {model: {kind: bond-counting, d_over_f: 1e4, bond_energy: 0.3, temperature: 750}, sample_times: 0.3}
  - {model: {kind: ising, beta: 0.44}, sample_times: 5}
checks: []
report:
  title: "Overlap on two workers against the fastest serial selector"
  figures:
    - name: speed-up
      x: model.kind
      y: 2 * median(efficiency_measured)
      y_label: speed-up (measured)
      series: engine.kind
      curves: {serial: 1}
      table: true
      caption: "Median speed-up on two workers."
