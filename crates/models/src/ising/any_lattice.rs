//! The Ising model on any lattice.

use std::sync::Arc;

use parkmc_core::lattice::{Clusters, Grid, Lattice, Site, Stencil, Steps};
use parkmc_core::model::{Class, ModelEntry, ModelKind, Move, MoveTail, Rates, Tally};
use parkmc_core::settings::Settings;

use super::local::Flips;
use super::{Dynamics, Ising};
use crate::Built;
use crate::general::{General, LocalRules, Updates, View, most_neighbors, require_room_for_a_stencil};

/// The entry of the Ising model on any lattice.
#[derive(Clone, Copy, Debug)]
pub struct AnyLatticeEntry;

impl ModelEntry for AnyLatticeEntry {
    const KIND: ModelKind = Ising::KIND.on_any_lattice().with_memory(General::MEMORY);
    type Model = General;

    fn build(settings: &Settings, lattice: Lattice) -> Built<General> {
        require_room_for_a_stencil(lattice)?;
        let dynamics = Dynamics::read(settings);
        let most = most_neighbors(lattice) as i32;
        let mut rates = Rates::with_attempt_frequency(1.0);
        let classes = [-1.0, 1.0].map(|spin| {
            let class_at = |neighbor_sum: i32| rates.class_of(dynamics.flip_rate(spin, neighbor_sum.into()));
            (-most..=most).map(class_at).collect()
        });
        let mut properties = dynamics.properties(rates.clone(), f64::from(most) / 2.0);
        properties.declare_local_form(Ok(Arc::new(Flips { dynamics, counts_bonds: false })));
        let spins = Spins { dynamics, most_neighbors: most, classes, rates };
        Ok(General::new(spins, Stencil::of_neighbors(lattice), properties))
    }
}

#[derive(Debug)]
struct Spins {
    dynamics: Dynamics,
    most_neighbors: i32,
    /// By spin, then by the sum of the neighbours' spins from its least.
    classes: [Vec<Class>; 2],
    rates: Rates,
}

impl LocalRules for Spins {
    fn initial(&self, bits: u64) -> u16 {
        if self.dynamics.starts_at_random { (bits >> 63) as u16 } else { 1 }
    }

    #[inline]
    fn class(&self, view: View<'_>, site: Site) -> Class {
        let spin_at = |other: Site| view.cells.get(other as usize).map_or(0, |&up| 2 * i32::from(up) - 1);
        let neighbor_sum: i32 = view.around(site).all().map(spin_at).sum();
        self.classes[usize::from(view.at(site) & 1)][(neighbor_sum + self.most_neighbors) as usize]
    }

    fn choose(&self, view: View<'_>, site: Site, _: u64, _: f64, _: &mut MoveTail<u16>) -> Move<u16> {
        Move::at(site, view.at(site) ^ 1)
    }

    fn for_each_rate(&self, view: View<'_>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        visit(0, self.rates.rate(self.class(view, site)));
    }

    fn reclassify(&self, view: View<'_>, before: Move<u16>, _: &[Move<u16>], updates: &mut Updates) {
        let flipped = before.origin_site();
        updates.add(flipped, self.class(view, flipped));
        for neighbor in view.around(flipped).sites() {
            updates.add(neighbor, self.class(view, neighbor));
        }
    }

    fn tally(&self, spins: &Grid<u16>, steps: &Steps) -> Tally {
        let mut ups = 0;
        let mut bond_ends = 0;
        let mut unlike_ends = 0;
        spins.patch().for_each_site(spins.patch().owned(), |site| {
            ups += u64::from(spins[site]);
            for neighbor in steps.around(site).sites() {
                bond_ends += 1;
                unlike_ends += u64::from(spins[site] ^ spins[neighbor]);
            }
        });
        Tally::new(vec![ups, bond_ends, unlike_ends], Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _: u64) -> Vec<f64> {
        let [ups, bond_ends, unlike_ends] = sums.try_into().expect("the sums of `tally`");
        let sites = f64::from(lattice.sites());
        let magnetization = (2.0 * ups as f64 - sites) / sites;
        let bond_energy = (unlike_ends as f64 - bond_ends as f64 / 2.0) / sites;
        vec![magnetization, bond_energy - self.dynamics.field * magnetization]
    }
}
