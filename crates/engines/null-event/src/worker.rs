use std::ops::Range;

use parkmc_core::base::random::{Bits, Exponential, Stream, derive_named};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::domain::Event;
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::engine::{Counter, Job, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;
use parkmc_core::select::later;

use crate::NullEvent;
use crate::cap::{Cap, CapRule};
use crate::plain::Plain;
use crate::slab::Slab;

#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    pub color: usize,
    /// Each subcell's random bits are indexed under it.
    pub key: u64,
}

/// One worker's subcells.
pub trait Subcells {
    /// Executes the cycles, with their exchanges, and returns this worker's real events.
    fn execute(&mut self, link: &mut dyn Transport, cycles: &[Cycle], cap: f64) -> Result<u64, RunError>;

    /// Brings the cap up to date by an all-reduce, if it needs any.
    fn refresh(&mut self, _link: &mut dyn Transport, _cap: &mut Cap) -> Result<(), RunError> {
        Ok(())
    }

    fn parts(&self) -> Vec<&dyn Observe>;

    fn carried(&self) -> Range<usize>;

    fn persist(&mut self, nth: usize, archive: &mut Archive);

    /// Whether a record holds the nth domain in the form that [`Self::persist`] loads.
    fn can_load(&mut self, _nth: usize, _archive: &Archive) -> bool {
        true
    }

    fn resume(&mut self, _link: &mut dyn Transport) -> Result<(), RunError> {
        Ok(())
    }
}

#[derive(Clone, Copy, Default)]
struct Counts {
    events: u64,
    cycles: u64,
}

pub struct Worker<'a> {
    engine: NullEvent,
    job: Job<'a>,
    edge_share: f64,
    subcells: Box<dyn Subcells>,
    cap: Cap,
    /// Every worker has the same, so colours and times need no message.
    stream: Stream,
    /// The colours that a shuffled sweep has still to visit.
    unvisited: Vec<u32>,
    cycles_by_color: Vec<u64>,
    at_last_sample: Counts,
    planned: Vec<Cycle>,
    /// Records of plain tiles, from a run that began without the tuned kernel. It goes on without, to the same bits.
    untuned: Vec<Archive>,
}

impl<'a> Worker<'a> {
    pub fn new(engine: &NullEvent, job: &Job<'a>, link: &dyn Transport) -> Self {
        let layout = engine.layout;
        let properties = job.system.properties();
        let slab = if engine.may_be_tuned() { Slab::new(layout, job, link) } else { None };
        let subcells: Box<dyn Subcells> = match slab {
            Some(slab) => Box::new(slab),
            None => Box::new(Plain::new(layout, job, engine.cap != CapRule::Bound, link)),
        };
        Self {
            engine: *engine,
            job: *job,
            edge_share: layout.edge_share(properties.ghost_width()),
            subcells,
            cap: Cap::new(engine.cap, properties.rates.bound(), layout.subcell().iter().product()),
            stream: Stream::new(derive_named(job.seed, "order")),
            unvisited: Vec::new(),
            cycles_by_color: vec![0; layout.colors],
            at_last_sample: Counts::default(),
            planned: Vec::new(),
            untuned: Vec::new(),
        }
    }

    fn next_color(&mut self) -> usize {
        let colors = self.engine.layout.colors as u32;
        if self.engine.shuffled && self.unvisited.is_empty() {
            self.unvisited.extend(0..colors);
            self.stream.shuffle(&mut self.unvisited);
        }
        self.unvisited.pop().unwrap_or_else(|| self.stream.below(colors)) as usize
    }

    /// Draws the cycles up to the next all-reduce, or to `until`; returns the time that they reach.
    fn plan(&mut self, now: f64, until: f64) -> f64 {
        let mut time = now;
        let cycle_rate = self.engine.layout.colors as f64 * self.cap.rate;
        self.planned.clear();
        while (self.planned.len() as u64) < self.cap.interval {
            let wait = Exponential::default().sample(&mut self.stream) / cycle_rate;
            time = later(time, wait);
            // Waits have no memory, so one that passes a sample is simply drawn again from there.
            if cycle_rate == 0.0 || time > until {
                return until;
            }
            let cycle = Cycle { color: self.next_color(), key: self.stream.bits() };
            self.cycles_by_color[cycle.color] += 1;
            self.planned.push(cycle);
        }
        time
    }

