//! Choosing the cycle length and the halo. Neither changes the trajectory.
//!
//! T grows slowly until a halo fails, and then drops, which keeps it near the longest that the halo can bear. The halo's
//! own work grows with its width, while the cost of having cycles at all (messages, waiting for the busiest, and work
//! undone) falls as T grows. The sum is least where the two are about equal, so the halo is steered towards that.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::Archive;
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::model::ModelProperties;

use crate::{HaloRange, Overlap};

/// What the cycles between two checks for disagreement came to. Every worker must give the same values.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub cycles: u64,
    /// Whether a disagreement sent all domains back.
    pub cut_short: bool,
    /// How many domains repaired their own halos instead.
    pub repairs: u64,
    /// For the mean domain: the events that stand, on its own sites and in its halo.
    pub events: f64,
    pub halo_events: f64,
    /// The whole cost, in units of one of those events.
    pub cost: f64,
    pub duration: f64,
    pub end: f64,
}

/// Beyond this the undo log would crowd the lattice out of the cache, and little is left to gain.
const MOST_EVENTS_PER_CYCLE: f64 = 6000.0;
/// The shares of checks that should cut the run short, and of domains that should repair.
const CUT_SHARE: f64 = 0.03;
const REPAIR_SHARE: f64 = 0.005;
/// How much ln T drops at a cut.
const DROP: f64 = 0.12;
/// What ln T gains at a check until the first cut. Each cut leaves a share of that step, and it grows back slowly.
const FIRST_SEARCH_STEP: f64 = 0.5;
const SEARCH_LEFT_BY_A_CUT: f64 = 0.1;
const SEARCH_RECOVERY: f64 = 2e-4;
const FIRST_PHI: f64 = 0.01;
/// Under `{events: n}`, the share of its miss that T is corrected by at a check.
const GAIN: f64 = 0.25;

/// The halo is reconsidered after this many cycles: changing it means sending all of it.
const CYCLES_PER_REVIEW: f64 = 24.0;
/// It then changes by a factor within these, unless that would gain next to nothing.
const SETTLED_HALO_FACTORS: Range<f64> = 0.92..1.08;
const LEAST_HALO_FACTOR: f64 = 0.8;
const MOST_HALO_FACTOR: f64 = 1.3;

/// The losses of the mean domain since the halo was last reviewed, in event times.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
struct Losses {
    cycles: f64,
    halo_events: f64,
    /// The cost of having cycles.
    overhead: f64,
}

pub struct Tuner {
    rule: CycleRule,
    domains: f64,
    range: HaloRange,
    pub halo: u32,
    pub length: f64,
    /// How fast ln T grows while it has yet to meet its limit; it falls to nothing once it has.
    search_step: f64,
    losses: Losses,
}

impl Tuner {
    pub fn new(engine: &Overlap, properties: &ModelProperties) -> Self {
        let phi = if let CycleRule::Phi(phi) = engine.cycle { phi } else { FIRST_PHI };
        Self {
            rule: engine.cycle,
            domains: engine.decomposition.domains() as f64,
            range: engine.halo,
            halo: (3 * engine.halo.thinnest).min(engine.halo.widest),
            length: phi / properties.fastest_rate,
            search_step: FIRST_SEARCH_STEP,
            losses: Losses::default(),
        }
    }

    pub fn learn(&mut self, report: Report) {
        self.length = match self.rule {
            CycleRule::Phi(_) => self.length,
            CycleRule::Events(_) if report.duration == 0.0 => self.length,
            CycleRule::Events(target) => self.length + GAIN * (self.length_for(target, &report) - self.length),
            _ => self.length_by_feedback(&report),
        };
        // A burst of cuts must not bring T to zero, from which it could not grow.
        self.length = self.length.max(report.end * f64::EPSILON);
        self.losses.cycles += report.cycles as f64;
        self.losses.halo_events += report.halo_events;
        self.losses.overhead += (report.cost - report.events - report.halo_events).max(0.0);
        if self.losses.cycles >= CYCLES_PER_REVIEW {
            self.review_halo();
        }
    }

    /// About the most events that a domain should have in a cycle.
    pub fn expected_events(&self) -> f64 {
        if let CycleRule::Events(target) = self.rule { target } else { MOST_EVENTS_PER_CYCLE }
    }

    /// The T that would give the mean domain so many events, within a factor of 2 of the present one.
    fn length_for(&self, events: f64, report: &Report) -> f64 {
        (events * report.duration / report.events).clamp(0.5 * self.length, 2.0 * self.length)
    }

    /// The next T. Drops and gains cancel when cuts and repairs are the shares that they should be.
    fn length_by_feedback(&mut self, report: &Report) -> f64 {
        let repair_share = report.repairs as f64 / self.domains / report.cycles as f64;
        let repairs_over_target = (repair_share / REPAIR_SHARE).min(10.0);
        // Repairs at their target share count as much as cuts at theirs.
        let failures = f64::from(report.cut_short) + CUT_SHARE * repairs_over_target;
        if failures > CUT_SHARE {
            self.search_step *= SEARCH_LEFT_BY_A_CUT;
        } else {
            // A quiet spell means that the limit has moved away.
            self.search_step = (self.search_step + SEARCH_RECOVERY).min(FIRST_SEARCH_STEP);
        }
        let change = DROP * (CUT_SHARE - failures) + self.search_step;
        let factor = (1.0 + change).clamp(0.5, 2.0);
        let longest = if report.events > 0.0 { self.length_for(MOST_EVENTS_PER_CYCLE, report) } else { f64::MAX };
        (self.length * factor).min(longest)
    }

    fn review_halo(&mut self) {
        let losses = std::mem::take(&mut self.losses);
        let old = f64::from(self.halo);
        let factor = (losses.overhead / losses.halo_events.max(1.0)).sqrt().sqrt();
        if !SETTLED_HALO_FACTORS.contains(&factor) {
            let wanted = old * factor.clamp(LEAST_HALO_FACTOR, MOST_HALO_FACTOR);
            // Rounded away from the old width, or a thin halo would never change.
            let rounded = if factor > 1.0 { wanted.ceil() } else { wanted.floor() };
            self.halo = (rounded as u32).clamp(self.range.thinnest, self.range.widest);
        }
        if matches!(self.rule, CycleRule::ModelledFeedback | CycleRule::MeasuredFeedback) {
            // Errors diffuse, so the time that they take goes with the square of the distance.
            self.length *= (f64::from(self.halo) / old).powi(2);
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.halo);
        archive.value(&mut self.length);
        archive.value(&mut self.search_step);
        archive.value(&mut self.losses);
    }
}
