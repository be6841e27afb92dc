//! A run's state in a file, from which any number of workers can go on.
//!
//! The file is 64-bit little-endian words: [`MAGIC`], [`FORMAT_VERSION`], the run's seed, then records, each as its
//! length, its words and their checksum. The first record is what all workers share, and one follows for each domain.
//! Within a record, state lies in named [sections](crate::base::Archive::section), which have versions of their own.
//!
//! Where every worker sees the file, each reads and writes its own records. Otherwise they pass through worker 0, one at
//! a time.

mod file;
mod load;
mod save;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use file::{Reader, Writer, draft_of};
pub(crate) use load::{Loader, load};
pub(crate) use save::Saving;

use crate::base::RunError;

/// "parkmcCP".
pub const MAGIC: u64 = u64::from_le_bytes(*b"parkmcCP");
/// The version of the checkpoint format that this release writes.
pub const FORMAT_VERSION: u64 = crate::base::FORMAT_VERSION;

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

/// A file, read as far as its first record.
struct Started<'a> {
    reader: Reader<'a>,
    shared: Vec<u64>,
}

/// The file, if its first record has this checksum. That record holds the wall-clock time, so the file is then the one
/// that worker 0 has, and no older one on another disk.
fn open_if_same(path: &Path, seed: u64, fingerprint: u64) -> Option<Started<'_>> {
    let mut reader = Reader::open(path, seed).ok()?;
    let shared = reader.record().ok()?;
    (file::checksum(&shared) == fingerprint).then_some(Started { reader, shared })
}

/// Whether the file is a checkpoint in a format that only a later release can read.
pub fn is_from_a_later_release(path: &Path) -> bool {
    let mut header = [0u64; 2];
    let read = File::open(path).and_then(|mut file| file.read_exact(bytemuck::cast_slice_mut(&mut header)));
    let [magic, version] = header;
    read.is_ok() && magic == MAGIC && version > FORMAT_VERSION
}

/// Reads a whole checkpoint of a run on so many domains, and says what is wrong with it, if anything.
pub fn verify(path: &Path, seed: u64, domains: usize) -> Result<(), RunError> {
    let mut reader = Reader::open(path, seed)?;
    // The shared record, and one for each domain.
    for _ in 0..=domains {
        reader.record()?;
    }
    Ok(())
}
