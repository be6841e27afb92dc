//! Frames of items: a line that starts with `ITEM:`, and its rows.

use nalgebra::Vector3;

use super::{Numbering, Row, VALUE_COLUMNS, require_count, rows, upright_box};
use crate::lattice_files::{Atom, Fault, FileBox, Listing, Target, coordinate};

pub const ITEM: &str = "ITEM:";
const CURE: &str = "give a whole frame, as `dump ID text DELTA FILE id site x y z` writes it";

struct Item<'a> {
    /// What follows `ITEM:`.
    heading: Row<'a>,
    rows: Vec<Row<'a>>,
}

fn last_frame(text: &str) -> Vec<Item<'_>> {
    let mut items: Vec<Item<'_>> = Vec::new();
    for row in rows(text) {
        if let Some(heading) = row.text.strip_prefix(ITEM).map(str::trim) {
            if items.last().is_some_and(|last| last.heading.text.starts_with("ATOMS")) {
                items.clear();
            }
            items.push(Item { heading: Row { text: heading, ..row }, rows: Vec::new() });
        } else if let Some(item) = items.last_mut() {
            item.rows.push(row);
        }
    }
    items
}

fn box_in(bounds: &Item<'_>) -> Result<FileBox, Fault> {
    let line = bounds.heading.line;
    let [x, y, z] = bounds.rows[..] else {
        return Err(Fault::new(line, "the box has not three pairs of bounds", CURE));
    };
    Ok(upright_box(line, [x.extent()?, y.extent()?, z.extent()?]))
}

pub fn read(text: &str, target: Target<'_>) -> Result<Listing, Fault> {
    let items = last_frame(text);
    let find = |name: &str| items.iter().find(|item| item.heading.text.starts_with(name));
    let lacks = |what: &str| Fault::new(items[0].heading.line, format!("the last frame has no {what}"), CURE);
    let sites = find("ATOMS").ok_or_else(|| lacks("`ITEM: ATOMS`"))?;
    let count = find("NUMBER OF ATOMS").and_then(|item| item.rows.first()).ok_or_else(|| lacks("number of atoms"))?;
    require_count(count.count()?, sites.rows.len(), count.line)?;
    let file_box = find("BOX BOUNDS").map(box_in).transpose()?;

    let names: Vec<&str> = sites.heading.text.split_whitespace().skip(1).collect();
    let column = |name: &str| names.iter().position(|known| *known == name);
    let value_column = VALUE_COLUMNS.into_iter().find_map(column).ok_or_else(|| lacks("column `site`"))?;
    let axes: Option<Vec<usize>> = ["x", "y", "z"][..target.lattice.dimensions()].iter().copied().map(column).collect();
    let places = match axes {
        Some(axes) => Places::Coordinates(axes),
        None => Places::Ids {
            column: column("id").ok_or_else(|| lacks("positions and no ids"))?,
            numbering: Numbering::new(sites.rows.len(), file_box.as_ref(), target, sites.heading.line)?,
        },
    };
    let mut atoms = Vec::with_capacity(sites.rows.len());
    for &row in &sites.rows {
        atoms.push(Atom { line: row.line, position: places.of(row)?, value: row.value(value_column, target)? });
    }
    Ok(Listing { count_line: count.line, file_box, atoms })
}

/// The columns that say where a site is.
enum Places {
    Coordinates(Vec<usize>),
    Ids { column: usize, numbering: Numbering },
}

impl Places {
    fn of(&self, row: Row<'_>) -> Result<Vector3<f64>, Fault> {
        match self {
            Self::Coordinates(columns) => {
                let mut position = Vector3::zeros();
                for (part, &column) in position.iter_mut().zip(columns) {
                    *part = coordinate(row.field(column)?, row.line)?;
                }
                Ok(position)
            }
            Self::Ids { column, numbering } => {
                Ok(numbering.position(row.site_number(*column, numbering.lattice.sites() as usize)?))
            }
        }
    }
}
