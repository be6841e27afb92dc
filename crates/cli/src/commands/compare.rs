use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use parkmc_analysis::regression::{Comparison, INSTRUCTION_TOLERANCE, Tolerances};
use parkmc_results::Results;

use crate::error::{Error, Status};
use crate::summary::{say, table};
use crate::units::share;

/// Look for regressions in efficiency, bias, instructions and speed between two results folders
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parkmc compare ci/baseline results/regression --markdown comment.md")]
pub struct Arguments {
    /// The results that set the standard
    baseline: PathBuf,
    /// The results to judge
    new: PathBuf,
    /// Add the table, as Markdown, to the end of this file [default: write NEW/comparison.md]
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// The share by which a repeatable figure may worsen
    #[arg(long, value_name = "SHARE", default_value = "0.01", value_parser = share)]
    tolerance: f64,
    /// The share by which a speed over serial may worsen, beyond its noise
    #[arg(long, value_name = "SHARE", default_value = "0.2", value_parser = share)]
    wall_clock_tolerance: f64,
    /// The share by which the instructions per event may grow
    #[arg(long, value_name = "SHARE", default_value_t = INSTRUCTION_TOLERANCE, value_parser = share)]
    instruction_tolerance: f64,
}

/// Other steps of a CI job write to its summary too.
fn append(path: &Path, markdown: &str) -> io::Result<()> {
    let mut file = OpenOptions::new().create(true).append(true).open(path)?;
    let gap = if file.metadata()?.len() > 0 { "\n\n" } else { "" };
    write!(file, "{gap}{markdown}")
}

pub fn run(arguments: &Arguments) -> Result<Status, Error> {
    let baseline = Results::read(&arguments.baseline)?;
    let new = Results::read(&arguments.new)?;
    if baseline.runs().is_empty() {
        return Err(Error::bad_input(format!(
            "{} has no runs, so nothing could regress\n  help: finish it first",
            arguments.baseline.display()
        )));
    }
    let comparison = Comparison::with_instruction_tolerance(
        &baseline,
        &new,
        Tolerances { repeatable: arguments.tolerance, wall_clock: arguments.wall_clock_tolerance },
        arguments.instruction_tolerance,
    );
    let verdict = format!("Regressions: {} of {} figures", comparison.regressions, comparison.table.rows.len());
    let path = arguments.markdown.clone().unwrap_or_else(|| arguments.new.join("comparison.md"));
    table("", &comparison.table);
    let markdown = format!("**{verdict}.**\n\n{}", parkmc_report::markdown(&comparison.table));
    let written = if arguments.markdown.is_some() { append(&path, &markdown) } else { std::fs::write(&path, markdown) };
    written.map_err(|error| {
        Error::run_failed(format!("{}: {error}\n  help: choose another file with --markdown", path.display()))
    })?;
    say(format!("{verdict}; the table is in {}", path.display()));
    Ok(if comparison.regressions > 0 { Status::CheckFailed } else { Status::Done })
}
