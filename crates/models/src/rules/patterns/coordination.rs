//! Energies that follow an atom's number of neighbours. As clusters, those of fcc would be thousands of terms.

use std::ops::RangeInclusive;

use parkmc_core::lattice::{Grid, Lattice, SiteOffset, Steps};

use super::energy::Laid;
use super::forest::{Condition, Slot};
use super::slots::Slots;
use crate::general::View;
use crate::rules::description::{CoordinationEnergy, Description};

/// A site whose energy under one term can change in a placement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AffectedAtom {
    term: usize,
    holder: Holder,
    /// The neighbours within the pattern that the term counts.
    counted_before: usize,
    counted_after: usize,
    /// Its other neighbours.
    outside: Box<[Slot]>,
}

/// Whether a site holds the term's species.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Holder {
    InPattern { before: bool, after: bool },
    Outside(Slot),
}

/// A model's terms, on its lattice.
#[derive(Clone, Debug, Default)]
pub struct Coordination {
    terms: Vec<CoordinationEnergy>,
    /// By site of the cell; empty if there is no term.
    neighbors: Vec<Vec<SiteOffset>>,
    /// The same, in slots.
    neighbor_slots: Vec<Vec<Slot>>,
}

impl CoordinationEnergy {
    #[inline(always)]
    fn count_among(&self, slots: &[Slot], species_at: &impl Fn(Slot) -> u16) -> usize {
        match self.neighbors[..] {
            [counted] => slots.iter().filter(|&&slot| species_at(slot) == counted).count(),
            _ => slots.iter().filter(|&&slot| self.neighbors.contains(&species_at(slot))).count(),
        }
    }
}

impl AffectedAtom {
    /// The change of its energy if it is there, with so many counted neighbours outside the pattern.
    #[inline(always)]
    fn change(&self, energies: &[f64], outside: usize) -> f64 {
        let before = energies[outside + self.counted_before];
        let after = energies[outside + self.counted_after];
        match self.holder {
            Holder::InPattern { before: true, after: false } => -before,
            Holder::InPattern { before: false, after: true } => after,
            _ => after - before,
        }
    }

    fn can_change(&self) -> bool {
        match self.holder {
            Holder::InPattern { before, after } if before != after => true,
            Holder::InPattern { before: false, .. } => false,
            _ => self.counted_before != self.counted_after,
        }
    }
}

impl Coordination {
    pub fn new(description: &Description, lattice: Lattice, slots: &mut Slots) -> Self {
        if description.coordination.is_empty() {
            return Self::default();
        }
        let mut neighbors = lattice.cell().neighbors().to_vec();
        let mut neighbor_slots = Vec::new();
        for (offsets, site) in neighbors.iter_mut().zip(0..) {
            offsets.iter_mut().for_each(|offset| *offset = lattice.shortest_way_to(*offset));
            if description.is_plain_graph {
                offsets.sort_unstable();
                offsets.dedup();
            }
            neighbor_slots.push(offsets.iter().map(|&offset| slots.slot(site, offset)).collect());
        }
        Self { terms: description.coordination.clone(), neighbors, neighbor_slots }
    }

    fn neighbors_of(&self, site: SiteOffset, lattice: Lattice) -> impl Iterator<Item = SiteOffset> {
        self.neighbors[usize::from(site.site)].iter().map(move |&step| lattice.shortest_way_to(site.then(step)))
    }

    /// The changed sites of a placement and their neighbours, under each term that they can feel.
    pub fn affected_by(&self, laid: &Laid<'_>, lattice: Lattice, slots: &mut Slots) -> Vec<AffectedAtom> {
        if self.terms.is_empty() {
            return Vec::new();
        }
        let mut sites = Vec::new();
        for (&site, _) in laid.sites.iter().zip(laid.changes).filter(|(_, change)| !change.is_a_condition()) {
            sites.push(site);
            sites.extend(self.neighbors_of(site, lattice));
        }
        sites.sort_unstable();
        sites.dedup();
        let mut affected = Vec::new();
        for term in 0..self.terms.len() {
            let allowed = sites.iter().filter(|site| self.terms[term].may_lie_on[usize::from(site.site)]);
            affected.extend(allowed.map(|&site| self.atom_at(site, term, laid, lattice, slots)));
        }
        affected.retain(AffectedAtom::can_change);
        affected
    }

