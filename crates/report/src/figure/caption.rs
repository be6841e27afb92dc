//! What a caption says of a figure's errors and markers.

use parkmc_analysis::Series;
use parkmc_results::Results;

use super::Figure;
use crate::sentence;

impl Figure {
    pub(super) fn complete_caption(&mut self, results: &Results, all: &[Series]) {
        if self.caption.is_empty() {
            self.caption = sentence(&format!("{} against {}", self.plot.y.title, self.plot.x.title));
        }
        self.caption += &note_on_errors(results, all);
        if all.iter().any(|series| series.modelled) {
            self.caption += " Open markers are modelled from counted work.";
        }
        self.caption += &note_on_timing(results, all);
        match self.plot.hidden_points() {
            0 => {}
            1 => self.caption += " One point at or below zero cannot be shown on a log axis.",
            hidden => self.caption += &format!(" {hidden} points at or below zero cannot be shown on a log axis."),
        }
    }
}

fn note_on_errors(results: &Results, all: &[Series]) -> String {
    let replicas = || all.iter().flat_map(|series| &series.points).map(|point| results.runs_of(point.case).len());
    let least = replicas().min().unwrap_or(0);
    let most = replicas().max().unwrap_or(0);
    if most == 1 {
        " One run for each point, so no errors are shown.".to_owned()
    } else if least == most {
        format!(" Errors are one standard error of {most} replicas.")
    } else {
        format!(" Errors are one standard error of {least} to {most} replicas.")
    }
}

fn note_on_timing(results: &Results, all: &[Series]) -> String {
    let cpu = &results.manifest().machine.cpu;
    let processors = [vec![cpu.as_str()], results.manifest().gpus()].concat().join(" with ");
    let is_measured = all.iter().any(|series| series.measured);
    let is_projected = all.iter().any(|series| series.projected);
    match (is_measured, is_projected) {
        (true, true) => format!(" Projected and measured times are both from {processors}."),
        (true, false) => format!(" Filled markers are measured by the wall clock on {processors}."),
        (false, true) => format!(" Filled markers are projected from work timed on one core of {cpu}."),
        (false, false) => String::new(),
    }
}
