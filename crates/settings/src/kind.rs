use serde_json::{Map, Value};

use crate::{Absent, Key, SettingError, Settings, Translator, suggest};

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
    /// Given for a model that is read from a folder, and stands for another.
    pub translator: Option<Translator>,
}

impl Kind {
    /// A kind with these keys.
    pub const fn new(name: &'static str, summary: &'static str, keys: &'static [Key]) -> Self {
        Self { name, summary, keys, translator: None }
    }

    /// The kind, as a model that is read from a folder.
    pub const fn translated_by(self, translator: Translator) -> Self {
        Self { translator: Some(translator), ..self }
    }

    /// Checks what was written under `section` (`model`, `engine`, …) and fills in the defaults.
    pub fn resolve(&self, section: &str, written: &Map<String, Value>) -> Result<Settings, SettingError> {
        let path = |name: &str| format!("{section}.{name}");
        self.refuse_unknown_keys(section, written)?;
        let mut values = Map::new();
        let mut chosen = Map::new();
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
                    chosen.insert(key.name.to_owned(), value.clone());
                }
                values.insert(key.name.to_owned(), value);
            }
        }
        chosen.sort_keys();
        Ok(Settings { kind: self.name, values: values.into(), chosen: chosen.into() })
    }

    fn refuse_unknown_keys(&self, section: &str, written: &Map<String, Value>) -> Result<(), SettingError> {
        let is_known = |name: &str| self.keys.iter().any(|key| key.name == name);
        let Some(unknown) = written.keys().find(|name| !is_known(name)) else { return Ok(()) };
        let cause = format!("`{}` has no key `{unknown}`", self.name);
        let cure = if self.keys.is_empty() {
            "remove it, or give it only to the cases whose kind has it".to_owned()
        } else {
            suggest(unknown, self.keys.iter().map(|key| key.name))
        };
        Err(SettingError::new(format!("{section}.{unknown}"), cause, cure))
    }

    /// The settings when nothing is written. Panics if a key has to be.
    pub fn defaults(&self) -> Settings {
        self.resolve(self.name, &Map::new()).expect("every key has a default")
    }
}
