//! Telling cases apart, and pairing them up.

use std::collections::{BTreeSet, HashMap};

use parkmc_results::{CaseInfo, Manifest};

use crate::filter::property;
use crate::labels;

/// Keys that name a case more than they set it. They come first, and count whenever they vary.
const NAMING_KEYS: [&str; 5] = ["source", "label", "engine.kind", "model.kind", "selector.kind"];

fn distinct(manifest: &Manifest, cases: &[usize], keys: &[String]) -> usize {
    let values =
        |&case: &usize| keys.iter().map(|key| property(&manifest.cases[case], key).to_string()).collect::<Vec<_>>();
    cases.iter().map(values).collect::<BTreeSet<_>>().len()
}

/// The few keys that, with those `given`, tell these cases apart. A key that merely follows others is left out.
pub fn varying_keys(manifest: &Manifest, cases: &[usize], given: &[String]) -> Vec<String> {
    let mut candidates: Vec<&str> = NAMING_KEYS.to_vec();
    let mut seen: BTreeSet<&str> = NAMING_KEYS.into();
    seen.insert(CaseInfo::INTERPOLATED);
    let settings = cases.iter().flat_map(|&case| manifest.cases[case].settings.keys());
    candidates.extend(settings.map(String::as_str).filter(|key| seen.insert(key)));
    // A lattice grows with its domains under weak scaling, so it is the last thing to blame.
    candidates.sort_by_key(|&key| ["domain_size", "lattice", "side"].iter().position(|&late| late == key));
    candidates.push("seed");
    let mut keys = given.to_vec();
    for candidate in candidates {
        let from = if NAMING_KEYS.contains(&candidate) { given.len() } else { 0 };
        let before = distinct(manifest, cases, &keys[from..]);
        keys.push(candidate.to_owned());
        if given.iter().any(|key| key == candidate) || distinct(manifest, cases, &keys[from..]) == before {
            keys.pop();
        }
    }
    keys.split_off(given.len())
}

/// A case's values of these keys, for a legend.
pub(crate) fn name_by(case: &CaseInfo, keys: &[String]) -> String {
    let values = keys.iter().map(|key| (key, property(case, key))).filter(|(_, value)| !value.is_null());
    let name = values.map(|(key, value)| labels::setting(key, &value)).collect::<Vec<_>>().join(", ");
    if case.is_interpolated() && !name.is_empty() { name + " (interpolated)" } else { name }
}

/// A name for each of these cases that says how it differs from the others.
pub fn case_names(manifest: &Manifest, cases: &[usize]) -> Vec<String> {
    let naming: Vec<String> =
        varying_keys(manifest, cases, &[]).into_iter().filter(|key| NAMING_KEYS.contains(&key.as_str())).collect();
    let families: Vec<String> = cases.iter().map(|&case| name_by(&manifest.cases[case], &naming)).collect();
    let mut names = families.clone();
    // Within each family only what varies there is spelled out.
    for family in families.iter().collect::<BTreeSet<_>>() {
        let members: Vec<usize> = (0..cases.len()).filter(|&member| families[member] == *family).collect();
        let own = varying_keys(manifest, &members.iter().map(|&member| cases[member]).collect::<Vec<_>>(), &[]);
        for member in members {
            let case = &manifest.cases[cases[member]];
            let keys = naming.iter().chain(&own).filter(|&key| key != "model.kind" || case.has_model());
            names[member] = name_by(case, &keys.cloned().collect::<Vec<_>>());
            if names[member].is_empty() {
                let key = if case.is_imported() { "label" } else { "engine.kind" };
                names[member] = name_by(case, &[key.to_owned()]);
            }
        }
    }
    names
}

/// What a case simulates and when it samples, in a form that is equal for equal problems.
pub(crate) fn problem(case: &CaseInfo) -> (BTreeSet<String>, Vec<u64>) {
    let settings = case.settings.iter().filter(|(key, _)| key.starts_with("model.") || *key == "lattice");
    (
        settings.map(|(key, value)| format!("{key} {value}")).collect(),
        case.sample_times.iter().map(|time| time.to_bits()).collect(),
    )
}

/// Whether two cases simulate the same thing and sample it at the same times.
pub(crate) fn same_problem(a: &CaseInfo, b: &CaseInfo) -> bool {
    a.sites == b.sites && problem(a) == problem(b)
}

/// For each case, the serial one that it is judged against: the first with its model, lattice and sample times. That
/// case itself has none.
pub fn serial_partners(manifest: &Manifest) -> Vec<Option<usize>> {
    let mut first = HashMap::new();
    for (number, case) in
        manifest.cases.iter().enumerate().filter(|(_, case)| property(case, "engine.kind") == "serial")
    {
        first.entry(problem(case)).or_insert(number);
    }
    manifest
        .cases
        .iter()
        .enumerate()
        .map(|(number, case)| first.get(&problem(case)).copied().filter(|&partner| partner != number))
        .collect()
}
