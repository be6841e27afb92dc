//! One problem on one number of processors: every engine is tuned, and then timed at its best setting.

mod rounds;
mod spreads;

use std::time::Duration;

use parkmc_analysis::Verdict;
use parkmc_analysis::bias::ObservableBias;
use parkmc_results::leaderboard::{Accuracy, Contest, Processors, RelativeBias, Timing, Trial};

use crate::Error;
use rounds::Rounds;
pub use spreads::refine;

use crate::budget::Budget;
use crate::pilots::{Candidate, Pilots};
use crate::serial::Start;
use crate::stages::{Tuned, find_the_fastest_of_each_engine};
use crate::variances::serial_deviation;
use crate::{BiasLimit, Problem, SerialRuns, parallel_engines};

fn accuracy(candidate: &Candidate) -> Accuracy {
    match candidate.verdict() {
        _ if candidate.is_exact => Accuracy::Exact,
        Verdict::Equivalent => Accuracy::Equivalent,
        Verdict::Biased => Accuracy::Biased,
        _ => Accuracy::Undecided,
    }
}

/// `None` if it has no error, or the serial mean is zero.
fn relative(judged: &ObservableBias) -> Option<RelativeBias> {
    let value = judged.bias.difference.value / judged.serial_mean;
    let error = judged.bias.difference.error / judged.serial_mean.abs();
    let is_known = value.is_finite() && error.is_finite();
    is_known.then(|| RelativeBias { observable: judged.observable.clone(), value, error })
}

fn timing(start: Start, speed_ups: &[f64], longest: Start) -> Timing {
    // Noise in the serial times must not pass a start for the whole.
    const MOST_OF_A_START: f64 = 0.99;
    let share_of_longest = (start.serial_seconds / longest.serial_seconds).min(MOST_OF_A_START);
    let share = if start.share == longest.share { longest.share } else { longest.share * share_of_longest };
    Timing { share, speed_ups: speed_ups.to_vec() }
}

fn trial(candidate: &Candidate, rounds: &Rounds<'_>) -> Trial {
    let entrant = rounds.entrants.iter().find(|entrant| entrant.candidate.setting == candidate.setting);
    let timed = entrant.filter(|entrant| !entrant.speed_ups.is_empty());
    let mut trial = Trial::default();
    trial.engine = candidate.setting.engine_name().to_owned();
    trial.setting = candidate.setting.engine_yaml();
    trial.selector = candidate.setting.selector.to_owned();
    trial.pilots = timing(candidate.start, &candidate.speed_ups, rounds.longest);
    trial.timing = timed.map(|entrant| timing(entrant.start, &entrant.speed_ups, rounds.longest));
    trial.accuracy = accuracy(candidate);
    trial.replicas = candidate.replicas;
    trial.biases = candidate.bias.iter().flat_map(|finding| finding.biases()).filter_map(relative).collect();
    trial.variance_ratio = candidate.variance_ratio;
    trial.spread = candidate.spread;
    trial
}

/// The setting that stands for an engine: its best safe one, or else its best that may be safe, or else its best.
fn representative<'a>(pilots: &'a Pilots<'_>, engine: &'a str) -> Option<&'a Candidate> {
    // Only one of a setting's variants gets replicas, and it speaks for the others.
    let is_spoken_for = |candidate: &Candidate| {
        let mut variants = pilots.of_engine(engine).filter(|other| other.setting.is_a_variant_of(&candidate.setting));
        variants.any(|variant| variant.replicas > candidate.replicas.max(1))
    };
    let best_with = |verdict: Verdict| {
        pilots.of_engine(engine).find(|candidate| candidate.verdict() == verdict && !is_spoken_for(candidate))
    };
    [Verdict::Equivalent, Verdict::Undecided, Verdict::Biased].into_iter().find_map(best_with)
}

pub fn hold(
    problem: &Problem<'_>,
    processors: Processors,
    limit: &BiasLimit,
    budget: Duration,
    serial_runs: &mut SerialRuns,
) -> Result<Contest, Error> {
    let started = problem.clock.now();
    let budget = Budget::new(problem.clock, budget);
    let Tuned { pilots, study } =
        find_the_fastest_of_each_engine(problem, processors.count, limit, &budget, serial_runs)?;
    let engines: Vec<&str> = parallel_engines(problem.catalog).iter().map(|kind| kind.kind.name).collect();
    let representatives: Vec<&Candidate> =
        engines.iter().filter_map(|engine| representative(&pilots, engine)).collect();
    let rounds = Rounds::run(&pilots, &representatives, processors, budget.for_timing_every_engine(processors.count))?;

    let mut contest = Contest::default();
    contest.processors = processors;
    contest.serial_selector = pilots.serial.selector.to_owned();
    contest.serial_seconds = rounds.longest.serial_seconds / rounds.longest.share;
    contest.serial_deviation = serial_deviation(&study.results, &limit.observables);
    contest.exchange_seconds = pilots.prices.of_exchange();
    contest.trials = pilots.candidates.iter().map(|candidate| trial(candidate, &rounds)).collect();
    let slow_settings = pilots.of_slow_engines();
    for engine in engines {
        let fits = pilots.of_engine(engine).next().is_some()
            || slow_settings.iter().any(|setting| setting.engine_name() == engine);
        let is_timed = contest.trials.iter().any(|trial| trial.engine == engine && trial.timing.is_some());
        if fits && !is_timed {
            contest.too_slow.push(engine.to_owned());
        }
    }
    contest.seconds = (problem.clock.now() - started).as_secs_f64();
    Ok(contest)
}
