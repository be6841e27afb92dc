use std::array;

use parkmc_core::base::random::unit;
use parkmc_core::lattice::{Lattice, Site};
use parkmc_core::model::Class;
use parkmc_core::settings::{Key, Kind, Settings, Shape};

use super::{Column, D_OVER_F, Destination, Film, Growth, Hops, TEMPERATURE, boltzmann_factor};
use crate::Built;

/// The keys of [`reversible`].
pub const REVERSIBLE: Kind = Kind::new(
    "reversible",
    "growth in which singly bonded atoms can leave, with a barrier at steps",
    &[
        D_OVER_F,
        Key::new("bond_energy", Shape::NOT_NEGATIVE, "of one lateral bond, in eV"),
        Key::new("step_barrier", Shape::NOT_NEGATIVE, "for a hop up or down a step, in eV"),
        TEMPERATURE,
    ],
);

/// The hops of [`reversible`].
#[derive(Clone, Debug)]
pub struct Reversible {
    /// By bonds, then by the number of hops that stay in the layer.
    classes: [[Class; 5]; 5],
    step_factor: f64,
}

/// An atom with n ≤ 1 bonds hops at exp(−n·E₁/kT)·D/4 each way, times exp(−E_b/kT) if it changes layer.
pub fn reversible(settings: &Settings, lattice: Lattice) -> Built<Growth<Reversible>> {
    let by_bonds = [1.0, boltzmann_factor(settings, "bond_energy"), 0.0, 0.0, 0.0];
    let step_factor = boltzmann_factor(settings, "step_barrier");
    Growth::new(settings, lattice, |diffusion, rates| Reversible {
        classes: array::from_fn(|bonds| {
            array::from_fn(|level| {
                let hops = level as f64 + (4 - level) as f64 * step_factor;
                if bonds + level > 4 { Class::IDLE } else { rates.class_of(by_bonds[bonds] * hops * diffusion / 4.0) }
            })
        }),
        step_factor,
    })
}

/// For each direction, whether a hop stays in the atom's layer.
#[inline(always)]
fn level_hops(column: &Column) -> [bool; 4] {
    array::from_fn(|direction| column.heights[direction] == column.height.wrapping_sub(1))
}

impl Hops for Reversible {
    #[inline(always)]
    fn class(&self, _: &Film, column: &Column) -> Class {
        let in_layer = level_hops(column).into_iter().filter(|&level| level).count();
        self.classes[column.bonds()][in_layer]
    }

    #[inline(always)]
    fn destination(&self, film: &Film, site: Site, bits: u64) -> Site {
        let column = Column::at(film, site);
        let mut total = 0.0;
        let cumulative = level_hops(&column).map(|level| {
            total += if level { 1.0 } else { self.step_factor };
            total
        });
        let target = unit(bits) * total;
        let direction = cumulative[..3].iter().filter(|&&sum| sum <= target).count();
        column.around[direction]
    }

    fn destinations(&self, film: &Film, site: Site) -> Vec<Destination> {
        let column = Column::at(film, site);
        let hops = column.around.into_iter().zip(level_hops(&column));
        hops.map(|(site, level)| Destination { site, weight: if level { 1.0 } else { self.step_factor } }).collect()
    }
}
