//! Workers as MPI ranks, talking point to point.

use std::collections::VecDeque;

use mpi::datatype::Equivalence;
use mpi::environment::Universe;
use mpi::point_to_point::{Destination, Message, Source, Status};
use mpi::topology::{Color, Communicator, SimpleCommunicator};
use parkmc_core::{RunError, Transport};

/// This process's part in an MPI job. Dropping it waits for the other ranks, so a rank that cannot go on must
/// [`abort`](Self::abort) instead.
pub struct World {
    // Declared before the universe, so that it is dropped first.
    all: Ranks,
    _universe: Universe,
}

impl World {
    /// Starts MPI; `None` if this process has done so before.
    pub fn join() -> Option<Self> {
        let universe = mpi::initialize()?;
        Some(Self { all: Ranks::new(universe.world()), _universe: universe })
    }

    /// This process's number, from 0.
    pub fn rank(&self) -> usize {
        self.all.worker
    }

    /// How many processes the job has.
    pub fn ranks(&self) -> usize {
        self.all.workers()
    }

    /// The link between all ranks.
    pub fn all(&mut self) -> &mut Ranks {
        &mut self.all
    }

    /// Deals the ranks into at most `groups` of `size`, and returns this rank's group and its link; `None` for a rank
    /// left over. Every rank must call it.
    pub fn split(&self, size: usize, groups: usize) -> Option<(usize, Ranks)> {
        let group = Some(self.all.worker / size).filter(|&group| group < groups);
        let color = group.map_or(Color::undefined(), |group| Color::with_value(group as i32));
        let communicator = self.all.communicator.split_by_color(color);
        group.zip(communicator.map(Ranks::new))
    }

    /// How many ranks share this rank's machine. Every rank must call it.
    pub fn ranks_on_this_machine(&self) -> usize {
        self.all.communicator.split_shared(0).size() as usize
    }

    /// Ends every rank at once, with this exit status.
    pub fn abort(&self, status: u8) -> ! {
        self.all.communicator.abort(i32::from(status))
    }
}

/// The link between some ranks.
///
/// Whenever it waits, it takes in messages from any rank. So no order of sends can deadlock, even where MPI holds a
/// long message back until its receiver asks.
pub struct Ranks {
    communicator: SimpleCommunicator,
    worker: usize,
    mail: Mail,
}

struct Mail {
    by_sender: Vec<VecDeque<Vec<u64>>>,
    spare_buffers: Vec<Vec<u64>>,
}

impl Mail {
    fn take_in(&mut self, (message, status): (Message, Status)) {
        let mut buffer = self.spare_buffers.pop().unwrap_or_default();
        buffer.resize(status.count(u64::equivalent_datatype()) as usize, 0);
        message.matched_receive_into(&mut buffer[..]);
        self.by_sender[status.source_rank() as usize].push_back(buffer);
    }

    fn hand_over(&mut self, from: usize, message: &mut Vec<u64>) -> bool {
        let next = self.by_sender[from].pop_front();
        next.map(|next| self.spare_buffers.push(std::mem::replace(message, next))).is_some()
    }
}

impl Ranks {
    fn new(communicator: SimpleCommunicator) -> Self {
        let mail = Mail { by_sender: vec![VecDeque::new(); communicator.size() as usize], spare_buffers: Vec::new() };
        Self { worker: communicator.rank() as usize, communicator, mail }
    }
}

impl Transport for Ranks {
    fn worker(&self) -> usize {
        self.worker
    }

    fn workers(&self) -> usize {
        self.mail.by_sender.len()
    }

    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError> {
        mpi::request::scope(|scope| {
            let mut request = self.communicator.process_at_rank(to as i32).immediate_send(scope, message);
            while let Err(unfinished) = request.test() {
                request = unfinished;
                if let Some(arrived) = self.communicator.any_process().immediate_matched_probe() {
                    self.mail.take_in(arrived);
                }
            }
        });
        Ok(())
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        while !self.mail.hand_over(from, message) {
            self.mail.take_in(self.communicator.any_process().matched_probe());
        }
        Ok(())
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        while let Some(arrived) = self.communicator.any_process().immediate_matched_probe() {
            self.mail.take_in(arrived);
        }
        Ok(self.mail.hand_over(from, message))
    }
}
