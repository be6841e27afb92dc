use bytemuck::{Pod, Zeroable};

/// An event's place in the one order that all domains agree on: by time, then by a number that breaks ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct Stamp {
    /// Times are not negative, so their bits sort as they do.
    time_bits: u64,
    tie_break: u64,
}

impl Stamp {
    /// Before every event.
    pub const FIRST: Self = Self::new(0.0, 0);
    /// After every event.
    pub const NEVER: Self = Self::new(f64::INFINITY, u64::MAX);

    /// The stamp of an event at `time`.
    #[inline(always)]
    pub const fn new(time: f64, tie_break: u64) -> Self {
        Self { time_bits: time.to_bits(), tie_break }
    }

    /// When the event happens.
    #[inline(always)]
    pub fn time(self) -> f64 {
        f64::from_bits(self.time_bits)
    }

    /// The first stamp after an event's.
    #[doc(hidden)]
    #[must_use]
    pub fn successor(self) -> Self {
        Self { tie_break: self.tie_break.saturating_add(1), ..self }
    }

    /// What orders it among events at the same time.
    #[inline(always)]
    pub fn tie_break(self) -> u64 {
        self.tie_break
    }
}

/// `now + wait`, but never `now` itself: an effect must sort after its cause even when the wait is lost in rounding.
#[inline(always)]
pub fn later(now: f64, wait: f64) -> f64 {
    // Times are not negative, so the next bit pattern is the next time.
    let just_after = now.to_bits() + 1;
    f64::from_bits((now + wait).to_bits().max(just_after))
}
