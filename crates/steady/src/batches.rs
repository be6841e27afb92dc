//! A run of any length, as a bounded number of batches of stretches.

use parkmc_core::base::Archive;

use crate::sums::Sums;

/// At this many, neighbours are merged.
const MOST_BATCHES: usize = 128;

#[derive(Clone)]
pub struct Batches {
    /// The last may not be full.
    all: Vec<Sums>,
    stretches_per_batch: u64,
    stretches: u64,
}

impl Batches {
    pub fn new() -> Self {
        Self { all: Vec::new(), stretches_per_batch: 1, stretches: 0 }
    }

    pub fn all(&self) -> &[Sums] {
        &self.all
    }

    pub fn add(&mut self, stretch: Sums) {
        if self.stretches == MOST_BATCHES as u64 * self.stretches_per_batch {
            let merged = |pair: &[Sums]| {
                let mut sums = pair[0].clone();
                sums.add(&pair[1]);
                sums
            };
            self.all = self.all.chunks(2).map(merged).collect();
            self.stretches_per_batch *= 2;
        }
        match self.all.last_mut() {
            Some(last) if !self.stretches.is_multiple_of(self.stretches_per_batch) => last.add(&stretch),
            _ => self.all.push(stretch),
        }
        self.stretches += 1;
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.stretches_per_batch);
        archive.value(&mut self.stretches);
        self.all.resize(self.stretches.div_ceil(self.stretches_per_batch) as usize, Sums::default());
        self.all.iter_mut().for_each(|batch| batch.persist(archive));
    }
}
