//! Holding a results folder against other programs, also where locks do not work.
//!
//! Lustre without `flock` has no locks, and with `localflock`, like NFS with `nolock`, they hold on one node only. So the
//! owner also keeps changing a file. Another program watches that file, and needs no common clock.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime};

use crate::ResultsError;

const FILE: &str = "owner.lock";
const RENEWAL: Duration = Duration::from_secs(1);
/// An owner whose file has not changed for this long has died.
const TIMEOUT: Duration = Duration::from_secs(10);
const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// The owner's file: its host, what tells it from other programs there, and a count.
#[derive(Clone, Debug)]
struct Claim {
    path: PathBuf,
    host: String,
    program: String,
}

impl Claim {
    fn text(&self, renewals: u64) -> String {
        format!("{}\n{}\n{renewals:020}\n", self.host, self.program)
    }

    /// `None` if the file cannot be read just now.
    fn is_ours(&self) -> Option<bool> {
        match fs::read_to_string(&self.path) {
            Ok(text) => Some(text.lines().take(2).eq([&self.host, &self.program])),
            Err(error) => (error.kind() == ErrorKind::NotFound).then_some(false),
        }
    }

    /// Opening and closing the file is what makes NFS show the change to other nodes.
    fn renew(&self, renewals: u64) -> io::Result<()> {
        File::options().write(true).open(&self.path)?.write_all(self.text(renewals).as_bytes())
    }

    fn has_a_live_owner(&self, has_lock: bool) -> bool {
        let Ok(first) = fs::read_to_string(&self.path) else { return false };
        // On the owner's own host its lock would have held.
        if has_lock && first.lines().next() == Some(&self.host) {
            return false;
        }
        let started = Instant::now();
        while started.elapsed() < TIMEOUT {
            thread::sleep(POLL_INTERVAL);
            match fs::read_to_string(&self.path) {
                Ok(text) if text == first => {}
                changed => return changed.is_ok(),
            }
        }
        false
    }

    /// Returns whether the file was free.
    fn create(&self) -> Result<bool, ResultsError> {
        let created = File::create_new(&self.path).and_then(|mut file| file.write_all(self.text(0).as_bytes()));
        match created {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
            Err(error) => Err(ResultsError::io(&self.path)(error)),
        }
    }

    /// Creates the file, in the place of a dead owner's if need be. Returns whether it is now ours.
    fn acquire(&self, has_lock: bool) -> Result<bool, ResultsError> {
        if self.create()? {
            return Ok(true);
        }
        if self.has_a_live_owner(has_lock) {
            return Ok(false);
        }
        let _ = fs::remove_file(&self.path);
        self.create()
    }

    /// Returns when the sender of `released` is dropped, or the file has become another program's.
    fn keep_renewing(&self, released: &Receiver<()>, is_lost: &AtomicBool, at_renewal: impl Fn()) {
        let mut renewals = 0;
        while released.recv_timeout(RENEWAL) == Err(RecvTimeoutError::Timeout) {
            if self.is_ours() == Some(false) {
                is_lost.store(true, Ordering::Relaxed);
                return;
            }
            renewals += 1;
            // If this one fails, the next may work.
            let _ = self.renew(renewals);
            at_renewal();
        }
    }
}

#[derive(Debug)]
pub struct Lease {
    claim: Claim,
    is_lost: Arc<AtomicBool>,
    /// Dropping it ends the thread.
    holding: Option<Sender<()>>,
    renewer: Option<JoinHandle<()>>,
}

impl Lease {
    /// Takes the folder, and calls `at_renewal` every second while it has it. `has_lock` says whether the system's own
    /// lock on the folder was granted.
    pub fn take(folder: &Path, has_lock: bool, at_renewal: impl Fn() + Send + 'static) -> Result<Self, ResultsError> {
        let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let claim = Claim {
            path: folder.join(FILE),
            host: sysinfo::System::host_name().unwrap_or_default(),
            program: format!("{} {}", std::process::id(), since_1970.as_nanos()),
        };
        if !claim.acquire(has_lock)? {
            return Err(ResultsError::Busy(folder.to_owned()));
        }
        let is_lost = Arc::new(AtomicBool::new(false));
        let (holding, released) = mpsc::channel();
        let renewed = claim.clone();
        let has_lost = Arc::clone(&is_lost);
        let renewer = thread::spawn(move || renewed.keep_renewing(&released, &has_lost, at_renewal));
        Ok(Self { claim, is_lost, holding: Some(holding), renewer: Some(renewer) })
    }

    /// Whether another program has taken the folder, as it may while this one is suspended.
    pub fn is_lost(&self) -> bool {
        self.is_lost.load(Ordering::Relaxed)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.holding = None;
        if let Some(renewer) = self.renewer.take() {
            let _ = renewer.join();
        }
        if self.claim.is_ours() == Some(true) {
            let _ = fs::remove_file(&self.claim.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_no_lock_a_live_owner_is_still_seen() {
        let folder = tempfile::tempdir().unwrap();
        let first = Lease::take(folder.path(), false, || ()).unwrap();
        assert!(matches!(Lease::take(folder.path(), false, || ()), Err(ResultsError::Busy(_))));
        drop(first);
        Lease::take(folder.path(), false, || ()).unwrap();
    }

    #[test]
    fn a_dead_owner_on_another_host_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(FILE), "elsewhere\n1 1\n7\n").unwrap();
        assert_eq!(Lease::take(folder.path(), true, || ()).unwrap().claim.is_ours(), Some(true));
    }
}
