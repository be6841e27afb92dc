//! Each element's one fixed random partner, which may lie on any worker.

use std::ops::Range;

use parkmc_core::base::RunError;
use parkmc_core::base::random::{indexed, split};
use parkmc_core::comm::Transport;

pub struct Shortcuts {
    /// For each worker, the offsets of our elements whose partners it has.
    wanted: Vec<Vec<u32>>,
    /// For each worker, the offsets of its elements' partners among ours.
    offered: Vec<Vec<u32>>,
    /// Each of our elements' partner's time.
    pub times: Vec<f64>,
    message: Vec<u64>,
}

impl Shortcuts {
    /// `shares` are each worker's elements, in order.
    pub fn new(shares: &[Range<u32>], worker: usize, key: u64) -> Self {
        let ours = &shares[worker];
        let elements = shares[shares.len() - 1].end;
        let mut wanted = vec![Vec::new(); shares.len()];
        let mut offered = vec![Vec::new(); shares.len()];
        let carrier = |element: u32| shares.partition_point(|share| share.end <= element);
        for element in 0..elements {
            // Any element but itself.
            let (other, _) = split(indexed(key, element.into()), elements - 1);
            let partner = other + u32::from(other >= element);
            if ours.contains(&element) {
                wanted[carrier(partner)].push(element - ours.start);
            }
            if ours.contains(&partner) {
                offered[carrier(element)].push(partner - ours.start);
            }
        }
        Self { wanted, offered, times: vec![0.0; ours.len()], message: Vec::new() }
    }

    /// Brings [`Self::times`] up to date with every worker's `owned` times.
    pub fn exchange(&mut self, link: &mut dyn Transport, owned: &[f64]) -> Result<(), RunError> {
        let worker = link.worker();
        let others = (0..link.workers()).filter(|&other| other != worker);
        for other in others.clone() {
            self.message.clear();
            self.message.extend(self.offered[other].iter().map(|&at| owned[at as usize].to_bits()));
            link.send(other, &self.message)?;
        }
        for (&at, &partner) in self.wanted[worker].iter().zip(&self.offered[worker]) {
            self.times[at as usize] = owned[partner as usize];
        }
        for other in others {
            link.receive(other, &mut self.message)?;
            for (&at, &bits) in self.wanted[other].iter().zip(&self.message) {
                self.times[at as usize] = f64::from_bits(bits);
            }
        }
        Ok(())
    }
}
