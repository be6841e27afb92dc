//! Which columns of a file give the time, the replica and each observable.

use parkmc_results::CaseInfo;
use parkmc_settings::same_word;

use crate::maps::{Bound, Map, REPLICA, TIME};
use crate::sheet::{Heading, Sheet, columns_named};
use crate::{ImportError, meaning, spparks};

/// Where a file has one quantity.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub bound: Bound,
    /// For the user: the column or the formula.
    pub description: String,
    /// Whether the user has said so. If not, the values must look right.
    pub is_mapped: bool,
}

pub struct Sources {
    pub time: Source,
    pub replica: Option<Source>,
    pub observables: Vec<Source>,
}

impl Sources {
    pub fn all(&self) -> impl Iterator<Item = &Source> {
        [&self.time].into_iter().chain(&self.replica).chain(&self.observables)
    }
}

pub struct Finder<'a> {
    pub maps: Vec<Map>,
    pub like: &'a CaseInfo,
}

fn by_name(name: &str, bound: Bound, description: String) -> Source {
    Source { name: name.to_owned(), bound, description, is_mapped: false }
}

fn unknown_unit(sheet: &Sheet, heading: &Heading, name: &str) -> ImportError {
    let cause = format!(
        "`{}` is in {}, which may not be the unit of `{name}`",
        heading.name,
        heading.unit.as_deref().unwrap_or("")
    );
    let seconds = heading.unit.as_deref().and_then(meaning::seconds_in).filter(|_| name == TIME);
    let cure = match seconds {
        Some(seconds) => {
            format!("if the rates are per second, convert it with --map \"time='{}' * {seconds}\"", heading.name)
        }
        None => format!("give the factor that converts it, with --map \"{name}='{}' * FACTOR\"", heading.name),
    };
    sheet.error(None, cause, cure)
}

impl Finder<'_> {
    fn map(&self, name: &str) -> Option<&Map> {
        self.maps.iter().rev().find(|map| map.name == name)
    }

    pub fn time_column(&self, headings: &[Heading]) -> Option<usize> {
        match self.map(TIME) {
            Some(map) => map.first_column(headings),
            None => columns_named(headings, TIME).first().copied(),
        }
    }

    pub fn sources(&self, sheet: &Sheet) -> Result<Sources, ImportError> {
        let columns = sheet.headings.iter().map(|heading| heading.text.as_str()).collect::<Vec<_>>().join(", ");
        let time = self.source(sheet, TIME)?.ok_or_else(|| {
            sheet.error(None, "there is no column `time`", format!("name it with --map time=COLUMN, from: {columns}"))
        })?;
        let mut observables = Vec::new();
        for name in &self.like.observables {
            observables.extend(self.source(sheet, name)?);
        }
        if spparks::is_its_table(sheet) && observables.iter().any(|source| source.bound.uses_the_number_of_sites()) {
            spparks::require_same_lattice(sheet, self.like)?;
        }
        if observables.is_empty() {
            let cause = format!("none of its columns is named like an observable of the serial case: {columns}");
            let cure =
                format!("map one with --map NAME=COLUMN, for a NAME among: {}", self.like.observables.join(", "));
            return Err(sheet.error(None, cause, cure));
        }
        Ok(Sources { time, replica: self.source(sheet, REPLICA)?, observables })
    }

    fn source(&self, sheet: &Sheet, name: &str) -> Result<Option<Source>, ImportError> {
        if let Some(map) = self.map(name) {
            if map.formula.is_empty() {
                return Ok(None);
            }
            let bound = map.bind(sheet)?;
            return Ok(Some(Source {
                name: name.to_owned(),
                bound,
                description: map.formula.clone(),
                is_mapped: true,
            }));
        }
        let Some(column) = self.own_column(sheet, name)? else { return Ok(None) };
        self.of_column(sheet, column, name).map(Some)
    }

    /// The column with this name, unless it could as well be another observable's: `coverage.CO` is not `coverage.Co`.
    fn own_column(&self, sheet: &Sheet, name: &str) -> Result<Option<usize>, ImportError> {
        let has_a_twin = self.like.observables.iter().any(|other| other != name && same_word(other, name));
        let is_exact = |heading: &Heading| heading.text == name || heading.name == name;
        if has_a_twin && !sheet.headings.iter().any(is_exact) {
            return Ok(None);
        }
        sheet.column(name)
    }

    fn of_column(&self, sheet: &Sheet, column: usize, name: &str) -> Result<Source, ImportError> {
        let heading = &sheet.headings[column];
        let bound = Bound::of_column(sheet, column);
        let description = format!("the column `{}`", heading.text);
        let unit = heading.unit.as_deref().unwrap_or_default();
        match name {
            REPLICA => Ok(by_name(name, bound, description)),
            TIME if meaning::is_plain_unit_of_time(unit) => Ok(by_name(name, bound, description)),
            TIME => Err(unknown_unit(sheet, heading, name)),
            "energy" if spparks::is_its_table(sheet) => {
                let dimensions = meaning::dimensions(self.like);
                let description = format!("{} / sites - {dimensions}, from SPPARKS's total", heading.text);
                Ok(by_name(name, spparks::ising_energy(sheet, column, self.like)?, description))
            }
            _ if meaning::is_plain_unit(unit, name) => Ok(by_name(name, bound, description)),
            // A cell such as `25%` is a share already.
            _ if meaning::is_percent(unit) && !sheet.rows.iter().any(|row| row.cell(column).ends_with('%')) => {
                Ok(by_name(name, bound.then('/', 100.0), description + " / 100"))
            }
            _ => Err(unknown_unit(sheet, heading, name)),
        }
    }
}
