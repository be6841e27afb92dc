//! A run's state in a file, from which any number of workers can go on.
//!
//! The file is 64-bit little-endian words: [`MAGIC`], [`FORMAT_VERSION`], the run's seed, then records, each as its
//! length, its words and their checksum. The first record is what all workers share, and one follows for each domain.
//! Only worker 0 touches the file, a record at a time.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::RunError;
use crate::random::derive;

/// "parkmcCP".
pub const MAGIC: u64 = u64::from_le_bytes(*b"parkmcCP");
/// The version of the checkpoint format that this release writes.
pub const FORMAT_VERSION: u64 = 3;

/// Where and when a run saves its state. If the file is there when the run starts, the run goes on from it.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoints<'a> {
    /// The file.
    pub path: &'a Path,
    /// The wall-clock time between saves.
    pub interval: Duration,
    /// Once this is set, the run saves and ends with [`RunError::Interrupted`].
    pub stop: &'a AtomicBool,
}

fn checksum(words: &[u64]) -> u64 {
    words.iter().fold(words.len() as u64, |sum, &word| derive(sum, word))
}

fn failed(path: &Path) -> impl Fn(io::Error) -> RunError {
    move |error| RunError::Failed(format!("{}: {error}", path.display()))
}

/// Writes beside the file, and replaces it only once all is on disk.
pub(crate) struct Writer<'a> {
    path: &'a Path,
    draft: PathBuf,
    file: BufWriter<File>,
}

impl<'a> Writer<'a> {
    pub fn create(path: &'a Path, seed: u64) -> Result<Self, RunError> {
        let draft = path.with_extension("part");
        let file = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| File::create(&draft))
            .map_err(failed(&draft))?;
        let mut writer = Self { path, draft, file: BufWriter::new(file) };
        writer.words(&[MAGIC, FORMAT_VERSION, seed])?;
        Ok(writer)
    }

    fn words(&mut self, words: &[u64]) -> Result<(), RunError> {
        self.file.write_all(bytemuck::cast_slice(words)).map_err(failed(&self.draft))
    }

    pub fn record(&mut self, words: &[u64]) -> Result<(), RunError> {
        [&[words.len() as u64], words, &[checksum(words)]].into_iter().try_for_each(|part| self.words(part))
    }

    pub fn commit(mut self) -> Result<(), RunError> {
        let stored = self.file.flush().and_then(|()| self.file.get_ref().sync_all());
        stored.and_then(|()| fs::rename(&self.draft, self.path)).map_err(failed(&self.draft))
    }
}

pub(crate) struct Reader<'a> {
    path: &'a Path,
    file: BufReader<File>,
    words_left: u64,
    pub version: u64,
}

impl<'a> Reader<'a> {
    /// The file and the seed of its run.
    pub fn open(path: &'a Path) -> Result<(Self, u64), RunError> {
        let file = File::open(path).map_err(failed(path))?;
        let words_left = file.metadata().map_err(failed(path))?.len() / 8;
        let mut reader = Self { path, words_left, file: BufReader::new(file), version: 0 };
        match reader.words(3)?[..] {
            [MAGIC, version @ ..=FORMAT_VERSION, seed] => Ok((Self { version, ..reader }, seed)),
            [MAGIC, ..] => {
                Err(reader.refuse("was written by a later release; update parkmc, or start over with --fresh"))
            }
            _ => Err(reader.refuse("is not a checkpoint")),
        }
    }

    pub fn refuse(&self, cause: &str) -> RunError {
        RunError::Failed(format!("{} {cause}", self.path.display()))
    }

    fn words(&mut self, count: u64) -> Result<Vec<u64>, RunError> {
        self.words_left = self.words_left.checked_sub(count).ok_or_else(|| self.refuse("is cut short"))?;
        let mut words = vec![0; count as usize];
        self.file.read_exact(bytemuck::cast_slice_mut(&mut words)).map_err(failed(self.path))?;
        Ok(words)
    }

    pub fn record(&mut self) -> Result<Vec<u64>, RunError> {
        let length = self.words(1)?[0];
        let words = self.words(length)?;
        if self.words(1)?[0] == checksum(&words) { Ok(words) } else { Err(self.refuse("fails its checksum")) }
    }
}

/// Whether the file is a checkpoint in a format that only a later release can read.
pub fn is_from_a_later_release(path: &Path) -> bool {
    let mut header = [0u64; 2];
    let read = File::open(path).and_then(|mut file| file.read_exact(bytemuck::cast_slice_mut(&mut header)));
    read.is_ok() && header[0] == MAGIC && header[1] > FORMAT_VERSION
}

/// Reads a whole checkpoint of a run on so many domains, and says what is wrong with it, if anything.
pub fn verify(path: &Path, seed: u64, domains: usize) -> Result<(), RunError> {
    let (mut reader, stored_seed) = Reader::open(path)?;
    if stored_seed != seed {
        return Err(reader.refuse("belongs to another run"));
    }
    (0..=domains).try_for_each(|_| reader.record().map(drop))
}
