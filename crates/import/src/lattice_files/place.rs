//! From a file's atoms to a value for each site.

use parkmc_core::lattice::{Lattice, SiteOffset};
use parkmc_core::model::States;

use super::sites::SiteFinder;
use super::{Atom, Contents, Fault, Listing, Target, scale};

pub fn on_sites(listing: &Listing, target: Target<'_>) -> Result<Contents, Fault> {
    let Target { lattice, states, lattice_constant, .. } = target;
    let constant = scale::lattice_constant(listing, target)?;
    let listed = listing.atoms.len();
    if listed < lattice.sites() as usize && !matches!(states, States::Species(_)) {
        let cause = format!("the file has {listed} sites, and the lattice has {}", lattice.sites());
        return Err(Fault::new(listing.count_line, cause, "give this model a line for each site"));
    }
    let placed = values_at(constant, listing, lattice);
    // Nothing says what the lengths of a file without a box are, so its atoms may be meant as neighbours.
    let is_in_doubt = lattice_constant.is_none() && listing.file_box.is_none();
    let other_constant = is_in_doubt.then(|| scale::making_neighbors(listing, lattice)).flatten();
    let other_constant = other_constant.filter(|&other| values_at(other, listing, lattice).is_ok());
    match (placed, other_constant) {
        (Ok(values), None) => Ok(Contents { values, listed, doubt: None }),
        (Err(fault), None) => Err(fault),
        (Ok(values), Some(other)) => {
            let cause = format!("no two atoms are neighbours, as they would be with a lattice constant of {other}");
            let cure = format!("{}, or with 1 if they lie apart", scale::cure(other));
            Ok(Contents { values, listed, doubt: Some(Fault::new(listing.count_line, cause, cure)) })
        }
        (Err(fault), Some(other)) => {
            let cause = format!("{}; all atoms would fit with a lattice constant of {other}", fault.cause);
            Err(Fault::new(fault.line, cause, format!("{}; or else {}", scale::cure(other), fault.cure)))
        }
    }
}

fn values_at(lattice_constant: f64, listing: &Listing, lattice: Lattice) -> Result<Vec<u16>, Fault> {
    // Only a file that has the lattice's box can mean an atom to wrap round it.
    let may_wrap = listing.file_box.is_some();
    let mut placer = Placer { lattice, lattice_constant, may_wrap, finder: SiteFinder::new(lattice) };
    let mut values = vec![0; lattice.sites() as usize];
    let mut is_taken = vec![false; values.len()];
    for atom in &listing.atoms {
        let site = placer.site_of(atom)? as usize;
        if std::mem::replace(&mut is_taken[site], true) {
            return Err(Fault::new(atom.line, "an earlier atom lies on this site too", "remove one of them"));
        }
        values[site] = atom.value;
    }
    Ok(values)
}

struct Placer {
    lattice: Lattice,
    lattice_constant: f64,
    may_wrap: bool,
    finder: SiteFinder,
}

impl Placer {
    /// Its number in the global order.
    fn site_of(&mut self, atom: &Atom) -> Result<u32, Fault> {
        let lattice = self.lattice;
        let offset = self.finder.site_at((atom.position / self.lattice_constant).into()).ok_or_else(|| {
            let cure = "give the lattice the file's vectors and sites, with the same origin";
            Fault::new(atom.line, format!("the atom lies on no site of the lattice ({lattice})"), cure)
        })?;
        let point = lattice.point_at(offset).filter(|_| self.may_wrap || self.is_inside(offset));
        point.map(|point| lattice.index(point)).ok_or_else(|| {
            let cure = "use more cells, or give `start.lattice_constant` if the file has other units";
            Fault::new(atom.line, format!("the atom lies outside the lattice ({lattice})"), cure)
        })
    }

    fn is_inside(&self, offset: SiteOffset) -> bool {
        let is_within = |(&cell, count): (&i32, u32)| u32::try_from(cell).is_ok_and(|cell| cell < count);
        offset.cells.iter().zip(self.lattice.cells()).all(is_within)
    }
}
