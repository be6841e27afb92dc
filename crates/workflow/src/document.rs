//! A workflow's top level, and the bookkeeping that leads from any value back to its line.

use std::path::Path;

use parkmc_settings::{SettingError, flag, suggest};
use serde_json::{Map, Value};

use crate::case::CASE_KEYS;
use crate::verbatim::Verbatim;
use crate::{Overrides, Source, WorkflowError, yaml};

const WORKFLOW_KEYS: [&str; 7] = ["name", "timed", "cases", "sweep", "full", "checks", "report"];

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

/// Settings put together from several places.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub values: Map<String, Value>,
    /// The dotted keys that were assigned, in order.
    pub origins: Vec<(String, Origin)>,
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
        match steps[..] {
            ["lattice"] => drop(self.values.shift_remove("domain_size")),
            ["domain_size"] => drop(self.values.shift_remove("lattice")),
            // An engine's nested keys are alternatives: `cycle.phi` takes the place of `cycle.events`.
            ["engine", choice, _] => {
                drop(self.values.get_mut("engine").and_then(|engine| engine.as_object_mut()?.shift_remove(choice)))
            }
            _ => {}
        }
        let mut slot = self.values.entry(steps[0]).or_insert(Value::Null);
        for (depth, &step) in steps.iter().enumerate().skip(1) {
            // A user's own name may hold a dot.
            let rest = steps[depth..].join(".");
            if slot.get(&rest).is_some() {
                slot = &mut slot[&rest];
                break;
            }
            let position = step.parse::<usize>().ok().filter(|&position| slot.get(position).is_some());
            slot = match position {
                Some(position) => &mut slot[position],
                None => {
                    if !slot.is_object() {
                        *slot = Map::from_iter(slot.as_str().map(|word| ("kind".to_owned(), word.into()))).into();
                    }
                    &mut slot[step]
                }
            };
        }
        self.edits.retain(|edit| !edit.key.starts_with(&format!("{key}.")));
        if steps.len() > 1 {
            self.edits.push(Edit { key: key.clone(), origin: origin.clone(), is_new: slot.is_null() });
        }
        // A mapping that replaces another changes those of its entries that differ.
        for (name, entry) in value.as_object().filter(|_| steps.len() > 1 && slot.is_object()).into_iter().flatten() {
            if slot.get(name) != Some(entry) {
                self.edits.push(Edit { key: format!("{key}.{name}"), origin: origin.clone(), is_new: false });
            }
        }
        *slot = value.clone();
        self.origins.push((key.clone(), origin.clone()));
    }

    /// The value of a top-level key, unless it is absent or empty.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.values.get(key).filter(|value| !value.is_null())
    }
}

