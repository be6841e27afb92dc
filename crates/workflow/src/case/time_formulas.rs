//! Sample times that are formulas in the model's parameters, such as `2/k`.

use std::collections::{BTreeSet, HashMap};

use parkmc_core::settings::Settings;
use parkmc_core::settings::formula::Formula;
use serde_json::{Map, Value};

/// A parameter's value, and the parameters that it follows from, itself among them.
#[derive(Clone)]
struct Known<'a> {
    value: f64,
    inputs: BTreeSet<&'a str>,
}

/// `None` unless it is a number, or a formula in known parameters.
fn evaluate<'a>(written: &Value, known: &HashMap<&'a str, Known<'a>>) -> Option<Known<'a>> {
    let Some(text) = written.as_str() else { return Some(Known { value: written.as_f64()?, inputs: BTreeSet::new() }) };
    let names: Vec<&str> = known.keys().copied().collect();
    let formula = Formula::parse_among(text, &names, &[]).ok()?;
    let inputs = formula.names().iter().flat_map(|name| &known[name.as_str()].inputs).copied().collect();
    Some(Known { value: formula.with(|name| known[name].value), inputs })
}

/// Those that can be worked out. The model says what is wrong with any other.
fn work_out(parameters: &Map<String, Value>) -> HashMap<&str, Known<'_>> {
    let mut known = HashMap::new();
    loop {
        let count = known.len();
        for (name, written) in parameters {
            if !known.contains_key(name.as_str())
                && let Some(mut parameter) = evaluate(written, &known)
            {
                parameter.inputs.insert(name);
                known.insert(name.as_str(), parameter);
            }
        }
        if known.len() == count {
            return known;
        }
    }
}

/// Puts a number in the place of each such formula in a value of `sample_times`. Returns the parameters that they use.
pub fn replace(sample_times: &mut Value, model: &Settings) -> Vec<String> {
    let Some(parameters) = model.values().get("parameters").and_then(Value::as_object) else { return Vec::new() };
    let mut texts: Vec<&mut Value> = match sample_times {
        Value::Array(times) => times.iter_mut().collect(),
        Value::Object(keys) => keys.iter_mut().filter(|(key, _)| *key != "scale").map(|(_, value)| value).collect(),
        time => vec![time],
    };
    texts.retain(|value| value.is_string());
    if texts.is_empty() {
        return Vec::new();
    }
    let known = work_out(parameters);
    let mut used = BTreeSet::new();
    for text in texts {
        if let Some(time) = evaluate(text, &known).filter(|time| !time.inputs.is_empty() && time.value.is_finite()) {
            *text = time.value.into();
            used.extend(time.inputs);
        }
    }
    used.into_iter().map(str::to_owned).collect()
}
