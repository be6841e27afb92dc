//! A slow event sets off a step that goes back and forth for ever. No step of any engine may then outrun a limit.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use parkmc_core::base::RunError;
use parkmc_core::engine::Progress;
use parkmc_runner::conformance::check_case;

use crate::support::{plan, run, try_run};

/// The events of any one step stay under this, and so does its log.
const MOST_EVENTS: u64 = 10_000_000;

const ENGINES: [&str; 11] = [
    "engine: serial",
    "selector: next-reaction",
    "engine: relaxation",
    "engine: {kind: relaxation, cycle: {phi: 1e30}}",
    "engine: overlap",
    "engine: {kind: overlap, repair: local, cycle: {phi: 1e30}}",
    "engine: time-warp",
    "engine: seam",
    "engine: {kind: sublattice, cycle: {events: 40}}",
    "engine: {kind: sublattice, cycle: {phi: 1e30}}",
    "engine: {kind: relaxation, domains: 1}",
];

/// At the faster rate the whole burst lies within one rounding of the time.
fn problems() -> impl Iterator<Item = String> {
    ["1e13", "1e30"].into_iter().map(|rate| {
        format!(
            "model: {{kind: rules, species: [e, A, B], processes: [{{name: adsorb, from: [e], to: [A], rate: 1}}, \
             {{name: flip, from: [A], to: [B], rate: {rate}, reverse: {rate}}}]}}, lattice: [32, 32]"
        )
    })
}

#[test]
fn a_count_of_events_ends_a_burst() {
    for problem in problems() {
        for engine in ENGINES {
            let plan =
                plan(&format!("{problem}, {engine}, sample_times: {{every: 0.1, until: 1, until_events: 50000}}"));
            let outcome = run(&plan, 1);
            assert!((50_000..MOST_EVENTS).contains(&outcome.events), "{engine}: {}", outcome.events);
            assert_eq!(run(&plan, 2).samples, outcome.samples, "{engine}");
        }
    }
}

#[test]
fn a_run_in_a_burst_hears_that_it_should_stop() {
    for problem in problems() {
        for engine in ENGINES {
            let plan = plan(&format!("{problem}, {engine}, sample_times: 1"));
            let stop = AtomicBool::new(false);
            let events = AtomicU64::new(0);
            let stop_in_the_burst = |progress: Progress| {
                events.store(progress.events, Ordering::Relaxed);
                stop.store(progress.events > 1000, Ordering::Relaxed);
            };
            let ended = try_run(&plan, 0, 1, |job| {
                job.stop = Some(&stop);
                job.pace = &stop_in_the_burst;
            });
            assert_eq!(ended, Err(RunError::Interrupted), "{engine}");
            assert!(events.load(Ordering::Relaxed) < 3 * MOST_EVENTS, "{engine}");
        }
    }
}

#[test]
fn attempts_at_a_vast_rate_can_be_stopped() {
    let problem = problems().next().unwrap();
    for engine in [
        "selector: rejection",
        "engine: conservative",
        "engine: {kind: conservative, lookahead: true}",
        "engine: {kind: seam, cycle: {phi: 1e30}}, selector: rejection",
        "engine: {kind: relaxation, cycle: {phi: 1e30}}, selector: rejection",
        "engine: {kind: sublattice, domains: 1, cycle: {phi: 1e30}}, selector: rejection",
        "engine: {kind: sequential, domains: 1, steps: 1e9}",
    ] {
        let stop = AtomicBool::new(true);
        let plan = plan(&format!("{problem}, {engine}, sample_times: 1"));
        assert_eq!(try_run(&plan, 0, 1, |job| job.stop = Some(&stop)), Err(RunError::Interrupted), "{engine}");
    }
}

#[test]
fn a_full_log_changes_no_trajectory() {
    // Each atom flips about 3000 times before it leaves, and there are too many domains for a long log.
    let problem = "model: {kind: rules, species: [e, A, B, gone], processes: [{name: adsorb, from: [e], to: [A], rate: 1}, \
        {name: flip, from: [A], to: [B], rate: 1e9, reverse: 1e9}, {name: leave, from: [A], to: [gone], rate: 7e5}]}, \
        lattice: [256, 2], sample_times: [0.05, 0.1], selector: next-reaction";
    for engine in ["relaxation, cycle: {phi: 1e12}", "overlap, cycle: {events: 40}"] {
        let plan = plan(&format!("{problem}, engine: {{kind: {engine}, domains: 256}}"));
        check_case(&plan.cases()[0]).unwrap_or_else(|fault| panic!("{fault}: {engine}"));
    }
}
