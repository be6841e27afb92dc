//! Reading and replacing a folder's files as one.
//!
//! New files are written beside the old ones with the ending `.new`. The new manifest appears last, by a rename, and
//! from that moment the new set counts, whether or not each file has been moved into place yet.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use parkmc_core::base::disk::{create_folder, sync_folder};
use serde_json::Value;

use crate::{CaseInfo, FORMAT_VERSION, Manifest, Results, ResultsError, Run, averages, samples_table, tables};

const MANIFEST: &str = "manifest.json";
const CHECKSUMS: &str = "crc32";
const RUNS: &str = "runs.parquet";
const SAMPLES: &str = "samples.parquet";
const ARRAYS: &str = "arrays.parquet";
/// It follows from the others, and is never read.
const AVERAGES: &str = "averages.parquet";
const FILES: [&str; 5] = [RUNS, SAMPLES, ARRAYS, AVERAGES, MANIFEST];

fn staged(folder: &Path, file: &str) -> PathBuf {
    folder.join(format!("{file}.new"))
}

/// Where the version of a file that counts is just now.
fn current(folder: &Path, file: &str) -> PathBuf {
    let replacing = staged(folder, MANIFEST).exists() && staged(folder, file).exists();
    if replacing { staged(folder, file) } else { folder.join(file) }
}

fn sync(folder: &Path) -> Result<(), ResultsError> {
    sync_folder(folder).map_err(ResultsError::io(folder))
}

/// Moves a complete new set into place, if there is one. A crash can keep a later rename and lose an earlier, so each
/// stage is synced before the next.
fn finish_replacing(folder: &Path) -> Result<(), ResultsError> {
    if !staged(folder, MANIFEST).exists() {
        return Ok(());
    }
    for stage in [&[RUNS, SAMPLES, ARRAYS, AVERAGES][..], &[MANIFEST]] {
        sync(folder)?;
        for file in stage.iter().filter(|file| staged(folder, file).exists()) {
            let place = folder.join(file);
            fs::rename(staged(folder, file), &place).map_err(ResultsError::io(&place))?;
        }
    }
    sync(folder)
}

pub fn remove_if_there(path: &Path) -> Result<(), ResultsError> {
    if path.exists() { fs::remove_file(path).map_err(ResultsError::io(path)) } else { Ok(()) }
}

/// Removes the tables and the manifest, and nothing else.
pub fn clear(folder: &Path) -> Result<(), ResultsError> {
    finish_replacing(folder)?;
    for file in FILES.iter().rev() {
        remove_if_there(&folder.join(file))?;
    }
    Ok(())
}

/// A table that is there without a manifest, and so is not known to be ours.
pub fn stray_table(folder: &Path) -> Option<PathBuf> {
    FILES.iter().map(|file| folder.join(file)).find(|path| path.exists())
}

fn checksum(path: &Path) -> Result<String, ResultsError> {
    let bytes = fs::read(path).map_err(ResultsError::damaged(path))?;
    Ok(format!("{:08x}", crc32fast::hash(&bytes)))
}

/// What `manifest.json` holds.
pub struct ManifestFile {
    pub manifest: Manifest,
    /// By the name of each table's file.
    checksums: Value,
}

pub fn read_manifest(folder: &Path) -> Result<ManifestFile, ResultsError> {
    let path = current(folder, MANIFEST);
    if !path.exists() {
        return Err(ResultsError::Missing(folder.to_owned()));
    }
    let bytes = fs::read(&path).map_err(ResultsError::io(&path))?;
    let manifest: Value = serde_json::from_slice(&bytes).map_err(ResultsError::damaged(&path))?;
    if let Some(version) = manifest["format_version"].as_u64().filter(|&version| version > FORMAT_VERSION) {
        return Err(ResultsError::TooNew(folder.to_owned(), version));
    }
    let checksums = manifest[CHECKSUMS].clone();
    let manifest = serde_json::from_value(manifest).map_err(ResultsError::damaged(&path))?;
    Ok(ManifestFile { manifest, checksums })
}

/// Writes the new manifest, after the new tables. From then on the new set counts.
fn stage_manifest(folder: &Path, manifest: &Manifest) -> Result<(), ResultsError> {
    let mut manifest = serde_json::to_value(manifest).expect("a manifest is plain data");
    for file in [RUNS, SAMPLES, ARRAYS] {
        manifest[CHECKSUMS][file] = checksum(&staged(folder, file))?.into();
    }
    let draft = folder.join("manifest.json.part");
    write_synced(&draft, &format!("{manifest:#}\n")).map_err(ResultsError::io(&draft))?;
    sync(folder)?;
    fs::rename(&draft, staged(folder, MANIFEST)).map_err(ResultsError::io(&draft))
}

pub fn write_synced(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::create(path)?;
    file.write_all(text.as_bytes())?;
    file.sync_all()
}

/// The runs that are whole in the tables. A table that is not as it was written is named in `warnings`, and kept under
/// another name.
pub fn salvage(folder: &Path, stored: &ManifestFile, warnings: &mut Vec<String>) -> Result<Vec<Run>, ResultsError> {
    let ManifestFile { manifest, checksums } = stored;
    finish_replacing(folder)?;
    let mut is_whole = |file: &str| {
        let path = folder.join(file);
        if checksum(&path).is_ok_and(|found| checksums[file] == found) {
            return true;
        }
        let fate = if fs::rename(&path, folder.join(format!("{file}.damaged"))).is_ok() {
            format!("damaged, and is kept as {file}.damaged")
        } else {
            "missing".to_owned()
        };
        warnings.push(format!("{} is {fate}; its runs are done again", path.display()));
        false
    };
    // All three are checked, so that each damaged one is set aside.
    let has_runs = is_whole(RUNS);
    let has_samples = is_whole(SAMPLES);
    let has_arrays = is_whole(ARRAYS);
    if !has_runs || !has_samples {
        return Ok(Vec::new());
    }
    let mut runs = read_runs(folder, manifest, has_arrays)?;
    // Whoever wants a lattice model's picture or errors sees that they are gone.
    runs.retain(|run| has_arrays || manifest.cases[run.case].has_model());
    Ok(runs)
}

fn read_runs(folder: &Path, manifest: &Manifest, with_arrays: bool) -> Result<Vec<Run>, ResultsError> {
    let mut runs = tables::read_runs(&current(folder, RUNS), &manifest.cases)?;
    samples_table::read(&current(folder, SAMPLES), &manifest.cases, &mut runs)?;
    if with_arrays {
        tables::read_arrays(&current(folder, ARRAYS), &mut runs)?;
    }
    Ok(runs)
}

impl Results {
    /// Reads a results folder.
    pub fn read(folder: &Path) -> Result<Self, ResultsError> {
        let manifest = read_manifest(folder)?.manifest;
        let runs = read_runs(folder, &manifest, true)?;
        Ok(Self::new(manifest, runs))
    }

    /// Replaces the folder's results. If it is cut short, the folder holds either the old ones or the new.
    pub fn write(&self, folder: &Path) -> Result<(), ResultsError> {
        create_folder(folder).map_err(ResultsError::io(folder))?;
        finish_replacing(folder)?;
        tables::write_runs(&staged(folder, RUNS), self)?;
        samples_table::write(&staged(folder, SAMPLES), self)?;
        tables::write_arrays(&staged(folder, ARRAYS), self)?;
        if self.manifest().cases.iter().any(CaseInfo::is_steady) {
            averages::write(&staged(folder, AVERAGES), self)?;
        }
        stage_manifest(folder, self.manifest())?;
        finish_replacing(folder)
    }
}
