//! Models that are read from another program's files, and stand for a model of ours.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use crate::{SettingError, Settings};

/// How a [`Kind`](crate::Kind) reads its folder.
#[derive(Clone, Copy, Debug)]
pub struct Translator {
    /// The key that names the folder.
    pub folder_key: &'static str,
    /// Reads it.
    pub translate: fn(TranslationRequest<'_>) -> Result<Translation, TranslationError>,
}

/// What a case asks of a folder.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TranslationRequest<'a> {
    /// The model's keys.
    pub settings: &'a Settings,
    /// Where the folder is.
    pub folder: &'a Path,
    /// The cells along each axis, if the workflow gives them.
    pub cells: Option<&'a [u64]>,
}

impl<'a> TranslationRequest<'a> {
    /// A request for the lattice that the folder has.
    pub fn new(settings: &'a Settings, folder: &'a Path) -> Self {
        Self { settings, folder, cells: None }
    }
}

/// A line of a file, or the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file.
    pub path: PathBuf,
    /// From 1.
    pub line: Option<usize>,
}

/// An error or a warning about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// Where.
    pub place: Place,
    /// What is wrong, or worth knowing.
    pub cause: String,
    /// What to do about it.
    pub cure: String,
}

/// Why a folder cannot be translated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TranslationError {
    /// The fault is in its files.
    File(Remark),
    /// The fault is in the workflow.
    Setting(SettingError),
}

impl From<Remark> for TranslationError {
    fn from(remark: Remark) -> Self {
        Self::File(remark)
    }
}

impl From<SettingError> for TranslationError {
    fn from(error: SettingError) -> Self {
        Self::Setting(error)
    }
}

/// A file as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputFile {
    /// Its name in the folder.
    pub name: &'static str,
    /// All of it.
    pub bytes: Vec<u8>,
}

/// A dotted key of a workflow, with the key of the simulated model that is in proportion to it.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Condition {
    pub key: String,
    pub simulated_key: String,
}

/// A folder as the keys of a workflow.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// `model` and `lattice`, and the defaults that the folder has for other keys.
    pub keys: Map<String, Value>,
    /// The model that is simulated: `keys["model"]`, checked.
    pub model: Settings,
    /// What was read.
    pub files: Vec<InputFile>,
    /// What the user should know of the model.
    pub warnings: Vec<Remark>,
    /// The same of the folder's sample times and ends, which a workflow may replace.
    pub warnings_of_times: Vec<Remark>,
    /// The same of the stiffness scaling that it asks for, which a workflow may turn on.
    #[doc(hidden)]
    pub warnings_if_exact: Vec<Remark>,
    /// The processes that must keep their rates, if it marks those that need not.
    #[doc(hidden)]
    pub unscalable_processes: Vec<String>,
    /// The numbers that a workflow can set in the folder's model.
    #[doc(hidden)]
    pub conditions: Vec<Condition>,
    /// By key or observable, the units that the folder's format fixes. A name that ends in a dot stands for all that begin so.
    #[doc(hidden)]
    pub units: BTreeMap<String, String>,
    /// Dotted keys within [`Self::keys`], with the lines that they come from.
    pub origins: Vec<(String, Place)>,
}

impl Translation {
    /// One with no files, warnings or origins yet.
    pub fn new(keys: Map<String, Value>, model: Settings) -> Self {
        Self {
            keys,
            model,
            files: Vec::new(),
            warnings: Vec::new(),
            warnings_of_times: Vec::new(),
            warnings_if_exact: Vec::new(),
            unscalable_processes: Vec::new(),
            conditions: Vec::new(),
            units: BTreeMap::new(),
            origins: Vec::new(),
        }
    }

    /// The line behind a dotted key: that of the longest known key which it lies within.
    pub fn place_of(&self, key: &str) -> Option<&Place> {
        let holds_it =
            |outer: &str| key.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let holding = self.origins.iter().filter(|(outer, _)| holds_it(outer));
        holding.max_by_key(|(outer, _)| outer.len()).map(|(_, place)| place)
    }
}
