//! When a case is sampled: at one time, a list of times or a range.

use parkmc_settings::{SettingError, Shape};
use serde_json::Value;

use crate::draft::Draft;
use crate::range;

const KEY: &str = "sample_times";

pub fn read(draft: &Draft) -> Result<Vec<f64>, SettingError> {
    let written: Vec<Value> = match draft.get(KEY) {
        Some(Value::Object(range)) => range::values(range, KEY)?.into_iter().map(Value::from).collect(),
        Some(Value::Array(times)) => times.clone(),
        Some(time) => vec![time.clone()],
        None => Vec::new(),
    };
    let mut times: Vec<f64> = Vec::new();
    for (position, time) in written.iter().enumerate() {
        let path = format!("{KEY}.{position}");
        let time = Shape::NOT_NEGATIVE.read(time, &path)?.as_f64().expect("a number");
        if let Some(earlier) = times.last().filter(|&&earlier| earlier >= time) {
            return Err(SettingError::new(
                path,
                format!("{time} does not come after {earlier}"),
                "list the times in rising order, with `.` for decimals",
            ));
        }
        times.push(time);
    }
    if times.last().is_none_or(|&end| end == 0.0) {
        return Err(SettingError::new(
            KEY,
            "no time after 0 is given",
            "add `sample_times: [0.1, 0.5]`; the last time ends the run",
        ));
    }
    Ok(times)
}
