//! The syntax of a file: frames of a count, a header and a line for each atom.

use parkmc_core::lattice::Vector;

use crate::lattice_files::{Fault, number};

const STANDARD_COLUMNS: &str = "species:S:1:pos:R:3";

pub struct Frame<'a> {
    /// The number of the header's line. The count stands above it, and the atoms below.
    pub header_line: usize,
    /// The edges of its box, if it has one.
    pub edges: Option<[Vector; 3]>,
    pub columns: Columns<'a>,
    pub atoms: Vec<&'a str>,
}

/// The name of each value of an atom's line. A name comes as often as its property has values.
pub struct Columns<'a>(Vec<&'a str>);

impl<'a> Columns<'a> {
    fn read(properties: &'a str) -> Option<Self> {
        let parts: Vec<&str> = properties.split(':').collect();
        let mut names = Vec::new();
        for property in parts.chunks(3) {
            let &[name, _, count] = property else { return None };
            names.extend(std::iter::repeat_n(name, count.parse::<u8>().ok()?.into()));
        }
        let has_positions = names.iter().filter(|name| name.eq_ignore_ascii_case("pos")).count() == 3;
        has_positions.then_some(Self(names))
    }

    /// The place of a property's first value.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|known| known.eq_ignore_ascii_case(name))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

/// The value of a key in a header. It ends at a blank, unless it is in quotes.
fn value_of<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let mut rest = header;
    while let Some((before, after)) = rest.split_once('=') {
        let after = after.trim_start();
        let (value, following) = match after.strip_prefix(['"', '\'']) {
            Some(quoted) => quoted.split_once(&after[..1]).unwrap_or((quoted, "")),
            None => after.split_once(char::is_whitespace).unwrap_or((after, "")),
        };
        if before.split_whitespace().next_back().is_some_and(|name| name.eq_ignore_ascii_case(key)) {
            return Some(value);
        }
        rest = following;
    }
    None
}

fn edges(text: &str) -> Option<[Vector; 3]> {
    let numbers: Vec<f64> = text.split_whitespace().map(number).collect::<Option<_>>()?;
    (numbers.len() == 9).then(|| std::array::from_fn(|axis| std::array::from_fn(|part| numbers[3 * axis + part])))
}

impl<'a> Frame<'a> {
    /// The last frame of a file.
    pub fn last_of(text: &'a str) -> Result<Self, Fault> {
        let mut lines = text.lines().zip(1..);
        let mut last = None;
        while let Some((first, count_line)) = lines.find(|(line, _)| !line.trim().is_empty()) {
            let count: usize = first.trim().parse().map_err(|_| {
                let cure = "a frame is the number of its atoms, a header, and then just so many lines";
                Fault::new(count_line, "this is not the number of atoms of a frame", cure)
            })?;
            let header = lines.next().map_or("", |(header, _)| header);
            let atoms: Vec<&str> = lines.by_ref().take(count).map(|(line, _)| line).collect();
            if atoms.len() < count {
                let cause = format!("the frame has {count} atoms, and the file ends after {}", atoms.len());
                return Err(Fault::new(count_line, cause, "copy the whole file again, or correct the number"));
            }
            last = Some(Self::new(header, count_line + 1, atoms)?);
        }
        last.ok_or_else(|| Fault::new(1, "the file is empty", "give a file in extended XYZ"))
    }

    fn new(header: &'a str, header_line: usize, atoms: Vec<&'a str>) -> Result<Self, Fault> {
        let read_edges = |text| {
            edges(text)
                .ok_or_else(|| Fault::new(header_line, "`Lattice` is not 9 numbers", "give the box's three edges"))
        };
        let columns = Columns::read(value_of(header, "Properties").unwrap_or(STANDARD_COLUMNS)).ok_or_else(|| {
            Fault::new(
                header_line,
                "`Properties` does not list the columns",
                format!("begin it with {STANDARD_COLUMNS}"),
            )
        })?;
        Ok(Self { header_line, edges: value_of(header, "Lattice").map(read_edges).transpose()?, columns, atoms })
    }
}
