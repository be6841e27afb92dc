//! Rules compiled to tables.
//!
//! A site's rates depend only on its species and on how many of each species are beside it. Those counts are the
//! digits of one number, the site's *key*, which is a sum over its neighbours.

use std::collections::BTreeSet;

use parkmc_core::base::random::threshold;
use parkmc_core::lattice::Lattice;
use parkmc_core::model::{Class, ModelProperties, Placements, Rates};
use parkmc_core::settings::SettingError;

use super::description::{Change, Cluster, Description, Process};
use crate::general::{OUTSIDE, most_neighbors};

pub const MOST_SPECIES: usize = 32;
/// The places of tables in which [`OUTSIDE`] falls on one that has no digits.
pub const WITH_OUTSIDE: usize = 64;
const _: () = assert!(OUTSIDE as usize % WITH_OUTSIDE >= MOST_SPECIES);
const MOST_PROCESSES: usize = 256;
const MOST_KEYS: usize = 1 << 20;
const MOST_CLASSES: usize = 20_000;

/// One process that can start at a site.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// It is taken if the random bits are at most this and no earlier one was.
    pub threshold: u64,
    pub process: u8,
    pub after: u8,
    pub second: Option<SecondSite>,
}

/// The species of a pair's second site.
#[derive(Clone, Copy, Debug)]
pub struct SecondSite {
    pub before: u8,
    pub after: u8,
}

/// A species is looked up modulo `PLACES`, which needs no test of its range.
#[derive(Debug)]
pub struct Tables<const PLACES: usize> {
    /// By a site's species: where its keys start, and what each species beside it adds.
    starts: [u32; PLACES],
    digits: [[u32; PLACES]; PLACES],
    /// By key.
    pub classes: Vec<Class>,
    /// By key: where its choices start.
    first_choices: Vec<u32>,
    choices: Vec<Choice>,
}

/// A process that can start in some neighbourhood, with its total rate there.
struct OpenProcess<'a> {
    process: &'a Process,
    number: u8,
    rate: f64,
}

/// The total rate of a process at a site with so many neighbours of each species. The second site is one of them.
fn rate(process: &Process, counts: &[u32]) -> f64 {
    let mut rate = process.rate;
    for (&factor, &count) in process.per_neighbor.iter().zip(counts) {
        for _ in 0..count {
            rate *= factor;
        }
    }
    for by_count in &process.by_neighbor_count {
        rate *= by_count.factors[counts[usize::from(by_count.species)] as usize];
    }
    let second_sites = process.changes.get(1).map_or(1, |second| counts[usize::from(second.before)]);
    rate.min(process.most) * f64::from(second_sites)
}

fn starts_at(process: &Process, species: usize) -> bool {
    usize::from(process.changes[0].before) == species
}

/// Whether the rate depends on the number of neighbours of a species.
fn depends_on(process: &Process, species: usize) -> bool {
    let is_second_site = process.changes.get(1).is_some_and(|second| usize::from(second.before) == species);
    process.counts_neighbors_of(species as u16) || is_second_site
}

/// The processes that can start at a site of species `own` with so many neighbours of each species.
fn open_processes<'a>(processes: &'a [Process], own: usize, counts: &[u32]) -> Vec<OpenProcess<'a>> {
    let mut open = Vec::new();
    for (process, number) in processes.iter().zip(0..=u8::MAX) {
        if !starts_at(process, own) {
            continue;
        }
        let rate = rate(process, counts);
        if rate != 0.0 {
            open.push(OpenProcess { process, number, rate });
        }
    }
    open
}

/// The number of neighbours of each species that a key stands for; 0 for a species that has no digit.
fn neighbor_counts(key: u32, digits: &[u32], neighbors: u32) -> Vec<u32> {
    let count = |&digit: &u32| key.checked_div(digit).map_or(0, |higher| higher % (neighbors + 1));
    digits.iter().map(count).collect()
}

/// Whether the rates of a site that holds `own` depend on its neighbours that hold `other`.
fn matters(description: &Description, own: usize, other: usize) -> bool {
    description.processes.iter().any(|process| starts_at(process, own) && depends_on(process, other))
}

/// The properties of a tabulated model.
pub fn tabulated_properties(description: &Description, lattice: Lattice, rates: Rates) -> ModelProperties {
    let has_pairs = description.processes.iter().any(|process| process.changes.len() > 1);
    let longest_bond = lattice.cell().neighbors().iter().flatten().map(|offset| offset.distance()).max();
    let writes = longest_bond.filter(|_| has_pairs).unwrap_or(0);
    let mut properties = super::properties(description, lattice, rates, writes);
    properties.placements = plain_placements(description, lattice);
    properties
}

/// How each process and cluster lies in a cell.
fn plain_placements(description: &Description, lattice: Lattice) -> Vec<Placements> {
    let ordered_pairs: usize = lattice.cell().neighbors().iter().map(Vec::len).sum();
    let placements = |process: &Process| {
        let per_cell = if process.changes.len() == 1 { lattice.sites_per_cell().into() } else { ordered_pairs as u64 };
        Placements::new(process.name.clone(), per_cell)
    };
    let of_cluster = |cluster: &Cluster| {
        let mut placements = Placements::new(cluster.name.clone(), lattice.sites_per_cell().into());
        placements.multiplicity = Some(cluster.multiplicity);
        placements
    };
    description.processes.iter().map(placements).chain(description.clusters.iter().map(of_cluster)).collect()
}

