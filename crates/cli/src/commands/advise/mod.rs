mod candidates;
mod pilots;
mod study;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use parkmc_analysis::rounding::significant;
use parkmc_analysis::{Table, Verdict};
use parkmc_report::Report;
use parkmc_runner::{Catalog, PlannedCase};

use crate::prepared::WorkflowArguments;
use crate::stop::{Status, Stop};
use crate::summary::{say, table};
use crate::units::{counted, duration, seconds, share};
use candidates::yaml;
use pilots::{Pilots, Standing};
use study::Study;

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
    /// The time for pilots
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds)]
    budget: Duration,
    /// The observables that must keep within the bias [default: all of the model's, with its processes' frequencies]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    observables: Vec<String>,
    /// Where the report goes [default: reports/NAME-advice]
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
}

/// Rows that the table shows below the advised one.
const RUNNERS_UP: usize = 5;

fn observables_of(case: &PlannedCase) -> Vec<String> {
    case.info().observables.into_iter().take_while(|name| name != "events_per_site").collect()
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Stop> {
    let (deadline, domains) = (Instant::now() + arguments.budget, arguments.domains);
    let asked = arguments.workflow.prepare(catalog)?.1.remove(0);
    let (name, first) = (&asked.manifest.name, &asked.plan.cases()[0]);
    let study = Study::new(name, first, domains, arguments.budget, catalog)?;
    let observables = if arguments.observables.is_empty() { &observables_of(first) } else { &arguments.observables };
    let title = format!("Advice for {name} on {domains} processors");
    let prepared = study.prepare(&title, observables, arguments.max_bias, catalog)?;

    let mut pilots = Pilots::new(&prepared.plan, &prepared.layout);
    pilots.run(&(0..study.cases.len()).map(|case| (case, if case == 0 { 4 } else { 1 })).collect::<Vec<_>>())?;
    // A shortened pilot says nothing sure about the bias of the whole run, so there is nothing to decide.
    if study.share == 1.0 {
        pilots.decide(deadline)?;
    }

    let (ranking, serial_seconds) = (pilots.ranking(), pilots.mean_of(0, |run| run.wall_seconds) / study.share);
    let best = ranking.iter().position(|standing| standing.verdict() == Verdict::Equivalent);
    let shown = best.map_or(ranking.len(), |best| ranking.len().min(best + 1 + RUNNERS_UP));
    say(format!("{title}, from its first case:\n"));
    table("", &rows(&ranking[..shown], &study, serial_seconds / f64::from(domains)));
    say("");
    if shown < ranking.len() {
        say(format!("The report also has {}.", counted(ranking.len() - shown, "slower setting")));
    }
    say_limits(&study, serial_seconds);
    let folder = arguments.report.clone().unwrap_or_else(|| Path::new("reports").join(&prepared.manifest.name));
    say(format!("report: {}", Report::new(&prepared.layout, &pilots.results).write(&folder)?.display()));
    match best.map(|best| &ranking[best]).filter(|best| best.efficiency * f64::from(domains) > 1.0) {
        Some(best) => say(format!(
            "\n# The fastest that keeps within the bias:\nengine: {}",
            yaml(&study.cases[best.case]["engine"])
        )),
        None => say(format!(
            "\n# Nothing that keeps within the bias beats one processor:\nselector: {}\nengine: serial",
            yaml(&study.cases[0]["selector"])
        )),
    }
    Ok(Status::Done)
}

/// `ideal_seconds` is the time at an efficiency of 1.
fn rows(ranking: &[Standing], study: &Study, ideal_seconds: f64) -> Table {
    let row = |standing: &Standing| {
        let verdict = if standing.bias.is_some() { standing.verdict().to_string() } else { "exact".to_owned() };
        let bias = standing.bias.as_ref().filter(|_| standing.replicas > 1).map(|finding| finding.ours.clone());
        let cells = [
            duration(ideal_seconds / standing.efficiency),
            significant(standing.efficiency, 2),
            verdict,
            standing.replicas.to_string(),
            yaml(&study.cases[standing.case]["engine"]),
            bias.unwrap_or_default(),
        ];
        cells.map(Into::into).to_vec()
    };
    let headings = Table::new(["time (modelled)", "efficiency", "verdict", "replicas", "engine", "bias"]);
    Table { rows: ranking.iter().map(row).collect(), ..headings }
}

/// What the projected times rest on, and what the budget left out.
fn say_limits(study: &Study, serial_seconds: f64) {
    say(format!("The serial engine takes {} (measured, with {}).", duration(serial_seconds), yaml(&study.cases[0])));
    if study.share < 1.0 {
        say(format!(
            "The pilots covered {:.2}% of the run, so every bias is undecided; a larger --budget would cover more.",
            100.0 * study.share
        ));
    }
    if study.too_slow > 0 {
        say(format!("The budget had no time for {}.", counted(study.too_slow, "slow setting")));
    }
}
