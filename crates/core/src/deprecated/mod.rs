//! The paths and names of earlier releases. Programs written against them still compile.

#![doc(hidden)]
#![allow(missing_docs, reason = "each name is documented where it now is")]

use std::cell::Cell as StdCell;

pub(crate) mod domain;
pub(crate) mod systems;

pub use parkmc_settings::formula;

pub use crate::base::{Archive, RunError, memory, random};
pub use crate::comm::{Faces, Transport};
use crate::comm::{NeighborExchange, Neighbors};
#[expect(deprecated, reason = "these are the earlier names")]
pub use crate::domain::{Domain, Event, HaloDomain, SiteState, System, Trajectory, Work, keyed_system, system};
// A trait cannot have a deprecated alias.
pub use crate::engine::Stepper as Process;
pub use crate::engine::{
    Array, Engine, EngineKind, Job, Outcome, Problem, Progress, Tile, Tiling, checkpoint, cost, cycle, drive,
};
pub use crate::lattice::{Block, Cell, Decomposition, End, Grid, Lattice, Patch, Point, Site, Window};
use crate::model::ModelProperties;
pub use crate::model::{
    AttemptKernel, Class, Model, Move, Observe, Rates, SubcellKernel, Tally, assert_valid_rate, replace_rate,
};
pub use crate::select::{
    Attempts, Direct, Firing, Log, PickRate, Picker, Seeds, Selector, Stamp, Unlogged, later, sums,
};

pub mod clusters {
    pub use crate::lattice::Clusters;
}

#[deprecated = "renamed to `model::ModelProperties`"]
pub type Facts = ModelProperties;

#[deprecated = "renamed to `comm::NeighborExchange`"]
pub type Post<T> = NeighborExchange<T>;

#[deprecated = "renamed to `comm::Neighbors`"]
pub type Audience = Neighbors;

#[deprecated = "renamed to `engine::TileSet`"]
pub type Mosaic = crate::engine::TileSet;

#[deprecated = "renamed to `engine::CriticalPathTracker`"]
pub type Chains = crate::engine::CriticalPathTracker;

#[doc(hidden)]
impl ModelProperties {
    #[deprecated = "renamed to `ghost_width`"]
    pub fn rim(&self) -> u32 {
        self.ghost_width()
    }
}

#[doc(hidden)]
impl Patch {
    #[deprecated = "renamed to `with_ghost_layer`"]
    pub fn with_rim(owned: Block, width: u32) -> Self {
        Self::with_ghost_layer(owned, width)
    }
}

#[doc(hidden)]
impl Neighbors {
    #[deprecated = "renamed to `route`"]
    pub fn tell(&self, events: &[Event], send: impl FnMut(usize, &Event)) -> u64 {
        self.route(events, send)
    }
}

#[doc(hidden)]
impl<T: bytemuck::Pod> NeighborExchange<T> {
    #[deprecated = "renamed to `poll`"]
    pub fn trade(&mut self, link: &mut dyn Transport) -> Result<bool, RunError> {
        self.poll(link)
    }
}

/// Calls `properties` for a caller of `facts`. Each method's default is the other, so a type that has neither would
/// overflow the stack; this names the cause instead.
pub(crate) fn under_new_name<'a>(properties: impl FnOnce() -> &'a ModelProperties) -> &'a ModelProperties {
    /// A wrapper round a model may pass the call on, but not this often.
    const DEEPEST: u32 = 64;
    thread_local!(static DEPTH: StdCell<u32> = const { StdCell::new(0) });

    let depth = DEPTH.get();
    if depth == DEEPEST {
        DEPTH.set(0);
        panic!("a model or a system must implement `properties`");
    }
    DEPTH.set(depth + 1);
    let found = properties();
    DEPTH.set(depth);
    found
}
