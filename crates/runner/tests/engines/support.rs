use parkmc_core::base::RunError;
use parkmc_core::engine::{Job, Outcome};
pub use parkmc_runner::conformance::PROBLEMS;
use parkmc_runner::{Catalog, Plan};
use parkmc_transport::threads;
use parkmc_workflow::{Overrides, Source, WorkflowError};
use proptest::test_runner::{Config, RngSeed};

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
    let engine = plan.cases()[0].engine();
    let mut job = plan.cases()[0].job(replica);
    change(&mut job);
    let mut outcome = threads::run(workers.min(engine.domains()), |link| engine.run(&job, link))?;
    outcome.wall_seconds = 0.0;
    outcome.setup_seconds = 0.0;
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
