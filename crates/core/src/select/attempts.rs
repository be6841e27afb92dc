use crate::base::random::{mix, threshold};
use crate::lattice::Site;
use crate::model::{Class, Rates};
use crate::select::Firing;

/// Decides attempts that each site makes at the fixed [bound](Rates::bound) on its rate.
#[derive(Clone, Debug)]
pub struct Attempts {
    arrival: u64,
    by_class: Vec<u64>,
}

impl Attempts {
    /// The acceptance thresholds of these rates.
    pub fn new(rates: &Rates) -> Self {
        let bound = rates.bound();
        let share = |rate: f64| if bound > 0.0 { threshold((rates.uniform() + rate) / bound) } else { 0 };
        Self { arrival: share(0.0), by_class: rates.by_class().iter().map(|&rate| share(rate)).collect() }
    }

    /// An attempt on a site of this class succeeds if its random bits are below this.
    #[inline(always)]
    pub fn threshold(&self, class: Class) -> u64 {
        self.by_class[class.index()]
    }

    /// What an attempt with these random bits does at a site of this class.
    #[inline(always)]
    pub fn decide(&self, site: Site, class: Class, bits: u64) -> Firing {
        if bits >= self.threshold(class) {
            Firing::Rejected
        } else if bits < self.arrival {
            Firing::Arrival(site)
        } else {
            // Scrambled, the bits that passed the threshold serve to choose the move, which saves a draw.
            Firing::Move(site, mix(bits))
        }
    }
}
