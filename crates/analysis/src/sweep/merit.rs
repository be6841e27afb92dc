//! The figure that a sweep's settings are ranked by.

use parkmc_results::Results;
use parkmc_results::suite::{self, SuiteColumn};

use crate::estimate::Resamples;
use crate::{Estimate, stats};

/// The median of fewer timings is too noisy to rank by.
const FEWEST_TIMINGS: usize = 3;

/// Where an efficiency comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EfficiencyKind {
    /// Counted work.
    Modelled,
    /// Work timed on one core.
    Projected,
    /// The wall clock.
    Measured,
}

impl EfficiencyKind {
    /// Each kind.
    pub const ALL: [Self; 3] = [Self::Modelled, Self::Projected, Self::Measured];

    /// Its name in a label.
    pub fn word(self) -> &'static str {
        match self {
            Self::Modelled => "modelled",
            Self::Projected => "projected",
            Self::Measured => "measured",
        }
    }

    fn column(self) -> SuiteColumn {
        match self {
            Self::Modelled => suite::EFFICIENCY_MODELLED,
            Self::Projected => suite::EFFICIENCY_PROJECTED,
            Self::Measured => suite::EFFICIENCY_MEASURED,
        }
    }

    /// A case's efficiency as a [`Quantity`](crate::Quantity) writes it. Times have outliers, so theirs is a median.
    pub fn formula(self) -> String {
        let name = self.column().name;
        if self == Self::Modelled { name.to_owned() } else { format!("median({name})") }
    }

    fn per_run(self, results: &Results, case: usize) -> Vec<f64> {
        self.column().values(results.runs_of(case))
    }

    /// The same figure; NaN if no run has it.
    pub fn value(self, results: &Results, case: usize) -> f64 {
        let values = self.per_run(results, case);
        if self == Self::Modelled { stats::mean(&values) } else { stats::median(&values) }
    }

    /// The same with its error.
    pub fn estimate(self, results: &Results, case: usize) -> Estimate {
        let values = self.per_run(results, case);
        // Cases on the same keyed draws are resampled alike.
        let seed = results.runs_of(case).first().map_or(0, |run| run.seed);
        let resamples = Resamples::new(values.len(), seed);
        if self == Self::Modelled { resamples.mean(&values) } else { resamples.estimate(&values, stats::median) }
    }
}

/// An efficiency, or the speed-up that it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merit {
    /// Which efficiency.
    pub kind: EfficiencyKind,
    /// Whether it is multiplied by the domains. On one lattice, the fewest domains are the most efficient and the slowest.
    pub is_speed_up: bool,
}

impl Merit {
    /// Of the kinds that every case has, the nearest to the clock; `None` if no case has any.
    pub(super) fn of(results: &Results, cases: &[usize]) -> Option<Self> {
        let manifest = results.manifest();
        let has = |kind: EfficiencyKind, case: usize| kind.value(results, case).is_finite();
        let mut rated = cases.to_vec();
        rated.retain(|&case| EfficiencyKind::ALL.iter().any(|&kind| has(kind, case)));
        let first = &manifest.cases[*rated.first()?];
        let is_timed = |&case: &usize| EfficiencyKind::Measured.per_run(results, case).len() >= FEWEST_TIMINGS;
        let kind = if rated.iter().all(is_timed) {
            EfficiencyKind::Measured
        } else if rated.iter().all(|&case| has(EfficiencyKind::Projected, case)) {
            EfficiencyKind::Projected
        } else {
            EfficiencyKind::Modelled
        };
        let scales_weakly = rated.iter().any(|&case| manifest.cases[case].scales_weakly());
        let domains_vary = rated.iter().any(|&case| manifest.cases[case].domains != first.domains);
        let is_speed_up = domains_vary && !scales_weakly;
        Some(Self { kind, is_speed_up })
    }

    fn factor(self, results: &Results, case: usize) -> f64 {
        if self.is_speed_up { results.manifest().cases[case].domains as f64 } else { 1.0 }
    }

    /// As a [`Quantity`](crate::Quantity) writes it.
    pub fn formula(self) -> String {
        if self.is_speed_up { format!("domains * {}", self.kind.formula()) } else { self.kind.formula() }
    }

    /// The same, from another kind of efficiency.
    #[must_use]
    pub fn of_kind(self, kind: EfficiencyKind) -> Self {
        Self { kind, ..self }
    }

    /// A case's merit; NaN if it has none.
    pub fn value(self, results: &Results, case: usize) -> f64 {
        self.factor(results, case) * self.kind.value(results, case)
    }

    /// The same with its error.
    pub fn estimate(self, results: &Results, case: usize) -> Estimate {
        let efficiency = self.kind.estimate(results, case);
        if !self.is_speed_up {
            return efficiency;
        }
        let factor = self.factor(results, case);
        Estimate::combine(&[&efficiency], |values| factor * values[0])
    }
}
