//! The states among a site's neighbours, in a form that vector instructions can count.

use parkmc_core::lattice::Site;
use wide::i16x8;

use crate::general::{OUTSIDE, View};

const LANES: usize = 8;

/// For each lane, all bits set in it and in the later ones.
const FROM_LANE: [[i16; LANES]; LANES] = {
    let mut rows = [[0; LANES]; LANES];
    let mut cell = 0;
    while cell < LANES * LANES {
        rows[cell / LANES][cell % LANES] = -((cell % LANES >= cell / LANES) as i16);
        cell += 1;
    }
    rows
};

/// The neighbours of a site that has at most 8 × `VECTORS`.
pub struct Neighborhood<const VECTORS: usize> {
    /// [`OUTSIDE`] where there is none.
    states: [[i16; LANES]; VECTORS],
    neighbors: i16,
    own: u16,
    /// The neighbours with the site's own state.
    pub like: i16,
}

/// A comparison gives −1 in each lane where it holds.
#[inline(always)]
fn equal(lanes: [i16; LANES], value: i16) -> i16x8 {
    i16x8::from_array(lanes).simd_eq(i16x8::splat(value))
}

#[inline(always)]
fn count<const VECTORS: usize>(vectors: &[[i16; LANES]; VECTORS], value: i16) -> i16 {
    vectors.iter().fold(i16x8::ZERO, |counts, &lanes| counts - equal(lanes, value)).reduce_add()
}

impl<const VECTORS: usize> Neighborhood<VECTORS> {
    #[inline(always)]
    pub fn of(view: View<'_>, site: Site) -> Self {
        let around = view.around(site);
        let places = around.all().len();
        let own = view.at(site);
        let state_of = |neighbor: Site| match view.cells.get(neighbor as usize) {
            Some(&state) => state as i16,
            None => {
                std::hint::cold_path();
                OUTSIDE as i16
            }
        };
        let mut states = [[OUTSIDE as i16; LANES]; VECTORS];
        // A loop of fixed length is unrolled, and fills its vector in a register.
        for (vector, lanes) in states.iter_mut().enumerate() {
            for (lane, state) in lanes.iter_mut().enumerate() {
                if vector * LANES + lane < places {
                    *state = state_of(around.nth(vector * LANES + lane));
                }
            }
        }
        Self { states, neighbors: places as i16, own, like: count(&states, own as i16) }
    }

    pub fn states(&self) -> &[u16] {
        bytemuck::cast_slice(self.states.as_flattened())
    }

    /// For each neighbour: how many up to and including it have its state. So a state that n neighbours have gives
    /// each rank from 1 to n once. It is 0 where there is no neighbour, or one like the site itself.
    #[inline(always)]
    pub fn ranks(&self) -> [[i16; LANES]; VECTORS] {
        let mut all = [[0; LANES]; VECTORS];
        for (vector, &lanes) in self.states.iter().enumerate() {
            let mut ranks = i16x8::ZERO;
            for &earlier in self.states[..vector].as_flattened() {
                ranks -= equal(lanes, earlier);
            }
            for (&state, &from_its_lane) in lanes.iter().zip(&FROM_LANE) {
                ranks -= equal(lanes, state) & i16x8::from_array(from_its_lane);
            }
            let is_no_move = equal(lanes, self.own as i16) | equal(lanes, OUTSIDE as i16);
            all[vector] = (ranks & !is_no_move).to_array();
        }
        all
    }

    /// The other states that at least as many neighbours have as the site's own.
    #[inline(always)]
    pub fn states_without_a_rise(&self) -> u16 {
        if 2 * self.like > self.neighbors { 0 } else { count(&self.ranks(), self.like.max(1)) as u16 }
    }

    /// Whether those are surely as many as before one neighbour went from `old` to `new`.
    #[inline(always)]
    pub fn has_as_many_as_before(&self, old: u16, new: u16) -> bool {
        let least = self.like.max(1);
        let has_lost_one = count(&self.states, old as i16) + 1 == least;
        let has_gained_one = count(&self.states, new as i16) == least;
        (self.own != old) & (self.own != new) & (has_lost_one == has_gained_one)
    }
}
