//! More replicas of the approximate candidates whose bias decides the advice.

use std::path::{Path, PathBuf};
use std::time::Instant;

use parkmc_analysis::Verdict;
use parkmc_analysis::bias::confidence_of_look;
use parkmc_analysis::stats::{excess_variance, mean};
use parkmc_core::settings::suggest;
use parkmc_report::{Layout, Report};
use parkmc_results::{Results, Run};
use parkmc_runner::{PlannedCase, Resources, Task, cores, run_on_threads};
use parkmc_workflow::Overrides;
use serde_json::{Value, json};

use super::budget::seconds_until;
use super::pilots::{Candidate, FEWEST_REPLICAS, Pilots};
use super::problem::{Setting, source};
use crate::Study;
use crate::error::Error;

/// That every verdict is right, over all settings, observables and looks.
const CONFIDENCE: f64 = 0.95;
/// The chance that runs which spread as serial ones do are said to spread more, in any observable.
const SPREAD_FALSE_ALARM: f64 = 0.002;
/// Later looks would need more confidence than a check can be given.
const MOST_LOOKS: u32 = 200;
/// The candidates whose bias is pursued at one time.
const CONTENDERS: usize = 3;
/// A batch of replicas is started only if there is time for this many times its estimate.
const CAUTION: f64 = 1.5;

pub struct BiasStudy<'a> {
    pub title: &'a str,
    pub observables: Vec<String>,
    pub max_bias: f64,
}

/// The pilots as one workflow. Its case 0 is the serial one.
pub struct Judged {
    study: Study,
    /// By case.
    settings: Vec<Setting>,
    /// What a run of each case takes on one core.
    seconds: Vec<f64>,
    results: Results,
    /// How often the biases have been judged.
    looks: u32,
}

struct Wanted {
    case: usize,
    replicas: usize,
}

impl BiasStudy<'_> {
    /// Refuses a name that the model does not have, before any time is spent.
    pub fn check_observables(&self, case: &PlannedCase) -> Result<(), Error> {
        let known = case.info().observables;
        // A name with any of these characters is a formula, which the check itself reads.
        let is_unknown = |name: &&String| !known.contains(name) && !name.contains(['(', ' ', '*', '/', '+', '-', '^']);
        let Some(name) = self.observables.iter().find(is_unknown) else { return Ok(()) };
        let cure = suggest(name, known.iter().map(String::as_str));
        Err(Error::bad_input(format!("--observables: the model has no `{name}`\n  help: {cure}")))
    }

    /// Doubles the replicas of the undecided candidates that would beat the best safe setting, while time allows. A
    /// shortened pilot says nothing sure about the bias of the whole run, so then there is nothing to decide.
    pub fn decide(&self, pilots: &mut Pilots<'_>, deadline: Instant) -> Result<Judged, Error> {
        let mut judged = self.gather(pilots)?;
        while pilots.share == 1.0 && judged.looks < MOST_LOOKS {
            let wanted = judged.next_batch(pilots);
            if wanted.is_empty() || CAUTION * judged.seconds_for(&wanted) > seconds_until(deadline) {
                break;
            }
            judged.run(&wanted)?;
            judged.start_look();
            judged.update(pilots, &self.observables);
        }
        Ok(judged)
    }

    /// The workflow of the candidates that were projected on the longest pilot, or else on the start.
    fn gather(&self, pilots: &Pilots<'_>) -> Result<Judged, Error> {
        let share = pilots.candidates.iter().map(|candidate| candidate.share).reduce(f64::max).unwrap_or(pilots.share);
        let longest: Vec<&Candidate> = pilots.candidates.iter().filter(|candidate| candidate.share == share).collect();
        let mut settings = vec![pilots.serial.clone()];
        settings.extend(longest.iter().map(|candidate| candidate.setting.clone()));
        let mut workflow = pilots.problem.workflow(&settings, share);
        let has_bias = share == 1.0 && longest.iter().any(|candidate| !candidate.is_exact);
        self.add_report(&mut workflow, has_bias, share * pilots.problem.end_time());
        let study = Study::new(source(&workflow), &Overrides::default(), pilots.problem.catalog)?;

        let mut seconds = vec![pilots.serial_seconds + pilots.pilot(&pilots.serial).setup_seconds()];
        let mut runs = Vec::new();
        for (case, candidate) in (1..).zip(longest) {
            let mut run = candidate.run.clone();
            let domains = study.plan.cases()[case].engine().domains() as f64;
            run.case = case;
            run.figures.insert("efficiency_projected".to_owned(), candidate.projected_speed_up() / domains);
            // A projection runs everything twice.
            seconds.push(run.wall_seconds / 2.0);
            runs.push(run);
        }
        Ok(Judged { results: Results::new(study.manifest.clone(), runs), study, settings, seconds, looks: 0 })
    }

    fn add_report(&self, workflow: &mut Value, has_bias: bool, end_time: f64) {
        let shown = &self.observables[0];
        let approximate = json!({"exact": false});
        let mut figures = vec![json!({
            "name": "efficiency", "x": "engine.kind", "y": "efficiency_projected", "series": "selector.kind",
            "style": "points", "caption": "Each setting that had a pilot of the greatest length.",
        })];
        workflow["checks"] = json!([]);
        if has_bias {
            workflow["checks"] = json!([{
                "kind": "bias", "where": approximate, "observables": self.observables, "relative_margin": self.max_bias,
                "confidence": CONFIDENCE,
            }]);
            figures.push(json!({
                "name": "bias", "x": "efficiency_projected", "y": format!("'{shown}' / serial('{shown}') - 1"),
                "y_label": format!("relative bias of {shown}"), "window": [0, end_time],
                "where": approximate, "series": "engine.kind", "style": "points", "curves": {"": "0"},
                "caption": "A point without an error bar is one run, and shows mostly noise.",
            }));
        }
        workflow["report"] = json!({"title": self.title, "figures": figures});
    }
}

