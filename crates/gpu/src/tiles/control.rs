//! The length of a relaxation's next cycle. It follows from counts alone, so it is the same on every device.

use parkmc_core::engine::cycle::CycleRule;

use super::{FULL_LOAD, LONGEST_CYCLE, Layout, Summary};
use crate::batch::Run;

/// The first cycle has this many events for each site, at most.
const FIRST_CYCLE: f64 = 0.25;
/// A halt makes all tiles repeat the cycle, so the fullest should stay well short of one.
const LOAD_TO_AIM_AT: f64 = 0.65;
/// The passes of a tile after its first, and the rounds.
const REPEATS_TO_AIM_AT: f64 = 1.5;
const ROUNDS_TO_AIM_AT: f64 = 40.0;
const MOST_FACTOR: f64 = 4.0;

pub fn next_length(run: &Run<'_>) -> f64 {
    let bound = run.engine.table.bound;
    let wanted = match run.engine.cycle_rule() {
        Some(CycleRule::Phi(phi)) => phi / run.engine.fastest_rate,
        // A tile that is alone loses nothing by a halt.
        None if run.engine.shape.layout.is_some_and(Layout::is_a_lone_domain) => f64::INFINITY,
        _ if run.course.cycles == 0 => FIRST_CYCLE / bound,
        _ => run.course.cycle_length,
    };
    wanted.min(LONGEST_CYCLE / bound)
}

/// What follows a cycle that lasted so long.
pub fn length_after(run: &Run<'_>, length: f64, summary: Summary, domains: u32) -> f64 {
    let per_domain = |count: u32| f64::from(count) / f64::from(domains);
    let load = f64::from(summary.load) / f64::from(FULL_LOAD);
    let factor = match run.engine.cycle_rule() {
        Some(CycleRule::Events(events)) => (events / per_domain(summary.events)).sqrt(),
        _ => {
            let by_repeats = REPEATS_TO_AIM_AT / (per_domain(summary.passes) - 1.0);
            let by_rounds = ROUNDS_TO_AIM_AT / f64::from(summary.round);
            (LOAD_TO_AIM_AT / load).min(by_repeats).min(by_rounds)
        }
    };
    let steered = length * factor.clamp(1.0 / MOST_FACTOR, MOST_FACTOR);
    // A cycle that a sample has cut short cannot show that a whole one is too long.
    if factor >= 1.0 && load < 1.0 { steered.max(next_length(run)) } else { steered }
}
