use std::path::Path;

use parkmc_workflow::{Overrides, Source};
use serde_json::Value;

use crate::{Catalog, Error, Study, bundled};

/// A workflow that has not been checked yet: the YAML that `parkmc run` takes, with the changes of `--set` and `--full`.
///
/// ```
/// use parkmc::{Catalog, Workflow};
///
/// let study = Workflow::open("quickstart")?.set("replicas", 2).prepare(&Catalog::default())?;
/// assert_eq!(study.name(), "quickstart");
/// # Ok::<(), parkmc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Workflow {
    source: Source,
    overrides: Overrides,
}

impl Workflow {
    /// A YAML file, or the bundled workflow of this name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut selection = bundled::select(path)?;
        if selection.group.is_some() {
            let cause = format!("{} is a folder of workflows", path.display());
            return Err(Error::bad_input(format!("{cause}\n  help: name one of them, or use `Workflow::open_all`")));
        }
        Ok(Self::of(selection.sources.remove(0)))
    }

    /// Each workflow in a folder, on disk or bundled.
    pub fn open_all(folder: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        Ok(bundled::select(folder.as_ref())?.sources.into_iter().map(Self::of).collect())
    }

    /// The workflow with this text. Paths in it start at the working folder.
    pub fn from_yaml(text: impl Into<String>) -> Self {
        Self::of(Source { path: "workflow".into(), text: text.into() })
    }

    /// The workflow with these keys, as [`json!`](crate::json) writes them.
    pub fn from_data(keys: &Value) -> Self {
        Self::from_yaml(format!("{keys:#}"))
    }

    fn of(source: Source) -> Self {
        Self { source, overrides: Overrides::default() }
    }

    /// The workflow with a value for a dotted key, such as `model.d_over_f`. It wins over cases and sweeps.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.overrides.set.push(format!("{key}={}", value.into()));
        self
    }

    /// The workflow with its `full` section applied.
    #[must_use]
    pub fn full(mut self) -> Self {
        self.overrides.full = true;
        self
    }

    /// Its text, with the changes as the command line would take them.
    pub(crate) fn describe(&self) -> String {
        let changes = self.overrides.set.iter().map(|change| format!("\n--set '{change}'"));
        self.source.text.clone() + &changes.collect::<String>()
    }

    /// Checks every key and builds every case, as `parkmc check` does. Nothing is run.
    pub fn prepare(&self, catalog: &Catalog) -> Result<Study, Error> {
        let study = Study::new(self.source.clone(), &self.overrides, catalog)?;
        study.plan.require_room(1)?;
        Ok(study)
    }

    /// Runs it with what comes with parkmc, and stores nothing. For more, [`prepare`](Self::prepare) it.
    pub fn run(&self) -> Result<crate::Finished, Error> {
        self.prepare(&Catalog::default())?.run()
    }
}
