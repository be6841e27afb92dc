//! Caps and cycle lengths that an engine finds for itself.

use crate::support::{counter, plan, run};

#[test]
fn a_seldom_refreshed_cap_loses_no_film() {
    for cap in ["{tolerance: 0.05}", "learned"] {
        let plan = plan(&format!(
            "model: {{kind: fractal, d_over_f: 1e5}}, lattice: [64, 64], sample_times: 0.5, engine: {{kind: null-event, rate_cap: {cap}}}"
        ));
        let place = plan.cases()[0].info().observables.iter().position(|name| name == "coverage").unwrap();
        // The depositions are a Poisson count, which makes a spread of 0.011.
        let coverage = run(&plan, 1).samples[place];
        assert!((coverage - 0.5).abs() < 0.05, "{coverage} with {cap}");
    }
}

#[test]
fn sublattices_steer_by_events_and_not_by_attempts() {
    for (selector, order) in [("rejection", "random"), ("lists", "strang")] {
        let plan = plan(&format!(
            "model: {{kind: ising, beta: 0.4}}, lattice: [32, 32], sample_times: 3000, selector: {selector}, \
             engine: {{kind: sublattice, order: {order}, cycle: {{events: 5}}}}"
        ));
        let found = counter(&run(&plan, 1), "events_per_cycle");
        assert!((found - 5.0).abs() < 0.25, "{found} with {selector}");
    }
}

#[test]
fn samples_within_one_cycle_have_a_mean_utilization() {
    let plan =
        plan("model: {kind: ising, beta: 0.1}, lattice: [32, 32], sample_times: [1, 1.000000001], engine: null-event");
    let outcome = run(&plan, 1);
    assert_eq!(outcome.samples.last(), Some(&counter(&outcome, "utilization")));
}
