//! `advise`: which setting solves a problem soonest. The stages, each with its share of the budget:
//!
//! 1. The selectors race on the serial engine.
//! 2. Every engine's settings are projected on a short start of the run.
//! 3. The best of those are projected on a longer one, or on the whole.
//! 4. Approximate ones that would win get replicas until their bias is decided.
//! 5. The winner is run by the clock, in turns with the serial engine.

mod bias;
mod budget;
mod candidates;
mod clock;
mod pilots;
mod print;
mod problem;
mod serial;

use std::path::{Path, PathBuf};
use std::time::Duration;

use parkmc_runner::{Catalog, PlannedCase, message_prices};

use crate::arguments::WorkflowArguments;
use crate::error::{Error, Status};
use crate::launch::Launch;
use crate::units::{seconds, share};
use bias::BiasStudy;
use budget::{Budget, Stage};
use pilots::Pilots;
use problem::Problem;

/// Find the engine and settings that solve a workflow's first case soonest, within a bias
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  parkmc advise co-oxidation --domains 4 --max-bias 0.02 --set model.parameters.y=0.47"
)]
pub struct Arguments {
    #[command(flatten)]
    workflow: WorkflowArguments,
    /// The number of processors
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    domains: u32,
    /// The bias allowed in each observable's mean over the samples, as a share of the serial mean
    #[arg(long, value_name = "X", value_parser = share)]
    max_bias: f64,
    /// The time that it may take
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds)]
    budget: Duration,
    /// The observables that must keep within the bias [default: all of the model's, with its processes' frequencies]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    observables: Vec<String>,
    /// Where the report goes [default: reports/NAME-advice]
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
}

fn observables_of(case: &PlannedCase) -> Vec<String> {
    case.info().observables.into_iter().take_while(|name| name != "events_per_site").collect()
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Error> {
    let budget = Budget::new(arguments.budget);
    let asked = arguments.workflow.prepare(catalog, &mut Launch::Alone, Default::default())?.studies.remove(0);
    let first = &asked.plan.cases()[0];
    let problem = Problem::new(&asked.manifest.name, first, catalog)?;
    let title = format!("Advice for {} on {} processors", asked.manifest.name, arguments.domains);
    let observables =
        if arguments.observables.is_empty() { observables_of(first) } else { arguments.observables.clone() };
    let study = BiasStudy { title: &title, observables, max_bias: arguments.max_bias };
    study.check_observables(first)?;
    let engines = candidates::engines(&problem, arguments.domains)?;
    let prices = message_prices(&first.case().cost_profile, &());

    let race = serial::race(&problem, budget.for_a_screening_pilot(engines.len()), budget.end_of(Stage::Serial))?;
    let settings = candidates::with_selectors(&problem, &engines, &race.selectors);
    let mut pilots = Pilots::screen(&problem, &race, settings, prices, budget.end_of(Stage::Screening))?;
    pilots.lengthen(budget.for_a_final_pilot(), budget.end_of(Stage::Finals))?;
    let judged = study.decide(&mut pilots, budget.end_of(Stage::Bias))?;
    let check = clock::confirm(&mut pilots, arguments.domains, budget.end_of(Stage::Clock))?;

    let folder = arguments.report.clone().unwrap_or_else(|| Path::new("reports").join(problem.name()));
    let report = judged.write_report(&folder)?;
    print::Advice { title: &title, domains: arguments.domains, pilots: &pilots, check }.print(&folder, &report)?;
    Ok(Status::Done)
}
