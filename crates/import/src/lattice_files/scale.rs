//! A file's lattice constant: its length of the lattice's unit of length.

use nalgebra::Vector3;
use parkmc_core::lattice::Lattice;

use super::sites::shortest_distance;
use super::{Fault, FileBox, Listing, Target, box_of};

/// The share of its length by which an edge of the box may be off.
const BOX_TOLERANCE: f64 = 1e-3;
/// A lattice constant that is typed has fewer digits than the box.
const TYPED_TOLERANCE: f64 = 1e-2;
/// The closest pair of atoms is sought among the neighbours of so many.
const ATOMS_TRIED: usize = 64;
/// Atoms whose distance is within this share of the lattice's shortest are neighbours as they stand.
const NEIGHBOR_TOLERANCE: f64 = 0.1;

fn to_four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().expect("a printed number parses")
}

pub fn cure(lattice_constant: f64) -> String {
    format!("write `start: {{file: …, lattice_constant: {lattice_constant}}}`")
}

/// A file with a box and an atom on every site may have any, untold. In any other, the box could as well hold more cells.
pub fn lattice_constant(listing: &Listing, target: Target<'_>) -> Result<f64, Fault> {
    let lattice = target.lattice;
    let Some(FileBox { line, edges }) = listing.file_box else { return Ok(target.lattice_constant.unwrap_or(1.0)) };
    let theirs = edges.map(Vector3::from);
    let ours = box_of(lattice).map(Vector3::from);
    let fits = |constant: f64| {
        let is_equal = |axis: usize| (theirs[axis] / constant - ours[axis]).norm() <= BOX_TOLERANCE * ours[axis].norm();
        (0..lattice.dimensions()).all(is_equal)
    };
    let of_the_box = Some(theirs[0].norm() / ours[0].norm()).filter(|&constant| fits(constant));
    let is_complete = listing.atoms.len() == lattice.sites() as usize;
    let found = match target.lattice_constant {
        Some(given) => of_the_box.filter(|constant| (constant / given - 1.0).abs() <= TYPED_TOLERANCE),
        None if is_complete && of_the_box.is_some() => of_the_box,
        None => fits(1.0).then_some(1.0),
    };
    found.ok_or_else(|| {
        let lengths = |edges: [Vector3<f64>; 3]| {
            let lengths: Vec<String> =
                edges[..lattice.dimensions()].iter().map(|edge| format!("{:.4}", edge.norm())).collect();
            lengths.join(" × ")
        };
        let cause = format!(
            "the file's box ({}) has not the size and shape of the lattice's ({}, for {lattice})",
            lengths(theirs),
            lengths(ours)
        );
        let of_cells = "give the lattice the file's cells and vectors";
        match of_the_box.map(to_four_digits) {
            Some(constant) => {
                let cure =
                    format!("if the file's lattice constant is {constant}, {}; if not, {of_cells}", cure(constant));
                Fault::new(line, cause, cure)
            }
            None => Fault::new(line, cause, of_cells),
        }
    })
}

/// The lattice constant that would make the closest atoms neighbours, unless they are as they stand.
pub fn making_neighbors(listing: &Listing, lattice: Lattice) -> Option<f64> {
    let axes = lattice.dimensions();
    let mut closest = f64::INFINITY;
    for (nth, atom) in listing.atoms.iter().enumerate().take(ATOMS_TRIED) {
        for other in &listing.atoms[nth + 1..] {
            closest = closest.min((atom.position - other.position).rows(0, axes).norm());
        }
    }
    let constant = closest / shortest_distance(lattice);
    (constant.is_normal() && (constant - 1.0).abs() > NEIGHBOR_TOLERANCE).then(|| to_four_digits(constant))
}
