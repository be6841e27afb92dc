//! Domains that stop short of the time that they were given.

use crate::select::Stamp;

/// Why a domain cannot go on until its cycle ends.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt {
    /// The first stamp that it has not simulated.
    pub at: Stamp,
    /// Whether its last event started an [unresolved](crate::select::FineTime) wait. If not, its log is full.
    pub is_unresolved: bool,
}

impl Halt {
    /// The halt after a domain's last event, if there is a reason for one.
    #[inline]
    pub(super) fn after(last: impl FnOnce() -> Option<Stamp>, is_full: bool, is_unresolved: bool) -> Option<Self> {
        if !is_full && !is_unresolved {
            return None;
        }
        last().map(|stamp| Self { at: stamp.successor(), is_unresolved })
    }
}
