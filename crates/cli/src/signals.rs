use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::error::{Error, Status};

/// `mpirun` kills its ranks soon after a SIGTERM, but only passes the user's two signals on.
#[cfg(unix)]
const STOP_SIGNALS: [i32; 4] = [SIGINT, SIGTERM, signal_hook::consts::SIGUSR1, signal_hook::consts::SIGUSR2];
#[cfg(not(unix))]
const STOP_SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

/// A flag that Ctrl-C or another signal to stop sets. A second Ctrl-C ends the program at once.
pub fn on_signal() -> Result<Arc<AtomicBool>, Error> {
    let flag = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_shutdown(SIGINT, Status::Interrupted as i32, Arc::clone(&flag))
        .map_err(Error::run_failed)?;
    for signal in STOP_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&flag)).map_err(Error::run_failed)?;
    }
    Ok(flag)
}
