//! Which sites lie near each other in space.

use std::array;
use std::ops::RangeInclusive;

use super::{CellSite, SiteOffset, UnitCell, Vector};

/// Distances that differ by less than this share are the same, so that 0.333 can stand for a third.
const TOLERANCE: f64 = 2e-3;
/// A search gives up after so many pairs for each site.
const MOST_PAIRS_PER_SITE: usize = 20 * UnitCell::MOST_NEIGHBORS;

/// The search would reach more sites or cells than a lattice may have as neighbours.
pub struct TooFar;

/// A site of the cell and another near it.
pub struct Pair {
    pub from: usize,
    pub to: SiteOffset,
    distance: f64,
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn in_space(vectors: &[Vector], fractions: Vector) -> Vector {
    array::from_fn(|part| vectors.iter().zip(fractions).map(|(vector, fraction)| fraction * vector[part]).sum())
}

/// The vectors, with unit ones along the axes that the lattice lacks.
fn padded(vectors: &[Vector]) -> [Vector; 3] {
    let unit = |axis: usize| array::from_fn(|part| f64::from(part == axis));
    array::from_fn(|axis| vectors.get(axis).copied().unwrap_or_else(|| unit(axis)))
}

/// The cell's length, area or volume.
pub fn volume(vectors: &[Vector]) -> f64 {
    let [a, b, c] = padded(vectors);
    dot(a, cross(b, c)).abs()
}

/// The distance between the cell's two faces across an axis.
pub fn thickness(vectors: &[Vector], axis: usize) -> f64 {
    let all = padded(vectors);
    let face = cross(all[(axis + 1) % 3], all[(axis + 2) % 3]);
    volume(vectors) / length(face)
}

/// Every ordered pair of different sites within a distance, the nearest first.
pub fn pairs_within(vectors: &[Vector], sites: &[CellSite], radius: f64) -> Result<Vec<Pair>, TooFar> {
    let in_cells: Vector =
        array::from_fn(|axis| if axis < vectors.len() { radius / thickness(vectors, axis) } else { 0.0 });
    if in_cells.iter().any(|&cells| cells > 2.0 * f64::from(UnitCell::MOST_DISTANCE)) {
        return Err(TooFar);
    }
    let mut pairs = Vec::new();
    for (from, origin) in sites.iter().enumerate() {
        for (target, site) in sites.iter().zip(0..) {
            let apart: Vector = array::from_fn(|axis| target.fractions[axis] - origin.fractions[axis]);
            let ranges = array::from_fn(|axis| {
                let lowest = (-in_cells[axis] - apart[axis]).ceil();
                let highest = (in_cells[axis] - apart[axis]).floor();
                lowest as i32..=highest as i32
            });
            for cells in cells_in(ranges) {
                let fractions = array::from_fn(|axis| f64::from(cells[axis]) + apart[axis]);
                let distance = length(in_space(vectors, fractions));
                let is_itself = cells == [0; 3] && usize::from(site) == from;
                if distance <= radius && !is_itself {
                    pairs.push(Pair { from, to: SiteOffset { cells, site }, distance });
                }
            }
        }
        if pairs.len() > MOST_PAIRS_PER_SITE * (from + 1) {
            return Err(TooFar);
        }
    }
    pairs.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    Ok(pairs)
}

fn cells_in([xs, ys, zs]: [RangeInclusive<i32>; 3]) -> impl Iterator<Item = [i32; 3]> {
    xs.flat_map(move |x| {
        let zs = zs.clone();
        ys.clone().flat_map(move |y| zs.clone().map(move |z| [x, y, z]))
    })
}

fn by_site(sites: usize, pairs: &[Pair]) -> Result<Vec<Vec<SiteOffset>>, TooFar> {
    let mut neighbors = vec![Vec::new(); sites];
    for pair in pairs {
        neighbors[pair.from].push(pair.to);
    }
    // An order that does not turn on the rounding of distances.
    neighbors.iter_mut().for_each(|offsets| offsets.sort_unstable());
    let are_too_many = neighbors.iter().any(|offsets| offsets.len() > UnitCell::MOST_NEIGHBORS);
    let is_too_far = pairs.iter().any(|pair| pair.to.distance() > UnitCell::MOST_DISTANCE);
    if are_too_many || is_too_far { Err(TooFar) } else { Ok(neighbors) }
}

/// For each site, those within a distance.
pub fn within(vectors: &[Vector], sites: &[CellSite], distance: f64) -> Result<Vec<Vec<SiteOffset>>, TooFar> {
    let pairs = pairs_within(vectors, sites, distance * (1.0 + TOLERANCE))?;
    by_site(sites.len(), &pairs)
}

/// Where each shell starts among sorted pairs.
fn shell_starts(pairs: &[Pair]) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut shell_distance = 0.0;
    for (place, pair) in pairs.iter().enumerate() {
        if pair.distance > shell_distance * (1.0 + TOLERANCE) {
            starts.push(place);
            shell_distance = pair.distance;
        }
    }
    starts
}

/// For each site, those in some shells, which count from 1.
pub fn in_shells(
    vectors: &[Vector],
    sites: &[CellSite],
    shells: RangeInclusive<usize>,
) -> Result<Vec<Vec<SiteOffset>>, TooFar> {
    let thinnest = (0..vectors.len()).map(|axis| thickness(vectors, axis)).fold(f64::INFINITY, f64::min);
    let mut radius = thinnest / (sites.len() as f64).sqrt();
    loop {
        let pairs = pairs_within(vectors, sites, radius)?;
        let starts = shell_starts(&pairs);
        // A shell is known to be whole once the next has begun.
        if let Some(&end) = starts.get(*shells.end()) {
            return by_site(sites.len(), &pairs[starts[shells.start() - 1]..end]);
        }
        radius *= 1.3;
    }
}
