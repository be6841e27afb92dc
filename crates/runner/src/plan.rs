use parkmc_core::cost::CostProfile;
use parkmc_core::random::{derive, derive_named};
use parkmc_core::settings::SettingError;
use parkmc_core::{Engine, Job, Problem, System};
use parkmc_results::{CaseInfo, Machine, Manifest, Program, Run, Store};
use parkmc_transport::projected;
use parkmc_workflow::{Case, Overrides, Scaling, Source, Workflow, WorkflowError};

use crate::catalog::{build_system, bytes_per_site, is_keyed};
use crate::machine::MEMORY_SHARE;
use crate::parameters::check_changes;
use crate::{Catalog, Task, launched_ranks, this_machine};

const MOST_RUNS: u64 = 10_000_000;
/// A run may last this many of its shortest mean waits, which are then a few roundings of a time long.
const MOST_WAITS: f64 = 1e15;

/// A workflow whose every case is built, so that nothing in it can still be refused.
pub struct Plan {
    workflow: Workflow,
    cases: Vec<PlannedCase>,
    machine: Machine,
    warnings: Vec<String>,
}

/// A case with its model, selector and engine.
pub struct PlannedCase {
    pub(crate) case: Case,
    pub(crate) system: Box<dyn System>,
    pub(crate) engine: Box<dyn Engine>,
    exact: bool,
    /// The seed under which the replicas' are derived.
    seed: u64,
}

impl Plan {
    /// Reads a workflow and builds its cases. It refuses one whose share on this process does not fit in the memory.
    pub fn new(source: Source, overrides: &Overrides, catalog: &Catalog) -> Result<Self, WorkflowError> {
        let plan = Self::of_any_size(source, overrides, catalog)?;
        plan.require_room(launched_ranks())?;
        Ok(plan)
    }

    /// Refuses a case that does not fit in this machine's memory when so many machines share it.
    pub fn require_room(&self, machines: usize) -> Result<(), WorkflowError> {
        let available = self.machine.memory_bytes as f64;
        for case in &self.cases {
            let shares = if case.case.projected { 1 } else { machines.min(case.engine.domains()) };
            let needed = case.memory() / shares as f64;
            // Zero stands for an unknown amount.
            if available > 0.0 && needed > available {
                return Err(self.workflow.blame_case(&case.case, case.too_large(needed, available, 1)));
            }
        }
        Ok(())
    }

    /// As [`new`](Self::new), whatever memory it needs.
    pub fn of_any_size(source: Source, overrides: &Overrides, catalog: &Catalog) -> Result<Self, WorkflowError> {
        let workflow = Workflow::parse(source, overrides, catalog.vocabulary())?;
        let (machine, mut runs) = (this_machine(), 0);
        let mut planned = |case: &Case| {
            runs += u64::from(case.replicas);
            if runs > MOST_RUNS {
                return Err(SettingError::new(
                    "replicas",
                    format!("the workflow has more than {MOST_RUNS} runs"),
                    "use fewer replicas, or split it",
                ));
            }
            PlannedCase::new(case, catalog)
        };
        let cases = workflow.cases().iter().map(|case| planned(case).map_err(|error| workflow.blame_case(case, error)));
        let cases: Vec<PlannedCase> = cases.collect::<Result<_, _>>()?;
        let warnings = check_changes(&workflow, &cases)?;
        Ok(Self { workflow, cases, machine, warnings })
    }

    /// What is valid in the workflow, but probably not meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many of its largest runs this machine's memory holds at once.
    pub(crate) fn fitting_in_memory(&self) -> usize {
        (MEMORY_SHARE * self.machine.memory_bytes as f64
            / self.cases.iter().map(PlannedCase::memory).fold(1.0, f64::max)) as usize
    }

    /// The workflow.
    pub fn workflow(&self) -> &Workflow {
        &self.workflow
    }

    /// The cases, by number.
    pub fn cases(&self) -> &[PlannedCase] {
        &self.cases
    }

