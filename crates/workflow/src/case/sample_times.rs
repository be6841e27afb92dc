//! When a case is sampled, and what ends its runs.

use parkmc_core::engine::{EVENLY_SPACED_SAMPLES, Limits, Spacing};
use parkmc_settings::{Key, Kind, SettingError, Shape};
use serde_json::{Map, Value};

use crate::range;

const KEY: &str = "sample_times";

const EVENTS: Shape = Shape::Whole { least: 1, most: 1_000_000_000_000_000_000 };

/// The two keys of which one is needed.
pub const SPACINGS: [&str; 2] = ["every", "every_events"];

pub const SPACING: Kind = Kind::new(
    "spacing",
    "samples from time 0 until the first limit that is reached",
    &[
        Key::new(SPACINGS[0], Shape::POSITIVE, "the time between samples").optional(),
        Key::new(SPACINGS[1], EVENTS, "the events between samples").optional(),
        Key::new("until", Shape::POSITIVE, "the time that ends a run").optional(),
        Key::new("until_events", EVENTS, "the events that end a run").optional(),
        Key::new("until_seconds", Shape::POSITIVE, "the seconds by the wall clock that end a run").optional(),
    ],
);

pub struct Schedule {
    pub sample_times: Vec<f64>,
    pub limits: Limits,
}

/// The keys of a value of `sample_times`, if they are those of a [`SPACING`].
pub fn as_a_spacing(written: &Value) -> Option<&Map<String, Value>> {
    written.as_object().filter(|keys| SPACING.keys.iter().any(|key| keys.contains_key(key.name)))
}

pub fn read(written: Option<&Value>) -> Result<Schedule, SettingError> {
    let mut limits = Limits::default();
    let Some(keys) = written.and_then(as_a_spacing) else {
        return Ok(Schedule { sample_times: listed(written)?, limits });
    };
    let settings = SPACING.resolve(KEY, keys)?;
    limits.events = settings.optional_number("until_events").map(|events| events as u64);
    limits.seconds = settings.optional_number("until_seconds");
    let spacing = match SPACINGS.map(|key| settings.optional_number(key)) {
        [Some(time), None] => Spacing::Time(time),
        [None, Some(events)] => Spacing::Events(events as u64),
        _ => return Err(SettingError::new(KEY, "one spacing is needed", "give either `every` or `every_events`")),
    };
    let sample_times = match (spacing, settings.optional_number("until")) {
        (Spacing::Time(spacing), Some(end)) if end / spacing < EVENLY_SPACED_SAMPLES as f64 => {
            let multiples = (0..).map(|count| Limits::multiple(spacing, count));
            multiples.take_while(|&time| time < end * (1.0 - 1e-12)).chain([end]).collect()
        }
        (_, end) => {
            limits.spacing = Some(spacing);
            vec![0.0, end.unwrap_or(Limits::NO_END)]
        }
    };
    Ok(Schedule { sample_times, limits })
}

/// One time, a list of times or a range.
fn listed(written: Option<&Value>) -> Result<Vec<f64>, SettingError> {
    let written: Vec<Value> = match written {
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
            "add `sample_times: [0.1, 0.5]`; the last time ends the run. Or give `steady_state`",
        ));
    }
    Ok(times)
}