    fn atom_at(
        &self,
        site: SiteOffset,
        term: usize,
        laid: &Laid<'_>,
        lattice: Lattice,
        slots: &mut Slots,
    ) -> AffectedAtom {
        let CoordinationEnergy { species, neighbors: counted, .. } = &self.terms[term];
        let change_at = |site: SiteOffset| Some(laid.changes[laid.sites.iter().position(|&own| own == site)?]);
        let holder = match change_at(site) {
            Some(change) => Holder::InPattern { before: change.before == *species, after: change.after == *species },
            None => Holder::Outside(slots.slot(laid.center.site, site)),
        };
        let mut atom = AffectedAtom { term, holder, counted_before: 0, counted_after: 0, outside: Box::default() };
        let mut outside = Vec::new();
        for neighbor in self.neighbors_of(site, lattice) {
            match change_at(neighbor) {
                Some(change) => {
                    atom.counted_before += usize::from(counted.contains(&change.before));
                    atom.counted_after += usize::from(counted.contains(&change.after));
                }
                None => outside.push(slots.slot(laid.center.site, neighbor)),
            }
        }
        AffectedAtom { outside: outside.into(), ..atom }
    }

    /// All that an atom's change of energy depends on.
    pub fn conditions_of(&self, atom: &AffectedAtom) -> Vec<Condition> {
        let term = &self.terms[atom.term];
        let mut conditions = Vec::new();
        if let Holder::Outside(slot) = atom.holder {
            conditions.push(Condition { slot, species: term.species });
        }
        for &slot in &atom.outside {
            conditions.extend(term.neighbors.iter().map(|&species| Condition { slot, species }));
        }
        conditions
    }

    #[inline(never)]
    pub fn change(&self, atoms: &[AffectedAtom], species_at: &impl Fn(Slot) -> u16) -> f64 {
        let mut sum = 0.0;
        for atom in atoms {
            let term = &self.terms[atom.term];
            if !matches!(atom.holder, Holder::Outside(slot) if species_at(slot) != term.species) {
                sum += atom.change(&term.energies, term.count_among(&atom.outside, species_at));
            }
        }
        sum
    }

    /// Bounds on the change.
    pub fn range(&self, atoms: &[AffectedAtom]) -> RangeInclusive<f64> {
        let mut least = 0.0;
        let mut most = 0.0;
        for atom in atoms {
            let if_there =
                (0..=atom.outside.len()).map(|outside| atom.change(&self.terms[atom.term].energies, outside));
            let changes = if_there.chain(matches!(atom.holder, Holder::Outside(_)).then_some(0.0));
            least += changes.clone().fold(f64::INFINITY, f64::min);
            most += changes.fold(f64::NEG_INFINITY, f64::max);
        }
        least..=most
    }

    /// By term, then by number of neighbours: the atoms on owned sites.
    pub fn count(&self, grid: &Grid<u16>, steps: &Steps) -> Vec<u64> {
        let view = View { cells: grid.values(), steps };
        let mut all_counts = Vec::new();
        for term in &self.terms {
            let mut counts = vec![0; term.energies.len()];
            grid.patch().for_each_site(grid.patch().owned(), |site| {
                let around = view.around(site);
                if grid[site] == term.species && term.may_lie_on[around.site_in_cell()] {
                    let slots = &self.neighbor_slots[around.site_in_cell()];
                    counts[term.count_among(slots, &|slot| view.at(around.nth(slot as usize)))] += 1;
                }
            });
            all_counts.extend(counts);
        }
        all_counts
    }

    /// The energy of an atom in each of the counts.
    pub fn energies(&self) -> impl Iterator<Item = f64> {
        self.terms.iter().flat_map(|term| term.energies.iter().copied())
    }
}
