use std::sync::Arc;

use serde_json::{Map, Value};

/// Checked values for the keys of a [`Kind`](crate::Kind).
///
/// Getters take a key's name, or a dotted path into a choice. Asking for what the kind does not declare is a bug in
/// the caller, and panics.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub(crate) kind: &'static str,
    /// Shared, since each of a sweep's many cases has a copy.
    pub(crate) values: Arc<Map<String, Value>>,
    /// The values that are not the defaults, sorted by key.
    pub(crate) chosen: Arc<Map<String, Value>>,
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
        format!("{}{}", self.kind, Value::Object(Map::clone(&self.chosen)))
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

    /// Whether a [flag](crate::Shape::Flag) is true.
    pub fn flag(&self, path: &str) -> bool {
        self.get(path).and_then(Value::as_bool).unwrap_or_else(|| panic!("`{}` has no flag `{path}`", self.kind))
    }

    /// A word.
    pub fn word(&self, path: &str) -> &str {
        self.get(path).and_then(Value::as_str).unwrap_or_else(|| panic!("`{}` has no word `{path}`", self.kind))
    }

    /// Which word or key of a [choice](crate::Shape::Choice) was written.
    pub fn choice(&self, name: &str) -> &str {
        let key = self.get(name).and_then(Value::as_object).and_then(|map| map.keys().next());
        key.map_or_else(|| self.word(name), String::as_str)
    }

    /// The one count, or the count per axis, of a [`Counts`](crate::Shape::Counts); `None` if the key is unset or undeclared.
    pub fn counts(&self, name: &str) -> Option<Vec<u32>> {
        let value = self.get(name)?;
        let counts = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        counts.iter().map(|count| Some(count.as_u64()? as u32)).collect()
    }
}
