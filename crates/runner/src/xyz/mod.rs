//! A lattice's sites in extended XYZ, which ASE and OVITO read and write.

mod frame;
mod read;
mod sites;
mod write;

use parkmc_core::lattice::{Lattice, Vector};
pub(crate) use read::read;
pub(crate) use write::write;

/// The column of a species' name. The standard column `species` can hold only chemical elements.
const OCCUPANT: &str = "occupant";
/// The column of a site's value as a number.
const STATE: &str = "state";
/// What ASE calls an atom of no element.
const NO_ELEMENT: &str = "X";

const ELEMENTS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr \
    Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir \
    Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr";

/// What is wrong with a file.
#[derive(Debug)]
pub(crate) struct Fault {
    /// From 1.
    pub line: usize,
    pub cause: String,
    pub cure: String,
}

impl Fault {
    fn new(line: usize, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { line, cause: cause.into(), cure: cure.into() }
    }
}

fn element_of(species: &str) -> &str {
    if ELEMENTS.split_whitespace().any(|element| element == species) { species } else { NO_ELEMENT }
}

/// The edges of the whole lattice, with unit ones along the axes that it lacks.
fn box_of(lattice: Lattice) -> [Vector; 3] {
    std::array::from_fn(|axis| match lattice.cell().vectors().get(axis) {
        Some(vector) => vector.map(|part| part * f64::from(lattice.cells()[axis])),
        None => std::array::from_fn(|part| f64::from(part == axis)),
    })
}
