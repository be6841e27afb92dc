//! Subcells, their colours and their grouping into domains.

use std::array;
use std::ops::Range;

use parkmc_core::engine::{Problem, Tiling};
use parkmc_core::lattice::{Block, Decomposition, Lattice, Point};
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

/// Why subcells of a width do not fit along an axis, and the nearest width that does.
fn misfit(lattice: Lattice, axis: usize, width: u32, reach: u32) -> SettingError {
    let side = lattice.cells()[axis];
    let cause = if width < reach {
        format!("a subcell {width} wide is narrower than the model's reach of {reach}, so like colours would interact")
    } else {
        format!(
            "the {side} {} of axis {} are not an even number of subcells {width} wide, so they cannot be coloured",
            lattice.unit_of_length(),
            axis + 1
        )
    };
    let candidates = (1..=side.isqrt()).flat_map(|divisor| [divisor, side / divisor]);
    let fitting = candidates.filter(|&other| fits(side, other, reach));
    let nearest = fitting.min_by_key(|other| other.abs_diff(width)).unwrap_or(side);
    SettingError::new("engine.subcell", cause, format!("the nearest that works is {nearest}"))
}

fn subcell_counts(settings: &Settings, problem: Problem<'_>) -> Result<[u32; 3], SettingError> {
    let lattice = problem.lattice;
    let reach = problem.properties().reach();
    let written = settings.counts("subcell").expect("the key has a default");
    if written.len() > 1 && written.len() != lattice.dimensions() {
        let cause = format!("{} sides are given for a lattice of {} axes", written.len(), lattice.dimensions());
        return Err(SettingError::new("engine.subcell", cause, "give one, or one for each axis"));
    }
    let mut counts = [1; 3];
    for (axis, side) in lattice.cells().into_iter().enumerate().take(lattice.dimensions()) {
        let width = written[axis.min(written.len() - 1)];
        if !fits(side, width, reach) {
            return Err(misfit(lattice, axis, width, reach));
        }
        counts[axis] = side / width;
    }
    Ok(counts)
}

fn color_count(settings: &Settings, problem: Problem<'_>, tiling: &Tiling) -> Result<usize, SettingError> {
    let most = tiling.colors();
    let fewest = if problem.properties().diagonal { most } else { most.min(2) };
    let colors = settings.optional_number("colors").map_or(fewest, |colors| colors as usize);
    if colors == most || colors == fewest {
        return Ok(colors);
    }
    let cause = if colors == 2 && most > 2 {
        "with 2 colours like subcells meet at their corners, where this model's moves interact".to_owned()
    } else {
        format!("{colors} colours do not make a chessboard of these subcells")
    };
    let cure = if fewest == most { format!("use {most}") } else { format!("use {fewest} or {most}") };
    Err(SettingError::new("engine.colors", cause, cure))
}

impl Layout {
    pub fn new(settings: &Settings, problem: Problem<'_>) -> Result<Self, SettingError> {
        let counts = subcell_counts(settings, problem)?;
        let groups = Decomposition::counts_in(settings, problem.lattice.dimensions())?;
        if let Some(axis) = (0..3).find(|&axis| groups[axis] > counts[axis]) {
            let cause =
                format!("axis {} has {} subcells, too few for {} domains", axis + 1, counts[axis], groups[axis]);
            let cure = format!("use at most {} on that axis, or smaller subcells", counts[axis]);
            return Err(SettingError::new("engine.domains", cause, cure));
        }
        let tiling = Tiling::new(Decomposition::new(problem.lattice, counts), groups);
        let colors = color_count(settings, problem, &tiling)?;
        Ok(Self { tiling, colors })
    }

    pub fn color(&self, position: Point) -> usize {
        if self.colors == 2 { position.iter().sum::<u32>() as usize % 2 } else { self.tiling.color(position) }
    }

    pub fn subcell(&self) -> [u32; 3] {
        self.tiling.tiles.block(0).size()
    }

    /// The subcells of one colour: what the paper calls parallel processes.
    pub fn subcells_per_color(&self) -> u64 {
        (self.tiling.tiles.domains() / self.colors) as u64
    }

    /// For each colour, the most subcells of it that any domain has.
    pub fn largest_shares(&self) -> Vec<u64> {
        let mut largest = vec![0; self.colors];
        for domain in 0..self.tiling.domains.domains() {
            for (largest, share) in largest.iter_mut().zip(self.shares(domain)) {
                *largest = share.max(*largest);
            }
        }
        largest
    }

    /// For each colour, the subcells of it that a domain has.
    fn shares(&self, domain: usize) -> Vec<u64> {
        let block = self.tiling.domains.block(domain);
        let mut shares = vec![0; self.colors];
        // Colours repeat every two subcells, so each corner of the first 2×2×2 stands for all at even steps from it.
        for corner in 0..8 {
            let offset: Point = array::from_fn(|axis| corner >> axis & 1);
            let position = array::from_fn(|axis| block.origin()[axis] + offset[axis]);
            let count: u64 = (0..3).map(|axis| u64::from((block.size()[axis] + 1 - offset[axis]) / 2)).product();
            shares[self.color(position)] += count;
        }
        shares
    }

    /// The share of a domain's sites that another domain stores.
    pub fn edge_share(&self, ghost_width: u32) -> f64 {
        Decomposition::new(self.tiling.tiles.lattice(), self.tiling.domains.counts()).edge_share(ghost_width)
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
        let origin = [planes.start * width, 0, 0];
        let size = [planes.len() as u32 * width, lattice.sides()[1], lattice.sides()[2]];
        Block::new(lattice, origin, size)
    }
}
