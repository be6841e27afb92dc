//! The tuned kernels that a model may offer. Each gives the very bits of the plain path that it stands in for.

use crate::base::Archive;
use crate::base::random::Counted;
use crate::lattice::{Block, End, Point};
use crate::model::Observe;

/// A whole lattice in a layout that makes attempts fast.
pub trait AttemptKernel: Observe + Send {
    /// Makes `count` attempts and returns how many were accepted. It must use `stream` exactly as the plain path
    /// does: one draw an attempt, [split](crate::lattice::Patch::random_active_site) into a site and the bits that are
    /// compared with its class's [threshold](crate::select::Attempts::threshold).
    fn attempt(&mut self, count: u64, stream: &mut Counted) -> u64;

    /// Saves or loads the cells.
    fn persist(&mut self, archive: &mut Archive);
}

/// Where a series of attempts takes its random bits from, one draw each.
#[derive(Clone, Copy, Debug)]
pub enum AttemptDraws<'a> {
    /// A stream, from its next draw on.
    Counted(Counted),
    /// A list.
    Given(&'a [u64]),
}

/// An attempt whose site and bits are given. It leaves its draw unused.
#[derive(Clone, Copy, Debug)]
pub struct PlacedAttempt {
    /// How many attempts of the series come before it.
    pub place: u64,
    /// An owned point.
    pub point: Point,
    /// The bits that are compared with the threshold.
    pub bits: u64,
}

/// A series of attempts in a domain.
#[derive(Clone, Copy, Debug)]
pub struct BlockAttempts<'a> {
    /// The owned sites among which each draw [chooses](Block::random_point).
    pub block: Block,
    /// The attempts, placed ones included.
    pub count: u64,
    /// Their draws.
    pub draws: AttemptDraws<'a>,
    /// In order.
    pub placed: &'a [PlacedAttempt],
}

/// A domain with its ghost layer in a layout that makes attempts fast, for a model whose moves change one site.
pub trait BlockKernel: Observe + Send {
    /// Makes the attempts, as [`AttemptKernel::attempt`] does, and returns how many were accepted. For each of those on
    /// a watched site it appends the point to `changed`.
    fn attempt(&mut self, attempts: BlockAttempts<'_>, changed: &mut Vec<Point>) -> u64;

    /// Gives a global site a value, if it is stored.
    fn set(&mut self, global: u32, value: u16);

    /// Saves or loads the cells.
    fn persist(&mut self, archive: &mut Archive);
}

/// A slab of a lattice, as planes of subcells that are coloured like a chessboard by the sum of their positions.
pub trait SubcellKernel: Observe + Send {
    /// For each key in turn, makes one attempt in each subcell of a colour in the slab's nth plane, and returns how many were accepted. Its
    /// bits are [`indexed`](crate::base::random::indexed) by the subcell's number on the lattice, and split as in
    /// [`AttemptKernel::attempt`].
    fn attempt(&mut self, plane: usize, color: u32, keys: &[u64]) -> u64;

    /// Appends the layer of sites at one end.
    fn face(&self, end: End, words: &mut Vec<u64>);

    /// Takes the neighbouring slab's [`face`](Self::face) as the layer beyond one end.
    fn set_beyond(&mut self, end: End, words: &[u64]);

    /// Saves or loads the nth plane.
    fn persist(&mut self, plane: usize, archive: &mut Archive);
}
