//! Why a problem cannot be tuned.

use std::fmt::Display;

use parkmc_workflow::WorkflowError;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    BadInput(String),
    #[error("{0}")]
    RunFailed(String),
}

impl Error {
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self::BadInput(message.to_string())
    }

    pub(crate) fn run_failed(message: impl Display) -> Self {
        Self::RunFailed(message.to_string())
    }
}

impl From<WorkflowError> for Error {
    fn from(error: WorkflowError) -> Self {
        Self::bad_input(error)
    }
}
