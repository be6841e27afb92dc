use std::sync::atomic::AtomicBool;
use std::time::Instant;

use crate::checkpoint::Checkpoints;
use crate::cost::CostProfile;
use crate::settings::{Kind, SettingError, Settings, Value, json};
use crate::{Facts, Lattice, Progress, System, Transport};

/// A way to carry a system through time.
pub trait Engine: Send + Sync {
    /// The number of logical processors, N_p. No more workers than this are of use.
    fn domains(&self) -> usize;

    /// Does one worker's part of a run; every worker of the run calls it, and most engines hand over to [`drive`](crate::drive). Only worker 0's outcome counts. Apart from
    /// timings, it must not depend on the number of workers.
    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError>;

    /// The names of what it samples beside the model's observables.
    fn observables(&self) -> &'static [&'static str] {
        &[]
    }

    /// About the memory that a run takes on all workers together, in bytes, if a site with its selector takes `per_site`.
    fn memory(&self, job: &Job<'_>, per_site: f64) -> f64 {
        f64::from(job.lattice.sites()) * per_site
    }

    /// Whether the counters repeat from run to run. They do not if the engine steers by the wall clock.
    fn repeatable(&self) -> bool {
        true
    }
}

/// What an engine's settings are checked against.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// The lattice.
    pub lattice: Lattice,
    /// The model's rates and ranges.
    pub facts: &'a Facts,
}

/// Makes an engine from its settings, or says why they cannot be right for the problem.
pub type BuildEngine = fn(&Settings, Problem<'_>) -> Result<Box<dyn Engine>, SettingError>;

/// The settings of an engine that may be the best for a problem on so many domains. Each is a mapping of keys, without
/// `kind`, `domains` and `decomposition`. One that the engine refuses is passed over.
pub type SettingsToTry = fn(Problem<'_>, u32) -> Vec<Value>;

/// An engine's entry in the catalogue.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EngineKind {
    /// Its name and keys.
    pub kind: Kind,
    /// Its constructor.
    pub build: BuildEngine,
    /// Whether its trajectories have exactly the law of the serial ones.
    pub exact: bool,
    /// The only selector that it runs on, which is then the default.
    pub selector: Option<&'static str>,
    /// Whether it simulates a model. If not, a workflow names none.
    pub takes_model: bool,
    /// What `parkmc advise` tries, if the engine has the key `domains`. Unless it says, that is its defaults.
    pub settings_to_try: SettingsToTry,
}

impl EngineKind {
    /// An engine whose trajectories have exactly the law of the serial ones.
    pub const fn exact(kind: Kind, build: BuildEngine) -> Self {
        Self { kind, build, exact: true, selector: None, takes_model: true, settings_to_try: |_, _| vec![json!({})] }
    }

    /// An engine that may be biased.
    pub const fn approximate(kind: Kind, build: BuildEngine) -> Self {
        Self { exact: false, ..Self::exact(kind, build) }
    }

    /// The engine, bound to one selector.
    pub const fn on_selector(self, selector: &'static str) -> Self {
        Self { selector: Some(selector), ..self }
    }

    /// The engine, with the settings that are worth trying.
    pub const fn trying(self, settings_to_try: SettingsToTry) -> Self {
        Self { settings_to_try, ..self }
    }

    /// The engine, as a model in itself.
    pub const fn without_model(self) -> Self {
        Self { takes_model: false, ..self }
    }
}

/// One run's input.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Job<'a> {
    /// The model with its selector.
    pub system: &'a dyn System,
    /// The lattice.
    pub lattice: Lattice,
    /// The run's seed.
    pub seed: u64,
    /// When to sample, in rising order. The last ends the run.
    pub sample_times: &'a [f64],
    /// The prices behind the modelled efficiency.
    pub costs: CostProfile,
    /// Whether to keep a picture of the final lattice.
    pub picture: bool,
    /// Where and when to save the state, if at all.
    pub checkpoints: Option<Checkpoints<'a>>,
    /// When to interrupt the run, if it has not ended.
    pub deadline: Option<Instant>,
    /// Once this is set, the run is interrupted.
    pub stop: Option<&'a AtomicBool>,
    /// Is told, now and then, what share of the run is done.
    pub progress: &'a (dyn Fn(f64) + Sync),
    /// If the run can be interrupted, is told at least about ten times a second of the time and of all events so far.
    pub pace: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Job<'a> {
    /// A job with the default prices, no picture and nobody watching.
    pub fn new(system: &'a dyn System, lattice: Lattice, seed: u64, sample_times: &'a [f64]) -> Self {
        Self {
            system,
            lattice,
            seed,
            sample_times,
            costs: CostProfile::default(),
            picture: false,
            checkpoints: None,
            deadline: None,
            stop: None,
            progress: &|_| (),
            pace: &|_| (),
        }
    }

    /// The time at which the run ends.
    pub fn end_time(&self) -> f64 {
        self.sample_times.last().copied().unwrap_or(0.0)
    }
}

/// Values over one or two coordinates that are not time: a picture, a spectrum, a histogram.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// What it is.
    pub name: &'static str,
    /// `[x, y, value]` for each point; y is 0 where there is one coordinate.
    pub points: Vec<[f64; 3]>,
}

/// One run's output.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// For each sample time in turn: the model's observables, its processes' frequencies, the events per site, and the
    /// engine's observables.
    pub samples: Vec<f64>,
    /// Committed events that changed the lattice.
    pub events: u64,
    /// A hash of the final lattice that is the same for any decomposition.
    pub state_hash: u64,
    /// Seconds spent building the initial state.
    pub setup_seconds: f64,
    /// Seconds spent simulating and sampling.
    pub wall_seconds: f64,
    /// The engine's counters and efficiencies, by column name.
    pub counters: Vec<(&'static str, f64)>,
    /// What else was kept.
    pub arrays: Vec<Array>,
}

/// Why a run stopped early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// This worker met a fault.
    #[error("{0}")]
    Failed(String),
    /// Another worker met a fault, and has the message.
    #[error("another worker failed")]
    PeerFailed,
    /// The run's checkpoint cannot be used. All its workers end with this.
    #[error("{0}")]
    DamagedCheckpoint(String),
    /// The run was asked to stop, and has saved its state if it has checkpoints.
    #[error("interrupted")]
    Interrupted,
}
