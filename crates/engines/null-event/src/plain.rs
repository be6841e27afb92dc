//! Subcells as tiles, for any model and any cap.

use std::ops::Range;

use parkmc_core::base::random::{indexed, unit};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::domain::Attempting;
use parkmc_core::engine::{Job, TileSet};
use parkmc_core::model::Observe;
use parkmc_core::select::Stamp;

use crate::cap::Cap;
use crate::layout::Layout;
use crate::worker::{Cycle, Subcells};

pub struct Plain {
    tile_set: TileSet<Box<dyn Attempting>>,
    by_color: Vec<Vec<usize>>,
    /// Each tile's R_k; empty if the cap is the bound, which needs no rates.
    rates: Vec<f64>,
    /// Since the cap was last refreshed, on this worker.
    peak: f64,
    violations: u64,
}

impl Plain {
    pub fn new(layout: Layout, job: &Job<'_>, keeps_rates: bool, link: &dyn Transport) -> Self {
        let tile_set = TileSet::irreversible(job, layout.tiling, keeps_rates, link);
        let rates = if keeps_rates {
            tile_set.tiles.iter().map(|tile| tile.domain.firing_rate()).collect()
        } else {
            Vec::new()
        };
        Self {
            by_color: tile_set.by_color(layout.colors, |position| layout.color(position)),
            tile_set,
            rates,
            peak: 0.0,
            violations: 0,
        }
    }
}

impl Subcells for Plain {
    fn execute(&mut self, link: &mut dyn Transport, cycles: &[Cycle], cap: f64) -> Result<u64, RunError> {
        let mut events = 0;
        for &Cycle { color, key } in cycles {
            for &place in &self.by_color[color] {
                let tile = &mut self.tile_set.tiles[place];
                let bits = indexed(key, tile.number as u64);
                if let Some(rate) = self.rates.get_mut(place) {
                    self.peak = self.peak.max(*rate);
                    self.violations += u64::from(*rate > cap);
                    let is_null_event = unit(bits) * cap >= *rate;
                    if is_null_event {
                        continue;
                    }
                    events += tile.domain.fire_next().events;
                    *rate = tile.domain.firing_rate();
                } else {
                    let patch = tile.domain.patch();
                    let (site, bits) = patch.random_site_in(patch.owned(), bits);
                    events += tile.domain.attempt(site, bits, Stamp::FIRST).events;
                }
                self.tile_set.publish(place);
            }
            self.tile_set.dispatch(link)?;
            self.tile_set.collect(link, |place, tile| {
                if let Some(rate) = self.rates.get_mut(place) {
                    *rate = tile.domain.firing_rate();
                }
            })?;
        }
        Ok(events)
    }

    fn refresh(&mut self, link: &mut dyn Transport, cap: &mut Cap) -> Result<(), RunError> {
        if self.rates.is_empty() {
            return Ok(());
        }
        // Rates are not negative, so their bits sort as they do.
        let own_highest = self.rates.iter().map(|rate| rate.to_bits()).max().unwrap_or(0);
        let own_peak = std::mem::take(&mut self.peak).to_bits();
        let mut maxima = [own_highest, own_peak];
        let mut violations = std::mem::take(&mut self.violations);
        link.all_reduce(std::slice::from_mut(&mut violations), &mut maxima, &mut Vec::new())?;
        let [highest, peak] = maxima;
        cap.refresh(f64::from_bits(highest), f64::from_bits(peak), violations);
        Ok(())
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.tile_set.parts()
    }

    fn carried(&self) -> Range<usize> {
        self.tile_set.carried()
    }

    fn persist(&mut self, nth: usize, archive: &mut Archive) {
        self.tile_set.persist(nth, archive);
        if archive.is_loading() && !self.rates.is_empty() {
            for place in self.tile_set.tiles_of(nth) {
                self.rates[place] = self.tile_set.tiles[place].domain.firing_rate();
            }
        }
    }
}
