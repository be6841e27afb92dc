use std::time::{Duration, Instant};

use parkmc_analysis::case_names;
use parkmc_report::plain;
use parkmc_runner::Catalog;

use crate::prepared::{Prepared, WorkflowArguments};
use crate::stop::{Status, Stop};
use crate::summary::{columns, say};
use crate::units::{duration, memory};

/// Validate a workflow and print its cases, with estimates of time and memory
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parkmc check quickstart --set replicas=100")]
pub struct Arguments {
    #[command(flatten)]
    workflow: WorkflowArguments,
}

/// After this long, further cases are taken to cost as much per site and time as the last that was tried.
const PILOTS: Duration = Duration::from_secs(5);

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Stop> {
    for Prepared { plan, manifest, .. } in arguments.workflow.prepare(catalog)?.1 {
        let mut rows =
            vec![["case", "settings", "lattice", "replicas", "time per run", "memory"].map(str::to_owned).to_vec()];
        let (started, mut seconds_per_weight, mut total) = (Instant::now(), 0.0, 0.0);
        for (planned, name) in
            plan.cases().iter().zip(case_names(&manifest, &(0..plan.cases().len()).collect::<Vec<_>>()))
        {
            if started.elapsed() < PILOTS {
                seconds_per_weight = planned.estimate_seconds() / planned.weight();
            }
            let (case, seconds) = (planned.case(), seconds_per_weight * planned.weight());
            total += seconds * f64::from(case.replicas);
            rows.push(vec![
                case.number.to_string(),
                plain(&name),
                case.lattice.to_string(),
                case.replicas.to_string(),
                duration(seconds),
                memory(planned.memory()),
            ]);
        }
        say(format!("{} is valid", manifest.name));
        columns("  ", &rows);
        say(format!(
            "  about {} on one core in all; times come from short pilots, and can be several times off",
            duration(total)
        ));
    }
    Ok(Status::Done)
}
