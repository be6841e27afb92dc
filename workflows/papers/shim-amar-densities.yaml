replicas: 8
model: {kind: fractal, d_over_f: 1e5}
lattice: [256, 256]
sample_times: {from: 0.005, to: 0.5, count: 9, scale: log}
picture: false
cases:
  - {engine: serial}
  - engine: {kind: relaxation, rollback: cycle, cycle: {iterations: 3}}
    sweep: {engine.domains: [4, 16, 32, 64]}
sweep:
  model:
    - {kind: fractal, d_over_f: 1e5}
    - {kind: edge-corner, d_over_f: 1e5, edge_ratio: 0.1, corner_ratio: 0}
full: {replicas: 100}
checks:
  - kind: agrees-with-serial
    observables: [monomer_density, island_density]
    paper: shim-amar
    row: figure 4
    claim: monomer and island densities equal serial on strips 4 to 64 wide, for both models
report:
  title: "Shim and Amar: densities, serial and parallel"
  figures:
    - name: monomers-fractal
      x: time
      y: monomer_density
      where: {model.kind: fractal}
      x_scale: log
      y_scale: log
      caption: "Monomer density of the fractal model."
    - name: islands-fractal
      x: time
      y: island_density
      where: {model.kind: fractal}
      x_scale: log
      y_scale: log
      caption: "Island density of the fractal model."
    - name: monomers-edge-corner
      x: time
      y: monomer_density
      where: {model.kind: edge-corner}
      x_scale: log
      y_scale: log
      caption: "Monomer density of the edge-corner model."
    - name: islands-edge-corner
      x: time
      y: island_density
      where: {model.kind: edge-corner}
      x_scale: log
      y_scale: log
      caption: "Island density of the edge-corner model."
