# CO oxidation in the manner of Ziff, Gulari and Barshad. With a fast reaction the surface is poisoned by oxygen below
# y = 0.39 and by CO above y = 0.53.
replicas: 4
model:
  kind: rules
  species: [empty, CO, O]
  parameters: {y: 0.45, k: 100}
  processes:
    - {name: co-adsorption, from: [empty], to: [CO], rate: y}
    - {name: o2-adsorption, from: [empty, empty], to: [O, O], rate: (1 - y) / 4}
    - {name: reaction, from: [CO, O], to: [empty, empty], rate: k}
lattice: [48, 48]
sample_times: [200, 300, 400]
sweep:
  model.parameters.y: [0.3, 0.35, 0.38, 0.41, 0.44, 0.47, 0.5, 0.52, 0.54, 0.57, 0.6]
checks:
  - {kind: expect, claim: oxygen poisons the surface at y = 0.3, measure: {y: coverage.O, where: {model.parameters.y: 0.3}}, at_least: 0.99}
  - {kind: expect, claim: it reacts at y = 0.47, measure: {y: frequency.reaction, where: {model.parameters.y: 0.47}}, at_least: 0.05}
  - {kind: expect, claim: CO poisons it at y = 0.6, measure: {y: coverage.CO, where: {model.parameters.y: 0.6}}, at_least: 0.99}
report:
  figures:
    - name: phase-diagram
      x: model.parameters.y
      x_label: share of CO in the gas $y$
      y: {CO: coverage.CO, O: coverage.O, reaction rate: frequency.reaction}
      y_label: coverage, or rate per site
      window: [300, 400]
