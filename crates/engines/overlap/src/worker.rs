use std::ops::Range;
use std::time::Instant;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{NeighborExchange, Transport};
use parkmc_core::domain::{Event, SiteState, Work};
use parkmc_core::engine::HaloTotals;
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::engine::{CriticalPathTracker, Job, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;
use parkmc_core::select::{Stamp, later};

use crate::Overlap;
use crate::region::{Region, Request};
use crate::tuner::{Report, Tuner};

/// With local repair, the cycles from one global check to the next.
const CYCLES_PER_CHECK: u64 = 8;

pub struct Worker {
    engine: Overlap,
    costs: CostProfile,
    rim: u32,
    regions: Vec<Region>,
    seams: NeighborExchange<Event>,
    requests: NeighborExchange<Request>,
    states: NeighborExchange<SiteState>,
    chains: CriticalPathTracker,
    tuner: Tuner,
    /// These two are made of global values, so every worker has the same.
    totals: HaloTotals,
    repairs: u64,
    /// The modelled critical path at the last global check.
    last_cost: f64,
    /// Each region's first disagreement in this cycle.
    faults: Vec<Option<Stamp>>,
    /// Time spent simulating since the last global check, if the tuner may read a clock.
    busy_seconds: f64,
}

impl Worker {
    pub fn new(engine: &Overlap, job: &Job<'_>, link: &dyn Transport) -> Self {
        let layout = engine.decomposition;
        let properties = job.system.properties();
        let tuner = Tuner::new(engine, properties);
        let farthest = engine.halo[1] + properties.ghost_width();
        let seams = NeighborExchange::new(layout, properties.reach(), link);
        Self {
            engine: *engine,
            costs: job.costs,
            rim: properties.ghost_width(),
            regions: seams
                .carried()
                .map(|number| Region::new(&layout, job, number, [tuner.halo, engine.halo[1]]))
                .collect(),
            faults: vec![None; seams.carried().len()],
            seams,
            requests: NeighborExchange::new(layout, farthest, link),
            states: NeighborExchange::new(layout, farthest, link),
            chains: CriticalPathTracker::new(layout, farthest, link),
            tuner,
            totals: HaloTotals::default(),
            repairs: 0,
            last_cost: 0.0,
            busy_seconds: 0.0,
        }
    }

    fn domains(&self) -> usize {
        self.engine.decomposition.domains()
    }

    fn pay_exchange(&mut self, nth: usize, bytes: u64) {
        self.chains.paths[nth].modelled += self.costs.of_exchange(self.domains(), bytes);
    }

    fn rewind(&mut self, nth: usize, from: Stamp) {
        let undone = self.regions[nth].domain.rewind(from);
        self.chains.paths[nth].add(Work::default(), undone.firings(), &self.costs);
    }

    /// Simulates to `end`, exchanges the seams, and finds each domain's first disagreement.
    fn simulate(&mut self, link: &mut dyn Transport, end: f64) -> Result<(), RunError> {
        let start = (self.engine.cycle == CycleRule::MeasuredFeedback).then(Instant::now);
        for nth in 0..self.regions.len() {
            self.chains.paths[nth].add(self.regions[nth].domain.advance(Stamp::new(end, u64::MAX)), 0, &self.costs);
            let bytes = self.regions[nth].send_seam(&mut self.seams);
            self.pay_exchange(nth, bytes);
        }
        self.busy_seconds += start.map_or(0.0, |start| start.elapsed().as_secs_f64());
        self.chains.wait(link, |link| self.seams.dispatch(link))?;
        self.seams.collect(link)?;
        for ((region, inbox), fault) in self.regions.iter().zip(self.seams.inboxes()).zip(&mut self.faults) {
            *fault = region.first_disagreement(inbox);
        }
        Ok(())
    }

    /// Exchanges the posted states, and mends the halo of each domain that `mends` accepts.
    fn take_states(&mut self, link: &mut dyn Transport, mends: impl Fn(Option<Stamp>) -> bool) -> Result<(), RunError> {
        self.chains.wait(link, |link| self.states.dispatch(link))?;
        self.states.collect(link)?;
        for (nth, inbox) in self.states.inboxes().iter_mut().enumerate().filter(|&(nth, _)| mends(self.faults[nth])) {
            self.chains.paths[nth].add(Work::default(), self.regions[nth].domain.refresh(inbox), &self.costs);
            inbox.clear();
        }
        Ok(())
    }

    /// Each domain with a disagreement goes back to it and takes its halo as the owners had it then. They go back
    /// too, to tell; all run on in the next [`Self::simulate`].
    fn repair(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        for nth in 0..self.regions.len() {
            self.faults[nth].into_iter().for_each(|stamp| self.regions[nth].ask(stamp, &mut self.requests));
            self.pay_exchange(nth, 0);
        }
        self.chains.wait(link, |link| self.requests.dispatch(link))?;
        self.requests.collect(link)?;
        for nth in 0..self.regions.len() {
            let mut requests = std::mem::take(&mut self.requests.inboxes()[nth]);
            let mut bytes = 0;
            requests.sort_unstable();
            for request in requests.iter().rev() {
                self.rewind(nth, request.stamp);
                bytes += self.regions[nth].send_changes(&mut self.states, |neighbor| neighbor as u64 == request.from);
            }
            // A domain that has had to go back further for a neighbour must first come up to its own disagreement.
            if let Some(stamp) = self.faults[nth] {
                self.rewind(nth, stamp);
                let work = self.regions[nth].domain.advance(stamp);
                self.chains.paths[nth].add(work, 0, &self.costs);
            }
            self.pay_exchange(nth, bytes);
        }
        self.take_states(link, |fault| fault.is_some())
    }

    /// Makes every halo true again: from the changes of this cycle, or with `in_full` from the whole band.
    fn refresh(&mut self, link: &mut dyn Transport, in_full: bool) -> Result<(), RunError> {
        for nth in 0..self.regions.len() {
            let bytes = match &mut self.regions[nth] {
                region if in_full => {
                    region.send_band(&self.engine.decomposition, self.tuner.halo, self.rim, &mut self.states)
                }
                region => region.send_changes(&mut self.states, |_| true),
            };
            self.pay_exchange(nth, bytes);
        }
        self.take_states(link, |_| true)?;
        self.regions.iter_mut().for_each(|region| region.domain.rebase());
        Ok(())
    }

    /// Runs the cycles up to the next global check; returns their number, where they end, this worker's first
    /// disagreement that stands, and its repairs.
    fn run_ahead(
        &mut self,
        link: &mut dyn Transport,
        now: f64,
        until: f64,
    ) -> Result<(u64, f64, Stamp, u64), RunError> {
        let mut cycles = 0;
        let mut end = now;
        let mut first = Stamp::NEVER;
        let mut repairs = 0;
        loop {
            cycles += 1;
            end = later(end, self.tuner.length).min(until);
            self.simulate(link, end)?;
            if self.engine.local_repair {
                repairs += self.faults.iter().flatten().count() as u64;
                self.repair(link)?;
                self.simulate(link, end)?;
            }
            first = self.faults.iter().flatten().copied().fold(first, Stamp::min);
            if !self.engine.local_repair || cycles == CYCLES_PER_CHECK || end == until {
                return Ok((cycles, end, first, repairs));
            }
            self.refresh(link, false)?;
        }
    }
}

impl Stepper for Worker {
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let started = Instant::now();
        let cost_before = self.last_cost;
        let (cycles, end, first, repairs) = self.run_ahead(link, now, until)?;
        let fault = first.earliest_of_all_workers(link)?;
        let cut_short = fault != Stamp::NEVER;
        let reduction = self.costs.of_reduction(self.domains());
        let path = self.chains.meet(link)?;
        (0..self.regions.len()).for_each(|nth| self.rewind(nth, fault));
        self.chains.paths.iter_mut().for_each(|path| path.modelled += reduction);
        let (events, halo_events) = self
            .regions
            .iter()
            .map(|region| region.domain.pending())
            .fold((0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1));
        self.regions.iter_mut().for_each(|region| region.domain.commit());

        let mut sums = [events, halo_events, repairs, (1e9 * std::mem::take(&mut self.busy_seconds)) as u64];
        let mut nanoseconds = [started.elapsed().as_nanos() as u64];
        link.all_reduce(&mut sums, &mut nanoseconds, &mut Vec::new())?;
        let [mean_events, mean_halo_events] = [sums[0], sums[1]].map(|sum| sum as f64 / self.domains() as f64);
        let cost = match self.engine.cycle {
            CycleRule::MeasuredFeedback => {
                (mean_events + mean_halo_events) * (nanoseconds[0] * link.workers() as u64) as f64
                    / sums[3].max(1) as f64
            }
            _ => (path.modelled - cost_before) / self.costs.event,
        };
        self.last_cost = path.modelled;
        let halo = self.tuner.halo;
        self.totals.cycles += cycles;
        self.totals.cuts += u64::from(cut_short);
        self.totals.halo_events += sums[1];
        self.totals.halo_widths += cycles * u64::from(halo);
        self.repairs += sums[2];
        // Events at the very time of a disagreement may be still to come, so that time is not yet reached.
        let time = if cut_short { fault.time().next_down().max(now) } else { end };
        if cut_short || end < until {
            self.tuner.learn(Report {
                cycles,
                cut_short,
                repairs: sums[2],
                events: mean_events,
                halo_events: mean_halo_events,
                cost,
                duration: time - now,
            });
        }
        self.refresh(link, self.tuner.halo != halo || (cut_short && self.engine.local_repair))?;
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.regions.iter().map(|region| region.domain.as_ref() as &dyn Observe).collect()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let domains = self.domains();
        self.totals.count_into(outcome, domains);
        let repairs_per_cycle = self.repairs as f64 / self.totals.cycles as f64;
        outcome.count(crate::REPAIRS_PER_CYCLE, repairs_per_cycle / domains as f64);
        outcome.counters.extend(self.chains.meet(link)?.efficiencies(outcome.events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.seams.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.tuner.persist(archive);
        let HaloTotals { cycles, cuts, halo_events, halo_widths } = &mut self.totals;
        for count in [cycles, cuts, &mut self.repairs, halo_events, halo_widths] {
            archive.value(count);
        }
        archive.value(&mut self.last_cost);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        archive.value(&mut self.chains.paths[nth]);
        self.regions[nth].domain.persist(archive);
    }

    fn resume(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        // This exchange is no part of the run, and must not count in it.
        let paths: Vec<CriticalPath> = self.chains.paths.clone();
        self.refresh(link, true)?;
        self.chains.paths = paths;
        Ok(())
    }
}
