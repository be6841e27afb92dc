use std::path::PathBuf;

use parkmc_runner::{Catalog, Plan};
use parkmc_workflow::Overrides;
use serde_json::Map;

use crate::bundled;
use crate::error::{Error, Status};
use crate::summary::{self, say};

/// A workflow file may be this long.
const MOST_BYTES: usize = 1 << 20;

/// Print a folder in the input format of Zacros as a workflow that gives the same results
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parkmc convert my-model > my-model.yaml")]
pub struct Arguments {
    /// The folder with simulation_input.dat and the other input files
    folder: PathBuf,
    /// Change a setting first, such as model.temperature=550 or lattice.cells=[40,40]
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Error> {
    let source = bundled::of_model_folder(&arguments.folder).ok_or_else(|| {
        let folder = arguments.folder.display();
        Error::bad_input(format!(
            "{folder}: there are no input files there\n  help: name the folder that holds simulation_input.dat"
        ))
    })?;
    let plan = Plan::of_any_size(source, &Overrides { full: false, set: arguments.set.clone() }, catalog)?;
    let case = plan.cases()[0].case();
    let translation =
        case.translation.as_ref().ok_or_else(|| Error::bad_input("the model is no longer the folder's"))?;
    for warning in plan.warnings() {
        summary::warn(warning);
    }
    let mut workflow = Map::from_iter([("name".to_owned(), plan.workflow().name().into())]);
    workflow.extend(translation.keys.clone());
    workflow.insert("seed".to_owned(), case.seed.into());
    // The keys that the folder has no word on.
    let resolved = plan.workflow().resolved();
    for (key, value) in resolved.get("set").and_then(|set| set.as_object()).into_iter().flatten() {
        if !workflow.contains_key(key.split('.').next().unwrap_or(key)) && key != "domain_size" {
            workflow.insert(key.clone(), value.clone());
        }
    }
    let text = parkmc_workflow::yaml_text::document(&workflow, "");
    if text.len() > MOST_BYTES {
        summary::warn("the workflow is larger than the 1 MiB that can be read back; use `model: {{kind: zacros}}`");
    }
    say(text.trim_end());
    Ok(Status::Done)
}
