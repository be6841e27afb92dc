//! Which rules can be tabulated, and their table.

use std::collections::BTreeSet;
use std::sync::Arc;

use parkmc_core::lattice::Lattice;
use parkmc_core::model::{ModelProperties, Placements, RateTable, Rates, SecondSite, TabulatedRate};
use parkmc_core::settings::SettingError;

use super::description::{Change, Cluster, Description, Process};
use super::local::{self, Tallied};
use super::mechanism;
use super::tables::{MOST_SPECIES, Tables};
use crate::general::most_neighbors;

const MOST_PROCESSES: usize = 256;
const MOST_KEYS: usize = 1 << 20;
const MOST_RATE: f64 = 1e60;

pub struct Tabulated<const PLACES: usize> {
    pub tables: Tables<PLACES>,
    pub properties: ModelProperties,
}

/// The rate of a process in one place, whose first site has so many neighbours of each species.
pub fn rate_beside(process: &Process, counts: &[u32]) -> f64 {
    let mut rate = process.rate;
    for (&factor, &count) in process.per_neighbor.iter().zip(counts) {
        for _ in 0..count {
            rate *= factor;
        }
    }
    for by_count in &process.by_neighbor_count {
        rate *= by_count.factors[counts[usize::from(by_count.species)] as usize];
    }
    rate.min(process.most)
}

/// The same, summed over the neighbours that can be its second site.
fn rate(process: &Process, counts: &[u32]) -> f64 {
    let second_sites = process.changes.get(1).map_or(1, |second| counts[usize::from(second.before)]);
    rate_beside(process, counts) * f64::from(second_sites)
}

pub fn starts_at(process: &Process, species: usize) -> bool {
    usize::from(process.changes[0].before) == species
}

/// Whether the rate depends on the number of neighbours of a species.
pub fn depends_on(process: &Process, species: usize) -> bool {
    let is_second_site = process.changes.get(1).is_some_and(|second| usize::from(second.before) == species);
    process.counts_neighbors_of(species as u16) || is_second_site
}

/// Adds the processes that can start at a site of species `own` with so many neighbours of each species.
fn add_open_processes(
    processes: &[Process],
    own: usize,
    counts: &[u32],
    table: &mut RateTable,
) -> Result<(), SettingError> {
    let second_site = |change: &Change| SecondSite { before: change.before as u8, after: change.after as u8 };
    for (process, number) in processes.iter().zip(0..=u8::MAX).filter(|(process, _)| starts_at(process, own)) {
        let rate = rate(process, counts);
        if !(..=MOST_RATE).contains(&rate) {
            let cause = format!("the rate of `{}` can exceed {MOST_RATE:e}", process.name);
            return Err(SettingError::new(&process.key, cause, "use smaller factors"));
        }
        if rate != 0.0 {
            let second = process.changes.get(1).map(second_site);
            table.rates.push(TabulatedRate::new(number, process.changes[0].after as u8, second, rate));
        }
    }
    Ok(())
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

fn rate_table(description: &Description, lattice: Lattice) -> Result<RateTable, SettingError> {
    let neighbors = most_neighbors(lattice) as u32;
    let cell = lattice.cell();
    let have_all_neighbors =
        cell.is_closed() && cell.neighbors().iter().all(|offsets| offsets.len() as u32 == neighbors);
    let species = description.species.len();
    let mut table = RateTable::default();
    for own in 0..species {
        // Only the species on which the rates of `own` depend get a digit.
        let mut digits = vec![0; species];
        let mut keys = 1;
        for other in (0..species).filter(|&other| matters(description, own, other)) {
            digits[other] = keys;
            keys *= neighbors + 1;
        }
        table.starts.push(table.first_rates.len() as u32);
        let all_matter = digits.iter().all(|&digit| digit > 0);
        for key in 0..keys {
            table.first_rates.push(table.rates.len() as u32);
            let counts = neighbor_counts(key, &digits, neighbors);
            // Neighbourhoods that cannot occur must not raise the bound on the rates.
            let counted = counts.iter().sum::<u32>();
            if counted == neighbors || (counted < neighbors && !(all_matter && have_all_neighbors)) {
                add_open_processes(&description.processes, own, &counts, &mut table)?;
            }
        }
        table.digits.push(digits);
    }
    table.first_rates.push(table.rates.len() as u32);
    Ok(table)
}

/// For a description that [can be tabulated](can_tabulate).
pub fn tabulate<const PLACES: usize>(
    description: &Description,
    lattice: Lattice,
) -> Result<Tabulated<PLACES>, SettingError> {
    let mut rates = Rates::default();
    let tables = Tables::new(rate_table(description, lattice)?, &mut rates).ok_or_else(|| {
        let cause = "the rules make too many different rates to tabulate";
        SettingError::new("model.processes", cause, "build the model with `AnyLatticeEntry`")
    })?;
    let has_pairs = description.processes.iter().any(|process| process.changes.len() > 1);
    let longest_bond = lattice.cell().neighbors().iter().flatten().map(|offset| offset.distance()).max();
    let writes = longest_bond.filter(|_| has_pairs).unwrap_or(0);
    let mut properties = super::properties(description, lattice, rates, writes);
    properties.placements = plain_placements(description, lattice);
    properties.declare_local_form(local::form(description, lattice, Tallied::Coverages));
    let lone_rates: Vec<f64> = description.processes.iter().map(|process| process.rate).collect();
    properties.declare_mechanism(mechanism::of(description, &lone_rates).with_table(Arc::clone(&tables.source)));
    Ok(Tabulated { tables, properties })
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

pub fn has_doubled_bonds(lattice: Lattice) -> bool {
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
