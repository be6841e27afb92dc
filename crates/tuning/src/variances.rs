//! How widely the runs of a case spread, beside those of the serial one.

use std::ops::RangeInclusive;

use parkmc_analysis::standings::SUSPECT_VARIANCE_RATIO;
use parkmc_analysis::stats::{excess_variance, mean, variance};
use parkmc_results::{Results, Run};
use parkmc_runner::{Plan, Task};
use parkmc_workflow::Overrides;

use crate::Error;
use crate::batches::{PURSUED_SPREAD_FALSE_ALARM, SERIAL_CASE};
use crate::clock::{Clock, LONGEST};
use crate::pilots::FEWEST_REPLICAS;
use crate::problem::{Problem, Setting, source};
use crate::serial::SerialRuns;

/// A setting's variance beside the serial one; see [`variance_ratio`] and [`spread`].
pub struct Variance {
    pub replicas: usize,
    pub ratio: Option<f64>,
    pub spread: Option<f64>,
}

/// Each replica's mean of an observable over the samples; none if the case has no such observable.
fn means_over_time(results: &Results, case: usize, observable: &str) -> Vec<f64> {
    let observables = &results.manifest().cases[case].observables;
    let Some(column) = observables.iter().position(|name| name == observable) else { return Vec::new() };
    let of_run = |run: &Run| {
        let values: Vec<f64> = run.samples[column..].iter().step_by(observables.len()).copied().collect();
        mean(&values)
    };
    results.runs_of(case).iter().map(of_run).collect()
}

/// The standard deviation of the serial runs over their mean, in the observable where that is greatest.
pub fn serial_deviation(results: &Results, observables: &[String]) -> Option<f64> {
    let deviation = |observable: &String| {
        let values = means_over_time(results, SERIAL_CASE, observable);
        variance(&values).sqrt() / mean(&values).abs()
    };
    observables.iter().map(deviation).filter(|deviation| deviation.is_finite()).reduce(f64::max)
}

/// A case's variance over the serial one, in the observable where that is greatest.
pub fn variance_ratio(results: &Results, case: usize, observables: &[String]) -> Option<f64> {
    let variance_in = |case: usize, observable: &str| variance(&means_over_time(results, case, observable));
    let ratios =
        observables.iter().map(|observable| variance_in(case, observable) / variance_in(SERIAL_CASE, observable));
    ratios.filter(|ratio| ratio.is_finite()).reduce(f64::max)
}

/// The most by which a case's variance surely exceeds the serial one, over the observables.
pub fn spread(results: &Results, case: usize, observables: &[String], false_alarm: f64) -> Option<f64> {
    // A batch that the deadline has cut short can still show a very wide spread.
    if results.runs_of(case).len() < FEWEST_REPLICAS / 2 {
        return None;
    }
    let chance = false_alarm / observables.len() as f64;
    let excess = |observable: &String| {
        let serial = means_over_time(results, SERIAL_CASE, observable);
        excess_variance(&means_over_time(results, case, observable), &serial, chance)
    };
    observables.iter().filter_map(excess).reduce(f64::max)
}

/// Adds the runs that the plan's cases lack, up to so many replicas.
fn fill(plan: &Plan, clock: &dyn Clock, replicas: usize, runs: &mut Vec<Run>) -> Result<(), Error> {
    let mut tasks = Vec::new();
    for case in 0..plan.cases().len() {
        tasks.extend((0..replicas as u32).map(|replica| Task { case, replica }));
    }
    tasks.retain(|task| !runs.iter().any(|run| run.case == task.case && run.replica == task.replica));
    runs.extend(clock.run_all(plan, &tasks, LONGEST).map_err(Error::run_failed)?);
    Ok(())
}

/// Runs the fewest of these replicas, and doubles them while the setting's variance seems high.
pub fn compare_variances(
    problem: &Problem<'_>,
    serial: &Setting,
    setting: &Setting,
    observables: &[String],
    allowed_replicas: RangeInclusive<usize>,
    serial_runs: &mut SerialRuns,
) -> Result<Variance, Error> {
    const PARALLEL_CASE: usize = 1;
    let plan = Plan::new(source(&problem.workflow([serial, setting], 1.0)), &Overrides::default(), problem.catalog)?;
    let mut runs = serial_runs.of(serial);
    let mut replicas = *allowed_replicas.start();
    loop {
        fill(&plan, problem.clock, replicas, &mut runs)?;
        let results = Results::new(plan.manifest(Default::default()), runs.clone());
        let ratio = variance_ratio(&results, PARALLEL_CASE, observables);
        if replicas == *allowed_replicas.end() || ratio.is_none_or(|ratio| ratio < SUSPECT_VARIANCE_RATIO) {
            serial_runs.keep(serial, &results);
            let spread = spread(&results, PARALLEL_CASE, observables, PURSUED_SPREAD_FALSE_ALARM);
            return Ok(Variance { replicas, ratio, spread });
        }
        replicas = (2 * replicas).min(*allowed_replicas.end());
    }
}

#[cfg(test)]
mod tests {
    use parkmc_runner::Catalog;
    use serde_json::json;

    use super::*;

    #[test]
    fn null_events_spread_the_runs_and_an_exact_engine_does_not() {
        let catalog = Catalog::default();
        let film = json!({"model": {"kind": "fractal", "d_over_f": 10}, "lattice": [64, 64], "sample_times": [0.5, 1]});
        let plan = Plan::new(source(&film), &Overrides::default(), &catalog).unwrap();
        let clock = crate::WallClock::default();
        let problem = Problem::new(&plan, &clock).unwrap();
        let observables = ["coverage".to_owned(), "width".to_owned()];
        let mut serial_runs = SerialRuns::default();
        let mut compare = |engine| {
            let setting = Setting { selector: "lists", engine };
            compare_variances(&problem, &problem.serial("lists"), &setting, &observables, 32..=100, &mut serial_runs)
                .unwrap()
        };
        assert_eq!(compare(json!("seam")).spread, None);
        let null_event = compare(json!({"kind": "null-event", "subcell": 4}));
        assert!(null_event.spread.unwrap() > 5.0);
        assert_eq!(null_event.replicas, 100);
    }
}
