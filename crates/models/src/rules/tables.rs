//! A [`RateTable`] in the form that the inner loop reads: a class for each key, and thresholds for its processes.

use std::sync::Arc;

use parkmc_core::base::random::threshold;
use parkmc_core::model::{Class, ModelProperties, RateTable, Rates, SecondSite, TabulatedRate};

use crate::general::OUTSIDE;

pub const MOST_SPECIES: usize = 32;
/// The places of tables in which [`OUTSIDE`] falls on one that has no digits.
pub const WITH_OUTSIDE: usize = 64;
const _: () = assert!(OUTSIDE as usize % WITH_OUTSIDE >= MOST_SPECIES);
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
    pub source: Arc<RateTable>,
}

impl<const PLACES: usize> Tables<PLACES> {
    /// It adds its classes to `rates`. `None` if there would be too many.
    pub fn new(source: RateTable, rates: &mut Rates) -> Option<Self> {
        let source = Arc::new(source);
        let mut tables = Self {
            starts: [0; PLACES],
            digits: [[0; PLACES]; PLACES],
            classes: Vec::new(),
            first_choices: Vec::new(),
            choices: Vec::new(),
            source: Arc::clone(&source),
        };
        tables.starts[..source.starts.len()].copy_from_slice(&source.starts);
        for (padded, digits) in tables.digits.iter_mut().zip(&source.digits) {
            padded[..digits.len()].copy_from_slice(digits);
        }
        for key in 0..source.keys() {
            if rates.by_class().len() > MOST_CLASSES {
                return None;
            }
            tables.add_key(source.of_key(key), rates);
        }
        Some(tables)
    }

    /// The tables with a factor on each process, and what that makes of their model's properties.
    pub fn rescaled(&self, factors: &[f64], properties: &mut ModelProperties) -> Option<Self> {
        properties.rates = Rates::default();
        let tables = Self::new(self.source.rescaled(factors), &mut properties.rates)?;
        properties.fastest_rate = super::fastest_or_one(properties.rates.bound());
        properties.declare_mechanism(properties.mechanism().rescaled(factors).with_table(Arc::clone(&tables.source)));
        Some(tables)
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

    pub fn for_each_rate(&self, key: usize, visit: &mut dyn FnMut(u16, f64)) {
        self.source.of_key(key).iter().for_each(|open| visit(open.process.into(), open.rate));
    }

    fn add_key(&mut self, open: &[TabulatedRate], rates: &mut Rates) {
        let total = open.iter().fold(0.0, |sum, open| sum + open.rate);
        self.classes.push(rates.class_of(total));
        self.first_choices.push(self.choices.len() as u32);
        let mut passed = 0.0;
        for &TabulatedRate { process, after, second, rate, .. } in open.iter().filter(|open| open.rate > 0.0) {
            // The last sum is the total, bit for bit, so the last threshold takes all that is left.
            passed += rate;
            self.choices.push(Choice { threshold: threshold(passed / total), process, after, second });
        }
    }
}
