# CO oxidation on rows of bridge and cus sites, as on RuO₂(110). The rates are for illustration: oxygen binds far more
# strongly to the bridge sites, so the reaction runs mostly on the others.
replicas: 8
model:
  kind: rules
  species: [empty, CO, O]
  parameters: {co: 1, o2: 1}
  processes:
    - {name: co-on-cus, on: [cus], from: [empty], to: [CO], rate: co, reverse: 0.5}
    - {name: co-on-bridge, on: [bridge], from: [empty], to: [CO], rate: co, reverse: 0.1}
    - {name: o2-on-cus, at: [[cus, 0, 0], [cus, 0, 1]], from: [empty, empty], to: [O, O], rate: o2, reverse: 0.05}
    - {name: o2-on-bridge, at: [[bridge, 0, 0], [bridge, 0, 1]], from: [empty, empty], to: [O, O], rate: o2}
    - {name: o-hop, on: [cus, bridge], from: [O, empty], to: [empty, O], rate: 5, reverse: 0.001}
    - {name: on-cus, on: [cus, cus], from: [CO, O], to: [empty, empty], rate: 10}
    - {name: co-cus-o-bridge, on: [cus, bridge], from: [CO, O], to: [empty, empty], rate: 0.05}
    - {name: co-bridge-o-cus, on: [bridge, cus], from: [CO, O], to: [empty, empty], rate: 2}
lattice:
  cells: [16, 32]
  vectors: [[6.43, 0], [0, 3.12]]
  sites: {bridge: [0, 0.5], cus: [0.5, 0.5]}
  within: 3.3
sample_times: [20, 60]
cases:
  - sweep: {model.parameters.co: [1, 0.1, 0.3, 3, 10, 30]}
  - {label: no oxygen, model.parameters.o2: 0}
checks:
  - kind: exact
    where: {model.parameters.o2: 0}
    expected: {coverage.CO.cus: 1 / 1.5, coverage.CO.bridge: 1 / 1.1}
report:
  standard: picture
  figures:
    - name: coverages
      where: {model.parameters.o2: 1}
      x: model.parameters.co
      x_label: rate of CO adsorption
      x_scale: log
      y: {CO on cus: coverage.CO.cus, O on cus: coverage.O.cus, O on bridge: coverage.O.bridge}
      y_label: coverage
