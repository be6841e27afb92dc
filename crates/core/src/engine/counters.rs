//! What an engine counts over a whole run.

use parkmc_settings::Label;

/// A column of `runs.parquet` that an engine fills. The engine lists it in its [entry](super::EngineKind::counting),
/// and gives it a value with [`Outcome::count`](super::Outcome::count).
///
/// Only worker 0's value is stored. So keep a whole number for each domain, save it in
/// [`persist_domain`](super::Stepper::persist_domain), and add up all workers' in [`finish`](super::Stepper::finish).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Counter {
    /// The column's name.
    pub name: &'static str,
    /// What figures call it.
    pub label: Label,
    /// Its heading in the report's table of cases, if it is shown there.
    pub heading: Option<&'static str>,
    /// Which way is an improvement, if `parkmc compare` should watch it.
    pub better: Option<Better>,
    /// Whether it follows from a model of costs, and is not simply counted.
    pub is_modelled: bool,
}

/// The direction in which a counter improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Better {
    /// Upwards.
    Higher,
    /// Downwards.
    Lower,
}

impl Counter {
    /// Events and rejected attempts together.
    pub const ATTEMPTS: Self = Self::new("attempts", Label::words("attempts"));
    /// The cycles of the run.
    pub const CYCLES: Self = Self::new("cycles", Label::words("cycles"));
    /// Committed events, per domain and cycle.
    pub const EVENTS_PER_CYCLE: Self =
        Self::new("events_per_cycle", Label::new("events per cycle", "n_{av}")).in_table("$n_{av}$");
    /// The share of the domains' steps that do work.
    pub const UTILIZATION: Self =
        Self::new("utilization", Label::new("utilization", "u")).in_table("utilization").watched(Better::Higher);
    /// The efficiency with free communication; see [`CriticalPath`](super::cost::CriticalPath).
    pub const EFFICIENCY_IDEAL: Self = Self::new("efficiency_ideal", Label::words("ideal efficiency (modelled)"))
        .in_table("$η$ ideal")
        .watched(Better::Higher)
        .modelled();

    /// The efficiency at the costs of the cost profile.
    pub const EFFICIENCY_MODELLED: Self = Self::new("efficiency_modelled", Label::words("modelled efficiency"))
        .in_table("$η$ modelled")
        .modelled()
        .watched(Better::Higher);

    /// A counter that is stored, and that checks and figures can name.
    pub const fn new(name: &'static str, label: Label) -> Self {
        Self { name, label, heading: None, better: None, is_modelled: false }
    }

    /// The counter, with a column in the report's table of cases. Text between `$` signs is mathematics.
    pub const fn in_table(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
    }

    /// The counter, as one that follows from a model of costs. Figures say so.
    pub const fn modelled(self) -> Self {
        Self { is_modelled: true, ..self }
    }

    /// The counter, as one whose worsening is a regression.
    pub const fn watched(self, better: Better) -> Self {
        Self { better: Some(better), ..self }
    }
}