/// By species, if the model has clusters.
pub fn tabulated_energies(description: &Description) -> Option<Vec<f64>> {
    let energies = description.species_energies().filter(|_| description.has_energy())?;
    let constants = description.clusters.iter().filter(|cluster| cluster.is_constant());
    let on_each_site: f64 = constants.map(|cluster| cluster.energy / cluster.multiplicity as f64).sum();
    Some(energies.iter().map(|energy| energy + on_each_site).collect())
}

fn has_doubled_bonds(lattice: Lattice) -> bool {
    lattice.cell().neighbors().iter().any(|neighbors| {
        let distinct: BTreeSet<_> = neighbors.iter().map(|&offset| lattice.shortest_way_to(offset)).collect();
        distinct.len() < neighbors.len()
    })
}

/// Whether the rates follow from counts of neighbours, and there are few enough keys.
pub fn can_tabulate(description: &Description, lattice: Lattice) -> bool {
    let species = description.species.len();
    let is_small = species <= MOST_SPECIES && description.processes.len() <= MOST_PROCESSES;
    let is_plain = description.processes.iter().all(|process| process.pattern.is_plain());
    let has_fixed_rates = description.species_energies().is_some() && description.ramp.is_none();
    let has_one_site_each = description.dentates.iter().all(|&sites| sites == 1);
    let must_merge_bonds = description.is_plain_graph && has_doubled_bonds(lattice);
    if must_merge_bonds || !(is_small && is_plain && has_fixed_rates && has_one_site_each) {
        return false;
    }
    let base = most_neighbors(lattice) as f64 + 1.0;
    let keys_of = |own| (0..species).filter(|&other| matters(description, own, other)).map(|_| base).product::<f64>();
    (0..species).map(keys_of).sum::<f64>() <= MOST_KEYS as f64
}

impl<const PLACES: usize> Tables<PLACES> {
    /// The tables of a description that [can be tabulated](can_tabulate).
    pub fn new(description: &Description, lattice: Lattice, rates: &mut Rates) -> Result<Self, SettingError> {
        let neighbors = most_neighbors(lattice) as u32;
        let cell = lattice.cell();
        let have_all_neighbors =
            cell.is_closed() && cell.neighbors().iter().all(|offsets| offsets.len() as u32 == neighbors);
        let species = description.species.len();
        let mut tables = Self {
            starts: [0; PLACES],
            digits: [[0; PLACES]; PLACES],
            classes: Vec::new(),
            first_choices: Vec::new(),
            choices: Vec::new(),
        };
        for own in 0..species {
            let keys = tables.assign_digits(description, own, neighbors);
            tables.starts[own] = tables.classes.len() as u32;
            let all_matter = tables.digits[own][..species].iter().all(|&digit| digit > 0);
            for key in 0..keys {
                let counts = neighbor_counts(key, &tables.digits[own][..species], neighbors);
                // Neighbourhoods that cannot occur must not raise the bound on the rates.
                let counted = counts.iter().sum::<u32>();
                let occurs = counted == neighbors || (counted < neighbors && !(all_matter && have_all_neighbors));
                let open = if occurs { open_processes(&description.processes, own, &counts) } else { Vec::new() };
                tables.add_key(&open, rates)?;
            }
        }
        Ok(tables)
    }

    /// Gives a digit to each species on which the rates of `own` depend. Returns how many keys `own` then has.
    fn assign_digits(&mut self, description: &Description, own: usize, neighbors: u32) -> u32 {
        let mut keys = 1;
        for other in (0..description.species.len()).filter(|&other| matters(description, own, other)) {
            self.digits[own][other] = keys;
            keys *= neighbors + 1;
        }
        keys
    }

    /// What a neighbour that holds `other` adds to the key of a site that holds `own`.
    #[inline(always)]
    pub fn digit(&self, own: u16, other: u16) -> u32 {
        self.digits[usize::from(own) % PLACES][usize::from(other) % PLACES]
    }

    /// The key of a site, from the sum of its neighbours' digits.
    #[inline(always)]
    pub fn key(&self, own: u16, digits: u32) -> usize {
        (self.starts[usize::from(own) % PLACES] + digits) as usize
    }

    /// The process that random bits choose at a site that is not idle.
    #[inline(always)]
    pub fn choice(&self, key: usize, bits: u64) -> &Choice {
        let choices = &self.choices[self.first_choices[key] as usize..];
        choices.iter().find(|choice| bits <= choice.threshold).expect("the last choice takes all bits")
    }

    fn add_key(&mut self, open: &[OpenProcess<'_>], rates: &mut Rates) -> Result<(), SettingError> {
        if let Some(OpenProcess { process, .. }) = open.iter().find(|open| !(..=1e60).contains(&open.rate)) {
            return Err(SettingError::new(
                &process.key,
                format!("the rate of `{}` can exceed 1e60", process.name),
                "use smaller factors",
            ));
        }
        if rates.by_class().len() > MOST_CLASSES {
            let cause = "the rules make too many different rates to tabulate";
            return Err(SettingError::new("model.processes", cause, "build the model with `AnyLatticeEntry`"));
        }
        let total = open.iter().fold(0.0, |sum, open| sum + open.rate);
        self.classes.push(rates.class_of(total));
        self.first_choices.push(self.choices.len() as u32);
        let second_site = |change: &Change| SecondSite { before: change.before as u8, after: change.after as u8 };
        let mut passed = 0.0;
        for &OpenProcess { process, number, rate } in open {
            // The last sum is the total, bit for bit, so the last threshold takes all that is left.
            passed += rate;
            self.choices.push(Choice {
                threshold: threshold(passed / total),
                process: number,
                after: process.changes[0].after as u8,
                second: process.changes.get(1).map(second_site),
            });
        }
        Ok(())
    }
}
