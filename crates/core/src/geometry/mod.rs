//! Lattices, the blocks that they are cut into, and the patch of sites that one domain stores.

mod block;
mod decomposition;
mod lattice;
mod patch;

pub use block::Block;
pub use decomposition::Decomposition;
pub use lattice::{Lattice, Point};
pub use patch::{Patch, Site, Window};