impl Judged {
    fn case_of(&self, candidate: &Candidate) -> Option<usize> {
        self.settings.iter().position(|setting| *setting == candidate.setting)
    }

    /// Those with the fewest replicas go first, so that one which lies at the very margin cannot take all the time.
    fn next_batch(&self, pilots: &Pilots<'_>) -> Vec<Wanted> {
        let faster = pilots.candidates.iter().take_while(|candidate| !candidate.is_safe() && candidate.merit() > 1.0);
        let mut open: Vec<&Candidate> = faster.filter(|candidate| candidate.verdict() == Verdict::Undecided).collect();
        open.sort_by_key(|candidate| candidate.replicas);
        let doubled = |candidate: &Candidate| {
            Some(Wanted { case: self.case_of(candidate)?, replicas: (2 * candidate.replicas).max(FEWEST_REPLICAS) })
        };
        let mut wanted: Vec<Wanted> = open.into_iter().filter_map(doubled).take(CONTENDERS).collect();
        let most = wanted.iter().map(|wanted| wanted.replicas).max();
        if let Some(most) = most {
            // All are compared with the serial case, so it gets more.
            wanted.push(Wanted { case: 0, replicas: 2 * most });
        }
        wanted
    }

    fn tasks(&self, wanted: &[Wanted]) -> Vec<Task> {
        let mut tasks = Vec::new();
        for &Wanted { case, replicas } in wanted {
            let done = self.results.runs_of(case).len();
            tasks.extend((done..replicas).map(|replica| Task { case, replica: replica as u32 }));
        }
        tasks
    }

    fn seconds_for(&self, wanted: &[Wanted]) -> f64 {
        /// Keeping and judging a run.
        const BOOKKEEPING_SECONDS: f64 = 1e-4;
        let seconds = |task: &Task| self.seconds[task.case] + BOOKKEEPING_SECONDS;
        self.tasks(wanted).iter().map(seconds).sum::<f64>() / cores() as f64
    }

