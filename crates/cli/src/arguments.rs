//! From the arguments that name a workflow to all that can be known before it runs.

use std::path::{Path, PathBuf};
use std::time::Duration;

use parkmc_runner::{Catalog, Resources};
use parkmc_workflow::Overrides;

use crate::Study;
use crate::error::Error;
use crate::launch::Launch;
use crate::units::seconds;

#[derive(clap::Args)]
pub struct Changes {
    /// Change a setting, such as model.d_over_f=1e4; it wins over cases and sweeps
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Apply the workflow's `full` section, for the published scale
    #[arg(long)]
    full: bool,
}

#[derive(clap::Args)]
pub struct WorkflowArguments {
    /// A YAML file, a folder of them, a folder in the input format of Zacros, the name of a bundled one, or - for standard input
    pub workflow: PathBuf,
    #[command(flatten)]
    pub changes: Changes,
}

/// The flag for the time that tuning may take.
#[derive(clap::Args)]
pub struct BudgetFlag {
    /// The time that tuning one problem may take
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds)]
    pub budget: Duration,
}

/// The workflows that an argument names, ready to run.
pub struct Prepared {
    /// The folder's name, if the argument names one.
    pub group: Option<String>,
    pub studies: Vec<Study>,
}

impl Changes {
    pub fn overrides(&self) -> Overrides {
        Overrides { full: self.full, set: self.set.clone() }
    }
}

impl WorkflowArguments {
    /// Reads the workflows, which must fit in the memory of these resources.
    pub fn prepare(&self, catalog: &Catalog, launch: &mut Launch, resources: Resources<'_>) -> Result<Prepared, Error> {
        prepare(&self.workflow, &self.changes.overrides(), catalog, launch, resources)
    }
}

/// The same for any argument.
pub fn prepare(
    argument: &Path,
    overrides: &Overrides,
    catalog: &Catalog,
    launch: &mut Launch,
    resources: Resources<'_>,
) -> Result<Prepared, Error> {
    let selection = launch.select(argument)?;
    let mut studies: Vec<Study> = Vec::new();
    for source in selection.sources {
        let path = source.path.clone();
        let study = Study::new(source, overrides, catalog)?;
        // Some file systems ignore case, and the two would share a results folder.
        let name = study.manifest.name.to_lowercase();
        if let Some(other) = studies.iter().find(|other| other.manifest.name.to_lowercase() == name) {
            let cause = format!("another workflow in the folder is named `{}`", other.manifest.name);
            let cure = "give each a `name` that differs in more than case";
            return Err(Error::bad_input(format!("{}: {cause}\n  help: {cure}", path.display())));
        }
        launch.require_room(&study.plan, resources)?;
        studies.push(study);
    }
    Ok(Prepared { group: selection.group, studies })
}
