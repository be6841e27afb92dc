//! Writing a frame.

use std::io::{self, Write};

use parkmc_core::lattice::Lattice;
use parkmc_core::model::States;

use super::{NO_ELEMENT, OCCUPANT, STATE, element_of};
use crate::lattice_files::box_of;

/// Rounded, so that a third times three reads as 1.
fn short(length: f64) -> f64 {
    format!("{length:.9e}").parse::<f64>().expect("a number") + 0.0
}

/// Writes a line for each site, in the global order. `notes` are further `key=value` pairs for the header.
pub fn write(out: &mut impl Write, lattice: Lattice, states: &States, values: &[u16], notes: &str) -> io::Result<()> {
    let names = match states {
        States::Species(names) => &names[..],
        _ => &[],
    };
    let cell = lattice.cell();
    let edges: Vec<String> = box_of(lattice).as_flattened().iter().map(|&part| short(part).to_string()).collect();
    let periodic = [0, 1, 2].map(|axis| if axis < lattice.dimensions() && cell.is_periodic(axis) { "T" } else { "F" });
    let occupant = if names.is_empty() { String::new() } else { format!(":{OCCUPANT}:S:1") };
    writeln!(out, "{}", values.len())?;
    writeln!(
        out,
        "Lattice=\"{}\" Properties=species:S:1:pos:R:3:{STATE}:I:1:site:S:1{occupant} pbc=\"{}\" {notes}",
        edges.join(" "),
        periodic.join(" ")
    )?;
    let elements: Vec<&str> = names.iter().map(|name| element_of(name)).collect();
    for (&value, index) in values.iter().zip(0..) {
        let offset = lattice.offset_of(lattice.point(index));
        let [x, y, z] = cell.position(offset).map(short);
        let element = elements.get(usize::from(value)).unwrap_or(&NO_ELEMENT);
        write!(out, "{element} {x} {y} {z} {value} {}", cell.sites()[usize::from(offset.site)].name)?;
        match names.get(usize::from(value)) {
            Some(name) => writeln!(out, " {name}")?,
            None => writeln!(out)?,
        }
    }
    Ok(())
}
