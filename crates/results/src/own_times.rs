//! Runs that were sampled at times of their own, such as after so many events.
//!
//! Their own samples are what is stored. To be averaged and compared, the runs of one problem are brought to common
//! times: those of its first run, as far as all of them reach.

use std::collections::BTreeMap;

use parkmc_core::engine::TIME_MEANS;
use serde::{Deserialize, Serialize};

use crate::{CaseInfo, Manifest, ObservableKind, Run, undeclared};

/// A run's samples as it took them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OwnSamples {
    /// In rising order.
    pub times: Vec<f64>,
    /// For each time in turn, each of the case's observables.
    pub values: Vec<f64>,
}

/// The straight line between the two points round a time.
fn interpolate(times: &[f64], values: &[f64], time: f64) -> f64 {
    let after = times.partition_point(|&known| known < time).min(times.len() - 1);
    if after == 0 || times[after] <= time {
        return values[after];
    }
    let share = (time - times[after - 1]) / (times[after] - times[after - 1]);
    (1.0 - share) * values[after - 1] + share * values[after]
}

/// The mean from one time to a later one, of values that each hold since the time before theirs.
fn mean_between(times: &[f64], values: &[f64], start: f64, end: f64) -> f64 {
    let mut mean = 0.0;
    let mut reached = start;
    for nth in times.partition_point(|&time| time <= start)..times.len() {
        if reached >= end {
            break;
        }
        let next = times[nth].min(end);
        mean += values[nth] * ((next - reached) / (end - start));
        reached = next;
    }
    mean
}

impl OwnSamples {
    /// The samples at other times, which must not go beyond its own. Between two of its own they are interpolated.
    pub fn at(&self, times: &[f64], observables: &[String]) -> Vec<f64> {
        let kinds: Vec<ObservableKind> = observables.iter().map(|name| undeclared::observable_kind(name)).collect();
        self.resampled(times, &kinds)
    }

    fn resampled(&self, times: &[f64], observables: &[ObservableKind]) -> Vec<f64> {
        let mut samples = vec![0.0; times.len() * observables.len()];
        for (column, observable) in observables.iter().enumerate() {
            let values: Vec<f64> = self.values.iter().copied().skip(column).step_by(observables.len()).collect();
            let mut last = 0.0;
            for (row, &time) in times.iter().enumerate() {
                samples[row * observables.len() + column] = match observable.spans_an_interval() {
                    true => mean_between(&self.times, &values, last, time),
                    false => interpolate(&self.times, &values, time),
                };
                last = time;
            }
        }
        samples
    }

    fn end(&self) -> f64 {
        self.times[self.times.len() - 1]
    }
}

/// A run's own samples, with its means over time in the place of those that are biased by following an event.
fn with_time_means(own: &OwnSamples, run: &Run) -> OwnSamples {
    let mut samples = own.clone();
    let observables = own.values.len() / own.times.len();
    for &[sample, observable, mean] in run.array(TIME_MEANS).iter().flat_map(|means| &means.points) {
        if let Some(value) = samples.values.get_mut(sample as usize * observables + observable as usize) {
            *value = mean;
        }
    }
    samples
}

/// What cases must share to be compared.
fn problem_of(case: &CaseInfo) -> String {
    let is_of_the_problem = |key: &str| key.starts_with("model.") || key == "lattice" || key == "start";
    let settings = case.settings.iter().filter(|(key, _)| is_of_the_problem(key));
    settings.map(|(key, value)| format!("{key}={value} ")).collect()
}

/// Steady means are the same at any time. The case's one sample is put at the mean end of its runs.
fn take_steady_means(case: &mut CaseInfo, runs: &mut [Run]) {
    let ends = runs.iter().filter_map(|run| run.own_samples.as_ref()).map(OwnSamples::end);
    case.sample_times = vec![ends.sum::<f64>() / runs.len() as f64];
    for run in runs {
        run.samples = run.own_samples.as_ref().map(|own| own.values.clone()).unwrap_or_default();
    }
}

/// Gives the cases that have such runs common times, and those runs their samples then.
pub fn bring_to_common_times(manifest: &mut Manifest, runs: &mut [Run]) {
    let mut cases = std::mem::take(&mut manifest.cases);
    for run in runs.iter().filter(|run| run.own_samples.is_some()) {
        cases[run.case].has_own_times = true;
    }
    for runs in runs.chunk_by_mut(|a, b| a.case == b.case) {
        let case = &mut cases[runs[0].case];
        if case.is_steady() {
            take_steady_means(case, runs);
        }
    }
    let mut by_problem: BTreeMap<String, Vec<&mut Run>> = BTreeMap::new();
    for run in runs.iter_mut().filter(|run| cases[run.case].has_own_times && !cases[run.case].is_steady()) {
        let case = &cases[run.case];
        if run.own_samples.is_none() {
            run.own_samples = Some(OwnSamples { times: case.sample_times.clone(), values: run.samples.clone() });
        }
        by_problem.entry(problem_of(case)).or_default().push(run);
    }
    for runs in by_problem.into_values() {
        let all_own = || runs.iter().filter_map(|run| run.own_samples.as_ref());
        let end = all_own().map(OwnSamples::end).fold(f64::INFINITY, f64::min);
        let first_times = all_own().take(1).flat_map(|own| own.times.iter().copied());
        let times: Vec<f64> = first_times.filter(|&time| time < end).chain([end]).collect();
        // Another code's samples are as they were taken, and like is compared with like.
        let has_imports = runs.iter().any(|run| cases[run.case].is_imported());
        for run in runs {
            let case = &mut cases[run.case];
            case.sample_times.clone_from(&times);
            let Some(own) = &run.own_samples else { continue };
            let kinds: Vec<ObservableKind> =
                case.observables.iter().map(|name| manifest.observable_kind(name)).collect();
            run.samples = match has_imports {
                true => own.resampled(&times, &kinds),
                false => with_time_means(own, run).resampled(&times, &kinds),
            };
        }
    }
    manifest.cases = cases;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_state_is_interpolated_and_a_frequency_keeps_its_events() {
        let own = OwnSamples { times: vec![0.0, 1.0, 3.0], values: vec![0.0, 0.0, 0.5, 4.0, 0.9, 1.0] };
        let observables = ["coverage.A", "frequency.p"].map(str::to_owned);
        assert_eq!(own.at(&own.times, &observables), own.values);
        assert_eq!(own.at(&[2.0, 3.0], &observables), [0.7, 2.5, 0.9, 1.0]);
    }
}
