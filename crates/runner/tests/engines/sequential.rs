//! The `sequential` engine against the exact matrix of its sweep.

use std::collections::HashMap;

use parkmc_analysis::exact::{SmallIsing, Sweep};
use parkmc_analysis::stats::{mean, variance};

use crate::support::{counter, plan, try_run};

#[test]
fn a_random_order_obeys_detailed_balance_and_a_fixed_one_does_not() {
    for (sides, counts) in [(&[8][..], &[4][..]), (&[6], &[2]), (&[4, 2], &[2, 2]), (&[3, 3], &[3, 1])] {
        for (steps, metropolis) in [(1, false), (3, true)] {
            let model = SmallIsing::new(sides, 0.4, 0.2, metropolis).unwrap();
            let sweep = Sweep::new(&model, sides, counts, steps);
            assert!(sweep.imbalance(Sweep::in_random_order) < 1e-12);
            assert!(sweep.imbalance(Sweep::in_fixed_order) > 1e-3);
            let equilibrium = model.equilibrium();
            assert!(
                sweep
                    .turn(&equilibrium, 0)
                    .iter()
                    .zip(&equilibrium)
                    .all(|(after, before)| (after - before).abs() < 1e-15)
            );
        }
    }
}

/// From a random start each row of the matrix counts, so the law of the pair (start, end) is the whole matrix.
#[test]
fn sampled_transitions_match_the_matrix() {
    const RUNS: u32 = 120_000;
    let model = SmallIsing::new(&[4], 0.6, 0.3, true).unwrap();
    let sweep = Sweep::new(&model, &[4], &[4], 1);
    let plan = plan(&format!(
        "model: {{kind: ising, beta: 0.6, field: 0.3, rates: metropolis, initial: random}}, lattice: [4], picture: true, sample_times: {}, \
         engine: {{kind: sequential, domains: 4, steps: 1}}",
        sweep.duration()
    ));
    let mut counts: HashMap<(usize, usize), f64> = HashMap::new();
    for replica in 0..RUNS {
        let outcome = try_run(&plan, replica, 1, |job| job.picture = true).unwrap();
        let job = plan.cases()[0].job(replica);
        let start = job.system.trajectory(job.lattice, job.seed);
        let from = (0..4).map(|site| usize::from(start.value_at([site, 0, 0])) << site).sum();
        *counts
            .entry((from, outcome.arrays[0].points.iter().map(|point| (point[2] as usize) << point[0] as usize).sum()))
            .or_default() += 1.0;
    }
    let chi_square = |order: fn(&Sweep<'_>, &[f64]) -> Vec<f64>| {
        let mut sum = 0.0;
        let mut cells = 0.0f64;
        for from in 0..16 {
            let row = order(
                &sweep,
                &(0..16).map(|state| if state == from { f64::from(RUNS) / 16.0 } else { 0.0 }).collect::<Vec<_>>(),
            );
            for (to, expected) in row.into_iter().enumerate().filter(|&(_, expected)| expected > 20.0) {
                sum += (counts.get(&(from, to)).unwrap_or(&0.0) - expected).powi(2) / expected;
                cells += 1.0;
            }
        }
        (sum - cells) / (2.0 * cells).sqrt()
    };
    assert!(chi_square(|sweep, start| sweep.in_random_order(start)) < 5.0);
    assert!(chi_square(|sweep, start| sweep.in_fixed_order(start)) > 50.0);
}

#[test]
fn under_the_gamma_clock_the_attempts_up_to_a_sample_are_a_poisson_count() {
    let plan = plan(
        "model: {kind: ising, beta: 0.3, rates: metropolis}, lattice: [100], sample_times: 0.5, \
         engine: {kind: sequential, domains: 2, steps: 500, clock: gamma}",
    );
    let attempts: Vec<f64> =
        (0..4000).map(|replica| counter(&try_run(&plan, replica, 1, |_| ()).unwrap(), "attempts")).collect();
    // Sharing them evenly between two domains adds ½ to the variance.
    assert!((mean(&attempts) - 50.0).abs() < 0.6 && (variance(&attempts) - 50.5).abs() < 6.0);
}
