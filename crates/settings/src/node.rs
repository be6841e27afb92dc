use serde_json::Value;

use super::{SettingError, Shape, flag, same_word, suggest};
use crate::formula::Formula;

/// A value in a nested part of a workflow, with the dotted path that leads to it, so that every error can name its
/// line. A key that is not written gives an absent node.
#[derive(Clone, Debug)]
pub struct Node<'a> {
    value: &'a Value,
    path: String,
}

impl<'a> Node<'a> {
    /// The value at `path`.
    pub fn new(value: Option<&'a Value>, path: impl Into<String>) -> Self {
        Self { value: value.unwrap_or(&Value::Null), path: path.into() }
    }

    /// The value as it was written.
    pub fn value(&self) -> &'a Value {
        self.value
    }

    /// The dotted path that leads to it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Whether nothing is written here.
    pub fn is_absent(&self) -> bool {
        self.value.is_null()
    }

    /// An error about this value.
    pub fn error(&self, cause: impl Into<String>, cure: impl Into<String>) -> SettingError {
        SettingError::new(&self.path, cause, cure)
    }

    /// The value under a key.
    pub fn at(&self, key: &str) -> Self {
        Self::new(self.value.get(key), format!("{}.{key}", self.path))
    }

    /// The keys and values of a mapping; none if it is absent.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>, SettingError> {
        match self.value {
            Value::Null => Ok(Vec::new()),
            Value::Object(map) => Ok(map.keys().map(|key| (key.as_str(), self.at(key))).collect()),
            other => Err(self.error(format!("`{other}` is not a mapping"), "write it as `key: value` pairs")),
        }
    }

    /// Refuses anything but a mapping with some of these keys.
    pub fn allow(&self, known: &[&str]) -> Result<(), SettingError> {
        for (key, node) in self.entries()? {
            if !known.contains(&key) {
                let cure = suggest(key, known.iter().copied());
                return Err(node.error(format!("there is no key `{key}` here"), cure));
            }
        }
        Ok(())
    }

    /// The items of a list. A lone value is a list of one, and an absent one is empty.
    pub fn items(&self) -> Vec<Self> {
        let item = |(position, item)| Self::new(Some(item), format!("{}.{position}", self.path));
        match self.value {
            Value::Null => Vec::new(),
            Value::Array(items) => items.iter().enumerate().map(item).collect(),
            _ => vec![self.clone()],
        }
    }

    /// Reads each of the [`items`](Self::items).
    pub fn each<T>(&self, read: impl FnMut(&Self) -> Result<T, SettingError>) -> Result<Vec<T>, SettingError> {
        self.items().iter().map(read).collect()
    }

    /// Reads the value, unless it is absent.
    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T, SettingError>) -> Result<Option<T>, SettingError> {
        if self.is_absent() { Ok(None) } else { read(self).map(Some) }
    }

    fn present(&self) -> Result<&'a Value, SettingError> {
        let key = self.path.rsplit('.').next().unwrap_or_default();
        if self.is_absent() {
            Err(self.error("a value is needed here", format!("add `{key}: …`")))
        } else {
            Ok(self.value)
        }
    }

    /// Any single value, as text.
    pub fn text(&self) -> Result<String, SettingError> {
        match self.present()? {
            Value::String(text) => Ok(text.trim().to_owned()),
            Value::Array(_) | Value::Object(_) => Err(self.error("this is not text", "put it in quotes")),
            other => Ok(other.to_string()),
        }
    }

    /// A number of this shape.
    pub fn number_in(&self, shape: Shape) -> Result<f64, SettingError> {
        let number = shape.read(self.present()?, &self.path)?;
        Ok(number.as_f64().expect("the shape is a number's"))
    }

    /// Any finite number.
    pub fn number(&self) -> Result<f64, SettingError> {
        self.number_in(Shape::ANY)
    }

    /// `[low, high]`.
    pub fn interval(&self) -> Result<[f64; 2], SettingError> {
        match self.each(Self::number)?[..] {
            [low, high] if low <= high => Ok([low, high]),
            _ => Err(self.error("this is not an interval", "write it as [low, high]")),
        }
    }

    /// True or false.
    pub fn flag(&self) -> Result<bool, SettingError> {
        flag(self.present()?, &self.path)
    }

    /// The meaning of one of these words.
    pub fn word<T: Copy>(&self, meanings: &[(&str, T)]) -> Result<T, SettingError> {
        let typed = self.text()?;
        if let Some(&(_, meaning)) = meanings.iter().find(|(word, _)| same_word(&typed, word)) {
            return Ok(meaning);
        }
        let cure = suggest(&typed, meanings.iter().map(|&(word, _)| word));
        Err(self.error(format!("`{typed}` is not known"), cure))
    }

    /// A formula whose names are all among `names`, and which may call `own_functions`.
    pub fn formula(&self, names: &[&str], own_functions: &[&str]) -> Result<Formula, SettingError> {
        Formula::parse_among(&self.text()?, names, own_functions).map_err(|error| self.error(error.cause, error.cure))
    }
}
