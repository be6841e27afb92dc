//! How much a sublattice may do in one cycle.
//!
//! Nothing can be undone here, so a burst of fast events cannot shorten T. A sublattice that reaches the bound falls
//! behind instead, and the sweep goes round again until all have caught up. Between the rounds a run can be stopped.

use parkmc_core::engine::{Job, Tiling};

const FIRINGS_IN_ALL: u64 = 1 << 22;
/// A sublattice may have this many for each site, up to a number that takes about a second.
const FIRINGS_PER_SITE: u64 = 256;
const MOST_FOR_THE_SITES: u64 = 1 << 24;
const LEAST_FIRINGS_PER_SITE: u64 = 16;
/// Attempts are cheap, and few of them send an event.
const LEAST_ATTEMPTS: u64 = 1 << 26;

#[derive(Clone, Copy, Debug)]
pub struct TurnBound {
    firings: u64,
    /// Up to this T, even a sublattice with all its sites at the greatest rate stays well within the bound.
    safe_length: f64,
}

impl TurnBound {
    pub fn new(tiling: &Tiling, job: &Job<'_>) -> Self {
        let sites = u64::from(tiling.tiles.block(0).sites());
        let for_the_sites = (FIRINGS_PER_SITE * sites).min(MOST_FOR_THE_SITES).max(LEAST_FIRINGS_PER_SITE * sites);
        let least =
            if job.system.makes_attempts() { LEAST_ATTEMPTS } else { FIRINGS_IN_ALL / tiling.domains.domains() as u64 };
        let firings = for_the_sites.max(least);
        Self { firings, safe_length: firings as f64 / (job.system.properties().rates.bound() * sites as f64) }
    }

    /// The bound in a sweep of this length. It is `None` if there is no need of one, which saves an all-reduce.
    pub fn in_sweep_of(self, length: f64) -> Option<u64> {
        (length > self.safe_length).then_some(self.firings)
    }
}
