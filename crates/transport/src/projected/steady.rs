//! Noise in the replayed times.
//!
//! Where workers wait for each other, the slowest sets the pace. Of a thousand replays on a shared machine, some will
//! meet an interrupt or a slow spell in every cycle, and a projection would show that and not the algorithm. So the
//! noise is spread evenly: the sum of all times stays, as it does in the serial run that they are compared with.

use super::log::{Log, Step};

/// A worker's pace is the median over this many parts of its log.
const PARTS: usize = 16;

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

fn on_the_clock(log: &mut Log) -> impl Iterator<Item = &mut Step> {
    log.steps.iter_mut().filter(|step| step.is_on_the_clock)
}

fn total_seconds(logs: &mut [Log]) -> f64 {
    logs.iter_mut().flat_map(on_the_clock).map(|step| f64::from(step.seconds)).sum()
}

/// A worker's replayed time over its recorded time; NaN if it did no work. The recording's slow spells fall on all
/// workers alike, so this shows those of the replay.
fn pace(log: &mut Log) -> f64 {
    let both = |step: &Step| f64::from(step.seconds + step.recorded_seconds);
    let part_seconds = on_the_clock(log).map(|step| both(step)).sum::<f64>() / PARTS as f64;
    let mut paces = Vec::new();
    let mut replayed = 0.0;
    let mut recorded = 0.0;
    for step in on_the_clock(log) {
        replayed += f64::from(step.seconds);
        recorded += f64::from(step.recorded_seconds);
        if replayed + recorded >= part_seconds && replayed * recorded > 0.0 {
            paces.push(replayed / recorded);
            replayed = 0.0;
            recorded = 0.0;
        }
    }
    median(paces)
}

/// Evens out the workers' paces, cuts each step to its recorded time, and restores the sum.
pub fn spread_noise(logs: &mut [Log]) {
    let total = total_seconds(logs);
    let paces: Vec<f64> = logs.iter_mut().map(pace).collect();
    let usual_pace = median(paces.iter().copied().filter(|pace| pace.is_finite()).collect());
    for (log, pace) in logs.iter_mut().zip(paces) {
        let correction = if pace.is_finite() { usual_pace / pace } else { 1.0 };
        for step in on_the_clock(log) {
            let corrected = step.seconds * correction as f32;
            let longest = step.recorded_seconds * usual_pace.max(1.0) as f32;
            step.seconds = corrected.min(longest);
        }
    }
    let left = total_seconds(logs);
    if left > 0.0 {
        logs.iter_mut().flat_map(on_the_clock).for_each(|step| step.seconds *= (total / left) as f32);
    }
}
