//! Telling cases apart, and pairing them up.

use std::collections::{BTreeSet, HashMap};

use parkmc_results::{CaseInfo, Manifest, Role};

use crate::filter::property;

/// Keys that name a case more than they set it. They come first, and count whenever they vary.
pub(crate) const NAMING_KEYS: [&str; 5] = ["source", "label", "engine.kind", "model.kind", "selector.kind"];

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
    for (number, case) in manifest.cases.iter().enumerate().filter(|(_, case)| case.role() == Role::Reference) {
        first.entry(problem(case)).or_insert(number);
    }
    manifest
        .cases
        .iter()
        .enumerate()
        .map(|(number, case)| first.get(&problem(case)).copied().filter(|&partner| partner != number))
        .collect()
}
