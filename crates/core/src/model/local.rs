//! A model whose moves change a site and at most one neighbour, in the form from which a GPU's tables are made.

use std::fmt::Debug;
use std::sync::Arc;

use super::ModelProperties;
use crate::lattice::{Lattice, SiteOffset};

/// What the sites hold, and so what a site *sees* of itself and of a neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// One of so many species, which is what is seen.
    Species(u16),
    /// A column's height. Of its own it sees at most 1. Of a neighbour it sees how much lower that is, from 0 to 2.
    Heights,
}

/// What is seen of a neighbour that lies beyond an open edge.
pub const SEEN_OUTSIDE: u16 = u16::MAX;

/// The site whose moves are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Center {
    pub site_in_cell: u16,
    /// What it sees of itself.
    pub own: u16,
}

/// One thing that can happen at a site.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocalMove {
    pub process: u8,
    /// With a partner, it is the sum over the neighbours that fit.
    pub rate: f64,
    /// The site's new species, or the change of its height.
    pub after: i16,
    pub partner: Option<Partner>,
}

/// The second site of a move. Each neighbour that fits is as likely.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Partner {
    /// A bit for each neighbour that it may be.
    pub among: u32,
    /// The species that it must hold, if any.
    pub before: Option<u8>,
    /// Its new species, or the change of its height.
    pub after: i16,
}

/// Counts over a whole lattice. Bonds are the lattice's own, and each has two ends.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Census {
    /// By site of the cell, then by species.
    pub by_species: Vec<u64>,
    pub bond_ends: u64,
    pub unlike_ends: u64,
    /// The columns that are higher than all their neighbours.
    pub peaks: u64,
    pub heights: u64,
    pub squared_heights: u64,
    /// The connected sets of two or more columns above zero.
    pub islands: u64,
}

/// The rates of a site, by what it sees.
pub trait LocalModel: Debug + Send + Sync {
    fn values(&self) -> Values;

    /// By site of the cell: its neighbours, in the order in which it sees them. Each must see it too.
    fn neighbors(&self, lattice: Lattice) -> Vec<Vec<SiteOffset>> {
        lattice.cell().neighbors().to_vec()
    }

    /// A site's moves may depend only on how many of its neighbours are in each group. `None` is for one that does not matter.
    fn group(&self, center: Center, nth: usize, seen: u16) -> Option<u16>;

    /// All that can happen at a site that sees these neighbours, arrivals too.
    fn moves(&self, center: Center, seen: &[u16]) -> Vec<LocalMove>;

    /// The sums of the model's [tally](super::Model::tally).
    fn sums(&self, census: &Census) -> Vec<u64>;
}

/// A model in that form, or what it has that the form cannot hold, as in "the model has …".
pub type LocalForm = Result<Arc<dyn LocalModel>, String>;

impl ModelProperties {
    #[doc(hidden)]
    pub fn declare_local_form(&mut self, form: LocalForm) {
        self.local_form = Some(form);
    }

    /// `None` if it has declared none. That of a rescaled model has no factors.
    #[doc(hidden)]
    pub fn local_form(&self) -> Option<&LocalForm> {
        self.local_form.as_ref()
    }
}
