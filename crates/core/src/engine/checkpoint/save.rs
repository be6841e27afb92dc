//! Saving a run from all its workers.

use std::path::Path;

use super::file::{Writer, checksum, draft_of, stored_bytes};
use super::open_if_same;
use crate::base::{Archive, RunError};
use crate::comm::{Relay, Transport, as_words};
use crate::engine::Stepper;

/// Workers write side by side only if each has this much, so that every second one shares no page of the file.
const LEAST_SHARE_BYTES: u64 = 1 << 20;

pub(crate) struct Saving<'a> {
    pub link: &'a mut dyn Transport,
    pub stepper: &'a mut dyn Stepper,
    pub path: &'a Path,
    pub seed: u64,
}

/// What worker 0 tells the others of the draft that it has begun. It stays all zeros if a relay has the file.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct DraftSummary {
    /// The checksum of the shared record.
    fingerprint: u64,
    shared_bytes: u64,
}

fn relay(link: &mut dyn Transport) -> &mut dyn Relay {
    link.checkpoint_relay().expect("with no file there is a relay")
}

impl<'a> Saving<'a> {
    /// Worker 0's `shared` record counts.
    pub fn save(mut self, shared: &[u64]) -> Result<(), RunError> {
        let is_first = self.link.worker() == 0;
        let has_file = is_first && self.link.checkpoint_relay().is_none();
        let mut writer = if has_file { Some(Writer::create(self.path, self.seed)?) } else { None };
        if is_first {
            self.write(&mut writer, shared)?;
        }
        match self.own_offset(&mut writer, shared)? {
            Some(offset) => self.write_side_by_side(&mut writer, offset)?,
            None if is_first => self.collect(&mut writer)?,
            None => self.hand_over()?,
        }
        match writer {
            Some(writer) => writer.commit(),
            None if is_first => relay(self.link).commit(),
            None => Ok(()),
        }
    }

    fn domains(&self) -> usize {
        self.stepper.carried().len()
    }

    fn record_of(&mut self, nth: usize) -> Vec<u64> {
        Archive::saved(|archive| self.stepper.persist_domain(nth, archive))
    }

    fn write(&mut self, writer: &mut Option<Writer<'_>>, record: &[u64]) -> Result<(), RunError> {
        match writer {
            Some(writer) => writer.record(record),
            None => relay(self.link).write(record),
        }
    }

    fn write_own_domains(&mut self, writer: &mut Option<Writer<'_>>) -> Result<(), RunError> {
        for nth in 0..self.domains() {
            let record = self.record_of(nth);
            self.write(writer, &record)?;
        }
        Ok(())
    }

    /// Where this worker's records go, if all have enough to write and see the draft that worker 0 has begun.
    fn own_offset(&mut self, writer: &mut Option<Writer<'_>>, shared: &[u64]) -> Result<Option<u64>, RunError> {
        let worker = self.link.worker();
        if self.link.workers() == 1 {
            return Ok(None);
        }
        let mut shares = vec![0; self.link.workers()];
        shares[worker] = (0..self.domains()).map(|nth| stored_bytes(self.record_of(nth).len())).sum();
        self.link.all_reduce(&mut shares, &mut [], &mut Vec::new())?;
        if shares.iter().any(|&bytes| bytes < LEAST_SHARE_BYTES) {
            return Ok(None);
        }
        let mut draft = DraftSummary::default();
        if let Some(writer) = writer {
            writer.sync()?;
            draft = DraftSummary { fingerprint: checksum(shared), shared_bytes: stored_bytes(shared.len()) };
        }
        // The others add zeros, so the sum is a broadcast.
        self.link.all_reduce(as_words(&mut draft), &mut [], &mut Vec::new())?;
        let sees_draft =
            draft.shared_bytes > 0 && open_if_same(&draft_of(self.path), self.seed, draft.fingerprint).is_some();
        if self.link.any(!sees_draft)? {
            return Ok(None);
        }
        let earlier_bytes: u64 = shares[..worker].iter().sum();
        Ok(Some(draft.shared_bytes + earlier_bytes))
    }

    /// NFS keeps whole pages on each client, and is consistent only from a close to an open. So neighbours take turns.
    fn write_side_by_side(&mut self, writer: &mut Option<Writer<'a>>, offset: u64) -> Result<(), RunError> {
        for turn in 0..2 {
            if self.link.worker() % 2 == turn {
                if writer.is_some() {
                    self.write_and_sync(writer)?;
                } else {
                    let joined = Writer::join(self.path, offset)?;
                    self.write_and_sync(&mut Some(joined))?;
                }
            }
            self.link.barrier()?;
        }
        Ok(())
    }

    fn write_and_sync(&mut self, writer: &mut Option<Writer<'_>>) -> Result<(), RunError> {
        self.write_own_domains(writer)?;
        writer.as_mut().map_or(Ok(()), Writer::sync)
    }

    /// Worker 0 asks for one record at a time, so that the others' states do not pile up on it.
    fn collect(&mut self, writer: &mut Option<Writer<'_>>) -> Result<(), RunError> {
        let counts = self.link.gather(vec![self.domains() as u64])?.expect("this is worker 0").concat();
        self.write_own_domains(writer)?;
        for (worker, &domains) in counts.iter().enumerate().skip(1) {
            for _ in 0..domains {
                let mut record = Vec::new();
                self.link.send(worker, &[])?;
                self.link.receive(worker, &mut record)?;
                self.write(writer, &record)?;
            }
        }
        Ok(())
    }

    fn hand_over(&mut self) -> Result<(), RunError> {
        self.link.gather(vec![self.domains() as u64])?;
        for nth in 0..self.domains() {
            self.link.receive(0, &mut Vec::new())?;
            let record = self.record_of(nth);
            self.link.send(0, &record)?;
        }
        Ok(())
    }
}
