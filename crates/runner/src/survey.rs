//! A model's first events on a small lattice, one at a time. It ends soon, however stiff the model is.

use std::time::Instant;

use parkmc_core::lattice::Lattice;

use crate::PlannedCase;

const LOG2_SITES: usize = 12;
const MOST_EVENTS: u32 = 200_000;
/// The rate has leapt if that of the later events is this many times the mean.
const LEAP: f64 = 10.0;

pub(crate) struct Survey {
    /// Those of a whole run on the case's own lattice, if the last rate that was seen holds.
    pub events: f64,
    pub seconds_per_event: f64,
    /// The time of the last event, if no other can follow.
    pub frozen_at: Option<f64>,
    /// Whether a slow process has set off a far faster one that goes on.
    pub has_leapt: bool,
}

impl Survey {
    /// About the serial engine's time.
    pub fn seconds(&self) -> f64 {
        self.events * self.seconds_per_event
    }
}

/// The lattice, cut down to about 2 to this power sites.
pub(crate) fn cut_down(lattice: Lattice, log2_sites: usize) -> Lattice {
    let log2_cells = log2_sites.saturating_sub(lattice.sites_per_cell().ilog2() as usize);
    // Fewer cells might not hold a model's patterns.
    let longest = (1 << (log2_cells / lattice.dimensions())).max(8);
    let cells: Vec<u64> =
        lattice.cells()[..lattice.dimensions()].iter().map(|&cells| u64::from(cells).min(longest)).collect();
    Lattice::of_cells(lattice.cell(), &cells).unwrap_or(lattice)
}

impl PlannedCase {
    /// `None` if the case has no model.
    pub(crate) fn survey(&self) -> Option<Survey> {
        if !self.case.has_model() {
            return None;
        }
        let job = self.job(0);
        let lattice = cut_down(job.lattice, LOG2_SITES);
        let keeping_rates = self.catalog.first_selector(&self.case, false)?;
        let system = self.system_on(lattice, &keeping_rates).ok()?;
        let mut trajectory = system.trajectory(lattice, job.seed);
        let started = Instant::now();
        let mut time = 0.0;
        let mut halfway = 0.0;
        let mut events = 0;
        while events < MOST_EVENTS && trajectory.next_event_time()? <= job.end_time() {
            time = trajectory.next_event_time()?;
            trajectory.advance(time);
            events += 1;
            if events == MOST_EVENTS / 2 {
                halfway = time;
            }
        }
        let late_rate = if events < MOST_EVENTS { 0.0 } else { f64::from(events / 2) / (time - halfway) };
        let all_events = f64::from(events) + late_rate * (job.end_time() - time);
        Some(Survey {
            events: all_events * f64::from(job.lattice.sites()) / f64::from(lattice.sites()),
            seconds_per_event: started.elapsed().as_secs_f64() / f64::from(events.max(1)),
            frozen_at: trajectory.next_event_time()?.is_infinite().then_some(time),
            has_leapt: late_rate * time > LEAP * f64::from(events),
        })
    }
}