    /// The manifest of this plan's results on this machine.
    pub fn manifest(&self, program: Program) -> Manifest {
        let cases = self.cases.iter().map(PlannedCase::info).collect();
        Manifest::new(self.workflow.name().to_owned(), program, self.machine.clone(), self.workflow.resolved(), cases)
    }

    /// Every run. The cases take turns, so that a slow spell of the machine falls on all alike.
    pub fn tasks(&self) -> Vec<Task> {
        let of_case = |case: &PlannedCase| {
            let number = case.case.number;
            (0..case.case.replicas).map(move |replica| Task { case: number, replica })
        };
        let mut tasks: Vec<Task> = self.cases.iter().flat_map(of_case).collect();
        tasks.sort_by_key(|task| task.replica);
        tasks
    }

    /// The runs that a store lacks.
    pub fn missing_from(&self, store: &Store) -> Vec<Task> {
        let mut tasks = self.tasks();
        tasks.retain(|task| store.run(task.case, task.replica).is_none_or(|run| !self.cases[task.case].has_all(run)));
        tasks
    }
}

impl PlannedCase {
    fn new(case: &Case, catalog: &Catalog) -> Result<Self, SettingError> {
        let size_key = if case.domain_size.is_some() { "domain_size" } else { "lattice" };
        let system = build_system(&case.model, case.lattice, &case.selector)
            .map_err(|error| SettingError { key: error.key.replace("lattice", size_key), ..error })?;
        let (facts, end) = (system.facts(), case.sample_times[case.sample_times.len() - 1]);
        if end > facts.latest_time {
            let cause = format!("by time {end} the heights of `{}` would overflow", case.model.kind());
            return Err(SettingError::new("sample_times", cause, format!("end by time {}", facts.latest_time)));
        }
        let kind = catalog.engine(&case.engine);
        let engine = (kind.build)(&case.engine, Problem { lattice: case.lattice, facts })?;
        // Only where events race by their times. The direct method picks by rates, whatever the clock can tell.
        let races = is_keyed(&case.selector) || (kind.exact && engine.domains() > 1);
        if races && facts.rates.bound() * end > MOST_WAITS {
            let cause = format!(
                "by time {end} the waits at a rate of {:.1e} are lost in rounding, so events would come in a wrong order",
                facts.rates.bound()
            );
            let cure = format!(
                "end by time {:.1e}, lower the rate, or use `serial` with `lists`",
                MOST_WAITS / facts.rates.bound()
            );
            return Err(SettingError::new("sample_times", cause, cure));
        }
        let timing_key = if case.projected { "projected" } else { "instructions" };
        if (case.projected || case.instructions) && !engine.repeatable() {
            let cause = format!(
                "`{}` steers by the wall clock here, so a second run would not repeat the first",
                case.engine.kind()
            );
            return Err(SettingError::new(timing_key, cause, "use `feedback: modelled`, or leave the key out"));
        }
        let mut identity = format!("{} {}", case.model.identity(), case.lattice);
        if !is_keyed(&case.selector) {
            identity += &format!(" {} {}", case.selector.identity(), case.engine.identity());
        }
        Ok(Self { case: case.clone(), system, engine, exact: kind.exact, seed: derive_named(case.seed, &identity) })
    }

    /// The error for a run that needs so many bytes on some ranks of one machine.
    pub(crate) fn too_large(&self, needed: f64, available: f64, ranks: usize) -> SettingError {
        let amount = |bytes: f64| format!("{:.1} GiB", bytes / 2f64.powi(30));
        let place = if ranks > 1 { format!(" for {ranks} ranks on one machine") } else { String::new() };
        let cause = format!(
            "a run on {} sites needs about {}{place}, and the machine or the job's limit allows {}",
            self.case.lattice,
            amount(needed),
            amount(available)
        );
        let key = if self.case.domain_size.is_some() { "domain_size" } else { "lattice" };
        let cure = "use fewer sites or domains, a leaner selector such as `rejection`, or ranks on more machines";
        SettingError::new(key, cause, cure)
    }

    /// The bytes of a run on so many workers, were each to need as much as the first, which makes a projection alone.
    #[cfg(feature = "mpi")]
    pub(crate) fn memory_on(&self, workers: usize) -> f64 {
        if self.case.projected { self.memory() * workers as f64 } else { self.memory() }
    }

