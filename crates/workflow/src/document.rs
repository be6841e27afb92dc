//! A workflow's top level, with `--full` and `--set` applied, and errors that point at its lines.

use std::path::Path;

use parkmc_settings::{Remark, SettingError, Translation, flag, suggest};
use serde_json::{Map, Value};

use crate::case::CASE_KEYS;
use crate::draft::{Assignment, Draft, KeyOrigin, Origin, WAYS_TO_END, has_a_size, is_given, origin_of};
use crate::verbatim::Verbatim;
use crate::{Overrides, Source, WorkflowError, yaml};

const WORKFLOW_KEYS: [&str; 8] = ["name", "timed", "bias_observables", "cases", "sweep", "full", "checks", "report"];

/// A mapping of keys to values, by its place in a workflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Workflow,
    Full,
    SetFlag,
    Case,
    Sweep,
}

impl Section {
    /// What errors call it.
    fn name(self) -> &'static str {
        match self {
            Self::Workflow => "the workflow",
            Self::Full => "full",
            Self::SetFlag => "--set",
            Self::Case => "a case",
            Self::Sweep => "sweep",
        }
    }

    /// What its dotted keys may start with.
    fn keys(self) -> Vec<&'static str> {
        let own: &[&str] = match self {
            Self::Workflow | Self::Full | Self::SetFlag => &WORKFLOW_KEYS,
            Self::Case => &["sweep"],
            Self::Sweep => &[],
        };
        [&CASE_KEYS[..], own].concat()
    }
}

/// The part of a dotted key before its first dot.
fn head_of(key: &str) -> &str {
    key.split('.').next().unwrap_or_default()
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
        let file = Origin::File(Vec::new());
        for assignment in document.assignments(Section::Workflow, &root, &file)? {
            document.top.assign(&assignment);
        }
        let full = document.top.values.shift_remove("full");
        if let Some(full) = full.filter(|full| !full.is_null()) {
            // It is read even without `--full`, so that a mistake in it shows in a short run.
            let assignments = document.assignments(Section::Full, &full, &file.then("full"))?;
            if overrides.full {
                for assignment in &assignments {
                    document.top.assign(assignment);
                }
            }
        }
        for argument in &overrides.set {
            let assignment = document.flag(argument, verbatim)?;
            if CASE_KEYS.contains(&head_of(&assignment.key)) {
                document.flags.push(assignment);
            } else {
                document.top.assign(&assignment);
            }
        }
        Ok(document)
    }

    fn flag(&self, argument: &str, verbatim: &Verbatim) -> Result<Assignment, WorkflowError> {
        let origin = Origin::Flag(format!("--set {argument}"));
        let (key, text) = argument.split_once('=').ok_or_else(|| {
            self.error_at(&origin, "there is no `=`".into(), "write it as --set model.d_over_f=1e4".into())
        })?;
        let value = yaml::parse(Path::new(&format!("--set {argument}")), text, key.trim(), verbatim)?;
        let entry = Value::Object(Map::from_iter([(key.trim().to_owned(), value)]));
        Ok(self.assignments(Section::SetFlag, &entry, &origin)?.remove(0))
    }

    /// The entries of a section, if it may have their keys. Plain keys come before the dotted ones that
    /// change them, unless they are swept.
    pub fn assignments(
        &self,
        section: Section,
        mapping: &Value,
        origin: &Origin,
    ) -> Result<Vec<Assignment>, WorkflowError> {
        let what = section.name();
        let known = section.keys();
        let entries = mapping.as_object().ok_or_else(|| {
            self.error_at(origin, format!("{what} is not a mapping"), "write it as `key: value` pairs".into())
        })?;
        if entries.get("lattice").is_some_and(has_a_size) && entries.contains_key("domain_size") {
            let cause = "domain_size: `lattice` is given too";
            let cure = "keep one size: that of `lattice` is fixed, `domain_size` grows with the domains";
            return Err(self.error_at(&origin.then("domain_size"), cause.into(), cure.into()));
        }
        let written_as = |head: &str| entries.iter().find(|(key, value)| head_of(key) == head && is_given(value));
        if let [Some((times, _)), Some(_)] = WAYS_TO_END.map(written_as) {
            let cure = "keep one: a run to a steady state finds its own end";
            return Err(self.error_at(
                &origin.then(times),
                format!("{times}: `steady_state` is given too"),
                cure.into(),
            ));
        }
        let mut assignments = Vec::new();
        for (key, value) in entries {
            let head = head_of(key);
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
        if section != Section::Sweep {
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
            let set = self.flags.iter().map(|flag| (flag.key.clone(), flag.value.clone())).collect();
            resolved.insert("set".into(), set);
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
        // File systems count bytes, and the folder's name gets an ending while it is written.
        let is_too_long = name.chars().count() > 200 || name.len() > 240;
        if name.is_empty() || is_too_long || name.starts_with('.') || name.contains(unfit) {
            let cure = "use up to 200 characters (240 bytes) of text with no `/`, `\\`, `:` or leading dot";
            let error = SettingError::new("name", format!("`{name}` cannot name a folder"), cure);
            return Err(self.blame(&self.top.origins, error));
        }
        Ok(name)
    }

    pub fn timed(&self) -> Result<Option<bool>, WorkflowError> {
        let Some(value) = self.top.get("timed") else { return Ok(None) };
        flag(value, "timed").map(Some).map_err(|error| self.blame(&self.top.origins, error))
    }

    pub fn blame(&self, origins: &[KeyOrigin], error: SettingError) -> WorkflowError {
        let SettingError { key, cause, cure } = error;
        self.error_at(&origin_of(origins, &key), format!("{key}: {cause}"), cure)
    }

    /// As [`Self::blame`], but for what the workflow has left to a folder it finds the line there.
    pub fn blame_translated(
        &self,
        origins: &[KeyOrigin],
        translation: &Translation,
        error: SettingError,
    ) -> WorkflowError {
        let section = head_of(&error.key);
        let is_written = section != "model" && origins.iter().any(|assigned| head_of(&assigned.key) == section);
        match translation.place_of(&error.key).filter(|_| !is_written) {
            Some(place) => Remark { place: place.clone(), cause: error.cause, cure: error.cure }.into(),
            None => self.blame(origins, error),
        }
    }

    pub fn error_at(&self, origin: &Origin, cause: String, cure: String) -> WorkflowError {
        match origin {
            Origin::File(path) => {
                // A workflow that stands for a folder has no lines that its user has seen.
                let line = yaml::line_of(&self.source.text, path).filter(|_| !self.source.path.is_dir());
                WorkflowError::new(&self.source.path, line, cause, cure)
            }
            Origin::Flag(flag) => WorkflowError::new(Path::new(flag), None, cause, cure),
        }
    }
}
