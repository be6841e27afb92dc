use parkmc_results::suite::SuiteColumn;
use parkmc_results::{CaseInfo, Manifest};
use serde_json::Value;

use super::{lattices, rounding};
use crate::filter::property;

/// A column's name for readers. Either part may be empty.
struct Label<'a> {
    words: String,
    symbol: &'a str,
}

const SECTIONS: [&str; 3] = ["model.", "engine.", "selector."];

fn is_kind(key: &str) -> bool {
    SECTIONS.iter().any(|section| key.strip_prefix(section) == Some("kind"))
}

/// The words for a column that has no label. The part that the user has named stays as it was typed.
fn from_spelling(name: &str) -> String {
    let is_formula = name.contains(['(', ' ']);
    if is_formula {
        return name.to_owned();
    }
    if is_kind(name) {
        return name.replace(".kind", "");
    }
    if let Some(parameter) = name.strip_prefix("model.parameters.") {
        return parameter.to_owned();
    }
    if let Some(gas) = name.strip_prefix("model.partial_pressures.") {
        return format!("partial pressure of {gas}");
    }
    if let Some(gas) = name.strip_prefix("model.gas_fractions.") {
        return format!("fraction of {gas}");
    }
    if let Some(gas) = name.strip_prefix("gas.") {
        return format!("{gas} made per site");
    }
    if ["coverage.", "frequency.", "production."].iter().any(|kind| name.starts_with(kind)) {
        return name.replacen('.', " ", 1);
    }
    let short = SECTIONS.iter().find_map(|section| name.strip_prefix(section));
    short.unwrap_or(name).replace(['_', '.'], " ")
}

/// What readers call a study's columns. Text between `$` signs is mathematics, where `_` and `^` lower and raise what
/// follows.
#[derive(Clone, Copy, Debug)]
pub struct Labels<'a> {
    manifest: &'a Manifest,
}

impl<'a> Labels<'a> {
    /// The labels that a study's engines, selectors and models have declared.
    pub fn of(manifest: &'a Manifest) -> Self {
        Self { manifest }
    }

    fn label(self, name: &str) -> Label<'a> {
        if let Some(SuiteColumn { words: Some(words), symbol, .. }) = SuiteColumn::named(name) {
            return Label { words: words.to_owned(), symbol };
        }
        match self.manifest.column(name) {
            Some(column) => Label { words: column.words.clone(), symbol: &column.symbol },
            None => Label { words: from_spelling(name), symbol: "" },
        }
    }

    /// A column's name in words, for running text.
    pub fn words(self, name: &str) -> String {
        let Label { words, symbol } = self.label(name);
        if words.is_empty() { format!("${symbol}$") } else { words }
    }

    /// An axis's title for a column or a formula on these cases.
    pub fn axis<'c>(self, name: &str, cases: impl IntoIterator<Item = &'c CaseInfo>) -> String {
        let cases: Vec<&CaseInfo> = cases.into_iter().collect();
        if name == "time"
            && let Some(title) = shared_by(&cases, |case| case.declarations().time_axis.clone())
        {
            return title;
        }
        let Label { words, symbol } = self.label(name);
        let title = if symbol.is_empty() { words } else { format!("{words} ${symbol}$").trim().to_owned() };
        match shared_by(&cases, |case| unit_in(case, name)) {
            Some(unit) => format!("{title} ({unit})"),
            None => title,
        }
    }

    fn value_under(self, key: &str, written: &Value) -> String {
        let of_a_lattice = written.as_str().filter(|_| key == "lattice");
        of_a_lattice.map_or_else(|| value_under(key, written), |lattice| lattices::in_words(lattice, self.manifest))
    }

    /// A case's value of a setting; empty if it has none.
    #[doc(hidden)]
    pub fn value_in(self, case: &CaseInfo, key: &str) -> String {
        match property(case, key) {
            Value::Null => String::new(),
            written => self.value_under(key, &written),
        }
    }

    /// A setting with its value, for a legend.
    pub fn setting(self, key: &str, written: &Value) -> String {
        let speaks_for_itself = is_name(key) || is_kind(key) || key == "lattice" || key == "engine.decomposition";
        let shown = self.value_under(key, written);
        match self.label(key) {
            _ if speaks_for_itself => shown,
            Label { words, symbol: "" } => format!("{words} {shown}"),
            // A side of 1000 is no power of ten to a reader.
            Label { symbol, .. } if key == "side" => format!("${symbol}$ = {written}"),
            Label { symbol, .. } => format!("${symbol}$ = {shown}"),
        }
    }
}

/// What all these cases declare, if they agree.
fn shared_by(cases: &[&CaseInfo], text_in: impl Fn(&CaseInfo) -> Option<String>) -> Option<String> {
    let mut texts = cases.iter().map(|case| text_in(case));
    let first = texts.next()??;
    texts.all(|text| text.as_ref() == Some(&first)).then_some(first)
}

fn unit_in(case: &CaseInfo, name: &str) -> Option<String> {
    // A formula can begin as a name does, and have another unit.
    let is_known = case.observables.iter().any(|own| own == name) || !property(case, name).is_null();
    let covers = |listed: &str| listed == name || (is_known && listed.ends_with('.') && name.starts_with(listed));
    case.declarations().units.iter().find(|(listed, _)| covers(listed)).map(|(_, unit)| unit.clone())
}

fn is_name(key: &str) -> bool {
    key == "label" || key == "source"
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
        Value::String(name) if is_name(key) => name.clone(),
        _ => value(written),
    }
}
