//! Pairing each process with its reverse.

use std::collections::HashMap;

use parkmc_core::lattice::SiteOffset;
use parkmc_core::model::{self, Mechanism, Reverse, Step};

use super::description::{Description, Layout, Occupancy, Pattern, Process};

/// What a process does, in a form that is equal however its sites are listed or shifted.
#[derive(PartialEq, Eq, Hash)]
struct Effect<'a> {
    sites: Vec<SiteEffect<'a>>,
    /// All else that must be the same: bonds, angles, adsorbates and gases.
    rest: String,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct SiteEffect<'a> {
    /// From the pattern's first cell, if it is laid at given sites.
    cells: [i32; 3],
    site: u16,
    before: u16,
    after: u16,
    may_lie_on: &'a [bool],
}

impl<'a> Effect<'a> {
    fn of(process: &'a Process) -> Self {
        Self::between(process, &process.before, &process.after, 1)
    }

    fn of_undoing(process: &'a Process) -> Self {
        Self::between(process, &process.after, &process.before, -1)
    }

    fn between(process: &'a Process, before: &Occupancy, after: &Occupancy, sign: i64) -> Self {
        let Pattern { layout, may_lie_on, geometry } = &process.pattern;
        let (offsets, bonds) = match layout {
            Layout::At(offsets) => (&offsets[..], &[][..]),
            Layout::Bonds(bonds) => (&[][..], &bonds[..]),
        };
        let first = offsets.iter().map(|offset| offset.cells).min().unwrap_or_default();
        let effect_at = |nth: usize| {
            let SiteOffset { cells, site } = offsets.get(nth).copied().unwrap_or(SiteOffset::in_cell(0));
            SiteEffect {
                cells: std::array::from_fn(|axis| cells[axis] - first[axis]),
                site,
                before: before.species[nth],
                after: after.species[nth],
                may_lie_on: &may_lie_on[nth],
            }
        };
        let mut sites: Vec<SiteEffect<'a>> = (0..may_lie_on.len()).map(effect_at).collect();
        let names_sites =
            bonds.len() > 1 || !geometry.is_free() || before.adsorbates.len() + after.adsorbates.len() > 0;
        if !names_sites {
            sites.sort();
        }
        let mut gases: Vec<_> = process.gases.iter().map(|(gas, made)| (gas, sign * made)).collect();
        gases.sort();
        Self { sites, rest: format!("{bonds:?} {geometry:?} {:?} {:?} {gases:?}", before.adsorbates, after.adsorbates) }
    }
}

/// `rates` are by process. Two that are written apart make one step too, if each undoes just what the other does.
pub fn of(description: &Description, rates: &[f64]) -> Mechanism {
    let processes = &description.processes;
    let described = |nth: usize| model::Process::new(&processes[nth].name, nth as u16, rates[nth]);
    let mut steps: Vec<Step> = Vec::new();
    // The steps that have no reverse yet, by the effect that it would have.
    let mut unpaired: HashMap<Effect<'_>, usize> = HashMap::new();
    for (nth, process) in processes.iter().enumerate() {
        // A `reverse` follows its process, and has its key.
        let is_declared = nth > 0 && processes[nth - 1].key == process.key;
        let has_declared = processes.get(nth + 1).is_some_and(|next| next.key == process.key);
        let partner = match (is_declared, has_declared) {
            (true, _) => Some(steps.len() - 1),
            (_, true) => None,
            _ => unpaired.remove(&Effect::of(process)),
        };
        if let Some(step) = partner {
            steps[step].reverse = Reverse::Process(described(nth));
            continue;
        }
        let undoing = Effect::of_undoing(process);
        let is_its_own = undoing == Effect::of(process);
        if !is_its_own && !has_declared {
            unpaired.insert(undoing, steps.len());
        }
        steps.push(Step::new(described(nth), if is_its_own { Reverse::Itself } else { Reverse::None }));
    }
    Mechanism::new(steps)
}
