use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::Ordering;

use parkmc_analysis::CheckKind;
use parkmc_core::engine::checkpoint::Checkpoints;
use parkmc_report::Layout;
use parkmc_results::suite::INSTRUCTIONS_PER_EVENT;
use parkmc_results::{Manifest, Program, Results, Run, Store};
use parkmc_runner::{Failure, Plan, Resources, Task};
use parkmc_tuning::{Advice, AdviceOptions, WallClock};
use parkmc_workflow::{Overrides, Source};

use crate::launch::Launch;
use crate::{Catalog, Error, Finished, RunOptions, instructions, scratch};

/// A workflow whose every case is built, so that nothing in it can still be refused.
pub struct Study {
    pub(crate) source: Source,
    pub(crate) overrides: Overrides,
    pub(crate) plan: Plan,
    pub(crate) manifest: Manifest,
    pub(crate) layout: Layout,
    checks: Vec<CheckKind>,
}

/// What a results folder holds after a study has run.
pub(crate) struct Simulated {
    pub results: Results,
    pub new_runs: usize,
    pub failures: Vec<Failure>,
}

fn program() -> Program {
    Program { version: env!("CARGO_PKG_VERSION").to_owned(), commit: option_env!("PARKMC_COMMIT").map(str::to_owned) }
}

impl Study {
    /// Its memory is not checked yet.
    pub(crate) fn new(source: Source, overrides: &Overrides, catalog: &Catalog) -> Result<Self, Error> {
        let plan = Plan::of_any_size(source.clone(), overrides, catalog)?;
        let manifest = plan.manifest(program());
        let checks = catalog.checks().to_vec();
        let layout = Layout::read_with_checks(&manifest, &checks).map_err(|error| plan.workflow().blame(error))?;
        Ok(Self { source, overrides: overrides.clone(), plan, manifest, layout, checks })
    }

    /// The workflow's name.
    pub fn name(&self) -> &str {
        &self.manifest.name
    }

    /// Its cases, each with its model, selector and engine, and estimates of time and memory.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Runs it on this machine's cores, and keeps the results in memory.
    pub fn run(&self) -> Result<Finished, Error> {
        self.run_with(&RunOptions::default())
    }

    /// Runs it on this machine's cores. If a run fails, the others are still done and stored.
    pub fn run_with(&self, options: &RunOptions<'_>) -> Result<Finished, Error> {
        // Valgrind must start the program again, which only the command line can answer.
        if self.plan.cases().iter().any(|case| case.wants_instructions(0)) {
            let cure = "run it through `parkmc::main`, or set `instructions` to false";
            return Err(Error::bad_input(format!("`instructions: true` needs the command line\n  help: {cure}")));
        }
        let simulated = match &options.folder {
            Some(folder) => self.fill(folder, options, &mut Launch::Alone)?,
            None => self.simulate_in_memory(options)?,
        };
        if !simulated.failures.is_empty() {
            let lines: Vec<String> = simulated.failures.iter().map(Failure::to_string).collect();
            return Err(Error::run_failed(lines.join("\n")));
        }
        self.judge(simulated.results)
    }

    /// Finds the engine and settings that solve its first case soonest, as `parkmc advise` does. It times runs, so
    /// nothing else should run meanwhile.
    pub fn advise(&self, options: &AdviceOptions) -> Result<Advice, Error> {
        Ok(parkmc_tuning::advise(&self.plan, options, &WallClock::default())?)
    }

    /// A folder may also hold imported cases, so the checks are read again.
    pub(crate) fn judge(&self, results: Results) -> Result<Finished, Error> {
        let layout = Layout::read_with_checks(results.manifest(), &self.checks);
        Ok(Finished::new(layout.map_err(|error| self.plan.workflow().blame(error))?, results))
    }

    fn resources<'a>(&self, options: &RunOptions<'a>, checkpoint_folder: &'a Path) -> Resources<'a> {
        let asked = self.plan.workflow().timed();
        let timed = asked.unwrap_or_else(|| self.layout.needs_serial_times());
        let has_projections = self.plan.cases().iter().any(|planned| planned.case().projected);
        // Projections, and times that are shown on their own, also need runs that nothing disturbs.
        let shows_times = asked.is_none() && !timed && (has_projections || self.layout.is_measured());
        Resources {
            workers: options.workers.map(usize::from),
            jobs: options.jobs.map(usize::from).or(shows_times.then_some(1)),
            timed,
            checkpoints: Some(Checkpoints {
                path: checkpoint_folder,
                interval: options.checkpoint_interval,
                stop: options.stop,
            }),
        }
    }

