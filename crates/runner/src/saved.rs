//! The checkpoints of a plan's runs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use parkmc_core::engine::checkpoint::Checkpoints;

use crate::{Plan, PlannedCase, Watcher};

/// One run's checkpoint.
pub(crate) struct Saved<'a> {
    path: Option<PathBuf>,
    /// With the path of the folder.
    pub folder: Option<Checkpoints<'a>>,
}

impl<'a> Saved<'a> {
    pub fn new(case: &PlannedCase, replica: u32, folder: Option<Checkpoints<'a>>) -> Self {
        Self { path: folder.map(|folder| folder.path.join(case.checkpoint_name(replica))), folder }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn stop(&self) -> Option<&'a AtomicBool> {
        self.folder.map(|folder| folder.stop)
    }

    pub fn is_told_to_stop(&self) -> bool {
        self.stop().is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    /// With any draft that a kill has left. Most runs never had either.
    pub fn discard(&self) {
        for path in self.path.iter().flat_map(|path| [path.clone(), path.with_extension("part")]) {
            let _ = std::fs::remove_file(path);
        }
    }

    pub fn discard_as_damaged(&self, cause: &str, watcher: &dyn Watcher) {
        watcher.warn(&format!("{cause}; its run starts again"));
        self.discard();
    }
}

/// Renames the checkpoints of cases whose numbers have changed. Twin cases share a key, and each keeps its own.
pub(crate) fn follow_renumbering(plan: &Plan, checkpoints: Option<Checkpoints<'_>>) {
    let Some(folder) = checkpoints.map(|checkpoints| checkpoints.path) else { return };
    let Ok(files) = std::fs::read_dir(folder) else { return };
    let mut cases: HashMap<String, Vec<&PlannedCase>> = HashMap::new();
    plan.cases().iter().for_each(|case| cases.entry(case.key()).or_default().push(case));
    let new_name = |name: &str| {
        let [key, _, replica] = name.strip_suffix(".checkpoint")?.split('-').collect::<Vec<_>>()[..] else {
            return None;
        };
        let replica = replica.parse().ok()?;
        let names: Vec<String> = cases.get(key)?.iter().map(|case| case.checkpoint_name(replica)).collect();
        let is_current = names.iter().any(|current| current == name);
        names.into_iter().find(|name| !is_current && !folder.join(name).exists())
    };
    for file in files.flatten().collect::<Vec<_>>() {
        if let Some(name) = file.file_name().to_str().and_then(new_name) {
            // If it fails, the run starts again.
            let _ = std::fs::rename(file.path(), folder.join(name));
        }
    }
}
