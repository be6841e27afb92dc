//! Settings before they are checked, and the bookkeeping that leads from any value back to its line.

use parkmc_core::lattice::UnitCell;
use serde_json::{Map, Value, json};

use crate::case::sample_times::SPACINGS;

/// A case has one of these.
pub const WAYS_TO_END: [&str; 2] = ["sample_times", "steady_state"];

/// Whether a value of one of those says anything.
pub fn is_given(value: &Value) -> bool {
    !matches!(value, Value::Null | Value::Bool(false))
}

/// Where a value was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// At this path of keys and list positions in the file.
    File(Vec<String>),
    /// In this `--set` argument.
    Flag(String),
}

impl Origin {
    pub fn is_top_level(&self) -> bool {
        matches!(self, Self::File(path) if path.len() == 1)
    }

    pub fn then(&self, step: impl ToString) -> Self {
        match self {
            Self::File(path) => Self::File(path.iter().cloned().chain([step.to_string()]).collect()),
            Self::Flag(_) => self.clone(),
        }
    }
}

/// A value for a dotted key.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub key: String,
    pub value: Value,
    pub origin: Origin,
}

/// Where a dotted key was assigned.
#[derive(Clone, Debug)]
pub struct KeyOrigin {
    pub key: String,
    pub origin: Origin,
}

/// Settings put together from several places.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub values: Map<String, Value>,
    /// The dotted keys that were assigned, in order.
    pub origins: Vec<KeyOrigin>,
    /// The assignments to dotted keys that nothing has replaced as a whole since.
    pub edits: Vec<Edit>,
}

/// An assignment to a dotted key.
#[derive(Clone, Debug)]
pub struct Edit {
    pub key: String,
    pub origin: Origin,
    /// Whether the key had no value before.
    pub is_new: bool,
}

impl Draft {
    pub fn assign(&mut self, Assignment { key, value, origin }: &Assignment) {
        let steps: Vec<&str> = key.split('.').collect();
        self.remove_alternative(&steps, value);
        let slot = slot_at(&mut self.values, &steps);
        self.edits.retain(|edit| !edit.key.starts_with(&format!("{key}.")));
        if steps.len() > 1 {
            self.edits.push(Edit { key: key.clone(), origin: origin.clone(), is_new: slot.is_null() });
            // A mapping that replaces another changes those of its entries that differ.
            if let Some(old) = slot.as_object()
                && let Some(new) = value.as_object()
            {
                for (name, entry) in new {
                    if old.get(name) != Some(entry) {
                        self.edits.push(Edit { key: format!("{key}.{name}"), origin: origin.clone(), is_new: false });
                    }
                }
            }
        }
        *slot = value.clone();
        self.origins.push(KeyOrigin { key: key.clone(), origin: origin.clone() });
    }

    /// Removes what cannot stand beside the key with these steps.
    fn remove_alternative(&mut self, steps: &[&str], value: &Value) {
        if WAYS_TO_END.contains(&steps[0]) && is_given(value) {
            self.values.retain(|key, _| key == steps[0] || !WAYS_TO_END.contains(&key.as_str()));
        }
        match *steps {
            ["lattice"] if has_a_size(value) => {
                self.values.shift_remove("domain_size");
            }
            ["lattice", key, ..] if key.parse::<usize>().is_err() => self.make_way_in_lattice(key),
            ["domain_size"] => {
                match self.values.get_mut("lattice") {
                    Some(Value::Object(lattice)) => lattice.shift_remove("cells"),
                    Some(word) if names_a_kind(word) => None,
                    _ => self.values.shift_remove("lattice"),
                };
            }
            ["sample_times", key] if SPACINGS.contains(&key) => {
                if let Some(Value::Object(keys)) = self.values.get_mut("sample_times") {
                    keys.retain(|key, _| !SPACINGS.contains(&key.as_str()));
                }
            }
            // A path is short for `{file: path}`.
            ["start", _] => {
                if let Some(path @ Value::String(_)) = self.values.get_mut("start") {
                    *path = json!({"file": path.take()});
                }
            }
            // An engine's nested keys are alternatives: `cycle.phi` takes the place of `cycle.events`.
            ["engine", choice, _] => {
                if let Some(Value::Object(engine)) = self.values.get_mut("engine") {
                    engine.shift_remove(choice);
                }
            }
            _ => {}
        }
    }

    /// Prepares for one key of a lattice that is written as a mapping.
    fn make_way_in_lattice(&mut self, key: &str) {
        const WAYS_TO_GIVE_NEIGHBORS: [&str; 3] = ["shells", "within", "neighbors"];
        if key == "cells" {
            self.values.shift_remove("domain_size");
        }
        match self.values.get_mut("lattice") {
            Some(Value::Object(lattice)) if WAYS_TO_GIVE_NEIGHBORS.contains(&key) => {
                lattice.retain(|other, _| other == key || !WAYS_TO_GIVE_NEIGHBORS.contains(&other.as_str()));
            }
            // A list of sides is short for `{cells: sides}`.
            Some(sides @ (Value::Array(_) | Value::Number(_))) => *sides = json!({"cells": sides.take()}),
            _ => {}
        }
    }

    /// The value of a top-level key, unless it is absent or empty.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.values.get(key).filter(|value| !value.is_null())
    }
}

/// Whether a value of `lattice` gives its size, and not only its cell.
pub fn has_a_size(lattice: &Value) -> bool {
    match lattice {
        Value::Object(keys) => keys.contains_key("cells"),
        other => !names_a_kind(other),
    }
}

/// `lattice: fcc` is short for `lattice: {kind: fcc}`.
pub fn names_a_kind(lattice: &Value) -> bool {
    lattice.as_str().is_some_and(|word| UnitCell::kinds().any(|kind| kind == word))
}

/// The place that the steps of a dotted key lead to. It is made, empty, if it is not there.
fn slot_at<'a>(values: &'a mut Map<String, Value>, steps: &[&str]) -> &'a mut Value {
    let mut slot = values.entry(steps[0]).or_insert(Value::Null);
    for (depth, &step) in steps.iter().enumerate().skip(1) {
        // A user's own name may hold a dot.
        let rest = steps[depth..].join(".");
        if slot.get(&rest).is_some() {
            return &mut slot[&rest];
        }
        if let Ok(position) = step.parse::<usize>()
            && slot.get(position).is_some()
        {
            slot = &mut slot[position];
            continue;
        }
        if !slot.is_object() {
            // `engine: serial` is short for `engine: {kind: serial}`.
            let mut mapping = Map::new();
            if let Some(word) = slot.as_str() {
                mapping.insert("kind".to_owned(), word.into());
            }
            *slot = mapping.into();
        }
        slot = &mut slot[step];
    }
    slot
}

/// Whether a dotted key is `outer` or lies below it.
fn is_within(key: &str, outer: &str) -> bool {
    key.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Where the value at a dotted key was written: within the latest assignment to it or to a key above it.
pub fn origin_of(origins: &[KeyOrigin], key: &str) -> Origin {
    if let Some(assigned) = origins.iter().rev().find(|assigned| is_within(key, &assigned.key)) {
        let steps_below = key[assigned.key.len()..].split('.').skip(1);
        return steps_below.fold(assigned.origin.clone(), |origin, step| origin.then(step));
    }
    // Not written as such: point at something written near it.
    let section = key.split('.').next().unwrap_or(key);
    let near = origins.iter().rev().find(|assigned| is_within(&assigned.key, section));
    near.map_or(Origin::File(Vec::new()), |assigned| assigned.origin.clone())
}
