use std::cell::OnceCell;
use std::ops::Range;

use parkmc_results::{CaseInfo, FIGURE_COLUMNS, Manifest, REQUESTED_COLUMNS, Results, Run};
use parkmc_settings::formula::Formula;
use parkmc_settings::{Node, SettingError};

use crate::estimate::Resamples;
use crate::filter::{is_overridden, property, property_names};
use crate::{Estimate, serial_partners, stats};

const RUN_COLUMNS: [&str; 4] = ["events", "wall_seconds", "setup_seconds", "workers"];
const ARRAY_COLUMNS: [&str; 3] = ["x", "y", "value"];
const STATISTICS: [&str; 5] = ["mean", "median", "sd", "serial", "next"];
const WALL_CLOCK_COLUMNS: [&str; 4] = ["wall_seconds", "setup_seconds", "serial_seconds", "efficiency_measured"];
const PROJECTED_COLUMNS: [&str; 2] = ["seconds_projected", "efficiency_projected"];

/// A formula over a case's settings, columns and observables.
///
/// A bare name is its mean over the replicas. `mean(…)`, `median(…)` and `sd(…)` work out their argument for each
/// replica first. `serial(…)` is the value in the matching serial case, and `next(…)` at the next sample time.
#[derive(Clone, Debug)]
pub struct Quantity {
    text: String,
    formula: Formula,
}

/// Where in the results a quantity is wanted.
#[derive(Clone, Debug)]
pub(crate) struct Place<'a> {
    pub case: usize,
    /// The samples that observables are averaged over.
    pub samples: Range<usize>,
    /// An array's name, and a position in it.
    pub element: Option<(&'a str, usize)>,
}

/// The samples within a window of time; the last one if there is no window.
pub(crate) fn samples_in(case: &CaseInfo, window: Option<[f64; 2]>) -> Range<usize> {
    let times = &case.sample_times;
    window.map_or(times.len() - 1..times.len(), |[from, to]| {
        times.partition_point(|&time| time < from)..times.partition_point(|&time| time <= to)
    })
}

/// Results with their resamples.
pub(crate) struct Data<'a> {
    pub results: &'a Results,
    resamples: Vec<OnceCell<Resamples>>,
    partners: OnceCell<Vec<Option<usize>>>,
}

impl<'a> Data<'a> {
    pub fn new(results: &'a Results) -> Self {
        Self { results, partners: OnceCell::new(), resamples: vec![OnceCell::new(); results.manifest().cases.len()] }
    }

    /// Seeded by the runs, so that cases on the same draws are resampled alike.
    fn resamples(&self, case: usize) -> &Resamples {
        let runs = self.results.runs_of(case);
        self.resamples[case].get_or_init(|| Resamples::new(runs.len(), runs.first().map_or(0, |run| run.seed)))
    }
}

impl Quantity {
    /// Reads a formula, and refuses a name that no case has. An array's `x`, `y` and `value` count if `in_array`.
    pub fn read(node: &Node<'_>, manifest: &Manifest, in_array: bool) -> Result<Self, SettingError> {
        let mut names = property_names(manifest);
        names.extend(manifest.cases.iter().flat_map(|case| &case.observables).map(String::as_str));
        names.extend(
            FIGURE_COLUMNS.iter().chain(&RUN_COLUMNS).chain(&["time"]).chain(ARRAY_COLUMNS.iter().filter(|_| in_array)),
        );
        names.extend(REQUESTED_COLUMNS);
        names.extend(manifest.counters().into_iter().map(|counter| counter.name.as_str()));
        names.sort_unstable();
        names.dedup();
        let text = node.text()?;
        // The command line may have replaced the cases that had a setting.
        let is_gone = |name: &String| is_overridden(manifest) && name.contains('.') && !names.contains(&name.as_str());
        let formula = node.formula(&names, &STATISTICS).or_else(|error| {
            Formula::parse(&text, &STATISTICS).ok().filter(|formula| formula.names().iter().any(is_gone)).ok_or(error)
        })?;
        Ok(Self { text, formula })
    }

    /// Reads a formula that is written as the key of `node`.
    pub(crate) fn named(key: &str, node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        Self::read(&Node::new(Some(&key.into()), ""), manifest, false)
            .map_err(|error| node.error(error.cause, error.cure))
    }

    /// As it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names in it.
    pub fn names(&self) -> Vec<String> {
        self.formula.names()
    }

    /// Whether it depends on the wall clock.
    pub fn is_measured(&self) -> bool {
        self.names().iter().any(|name| WALL_CLOCK_COLUMNS.contains(&name.as_str()))
    }

    /// Whether it depends on the time of a serial run beside each parallel one.
    pub fn needs_serial_times(&self) -> bool {
        self.names().iter().any(|name| ["serial_seconds", "efficiency_measured"].contains(&name.as_str()))
    }

