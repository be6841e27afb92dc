//! The keys of models, selectors and engines, declared as data.
//!
//! One declaration serves the workflow reader, `parkmc list` and the columns of the results.

mod error;
mod node;
mod shape;

use serde_json::Map;
/// For the settings that an engine [declares](crate::EngineKind::trying).
pub use serde_json::{Value, json};

pub use error::{SettingError, suggest};
pub use node::Node;
pub use shape::{Shape, flag, same_word};

/// One key of a [`Kind`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key {
    /// As it is written in a workflow.
    pub name: &'static str,
    /// The values that it takes.
    pub shape: Shape,
    /// What it means.
    pub help: &'static str,
    /// What happens when it is left out.
    pub absent: Absent,
    /// Where its value holds the user's own names.
    pub names: Names,
}

/// Where the value of a [`Shape::Data`] key holds the user's own names, which stay as typed even if they look like numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Names {
    /// Nowhere.
    None,
    /// The value is a name, or a list of them.
    All,
    /// The value is a list of mappings, which have them under these keys.
    Under(&'static [&'static str]),
}

/// What leaving a key out means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absent {
    /// An error.
    Refused,
    /// The key has no value; its help says what follows.
    Unset,
    /// This value, in JSON.
    Default(&'static str),
}

impl Key {
    /// A key that must be given.
    pub const fn new(name: &'static str, shape: Shape, help: &'static str) -> Self {
        Self { name, shape, help, absent: Absent::Refused, names: Names::None }
    }

    /// The key with a default, written in JSON.
    pub const fn or(self, json: &'static str) -> Self {
        Self { absent: Absent::Default(json), ..self }
    }

    /// The key, free to have no value.
    pub const fn optional(self) -> Self {
        Self { absent: Absent::Unset, ..self }
    }

    /// The key, with the user's own names in its value.
    pub const fn holding(self, names: Names) -> Self {
        Self { names, ..self }
    }

    fn read(&self, value: &Value, path: &str) -> Result<Value, SettingError> {
        match self.names {
            Names::None => self.shape.read(value, path),
            Names::All => Ok(shape::canonical_names(value)),
            Names::Under(keys) => Ok(shape::canonical(value, keys)),
        }
    }

    /// Its default, if it has one.
    pub fn default_value(&self) -> Option<Value> {
        let Absent::Default(json) = self.absent else { return None };
        let value = serde_json::from_str(json).expect("a default is JSON");
        Some(self.shape.read(&value, self.name).expect("a default has its key's shape"))
    }
}

/// A model, selector or engine as a workflow names it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kind {
    /// The value of `kind`.
    pub name: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// Its other keys.
    pub keys: &'static [Key],
}

impl Kind {
    /// A kind with these keys.
    pub const fn new(name: &'static str, summary: &'static str, keys: &'static [Key]) -> Self {
        Self { name, summary, keys }
    }

    /// Checks what was written under `section` (`model`, `engine`, …) and fills in the defaults.
    pub fn resolve(&self, section: &str, written: &Map<String, Value>) -> Result<Settings, SettingError> {
        let path = |name: &str| format!("{section}.{name}");
        let names = || self.keys.iter().map(|key| key.name);
        if let Some(unknown) = written.keys().find(|name| !names().any(|known| known == *name)) {
            let cure = if self.keys.is_empty() {
                "remove it, or give it only to the cases whose kind has it".to_owned()
            } else {
                suggest(unknown, names())
            };
            return Err(SettingError::new(path(unknown), format!("`{}` has no key `{unknown}`", self.name), cure));
        }
        let mut settings = Settings { kind: self.name, values: Map::new(), chosen: Map::new() };
        for key in self.keys {
            let default = key.default_value();
            let value = match written.get(key.name).filter(|value| !value.is_null()) {
                Some(value) => Some(key.read(value, &path(key.name))?),
                None if key.absent == Absent::Refused => {
                    let cause = format!("`{}` needs `{}`: {}", self.name, key.name, key.help);
                    return Err(SettingError::new(path(key.name), cause, format!("add it, as {}", key.shape)));
                }
                None => default.clone(),
            };
            if let Some(value) = value {
                if Some(&value) != default.as_ref() {
                    settings.chosen.insert(key.name.to_owned(), value.clone());
                }
                settings.values.insert(key.name.to_owned(), value);
            }
        }
        settings.chosen.sort_keys();
        Ok(settings)
    }

    /// The settings when nothing is written. Panics if a key has to be.
    pub fn defaults(&self) -> Settings {
        self.resolve(self.name, &Map::new()).expect("every key has a default")
    }
}

/// Checked values for the keys of a [`Kind`].
///
/// Getters take a key's name, or a dotted path into a choice. Asking for what the kind does not declare is a bug in
/// the caller, and panics.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    kind: &'static str,
    values: Map<String, Value>,
    /// The values that are not the defaults, sorted by key.
    chosen: Map<String, Value>,
}

impl Settings {
    /// The kind's name.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// Every key that has a value.
    pub fn values(&self) -> &Map<String, Value> {
        &self.values
    }

    /// Text that is equal for equal settings. Defaults are left out, so a release that adds a key changes no seed.
    pub fn identity(&self) -> String {
        format!("{}{}", self.kind, Value::Object(self.chosen.clone()))
    }

    fn get(&self, path: &str) -> Option<&Value> {
        match path.split_once('.') {
            Some((name, inner)) => self.values.get(name)?.get(inner),
            None => self.values.get(path),
        }
    }

    /// A number that may be unset.
    pub fn optional_number(&self, path: &str) -> Option<f64> {
        self.get(path).and_then(Value::as_f64)
    }

    /// A number.
    pub fn number(&self, path: &str) -> f64 {
        self.optional_number(path).unwrap_or_else(|| panic!("`{}` has no number `{path}`", self.kind))
    }

    /// Whether a [`Shape::Flag`] is true.
    pub fn flag(&self, path: &str) -> bool {
        self.get(path).and_then(Value::as_bool).unwrap_or_else(|| panic!("`{}` has no flag `{path}`", self.kind))
    }

    /// A word.
    pub fn word(&self, path: &str) -> &str {
        self.get(path).and_then(Value::as_str).unwrap_or_else(|| panic!("`{}` has no word `{path}`", self.kind))
    }

    /// Which word or key of a [`Shape::Choice`] was written.
    pub fn choice(&self, name: &str) -> &str {
        let key = self.get(name).and_then(Value::as_object).and_then(|map| map.keys().next());
        key.map_or_else(|| self.word(name), String::as_str)
    }

    /// The one count, or the count per axis, of a [`Shape::Counts`]; `None` if the key is unset or undeclared.
    pub fn counts(&self, name: &str) -> Option<Vec<u32>> {
        let value = self.get(name)?;
        let counts = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        counts.iter().map(|count| Some(count.as_u64()? as u32)).collect()
    }
}
