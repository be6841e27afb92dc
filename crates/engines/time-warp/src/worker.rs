use std::ops::Range;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::domain::Work;
use parkmc_core::engine::{Cut, Job, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;

use crate::TimeWarp;
use crate::counters::Estimate;
use crate::event_limit::EventLimit;
use crate::region::Region;
use crate::replay::{Replay, Schedule};
use crate::scheduler::{Scheduler, Stretch};

/// The workers meet to agree whether to save or stop after about so many firings each, which take a tenth of a second.
const FIRINGS_PER_STRETCH: f64 = 1e6;
/// What lies beyond the GVT is given up when they meet. With fewer rounds between, that would show.
const LEAST_ROUNDS_PER_STRETCH: u64 = 32;
/// A round takes at least as long as this many firings.
const LEAST_FIRINGS_PER_ROUND: u64 = 64;

/// A stretch towards a count of events aims at far fewer than this in a domain, which only a burst brings.
const MOST_FIRINGS_TOWARDS_A_COUNT: u64 = 1 << 17;

fn rounds_per_stretch(engine: &TimeWarp, job: &Job<'_>, workers: usize) -> u64 {
    let domains_per_worker = engine.decomposition.domains().div_ceil(workers) as u64;
    let firings_per_round = (engine.firings_between_rounds() * domains_per_worker).max(LEAST_FIRINGS_PER_ROUND);
    let firings = FIRINGS_PER_STRETCH / job.system.properties().relative_event_cost;
    (firings as u64 / firings_per_round).max(LEAST_ROUNDS_PER_STRETCH)
}

pub struct Worker {
    domains: usize,
    carried: Range<usize>,
    regions: Vec<Region>,
    scheduler: Scheduler,
    event_limit: EventLimit,
    rounds_per_stretch: u64,
    replay: Replay,
    schedule: Schedule,
    estimate: Estimate,
    /// Those of all domains in the last stretch.
    last_firings: u64,
}

impl Worker {
    pub fn new(engine: &TimeWarp, job: &Job<'_>, link: &dyn Transport) -> Self {
        let domains = engine.decomposition.domains();
        let carried = engine.decomposition.carried_by(link.worker(), link.workers());
        Self {
            domains,
            regions: carried.clone().map(|number| Region::new(engine, job, number)).collect(),
            scheduler: Scheduler::new(engine, job, carried.len(), link),
            carried,
            event_limit: EventLimit::new(job),
            rounds_per_stretch: rounds_per_stretch(engine, job, link.workers()),
            replay: Replay::new(engine, job, link),
            schedule: Schedule::new(engine.replay_share),
            estimate: Estimate::default(),
            last_firings: 0,
        }
    }

    /// Runs a stretch and commits it.
    fn run_stretch(&mut self, link: &mut dyn Transport, stretch: Stretch) -> Result<Progress, RunError> {
        let gvt = self.scheduler.run(&mut self.regions, link, stretch)?;
        let mut committed = Work::default();
        let mut unresolved = 0;
        for region in &mut self.regions {
            unresolved += u64::from(region.domain.halt().is_some_and(|halt| halt.is_unresolved));
            committed += region.commit();
        }
        let mut sums = [committed.firings(), unresolved];
        link.all_reduce(&mut sums, &mut [], &mut Vec::new())?;
        let [all_firings, all_unresolved] = sums;
        let cut = Cut { at: gvt, is_unresolved: all_unresolved > 0 };
        if let Some(time) = cut.resumption() {
            self.regions.iter_mut().for_each(|region| region.domain.resume_at(time));
        }
        let time = cut.time_reached(stretch.start, stretch.end);
        self.last_firings = all_firings;
        self.event_limit.learn(stretch.start..time, all_firings);
        self.estimate.note_committed(all_firings);
        Ok(Progress { time, events: committed.events })
    }
}

impl Stepper for Worker {
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let end = self.schedule.cut_short(now, until);
        self.run_stretch(
            link,
            Stretch { start: now, end, most_rounds: self.rounds_per_stretch, most_firings: u64::MAX },
        )
    }

    fn advance_at_most(
        &mut self,
        link: &mut dyn Transport,
        now: f64,
        until: f64,
        most_events: u64,
    ) -> Result<Progress, RunError> {
        let end = self.event_limit.end_before(now, most_events).min(until);
        let stretch = Stretch { start: now, end, most_rounds: u64::MAX, most_firings: MOST_FIRINGS_TOWARDS_A_COUNT };
        self.run_stretch(link, stretch)
    }

    fn firings_of_last_step(&self) -> u64 {
        self.last_firings
    }

    fn follow_ramp(&mut self, now: f64) -> Result<(), RunError> {
        self.regions.iter_mut().for_each(|region| region.domain.follow_ramp(now));
        Ok(())
    }

    fn wants_replay(&self, now: f64) -> bool {
        self.schedule.is_due(now)
    }

    fn replay(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<(), RunError> {
        let replayed = self.replay.run(&mut self.regions, link, now, until)?;
        self.schedule.plan_next(now, replayed.end);
        self.estimate.take(replayed.sample);
        Ok(())
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.regions.iter().map(|region| region.domain.as_ref() as &dyn Observe).collect()
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        self.estimate.count_into(outcome, self.domains);
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.carried.clone()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.event_limit.persist(archive);
        self.schedule.persist(archive);
        archive.value(&mut self.estimate);
    }

    /// The window of the run itself is left out: it changes no result, and soon tunes itself again.
    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.regions[nth].domain.persist(archive);
        self.replay.persist_domain(nth, archive);
    }
}
