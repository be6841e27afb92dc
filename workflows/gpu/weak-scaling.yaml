# Measured weak scaling on a GPU, with a team of threads for each domain. `--full` goes to 262,144 domains, which take 4 GiB.
replicas: 3
model:
  kind: rules
  species: [empty, CO, O]
  processes:
    - {name: co-adsorption, from: [empty], to: [CO], rate: 0.45}
    - {name: o2-adsorption, from: [empty, empty], to: [O, O], rate: 0.1375}
    - {name: reaction, from: [CO, O], to: [empty, empty], rate: 100}
domain_size: [32, 32]
sample_times: 4
device: gpu
timed: true
picture: false
cases:
  # The fastest site has a rate of 400, so these cycles last 0.1.
  - engine: {kind: relaxation, cycle: {phi: 40}}
  - engine: {kind: sublattice, cycle: {phi: 40}}
sweep:
  engine.domains: [4, 16, 64]
full:
  sweep:
    engine.domains: [4, 16, 64, 256, 1024, 4096, 16384, 65536, 262144]
checks:
  - kind: expect
    claim: "the extra rounds of a cycle grow no faster than a power 1.7 of ln $N_p$, as Shim and Amar's iterations do"
    measure: {figure: rounds, take: b}
    at_most: 1.7
report:
  title: "Weak scaling on a GPU"
  about: >-
    CO oxidation on domains of 32 × 32 sites. Shim and Amar found that the extra iterations of a relaxation grow as
    (ln $N_p$)$^α$, with $α$ from 0.66 to 1.7. Here neighbours never run at once, so it takes four rounds for all domains to make their first pass.
  figures:
    - name: rounds
      x: domains
      y: rounds_per_cycle - 4
      y_label: extra rounds per cycle
      where: {engine.kind: relaxation}
      x_scale: log2
      fit: a * ln(x)^b
      caption: The rounds that a cycle needs after its first four, with Shim and Amar's law.
    - name: passes
      x: domains
      y: passes_per_cycle
      where: {engine.kind: relaxation}
      x_scale: log2
      caption: How often a domain simulates each cycle.
    - name: time
      x: domains
      y: wall_seconds
      series: engine.kind
      x_scale: log2
      y_scale: log
      caption: The time of a run. It can stay level only while the device has a place for every domain.
    - name: cost
      x: domains
      y: 1e9 * wall_seconds / events
      y_label: time per event (ns, measured)
      series: engine.kind
      x_scale: log2
      y_scale: log
      table: true
      caption: The same for each event. Both have one cycle length, so their ratio is the price of exactness.
