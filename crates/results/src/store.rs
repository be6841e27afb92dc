use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use parkmc_core::base::disk::create_folder;
use serde::{Deserialize, Serialize};

use crate::journal::Journal;
use crate::{CaseInfo, FORMAT_VERSION, Manifest, Results, ResultsError, Run, folder};

#[derive(Serialize, Deserialize)]
struct Line<R> {
    format_version: u64,
    case_key: String,
    run: R,
}

/// A line's last entry is the checksum of all that comes before this.
const CHECKSUM_KEY: &str = r#","crc32":"#;

fn checksum_entry(before: &str) -> String {
    format!("{CHECKSUM_KEY}\"{:08x}\"}}\n", crc32fast::hash(before.as_bytes()))
}

impl Line<&Run> {
    fn text(&self) -> String {
        let mut text = serde_json::to_string(self).expect("a run is plain data");
        text.pop();
        let entry = checksum_entry(&text);
        text + &entry
    }
}

impl Line<Run> {
    /// `None` if it is damaged. One from a release that wrote no checksums is taken as it is.
    fn read(bytes: &[u8]) -> Option<Self> {
        let text = std::str::from_utf8(bytes).ok()?;
        if let Some(end) = text.rfind(CHECKSUM_KEY)
            && text[end..].trim_end() != checksum_entry(&text[..end]).trim_end()
        {
            return None;
        }
        serde_json::from_str(text).ok()
    }
}

/// A run from an earlier start, whose case may have had another number then.
struct FoundRun {
    case_key: String,
    run: Run,
}

/// A results folder that runs are being added to. It holds the folder against other programs.
#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
    journal: Journal,
    manifest: Manifest,
    /// The manifest in the folder, if it has one and no run has been added since.
    stored: Option<Manifest>,
    /// By case and replica.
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
        create_folder(folder).map_err(ResultsError::io(folder))?;
        let mut warnings = Vec::new();
        let mut journal = Journal::open(folder, &mut warnings)?;
        if fresh {
            folder::clear(folder)?;
            let checkpoints = Self::checkpoints_in(folder);
            if checkpoints.exists() {
                fs::remove_dir_all(&checkpoints).map_err(ResultsError::io(&checkpoints))?;
            }
            journal.clear()?;
        }
        let mut store =
            Self { folder: folder.to_owned(), journal, manifest, stored: None, runs: BTreeMap::new(), warnings };
        let mut found = store.runs_in_tables()?;
        found.extend(store.runs_in_journal()?);
        store.adopt(found)?;
        Ok(store)
    }

    /// The folder that it has open.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where a results folder's unfinished runs are saved.
    pub fn checkpoints_in(folder: &Path) -> PathBuf {
        folder.join("checkpoints")
    }

    /// What was found damaged or unsafe on opening.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn runs_in_tables(&mut self) -> Result<Vec<FoundRun>, ResultsError> {
        let stored = match folder::read_manifest(&self.folder) {
            Err(ResultsError::Missing(_)) => {
                return match folder::stray_table(&self.folder) {
                    Some(path) => Err(ResultsError::damaged(&path)("it has no manifest.json beside it")),
                    None => Ok(Vec::new()),
                };
            }
            read => read?,
        };
        let cases = &stored.manifest.cases;
        let ours: HashSet<String> = self.manifest.cases.iter().map(|case| case.key.clone()).collect();
        let mut has_foreign_cases = false;
        for case in cases.iter().filter(|case| !ours.contains(&case.key)) {
            // No workflow lists an imported case, so it is carried over.
            if case.is_imported() {
                self.manifest.cases.push(case.clone());
            } else {
                has_foreign_cases = true;
            }
        }
        let earlier_warnings = self.warnings.len();
        // Another workflow's folder must be left as it is, damaged or not.
        let runs = if has_foreign_cases {
            let (_, runs) = Results::read(&self.folder)?.into_parts();
            runs
        } else {
            folder::salvage(&self.folder, &stored, &mut self.warnings)?
        };
        let found = runs.into_iter().map(|run| FoundRun { case_key: cases[run.case].key.clone(), run }).collect();
        let is_undamaged = self.warnings.len() == earlier_warnings;
        self.stored = is_undamaged.then_some(stored.manifest);
        Ok(found)
    }

    fn runs_in_journal(&mut self) -> Result<Vec<FoundRun>, ResultsError> {
        let bytes = self.journal.read()?;
        let mut runs = Vec::new();
        for (text, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            let Some(line) = Line::read(text) else {
                self.warnings
                    .push(format!("{}:{number} is damaged; its run is done again", self.journal.path().display()));
                continue;
            };
            if line.format_version > FORMAT_VERSION {
                return Err(ResultsError::TooNew(self.folder.clone(), line.format_version));
            }
            self.stored = None;
            runs.push(FoundRun { case_key: line.case_key, run: line.run });
        }
        Ok(runs)
    }

    /// Files each run under the number that its case has now.
    fn adopt(&mut self, found: Vec<FoundRun>) -> Result<(), ResultsError> {
        let mut numbers: HashMap<&str, Vec<usize>> = HashMap::new();
        for (number, case) in self.manifest.cases.iter().enumerate() {
            numbers.entry(&case.key).or_default().push(number);
        }
        let foreign = found.iter().filter(|found| !numbers.contains_key(found.case_key.as_str())).count();
        if foreign > 0 {
            return Err(ResultsError::Foreign(self.folder.clone(), foreign));
        }
        for FoundRun { case_key, run } in found {
            // Twin cases share a key, and each keeps its own runs.
            let twins = &numbers[case_key.as_str()];
            let case = if twins.contains(&run.case) { run.case } else { twins[0] };
            self.runs.insert((case, run.replica), Run { case, ..run });
        }
        Ok(())
    }

    /// The finished run of this case and replica.
    pub fn run(&self, case: usize, replica: u32) -> Option<&Run> {
        self.runs.get(&(case, replica))
    }

    /// Stores a finished run at once, in the place of any earlier one of its case and replica.
    pub fn add(&mut self, run: Run) -> Result<(), ResultsError> {
        let line =
            Line { format_version: FORMAT_VERSION, case_key: self.manifest.cases[run.case].key.clone(), run: &run };
        self.journal.append(&line.text())?;
        // The run's checkpoint is deleted next, and must not be the only copy that a crash would have left.
        if Self::checkpoints_in(&self.folder).exists() {
            self.journal.sync()?;
        }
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
        self.journal.require_folder()?;
        // With nothing added, the credit stays with the program and the machine that did the work.
        if let Some(stored) = &self.stored {
            self.manifest.program = stored.program.clone();
            self.manifest.machine = stored.machine.clone();
            self.manifest.keep_gpus_of(stored);
        }
        let results = Results::new(self.manifest, self.runs.into_values().collect());
        // Writing the averages again also mends a table that was lost.
        let has_averages = results.manifest().cases.iter().any(CaseInfo::is_steady);
        if has_averages || self.stored.as_ref() != Some(results.manifest()) {
            results.write(&self.folder)?;
        }
        self.journal.remove()?;
        // This fails, as it should, while a run is still saved there.
        let _ = fs::remove_dir(Self::checkpoints_in(&self.folder));
        Ok(results)
    }
}
