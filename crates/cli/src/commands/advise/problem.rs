//! The problem that advice is asked on, as workflows that run a share of its time with other settings.

use parkmc_runner::{Catalog, Plan, PlannedCase};
use parkmc_workflow::{Overrides, Source};
use serde_json::{Value, json};

use crate::error::Error;

/// Setting up takes about this long for each byte that a run needs. It cannot be interrupted, so it must be foreseen.
const SETUP_SECONDS_PER_BYTE: f64 = 2e-9;

/// A way to run the problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub selector: &'static str,
    pub engine: Value,
}

impl Setting {
    /// The engine as one line of YAML.
    pub fn engine_yaml(&self) -> String {
        yaml(&self.engine)
    }
}

fn yaml(value: &Value) -> String {
    let is_plain = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|letter| letter.is_alphanumeric() || "-_".contains(letter))
    };
    match value {
        Value::String(text) if is_plain(text) => text.clone(),
        Value::Array(items) => format!("[{}]", items.iter().map(yaml).collect::<Vec<_>>().join(", ")),
        Value::Object(entries) => {
            let entries: Vec<String> = entries.iter().map(|(key, value)| format!("{key}: {}", yaml(value))).collect();
            format!("{{{}}}", entries.join(", "))
        }
        other => other.to_string(),
    }
}

pub struct Problem<'a> {
    name: String,
    pub asked: &'a PlannedCase,
    pub catalog: &'a Catalog,
}

impl<'a> Problem<'a> {
    pub fn new(name: &str, asked: &'a PlannedCase, catalog: &'a Catalog) -> Result<Self, Error> {
        if !asked.case().has_model() {
            return Err(Error::bad_input("the first case has no model to advise on"));
        }
        Ok(Self { name: format!("{name}-advice"), asked, catalog })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The reference engine on a selector.
    pub fn serial(&self, selector: &'static str) -> Setting {
        Setting { selector, engine: self.catalog.reference_engine().kind.name.into() }
    }

    pub fn end_time(&self) -> f64 {
        self.asked.job(0).end_time()
    }

    /// A workflow with a case for each setting, which ends after a share of the problem's time.
    pub fn workflow<'s>(&self, settings: impl IntoIterator<Item = &'s Setting>, share: f64) -> Value {
        let case = self.asked.case();
        let mut model = case.model.values().clone();
        model.insert("kind".to_owned(), case.model.kind().into());
        let end = share * self.end_time();
        let sample_times: Vec<f64> =
            case.sample_times.iter().copied().filter(|&time| time < end).chain([end]).collect();
        let as_case = |setting: &Setting| json!({"selector": setting.selector, "engine": setting.engine});
        let mut workflow = json!({
            "name": self.name,
            "seed": case.seed,
            "model": model,
            "lattice": case.lattice.setting(),
            "sample_times": sample_times,
            "cost_profile": case.cost_profile.values(),
            "picture": false,
            "timed": false,
            "cases": settings.into_iter().map(as_case).collect::<Vec<_>>(),
        });
        if let Some(start) = &case.start {
            workflow["start"] = std::path::absolute(start).unwrap_or_else(|_| start.clone()).to_string_lossy().into();
        }
        workflow
    }

    /// `None` if the setting cannot run the problem, or not twice over in this machine's memory, as a projection must.
    pub fn plan(&self, setting: &Setting, share: f64) -> Option<Pilot> {
        let mut workflow = self.workflow([setting], share);
        workflow["projected"] = (*setting != self.serial(setting.selector)).into();
        Plan::new(source(&workflow), &Overrides::default(), self.catalog).ok().map(Pilot)
    }
}

pub fn source(workflow: &Value) -> Source {
    Source { path: "advise".into(), text: workflow.to_string() }
}

/// One setting, ready to run.
pub struct Pilot(Plan);

impl Pilot {
    pub fn case(&self) -> &PlannedCase {
        &self.0.cases()[0]
    }

    /// About the time that one copy takes to set up.
    pub fn setup_seconds(&self) -> f64 {
        SETUP_SECONDS_PER_BYTE * self.case().lattice_memory()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_engine_is_written_as_one_line_of_yaml() {
        let engine = json!({"kind": "null-event", "cap": {"tolerance": 0.05}, "sides": [2, 4], "note": "a: b"});
        assert_eq!(yaml(&engine), r#"{kind: null-event, cap: {tolerance: 0.05}, sides: [2, 4], note: "a: b"}"#);
    }
}
