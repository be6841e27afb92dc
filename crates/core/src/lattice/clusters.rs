//! Counting connected clusters of occupied sites when each domain sees only its own part.

use crate::lattice::{Cell, Grid, Site};

/// The clusters of two or more sites in some part of the lattice.
#[derive(Clone, Debug, Default)]
pub struct Clusters {
    /// Pieces that are clusters already, or will be once they are joined to what lies across the edge.
    pub(crate) pieces: u64,
    pub(crate) crossings: Vec<Crossing>,
}

/// A pair of occupied sites across a part's edge. Sorting brings its records from the two sides together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Crossing {
    /// The two global sites as one word, the lower first.
    bond: u64,
    /// The piece on this side, named by the global number of one of its sites.
    piece: u64,
}

/// A union-find forest: each node's parent.
struct Forest(Vec<u32>);

impl Forest {
    fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    #[inline]
    fn root(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            let grandparent = self.0[self.0[node as usize] as usize];
            self.0[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    /// Whether the two were apart.
    #[inline]
    fn join(&mut self, a: u32, b: u32) -> bool {
        let a = self.root(a);
        let b = self.root(b);
        self.0[a.max(b) as usize] = a.min(b);
        a != b
    }
}

impl Clusters {
    /// The clusters among a grid's owned sites, connected along the axes. It reads one layer of ghost sites.
    pub fn survey<C: Cell>(grid: &Grid<C>, occupied: impl Fn(C) -> bool) -> Self {
        let patch = grid.patch();
        let mut owned = vec![false; patch.sites()];
        patch.for_each_site(patch.owned(), |site| owned[site as usize] = true);
        let mut forest = Forest::new(patch.sites());
        let mut across: Vec<(Site, Site)> = Vec::new();
        let mut members = 0;
        let mut joins = 0;
        patch.for_each_site(patch.owned(), |site| {
            if !occupied(grid[site]) {
                return;
            }
            let mut alone = true;
            for axis in 0..patch.lattice().dimensions() {
                for (other, upward) in patch.beside(site, axis).into_iter().zip([true, false]) {
                    if !occupied(grid[other]) {
                        continue;
                    }
                    alone = false;
                    if !owned[other as usize] {
                        across.push((site, other));
                    } else if upward {
                        // An owned bond is met from both ends, and joined from one.
                        joins += u64::from(forest.join(site, other));
                    }
                }
            }
            members += u64::from(!alone);
        });
        let crossing = |(site, other): (Site, Site)| {
            let here = u64::from(patch.global(site));
            let there = u64::from(patch.global(other));
            let bond = here.min(there) << 32 | here.max(there);
            let piece = u64::from(patch.global(forest.root(site)));
            Crossing { bond, piece }
        };
        Self { pieces: members - joins, crossings: across.into_iter().map(crossing).collect() }
    }

    /// Adds another part's clusters.
    pub fn absorb(&mut self, other: Self) {
        self.pieces += other.pieces;
        self.crossings.extend(other.crossings);
    }

    /// Joins the pieces that meet across an edge whose two sides are both absorbed, and forgets those crossings.
    pub(crate) fn join_pieces(&mut self) {
        let mut labels: Vec<u64> = self.crossings.iter().map(|crossing| crossing.piece).collect();
        labels.sort_unstable();
        labels.dedup();
        let node = |label: u64| labels.partition_point(|&other| other < label) as u32;
        let mut forest = Forest::new(labels.len());
        self.crossings.sort_unstable();
        self.crossings.dedup();
        let mut open = Vec::new();
        for sides in self.crossings.chunk_by(|a, b| a.bond == b.bond) {
            match *sides {
                [here, there] => {
                    let were_apart = forest.join(node(here.piece), node(there.piece));
                    self.pieces -= u64::from(were_apart);
                }
                _ => open.extend_from_slice(sides),
            }
        }
        for crossing in &mut open {
            let root = forest.root(node(crossing.piece));
            crossing.piece = labels[root as usize];
        }
        self.crossings = open;
    }

    /// The number of clusters of two or more sites, once every part of the lattice is absorbed.
    pub fn count(mut self) -> u64 {
        self.join_pieces();
        self.pieces
    }
}
