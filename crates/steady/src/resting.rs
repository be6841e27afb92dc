//! The lattice between two stretches, as the driver samples it.

use std::cell::OnceCell;
use std::sync::Arc;

use parkmc_core::domain::{Continuation, Trajectory};
use parkmc_core::engine::Job;
use parkmc_core::lattice::{Patch, Point};
use parkmc_core::model::{Observe, Tally};

use crate::stretches::Chain;
use crate::sums::Sums;

/// It is built only if it is looked at.
pub struct Resting<'a> {
    job: &'a Job<'a>,
    values: Option<Arc<[u16]>>,
    /// The events of each process since time 0.
    counts: Vec<u64>,
    is_frozen: bool,
    lattice: OnceCell<Box<dyn Trajectory>>,
}

impl<'a> Resting<'a> {
    pub fn new(job: &'a Job<'a>, chain: &Chain, total: &Sums) -> Self {
        Self {
            job,
            values: chain.values().map(Arc::from),
            counts: total.counts.iter().map(|&count| count as u64).collect(),
            is_frozen: chain.is_frozen(),
            lattice: OnceCell::new(),
        }
    }

    fn lattice(&self) -> &dyn Trajectory {
        let build = || {
            let mut continuation = Continuation::default();
            continuation.values = self.values.clone();
            let system = self.job.system.continued(&continuation).expect("the case was planned to run in stretches");
            system.trajectory(self.job.lattice, self.job.seed)
        };
        self.lattice.get_or_init(build).as_ref()
    }
}

impl Observe for Resting<'_> {
    fn patch(&self) -> &Patch {
        self.lattice().patch()
    }

    fn tally(&self) -> Tally {
        let mut tally = self.lattice().tally();
        let first_count = tally.sums.len() - self.job.system.properties().counts_in(&tally).len();
        tally.sums[first_count..][..self.counts.len()].copy_from_slice(&self.counts);
        tally
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        self.lattice().for_each_owned(visit);
    }

    fn value_at(&self, point: Point) -> u16 {
        self.lattice().value_at(point)
    }

    fn is_frozen(&self) -> bool {
        self.is_frozen
    }
}
