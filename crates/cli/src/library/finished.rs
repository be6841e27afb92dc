use std::path::{Path, PathBuf};

use parkmc_analysis::{Estimate, Finding, Query};
use parkmc_core::settings::{Node, json};
use parkmc_report::{Layout, Report};
use parkmc_results::Results;

use crate::{Catalog, Error};

/// A study's results, with its checks and figures.
pub struct Finished {
    layout: Layout,
    results: Results,
}

impl Finished {
    pub(crate) fn new(layout: Layout, results: Results) -> Self {
        Self { layout, results }
    }

    /// Opens a results folder. Of the catalogue, only the checks are used.
    pub fn open(folder: impl AsRef<Path>, catalog: &Catalog) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let results = Results::read(folder)?;
        let layout = Layout::read_with_checks(results.manifest(), catalog.checks())
            .map_err(|error| Error::bad_input(format!("{}: {error}", folder.display())))?;
        Ok(Self { layout, results })
    }

    /// The cases, and every run with its samples and counters.
    pub fn results(&self) -> &Results {
        &self.results
    }

    /// One case's mean of an observable, a counter or a formula of them, with its standard error. Observables are taken
    /// at the last sample time.
    pub fn estimate(&self, case: usize, formula: &str) -> Result<Estimate, Error> {
        let written = json!({"y": formula});
        let query = Query::read(&Node::new(Some(&written), "estimate"), self.results.manifest());
        let query = query.map_err(|error| Error::bad_input(format!("{}\n  help: {}", error.cause, error.cure)))?;
        let series = query.among(&[case]).series(&self.results);
        let point = series.into_iter().flat_map(|series| series.points).next();
        point.map(|point| point.y).ok_or_else(|| Error::bad_input(format!("case {case} has no value for `{formula}`")))
    }

    /// Judges the results. The report has the verdicts, a headline and a sweep's best setting.
    pub fn report(&self) -> Report<'_> {
        Report::new(&self.layout, &self.results)
    }

    /// Each check's verdict, with its grounds.
    pub fn findings(&self) -> Vec<Finding> {
        self.report().findings().to_vec()
    }

    /// Whether a validation check has failed. An undecided one has not.
    pub fn failed(&self) -> bool {
        self.report().failed()
    }

    /// Draws the figures, tables and page into a folder, and returns the page's path.
    pub fn write_report(&self, folder: impl AsRef<Path>) -> Result<PathBuf, Error> {
        Ok(self.report().write(folder.as_ref())?)
    }
}
