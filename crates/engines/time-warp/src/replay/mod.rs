//! Time Warp in modelled time, which gives the same counts on any workers.
//!
//! Each domain gets a modelled processor, whose clock advances by the prices of the cost profile. A message arrives one
//! `exchange` after it is sent. So within a *tick* of that length no processor can affect another, and the workers
//! simulate tick by tick, each for its own domains. A replay keeps its whole log, and in the end takes all back.

mod processor;
mod schedule;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{NeighborExchange, Transport, as_words};
use parkmc_core::engine::Job;
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::select::{Stamp, later};

use crate::TimeWarp;
use crate::counters::{Sample, Totals};
use crate::region::{Region, contact_distance};
use crate::window::Window;
use processor::{Processor, Tick, TimedMessage};
pub use schedule::Schedule;

/// A replay goes on until some domain has committed its share of these firings, within the limits below.
const FIRINGS_IN_ALL: u64 = 1 << 20;
const LEAST_FIRINGS: u64 = 2048;
const MOST_FIRINGS: u64 = 8192;
/// Where nearly all is rolled back, it ends after this many times as long as those firings take alone.
const MOST_SLOWDOWN: f64 = 64.0;
/// It lasts at least this many rounds of the GVT, so that a long interval shows.
const LEAST_ROUNDS: u64 = 4;

fn firings_per_replay(engine: &TimeWarp) -> u64 {
    (FIRINGS_IN_ALL / engine.decomposition.domains() as u64).clamp(LEAST_FIRINGS, MOST_FIRINGS)
}

/// About the most events that a domain's log holds, in the run or in a replay.
pub fn logged_events(engine: &TimeWarp) -> u64 {
    let between_rounds = engine.firings_between_rounds();
    firings_per_replay(engine).max(LEAST_ROUNDS * between_rounds) + 2 * between_rounds
}

/// What the workers agree on after each tick. Each field becomes its maximum over all of them.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Standing {
    /// Whether some domain has an event or a message left before the end.
    is_unfinished: u64,
    most_final_firings: u64,
    /// Whether some domain has halted at the GVT.
    has_halted: u64,
    /// The inverted bits of the earliest time at which a processor has something to do.
    next_activity_inverted: u64,
    /// When the last joined the round, or infinity. Times are not negative, so their bits sort as they do.
    all_joined_at: f64,
    latest_clock: CriticalPath,
}

/// Sums over the domains, in the form that an all-reduce adds up.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Sums {
    committed: u64,
    undone: u64,
    rollbacks: u64,
    messages: u64,
    anti_messages: u64,
}

/// A round that all have joined, while its result is on its way.
#[derive(Clone, Copy)]
struct FoundGvt {
    gvt: Stamp,
    known_at: CriticalPath,
}

/// How long the ticks of a replay went on.
#[derive(Clone, Copy)]
struct Course {
    path: CriticalPath,
    rounds: u64,
}

pub struct Replayed {
    /// The simulated time that it reached.
    pub end: f64,
    pub sample: Sample,
}

pub struct Replay {
    costs: CostProfile,
    gvt_interval: u64,
    latency: f64,
    /// What a round takes once all have joined: the markers, and the reduction.
    round_cost: f64,
    firings: u64,
    /// They tune themselves apart from the run's, which follow the scheduling.
    windows: Vec<Window>,
    processors: Vec<Processor>,
    exchange: NeighborExchange<TimedMessage>,
    scratch: Vec<u64>,
}

impl Replay {
    pub fn new(engine: &TimeWarp, job: &Job<'_>, link: &dyn Transport) -> Self {
        let domains = engine.decomposition.domains();
        let exchange = NeighborExchange::new(engine.decomposition, contact_distance(job), link);
        Self {
            costs: job.costs,
            gvt_interval: engine.gvt_interval,
            // A tick needs a length, so not even a free message overtakes an event.
            latency: job.costs.of_exchange(domains, 0).max(job.costs.event),
            round_cost: job.costs.of_exchange(domains, 0) + job.costs.of_reduction(domains),
            firings: firings_per_replay(engine),
            windows: vec![Window::new(engine.window); exchange.carried().len()],
            processors: Vec::new(),
            exchange,
            scratch: Vec::new(),
        }
    }

    /// Replays from `now`, not past `until`, and leaves the domains as it found them.
    pub fn run(
        &mut self,
        regions: &mut [Region],
        link: &mut dyn Transport,
        now: f64,
        until: f64,
    ) -> Result<Replayed, RunError> {
        self.processors = regions.iter().map(|_| Processor::default()).collect();
        for (region, window) in regions.iter_mut().zip(&mut self.windows) {
            std::mem::swap(&mut region.window, window);
            region.start(now, u64::MAX);
        }
        let course = self.run_ticks(regions, link, until)?;
        let gvt = self.find_gvt(regions, link)?;
        let sample = self.count(regions, link, gvt, course)?;
        for (region, window) in regions.iter_mut().zip(&mut self.windows) {
            region.domain.rewind(Stamp::FIRST);
            region.commit();
            std::mem::swap(&mut region.window, window);
        }
        Ok(Replayed { end: gvt.time().min(until), sample })
    }

