//! The Ising model as a [`LocalModel`].

use parkmc_core::model::local::{Census, Center, LocalModel, LocalMove, SEEN_OUTSIDE, Values};

use super::Dynamics;

#[derive(Debug)]
pub struct Flips {
    pub dynamics: Dynamics,
    /// The tally of a hypercubic lattice counts bonds, and any other their ends.
    pub counts_bonds: bool,
}

fn spin(seen: u16) -> f64 {
    if seen == SEEN_OUTSIDE { 0.0 } else { 2.0 * f64::from(seen) - 1.0 }
}

impl LocalModel for Flips {
    fn values(&self) -> Values {
        Values::Species(2)
    }

    fn group(&self, _: Center, _: usize, seen: u16) -> Option<u16> {
        (seen != SEEN_OUTSIDE).then_some(seen)
    }

    fn moves(&self, center: Center, seen: &[u16]) -> Vec<LocalMove> {
        let rate = self.dynamics.flip_rate(spin(center.own), seen.iter().copied().map(spin).sum());
        vec![LocalMove { process: 0, rate, after: 1 - center.own as i16, partner: None }]
    }

    fn sums(&self, census: &Census) -> Vec<u64> {
        let ups = census.by_species.iter().skip(1).step_by(2).sum();
        if self.counts_bonds {
            vec![ups, census.unlike_ends / 2]
        } else {
            vec![ups, census.bond_ends, census.unlike_ends]
        }
    }
}
