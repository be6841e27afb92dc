use std::ops::Range;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{NeighborExchange, Transport};
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::engine::{Counter, Job, Outcome, Progress, Stepper};
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::Observe;
use parkmc_core::select::{Stamp, later};

use crate::pacing::{Patience, stretch};
use crate::region::{Letter, Region};

pub struct Worker {
    domains: usize,
    costs: CostProfile,
    stretch: f64,
    regions: Vec<Region>,
    post: NeighborExchange<Letter>,
}

impl Worker {
    pub fn new(layout: Decomposition, job: &Job<'_>, link: &dyn Transport) -> Self {
        let post = NeighborExchange::new(layout, job.system.properties().reach(), link);
        Self {
            domains: layout.domains(),
            costs: job.costs,
            stretch: stretch(&layout, job),
            regions: post.carried().map(|number| Region::new(&layout, job, number)).collect(),
            post,
        }
    }

    fn deliver(&mut self, nth: usize) {
        self.post.inboxes()[nth].drain(..).for_each(|letter| self.regions[nth].receive(letter));
    }

    /// Takes each domain as far as it can go towards `end`; returns the attempts made and the events.
    fn pass(&mut self, end: f64) -> (u64, u64) {
        let exchange = self.costs.of_exchange(self.domains, size_of::<Letter>() as u64);
        let mut attempts = 0;
        let mut events = 0;
        for nth in 0..self.regions.len() {
            self.deliver(nth);
            let region = &mut self.regions[nth];
            while region.clock() <= end && region.is_free() {
                events += region.attempt(&self.costs, exchange, |neighbor, letter| self.post.send(neighbor, letter));
                events += region.run_interior(end, &self.costs);
                attempts += 1;
            }
        }
        (attempts, events)
    }
}

impl Stepper for Worker {
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let time = later(now, self.stretch).min(until);
        let mut events: u64 = self.regions.iter_mut().map(|region| region.run_interior(time, &self.costs)).sum();
        let mut patience = Patience::default();
        while self.regions.iter().any(|region| region.clock() <= time) {
            let (attempts, more) = self.pass(time);
            events += more;
            let heard = self.post.poll(link)?;
            patience.note(attempts > 0 || heard, link);
        }
        self.post.close(link)?;
        for nth in 0..self.regions.len() {
            self.deliver(nth);
            self.regions[nth].catch_up(u32::MAX, Stamp::NEVER);
        }
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.regions.iter().map(|region| region.domain.as_ref() as &dyn Observe).collect()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let sum = |count: fn(&Region) -> u64| self.regions.iter().map(count).sum();
        let mut sums =
            [sum(|region| region.boundary_attempts), sum(|region| region.depth.round), sum(|region| region.firings)];
        link.all_reduce(&mut sums, &mut [], &mut Vec::new())?;
        let path = CriticalPath::longest(self.regions.iter().map(|region| region.depth.path));
        outcome.count(Counter::UTILIZATION, sums[0] as f64 / sums[1] as f64);
        outcome.count(Counter::ATTEMPTS, sums[2] as f64);
        outcome.counters.extend(path.over_all_workers(link)?.efficiencies(outcome.events, self.domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.post.carried()
    }

    fn persist_shared(&mut self, _: &mut Archive) {}

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.regions[nth].persist(archive);
    }
}
