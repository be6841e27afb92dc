//! The runs that have finished since the tables were last written, one JSON object a line. The file is also the
//! folder's lock.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use parkmc_core::base::disk::sync_folder;

use crate::lease::Lease;
use crate::{ResultsError, folder};

const FILE: &str = "journal.jsonl";

#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    lease: Lease,
    /// Not opened for appending, since Windows could then not shorten it.
    file: File,
}

fn open_file(path: &Path) -> Result<File, ResultsError> {
    File::options().create(true).truncate(false).read(true).write(true).open(path).map_err(ResultsError::io(path))
}

impl Journal {
    pub fn open(folder: &Path, warnings: &mut Vec<String>) -> Result<Self, ResultsError> {
        let path = folder.join(FILE);
        let busy = || ResultsError::Busy(folder.to_owned());
        let file = open_file(&path)?;
        let has_lock = match file.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => return Err(busy()),
            Err(TryLockError::Error(error)) => {
                warnings.push(format!(
                    "{} is on a file system without locks ({error}), so only the file owner.lock keeps other runs out",
                    folder.display()
                ));
                false
            }
        };
        // Syncing after each quick run would take longer than the run.
        let unsynced = file.try_clone().map_err(ResultsError::io(&path))?;
        let lease = Lease::take(folder, has_lock, move || drop(unsynced.sync_data()))?;
        // An owner that was just finishing has removed the file that we opened.
        if !path.exists() {
            return Err(busy());
        }
        sync_folder(folder).map_err(ResultsError::io(folder))?;
        Ok(Self { path, lease, file })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Fails if another program has taken the folder.
    pub fn require_folder(&self) -> Result<(), ResultsError> {
        if self.lease.is_lost() { Err(ResultsError::Busy(self.path.with_file_name(""))) } else { Ok(()) }
    }

    fn cut_to(&mut self, length: u64) -> io::Result<()> {
        self.file.set_len(length)?;
        self.file.seek(SeekFrom::Start(length)).map(drop)
    }

    pub fn clear(&mut self) -> Result<(), ResultsError> {
        self.cut_to(0).map_err(ResultsError::io(&self.path))
    }

    /// Its whole lines. A program that was killed in mid-write leaves half a line, which is dropped.
    pub fn read(&mut self) -> Result<Vec<u8>, ResultsError> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes).map_err(ResultsError::io(&self.path))?;
        let last_newline = bytes.iter().rposition(|&byte| byte == b'\n');
        bytes.truncate(last_newline.map_or(0, |last| last + 1));
        self.cut_to(bytes.len() as u64).map_err(ResultsError::io(&self.path))?;
        Ok(bytes)
    }

    /// The line reaches the disk within a second.
    pub fn append(&mut self, line: &str) -> Result<(), ResultsError> {
        self.require_folder()?;
        let length = self.file.stream_position().map_err(ResultsError::io(&self.path))?;
        let written = self.file.write_all(line.as_bytes());
        if written.is_err() {
            // On a full disk, half a line must not stay in front of the next.
            let _ = self.cut_to(length);
        }
        written.map_err(ResultsError::io(&self.path))
    }

    pub fn sync(&self) -> Result<(), ResultsError> {
        self.file.sync_data().map_err(ResultsError::io(&self.path))
    }

    pub fn remove(self) -> Result<(), ResultsError> {
        folder::remove_if_there(&self.path)
    }
}
