use parkmc_analysis::Check;
use parkmc_report::Layout;
use parkmc_runner::Catalog;
use serde_json::{Map, Value, json};

use crate::error::Status;
use crate::summary::say;

fn with_keys(keys: &[&str]) -> Value {
    json!({"type": "object", "properties": keys.iter().map(|&key| (key.to_owned(), json!({}))).collect::<Map<_, _>>(), "additionalProperties": false})
}

pub fn of(catalog: &Catalog) -> Value {
    let mut checks = vec![json!({"enum": catalog.checks().iter().map(|check| check.name).collect::<Vec<_>>()})];
    for check in catalog.checks() {
        checks.push(with_keys(&[check.keys, &Check::CITING_KEYS].concat()));
        checks.last_mut().expect("it was just added")["properties"]["kind"] = json!({"const": check.name});
    }
    let mut report = with_keys(&Layout::KEYS);
    report["properties"]["figures"] = json!({"type": "array", "items": with_keys(&Layout::figure_keys())});
    catalog.vocabulary().schema(json!({"type": "array", "items": {"anyOf": checks}}), report)
}

pub fn run(catalog: &Catalog) -> Status {
    say(format!("{:#}", of(catalog)));
    Status::Done
}
