# Give it this machine's prices: parkmc calibrate --out prices.yaml, then --set cost_profile=prices.yaml
replicas: 5
model: {kind: fractal, d_over_f: 1e5}
domain_size: [256, 1024]
sample_times: 0.5
picture: false
engine: {kind: relaxation, domains: 2}
sweep:
  engine.cycle.events: [10, 40, 160]
checks: []
report:
  title: "Modelled against measured efficiency"
  figures:
    - name: prediction
      x: engine.cycle.events
      y: {modelled: efficiency_modelled, measured: median(efficiency_measured)}
      y_label: efficiency
      x_scale: log
      table: true
      caption: "Two domains on two workers."
