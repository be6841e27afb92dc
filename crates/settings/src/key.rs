use serde_json::Value;

use crate::{Label, SettingError, Shape, shape};

/// One key of a [`Kind`](crate::Kind).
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
    /// What figures call it, if not by its name.
    pub label: Option<Label>,
    /// Whether efficiency peaks at some value of it, which figures then mark.
    pub has_optimum: bool,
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
        Self { name, shape, help, absent: Absent::Refused, names: Names::None, label: None, has_optimum: false }
    }

    /// The key with a default, written in JSON.
    pub const fn or(self, json: &'static str) -> Self {
        Self { absent: Absent::Default(json), ..self }
    }

    /// The key, free to have no value.
    pub const fn optional(self) -> Self {
        Self { absent: Absent::Unset, ..self }
    }

    /// The key, with the words and the symbol that figures show for it.
    pub const fn labelled(self, label: Label) -> Self {
        Self { label: Some(label), ..self }
    }

    /// The key, as one along which efficiency has a peak.
    pub const fn with_optimum(self) -> Self {
        Self { has_optimum: true, ..self }
    }

    /// The key, with the user's own names in its value.
    pub const fn holding(self, names: Names) -> Self {
        Self { names, ..self }
    }

    pub(crate) fn read(&self, value: &Value, path: &str) -> Result<Value, SettingError> {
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
