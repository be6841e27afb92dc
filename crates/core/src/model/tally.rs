use crate::lattice::{Clusters, Patch, Point};

/// Whole-number counts over some sites. They add exactly, so observables do not depend on the decomposition.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    /// Sums over the sites, in an order of the model's choosing.
    pub sums: Vec<u64>,
    /// The clusters among the sites.
    pub clusters: Clusters,
}

impl Tally {
    /// A tally of these sums and clusters.
    pub fn new(sums: Vec<u64>, clusters: Clusters) -> Self {
        Self { sums, clusters }
    }
}

/// Part of a lattice that can be measured.
pub trait Observe {
    /// The sites that it holds.
    fn patch(&self) -> &Patch;

    /// The model's counts over the owned sites.
    fn tally(&self) -> Tally;

    /// Calls `visit` with the global number and the value of each owned site.
    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16));

    /// The value at a stored point.
    fn value_at(&self, point: Point) -> u16;

    /// Each site's value in the global order, if it holds the whole lattice. Any other site is given 0.
    fn values(&self) -> Vec<u16> {
        let mut values = vec![0; self.patch().lattice().sites() as usize];
        self.for_each_owned(&mut |site, value| values[site as usize] = value);
        values
    }

    /// The [null moves](super::ModelProperties::has_null_moves) among its committed events.
    fn null_moves(&self) -> u64 {
        0
    }

    /// Whether it is known that nothing can happen on an owned site.
    fn is_frozen(&self) -> bool {
        false
    }
}
