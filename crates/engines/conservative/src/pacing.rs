//! How workers that keep no common step pause and wait.

use parkmc_core::comm::Transport;
use parkmc_core::engine::Job;
use parkmc_core::lattice::Decomposition;

/// A stretch lasts for about this many attempts of a domain at the bound. At its end no message is under way, which a
/// sample and a checkpoint need, and only neighbours wait for that.
const ATTEMPTS_PER_STRETCH: f64 = 2e4;
/// A long run has no more than this many, unless one would then have more than so many attempts on a domain's boundary,
/// or on all its sites.
const MOST_STRETCHES: f64 = 1e6;
const MOST_BOUNDARY_ATTEMPTS: f64 = 1e6;
const MOST_ATTEMPTS: f64 = 1e8;
/// A domain with little or no boundary must pause too.
const LEAST_BOUNDARY_SHARE: f64 = 1e-3;

/// The time that a stretch lasts.
pub fn stretch(layout: &Decomposition, job: &Job<'_>) -> f64 {
    let properties = job.system.properties();
    let boundary_share = layout.edge_share(properties.reach()).max(LEAST_BOUNDARY_SHARE);
    let attempt_rate = properties.rates.bound() * f64::from(layout.block(0).sites()) * boundary_share;
    let longest = MOST_BOUNDARY_ATTEMPTS.min(MOST_ATTEMPTS * boundary_share) / attempt_rate;
    (job.least_end_time() / MOST_STRETCHES).clamp(ATTEMPTS_PER_STRETCH / attempt_rate, longest)
}

/// Counts the passes in a row in which nothing happened.
#[derive(Default)]
pub struct IdleCounter {
    idle_passes: u32,
}

impl IdleCounter {
    /// Notes a pass, and tells the link of an idle one.
    pub fn note(&mut self, has_progressed: bool, link: &mut dyn Transport) {
        self.idle_passes = if has_progressed { 0 } else { self.idle_passes.saturating_add(1) };
        if self.idle_passes > 0 {
            link.idle(self.idle_passes);
        }
    }
}
