use parkmc_core::cost::CostProfile;
use parkmc_core::random::{derive, derive_named};
use parkmc_core::settings::SettingError;
use parkmc_core::{Engine, Job, Problem, System};
use parkmc_results::{CaseInfo, Manifest, Program, Store};
use parkmc_workflow::{Case, Overrides, Scaling, Source, Workflow, WorkflowError};

use crate::catalog::{build_system, is_keyed};
use crate::{Catalog, Task, this_machine};

/// A workflow whose every case is built, so that nothing in it can still be refused.
pub struct Plan {
    workflow: Workflow,
    cases: Vec<PlannedCase>,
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
    /// Reads a workflow and builds its cases.
    pub fn new(source: Source, overrides: &Overrides, catalog: &Catalog) -> Result<Self, WorkflowError> {
        let workflow = Workflow::parse(source, overrides, catalog.vocabulary())?;
        let planned = |case: &Case| PlannedCase::new(case, catalog).map_err(|error| workflow.blame_case(case, error));
        Ok(Self { cases: workflow.cases().iter().map(planned).collect::<Result<_, _>>()?, workflow })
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
        Manifest::new(self.workflow.name().to_owned(), program, this_machine(), self.workflow.resolved(), cases)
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
        tasks.retain(|task| match store.run(task.case, task.replica) {
            Some(run) => {
                self.cases[task.case].wants_picture(task.replica)
                    && run.arrays.is_empty()
                    && self.cases[task.case].case.model.kind() != "none"
            }
            None => true,
        });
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
        let mut identity = format!("{} {}", case.model.identity(), case.lattice);
        if !is_keyed(&case.selector) {
            identity += &format!(" {} {}", case.selector.identity(), case.engine.identity());
        }
        Ok(Self { case: case.clone(), system, engine, exact: kind.exact, seed: derive_named(case.seed, &identity) })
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

    /// The input of one replica's run.
    pub fn job(&self, replica: u32) -> Job<'_> {
        // 63 bits, so that the seed is a plain integer to every reader of the results.
        let seed = derive(self.seed, replica.into()) >> 1;
        let mut job = Job::new(self.system(), self.case.lattice, seed, &self.case.sample_times);
        job.costs = CostProfile::from_settings(&self.case.cost_profile);
        job.picture = self.wants_picture(replica);
        job
    }

    /// What the results say of the case.
    pub fn info(&self) -> CaseInfo {
        let case = &self.case;
        let [selector, engine, costs] =
            [&case.selector, &case.engine, &case.cost_profile].map(|settings| settings.identity());
        let scaling = if case.scaling() == Scaling::Weak { "weak" } else { "strong" };
        let settled =
            derive_named(self.seed, &format!("{selector} {engine} {costs} {scaling} {}", case.workers.unwrap_or(0)));
        let mut info = CaseInfo::default();
        info.key =
            format!("{:016x}", case.sample_times.iter().fold(settled, |hash, time| derive(hash, time.to_bits())));
        info.settings = case.columns();
        info.seed = case.seed;
        info.sites = case.lattice.sites().into();
        info.domains = self.engine.domains() as u64;
        info.scaling = scaling.to_owned();
        info.exact = self.exact;
        info.repeatable = self.engine.repeatable();
        info.sample_times = case.sample_times.clone();
        let facts = self.system.facts();
        info.observables = facts.observables.clone();
        info.observables.extend(facts.processes.iter().map(|name| format!("frequency.{name}")));
        info.observables
            .extend(["events_per_site"].iter().chain(self.engine.observables()).map(|&name| name.to_owned()));
        info
    }
}
