//! What readers call the columns. Text between `$` signs is mathematics, where `_` and `^` lower and raise what follows.

use parkmc_results::CaseInfo;
use serde_json::Value;

use crate::rounding;

/// Each name with its words and its symbol.
const NAMES: &[(&str, &str, &str)] = &[
    ("cycle_length", "cycle length", "T"),
    ("domains", "domains", "N_p"),
    ("efficiency_ideal", "ideal efficiency (modelled)", ""),
    ("efficiency_measured", "measured efficiency", ""),
    ("efficiency_modelled", "modelled efficiency", ""),
    ("efficiency_projected", "projected efficiency", ""),
    ("energy", "energy per site", "e"),
    ("engine.cycle.events", "target events per cycle", ""),
    ("engine.cycle.iterations", "target iterations per cycle", ""),
    ("engine.cycle.phi", "cycle length", "φ"),
    ("engine.domains", "domains", "N_p"),
    ("engine.rate_cap.tolerance", "tolerance", ""),
    ("engine.sites_per_element", "sites per element", "N_V"),
    ("engine.steps", "steps per turn", ""),
    ("engine.window", "window", "Δ"),
    ("events_per_cycle", "events per cycle", "n_{av}"),
    ("island_density", "island density", "N"),
    ("iterations_per_cycle", "iterations per cycle", "I"),
    ("mean_utilization", "utilization", "u"),
    ("utilization", "utilization", "u"),
    ("magnetization", "magnetization", "m"),
    ("model.beta", "inverse temperature", "β"),
    ("model.d_over_f", "", "D/F"),
    ("model.field", "field", "H"),
    ("monomer_density", "monomer density", "N_1"),
    ("seconds_projected", "time (s, projected)", ""),
    ("selector.levels", "levels", "K"),
    ("side", "side", "L"),
    ("time", "time", "t"),
    ("wall_seconds", "wall time (s, measured)", ""),
    ("width", "surface width", "w"),
    ("width_squared", "squared width", "w^2"),
];

/// What stands before a user's own name in a column's, and before it in words.
const OWN_NAMES: [(&str, &str); 3] =
    [("model.parameters.", ""), ("coverage.", "coverage "), ("frequency.", "frequency ")];

const SECTIONS: [&str; 3] = ["model.", "engine.", "selector."];

fn is_kind(key: &str) -> bool {
    SECTIONS.iter().any(|section| key.strip_prefix(section) == Some("kind"))
}

fn words_and_symbol(name: &str) -> (String, &'static str) {
    let short = SECTIONS.iter().find_map(|section| name.strip_prefix(section));
    let own = OWN_NAMES.iter().find_map(|(prefix, words)| Some(format!("{words}{}", name.strip_prefix(prefix)?)));
    match NAMES.iter().find(|(known, ..)| *known == name) {
        Some(&(_, words, symbol)) => (words.to_owned(), symbol),
        None if is_kind(name) => (name.replace(".kind", ""), ""),
        None if name.contains(['(', ' ']) => (name.to_owned(), ""),
        None => (own.unwrap_or_else(|| short.unwrap_or(name).replace(['_', '.'], " ")), ""),
    }
}

/// A column's name in words, for running text.
pub fn words(name: &str) -> String {
    let (words, symbol) = words_and_symbol(name);
    if words.is_empty() { format!("${symbol}$") } else { words }
}

/// An axis's title for a column or a formula on these cases.
pub fn axis<'a>(name: &str, cases: impl IntoIterator<Item = &'a CaseInfo>) -> String {
    let mut cases = cases.into_iter();
    match words_and_symbol(name) {
        _ if name == "time" && cases.all(|case| case.observables.iter().any(|name| name == "monomer_density")) => {
            "coverage $θ$ (ML)".to_owned()
        }
        (words, "") => words,
        (words, symbol) => format!("{words} ${symbol}$").trim().to_owned(),
    }
}

/// A setting's value.
pub fn value(value: &Value) -> String {
    match value {
        Value::String(text) if text.split('x').all(|side| side.parse::<u64>().is_ok()) => text.replace('x', "×"),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), rounding::setting),
    }
}

/// The value of the setting under a key. A name stays as it was typed.
pub fn value_under(key: &str, written: &Value) -> String {
    match written {
        Value::String(name) if key == "label" || key == "source" => name.clone(),
        _ => value(written),
    }
}

/// A setting with its value, for a legend.
pub fn setting(key: &str, written: &Value) -> String {
    match words_and_symbol(key) {
        _ if key == "label" || key == "source" => value_under(key, written),
        _ if is_kind(key) || key == "lattice" || key == "engine.decomposition" => value(written),
        (words, "") => format!("{words} {}", value(written)),
        (_, symbol) if key == "side" => format!("${symbol}$ = {written}"),
        (_, symbol) => format!("${symbol}$ = {}", value(written)),
    }
}
