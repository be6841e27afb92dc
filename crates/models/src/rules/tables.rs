//! Rules compiled to tables.
//!
//! A site's rates depend only on its species and on how many of each species are beside it. Those counts are the
//! digits of one number, the site's *key*, which is a sum over its neighbours.

use parkmc_core::base::random::threshold;
use parkmc_core::model::{Class, Rates};
use parkmc_core::settings::SettingError;

use super::parse::{Change, Description, MOST_SPECIES, Process};

const MOST_KEYS: usize = 1 << 20;
const MOST_CLASSES: usize = 20_000;

/// One process that can start at a site.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// It is taken if the random bits are at most this and no earlier one was.
    pub threshold: u64,
    pub process: u8,
    pub after: u8,
    pub second: Option<Change>,
}

#[derive(Debug)]
pub struct Tables {
    /// By a site's species: where its keys start, and what each species beside it adds.
    pub starts: [u32; MOST_SPECIES],
    pub digits: [[u32; MOST_SPECIES]; MOST_SPECIES],
    /// By key.
    pub classes: Vec<Class>,
    /// By key: where its choices start.
    pub first_choices: Vec<u32>,
    pub choices: Vec<Choice>,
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
    let second_sites = process.second.map_or(1, |second| counts[usize::from(second.before)]);
    rate.min(process.most) * f64::from(second_sites)
}

fn starts_at(process: &Process, species: usize) -> bool {
    usize::from(process.first.before) == species
}

/// Whether the rate depends on the number of neighbours of a species.
fn depends_on(process: &Process, species: usize) -> bool {
    let is_second_site = process.second.is_some_and(|second| usize::from(second.before) == species);
    process.per_neighbor[species] != 1.0 || is_second_site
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

fn too_large(what: &str) -> SettingError {
    SettingError::new(
        "model.processes",
        format!("the rules make too many {what} to tabulate"),
        "let fewer species act on each site's rates",
    )
}

impl Tables {
    pub fn new(description: &Description, neighbors: u32, rates: &mut Rates) -> Result<Self, SettingError> {
        let species = description.species.len();
        let mut tables = Self {
            starts: [0; MOST_SPECIES],
            digits: [[0; MOST_SPECIES]; MOST_SPECIES],
            classes: Vec::new(),
            first_choices: Vec::new(),
            choices: Vec::new(),
        };
        for own in 0..species {
            let keys = tables.assign_digits(description, own, neighbors)?;
            tables.starts[own] = tables.classes.len() as u32;
            let all_matter = tables.digits[own][..species].iter().all(|&digit| digit > 0);
            for key in 0..keys {
                let counts = neighbor_counts(key, &tables.digits[own][..species], neighbors);
                // Neighbourhoods that cannot occur must not raise the bound on the rates.
                let counted = counts.iter().sum::<u32>();
                let occurs = counted == neighbors || (counted < neighbors && !all_matter);
                let open = if occurs { open_processes(&description.processes, own, &counts) } else { Vec::new() };
                tables.add_key(&open, rates)?;
            }
        }
        Ok(tables)
    }

    /// Gives a digit to each species on which the rates of `own` depend. Returns how many keys `own` then has.
    fn assign_digits(&mut self, description: &Description, own: usize, neighbors: u32) -> Result<u32, SettingError> {
        let mut keys = 1;
        for other in 0..description.species.len() {
            let matters =
                description.processes.iter().any(|process| starts_at(process, own) && depends_on(process, other));
            if !matters {
                continue;
            }
            self.digits[own][other] = keys;
            keys *= neighbors + 1;
            if self.classes.len() + keys as usize > MOST_KEYS {
                return Err(too_large("neighbourhoods"));
            }
        }
        Ok(keys)
    }

    fn add_key(&mut self, open: &[OpenProcess<'_>], rates: &mut Rates) -> Result<(), SettingError> {
        if let Some(OpenProcess { process, number, .. }) = open.iter().find(|open| !(..=1e60).contains(&open.rate)) {
            return Err(SettingError::new(
                format!("model.processes.{number}"),
                format!("the rate of `{}` can exceed 1e60", process.name),
                "use smaller factors",
            ));
        }
        if rates.by_class().len() > MOST_CLASSES {
            return Err(too_large("different rates"));
        }
        let total = open.iter().fold(0.0, |sum, open| sum + open.rate);
        self.classes.push(rates.class_of(total));
        self.first_choices.push(self.choices.len() as u32);
        let mut passed = 0.0;
        for &OpenProcess { process, number, rate } in open {
            // The last sum is the total, bit for bit, so the last threshold takes all that is left.
            passed += rate;
            self.choices.push(Choice {
                threshold: threshold(passed / total),
                process: number,
                after: process.first.after,
                second: process.second,
            });
        }
        Ok(())
    }
}
