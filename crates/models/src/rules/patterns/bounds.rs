//! How fast and how slow the rates of a compiled model can be.

use parkmc_core::model::{ModelProperties, Ramp, Rates};
use parkmc_core::settings::SettingError;

use super::forest::{Forest, Tree};
use super::ramped::Ramped;
use super::{Match, Placement};
use crate::Built;
use crate::general::RoundedRates;
use crate::rules::description::Process;

const MOST_RATE: f64 = 1e100;
/// A barrier with no floor can fall without limit among neighbours that repel, as where a large energy stands for an
/// exclusion. Its rate is capped here.
pub const RATE_CAP: f64 = 1e80;

pub(super) struct RateBounds<'a> {
    pub processes: &'a [Process],
    pub placements: &'a [Placement],
    pub forest: &'a Forest<Match>,
    pub trees: &'a [Tree],
}

impl RateBounds<'_> {
    pub fn process_of(&self, placement: &Placement) -> &Process {
        &self.processes[usize::from(placement.process)]
    }

    pub fn ramped(&self, ramp: Ramp) -> Built<Ramped> {
        let mut lowest_barriers = vec![f64::INFINITY; self.processes.len()];
        for placement in self.placements {
            let lowest = &mut lowest_barriers[usize::from(placement.process)];
            *lowest = lowest.min(placement.rate.lowest_barrier(self.process_of(placement)));
        }
        Ramped::new(ramp, self.processes, &lowest_barriers)
    }

    /// The classes that a site's total rate can fall in.
    pub fn round_rates(&self, ramped: Option<&Ramped>, rates: &mut Rates) -> Built<RoundedRates> {
        let mut least = f64::INFINITY;
        let mut most_by_placement = Vec::new();
        for placement in self.placements {
            let process = self.process_of(placement);
            let range = match ramped {
                Some(ramped) => {
                    let greatest = ramped.greatest_rates[usize::from(placement.process)];
                    ramped.least_rate()..=placement.rate.most_given(greatest, process).max(ramped.least_rate())
                }
                None => placement.rate.range(),
            };
            if !(..=MOST_RATE).contains(range.end()) {
                let cause = format!("the rate of `{}` can exceed {MOST_RATE:e}", process.name);
                return Err(SettingError::new(&process.key, cause, "use smaller factors or energies"));
            }
            least = least.min(*range.start());
            most_by_placement.push(*range.end());
        }
        let most_in = |tree| self.forest.greatest_sum(tree, &|found| most_by_placement[found.placement as usize]);
        Ok(RoundedRates::new(least..=self.trees.iter().map(most_in).fold(0.0, f64::max), rates))
    }

    /// The first process that some surroundings would take beyond [`RATE_CAP`].
    pub fn first_capped(&self) -> Option<&Process> {
        let is_capped = |placement: &&Placement| {
            let process = self.process_of(placement);
            process.most == RATE_CAP && *placement.rate.range().end() >= RATE_CAP
        };
        self.placements.iter().find(is_capped).map(|placement| self.process_of(placement))
    }

    /// Gives the properties their fastest rate and their ramp.
    pub fn declare_pace(&self, ramped: Option<&Ramped>, properties: &mut ModelProperties) {
        properties.fastest_rate = crate::rules::fastest_or_one(self.fastest_lone_rate());
        if let Some(Ramped { ramp, .. }) = ramped {
            // The first rates can be next to nothing, and a cycle must not outlast a window.
            properties.fastest_rate = properties.fastest_rate.max(1.0 / ramp.end_of(0));
            properties.ramp = Some(ramp.clone());
        }
    }

    /// By process, its greatest rate on an otherwise empty lattice.
    pub fn lone_rates(&self) -> Vec<f64> {
        let mut rates = vec![0.0; self.processes.len()];
        for placement in self.placements {
            let greatest = &mut rates[usize::from(placement.process)];
            *greatest = placement.rate.lone_rate().max(*greatest);
        }
        rates
    }

    /// The greatest total rate of a site, if no barrier moved. The bound itself can be far beyond any rate that occurs.
    fn fastest_lone_rate(&self) -> f64 {
        let lone_rate = |found: Match| {
            let placement = &self.placements[found.placement as usize];
            placement.rate.most_with_a_lone_barrier(self.process_of(placement))
        };
        self.trees.iter().map(|tree| self.forest.greatest_sum(tree, &lone_rate)).fold(0.0, f64::max)
    }
}
