//! Reading and writing a checkpoint's records.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::{FORMAT_VERSION, MAGIC};
use crate::base::RunError;
use crate::base::disk::{create_folder, sync_folder_of};
use crate::base::random::derive;

const WORD_BYTES: u64 = 8;
const HEADER_WORDS: u64 = 3;

pub(super) fn checksum(words: &[u64]) -> u64 {
    words.iter().fold(words.len() as u64, |sum, &word| derive(sum, word))
}

/// What a record of so many words takes in the file, with its length and its checksum.
pub(super) fn stored_bytes(words: usize) -> u64 {
    (words as u64 + 2) * WORD_BYTES
}

fn failed(path: &Path) -> impl Fn(io::Error) -> RunError {
    move |error| RunError::Failed(format!("{}: {error}", path.display()))
}

pub(super) fn too_new(path: &Path) -> RunError {
    let path = path.display();
    RunError::Failed(format!("{path} was written by a later release; update parkmc, or start over with --fresh"))
}

/// Where a checkpoint is written before it takes its name.
pub fn draft_of(path: &Path) -> PathBuf {
    path.with_extension("part")
}

/// Writes beside a checkpoint, and replaces it only once all is on disk.
pub struct Writer<'a> {
    path: &'a Path,
    draft: PathBuf,
    file: BufWriter<File>,
}

impl<'a> Writer<'a> {
    /// Starts the checkpoint of the run with this seed.
    pub fn create(path: &'a Path, seed: u64) -> Result<Self, RunError> {
        let draft = draft_of(path);
        if let Some(folder) = path.parent() {
            create_folder(folder).map_err(failed(&draft))?;
        }
        let file = File::create(&draft).map_err(failed(&draft))?;
        let mut writer = Self { path, draft, file: BufWriter::new(file) };
        writer.words(&[MAGIC, FORMAT_VERSION, seed])?;
        Ok(writer)
    }

    /// Writes into another worker's draft, so many bytes after its header.
    pub(super) fn join(path: &'a Path, offset: u64) -> Result<Self, RunError> {
        let draft = draft_of(path);
        let mut file = File::options().write(true).open(&draft).map_err(failed(&draft))?;
        file.seek(SeekFrom::Start(HEADER_WORDS * WORD_BYTES + offset)).map_err(failed(&draft))?;
        Ok(Self { path, draft, file: BufWriter::new(file) })
    }

    fn words(&mut self, words: &[u64]) -> Result<(), RunError> {
        self.file.write_all(bytemuck::cast_slice(words)).map_err(failed(&self.draft))
    }

    /// Adds a record.
    pub fn record(&mut self, words: &[u64]) -> Result<(), RunError> {
        self.words(&[words.len() as u64])?;
        self.words(words)?;
        self.words(&[checksum(words)])
    }

    pub(super) fn sync(&mut self) -> Result<(), RunError> {
        self.file.flush().map_err(failed(&self.draft))?;
        self.file.get_ref().sync_all().map_err(failed(&self.draft))
    }

    /// Puts the new checkpoint in the place of the old.
    pub fn commit(mut self) -> Result<(), RunError> {
        self.sync()?;
        // Windows may refuse to rename an open file.
        drop(self.file);
        fs::rename(&self.draft, self.path).map_err(failed(&self.draft))?;
        sync_folder_of(self.path).map_err(failed(&self.draft))
    }
}

/// Reads a checkpoint a record at a time.
pub struct Reader<'a> {
    path: &'a Path,
    file: BufReader<File>,
    words_left: u64,
    version: u64,
}

impl<'a> Reader<'a> {
    /// Opens the checkpoint of the run with this seed.
    pub fn open(path: &'a Path, seed: u64) -> Result<Self, RunError> {
        let file = File::open(path).map_err(failed(path))?;
        let words_left = file.metadata().map_err(failed(path))?.len() / WORD_BYTES;
        let mut reader = Self { path, words_left, file: BufReader::new(file), version: 0 };
        match reader.words(HEADER_WORDS)?[..] {
            [MAGIC, version @ ..=FORMAT_VERSION, stored] if stored == seed => Ok(Self { version, ..reader }),
            [MAGIC, ..=FORMAT_VERSION, _] => Err(reader.damaged("belongs to another run")),
            [MAGIC, ..] => Err(too_new(path)),
            _ => Err(reader.damaged("is not a checkpoint")),
        }
    }

    /// The version of its format.
    pub fn version(&self) -> u64 {
        self.version
    }

    fn damaged(&self, cause: &str) -> RunError {
        RunError::DamagedCheckpoint(format!("{} {cause}", self.path.display()))
    }

    /// Counts off words before they are read, so that a damaged length cannot ask for more memory than the file has.
    fn claim(&mut self, count: u64) -> Result<(), RunError> {
        self.words_left = self.words_left.checked_sub(count).ok_or_else(|| self.damaged("is cut short"))?;
        Ok(())
    }

    fn words(&mut self, count: u64) -> Result<Vec<u64>, RunError> {
        self.claim(count)?;
        let mut words = vec![0; count as usize];
        self.file.read_exact(bytemuck::cast_slice_mut(&mut words)).map_err(failed(self.path))?;
        Ok(words)
    }

    fn word(&mut self) -> Result<u64, RunError> {
        Ok(self.words(1)?[0])
    }

    /// The next record.
    pub fn record(&mut self) -> Result<Vec<u64>, RunError> {
        let length = self.word()?;
        let words = self.words(length)?;
        let stored_checksum = self.word()?;
        if stored_checksum == checksum(&words) { Ok(words) } else { Err(self.damaged("fails its checksum")) }
    }

    pub(super) fn skip_record(&mut self) -> Result<(), RunError> {
        let length = self.word()?;
        let with_checksum = length.saturating_add(1);
        self.claim(with_checksum)?;
        self.file.seek_relative((with_checksum * WORD_BYTES) as i64).map_err(failed(self.path))
    }
}
