//! The conservative algorithm (Lubachevsky; Korniss et al., Phys. Rev. Lett. 84, 1351, 2000): exact and asynchronous.
//!
//! A domain's boundary, a reach deep, makes attempts at the fixed bound on the rates, so their times do not depend on
//! the state. Its *clock* is the time of its next one. Each domain repeats:
//!
//! 1. Run the interior, which no other domain can touch, up to the clock.
//! 2. Wait until no neighbour within reach of the attempt's site has an earlier clock.
//! 3. Make the attempt, draw the next, and tell the neighbours the result and the new clock.
//!
//! The earliest clock of all never waits, so there is no deadlock; nothing is undone, and there is no all-reduce.
//!
//! That is the published method. With `lookahead: true`, an attempt waits only if it truly depends on a neighbour's.

mod latest;
mod lookahead;
mod neighbor_set;
mod pacing;
mod region;
mod worker;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Counter, Engine, EngineKind, GpuForm, GpuMethod, Job, Outcome, Problem, drive};
use parkmc_core::lattice::{Block, Decomposition, Patch};
use parkmc_core::model::ModelProperties;
use parkmc_core::settings::{Key, Kind, SettingError, Settings, Shape, Value, json};

use worker::Worker;

/// The engine's entry in the catalogue.
pub const ENGINE: EngineKind =
    EngineKind::exact(KIND, |settings, problem| Ok(Box::new(Conservative::new(settings, problem)?)))
        .counting(COUNTERS)
        .trying(settings_to_try)
        .published_as(|_, _| vec![json!({})])
        .with_gpu_form(GpuForm { kind: GPU_KIND, selector: "rejection", method: |_, _| Ok(GpuMethod::ElementPerSpin) });

const GPU_KIND: Kind = Kind::new(KIND.name, "a clock for each spin (Korniss et al.)", &[]);

const KIND: Kind = Kind::new(
    "conservative",
    "each domain has its own clock, and a boundary attempt waits for the neighbours' (Lubachevsky)",
    &[Decomposition::DOMAINS, Decomposition::SHAPE, LOOKAHEAD],
);

const LOOKAHEAD: Key = Key::new(
    "lookahead",
    Shape::Flag,
    "draw the neighbours' boundary attempts too, and wait only for those within reach",
)
.or("false");

const COUNTERS: &[Counter] = &[
    Counter::ATTEMPTS,
    Counter::CYCLES,
    Counter::EVENTS_PER_CYCLE,
    Counter::UTILIZATION,
    Counter::EFFICIENCY_IDEAL,
    Counter::EFFICIENCY_MODELLED,
];

fn settings_to_try(_: Problem<'_>, _: u32) -> Vec<Value> {
    vec![json!({"lookahead": true}), json!({})]
}

/// What the published method keeps for each site of a boundary.
const BYTES_PER_BOUNDARY_SITE: f64 = 16.0;

/// The engine.
#[derive(Clone, Copy, Debug)]
pub struct Conservative {
    decomposition: Decomposition,
    lookahead: bool,
}

impl Conservative {
    /// The engine with these settings of [`ENGINE`].
    pub fn new(settings: &Settings, problem: Problem<'_>) -> Result<Self, SettingError> {
        let lattice = problem.lattice;
        let properties = problem.properties();
        let decomposition = Decomposition::at_reach(settings, lattice, properties.reach())?;
        Ok(Self { decomposition, lookahead: settings.flag("lookahead") })
    }
}

/// The patch of a domain whose selector runs its interior: the sites that no other domain's move can affect.
fn interior_patch(owned: Block, properties: &ModelProperties) -> Patch {
    let interior = owned.shrunk(properties.reach());
    let active = if interior.sites() == 0 { owned.emptied() } else { interior };
    let stored = owned.grown(properties.ghost_width());
    Patch::new(owned, active, stored)
}

impl Engine for Conservative {
    fn domains(&self) -> usize {
        self.decomposition.domains()
    }

    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        if self.lookahead {
            drive(job, link, |link| lookahead::Worker::new(self.decomposition, job, link))
        } else {
            drive(job, link, |link| Worker::new(self.decomposition, job, link))
        }
    }

    fn memory(&self, job: &Job<'_>, per_site: f64) -> f64 {
        let properties = job.system.properties();
        if self.lookahead {
            let sites = self.decomposition.memory(properties.ghost_width(), per_site);
            return sites + lookahead::memory(&self.decomposition, properties);
        }
        let boundary_per_site = BYTES_PER_BOUNDARY_SITE * self.decomposition.edge_share(properties.reach());
        self.decomposition.memory(properties.ghost_width(), per_site + boundary_per_site)
    }
}
