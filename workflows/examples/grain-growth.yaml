# Curvature drives the boundaries of a polycrystal, so the mean area of a grain grows in proportion to the time.
replicas: 4
model: {kind: potts, states: 1000, temperature: 0.2}
lattice: {kind: triangular, cells: [192, 192]}
sample_times: {from: 1, to: 400, count: 14, scale: log}
checks:
  - kind: expect
    claim: the mean area grows linearly at late times
    measure: {figure: area, take: b}
    value: 1
    within: 0.15
report:
  standard: picture
  figures:
    - {name: area, x: time, y: mean_grain_size, x_scale: log, y_scale: log, fit: {formula: power, range: [50, 400]}}
