use parkmc_core::{Job, Outcome, RunError};
use parkmc_runner::{Catalog, Plan};
use parkmc_transport::threads;
use parkmc_workflow::{Overrides, Source, WorkflowError};
use proptest::test_runner::{Config, RngSeed};

/// Each model, with a lattice and sample times that take it a few milliseconds.
pub const PROBLEMS: [&str; 8] = [
    "model: {kind: fractal, d_over_f: 200}, lattice: [24, 24], sample_times: [0.1, 0.6]",
    "model: {kind: edge-corner, d_over_f: 100, edge_ratio: 0.5, corner_ratio: 0.2}, lattice: [24, 24], sample_times: [0.2, 1.1]",
    "model: {kind: reversible, d_over_f: 100, bond_energy: 0.05, step_barrier: 0.02, temperature: 300}, lattice: [24, 24], sample_times: [0.2, 1.1]",
    "model: {kind: bond-counting, d_over_f: 100, bond_energy: 0.1, temperature: 750}, lattice: [24, 24], sample_times: [0, 0.7]",
    "model: {kind: ising, beta: 0.4, initial: random}, lattice: [96], sample_times: [1, 20]",
    "model: {kind: ising, beta: 0.4, field: -0.3, rates: metropolis}, lattice: [24, 24], sample_times: [1, 6]",
    "model: {kind: ising, beta: 0.22, initial: random}, lattice: [24, 8, 8], sample_times: [0.5, 2]",
    "model: {kind: rules, species: [e, A, B], initial: {A: 0.2}, processes: [{name: land, from: [e], to: [A], rate: 0.4}, \
     {name: pair, from: [e, e], to: [B, B], rate: 0.2}, {name: react, from: [A, B], to: [e, e], rate: 3}, \
     {name: hop, from: [A, e], to: [e, A], rate: 1, per_neighbor: {A: 0.5}}]}, lattice: [24, 24], sample_times: [0.5, 2]",
];

pub fn try_plan(keys: &str) -> Result<Plan, WorkflowError> {
    Plan::new(
        Source { path: "test.yaml".into(), text: format!("{{{keys}}}") },
        &Overrides::default(),
        &Catalog::default(),
    )
}

pub fn plan(keys: &str) -> Plan {
    try_plan(keys).unwrap_or_else(|error| panic!("{keys}\n{error}"))
}

/// A replica of the first case, without its timings.
pub fn try_run<'a>(
    plan: &'a Plan,
    replica: u32,
    workers: usize,
    change: impl Fn(&mut Job<'a>),
) -> Result<Outcome, RunError> {
    let (engine, mut job) = (plan.cases()[0].engine(), plan.cases()[0].job(replica));
    change(&mut job);
    let mut outcome = threads::run(workers.min(engine.domains()), |link| engine.run(&job, link))?;
    (outcome.wall_seconds, outcome.setup_seconds) = (0.0, 0.0);
    outcome.counters.retain(|(_, value)| value.is_finite());
    Ok(outcome)
}

pub fn run(plan: &Plan, workers: usize) -> Outcome {
    try_run(plan, 0, workers, |_| ()).unwrap()
}

pub fn counter(outcome: &Outcome, name: &str) -> f64 {
    outcome.counters.iter().find(|(known, _)| *known == name).unwrap().1
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
