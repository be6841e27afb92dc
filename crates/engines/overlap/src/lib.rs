//! Overlapping domains: exact, and the very trajectory of `serial` with `next-reaction`.
//!
//! Draws are keyed by place, so whoever simulates a site from its true surroundings gets its true events. Each domain
//! also simulates a halo of its neighbours' sites, behind a frozen edge from which errors creep in. In a cycle:
//!
//! 1. Every domain simulates its sites and its halo to T.
//! 2. It sends each neighbour its own events that the neighbour's rates can read.
//! 3. It compares those that it receives with what its halo predicted. Up to the first disagreement anywhere, every
//!    domain's own part is true.
//! 4. That much is committed, the rest is undone, and the halos are refreshed from their owners.
//!
//! With `repair: local`, a domain whose halo went wrong first takes its neighbours' state at that moment and runs on,
//! and the all-reduce that finds the first disagreement comes only once in several cycles.

mod region;
mod tuner;
mod worker;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::domain::DomainKind;
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::engine::{Counter, Engine, EngineKind, HaloTotals, Job, Outcome, Problem, drive};
use parkmc_core::lattice::Decomposition;
use parkmc_core::settings::{Key, Kind, Label, SettingError, Settings, Shape};

use worker::Worker;

/// The engine's entry in the catalogue.
pub const ENGINE: EngineKind =
    EngineKind::exact(KIND, |settings, problem| Ok(Box::new(Overlap::new(settings, problem)?)))
        .on_selector("next-reaction")
        .needing(DomainKind::Halo)
        .keyed()
        .ordering_short_waits()
        .counting(COUNTERS);

const KIND: Kind = Kind::new(
    "overlap",
    "domains simulate a halo too and compare their seams: the serial trajectory, bit for bit; on `next-reaction` only",
    &[Decomposition::DOMAINS, Decomposition::SHAPE, CycleRule::WITH_HALO, Decomposition::HALO, REPAIR],
);

const REPAIR: Key = Key::new(
    "repair",
    Shape::Word(&["global", "local"]),
    "after a disagreement, all domains go back, or only those near it",
)
.or("\"global\"");

const COUNTERS: &[Counter] = &[
    Counter::CYCLES,
    Counter::EVENTS_PER_CYCLE,
    HaloTotals::HALO_WIDTH,
    HaloTotals::HALO_WORK,
    HaloTotals::CUTS_PER_CYCLE,
    REPAIRS_PER_CYCLE,
    Counter::EFFICIENCY_IDEAL,
    Counter::EFFICIENCY_MODELLED,
];

/// Local repairs, per domain and cycle.
const REPAIRS_PER_CYCLE: Counter = Counter::new("repairs_per_cycle", Label::words("repairs per cycle"));

/// A halo that tunes itself stays within this, and within half a domain's width unless that is under two reaches.
const WIDEST_TUNED_HALO: u32 = 48;

/// The widths that the halo may take.
#[derive(Clone, Copy, Debug)]
struct HaloRange {
    thinnest: u32,
    widest: u32,
}

/// The engine.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    decomposition: Decomposition,
    cycle: CycleRule,
    halo: HaloRange,
    local_repair: bool,
}

impl Overlap {
    /// The engine with these settings of [`ENGINE`].
    pub fn new(settings: &Settings, problem: Problem<'_>) -> Result<Self, SettingError> {
        let lattice = problem.lattice;
        let properties = problem.properties();
        let reach = properties.reach();
        let decomposition = Decomposition::at_reach(settings, lattice, reach)?;
        let halo = match settings.optional_number("halo").map(|halo| halo as u32) {
            Some(halo) if halo < reach => {
                let cause = format!(
                    "a halo of {halo} is thinner than the model's reach of {reach}, so the run might never advance"
                );
                return Err(SettingError::new("engine.halo", cause, format!("use at least {reach}, or leave it out")));
            }
            Some(halo) => HaloRange { thinnest: halo, widest: halo },
            None => {
                let room = (decomposition.least_width() / 2).min(WIDEST_TUNED_HALO);
                HaloRange { thinnest: reach, widest: room.max(2 * reach) }
            }
        };
        let local_repair = settings.word("repair") == "local";
        Ok(Self { decomposition, cycle: CycleRule::from_settings(settings), halo, local_repair })
    }
}

impl Engine for Overlap {
    fn domains(&self) -> usize {
        self.decomposition.domains()
    }

    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        drive(job, link, |link| Worker::new(self, job, link))
    }

    fn has_fixed_steps(&self) -> bool {
        matches!(self.cycle, CycleRule::Phi(_))
    }

    fn memory(&self, job: &Job<'_>, per_site: f64) -> f64 {
        let stored_layers = self.halo.widest + job.system.properties().ghost_width();
        self.decomposition.memory(stored_layers, per_site)
    }

    fn repeatable(&self) -> bool {
        self.cycle != CycleRule::MeasuredFeedback
    }
}
