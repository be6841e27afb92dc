//! Workers as MPI ranks.

mod collectives;
mod link;

use mpi::environment::{Threading, Universe};
use mpi::topology::{Color, Communicator};
use parkmc_core::comm::{Collectives, Transport};

pub use link::Ranks;

/// This program's part in an MPI job. Dropping it waits for the other ranks, so a rank that cannot go on must
/// [`abort`](Self::abort) instead.
pub struct World {
    // Declared before the universe, so that it is dropped first.
    all: Ranks,
    _universe: Universe,
}

impl Drop for World {
    /// The other ranks would wait for ever for one that has panicked.
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.abort(3);
        }
    }
}

impl World {
    /// Starts MPI; `None` if this program has done so before. Other threads may run, but only this one may call MPI.
    pub fn join() -> Option<Self> {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)?;
        Some(Self { all: Ranks::new(universe.world()), _universe: universe })
    }

    /// This rank's number, from 0.
    pub fn rank(&self) -> usize {
        self.all.worker()
    }

    /// How many ranks the job has.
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
        let number = self.rank() / size;
        let group = (number < groups).then_some(number);
        let color = group.map_or(Color::undefined(), |group| Color::with_value(group as i32));
        let communicator = self.all.communicator.split_by_color(color);
        group.zip(communicator.map(Ranks::new))
    }

    /// How many ranks share this rank's machine. Every rank must call it.
    pub fn ranks_on_this_machine(&self) -> usize {
        self.all.communicator.split_shared(0).size() as usize
    }

    /// The last rank on this rank's machine, which can stand for the machine. Every rank must call it.
    pub fn last_rank_on_this_machine(&self) -> usize {
        let mut last = [self.rank() as u64];
        let mut neighbors = Ranks::new(self.all.communicator.split_shared(0));
        Collectives::all_reduce(&mut neighbors, &mut [], &mut last).expect("MPI ends the job on an error");
        last[0] as usize
    }

    /// Ends every rank at once, with this exit status.
    pub fn abort(&self, status: u8) -> ! {
        self.all.communicator.abort(i32::from(status))
    }
}
