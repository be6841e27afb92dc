//! More replicas for the approximate settings whose win depends on how widely their runs spread. A contest's own time
//! goes mostly to the biases, and a few replicas cannot tell twice the serial variance from the same.

use std::time::Duration;

use parkmc_analysis::standings::{REPLICAS_FOR_A_SPREAD, REPLICAS_OF_A_LEADER, Standings};
use parkmc_results::leaderboard::Contest;

use crate::Error;
use crate::candidates::declared_setting;
use crate::variances::compare_variances;
use crate::{Problem, SerialRuns};

/// As many as take about the budget, if a run takes as long as its serial partner. It follows from what is stored and
/// not from the clock, so that a finished leaderboard stays as it is.
fn most_replicas(contest: &Contest, budget: Duration, cores: usize) -> usize {
    let affordable = budget.as_secs_f64() * cores as f64 / (2.0 * contest.serial_seconds);
    (affordable as usize).min(REPLICAS_FOR_A_SPREAD)
}

/// The contest with one more variance settled; `None` if none is in doubt.
pub fn refine(
    contest: &Contest,
    problem: &Problem<'_>,
    observables: &[String],
    budget: Duration,
    serial_runs: &mut SerialRuns,
) -> Result<Option<Contest>, Error> {
    let most = most_replicas(contest, budget, problem.clock.cores());
    let standings = Standings::of(contest);
    let Some(doubtful) = standings.doubtful_spread(most) else { return Ok(None) };
    let trial = doubtful.trial;
    let Some(setting) = declared_setting(problem, contest.processors.count, &trial.setting, &trial.selector) else {
        return Ok(None);
    };
    let Some(serial) = problem.serial_named(&contest.serial_selector) else { return Ok(None) };
    let first_batch = (2 * trial.replicas_of_the_variance()).max(REPLICAS_OF_A_LEADER).min(most);
    let variance = compare_variances(problem, &serial, &setting, observables, first_batch..=most, serial_runs)?;

    let mut refined = contest.clone();
    let stored = refined.trials.iter_mut().find(|other| *other == trial).expect("it is a trial of this contest");
    stored.variance_replicas = Some(variance.replicas);
    stored.variance_ratio = variance.ratio;
    stored.spread = variance.spread;
    Ok(Some(refined))
}