    /// About the bytes that one run takes, on all its workers together. A projection holds the lattice twice.
    pub fn memory(&self) -> f64 {
        let bytes = self.lattice_memory();
        if self.case.projected { 2.0 * bytes + projected::log_bytes(self.engine.domains()) as f64 } else { bytes }
    }

    /// About the bytes of one copy of the lattice, with all that the engine keeps for it.
    pub fn lattice_memory(&self) -> f64 {
        self.engine.memory(&self.job(0), bytes_per_site(&self.case.model, &self.case.selector))
    }

    /// The settings.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// The model with its selector.
    pub fn system(&self) -> &dyn System {
        self.system.as_ref()
    }

    /// The engine.
    pub fn engine(&self) -> &dyn Engine {
        self.engine.as_ref()
    }

    fn wants_picture(&self, replica: u32) -> bool {
        self.case.picture && replica == 0
    }

    /// Whether a replica's instructions are to be counted.
    pub fn wants_instructions(&self, replica: u32) -> bool {
        self.case.instructions && replica == 0
    }

    /// Whether a stored run has all that the case now asks for.
    fn has_all(&self, run: &Run) -> bool {
        let lacks = |figure: &str| !run.figures.contains_key(figure);
        let lacks_picture = self.wants_picture(run.replica) && run.arrays.is_empty() && self.case.has_model();
        let lacks_projection = self.case.projected && lacks("seconds_projected");
        let lacks_instructions =
            self.wants_instructions(run.replica) && run.events > 0 && lacks("instructions_per_event");
        !(lacks_picture || lacks_projection || lacks_instructions)
    }

    /// The input of one replica's run.
    pub fn job(&self, replica: u32) -> Job<'_> {
        // 63 bits, so that the seed is a plain integer to every reader of the results.
        let seed = derive(self.seed, replica.into()) >> 1;
        let mut job = Job::new(self.system(), self.case.lattice, seed, &self.case.sample_times);
        job.costs = CostProfile::from_settings(&self.case.cost_profile);
        job.picture = self.wants_picture(replica);
        job
    }

    fn scaling(&self) -> &'static str {
        if self.case.scaling() == Scaling::Weak { "weak" } else { "strong" }
    }

    /// See [`CaseInfo::key`].
    pub(crate) fn key(&self) -> String {
        let case = &self.case;
        let [selector, engine, costs] =
            [&case.selector, &case.engine, &case.cost_profile].map(|settings| settings.identity());
        let settled = derive_named(
            self.seed,
            &format!("{selector} {engine} {costs} {} {}", self.scaling(), case.workers.unwrap_or(0)),
        );
        format!("{:016x}", case.sample_times.iter().fold(settled, |hash, time| derive(hash, time.to_bits())))
    }

    /// What the results say of the case.
    pub fn info(&self) -> CaseInfo {
        let (case, mut info) = (&self.case, CaseInfo::default());
        info.key = self.key();
        info.settings = case.columns();
        info.seed = case.seed;
        info.sites = case.lattice.sites().into();
        info.domains = self.engine.domains() as u64;
        info.scaling = self.scaling().to_owned();
        info.exact = self.exact;
        info.repeatable = self.engine.repeatable();
        info.projected = case.projected;
        info.sample_times = case.sample_times.clone();
        let facts = self.system.facts();
        // They go last, so that a legend names the parameter that was swept and not one that follows it.
        for parameter in facts.parameters.iter().filter(|parameter| parameter.is_derived) {
            info.settings.shift_remove(&parameter.key);
            info.settings.insert(parameter.key.clone(), parameter.value.into());
        }
        info.rate_bound = case.has_model().then(|| facts.rates.bound());
        info.observables = facts.observables.clone();
        info.observables.extend(facts.processes.iter().map(|name| format!("frequency.{name}")));
        info.observables
            .extend(["events_per_site"].iter().chain(self.engine.observables()).map(|&name| name.to_owned()));
        info
    }
}
