//! A lattice cut into tiles that take turns, so that tiles which run together never interact.

use std::ops::Range;

use crate::base::{Archive, RunError};
use crate::comm::{NeighborExchange, Neighbors, Transport};
use crate::domain::{Attempting, Domain, Event, ForwardDomain, Ghosted};
use crate::engine::Job;
use crate::lattice::{Block, Decomposition, Patch, Point};
use crate::model::Observe;
use crate::select::Seeds;

/// Tiles, and their grouping into domains.
#[derive(Clone, Copy, Debug)]
pub struct Tiling {
    /// The lattice as tiles.
    pub tiles: Decomposition,
    /// The grid of tiles, itself cut into domains.
    pub domains: Decomposition,
}

impl Tiling {
    /// The tiles in as many domains along each axis as `counts` says, none more than there are tiles.
    pub fn new(tiles: Decomposition, counts: [u32; 3]) -> Self {
        Self { tiles, domains: Decomposition::new(tiles.grid(), counts) }
    }

    /// A tile's colour among 2 for each divided axis, and so among [`Self::colors`].
    pub fn color(&self, position: Point) -> usize {
        let mut color = 0;
        for (coordinate, count) in position.into_iter().zip(self.tiles.counts()) {
            if count > 1 {
                color = 2 * color + coordinate as usize % 2;
            }
        }
        color
    }

    /// The number of colours with which no two like tiles touch, even at a corner.
    pub fn colors(&self) -> usize {
        let divided_axes = self.tiles.counts().into_iter().filter(|&count| count > 1).count();
        1 << divided_axes
    }
}

/// A tile as the [`TileSet`] holds it.
pub struct Tile<D = Box<dyn Domain>> {
    /// Its sites.
    pub domain: D,
    /// Its number among all tiles.
    pub number: usize,
    /// Which of the carried domains it is in, from 0.
    pub group: usize,
    neighbors: Neighbors,
}

/// An event, addressed to a tile.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Record {
    tile: u32,
    sender: u32,
    event: Event,
}

/// One worker's tiles, with the means to keep their ghost layers up to date.
pub struct TileSet<D = Box<dyn Domain>> {
    tiling: Tiling,
    selectors: bool,
    may_pack: bool,
    /// By domain, and within one in the order of their numbers.
    pub tiles: Vec<Tile<D>>,
    /// Where each carried domain's tiles start, and where the last one's end.
    starts: Vec<usize>,
    /// For each tile of the lattice from the first carried one on, its place in `tiles`.
    places: Vec<u32>,
    exchange: NeighborExchange<Record>,
    reports: Vec<Event>,
}

/// The place of a tile that another worker carries.
const ELSEWHERE: u32 = u32::MAX;

/// The table of [`TileSet::places`].
fn places_of<D>(tiles: &[Tile<D>]) -> Vec<u32> {
    let Some(first) = tiles.first() else { return Vec::new() };
    let length = tiles.iter().map(|tile| tile.number + 1 - first.number).max().unwrap_or(0);
    let mut places = vec![ELSEWHERE; length];
    for (place, tile) in tiles.iter().enumerate() {
        places[tile.number - first.number] = place as u32;
    }
    places
}

/// What a tile's domain is made from.
struct TilePlan {
    patch: Patch,
    unwatched: Block,
    seeds: Seeds,
}

impl TilePlan {
    fn new(job: &Job<'_>, tiling: &Tiling, number: usize, selectors: bool) -> Self {
        let ghost_layers = job.system.properties().ghost_width();
        let owned = tiling.tiles.block(number);
        let active = if selectors { owned } else { owned.emptied() };
        Self {
            patch: Patch::new(owned, active, owned.grown(ghost_layers)),
            unwatched: owned.shrunk(ghost_layers),
            seeds: Seeds { run: job.seed, domain: number },
        }
    }

    fn plain(self, job: &Job<'_>) -> Box<dyn Domain> {
        job.system.domain(self.patch, &self.unwatched, self.seeds)
    }
}

impl TileSet {
    /// As [`TileSet::irreversible`], on domains of the earlier form.
    pub fn new(job: &Job<'_>, tiling: Tiling, selectors: bool, link: &dyn Transport) -> Self {
        Self::of(job, tiling, selectors, link, |plan| plan.plain(job))
    }
}

impl TileSet<Box<dyn Attempting>> {
    /// The tiles of `link`'s worker at time 0. With `selectors` they pick their own events; without, they take attempts.
    pub fn irreversible(job: &Job<'_>, tiling: Tiling, selectors: bool, link: &dyn Transport) -> Self {
        Self::of(job, tiling, selectors, link, |plan| {
            job.system.irreversible_domain(plan.patch, &plan.unwatched, plan.seeds)
        })
    }
}

impl TileSet<ForwardDomain> {
    /// As [`TileSet::irreversible`], with each tile on the model's packed kernel if it can be.
    pub fn forward(job: &Job<'_>, tiling: Tiling, selectors: bool, link: &dyn Transport) -> Self {
        Self::of(job, tiling, selectors, link, |plan| {
            ForwardDomain::packed(job.system, &plan.patch, &plan.unwatched, plan.seeds)
                .unwrap_or_else(|| ForwardDomain::plain(plan.plain(job)))
        })
    }

