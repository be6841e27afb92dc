//! Statistics, fits, exact solutions, and the checks that turn stored results into verdicts.
//!
//! A [`Query`] turns runs into [`Series`] of points, each an [`Estimate`] with its error. A [`Check`] turns them into
//! [`Finding`]s. Both are read from a workflow as data, and checked against its cases before anything is run.

pub mod bias;
mod checks;
mod estimate;
pub mod exact;
mod filter;
mod finding;
mod fit;
mod grouping;
pub mod labels;
mod measure;
mod quantity;
mod query;
pub mod regression;
pub mod rounding;
pub mod stats;
pub mod sweep;

pub use checks::Check;
pub use estimate::Estimate;
pub use filter::Filter;
pub use finding::{Cell, Finding, Table, Verdict};
pub use fit::{Fit, Fitted};
pub use grouping::{case_names, serial_partners, varying_keys};
pub use quantity::Quantity;
pub use query::{Point, Query, Series};
