//! One domain, with its clock and what it knows of its neighbours'.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Exponential, Stream, derive_named};
use parkmc_core::domain::{Domain, Event, Work};
use parkmc_core::engine::Job;
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::lattice::{Block, Decomposition, Point, Site};
use parkmc_core::model::ModelProperties;
use parkmc_core::select::{Seeds, Stamp, later};

use crate::interior_patch;
use crate::latest::LatestWrites;

/// What must have happened before a domain's latest boundary attempt was done. It follows from the attempts alone,
/// not from how the workers were scheduled.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Depth {
    /// The round in which it would come, were all domains in lock-step.
    pub round: u64,
    pub path: CriticalPath,
}

/// A domain's news of one boundary attempt.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Letter {
    /// Its stamp's tie-break is the sender.
    event: Event,
    next_time: f64,
    depth: Depth,
}

struct Neighbor {
    number: usize,
    clock: Stamp,
    /// Its attempts that come after this domain's latest.
    ahead: VecDeque<Letter>,
    /// Of its latest attempt before that.
    depth: Depth,
}

pub struct Region {
    pub domain: Box<dyn Domain>,
    neighbors: Vec<Neighbor>,
    /// Each boundary site, with a bit for each neighbour within its reach.
    boundary: Vec<(Site, u32)>,
    attempt_rate: f64,
    stream: Stream,
    clock: Stamp,
    /// The next attempt's place in `boundary`.
    next_site: u32,
    pub depth: Depth,
    pub boundary_attempts: u64,
    pub firings: u64,
    latest_writes: LatestWrites,
}

/// Whether a move that starts at the point and one that starts in the block can affect each other.
fn within_reach(point: Point, block: &Block, properties: &ModelProperties) -> bool {
    let axes_apart = (0..3).filter(|&axis| block.offset_of(point)[axis] >= block.size()[axis]).count();
    block.grown(properties.reach()).contains(point) && (properties.diagonal || axes_apart <= 1)
}

fn attempt_rate(owned: &Block, properties: &ModelProperties) -> f64 {
    properties.rates.bound() * f64::from(owned.sites() - owned.shrunk(properties.reach()).sites())
}

fn next_clock(now: f64, rate: f64, domain: usize, stream: &mut Stream) -> Stamp {
    Stamp::new(
        if rate > 0.0 { later(now, Exponential::default().sample(stream) / rate) } else { f64::INFINITY },
        domain as u64,
    )
}

impl Region {
    pub fn new(layout: &Decomposition, job: &Job<'_>, number: usize) -> Self {
        let properties = job.system.properties();
        let owned = layout.block(number);
        let interior = owned.shrunk(properties.reach());
        let stream_of = |domain| Seeds { run: derive_named(job.seed, "boundary"), domain }.stream();
        let patch = interior_patch(owned, properties);
        let mut points = Vec::new();
        owned.for_each_layer_outside(&interior, |layer| points.extend(layer.points()));
        let mut near: Vec<(usize, Block)> = layout
            .neighbors(number, properties.reach())
            .into_iter()
            .map(|other| (other, layout.block(other)))
            .collect();
        near.retain(|(_, block)| points.iter().any(|&point| within_reach(point, block, properties)));
        let mask = |point| {
            near.iter().rev().fold(0, |mask, (_, block)| mask << 1 | u32::from(within_reach(point, block, properties)))
        };
        // A neighbour's first clock is a function of the seed, so it needs no message.
        let neighbor = |&(number, block): &(usize, Block)| {
            let clock = next_clock(0.0, attempt_rate(&block, properties), number, &mut stream_of(number));
            Neighbor { number, clock, ahead: VecDeque::new(), depth: Depth::default() }
        };
        let mut region = Self {
            boundary: points.into_iter().map(|point| (patch.site_at(point), mask(point))).collect(),
            neighbors: near.iter().map(neighbor).collect(),
            domain: job.system.domain(
                patch,
                &owned.shrunk(properties.ghost_width()),
                Seeds { run: job.seed, domain: number },
            ),
            attempt_rate: attempt_rate(&owned, properties),
            stream: stream_of(number),
            clock: Stamp::new(0.0, number as u64),
            next_site: 0,
            depth: Depth::default(),
            boundary_attempts: 0,
            firings: 0,
            latest_writes: LatestWrites::new(properties),
        };
        region.wind();
        region
    }

