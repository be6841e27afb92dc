mod candidates;
mod pilots;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use parkmc_analysis::rounding::significant;
use parkmc_analysis::{Table, Verdict};
use parkmc_report::Report;
use parkmc_runner::{Catalog, Plan, PlannedCase, cores};
use parkmc_workflow::{Overrides, Source};
use serde_json::{Value, json};

use super::check::duration;
use super::compare::share;
use super::run::seconds;
use crate::prepared::{Prepared, WorkflowArguments};
use crate::stop::{Status, Stop};
use crate::summary::{say, table};
use pilots::{Pilots, Standing};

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
    /// The observables that must keep within the bias [default: all of the model's]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    observables: Vec<String>,
    /// Where the report goes [default: reports/NAME-advice]
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
}

/// Pilots are shortened until a serial one takes at most this share of the budget.
const SERIAL_SHARE: f64 = 1.0 / 600.0;
/// A candidate whose pilot would take more than this share is left out.
const CANDIDATE_SHARE: f64 = 1.0 / 40.0;
/// The pilots look at each bias several times, so each look must be stricter than usual.
const CONFIDENCE: f64 = 0.99;

/// The case's problem as a workflow, run to a share of its time.
fn problem(name: &str, case: &PlannedCase, share: f64) -> Value {
    let case = case.case();
    let mut model = case.model.values().clone();
    model.insert("kind".to_owned(), case.model.kind().into());
    json!({
        "name": format!("{name}-advice"), "seed": case.seed, "model": model, "lattice": case.lattice.sides()[..case.lattice.dimensions()], "picture": false,
        "sample_times": case.sample_times.iter().map(|time| time * share).collect::<Vec<_>>(), "cost_profile": case.cost_profile.values(), "timed": false,
    })
}

fn source(workflow: &Value, cases: &[Value]) -> Source {
    let mut workflow = workflow.clone();
    workflow["cases"] = cases.into();
    Source { path: "advise".into(), text: workflow.to_string() }
}

