//! A selector on a chain of sites, beside a plain list of their classes.

use parkmc_core::lattice::{Lattice, Patch, Site};
use parkmc_core::model::{Class, Rates};
use parkmc_core::select::{Firing, Log, Seeds, Selector, Unlogged};
use statrs::distribution::{ChiSquared, ContinuousCDF};

const FALSE_ALARM: f64 = 1e-9;
/// Counts with a lower mean are too skewed for the chi-square, and are pooled.
const LEAST_COMMON_COUNT: f64 = 50.0;

/// How often one kind of event happened.
#[derive(Default)]
struct Count {
    found: f64,
    expected: f64,
}

pub struct Bench<S> {
    pub selector: S,
    pub rates: Rates,
    pub classes: Vec<Class>,
    pub now: f64,
}

impl<S: Selector> Bench<S> {
    /// Idle sites, which may take these rates.
    pub fn new(make: &impl Fn(&Patch, &Rates, Seeds) -> S, sites: usize, arrivals: f64, values: &[f64]) -> Self {
        let mut rates = Rates::with_uniform(arrivals);
        for &value in values {
            rates.class_of(value);
        }
        let patch = Patch::whole(Lattice::new(&[sites as u64]).unwrap());
        let mut selector = make(&patch, &rates, Seeds { run: 1, domain: 0 });
        selector.restart(0.0);
        Self { selector, rates, classes: vec![Class::IDLE; sites], now: 0.0 }
    }

    pub fn set(&mut self, site: usize, rate: f64, log: &mut impl Log<S::Undo>) {
        self.classes[site] = self.rates.class_of(rate);
        self.selector.set(site as Site, self.classes[site], self.now, log);
        self.selector.carry_on(self.now);
    }

    /// Fires once, and leaves every rate as it was.
    pub fn fire(&mut self, log: &mut impl Log<S::Undo>) -> Firing {
        assert!(self.selector.due().time() > self.now, "time stands still");
        self.now = self.selector.due().time();
        let firing = self.selector.fire(|site| self.classes[site as usize], log);
        if let Firing::Move(site, _) = firing {
            assert_ne!(self.classes[site as usize], Class::IDLE, "a site of rate zero was picked");
            self.selector.set(site, self.classes[site as usize], self.now, log);
        }
        self.selector.restart(self.now);
        firing
    }

    pub fn plain_total(&self) -> f64 {
        self.classes.iter().map(|&class| self.rates.rate(class) + self.rates.uniform()).sum()
    }

    /// Runs for the time in which `events` are expected. Each site's moves and arrivals are then Poisson counts, so one
    /// chi-square tests the picks and the clock.
    pub fn assert_frequencies(&mut self, events: f64) {
        let duration = events / self.plain_total();
        let mut common = Vec::new();
        let mut rare = Count::default();
        for count in self.count_events(duration) {
            if count.expected >= LEAST_COMMON_COUNT {
                common.push(count);
            } else {
                rare.found += count.found;
                rare.expected += count.expected;
            }
        }

        let Count { found, expected } = rare;
        let slack = if expected > 1e-4 { 5.0 } else { 0.0 };
        assert!((found - expected).abs() <= 7.0 * expected.sqrt() + slack, "{found} rare events for {expected}");

        let chi_square: f64 = common.iter().map(|count| (count.found - count.expected).powi(2) / count.expected).sum();
        let chance = ChiSquared::new(common.len() as f64).unwrap().sf(chi_square);
        assert!(chance > FALSE_ALARM, "chi-square {chi_square} on {} degrees of freedom", common.len());
    }

    /// Runs for a time, and counts each site's moves, then each site's arrivals.
    fn count_events(&mut self, duration: f64) -> Vec<Count> {
        let at_rate = |rate: f64| Count { found: 0.0, expected: rate * duration };
        let mut moves: Vec<Count> = self.classes.iter().map(|&class| at_rate(self.rates.rate(class))).collect();
        let mut arrivals: Vec<Count> = self.classes.iter().map(|_| at_rate(self.rates.uniform())).collect();
        let end = self.now + duration;
        while self.selector.due().time() <= end {
            match self.fire(&mut Unlogged) {
                Firing::Move(site, _) => moves[site as usize].found += 1.0,
                Firing::Arrival(site) => arrivals[site as usize].found += 1.0,
                Firing::Rejected => {}
            }
        }
        moves.extend(arrivals);
        moves
    }
}
