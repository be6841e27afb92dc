//! What each atom of a frame stands for.

use std::collections::HashMap;

use nalgebra::Vector3;
use parkmc_core::model::States;
use parkmc_core::settings::suggest;

use super::frame::{Columns, Frame};
use super::{NO_ELEMENT, OCCUPANT, STATE, element_numbered, element_of};
use crate::lattice_files::{Atom, Fault, FileBox, Listing, coordinate, highest_state, whole};

const SPECIES: &str = "species";
const ATOMIC_NUMBER: &str = "Z";

pub fn read(text: &str, states: &States) -> Result<Listing, Fault> {
    let frame = Frame::last_of(text)?;
    // Most atoms are like an earlier one.
    let mut known_values = HashMap::new();
    let mut atoms = Vec::with_capacity(frame.atoms.len());
    for (text, line) in frame.atoms.iter().zip(frame.header_line + 1..) {
        let fields: Vec<&str> = text.split_whitespace().collect();
        let position = position_in(&fields, &frame.columns, line)?;
        let labels = Labels::in_fields(&fields, &frame.columns);
        let value = match known_values.get(&labels) {
            Some(&value) => value,
            None => *known_values.entry(labels).or_insert(labels.value(states, line)?),
        };
        atoms.push(Atom { line, position, value });
    }
    let file_box = frame.edges.map(|edges| FileBox { line: frame.header_line, edges });
    Ok(Listing { count_line: frame.header_line - 1, file_box, atoms })
}

fn position_in(fields: &[&str], columns: &Columns<'_>, line: usize) -> Result<Vector3<f64>, Fault> {
    if fields.len() < columns.count() {
        let cause = format!("the line has {} values for {} columns", fields.len(), columns.count());
        return Err(Fault::new(line, cause, "give each column that `Properties` lists"));
    }
    let first = columns.find("pos").expect("a frame has positions");
    let mut position = Vector3::zeros();
    for (part, field) in position.iter_mut().zip(&fields[first..]) {
        *part = coordinate(field, line)?;
    }
    Ok(position)
}

/// The fields of a line that say what its site holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Labels<'a> {
    species: Option<&'a str>,
    atomic_number: Option<&'a str>,
    occupant: Option<&'a str>,
    state: Option<&'a str>,
}

impl<'a> Labels<'a> {
    fn in_fields(fields: &[&'a str], columns: &Columns<'_>) -> Self {
        let field = |name: &str| columns.find(name).map(|column| fields[column]);
        Self {
            species: field(SPECIES),
            atomic_number: field(ATOMIC_NUMBER),
            occupant: field(OCCUPANT),
            state: field(STATE),
        }
    }

    fn value(self, states: &States, line: usize) -> Result<u16, Fault> {
        let States::Species(names) = states else {
            return numbered(self.state.or(self.species.filter(|&species| species != NO_ELEMENT)), states, line);
        };
        let element = self.element(names, line)?;
        let name = match (self.occupant, element) {
            (Some(occupant), Some(element)) if element != element_of(occupant) && element != occupant => {
                let cause = format!("`{SPECIES}` is `{element}`, and `{OCCUPANT}` is `{occupant}`");
                return Err(Fault::new(line, cause, format!("make them agree, or remove the column `{OCCUPANT}`")));
            }
            (Some(occupant), _) => occupant,
            (None, Some(element)) if element != NO_ELEMENT => element,
            (None, _) if self.state.is_some() => return numbered(self.state, states, line),
            (None, Some(_)) => name_of_no_element(names, line)?,
            (None, None) => {
                let cure = format!("give it a column `{SPECIES}`, `{ATOMIC_NUMBER}`, `{OCCUPANT}` or `{STATE}`");
                return Err(Fault::new(line, "the file does not say what the atom is", cure));
            }
        };
        let species = names.iter().position(|known| known == name).ok_or_else(|| {
            let cure = suggest(name, names.iter().map(String::as_str));
            Fault::new(line, format!("the model has no species `{name}`"), cure)
        })?;
        Ok(species as u16)
    }

    /// Plain XYZ may have atomic numbers in place of symbols.
    fn element(self, names: &[String], line: usize) -> Result<Option<&'a str>, Fault> {
        match (self.species, self.atomic_number) {
            (Some(species), _) if names.iter().any(|name| name == species) => Ok(Some(species)),
            (Some(species), _) => Ok(element_numbered(species).or(Some(species))),
            (None, Some(number)) => element_numbered(number).map(Some).ok_or_else(|| {
                Fault::new(line, format!("`{number}` is no atomic number"), "give that of an element, such as 8 for O")
            }),
            (None, None) => Ok(None),
        }
    }
}

/// Every species that is no element is written as `X`, and most formats keep no other column.
fn name_of_no_element(names: &[String], line: usize) -> Result<&str, Fault> {
    let candidates: Vec<&str> =
        names.iter().map(String::as_str).filter(|name| element_of(name) == NO_ELEMENT).collect();
    match candidates[..] {
        [only] => Ok(only),
        _ if candidates.is_empty() || candidates.contains(&NO_ELEMENT) => Ok(NO_ELEMENT),
        _ => Err(Fault::new(
            line,
            format!("`{NO_ELEMENT}` could stand for any of the species {}", candidates.join(", ")),
            format!(
                "keep the column `{OCCUPANT}` of a snapshot (of ASE's formats, `extxyz` does), or write the species' name; \
                 a site with no atom holds `{}`",
                names[0]
            ),
        )),
    }
}

fn numbered(field: Option<&str>, states: &States, line: usize) -> Result<u16, Fault> {
    let most = highest_state(states);
    let value = field.and_then(|field| whole(field, 0, most.into())).ok_or_else(|| {
        let cause =
            field.map_or("the atom has no state".to_owned(), |field| format!("`{field}` is no state of the model"));
        Fault::new(line, cause, format!("give a whole number from 0 to {most}, in a column `{STATE}`"))
    })?;
    Ok(value as u16)
}
