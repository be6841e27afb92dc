//! `leaderboard`: every engine, tuned alike, on each of a set of problems.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use parkmc_core::settings::Node;
use parkmc_report::{LeaderboardReport, processors_in_words};
use parkmc_results::leaderboard::{self, Conditions, Leaderboard, LeaderboardStore, Processors};
use parkmc_runner::{Catalog, cores, this_machine};
use parkmc_tuning::{
    BiasLimit, Clock, Problem, SerialRuns, WallClock, contest, observables_of, parallel_engines, require_engines,
};
use parkmc_workflow::Overrides;

use crate::Study;
use crate::arguments::{BudgetFlag, Prepared, prepare};
use crate::error::{Error, Status};
use crate::launch::Launch;
use crate::summary::{conclude_leaderboard, say};

use crate::units::{duration, share};

/// Tune every engine on the standard problems, and rank them. Running it again resumes
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parkmc leaderboard\n  parkmc leaderboard my-problems --projected 64 --budget 30")]
pub struct Arguments {
    /// The problems: each workflow's first case. A YAML file, a folder of them, or a bundled name
    #[arg(default_value = "standard-1")]
    workflows: PathBuf,
    /// The cores to measure on; with 1, nothing is measured [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    workers: Option<u32>,
    /// The numbers of processors to project for
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "16,256")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..))]
    projected: Vec<u32>,
    /// The bias allowed in each observable's mean over the samples, as a share of the serial mean
    #[arg(long, value_name = "X", default_value = "0.02", value_parser = share)]
    max_bias: f64,
    #[command(flatten)]
    time: BudgetFlag,
    /// Where the results go
    #[arg(long, value_name = "DIR", default_value = "results/leaderboard")]
    results: PathBuf,
    /// Where the report goes
    #[arg(long, value_name = "DIR", default_value = "reports/leaderboard")]
    report: PathBuf,
    /// Discard the contests that are stored, and start over
    #[arg(long)]
    fresh: bool,
}

impl Arguments {
    fn processors(&self) -> Result<Vec<Processors>, Error> {
        let workers = self.workers.unwrap_or(cores() as u32);
        if workers as usize > cores() {
            let cure = "measure on fewer, and give the larger number to --projected";
            return Err(Error::bad_input(format!(
                "--workers {workers}: this machine has cores for {}\n  help: {cure}",
                cores()
            )));
        }
        let mut all: Vec<Processors> =
            self.projected.iter().map(|&count| Processors { is_projected: true, count }).collect();
        if workers > 1 {
            all.push(Processors { is_projected: false, count: workers });
        }
        all.sort();
        all.dedup();
        Ok(all)
    }

    fn conditions(&self, catalog: &Catalog) -> Conditions {
        let mut conditions = Conditions::default();
        conditions.machine = this_machine();
        conditions.budget_seconds = self.time.budget.as_secs_f64();
        conditions.max_bias = self.max_bias;
        conditions.engines = parallel_engines(catalog).iter().map(|kind| kind.kind.name.to_owned()).collect();
        conditions
    }
}

/// A problem as it is run, and as it is stored.
struct Entered<'a> {
    problem: Problem<'a>,
    stored: leaderboard::Problem,
    serial_runs: SerialRuns,
}

impl<'a> Entered<'a> {
    /// Refuses a problem that a contest would refuse, before any time is spent.
    fn new(study: &'a Study, all_processors: &[Processors], clock: &'a dyn Clock) -> Result<Self, Error> {
        let case = &study.plan.cases()[0];
        let with_path =
            |error: parkmc_tuning::Error| Error::bad_input(format!("{}: {error}", study.source.path.display()));
        let problem = Problem::new(&study.plan, clock).map_err(with_path)?;
        for processors in all_processors {
            require_engines(&problem, processors.count).map_err(with_path)?;
        }
        let report = Node::new(study.manifest.workflow.get("report"), "report");
        let mut stored = leaderboard::Problem::default();
        stored.name = study.name().to_owned();
        stored.title = report.at("title").text().unwrap_or_else(|_| study.name().to_owned());
        stored.about = report.at("about").text().unwrap_or_default();
        stored.key = case.info().key;
        stored.observables = observables_of(&study.plan)?;
        Ok(Self { problem, stored, serial_runs: SerialRuns::default() })
    }

    /// Stores each variance of a finished contest as it is settled.
    fn settle_spreads(
        &mut self,
        processors: Processors,
        budget: Duration,
        store: &mut LeaderboardStore,
    ) -> Result<(), Error> {
        let Self { problem, stored, serial_runs } = self;
        loop {
            let started = Instant::now();
            let contest = store.leaderboard().contest(&stored.name, processors).expect("every contest has been held");
            let Some(mut refined) = contest::refine(contest, problem, &stored.observables, budget, serial_runs)? else {
                return Ok(());
            };
            let seconds = started.elapsed().as_secs_f64();
            refined.seconds += seconds;
            say(format!(
                "the spread of a winner of {} on {}: {}",
                stored.name,
                processors_in_words(processors),
                duration(seconds)
            ));
            store.add(refined).map_err(Error::run_failed)?;
        }
    }
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Error> {
    let all_processors = arguments.processors()?;
    let Prepared { group, studies } =
        prepare(&arguments.workflows, &Overrides::default(), catalog, &mut Launch::Alone, Default::default())?;
    let clock = WallClock::default();
    let mut entered: Vec<Entered<'_>> =
        studies.iter().map(|study| Entered::new(study, &all_processors, &clock)).collect::<Result<_, _>>()?;
    let name = group.unwrap_or_else(|| studies[0].name().to_owned());
    let problems = entered.iter().map(|entered| entered.stored.clone()).collect();
    let wanted = Leaderboard::new(name, studies[0].manifest.program.clone(), arguments.conditions(catalog), problems);
    let mut store = LeaderboardStore::open(&arguments.results, wanted, arguments.fresh)?;

    for &processors in &all_processors {
        for Entered { problem, stored, serial_runs } in &mut entered {
            if store.leaderboard().contest(&stored.name, processors).is_some() {
                continue;
            }
            let limit = BiasLimit { observables: stored.observables.clone(), max_bias: arguments.max_bias };
            let mut contest = contest::hold(problem, processors, &limit, arguments.time.budget, serial_runs)?;
            contest.problem.clone_from(&stored.name);
            say(format!("{} on {}: {}", stored.name, processors_in_words(processors), duration(contest.seconds)));
            store.add(contest).map_err(Error::run_failed)?;
        }
    }
    for entered in &mut entered {
        for &processors in &all_processors {
            entered.settle_spreads(processors, arguments.time.budget, &mut store)?;
        }
    }
    say(format!("results: {}\n", arguments.results.display()));
    conclude_leaderboard(&LeaderboardReport::new(store.leaderboard()), Some(&arguments.report))
}