/// Where the value at a dotted key was written: within the latest assignment to it or to a key above it.
pub fn origin_of(origins: &[(String, Origin)], key: &str) -> Origin {
    let within = |outer: &str, inner: &str| {
        inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    if let Some((assigned, origin)) = origins.iter().rev().find(|(assigned, _)| within(assigned, key)) {
        return key[assigned.len()..].split('.').skip(1).fold(origin.clone(), |origin, step| origin.then(step));
    }
    // Not written as such: point at something written near it.
    let section = key.split('.').next().unwrap_or(key);
    let near = origins.iter().rev().find(|(assigned, _)| within(section, assigned));
    near.map_or(Origin::File(Vec::new()), |(_, origin)| origin.clone())
}

#[derive(Clone, Debug)]
pub struct Document {
    source: Source,
    top: Draft,
    /// The `--set` arguments that concern cases.
    flags: Vec<Assignment>,
}

impl Document {
    pub fn parse(source: Source, overrides: &Overrides, verbatim: &Verbatim) -> Result<Self, WorkflowError> {
        let root = yaml::parse(&source.path, &source.text, "", verbatim)?;
        let mut document = Self { source, top: Draft::default(), flags: Vec::new() };
        let known = [&CASE_KEYS[..], &WORKFLOW_KEYS].concat();
        let file = Origin::File(Vec::new());
        for assignment in document.assignments("the workflow", &root, &file, &known)? {
            document.top.assign(&assignment);
        }
        let full = document.top.values.shift_remove("full").filter(|full| !full.is_null());
        let full = full.map(|full| document.assignments("full", &full, &file.then("full"), &known)).transpose()?;
        for assignment in full.iter().flatten().filter(|_| overrides.full) {
            document.top.assign(assignment);
        }
        for argument in &overrides.set {
            let assignment = document.flag(argument, &known, verbatim)?;
            if CASE_KEYS.contains(&assignment.key.split('.').next().unwrap_or_default()) {
                document.flags.push(assignment);
            } else {
                document.top.assign(&assignment);
            }
        }
        Ok(document)
    }

    fn flag(&self, argument: &str, known: &[&str], verbatim: &Verbatim) -> Result<Assignment, WorkflowError> {
        let origin = Origin::Flag(format!("--set {argument}"));
        let (key, text) = argument.split_once('=').ok_or_else(|| {
            self.error_at(&origin, "there is no `=`".into(), "write it as --set model.d_over_f=1e4".into())
        })?;
        let value = yaml::parse(Path::new(&format!("--set {argument}")), text, key.trim(), verbatim)?;
        let entry = Value::Object(Map::from_iter([(key.trim().to_owned(), value)]));
        Ok(self.assignments("--set", &entry, &origin, known)?.remove(0))
    }

    /// The entries of a mapping whose keys start with one of `known`. Plain keys come before the dotted ones that
    /// change them, unless they are swept.
    pub fn assignments(
        &self,
        what: &str,
        mapping: &Value,
        origin: &Origin,
        known: &[&str],
    ) -> Result<Vec<Assignment>, WorkflowError> {
        let entries = mapping.as_object().ok_or_else(|| {
            self.error_at(origin, format!("{what} is not a mapping"), "write it as `key: value` pairs".into())
        })?;
        if entries.contains_key("lattice") && entries.contains_key("domain_size") {
            let cause = "domain_size: `lattice` is given too";
            let cure = "keep one: `lattice` is fixed, `domain_size` grows with the domains";
            return Err(self.error_at(&origin.then("domain_size"), cause.into(), cure.into()));
        }
        let mut assignments = Vec::new();
        for (key, value) in entries {
            let head = key.split('.').next().unwrap_or_default();
            let origin = origin.then(key);
            if !known.contains(&head) {
                let mut cure = suggest(head, known.iter().copied());
                if !cure.ends_with('?') && head == key {
                    cure += &format!("; a model's or an engine's key is written as `model.{key}` or `engine.{key}`");
                }
                return Err(self.error_at(&origin, format!("{what} has no key `{head}`"), cure));
            }
            assignments.push(Assignment { key: key.clone(), value: value.clone(), origin });
        }
        if what != "sweep" {
            assignments.sort_by_key(|assignment| assignment.key.contains('.'));
        }
        Ok(assignments)
    }

    pub fn top(&self) -> &Draft {
        &self.top
    }

    pub fn flags(&self) -> &[Assignment] {
        &self.flags
    }

    pub fn path(&self) -> &Path {
        &self.source.path
    }

    pub fn resolved(&self) -> Map<String, Value> {
        let mut resolved = self.top.values.clone();
        if !self.flags.is_empty() {
            resolved
                .insert("set".into(), self.flags.iter().map(|flag| (flag.key.clone(), flag.value.clone())).collect());
        }
        resolved
    }

    pub fn name(&self) -> Result<String, WorkflowError> {
        let name = match self.top.get("name") {
            None => self.source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            Some(Value::String(name)) => name.trim().to_owned(),
            Some(Value::Number(number)) => number.to_string(),
            Some(_) => String::new(),
        };
        let unfit = |c: char| c.is_control() || "/\\:".contains(c);
        if name.is_empty() || name.len() > 200 || name.starts_with('.') || name.contains(unfit) {
            let cure = "use up to 200 characters of text with no `/`, `\\`, `:` or leading dot";
            return Err(self
                .blame(&self.top.origins, SettingError::new("name", format!("`{name}` cannot name a folder"), cure)));
        }
        Ok(name)
    }

    pub fn timed(&self) -> Result<Option<bool>, WorkflowError> {
        self.top
            .get("timed")
            .map(|value| flag(value, "timed"))
            .transpose()
            .map_err(|error| self.blame(&self.top.origins, error))
    }

    pub fn blame(
        &self,
        origins: &[(String, Origin)],
        SettingError { key, cause, cure }: SettingError,
    ) -> WorkflowError {
        self.error_at(&origin_of(origins, &key), format!("{key}: {cause}"), cure)
    }

    pub fn error_at(&self, origin: &Origin, cause: String, cure: String) -> WorkflowError {
        match origin {
            Origin::File(path) => {
                WorkflowError::new(&self.source.path, yaml::line_of(&self.source.text, path), cause, cure)
            }
            Origin::Flag(flag) => WorkflowError::new(Path::new(flag), None, cause, cure),
        }
    }
}
