use std::hint::select_unpredictable;

use parkmc_core::base::memory::{Table, table};
use parkmc_core::select::Stamp;

/// A clock: its time, then the global place that breaks ties, then its leaf's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    time_bits: u64,
    place_and_leaf: u64,
}

const NEVER: u64 = f64::INFINITY.to_bits();

impl Entry {
    #[inline(always)]
    pub const fn new(time: f64, place: u32, leaf: u32) -> Self {
        Self { time_bits: time.to_bits(), place_and_leaf: (place as u64) << 32 | leaf as u64 }
    }

    /// Each empty leaf has its own time beyond infinity, so that ties stay too rare to cost anything.
    #[inline(always)]
    pub const fn empty(leaf: u32) -> Self {
        Self { time_bits: NEVER + leaf as u64, place_and_leaf: (u32::MAX as u64) << 32 | leaf as u64 }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.place() == u32::MAX
    }

    #[inline(always)]
    pub fn time(self) -> f64 {
        f64::from_bits(self.time_bits.min(NEVER))
    }

    #[inline(always)]
    pub fn place(self) -> u32 {
        (self.place_and_leaf >> 32) as u32
    }

    #[inline(always)]
    pub fn leaf(self) -> u32 {
        self.place_and_leaf as u32
    }

    #[inline(always)]
    pub fn stamp(self) -> Stamp {
        Stamp::new(self.time(), u64::from(self.place()))
    }
}

/// A binary tree in which each node is the earlier of its children. Unlike a heap's, the path of a change is known
/// beforehand, so its loads overlap and no branch depends on the times.
#[derive(Clone, Debug)]
pub struct Tournament {
    /// Node 1 is the root, and the second half are the leaves.
    nodes: Table<Entry>,
    last_changed: usize,
}

/// Beyond this many leaves the upper levels cost more than a mispredicted early exit.
const LARGE: usize = 1 << 14;
/// A node at this depth waits, on average, for as many events as its level has nodes.
const DEPTH_AHEAD: u32 = 4;

impl Tournament {
    /// `entries` in the first of at least `leaves` leaves.
    pub fn new(leaves: usize, entries: impl IntoIterator<Item = Entry>) -> Self {
        let leaves = leaves.next_power_of_two();
        let mut nodes = table(Entry::empty(0), 2 * leaves);
        let mut entries = entries.into_iter();
        for (node, leaf) in nodes[leaves..].iter_mut().zip(0..) {
            *node = entries.next().unwrap_or(Entry::empty(leaf));
        }
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        Self { nodes, last_changed: leaves }
    }

    #[inline(always)]
    pub fn leaves(&self) -> &[Entry] {
        &self.nodes[self.nodes.len() / 2..]
    }

    #[inline(always)]
    pub fn first(&self) -> Entry {
        self.nodes[1]
    }

    /// A clock that the last change has brought near the front.
    #[inline(always)]
    pub fn upcoming(&self) -> Entry {
        let levels_up = self.last_changed.ilog2().saturating_sub(DEPTH_AHEAD);
        self.nodes[self.last_changed >> levels_up]
    }

    #[inline(always)]
    pub fn set(&mut self, leaf: u32, entry: Entry) {
        let leaves = self.nodes.len() / 2;
        let nodes = &mut self.nodes[..];
        let mut node = leaves + leaf as usize;
        let Entry { mut time_bits, mut place_and_leaf } = entry;
        nodes[node] = entry;
        self.last_changed = node;
        if leaves > LARGE {
            return self.settle_from(node);
        }
        while node > 1 {
            let rival = nodes[node ^ 1];
            if rival.time_bits == time_bits {
                return self.settle_from(node);
            }
            let loses = rival.time_bits < time_bits;
            time_bits = select_unpredictable(loses, rival.time_bits, time_bits);
            place_and_leaf = select_unpredictable(loses, rival.place_and_leaf, place_and_leaf);
            node /= 2;
            nodes[node] = Entry { time_bits, place_and_leaf };
        }
    }

    /// Mends the nodes above one, minding ties, as far as they change.
    #[inline(never)]
    fn settle_from(&mut self, mut node: usize) {
        while node > 1 {
            let winner = self.nodes[node].min(self.nodes[node ^ 1]);
            node /= 2;
            if std::mem::replace(&mut self.nodes[node], winner) == winner {
                return;
            }
        }
    }
}
