//! Keeping what was typed beside what YAML makes of it, since `1.10` may be a label and `+1` a species.

use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use serde_yaml::Value as Yaml;
use serde_yaml::value::{Tag, TaggedValue};

use crate::verbatim::{Role, Verbatim};

/// Marks a list of a scalar and its spelling. No document can hold this tag, for it has a space.
const SPELLED: &str = "as typed";

/// Reads a document again, led by its first reading: the library gives a scalar's text only if asked for text.
pub struct Spelled<'a>(pub &'a Yaml);

impl<'de> DeserializeSeed<'de> for Spelled<'_> {
    type Value = Yaml;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Yaml, D::Error> {
        match self.0 {
            Yaml::Sequence(_) | Yaml::Mapping(_) => deserializer.deserialize_any(self),
            Yaml::String(_) | Yaml::Tagged(_) => Yaml::deserialize(deserializer),
            scalar => {
                let both = vec![scalar.clone(), String::deserialize(deserializer)?.into()];
                Ok(Yaml::Tagged(Box::new(TaggedValue { tag: Tag::new(SPELLED), value: both.into() })))
            }
        }
    }
}

impl<'de> Visitor<'de> for Spelled<'_> {
    type Value = Yaml;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("what was read before")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Yaml, A::Error> {
        let mut spelled = Vec::new();
        for item in self.0.as_sequence().into_iter().flatten() {
            spelled.extend(items.next_element_seed(Spelled(item))?);
        }
        Ok(spelled.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Yaml, A::Error> {
        let mut spelled = serde_yaml::Mapping::new();
        for (_, value) in self.0.as_mapping().into_iter().flatten() {
            if let Some(key) = entries.next_key::<String>()? {
                spelled.insert(key.into(), entries.next_value_seed(Spelled(value))?);
            }
        }
        Ok(spelled.into())
    }
}

/// Makes plain data of a [`Spelled`] document.
pub struct Plain<'a> {
    pub verbatim: &'a Verbatim,
    /// Those that lead to the value in hand.
    pub keys: Vec<String>,
}

impl Plain<'_> {
    pub fn value(&mut self, value: Yaml) -> Value {
        match value {
            Yaml::Null => Value::Null,
            Yaml::Bool(flag) => flag.into(),
            Yaml::Number(number) => plain_number(&number),
            Yaml::String(text) => text.into(),
            Yaml::Sequence(items) => items.into_iter().map(|item| self.value(item)).collect(),
            Yaml::Mapping(entries) => self.mapping(entries).into(),
            Yaml::Tagged(tagged) if tagged.tag == SPELLED => {
                let scalar = self.value(tagged.value[0].clone());
                self.scalar(scalar, tagged.value[1].as_str().unwrap_or_default())
            }
            Yaml::Tagged(tagged) => self.tagged(*tagged),
        }
    }

    fn mapping(&mut self, entries: serde_yaml::Mapping) -> Map<String, Value> {
        let mut mapping = Map::new();
        for (key, value) in entries {
            let key = text_of(self.value(key));
            self.keys.push(key.clone());
            mapping.insert(key, self.value(value));
            self.keys.pop();
        }
        mapping
    }

    fn scalar(&self, scalar: Value, typed: &str) -> Value {
        let is_verbatim = match self.verbatim.role(&self.keys) {
            Role::Name => !typed.is_empty(),
            Role::Text => !scalar.is_null(),
            Role::Other => false,
        };
        let is_lossless = !scalar.is_null() && text_of(scalar.clone()) == typed;
        if is_verbatim && !is_lossless { typed.into() } else { scalar }
    }

    /// A tag means nothing here, so in the user's own words it is the first of them.
    fn tagged(&mut self, tagged: TaggedValue) -> Value {
        match self.value(tagged.value) {
            value if self.verbatim.role(&self.keys) == Role::Other || value.is_array() || value.is_object() => value,
            Value::Null => tagged.tag.to_string().into(),
            rest => format!("{} {}", tagged.tag, text_of(rest)).into(),
        }
    }
}

fn text_of(value: Value) -> String {
    match value {
        Value::String(text) => text,
        other => other.to_string(),
    }
}

fn plain_number(number: &serde_yaml::Number) -> Value {
    if let Some(whole) = number.as_u64() {
        return whole.into();
    }
    if let Some(negative) = number.as_i64() {
        return negative.into();
    }
    let real = number.as_f64().unwrap_or(f64::NAN);
    // Plain data has no NaN or infinity. As text they reach the key's own check.
    if real.is_finite() { real.into() } else { real.to_string().into() }
}
