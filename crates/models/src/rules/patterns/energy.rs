//! The change of energy that one placement of a process makes, as a function of the sites round it.
//!
//! The pattern's own sites are known before and after. So each cluster that holds a changed site leaves a term in the
//! sites outside the pattern: a constant, a table for one site, or a set of conditions.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Range, RangeInclusive};

use parkmc_core::lattice::{Lattice, SiteOffset};

use super::clusters::{Member, Terms, conditions_of};
use super::coordination::{AffectedAtom, Coordination};
use super::forest::{Condition, Conditions, Entry, Forest, Slot, Tree, part};
use super::slots::{Center, Slots};
use crate::general::OUTSIDE;
use crate::rules::barrier::EnergyChange;
use crate::rules::description::Change;

/// The species of a lattice with nothing on it.
const EMPTY: u16 = 0;

/// One placement's change of energy.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    constant: f64,
    single_sites: Range<u32>,
    several_sites: Tree,
    atoms: Range<u32>,
    /// The change on an empty lattice; `None` if that depends on how near an open edge is.
    lone: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
struct SingleSite {
    slot: Slot,
    first_energy: u32,
}

/// The terms of all placements.
#[derive(Clone, Debug, Default)]
pub struct EnergyTerms {
    single_sites: Vec<SingleSite>,
    /// In rows whose length is a power of two: an energy for each species, and then zeros. A site that is outside falls on
    /// the last.
    energies: Vec<f64>,
    several_sites: Forest<f64>,
    pub coordination: Coordination,
    atoms: Vec<AffectedAtom>,
    species: usize,
    /// The length of a row, less one.
    row_mask: usize,
}

/// A placement's change of energy, in the slots of its centre. Sites with like surroundings have equal ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChangeInSlots {
    terms: Vec<TermInSlots>,
    atoms: Vec<AffectedAtom>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct TermInSlots {
    conditions: Conditions,
    energy_bits: u64,
}

/// A process on the sites round its centre.
pub struct Laid<'a> {
    pub center: Center,
    pub sites: &'a [SiteOffset],
    pub changes: &'a [Change],
}

#[derive(Clone, Copy)]
enum When {
    Before,
    After,
}

impl Laid<'_> {
    fn species(&self, nth: usize, when: When) -> u16 {
        match when {
            When::Before => self.changes[nth].before,
            When::After => self.changes[nth].after,
        }
    }

    /// Calls `visit` with the terms of each changed site, before and after.
    fn for_each_change(&self, terms: &BTreeMap<Center, Terms>, mut visit: impl FnMut(usize, When, &Terms)) {
        for nth in (0..self.sites.len()).filter(|&nth| !self.changes[nth].is_a_condition()) {
            for when in [When::Before, When::After] {
                let center = Center { site: self.sites[nth].site, species: self.species(nth, when) };
                if let Some(terms) = terms.get(&center) {
                    visit(nth, when, terms);
                }
            }
        }
    }

    /// The terms that [`EnergyCompiler::change_of`] will look at.
    pub fn terms_to_visit(&self, terms: &BTreeMap<Center, Terms>) -> usize {
        let mut count = 0;
        self.for_each_change(terms, |_, _, terms| count += terms.len());
        count
    }

    /// The members of a term of the nth site that lie outside the pattern. It is `None` if the pattern contradicts the
    /// term, or if an earlier changed site has it too.
    fn outside_members(&self, nth: usize, when: When, others: &[Member], lattice: Lattice) -> Option<Vec<Member>> {
        let mut outside = Vec::new();
        for other in others {
            let offset = lattice.shortest_way_to(self.sites[nth].then(other.offset));
            let Some(inside) = self.sites.iter().position(|&site| site == offset) else {
                outside.push(Member { offset, ..*other });
                continue;
            };
            let is_counted = inside < nth && !self.changes[inside].is_a_condition();
            if is_counted || self.species(inside, when) != other.species {
                return None;
            }
        }
        outside.sort_unstable();
        Some(outside)
    }

    fn change_of_terms(&self, terms: &BTreeMap<Center, Terms>, lattice: Lattice) -> Terms {
        let mut change = Terms::new();
        self.for_each_change(terms, |nth, when, terms| {
            let sign = if matches!(when, When::Before) { -1.0 } else { 1.0 };
            for (others, energy) in terms {
                if let Some(outside) = self.outside_members(nth, when, others, lattice) {
                    *change.entry(outside).or_default() += sign * energy;
                }
            }
        });
        change.retain(|_, energy| *energy != 0.0);
        change
    }
}

pub struct EnergyCompiler {
    pub compiled: EnergyTerms,
    lattice: Lattice,
    /// Where each row of energies starts, by its bits.
    known_rows: HashMap<Vec<u64>, u32>,
}

impl EnergyCompiler {
    pub fn new(lattice: Lattice, species: usize, coordination: Coordination) -> Self {
        let row_mask = (species + 1).next_power_of_two() - 1;
        Self {
            compiled: EnergyTerms { species, row_mask, coordination, ..EnergyTerms::default() },
            lattice,
            known_rows: HashMap::new(),
        }
    }

    pub fn change_of(&self, laid: &Laid<'_>, terms: &BTreeMap<Center, Terms>, slots: &mut Slots) -> ChangeInSlots {
        let in_slots = |(outside, energy): (Vec<Member>, f64)| TermInSlots {
            conditions: conditions_of(&outside, laid.center.site, slots),
            energy_bits: energy.to_bits(),
        };
        let terms = laid.change_of_terms(terms, self.lattice).into_iter().map(in_slots).collect();
        ChangeInSlots { terms, atoms: self.compiled.coordination.affected_by(laid, self.lattice, slots) }
    }