    /// The critical path of a run with these events and attempts, from their means.
    fn critical_path(&self, events: u64, attempts: u64, events_per_cycle: f64) -> CriticalPath {
        let layout = self.engine.layout;
        let costs = self.job.costs;
        let domains = layout.tiling.domains.domains();
        // Every subcell of the colour does one unit of work, so the busiest domain is the one with most of them.
        let by_color = self.cycles_by_color.iter().zip(layout.largest_shares());
        let ideal = by_color.map(|(cycles, share)| cycles * share).sum::<u64>() as f64;
        let bytes_per_cycle = (events_per_cycle * self.edge_share * size_of::<Event>() as f64) as u64;
        let work = ideal * costs.of_mean_attempt(events, attempts);
        let exchanges = self.cycles() as f64 * costs.of_exchange(domains, bytes_per_cycle);
        let reductions = self.cap.reductions as f64 * costs.of_reduction(domains);
        CriticalPath { ideal, modelled: work + exchanges + reductions }
    }

    fn cycles(&self) -> u64 {
        self.cycles_by_color.iter().sum()
    }
}

impl Stepper for Worker<'_> {
    /// The cycles from one all-reduce to the next.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        if self.cap.reductions == 0 {
            self.subcells.refresh(link, &mut self.cap)?;
        }
        let time = self.plan(now, until);
        let events = self.subcells.execute(link, &self.planned, self.cap.rate)?;
        if !self.planned.is_empty() {
            self.subcells.refresh(link, &mut self.cap)?;
        }
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.subcells.parts()
    }

    fn observe(&mut self, _: &mut dyn Transport, events: u64) -> Result<Vec<f64>, RunError> {
        let whole_run = Counts { events, cycles: self.cycles() };
        let since_sample = Counts {
            events: whole_run.events.saturating_sub(self.at_last_sample.events),
            cycles: whole_run.cycles.saturating_sub(self.at_last_sample.cycles),
        };
        self.at_last_sample = whole_run;
        // With no cycle since the last sample, the whole run's stands in.
        let counts = if since_sample.cycles == 0 { whole_run } else { since_sample };
        let attempts = counts.cycles * self.engine.layout.subcells_per_color();
        Ok(vec![counts.events as f64 / attempts.max(1) as f64])
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let layout = self.engine.layout;
        let cycles = self.cycles();
        let events = outcome.events;
        let domains = layout.tiling.domains.domains();
        let attempts = cycles * layout.subcells_per_color();
        let events_per_cycle = events as f64 / domains as f64 / cycles as f64;
        let path = self.critical_path(events, attempts, events_per_cycle);
        outcome.count(Counter::ATTEMPTS, attempts as f64);
        outcome.count(Counter::CYCLES, cycles as f64);
        outcome.count(Counter::EVENTS_PER_CYCLE, events_per_cycle);
        outcome.count(Counter::UTILIZATION, events as f64 / attempts as f64);
        outcome.count(crate::CAP_VIOLATIONS, self.cap.violations as f64);
        outcome.count(crate::PROCESSES, layout.subcells_per_color() as f64);
        outcome.count(crate::REDUCTIONS, self.cap.reductions as f64);
        outcome.counters.extend(path.efficiencies(events, domains));
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.subcells.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        self.cap.persist(archive);
        self.stream.persist(archive);
        archive.list(&mut self.unvisited);
        archive.slice(&mut self.cycles_by_color);
        archive.value(&mut self.at_last_sample.events);
        archive.value(&mut self.at_last_sample.cycles);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        if archive.is_loading() && !self.subcells.can_load(nth, archive) {
            self.untuned.push(std::mem::take(archive));
            return;
        }
        self.subcells.persist(nth, archive);
    }

    fn resume(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        if !self.untuned.is_empty() {
            self.subcells = Box::new(Plain::new(self.engine.layout, &self.job, false, link));
            for (nth, mut record) in self.untuned.drain(..).enumerate() {
                self.subcells.persist(nth, &mut record);
            }
        }
        self.subcells.resume(link)
    }
}
