use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use parkmc_runner::Watcher;

/// How a [`Study`](crate::Study) is run. Start from the default, which keeps the results in memory and shares out the
/// cores by itself.
#[derive(Clone)]
#[non_exhaustive]
pub struct RunOptions<'a> {
    /// The results folder. Runs that it holds already are not done again, and unfinished ones resume.
    pub folder: Option<PathBuf>,
    /// Whether to discard what the folder holds.
    pub fresh: bool,
    /// Threads within one run.
    pub workers: Option<NonZeroUsize>,
    /// Runs side by side.
    pub jobs: Option<NonZeroUsize>,
    /// How often an unfinished run is saved in the folder.
    pub checkpoint_interval: Duration,
    /// Once this is set, the study saves what it can and ends as [interrupted](crate::ErrorKind::Interrupted).
    pub stop: &'a AtomicBool,
    /// Is told of progress and warnings. The default prints warnings only.
    pub watcher: &'a dyn Watcher,
}

impl Default for RunOptions<'_> {
    fn default() -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Self {
            folder: None,
            fresh: false,
            workers: None,
            jobs: None,
            checkpoint_interval: Duration::from_secs(600),
            stop: &NEVER,
            watcher: &(),
        }
    }
}

impl RunOptions<'_> {
    /// The default, with a results folder.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..Self::default() }
    }
}
