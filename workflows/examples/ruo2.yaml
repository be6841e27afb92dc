# CO oxidation on RuO₂(110), with the energies of Reuter and Scheffler, Phys. Rev. B 73, 045433 (2006).
# Where CO covers the surface, it adsorbs and desorbs far more often than it reacts. But slowing that changes the answer,
# so `rescale` raises the separation until the run is exact.
model:
  kind: rules
  species: [empty, CO, O]
  gases: [CO, O2, CO2]
  parameters:
    T: 600 # K
    p_CO: 1 # bar
    p_O2: 1
    kT: kB_eV * T
    attempts: kT / h_eV
    # Molecules that strike a cell in a second. Its two sites share the CO, and O₂ takes a pair of sites.
    area: 6.43 * 3.12 * angstrom^2
    flux_CO: p_CO * bar * area / sqrt(2 * pi * 28.01 * amu * kB_J * T)
    flux_O2: p_O2 * bar * area / sqrt(2 * pi * 32.0 * amu * kB_J * T)
    # Chemical potentials in eV, as parabolas through the JANAF tables from 400 to 700 K.
    mu_CO: -1.1751 - 2.2615e-3 * (T - 600) - 2.65e-7 * (T - 600)^2 + kT * ln(p_CO)
    mu_O2: -1.2224 - 2.346e-3 * (T - 600) - 2.8e-7 * (T - 600)^2 + kT * ln(p_O2)
  processes:
    - {name: CO_on_cus, on: [cus], from: [empty], to: [CO], gas: {CO: -1}, rate: flux_CO / 2, reverse: flux_CO / 2 * exp(-(1.3 + mu_CO) / kT)}
    - {name: CO_on_bridge, on: [bridge], from: [empty], to: [CO], gas: {CO: -1}, rate: flux_CO / 2, reverse: flux_CO / 2 * exp(-(1.6 + mu_CO) / kT)}
    # Two like sites match in both orders, so their rates are halved.
    - {name: O2_on_cus, on: [cus, cus], from: [empty, empty], to: [O, O], gas: {O2: -1}, rate: flux_O2 / 2, reverse: flux_O2 / 2 * exp(-(2.0 + mu_O2) / kT)}
    - {name: O2_on_bridge, on: [bridge, bridge], from: [empty, empty], to: [O, O], gas: {O2: -1}, rate: flux_O2 / 2, reverse: flux_O2 / 2 * exp(-(4.6 + mu_O2) / kT)}
    - {name: O2_on_both, on: [bridge, cus], from: [empty, empty], to: [O, O], gas: {O2: -1}, rate: flux_O2, reverse: flux_O2 * exp(-(3.3 + mu_O2) / kT)}
    - {name: CO_along_cus, on: [cus, cus], from: [CO, empty], to: [empty, CO], rate: attempts * exp(-1.7 / kT)}
    - {name: CO_along_bridge, on: [bridge, bridge], from: [CO, empty], to: [empty, CO], rate: attempts * exp(-0.6 / kT)}
    - {name: CO_to_bridge, on: [cus, bridge], from: [CO, empty], to: [empty, CO], rate: attempts * exp(-1.3 / kT), reverse: attempts * exp(-1.6 / kT)}
    - {name: O_along_cus, on: [cus, cus], from: [O, empty], to: [empty, O], rate: attempts * exp(-1.6 / kT)}
    - {name: O_along_bridge, on: [bridge, bridge], from: [O, empty], to: [empty, O], rate: attempts * exp(-0.7 / kT)}
    - {name: O_to_bridge, on: [cus, bridge], from: [O, empty], to: [empty, O], rate: attempts * exp(-1.0 / kT), reverse: attempts * exp(-2.3 / kT)}
    - {name: cus_O_cus_CO, on: [cus, cus], from: [O, CO], to: [empty, empty], gas: {CO2: 1}, rate: attempts * exp(-0.9 / kT)}
    - {name: cus_O_bridge_CO, on: [cus, bridge], from: [O, CO], to: [empty, empty], gas: {CO2: 1}, rate: attempts * exp(-1.2 / kT)}
    - {name: bridge_O_cus_CO, on: [bridge, cus], from: [O, CO], to: [empty, empty], gas: {CO2: 1}, rate: attempts * exp(-0.8 / kT)}
    - {name: bridge_O_bridge_CO, on: [bridge, bridge], from: [O, CO], to: [empty, empty], gas: {CO2: 1}, rate: attempts * exp(-1.5 / kT)}
lattice: {cells: [20, 20], vectors: [[6.43, 0], [0, 3.12]], sites: {bridge: [0, 0.5], cus: [0.5, 0.5]}, within: 3.3}
steady_state: {of: [production.CO2], precision: 0.05}
rescale: true
sweep:
  model.parameters.p_CO: [0.3, 1, 3, 10]
  model.parameters.T: [500, 550, 600, 650]
checks:
  - kind: expect
    claim: each CO₂ takes half an O₂
    measure: {y: production.O2 / production.CO2}
    between: [-0.55, -0.45]
report:
  figures:
    - name: turnover-frequency
      x: model.parameters.p_CO
      x_label: pressure of CO (bar)
      x_scale: log
      y: production.CO2
      y_label: CO₂ per site and second
      y_scale: log
      caption: The turnover frequency of RuO₂(110) under 1 bar of oxygen, at four temperatures in K.
