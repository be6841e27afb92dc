//! Choosing the length of the next cycle.

use std::time::Instant;

use crate::base::Archive;
use crate::lattice::Lattice;
use crate::model::ModelProperties;
use parkmc_settings::{Key, Label, Settings, Shape};

/// How the cycle length T is chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CycleRule {
    /// T = φ over the model's fastest single-site rate.
    Phi(f64),
    /// Steer towards this mean of committed events per domain and cycle.
    Events(f64),
    /// Steer towards this mean of iterations per cycle.
    Iterations(f64),
    /// Climb towards the most events per modelled cost.
    ModelledFeedback,
    /// Climb towards the most events per second.
    MeasuredFeedback,
}

impl CycleRule {
    /// The `cycle` key of an engine with a [halo](crate::lattice::Decomposition::HALO).
    pub const WITH_HALO: Key = Key::new(
        "cycle",
        Shape::Choice(&[], &[Self::PHI, Self::EVENTS, Self::FEEDBACK]),
        "how the cycle length T is chosen",
    )
    .or(r#"{"feedback": "modelled"}"#);

    /// `{phi: x}`.
    pub const PHI: Key = Key::new("phi", Shape::POSITIVE, "a fixed T = phi / the fastest single-site rate")
        .labelled(Label::new("cycle length", "φ"))
        .with_optimum();
    /// `{events: n}`.
    pub const EVENTS: Key = Key::new(
        "events",
        Shape::Number { least: 0.01, most: 1e6 },
        "steer to this mean of events per domain and cycle",
    )
    .labelled(Label::words("target events per cycle"))
    .with_optimum();
    /// `{iterations: n}`.
    pub const ITERATIONS: Key =
        Key::new("iterations", Shape::Number { least: 1.001, most: 1e3 }, "steer to this mean of iterations per cycle")
            .labelled(Label::words("target iterations per cycle"))
            .with_optimum();
    /// `{feedback: modelled | measured}`.
    pub const FEEDBACK: Key =
        Key::new("feedback", Shape::Word(&["modelled", "measured"]), "climb towards the most events per cost");

    /// The rule under an engine's `cycle` key.
    pub fn from_settings(settings: &Settings) -> Self {
        match settings.choice("cycle") {
            "phi" => Self::Phi(settings.number("cycle.phi")),
            "events" => Self::Events(settings.number("cycle.events")),
            "iterations" => Self::Iterations(settings.number("cycle.iterations")),
            _ if settings.word("cycle.feedback") == "measured" => Self::MeasuredFeedback,
            _ => Self::ModelledFeedback,
        }
    }
}

/// What a finished cycle tells the control. Every worker must give the same values.
#[derive(Clone, Copy, Debug)]
pub struct CycleReport {
    /// Committed events per domain.
    pub events: f64,
    /// Iterations taken.
    pub iterations: u64,
    /// The modelled cost.
    pub cost: f64,
    /// The latest [`CycleControl::clock`] of any worker.
    pub clock: u64,
}

/// Applies a [`CycleRule`].
///
/// The steering rules set T = aim ÷ the mean firing rate of a domain, which follows the fast swings of the rate, and
/// correct the aim slowly.
#[derive(Debug)]
pub struct CycleControl {
    rule: CycleRule,
    fastest_rate: f64,
    /// The bound on a site's rate, and the number of sites.
    bound: f64,
    sites: f64,
    /// The firing rate that one unit of [`Self::rate_share`] stands for.
    rate_unit: f64,
    domains: f64,
    /// Firings per domain and cycle.
    aim: f64,
    last_length: f64,
    climb: Climb,
    started: Instant,
}

/// Hill climbing on the events per cost, which are measured over a few cycles at a time.
#[derive(Debug)]
struct Climb {
    cycles: u32,
    events: f64,
    cost: f64,
    last_clock: u64,
    last_events_per_cost: f64,
    /// The factor by which the aim last changed.
    step: f64,
}

/// The share of a cycle's relative miss that the aim is corrected by.
const GAIN: f64 = 0.03;
const LEAST_AIM: f64 = 1e-3;
/// This bounds the undo log where nothing else would, as on a lone domain.
const MOST_AIM: f64 = 1e6;
/// T rises at most this much a cycle. While no atom is mobile, the rate says nothing of what the next one will bring.
const MOST_GROWTH: f64 = 4.0;
/// The rate shares of all domains add up to about this at most, which a word holds.
const ALL_SHARES: f64 = (1u64 << 56) as f64;
/// No run has this many events for each site, so a bound that would give more is no measure of the usual rates.
const MOST_EVENTS_PER_SITE: f64 = 1e12;
/// A cycle has met a burst if a domain has this many times the events that were aimed at, and it has executed this many
/// times those and this many in all.
const BURST_OVER_AIM: f64 = 25.0;
const BURST_REPEATS: u64 = 4;
const LEAST_BURST_WORK: u64 = 10_000;
const CYCLES_PER_CLIMB: u32 = 10;
const CLIMB_STEP: f64 = 1.15;

impl CycleControl {
    /// The control for a run on this many domains.
    pub fn new(rule: CycleRule, properties: &ModelProperties, lattice: Lattice, domains: usize) -> Self {
        let bound = properties.rates.bound();
        let sites = f64::from(lattice.sites());
        let aim = match rule {
            CycleRule::Events(target) => target,
            _ => (120.0 / domains as f64).min(30.0),
        };
        Self {
            rule,
            fastest_rate: properties.fastest_rate,
            bound,
            sites,
            rate_unit: bound * sites / ALL_SHARES,
            domains: domains as f64,
            aim,
            last_length: 1.0 / properties.fastest_rate,
            climb: Climb {
                cycles: 0,
                events: 0.0,
                cost: 0.0,
                last_clock: 0,
                last_events_per_cost: 0.0,
                step: CLIMB_STEP,
            },
            started: Instant::now(),
        }
    }

