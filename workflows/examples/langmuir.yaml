# Langmuir adsorption, which is exactly solved.
replicas: 32
model:
  kind: rules
  species: [empty, A]
  parameters: {a: 1, d: 0.5}
  processes:
    - {name: adsorption, from: [empty], to: [A], rate: a}
    - {name: desorption, from: [A], to: [empty], rate: d}
lattice: [64, 64]
sample_times: {from: 0.25, to: 3, count: 12}
sweep:
  model.parameters.d: [0.5, 2]
checks:
  - kind: exact
    expected:
      coverage.A: model.parameters.a / (model.parameters.a + model.parameters.d) * (1 - exp(-(model.parameters.a + model.parameters.d) * time))
