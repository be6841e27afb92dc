//! The files that keep a run's lattice at each sample time.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter};
use std::path::{Path, PathBuf};

use parkmc_core::base::RunError;
use parkmc_core::settings::SettingError;
use parkmc_import::lattice_files::write_xyz;
use parkmc_workflow::{Snapshots, WorkflowError};

use crate::{Plan, PlannedCase};

/// Where a results folder has its snapshots.
pub(crate) fn folder_in(results: &Path) -> PathBuf {
    results.join("snapshots")
}

impl PlannedCase {
    pub(crate) fn wants_snapshots(&self, replica: u32) -> bool {
        self.case.snapshots == Snapshots::All || (self.case.snapshots == Snapshots::First && replica == 0)
    }

    fn snapshot_path(&self, folder: &Path, replica: u32, sample: usize) -> PathBuf {
        folder.join(format!("case-{}", self.case.number)).join(format!("replica-{replica}-sample-{sample:03}.xyz"))
    }

    /// What tells a file of this case from one that an earlier case with its number has left.
    fn snapshot_mark(&self) -> String {
        format!("case_key=k{}", self.key())
    }

    pub(crate) fn write_snapshot(
        &self,
        folder: &Path,
        replica: u32,
        sample: usize,
        time: f64,
        values: &[u16],
    ) -> Result<(), RunError> {
        let path = self.snapshot_path(folder, replica, sample);
        let notes = format!("time={time:?} replica={replica} {}", self.snapshot_mark());
        // A file is whole once it has its name.
        let draft = path.with_extension("draft");
        let write = || -> io::Result<()> {
            fs::create_dir_all(path.parent().expect("it is in its case's folder"))?;
            let mut out = BufWriter::new(File::create(&draft)?);
            write_xyz(&mut out, self.case.lattice, &self.system.properties().states, values, &notes)?;
            out.into_inner()?.sync_all()?;
            fs::rename(&draft, &path)
        };
        write().map_err(|error| RunError::Failed(format!("{} cannot be written: {error}", path.display())))
    }

    /// Whether the folder has every snapshot that the case asks of a replica.
    pub(crate) fn has_snapshots(&self, folder: &Path, replica: u32) -> bool {
        let has_sample = |sample: usize| {
            let Ok(file) = File::open(self.snapshot_path(folder, replica, sample)) else { return false };
            let header = BufReader::new(file).lines().nth(1);
            header.and_then(Result::ok).is_some_and(|header| header.contains(&self.snapshot_mark()))
        };
        // A run with limits may end after any sample.
        let samples = if self.case.limits.are_none() { self.case.sample_times.len() } else { 1 };
        !self.wants_snapshots(replica) || (0..samples).all(has_sample)
    }
}

impl Plan {
    /// Refuses a start from a file that the plan's own snapshots could overwrite.
    pub fn require_starts_outside(&self, results: &Path) -> Result<(), WorkflowError> {
        let takes_snapshots = self.cases().iter().any(|planned| planned.wants_snapshots(0));
        let Some(snapshots) = folder_in(results).canonicalize().ok().filter(|_| takes_snapshots) else { return Ok(()) };
        let is_inside = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path.starts_with(&snapshots));
        let Some(planned) = self.cases().iter().find(|planned| planned.case.start.iter().any(is_inside)) else {
            return Ok(());
        };
        let cause = "the file lies among this workflow's own snapshots, which could overwrite it";
        let error = SettingError::new("start", cause, "copy it elsewhere, or choose another folder with --results");
        Err(self.workflow().blame_case(&planned.case, error))
    }
}
