//! The stencil of a model of patterns, as it is gathered, and who must look again when a site changes.

use std::collections::{BTreeMap, HashMap};

use parkmc_core::lattice::{Lattice, Site, SiteOffset, Stencil};
use parkmc_core::settings::SettingError;

use super::forest::{Condition, Conditions, Slot, SpeciesSet, set_of};
use crate::general::View;

/// The steps that the stencil may keep.
const MOST_STEPS: u64 = 50_000_000;

/// A site of the cell with its species: all that decides which rates it can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Center {
    pub site: u16,
    pub species: u16,
}

/// What the rates of one site of the cell depend on. By slot: for each species of that site, those in the slot.
#[derive(Default)]
pub struct Dependences(BTreeMap<Slot, BTreeMap<u16, SpeciesSet>>);

impl Dependences {
    /// Notes that the site's rates depend on whether a condition holds, while it has this species.
    pub fn note(&mut self, species: u16, condition: Condition) {
        *self.0.entry(condition.slot).or_default().entry(species).or_default() |= set_of(condition.species);
    }
}

pub struct Slots {
    lattice: Lattice,
    /// By site of the cell, in the order of the slots.
    offsets: Vec<Vec<SiteOffset>>,
    known: Vec<HashMap<SiteOffset, Slot>>,

    /// By species: how common it is expected to be, from 0 for the rarest.
    commonness: Vec<usize>,
}

impl Slots {
    /// The shares at time 0 are the best guess of how common the states are.
    pub fn new(lattice: Lattice, shares: &[f64]) -> Self {
        let sites = lattice.sites_per_cell() as usize;
        let commonness_of = |share: &f64| shares.iter().filter(|&other| other < share).count();
        Self {
            lattice,
            offsets: vec![Vec::new(); sites],
            known: vec![HashMap::new(); sites],

            commonness: shares.iter().map(commonness_of).collect(),
        }
    }

    /// The slot of the site at an offset from a site of the cell.
    pub fn slot(&mut self, site: u16, offset: SiteOffset) -> Slot {
        let offset = self.lattice.shortest_way_to(offset);
        let offsets = &mut self.offsets[usize::from(site)];
        *self.known[usize::from(site)].entry(offset).or_insert_with(|| {
            offsets.push(offset);
            offsets.len() as Slot - 1
        })
    }

    pub fn states(&self) -> usize {
        self.commonness.len()
    }

    pub fn commonness(&self, species: u16) -> usize {
        self.commonness[usize::from(species)]
    }

    /// Puts the conditions that are likeliest to fail first.
    pub fn sort(&self, conditions: &mut Conditions) {
        conditions.sort_unstable_by_key(|condition| (self.commonness(condition.species), *condition));
    }

    /// Adds the slots that lead back from a site to those that read it. The dependences are by site of the cell.
    pub fn readers(&mut self, dependences: impl Iterator<Item = Dependences>) -> Readers {
        let species = self.commonness.len();
        let mut readers = Readers { by_site: vec![Vec::new(); self.offsets.len()], sets: Vec::new(), species };
        let mut known_rows: HashMap<BTreeMap<u16, SpeciesSet>, u32> = HashMap::new();
        for (Dependences(dependences), reader) in dependences.zip(0..) {
            for (slot, by_species) in dependences {
                let read = self.offsets[usize::from(reader)][slot as usize];
                let slot = self.slot(read.site, SiteOffset::in_cell(reader).seen_from(read));
                let first_set = *known_rows.entry(by_species).or_insert_with_key(|row| readers.add_row(row));
                readers.by_site[usize::from(read.site)].push(Reader { slot, first_set });
            }
        }
        readers
    }

    pub fn into_stencil(self) -> Result<Stencil, SettingError> {
        let stencil = Stencil::new(self.lattice, self.offsets);
        if stencil.steps_to_keep() > MOST_STEPS {
            let cause = format!(
                "the model is too large to compile: its rates read {} cells away, which takes over {MOST_STEPS} steps",
                stencil.radius()
            );
            return Err(SettingError::new("model.processes", cause, "use shorter patterns and clusters"));
        }
        Ok(stencil)
    }
}

/// The sites whose rates can depend on a site.
#[derive(Clone, Debug)]
pub struct Readers {
    /// By site of the cell.
    by_site: Vec<Vec<Reader>>,
    /// In rows: for each species of a reader, those on which it depends; and then none, for a reader that is outside.
    sets: Vec<SpeciesSet>,
    species: usize,
}

#[derive(Clone, Copy, Debug)]
struct Reader {
    slot: Slot,
    first_set: u32,
}

impl Readers {
    fn add_row(&mut self, by_species: &BTreeMap<u16, SpeciesSet>) -> u32 {
        let first_set = self.sets.len() as u32;
        self.sets.extend((0..=self.species as u16).map(|species| by_species.get(&species).copied().unwrap_or(0)));
        first_set
    }

    /// The sites that can read a site, on average.
    pub fn mean_count(&self) -> f64 {
        self.by_site.iter().map(Vec::len).sum::<usize>() as f64 / self.by_site.len() as f64
    }

    /// Calls `visit` with each site whose rates can have changed because `site` no longer holds `old`.
    #[inline(always)]
    pub fn for_each_affected(&self, view: View<'_>, site: Site, old: u16, mut visit: impl FnMut(Site)) {
        let around = view.around(site);
        let involved = set_of(old) | set_of(view.at(site));
        for reader in &self.by_site[around.site_in_cell()] {
            let other = around.nth(reader.slot as usize);
            let species = usize::from(view.at(other)).min(self.species);
            if self.sets[reader.first_set as usize + species] & involved != 0 {
                visit(other);
            }
        }
    }
}
