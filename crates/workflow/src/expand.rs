//! From `cases` and `sweep` to one draft for each case.

use parkmc_settings::{Kind, SettingError, same_word};
use serde_json::{Map, Value};

use crate::case::CASE_KEYS;
use crate::document::{Document, Section};
use crate::draft::{Assignment, Draft, KeyOrigin, Origin, WAYS_TO_END, origin_of};
use crate::{Vocabulary, WorkflowError, range};

const MOST_CASES: usize = 100_000;

/// The values that one swept key takes.
#[derive(Clone)]
struct Axis {
    key: String,
    /// Never empty.
    values: Vec<Assignment>,
}

/// Entries of `cases` in turn; within one, its own sweep and then the workflow's, with the last key running fastest.
pub fn drafts(document: &Document, vocabulary: &Vocabulary) -> Result<Vec<Draft>, WorkflowError> {
    let top = document.top();
    let base = shared_settings(top);
    let shared_axes = axes(document, top.get("sweep"), &origin_of(&top.origins, "sweep"))?;
    let no_change = [Value::Object(Map::new())];
    let entries = match top.get("cases") {
        None => &no_change[..],
        Some(Value::Array(entries)) if !entries.is_empty() => entries,
        Some(_) => {
            let error = SettingError::new(
                "cases",
                "this is not a list of cases",
                "write each as `- {engine: serial}`, or remove the key",
            );
            return Err(document.blame(&top.origins, error));
        }
    };
    let mut drafts = Vec::new();
    for (position, entry) in entries.iter().enumerate() {
        let origin = origin_of(&top.origins, &format!("cases.{position}"));
        let mut draft = base.clone();
        let mut swept = Vec::new();
        for assignment in document.assignments(Section::Case, entry, &origin)? {
            match assignment.key.as_str() {
                "sweep" => swept = axes(document, Some(&assignment.value), &assignment.origin)?,
                _ => draft.assign(&assignment),
            }
        }
        // A case's own sweep of a key wins over the workflow's, and `--set` wins over both.
        let own: Vec<String> = swept.iter().map(|axis| axis.key.clone()).collect();
        swept.extend(shared_axes.iter().filter(|axis| !own.contains(&axis.key)).cloned());
        swept.retain(|axis| document.flags().iter().all(|flag| flag.key != axis.key));
        let count = swept.iter().fold(1usize, |count, axis| count.saturating_mul(axis.values.len()));
        if count > MOST_CASES - drafts.len() {
            let at = swept.first().map_or(&origin, |axis| &axis.values[0].origin);
            return Err(document.error_at(
                at,
                format!("sweep: there are more than {MOST_CASES} cases"),
                "sweep fewer values, or split the workflow".into(),
            ));
        }
        drafts.extend((0..count).map(|index| combination(&draft, &swept, index)));
    }
    for flag in document.flags() {
        apply_flag(flag, &mut drafts, vocabulary);
    }
    Ok(drafts)
}

/// The part of the top level that every case starts from.
fn shared_settings(top: &Draft) -> Draft {
    let mut shared = Draft { values: Map::new(), ..top.clone() };
    for key in CASE_KEYS {
        if let Some(value) = top.get(key) {
            shared.values.insert(key.to_owned(), value.clone());
        }
    }
    shared
}

fn apply_flag(flag: &Assignment, drafts: &mut [Draft], vocabulary: &Vocabulary) {
    // A key that only some engines have is for those alone. If none has it, the error should say so.
    let for_all = !drafts.iter().any(|draft| takes(draft, &flag.key, vocabulary));
    for draft in drafts {
        if for_all || takes(draft, &flag.key, vocabulary) {
            draft.assign(flag);
        }
    }
}

fn axes(document: &Document, sweep: Option<&Value>, origin: &Origin) -> Result<Vec<Axis>, WorkflowError> {
    let Some(sweep) = sweep.filter(|sweep| !sweep.is_null()) else { return Ok(Vec::new()) };
    let assignments = document.assignments(Section::Sweep, sweep, origin)?;
    assignments.into_iter().map(|swept| axis(document, swept)).collect()
}

fn axis(document: &Document, swept: Assignment) -> Result<Axis, WorkflowError> {
    let Assignment { key, value, origin } = swept;
    let written = match value {
        Value::Array(values) if !values.is_empty() => values,
        Value::Object(range) => match range::values(&range, &key) {
            Ok(values) => values.into_iter().map(Value::from).collect(),
            Err(error) => return Err(document.blame(&[KeyOrigin { key, origin }], error)),
        },
        _ => {
            let cure = "give a list such as [1, 2, 4], or {from: 1, to: 100, count: 5, scale: log}";
            return Err(document.error_at(&origin, format!("{key}: there are no values to sweep"), cure.into()));
        }
    };
    let mut values = Vec::new();
    for (position, value) in written.into_iter().enumerate() {
        values.push(Assignment { key: key.clone(), value, origin: origin.then(position) });
    }
    Ok(Axis { key, values })
}

/// The draft for one point of the sweep: `index` has a digit for each axis, the last axis's being the lowest.
fn combination(base: &Draft, axes: &[Axis], mut index: usize) -> Draft {
    let mut chosen = Vec::new();
    for axis in axes.iter().rev() {
        chosen.push(&axis.values[index % axis.values.len()]);
        index /= axis.values.len();
    }
    // A swept `engine` must not wipe out a swept `engine.domains`, whichever is written first.
    chosen.sort_by_key(|assignment| assignment.key.matches('.').count());
    let mut draft = base.clone();
    for assignment in chosen {
        draft.assign(assignment);
    }
    draft
}

/// Whether the draft's model, selector, engine or way to end has the key that a dotted path names.
fn takes(draft: &Draft, path: &str, vocabulary: &Vocabulary) -> bool {
    let mut steps = path.split('.');
    let Some(section) = steps.next() else { return true };
    let Some(key) = steps.next().filter(|&key| key != "kind") else { return true };
    let kinds: Vec<Kind> = match section {
        "model" => vocabulary.models.clone(),
        "selector" => vocabulary.selectors.clone(),
        "engine" => vocabulary.engines.iter().map(|engine| engine.kind).collect(),
        _ if WAYS_TO_END.contains(&section) => {
            return WAYS_TO_END.iter().all(|&way| way == section || draft.get(way).is_none());
        }
        _ => return true,
    };
    let named = draft.get(section).and_then(|value| value.get("kind").unwrap_or(value).as_str());
    let kind = kinds.iter().find(|kind| named.is_none_or(|name| same_word(name, kind.name)));
    kind.is_some_and(|kind| kind.keys.iter().any(|known| known.name == key))
}
