//! A run to a steady state at one separation.

use parkmc_core::base::Archive;

use crate::batches::Batches;
use crate::stretches::Chain;
use crate::sums::Sums;
use crate::survey::{Subject, Survey};

pub struct Rung {
    pub chain: Chain,
    pub batches: Batches,
}

impl Rung {
    pub fn new(chain: Chain) -> Self {
        Self { chain, batches: Batches::new() }
    }

    pub fn separation(&self) -> f64 {
        self.chain.separation()
    }

    pub fn events(&self) -> f64 {
        self.batches.all().iter().map(|batch| batch.events).sum()
    }

    pub fn total(&self, subject: &Subject<'_>) -> Sums {
        Sums::total(subject.properties, self.batches.all())
    }

    pub fn survey(&self, subject: &Subject<'_>) -> Survey<'_> {
        subject.survey(self.batches.all(), &self.chain)
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        self.chain.persist(archive);
        self.batches.persist(archive);
    }
}
