//! Finding the site that an atom lies on.

use nalgebra::{Matrix3, Vector3};
use parkmc_core::lattice::{Lattice, SiteOffset, Vector};

/// An atom lies on a site if it is within this share of the shortest distance between two.
const TOLERANCE: f64 = 0.25;

pub struct SiteFinder {
    lattice: Lattice,
    /// The cell's vectors as columns, with unit ones along the axes that the lattice lacks.
    vectors: Matrix3<f64>,
    inverse: Matrix3<f64>,
    tolerance: f64,
    /// Files tend to list the sites of a cell in turn, so the search starts after the last one found.
    last_site: usize,
}

pub fn shortest_distance(lattice: Lattice) -> f64 {
    let cell = lattice.cell();
    let nearest = cell.shell(1).unwrap_or_else(|| cell.neighbors().to_vec());
    let position = |offset| Vector3::from(cell.position(offset));
    let mut shortest = f64::INFINITY;
    for (offsets, site) in nearest.iter().zip(0..) {
        for &offset in offsets {
            shortest = shortest.min((position(offset) - position(SiteOffset::in_cell(site))).norm());
        }
    }
    shortest
}

impl SiteFinder {
    pub fn new(lattice: Lattice) -> Self {
        let mut vectors = Matrix3::identity();
        for (axis, &vector) in lattice.cell().vectors().iter().enumerate() {
            vectors.set_column(axis, &vector.into());
        }
        let inverse = vectors.try_inverse().expect("a cell is not flat");
        Self { lattice, vectors, inverse, tolerance: TOLERANCE * shortest_distance(lattice), last_site: 0 }
    }

    /// The site at a position, which may lie outside the lattice. Coordinates along axes that it lacks do not count.
    pub fn site_at(&mut self, mut position: Vector) -> Option<SiteOffset> {
        position[self.lattice.dimensions()..].fill(0.0);
        let fractions = self.inverse * Vector3::from(position);
        let sites = self.lattice.cell().sites();
        for site in (1..=sites.len()).map(|step| (self.last_site + step) % sites.len()) {
            let in_cells = fractions - Vector3::from(sites[site].fractions);
            let cells = in_cells.map(f64::round);
            if (self.vectors * (in_cells - cells)).norm() <= self.tolerance {
                self.last_site = site;
                return Some(SiteOffset { cells: cells.map(|cells| cells as i32).into(), site: site as u16 });
            }
        }
        None
    }
}
