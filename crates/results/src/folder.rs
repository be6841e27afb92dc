//! Reading and replacing a folder's four files as one.
//!
//! New files are written beside the old ones with the ending `.new`. The new manifest appears last, by a rename, and
//! from that moment the new set counts, whether or not each file has been moved into place yet.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::{FORMAT_VERSION, Manifest, Results, ResultsError, tables};

const MANIFEST: &str = "manifest.json";
const RUNS: &str = "runs.parquet";
const SAMPLES: &str = "samples.parquet";
const ARRAYS: &str = "arrays.parquet";
/// In the order that they are moved into place.
const FILES: [&str; 4] = [RUNS, SAMPLES, ARRAYS, MANIFEST];

fn staged(folder: &Path, file: &str) -> PathBuf {
    folder.join(format!("{file}.new"))
}

fn current(folder: &Path, file: &str) -> PathBuf {
    let replacing = staged(folder, MANIFEST).exists() && staged(folder, file).exists();
    if replacing { staged(folder, file) } else { folder.join(file) }
}

/// Moves a complete new set into place, if there is one.
fn settle(folder: &Path) -> Result<(), ResultsError> {
    for file in FILES {
        let (from, to) = (current(folder, file), folder.join(file));
        if from != to {
            fs::rename(&from, &to).map_err(ResultsError::io(&to))?;
        }
    }
    Ok(())
}

pub fn remove_if_there(path: &Path) -> Result<(), ResultsError> {
    if path.exists() { fs::remove_file(path).map_err(ResultsError::io(path)) } else { Ok(()) }
}

/// Removes the four files and nothing else.
pub fn clear(folder: &Path) -> Result<(), ResultsError> {
    settle(folder)?;
    FILES.iter().rev().try_for_each(|file| remove_if_there(&folder.join(file)))
}

/// A table that is there without a manifest, and so is not known to be ours.
pub fn stray_table(folder: &Path) -> Option<PathBuf> {
    FILES.iter().map(|file| folder.join(file)).find(|path| path.exists())
}

impl Results {
    /// Reads a results folder.
    pub fn read(folder: &Path) -> Result<Self, ResultsError> {
        let path = current(folder, MANIFEST);
        if !path.exists() {
            return Err(ResultsError::Missing(folder.to_owned()));
        }
        let manifest: Value = serde_json::from_slice(&fs::read(&path).map_err(ResultsError::io(&path))?)
            .map_err(ResultsError::damaged(&path))?;
        if let Some(version) = manifest["format_version"].as_u64().filter(|&version| version > FORMAT_VERSION) {
            return Err(ResultsError::TooNew(folder.to_owned(), version));
        }
        let manifest: Manifest = serde_json::from_value(manifest).map_err(ResultsError::damaged(&path))?;
        let mut runs = tables::read_runs(&current(folder, RUNS), &manifest.cases)?;
        tables::read_samples(&current(folder, SAMPLES), &manifest.cases, &mut runs)?;
        tables::read_arrays(&current(folder, ARRAYS), &mut runs)?;
        Ok(Self::new(manifest, runs))
    }

    /// Replaces the folder's results. If it is cut short, the folder holds either the old ones or the new.
    pub fn write(&self, folder: &Path) -> Result<(), ResultsError> {
        fs::create_dir_all(folder).map_err(ResultsError::io(folder))?;
        settle(folder)?;
        tables::write_runs(&staged(folder, RUNS), self)?;
        tables::write_samples(&staged(folder, SAMPLES), self)?;
        tables::write_arrays(&staged(folder, ARRAYS), self)?;
        let draft = folder.join("manifest.json.part");
        let text = serde_json::to_string_pretty(self.manifest()).expect("a manifest is plain data") + "\n";
        let written =
            File::create(&draft).and_then(|mut file| file.write_all(text.as_bytes()).and_then(|()| file.sync_all()));
        written.and_then(|()| fs::rename(&draft, staged(folder, MANIFEST))).map_err(ResultsError::io(&draft))?;
        settle(folder)
    }
}
