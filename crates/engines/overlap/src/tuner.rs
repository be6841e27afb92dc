//! Choosing the cycle length and the halo. Neither changes the trajectory.
//!
//! T grows slowly until a halo fails, and then drops, which keeps it near the longest that the halo can bear. The halo's
//! own work grows with its width, while the cost of having cycles at all (messages, waiting for the busiest, and work
//! undone) falls as T grows. The sum is least where the two are about equal, so the halo is steered towards that.

use parkmc_core::base::Archive;
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::model::ModelProperties;

use crate::Overlap;

/// What the cycles between two global checks came to. Every worker must give the same values.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub cycles: u64,
    /// Whether a disagreement sent all domains back, and how many domains repaired their own halos instead.
    pub cut_short: bool,
    pub repairs: u64,
    /// For the mean domain: the events that stand, on its own sites and in its halo.
    pub events: f64,
    pub halo_events: f64,
    /// The whole cost, in units of one of those events.
    pub cost: f64,
    pub duration: f64,
}

/// Beyond this the undo log would crowd the lattice out of the cache, and little is left to gain.
const MOST_EVENTS_PER_CYCLE: f64 = 6000.0;
/// The shares of global checks that should cut the run short, and of domains that should repair.
const CUT_SHARE: f64 = 0.03;
const REPAIR_SHARE: f64 = 0.005;
/// How much ln T drops at a cut.
const DROP: f64 = 0.12;
/// The halo is reconsidered after this many cycles: changing it means sending all of it.
const CYCLES_PER_REVIEW: f64 = 24.0;

pub struct Tuner {
    rule: CycleRule,
    domains: f64,
    limits: [u32; 2],
    pub halo: u32,
    pub length: f64,
    /// How fast ln T grows while it has yet to meet its limit; it falls to nothing once it has.
    boldness: f64,
    /// Since the last review: the cycles, the halo's events, and the cost of having cycles.
    sums: [f64; 3],
}

impl Tuner {
    pub fn new(engine: &Overlap, properties: &ModelProperties) -> Self {
        let phi = if let CycleRule::Phi(phi) = engine.cycle { phi } else { 0.01 };
        Self {
            rule: engine.cycle,
            domains: engine.decomposition.domains() as f64,
            limits: engine.halo,
            halo: (3 * engine.halo[0]).min(engine.halo[1]),
            length: phi / properties.fastest_rate,
            boldness: 0.5,
            sums: [0.0; 3],
        }
    }

    pub fn learn(&mut self, report: Report) {
        let cycles = report.cycles as f64;
        let fitting =
            |events: f64| (events * report.duration / report.events).clamp(0.5 * self.length, 2.0 * self.length);
        self.length = match self.rule {
            CycleRule::Phi(_) => self.length,
            CycleRule::Events(_) if report.duration == 0.0 => self.length,
            CycleRule::Events(target) => self.length + 0.25 * (fitting(target) - self.length),
            _ => {
                let repairs = (report.repairs as f64 / self.domains / cycles / REPAIR_SHARE).min(10.0);
                let strain = f64::from(report.cut_short) + CUT_SHARE * repairs;
                // A quiet spell means that the limit has moved away.
                self.boldness = if strain > CUT_SHARE { 0.1 * self.boldness } else { (self.boldness + 2e-4).min(0.5) };
                let change = DROP * (CUT_SHARE - strain) + self.boldness;
                let longest = if report.events > 0.0 { fitting(MOST_EVENTS_PER_CYCLE) } else { f64::MAX };
                (self.length * (1.0 + change).clamp(0.5, 2.0)).min(longest)
            }
        };
        let more = [cycles, report.halo_events, (report.cost - report.events - report.halo_events).max(0.0)];
        self.sums.iter_mut().zip(more).for_each(|(sum, part)| *sum += part);
        if self.sums[0] >= CYCLES_PER_REVIEW {
            self.review();
        }
    }

    fn review(&mut self) {
        let [_, halo_work, cycle_cost] = std::mem::take(&mut self.sums);
        let old = f64::from(self.halo);
        let balance = (cycle_cost / halo_work.max(1.0)).sqrt().sqrt();
        if !(0.92..1.08).contains(&balance) {
            let wanted = old * balance.clamp(0.8, 1.3);
            self.halo = (if balance > 1.0 { wanted.ceil() } else { wanted.floor() } as u32)
                .clamp(self.limits[0], self.limits[1]);
        }
        if matches!(self.rule, CycleRule::ModelledFeedback | CycleRule::MeasuredFeedback) {
            // Errors diffuse, so the time that they take goes with the square of the way.
            self.length *= (f64::from(self.halo) / old).powi(2);
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.halo);
        archive.value(&mut self.length);
        archive.value(&mut self.boldness);
        archive.slice(&mut self.sums);
    }
}
