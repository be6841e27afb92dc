use std::fmt;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::{Key, SettingError, suggest};
use crate::formula::{Formula, read_number};

/// The values that a key takes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// A finite number in a closed range.
    Number {
        /// The smallest value.
        least: f64,
        /// The largest value.
        most: f64,
    },
    /// A whole number in a closed range.
    Whole {
        /// The smallest value.
        least: u64,
        /// The largest value.
        most: u64,
    },
    /// One of these words.
    Word(&'static [&'static str]),
    /// True or false.
    Flag,
    /// A positive whole number, or a list of one for each axis.
    Counts,
    /// One of these words, or a mapping with exactly one of these keys.
    Choice(&'static [&'static str], &'static [Key]),
    /// Lists and mappings that the kind reads itself, described by this text.
    Data(&'static str),
}

/// Products and sums of a few such numbers stay finite.
const HUGE: f64 = 1e30;

/// Whether `typed` spells `word`, give or take case and the choice of `-`, `_` or a space.
pub fn same_word(typed: &str, word: &str) -> bool {
    let plain = |text: &str| text.trim().to_lowercase().replace(['_', ' '], "-");
    plain(typed) == plain(word)
}

/// A value that is true or false; `path` names its key in an error.
pub fn flag(value: &Value, path: &str) -> Result<bool, SettingError> {
    let word = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match word.trim().to_lowercase().as_str() {
        "true" | "yes" => Ok(true),
        "false" | "no" => Ok(false),
        _ => Err(SettingError::new(path, format!("`{word}` is neither true nor false"), "use true or false")),
    }
}

impl Shape {
    /// Any number.
    pub const ANY: Self = Self::Number { least: -HUGE, most: HUGE };
    /// A number above zero.
    pub const POSITIVE: Self = Self::Number { least: 1.0 / HUGE, most: HUGE };
    /// Zero, or a number above it.
    pub const NOT_NEGATIVE: Self = Self::Number { least: 0.0, most: HUGE };
    /// A whole number from 1 that fits in 32 bits.
    pub const COUNT: Self = Self::Whole { least: 1, most: u32::MAX as u64 };

    /// The one canonical form of a value as somebody typed it; `path` names its key in an error.
    pub fn read(&self, value: &Value, path: &str) -> Result<Value, SettingError> {
        match *self {
            Self::Number { least, most } => self.read_real(least..=most, value, path),
            Self::Whole { least, most } => self.read_whole(least..=most, value, path),
            Self::Word(words) => self.read_word(words, value, path),
            Self::Flag => flag(value, path).map(Value::from),
            Self::Data(_) => Ok(canonical(value, &[])),
            Self::Counts => self.read_counts(value, path),
            Self::Choice(words, keys) => self.read_choice(words, keys, value, path),
        }
    }

    /// The error for a value that does not have this shape. `cause` follows the value in a sentence.
    fn refusal(&self, value: &Value, path: &str, cause: &str) -> SettingError {
        SettingError::new(path, format!("{} {cause}", quoted(value)), format!("use {self}"))
    }

    fn read_real(&self, range: RangeInclusive<f64>, value: &Value, path: &str) -> Result<Value, SettingError> {
        let real = number(value, path)?.or_else(|| arithmetic(value, is_no_range));
        let cause = match real {
            // Adding zero turns −0 into 0.
            Some(x) if range.contains(&x) => return Ok(json!(x + 0.0)),
            Some(x) if x.abs() > HUGE && x.is_finite() => "is beyond ±1e30",
            Some(x) if x.is_finite() => "is out of range",
            Some(_) => "is not a finite number",
            None => "is not a number",
        };
        Err(self.refusal(value, path, cause))
    }

    fn read_whole(&self, range: RangeInclusive<u64>, value: &Value, path: &str) -> Result<Value, SettingError> {
        let refuse = |cause: &str| Err(self.refusal(value, path, cause));
        let exact = value.as_u64().or_else(|| value.as_str()?.trim().replace('_', "").parse().ok());
        let real = number(value, path)?.or_else(|| arithmetic(value, is_power));
        let whole = match (exact, real) {
            (Some(whole), _) => whole,
            // Beyond about 2⁵³ a float may not be the number that was typed.
            (None, Some(x)) if x.fract() == 0.0 && (0.0..9e15).contains(&x) => x as u64,
            (None, Some(x)) if x.fract() == 0.0 => return refuse("is out of range"),
            _ => return refuse("is not a whole number"),
        };
        let most = *range.end();
        if whole > most {
            return refuse(&format!("is out of range, above {most}"));
        }
        if whole < *range.start() {
            return refuse("is out of range");
        }
        Ok(json!(whole))
    }

    fn read_word(&self, words: &[&str], value: &Value, path: &str) -> Result<Value, SettingError> {
        let Some(typed) = value.as_str() else { return Err(self.refusal(value, path, "is not a word")) };
        match words.iter().find(|word| same_word(typed, word)) {
            Some(word) => Ok(json!(word)),
            None => {
                let cure = suggest(typed, words.iter().copied());
                Err(SettingError::new(path, format!("`{typed}` is not known"), cure))
            }
        }
    }

