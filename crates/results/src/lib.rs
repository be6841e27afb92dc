//! A results folder: `manifest.json`, `runs.parquet`, `samples.parquet` and `arrays.parquet`.
//!
//! [`Results`] is the folder in memory, as plain data. A [`Store`] adds runs to a folder without ever losing one.

mod data;
mod declared;
mod error;
mod folder;
mod journal;
pub mod leaderboard;
mod lease;
mod own_times;
mod parquet;
mod samples_table;
mod store;
#[doc(hidden)]
pub mod suite;
mod tables;
mod undeclared;

pub use data::{
    Array, CaseInfo, FIGURE_COLUMNS, FORMAT_VERSION, Machine, Manifest, Program, REQUESTED_COLUMNS, Results, Run,
};
#[doc(hidden)]
pub use declared::Temperature;
pub use declared::{
    Better, Bounds, Column, ColumnKind, Declarations, IsingCase, ObservableKind, Role, Source, SweepCase,
};
pub use error::ResultsError;
pub use own_times::OwnSamples;
pub use parquet::rows_of;
pub use store::Store;
