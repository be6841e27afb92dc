//! Long tables, which have a row for each observable, as `samples.parquet` does.

use super::{Heading, Row, Sheet, columns_named};

impl Sheet {
    /// Whose value a row of a long table has; empty in any other table.
    pub fn observable_in<'a>(&self, row: &'a Row) -> &'a str {
        self.names_column.map_or("", |column| row.cell(column))
    }

    /// Gives each name under `observable` a column of its own, which has the `value` in that name's rows.
    pub(super) fn spread_long_rows(&mut self) {
        let [names] = columns_named(&self.headings, "observable")[..] else { return };
        let [values] = columns_named(&self.headings, "value")[..] else { return };
        self.names_column = Some(names);
        let first_new = self.headings.len();
        for row in &mut self.rows {
            let name = row.cell(names).to_owned();
            let known = self.headings[first_new..].iter().position(|heading| heading.text == name);
            let column = known.map_or(self.headings.len(), |position| first_new + position);
            if known.is_none() {
                self.headings.push(Heading { text: name.clone(), ..Heading::new(&name) });
            }
            let value = row.cell(values).to_owned();
            row.cells.resize(column + 1, String::new());
            row.cells[column] = value;
        }
    }
}
