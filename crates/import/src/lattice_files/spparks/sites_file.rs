//! A title, a header of values before their keywords, and the sections `Sites`, `Neighbors` and `Values`.

use nalgebra::Vector3;

use super::{Numbering, Row, VALUE_COLUMNS, require_count, rows, upright_box};
use crate::lattice_files::{Atom, Fault, FileBox, Listing, Target, coordinate};

const CURE: &str = "give the file as `dump ID sites DELTA FILE id site` writes it";

pub fn is_a_heading(row: &Row<'_>) -> bool {
    ["Sites", "Neighbors", "Values"].contains(&row.text)
}

struct File<'a> {
    rows: Vec<Row<'a>>,
}

impl<'a> File<'a> {
    fn header_row(&self, keyword: &str) -> Option<Row<'a>> {
        self.rows.iter().take_while(|row| !is_a_heading(row)).find(|row| row.text.ends_with(keyword)).copied()
    }

    fn section(&self, heading: &str) -> Option<&[Row<'a>]> {
        let rest = &self.rows[self.rows.iter().position(|row| row.text == heading)? + 1..];
        rest.split(is_a_heading).next()
    }

    /// A pair of bounds that is left out spans 1.
    fn file_box(&self) -> Result<Option<FileBox>, Fault> {
        let Some(x) = self.header_row("xlo xhi") else { return Ok(None) };
        let extent = |keyword| self.header_row(keyword).map_or(Ok(1.0), Row::extent);
        Ok(Some(upright_box(x.line, [x.extent()?, extent("ylo yhi")?, extent("zlo zhi")?])))
    }

    /// Without labels, the values follow the id in their own order.
    fn value_column(&self) -> Result<usize, Fault> {
        let Some(labels) = self.header_row(" values") else { return Ok(1) };
        let column = labels.text.split_whitespace().position(|label| VALUE_COLUMNS.contains(&label));
        column.ok_or_else(|| Fault::new(labels.line, "the values have no column `site`", CURE))
    }
}

/// By the sites' numbers.
fn listed_positions(section: &[Row<'_>]) -> Result<Vec<Vector3<f64>>, Fault> {
    let mut positions = vec![None; section.len()];
    for &row in section {
        let part = |column| coordinate(row.field(column)?, row.line);
        let position = Vector3::new(part(1)?, part(2)?, part(3)?);
        if positions[row.site_number(0, section.len())?].replace(position).is_some() {
            return Err(Fault::new(row.line, "an earlier site has this id too", "give each its own"));
        }
    }
    Ok(positions.into_iter().flatten().collect())
}

pub fn read(text: &str, target: Target<'_>) -> Result<Listing, Fault> {
    let file = File { rows: rows(text).filter(|row| row.line > 1).collect() };
    let count = file.header_row(" sites").ok_or_else(|| Fault::new(1, "the header has no number of sites", CURE))?;
    let values = file.section("Values").ok_or_else(|| Fault::new(1, "the file has no section `Values`", CURE))?;
    require_count(count.count()?, values.len(), count.line)?;
    let file_box = file.file_box()?;
    let positions = match file.section("Sites") {
        Some(section) => {
            require_count(values.len(), section.len(), count.line)?;
            listed_positions(section)?
        }
        None => {
            let numbering = Numbering::new(values.len(), file_box.as_ref(), target, count.line)?;
            (0..values.len()).map(|site| numbering.position(site)).collect()
        }
    };
    let value_column = file.value_column()?;
    let mut atoms = Vec::with_capacity(values.len());
    for &row in values {
        let position = positions[row.site_number(0, values.len())?];
        atoms.push(Atom { line: row.line, position, value: row.value(value_column, target)? });
    }
    Ok(Listing { count_line: count.line, file_box, atoms })
}
