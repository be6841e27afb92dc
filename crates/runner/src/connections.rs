//! How a lattice's sites are joined, for the user to hold against what was meant.

use std::collections::BTreeMap;

use parkmc_core::lattice::{Lattice, SiteOffset};
use parkmc_core::settings::SettingError;

/// A larger lattice is searched for unconnected parts on fewer cells. Their number along each axis has many divisors.
const MOST_SITES_SEARCHED: u32 = 1 << 18;
const CELLS_SEARCHED: u32 = 12;
const MOST_TYPES_LISTED: usize = 12;

/// The neighbours of the sites of one type.
#[derive(Default)]
struct Coordination {
    most: usize,
    sum: f64,
    sites: usize,
}

impl Coordination {
    fn in_words(&self) -> String {
        let mean = self.sum / self.sites as f64;
        if mean == self.most as f64 {
            self.most.to_string()
        } else {
            format!("up to {} ({mean:.2} on average)", self.most)
        }
    }
}

/// The share of the cells from which an offset does not lead over an open edge.
fn share_inside(lattice: Lattice, offset: SiteOffset) -> f64 {
    let along = |axis: usize| {
        let cells = lattice.cells()[axis];
        f64::from(cells.saturating_sub(offset.cells[axis].unsigned_abs())) / f64::from(cells)
    };
    (0..lattice.dimensions()).filter(|&axis| !lattice.cell().is_periodic(axis)).map(along).product()
}

/// How many neighbours each type of site has.
pub(crate) fn neighbors_in_words(lattice: Lattice) -> String {
    let cell = lattice.cell();
    let mut by_type: BTreeMap<usize, Coordination> = BTreeMap::new();
    for (site, offsets) in cell.sites().iter().zip(cell.neighbors()) {
        let shares = || offsets.iter().map(|&offset| share_inside(lattice, offset));
        let coordination = by_type.entry(site.site_type).or_default();
        coordination.most = coordination.most.max(shares().filter(|&share| share > 0.0).count());
        coordination.sum += shares().fold(0.0, |sum, share| sum + share);
        coordination.sites += 1;
    }
    let mut types_by_count: Vec<(String, Vec<&str>)> = Vec::new();
    for (site_type, coordination) in by_type {
        let count = coordination.in_words();
        let name = cell.site_types()[site_type].as_str();
        match types_by_count.iter_mut().find(|(known, _)| *known == count) {
            Some((_, names)) => names.push(name),
            None => types_by_count.push((count, vec![name])),
        }
    }
    if let [(count, _)] = &types_by_count[..] {
        return format!("{count} for each site");
    }
    let listed = |(count, names): &(String, Vec<&str>)| match names.len() {
        ..=MOST_TYPES_LISTED => format!("{count} for {}", names.join(", ")),
        types => format!("{count} for {} and {} other types", names[0], types - 1),
    };
    types_by_count.iter().map(listed).collect::<Vec<_>>().join("; ")
}

fn count_parts(lattice: Lattice) -> usize {
    let mut is_reached = vec![false; lattice.sites() as usize];
    let mut parts = 0;
    for first in 0..lattice.sites() {
        if std::mem::replace(&mut is_reached[first as usize], true) {
            continue;
        }
        parts += 1;
        let mut unvisited = vec![lattice.point(first)];
        while let Some(point) = unvisited.pop() {
            let here = lattice.offset_of(point);
            let neighbors = lattice.cell().neighbors()[usize::from(here.site)].iter();
            for neighbor in neighbors.filter_map(|&offset| lattice.point_at(here.then(offset))) {
                if !std::mem::replace(&mut is_reached[lattice.index(neighbor) as usize], true) {
                    unvisited.push(neighbor);
                }
            }
        }
    }
    parts
}

fn doubt_about_parts(lattice: Lattice) -> Option<SettingError> {
    let cell = lattice.cell();
    // A named lattice is connected, and one with no bond is not meant to be.
    if cell.kind().is_some() || cell.neighbors().iter().all(Vec::is_empty) {
        return None;
    }
    let most_cells = if lattice.sites() > MOST_SITES_SEARCHED { CELLS_SEARCHED } else { u32::MAX };
    let cells = lattice.cells().map(|cells| u64::from(cells.min(most_cells)));
    let searched = Lattice::of_cells(cell, &cells[..lattice.dimensions()]).ok()?;
    let parts = match count_parts(searched) {
        1 => return None,
        parts if searched == lattice => format!("{parts} parts"),
        _ => "parts".to_owned(),
    };
    let cause = format!("the lattice falls into {parts} that no bond joins");
    Some(SettingError::new(
        "lattice",
        cause,
        "if that is not meant, give a longer `within`, more `shells` or more `neighbors`",
    ))
}

fn doubt_about_last_shell(lattice: Lattice) -> Option<SettingError> {
    let keys = lattice.cell().keys();
    if keys.contains_key("within") || keys.contains_key("neighbors") {
        return None;
    }
    let shells = keys.get("shells").and_then(|shells| shells.as_u64()).unwrap_or(1);
    let gap = lattice.cell().doubt_about_shell(shells as usize)?;
    let cause = format!("{gap}; the neighbours are now {}", neighbors_in_words(lattice));
    Some(SettingError::new(
        "lattice",
        cause,
        "say which are neighbours with `within`, a distance up to which they count",
    ))
}

/// What is valid in a lattice, but probably not meant.
pub(crate) fn doubts(lattice: Lattice) -> impl Iterator<Item = SettingError> {
    [doubt_about_last_shell(lattice), doubt_about_parts(lattice)].into_iter().flatten()
}
