//! Which sites lie near each other in space.

use std::array;
use std::ops::{Range, RangeInclusive};

use super::{CellSite, SiteOffset, UnitCell, Vector};

/// Distances that differ by less than this share are the same. So are those that differ by the [`rounding`] of a cell.
const TOLERANCE: f64 = 2e-3;
/// Fractions with fewer decimals than this are taken to be exact.
const LEAST_ROUNDED_DECIMALS: usize = 3;
/// Rounding joins no shells that are further apart than this share.
const MOST_ROUNDING: f64 = 0.02;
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

/// How far the rounding of its fractions can move a distance in a cell, so that 0.333 can stand for a third.
fn rounding(vectors: &[Vector], sites: &[CellSite]) -> f64 {
    let decimals = |fraction: f64| fraction.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let fractions = sites.iter().flat_map(|site| site.fractions);
    // Eighths and sixteenths are written in full.
    let most_decimals = fractions.filter(|fraction| (64.0 * fraction).fract() != 0.0).map(decimals).max().unwrap_or(0);
    if most_decimals < LEAST_ROUNDED_DECIMALS {
        return 0.0;
    }
    libm::exp10(-(most_decimals as f64)) * vectors.iter().map(|&vector| length(vector)).sum::<f64>()
}

/// The longest distance that counts as equal to this one.
fn equal_up_to(distance: f64, rounding: f64) -> f64 {
    (distance * (1.0 + TOLERANCE)).max(distance + rounding.min(MOST_ROUNDING * distance))
}

/// For each site, those within a distance.
pub fn within(vectors: &[Vector], sites: &[CellSite], distance: f64) -> Result<Vec<Vec<SiteOffset>>, TooFar> {
    let pairs = pairs_within(vectors, sites, equal_up_to(distance, rounding(vectors, sites)))?;
    by_site(sites.len(), &pairs)
}

/// The nearest pairs of a cell, by their distances.
struct Shells {
    pairs: Vec<Pair>,
    /// Where each shell starts among them.
    starts: Vec<usize>,
}

impl Shells {
    /// So many whole shells, and the start of the next.
    fn up_to(last: usize, vectors: &[Vector], sites: &[CellSite]) -> Result<Self, TooFar> {
        let rounding = rounding(vectors, sites);
        let thinnest = (0..vectors.len()).map(|axis| thickness(vectors, axis)).fold(f64::INFINITY, f64::min);
        let mut radius = thinnest / (sites.len() as f64).sqrt();
        loop {
            let pairs = pairs_within(vectors, sites, radius)?;
            let mut starts = Vec::new();
            let mut shell_distance = 0.0;
            for (place, pair) in pairs.iter().enumerate() {
                if pair.distance > equal_up_to(shell_distance, rounding) {
                    starts.push(place);
                    shell_distance = pair.distance;
                }
            }
            // A shell is known to be whole once the next has begun.
            if starts.len() > last {
                return Ok(Self { pairs, starts });
            }
            radius *= 1.3;
        }
    }
}

/// From the longest distance in a shell to the shortest in the next.
pub fn gap_after(shell: usize, vectors: &[Vector], sites: &[CellSite]) -> Result<Range<f64>, TooFar> {
    let Shells { pairs, starts } = Shells::up_to(shell, vectors, sites)?;
    Ok(pairs[starts[shell] - 1].distance..pairs[starts[shell]].distance)
}

/// For each site, those in some shells, which count from 1.
pub fn in_shells(
    vectors: &[Vector],
    sites: &[CellSite],
    shells: RangeInclusive<usize>,
) -> Result<Vec<Vec<SiteOffset>>, TooFar> {
    let Shells { pairs, starts } = Shells::up_to(*shells.end(), vectors, sites)?;
    by_site(sites.len(), &pairs[starts[shells.start() - 1]..starts[*shells.end()]])
}
