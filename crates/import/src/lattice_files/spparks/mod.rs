//! The two files in which SPPARKS keeps a lattice.

mod dump;
mod sites_file;

use nalgebra::Vector3;
use parkmc_core::lattice::Lattice;

use super::{Fault, FileBox, Listing, Target, highest_state, number, whole};

/// The names of a site's first whole number, which is its spin, species or height.
const VALUE_COLUMNS: [&str; 3] = ["type", "site", "i1"];

#[derive(Clone, Copy)]
pub enum Format {
    /// What `dump text` writes.
    Dump,
    /// What `dump sites` writes, and `read_sites` reads.
    Sites,
}

impl Format {
    pub fn of(text: &str) -> Option<Self> {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty())?;
        if first.starts_with(dump::ITEM) {
            return Some(Self::Dump);
        }
        let is_xyz = first.parse::<usize>().is_ok();
        (!is_xyz && rows(text).any(|row| sites_file::is_a_heading(&row))).then_some(Self::Sites)
    }

    pub fn read(self, text: &str, target: Target<'_>) -> Result<Listing, Fault> {
        match self {
            Self::Dump => dump::read(text, target),
            Self::Sites => sites_file::read(text, target),
        }
    }
}

/// A line that is not blank, without its comment.
#[derive(Clone, Copy)]
struct Row<'a> {
    line: usize,
    text: &'a str,
}

fn rows(text: &str) -> impl Iterator<Item = Row<'_>> {
    let without_comment = |(text, line)| Row { line, text: str::split(text, '#').next().unwrap_or_default().trim() };
    text.lines().zip(1..).map(without_comment).filter(|row| !row.text.is_empty())
}

impl<'a> Row<'a> {
    fn field(self, column: usize) -> Result<&'a str, Fault> {
        self.text.split_whitespace().nth(column).ok_or_else(|| {
            Fault::new(
                self.line,
                format!("the line has no value in column {}", column + 1),
                "copy the whole file again",
            )
        })
    }

    fn count(self) -> Result<usize, Fault> {
        let fault = |_| Fault::new(self.line, "this is not the number of sites", "give the file as SPPARKS wrote it");
        self.field(0)?.parse().map_err(fault)
    }

    /// From the first to the second number.
    fn extent(self) -> Result<f64, Fault> {
        let fault = || Fault::new(self.line, "these are not the two bounds of the box", "write them as in 0 10.5");
        let low = number(self.field(0)?).ok_or_else(fault)?;
        let high = number(self.field(1)?).ok_or_else(fault)?;
        Ok(high - low)
    }

    /// SPPARKS counts spins and species from 1.
    fn value(self, column: usize, target: Target<'_>) -> Result<u16, Fault> {
        let field = self.field(column)?;
        let least = u32::from(!target.has_heights);
        let most = least + u32::from(highest_state(target.states));
        let value = whole(field, least, most).ok_or_else(|| {
            let cure = format!("give the model more states, or the site a whole number from {least} to {most}");
            Fault::new(self.line, format!("`{field}` is no state of the model"), cure)
        })?;
        Ok((value - least) as u16)
    }

    /// From 0.
    fn site_number(self, column: usize, sites: usize) -> Result<usize, Fault> {
        let field = self.field(column)?;
        let id = whole(field, 1, sites as u32).ok_or_else(|| {
            Fault::new(self.line, format!("`{field}` is no site's id"), format!("number the sites from 1 to {sites}"))
        })?;
        Ok(id as usize - 1)
    }
}

fn upright_box(line: usize, extents: [f64; 3]) -> FileBox {
    let edge = |axis: usize| std::array::from_fn(|part| if part == axis { extents[axis] } else { 0.0 });
    FileBox { line, edges: std::array::from_fn(edge) }
}

fn require_count(stated: usize, found: usize, line: usize) -> Result<(), Fault> {
    if stated == found {
        return Ok(());
    }
    let cause = format!("the file states {stated} sites, and lists {found}");
    Err(Fault::new(line, cause, "copy the whole file again, or correct the number"))
}

/// Where the sites of a file lie that gives only their ids. `create_sites` numbers them along x first.
struct Numbering {
    lattice: Lattice,
    lattice_constant: f64,
}

impl Numbering {
    fn new(listed: usize, file_box: Option<&FileBox>, target: Target<'_>, line: usize) -> Result<Self, Fault> {
        let lattice = target.lattice;
        if lattice.sites_per_cell() > 1 || listed != lattice.sites() as usize {
            let cause =
                format!("the file has {listed} sites with no positions, and their ids do not place them on {lattice}");
            return Err(Fault::new(
                line,
                cause,
                "give the lattice the file's size, or dump the columns `id site x y z`",
            ));
        }
        let our_length = Vector3::from(super::box_of(lattice)[0]).norm();
        let of_the_box = file_box.map(|file_box| file_box.edges[0][0] / our_length);
        Ok(Self { lattice, lattice_constant: of_the_box.or(target.lattice_constant).unwrap_or(1.0) })
    }

    fn position(&self, site: usize) -> Vector3<f64> {
        let [width, depth, _] = self.lattice.cells();
        let site = site as u32;
        let point = [site % width, site / width % depth, site / width / depth];
        self.lattice_constant * Vector3::from(self.lattice.position(point))
    }
}
