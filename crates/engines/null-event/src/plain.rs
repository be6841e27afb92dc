//! Subcells as tiles, for any model and any cap.

use std::ops::Range;

use parkmc_core::base::random::{indexed, unit};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Job, TileSet};
use parkmc_core::model::Observe;
use parkmc_core::select::Stamp;

use crate::cap::Cap;
use crate::layout::Layout;
use crate::worker::{Cycle, Subcells};

pub struct Plain {
    mosaic: TileSet,
    by_color: Vec<Vec<usize>>,
    /// Each tile's R_k; empty if the cap is the bound, which needs no rates.
    rates: Vec<f64>,
    /// Since the cap was last refreshed, on this worker.
    peak: f64,
    violations: u64,
}

impl Plain {
    pub fn new(layout: Layout, job: &Job<'_>, keeps_rates: bool, link: &dyn Transport) -> Self {
        let mosaic = TileSet::new(job, layout.tiling, keeps_rates, link);
        let rates = mosaic.tiles.iter().filter(|_| keeps_rates).map(|tile| tile.domain.firing_rate()).collect();
        Self {
            by_color: mosaic.by_color(layout.colors, |position| layout.color(position)),
            mosaic,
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
                let tile = &mut self.mosaic.tiles[place];
                let bits = indexed(key, tile.number as u64);
                if let Some(rate) = self.rates.get_mut(place) {
                    self.peak = self.peak.max(*rate);
                    self.violations += u64::from(*rate > cap);
                    if unit(bits) * cap >= *rate {
                        continue;
                    }
                    events += tile.domain.fire_next().events;
                    *rate = tile.domain.firing_rate();
                } else {
                    let (site, bits) = tile.domain.patch().random_site_in(tile.domain.patch().owned(), bits);
                    events += tile.domain.attempt(site, bits, Stamp::FIRST).events;
                }
                self.mosaic.publish(place);
            }
            self.mosaic.dispatch(link)?;
            self.mosaic.collect(link, |place, tile| {
                self.rates.get_mut(place).into_iter().for_each(|rate| *rate = tile.domain.firing_rate())
            })?;
        }
        Ok(events)
    }

    fn refresh(&mut self, link: &mut dyn Transport, cap: &mut Cap) -> Result<(), RunError> {
        if self.rates.is_empty() {
            return Ok(());
        }
        // Rates are not negative, so their bits sort as they do.
        let mut maxima =
            [self.rates.iter().map(|rate| rate.to_bits()).max().unwrap_or(0), std::mem::take(&mut self.peak).to_bits()];
        let mut violations = [std::mem::take(&mut self.violations)];
        link.all_reduce(&mut violations, &mut maxima, &mut Vec::new())?;
        cap.refresh(f64::from_bits(maxima[0]), f64::from_bits(maxima[1]), violations[0]);
        Ok(())
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.mosaic.parts()
    }

    fn carried(&self) -> Range<usize> {
        self.mosaic.carried()
    }

    fn persist(&mut self, nth: usize, archive: &mut Archive) {
        self.mosaic.persist(nth, archive);
        for place in self.mosaic.tiles_of(nth).filter(|_| archive.is_loading()) {
            self.rates
                .get_mut(place)
                .into_iter()
                .for_each(|rate| *rate = self.mosaic.tiles[place].domain.firing_rate());
        }
    }
}
