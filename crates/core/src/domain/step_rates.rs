//! Each step's total rate, kept up to date from site to site.

use super::StepRates;
use crate::lattice::Site;
use crate::model::{Direction, Mechanism};

/// A sum that keeps what rounding drops, since a rate that is taken out again can be far above all that are left.
#[derive(Clone, Copy, Default)]
struct Sum {
    rounded: f64,
    rest: f64,
    terms: i64,
}

impl Sum {
    /// With `count` −1 it takes the term away.
    fn add(&mut self, term: f64, count: i64) {
        self.terms += count;
        let term = count as f64 * term;
        let sum = self.rounded + term;
        let part_of_term = sum - self.rounded;
        self.rest += (self.rounded - (sum - part_of_term)) + (term - part_of_term);
        self.rounded = sum;
        if self.terms == 0 {
            *self = Self::default();
        }
    }
}

#[derive(Clone, Copy)]
struct ProcessRate {
    process: u16,
    rate: f64,
}

pub(super) struct RateTotals<'a> {
    mechanism: &'a Mechanism,
    by_site: Vec<Vec<ProcessRate>>,
    by_process: Vec<Sum>,
    by_step: Vec<StepRates>,
}

impl<'a> RateTotals<'a> {
    /// With all sites idle.
    pub fn new(mechanism: &'a Mechanism, sites: usize, arrival_rate: f64) -> Self {
        let mut by_step = vec![StepRates::default(); mechanism.steps().len()];
        if let Some(arrival) = mechanism.arrival() {
            by_step[arrival].forward = arrival_rate * sites as f64;
        }
        Self {
            mechanism,
            by_site: vec![Vec::new(); sites],
            by_process: vec![Sum::default(); mechanism.processes()],
            by_step,
        }
    }

    fn count(&mut self, ProcessRate { process, rate }: ProcessRate, count: i64) {
        let sum = &mut self.by_process[usize::from(process)];
        sum.add(rate, count);
        let Direction { step, is_reverse } = self.mechanism.direction_of(process);
        let rates = &mut self.by_step[step];
        *(if is_reverse { &mut rates.reverse } else { &mut rates.forward }) = sum.rounded + sum.rest;
    }

    /// `for_each_rate` gives the site's present rates, each with its process.
    pub fn renew(&mut self, site: Site, for_each_rate: impl Fn(&mut dyn FnMut(u16, f64))) {
        let mut rates = std::mem::take(&mut self.by_site[site as usize]);
        rates.drain(..).for_each(|old| self.count(old, -1));
        for_each_rate(&mut |process, rate| rates.push(ProcessRate { process, rate }));
        rates.iter().for_each(|&new| self.count(new, 1));
        self.by_site[site as usize] = rates;
    }

    pub fn by_step(&self) -> &[StepRates] {
        &self.by_step
    }
}
