//! A domain's boundary, cut into faces, edges and corners by which neighbours are within reach.

use std::array;

use parkmc_core::lattice::{Decomposition, Point};
use parkmc_core::model::ModelProperties;

/// A step to a neighbouring domain: −1, 0 or 1 along each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Direction([i32; 3]);

impl Direction {
    /// Those in which two domains' sites can interact.
    pub fn all(layout: &Decomposition, properties: &ModelProperties) -> Vec<Self> {
        let steps = (0..27).map(|number| Self([number / 9 - 1, number / 3 % 3 - 1, number % 3 - 1]));
        let interacts = |direction: &Self| {
            let crossed: Vec<usize> = (0..3).filter(|&axis| direction.crosses(axis)).collect();
            let are_divided = crossed.iter().all(|&axis| layout.counts()[axis] > 1);
            are_divided && (crossed.len() == 1 || (crossed.len() > 1 && properties.diagonal))
        };
        steps.filter(interacts).collect()
    }

    pub fn crosses(self, axis: usize) -> bool {
        self.0[axis] != 0
    }

    pub fn opposite(self) -> Self {
        Self(self.0.map(|step| -step))
    }

    /// The domain that lies this way from another.
    pub fn neighbor(self, layout: &Decomposition, domain: usize) -> usize {
        let counts = layout.counts();
        let from = layout.position(domain);
        let along = |axis: usize| (from[axis] + counts[axis]).wrapping_add_signed(self.0[axis]) % counts[axis];
        let to = array::from_fn(along);
        layout.grid().index(to) as usize
    }
}

/// A stretch of a domain along one axis, with the ends that are within reach of it.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: u32,
    length: u32,
    near_low_end: bool,
    near_high_end: bool,
}

fn segments(origin: u32, width: u32, reach: u32, is_divided: bool) -> Vec<Segment> {
    let depth = if is_divided { reach } else { 0 };
    let mut cuts = vec![0, depth, width - depth, width];
    cuts.sort_unstable();
    cuts.dedup();
    let mut segments = Vec::with_capacity(cuts.len() - 1);
    for (&low, &high) in cuts.iter().zip(&cuts[1..]) {
        segments.push(Segment {
            start: origin + low,
            length: high - low,
            near_low_end: low < depth,
            near_high_end: high > width - depth,
        });
    }
    segments
}

/// A domain has at most three segments along each axis.
const MOST_ZONES: usize = 27;

/// A box of a domain's sites that all have the same neighbours within reach.
#[derive(Clone, Copy, Debug)]
pub struct Zone {
    /// Its number among the zones of all domains.
    pub number: u64,
    segments: [Segment; 3],
}

impl Zone {
    /// The zones of a domain, its interior among them.
    pub fn all(layout: &Decomposition, domain: usize, reach: u32) -> Vec<Self> {
        let owned = layout.block(domain);
        let along = |axis: usize| {
            let depth = reach * owned.lattice().cell_length(axis);
            segments(owned.origin()[axis], owned.size()[axis], depth, !owned.spans(axis))
        };
        let [xs, ys, zs] = array::from_fn(along);
        let mut zones = Vec::new();
        for &x in &xs {
            for &y in &ys {
                for &z in &zs {
                    let number = (MOST_ZONES * domain + zones.len()) as u64;
                    zones.push(Self { number, segments: [x, y, z] });
                }
            }
        }
        zones
    }

    pub fn origin(&self) -> Point {
        self.segments.map(|segment| segment.start)
    }

    pub fn size(&self) -> [u32; 3] {
        self.segments.map(|segment| segment.length)
    }

    /// Whether the domain in this direction is within reach.
    pub fn faces(&self, direction: Direction) -> bool {
        self.segments.iter().zip(direction.0).all(|(segment, step)| match step {
            -1 => segment.near_low_end,
            1 => segment.near_high_end,
            _ => true,
        })
    }
}
