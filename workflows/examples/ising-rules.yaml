# Metropolis's Ising model on the square lattice as rules. A flip's rate is min(1, exp(2β(unlike − like neighbours))).
replicas: 8
model:
  kind: rules
  species: [up, down]
  parameters: {beta: 0.5}
  processes:
    - {name: fall, from: [up], to: [down], rate: 1, per_neighbor: {up: exp(-2 * beta), down: exp(2 * beta)}, at_most: 1}
    - {name: rise, from: [down], to: [up], rate: 1, per_neighbor: {up: exp(2 * beta), down: exp(-2 * beta)}, at_most: 1}
lattice: [48, 48]
sample_times: {from: 20, to: 400, count: 20}
sweep:
  model.parameters.beta: [0.5, 0.6]
checks:
  - kind: exact
    window: [100, 400]
    # Onsager and Yang's spontaneous magnetization.
    expected:
      coverage.up - coverage.down: (1 - ((exp(2 * model.parameters.beta) - exp(-2 * model.parameters.beta)) / 2)^-4)^0.125
