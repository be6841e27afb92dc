//! The checkpoints of a plan's runs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use parkmc_core::engine::checkpoint::{Checkpoints, draft_of};
use parkmc_results::Store;

use crate::{Plan, PlannedCase, Watcher};

/// One run's checkpoint.
pub(crate) struct Saved<'a> {
    path: Option<PathBuf>,
    /// With the path of the folder.
    pub folder: Option<Checkpoints<'a>>,
    /// That of a run to a steady state, from which a tighter precision goes on.
    outlives_its_run: bool,
}

impl<'a> Saved<'a> {
    pub fn new(case: &PlannedCase, replica: u32, folder: Option<Checkpoints<'a>>) -> Self {
        let path = folder.map(|folder| folder.path.join(case.checkpoint_name(replica)));
        Self { path, folder, outlives_its_run: case.goal().is_some() }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The results folder, which has that of the checkpoints in it.
    pub fn results_folder(&self) -> Option<&'a Path> {
        self.folder?.path.parent()
    }

    pub fn stop(&self) -> Option<&'a AtomicBool> {
        self.folder.map(|folder| folder.stop)
    }

    pub fn is_told_to_stop(&self) -> bool {
        self.stop().is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    /// Is called once its run is stored.
    pub fn release(&self) {
        if !self.outlives_its_run {
            self.discard();
        }
    }

    fn discard(&self) {
        if let Some(path) = &self.path {
            remove(path);
        }
    }

    pub fn discard_as_damaged(&self, cause: &str, watcher: &dyn Watcher) {
        watcher.warn(&format!("{cause}; its run starts again"));
        self.discard();
    }
}

/// Removes a checkpoint, and any draft that a kill has left. Most runs never had either, so errors are ignored.
fn remove(checkpoint: &Path) {
    let _ = std::fs::remove_file(checkpoint);
    let _ = std::fs::remove_file(draft_of(checkpoint));
}

impl Plan {
    /// Removes the checkpoints of stored runs. A kill just after a run is stored leaves one behind.
    pub fn discard_checkpoints_of_stored_runs(&self, store: &Store, folder: &Path) {
        let holds_files = std::fs::read_dir(folder).is_ok_and(|mut files| files.next().is_some());
        if !holds_files {
            return;
        }
        for task in self.tasks() {
            if self.cases()[task.case].goal().is_none() && self.is_done(task, store) {
                remove(&folder.join(self.cases()[task.case].checkpoint_name(task.replica)));
            }
        }
    }
}

/// Renames the checkpoints of cases whose numbers have changed. Twin cases share a key, and each keeps its own.
pub(crate) fn follow_renumbering(plan: &Plan, checkpoints: Option<Checkpoints<'_>>) {
    let Some(folder) = checkpoints.map(|checkpoints| checkpoints.path) else { return };
    let Ok(files) = std::fs::read_dir(folder) else { return };
    let mut cases: HashMap<String, Vec<&PlannedCase>> = HashMap::new();
    for case in plan.cases() {
        cases.entry(case.key()).or_default().push(case);
    }
    // The listing is finished first, so that it cannot meet a file again under its new name.
    let files: Vec<_> = files.flatten().collect();
    for file in files {
        if let Some(name) = file.file_name().to_str().and_then(|name| new_name(name, &cases, folder)) {
            // If it fails, the run starts again.
            let _ = std::fs::rename(file.path(), folder.join(name));
        }
    }
}

/// The free name that a checkpoint should take. `None` if its name is current, or no case has its key.
fn new_name(name: &str, cases_by_key: &HashMap<String, Vec<&PlannedCase>>, folder: &Path) -> Option<String> {
    let parts: Vec<&str> = name.strip_suffix(".checkpoint")?.split('-').collect();
    let [key, _case, replica] = parts[..] else { return None };
    let replica = replica.parse().ok()?;
    let current_names: Vec<String> = cases_by_key.get(key)?.iter().map(|case| case.checkpoint_name(replica)).collect();
    if current_names.iter().any(|current| current == name) {
        return None;
    }
    current_names.into_iter().find(|current| !folder.join(current).exists())
}
