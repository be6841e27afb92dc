//! The conservative engine and its model check each other.

use parkmc_analysis::stats::Mean;

use crate::support::{counter, plan, try_run};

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
