//! The only module that knows the YAML library, which is archived upstream.

use std::fmt;
use std::path::Path;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::{WorkflowError, audit};

/// The text as plain data, with anchors and merge keys expanded.
pub fn parse(path: &Path, text: &str) -> Result<Value, WorkflowError> {
    if let Some(line) = audit::line_too_deep(text) {
        return Err(WorkflowError::new(
            path,
            Some(line),
            format!("brackets are nested more than {} deep", audit::DEEPEST),
            "close them",
        ));
    }
    let refuse = |error: serde_yaml::Error| {
        let (line, message) = (error.location().map(|location| location.line()), error.to_string());
        let tabbed = |line: usize| {
            text.lines().nth(line.wrapping_sub(1)).is_some_and(|text| text.trim_start_matches(' ').starts_with('\t'))
        };
        match (
            audit::complaint(&message),
            line.and_then(|line| [line, line + 1].into_iter().find(|&line| tabbed(line))),
        ) {
            (Some((cause, cure)), _) => WorkflowError::new(path, line, cause, cure),
            (None, Some(line)) => WorkflowError::new(
                path,
                Some(line),
                "the line is indented with a tab, which YAML forbids",
                "did you mean spaces?",
            ),
            (None, None) => WorkflowError::new(
                path,
                line,
                format!("not valid YAML: {message}"),
                "check the indentation and brackets there",
            ),
        }
    };
    audit::Audit::new(&Default::default()).deserialize(serde_yaml::Deserializer::from_str(text)).map_err(refuse)?;
    let mut value: serde_yaml::Value = serde_yaml::from_str(text).map_err(refuse)?;
    // A merged mapping can itself have merged another, and each pass takes one step of that.
    (0..8).try_for_each(|_| value.apply_merge()).map_err(refuse)?;
    Ok(plain(value))
}

fn plain(value: serde_yaml::Value) -> Value {
    use serde_yaml::Value as Yaml;
    match value {
        Yaml::Null => Value::Null,
        Yaml::Bool(flag) => flag.into(),
        Yaml::Number(number) => match (number.as_u64(), number.as_i64(), number.as_f64()) {
            (Some(whole), ..) => whole.into(),
            (_, Some(negative), _) => negative.into(),
            (.., Some(real)) if real.is_finite() => real.into(),
            // Plain data has no NaN or infinity. As text they reach the key's own check.
            (.., real) => real.unwrap_or(f64::NAN).to_string().into(),
        },
        Yaml::String(text) => text.into(),
        Yaml::Sequence(items) => items.into_iter().map(plain).collect(),
        Yaml::Mapping(entries) => {
            let name = |key| match plain(key) {
                Value::String(text) => text,
                other => other.to_string(),
            };
            entries.into_iter().map(|(key, value)| (name(key), plain(value))).collect::<Map<_, _>>().into()
        }
        Yaml::Tagged(tagged) => plain(tagged.value),
    }
}

/// The line of the key or item at `path`, or else of the nearest one above it that is written.
pub fn line_of(text: &str, path: &[String]) -> Option<usize> {
    // The library gives positions only with errors, so walk to the place and fail there.
    (0..=path.len()).rev().find_map(|depth| {
        let error = Walk(&path[..depth]).deserialize(serde_yaml::Deserializer::from_str(text)).err()?;
        error.location().filter(|_| error.to_string().contains(ARRIVED)).map(|location| location.line())
    })
}

const ARRIVED: &str = "the place that was sought";

struct Walk<'a>(&'a [String]);

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    /// Any scalar ends in an error that quotes this.
    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_empty() { ARRIVED } else { "a deeper value" })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (step, rest) = self.0.split_first().ok_or_else(|| de::Error::custom(ARRIVED))?;
        for _ in 0..step.parse().map_err(de::Error::custom)? {
            items.next_element::<IgnoredAny>()?;
        }
        items.next_element_seed(Walk(rest)).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let (step, rest) = self.0.split_first().ok_or_else(|| de::Error::custom(ARRIVED))?;
        while let Some(found) = entries.next_key_seed(KeyIs { name: step, last: rest.is_empty() })? {
            if found {
                return entries.next_value_seed(Walk(rest));
            }
            entries.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}

/// Whether a key has this name. The path's last key fails at the key itself, since its value may start a line lower.
struct KeyIs<'a> {
    name: &'a str,
    last: bool,
}

impl<'de> DeserializeSeed<'de> for KeyIs<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for KeyIs<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        if key == self.name && self.last { Err(E::custom(ARRIVED)) } else { Ok(key == self.name) }
    }
}
