use std::collections::BTreeSet;

use parkmc_results::{CaseInfo, Manifest};

use super::Labels;
use crate::filter::property;
use crate::grouping::{NAMING_KEYS, varying_keys};

/// A case's values of these keys, for a legend.
pub(crate) fn name_by(labels: Labels<'_>, case: &CaseInfo, keys: &[String]) -> String {
    let values = keys.iter().map(|key| (key, property(case, key))).filter(|(_, value)| !value.is_null());
    let name = values.map(|(key, value)| labels.setting(key, &value)).collect::<Vec<_>>().join(", ");
    if case.is_interpolated() && !name.is_empty() { name + " (interpolated)" } else { name }
}

/// A name for each of these cases that says how it differs from the others.
pub fn case_names(manifest: &Manifest, cases: &[usize]) -> Vec<String> {
    let labels = Labels::of(manifest);
    let naming: Vec<String> =
        varying_keys(manifest, cases, &[]).into_iter().filter(|key| NAMING_KEYS.contains(&key.as_str())).collect();
    let families: Vec<String> = cases.iter().map(|&case| name_by(labels, &manifest.cases[case], &naming)).collect();
    let mut names = families.clone();
    // Within each family only what varies there is spelled out.
    for family in families.iter().collect::<BTreeSet<_>>() {
        let members: Vec<usize> = (0..cases.len()).filter(|&member| families[member] == *family).collect();
        let own = varying_keys(manifest, &members.iter().map(|&member| cases[member]).collect::<Vec<_>>(), &[]);
        for member in members {
            let case = &manifest.cases[cases[member]];
            let keys = naming.iter().chain(&own).filter(|&key| key != "model.kind" || case.has_model());
            names[member] = name_by(labels, case, &keys.cloned().collect::<Vec<_>>());
            if names[member].is_empty() {
                let key = if case.is_imported() { "label" } else { "engine.kind" };
                names[member] = name_by(labels, case, &[key.to_owned()]);
            }
        }
    }
    names
}