    /// Whether it depends on a projection.
    pub fn is_projected(&self) -> bool {
        self.names().iter().any(|name| PROJECTED_COLUMNS.contains(&name.as_str()))
    }

    /// Whether it depends on a cost model, and not on the wall clock.
    pub fn is_modelled(&self) -> bool {
        !self.is_measured()
            && !self.is_projected()
            && self.names().iter().any(|name| ["efficiency_ideal", "efficiency_modelled"].contains(&name.as_str()))
    }

    pub(crate) fn estimate(&self, data: &Data<'_>, place: &Place<'_>) -> Estimate {
        estimate(&self.formula, data, place)
    }

    /// Its value in each replica, averaged over some samples.
    pub(crate) fn per_replica(&self, results: &Results, case: usize, samples: Range<usize>) -> Vec<f64> {
        per_replica(&self.formula, results, &Place { case, samples, element: None })
    }
}

fn is_statistic(part: &Formula) -> bool {
    matches!(part, Formula::Name(_)) || matches!(part, Formula::Call(name, _) if STATISTICS.contains(&name.as_str()))
}

fn estimate(formula: &Formula, data: &Data<'_>, place: &Place<'_>) -> Estimate {
    if is_statistic(formula) {
        return statistic(formula, data, place);
    }
    let mut parts = Vec::new();
    formula.evaluate(&mut |part| is_statistic(part).then(|| parts.push(statistic(part, data, place))).map(|()| 0.0));
    Estimate::combine(&parts.iter().collect::<Vec<_>>(), |values| {
        let mut values = values.iter().copied();
        formula.evaluate(&mut |part| if is_statistic(part) { values.next() } else { None })
    })
}

fn statistic(part: &Formula, data: &Data<'_>, place: &Place<'_>) -> Estimate {
    let manifest = data.results.manifest();
    let nothing = Estimate::exact(f64::NAN);
    let case = &manifest.cases[place.case];
    let resamples = data.resamples(place.case);
    let mean = |formula: &Formula| resamples.mean(&per_replica(formula, data.results, place));
    let (function, argument) = match part {
        Formula::Call(function, argument) => (function.as_str(), argument.as_ref()),
        Formula::Name(name) if name == "time" => {
            return case
                .sample_times
                .get(place.samples.clone())
                .map_or(nothing, |times| Estimate::exact(stats::mean(times)));
        }
        Formula::Name(name) => return property(case, name).as_f64().map_or_else(|| mean(part), Estimate::exact),
        _ => unreachable!("only names and calls are statistics"),
    };
    match function {
        "mean" => mean(argument),
        "median" => resamples.estimate(&per_replica(argument, data.results, place), stats::median),
        "sd" => {
            let square = Formula::Binary('*', Box::new([argument.clone(), argument.clone()]));
            let count = (data.results.runs_of(place.case).len() * place.samples.len()) as f64;
            let deviation =
                |moments: &[f64]| ((moments[1] - moments[0].powi(2)).max(0.0) * count / (count - 1.0)).sqrt();
            Estimate::combine(&[&mean(argument), &mean(&square)], deviation)
        }
        "serial" => data.partners.get_or_init(|| serial_partners(manifest))[place.case]
            .map_or(nothing, |case| estimate(argument, data, &Place { case, ..place.clone() })),
        _ if place.samples.end >= case.sample_times.len() => nothing,
        _ => estimate(
            argument,
            data,
            &Place { samples: place.samples.start + 1..place.samples.end + 1, ..place.clone() },
        ),
    }
}

fn per_replica(formula: &Formula, results: &Results, place: &Place<'_>) -> Vec<f64> {
    let case = &results.manifest().cases[place.case];
    let of_run = |run: &Run| {
        let sum: f64 =
            place.samples.clone().map(|sample| formula.with(|name| lookup(case, run, sample, place, name))).sum();
        sum / place.samples.len() as f64
    };
    // Only one replica keeps a picture.
    let has_element = |run: &&Run| place.element.is_none_or(|(array, _)| run.array(array).is_some());
    results.runs_of(place.case).iter().filter(has_element).map(of_run).collect()
}

/// NaN where a name does not apply.
fn lookup(case: &CaseInfo, run: &Run, sample: usize, place: &Place<'_>, name: &str) -> f64 {
    if let Some(observable) = case.observables.iter().position(|observable| observable == name) {
        return run.samples[sample * case.observables.len() + observable];
    }
    let in_array = || {
        let (array, position) = place.element?;
        Some(run.array(array)?.points.get(position)?[ARRAY_COLUMNS.iter().position(|&column| column == name)?])
    };
    match name {
        "time" => case.sample_times[sample],
        "events" => run.events as f64,
        "wall_seconds" => run.wall_seconds,
        "setup_seconds" => run.setup_seconds,
        "workers" => run.workers as f64,
        _ => in_array()
            .or_else(|| run.figures.get(name).copied())
            .or_else(|| property(case, name).as_f64())
            .unwrap_or(f64::NAN),
    }
}
