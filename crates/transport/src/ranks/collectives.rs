//! Reductions, barriers, gathers and broadcasts, by MPI's own operations.

use std::ffi::{c_int, c_void};

use mpi::collective::{CommunicatorCollectives, Root, SystemOperation, UnsafeUserOperation};
use mpi::datatype::{Equivalence, MutView, PartitionMut, UserDatatype, View};
use mpi::ffi::MPI_Datatype;
use mpi::topology::Communicator;
use parkmc_core::base::RunError;
use parkmc_core::comm::{Collectives, Transport};

use super::Ranks;
use super::link::PIECE_WORDS;

/// A value with what to do with it. MPI may split a reduction anywhere between two of these.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Term {
    is_maximum: u64,
    value: u64,
}

unsafe extern "C" fn combine(theirs: *mut c_void, ours: *mut c_void, count: *mut c_int, _: *mut MPI_Datatype) {
    // SAFETY: MPI passes two separate arrays of `count` elements of the datatype, which is a `Term`. It does not
    // promise to align them.
    unsafe {
        for position in 0..*count as usize {
            let other = theirs.cast::<Term>().add(position).read_unaligned();
            let slot = ours.cast::<Term>().add(position);
            let own = slot.read_unaligned();
            let value =
                if own.is_maximum == 1 { own.value.max(other.value) } else { own.value.wrapping_add(other.value) };
            slot.write_unaligned(Term { value, ..own });
        }
    }
}

/// Sums and maxima in one operation. Short cycles have both, and would otherwise wait twice for the network.
pub(super) struct MixedReduction {
    datatype: UserDatatype,
    operation: UnsafeUserOperation,
    given: Vec<Term>,
    combined: Vec<Term>,
}

impl MixedReduction {
    pub fn new() -> Self {
        Self {
            datatype: UserDatatype::contiguous(2, &u64::equivalent_datatype()),
            // SAFETY: the operation is only used with that datatype.
            operation: unsafe { UnsafeUserOperation::commutative(combine) },
            given: Vec::new(),
            combined: Vec::new(),
        }
    }

    fn all_reduce(&mut self, communicator: &impl Communicator, sums: &mut [u64], maxima: &mut [u64]) {
        self.given.clear();
        self.given.extend(sums.iter().map(|&value| Term { is_maximum: 0, value }));
        self.given.extend(maxima.iter().map(|&value| Term { is_maximum: 1, value }));
        self.combined.clone_from(&self.given);
        let count = self.given.len() as i32;
        // SAFETY: `given` holds `count` terms, each laid out as the datatype's two words.
        let given = unsafe { View::with_count_and_datatype(words(&self.given), count, &self.datatype) };
        // SAFETY: and so does `combined`.
        let mut combined =
            unsafe { MutView::with_count_and_datatype(words_mut(&mut self.combined), count, &self.datatype) };
        communicator.all_reduce_into(&given, &mut combined, &self.operation);
        for (slot, term) in sums.iter_mut().chain(maxima).zip(&self.combined) {
            *slot = term.value;
        }
    }
}

fn words(terms: &[Term]) -> &[u64] {
    bytemuck::cast_slice(terms)
}

fn words_mut(terms: &mut [Term]) -> &mut [u64] {
    bytemuck::cast_slice_mut(terms)
}

impl Ranks {
    /// Some MPI releases compare unsigned numbers as signed. Flipping the top bit keeps the order, and needs only signed ones.
    fn all_reduce_maxima(&self, maxima: &mut [u64]) {
        const TOP_BIT: u64 = 1 << 63;
        let signed: Vec<i64> = maxima.iter().map(|&value| (value ^ TOP_BIT) as i64).collect();
        self.communicator.all_reduce_into(
            &signed[..],
            bytemuck::cast_slice_mut::<u64, i64>(maxima),
            SystemOperation::max(),
        );
        maxima.iter_mut().for_each(|value| *value ^= TOP_BIT);
    }

    /// Replaces every rank's message with rank 0's.
    pub fn broadcast(&mut self, message: &mut Vec<u64>) {
        let root = self.communicator.process_at_rank(0);
        let mut length = message.len() as u64;
        root.broadcast_into(&mut length);
        message.resize(length as usize, 0);
        message.chunks_mut(PIECE_WORDS).for_each(|piece| root.broadcast_into(piece));
    }
}

/// The ranks without MPI's own collective operations, so that [`Transport`]'s are made of plain messages.
struct MessagesOnly<'a>(&'a mut Ranks);

impl Transport for MessagesOnly<'_> {
    fn worker(&self) -> usize {
        self.0.worker()
    }

    fn workers(&self) -> usize {
        self.0.workers()
    }

    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError> {
        self.0.send(to, message)
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        self.0.receive(from, message)
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        self.0.poll(from, message)
    }
}

impl Collectives for Ranks {
    fn all_reduce(&mut self, sums: &mut [u64], maxima: &mut [u64]) -> Result<(), RunError> {
        match (sums.len(), maxima.len()) {
            _ if self.workers() == 1 => {}
            (0, 0) => self.communicator.barrier(),
            (_, 0) => self.communicator.all_reduce_into(&sums.to_vec()[..], sums, SystemOperation::sum()),
            (0, _) => self.all_reduce_maxima(maxima),
            _ => self.mixed.all_reduce(&self.communicator, sums, maxima),
        }
        Ok(())
    }

    fn gather(&mut self, message: Vec<u64>) -> Result<Option<Vec<Vec<u64>>>, RunError> {
        let mut lengths = vec![0u64; self.workers()];
        self.communicator.all_gather_into(&(message.len() as u64), &mut lengths[..]);
        let total: u64 = lengths.iter().sum();
        if total > i32::MAX as u64 / size_of::<u64>() as u64 {
            // More than MPI can count.
            let link: &mut dyn Transport = &mut MessagesOnly(self);
            return link.gather(message);
        }
        let root = self.communicator.process_at_rank(0);
        if self.worker() != 0 {
            root.gather_varcount_into(&message[..]);
            return Ok(None);
        }
        let counts: Vec<i32> = lengths.iter().map(|&length| length as i32).collect();
        let mut starts = Vec::with_capacity(counts.len());
        let mut next = 0;
        for count in &counts {
            starts.push(next);
            next += count;
        }
        let mut all = vec![0u64; total as usize];
        root.gather_varcount_into_root(&message[..], &mut PartitionMut::new(&mut all[..], &counts[..], &starts[..]));
        let mut messages = Vec::with_capacity(counts.len());
        for (&start, &count) in starts.iter().zip(&counts) {
            messages.push(all[start as usize..][..count as usize].to_vec());
        }
        Ok(Some(messages))
    }
}
