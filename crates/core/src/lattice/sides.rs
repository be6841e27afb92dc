use std::fmt;

use parkmc_settings::{Map, Node, SettingError, Shape, Value};

use super::{SiteOffset, Stencil, UnitCell, Vector};
use crate::base::random::derive_named;

/// Coordinates on a lattice. Axes that the lattice lacks are 0.
pub type Point = [u32; 3];

/// A grid of unit cells in one to three dimensions. In the global order of sites the last axis runs fastest.
///
/// The sites of a cell follow each other along the last axis, so a site has a [`Point`] on any lattice. Distances and
/// widths are counted in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lattice {
    dimensions: usize,
    sides: [u32; 3],
    sites_per_cell: u32,
    /// `None` if it is hypercubic.
    cell: Option<&'static UnitCell>,
}

impl Lattice {
    /// Sites are numbered with 32 bits, and the largest number means "none".
    pub const MAX_SITES: u64 = u32::MAX as u64 - 1;

    /// A periodic chain, square lattice or cubic lattice with these sides, each at least 2.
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
            sites_per_cell: 1,
            cell: None,
        })
    }

    /// So many copies of a cell along each axis.
    pub fn of_cells(cell: &'static UnitCell, cells: &[u64]) -> Result<Self, SettingError> {
        let refuse = |cause: String, cure: &str| Err(SettingError::new("lattice", cause, cure));
        let dimensions = cell.dimensions();
        if cells.len() != dimensions || cells.contains(&0) {
            let cause = format!("{cells:?} are no counts of cells for a lattice of {dimensions} axes");
            return refuse(cause, "give a count of at least 1 for each axis");
        }
        if cell == UnitCell::hypercubic(dimensions) {
            return Self::new(cells);
        }
        let sites_per_cell = cell.sites().len() as u32;
        let sites = cells.iter().fold(u64::from(sites_per_cell), |sites, &count| sites.saturating_mul(count));
        if sites > Stencil::MAX_SITES.into() {
            return refuse(format!("the lattice has more than {} sites", Stencil::MAX_SITES), "use fewer cells");
        }
        let mut sides = std::array::from_fn(|axis| cells.get(axis).map_or(1, |&count| count as u32));
        sides[dimensions - 1] *= sites_per_cell;
        let lattice = Self { dimensions, sides, sites_per_cell, cell: Some(cell) };
        if let Some(axis) = lattice.axis_of_a_loop() {
            let cause = format!("with {} cells along axis {}, a site is its own neighbour", cells[axis], axis + 1);
            return refuse(cause, "use more cells, or make that axis not periodic");
        }
        Ok(lattice)
    }

    /// The lattice that a mapping with `cells` and other [`UnitCell::KEYS`] describes.
    pub fn read(node: &Node<'_>) -> Result<Self, SettingError> {
        let cell = UnitCell::read(node)?;
        let counts = node.at("cells");
        if counts.is_absent() {
            return Err(node.error("the lattice has no size", "add `cells` with a count for each axis"));
        }
        let cells = counts.each(|count| Ok(count.number_in(Shape::COUNT)? as u64))?;
        Self::of_cells(cell, &cells).map_err(|error| counts.error(error.cause, error.cure))
    }

    /// The lattice as a workflow writes it.
    pub fn setting(&self) -> Value {
        let cells = Value::from(&self.cells()[..self.dimensions]);
        let Some(cell) = self.cell else { return cells };
        let mut keys: Map<String, Value> = cell.keys().clone();
        keys.insert("cells".to_owned(), cells);
        keys.into()
    }

    /// An axis round which a bond leads back to its own site.
    fn axis_of_a_loop(&self) -> Option<usize> {
        let mut by_site = self.cell().neighbors().iter().zip(0..);
        let bond = by_site.find_map(|(neighbors, site)| {
            neighbors.iter().find(|&&neighbor| self.shortest_way_to(neighbor) == SiteOffset::in_cell(site))
        })?;
        bond.cells.iter().position(|&cells| cells != 0)
    }

    /// The hypercubic lattice with as many axes and these sides.
    pub(super) fn with_sides(self, sides: [u32; 3]) -> Self {
        Self { sides, sites_per_cell: 1, cell: None, ..self }
    }

    /// Whether it is a periodic chain, square lattice or cubic lattice with nearest neighbours only.
    #[inline]
    pub fn is_hypercubic(&self) -> bool {
        self.cell.is_none()
    }

    /// Refuses any other lattice, for the model or the engine of this name.
    pub fn require_hypercubic(&self, name: &str) -> Result<(), SettingError> {
        if self.is_hypercubic() {
            return Ok(());
        }
        let cause =
            format!("`{name}` runs only on a periodic chain, square lattice or cubic one, with nearest neighbours");
        Err(SettingError::new("lattice", cause, "give a list of sides, such as [256, 256]"))
    }

    /// What it repeats.
    pub fn cell(&self) -> &'static UnitCell {
        self.cell.unwrap_or_else(|| UnitCell::hypercubic(self.dimensions))
    }

    /// The cells along each axis, padded with 1.
    #[inline]
    pub fn cells(&self) -> [u32; 3] {
        std::array::from_fn(|axis| self.sides[axis] / self.cell_length(axis))
    }

    /// What messages call a step along an axis.
    pub fn unit_of_length(&self) -> &'static str {
        if self.sites_per_cell == 1 { "sites" } else { "cells" }
    }

    /// The sites of one cell.
    #[inline]
    pub fn sites_per_cell(&self) -> u32 {
        self.sites_per_cell
    }

    /// How far a point's coordinate along an axis goes from one cell to the next.
    #[inline]
    pub fn cell_length(&self, axis: usize) -> u32 {
        if axis + 1 == self.dimensions { self.sites_per_cell } else { 1 }
    }

    /// The same site by the offset that is shortest round the periodic axes. Two offsets lead to one site just if this
    /// makes them equal.
    pub fn shortest_way_to(&self, mut offset: SiteOffset) -> SiteOffset {
        let cell = self.cell();
        for (axis, count) in self.cells().into_iter().enumerate().filter(|&(axis, _)| cell.is_periodic(axis)) {
            let count = i64::from(count);
            let half = (count - 1) / 2;
            offset.cells[axis] = ((i64::from(offset.cells[axis]) + half).rem_euclid(count) - half) as i32;
        }
        offset
    }

    /// A point's cell, and which site of that it is.
    pub fn offset_of(&self, point: Point) -> SiteOffset {
        SiteOffset {
            cells: std::array::from_fn(|axis| (point[axis] / self.cell_length(axis)) as i32),
            site: (point[self.dimensions - 1] % self.sites_per_cell) as u16,
        }
    }

    /// The point of a site that is seen from the first cell; `None` if it lies beyond an open edge.
    pub fn point_at(&self, offset: SiteOffset) -> Option<Point> {
        let mut point = [0; 3];
        for (axis, count) in self.cells().into_iter().enumerate() {
            let cell = i64::from(offset.cells[axis]);
            let wrapped = cell.rem_euclid(count.into());
            if wrapped != cell && !self.cell().is_periodic(axis) {
                return None;
            }
            point[axis] = wrapped as u32 * self.cell_length(axis);
        }
        point[self.dimensions - 1] += u32::from(offset.site);
        Some(point)
    }

    /// Where a point lies in space.
    pub fn position(&self, point: Point) -> Vector {
        self.cell().position(self.offset_of(point))
    }

    /// The number of axes.
    #[inline]
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The range of a point's coordinates along each axis, padded with 1. The last axis counts sites, and not cells.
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

/// Different lattices read differently, since a run's seed follows from this text.
impl fmt::Display for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts: Vec<String> = self.cells()[..self.dimensions].iter().map(u32::to_string).collect();
        let size = counts.join("x");
        let Some(cell) = self.cell else { return f.write_str(&size) };
        let keys = cell.keys();
        match cell.kind().filter(|_| !keys.contains_key("neighbors") && !keys.contains_key("types")) {
            Some(kind) => write!(f, "{kind} {size}")?,
            None => {
                let fingerprint = derive_named(0, &Value::Object(keys.clone()).to_string()) as u32;
                write!(f, "cell {fingerprint:08x} {size}")?;
            }
        }
        if let Some(shells) = keys.get("shells") {
            write!(f, ", {shells} shells")?;
        }
        if let Some(distance) = keys.get("within") {
            write!(f, ", within {distance}")?;
        }
        let open: Vec<&str> =
            (0..3).filter(|&axis| !cell.is_periodic(axis)).map(|axis| ["a", "b", "c"][axis]).collect();
        if !open.is_empty() {
            write!(f, ", open along {}", open.join(" and "))?;
        }
        Ok(())
    }
}
