//! Subcells, their colours and their grouping into domains.

use std::array;
use std::ops::Range;

use parkmc_core::engine::{Problem, Tiling};
use parkmc_core::lattice::{Block, Decomposition, Point};
use parkmc_core::settings::{SettingError, Settings};

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub tiling: Tiling,
    pub colors: usize,
}

/// Whether subcells of this width can be coloured along a side.
fn fits(side: u32, width: u32, reach: u32) -> bool {
    width == side || (width >= reach && side.is_multiple_of(width) && (side / width).is_multiple_of(2))
}

fn subcell_counts(settings: &Settings, problem: Problem<'_>) -> Result<[u32; 3], SettingError> {
    let lattice = problem.lattice;
    let properties = problem.properties();
    let written = settings.counts("subcell").expect("the key has a default");
    let reach = properties.reach();
    let refuse = |cause: String, cure: String| Err(SettingError::new("engine.subcell", cause, cure));
    if written.len() > 1 && written.len() != lattice.dimensions() {
        return refuse(
            format!("{} sides are given for a lattice of {} axes", written.len(), lattice.dimensions()),
            "give one, or one for each axis".into(),
        );
    }
    let mut counts = [1; 3];
    for (axis, side) in lattice.sides().into_iter().enumerate().take(lattice.dimensions()) {
        let width = written[axis.min(written.len() - 1)];
        if !fits(side, width, reach) {
            let cause = match width {
                _ if width < reach => format!(
                    "a subcell {width} wide is narrower than the model's reach of {reach}, so like colours would interact"
                ),
                _ => format!(
                    "the {side} sites of axis {} are not an even number of subcells {width} wide, so they cannot be coloured",
                    axis + 1
                ),
            };
            let divisors = (1..=side.isqrt())
                .flat_map(|divisor| [divisor, side / divisor])
                .filter(|&width| fits(side, width, reach));
            return refuse(
                cause,
                format!(
                    "the nearest that works is {}",
                    divisors.min_by_key(|other| other.abs_diff(width)).unwrap_or(side)
                ),
            );
        }
        counts[axis] = side / width;
    }
    Ok(counts)
}

impl Layout {
    pub fn new(settings: &Settings, problem: Problem<'_>) -> Result<Self, SettingError> {
        let counts = subcell_counts(settings, problem)?;
        let groups = Decomposition::counts_in(settings, problem.lattice.dimensions())?;
        if let Some(axis) = (0..3).find(|&axis| groups[axis] > counts[axis]) {
            let cause =
                format!("axis {} has {} subcells, too few for {} domains", axis + 1, counts[axis], groups[axis]);
            return Err(SettingError::new(
                "engine.domains",
                cause,
                format!("use at most {} on that axis, or smaller subcells", counts[axis]),
            ));
        }
        let tiling = Tiling::new(Decomposition::new(problem.lattice, counts), groups);
        let most = tiling.colors();
        let fewest = if problem.properties().diagonal { tiling.colors() } else { tiling.colors().min(2) };
        let colors = settings.optional_number("colors").map_or(fewest, |colors| colors as usize);
        let cause = match colors {
            _ if colors == most || colors == fewest => return Ok(Self { tiling, colors }),
            2 if most > 2 => {
                "with 2 colours like subcells meet at their corners, where this model's moves interact".to_owned()
            }
            _ => format!("{colors} colours do not make a chessboard of these subcells"),
        };
        Err(SettingError::new(
            "engine.colors",
            cause,
            if fewest == most { format!("use {most}") } else { format!("use {fewest} or {most}") },
        ))
    }

    pub fn color(&self, position: Point) -> usize {
        if self.colors == 2 { position.iter().sum::<u32>() as usize % 2 } else { self.tiling.color(position) }
    }

    pub fn subcell(&self) -> [u32; 3] {
        self.tiling.tiles.block(0).size()
    }

    /// The subcells of one colour: the paper's parallel processes.
    pub fn processes(&self) -> u64 {
        (self.tiling.tiles.domains() / self.colors) as u64
    }

    /// For each colour, the most subcells of it that any domain has.
    pub fn largest_shares(&self) -> Vec<u64> {
        let mut largest = vec![0; self.colors];
        for domain in 0..self.tiling.domains.domains() {
            let block = self.tiling.domains.block(domain);
            let mut shares = vec![0; self.colors];
            for corner in 0..8 {
                let offset: Point = array::from_fn(|axis| corner >> axis & 1);
                let count: u64 = (0..3).map(|axis| u64::from((block.size()[axis] + 1 - offset[axis]) / 2)).product();
                shares[self.color(array::from_fn(|axis| block.origin()[axis] + offset[axis]))] += count;
            }
            largest.iter_mut().zip(shares).for_each(|(largest, share)| *largest = share.max(*largest));
        }
        largest
    }

    /// The share of a domain's sites that another domain stores.
    pub fn edge_share(&self, rim: u32) -> f64 {
        Decomposition::new(self.tiling.tiles.lattice(), self.tiling.domains.counts()).edge_share(rim)
    }

    pub fn is_chessboard_of_slabs(&self) -> bool {
        self.colors == 2
            && self.tiling.tiles.counts().iter().all(|&count| count > 1)
            && self.tiling.domains.counts()[1..] == [1, 1]
    }

    /// The sites of some planes of subcells across the first axis.
    pub fn slab(&self, planes: Range<u32>) -> Block {
        let lattice = self.tiling.tiles.lattice();
        let width = self.subcell()[0];
        Block::new(
            lattice,
            [planes.start * width, 0, 0],
            [planes.len() as u32 * width, lattice.sides()[1], lattice.sides()[2]],
        )
    }
}
