use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs::{self, File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::{FORMAT_VERSION, Manifest, Results, ResultsError, Run, folder};

/// Runs that have finished since the tables were last written, one JSON object a line. It is also the folder's lock.
const JOURNAL: &str = "journal.jsonl";

#[derive(Serialize, Deserialize)]
struct Line<R> {
    format_version: u64,
    case_key: String,
    run: R,
}

/// A results folder that runs are being added to. It holds the folder against other processes.
#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
    journal: File,
    manifest: Manifest,
    /// The manifest in the folder, if it has one and no run has been added since.
    stored: Option<Manifest>,
    runs: BTreeMap<(usize, u32), Run>,
    warnings: Vec<String>,
}

impl Store {
    /// Opens a folder for the manifest's cases. It keeps the runs that are there, whatever their cases' numbers were,
    /// and refuses if some belong to no case; `fresh` discards them all instead.
    pub fn open(folder: &Path, manifest: Manifest, fresh: bool) -> Result<Self, ResultsError> {
        if folder.is_file() {
            return Err(ResultsError::io(folder)(
                "results need a folder, and this is a file\n  help: choose another with --results",
            ));
        }
        fs::create_dir_all(folder).map_err(ResultsError::io(folder))?;
        let path = folder.join(JOURNAL);
        let journal =
            File::options().create(true).read(true).append(true).open(&path).map_err(ResultsError::io(&path))?;
        // Some cluster file systems have no locks. That is no reason to refuse to run.
        if let Err(TryLockError::WouldBlock) = journal.try_lock() {
            return Err(ResultsError::Busy(folder.to_owned()));
        }
        if fresh {
            folder::clear(folder)?;
            let checkpoints = Self::checkpoints_in(folder);
            if checkpoints.exists() {
                fs::remove_dir_all(&checkpoints).map_err(ResultsError::io(&checkpoints))?;
            }
            journal.set_len(0).map_err(ResultsError::io(&path))?;
        }
        let mut store = Self {
            folder: folder.to_owned(),
            journal,
            manifest,
            stored: None,
            runs: BTreeMap::new(),
            warnings: Vec::new(),
        };
        let mut found = store.runs_in_tables()?;
        found.extend(store.runs_in_journal()?);
        store.adopt(found)?;
        Ok(store)
    }

    /// Where a results folder's unfinished runs are saved.
    pub fn checkpoints_in(folder: &Path) -> PathBuf {
        folder.join("checkpoints")
    }

    /// What was found damaged on opening.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn runs_in_tables(&mut self) -> Result<Vec<(String, Run)>, ResultsError> {
        let (manifest, checksums) = match folder::read_manifest(&self.folder) {
            Err(ResultsError::Missing(_)) => {
                return folder::stray_table(&self.folder).map_or(Ok(Vec::new()), |path| {
                    Err(ResultsError::damaged(&path)("it has no manifest.json beside it"))
                });
            }
            read => read?,
        };
        let ours: HashSet<String> = self.manifest.cases.iter().map(|case| case.key.clone()).collect();
        let (imported, others): (Vec<_>, Vec<_>) =
            manifest.cases.iter().filter(|case| !ours.contains(&case.key)).partition(|case| case.is_imported());
        self.manifest.cases.extend(imported.into_iter().cloned());
        // Another workflow's folder must be left as it is, damaged or not.
        let runs = if others.is_empty() {
            folder::salvage(&self.folder, &manifest, &checksums, &mut self.warnings)?
        } else {
            Results::read(&self.folder)?.into_parts().1
        };
        let keyed = runs.into_iter().map(|run| (manifest.cases[run.case].key.clone(), run)).collect();
        self.stored = Some(manifest).filter(|_| self.warnings.is_empty());
        Ok(keyed)
    }

    fn runs_in_journal(&mut self) -> Result<Vec<(String, Run)>, ResultsError> {
        let (path, mut bytes) = (self.folder.join(JOURNAL), Vec::new());
        self.journal.read_to_end(&mut bytes).map_err(ResultsError::io(&path))?;
        // A process that was killed in mid-write leaves half a line. That run is done again.
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        self.journal.set_len(whole as u64).map_err(ResultsError::io(&path))?;
        let mut runs = Vec::new();
        for (text, number) in bytes[..whole].split_inclusive(|&byte| byte == b'\n').zip(1..) {
            let Ok(line) = serde_json::from_slice::<Line<Run>>(text) else {
                self.warnings.push(format!("{}:{number} is damaged; its run is done again", path.display()));
                continue;
            };
            if line.format_version > FORMAT_VERSION {
                return Err(ResultsError::TooNew(self.folder.clone(), line.format_version));
            }
            self.stored = None;
            runs.push((line.case_key, line.run));
        }
        Ok(runs)
    }

    fn adopt(&mut self, found: Vec<(String, Run)>) -> Result<(), ResultsError> {
        let mut numbers: HashMap<&str, Vec<usize>> = HashMap::new();
        for (number, case) in self.manifest.cases.iter().enumerate() {
            numbers.entry(&case.key).or_default().push(number);
        }
        let foreign = found.iter().filter(|(key, _)| !numbers.contains_key(key.as_str())).count();
        if foreign > 0 {
            return Err(ResultsError::Foreign(self.folder.clone(), foreign));
        }
        for (key, run) in found {
            // Twin cases share a key, and each keeps its own runs.
            let twins = &numbers[key.as_str()];
            let case = if twins.contains(&run.case) { run.case } else { twins[0] };
            self.runs.insert((case, run.replica), Run { case, ..run });
        }
        Ok(())
    }

    /// The finished run of this case and replica.
    pub fn run(&self, case: usize, replica: u32) -> Option<&Run> {
        self.runs.get(&(case, replica))
    }

    /// Stores a finished run at once.
    pub fn add(&mut self, run: Run) -> Result<(), ResultsError> {
        let line =
            Line { format_version: FORMAT_VERSION, case_key: self.manifest.cases[run.case].key.clone(), run: &run };
        let line = serde_json::to_string(&line).expect("a run is plain data") + "\n";
        let length = self.journal.metadata().map(|metadata| metadata.len());
        // On a full disk, half a line must not stay in front of the next.
        let written = self
            .journal
            .write_all(line.as_bytes())
            .inspect_err(|_| drop(length.and_then(|length| self.journal.set_len(length))));
        written.map_err(ResultsError::io(&self.folder.join(JOURNAL)))?;
        self.add_unsaved(run);
        Ok(())
    }

    /// Adds a run that is stored only by [`Self::finish`], together with its case.
    pub fn add_unsaved(&mut self, run: Run) {
        self.stored = None;
        self.runs.insert((run.case, run.replica), run);
    }

    /// Writes the tables and the manifest, and returns all the runs.
    pub fn finish(mut self) -> Result<Results, ResultsError> {
        // With nothing added, the credit stays with the program and the machine that did the work.
        if let Some(stored) = &self.stored {
            (self.manifest.program, self.manifest.machine) = (stored.program.clone(), stored.machine.clone());
        }
        let results = Results::new(self.manifest, self.runs.into_values().collect());
        if self.stored.as_ref() != Some(results.manifest()) {
            results.write(&self.folder)?;
        }
        folder::remove_if_there(&self.folder.join(JOURNAL))?;
        // This fails, as it should, while a run is still saved there.
        let _ = fs::remove_dir(Self::checkpoints_in(&self.folder));
        Ok(results)
    }
}
