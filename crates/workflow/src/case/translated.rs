//! A model that is read from a folder, which also gives the lattice and defaults for other keys.

use parkmc_core::lattice::UnitCell;
use parkmc_settings::{Node, SettingError, Settings, Translation, TranslationError, TranslationRequest, Translator};
use serde_json::Value;

use super::sample_times::{SPACINGS, as_a_spacing};
use super::stretches::{Rescale, SteadyState};
use super::{files, sizes};
use crate::document::Document;
use crate::draft::Draft;

/// The folder's model, and the draft with the folder's keys where it has none.
pub fn read(
    translator: Translator,
    model: &Settings,
    engine: &Settings,
    draft: &Draft,
    document: &Document,
) -> Result<(Translation, Draft), TranslationError> {
    let key = format!("model.{}", translator.folder_key);
    let name = Node::new(model.values().get(translator.folder_key), &key).text()?;
    let folder = files::locate(&key, &name, draft, document);
    require_only_a_size(draft)?;
    let cells = sizes::whole_cells(draft, engine)?;
    let mut request = TranslationRequest::new(model, &folder);
    request.cells = cells.as_deref();
    let mut translation = (translator.translate)(request)?;
    match draft.get("sample_times") {
        Some(given) => merge_sample_times(translation.keys.entry("sample_times").or_insert(Value::Null), given),
        None if SteadyState::read(draft.get("steady_state"))?.is_some() => {}
        None => translation.warnings.append(&mut translation.warnings_of_times),
    }
    if Rescale::read(draft.get("rescale"))?.is_none() {
        translation.warnings.append(&mut translation.warnings_if_exact);
    }
    let mut completed = draft.clone();
    for (key, value) in translation.keys.iter().filter(|(key, _)| *key != "model") {
        if draft.get(key).is_none() || ["lattice", "sample_times"].contains(&key.as_str()) {
            completed.values.insert(key.clone(), value.clone());
        }
    }
    Ok((translation, completed))
}

fn require_only_a_size(draft: &Draft) -> Result<(), SettingError> {
    let lattice = Node::new(draft.get("lattice"), "lattice");
    if lattice.value().is_object() {
        lattice.allow(&UnitCell::KEYS)?;
    }
    let of_the_cell = UnitCell::KEYS.iter().find(|&&key| key != "cells" && !lattice.at(key).is_absent());
    let cure = "give only `cells`; to change the cell, start from what `parkmc convert` prints";
    of_the_cell.map_or(Ok(()), |key| Err(lattice.at(key).error("the folder gives the lattice's cell", cure)))
}

/// The keys of a spacing replace only their like. Any other `sample_times` replaces all that the folder says.
fn merge_sample_times(folders: &mut Value, given: &Value) {
    let (Some(keys), Some(given)) = (folders.as_object_mut(), as_a_spacing(given)) else {
        return folders.clone_from(given);
    };
    if SPACINGS.iter().any(|&key| given.contains_key(key)) {
        keys.retain(|key, _| !SPACINGS.contains(&key.as_str()));
    }
    keys.extend(given.clone());
}