    fn wind(&mut self) {
        self.clock =
            next_clock(self.clock.time(), self.attempt_rate, self.clock.tie_break() as usize, &mut self.stream);
        self.next_site = self.stream.below(self.boundary.len() as u32);
    }

    pub fn clock(&self) -> f64 {
        self.clock.time()
    }

    pub fn receive(&mut self, letter: Letter) {
        let sender = letter.event.stamp().tie_break();
        let neighbor =
            self.neighbors.iter_mut().find(|neighbor| neighbor.number as u64 == sender).expect("only neighbours write");
        neighbor.clock = Stamp::new(letter.next_time, sender);
        neighbor.ahead.push_back(letter);
    }

    /// Takes in what the neighbours in a mask did before `limit`: all who can have changed what an attempt with that
    /// mask reads.
    pub fn catch_up(&mut self, mask: u32, limit: Stamp) {
        for (_, neighbor) in self.neighbors.iter_mut().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1) {
            while let Some(letter) = neighbor.ahead.pop_front_if(|letter| letter.event.stamp() < limit) {
                neighbor.depth = letter.depth;
                self.domain.overwrite(&[self.latest_writes.filter(letter.event)]);
            }
        }
    }

    fn count(&mut self, work: Work, costs: &CostProfile) -> u64 {
        self.depth.path.add(work, 0, costs);
        self.firings += work.firings();
        work.events
    }

    /// Runs the interior up to the clock or `until`; returns its events.
    pub fn run_interior(&mut self, until: f64, costs: &CostProfile) -> u64 {
        let work = self.domain.run(self.clock().min(until));
        self.count(work, costs)
    }

    /// Whether the next attempt need not wait.
    pub fn is_free(&self) -> bool {
        let mask = self.boundary[self.next_site as usize].1;
        self.neighbors.iter().enumerate().all(|(bit, neighbor)| mask >> bit & 1 == 0 || neighbor.clock > self.clock)
    }

    /// Makes the next attempt, which must be free, and posts the news; returns its events.
    pub fn attempt(&mut self, costs: &CostProfile, exchange: f64, mut post: impl FnMut(usize, Letter)) -> u64 {
        let (site, mask) = self.boundary[self.next_site as usize];
        let stamp = self.clock;
        self.catch_up(mask, stamp);
        for (_, neighbor) in self.neighbors.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1) {
            self.depth = Depth {
                round: self.depth.round.max(neighbor.depth.round),
                path: self.depth.path.max(neighbor.depth.path),
            };
        }
        let work = self.domain.attempt(site, self.stream.bits(), stamp);
        let event = self.domain.reports().first().copied().unwrap_or(Event::nothing(stamp));
        self.domain.commit();
        self.depth.round += 1;
        self.depth.path.modelled += exchange;
        self.boundary_attempts += 1;
        let events = self.count(work, costs);
        self.wind();
        let letter = Letter { event, next_time: self.clock(), depth: self.depth };
        self.neighbors.iter().for_each(|neighbor| post(neighbor.number, letter));
        events
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        self.domain.persist(archive);
        self.stream.persist(archive);
        archive.value(&mut self.clock);
        archive.value(&mut self.next_site);
        archive.value(&mut self.depth);
        archive.value(&mut self.boundary_attempts);
        archive.value(&mut self.firings);
        for neighbor in &mut self.neighbors {
            archive.value(&mut neighbor.clock);
            archive.value(&mut neighbor.depth);
        }
    }
}
