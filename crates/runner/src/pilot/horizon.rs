//! How far a run with limits will go.

use std::time::Duration;

use parkmc_core::engine::Limits;

use super::{Goal, Pilot};
use crate::PlannedCase;

/// Where the serial engine's run will end.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Horizon {
    /// The simulated time. If nothing is known to end the run, it is as far as the start came.
    pub time: f64,
    /// What it takes to get there.
    pub seconds: f64,
}

impl PlannedCase {
    /// Follows the first replica for at most `effort`, and takes its pace to hold after that.
    pub fn horizon(&self, effort: Duration) -> Horizon {
        let job = self.job(0);
        let keeping_rates = self.catalog.first_selector(&self.case, false).filter(|_| self.system.makes_attempts());
        let other_system = keeping_rates.and_then(|selector| self.system_on(job.lattice, &selector).ok());
        let mut pilot = Pilot::new(other_system.as_deref().unwrap_or(self.system()), job.lattice, job.seed);
        let goal = Goal { time: job.end_time(), events: job.limits.events.unwrap_or(u64::MAX), effort };
        pilot.go(goal);

        let seconds = pilot.spent.as_secs_f64();
        let events = pilot.events();
        if pilot.is_frozen() && events < goal.events {
            let last_event = if events == 0 { 0.0 } else { pilot.time };
            return Horizon { time: if job.limits.spacing.is_some() { last_event } else { goal.time }, seconds };
        }
        let by_time = (goal.time < Limits::NO_END).then(|| goal.time / pilot.time);
        let by_events = job.limits.events.map(|most| most as f64 / events as f64);
        let by_seconds = job.limits.seconds.map(|most| most / seconds);
        let factor = [by_time, by_events, by_seconds].into_iter().flatten().reduce(f64::min).unwrap_or(1.0);
        Horizon { time: (factor * pilot.time).min(goal.time), seconds: factor * seconds }
    }
}
