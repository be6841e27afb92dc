//! Files that give a value for each site of a lattice: extended XYZ, and the dump and sites files of SPPARKS.

mod place;
mod scale;
mod sites;
mod spparks;
mod xyz;

use nalgebra::Vector3;
use parkmc_core::lattice::{Lattice, Vector};
use parkmc_core::model::States;

pub use xyz::write as write_xyz;

/// What a file is read for.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    /// The lattice that its atoms lie on.
    pub lattice: Lattice,
    /// What the model's sites can hold.
    pub states: &'a States,
    /// Whether those are heights, which every code counts from 0.
    pub has_heights: bool,
    /// The length in the file of the lattice's unit of length, if the user has given it.
    pub lattice_constant: Option<f64>,
}

/// What a file holds.
#[derive(Clone, Debug)]
pub struct Contents {
    /// In the global order. A site with no atom holds a model's first species.
    pub values: Vec<u16>,
    /// How many sites the file lists.
    pub listed: usize,
    /// Given if the file could well mean other sites.
    pub doubt: Option<Fault>,
}

/// What is wrong with a file.
#[derive(Clone, Debug)]
pub struct Fault {
    /// From 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
    /// What to do.
    pub cure: String,
}

impl Fault {
    fn new(line: usize, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { line, cause: cause.into(), cure: cure.into() }
    }
}

/// The last frame of a file, in any of the formats.
struct Listing {
    /// The line that gives the number of its atoms.
    count_line: usize,
    file_box: Option<FileBox>,
    atoms: Vec<Atom>,
}

struct FileBox {
    line: usize,
    edges: [Vector; 3],
}

struct Atom {
    line: usize,
    position: Vector3<f64>,
    value: u16,
}

/// Reads the last frame of a file.
pub fn read(text: &str, target: Target<'_>) -> Result<Contents, Fault> {
    let listing = match spparks::Format::of(text) {
        Some(format) => format.read(text, target)?,
        None => xyz::read(text, target.states)?,
    };
    place::on_sites(&listing, target)
}

/// The edges of the whole lattice, with unit ones along the axes that it lacks.
fn box_of(lattice: Lattice) -> [Vector; 3] {
    std::array::from_fn(|axis| match lattice.cell().vectors().get(axis) {
        Some(vector) => vector.map(|part| part * f64::from(lattice.cells()[axis])),
        None => std::array::from_fn(|part| f64::from(part == axis)),
    })
}

/// A finite number. Fortran may write its exponent with a D.
fn number(text: &str) -> Option<f64> {
    let value: f64 = text.parse().or_else(|_| text.replace(['d', 'D'], "e").parse()).ok()?;
    value.is_finite().then_some(value)
}

fn coordinate(field: &str, line: usize) -> Result<f64, Fault> {
    number(field).ok_or_else(|| Fault::new(line, format!("`{field}` is not a coordinate"), "write it as in 1.25"))
}

/// A whole number from `least` to `most`.
fn whole(field: &str, least: u32, most: u32) -> Option<u32> {
    let value = number(field)?;
    (value.fract() == 0.0 && (f64::from(least)..=most.into()).contains(&value)).then_some(value as u32)
}

fn highest_state(states: &States) -> u16 {
    match states {
        States::Species(names) => (names.len() - 1) as u16,
        States::UpTo(most) => *most,
        _ => unreachable!("a model with a start has declared its states"),
    }
}
