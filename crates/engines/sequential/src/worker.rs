use std::ops::Range;

use parkmc_core::base::random::{Bits, Stream, binomial, derive_named, gamma};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::domain::{Event, ForwardDomain};
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::engine::{Counter, Job, Outcome, Progress, Stepper, TileSet, Tiling};
use parkmc_core::model::Observe;
use parkmc_core::select::{Seeds, later};

use crate::Sequential;
use crate::schedule::Scheduler;

pub struct Worker<'a> {
    engine: Sequential,
    job: Job<'a>,
    edge_share: f64,
    /// The attempts of all sites in unit time.
    attempt_rate: f64,
    mosaic: TileSet<ForwardDomain>,
    scheduler: Scheduler,
    /// For each carried domain.
    streams: Vec<Stream>,
    // Every worker has the same of all that follows, so the order needs no message.
    neighbors: Vec<Vec<usize>>,
    stream: Stream,
    /// The domains that have yet to take their turn in this sweep, in order.
    waiting: Vec<u32>,
    /// For each domain, the attempts and the turns on the longest chain of waits that leads to it.
    chains: Vec<[u64; 2]>,
    turns: u64,
    attempts: u64,
}

impl<'a> Worker<'a> {
    pub fn new(engine: &Sequential, job: &Job<'a>, link: &dyn Transport) -> Self {
        let layout = engine.decomposition;
        let properties = job.system.properties();
        let mosaic = TileSet::forward(job, Tiling::new(layout, layout.counts()), false, link);
        let interacts = |a: usize, b: usize| {
            properties.diagonal
                || (0..3).filter(|&axis| layout.position(a)[axis] != layout.position(b)[axis]).count() == 1
        };
        let neighbors = |domain| {
            layout.neighbors(domain, properties.reach()).into_iter().filter(|&other| interacts(domain, other)).collect()
        };
        Self {
            engine: *engine,
            job: *job,
            edge_share: layout.edge_share(properties.ghost_width()),
            attempt_rate: properties.rates.bound() * f64::from(job.lattice.sites()),
            streams: mosaic
                .carried()
                .map(|domain| Seeds { run: derive_named(job.seed, "turns"), domain }.stream())
                .collect(),
            mosaic,
            scheduler: Scheduler::new(&layout, properties.reach(), link),
            neighbors: (0..layout.domains()).map(neighbors).collect(),
            stream: Stream::new(derive_named(job.seed, "order")),
            waiting: Vec::new(),
            chains: vec![[0; 2]; layout.domains()],
            turns: 0,
            attempts: 0,
        }
    }

    /// The time at which the rest of the sweep ends, or `until`; and if that cuts it short, the attempts that fit.
    fn plan(&mut self, now: f64, until: f64) -> (f64, Option<f64>) {
        let attempts = self.waiting.len() as f64 * self.engine.steps as f64;
        let duration =
            if self.engine.gamma_clock { gamma(attempts, &mut self.stream) } else { attempts } / self.attempt_rate;
        match (until - now) / duration {
            share if share > 1.0 + 1e-6 => (later(now, duration), None),
            share if share > 1.0 - 1e-6 => (until, None),
            // Given when the last attempt of a Poisson process comes, the others are spread evenly before it.
            share if self.engine.gamma_clock => {
                (until, Some(binomial(attempts as u64 - 1, share, &mut self.stream) as f64))
            }
            share => (until, Some(share * attempts)),
        }
    }

    /// Runs the first so many waiting turns; returns this worker's events.
    fn take_turns(&mut self, link: &mut dyn Transport, turns: usize, steps: u64) -> Result<u64, RunError> {
        let order: Vec<usize> = self.waiting.drain(..turns).map(|domain| domain as usize).collect();
        if steps == 0 {
            return Ok(0);
        }
        for &domain in &order {
            let chains = self.neighbors[domain].iter().map(|&neighbor| self.chains[neighbor]);
            let [attempts, turns] = chains.fold(self.chains[domain], Ord::max);
            self.chains[domain] = [attempts + steps, turns + 1];
        }
        self.turns += order.len() as u64;
        self.attempts += order.len() as u64 * steps;
        let mut events = 0;
        for round in self.scheduler.rounds(&order, &self.neighbors) {
            events += self.take_own_turns(&round.awaited, steps);
            self.mosaic.dispatch(link)?;
            events += self.take_own_turns(&round.others, steps);
            self.mosaic.receive(link)?;
        }
        // A domain takes in its news at its turn. This is what came later.
        (0..self.streams.len()).for_each(|nth| self.mosaic.deliver(nth, |_, _| ()));
        Ok(events)
    }

    /// Runs the turns of these carried domains, one after the other; returns their events.
    fn take_own_turns(&mut self, domains: &[usize], steps: u64) -> u64 {
        let mut events = 0;
        for domain in domains {
            let nth = domain - self.mosaic.carried().start;
            self.mosaic.deliver(nth, |_, _| ());
            events += self.mosaic.tiles[nth].domain.attempt_anywhere(steps, &mut self.streams[nth]).events;
            self.mosaic.publish(nth);
        }
        events
    }
}

impl Stepper for Worker<'_> {
    /// One sweep. Before a sample it is scaled as a whole, or else interrupted between two turns; either way the
    /// attempts are rounded at random, which keeps the clock true.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        if self.waiting.is_empty() {
            self.waiting.extend(0..self.chains.len() as u32);
            self.stream.shuffle(&mut self.waiting);
        }
        let (time, fitting) = self.plan(now, until);
        let turns = self.waiting.len();
        let steps = self.engine.steps;
        let (turns, steps) = match fitting {
            None => (turns, steps),
            Some(attempts) if self.engine.samples_within_sweeps => {
                (self.stream.rounded(attempts / steps as f64) as usize, steps)
            }
            Some(attempts) => (turns, self.stream.rounded(attempts / turns as f64)),
        };
        Ok(Progress { time, events: self.take_turns(link, turns, steps)? })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.mosaic.parts()
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let domains = self.chains.len();
        let events = outcome.events;
        let [ideal, exchanges] = self.chains.iter().max().expect("there is a domain").map(|count| count as f64);
        let events_per_turn = events as f64 / self.turns as f64;
        let exchange =
            self.job.costs.of_exchange(domains, (events_per_turn * self.edge_share * size_of::<Event>() as f64) as u64);
        let modelled = ideal * self.job.costs.of_mean_attempt(events, self.attempts) + exchanges * exchange;
        outcome.count(Counter::ATTEMPTS, self.attempts as f64);
        outcome.count(Counter::CYCLES, self.turns.div_ceil(domains as u64) as f64);
        outcome.count(Counter::EVENTS_PER_CYCLE, events_per_turn);
        outcome.count(Counter::UTILIZATION, self.attempts as f64 / domains as f64 / ideal);
        outcome.counters.extend(CriticalPath { ideal, modelled }.efficiencies(events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.mosaic.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.stream.persist(archive);
        archive.list(&mut self.waiting);
        archive.slice(&mut self.chains);
        archive.value(&mut self.turns);
        archive.value(&mut self.attempts);
        self.mosaic.persist_packing(&self.job, archive);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.streams[nth].persist(archive);
        self.mosaic.persist(nth, archive);
    }
}
