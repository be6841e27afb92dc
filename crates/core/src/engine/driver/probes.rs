//! When to look at the lattice, so that its states are weighted by how long they last.
//!
//! The state just after an event is not a typical one: however short its life, it is seen as often as any other. So the
//! lattice is probed both at random times, which finds the states that last, and at random events, which finds those that
//! do not. A probe counts for the time that it stands for: one over the probes per unit time in such a state.

use crate::base::random::{derive, unit};
use crate::select::later;

/// The probes of each kind may visit this many sites for each event, or for so many events in any case.
const SITES_PER_EVENT: u64 = 2;
const LEAST_EVENTS_CHARGED: u64 = 4096;

/// A run at the end of a step.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub time: f64,
    pub firings: u64,
    /// It is 0 if the engine cannot stop at an event, and there are then no probes at events.
    pub firing_rate: f64,
}

/// What an interval is expected to be like.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Expected {
    pub length: f64,
    pub events: u64,
    /// Of each kind.
    pub probes: u64,
}

/// How many probes of each kind cost little beside so many events.
pub(super) fn affordable(events: u64, sites: u32, most: u64) -> u64 {
    let by_cost = SITES_PER_EVENT * events.max(LEAST_EVENTS_CHARGED) / u64::from(sites);
    by_cost.min(events / 2).clamp(1, most)
}

/// The probes of one interval. It is cut into strata of time and of firings, and each has one probe at a random place:
/// even spacing could keep step with a process that goes back and forth.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Probes {
    seed: u64,
    expected: Expected,
    pub start: f64,
    first_firing: u64,
    /// Where a step must end for the next probe of each kind.
    pub next_time: f64,
    pub next_firing: u64,
    /// The strata of those two probes.
    stratum_length: f64,
    stratum_end: f64,
    stratum_firings: u64,
    stratum_last_firing: u64,
}

impl Probes {
    pub fn new(now: Moment, expected: Expected, seed: u64) -> Self {
        let mut probes = Self {
            seed,
            expected,
            start: now.time,
            first_firing: now.firings,
            next_firing: u64::MAX,
            stratum_firings: 1,
            ..Self::default()
        };
        probes.plan_by_time(now.time);
        if now.firing_rate > 0.0 {
            probes.plan_by_firings(now.firings);
        }
        probes
    }

    fn plan_by_time(&mut self, from: f64) {
        // The interval may last far longer than was expected.
        self.stratum_length = self.expected.length.max(from - self.start) / self.expected.probes as f64;
        let share = unit(derive(!self.seed, from.to_bits())).max(f64::MIN_POSITIVE);
        self.next_time = later(from, share * self.stratum_length);
        self.stratum_end = later(from, self.stratum_length);
    }

    fn plan_by_firings(&mut self, from: u64) {
        // Likewise, null moves give it more firings.
        self.stratum_firings = (self.expected.events.max(from - self.first_firing) / self.expected.probes).max(1);
        self.next_firing = from + derive(self.seed, from) % self.stratum_firings;
        self.stratum_last_firing = from + self.stratum_firings - 1;
    }

    /// If a probe is due: the time that it stands for.
    pub fn take(&mut self, now: Moment) -> Option<f64> {
        let is_time = now.time >= self.next_time;
        let is_firing = now.firings >= self.next_firing;
        if !is_time && !is_firing {
            return None;
        }
        let probes_per_time = 1.0 / self.stratum_length + now.firing_rate / self.stratum_firings as f64;
        if is_time {
            self.plan_by_time(self.stratum_end.max(now.time));
        }
        if is_firing {
            self.plan_by_firings(self.stratum_last_firing.max(now.firings) + 1);
        }
        Some((f64::from(is_time) + f64::from(is_firing)) / probes_per_time)
    }
}
