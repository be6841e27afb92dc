//! What every part of parkmc shares: geometry, random streams, and the four traits.
//!
//! A [`Model`] says what can happen at a site and a [`Selector`] says which site is next, and when. A [`System`]
//! compiles one of each into the inner loop and hands it out as [`Domain`]s. An [`Engine`] drives domains a cycle at
//! a time and talks to its other workers through a [`Transport`].

mod attempts;
pub mod clusters;
pub mod cost;
pub mod cycle;
mod direct;
mod domain;
mod engine;
pub mod formula;
mod geometry;
mod grid;
mod model;
mod post;
pub mod random;
mod rates;
mod recorder;
mod selector;
pub mod settings;
pub mod sums;
mod transport;

pub use attempts::Attempts;
pub use direct::{Direct, PickRate, Picker};
pub use domain::{Domain, Event, Observe, System, Trajectory, Work, system};
pub use engine::{Array, Engine, EngineKind, Job, Outcome, Problem, RunError};
pub use geometry::{Block, Decomposition, Lattice, Patch, Point, Site};
pub use grid::{Cell, Grid};
pub use model::{AttemptKernel, Facts, Model, Move, Tally};
pub use post::Post;
pub use rates::{Class, Rates, assert_valid_rate, replace_rate};
pub use recorder::Recorder;
pub use selector::{Firing, Log, Seeds, Selector, Stamp, Unlogged, later};
pub use transport::Transport;