    fn run_ticks(&mut self, regions: &mut [Region], link: &mut dyn Transport, until: f64) -> Result<Course, RunError> {
        let Self { costs, latency, gvt_interval, .. } = *self;
        let mut tick = Tick { costs, latency, gvt_interval, start: 0.0, end: latency, until };
        let mut found: Option<FoundGvt> = None;
        let mut rounds = 0;
        loop {
            if let Some(found) = found.take_if(|found| found.known_at.modelled <= tick.start) {
                self.announce(regions, found, until);
                rounds += 1;
            }
            let standing = self.run_tick(regions, link, &tick)?;
            let mut path = standing.latest_clock;
            if standing.is_unfinished == 0 {
                path.modelled += self.round_cost;
                return Ok(Course { path, rounds: rounds + 1 });
            }
            if standing.has_halted > 0 {
                return Ok(Course { path, rounds });
            }
            let is_thrashing = tick.end > MOST_SLOWDOWN * self.costs.event * self.firings as f64;
            if rounds >= LEAST_ROUNDS && (standing.most_final_firings >= self.firings || is_thrashing) {
                return Ok(Course { path, rounds });
            }
            if found.is_none() && standing.all_joined_at.is_finite() {
                path.modelled = standing.all_joined_at + self.round_cost;
                found = Some(FoundGvt { gvt: self.find_gvt(regions, link)?, known_at: path });
                self.processors.iter_mut().for_each(|processor| processor.firings = 0);
            }
            // Ticks in which nothing would happen are passed over, and none spans the arrival of a GVT.
            let known_at = found.map_or(f64::INFINITY, |found| found.known_at.modelled);
            let next_activity = f64::from_bits(!standing.next_activity_inverted);
            tick.start = next_activity.min(known_at).max(tick.end);
            tick.end = later(tick.start, latency);
            if known_at > tick.start {
                tick.end = tick.end.min(known_at);
            }
        }
    }

    fn run_tick(
        &mut self,
        regions: &mut [Region],
        link: &mut dyn Transport,
        tick: &Tick,
    ) -> Result<Standing, RunError> {
        for (processor, region) in self.processors.iter_mut().zip(&mut *regions) {
            processor.run(region, tick, |timed| self.exchange.send(timed.message.to as usize, timed));
        }
        self.exchange.exchange(link)?;
        let mut standing = Standing::default();
        for ((processor, region), inbox) in self.processors.iter_mut().zip(&*regions).zip(self.exchange.inboxes()) {
            processor.under_way.append(inbox);
            let next_activity = processor.next_activity(region, tick.until);
            standing.next_activity_inverted = standing.next_activity_inverted.max(!next_activity.to_bits());
            standing.is_unfinished |= u64::from(processor.earliest(region).time() <= tick.until);
            standing.all_joined_at = standing.all_joined_at.max(processor.joined_at.unwrap_or(f64::INFINITY));
            standing.most_final_firings = standing.most_final_firings.max(region.final_firings());
            standing.has_halted |= u64::from(region.has_halted_for_good());
            standing.latest_clock = standing.latest_clock.max(processor.clock);
        }
        link.all_reduce(&mut [], as_words(&mut standing), &mut self.scratch)?;
        Ok(standing)
    }

    fn find_gvt(&self, regions: &[Region], link: &mut dyn Transport) -> Result<Stamp, RunError> {
        let each = self.processors.iter().zip(regions).map(|(processor, region)| processor.earliest(region));
        each.fold(Stamp::NEVER, Stamp::min).earliest_of_all_workers(link)
    }

    fn announce(&mut self, regions: &mut [Region], found: FoundGvt, until: f64) {
        for (processor, region) in self.processors.iter_mut().zip(regions) {
            if region.is_held_back(until) {
                processor.clock.ideal = processor.clock.ideal.max(found.known_at.ideal);
            }
            processor.joined_at = None;
            region.take_gvt(found.gvt);
        }
    }

    /// Adds up what all domains did. Only the firings before the GVT count as committed.
    fn count(
        &mut self,
        regions: &mut [Region],
        link: &mut dyn Transport,
        gvt: Stamp,
        course: Course,
    ) -> Result<Sample, RunError> {
        let mut sums = Sums::default();
        let mut longest_log = 0;
        for region in regions {
            longest_log = longest_log.max(region.counts.longest_log);
            region.domain.rewind(gvt);
            sums.committed += region.domain.pending().firings();
            sums.undone += region.counts.undone;
            sums.rollbacks += region.counts.rollbacks;
            sums.messages += region.counts.messages;
            sums.anti_messages += region.counts.anti_messages;
        }
        link.all_reduce(as_words(&mut sums), as_words(&mut longest_log), &mut self.scratch)?;
        let totals = Totals {
            committed: sums.committed as f64,
            undone: sums.undone as f64,
            rollbacks: sums.rollbacks as f64,
            messages: sums.messages as f64,
            anti_messages: sums.anti_messages as f64,
            gvt_rounds: course.rounds as f64,
            path: course.path,
        };
        Ok(Sample { totals, longest_log })
    }

    pub fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.windows[nth].persist(archive);
    }
}
