//! Why a study cannot go on, and how the program ends.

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
    Interrupted = 130,
}

/// Why a study cannot be read, run or reported. Its message names the place, the cause and the cure.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What sort of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A workflow, a folder or an option is wrong. Nothing was run.
    BadInput,
    /// A run failed, or its results could not be written.
    RunFailed,
    /// The study was told to stop. If it has a folder, what is done is saved.
    Interrupted,
}

impl Error {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self { kind: ErrorKind::BadInput, message: message.to_string() }
    }

    pub(crate) fn run_failed(message: impl Display) -> Self {
        Self { kind: ErrorKind::RunFailed, message: message.to_string() }
    }

    pub(crate) fn interrupted() -> Self {
        let message =
            "interrupted; what is done is saved\n  help: the same command, without --fresh, goes on from here";
        Self::interrupted_with(message)
    }

    pub(crate) fn interrupted_with(message: &str) -> Self {
        Self { kind: ErrorKind::Interrupted, message: message.to_owned() }
    }

    /// Prints it, and returns the program's exit status.
    pub(crate) fn announce(&self) -> Status {
        crate::summary::tell(format!("error: {self}"));
        match self.kind {
            ErrorKind::BadInput => Status::BadInput,
            ErrorKind::RunFailed => Status::RunFailed,
            ErrorKind::Interrupted => Status::Interrupted,
        }
    }
}

impl From<WorkflowError> for Error {
    fn from(error: WorkflowError) -> Self {
        Self::bad_input(error)
    }
}

impl From<ResultsError> for Error {
    fn from(error: ResultsError) -> Self {
        Self::bad_input(error)
    }
}

impl From<parkmc_tuning::Error> for Error {
    fn from(error: parkmc_tuning::Error) -> Self {
        match error {
            parkmc_tuning::Error::BadInput(message) => Self::bad_input(message),
            parkmc_tuning::Error::RunFailed(message) => Self::run_failed(message),
        }
    }
}

impl From<ReportError> for Error {
    fn from(error: ReportError) -> Self {
        Self::run_failed(format!(
            "the report cannot be written: {error}\n  help: the results are safe; redraw with `parkmc report`"
        ))
    }
}
