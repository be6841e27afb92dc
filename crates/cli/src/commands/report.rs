use std::path::{Path, PathBuf};

use parkmc_report::{Layout, Report, write_index};
use parkmc_results::Results;
use parkmc_runner::Catalog;
use parkmc_workflow::{Overrides, Workflow};

use crate::bundled;
use crate::error::{Error, Status};
use crate::summary::{conclude, say};

/// Redraw reports from stored results, simulating nothing
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parkmc report results/quickstart\n  parkmc report results/papers/* --report reports/papers\n  \
    parkmc report results/laptop results/cluster --workflow study.yaml"
)]
pub struct Arguments {
    /// Results folders. Several get a report each, and an index
    #[arg(required = true)]
    results: Vec<PathBuf>,
    /// Where the report goes [default: reports/NAME; for several, reports]
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Draw one report of all the folders, with this workflow's checks and figures; each folder's name is the setting `source`
    #[arg(long)]
    workflow: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Error> {
    let named = |folder: &PathBuf| {
        let name =
            std::path::absolute(folder).ok().and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()));
        Ok((name.unwrap_or_else(|| "results".to_owned()), Results::read(folder)?))
    };
    let mut all: Vec<(String, Results)> = arguments.results.iter().map(named).collect::<Result<_, Error>>()?;
    for position in 1..all.len() {
        while all[..position].iter().any(|(name, _)| name.to_lowercase() == all[position].0.to_lowercase()) {
            all[position].0 += &format!("-{}", position + 1);
        }
    }
    let folder_for = |name: &str| arguments.report.clone().unwrap_or_else(|| Path::new("reports").join(name));
    if let Some(workflow) = &arguments.workflow {
        let workflow =
            Workflow::parse(bundled::select(workflow)?.sources.remove(0), &Overrides::default(), catalog.vocabulary())?;
        let (mut manifest, runs) = Results::merged(all).into_parts();
        manifest.name = workflow.name().to_owned();
        for key in ["checks", "report"] {
            manifest.workflow.insert(key.to_owned(), workflow.resolved().remove(key).unwrap_or_default());
        }
        let layout = Layout::read_with_checks(&manifest, catalog.checks()).map_err(|error| workflow.blame(error))?;
        return conclude(&Report::new(&layout, &Results::new(manifest, runs)), Some(&folder_for(workflow.name())));
    }
    let mut status = Status::Done;
    let mut entries = Vec::new();
    let several = all.len() > 1;
    for ((name, results), folder) in all.iter().zip(&arguments.results) {
        let layout = Layout::read_with_checks(results.manifest(), catalog.checks())
            .map_err(|error| Error::bad_input(format!("{}: {error}", folder.display())))?;
        let report = Report::new(&layout, results);
        say(format!("{name}: {} runs", results.runs().len()));
        status =
            status.max(conclude(&report, Some(&if several { folder_for("").join(name) } else { folder_for(name) }))?);
        entries.push(report.entry(name));
    }
    if several {
        let title = arguments
            .report
            .as_deref()
            .and_then(Path::file_name)
            .map_or("reports".into(), |name| name.to_string_lossy());
        say(format!("index: {}", write_index(&folder_for(""), &title, &entries)?.display()));
    }
    Ok(status)
}
