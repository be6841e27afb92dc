//! The distinct states among a site's neighbours, with how many have each.

use parkmc_core::lattice::Site;
use wide::i16x16;

use crate::general::{OUTSIDE, View};

/// Up to so many neighbours are compared with a state at once.
const LANES: usize = 32;

pub struct Neighborhood {
    own: u16,
    states: NeighborStates,
}

enum NeighborStates {
    /// The rest of the lanes are [`OUTSIDE`].
    Few([u16; LANES]),
    /// Sorted.
    Many(Vec<u16>),
}

/// A bit for each lane that holds the state.
#[inline(always)]
fn lanes_with(lanes: &[u16; LANES], state: u16) -> u32 {
    let [low, high]: [i16x16; 2] = bytemuck::cast(*lanes);
    let wanted = i16x16::splat(state as i16);
    low.simd_eq(wanted).to_bitmask() | high.simd_eq(wanted).to_bitmask() << 16
}

impl Neighborhood {
    #[inline(always)]
    pub fn of(view: View<'_>, site: Site) -> Self {
        let neighbors = view.around(site).all();
        let states = if neighbors.len() <= LANES {
            let mut lanes = [OUTSIDE; LANES];
            for (lane, neighbor) in lanes.iter_mut().zip(neighbors) {
                *lane = view.at(neighbor);
            }
            NeighborStates::Few(lanes)
        } else {
            let mut states: Vec<u16> = neighbors.map(|neighbor| view.at(neighbor)).collect();
            states.sort_unstable();
            NeighborStates::Many(states)
        };
        Self { own: view.at(site), states }
    }

    /// Calls `visit` with each state but the site's own, and with the unlike bonds that taking it would add, or 0.
    #[inline(always)]
    pub fn for_each_other_state(&self, mut visit: impl FnMut(u16, usize)) {
        match &self.states {
            NeighborStates::Few(lanes) => {
                let like = lanes_with(lanes, self.own);
                let mut unvisited = !(like | lanes_with(lanes, OUTSIDE));
                while unvisited != 0 {
                    let state = lanes[unvisited.trailing_zeros() as usize];
                    let holders = lanes_with(lanes, state);
                    unvisited &= !holders;
                    visit(state, like.count_ones().saturating_sub(holders.count_ones()) as usize);
                }
            }
            NeighborStates::Many(states) => {
                let like = states.iter().filter(|&&state| state == self.own).count();
                for holders in states.chunk_by(u16::eq).filter(|holders| ![self.own, OUTSIDE].contains(&holders[0])) {
                    visit(holders[0], like.saturating_sub(holders.len()));
                }
            }
        }
    }
}
