//! A lattice at time 0 that comes from a file.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parkmc_core::base::random::derive;
use parkmc_core::lattice::Lattice;
use parkmc_core::model::States;
use parkmc_core::settings::SettingError;
use parkmc_workflow::decode;

use crate::xyz;

const KEY: &str = "start";

#[derive(Clone)]
pub(crate) struct Start {
    path: PathBuf,
    lattice: Lattice,
    states: States,
    /// In the global order.
    values: Arc<[u16]>,
    /// Of the values. It is part of the case's seed, so a changed file makes another case.
    pub fingerprint: u64,
}

/// The files that a plan's cases have read, so that a sweep reads each once.
#[derive(Default)]
pub(crate) struct Starts(Vec<Start>);

impl Starts {
    pub fn read(&mut self, path: &Path, lattice: Lattice, states: &States) -> Result<Start, SettingError> {
        let is_same = |known: &&Start| known.path == path && known.lattice == lattice && known.states == *states;
        if let Some(known) = self.0.iter().find(is_same) {
            return Ok(known.clone());
        }
        let start = Start::read(path, lattice, states)?;
        self.0.push(start.clone());
        Ok(start)
    }
}

fn text_of(path: &Path) -> Result<String, SettingError> {
    let unreadable = |reason: String| {
        let cure = "give a file in extended XYZ; the path starts at the workflow's folder";
        SettingError::new(KEY, format!("{} cannot be read: {reason}", path.display()), cure)
    };
    // A device or a pipe might never end.
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(unreadable("it is not a file".to_owned()));
    }
    Ok(decode(&fs::read(path).map_err(|error| unreadable(error.to_string()))?))
}

impl Start {
    fn read(path: &Path, lattice: Lattice, states: &States) -> Result<Self, SettingError> {
        if *states == States::Undeclared {
            return Err(SettingError::new(KEY, "this model does not say what its sites can hold", "remove the key"));
        }
        let values = xyz::read(&text_of(path)?, lattice, states).map_err(|fault| {
            SettingError::new(KEY, format!("{}:{}: {}", path.display(), fault.line, fault.cause), fault.cure)
        })?;
        let fingerprint = values.iter().fold(0, |hash, &value| derive(hash, value.into()));
        Ok(Self { path: path.to_owned(), lattice, states: states.clone(), values: values.into(), fingerprint })
    }

    pub fn highest_value(&self) -> u16 {
        self.values.iter().copied().max().unwrap_or(0)
    }

    /// The values on its own lattice, or on the corner that a smaller one of the same cell covers.
    pub fn values_on(&self, lattice: Lattice) -> Arc<[u16]> {
        if lattice == self.lattice {
            return Arc::clone(&self.values);
        }
        (0..lattice.sites()).map(|index| self.values[self.lattice.index(lattice.point(index)) as usize]).collect()
    }
}
