use std::ops::Range;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{NeighborExchange, Transport};
use parkmc_core::domain::Ghosted;
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::engine::{Counter, Job, Outcome, Progress, Stepper};
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::Observe;
use parkmc_core::select::later;

use super::messages::Record;
use super::region::{Region, Stepped};
use super::schedule::round_length;
use crate::pacing::{IdleCounter, stretch};

/// An interior that makes attempts has at most about this many in a round, since each takes a bit of memory.
const MOST_ATTEMPTS_PER_ROUND: f64 = 4e6;

pub struct Worker {
    domains: usize,
    stretch: f64,
    regions: Vec<Region>,
    exchange: NeighborExchange<Record>,
}

impl Worker {
    pub fn new(layout: Decomposition, job: &Job<'_>, link: &dyn Transport) -> Self {
        let properties = job.system.properties();
        // Adjacent domains end each round with a message, even if the model's sites never interact.
        let exchange = NeighborExchange::new(layout, properties.reach().max(1), link);
        let mut round_length = round_length(&layout, properties);
        if job.system.makes_attempts() {
            let attempt_rate = properties.rates.bound() * f64::from(layout.block(0).sites());
            round_length = round_length.min(MOST_ATTEMPTS_PER_ROUND / attempt_rate);
        }
        Self {
            domains: layout.domains(),
            stretch: stretch(&layout, job),
            regions: exchange.carried().map(|number| Region::new(&layout, job, number, round_length)).collect(),
            exchange,
        }
    }

    fn events(&self) -> u64 {
        self.regions.iter().map(|region| region.totals.events).sum()
    }

    /// Lets each domain try one step; returns the best that came of it.
    fn pass(&mut self, until: f64) -> Stepped {
        let mut best = Stepped::AtTheEnd;
        for (nth, region) in self.regions.iter_mut().enumerate() {
            for record in self.exchange.inboxes()[nth].drain(..) {
                region.messages.receive(record);
            }
            best = best.min(region.step(until, &mut self.exchange));
        }
        best
    }
}

impl Stepper for Worker {
    /// One stretch.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let time = later(now, self.stretch).min(until);
        let events_before = self.events();
        let mut idle = IdleCounter::default();
        loop {
            let stepped = self.pass(time);
            if stepped == Stepped::AtTheEnd {
                break;
            }
            let has_heard = self.exchange.poll(link)?;
            idle.note(stepped == Stepped::Advanced || has_heard, link);
        }
        self.exchange.close(link)?;
        Ok(Progress { time, events: self.events() - events_before })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.regions.iter().map(|region| region.domain.part()).collect()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let totals = || self.regions.iter().map(|region| region.totals);
        let own_firings = totals().map(|totals| totals.firings).sum();
        let firings = link.sum(own_firings)? as f64;
        let rounds = self.regions[0].totals.rounds as f64;
        let path = CriticalPath::longest(totals().map(|totals| totals.path)).over_all_workers(link)?;
        outcome.count(Counter::UTILIZATION, firings / self.domains as f64 / path.ideal);
        outcome.count(Counter::ATTEMPTS, firings);
        outcome.count(Counter::CYCLES, rounds);
        outcome.count(Counter::EVENTS_PER_CYCLE, outcome.events as f64 / self.domains as f64 / rounds);
        outcome.counters.extend(path.efficiencies(outcome.events, self.domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.exchange.carried()
    }

    fn persist_shared(&mut self, _: &mut Archive) {}

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.regions[nth].persist(archive);
    }
}
