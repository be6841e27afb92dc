//! Where two domains meet, and the attempts that each side makes there in a round.

use std::array;

use parkmc_core::domain::BoundaryAttempt;
use parkmc_core::lattice::{Block, Point};
use parkmc_core::model::ModelProperties;

use super::boundary::Direction;

/// Which side of a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Own,
    Neighbor,
}

/// Each place has a bit for each side, next to each other so that one load finds both.
const PLACES_PER_WORD: u32 = 32;

/// How a contact numbers its places. It ignores how deep a site lies.
#[derive(Clone, Copy, Debug)]
struct Places {
    origin: Point,
    /// Its extent, and 1 along the axes that are crossed.
    sides: [u32; 3],
    /// 0 along the axes that are crossed.
    strides: [u32; 3],
}

impl Places {
    /// That of a site on either side.
    #[inline(always)]
    fn of(&self, point: Point) -> u32 {
        let along = |axis: usize| point[axis].wrapping_sub(self.origin[axis]).wrapping_mul(self.strides[axis]);
        along(0) + along(1) + along(2)
    }

    /// Whether `holds` is true of a place within `radii` of a site's. The contact is taken to close on itself, which
    /// only adds conflicts, and the same ones on both sides.
    fn any_near(&self, point: Point, radii: [u32; 3], holds: impl Fn(u32) -> bool) -> bool {
        let along = |axis: usize| {
            let length = self.sides[axis];
            let radius = radii[axis];
            let count = (2 * radius + 1).min(length);
            let first = if count == length { 0 } else { point[axis] - self.origin[axis] + length - radius };
            (first..first + count).map(move |at| at % length * self.strides[axis])
        };
        along(0).any(|x| along(1).any(|y| along(2).any(|z| holds(x + y + z))))
    }
}

/// A face, an edge or a corner that a domain shares with one neighbour.
#[derive(Clone, Debug)]
pub struct Contact {
    /// The neighbour's place in the domain's list.
    pub neighbor: usize,
    places: Places,
    attempted: Vec<u64>,
    /// How far along each axis two attempts can interact.
    radii: [u32; 3],
}

#[inline(always)]
fn bit(place: u32, side: Side) -> u64 {
    1 << (2 * (place % PLACES_PER_WORD) + side as u32)
}

impl Contact {
    /// No attempts yet, between a domain and its neighbour in a direction.
    pub fn new(neighbor: usize, owned: &Block, direction: Direction, properties: &ModelProperties) -> Self {
        let sides: [u32; 3] = array::from_fn(|axis| if direction.crosses(axis) { 1 } else { owned.size()[axis] });
        let strides = [sides[1] * sides[2], sides[2], 1];
        let strides = array::from_fn(|axis| if direction.crosses(axis) { 0 } else { strides[axis] });
        // From the first site of one cell to the last of another.
        let radius = |axis: usize| (properties.reach() + 1) * owned.lattice().cell_length(axis) - 1;
        Self {
            neighbor,
            places: Places { origin: owned.origin(), sides, strides },
            attempted: vec![0; sides.iter().product::<u32>().div_ceil(PLACES_PER_WORD) as usize],
            radii: if properties.diagonal { array::from_fn(radius) } else { [0; 3] },
        }
    }

    /// The pairs of places, one on each side, that can interact.
    pub fn interacting_pairs(&self) -> f64 {
        let pairs_along = |(length, radius): (u32, u32)| f64::from(length) * f64::from(length.min(2 * radius + 1));
        self.places.sides.into_iter().zip(self.radii).map(pairs_along).product()
    }

    pub fn clear(&mut self) {
        self.attempted.fill(0);
    }

    /// Notes one side's attempts.
    pub fn note(&mut self, attempts: &[BoundaryAttempt], side: Side) {
        let places = self.places;
        let attempted = &mut self.attempted[..];
        for attempt in attempts {
            let place = places.of(attempt.point);
            attempted[(place / PLACES_PER_WORD) as usize] |= bit(place, side);
        }
    }

    /// Tells `found` which of one side's attempts are within reach of a noted one of the other.
    pub fn find_conflicts(&self, attempts: &[BoundaryAttempt], side: Side, mut found: impl FnMut(usize)) {
        let other = if side == Side::Own { Side::Neighbor } else { Side::Own };
        let Self { places, radii, .. } = *self;
        let attempted = &self.attempted[..];
        let is_attempted = |place: u32| attempted[(place / PLACES_PER_WORD) as usize] & bit(place, other) != 0;
        for (nth, attempt) in attempts.iter().enumerate() {
            let conflicts = match radii {
                [0, 0, 0] => is_attempted(places.of(attempt.point)),
                _ => places.any_near(attempt.point, radii, is_attempted),
            };
            if conflicts {
                found(nth);
            }
        }
    }
}
