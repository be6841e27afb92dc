# An alloy whose atoms move only by trading places with a few vacancies. It orders if unlike neighbours attract, and
# separates if they repel. Each site has 6 bonds, so a random alloy has 3 unlike ones per site.
replicas: 4
model:
  kind: rules
  species: [Cu, Au, vacancy]
  initial: {Au: 0.497, vacancy: 0.005}
  parameters: {unlike: 0.03}
  temperature: 500
  clusters:
    - {name: unlike-bond, species: [Cu, Au], energy: unlike}
  processes:
    - {name: cu-hop, from: [Cu, vacancy], to: [vacancy, Cu], rate: 1e13, barrier: 0.7}
    - {name: au-hop, from: [Au, vacancy], to: [vacancy, Au], rate: 1e13, barrier: 0.7}
lattice: {kind: fcc, cells: [12, 12, 12]}
sample_times: {from: 1e-7, to: 3e-4, count: 12, scale: log}
sweep:
  model.parameters.unlike: [0.03, -0.06]
checks:
  - kind: expect
    claim: it separates if unlike neighbours repel
    measure: {y: energy / model.parameters.unlike, where: {model.parameters.unlike: 0.03}}
    at_most: 2.5
  - kind: expect
    claim: it orders if they attract
    measure: {y: energy / model.parameters.unlike, where: {model.parameters.unlike: -0.06}}
    at_least: 3.4
report:
  standard: picture
  figures:
    - {name: bonds, x: time, x_label: time (s), x_scale: log, y: energy / model.parameters.unlike, y_label: unlike bonds per site}
