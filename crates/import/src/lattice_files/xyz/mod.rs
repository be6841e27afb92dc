//! Extended XYZ, which ASE and OVITO read and write.

mod frame;
mod read;
mod write;

pub(super) use read::read;
pub use write::write;

/// The column of a species' name. The standard column `species` can hold only chemical elements.
const OCCUPANT: &str = "occupant";
/// The column of a site's value as a number.
const STATE: &str = "state";
/// What ASE calls an atom of no element. Its atomic number is 0.
const NO_ELEMENT: &str = "X";
const ELEMENTS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr \
    Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir \
    Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr";

fn element_of(species: &str) -> &str {
    if ELEMENTS.split_whitespace().any(|element| element == species) { species } else { NO_ELEMENT }
}

fn element_numbered(atomic_number: &str) -> Option<&'static str> {
    [NO_ELEMENT].into_iter().chain(ELEMENTS.split_whitespace()).nth(atomic_number.parse().ok()?)
}
