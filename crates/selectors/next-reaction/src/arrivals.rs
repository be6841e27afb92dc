use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Exponential, Keyed};
use parkmc_core::lattice::{Block, Point};
use parkmc_core::select::{Stamp, later};

use crate::tournament::{Entry, Tournament};

/// A tile's side in one, two and three dimensions. Every keyed trajectory depends on these.
const TILE_SIDES: [u32; 3] = [256, 16, 8];

/// The keyed clocks of the uniform process, one for each fixed tile that overlaps the active block.
#[derive(Clone, Debug)]
pub struct Arrivals {
    active: Block,
    rate_per_site: f64,
    seed: u64,
    exponential: Exponential,
    tiles: Vec<Block>,
    total_rate: f64,
    tournament: Tournament,
}

/// A firing of a tile's clock.
pub struct Arrival {
    pub tile: u32,
    pub time: f64,
    /// Where it lands, if that is in the active block.
    pub point: Option<Point>,
}

impl Arrivals {
    pub fn new(active: &Block, rate_per_site: f64, seed: u64) -> Self {
        let side = TILE_SIDES[active.lattice().dimensions() - 1];
        let tiles = if rate_per_site > 0.0 { active.tiles([side; 3]) } else { Vec::new() };
        let mut arrivals = Self {
            active: *active,
            rate_per_site,
            seed,
            exponential: Exponential::default(),
            total_rate: rate_per_site * tiles.iter().map(|tile| f64::from(tile.sites())).sum::<f64>(),
            tournament: Tournament::new(tiles.len(), []),
            tiles,
        };
        arrivals.redraw(0.0);
        arrivals
    }

    /// Draws every tile's clock at time `now`.
    pub fn redraw(&mut self, now: f64) {
        for tile in 0..self.tiles.len() as u32 {
            self.draw(tile, now);
        }
    }

    /// Firings per unit time, those that miss the active block included.
    pub fn rate(&self) -> f64 {
        self.total_rate
    }

    /// At the same time, arrivals come after the sites' own moves.
    #[inline(always)]
    pub fn due(&self) -> Stamp {
        let first = self.tournament.first();
        Stamp::new(first.time(), 1 << 32 | u64::from(first.place()))
    }

    /// Fires the tile that is due.
    pub fn fire(&mut self) -> Arrival {
        let first = self.tournament.first();
        let tile = first.leaf();
        let time = first.time();
        let point = self.draw(tile, time);
        Arrival { tile, time, point: self.active.contains(point).then_some(point) }
    }

    /// Draws a tile's clock at time `now`; returns the point of an arrival at that time.
    fn draw(&mut self, number: u32, now: f64) -> Point {
        let tile = self.tiles[number as usize];
        let mut draws = Keyed::new(self.seed, self.active.lattice().index(tile.origin()), now);
        let (point, _) = tile.random_point(draws.bits());
        let wait = self.exponential.sample(&mut draws) / (self.rate_per_site * f64::from(tile.sites()));
        self.set_clock(number, later(now, wait));
        point
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        for number in 0..self.tiles.len() {
            let mut time = self.tournament.leaves()[number].time();
            archive.value(&mut time);
            self.set_clock(number as u32, time);
        }
    }

    pub fn set_clock(&mut self, number: u32, time: f64) {
        let place = self.active.lattice().index(self.tiles[number as usize].origin());
        self.tournament.set(number, Entry::new(time, place, number));
    }
}
