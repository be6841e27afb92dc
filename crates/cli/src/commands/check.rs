use parkmc_analysis::case_names;
use parkmc_report::plain;
use parkmc_runner::Catalog;

use crate::prepared::WorkflowArguments;
use crate::stop::{Status, Stop};
use crate::summary::{columns, say};

/// Validate a workflow and print its cases
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parkmc check quickstart --set replicas=100")]
pub struct Arguments {
    #[command(flatten)]
    workflow: WorkflowArguments,
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Stop> {
    for prepared in arguments.workflow.prepare(catalog)?.1 {
        let cases = prepared.plan.workflow().cases();
        let names = case_names(&prepared.manifest, &(0..cases.len()).collect::<Vec<_>>());
        let mut rows = vec![["case", "settings", "lattice", "replicas"].map(str::to_owned).to_vec()];
        rows.extend(cases.iter().zip(names).map(|(case, name)| {
            vec![case.number.to_string(), plain(&name), case.lattice.to_string(), case.replicas.to_string()]
        }));
        say(format!("{} is valid", prepared.manifest.name));
        columns("  ", &rows);
    }
    Ok(Status::Done)
}
