model: {kind: fractal, d_over_f: 1e5}
picture: false
engine: overlap
cases:
  - &published {label: published case, domain_size: [256, 1024], sample_times: 1, projected: true, sweep: {engine.domains: [2, 4, 16]}}
  - {<<: *published, projected: false, sweep: {engine.domains: [64]}}
  - label: small
    domain_size: [128, 128]
    sample_times: 0.2
    sweep: {engine.repair: [global, local], engine.domains: [4, 16, 64, 256, 1024]}
  - label: dear
    domain_size: [128, 128]
    sample_times: 0.2
    # A global step costs 100 events for each doubling of the domains, as on a cluster.
    cost_profile: {reduction: 100}
    sweep: {engine.repair: [global, local], engine.domains: [4, 16, 64, 256, 1024]}
checks:
  - {kind: expect, claim: "the modelled efficiency of the published case on 4 domains is at least 0.8", measure: {figure: published-case, y: efficiency_modelled, range: [4, 4]}, at_least: 0.8}
  - {kind: expect, claim: "the modelled efficiency of the published case on 64 domains is at least 0.7", measure: {figure: published-case, y: efficiency_modelled, range: [64, 64]}, at_least: 0.7}
report:
  title: "Overlap: weak scaling"
  figures:
    - name: published-case
      x: engine.domains
      y: {modelled: efficiency_modelled, projected: efficiency_projected}
      y_label: efficiency of overlap
      where: {label: published case}
      series: []
      x_scale: log2
      y_range: [0, 1]
      curves: {"relaxation (Shim and Amar)": 1 / (1 + 0.81 * ln(x)^1.4)}
      caption: "Fractal growth to 1 ML on domains of 256×1024, with all halo work and undone work counted."
    - name: repair
      x: engine.domains
      y: efficiency_modelled
      where: {label: small}
      x_scale: log2
      y_range: [0, 0.7]
      caption: "Domains of 128×128, with and without local repair."
    - name: repair-dear
      x: engine.domains
      y: efficiency_modelled
      where: {label: dear}
      x_scale: log2
      y_range: [0, 0.7]
      caption: "The same, where a global step costs 100 events for each doubling of the domains."
