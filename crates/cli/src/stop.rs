//! How the program ends.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use parkmc_report::ReportError;
use parkmc_results::ResultsError;
use parkmc_workflow::WorkflowError;
use signal_hook::consts::{SIGINT, SIGTERM};

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    RunFailed = 3,
    Interrupted = 130,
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

    pub fn interrupted() -> Self {
        Self {
            status: Status::Interrupted,
            message: "interrupted; what is done is saved\n  help: the same command, without --fresh, goes on from here"
                .to_owned(),
        }
    }

    pub fn announce(&self) -> Status {
        eprintln!("error: {}", self.message);
        self.status
    }
}

/// `mpirun` kills its ranks soon after a SIGTERM, but only passes the user's two signals on.
#[cfg(unix)]
const STOP_SIGNALS: [i32; 4] = [SIGINT, SIGTERM, signal_hook::consts::SIGUSR1, signal_hook::consts::SIGUSR2];
#[cfg(not(unix))]
const STOP_SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

/// A flag that Ctrl-C or another signal to stop sets. A second Ctrl-C ends the process at once.
pub fn on_signal() -> Result<Arc<AtomicBool>, Stop> {
    let flag = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_shutdown(SIGINT, Status::Interrupted as i32, Arc::clone(&flag))
        .map_err(Stop::run_failed)?;
    for signal in STOP_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&flag)).map_err(Stop::run_failed)?;
    }
    Ok(flag)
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
