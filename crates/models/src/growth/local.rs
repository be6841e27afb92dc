//! A growth model as a [`LocalModel`]. Its own functions are asked about a small film that looks as the site sees it.

use std::fmt;

use parkmc_core::lattice::{Lattice, Patch, Site, SiteOffset};
use parkmc_core::model::Rates;
use parkmc_core::model::local::{Census, Center, LocalModel, LocalMove, Partner, Values};

use super::{Column, Film, Hops};

/// From a column to those beside it, and then to the diagonal ones.
const STEPS: [[i32; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
/// The height of the small film's middle column, which leaves room for all that it can see.
const HEIGHT: u16 = 2;

/// Where a top atom can go.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Destination {
    pub site: Site,
    /// In proportion to its rate.
    pub weight: f64,
}

pub struct Columns<H> {
    pub hops: H,
    pub rates: Rates,
}

impl<H> fmt::Debug for Columns<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Columns").finish_non_exhaustive()
    }
}

/// In a film of 3 × 3 columns.
fn site_at([x, y]: [i32; 2]) -> Site {
    (3 * (x + 1) + y + 1) as Site
}

fn film_seen_as(seen: &[u16]) -> Film {
    let lattice = Lattice::new(&[3, 3]).expect("it is a valid size");
    let mut film = Film::new(Patch::whole(lattice), |_| HEIGHT);
    for (step, lower_by) in STEPS.into_iter().zip(seen) {
        film[site_at(step)] = HEIGHT - lower_by;
    }
    film
}

impl<H: Hops> Columns<H> {
    /// One for each rate that a hop can have here.
    fn hops(&self, seen: &[u16]) -> Vec<LocalMove> {
        let film = film_seen_as(seen);
        let middle = site_at([0, 0]);
        let total_rate = self.rates.rate(self.hops.class(&film, &Column::at(&film, middle)));
        if total_rate == 0.0 {
            return Vec::new();
        }
        let mut destinations = self.hops.destinations(&film, middle);
        destinations.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        let total_weight: f64 = destinations.iter().map(|destination| destination.weight).sum();
        let bit_of = |destination: &Destination| {
            1 << STEPS.iter().position(|&step| site_at(step) == destination.site).expect("a hop is one step")
        };
        let hop_to = |alike: &[Destination]| LocalMove {
            process: 0,
            rate: total_rate * alike.len() as f64 * alike[0].weight / total_weight,
            after: -1,
            partner: Some(Partner { among: alike.iter().map(bit_of).sum(), before: None, after: 1 }),
        };
        destinations.chunk_by(|a, b| a.weight == b.weight).map(hop_to).collect()
    }
}

impl<H: Hops> LocalModel for Columns<H> {
    fn values(&self) -> Values {
        Values::Heights
    }

    fn neighbors(&self, _: Lattice) -> Vec<Vec<SiteOffset>> {
        let steps = &STEPS[..if H::READS_DIAGONALS { 8 } else { 4 }];
        vec![steps.iter().map(|&[x, y]| SiteOffset { cells: [x, y, 0], site: 0 }).collect()]
    }

    fn group(&self, center: Center, nth: usize, seen: u16) -> Option<u16> {
        (center.own > 0).then_some(3 * nth as u16 + seen)
    }

    fn moves(&self, center: Center, seen: &[u16]) -> Vec<LocalMove> {
        let mut moves = if center.own > 0 { self.hops(seen) } else { Vec::new() };
        moves.push(LocalMove { process: 0, rate: self.rates.uniform(), after: 1, partner: None });
        moves
    }

    fn sums(&self, census: &Census) -> Vec<u64> {
        vec![census.peaks, census.heights, census.squared_heights]
    }
}
