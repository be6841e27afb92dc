//! From a file's atoms to a value for each site.

use nalgebra::Vector3;
use parkmc_core::lattice::{Lattice, SiteOffset, Vector};
use parkmc_core::model::States;
use parkmc_core::settings::suggest;

use super::frame::{Frame, number};
use super::sites::SiteFinder;
use super::{Fault, NO_ELEMENT, OCCUPANT, STATE, box_of, element_of};

/// The share of its length by which an edge of the box may be off.
const BOX_TOLERANCE: f64 = 1e-3;

/// The values of the last frame, in the global order. A site with no atom holds a model's first species.
pub fn read(text: &str, lattice: Lattice, states: &States) -> Result<Vec<u16>, Fault> {
    let frame = Frame::last_of(text)?;
    let mut reader =
        Reader { scale: scale_of(&frame, lattice)?, finder: SiteFinder::new(lattice), lattice, frame: &frame };
    let is_complete = frame.atoms.len() >= lattice.sites() as usize;
    if !is_complete && !matches!(states, States::Species(_)) {
        let cause = format!("the file has {} sites, and the lattice has {}", frame.atoms.len(), lattice.sites());
        return Err(Fault::new(frame.header_line - 1, cause, "give this model a line for each site"));
    }
    let mut values = vec![0; lattice.sites() as usize];
    let mut is_taken = vec![false; values.len()];
    for (atom, line) in frame.atoms.iter().zip(frame.header_line + 1..) {
        let atom = Atom { fields: atom.split_whitespace().collect(), line };
        let site = reader.site_of(&atom)? as usize;
        if std::mem::replace(&mut is_taken[site], true) {
            return Err(Fault::new(line, "an earlier atom lies on this site too", "remove one of them"));
        }
        values[site] = reader.value_of(&atom, states)?;
    }
    Ok(values)
}

/// What the file's lengths are multiplied by. A file with an atom on every site may have any lattice constant.
fn scale_of(frame: &Frame<'_>, lattice: Lattice) -> Result<f64, Fault> {
    let Some(theirs) = frame.edges else { return Ok(1.0) };
    let theirs = theirs.map(Vector3::from);
    let ours = box_of(lattice).map(Vector3::from);
    let fits = |scale: &f64| {
        (0..lattice.dimensions())
            .all(|axis| (*scale * theirs[axis] - ours[axis]).norm() <= BOX_TOLERANCE * ours[axis].norm())
    };
    let to_our_size = (frame.atoms.len() == lattice.sites() as usize).then(|| ours[0].norm() / theirs[0].norm());
    to_our_size.into_iter().chain([1.0]).find(fits).ok_or_else(|| {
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
        Fault::new(frame.header_line, cause, "give the lattice the file's cells and vectors")
    })
}

struct Atom<'a> {
    fields: Vec<&'a str>,
    line: usize,
}

struct Reader<'a> {
    frame: &'a Frame<'a>,
    lattice: Lattice,
    scale: f64,
    finder: SiteFinder,
}

impl Reader<'_> {
    fn position_of(&self, atom: &Atom<'_>) -> Result<Vector, Fault> {
        let columns = &self.frame.columns;
        if atom.fields.len() < columns.count() {
            let cause = format!("the line has {} values for {} columns", atom.fields.len(), columns.count());
            return Err(Fault::new(atom.line, cause, "give each column that `Properties` lists"));
        }
        let first = columns.find("pos").expect("a frame has positions");
        let mut position = [0.0; 3];
        for (part, field) in position.iter_mut().zip(&atom.fields[first..]) {
            let fault = || Fault::new(atom.line, format!("`{field}` is not a coordinate"), "write it as in 1.25");
            *part = self.scale * number(field).ok_or_else(fault)?;
        }
        Ok(position)
    }

    /// Its number in the global order.
    fn site_of(&mut self, atom: &Atom<'_>) -> Result<u32, Fault> {
        let position = self.position_of(atom)?;
        let offset = self.finder.site_at(position).ok_or_else(|| {
            let cure = "give the lattice the file's vectors and sites, with the same origin";
            Fault::new(atom.line, format!("the atom lies on no site of the lattice ({})", self.lattice), cure)
        })?;
        // Only a file that has the lattice's box can mean an atom to wrap round it.
        let may_wrap = self.frame.edges.is_some();
        let point = self.lattice.point_at(offset).filter(|_| may_wrap || self.is_inside(offset));
        point.map(|point| self.lattice.index(point)).ok_or_else(|| {
            Fault::new(atom.line, format!("the atom lies outside the lattice ({})", self.lattice), "use more cells")
        })
    }

    fn is_inside(&self, offset: SiteOffset) -> bool {
        offset
            .cells
            .iter()
            .zip(self.lattice.cells())
            .all(|(&cell, count)| u32::try_from(cell).is_ok_and(|cell| cell < count))
    }

    fn value_of(&self, atom: &Atom<'_>, states: &States) -> Result<u16, Fault> {
        let field = |name: &str| self.frame.columns.find(name).map(|column| atom.fields[column]);
        let element = field("species").filter(|&element| element != NO_ELEMENT);
        let names = match states {
            States::Species(names) => names,
            States::UpTo(most) => return numbered(atom, field(STATE).or(element), *most),
            _ => unreachable!("a model with a start has declared its states"),
        };
        let name = match (field(OCCUPANT), element) {
            (Some(occupant), Some(element)) if element != element_of(occupant) && element != occupant => {
                let cause = format!("`species` is `{element}`, and `{OCCUPANT}` is `{occupant}`");
                return Err(Fault::new(
                    atom.line,
                    cause,
                    format!("make them agree, or remove the column `{OCCUPANT}`"),
                ));
            }
            (Some(name), _) | (None, Some(name)) => name,
            (None, None) if field(STATE).is_some() => return numbered(atom, field(STATE), names.len() as u16 - 1),
            (None, None) if names.iter().any(|name| name == NO_ELEMENT) => NO_ELEMENT,
            (None, None) => return Ok(0),
        };
        names.iter().position(|known| known == name).map(|species| species as u16).ok_or_else(|| {
            Fault::new(
                atom.line,
                format!("the model has no species `{name}`"),
                suggest(name, names.iter().map(String::as_str)),
            )
        })
    }
}

fn numbered(atom: &Atom<'_>, field: Option<&str>, most: u16) -> Result<u16, Fault> {
    let is_a_state = |value: &f64| value.fract() == 0.0 && (0.0..=most.into()).contains(value);
    field.and_then(number).filter(is_a_state).map(|value| value as u16).ok_or_else(|| {
        let cause =
            field.map_or("the atom has no state".to_owned(), |field| format!("`{field}` is no state of the model"));
        Fault::new(atom.line, cause, format!("give a whole number from 0 to {most}, in a column `{STATE}`"))
    })
}
