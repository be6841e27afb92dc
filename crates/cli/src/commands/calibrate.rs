use std::fmt::Write;
use std::path::PathBuf;

use parkmc_runner::{
    Calibration, Catalog, MessagePrices, Plan, PlannedCase, cores, keyed_prices, measure_and_remember, this_machine,
};
use parkmc_workflow::Source;

use crate::arguments::Changes;
use crate::error::{Error, Status};
use crate::launch::Launch;
use crate::summary::{self, say};

const DEFAULT_CASE: &str = "{model: {kind: fractal, d_over_f: 1e5}, lattice: [256, 1024], sample_times: 1}";

/// Measure this machine's cost profile: on threads, or on ranks under mpirun
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  parkmc calibrate --out laptop.yaml\n  parkmc run quickstart --set cost_profile=laptop.yaml --fresh"
)]
pub struct Arguments {
    /// Time the model, selector and domain size of this workflow's last case [default: fractal growth on 256x1024]
    workflow: Option<PathBuf>,
    #[command(flatten)]
    changes: Changes,
    /// Threads to time [default: all cores, and at least 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(2..=1024))]
    workers: Option<u16>,
    /// Write the profile to this file too
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, catalog: &Catalog, launch: &mut Launch) -> Result<Status, Error> {
    let source = match &arguments.workflow {
        Some(workflow) => launch.select(workflow)?.sources.remove(0),
        None => Source { path: "calibrate".into(), text: DEFAULT_CASE.to_owned() },
    };
    let plan = Plan::of_any_size(source, &arguments.changes.overrides(), catalog)?;
    let case = plan.cases().last().expect("a workflow has a case");
    case.require_events_to_time().map_err(|error| plan.workflow().blame_case(case.case(), error))?;
    let threads = arguments.workers.map_or(cores().max(2), usize::from);
    let calibration = launch.calibrate(case, threads)?;
    if !launch.is_first() {
        return Ok(Status::Done);
    }
    let messages = if launch.is_alone() {
        measure_and_remember(&()).unwrap_or_else(|error| {
            summary::warn(format!("{error}, so the prices below are too high, and are not kept for projections"));
            calibration.messages
        })
    } else {
        calibration.messages
    };
    let profile = profile_yaml(case, &launch.describe_workers(threads), &calibration, messages);
    say(&profile);
    if let Some(path) = &arguments.out {
        std::fs::write(path, profile + "\n")
            .map_err(|error| Error::run_failed(format!("{}: {error}", path.display())))?;
    }
    Ok(Status::Done)
}

fn profile_yaml(case: &PlannedCase, workers: &str, calibration: &Calibration, messages: MessagePrices) -> String {
    let nanoseconds = 1e9 * calibration.serial_event;
    let mut profile = format!(
        "# Measured on {workers} of {}, for {} with {}.\n# The unit is one serial event: {nanoseconds:.1} ns.",
        this_machine().cpu,
        case.case().model.kind(),
        case.case().selector.kind(),
    );
    for (key, cost) in calibration.prices() {
        let _ = write!(profile, "\n{:<20}# {:.2} ns", format!("{key}: {cost:.4}"), cost * nanoseconds);
    }
    profile += "\n# For projections.";
    for (key, seconds) in keyed_prices(messages) {
        let _ = write!(profile, "\n{key}: {seconds:.3e}");
    }
    profile
}