/// The seconds that one run of a case would take, if it can run at all.
fn estimate(workflow: &Value, case: &Value, catalog: &Catalog) -> Option<f64> {
    Some(
        Plan::new(source(workflow, std::slice::from_ref(case)), &Overrides::default(), catalog).ok()?.cases()[0]
            .estimate_seconds(),
    )
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Stop> {
    let (deadline, budget) = (Instant::now() + arguments.budget, arguments.budget.as_secs_f64() * cores() as f64);
    let asked = arguments.workflow.prepare(catalog)?.1.remove(0);
    let (name, first) = (&asked.manifest.name, &asked.plan.cases()[0]);
    let serials = ["lists", "rejection"].map(|selector| json!({"selector": selector}));
    let timed =
        serials.into_iter().filter_map(|case| Some((estimate(&problem(name, first, 1.0), &case, catalog)?, case)));
    let (serial_seconds, serial) = timed
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .ok_or_else(|| Stop::bad_input("the first case has no model to advise on"))?;
    let share = (SERIAL_SHARE * budget / serial_seconds).clamp(1e-9, 1.0);
    let (mut workflow, lattice) = (problem(name, first, share), first.case().lattice);

    let (mut cases, mut too_slow) = (vec![serial.clone()], 0);
    for engine in candidates::engines(
        arguments.domains,
        lattice.dimensions(),
        f64::from(lattice.sites()) / f64::from(arguments.domains),
    ) {
        let case = json!({"engine": engine});
        // Choosing the candidates may take half of the time, and no more.
        match if Instant::now() + arguments.budget / 2 < deadline || cases.len() == 1 {
            estimate(&workflow, &case, catalog)
        } else {
            Some(f64::MAX)
        } {
            Some(seconds) if seconds <= CANDIDATE_SHARE * budget || cases.len() == 1 => cases.push(case),
            Some(_) => too_slow += 1,
            None => {}
        }
    }
    if cases.len() == 1 {
        return Err(Stop::bad_input(format!(
            "no engine can cut a lattice of {lattice} into {} domains\n  help: use fewer",
            arguments.domains
        )));
    }
    let observables =
        if arguments.observables.is_empty() { &first.system().facts().observables } else { &arguments.observables };
    let approximate = Plan::new(source(&workflow, &cases), &Overrides::default(), catalog)?
        .cases()
        .iter()
        .any(|case| !case.info().exact);
    let bias = json!({"kind": "bias", "where": {"exact": false}, "observables": observables, "relative_margin": arguments.max_bias, "confidence": CONFIDENCE});
    workflow["checks"] = approximate.then_some(bias).into_iter().collect();
    workflow["report"] = json!({"title": format!("Advice for {name} on {} processors", arguments.domains), "figures": [
        {"name": "efficiency", "x": "engine.kind", "y": "efficiency_modelled", "series": "engine.decomposition", "caption": "Each setting that was tried."},
        {"name": "bias", "x": "efficiency_modelled", "y": format!("'{0}' / serial('{0}') - 1", observables[0]), "y_label": format!("relative bias of {}", observables[0]),
         "window": [0, first.job(0).end_time()], "series": "engine.kind", "style": "points", "curves": {"": "0"}},
    ]});
    let prepared = Prepared::new(source(&workflow, &cases), &Overrides::default(), catalog)?;
    let mut pilots = Pilots::new(&prepared.plan, &prepared.layout);
    pilots.run(&(0..cases.len()).map(|case| (case, if case == 0 { 4 } else { 1 })).collect::<Vec<_>>())?;
    // A shortened pilot says nothing sure about the bias of the whole run, so there is nothing to decide.
    if share == 1.0 {
        pilots.decide(deadline)?;
    }

    let (ranking, serial_seconds) = (pilots.ranking(), pilots.mean_of(0, |run| run.wall_seconds) / share);
    let engine_of = |standing: &Standing| candidates::yaml(&cases[standing.case]["engine"]);
    let mut rows = Table::new(["time (modelled)", "efficiency", "verdict", "replicas", "engine", "bias"]);
    for standing in &ranking {
        let time = duration(serial_seconds / f64::from(arguments.domains) / standing.efficiency);
        let (verdict, bias) = standing.bias.as_ref().map_or(("exact".to_owned(), String::new()), |finding| {
            (standing.verdict().to_string(), finding.ours.clone())
        });
        rows.rows.push(
            [
                time,
                significant(standing.efficiency, 2),
                verdict,
                standing.replicas.to_string(),
                engine_of(standing),
                bias,
            ]
            .map(Into::into)
            .to_vec(),
        );
    }
    table(&rows);
    say(format!(
        "\nThe serial engine takes {} (measured, with {}).",
        duration(serial_seconds),
        candidates::yaml(&serial)
    ));
    if share < 1.0 {
        say(format!(
            "The pilots covered {:.2}% of the run, so every bias is undecided; a larger --budget would cover more.",
            100.0 * share
        ));
    }
    if too_slow > 0 {
        say(format!("{too_slow} settings were too slow to try within the budget."));
    }
    let folder = arguments.report.clone().unwrap_or_else(|| Path::new("reports").join(&prepared.manifest.name));
    say(format!("report: {}", Report::new(&prepared.layout, &pilots.results).write(&folder)?.display()));
    match ranking
        .iter()
        .find(|standing| standing.verdict() == Verdict::Equivalent)
        .filter(|best| best.efficiency * f64::from(arguments.domains) > 1.0)
    {
        Some(best) => say(format!("\n# The fastest that keeps within the bias:\nengine: {}", engine_of(best))),
        None => say(format!(
            "\n# Nothing that keeps within the bias beats one processor:\nselector: {}\nengine: serial",
            candidates::yaml(&serial["selector"])
        )),
    }
    Ok(Status::Done)
}
