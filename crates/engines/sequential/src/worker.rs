use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::random::{Bits, Stream, binomial, derive_named, gamma};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::domain::{Event, ForwardDomain};
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::engine::{Counter, Job, Outcome, Progress, Stepper, TileSet, Tiling};
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::{ModelProperties, Observe};
use parkmc_core::select::{Seeds, later};

use crate::Sequential;
use crate::schedule::Scheduler;

/// A sweep that ends within this share of its length from a sample time ends on it, so rounding leaves no sliver.
const SLACK: f64 = 1e-6;

/// The length of a critical path. Paths compare by their attempts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct PathLength {
    attempts: u64,
    turns: u64,
}

/// How far the rest of a sweep goes.
struct Plan {
    end: f64,
    /// The attempts that fit, if a sample time cuts it short.
    fitting_attempts: Option<f64>,
}

/// The domains whose moves can affect this one's.
fn interacting_neighbors(layout: &Decomposition, properties: &ModelProperties, domain: usize) -> Vec<usize> {
    let position = layout.position(domain);
    let mut neighbors = layout.neighbors(domain, properties.reach());
    neighbors.retain(|&other| {
        let axes_apart = (0..3).filter(|&axis| layout.position(other)[axis] != position[axis]).count();
        properties.diagonal || axes_apart == 1
    });
    neighbors
}

pub struct Worker<'a> {
    engine: Sequential,
    job: Job<'a>,
    edge_share: f64,
    /// The attempts of all sites in unit time.
    attempt_rate: f64,
    tile_set: TileSet<ForwardDomain>,
    scheduler: Scheduler,
    /// For each carried domain.
    streams: Vec<Stream>,
    // Every worker has the same of all that follows, so the order needs no message.
    neighbors: Vec<Vec<usize>>,
    stream: Stream,
    /// The domains that have yet to take their turn in this sweep, in order.
    waiting: Vec<u32>,
    /// For each domain, the critical path that leads to its latest turn.
    paths: Vec<PathLength>,
    turns: u64,
    attempts: u64,
}

impl<'a> Worker<'a> {
    pub fn new(engine: &Sequential, job: &Job<'a>, link: &dyn Transport) -> Self {
        let layout = engine.decomposition;
        let properties = job.system.properties();
        let tile_set = TileSet::forward(job, Tiling::new(layout, layout.counts()), false, link);
        let turn_seed = derive_named(job.seed, "turns");
        Self {
            engine: *engine,
            job: *job,
            edge_share: layout.edge_share(properties.ghost_width()),
            attempt_rate: properties.rates.bound() * f64::from(job.lattice.sites()),
            streams: tile_set.carried().map(|domain| Seeds { run: turn_seed, domain }.stream()).collect(),
            tile_set,
            scheduler: Scheduler::new(&layout, properties.reach(), link),
            neighbors: (0..layout.domains()).map(|domain| interacting_neighbors(&layout, properties, domain)).collect(),
            stream: Stream::new(derive_named(job.seed, "order")),
            waiting: Vec::new(),
            paths: vec![PathLength::default(); layout.domains()],
            turns: 0,
            attempts: 0,
        }
    }

    fn plan(&mut self, now: f64, until: f64) -> Plan {
        let attempts = self.waiting.len() as f64 * self.engine.steps as f64;
        let mean_waits = if self.engine.gamma_clock { gamma(attempts, &mut self.stream) } else { attempts };
        let duration = mean_waits / self.attempt_rate;
        let share = (until - now) / duration;
        if share > 1.0 + SLACK {
            return Plan { end: later(now, duration), fitting_attempts: None };
        }
        if share > 1.0 - SLACK {
            return Plan { end: until, fitting_attempts: None };
        }
        let fitting = if self.engine.gamma_clock {
            // Given when the last attempt of a Poisson process comes, the others are spread evenly before it.
            binomial(attempts as u64 - 1, share, &mut self.stream) as f64
        } else {
            share * attempts
        };
        Plan { end: until, fitting_attempts: Some(fitting) }
    }

