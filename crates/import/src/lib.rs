//! Samples that another code made, as a case that can be judged against a serial one.
//!
//! A file becomes columns under headings. A column gives an observable if it has its name and its meaning, or if a
//! [`Mapping`] says how. Each sample time then takes the row nearest to it. Whatever is in doubt is refused.

mod error;
#[doc(hidden)]
pub mod lattice_files;
mod maps;
mod meaning;
mod reader;
mod replicas;
mod series;
mod sheet;
mod sources;
mod spparks;
mod times;
mod zacros;

use std::path::PathBuf;

use parkmc_results::CaseInfo;

pub use error::ImportError;
pub use zacros::{RowMatching, ZacrosOutput};

use maps::Map;
use reader::Reader;
use sheet::Sheet;
use sources::{Finder, Source, Sources};

/// How a file's columns give times and observables.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// `NAME=FORMULA`, where the name is `time`, `replica` or an observable, and the formula is in the file's columns
    /// and `sites`. It may call `rate` and `mean`, which span the time since the last sample. A column that already has
    /// such a name needs none, and an empty formula leaves it out.
    pub formulas: Vec<String>,
    /// How far a row's time may lie from a sample time, as a share of it.
    pub time_tolerance: f64,
    /// Whether `1,250` is one and a quarter, where nothing else in the file says so.
    pub decimal_comma: bool,
}

/// The imported values.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Samples {
    /// Those of the serial case's observables that the files have.
    pub observables: Vec<String>,
    /// For each replica: for each sample time in turn, each observable.
    pub replicas: Vec<Vec<f64>>,
    /// What was read from where.
    pub origins: Vec<Origin>,
    /// Whether any value lies between two rows.
    pub interpolated: bool,
    /// Where a mapping gives values that look wrong.
    pub warnings: Vec<String>,
}

/// Where the files have one quantity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// `time`, `replica` or an observable.
    pub name: String,
    /// The column or the formula, in words.
    pub source: String,
}

impl Mapping {
    /// Reads files for the model, lattice and sample times of a case. A new replica starts with each file, with each
    /// value of a `replica` column, or else wherever the time goes back.
    pub fn read(&self, files: &[PathBuf], like: &CaseInfo) -> Result<Samples, ImportError> {
        self.read_files(files, like, false)
    }

    /// As [`read`](Self::read), but a sample that has no row of its own is interpolated linearly between two.
    pub fn read_interpolating(&self, files: &[PathBuf], like: &CaseInfo) -> Result<Samples, ImportError> {
        self.read_files(files, like, true)
    }

    fn read_files(&self, files: &[PathBuf], like: &CaseInfo, may_interpolate: bool) -> Result<Samples, ImportError> {
        let maps = self.formulas.iter().map(|argument| Map::read(argument, like)).collect::<Result<_, _>>()?;
        let finder = Finder { maps, like };
        let mut samples = Samples::default();
        for file in files {
            let mut sheet = Sheet::read(file, self.decimal_comma, &|headings| finder.time_column(headings))?;
            let sources = finder.sources(&sheet)?;
            let used: Vec<usize> = sources.all().flat_map(|source| source.bound.columns.values().copied()).collect();
            sheet.find_decimal_mark(&used);
            samples.note_sources(&sheet, &sources)?;
            let reader = Reader { sheet: &sheet, like, tolerance: self.time_tolerance, may_interpolate };
            reader.add_to(&mut samples, &sources)?;
        }
        Ok(samples)
    }
}

impl Samples {
    fn note_sources(&mut self, sheet: &Sheet, sources: &Sources) -> Result<(), ImportError> {
        let observables: Vec<String> = sources.observables.iter().map(|source| source.name.clone()).collect();
        if !self.observables.is_empty() && self.observables != observables {
            let cause =
                format!("it has {}, and the first file {}", observables.join(", "), self.observables.join(", "));
            return Err(sheet.error(None, cause, "import them apart, or leave an observable out with --map NAME="));
        }
        self.observables = observables;
        for source in sources.all() {
            self.warn_of_letter_case(sheet, source);
            let origin = Origin { name: source.name.clone(), source: source.description.clone() };
            if !self.origins.contains(&origin) {
                self.origins.push(origin);
            }
        }
        Ok(())
    }

    /// `CO` and `Co` are two substances, so a column that matches only in another letter case is pointed out.
    fn warn_of_letter_case(&mut self, sheet: &Sheet, source: &Source) {
        for (name, &column) in &source.bound.columns {
            let heading = &sheet.headings[column];
            let differs_only_in_case = *name != heading.name && name.eq_ignore_ascii_case(&heading.name);
            let warning = format!("`{name}` is taken to mean the column `{}`", heading.text);
            if differs_only_in_case && !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}
