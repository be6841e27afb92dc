//! The costs that turn an engine's counters into a modelled efficiency.

use std::sync::LazyLock;

use super::Counter;
use crate::base::RunError;
use crate::comm::{Transport, as_words};
use crate::domain::Work;
use parkmc_settings::{Key, Kind, Settings, Shape};

/// What an undo costs in the ideal efficiency, in event times: Shim and Amar's λ.
pub const IDEAL_UNDO: f64 = 0.14;

/// Costs in event times: multiples of what one event costs the serial engine.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CostProfile {
    /// An event in a domain, which also keeps a log and watches its edges.
    pub event: f64,
    /// A rejected or null attempt.
    pub rejected: f64,
    /// Undoing one event.
    pub undo: f64,
    /// One exchange with the neighbours, whatever its size.
    pub exchange: f64,
    /// Each byte that a domain sends.
    pub byte: f64,
    /// An all-reduce, per log₂ N_p.
    pub reduction: f64,
}

impl Default for CostProfile {
    /// Shim and Amar's fit to their machine at small N_p.
    fn default() -> Self {
        static DEFAULT: LazyLock<CostProfile> =
            LazyLock::new(|| CostProfile::from_settings(&CostProfile::KIND.defaults()));
        *DEFAULT
    }
}

impl CostProfile {
    /// The keys of a profile, with the default costs.
    pub const KIND: Kind = Kind::new(
        "cost_profile",
        "prices in event times for the modelled efficiency, and in seconds for projections",
        &[
            Key::new("event", Shape::POSITIVE, "an event in a domain, with its log").or("1"),
            Key::new("rejected", Shape::NOT_NEGATIVE, "a rejected or null attempt").or("1"),
            Key::new("undo", Shape::NOT_NEGATIVE, "undoing one event").or("0.14"),
            Key::new("exchange", Shape::NOT_NEGATIVE, "one exchange with the neighbours").or("16"),
            Key::new("byte", Shape::NOT_NEGATIVE, "each byte that a domain sends").or("0"),
            Key::new("reduction", Shape::NOT_NEGATIVE, "a global reduction, per log2 of the domains").or("0"),
            Key::new("send_seconds", Shape::NOT_NEGATIVE, "for projections: a sender's own time").optional(),
            Key::new("latency_seconds", Shape::NOT_NEGATIVE, "for projections: a message's time on the way").optional(),
            Key::new("receive_seconds", Shape::NOT_NEGATIVE, "for projections: a receiver's own time").optional(),
            Key::new("byte_seconds", Shape::NOT_NEGATIVE, "for projections: each byte of a message").optional(),
        ],
    );

    /// The profile with these settings of [`Self::KIND`].
    pub fn from_settings(settings: &Settings) -> Self {
        Self {
            event: settings.number("event"),
            rejected: settings.number("rejected"),
            undo: settings.number("undo"),
            exchange: settings.number("exchange"),
            byte: settings.number("byte"),
            reduction: settings.number("reduction"),
        }
    }

    /// The cost of some work.
    #[inline]
    pub fn of_work(&self, work: Work) -> f64 {
        self.event * work.events as f64 + self.rejected * work.rejected as f64
    }

    /// The mean cost of a firing, where this many of all `attempts` were events.
    pub fn of_mean_attempt(&self, events: u64, attempts: u64) -> f64 {
        let work = Work { events, rejected: attempts.saturating_sub(events) };
        self.of_work(work) / attempts.max(1) as f64
    }

    /// The cost of an exchange in which a domain sends `bytes`. A lone domain has nobody to talk to.
    #[inline]
    pub fn of_exchange(&self, domains: usize, bytes: u64) -> f64 {
        if domains > 1 { self.exchange + self.byte * bytes as f64 } else { 0.0 }
    }

    /// The cost of an all-reduce.
    pub fn of_reduction(&self, domains: usize) -> f64 {
        self.reduction * libm::log2(domains as f64)
    }
}

/// The length of a run's critical path, in event times.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct CriticalPath {
    /// With free communication, every firing at 1 and an undo at [`IDEAL_UNDO`].
    pub ideal: f64,
    /// At the costs of the [`CostProfile`].
    pub modelled: f64,
}

impl CriticalPath {
    /// The longer of two paths, in each measure.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self { ideal: self.ideal.max(other.ideal), modelled: self.modelled.max(other.modelled) }
    }

    /// The longest of some paths, in each measure.
    pub fn longest(paths: impl IntoIterator<Item = Self>) -> Self {
        paths.into_iter().fold(Self::default(), Self::max)
    }

    /// Adds work that is done, and undos.
    #[inline]
    pub fn add(&mut self, work: Work, undone: u64, costs: &CostProfile) {
        self.ideal += work.firings() as f64 + IDEAL_UNDO * undone as f64;
        self.modelled += costs.of_work(work) + costs.undo * undone as f64;
    }

    /// The longest of all workers' paths.
    pub fn over_all_workers(self, link: &mut dyn Transport) -> Result<Self, RunError> {
        self.over_all_workers_with(&mut [], link, &mut Vec::new())
    }

    /// The same, in an all-reduce that also adds up all workers' `sums`.
    pub fn over_all_workers_with(
        self,
        sums: &mut [u64],
        link: &mut dyn Transport,
        scratch: &mut Vec<u64>,
    ) -> Result<Self, RunError> {
        // Lengths are not negative, so their bits sort as they do.
        let mut longest = self;
        link.all_reduce(sums, as_words(&mut longest), scratch)?;
        Ok(longest)
    }

    /// The two efficiency columns of a run that committed `events` on `domains`; none if nothing happened.
    pub fn efficiencies(self, events: u64, domains: usize) -> Vec<(&'static str, f64)> {
        if events == 0 {
            return Vec::new();
        }
        let useful = events as f64 / domains as f64;
        vec![
            (Counter::EFFICIENCY_IDEAL.name, useful / self.ideal),
            (Counter::EFFICIENCY_MODELLED.name, useful / self.modelled),
        ]
    }
}
