replicas: 32
engine: {kind: horizon, distributions: none}
sample_times: {from: 2000, to: 10000, count: 9}
cases:
  - {label: dimensions, sweep: {lattice: [[4096], [64, 64], [16, 16, 16]]}}
  - {label: sites, lattice: 1000, sweep: {engine.sites_per_element: [1, 2, 4, 10, 100, 1000]}}
  - {label: free, sweep: &rings {lattice: [100, 400, 1600, 6400]}}
  - {label: window 5, engine.window: 5, sweep: *rings}
  - {label: shortcuts 0.1, engine.shortcuts: 0.1, sweep: *rings}
  - {label: window 5, engine.window: 5, lattice: 25600, replicas: 8}
  - {label: shortcuts 0.1, engine.shortcuts: 0.1, lattice: 25600, replicas: 8}
# With shortcuts the width approaches its limit slowly, so the fits leave out the short rings.
checks:
  - {kind: expect, claim: "with window 5 the width is bounded (exponent of $w^2$ against $L$)", measure: {figure: width, where: {label: window 5}, fit: {formula: power, range: [1600, 25600]}, take: b}, at_most: 0.05}
  - {kind: expect, claim: "with shortcuts 0.1 the width is bounded (exponent of $w^2$ against $L$)", measure: {figure: width, where: {label: shortcuts 0.1}, fit: {formula: power, range: [1600, 25600]}, take: b}, at_most: 0.05}
report:
  title: "The horizon beyond the ring"
  figures:
    - name: dimensions
      x: lattice
      y: mean_utilization
      window: [3000, 10000]
      where: {label: dimensions}
      series: label
      table: true
      caption: "Utilization of 4096 elements in one, two and three dimensions."
    - name: sites
      x: engine.sites_per_element
      y: mean_utilization
      window: [3000, 10000]
      where: {label: sites}
      x_scale: log
      caption: "Utilization of a ring of 1000 elements."
    - name: width
      x: side
      y: width_squared
      window: [5000, 10000]
      where: &rules {label: {not: [dimensions, sites]}}
      series: label
      x_scale: log
      y_scale: log
      caption: "The squared width in the last 5000 steps. The larger free rings are still growing."
    - name: utilization
      x: side
      y: mean_utilization
      window: [5000, 10000]
      where: *rules
      series: label
      x_scale: log
      caption: "What bounding the width costs."
