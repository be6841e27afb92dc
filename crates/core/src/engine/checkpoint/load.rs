//! Loading a run into all its workers.

use std::ops::Range;
use std::path::Path;

use super::file::{Reader, checksum};
use super::{open_if_same, verify};
use crate::base::{Archive, RunError};
use crate::comm::{Transport, as_words};

/// A run's state, as one worker takes it in.
pub(crate) trait Loader {
    fn link(&mut self) -> &mut dyn Transport;

    /// The domains that this worker carries.
    fn carried(&self) -> Range<usize>;

    fn load_shared(&mut self, archive: &mut Archive);

    fn load_domain(&mut self, nth: usize, archive: &mut Archive);
}

/// What worker 0 has found.
struct Opened<'a> {
    /// `None` if a relay has the file.
    reader: Option<Reader<'a>>,
    version: u64,
    shared: Vec<u64>,
}

/// What worker 0 tells the others of it. It stays all zeros if there is no checkpoint.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Summary {
    exists: u64,
    /// 0 if a relay has the file.
    is_file: u64,
    version: u64,
    /// The checksum of the shared record.
    fingerprint: u64,
}

impl<'a> Opened<'a> {
    fn find(link: &mut dyn Transport, path: &'a Path, seed: u64) -> Result<Option<Self>, RunError> {
        if let Some(relay) = link.checkpoint_relay() {
            let Some(version) = relay.open()? else { return Ok(None) };
            return Ok(Some(Self { reader: None, version, shared: relay.read()? }));
        }
        if !path.exists() {
            return Ok(None);
        }
        let mut reader = Reader::open(path, seed)?;
        let version = reader.version();
        let shared = reader.record()?;
        Ok(Some(Self { reader: Some(reader), version, shared }))
    }

    fn summary(&self) -> Summary {
        Summary {
            exists: 1,
            is_file: self.reader.is_some().into(),
            version: self.version,
            fingerprint: checksum(&self.shared),
        }
    }

    fn record(&mut self, link: &mut dyn Transport) -> Result<Vec<u64>, RunError> {
        match &mut self.reader {
            Some(reader) => reader.record(),
            None => link.checkpoint_relay().expect("with no file there is a relay").read(),
        }
    }
}

/// One record of a checkpoint.
enum Record {
    Shared,
    /// The nth of those that the worker carries.
    Domain(usize),
}

fn load_record(loader: &mut dyn Loader, record: Record, mut archive: Archive, path: &Path) -> Result<(), RunError> {
    match record {
        Record::Shared => loader.load_shared(&mut archive),
        Record::Domain(nth) => loader.load_domain(nth, &mut archive),
    }
    if archive.is_from_a_later_release() { Err(super::file::too_new(path)) } else { Ok(()) }
}

/// Damage that one worker finds becomes the error of all, so that they can start again together.
fn agree<T>(link: &mut dyn Transport, path: &Path, found: Result<T, RunError>) -> Result<T, RunError> {
    match found {
        Ok(_) if link.any(false)? => Err(RunError::DamagedCheckpoint(format!("{} is damaged", path.display()))),
        Err(RunError::DamagedCheckpoint(_)) => link.any(true).and(found),
        found => found,
    }
}

/// Returns whether there was a checkpoint.
pub(crate) fn load(loader: &mut dyn Loader, path: &Path, seed: u64) -> Result<bool, RunError> {
    let link = loader.link();
    let found = if link.worker() == 0 { Opened::find(link, path, seed) } else { Ok(None) };
    let opened = agree(link, path, found)?;
    let mut summary = opened.as_ref().map(Opened::summary).unwrap_or_default();
    // The others add zeros, so the sum is a broadcast.
    link.all_reduce(as_words(&mut summary), &mut [], &mut Vec::new())?;
    if summary.exists == 0 {
        return Ok(false);
    }
    let own_file = open_if_same(path, seed, summary.fingerprint).filter(|_| summary.is_file == 1);
    let all_see_the_file = !link.any(own_file.is_none())?;
    if let Some(own) = own_file.filter(|_| all_see_the_file) {
        let read = read_own_part(loader, own.reader, own.shared, path);
        agree(loader.link(), path, read)?;
    } else if let Some(opened) = opened {
        distribute(loader, opened, path, seed)?;
    } else {
        receive(loader, path, summary.version)?;
    }
    Ok(true)
}

fn read_own_part(
    loader: &mut dyn Loader,
    mut reader: Reader<'_>,
    shared: Vec<u64>,
    path: &Path,
) -> Result<(), RunError> {
    let version = reader.version();
    let carried = loader.carried();
    load_record(loader, Record::Shared, Archive::loading_version(shared, version), path)?;
    for _ in 0..carried.start {
        reader.skip_record()?;
    }
    for nth in 0..carried.len() {
        load_record(loader, Record::Domain(nth), Archive::loading_version(reader.record()?, version), path)?;
    }
    Ok(())
}

/// Worker 0 reads every record, and sends the others theirs.
fn distribute(loader: &mut dyn Loader, mut opened: Opened<'_>, path: &Path, seed: u64) -> Result<(), RunError> {
    let own_domains = loader.carried().len();
    let counts = loader.link().gather(vec![own_domains as u64])?.expect("this is worker 0").concat();
    let all_domains = counts.iter().sum::<u64>() as usize;
    // Whoever relays a checkpoint has verified it.
    let verified = if opened.reader.is_some() { verify(path, seed, all_domains) } else { Ok(()) };
    agree(loader.link(), path, verified)?;
    load_record(loader, Record::Shared, Archive::loading_version(opened.shared.clone(), opened.version), path)?;
    for nth in 0..own_domains {
        let record = opened.record(loader.link())?;
        load_record(loader, Record::Domain(nth), Archive::loading_version(record, opened.version), path)?;
    }
    for (worker, &domains) in counts.iter().enumerate().skip(1) {
        loader.link().send(worker, &opened.shared)?;
        for _ in 0..domains {
            let record = opened.record(loader.link())?;
            loader.link().send(worker, &record)?;
        }
    }
    Ok(())
}

/// The other workers' side of [`distribute`].
fn receive(loader: &mut dyn Loader, path: &Path, version: u64) -> Result<(), RunError> {
    let next = |link: &mut dyn Transport| {
        let mut words = Vec::new();
        link.receive(0, &mut words).map(|()| Archive::loading_version(words, version))
    };
    let domains = loader.carried().len();
    loader.link().gather(vec![domains as u64])?;
    agree(loader.link(), path, Ok(()))?;
    let shared = next(loader.link())?;
    load_record(loader, Record::Shared, shared, path)?;
    for nth in 0..domains {
        let domain = next(loader.link())?;
        load_record(loader, Record::Domain(nth), domain, path)?;
    }
    Ok(())
}
