# The exact engines against the means of a separate, plain serial simulator.
replicas: 30
model: {kind: ising, beta: 0.2216546}
lattice: [64, 64, 64]
sample_times: [1, 2, 5, 10, 20, 50]
picture: false
cases:
  - {selector: rejection}
  - {engine: {kind: conservative, lookahead: true}, selector: rejection, sweep: {engine.domains: [2, [2, 2, 2]]}}
checks:
  - kind: reference
    replicas: 120
    expected:
      magnetization:
        mean: [0.896066, 0.8274604, 0.7096064, 0.615501, 0.5271659, 0.4255709]
        standard_error: [9.07e-05, 0.000144, 0.00024, 0.000301, 0.000439, 0.000689]
      energy:
        mean: [-2.443067, -2.140522, -1.724679, -1.476222, -1.302778, -1.160546]
        standard_error: [0.000442, 0.000604, 0.000786, 0.000725, 0.000892, 0.000925]
      events_per_site:
        mean: [0.1018433, 0.254867, 0.8670786, 2.108338, 4.885472, 13.90728]
        standard_error: [8.21e-05, 0.000136, 0.000354, 0.000737, 0.00138, 0.00361]
