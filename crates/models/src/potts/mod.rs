//! Grain growth in the Potts model, on any lattice.
//!
//! A site takes each other state that a neighbour has at rate 1, if that gives it no more unlike neighbours. Otherwise
//! the rate is exp(−rise/T).

mod neighborhood;

use neighborhood::Neighborhood;
use parkmc_core::base::random::{split, unit};
use parkmc_core::lattice::{Clusters, Grid, Lattice, Site, Stencil, Steps};
use parkmc_core::model::{
    Bounds, Class, ModelEntry, ModelKind, ModelMemory, ModelProperties, Move, MoveTail, Observable, PictureLabels,
    Rates, States, Tally,
};
use parkmc_core::settings::{Key, Kind, Label, Settings, Shape};

use crate::Built;
use crate::general::{General, LocalRules, RoundedRates, View, most_neighbors, require_room_for_a_stencil};

/// The keys of [`potts`].
pub const POTTS: Kind = Kind::new("potts", "grain growth: a site takes a neighbour's state", &[STATES, TEMPERATURE]);

const STATES: Key = Key::new("states", Shape::Whole { least: 2, most: u16::MAX as u64 }, "the number of states")
    .labelled(Label::new("states", "Q"));
const TEMPERATURE: Key =
    Key::new("temperature", Shape::NOT_NEGATIVE, "in units of J").labelled(Label::new("temperature", "T"));

const ENERGY: Observable = Observable::new("energy", Label::new("energy per site", "e"));
const MEAN_GRAIN_SIZE: Observable = Observable::new("mean_grain_size", Label::new("mean grain size (sites)", "S"));

/// The model's entry in the catalogue.
#[derive(Clone, Copy, Debug)]
pub struct PottsEntry;

impl ModelEntry for PottsEntry {
    const KIND: ModelKind = ModelKind::new(POTTS)
        .observing(&[ENERGY, MEAN_GRAIN_SIZE])
        .with_picture(PictureLabels { subject: "grains", values: "state" })
        // Counting the grains takes five bytes for each site.
        .with_memory(ModelMemory { bytes_per_site: 7.0, mobile_share: 1.0 })
        .on_any_lattice();
    type Model = General;

    fn build(settings: &Settings, lattice: Lattice) -> Built<General> {
        potts(settings, lattice)
    }
}

/// The model with these settings of [`POTTS`].
pub fn potts(settings: &Settings, lattice: Lattice) -> Built<General> {
    require_room_for_a_stencil(lattice)?;
    let states = settings.number(STATES.name) as u32;
    let temperature = settings.number(TEMPERATURE.name);
    let neighbors = most_neighbors(lattice);
    let rate_at = |rise: usize| if rise == 0 { 1.0 } else { libm::exp(-(rise as f64) / temperature) };
    let rate_by_rise: Vec<f64> = (0..=neighbors).map(rate_at).collect();
    let most_moves = neighbors.min(states as usize - 1);
    let mut rates = Rates::default();
    let rounded = if temperature > 0.0 {
        Some(RoundedRates::new(rate_by_rise[neighbors.saturating_sub(2)]..=most_moves as f64, &mut rates))
    } else {
        for moves in 1..=most_moves {
            rates.class_of(moves as f64);
        }
        None
    };
    let mut properties = ModelProperties::new(rates, 1, 0, 1.0, &[ENERGY.name, MEAN_GRAIN_SIZE.name]);
    properties.bounds = vec![
        Bounds::new(ENERGY.name, 0.0..=neighbors as f64 / 2.0),
        Bounds::new(MEAN_GRAIN_SIZE.name, 1.0..=lattice.sites().into()),
    ];
    properties.has_null_moves = rounded.is_some();
    properties.states = States::UpTo((states - 1) as u16);
    let grains = Grains { states, rate_by_rise, rounded, null_process: properties.null_process() };
    Ok(General::new(grains, Stencil::of_neighbors(lattice), properties))
}

#[derive(Debug)]
struct Grains {
    states: u32,
    rate_by_rise: Vec<f64>,
    /// `None` at T = 0, where a site's class is the number of its moves.
    rounded: Option<RoundedRates>,
    null_process: u16,
}

impl Grains {
    #[inline(always)]
    fn total_rate(&self, neighborhood: &Neighborhood) -> f64 {
        let mut total = 0.0;
        neighborhood.for_each_other_state(|_, rise| total += self.rate_by_rise[rise]);
        total
    }

    #[inline(always)]
    fn class_of(&self, view: View<'_>, site: Site) -> Class {
        let neighborhood = Neighborhood::of(view, site);
        if let Some(rounded) = self.rounded {
            return rounded.class(self.total_rate(&neighborhood));
        }
        let mut moves = 0;
        neighborhood.for_each_other_state(|_, rise| moves += u16::from(rise == 0));
        Class(moves)
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn reclassify<'a>(grains: &Grains, view: View<'a>, changed: Site, update: &mut dyn FnMut(Site, Class)) {
    for site in std::iter::once(changed).chain(view.around(changed).sites()) {
        update(site, grains.class_of(view, site));
    }
}

impl LocalRules for Grains {
    fn initial(&self, bits: u64) -> u16 {
        let (state, _) = split(bits, self.states);
        state as u16
    }

    fn class(&self, view: View<'_>, site: Site) -> Class {
        self.class_of(view, site)
    }

    fn choose(&self, view: View<'_>, site: Site, bits: u64, tail: &mut MoveTail<u16>) -> Move<u16> {
        let neighborhood = Neighborhood::of(view, site);
        let total = self.total_rate(&neighborhood);
        let target = unit(bits) * self.rounded.map_or(total, |rounded| rounded.round_up(total));
        let mut passed = 0.0;
        let mut chosen = None;
        neighborhood.for_each_other_state(|state, rise| {
            passed += self.rate_by_rise[rise];
            if target < passed {
                chosen.get_or_insert(state);
            }
        });
        if chosen.is_none() {
            tail.process = self.null_process;
        }
        Move::at(site, chosen.unwrap_or(view.at(site)))
    }

    fn reclassify(&self, view: View<'_>, before: Move<u16>, _: &[Move<u16>], update: &mut dyn FnMut(Site, Class)) {
        let (site, state_before) = before.origin;
        if view.at(site) == state_before {
            update(site, self.class_of(view, site));
        } else {
            reclassify(self, view, site, update);
        }
    }

    fn tally(&self, grid: &Grid<u16>, steps: &Steps) -> Tally {
        let mut unlike_ends = 0;
        let mut lone_sites = 0;
        grid.patch().for_each_site(grid.patch().owned(), |site| {
            let mut like = 0;
            for neighbor in steps.around(site).sites() {
                like += u32::from(grid[neighbor] == grid[site]);
                unlike_ends += u64::from(grid[neighbor] != grid[site]);
            }
            lone_sites += u64::from(like == 0);
        });
        Tally::new(vec![unlike_ends, lone_sites], Clusters::of_like_sites(grid, steps))
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], larger_grains: u64) -> Vec<f64> {
        let [unlike_ends, lone_sites] = sums.try_into().expect("the sums of `tally`");
        let sites = f64::from(lattice.sites());
        vec![unlike_ends as f64 / 2.0 / sites, sites / (lone_sites + larger_grains) as f64]
    }
}
