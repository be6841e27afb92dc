//! Rules compiled to tables.
//!
//! A site's rates depend only on its species and on how many of each species are beside it. Those counts are the
//! digits of one number, the site's *key*, which is a sum over its neighbours.

use parkmc_core::base::random::threshold;
use parkmc_core::model::{Class, Rates};
use parkmc_core::settings::SettingError;

use super::parse::{Description, MOST_SPECIES, Process};

const MOST_KEYS: usize = 1 << 20;
const MOST_CLASSES: usize = 20_000;

/// One process that can start at a site.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// It is taken if the random bits are at most this and no earlier one was.
    pub threshold: u64,
    pub process: u8,
    pub after: u8,
    /// The second site's species before and after.
    pub second: Option<[u8; 2]>,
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

/// The total rate of a process at a site with so many neighbours of each species. The second site is one of them.
fn rate(process: &Process, counts: &[u32]) -> f64 {
    let factors = process.per_neighbor.iter().zip(counts).flat_map(|(&factor, &count)| (0..count).map(move |_| factor));
    factors.fold(process.rate, |rate, factor| rate * factor).min(process.most)
        * process.second.map_or(1.0, |[before, _]| f64::from(counts[usize::from(before)]))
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
            let starting = || {
                description
                    .processes
                    .iter()
                    .zip(0..=u8::MAX)
                    .filter(|(process, _)| usize::from(process.first[0]) == own)
            };
            let matters = |other: usize| {
                starting().any(|(process, _)| {
                    process.per_neighbor[other] != 1.0
                        || process.second.is_some_and(|[before, _]| usize::from(before) == other)
                })
            };
            let mut keys = 1;
            for other in (0..species).filter(|&other| matters(other)) {
                tables.digits[own][other] = keys;
                keys *= neighbors + 1;
                if tables.classes.len() + keys as usize > MOST_KEYS {
                    return Err(too_large("neighbourhoods"));
                }
            }
            tables.starts[own] = tables.classes.len() as u32;
            for key in 0..keys {
                let counts: Vec<u32> = tables.digits[own][..species]
                    .iter()
                    .map(|&digit| key.checked_div(digit).map_or(0, |higher| higher % (neighbors + 1)))
                    .collect();
                // Neighbourhoods that cannot occur must not raise the bound on the rates.
                let counted = counts.iter().sum::<u32>();
                let all_matter = (0..species).all(|other| tables.digits[own][other] > 0);
                let occurs = counted == neighbors || (counted < neighbors && !all_matter);
                let open =
                    starting().filter(|_| occurs).map(|(process, number)| (process, number, rate(process, &counts)));
                tables.add_key(&open.filter(|&(.., rate)| rate != 0.0).collect::<Vec<_>>(), rates)?;
            }
        }
        Ok(tables)
    }

    fn add_key(&mut self, open: &[(&Process, u8, f64)], rates: &mut Rates) -> Result<(), SettingError> {
        let total = open.iter().fold(0.0, |sum, (.., rate)| sum + rate);
        if let Some((process, number, _)) = open.iter().find(|(.., rate)| !(..=1e60).contains(rate)) {
            return Err(SettingError::new(
                format!("model.processes.{number}"),
                format!("the rate of `{}` can exceed 1e60", process.name),
                "use smaller factors",
            ));
        }
        if rates.by_class().len() > MOST_CLASSES {
            return Err(too_large("different rates"));
        }
        self.classes.push(rates.class_of(total));
        self.first_choices.push(self.choices.len() as u32);
        let mut passed = 0.0;
        for &(process, number, rate) in open {
            // The last sum is the total, bit for bit, so the last threshold takes all that is left.
            passed += rate;
            self.choices.push(Choice {
                threshold: threshold(passed / total),
                process: number,
                after: process.first[1],
                second: process.second,
            });
        }
        Ok(())
    }
}
