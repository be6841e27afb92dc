//! Selection from a binary tree of sums: O(log M) a pick and a change.
//!
//! ```
//! use parkmc_core::base::random::Stream;
//! use parkmc_core::select::Picker;
//! use parkmc_selector_tree::Tree;
//!
//! let mut rates = Tree::new(3);
//! let mut stream = Stream::new(1);
//! rates.set(0, 1.0);
//! rates.set(2, 3.0);
//! let twos = (0..1000).filter(|_| rates.pick(&mut stream) == Some(2)).count();
//! assert!((700..800).contains(&twos));
//! ```

mod entry;

use std::hint::select_unpredictable;

pub use entry::Entry;
use parkmc_core::base::memory::{Table, prefetch, table};
use parkmc_core::base::random::Bits;
use parkmc_core::lattice::Patch;
use parkmc_core::model::{Rates, replace_rate};
use parkmc_core::select::{Direct, Picker, Seeds};
use parkmc_core::settings::Kind;

/// The selector's name; it has no keys.
pub const KIND: Kind = Kind::new("tree", "a binary tree of sums; O(log M)", &[]);

/// The selector for a patch.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Direct<Tree> {
    Direct::new(Tree::new(patch.sites()), patch, rates, seeds)
}

/// Node 1 is the root, node n has children 2n and 2n + 1, and the second half of the nodes are the items.
#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Table<f64>,
}

impl Tree {
    /// `items` items of rate zero.
    pub fn new(items: usize) -> Self {
        Self { nodes: table(0.0, 2 * items.max(1)) }
    }
}

impl Picker for Tree {
    type Rate = f64;
    type Undo = (u32, f64);

    #[inline]
    fn set(&mut self, item: u32, rate: f64) -> Option<(u32, f64)> {
        let mut node = self.nodes.len() / 2 + item as usize;
        let before = replace_rate(&mut self.nodes[node], rate)?;
        // Each sum is made again from its children. Adding the difference would drift.
        let mut sum = rate;
        while node > 1 {
            sum += self.nodes[node ^ 1];
            node /= 2;
            self.nodes[node] = sum;
        }
        Some((item, before))
    }

    fn undo(&mut self, (item, rate): (u32, f64)) {
        self.set(item, rate);
    }

    #[inline]
    fn total(&mut self) -> f64 {
        self.nodes[1]
    }

    #[inline]
    fn find(&self, mut target: f64, _: &mut impl Bits) -> u32 {
        let (children, _) = self.nodes.as_chunks::<2>();
        let mut node = 1;
        while let Some(&[left, right]) = children.get(node) {
            // With no branch to guess at, the processor would not look ahead by itself. This line holds three levels down.
            prefetch(&self.nodes, (8 * node) as u32);
            let go_right = (target >= left) & (right > 0.0);
            target -= f64::from_bits(select_unpredictable(go_right, left.to_bits(), 0));
            node = 2 * node + usize::from(go_right);
        }
        (node - children.len()) as u32
    }
}
