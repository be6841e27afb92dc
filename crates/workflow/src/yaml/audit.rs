//! A pass over a document that keeps nothing. It refuses what is too large, or ambiguous, at the line where it stands.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};

pub const DEEPEST: usize = 32;
/// Values and characters, once aliases are expanded.
const MOST_SIZE: usize = 2_000_000;
/// Sets our own message apart within the parser's.
const MARK: char = '\u{1f}';

fn complain<E: Error>(cause: impl fmt::Display, cure: impl fmt::Display) -> E {
    E::custom(format!("{MARK}{cause}{MARK}{cure}{MARK}"))
}

/// An error that the audit raised.
pub struct Complaint<'a> {
    pub cause: &'a str,
    pub cure: &'a str,
}

/// Serde lets a visitor raise nothing but text, so the marks are all that tells our errors from the parser's.
pub fn complaint(message: &str) -> Option<Complaint<'_>> {
    let mut parts = message.split(MARK).skip(1);
    let cause = parts.next()?;
    let cure = parts.next()?;
    Some(Complaint { cause, cure })
}

/// The parser takes a time that grows with the square of the depth of brackets, so those are counted before it starts.
pub fn line_too_deep(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    for (index, line) in text.lines().enumerate() {
        for c in line.chars() {
            match c {
                '[' | '{' => depth += 1,
                ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > 2 * DEEPEST {
                return Some(index + 1);
            }
        }
    }
    None
}

#[derive(Clone, Copy)]
pub struct Audit<'a> {
    size: &'a Cell<usize>,
    depth: usize,
    /// What this value's key is, if the value is empty.
    split_number: Option<&'a SplitNumber>,
}

/// Between braces a comma ends a value, so `{beta: 0,5}` has a key `5` with no value.
struct SplitNumber {
    before: String,
    after: String,
}

impl<'a> Audit<'a> {
    pub fn new(size: &'a Cell<usize>) -> Self {
        Self { size, depth: 0, split_number: None }
    }

    fn count<E: Error>(self, size: usize) -> Result<Self, E> {
        self.size.set(self.size.get() + size);
        match (self.size.get(), self.depth) {
            (MOST_SIZE.., _) => Err(complain(
                format!("with its aliases expanded it has over {MOST_SIZE} values and characters"),
                "use fewer aliases of aliases",
            )),
            (_, DEEPEST..) => Err(complain(format!("values are nested more than {DEEPEST} deep"), "flatten them")),
            _ => Ok(Self { depth: self.depth + 1, split_number: None, ..self }),
        }
    }
}

/// A whole number's digits, if the value is one.
type Digits = Option<String>;

impl<'de> DeserializeSeed<'de> for Audit<'_> {
    type Value = Digits;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Digits, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($visit:ident($type:ty) => $is_whole:expr),+) => {$(
        fn $visit<E: Error>(self, value: $type) -> Result<Digits, E> {
            self.count(1).map(|_| $is_whole.then(|| value.to_string()))
        }
    )+};
}

impl<'de> Visitor<'de> for Audit<'_> {
    type Value = Digits;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    scalars!(visit_bool(bool) => false, visit_i64(i64) => true, visit_u64(u64) => true, visit_f64(f64) => false);

    fn visit_unit<E: Error>(self) -> Result<Digits, E> {
        if let Some(SplitNumber { before, after }) = self.split_number {
            return Err(complain(
                format!("the comma in `{before},{after}` could mark decimals or thousands"),
                format!("did you mean `{before}.{after}` or `{before}{after}`?"),
            ));
        }
        self.count(1).map(|_| None)
    }

    fn visit_none<E: Error>(self) -> Result<Digits, E> {
        self.visit_unit()
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Digits, E> {
        self.count(1 + text.len()).map(|_| None)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Digits, A::Error> {
        let (_tag, content) = tagged.variant::<IgnoredAny>()?;
        content.newtype_variant_seed(self.count(1)?)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Digits, A::Error> {
        let inner = self.count(1)?;
        while items.next_element_seed(inner)?.is_some() {}
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Digits, A::Error> {
        let audit = self.count(1)?;
        let mut seen = HashSet::new();
        let mut last = Digits::None;
        while let Some(key) = entries.next_key_seed(Key { audit, seen: &mut seen })? {
            let is_number = key.starts_with(|c: char| c.is_ascii_digit()) && key.parse::<f64>().is_ok();
            let split_number = last.filter(|_| is_number).map(|before| SplitNumber { before, after: key });
            last = entries.next_value_seed(Audit { split_number: split_number.as_ref(), ..audit })?;
        }
        Ok(None)
    }
}

struct Key<'a> {
    audit: Audit<'a>,
    seen: &'a mut HashSet<String>,
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<String, E> {
        self.audit.count(1 + key.len())?;
        if self.seen.insert(key.to_owned()) {
            Ok(key.to_owned())
        } else {
            Err(complain(format!("the key `{key}` is given twice"), "did you mean another key? If not, keep one"))
        }
    }
}
