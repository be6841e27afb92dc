//! The pilots' figures.

use std::path::{Path, PathBuf};

use parkmc_report::{Layout, Report};
use parkmc_results::suite::EFFICIENCY_PROJECTED;
use parkmc_results::{Program, Results};
use parkmc_tuning::Grounds;
use serde_json::{Value, json};

use crate::error::Error;

fn bias_figure(observable: &str, end_time: f64) -> Value {
    json!({
        "name": "bias", "x": EFFICIENCY_PROJECTED.name, "y": format!("'{observable}' / serial('{observable}') - 1"),
        "y_label": format!("relative bias of {observable}"), "window": [0, end_time],
        "where": {"exact": false}, "series": "engine.kind", "style": "points", "curves": {"": "0"},
        "caption": "A point without an error bar is one run, and shows mostly noise.",
    })
}

/// Returns the path of its page. The bias is drawn in one observable, over the whole run.
pub fn write(grounds: &Grounds, title: &str, program: &Program, folder: &Path) -> Result<PathBuf, Error> {
    let mut figures = vec![json!({
        "name": "efficiency", "x": "engine.kind", "y": EFFICIENCY_PROJECTED.name, "series": "selector.kind",
        "style": "points", "caption": "Each setting that had a pilot of the greatest length.",
    })];
    let mut checks = Vec::new();
    if let Some(confidence) = grounds.confidence {
        figures.push(bias_figure(&grounds.limit.observables[0], grounds.end_time));
        checks.push(grounds.limit.as_check(confidence));
    }
    let (mut manifest, runs) = grounds.results.clone().into_parts();
    manifest.program = program.clone();
    manifest.workflow.insert("checks".to_owned(), checks.into());
    manifest.workflow.insert("report".to_owned(), json!({"title": title, "figures": figures}));
    let layout = Layout::read(&manifest).map_err(Error::run_failed)?;
    let results = Results::new(manifest, runs);
    Ok(Report::new(&layout, &results).write(folder)?)
}
