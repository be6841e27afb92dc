use std::hint::select_unpredictable;

use parkmc_core::Stamp;

/// A time, then the global place that breaks ties, then a leaf's number: as one integer, they compare without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry(u128);

impl Entry {
    pub const EMPTY: Self = Self::new(f64::INFINITY, u32::MAX, u32::MAX);

    #[inline(always)]
    pub const fn new(time: f64, place: u32, leaf: u32) -> Self {
        Self((time.to_bits() as u128) << 64 | (place as u128) << 32 | leaf as u128)
    }

    #[inline(always)]
    pub fn time(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }

    #[inline(always)]
    pub fn place(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn leaf(self) -> u32 {
        self.0 as u32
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
    nodes: Vec<Entry>,
}

/// Beyond this many leaves the upper levels cost more than a mispredicted early exit.
const LARGE: usize = 1 << 14;

impl Tournament {
    /// `entries` in the first of at least `leaves` leaves.
    pub fn new(leaves: usize, entries: impl IntoIterator<Item = Entry>) -> Self {
        let leaves = leaves.next_power_of_two();
        let mut nodes = vec![Entry::EMPTY; 2 * leaves];
        nodes[leaves..].iter_mut().zip(entries).for_each(|(leaf, entry)| *leaf = entry);
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    #[inline(always)]
    pub fn leaves(&self) -> &[Entry] {
        &self.nodes[self.nodes.len() / 2..]
    }

    #[inline(always)]
    pub fn first(&self) -> Entry {
        self.nodes[1]
    }

    #[inline(always)]
    pub fn set(&mut self, leaf: u32, mut entry: Entry) {
        let (leaves, nodes) = (self.nodes.len() / 2, &mut self.nodes[..]);
        let mut node = leaves + leaf as usize;
        nodes[node] = entry;
        while node > 1 {
            let rival = nodes[node ^ 1];
            entry = select_unpredictable(rival < entry, rival, entry);
            node /= 2;
            if leaves > LARGE && nodes[node] == entry {
                return;
            }
            nodes[node] = entry;
        }
    }
}
