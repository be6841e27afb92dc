use std::collections::HashSet;
use std::time::{Duration, Instant};

use parkmc_analysis::wording::case_names;
use parkmc_core::model::Placements;
use parkmc_report::plain;
use parkmc_results::Manifest;
use parkmc_runner::{Catalog, Plan, PlannedCase};

use crate::Study;
use crate::arguments::WorkflowArguments;
use crate::error::{Error, Status};
use crate::launch::Launch;
use crate::messages::{self, EstimatedCase, Message};
use crate::summary::{self, columns, say};
use crate::units::{duration, memory};

/// Validate a workflow and print its cases, with estimates of time and memory
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parkmc check quickstart --set replicas=100")]
pub struct Arguments {
    #[command(flatten)]
    workflow: WorkflowArguments,
}

/// After this long, further cases are taken to cost as much per site and time as the last that was tried.
const PILOTS: Duration = Duration::from_secs(10);
/// Cases that could take days get a pilot of their own for longer.
const PILOTS_OF_SUSPECTS: Duration = Duration::from_secs(30);
/// What the program itself takes while it runs and stores the results.
const PROGRAM_BYTES: f64 = 55e6;
const MOST_WARNINGS: usize = 5;
const SECONDS_WORTH_RESCALING: f64 = 10.0;

/// About the seconds of one run of each case.
fn estimates(plan: &Plan) -> Vec<f64> {
    let started = Instant::now();
    let mut seconds_per_weight = 0.0;
    let mut estimates = Vec::new();
    for planned in plan.cases() {
        let budget = if planned.may_be_endless() { PILOTS_OF_SUSPECTS } else { PILOTS };
        if started.elapsed() < budget {
            let seconds = planned.estimate_seconds();
            // One case's days say nothing of the next one's.
            if planned.may_be_endless() && seconds_per_weight > 0.0 {
                estimates.push(seconds);
                continue;
            }
            seconds_per_weight = seconds / planned.weight();
        }
        estimates.push(seconds_per_weight * planned.weight());
    }
    estimates
}

fn warn(plan: &Plan, estimates: &[f64]) {
    let endless = plan.cases().iter().zip(estimates).filter_map(|(case, &seconds)| case.warning_if_endless(seconds));
    for warning in plan.warnings().iter().cloned().chain(endless.take(MOST_WARNINGS)) {
        summary::warn(warning);
    }
}

fn estimated_cases(study: &Study, estimates: &[f64]) -> Vec<EstimatedCase> {
    let numbers: Vec<usize> = (0..study.plan.cases().len()).collect();
    let names = case_names(&study.manifest, &numbers);
    let estimated = |planned: &PlannedCase| {
        let case = planned.case();
        EstimatedCase {
            case: case.number,
            settings: plain(&names[case.number]),
            lattice: case.lattice.to_string(),
            replicas: case.replicas,
            seconds_per_run: estimates[case.number],
            memory_bytes: PROGRAM_BYTES + planned.memory() + planned.results_memory(),
        }
    };
    study.plan.cases().iter().map(estimated).collect()
}

fn print_cases(study: &Study) {
    let Study { plan, manifest, .. } = study;
    let estimates = estimates(plan);
    let cases = estimated_cases(study, &estimates);
    let mut rows =
        vec![["case", "settings", "lattice", "replicas", "time per run", "memory"].map(str::to_owned).to_vec()];
    let mut total = 0.0;
    for case in &cases {
        total += case.seconds_per_run * f64::from(case.replicas);
        rows.push(vec![
            case.case.to_string(),
            case.settings.clone(),
            case.lattice.clone(),
            case.replicas.to_string(),
            duration(case.seconds_per_run),
            memory(case.memory_bytes),
        ]);
    }
    say(format!("{} is valid", manifest.name));
    columns("  ", &rows);
    say(format!(
        "  about {} on one core in all; times come from short pilots, and can be several times off",
        duration(total)
    ));
    if let Some(gpu) = manifest.gpus().first() {
        say(format!("  a run on {gpu} is timed alone, and small ones go side by side in far less than their sum"));
    }
    if plan.cases().iter().any(|planned| planned.case().steady_state.is_some()) {
        say("  a run to a steady state that outlasts its pilot is given its `until_seconds`, and may end far sooner");
    }
    print_stiff_steps(plan, &estimates);
    print_lattices(manifest);
    print_placements(plan);
    warn(plan, &estimates);
    messages::send(|| Message::Cases { name: &manifest.name, cases });
}

/// Those of the longest case, if it is long enough to matter. One that takes days gets a warning instead.
fn print_stiff_steps(plan: &Plan, estimates: &[f64]) {
    let longest = plan.cases().iter().zip(estimates).max_by(|(_, a), (_, b)| a.total_cmp(b));
    if let Some((planned, &seconds)) = longest
        && seconds >= SECONDS_WORTH_RESCALING
        && planned.warning_if_endless(seconds).is_none()
        && let Some(offer) = planned.offer_of_rescaling()
    {
        say(format!("  case {}: {offer}", planned.case().number));
    }
}

/// Each case's neighbours and start, unless an earlier case has the same.
fn print_lattices(manifest: &Manifest) {
    let mut printed = HashSet::new();
    for (number, case) in manifest.cases.iter().enumerate() {
        let declarations = case.declarations();
        let neighbors = declarations.neighbors.iter().map(|neighbors| format!("the neighbours are {neighbors}"));
        for statement in neighbors.chain(declarations.start.clone()) {
            if printed.insert(statement.clone()) {
                say(format!("  case {number}: {statement}"));
            }
        }
    }
}

/// How each pattern lies in a cell: once for each set of cases in which that is the same.
fn print_placements(plan: &Plan) {
    let mut printed: Vec<&[Placements]> = Vec::new();
    for planned in plan.cases() {
        let placements = &planned.system().properties().placements[..];
        if placements.is_empty() || printed.contains(&placements) {
            continue;
        }
        printed.push(placements);
        let lattice = planned.case().lattice;
        let sites = match lattice.sites_per_cell() {
            1 => "1 site".to_owned(),
            sites => format!("{sites} sites"),
        };
        say(format!("  case {}: the ways that each pattern lies in a cell of {sites}", planned.case().number));
        let row = |pattern: &Placements| {
            let each = match pattern.multiplicity {
                None => "each at the full rate".to_owned(),
                Some(1) => "each with the full energy".to_owned(),
                Some(multiplicity) => format!("each with 1/{multiplicity} of the energy"),
            };
            vec![pattern.name.clone(), pattern.per_cell.to_string(), each]
        };
        columns("    ", &placements.iter().map(row).collect::<Vec<_>>());
    }
}

pub fn run(arguments: &Arguments, catalog: &Catalog, launch: &mut Launch) -> Result<Status, Error> {
    let prepared = arguments.workflow.prepare(catalog, launch, Default::default())?;
    if launch.is_first() {
        prepared.studies.iter().for_each(print_cases);
    }
    Ok(Status::Done)
}
