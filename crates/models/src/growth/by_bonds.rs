use std::hint::select_unpredictable;

use parkmc_core::lattice::{Lattice, Site};
use parkmc_core::model::Class;
use parkmc_core::settings::{Key, Kind, Settings, Shape};

use super::{Column, D_OVER_F, Film, Growth, Hops, TEMPERATURE, around, boltzmann_factor};
use crate::Built;

/// The keys of [`fractal`].
pub const FRACTAL: Kind = Kind::new("fractal", "growth in which free atoms hop and bonded ones stay", &[D_OVER_F]);

/// The keys of [`bond_counting`].
pub const BOND_COUNTING: Kind = Kind::new(
    "bond-counting",
    "Clarke-Vvedensky growth: each bond slows an atom by a Boltzmann factor",
    &[D_OVER_F, Key::new("bond_energy", Shape::NOT_NEGATIVE, "per lateral bond, in eV"), TEMPERATURE],
);

/// Hops to any of the four neighbours, at a rate that depends on the number of bonds alone.
#[derive(Clone, Debug)]
pub struct ByBonds {
    classes: [Class; 5],
}

/// A free atom hops at D/4 each way; a bonded one stays.
pub fn fractal(settings: &Settings, lattice: Lattice) -> Built<Growth<ByBonds>> {
    slowed_per_bond(settings, lattice, 0.0)
}

/// An atom with n bonds hops at exp(−n·E/kT)·D/4 each way.
pub fn bond_counting(settings: &Settings, lattice: Lattice) -> Built<Growth<ByBonds>> {
    slowed_per_bond(settings, lattice, boltzmann_factor(settings, "bond_energy"))
}

fn slowed_per_bond(settings: &Settings, lattice: Lattice, factor: f64) -> Built<Growth<ByBonds>> {
    Growth::new(settings, lattice, |diffusion, rates| {
        let mut classes = [Class::IDLE; 5];
        let mut rate = diffusion;
        for class in &mut classes {
            *class = rates.class_of(rate);
            rate *= factor;
        }
        ByBonds { classes }
    })
}

impl Hops for ByBonds {
    #[inline(always)]
    fn class(&self, _: &Film, column: &Column) -> Class {
        if column.height == 0 { Class::IDLE } else { self.classes[column.bonds()] }
    }

    #[inline(always)]
    fn destination(&self, film: &Film, site: Site, bits: u64) -> Site {
        around(film, site)[(bits >> 62) as usize]
    }

    /// Where bonded atoms stay, a hop within the layer to a place without bonds is a slide.
    #[inline(always)]
    fn slide(&self, film: &Film, site: Site, bits: u64) -> Option<(Site, Class)> {
        let patch = film.patch();
        if self.classes[1] != Class::IDLE || !(patch.has_room(site, 0, 2) & patch.has_room(site, 1, 2)) {
            return None;
        }
        // Along and across the hop, as in `around`.
        let is_along_x = bits >> 63 == 0;
        let step = select_unpredictable(is_along_x, patch.stride(0), 1);
        let across = select_unpredictable(is_along_x, 1, patch.stride(0));
        let step = select_unpredictable(bits >> 62 & 1 == 0, step, step.wrapping_neg());
        let to = site.wrapping_add(step);
        let height = film[site];
        let highest_beside =
            film[to.wrapping_add(step)].max(film[to.wrapping_add(across)]).max(film[to.wrapping_sub(across)]);
        let stays_in_layer = film[to] == height.wrapping_sub(1);
        (stays_in_layer & (highest_beside < height)).then_some((to, self.classes[0]))
    }
}
