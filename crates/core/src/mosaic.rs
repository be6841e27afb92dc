//! A lattice cut into tiles that take turns, so that tiles which run together never interact.

use std::ops::Range;

use crate::{
    Archive, Audience, Decomposition, Domain, Event, Job, Observe, Patch, Point, Post, RunError, Seeds, Transport,
};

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
        position
            .into_iter()
            .zip(self.tiles.counts())
            .filter(|&(_, count)| count > 1)
            .fold(0, |color, (at, _)| 2 * color + at as usize % 2)
    }

    /// The number of colours with which no two like tiles touch, even at a corner.
    pub fn colors(&self) -> usize {
        1 << self.tiles.counts().into_iter().filter(|&count| count > 1).count()
    }
}

/// A tile as the [`Mosaic`] holds it.
pub struct Tile {
    /// Its sites.
    pub domain: Box<dyn Domain>,
    /// Its number among all tiles.
    pub number: usize,
    /// Which of the carried domains it is in, from 0.
    pub group: usize,
    audience: Audience,
}

/// A letter to a tile.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Letter {
    tile: u32,
    sender: u32,
    event: Event,
}

/// One worker's tiles, with the means to keep their rims up to date.
pub struct Mosaic {
    tiling: Tiling,
    /// By domain, and within one in the order of their numbers.
    pub tiles: Vec<Tile>,
    /// Where each carried domain's tiles start, and where the last one's end.
    starts: Vec<usize>,
    /// For each tile of the lattice from the first carried one on, its place in `tiles`.
    places: Vec<u32>,
    post: Post<Letter>,
    reports: Vec<Event>,
}

const ELSEWHERE: u32 = u32::MAX;

impl Mosaic {
    /// The tiles of `link`'s worker at time 0. With `selectors` they pick their own events; without, they take attempts.
    pub fn new(job: &Job<'_>, tiling: Tiling, selectors: bool, link: &dyn Transport) -> Self {
        let (facts, post) = (job.system.facts(), Post::new(tiling.domains, 1, link));
        let (mut tiles, mut starts) = (Vec::new(), vec![0]);
        for (group, domain) in post.carried().enumerate() {
            for position in tiling.domains.block(domain).points() {
                let number = tiling.domains.lattice().index(position) as usize;
                let owned = tiling.tiles.block(number);
                let patch =
                    Patch::new(owned, if selectors { owned } else { owned.emptied() }, owned.grown(facts.rim()));
                let domain =
                    job.system.domain(patch, &owned.shrunk(facts.rim()), Seeds { run: job.seed, domain: number });
                tiles.push(Tile {
                    domain,
                    number,
                    group,
                    audience: Audience::new(&tiling.tiles, number, facts.rim(), facts.writes),
                });
            }
            starts.push(tiles.len());
        }
        let mut places = vec![ELSEWHERE; tiles.iter().map(|tile| tile.number + 1 - tiles[0].number).max().unwrap_or(0)];
        tiles.iter().zip(0..).for_each(|(tile, place)| places[tile.number - tiles[0].number] = place);
        Self { tiling, tiles, starts, places, post, reports: Vec::new() }
    }

    /// The domains that this worker carries.
    pub fn carried(&self) -> Range<usize> {
        self.post.carried()
    }

    /// The places in [`Self::tiles`] of the nth carried domain's tiles.
    pub fn tiles_of(&self, nth: usize) -> Range<usize> {
        self.starts[nth]..self.starts[nth + 1]
    }

    /// The places of the tiles of each of so many colours.
    pub fn by_color(&self, colors: usize, color_at: impl Fn(Point) -> usize) -> Vec<Vec<usize>> {
        let mut places = vec![Vec::new(); colors];
        self.tiles
            .iter()
            .enumerate()
            .for_each(|(place, tile)| places[color_at(self.tiling.tiles.position(tile.number))].push(place));
        places
    }

    fn place_of(&self, tile: usize) -> Option<usize> {
        self.places
            .get(tile.wrapping_sub(self.tiles[0].number))
            .filter(|&&place| place != ELSEWHERE)
            .map(|&place| place as usize)
    }

    /// Posts what a tile has done near its edge; returns the bytes that go to other domains.
    #[inline]
    pub fn publish(&mut self, place: usize) -> u64 {
        if self.tiles[place].domain.reports().is_empty() {
            return 0;
        }
        self.reports.clear();
        self.reports.extend_from_slice(self.tiles[place].domain.reports());
        self.tiles[place].domain.commit();
        let (own, mut bytes) = (self.carried().start + self.tiles[place].group, 0);
        for event in &self.reports {
            for tile in self.tiles[place].audience.of_sites(event.ends()) {
                let domain = match self.place_of(tile) {
                    Some(other) => self.post.carried().start + self.tiles[other].group,
                    None => self.tiling.domains.owner(self.tiling.tiles.position(tile)),
                };
                self.post
                    .send(domain, Letter { tile: tile as u32, sender: self.tiles[place].number as u32, event: *event });
                bytes += if domain == own { 0 } else { size_of::<Event>() as u64 };
            }
        }
        bytes
    }

    /// Sends all that is published to the neighbouring workers.
    pub fn dispatch(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.post.dispatch(link)
    }

    /// Takes in what they have dispatched, and what was published here. `changed` is told each tile that got
    /// something, with its place.
    pub fn collect(&mut self, link: &mut dyn Transport, mut changed: impl FnMut(usize, &Tile)) -> Result<(), RunError> {
        self.post.collect(link)?;
        for nth in 0..self.carried().len() {
            let mut inbox = std::mem::take(&mut self.post.inboxes()[nth]);
            // The order of a selector's lists follows that of the changes, which must not follow the workers. One
            // sender's events keep their order, and two senders never write the same site.
            inbox.sort_by_key(|letter| letter.sender);
            for letter in inbox.drain(..) {
                let place = self.place_of(letter.tile as usize).expect("a letter goes to its tile's domain");
                self.tiles[place].domain.overwrite(&[letter.event]);
                changed(place, &self.tiles[place]);
            }
            self.post.inboxes()[nth] = inbox;
        }
        Ok(())
    }

    /// Every tile, to be measured.
    pub fn parts(&self) -> Vec<&dyn Observe> {
        self.tiles.iter().map(|tile| tile.domain.as_ref() as &dyn Observe).collect()
    }

    /// Saves or loads the nth carried domain's tiles.
    pub fn persist(&mut self, nth: usize, archive: &mut Archive) {
        self.tiles_of(nth).for_each(|place| self.tiles[place].domain.persist(archive));
    }
}