    /// Saves or loads whether tiles may be packed. It belongs with what all workers share, before any tile.
    ///
    /// Before version 3 none was, and such a run goes on as it began.
    pub fn persist_packing(&mut self, job: &Job<'_>, archive: &mut Archive) {
        if archive.version() >= 3 {
            let mut may_pack = u64::from(self.may_pack);
            archive.value(&mut may_pack);
            self.may_pack = may_pack == 1;
        } else {
            self.may_pack = false;
        }
        if self.may_pack {
            return;
        }
        for tile in &mut self.tiles {
            if tile.domain.is_packed() {
                let plan = TilePlan::new(job, &self.tiling, tile.number, self.selectors);
                tile.domain = ForwardDomain::plain(plan.plain(job));
            }
        }
    }
}

impl<D: Ghosted> TileSet<D> {
    fn of(job: &Job<'_>, tiling: Tiling, selectors: bool, link: &dyn Transport, make: impl Fn(TilePlan) -> D) -> Self {
        let properties = job.system.properties();
        let exchange = NeighborExchange::new(tiling.domains, 1, link);
        let mut tiles = Vec::new();
        let mut starts = vec![0];
        for (group, domain) in exchange.carried().enumerate() {
            for position in tiling.domains.block(domain).points() {
                let number = tiling.domains.lattice().index(position) as usize;
                tiles.push(Tile {
                    domain: make(TilePlan::new(job, &tiling, number, selectors)),
                    number,
                    group,
                    neighbors: Neighbors::new(&tiling.tiles, number, properties.ghost_width(), properties.writes),
                });
            }
            starts.push(tiles.len());
        }
        let places = places_of(&tiles);
        Self { tiling, selectors, may_pack: true, tiles, starts, places, exchange, reports: Vec::new() }
    }

    /// The domains that this worker carries.
    pub fn carried(&self) -> Range<usize> {
        self.exchange.carried()
    }

    /// The places in [`Self::tiles`] of the nth carried domain's tiles.
    pub fn tiles_of(&self, nth: usize) -> Range<usize> {
        self.starts[nth]..self.starts[nth + 1]
    }

    /// The places of the tiles of each of so many colours.
    pub fn by_color(&self, colors: usize, color_at: impl Fn(Point) -> usize) -> Vec<Vec<usize>> {
        let mut places = vec![Vec::new(); colors];
        for (place, tile) in self.tiles.iter().enumerate() {
            let position = self.tiling.tiles.position(tile.number);
            places[color_at(position)].push(place);
        }
        places
    }

    fn place_of(&self, tile: usize) -> Option<usize> {
        // A tile before the first wraps round to beyond the table.
        let offset = tile.wrapping_sub(self.tiles[0].number);
        let place = *self.places.get(offset)?;
        (place != ELSEWHERE).then_some(place as usize)
    }

    /// The domain that a tile is in, whichever worker carries it.
    #[inline]
    fn domain_of(&self, tile: usize) -> usize {
        match self.place_of(tile) {
            Some(place) => self.carried().start + self.tiles[place].group,
            None => self.tiling.domains.owner(self.tiling.tiles.position(tile)),
        }
    }

    /// Queues for the next exchange what a tile has done near its edge; returns the bytes that go to other domains.
    ///
    /// Those are the events' bytes without their addresses, and they count even if this worker carries both domains.
    #[inline]
    pub fn publish(&mut self, place: usize) -> u64 {
        self.reports.clear();
        self.tiles[place].domain.take_reports(&mut self.reports);
        let sender = &self.tiles[place];
        let own = self.carried().start + sender.group;
        let mut bytes = 0;
        for event in &self.reports {
            for tile in sender.neighbors.of_sites(event.ends()) {
                let domain = self.domain_of(tile);
                let record = Record { tile: tile as u32, sender: sender.number as u32, event: *event };
                self.exchange.send(domain, record);
                bytes += if domain == own { 0 } else { size_of::<Event>() as u64 };
            }
        }
        bytes
    }

    /// Sends all that is published to the neighbouring workers.
    pub fn dispatch(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.exchange.dispatch(link)
    }

    /// Takes in what they have dispatched, and what was published here. `changed` is told each tile that got
    /// something, with its place.
    pub fn collect(
        &mut self,
        link: &mut dyn Transport,
        mut changed: impl FnMut(usize, &Tile<D>),
    ) -> Result<(), RunError> {
        self.receive(link)?;
        for nth in 0..self.carried().len() {
            // The order of a selector's lists follows that of the changes, which must not follow the workers. One
            // sender's events keep their order, and two senders never write the same site.
            self.exchange.inboxes()[nth].sort_by_key(|record| record.sender);
            self.deliver(nth, &mut changed);
        }
        Ok(())
    }

    /// Waits for what the neighbouring workers have dispatched, and keeps it to be [delivered](Self::deliver).
    pub fn receive(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.exchange.collect(link)
    }

    /// Takes in what has come for the nth carried domain, in the order in which it came. That follows the workers, so it
    /// is for tiles without selectors.
    pub fn deliver(&mut self, nth: usize, mut changed: impl FnMut(usize, &Tile<D>)) {
        let mut inbox = std::mem::take(&mut self.exchange.inboxes()[nth]);
        for record in inbox.drain(..) {
            let place = self.place_of(record.tile as usize).expect("a message goes to its tile's domain");
            self.tiles[place].domain.take_event(record.event);
            changed(place, &self.tiles[place]);
        }
        self.exchange.inboxes()[nth] = inbox;
    }

    /// Every tile, to be measured.
    pub fn parts(&self) -> Vec<&dyn Observe> {
        self.tiles.iter().map(|tile| tile.domain.part()).collect()
    }

    /// Saves or loads the nth carried domain's tiles.
    pub fn persist(&mut self, nth: usize, archive: &mut Archive) {
        for place in self.tiles_of(nth) {
            self.tiles[place].domain.persist_state(archive);
        }
    }
}
