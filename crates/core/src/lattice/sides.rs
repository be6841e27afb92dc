use std::fmt;

use parkmc_settings::SettingError;

/// Coordinates on a lattice. Axes that the lattice lacks are 0.
pub type Point = [u32; 3];

/// A periodic hypercubic lattice of one to three dimensions. In the global order of sites the last axis runs fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lattice {
    dimensions: usize,
    sides: [u32; 3],
}

impl Lattice {
    /// Sites are numbered with 32 bits, and the largest number means "none".
    pub const MAX_SITES: u64 = u32::MAX as u64 - 1;

    /// A lattice with these sides, each at least 2.
    pub fn new(sides: &[u64]) -> Result<Self, SettingError> {
        let refuse = |cause: String, cure: &str| Err(SettingError::new("lattice", cause, cure));
        if !(1..=3).contains(&sides.len()) {
            return refuse(format!("a lattice has 1, 2 or 3 sides, not {}", sides.len()), "write it as [256, 256]");
        }
        if let Some(side) = sides.iter().find(|&&side| side < 2) {
            return refuse(
                format!("a side of {side} leaves a site no neighbour but itself"),
                "make every side at least 2, or leave the axis out",
            );
        }
        let sites = sides.iter().fold(1u64, |sites, &side| sites.saturating_mul(side));
        if sites > Self::MAX_SITES {
            return refuse(format!("the lattice has more than {} sites", Self::MAX_SITES), "use shorter sides");
        }
        Ok(Self {
            dimensions: sides.len(),
            sides: std::array::from_fn(|axis| sides.get(axis).map_or(1, |&s| s as u32)),
        })
    }

    pub(super) fn with_sides(self, sides: [u32; 3]) -> Self {
        Self { sides, ..self }
    }

    /// The number of axes.
    #[inline]
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The sides, padded with 1.
    #[inline]
    pub fn sides(&self) -> [u32; 3] {
        self.sides
    }

    /// The number of sites.
    #[inline]
    pub fn sites(&self) -> u32 {
        self.sides.iter().product()
    }

    /// A point's number in the global order.
    #[inline]
    pub fn index(&self, point: Point) -> u32 {
        index_in(self.sides, point)
    }

    /// The point with this number in the global order.
    #[inline]
    pub fn point(&self, index: u32) -> Point {
        point_in(self.sides, index)
    }
}

#[inline]
pub(super) fn index_in(sides: [u32; 3], point: Point) -> u32 {
    (point[0] * sides[1] + point[1]) * sides[2] + point[2]
}

#[inline]
pub(super) fn point_in(sides: [u32; 3], index: u32) -> Point {
    // Most lattices have no third axis, which saves a division.
    let row = if sides[2] == 1 { index } else { index / sides[2] };
    let last = if sides[2] == 1 { 0 } else { index % sides[2] };
    [row / sides[1], row % sides[1], last]
}

impl fmt::Display for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sides: Vec<String> = self.sides[..self.dimensions].iter().map(u32::to_string).collect();
        f.write_str(&sides.join("x"))
    }
}
