# Weak scaling of `seam` and of lookahead on domains as large as those on which they pay.
replicas: 2
projected: true
workers: 1
picture: false
selector: auto
engine: {kind: seam, decomposition: block}
cases:
  - label: "seam, CO oxidation, 1024²"
    model:
      kind: rules
      species: [empty, CO, O]
      processes:
        - {name: co-adsorption, from: [empty], to: [CO], rate: 0.45}
        - {name: o2-adsorption, from: [empty, empty], to: [O, O], rate: 0.1375}
        - {name: reaction, from: [CO, O], to: [empty, empty], rate: 100}
    domain_size: [1024, 1024]
    sample_times: 1.5
    sweep: {engine.domains: [4, 16]}
  - label: "seam, growth, 2048²"
    model: {kind: fractal, d_over_f: 1e5}
    domain_size: [2048, 2048]
    sample_times: 0.005
    sweep: {engine.domains: [4, 16]}
  - &spins
    label: "lookahead, spins, 2048²"
    model: {kind: ising, beta: 0.4406868}
    selector: rejection
    engine: {kind: conservative, lookahead: true, decomposition: block}
    domain_size: [2048, 2048]
    sample_times: 1
    sweep: {engine.domains: [4, 16, 64]}
  - <<: *spins
    label: "lookahead, spins, 256³"
    model: {kind: ising, beta: 0.2216546}
    domain_size: [256, 256, 256]
    sweep: {engine.domains: [8, 27]}
full: {replicas: 5, cases.0.sweep: &many {engine.domains: [4, 16, 64, 256]}, cases.1.sweep: *many, cases.2.sweep: *many}
checks: []
report:
  title: Projected efficiency on large domains
  about: >-
    Each domain's work is timed on one core, and messages have the prices of two threads. Memory bandwidth, shared caches
    and a real network are left out.
  figures:
    - name: efficiency
      x: domains
      y: median(efficiency_projected)
      y_label: projected efficiency
      series: label
      x_scale: log2
      table: true
      caption: Weak scaling on blocks of the sizes given.