    fn run(&mut self, wanted: &[Wanted]) -> Result<(), Error> {
        let tasks = self.tasks(wanted);
        let mut added = Vec::new();
        let keep = |mut run: Run| {
            // A case is projected as a whole.
            if let Some(first) = self.results.runs_of(run.case).first()
                && let Some(&efficiency) = first.figures.get("efficiency_projected")
            {
                run.figures.insert("efficiency_projected".to_owned(), efficiency);
            }
            added.push(run);
            Ok(())
        };
        let resources = Resources { workers: Some(1), ..Resources::default() };
        let failures = run_on_threads(&self.study.plan, &tasks, resources, &(), keep).map_err(Error::run_failed)?;
        for Wanted { case, .. } in wanted {
            let of_case = added.iter().filter(|run| run.case == *case);
            let seconds: Vec<f64> = of_case.map(|run| run.wall_seconds + run.setup_seconds).collect();
            if !seconds.is_empty() {
                self.seconds[*case] = mean(&seconds);
            }
        }
        let (manifest, runs) = std::mem::take(&mut self.results).into_parts();
        self.results = Results::new(manifest, [runs, added].concat());
        failures.first().map_or(Ok(()), |failure| Err(Error::run_failed(failure)))
    }

    /// Each look is a chance of a wrong verdict, so it gets its own share of the level.
    fn start_look(&mut self) {
        self.looks += 1;
        let (mut manifest, runs) = std::mem::take(&mut self.results).into_parts();
        manifest.workflow["checks"][0]["confidence"] = confidence_of_look(CONFIDENCE, self.looks).into();
        self.study.layout = Layout::read(&manifest).expect("only the confidence has changed");
        self.results = Results::new(manifest, runs);
    }

    fn update(&self, pilots: &mut Pilots<'_>, observables: &[String]) {
        let report = Report::new(&self.study.layout, &self.results);
        for candidate in pilots.candidates.iter_mut().filter(|candidate| !candidate.is_exact) {
            let Some(case) = self.case_of(candidate) else { continue };
            candidate.replicas = self.results.runs_of(case).len();
            candidate.bias =
                report.findings().iter().find(|finding| finding.is_bias() && finding.cases == [case]).cloned();
            candidate.spread = spread(&self.results, case, observables);
        }
        pilots.rank();
    }

    /// Returns the path of its page.
    pub fn write_report(&self, folder: &Path) -> Result<PathBuf, Error> {
        Ok(Report::new(&self.study.layout, &self.results).write(folder)?)
    }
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

/// The most by which a case's variance surely exceeds that of case 0, over the observables.
fn spread(results: &Results, case: usize, observables: &[String]) -> Option<f64> {
    if results.runs_of(case).len() < FEWEST_REPLICAS {
        return None;
    }
    let chance = SPREAD_FALSE_ALARM / observables.len() as f64;
    let excess = |observable: &String| {
        excess_variance(&means_over_time(results, case, observable), &means_over_time(results, 0, observable), chance)
    };
    observables.iter().filter_map(excess).reduce(f64::max)
}

#[cfg(test)]
mod tests {
    use parkmc_runner::{Catalog, Plan};

    use super::*;

    #[test]
    fn null_events_spread_the_runs_and_an_exact_engine_does_not() {
        let workflow = json!({
            "model": {"kind": "fractal", "d_over_f": 10}, "lattice": [64, 64], "sample_times": [0.5, 1], "replicas": 32,
            "sweep": {"engine": ["serial", "seam", {"kind": "null-event", "subcell": 4}]},
        });
        let plan = Plan::new(source(&workflow), &Overrides::default(), &Catalog::default()).unwrap();
        let mut runs = Vec::new();
        let keep = |run| {
            runs.push(run);
            Ok(())
        };
        run_on_threads(&plan, &plan.tasks(), Resources::default(), &(), keep).unwrap();
        let results = Results::new(plan.manifest(Default::default()), runs);
        let observables = ["coverage".to_owned(), "width".to_owned()];
        assert_eq!(spread(&results, 1, &observables), None);
        assert!(spread(&results, 2, &observables).unwrap() > 5.0);
    }
}