    /// Also returns the conditions that the change depends on.
    pub fn add(&mut self, change: &ChangeInSlots) -> (Surroundings, Vec<Condition>) {
        let mut all_conditions: Vec<Condition> =
            change.atoms.iter().flat_map(|atom| self.compiled.coordination.conditions_of(atom)).collect();
        let mut constant = 0.0;
        let mut rows: BTreeMap<Slot, Vec<f64>> = BTreeMap::new();
        let mut entries = Vec::new();
        let mut counts_empty_sites = all_conditions.iter().any(|condition| condition.species == EMPTY);
        for term in &change.terms {
            let conditions = term.conditions.clone();
            let energy = f64::from_bits(term.energy_bits);
            all_conditions.extend(&conditions);
            counts_empty_sites |=
                !conditions.is_empty() && conditions.iter().all(|condition| condition.species == EMPTY);
            match conditions[..] {
                [] => constant = energy,
                [Condition { slot, species }] => {
                    let row = rows.entry(slot).or_insert_with(|| vec![0.0; self.compiled.row_mask + 1]);
                    row[usize::from(species)] = energy;
                }
                _ => entries.push(Entry { conditions, item: energy }),
            }
        }
        let single_sites = self.add_rows(rows);
        let several_sites = self.compiled.several_sites.add(entries);
        let first_atom = self.compiled.atoms.len() as u32;
        self.compiled.atoms.extend_from_slice(&change.atoms);
        let atoms = first_atom..self.compiled.atoms.len() as u32;
        let mut surroundings = Surroundings { constant, single_sites, several_sites, atoms, lone: None };
        if self.lattice.cell().is_closed() || !counts_empty_sites {
            surroundings.lone = Some(self.compiled.sum(&surroundings, &|_| EMPTY));
        }
        (surroundings, all_conditions)
    }

    fn add_rows(&mut self, rows: BTreeMap<Slot, Vec<f64>>) -> Range<u32> {
        let EnergyTerms { single_sites, energies, .. } = &mut self.compiled;
        let start = single_sites.len() as u32;
        for (slot, row) in rows {
            let bits = row.iter().map(|energy| energy.to_bits()).collect();
            let first_energy = *self.known_rows.entry(bits).or_insert_with(|| {
                energies.extend(&row);
                (energies.len() - row.len()) as u32
            });
            single_sites.push(SingleSite { slot, first_energy });
        }
        start..single_sites.len() as u32
    }
}

impl Surroundings {
    /// The same change of energy, whatever is round the placement.
    pub fn fixed_at(change: f64) -> Self {
        Self { constant: change, lone: Some(change), ..Self::default() }
    }

    /// Whether the change is the same wherever the placement lies and whatever is round it.
    pub fn is_fixed(&self) -> bool {
        self.single_sites.is_empty() && self.several_sites.is_empty() && self.atoms.is_empty()
    }

    /// The change on an empty lattice, if that is the same everywhere.
    #[inline(always)]
    pub fn lone(&self) -> Option<f64> {
        self.lone
    }
}

impl EnergyTerms {
    #[inline(always)]
    fn sum(&self, surroundings: &Surroundings, species_at: &impl Fn(Slot) -> u16) -> f64 {
        let mut sum = surroundings.constant;
        for single in part(&self.single_sites, &surroundings.single_sites) {
            let species = usize::from(species_at(single.slot)) & self.row_mask;
            sum += self.energies[single.first_energy as usize + species];
        }
        self.several_sites.for_each_match(&surroundings.several_sites, species_at, &mut |energy| sum += energy);
        if !surroundings.atoms.is_empty() {
            sum += self.coordination.change(part(&self.atoms, &surroundings.atoms), species_at);
        }
        sum
    }

    #[inline(always)]
    pub fn change(&self, surroundings: &Surroundings, species_at: &impl Fn(Slot) -> u16) -> EnergyChange {
        let lone = surroundings.lone.unwrap_or_else(|| self.lone_near_an_edge(surroundings, species_at));
        EnergyChange { actual: self.sum(surroundings, species_at), lone }
    }

    #[cold]
    fn lone_near_an_edge(&self, surroundings: &Surroundings, species_at: &impl Fn(Slot) -> u16) -> f64 {
        self.sum(surroundings, &|slot| if species_at(slot) == OUTSIDE { OUTSIDE } else { EMPTY })
    }

    /// Bounds on the change.
    pub fn range(&self, surroundings: &Surroundings) -> RangeInclusive<f64> {
        let greatest = |sign: f64| {
            let greatest_in_row = |single: &SingleSite| {
                let row = &self.energies[single.first_energy as usize..][..self.species];
                row.iter().map(|energy| sign * energy).fold(0.0, f64::max)
            };
            let of_single_sites: f64 =
                part(&self.single_sites, &surroundings.single_sites).iter().map(greatest_in_row).sum();
            of_single_sites + self.several_sites.greatest_sum(&surroundings.several_sites, &|energy| sign * energy)
        };
        let of_atoms = self.coordination.range(part(&self.atoms, &surroundings.atoms));
        let least = surroundings.constant - greatest(-1.0) + of_atoms.start();
        let most = surroundings.constant + greatest(1.0) + of_atoms.end();
        least..=most
    }
}
