//! Importing the folder in which Zacros has run.

use std::path::Path;

use parkmc_import::{RowMatching, Samples, ZacrosOutput};
use parkmc_results::{CaseInfo, Results, ResultsError};
use parkmc_runner::Plan;
use parkmc_workflow::Overrides;
use serde_json::json;

use super::Arguments;
use crate::error::Error;
use crate::launch::Launch;
use crate::progress::Progress;
use crate::summary::say;
use crate::{Catalog, RunOptions, Study, bundled, signals};

/// Our own runs, where there are none yet.
const REPLICAS: usize = 39;
const MOST_SAMPLES: usize = 200;

/// What the imported run adds to the results.
pub struct Imported {
    pub samples: Samples,
    /// Given if they are not those of the serial case.
    pub own_times: Option<Vec<f64>>,
}

/// The folder's model, sampled as Zacros has sampled it.
fn our_study(folder: &Path, output: &ZacrosOutput, catalog: &Catalog) -> Result<Study, Error> {
    let source = bundled::of_model_folder(folder).ok_or_else(|| {
        let cure = "put the run's input files beside its output, or name results of its model after --into";
        Error::bad_input(format!("{} has no model to run\n  help: {cure}", folder.display()))
    })?;
    // A state just after an event is not a typical one, so a run that was sampled by its events is matched in that.
    let sample_times = match output.events_between_rows() {
        Some(events) => {
            json!({"every_events": events, "until_events": output.events(), "until": null, "until_seconds": null})
        }
        None => {
            let stride = output.times().len().div_ceil(MOST_SAMPLES);
            output.times().iter().rev().step_by(stride).rev().copied().collect()
        }
    };
    let set = vec![format!("sample_times={sample_times}"), format!("replicas={REPLICAS}")];
    Study::new(source, &Overrides { full: false, set }, catalog)
}

/// The results to import into. Our own runs are done if there are none, and finished if an earlier import has begun them.
pub fn results_for(folder: &Path, output: &ZacrosOutput, into: &Path, catalog: &Catalog) -> Result<Results, Error> {
    let study = match Results::read(into) {
        Err(ResultsError::Missing(_)) => our_study(folder, output, catalog)?,
        Err(error) => return Err(error.into()),
        Ok(results) => {
            let has_begun = |study: &Study| {
                let stored = results.manifest();
                stored.workflow == study.manifest.workflow && stored.cases[0].key == study.manifest.cases[0].key
            };
            let is_short = results.runs_of(0).len() < REPLICAS;
            match is_short.then(|| our_study(folder, output, catalog).ok()).flatten().filter(has_begun) {
                Some(study) => study,
                None => return Ok(results),
            }
        }
    };
    run_ours(&study, output, into)?;
    Ok(Results::read(into)?)
}

fn run_ours(study: &Study, output: &ZacrosOutput, into: &Path) -> Result<(), Error> {
    study.plan.require_room(1)?;
    let initial = study.plan.cases()[0].initial_values();
    output.require_conditions_of(&study.manifest.cases[0], Some(&initial)).map_err(Error::bad_input)?;
    say(format!("{}: running {REPLICAS} replicas of about {} events each", study.name(), output.events()));
    let stop = signals::on_signal()?;
    let options = RunOptions { stop: &stop, watcher: &Progress::of(study.name()), ..RunOptions::default() };
    let simulated = study.fill(into, &options, &mut Launch::Alone)?;
    simulated.failures.first().map_or(Ok(()), |failure| Err(Error::run_failed(failure)))
}

/// The counts are divided by the serial case's sites, so the run must have had as many.
fn check_lattice(folder: &Path, serial: &CaseInfo, catalog: &Catalog) -> Result<Option<String>, Error> {
    let Some(source) = bundled::of_model_folder(folder) else {
        return Ok(Some(format!(
            "{} has no input files, so its lattice is taken to have {} sites",
            folder.display(),
            serial.sites
        )));
    };
    let plan = Plan::of_any_size(source, &Overrides::default(), catalog)?;
    let sites = u64::from(plan.cases()[0].case().lattice.sites());
    if sites != serial.sites {
        let cause = format!("its lattice has {sites} sites, and the serial case's {}", serial.sites);
        return Err(Error::bad_input(format!("{}: {cause}\n  help: name a new folder after --into", folder.display())));
    }
    Ok(None)
}

/// A case's observables at time 0, if it was sampled then and is read from a folder, whose seeds are exact counts.
fn initial_values(results: &Results, case: usize) -> Option<&[f64]> {
    let info = &results.manifest().cases[case];
    let run = results.runs_of(case).first().filter(|_| info.sample_times[0] == 0.0 && info.inputs.is_some())?;
    Some(&run.samples[..info.observables.len()])
}

pub fn read(
    arguments: &Arguments,
    outputs: &[ZacrosOutput],
    results: &Results,
    serial: usize,
    catalog: &Catalog,
) -> Result<Imported, Error> {
    let initial = initial_values(results, serial);
    let serial = &results.manifest().cases[serial];
    // Runs with times of their own are all brought to common ones later.
    let own_times = (serial.has_own_times && outputs.len() == 1).then(|| outputs[0].times().to_vec());
    let times = own_times.as_ref().unwrap_or(&serial.sample_times);
    let matching = RowMatching {
        tolerance: if own_times.is_some() { 0.0 } else { arguments.time_tolerance },
        may_interpolate: arguments.interpolate || serial.has_own_times,
    };
    let mut all = Samples::default();
    for (folder, output) in arguments.files.iter().zip(outputs) {
        all.warnings.extend(check_lattice(folder, serial, catalog)?);
        output.require_conditions_of(serial, initial).map_err(Error::bad_input)?;
        let samples = output.samples(serial, times, matching).map_err(Error::bad_input)?;
        if !all.replicas.is_empty() && samples.observables != all.observables {
            let cure = "import the runs with and without process statistics apart";
            return Err(Error::bad_input(format!(
                "{} has other observables than the first\n  help: {cure}",
                folder.display()
            )));
        }
        if output.events_between_rows().is_some() && !serial.has_own_times {
            all.warnings.push(format!(
                "{} was sampled by its events and ours by the time, so short-lived states are overrepresented in it",
                folder.display()
            ));
        }
        all.observables = samples.observables;
        all.origins = samples.origins;
        all.interpolated |= samples.interpolated;
        all.replicas.extend(samples.replicas);
        all.warnings.extend(samples.warnings);
    }
    Ok(Imported { samples: all, own_times })
}
