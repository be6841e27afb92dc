//! What every part of parkmc shares: geometry, random streams, and the four traits.
//!
//! A [`Model`] says what can happen at a site and a [`Selector`] says which site is next, and when. A [`System`]
//! compiles one of each into the inner loop and hands it out as [`Domain`]s. An [`Engine`] drives domains a cycle at
//! a time, as a [`Process`] under [`drive`], and talks to its other workers through a [`Transport`].

mod archive;
mod attempts;
mod chains;
pub mod checkpoint;
pub mod clusters;
pub mod cost;
pub mod cycle;
mod direct;
pub mod disk;
mod domain;
mod driver;
mod engine;
pub mod formula;
mod geometry;
mod grid;
pub mod memory;
mod model;
mod mosaic;
mod post;
pub mod random;
mod rates;
mod recorder;
mod selector;
pub mod settings;
pub mod sums;
mod transport;
mod tuned;

pub use archive::Archive;
pub use attempts::Attempts;
pub use chains::Chains;
pub use direct::{Direct, PickRate, Picker};
pub use domain::{
    BandDomain, BoundaryAttempt, Committed, Domain, Event, ForwardDomain, Ghosted, HaloDomain, KeyedCycle, Observe,
    Simulated, SiteState, SiteValue, System, Trajectory, Work, keyed_system, system,
};
pub use driver::{Process, Progress, drive};
pub use engine::{Array, Engine, EngineKind, Job, Outcome, Problem, RunError};
pub use geometry::{Block, Decomposition, Lattice, Patch, Point, Site, Window};
pub use grid::{Cell, Grid};
pub use model::{Facts, Model, Move, Parameter, Tally};
pub use mosaic::{Mosaic, Tile, Tiling};
pub use post::{Audience, Post};
pub use rates::{Class, Rates, assert_valid_rate, replace_rate};
pub use selector::{Firing, Log, Seeds, Selector, Stamp, Unlogged, later};
pub use transport::{ClockMark, Collectives, Faces, Transport};
pub use tuned::{AttemptKernel, BlockAttempts, BlockKernel, Draws, End, PlacedAttempt, SubcellKernel};