    /// Fits the unit of the rate shares to the rates that can last at a time. Call it with the time of the shares, both
    /// before they are taken and before they are used.
    #[inline]
    pub fn scale_shares_to(&mut self, time: f64) {
        self.rate_unit = self.bound.min(MOST_EVENTS_PER_SITE / time) * self.sites / ALL_SHARES;
    }

    /// A domain's firing rate as a whole number, so that its sum over domains is the same in any order.
    #[inline]
    pub fn rate_share(&self, firing_rate: f64) -> u64 {
        // It rounds up, so that a share of zero means that nothing can happen.
        (firing_rate / self.rate_unit).min(64.0 * ALL_SHARES / self.domains) as u64 + u64::from(firing_rate > 0.0)
    }

    /// Nanoseconds since the start if the rule may read a clock, else 0.
    #[inline]
    pub fn clock(&self) -> u64 {
        if self.rule == CycleRule::MeasuredFeedback { self.started.elapsed().as_nanos() as u64 } else { 0 }
    }

    /// The next T, given the sum of all domains' [`Self::rate_share`]. It is infinite if nothing can happen.
    #[inline]
    pub fn length(&mut self, rate_shares: u64) -> f64 {
        match self.rule {
            _ if rate_shares == 0 => f64::INFINITY,
            CycleRule::Phi(phi) => phi / self.fastest_rate,
            _ => {
                let total_rate = rate_shares as f64 * self.rate_unit;
                let wanted = self.aim * self.domains / total_rate;
                self.last_length = wanted.min(MOST_GROWTH * self.last_length);
                self.last_length
            }
        }
    }

    /// About the most firings that a domain should have in a cycle.
    #[doc(hidden)]
    #[inline]
    pub fn expected_firings(&self) -> f64 {
        match self.rule {
            CycleRule::Phi(phi) => (phi.min(1.0) * self.sites / self.domains).min(MOST_AIM),
            _ => self.aim,
        }
    }

    /// Whether a steered cycle has run into a burst of fast events, and keeps repeating it. `events` stand in the busiest
    /// domain, and `executed` is the critical path of its iterations so far.
    #[inline]
    pub fn is_caught_in_a_burst(&self, events: u64, executed: u64) -> bool {
        executed > LEAST_BURST_WORK.max(BURST_REPEATS * events)
            && events as f64 > BURST_OVER_AIM * self.aim
            && !matches!(self.rule, CycleRule::Phi(_))
    }

    /// Saves or loads what it has learnt.
    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.climb.cycles);
        archive.value(&mut self.aim);
        archive.value(&mut self.last_length);
        archive.value(&mut self.climb.events);
        archive.value(&mut self.climb.cost);
        archive.value(&mut self.climb.last_events_per_cost);
        archive.value(&mut self.climb.step);
    }

    /// Learns from a cycle. One that a sample time cut short says little about T, and should be left out.
    pub fn learn(&mut self, cycle: CycleReport) {
        let towards = |target: f64, found: f64| 1.0 + (GAIN * (1.0 - found / target)).max(-0.5);
        let factor = match self.rule {
            CycleRule::Phi(_) => 1.0,
            CycleRule::Events(target) => towards(target, cycle.events),
            CycleRule::Iterations(target) => towards(target, cycle.iterations as f64),
            CycleRule::ModelledFeedback => self.climb.factor(cycle.events, cycle.cost),
            CycleRule::MeasuredFeedback => {
                let elapsed = cycle.clock - self.climb.last_clock;
                self.climb.last_clock = cycle.clock;
                self.climb.factor(cycle.events, elapsed as f64)
            }
        };
        self.aim = (self.aim * factor).clamp(LEAST_AIM, MOST_AIM);
    }
}

impl Climb {
    /// Every few cycles, steps on in the same direction if the events per cost rose, and turns round if they fell.
    fn factor(&mut self, events: f64, cost: f64) -> f64 {
        self.cycles += 1;
        self.events += events;
        self.cost += cost;
        if self.cycles < CYCLES_PER_CLIMB {
            return 1.0;
        }
        let events_per_cost = self.events / self.cost;
        if self.events == 0.0 {
            self.step = CLIMB_STEP;
        } else if events_per_cost < self.last_events_per_cost {
            self.step = 1.0 / self.step;
        }
        self.cycles = 0;
        self.events = 0.0;
        self.cost = 0.0;
        self.last_events_per_cost = events_per_cost;
        self.step
    }
}
