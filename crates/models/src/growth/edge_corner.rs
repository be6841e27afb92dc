use std::array;

use parkmc_core::base::random::unit;
use parkmc_core::lattice::{Lattice, Site};
use parkmc_core::model::Class;
use parkmc_core::settings::{Key, Kind, Settings, Shape};

use super::{Column, D_OVER_F, Destination, Film, Growth, Hops};
use crate::Built;

const RATIO: Shape = Shape::Number { least: 0.0, most: 1e6 };

/// The keys of [`edge_corner`].
pub const EDGE_CORNER: Kind = Kind::new(
    "edge-corner",
    "fractal growth in which singly bonded atoms also move along edges and round corners",
    &[
        D_OVER_F,
        Key::new("edge_ratio", RATIO, "the rate of a step along an edge over that of a free hop"),
        Key::new("corner_ratio", RATIO, "the rate of a step round a corner over that of a free hop"),
    ],
);

/// The hops of [`edge_corner`].
#[derive(Clone, Debug)]
pub struct EdgeCorner {
    free: Class,
    /// By the [`Step`] that is open on each side of the bond.
    bonded: [[Class; 3]; 3],
    /// By [`Step`], its rate over that of a free hop.
    ratios: [f64; 3],
}

#[derive(Clone, Copy)]
enum Step {
    Blocked,
    Edge,
    Corner,
}

/// What a singly bonded atom can do on one side of its bond.
#[derive(Clone, Copy)]
struct Side {
    step: Step,
    to: Site,
}

/// As the fractal model; and an atom with one bond steps along the edge at r_e·D/4, or round its corner at r_c·D/4,
/// staying in its layer.
pub fn edge_corner(settings: &Settings, lattice: Lattice) -> Built<Growth<EdgeCorner>> {
    let ratios = [0.0, settings.number("edge_ratio"), settings.number("corner_ratio")];
    Growth::new(settings, lattice, |diffusion, rates| EdgeCorner {
        free: rates.class_of(diffusion),
        bonded: array::from_fn(|a| array::from_fn(|b| rates.class_of((ratios[a] + ratios[b]) * diffusion / 4.0))),
        ratios,
    })
}

/// The step on each side of a singly bonded atom, and where it leads.
#[inline]
fn steps(film: &Film, column: &Column) -> [Side; 2] {
    let bond = column.heights.iter().position(|&height| height >= column.height).expect("the atom has a bond");
    let bond_axis = bond / 2;
    let floor = column.height - 1;
    let diagonals = film.patch().beside(column.around[bond], 1 - bond_axis);
    array::from_fn(|side| {
        let across = 2 * (1 - bond_axis) + side;
        let diagonal = diagonals[side];
        if film[diagonal] == floor {
            Side { step: Step::Corner, to: diagonal }
        } else if film[diagonal] > floor && column.heights[across] == floor {
            Side { step: Step::Edge, to: column.around[across] }
        } else {
            Side { step: Step::Blocked, to: diagonal }
        }
    })
}

impl Hops for EdgeCorner {
    const READS_DIAGONALS: bool = true;

    #[inline(always)]
    fn class(&self, film: &Film, column: &Column) -> Class {
        match column.bonds() {
            0 => self.free,
            1 => {
                let [first, second] = steps(film, column);
                self.bonded[first.step as usize][second.step as usize]
            }
            _ => Class::IDLE,
        }
    }

    #[inline(always)]
    fn destination(&self, film: &Film, site: Site, bits: u64) -> Site {
        let column = Column::at(film, site);
        if column.bonds() == 0 {
            return column.around[(bits >> 62) as usize];
        }
        let [first, second] = steps(film, &column);
        let first_ratio = self.ratios[first.step as usize];
        let second_ratio = self.ratios[second.step as usize];
        if unit(bits) * (first_ratio + second_ratio) < first_ratio { first.to } else { second.to }
    }

    fn destinations(&self, film: &Film, site: Site) -> Vec<Destination> {
        let column = Column::at(film, site);
        if column.bonds() == 0 {
            return column.around.map(|site| Destination { site, weight: 1.0 }).to_vec();
        }
        steps(film, &column).map(|side| Destination { site: side.to, weight: self.ratios[side.step as usize] }).to_vec()
    }
}
