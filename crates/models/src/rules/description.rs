//! A user's model as it was written, with its names and formulas resolved.

use parkmc_core::base::random::threshold;
use parkmc_core::lattice::SiteOffset;
use parkmc_core::model::Parameter;

use super::barrier::Barrier;

#[derive(Clone, Debug)]
pub struct Description {
    pub species: Vec<String>,
    /// By species; they sum to 1.
    pub shares: Vec<f64>,
    pub processes: Vec<Process>,
    pub clusters: Vec<Cluster>,
    pub parameters: Vec<Parameter>,
}

/// A site's species before and after a process.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub before: u16,
    pub after: u16,
}

#[derive(Clone, Debug)]
pub struct Process {
    pub name: String,
    /// Its dotted key in the workflow.
    pub key: String,
    pub pattern: Pattern,
    /// One for each site of the pattern.
    pub changes: Vec<Change>,
    pub rate: f64,
    /// By species, the factor for each one beside the first site.
    pub per_neighbor: Vec<f64>,
    pub most: f64,
    /// `None` in a model without clusters, where the barrier is constant and is part of the rate.
    pub barrier: Option<Barrier>,
}

/// A term of the energy.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub name: String,
    /// Its dotted key in the workflow.
    pub key: String,
    pub pattern: Pattern,
    /// One for each site of the pattern.
    pub species: Vec<u16>,
    pub energy: f64,
    /// Each way that the pattern lies on the lattice has the energy over this.
    pub multiplicity: u64,
}

/// The sites of a process or a cluster.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub layout: Layout,
    /// For each of its sites, and by site of the cell: whether it may lie there.
    pub may_lie_on: Vec<Vec<bool>>,
}

#[derive(Clone, Debug)]
pub enum Layout {
    /// It is laid once in each cell.
    At(Vec<SiteOffset>),
    /// Any distinct sites with these bonds will do. They connect all its sites.
    Bonds(Vec<Bond>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bond {
    /// Two sites of the pattern, the lower first.
    pub ends: [usize; 2],
    /// They lie at the nth shortest distance of the lattice. With `None` they are neighbours, as the lattice has them.
    pub shell: Option<usize>,
}

impl Change {
    pub fn is_a_condition(self) -> bool {
        self.before == self.after
    }
}

impl Pattern {
    pub fn sites(&self) -> usize {
        self.may_lie_on.len()
    }

    /// Whether it is any site, or any ordered pair of neighbours.
    pub fn is_plain(&self) -> bool {
        let is_anywhere = self.may_lie_on.iter().flatten().all(|&may| may);
        let has_plain_bonds =
            matches!(&self.layout, Layout::Bonds(bonds) if bonds.iter().all(|bond| bond.shell.is_none()));
        self.sites() <= 2 && is_anywhere && has_plain_bonds
    }
}

impl Process {
    pub fn is_crowded(&self) -> bool {
        self.per_neighbor.iter().any(|&factor| factor != 1.0)
    }
}

/// The species of the sites at time 0, drawn by their shares.
#[derive(Clone, Debug)]
pub struct InitialSpecies {
    /// By species: the random bits below which a site starts as it or an earlier one.
    thresholds: Vec<u64>,
}

impl InitialSpecies {
    pub fn new(shares: &[f64]) -> Self {
        let mut passed = 0.0;
        let mut thresholds = Vec::new();
        for share in shares {
            passed += share;
            thresholds.push(threshold(passed));
        }
        Self { thresholds }
    }

    #[inline]
    pub fn draw(&self, bits: u64) -> u16 {
        self.thresholds.iter().position(|&threshold| bits < threshold).unwrap_or(0) as u16
    }
}
