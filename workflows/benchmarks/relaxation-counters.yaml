# The published case. Each counter must land within 10% of one run of a separate emulation of the method.
replicas: 1
model: {kind: fractal, d_over_f: 1e5}
domain_size: [256, 1024]
sample_times: 1
picture: false
engine: {kind: relaxation, domains: 4, rollback: cycle}
cases:
  - {engine.domains: 4, engine.cycle.phi: 0.3}
  - {engine.domains: 4, engine.cycle.phi: 1}
  - {engine.domains: 4, engine.cycle.events: 6}
  - {engine.domains: 2, engine.cycle.events: 40}
  - {engine.domains: 4, engine.cycle.events: 40}
  - {engine.domains: 16, engine.cycle.events: 40}
  - {engine.domains: 64, engine.cycle.events: 40}
checks:
  - kind: expect
    claim: "4 domains, phi 0.3: the counters over those of the emulation"
    measure:
      where: {engine.domains: 4, engine.cycle.phi: 0.3}
      y: {events: events_per_cycle / 16.7, iterations: iterations_per_cycle / 1.39, fluctuation: relative_fluctuation / 0.26, ideal: efficiency_ideal / 0.46, modelled: efficiency_modelled / 0.28}
    between: [0.9, 1.1]
  - kind: expect
    claim: "4 domains, phi 1: the counters over those of the emulation"
    measure:
      where: {engine.domains: 4, engine.cycle.phi: 1}
      y: {events: events_per_cycle / 55.2, iterations: iterations_per_cycle / 1.77, fluctuation: relative_fluctuation / 0.17, ideal: efficiency_ideal / 0.34, modelled: efficiency_modelled / 0.29}
    between: [0.9, 1.1]
  - kind: expect
    claim: "4 domains, events 6: the counters over those of the emulation"
    measure:
      where: {engine.domains: 4, engine.cycle.events: 6}
      y: {events: events_per_cycle / 6, iterations: iterations_per_cycle / 1.2, fluctuation: relative_fluctuation / 0.45, ideal: efficiency_ideal / 0.59, modelled: efficiency_modelled / 0.2}
    between: [0.9, 1.1]
  - kind: expect
    claim: "2 domains, events 40: the counters over those of the emulation"
    measure:
      where: {engine.domains: 2, engine.cycle.events: 40}
      y: {events: events_per_cycle / 40, iterations: iterations_per_cycle / 1.52, fluctuation: relative_fluctuation / 0.11, ideal: efficiency_ideal / 0.58, modelled: efficiency_modelled / 0.43}
    between: [0.9, 1.1]
  - kind: expect
    claim: "4 domains, events 40: the counters over those of the emulation"
    measure:
      where: {engine.domains: 4, engine.cycle.events: 40}
      y: {events: events_per_cycle / 40, iterations: iterations_per_cycle / 1.83, fluctuation: relative_fluctuation / 0.21, ideal: efficiency_ideal / 0.45, modelled: efficiency_modelled / 0.34}
    between: [0.9, 1.1]
  - kind: expect
    claim: "16 domains, events 40: the counters over those of the emulation"
    measure:
      where: {engine.domains: 16, engine.cycle.events: 40}
      y: {events: events_per_cycle / 40, iterations: iterations_per_cycle / 2.36, fluctuation: relative_fluctuation / 0.37, ideal: efficiency_ideal / 0.31, modelled: efficiency_modelled / 0.24}
    between: [0.9, 1.1]
  - kind: expect
    claim: "64 domains, events 40: the counters over those of the emulation"
    measure:
      where: {engine.domains: 64, engine.cycle.events: 40}
      y: {events: events_per_cycle / 40, iterations: iterations_per_cycle / 2.95, fluctuation: relative_fluctuation / 0.5, ideal: efficiency_ideal / 0.23, modelled: efficiency_modelled / 0.18}
    between: [0.9, 1.1]
report:
  title: "Relaxation against a separate emulation"
  figures:
    - name: weak-scaling
      x: engine.domains
      y: efficiency_modelled
      where: {engine.cycle.events: 40}
      x_scale: log2
      y_range: [0, 0.7]
      points: {emulation: [[2, 0.43], [4, 0.34], [16, 0.24], [64, 0.18]]}
      curves: {Shim and Amar: 1 / (1 + 0.81 * ln(x)^1.4)}
      caption: "Weak scaling at 40 events per cycle."