    fn read_counts(&self, value: &Value, path: &str) -> Result<Value, SettingError> {
        let Some(counts) = value.as_array() else { return Self::COUNT.read(value, path) };
        match counts.len() {
            1 => Self::COUNT.read(&counts[0], path),
            2 | 3 => counts.iter().map(|count| Self::COUNT.read(count, path)).collect(),
            _ => Err(self.refusal(value, path, "does not have 1, 2 or 3 entries")),
        }
    }

    fn read_choice(&self, words: &[&str], keys: &[Key], value: &Value, path: &str) -> Result<Value, SettingError> {
        match value {
            Value::String(typed) if words.iter().any(|word| same_word(typed, word)) => {
                self.read_word(words, value, path)
            }
            Value::Object(map) if map.len() == 1 => {
                let (name, inner) = map.iter().next().expect("it has one entry");
                let path = format!("{path}.{name}");
                let Some(key) = keys.iter().find(|key| key.name == name) else {
                    let cure = suggest(name, keys.iter().map(|key| key.name));
                    return Err(SettingError::new(&path, format!("`{name}` is not known"), cure));
                };
                let inner = key.shape.read(inner, &path)?;
                Ok(json!({ key.name: inner }))
            }
            Value::Object(_) => Err(self.refusal(value, path, "does not make exactly one choice")),
            _ => Err(self.refusal(value, path, "is not one of the choices")),
        }
    }
}

/// A number, also if it is quoted or grouped with `_`. A comma could mean two things, and is refused.
fn number(value: &Value, path: &str) -> Result<Option<f64>, SettingError> {
    let Some(text) = value.as_str() else { return Ok(value.as_f64()) };
    let plain = text.trim().replace('_', "").replace('\u{2212}', "-");
    if plain.contains(',') && plain.replace([',', '.'], "").parse::<f64>().is_ok() {
        let cause = format!("the comma in `{text}` could mark decimals or thousands");
        let cure = format!("did you mean `{}` or `{}`?", plain.replace(',', "."), plain.replace(',', ""));
        return Err(SettingError::new(path, cause, cure));
    }
    Ok(read_number(text))
}

/// The value of a formula in constants alone, if it is of a form that `is_clear`.
fn arithmetic(value: &Value, is_clear: fn(&Formula) -> bool) -> Option<f64> {
    let formula = Formula::parse_among(value.as_str()?, &[], &[]).ok().filter(is_clear)?;
    Some(formula.with(|_| f64::NAN))
}

/// `1-5` more likely means a range than −4.
fn is_no_range(formula: &Formula) -> bool {
    !matches!(formula, Formula::Binary('-', sides) if sides.iter().all(|side| matches!(side, Formula::Number(_))))
}

/// Of a count only a power is clear: `64*64` more likely means two sides than one.
fn is_power(formula: &Formula) -> bool {
    matches!(formula, Formula::Binary('^', _))
}

/// Names as text, even if they look like numbers.
pub(super) fn canonical_names(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(canonical_names).collect(),
        Value::Number(number) => number.to_string().into(),
        other => other.clone(),
    }
}

/// The data with every number written one way and every mapping sorted, so that spelling changes no seed. The values
/// of the outermost mappings' `name_keys` are names.
pub(super) fn canonical(value: &Value, name_keys: &[&str]) -> Value {
    match value {
        Value::Array(items) => items.iter().map(|item| canonical(item, name_keys)).collect(),
        Value::Object(map) => {
            let mut sorted = serde_json::Map::new();
            for (key, value) in map {
                let holds_names = name_keys.contains(&key.as_str());
                let value = if holds_names { canonical_names(value) } else { canonical(value, &[]) };
                sorted.insert(key.clone(), value);
            }
            sorted.sort_keys();
            sorted.into()
        }
        other => match number(other, "") {
            Ok(Some(x)) if x.is_finite() => json!(x + 0.0),
            _ => other.clone(),
        },
    }
}

fn quoted(value: &Value) -> String {
    match value {
        Value::Null => "an empty value".to_owned(),
        Value::String(text) => format!("`{text}`"),
        other => format!("`{other}`"),
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number { least, most } if most < HUGE => write!(f, "a number from {least} to {most}"),
            Self::Number { least, .. } if least <= -HUGE => f.write_str("a number"),
            Self::Number { least, .. } if least == 1.0 / HUGE => f.write_str("a number above 0"),
            Self::Number { least, .. } => write!(f, "a number of at least {least}"),
            Self::Whole { least, most } if most >= u64::from(u32::MAX) => {
                write!(f, "a whole number of at least {least}")
            }
            Self::Whole { least, most } => write!(f, "a whole number from {least} to {most}"),
            Self::Word(words) => f.write_str(&words.join(" | ")),
            Self::Flag => f.write_str("true | false"),
            Self::Data(description) => f.write_str(description),
            Self::Counts => f.write_str("a whole number of at least 1, or a list with one for each axis"),
            Self::Choice(words, keys) => {
                let mappings = keys.iter().map(|key| format!("{{{}: …}}", key.name));
                let choices: Vec<String> = words.iter().map(|&word| word.to_owned()).chain(mappings).collect();
                f.write_str(&choices.join(" | "))
            }
        }
    }
}
