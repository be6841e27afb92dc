//! What the catalogue declared of a study's engines and models. It is stored, since a report needs nothing but results.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// What an engine is in a study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// The serial engine, which the others are compared with.
    Reference,
    /// Any other engine that simulates a model.
    #[default]
    Parallel,
    /// An engine that is a model in itself, and simulates no other.
    WithoutModel,
    /// Another code, whose samples were imported.
    Imported,
}

/// What checks and figures know of one case, beside its settings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Declarations {
    /// What its engine is.
    pub role: Role,
    /// Whether its engine and its selector both draw by site, so that its trajectory is the serial one, bit for bit.
    pub is_keyed: bool,
    /// The name of the device, if it runs with `device: gpu`. That of a software device says so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gpu: Option<String>,
    /// The title of a time axis, if the model has its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_axis: Option<String>,
    /// By key or observable, where its model fixes them. A name that ends in a dot stands for all that begin so.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[doc(hidden)]
    pub units: BTreeMap<String, String>,
    /// What a picture of its lattice shows, such as "film".
    pub picture_subject: String,
    /// What the colours of that picture mean.
    pub picture_values: String,
    /// What the values of that picture stand for, from 0, if they have names.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub picture_names: Vec<String>,
    /// Whether the sites of that picture may lie anywhere, and not only on a square grid.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_picture_off_grid: bool,
    /// How many neighbours each type of site has, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub neighbors: Option<String>,
    /// What the file held that it starts from, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    /// Whether its runs choose their own sample times, so that the case's are only their bounds.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_open_times: bool,
    /// Given if its model was read from a folder that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub temperature: Option<Temperature>,
    /// Whether its temperature follows a ramp, and is the observable `temperature`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_ramped: bool,
    /// What its observables can be.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bounds: Vec<Bounds>,
    /// Given if its model has the exact solutions of the Ising model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ising: Option<IsingCase>,
    /// Given if its engine's step is a sweep of the domains in a random order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub random_sweep: Option<SweepCase>,
    /// Given if it runs to a steady state.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub steady_state: Option<SteadyCase>,
    /// Whether its fast steps are slowed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_rescaled: bool,
    /// The names of its model's steps, if its runs store their rates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<String>,
}

/// What a run to a steady state aims at.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SteadyCase {
    pub of: Vec<String>,
    pub precision: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sensitivity: Option<SensitivityCase>,
}

/// What a steady state's sensitivities are.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SensitivityCase {
    /// The observable that is differentiated.
    pub of: String,
    /// The steps that have a degree of rate control.
    pub steps: Vec<String>,
}

impl SensitivityCase {
    /// The observable that adds up those of all steps.
    pub const SUM: &str = "rate_control_sum";

    pub fn observable_of(step: &str) -> String {
        format!("rate_control.{step}")
    }
}

/// T = start + rate × t, in kelvins.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Temperature {
    pub start: f64,
    pub rate: f64,
}

/// The values that an observable can have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    /// The observable's name.
    pub observable: String,
    /// Its least value.
    pub least: f64,
    /// Its greatest value.
    pub most: f64,
    /// Whether it is also at most the arrivals per site so far, which come at rate 1.
    pub is_within_arrivals: bool,
}

/// The nearest-neighbour kinetic Ising model on a periodic chain, square lattice or cubic lattice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IsingCase {
    /// The lattice.
    pub sides: Vec<usize>,
    /// The inverse temperature.
    pub beta: f64,
    /// The external field.
    pub field: f64,
    /// Whether it has Metropolis's rates, and not Glauber's.
    pub is_metropolis: bool,
    /// Whether the spins start at random, and not all up.
    pub starts_at_random: bool,
}

/// A sweep in which each domain makes a fixed number of attempts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SweepCase {
    /// The domains along each axis.
    pub counts: Vec<usize>,
    /// The attempts of a turn.
    pub steps: u64,
}

/// A setting, an observable or a counter, with what figures call it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    /// Its name in the tables.
    pub name: String,
    /// Its name in words. It may be empty if there is a symbol.
    pub words: String,
    /// Its symbol, or nothing.
    pub symbol: String,
    /// What it is.
    #[serde(flatten)]
    pub kind: ColumnKind,
    /// See [`Manifest::source_of`](crate::Manifest::source_of).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) source: Option<Source>,
}

/// Where a column's values come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Source {
    /// The workflow, or the command line.
    Setting,
    /// The simulation. It is the same on any machine.
    Counted,
    /// Counted work, at the prices of a cost profile.
    Modelled,
    /// Work that was timed on one core, as if each domain had had its own.
    Projected,
    /// The wall clock.
    Measured,
}

/// What a sample of an observable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ObservableKind {
    /// The lattice at that time, as a coverage does.
    State,
    /// A process's events per site and time, since the last sample.
    Frequency,
    /// A gas's net molecules per site and time, since the last sample.
    Production,
    /// A gas's net molecules per site, since time 0.
    Total,
    /// What is imposed at that time, as the temperature of a ramp is.
    Condition,
    /// All events per site, since time 0.
    Events,
    /// The engine's own work.
    OfTheEngine,
    /// A derivative of a steady mean.
    Sensitivity,
}

impl ObservableKind {
    /// Whether it is a mean over the time since the last sample.
    pub fn spans_an_interval(self) -> bool {
        matches!(self, Self::Frequency | Self::Production)
    }

    /// Whether it belongs to the model, and not to the way in which that was simulated.
    pub fn is_of_the_model(self) -> bool {
        !matches!(self, Self::Events | Self::OfTheEngine)
    }
}

/// What a [`Column`] holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum ColumnKind {
    /// The value of a workflow's key.
    Setting {
        /// Whether efficiency peaks at some value of it.
        has_optimum: bool,
    },
    /// A value at each sample time.
    Observable {
        /// Whether the standard report gives it a figure.
        is_plotted: bool,
    },
    /// A value for each run.
    Counter {
        /// Its heading in the table of cases, if it is shown there.
        heading: Option<String>,
        /// Which way is an improvement, if its worsening is a regression.
        better: Option<Better>,
    },
}

/// The direction in which a counter improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Better {
    /// Upwards.
    Higher,
    /// Downwards.
    Lower,
}

impl ColumnKind {
    pub(crate) fn usual_source(&self) -> Source {
        if matches!(self, Self::Setting { .. }) { Source::Setting } else { Source::Counted }
    }
}

impl Column {
    /// A column with its words and its symbol.
    pub fn new(name: &str, words: &str, symbol: &str, kind: ColumnKind) -> Self {
        let source = kind.usual_source();
        Self { name: name.to_owned(), words: words.to_owned(), symbol: symbol.to_owned(), kind, source: Some(source) }
    }

    /// The column, with values from another source than the workflow or the simulation.
    #[must_use]
    pub fn from_source(self, source: Source) -> Self {
        Self { source: Some(source), ..self }
    }

    /// Whether it has a value for each run.
    pub fn is_counter(&self) -> bool {
        matches!(self.kind, ColumnKind::Counter { .. })
    }
}
