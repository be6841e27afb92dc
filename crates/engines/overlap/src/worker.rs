use std::ops::Range;
use std::time::Instant;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{NeighborExchange, Transport, as_words};
use parkmc_core::domain::{Event, SiteState, Work};
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::engine::{CriticalPathTracker, Cut, HaloTotals, Job, LogBound, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;
use parkmc_core::select::{Stamp, later};

use crate::Overlap;
use crate::region::{Region, Request};
use crate::tuner::{Report, Tuner};

/// With local repair, the cycles from one *check* to the next: the all-reduce that finds the first disagreement.
const CYCLES_PER_CHECK: u64 = 8;

/// The cycles from one check to the next, as this worker ran them.
struct Stretch {
    cycles: u64,
    end: f64,
    /// The first that no repair has mended, or [`Stamp::NEVER`].
    first_disagreement: Stamp,
    /// Where a domain first halted, or [`Stamp::NEVER`].
    first_halt: Stamp,
    repairs: u64,
}

/// What a stretch came to, in the form that an all-reduce adds up.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
struct StretchSums {
    /// The events that stand, on owned sites and in halos.
    events: u64,
    halo_events: u64,
    repairs: u64,
    /// The domains that stand halted at the cut, and those of them at an unresolved wait.
    halted: u64,
    unresolved: u64,
    /// The time spent simulating, if the tuner may read a clock.
    busy_nanoseconds: u64,
}

impl StretchSums {
    /// Adds up all workers' sums; returns the longest of their nanoseconds since `started`.
    fn all_reduce(&mut self, link: &mut dyn Transport, started: Instant) -> Result<u64, RunError> {
        let sums = as_words(self);
        let mut nanoseconds = started.elapsed().as_nanos() as u64;
        link.all_reduce(sums, std::slice::from_mut(&mut nanoseconds), &mut Vec::new())?;
        Ok(nanoseconds)
    }
}

/// What an owner sends to make its neighbours' halos true again.
#[derive(Clone, Copy)]
enum Refresh {
    Changes,
    WholeBand,
}

pub struct Worker {
    engine: Overlap,
    costs: CostProfile,
    regions: Vec<Region>,
    seam_events: NeighborExchange<Event>,
    requests: NeighborExchange<Request>,
    states: NeighborExchange<SiteState>,
    tracker: CriticalPathTracker,
    tuner: Tuner,
    log_bound: LogBound,
    /// The events of all domains in the last stretch.
    last_events: u64,
    /// These two are made of global values, so every worker has the same.
    totals: HaloTotals,
    repairs: u64,
    /// The modelled critical path at the last check.
    last_cost: f64,
    /// Time spent simulating since the last check, if the tuner may read a clock.
    busy_seconds: f64,
}

impl Worker {
    pub fn new(engine: &Overlap, job: &Job<'_>, link: &dyn Transport) -> Self {
        let decomposition = engine.decomposition;
        let properties = job.system.properties();
        let tuner = Tuner::new(engine, properties);
        let farthest = engine.halo.widest + properties.ghost_width();
        let seam_events = NeighborExchange::new(decomposition, properties.reach(), link);
        Self {
            engine: *engine,
            costs: job.costs,
            regions: seam_events.carried().map(|number| Region::new(engine, job, number, tuner.halo)).collect(),
            seam_events,
            requests: NeighborExchange::new(decomposition, farthest, link),
            states: NeighborExchange::new(decomposition, farthest, link),
            tracker: CriticalPathTracker::new(decomposition, farthest, link),
            tuner,
            log_bound: LogBound::new(decomposition.domains()),
            last_events: 0,
            totals: HaloTotals::default(),
            repairs: 0,
            last_cost: 0.0,
            busy_seconds: 0.0,
        }
    }

    fn domains(&self) -> usize {
        self.engine.decomposition.domains()
    }

    fn count_exchange(&mut self, nth: usize, bytes: u64) {
        self.tracker.paths[nth].modelled += self.costs.of_exchange(self.domains(), bytes);
    }

    fn run_to(&mut self, nth: usize, limit: Stamp) {
        let work = self.regions[nth].domain.advance(limit);
        self.tracker.paths[nth].add(work, 0, &self.costs);
    }

    fn rewind(&mut self, nth: usize, from: Stamp) {
        let undone = self.regions[nth].domain.rewind(from);
        self.tracker.paths[nth].add(Work::default(), undone.firings(), &self.costs);
    }

    /// Each region's first disagreement in this cycle, if it has one.
    fn disagreements(&self) -> impl Iterator<Item = Stamp> {
        self.regions.iter().filter_map(|region| region.disagreement)
    }

    fn first_halt(&self) -> Stamp {
        let halts = self.regions.iter().filter_map(|region| region.domain.halt());
        halts.map(|halt| halt.at).fold(Stamp::NEVER, Stamp::min)
    }

    fn bound_the_logs(&mut self) {
        let cycles = if self.engine.local_repair { CYCLES_PER_CHECK } else { 1 };
        let most_firings = self.log_bound.firings(cycles as f64 * self.tuner.expected_events());
        self.regions.iter_mut().for_each(|region| region.domain.halt_after(most_firings));
    }

    /// Steps 1 to 3: simulates to `end`, exchanges the seams' events, and finds each domain's first disagreement.
    fn simulate(&mut self, link: &mut dyn Transport, end: f64) -> Result<(), RunError> {
        let started = (self.engine.cycle == CycleRule::MeasuredFeedback).then(Instant::now);
        for nth in 0..self.regions.len() {
            self.run_to(nth, Stamp::new(end, u64::MAX));
            let bytes = self.regions[nth].send_seam_events(&mut self.seam_events);
            self.count_exchange(nth, bytes);
        }
        if let Some(started) = started {
            self.busy_seconds += started.elapsed().as_secs_f64();
        }
        self.tracker.wait(link, |link| self.seam_events.dispatch(link))?;
        self.seam_events.collect(link)?;
        for (region, inbox) in self.regions.iter_mut().zip(self.seam_events.inboxes()) {
            region.find_disagreement(inbox);
        }
        Ok(())
    }

    /// Exchanges the states that were sent, and mends the halo of each region that `needs_mending` accepts.
    fn take_states(
        &mut self,
        link: &mut dyn Transport,
        needs_mending: impl Fn(&Region) -> bool,
    ) -> Result<(), RunError> {
        self.tracker.wait(link, |link| self.states.dispatch(link))?;
        self.states.collect(link)?;
        for (nth, inbox) in self.states.inboxes().iter_mut().enumerate() {
            let region = &mut self.regions[nth];
            if needs_mending(region) {
                let wrong_sites = region.domain.refresh(inbox);
                self.tracker.paths[nth].add(Work::default(), wrong_sites, &self.costs);
                inbox.clear();
            }
        }
        Ok(())
    }

    /// Each domain with a disagreement goes back to it and takes its halo as the owners had it then. They go back
    /// too, to tell; all run on in the next [`Self::simulate`].
    fn repair(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        for nth in 0..self.regions.len() {
            if let Some(stamp) = self.regions[nth].disagreement {
                self.regions[nth].request_halo(stamp, &mut self.requests);
            }
            self.count_exchange(nth, 0);
        }
        self.tracker.wait(link, |link| self.requests.dispatch(link))?;
        self.requests.collect(link)?;
        for nth in 0..self.regions.len() {
            let bytes = self.answer_requests(nth);
            // A domain that has had to go back further for a neighbour must first come up to its own disagreement.
            if let Some(stamp) = self.regions[nth].disagreement {
                self.rewind(nth, stamp);
                self.run_to(nth, stamp);
            }
            self.count_exchange(nth, bytes);
        }
        self.take_states(link, |region| region.disagreement.is_some())
    }

    /// Sends each neighbour that asked the nth domain its state at the stamp asked for; returns the bytes.
    fn answer_requests(&mut self, nth: usize) -> u64 {
        let mut requests = std::mem::take(&mut self.requests.inboxes()[nth]);
        requests.sort_unstable();
        let mut bytes = 0;
        // The latest first, so that the domain only ever goes back.
        for request in requests.iter().rev() {
            self.rewind(nth, request.stamp);
            bytes += self.regions[nth].send_changes(&mut self.states, |neighbor| neighbor as u64 == request.from);
        }
        bytes
    }

    /// Makes every halo true again.
    fn refresh(&mut self, link: &mut dyn Transport, refresh: Refresh) -> Result<(), RunError> {
        for nth in 0..self.regions.len() {
            let region = &mut self.regions[nth];
            let bytes = match refresh {
                Refresh::Changes => region.send_changes(&mut self.states, |_| true),
                Refresh::WholeBand => region.send_band(self.tuner.halo, &mut self.states),
            };
            self.count_exchange(nth, bytes);
        }
        self.take_states(link, |_| true)?;
        for region in &mut self.regions {
            region.domain.rebase();
        }
        Ok(())
    }

    /// Runs the cycles up to the next check.
    fn run_ahead(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Stretch, RunError> {
        let mut stretch =
            Stretch { cycles: 0, end: now, first_disagreement: Stamp::NEVER, first_halt: Stamp::NEVER, repairs: 0 };
        loop {
            stretch.cycles += 1;
            stretch.end = later(stretch.end, self.tuner.length).min(until);
            self.simulate(link, stretch.end)?;
            if self.engine.local_repair {
                stretch.repairs += self.disagreements().count() as u64;
                self.repair(link)?;
                self.simulate(link, stretch.end)?;
            }
            stretch.first_disagreement = self.disagreements().fold(stretch.first_disagreement, Stamp::min);
            stretch.first_halt = stretch.first_halt.min(self.first_halt());
            if !self.engine.local_repair || stretch.cycles == CYCLES_PER_CHECK || stretch.end == until {
                return Ok(stretch);
            }
            self.refresh(link, Refresh::Changes)?;
        }
    }

    /// The first half of step 4: undoes all from the cut on, and commits the rest. Returns this worker's sums.
    fn commit(&mut self, stretch: &Stretch, cut: Stamp) -> StretchSums {
        let cost_of_check = self.costs.of_reduction(self.domains());
        let busy_nanoseconds = (1e9 * std::mem::take(&mut self.busy_seconds)) as u64;
        let mut sums = StretchSums { repairs: stretch.repairs, busy_nanoseconds, ..StretchSums::default() };
        for nth in 0..self.regions.len() {
            self.rewind(nth, cut);
            self.tracker.paths[nth].modelled += cost_of_check;
            let domain = &mut self.regions[nth].domain;
            let (events, halo_events) = domain.pending();
            sums.events += events;
            sums.halo_events += halo_events;
            if let Some(halt) = domain.halt() {
                sums.halted += 1;
                sums.unresolved += u64::from(halt.is_unresolved);
            }
            domain.commit();
        }
        sums
    }

    fn add_to_totals(&mut self, report: &Report, sums: &StretchSums) {
        self.totals.cycles += report.cycles;
        self.totals.cuts += u64::from(report.cut_short);
        self.totals.halo_events += sums.halo_events;
        self.totals.halo_widths += report.cycles * u64::from(self.tuner.halo);
        self.repairs += sums.repairs;
    }
}

impl Stepper for Worker {
    /// One stretch, and its check.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let started = Instant::now();
        self.bound_the_logs();
        let stretch = self.run_ahead(link, now, until)?;
        let cut = stretch.first_disagreement.min(stretch.first_halt).earliest_of_all_workers(link)?;
        let path = self.tracker.meet(link)?;
        let mut sums = self.commit(&stretch, cut);
        let own_events = sums.events;
        let nanoseconds = sums.all_reduce(link, started)?;

        let cut_short = cut != Stamp::NEVER;
        let cut = Cut { at: cut, is_unresolved: sums.unresolved > 0 };
        let time = if cut_short { cut.time_reached(now, until) } else { stretch.end };
        self.last_events = sums.events + sums.halo_events;
        if sums.halted > 0 {
            self.log_bound.note_halt(self.last_events);
        } else {
            self.log_bound.note_no_halt();
        }
        let events = sums.events as f64 / self.domains() as f64;
        let halo_events = sums.halo_events as f64 / self.domains() as f64;
        let cost = if self.engine.cycle == CycleRule::MeasuredFeedback {
            let worker_nanoseconds = nanoseconds * link.workers() as u64;
            (events + halo_events) * worker_nanoseconds as f64 / sums.busy_nanoseconds.max(1) as f64
        } else {
            (path.modelled - self.last_cost) / self.costs.event
        };
        self.last_cost = path.modelled;
        let report = Report {
            cycles: stretch.cycles,
            cut_short,
            repairs: sums.repairs,
            events,
            halo_events,
            cost,
            duration: time - now,
            end: time,
        };
        self.add_to_totals(&report, &sums);

        let old_halo = self.tuner.halo;
        // A stretch that a sample time has shortened says little about T.
        if cut_short || stretch.end < until {
            self.tuner.learn(report);
        }
        // With local repair a cut can lie before the last refresh, from which the changes are counted.
        let needs_whole_band = self.tuner.halo != old_halo || (cut_short && self.engine.local_repair);
        self.refresh(link, if needs_whole_band { Refresh::WholeBand } else { Refresh::Changes })?;
        if let Some(time) = cut.resumption() {
            self.regions.iter_mut().for_each(|region| region.domain.resume_at(time));
        }
        Ok(Progress { time, events: own_events })
    }

    fn firings_of_last_step(&self) -> u64 {
        self.last_events
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.regions.iter().map(|region| region.domain.as_ref() as &dyn Observe).collect()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let domains = self.domains();
        self.totals.count_into(outcome, domains);
        let repairs_per_cycle = self.repairs as f64 / self.totals.cycles as f64;
        outcome.count(crate::REPAIRS_PER_CYCLE, repairs_per_cycle / domains as f64);
        let path = self.tracker.meet(link)?;
        outcome.counters.extend(path.efficiencies(outcome.events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.seam_events.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.tuner.persist(archive);
        archive.value(&mut self.totals.cycles);
        archive.value(&mut self.totals.cuts);
        archive.value(&mut self.repairs);
        archive.value(&mut self.totals.halo_events);
        archive.value(&mut self.totals.halo_widths);
        archive.value(&mut self.last_cost);
        self.log_bound.persist(archive);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        archive.value(&mut self.tracker.paths[nth]);
        self.regions[nth].domain.persist(archive);
    }

    fn resume(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        // This exchange is no part of the run, and must not count in it.
        let paths: Vec<CriticalPath> = self.tracker.paths.clone();
        self.refresh(link, Refresh::WholeBand)?;
        self.tracker.paths = paths;
        Ok(())
    }
}
