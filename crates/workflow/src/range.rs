//! `{from, to, count, scale}`, for sample times and sweeps.

use parkmc_settings::{Key, Kind, SettingError, Shape};
use serde_json::{Map, Value};

pub const RANGE: Kind = Kind::new(
    "range",
    "evenly spaced values",
    &[
        Key::new("from", Shape::ANY, "the first value"),
        Key::new("to", Shape::ANY, "the last value"),
        Key::new("count", Shape::Whole { least: 2, most: 1_000_000 }, "how many values"),
        Key::new("scale", Shape::Word(&["linear", "log"]), "the scale on which they are even").or("\"linear\""),
    ],
);

/// The values of the range written at `path`.
pub fn values(written: &Map<String, Value>, path: &str) -> Result<Vec<f64>, SettingError> {
    let range = RANGE.resolve(path, written)?;
    let from = range.number("from");
    let to = range.number("to");
    let count = range.number("count") as usize;
    let logarithmic = range.word("scale") == "log";
    if logarithmic && from.min(to) <= 0.0 {
        let key = if from <= 0.0 { "from" } else { "to" };
        return Err(SettingError::new(
            format!("{path}.{key}"),
            "a log scale cannot reach 0",
            "use values above 0, or `scale: linear`",
        ));
    }
    let inner = (1..count - 1).map(|step| {
        let share = step as f64 / (count - 1) as f64;
        let value = if logarithmic { from * libm::pow(to / from, share) } else { from + (to - from) * share };
        // Twelve digits turn 0.30000000000000004 and 999.9999999999999 into what was meant.
        format!("{value:.11e}").parse().expect("a printed number parses")
    });
    Ok([from].into_iter().chain(inner).chain([to]).collect())
}
