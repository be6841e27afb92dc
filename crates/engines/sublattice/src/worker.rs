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

pub struct Worker<'a> {
    engine: Sublattice,
    job: Job<'a>,
    mosaic: TileSet<ForwardDomain>,
    by_color: Vec<Vec<usize>>,
    chains: CriticalPathTracker,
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
        let mosaic = TileSet::forward(job, tiling, true, link);
        Self {
            engine: *engine,
            job: *job,
            by_color: mosaic.by_color(tiling.colors(), |position| tiling.color(position)),
            mosaic,
            chains: CriticalPathTracker::new(tiling.domains, 1, link),
            control: CycleControl::new(engine.cycle, job.system.properties(), job.lattice, tiling.domains.domains()),
            stream: Stream::new(derive_named(job.seed, "order")),
            clocks: vec![0.0; tiling.colors()],
            cycles: 0,
        }
    }

    /// T for the next sweep. Steering it takes a global step, which a fixed T does not.
    fn cycle_length(&mut self, link: &mut dyn Transport) -> Result<f64, RunError> {
        if let CycleRule::Phi(_) = self.engine.cycle {
            return Ok(self.control.length(1));
        }
        let mut shares =
            [self.mosaic.tiles.iter().map(|tile| self.control.rate_share(tile.domain.firing_rate())).sum()];
        link.all_reduce(&mut shares, &mut [], &mut Vec::new())?;
        self.chains.meet(link)?;
        let reduction = self.job.costs.of_reduction(self.engine.tiling.domains.domains());
        self.chains.paths.iter_mut().for_each(|path| path.modelled += reduction);
        // A cycle runs one of a domain's sublattices.
        Ok(self.control.length(shares[0]) * self.clocks.len() as f64)
    }

    /// Corrects the steering by this worker's events in a whole sweep. The sum is not priced, since it could travel
    /// with the next sweep's rates.
    fn learn(&mut self, link: &mut dyn Transport, events: u64, cycles: usize) -> Result<(), RunError> {
        if let CycleRule::Events(_) = self.engine.cycle {
            let mut all = [events];
            link.all_reduce(&mut all, &mut [], &mut Vec::new())?;
            let events = all[0] as f64 / (cycles * self.engine.tiling.domains.domains()) as f64;
            self.control.learn(CycleReport { events, iterations: 1, cost: 0.0, clock: 0 });
        }
        Ok(())
    }

    /// Returns this worker's events.
    fn cycle(&mut self, link: &mut dyn Transport, color: usize, length: f64) -> Result<u64, RunError> {
        self.clocks[color] += length;
        self.cycles += 1;
        let mut events = 0;
        for (&place, path) in self.by_color[color].iter().zip(&mut self.chains.paths) {
            let work = self.mosaic.tiles[place].domain.run(self.clocks[color]);
            path.add(work, 0, &self.job.costs);
            path.modelled +=
                self.job.costs.of_exchange(self.engine.tiling.domains.domains(), self.mosaic.publish(place));
            events += work.events;
        }
        self.chains.wait(link, |link| self.mosaic.dispatch(link))?;
        self.mosaic.collect(link, |_, _| ())?;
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
        for turn in 0..cycles {
            let (color, share) = match self.engine.order {
                Order::Random => (self.stream.below(colors as u32) as usize, 1.0),
                Order::Strang if turn + 1 != colors => (turn.min(2 * colors - 2 - turn), 0.5),
                Order::Cyclic | Order::Strang => (turn, 1.0),
            };
            events += self.cycle(link, color, share * (time - now))?;
        }
        if time < until {
            self.learn(link, events, cycles)?;
        }
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.mosaic.parts()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let domains = self.engine.tiling.domains.domains();
        let cycles = self.cycles as f64;
        outcome.count(Counter::CYCLES, cycles);
        outcome.count(Counter::EVENTS_PER_CYCLE, outcome.events as f64 / domains as f64 / cycles);
        outcome.counters.extend(self.chains.meet(link)?.efficiencies(outcome.events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.mosaic.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.stream.persist(archive);
        archive.slice(&mut self.clocks);
        archive.value(&mut self.cycles);
        // Version 1 ends here, and its steering starts anew.
        if archive.words_left() != Some(0) {
            self.control.persist(archive);
        }
        self.mosaic.persist_packing(&self.job, archive);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        archive.value(&mut self.chains.paths[nth]);
        self.mosaic.persist(nth, archive);
    }
}
