//! How the program ends.

use std::fmt::Display;

use parkmc_report::ReportError;
use parkmc_results::ResultsError;
use parkmc_workflow::WorkflowError;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    RunFailed = 3,
}

/// Why a command cannot go on.
#[derive(Debug)]
pub struct Stop {
    pub status: Status,
    pub message: String,
}

impl Stop {
    pub fn bad_input(message: impl Display) -> Self {
        Self { status: Status::BadInput, message: message.to_string() }
    }

    pub fn run_failed(message: impl Display) -> Self {
        Self { status: Status::RunFailed, message: message.to_string() }
    }

    pub fn announce(&self) -> Status {
        eprintln!("error: {}", self.message);
        self.status
    }
}

impl From<WorkflowError> for Stop {
    fn from(error: WorkflowError) -> Self {
        Self::bad_input(error)
    }
}

impl From<ResultsError> for Stop {
    fn from(error: ResultsError) -> Self {
        Self::bad_input(error)
    }
}

impl From<ReportError> for Stop {
    fn from(error: ReportError) -> Self {
        Self::run_failed(format!(
            "the report cannot be written: {error}\n  help: the results are safe; redraw with `parkmc report`"
        ))
    }
}
