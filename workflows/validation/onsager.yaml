# The square lattice's equilibrium on both sides of its critical point, where 48×48 spins are as good as infinitely many.
replicas: 8
model: {kind: ising}
lattice: [48, 48]
sample_times: {from: 10, to: 600, count: 60}
picture: false
sweep:
  model.beta: [0.2, 0.3, 0.5, 0.6]
  model.rates: [glauber, metropolis]
  selector: [lists, rejection]
checks:
  - {kind: onsager, window: [150, 600]}
report:
  figures:
    - {name: energy, x: model.beta, y: energy, window: [150, 600], style: points}
    - name: magnetization
      x: model.beta
      y: magnetization
      window: [150, 600]
      style: points
      curves: {Onsager and Yang: (1 - ((exp(2 * x) - exp(-2 * x)) / 2)^-4)^0.125}
