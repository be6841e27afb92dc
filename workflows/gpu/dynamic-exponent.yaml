# Figure 7 of Martínez et al., with exact dynamics. `--full` has their 2²⁸ to 2³⁰ spins, which take up to 8 GiB.
replicas: 4
model: {kind: ising, beta: 0.2216546}
lattice: [64, 64, 64]
sample_times: {from: 2, to: 512, count: 17, scale: log}
device: gpu
engine: conservative
picture: false
full:
  replicas: 8
  sweep: {lattice: [[1024, 512, 512], [1024, 1024, 512], [1024, 1024, 1024]]}
checks:
  - kind: published
    paper: martinez
    row: figure 7
    claim: "the effective exponent lies between 2.06 and 2.10 (from the slope after $t$ = 128)"
    measures:
      slope: {x: time, y: magnetization, series: [], fit: {formula: power, range: [127, 512]}, take: b}
    formula: -0.515 / slope
    between: [2.06, 2.10]
  - kind: published
    paper: Hasenbusch
    row: "arXiv:1908.01702"
    claim: "$z$ = 2.0245 (the leading correction, from $t$ = 32 on)"
    measure: &central {figure: extrapolation, take: z}
    value: 2.0245
    within: 0.02
    # x is t^-0.41, so the windows that end at 0.426, 0.321, 0.241 and 0.182 start at t = 8, 16, 32 and 64.
    variants:
      "from $t$ = 16 on": &from_16
        {<<: *central, fit: {<<: &leading {formula: z / (1 + c * x), start: {z: 2, c: -0.3}, weights: errors}, range: [0, 0.321]}}
      "from $t$ = 64 on": &from_64 {<<: *central, fit: {<<: *leading, range: [0, 0.182]}}
      "the correction added to $z$": &added {<<: *central, fit: {<<: *leading, formula: z + c * x, range: [0, 0.241]}}
      "a second correction in 1/$t$, from $t$ = 8 on": &both_8
        {<<: *central, fit: {<<: &both {formula: z / (1 + c * x + d * x^2.44), start: {z: 2, c: -0.3, d: 0}, weights: errors}, range: [0, 0.426]}}
      "a second correction in 1/$t$, from $t$ = 16 on": &both_16 {<<: *central, fit: {<<: *both, range: [0, 0.321]}}
      "a second correction in $t^{−2ω/z}$, from $t$ = 16 on": &squared
        {<<: *central, fit: {<<: *both, formula: z / (1 + c * x + d * x^2), range: [0, 0.321]}}
report:
  title: "The dynamic exponent on a GPU"
  about: >-
    Critical spins relax from all up, with Glauber's rates and a processing element for each spin. The windows and the forms of
    the fits are those of `experiments/dynamic-exponent`, and were fixed before these runs.
  quantities:
    "the systematic error of $z$ (root mean square of the variants' shifts)":
      measures: {central: *central, from_16: *from_16, from_64: *from_64, added: *added, both_8: *both_8, both_16: *both_16, squared: *squared}
      formula: >-
        sqrt(((from_16 - central)^2 + (from_64 - central)^2 + (added - central)^2 + (both_8 - central)^2
        + (both_16 - central)^2 + (squared - central)^2) / 6)
  figures:
    - name: exponent
      x: sqrt(time * next(time))
      x_label: time $t$
      y: &effective -0.5181489 * ln(next(time) / time) / ln(next(magnetization) / magnetization)
      y_label: effective exponent $z$
      x_scale: log
      table: true
      curves: {"Hasenbusch: 2.0245": 2.0245, "Martínez et al.: 2.06": 2.06, "and 2.10": 2.10}
      caption: The effective exponent between successive samples.
    - name: extrapolation
      x: (time * next(time))^-0.205
      x_label: $t^{−ω/z}$
      y: *effective
      y_label: effective exponent $z$
      series: []
      style: points
      x_range: [-0.02, 0.45]
      y_range: [1.95, 2.45]
      fit: {<<: *leading, range: [0, 0.241]}
      points: {Hasenbusch: [[0, 2.0245]]}
      caption: The same against its leading correction, over all sizes. Infinite time is at zero.
