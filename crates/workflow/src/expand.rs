//! From `cases` and `sweep` to one draft for each case.

use parkmc_settings::{Kind, SettingError, same_word};
use serde_json::{Map, Value};

use crate::case::CASE_KEYS;
use crate::document::{Assignment, Document, Draft, Origin, origin_of};
use crate::{Vocabulary, WorkflowError, range};

const MOST_CASES: usize = 100_000;

/// The values that one swept key takes.
type Axis = Vec<Assignment>;

/// Entries of `cases` in turn; within one, its own sweep and then the workflow's, with the last key running fastest.
pub fn drafts(document: &Document, vocabulary: &Vocabulary) -> Result<Vec<Draft>, WorkflowError> {
    let top = document.top();
    let mut base = Draft { values: Map::new(), ..top.clone() };
    base.values.extend(CASE_KEYS.iter().filter_map(|&key| Some((key.to_owned(), top.get(key)?.clone()))));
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
        for assignment in document.assignments("a case", entry, &origin, &[&CASE_KEYS[..], &["sweep"]].concat())? {
            match assignment.key.as_str() {
                "sweep" => swept = axes(document, Some(&assignment.value), &assignment.origin)?,
                _ => draft.assign(&assignment),
            }
        }
        let own: Vec<String> = swept.iter().map(|axis| axis[0].key.clone()).collect();
        swept.extend(shared_axes.iter().filter(|axis| !own.contains(&axis[0].key)).cloned());
        swept.retain(|axis| document.flags().iter().all(|flag| flag.key != axis[0].key));
        let count = swept.iter().fold(1usize, |count, axis| count.saturating_mul(axis.len()));
        if count > MOST_CASES - drafts.len() {
            let at = swept.first().map_or(&origin, |axis| &axis[0].origin);
            return Err(document.error_at(
                at,
                format!("sweep: there are more than {MOST_CASES} cases"),
                "sweep fewer values, or split the workflow".into(),
            ));
        }
        drafts.extend((0..count).map(|index| combination(&draft, &swept, index)));
    }
    for flag in document.flags() {
        // A key that only some engines have is for those alone. If none has it, the error should say so.
        let for_all = !drafts.iter().any(|draft| takes(draft, &flag.key, vocabulary));
        drafts
            .iter_mut()
            .filter(|draft| for_all || takes(draft, &flag.key, vocabulary))
            .for_each(|draft| draft.assign(flag));
    }
    Ok(drafts)
}

fn axes(document: &Document, sweep: Option<&Value>, origin: &Origin) -> Result<Vec<Axis>, WorkflowError> {
    let Some(sweep) = sweep.filter(|sweep| !sweep.is_null()) else { return Ok(Vec::new()) };
    let axis = |Assignment { key, value, origin }: Assignment| {
        let values = match value {
            Value::Array(values) if !values.is_empty() => values,
            Value::Object(range) => match range::values(&range, &key) {
                Ok(values) => values.into_iter().map(Value::from).collect(),
                Err(error) => return Err(document.blame(&[(key, origin)], error)),
            },
            _ => {
                let cure = "give a list such as [1, 2, 4], or {from: 1, to: 100, count: 5, scale: log}";
                return Err(document.error_at(&origin, format!("{key}: there are no values to sweep"), cure.into()));
            }
        };
        let assignment = |(position, value)| Assignment { key: key.clone(), value, origin: origin.then(position) };
        Ok(values.into_iter().enumerate().map(assignment).collect())
    };
    document.assignments("sweep", sweep, origin, &CASE_KEYS)?.into_iter().map(axis).collect()
}

fn combination(base: &Draft, axes: &[Axis], mut index: usize) -> Draft {
    let mut chosen = Vec::new();
    for axis in axes.iter().rev() {
        chosen.push(&axis[index % axis.len()]);
        index /= axis.len();
    }
    // A swept `engine` must not wipe out a swept `engine.domains`, whichever is written first.
    chosen.sort_by_key(|assignment| assignment.key.matches('.').count());
    let mut draft = base.clone();
    chosen.into_iter().for_each(|assignment| draft.assign(assignment));
    draft
}

/// Whether the draft's model, selector or engine has the key that a dotted path names.
fn takes(draft: &Draft, path: &str, vocabulary: &Vocabulary) -> bool {
    let mut steps = path.split('.');
    let (Some(section), Some(key)) = (steps.next(), steps.next().filter(|&key| key != "kind")) else { return true };
    let kinds: Vec<Kind> = match section {
        "model" => vocabulary.models.clone(),
        "selector" => vocabulary.selectors.clone(),
        "engine" => vocabulary.engines.iter().map(|engine| engine.kind).collect(),
        _ => return true,
    };
    let named = draft.get(section).and_then(|value| value.get("kind").unwrap_or(value).as_str());
    let kind = kinds.iter().find(|kind| named.is_none_or(|name| same_word(name, kind.name)));
    kind.is_some_and(|kind| kind.keys.iter().any(|known| known.name == key))
}
