//! One domain, with its clock and what it knows of its neighbours'.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Exponential, Stream, derive_named};
use parkmc_core::domain::{Attempting, Event, Work};
use parkmc_core::engine::Job;
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::lattice::{Block, Decomposition, Patch, Point, Site};
use parkmc_core::model::ModelProperties;
use parkmc_core::select::{Seeds, Stamp, later};

use crate::interior_patch;
use crate::latest::LatestWrites;
use crate::neighbor_set::NeighborSet;

/// What must have happened before a domain's latest boundary attempt was done. It follows from the attempts alone,
/// not from how the workers were scheduled.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Depth {
    /// The round in which it would come, were all domains in lock-step.
    pub round: u64,
    pub path: CriticalPath,
}

/// What a domain tells its neighbours of one boundary attempt.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Record {
    /// Its stamp's tie-break is the sender.
    event: Event,
    next_time: f64,
    depth: Depth,
}

struct Neighbor {
    number: usize,
    clock: Stamp,
    /// Its attempts that come after this domain's latest.
    ahead: VecDeque<Record>,
    /// Of its latest attempt before that.
    depth: Depth,
}

#[derive(Clone, Copy)]
struct BoundarySite {
    site: Site,
    within_reach: NeighborSet,
}

pub struct Region {
    pub domain: Box<dyn Attempting>,
    neighbors: Vec<Neighbor>,
    boundary: Vec<BoundarySite>,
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

/// The stream of a domain's boundary attempts.
fn boundary_stream(run_seed: u64, domain: usize) -> Stream {
    Seeds { run: derive_named(run_seed, "boundary"), domain }.stream()
}

fn next_clock(now: f64, rate: f64, domain: usize, stream: &mut Stream) -> Stamp {
    let time = if rate > 0.0 { later(now, Exponential::default().sample(stream) / rate) } else { f64::INFINITY };
    Stamp::new(time, domain as u64)
}

/// The neighbours that are within reach of one of a domain's boundary points.
fn neighbors_of(layout: &Decomposition, job: &Job<'_>, domain: usize, points: &[Point]) -> Vec<Neighbor> {
    let properties = job.system.properties();
    let mut neighbors = Vec::new();
    for number in layout.neighbors(domain, properties.reach()) {
        let block = layout.block(number);
        if points.iter().any(|&point| within_reach(point, &block, properties)) {
            // A neighbour's first clock is a function of the seed, so it needs no message.
            let mut stream = boundary_stream(job.seed, number);
            let clock = next_clock(0.0, attempt_rate(&block, properties), number, &mut stream);
            neighbors.push(Neighbor { number, clock, ahead: VecDeque::new(), depth: Depth::default() });
        }
    }
    neighbors
}

/// The sites at these points, each with those of the neighbours' blocks that are within its reach.
fn boundary_sites(
    points: &[Point],
    patch: &Patch,
    blocks: &[Block],
    properties: &ModelProperties,
) -> Vec<BoundarySite> {
    let mut sites = Vec::with_capacity(points.len());
    for &point in points {
        let mut near = NeighborSet::default();
        for (nth, block) in blocks.iter().enumerate() {
            if within_reach(point, block, properties) {
                near.insert(nth);
            }
        }
        sites.push(BoundarySite { site: patch.site_at(point), within_reach: near });
    }
    sites
}

impl Region {
    pub fn new(layout: &Decomposition, job: &Job<'_>, number: usize) -> Self {
        let properties = job.system.properties();
        let owned = layout.block(number);
        let interior = owned.shrunk(properties.reach());
        let mut points = Vec::new();
        owned.for_each_layer_outside(&interior, |layer| points.extend(layer.points()));
        let neighbors = neighbors_of(layout, job, number, &points);
        let blocks: Vec<Block> = neighbors.iter().map(|neighbor| layout.block(neighbor.number)).collect();
        let patch = interior_patch(owned, properties);
        let seeds = Seeds { run: job.seed, domain: number };
        let mut region = Self {
            boundary: boundary_sites(&points, &patch, &blocks, properties),
            neighbors,
            domain: job.system.irreversible_domain(patch, &owned.shrunk(properties.ghost_width()), seeds),
            attempt_rate: attempt_rate(&owned, properties),
            stream: boundary_stream(job.seed, number),
            clock: Stamp::new(0.0, number as u64),
            next_site: 0,
            depth: Depth::default(),
            boundary_attempts: 0,
            firings: 0,
            latest_writes: LatestWrites::new(properties),
        };
        region.draw_next_attempt();
        region
    }

    fn draw_next_attempt(&mut self) {
        let number = self.clock.tie_break() as usize;
        self.clock = next_clock(self.clock.time(), self.attempt_rate, number, &mut self.stream);
        self.next_site = self.stream.below(self.boundary.len() as u32);
    }

    pub fn clock(&self) -> f64 {
        self.clock.time()
    }

    pub fn receive(&mut self, record: Record) {
        let sender = record.event.stamp().tie_break();
        let neighbor =
            self.neighbors.iter_mut().find(|neighbor| neighbor.number as u64 == sender).expect("only neighbours write");
        neighbor.clock = Stamp::new(record.next_time, sender);
        neighbor.ahead.push_back(record);
    }

    /// Takes in what some neighbours did before `limit`. An attempt needs that of all who are within its reach.
    pub fn catch_up(&mut self, from: NeighborSet, limit: Stamp) {
        for (nth, neighbor) in self.neighbors.iter_mut().enumerate() {
            if !from.contains(nth) {
                continue;
            }
            while let Some(record) = neighbor.ahead.pop_front_if(|record| record.event.stamp() < limit) {
                neighbor.depth = record.depth;
                self.domain.overwrite(&[self.latest_writes.filter(record.event)]);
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
        let near = self.boundary[self.next_site as usize].within_reach;
        self.neighbors.iter().enumerate().all(|(nth, neighbor)| !near.contains(nth) || neighbor.clock > self.clock)
    }

    /// Makes the next attempt, which must be free, and tells the neighbours; returns its events.
    pub fn attempt(&mut self, costs: &CostProfile, exchange_cost: f64, mut send: impl FnMut(usize, Record)) -> u64 {
        let BoundarySite { site, within_reach } = self.boundary[self.next_site as usize];
        let stamp = self.clock;
        self.catch_up(within_reach, stamp);
        for (nth, neighbor) in self.neighbors.iter().enumerate() {
            if within_reach.contains(nth) {
                self.depth.round = self.depth.round.max(neighbor.depth.round);
                self.depth.path = self.depth.path.max(neighbor.depth.path);
            }
        }
        let work = self.domain.attempt(site, self.stream.bits(), stamp);
        self.depth.round += 1;
        self.depth.path.modelled += exchange_cost;
        self.boundary_attempts += 1;
        let events = self.count(work, costs);
        self.draw_next_attempt();
        let nothing = Event::nothing(stamp);
        let (&last_part, earlier_parts) = self.domain.reports().split_last().unwrap_or((&nothing, &[]));
        for neighbor in &self.neighbors {
            // The clock that a neighbour knows must stand still until it has all of a long move.
            for &event in earlier_parts {
                send(neighbor.number, Record { event, next_time: stamp.time(), depth: self.depth });
            }
            send(neighbor.number, Record { event: last_part, next_time: self.clock(), depth: self.depth });
        }
        self.domain.commit();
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
