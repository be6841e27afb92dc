//! Each model compiled with each selector.

use std::marker::PhantomData;

use parkmc_core::domain::{SelectorEntry, System};
use parkmc_core::lattice::Lattice;
use parkmc_core::model::{ModelEntry, ModelKind};
use parkmc_core::settings::{SettingError, Settings};

use super::bundled::{self, ModelVisitor, SelectorVisitor};

type BuildSystem = fn(&Settings, Lattice, &Settings) -> Result<Box<dyn System>, SettingError>;

/// One inner loop.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub model: ModelKind,
    pub selector: &'static str,
    /// See [`ModelEntry::suits`].
    pub suits: fn(&Settings, Lattice) -> bool,
    /// From the model's settings, the lattice and the selector's settings.
    pub build: BuildSystem,
}

impl Pair {
    pub fn of<M: ModelEntry, S: SelectorEntry>() -> Self {
        Self {
            model: M::KIND,
            suits: M::suits,
            selector: S::KIND.kind.name,
            build: |model, lattice, selector| Ok(S::system(M::build(model, lattice)?, selector)),
        }
    }
}

/// The pairs that have `Entry` as one half.
struct PairsOf<Entry> {
    pairs: Vec<Pair>,
    entry: PhantomData<Entry>,
}

impl<M: ModelEntry> SelectorVisitor for PairsOf<M> {
    fn visit<S: SelectorEntry>(&mut self) {
        self.pairs.push(Pair::of::<M, S>());
    }
}

impl<S: SelectorEntry> ModelVisitor for PairsOf<S> {
    fn visit<M: ModelEntry>(&mut self) {
        self.pairs.push(Pair::of::<M, S>());
    }
}

pub fn with_bundled_selectors<M: ModelEntry>() -> Vec<Pair> {
    let mut visitor = PairsOf::<M> { pairs: Vec::new(), entry: PhantomData };
    bundled::for_each_selector(&mut visitor);
    visitor.pairs
}

pub fn with_bundled_models<S: SelectorEntry>() -> Vec<Pair> {
    let mut visitor = PairsOf::<S> { pairs: Vec::new(), entry: PhantomData };
    bundled::for_each_model(&mut visitor);
    visitor.pairs
}
