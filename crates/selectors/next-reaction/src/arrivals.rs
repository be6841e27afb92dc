use std::array;

use parkmc_core::random::{Bits, Exponential, Keyed, split};
use parkmc_core::{Archive, Block, Point, Stamp, later};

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
    tiles: Vec<Tile>,
    total_rate: f64,
    tournament: Tournament,
}

#[derive(Clone, Copy, Debug)]
struct Tile {
    origin: Point,
    size: [u32; 3],
}

impl Tile {
    fn sites(&self) -> f64 {
        f64::from(self.size.iter().product::<u32>())
    }
}

impl Arrivals {
    pub fn new(active: &Block, rate_per_site: f64, seed: u64) -> Self {
        let tiles = if rate_per_site > 0.0 { tiles_over(active) } else { Vec::new() };
        let mut arrivals = Self {
            active: *active,
            rate_per_site,
            seed,
            exponential: Exponential::default(),
            total_rate: rate_per_site * tiles.iter().map(Tile::sites).sum::<f64>(),
            tournament: Tournament::new(tiles.len(), []),
            tiles,
        };
        for tile in 0..arrivals.tiles.len() as u32 {
            arrivals.draw(tile, 0.0);
        }
        arrivals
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

    /// The tile that is due, its time, and where the arrival lands if that is in the active block.
    pub fn fire(&mut self) -> (u32, f64, Option<Point>) {
        let first = self.tournament.first();
        let point = self.draw(first.leaf(), first.time());
        (first.leaf(), first.time(), Some(point).filter(|&point| self.active.contains(point)))
    }

    /// Winds a tile's clock at time `now`; returns the point of an arrival at that time.
    fn draw(&mut self, number: u32, now: f64) -> Point {
        let tile = self.tiles[number as usize];
        let mut draws = Keyed::new(self.seed, self.active.lattice().index(tile.origin), now);
        let mut bits = draws.bits();
        self.set_clock(number, later(now, self.exponential.sample(&mut draws) / (self.rate_per_site * tile.sites())));
        array::from_fn(|axis| {
            let step;
            (step, bits) = split(bits, tile.size[axis]);
            tile.origin[axis] + step
        })
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        for number in 0..self.tiles.len() {
            let mut time = self.tournament.leaves()[number].time();
            archive.value(&mut time);
            self.set_clock(number as u32, time);
        }
    }

    pub fn set_clock(&mut self, number: u32, time: f64) {
        let place = self.active.lattice().index(self.tiles[number as usize].origin);
        self.tournament.set(number, Entry::new(time, place, number));
    }
}

fn tiles_over(block: &Block) -> Vec<Tile> {
    let (lattice, sides) = (block.lattice(), block.lattice().sides());
    let side = TILE_SIDES[lattice.dimensions() - 1];
    let [xs, ys, zs]: [Vec<u32>; 3] = array::from_fn(|axis| {
        let coordinate = |step| block.point_at(array::from_fn(|a| if a == axis { step } else { 0 }))[axis];
        let mut starts: Vec<u32> = (0..block.size()[axis]).map(|step| coordinate(step) / side * side).collect();
        starts.sort_unstable();
        starts.dedup();
        starts
    });
    let mut tiles = Vec::new();
    for &x in &xs {
        for &y in &ys {
            for origin in zs.iter().map(|&z| [x, y, z]) {
                tiles.push(Tile { origin, size: array::from_fn(|axis| side.min(sides[axis] - origin[axis])) });
            }
        }
    }
    tiles
}
