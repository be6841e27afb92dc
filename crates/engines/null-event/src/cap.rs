//! The rate R_max that every subcell is padded to.

use parkmc_core::base::Archive;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CapRule {
    /// The true maximum, found in every cycle.
    Global,
    /// A subcell's sites times the largest rate that a site can have.
    Bound,
    /// This share above the maximum.
    Tolerance(f64),
    /// From the bound down towards the highest rate seen lately, with a margin.
    Learned,
}

/// The most cycles between two all-reduces.
const LONGEST_INTERVAL: u64 = 64;
const LEARNED_MARGIN: f64 = 1.1;
/// The share of its lead over the margin that a learned cap keeps at each all-reduce.
const LEARNED_MEMORY: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub struct Cap {
    rule: CapRule,
    bound: f64,
    /// The bound on one site's rate.
    least: f64,
    pub rate: f64,
    /// Cycles between all-reduces. It halves when a subcell has exceeded the cap, and doubles when none has.
    pub interval: u64,
    pub violations: u64,
    pub reductions: u64,
}

impl Cap {
    pub fn new(rule: CapRule, site_bound: f64, sites: u32) -> Self {
        let bound = site_bound * f64::from(sites);
        Self {
            rule,
            bound,
            least: site_bound,
            rate: bound,
            interval: if rule == CapRule::Bound { LONGEST_INTERVAL } else { 1 },
            violations: 0,
            reductions: 0,
        }
    }

    /// Takes the result of an all-reduce: the highest rate now, the highest that fired since the last one, and how
    /// many of those exceeded the cap.
    pub fn refresh(&mut self, highest: f64, peak: f64, violations: u64) {
        self.violations += violations;
        self.reductions += 1;
        self.rate = match self.rule {
            CapRule::Global | CapRule::Bound => highest,
            CapRule::Tolerance(tolerance) => {
                let maximum = if violations > 0 { peak.max(highest) } else { highest };
                (1.0 + tolerance) * maximum
            }
            CapRule::Learned => {
                let floor = LEARNED_MARGIN * peak.max(highest);
                let lead = (self.rate - floor).max(0.0);
                let ceiling = self.bound.max(highest);
                (floor + LEARNED_MEMORY * lead).min(ceiling)
            }
        };
        if self.rule != CapRule::Global {
            // A cap that stands for many cycles must have room for what one event can start. A bare film's rate is a
            // tiny share of its first mobile atom's, which would hold up its subcell's depositions.
            self.rate = self.rate.max(if highest > 0.0 { self.least } else { 0.0 });
            self.interval =
                if violations > 0 { self.interval.div_ceil(2) } else { (2 * self.interval).min(LONGEST_INTERVAL) };
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.rate);
        archive.value(&mut self.interval);
        archive.value(&mut self.violations);
        archive.value(&mut self.reductions);
    }
}