    fn simulate_in_memory(&self, options: &RunOptions<'_>) -> Result<Simulated, Error> {
        // A run is stopped through its checkpoints, so it needs a place for them.
        let scratch = scratch::folder()?;
        let resources = self.resources(options, scratch.path());
        let tasks = self.plan.tasks();
        self.plan.warnings().iter().for_each(|warning| options.watcher.warn(warning));
        options.watcher.started(tasks.len());
        // A run comes a second time if timings are added to it.
        let mut runs = BTreeMap::new();
        let keep = |run: Run| {
            runs.insert(Task { case: run.case, replica: run.replica }, run);
            Ok(())
        };
        let failures = Launch::Alone.run(&self.plan, &tasks, resources, options.watcher, keep)?;
        failures.iter().for_each(|failure| options.watcher.failed(failure));
        if options.stop.load(Ordering::Relaxed) {
            return Err(Error::interrupted_with("interrupted, and nothing is saved\n  help: give the study a folder"));
        }
        Ok(Simulated {
            new_runs: runs.len(),
            results: Results::new(self.manifest.clone(), runs.into_values().collect()),
            failures,
        })
    }

    /// The part of a rank other than the first, which does the runs that it is sent.
    pub(crate) fn serve(&self, folder: &Path, options: &RunOptions<'_>, launch: &mut Launch) -> Result<(), Error> {
        let checkpoint_folder = Store::checkpoints_in(folder);
        launch.run(&self.plan, &[], self.resources(options, &checkpoint_folder), &(), |_| Ok(())).map(drop)
    }

    /// Fills the folder with the runs that it lacks.
    pub(crate) fn fill(
        &self,
        folder: &Path,
        options: &RunOptions<'_>,
        launch: &mut Launch,
    ) -> Result<Simulated, Error> {
        let plan = &self.plan;
        let watcher = options.watcher;
        let is_stopped = || options.stop.load(Ordering::Relaxed);
        plan.require_starts_outside(folder)?;
        let mut store = Store::open(folder, self.manifest.clone(), options.fresh)?;
        plan.keep_inputs(folder).map_err(|error| {
            Error::run_failed(format!("{}: the model's files cannot be copied there: {error}", folder.display()))
        })?;
        plan.warnings().iter().chain(store.warnings()).for_each(|warning| watcher.warn(warning));
        if plan.cases().iter().any(|planned| store.run(planned.case().number, planned.case().replicas).is_some()) {
            let folder = folder.display();
            watcher.warn(&format!(
                "{folder} holds more replicas than are asked for, and all count; --fresh discards them"
            ));
        }
        let tasks = plan.missing_from(&store);
        let counts = instructions::count(plan, &tasks, &self.source, &self.overrides);
        // An interruption reaches Valgrind too.
        let counts = if is_stopped() { BTreeMap::new() } else { counts? };
        let keep = |mut run: Run| {
            if let Some(&count) = counts.get(&run.case).filter(|_| run.replica == 0) {
                INSTRUCTIONS_PER_EVENT.set(&mut run, count);
            }
            store.add(run)
        };
        let checkpoint_folder = Store::checkpoints_in(folder);
        watcher.started(tasks.len());
        let failures = launch.run(plan, &tasks, self.resources(options, &checkpoint_folder), watcher, keep);
        failures.iter().flatten().for_each(|failure| watcher.failed(failure));
        plan.discard_checkpoints_of_stored_runs(&store, &checkpoint_folder);
        // What is done goes into the tables even if the rest has failed.
        let finished = store.finish().map_err(Error::run_failed);
        let failures = failures?;
        let results = finished?;
        if is_stopped() {
            return Err(Error::interrupted());
        }
        Ok(Simulated { results, new_runs: tasks.len() - failures.len(), failures })
    }
}
