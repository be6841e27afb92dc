//! Messages from rank to rank.

use std::collections::VecDeque;
use std::time::Duration;

use mpi::Tag;
use mpi::datatype::Equivalence;
use mpi::point_to_point::{Destination, Message, Source, Status};
use mpi::topology::{Communicator, SimpleCommunicator};
use parkmc_core::base::RunError;
use parkmc_core::comm::{Collectives, Transport};

use super::collectives::MixedReduction;
use crate::waiting::{Pause, Waiting};

/// MPI counts in 32 bits, so a longer message goes in pieces of this many words.
pub(super) const PIECE_WORDS: usize = 1 << 17;
const LAST_PIECE: Tag = 0;
const MORE_TO_COME: Tag = 1;
/// Polls in vain before a rank offers its core to another. A yield takes longer than a message does.
const IDLE_PASSES_BEFORE_YIELDING: u32 = 200;
/// No message can wake a rank, so it sleeps in short naps.
const NAP: Duration = Duration::from_micros(20);

/// The link between some ranks.
///
/// Whenever it waits, it takes in messages from any rank. So no order of sends can deadlock, even where MPI holds a
/// long message back until its receiver asks.
pub struct Ranks {
    pub(super) communicator: SimpleCommunicator,
    pub(super) mixed: MixedReduction,
    worker: usize,
    inbox: Inbox,
    waiting: Waiting,
}

struct Inbox {
    by_sender: Vec<VecDeque<Vec<u64>>>,
    /// By sender, the pieces so far of a long message.
    unfinished: Vec<Vec<u64>>,
    spare_buffers: Vec<Vec<u64>>,
}

impl Inbox {
    fn take_in(&mut self, (message, status): (Message, Status)) {
        let sender = status.source_rank() as usize;
        let mut buffer = std::mem::take(&mut self.unfinished[sender]);
        if buffer.is_empty() {
            buffer = self.spare_buffers.pop().unwrap_or_default();
            buffer.clear();
        }
        let start = buffer.len();
        buffer.resize(start + status.count(u64::equivalent_datatype()) as usize, 0);
        message.matched_receive_into(&mut buffer[start..]);
        match status.tag() {
            MORE_TO_COME => self.unfinished[sender] = buffer,
            _ => self.by_sender[sender].push_back(buffer),
        }
    }

    fn hand_over(&mut self, from: usize, message: &mut Vec<u64>) -> bool {
        let Some(next) = self.by_sender[from].pop_front() else { return false };
        let spare = std::mem::replace(message, next);
        if (1..=PIECE_WORDS).contains(&spare.capacity()) {
            self.spare_buffers.push(spare);
        }
        true
    }
}

impl Ranks {
    pub(super) fn new(communicator: SimpleCommunicator) -> Self {
        let ranks = communicator.size() as usize;
        let inbox = Inbox {
            by_sender: vec![VecDeque::new(); ranks],
            unfinished: vec![Vec::new(); ranks],
            spare_buffers: Vec::new(),
        };
        Self {
            worker: communicator.rank() as usize,
            communicator,
            mixed: MixedReduction::new(),
            inbox,
            waiting: Waiting::new(IDLE_PASSES_BEFORE_YIELDING),
        }
    }

    fn send_piece(&mut self, to: usize, piece: &[u64], tag: Tag) {
        mpi::request::scope(|scope| {
            let mut request = self.communicator.process_at_rank(to as i32).immediate_send_with_tag(scope, piece, tag);
            while let Err(unfinished) = request.test() {
                request = unfinished;
                if let Some(arrived) = self.communicator.any_process().immediate_matched_probe() {
                    self.inbox.take_in(arrived);
                }
            }
        });
    }

    fn take_in_all(&mut self) {
        while let Some(arrived) = self.communicator.any_process().immediate_matched_probe() {
            self.inbox.take_in(arrived);
        }
    }

    /// The ranks from which a message is waiting.
    pub fn senders(&mut self) -> Vec<usize> {
        self.take_in_all();
        (0..self.workers()).filter(|&sender| !self.inbox.by_sender[sender].is_empty()).collect()
    }
}

impl Transport for Ranks {
    fn worker(&self) -> usize {
        self.worker
    }

    fn workers(&self) -> usize {
        self.inbox.by_sender.len()
    }

    fn send(&mut self, to: usize, mut message: &[u64]) -> Result<(), RunError> {
        while message.len() > PIECE_WORDS {
            self.send_piece(to, &message[..PIECE_WORDS], MORE_TO_COME);
            message = &message[PIECE_WORDS..];
        }
        self.send_piece(to, message, LAST_PIECE);
        Ok(())
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        while !self.inbox.hand_over(from, message) {
            self.inbox.take_in(self.communicator.any_process().matched_probe());
        }
        Ok(())
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        self.take_in_all();
        Ok(self.inbox.hand_over(from, message))
    }

    fn idle(&mut self, passes: u32) {
        if self.waiting.pause(passes) == Pause::Sleep {
            std::thread::sleep(NAP);
        }
    }

    fn collectives(&mut self) -> Option<&mut dyn Collectives> {
        Some(self)
    }
}
