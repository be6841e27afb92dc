//! A twin shares its kernel's draws, so it cannot show that they have the right law. Closed forms can.

use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::engine::{GpuMethod, SweepOrder};
use parkmc_core::lattice::Lattice;
use parkmc_core::settings::{Value, json};
use parkmc_models::ising::Ising;
use parkmc_models::rules::Rules;

use super::models::square;
use super::{RELAXATION, Subject, batch_from, run_to_the_end, shared};

/// The share of all sites of so many runs that hold species 1, from a lattice that holds `start`.
fn coverage(subject: &Subject, method: GpuMethod, runs: usize, start: u16, time: f64) -> f64 {
    let engine = subject.on(shared(), method).unwrap();
    let mut batch = batch_from(&vec![&engine; runs], &vec![start; subject.lattice.sites() as usize], 1, time);
    run_to_the_end(&mut batch);
    let covered: usize =
        (0..runs).map(|run| batch.lattices.values(run).iter().filter(|&&value| value == 1).count()).sum();
    covered as f64 / (runs as f64 * f64::from(subject.lattice.sites()))
}

#[track_caller]
fn assert_near(found: f64, right: f64, error: f64) {
    assert!((found - right).abs() < 4.0 * error, "{found} for {right} ± {error}");
}

fn deposition(sites: usize) -> Value {
    let process = json!({"name": "on", "from": vec!["empty"; sites], "to": vec!["A"; sites], "rate": 1});
    json!({"species": ["empty", "A"], "processes": [process]})
}

#[test]
fn short_cycles_deposit_the_right_amount_to_three_parts_in_a_thousand() {
    // A process that cannot happen sets the clock, so that a site's chance in a cycle is that of the shortest waits.
    let mut keys = deposition(1);
    keys["species"] = json!(["empty", "A", "B"]);
    keys["processes"].as_array_mut().unwrap().push(json!({"name": "never", "from": ["B"], "to": ["A"], "rate": 5e4}));
    let subject = Subject::of::<Rules>(&keys, square([32, 32]));
    let method = GpuMethod::Relaxation { domains: None, cycle: Some(CycleRule::Phi(2e4)) };
    let right = -libm::expm1(-1.2);
    let error = (right * (1.0 - right) / (1024.0 * 1024.0)).sqrt();
    assert!(4.0 * error < 0.003 * right);
    assert_near(coverage(&subject, method, 1024, 0, 1.2), right, error);
}

#[test]
fn cycles_that_end_at_a_halt_have_no_bias() {
    // A site that is struck goes back and forth a hundred times on average, which overflows a log.
    let keys = json!({"species": ["empty", "spent", "A", "B"], "processes": [
        {"name": "strike", "from": ["empty"], "to": ["A"], "rate": 1},
        {"name": "forth", "from": ["A"], "to": ["B"], "rate": 1e4},
        {"name": "back", "from": ["B"], "to": ["A"], "rate": 1e4},
        {"name": "end", "from": ["B"], "to": ["spent"], "rate": 1e3},
    ]});
    let subject = Subject::of::<Rules>(&keys, square([6, 3]));
    let method = GpuMethod::Relaxation { domains: Some([2, 1, 1]), cycle: Some(CycleRule::Phi(2e3)) };
    let engine = subject.on(shared(), method).unwrap();
    let mut batch = batch_from(&[&engine; 600], &[0; 18], 1, 0.2);
    run_to_the_end(&mut batch);
    assert!(batch.runs.iter().map(|run| run.course.cycles).sum::<u64>() > 600 * 3);
    let struck: u64 = batch.runs.iter().map(|run| run.by_process[0]).sum();
    let right = -libm::expm1(-0.2);
    assert_near(struck as f64 / 10800.0, right, (right * (1.0 - right) / 10800.0).sqrt());
}

#[test]
fn dimers_cover_a_ring_as_flory_found() {
    // Each bond is two ordered pairs.
    let right = 1.0 - libm::exp(-2.0 * (1.0 - libm::exp(-2.0 * 0.4)));
    let subject = Subject::of::<Rules>(&deposition(2), Lattice::new(&[200_000]).unwrap());
    assert_near(coverage(&subject, RELAXATION, 1, 0, 0.4), right, (0.4f64 / 2e5).sqrt());
}

#[test]
fn sublattices_are_exact_where_sites_do_not_interact() {
    let subject = Subject::of::<Ising>(&json!({"beta": 0}), square([250, 300]));
    // A turn has more events than a pass may.
    for order in [SweepOrder::Cyclic, SweepOrder::Strang] {
        let method = GpuMethod::Sublattice { domains: None, phi: 2.0, order };
        assert_near(coverage(&subject, method, 1, 1, 2.5), 0.5 + 0.5 * libm::exp(-2.5), 0.5 / 75000f64.sqrt());
    }
}

#[test]
fn free_spins_relax_exponentially() {
    let subject = Subject::of::<Ising>(&json!({"beta": 0}), Lattice::new(&[128, 96, 64]).unwrap());
    let right = 0.5 + 0.5 * libm::exp(-0.7);
    let error = (right * (1.0 - right) / f64::from(subject.lattice.sites())).sqrt();
    assert!(4.0 * error < 0.003 * right);
    assert_near(coverage(&subject, GpuMethod::ElementPerSpin, 1, 1, 0.7), right, error);
}
