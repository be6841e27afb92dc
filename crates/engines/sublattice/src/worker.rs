use std::ops::Range;

use parkmc_core::base::random::{Bits, Stream, derive_named};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::domain::ForwardDomain;
use parkmc_core::engine::cycle::{CycleControl, CycleReport, CycleRule};
use parkmc_core::engine::{Counter, CriticalPathTracker, Job, Outcome, Progress, Stepper, TileSet};
use parkmc_core::model::Observe;
use parkmc_core::select::later;

use crate::{Order, Sublattice};

/// One cycle of a sweep.
struct Turn {
    /// That of the sublattice that runs.
    color: usize,
    /// How long it runs, as a share of T.
    share: f64,
}

pub struct Worker<'a> {
    engine: Sublattice,
    job: Job<'a>,
    tile_set: TileSet<ForwardDomain>,
    by_color: Vec<Vec<usize>>,
    tracker: CriticalPathTracker,
    control: CycleControl,
    /// Every worker has the same, so the choice of sublattice needs no message.
    stream: Stream,
    /// How long each sublattice has run.
    clocks: Vec<f64>,
    cycles: u64,
}

impl<'a> Worker<'a> {
    pub fn new(engine: &Sublattice, job: &Job<'a>, link: &dyn Transport) -> Self {
        let tiling = engine.tiling;
        let tile_set = TileSet::forward(job, tiling, true, link);
        Self {
            engine: *engine,
            job: *job,
            by_color: tile_set.by_color(tiling.colors(), |position| tiling.color(position)),
            tile_set,
            tracker: CriticalPathTracker::new(tiling.domains, 1, link),
            control: CycleControl::new(engine.cycle, job.system.properties(), job.lattice, tiling.domains.domains()),
            stream: Stream::new(derive_named(job.seed, "order")),
            clocks: vec![0.0; tiling.colors()],
            cycles: 0,
        }
    }

    fn domains(&self) -> usize {
        self.engine.tiling.domains.domains()
    }

    /// T for the next sweep. Steering it takes an all-reduce, which a fixed T does not.
    fn cycle_length(&mut self, link: &mut dyn Transport) -> Result<f64, RunError> {
        if let CycleRule::Phi(_) = self.engine.cycle {
            return Ok(self.control.length(1));
        }
        let rates = self.tile_set.tiles.iter().map(|tile| tile.domain.firing_rate());
        let own_shares = rates.map(|rate| self.control.rate_share(rate)).sum();
        let rate_shares = link.sum(own_shares)?;
        self.tracker.meet(link)?;
        let reduction = self.job.costs.of_reduction(self.domains());
        for path in &mut self.tracker.paths {
            path.modelled += reduction;
        }
        // A cycle runs one of a domain's sublattices.
        Ok(self.control.length(rate_shares) * self.clocks.len() as f64)
    }

    /// Corrects the steering by this worker's events in a whole sweep. The cost model leaves this sum out, since it
    /// could travel with the next sweep's rates.
    fn learn(&mut self, link: &mut dyn Transport, events: u64, cycles: usize) -> Result<(), RunError> {
        if let CycleRule::Events(_) = self.engine.cycle {
            let all_events = link.sum(events)?;
            let events = all_events as f64 / (cycles * self.domains()) as f64;
            self.control.learn(CycleReport { events, iterations: 1, cost: 0.0, clock: 0 });
        }
        Ok(())
    }

    fn nth_turn(&mut self, nth: usize) -> Turn {
        let colors = self.clocks.len();
        let last = colors - 1;
        match self.engine.order {
            Order::Random => Turn { color: self.stream.below(colors as u32) as usize, share: 1.0 },
            Order::Cyclic => Turn { color: nth, share: 1.0 },
            Order::Strang if nth < last => Turn { color: nth, share: 0.5 },
            // The last sublattice's two halves follow each other, so they are one cycle.
            Order::Strang if nth == last => Turn { color: last, share: 1.0 },
            Order::Strang => Turn { color: 2 * last - nth, share: 0.5 },
        }
    }

    /// Steps 1 and 2. Returns this worker's events.
    fn cycle(&mut self, link: &mut dyn Transport, color: usize, length: f64) -> Result<u64, RunError> {
        self.clocks[color] += length;
        self.cycles += 1;
        let domains = self.domains();
        let mut events = 0;
        for (&place, path) in self.by_color[color].iter().zip(&mut self.tracker.paths) {
            let work = self.tile_set.tiles[place].domain.run(self.clocks[color]);
            path.add(work, 0, &self.job.costs);
            let bytes = self.tile_set.publish(place);
            path.modelled += self.job.costs.of_exchange(domains, bytes);
            events += work.events;
        }
        self.tracker.wait(link, |link| self.tile_set.dispatch(link))?;
        self.tile_set.collect(link, |_, _| ())?;
        Ok(events)
    }
}

impl Stepper for Worker<'_> {
    /// One sweep, which advances the clock by T. It lands on a sample time by scaling all of its cycles alike.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let length = self.cycle_length(link)?;
        let colors = self.clocks.len();
        // The slack keeps rounding from leaving a sliver of a sweep.
        let time = if now + length * (1.0 + 1e-6) >= until { until } else { later(now, length) };
        let cycles = if self.engine.order == Order::Strang { 2 * colors - 1 } else { colors };
        let mut events = 0;
        for nth in 0..cycles {
            let turn = self.nth_turn(nth);
            events += self.cycle(link, turn.color, turn.share * (time - now))?;
        }
        if time < until {
            self.learn(link, events, cycles)?;
        }
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.tile_set.parts()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let domains = self.domains();
        let cycles = self.cycles as f64;
        outcome.count(Counter::CYCLES, cycles);
        outcome.count(Counter::EVENTS_PER_CYCLE, outcome.events as f64 / domains as f64 / cycles);
        let path = self.tracker.meet(link)?;
        outcome.counters.extend(path.efficiencies(outcome.events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.tile_set.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.stream.persist(archive);
        archive.slice(&mut self.clocks);
        archive.value(&mut self.cycles);
        // Version 1 ends here, and its steering starts anew.
        if archive.words_left() != Some(0) {
            self.control.persist(archive);
        }
        self.tile_set.persist_packing(&self.job, archive);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        archive.value(&mut self.tracker.paths[nth]);
        self.tile_set.persist(nth, archive);
    }
}
