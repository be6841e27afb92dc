use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::{register, register_conditional_shutdown};

use crate::error::{Error, Status};

/// `mpirun` kills its ranks soon after a SIGTERM, but only passes the user's two signals on.
#[cfg(unix)]
const STOP_SIGNALS: [i32; 4] = [SIGINT, SIGTERM, signal_hook::consts::SIGUSR1, signal_hook::consts::SIGUSR2];
#[cfg(not(unix))]
const STOP_SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

/// It names a file whose coming is a signal to stop. Windows has no signal that one program can send and another can catch.
const STOP_FILE_VARIABLE: &str = "PARKMC_STOP_FILE";
const STOP_FILE_INTERVAL: Duration = Duration::from_millis(50);

/// A flag that Ctrl-C or another signal to stop sets. A second Ctrl-C ends the program at once.
pub fn on_signal() -> Result<Arc<AtomicBool>, Error> {
    // A caller that gets the same Ctrl-C may pass it on as another signal, which does not count as a first.
    let has_had_ctrl_c = Arc::new(AtomicBool::new(false));
    register_conditional_shutdown(SIGINT, Status::Interrupted as i32, Arc::clone(&has_had_ctrl_c))
        .map_err(Error::run_failed)?;
    register(SIGINT, has_had_ctrl_c).map_err(Error::run_failed)?;

    let flag = Arc::new(AtomicBool::new(false));
    for signal in STOP_SIGNALS {
        register(signal, Arc::clone(&flag)).map_err(Error::run_failed)?;
    }
    Ok(flag)
}

/// Turns the coming of the stop file, if one is named, into a SIGTERM.
pub fn watch_stop_file() {
    let Some(file) = std::env::var_os(STOP_FILE_VARIABLE).map(PathBuf::from) else { return };
    thread::spawn(move || {
        while !file.exists() {
            thread::sleep(STOP_FILE_INTERVAL);
        }
        signal_hook::low_level::raise(SIGTERM)
    });
}
