//! How much an optimistic engine may have to undo.

use crate::base::Archive;
use crate::select::Stamp;

/// The firings that all domains' logs may hold together. One takes about 200 bytes.
const FIRINGS_IN_ALL: u64 = 1 << 20;
const LEAST_FIRINGS_EACH: u64 = 1 << 12;
/// A bound leaves this much room above the firings that are expected.
const HEADROOM: u64 = 4;
const LEAST_AFTER_A_HALT: u64 = 32;

/// The firings at which a domain halts, and so ends the cycle early. The trajectory does not depend on it.
///
/// A burst of fast events may let little of a cycle stand, and the rest is wasted. So after a halt the bound follows
/// what stood, and then it grows back.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct LogBound {
    share: u64,
    after_halts: u64,
}

impl LogBound {
    /// The bound of a run on so many domains.
    pub fn new(domains: usize) -> Self {
        Self { share: (FIRINGS_IN_ALL / domains as u64).max(LEAST_FIRINGS_EACH), after_halts: u64::MAX }
    }

    /// The bound for a cycle in which a domain should have about `expected` firings.
    #[inline]
    pub fn firings(&self, expected: f64) -> u64 {
        self.share.max(HEADROOM * expected as u64).min(self.after_halts)
    }

    /// Learns from a cycle that a halt has ended, of which at most so many firings stood in any domain.
    pub fn note_halt(&mut self, stood: u64) {
        self.after_halts = (HEADROOM * stood).max(LEAST_AFTER_A_HALT);
    }

    /// Learns from any other cycle.
    #[inline]
    pub fn note_no_halt(&mut self) {
        self.after_halts = self.after_halts.saturating_mul(2);
    }

    /// Saves or loads what it has learnt.
    pub fn persist(&mut self, archive: &mut Archive) {
        archive.new_section("log bound", |archive| archive.value(&mut self.after_halts));
    }
}

/// Where a cycle has ended that was cut short.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// The first stamp that is not committed.
    pub at: Stamp,
    /// Whether the last event before it started an [unresolved](crate::select::FineTime) wait.
    pub is_unresolved: bool,
}

impl Cut {
    /// The time from which all domains must resume, after an unresolved wait.
    pub fn resumption(self) -> Option<f64> {
        self.is_unresolved.then(|| self.at.time().next_up())
    }

    /// The time that a step from `now` towards `until` has reached.
    pub fn time_reached(self, now: f64, until: f64) -> f64 {
        // Events at the very time of the cut may be still to come.
        self.resumption().unwrap_or(self.at.time().next_down()).clamp(now, until)
    }
}
