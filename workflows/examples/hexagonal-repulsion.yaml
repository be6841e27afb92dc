# An adsorption isotherm on a hexagonal surface. Neighbours repel, so over a range of pressures the layer stays at a third,
# in the √3 × √3 structure. Without repulsion it is Langmuir's.
replicas: 12
model:
  kind: rules
  species: [empty, CO]
  parameters: {p: 1, repulsion: 0.15}
  temperature: 300
  clusters:
    - {name: neighbors, species: [CO, CO], energy: repulsion}
  processes:
    - {name: adsorption, from: [empty], to: [CO], rate: p, proximity: 0.5, reverse: {name: desorption, rate: 1}}
    - {name: hop, from: [CO, empty], to: [empty, CO], rate: 1}
lattice: {kind: triangular, cells: [24, 24]}
sample_times: [20, 30, 40]
sweep:
  model.parameters.repulsion: [0.15, 0]
  model.parameters.p: [30, 0.03, 0.1, 0.3, 1, 3, 10, 100]
checks:
  - kind: exact
    where: {model.parameters.repulsion: 0, model.parameters.p: {from: 0.1, to: 10}}
    expected: {coverage.CO: model.parameters.p / (1 + model.parameters.p)}
  - kind: expect
    claim: repulsion holds the layer near a third
    measure: {y: coverage.CO, where: {model.parameters.repulsion: 0.15, model.parameters.p: 100}}
    value: 1/3
    within: 0.02
report:
  standard: picture
  figures:
    - {name: isotherm, x: model.parameters.p, x_label: pressure, x_scale: log, y: coverage.CO, window: [20, 40]}
