//! The conservative engine and its model check each other.

use parkmc_analysis::stats::Mean;

use crate::support::{counter, plan, run, try_run};

fn utilization(keys: &str) -> Mean {
    let plan = plan(keys);
    Mean::of(
        &(0..12)
            .map(|replica| counter(&try_run(&plan, replica, 1, |_| ()).unwrap(), "utilization"))
            .collect::<Vec<_>>(),
    )
}

/// To about 0.2%, where a ring of 10 and a ring of 12 differ by 1.5%.
fn assert_equal(ours: Mean, theirs: Mean) {
    let difference = ours.minus(theirs);
    assert!(
        difference.value.abs() < 5.0 * difference.error && difference.error < 1e-3 * ours.value,
        "{ours:?} {theirs:?}"
    );
}

#[test]
fn one_spin_per_domain_has_the_utilization_of_the_horizon() {
    for (lattice, domains) in [("[10]", "[10]"), ("[4, 5]", "[4, 5]")] {
        assert_equal(
            utilization(&format!(
                "model: {{kind: ising, beta: 0.3}}, lattice: {lattice}, sample_times: 3e4, engine: {{kind: conservative, domains: {domains}}}"
            )),
            utilization(&format!("engine: horizon, lattice: {lattice}, sample_times: [2e3, 2e5]")),
        );
    }
}

#[test]
fn a_ring_of_ten_has_the_utilization_of_a_separate_simulation() {
    assert_equal(
        utilization("engine: horizon, lattice: [10], sample_times: [1e3, 4e5]"),
        Mean { value: 0.27020, error: 5e-5, freedom: 1e3 },
    );
}

#[test]
fn the_single_step_model_has_its_exact_utilization() {
    assert_equal(
        utilization("engine: {kind: horizon, rule: single-step}, lattice: [10], sample_times: [1e3, 2e5]"),
        Mean::exact(0.25 / 0.9),
    );
}

#[test]
fn the_sample_times_do_not_change_the_steady_utilization() {
    let found = |times| {
        counter(&run(&plan(&format!("engine: horizon, lattice: [500], sample_times: {times}")), 1), "utilization")
    };
    assert_eq!([found("40"), found("[3, 33, 40]")], [found("[20, 40]"); 2]);
}

#[test]
fn samples_within_one_step_have_a_mean_utilization() {
    let samples = run(&plan("engine: horizon, lattice: [500], sample_times: [5.2, 5.7]"), 1).samples;
    let [.., utilization, _, mean] = samples[..] else { panic!("{samples:?}") };
    assert!(mean == utilization && mean > 0.2);
}

/// A ring has no direction. Counting only the slopes whose next one is in range would favour one sign.
#[test]
fn the_distribution_of_slopes_is_even() {
    let outcome = run(&plan("engine: horizon, lattice: [20000], sample_times: {from: 10, to: 2000, count: 200}"), 1);
    let slopes = &outcome.arrays.iter().find(|array| array.name == "slope_distribution").unwrap().points;
    let tail = |sign: f64| slopes.iter().filter(|point| sign * point[0] > 2.0).map(|point| point[2]).sum::<f64>();
    assert!((tail(1.0) / tail(-1.0) - 1.0).abs() < 0.02, "{} {}", tail(1.0), tail(-1.0));
}
