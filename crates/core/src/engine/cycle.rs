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
    /// The firing rate that one unit of [`Self::rate_share`] stands for.
    rate_unit: f64,
    domains: f64,
    /// Firings per domain and cycle.
    aim: f64,
    last_length: f64,
    climb: Climb,
    started: Instant,
}

#[derive(Debug)]
struct Climb {
    cycles: u32,
    events: f64,
    cost: f64,
    last_clock: u64,
    last_yield: f64,
    step: f64,
}

/// The share of a cycle's relative miss that the aim is corrected by.
const GAIN: f64 = 0.03;
/// Bounds on the aim. The upper one bounds the undo log where nothing else would, as on a lone domain.
const AIM_RANGE: (f64, f64) = (1e-3, 1e6);
/// T rises at most this much a cycle. While no atom is mobile, the rate says nothing of what the next one will bring.
const MOST_GROWTH: f64 = 4.0;
const CYCLES_PER_CLIMB: u32 = 10;
const CLIMB_STEP: f64 = 1.15;

impl CycleControl {
    /// The control for a run on this many domains.
    pub fn new(rule: CycleRule, properties: &ModelProperties, lattice: Lattice, domains: usize) -> Self {
        Self {
            rule,
            fastest_rate: properties.fastest_rate,
            rate_unit: properties.rates.bound() * f64::from(lattice.sites()) / (1u64 << 56) as f64,
            domains: domains as f64,
            aim: if let CycleRule::Events(target) = rule { target } else { (120.0 / domains as f64).min(30.0) },
            last_length: 1.0 / properties.fastest_rate,
            climb: Climb { cycles: 0, events: 0.0, cost: 0.0, last_clock: 0, last_yield: 0.0, step: CLIMB_STEP },
            started: Instant::now(),
        }
    }

    /// A domain's firing rate as a whole number, so that its sum over domains is the same in any order.
    #[inline]
    pub fn rate_share(&self, firing_rate: f64) -> u64 {
        (firing_rate / self.rate_unit) as u64 + u64::from(firing_rate > 0.0)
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
                self.last_length = (self.aim * self.domains / (rate_shares as f64 * self.rate_unit))
                    .min(MOST_GROWTH * self.last_length);
                self.last_length
            }
        }
    }

    /// Saves or loads what it has learnt.
    pub fn persist(&mut self, archive: &mut Archive) {
        let Climb { cycles, events, cost, last_yield, step, .. } = &mut self.climb;
        archive.value(cycles);
        [&mut self.aim, &mut self.last_length, events, cost, last_yield, step]
            .into_iter()
            .for_each(|value| archive.value(value));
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
                let elapsed = cycle.clock - std::mem::replace(&mut self.climb.last_clock, cycle.clock);
                self.climb.factor(cycle.events, elapsed as f64)
            }
        };
        self.aim = (self.aim * factor).clamp(AIM_RANGE.0, AIM_RANGE.1);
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
        let found = self.events / self.cost;
        if self.events == 0.0 {
            self.step = CLIMB_STEP;
        } else if found < self.last_yield {
            self.step = 1.0 / self.step;
        }
        self.cycles = 0;
        self.events = 0.0;
        self.cost = 0.0;
        self.last_yield = found;
        self.step
    }
}
