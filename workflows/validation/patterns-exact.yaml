# Long moves and lateral energies across domain edges, on the exact engines that have no serial twin to repeat.
replicas: 400
model:
  kind: rules
  species: [empty, A, B]
  initial: {A: 0.2}
  kt: 1
  clusters:
    - {name: pair, species: [A, A], energy: 0.3}
  processes:
    - {name: land, from: [empty], to: [A], rate: 0.4, reverse: 0.1}
    - {name: trimer, from: [empty, empty, empty], to: [B, B, B], rate: 0.05}
    - {name: react, from: [B, A, B], to: [empty, empty, empty], rate: 1}
sample_times: [0.5, 2]
picture: false
cases:
  - {engine: serial, replicas: 1600}
  - {engine: {kind: seam, domains: 2, halo: 3, cycle: {phi: 10}}}
  - {engine: {kind: seam, domains: 4, decomposition: block}, selector: rejection}
  - {engine: {kind: conservative, domains: 4, decomposition: block}}
  - {engine: {kind: conservative, lookahead: true, domains: 4, decomposition: block}}
lattice: {kind: honeycomb, cells: [14, 8], periodic: [true, false]}
checks: [agrees-with-serial]
