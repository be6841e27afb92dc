use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parkmc_core::checkpoint::Checkpoints;
use parkmc_report::{Layout, Report, write_index};
use parkmc_results::{Results, Run, Store};
use parkmc_runner::{Catalog, Resources};

use crate::instructions;
use crate::launch::Launch;
use crate::prepared::{Prepared, WorkflowArguments};
use crate::progress::Progress;
use crate::stop::{self, Status, Stop};
use crate::summary::{conclude, say};
use crate::units::{count, counted, seconds};

/// Run a workflow, store its results and draw its report. Running it again resumes
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parkmc run quickstart\n  parkmc run quickstart --set model.d_over_f=1e4 --results results/slower\n  \
    mpirun -n 4 parkmc run study.yaml"
)]
pub struct Arguments {
    #[command(flatten)]
    workflow: WorkflowArguments,
    /// Where the results go [default: results/NAME]
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,
    /// Where the report goes [default: reports/NAME]
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Judge the results, but draw nothing
    #[arg(long, conflicts_with = "report")]
    no_report: bool,
    /// Threads (or ranks) within one run
    #[arg(long, value_name = "N", value_parser = count)]
    workers: Option<NonZeroUsize>,
    /// Runs side by side
    #[arg(long, value_name = "N", value_parser = count)]
    jobs: Option<NonZeroUsize>,
    /// Discard the runs that are stored, imported ones too, and start over
    #[arg(long)]
    fresh: bool,
    /// Save each unfinished run this often; it is also saved on Ctrl-C, SIGTERM and SIGUSR1
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    checkpoint_interval: Duration,
}

impl Arguments {
    fn resources(&self) -> Resources<'static> {
        Resources { workers: self.workers.map(usize::from), jobs: self.jobs.map(usize::from), ..Resources::default() }
    }
}

pub fn run(arguments: &Arguments, catalog: &Catalog, launch: &mut Launch) -> Result<Status, Stop> {
    let (group, workflows) = arguments.workflow.prepare(catalog, launch, arguments.resources())?;
    let name = group.as_deref().unwrap_or(&workflows[0].manifest.name);
    let [results_root, report_root] = [(&arguments.results, "results"), (&arguments.report, "reports")]
        .map(|(given, default)| given.clone().unwrap_or_else(|| Path::new(default).join(name)));
    // Before `--fresh` discards anything.
    if launch.is_first() {
        workflows.iter().try_for_each(|prepared| instructions::require_valgrind(&prepared.plan))?;
    }
    let (mut status, mut entries, stop) = (Status::Done, Vec::new(), stop::on_signal()?);
    for prepared in &workflows {
        let name = &prepared.manifest.name;
        let within = |root: &Path| if group.is_some() { root.join(name) } else { root.to_owned() };
        let Some((results, ran)) = simulate(arguments, prepared, &within(&results_root), &stop, launch)? else {
            continue;
        };
        // The folder may also hold imported cases.
        let widened =
            (results.manifest().cases.len() > prepared.plan.cases().len()).then(|| Layout::read(results.manifest()));
        let widened = widened.transpose().map_err(|error| prepared.plan.workflow().blame(error))?;
        let report = Report::new(widened.as_ref().unwrap_or(&prepared.layout), &results);
        status = status
            .max(ran)
            .max(conclude(&report, Some(within(&report_root)).filter(|_| !arguments.no_report).as_deref())?);
        entries.push(report.entry(name));
    }
    if group.is_some() && !arguments.no_report && launch.is_first() {
        say(format!("index: {}", write_index(&report_root, name, &entries)?.display()));
    }
    Ok(status)
}

/// Fills the folder with the runs that it lacks. Only the first process gets the results.
fn simulate(
    arguments: &Arguments,
    prepared: &Prepared,
    folder: &Path,
    stop: &AtomicBool,
    launch: &mut Launch,
) -> Result<Option<(Results, Status)>, Stop> {
    let (plan, start, checkpoints) = (&prepared.plan, Instant::now(), Store::checkpoints_in(folder));
    let has_projections = plan.cases().iter().any(|planned| planned.case().projected);
    let asked = plan.workflow().timed();
    let timed = asked.unwrap_or_else(|| prepared.layout.needs_serial_times());
    // Projections, and times that are shown on their own, also need runs that nothing disturbs.
    let shows_times = asked.is_none() && !timed && (has_projections || prepared.layout.is_measured());
    let resources = Resources {
        workers: arguments.resources().workers,
        jobs: arguments.resources().jobs.or(shows_times.then_some(1)),
        timed,
        checkpoints: Some(Checkpoints { path: &checkpoints, interval: arguments.checkpoint_interval, stop }),
    };
    if !launch.is_first() {
        return launch.run(plan, &[], resources, &(), |_| Ok(())).map(|_| None);
    }
    let mut store = Store::open(folder, prepared.manifest.clone(), arguments.fresh)?;
    plan.warnings().iter().chain(store.warnings()).for_each(|warning| eprintln!("warning: {warning}"));
    let tasks = plan.missing_from(&store);
    if plan.cases().iter().any(|planned| store.run(planned.case().number, planned.case().replicas).is_some()) {
        eprintln!(
            "warning: {} holds more replicas than are asked for, and all count; --fresh discards them",
            folder.display()
        );
    }
    let counts = instructions::count(plan, &tasks, &prepared.source, &arguments.workflow.changes.overrides());
    // An interruption reaches Valgrind too.
    let counts = if stop.load(Ordering::Relaxed) { Default::default() } else { counts? };
    let keep = |mut run: Run| {
        let count = counts.get(&run.case).filter(|_| run.replica == 0);
        run.figures.extend(count.map(|&count| ("instructions_per_event".to_owned(), count)));
        store.add(run)
    };
    let failures = launch.run(plan, &tasks, resources, &Progress::new(tasks.len()), keep);
    failures.iter().flatten().for_each(|failure| eprintln!("error: {failure}"));
    // What is done goes into the tables even if the rest has failed.
    let finished = store.finish().map_err(Stop::run_failed);
    let (failures, results) = (failures?, finished?);
    if stop.load(Ordering::Relaxed) {
        return Err(Stop::interrupted());
    }
    say(format!(
        "{}: {}, {} ({} new, in {:.1} s)\n  results: {}",
        prepared.manifest.name,
        counted(plan.cases().len(), "case"),
        counted(results.runs().len(), "run"),
        tasks.len() - failures.len(),
        start.elapsed().as_secs_f64(),
        folder.display()
    ));
    Ok(Some((results, if failures.is_empty() { Status::Done } else { Status::RunFailed })))
}