    /// Counts the turns of all workers' domains, each of which waits for its neighbours' earlier ones.
    fn count_turns(&mut self, order: &[usize], steps: u64) {
        for &domain in order {
            let neighbors_paths = self.neighbors[domain].iter().map(|&neighbor| self.paths[neighbor]);
            let longest = neighbors_paths.fold(self.paths[domain], Ord::max);
            self.paths[domain] = PathLength { attempts: longest.attempts + steps, turns: longest.turns + 1 };
        }
        self.turns += order.len() as u64;
        self.attempts += order.len() as u64 * steps;
    }

    /// Runs the first so many waiting turns; returns this worker's events.
    fn take_turns(&mut self, link: &mut dyn Transport, turns: usize, steps: u64) -> Result<u64, RunError> {
        let order: Vec<usize> = self.waiting.drain(..turns).map(|domain| domain as usize).collect();
        if steps == 0 {
            return Ok(0);
        }
        self.count_turns(&order, steps);
        let mut events = 0;
        for round in self.scheduler.rounds(&order, &self.neighbors) {
            events += self.take_own_turns(&round.awaited, steps);
            self.tile_set.dispatch(link)?;
            events += self.take_own_turns(&round.others, steps);
            self.tile_set.receive(link)?;
        }
        // A domain takes in its neighbours' events at its turn. This is what came later.
        for nth in 0..self.streams.len() {
            self.tile_set.deliver(nth, |_, _| ());
        }
        Ok(events)
    }

    /// Runs the turns of these carried domains, one after the other; returns their events.
    fn take_own_turns(&mut self, domains: &[usize], steps: u64) -> u64 {
        let mut events = 0;
        for domain in domains {
            let nth = domain - self.tile_set.carried().start;
            self.tile_set.deliver(nth, |_, _| ());
            events += self.tile_set.tiles[nth].domain.attempt_anywhere(steps, &mut self.streams[nth]).events;
            self.tile_set.publish(nth);
        }
        events
    }
}

impl Stepper for Worker<'_> {
    /// One sweep. Before a sample it is scaled as a whole, or else interrupted between two turns; either way the
    /// attempts are rounded at random, which keeps the clock true.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        if self.waiting.is_empty() {
            self.waiting.extend(0..self.paths.len() as u32);
            self.stream.shuffle(&mut self.waiting);
        }
        let plan = self.plan(now, until);
        let mut turns = self.waiting.len();
        let mut steps = self.engine.steps;
        if let Some(attempts) = plan.fitting_attempts {
            if self.engine.samples_within_sweeps {
                turns = self.stream.rounded(attempts / steps as f64) as usize;
            } else {
                steps = self.stream.rounded(attempts / turns as f64);
            }
        }
        let events = self.take_turns(link, turns, steps)?;
        Ok(Progress { time: plan.end, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.tile_set.parts()
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let domains = self.paths.len();
        let events = outcome.events;
        let events_per_turn = events as f64 / self.turns as f64;
        let bytes_per_turn = (events_per_turn * self.edge_share * size_of::<Event>() as f64) as u64;
        let exchange_cost = self.job.costs.of_exchange(domains, bytes_per_turn);
        let longest = self.paths.iter().max().expect("there is a domain");
        let ideal = longest.attempts as f64;
        let modelled =
            ideal * self.job.costs.of_mean_attempt(events, self.attempts) + longest.turns as f64 * exchange_cost;
        outcome.count(Counter::ATTEMPTS, self.attempts as f64);
        outcome.count(Counter::CYCLES, self.turns.div_ceil(domains as u64) as f64);
        outcome.count(Counter::EVENTS_PER_CYCLE, events_per_turn);
        outcome.count(Counter::UTILIZATION, self.attempts as f64 / domains as f64 / ideal);
        outcome.counters.extend(CriticalPath { ideal, modelled }.efficiencies(events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.tile_set.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.stream.persist(archive);
        archive.list(&mut self.waiting);
        archive.slice(&mut self.paths);
        archive.value(&mut self.turns);
        archive.value(&mut self.attempts);
        self.tile_set.persist_packing(&self.job, archive);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.streams[nth].persist(archive);
        self.tile_set.persist(nth, archive);
    }
}
