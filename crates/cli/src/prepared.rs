//! From the arguments that name a workflow to all that can be known before it runs.

use std::path::PathBuf;

use parkmc_report::Layout;
use parkmc_results::{Manifest, Program};
use parkmc_runner::{Catalog, Plan, Resources};
use parkmc_workflow::{Overrides, Source};

use crate::launch::Launch;
use crate::stop::Stop;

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
    /// A YAML file, a folder of them, or the name of a bundled one
    pub workflow: PathBuf,
    #[command(flatten)]
    pub changes: Changes,
}

/// A workflow in which nothing can still be refused.
pub struct Prepared {
    pub source: Source,
    pub plan: Plan,
    pub manifest: Manifest,
    pub layout: Layout,
}

pub fn program() -> Program {
    Program { version: env!("CARGO_PKG_VERSION").to_owned(), commit: option_env!("PARKMC_COMMIT").map(str::to_owned) }
}

impl Changes {
    pub fn overrides(&self) -> Overrides {
        Overrides { full: self.full, set: self.set.clone() }
    }
}

impl Prepared {
    /// Its memory is not checked yet.
    pub fn new(source: Source, overrides: &Overrides, catalog: &Catalog) -> Result<Self, Stop> {
        let plan = Plan::of_any_size(source.clone(), overrides, catalog)?;
        let manifest = plan.manifest(program());
        Ok(Self {
            layout: Layout::read(&manifest).map_err(|error| plan.workflow().blame(error))?,
            source,
            plan,
            manifest,
        })
    }
}

impl WorkflowArguments {
    /// The folder's name if it names one, and its workflows, which must fit in the memory of these resources.
    pub fn prepare(
        &self,
        catalog: &Catalog,
        launch: &mut Launch,
        resources: Resources<'_>,
    ) -> Result<(Option<String>, Vec<Prepared>), Stop> {
        let selection = launch.select(&self.workflow)?;
        let mut all: Vec<Prepared> = Vec::new();
        for source in selection.sources {
            let (path, prepared) = (source.path.clone(), Prepared::new(source, &self.changes.overrides(), catalog)?);
            // Some file systems ignore case, and the two would share a results folder.
            let name = prepared.manifest.name.to_lowercase();
            if let Some(other) = all.iter().find(|other| other.manifest.name.to_lowercase() == name) {
                let cause = format!("another workflow in the folder is named `{}`", other.manifest.name);
                let cure = "give each a `name` that differs in more than case";
                return Err(Stop::bad_input(format!("{}: {cause}\n  help: {cure}", path.display())));
            }
            launch.require_room(&prepared.plan, resources)?;
            all.push(prepared);
        }
        Ok((selection.group, all))
    }
}
