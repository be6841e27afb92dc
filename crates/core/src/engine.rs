use crate::cost::CostProfile;
use crate::settings::{Kind, SettingError, Settings};
use crate::{Facts, Lattice, System, Transport};

/// A way to carry a system through time.
pub trait Engine: Send + Sync {
    /// The number of logical processors, N_p. No more workers than this are of use.
    fn domains(&self) -> usize;

    /// Does one worker's part of a run; every worker of the run calls it. Only worker 0's outcome counts. Apart from
    /// timings, it must not depend on the number of workers.
    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError>;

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
}

impl EngineKind {
    /// An engine whose trajectories have exactly the law of the serial ones.
    pub const fn exact(kind: Kind, build: BuildEngine) -> Self {
        Self { kind, build, exact: true }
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
    /// Is told, now and then, what share of the run is done.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Job<'a> {
    /// A job with the default prices, no picture and nobody watching.
    pub fn new(system: &'a dyn System, lattice: Lattice, seed: u64, sample_times: &'a [f64]) -> Self {
        Self { system, lattice, seed, sample_times, costs: CostProfile::default(), picture: false, progress: &|_| () }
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
    /// For each sample time in turn: the model's observables, then the events per site.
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
}
