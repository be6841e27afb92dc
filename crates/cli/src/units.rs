//! Amounts as the command line reads and prints them.

use std::num::NonZeroUsize;
use std::time::Duration;

use parkmc_analysis::wording::rounding::significant;
use parkmc_report::plain;

pub fn share(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or_else(|| "it is not a share from 0 to 1, such as 0.01 for 1%".to_owned())
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "it is not a number of seconds".to_owned())
}

pub fn count(text: &str) -> Result<NonZeroUsize, String> {
    text.parse().map_err(|_| "it is not a whole number of 1 or more".to_owned())
}

pub fn duration(seconds: f64) -> String {
    let units = [("d", 86400.0), ("h", 3600.0), ("min", 60.0), ("s", 1.0)];
    let (unit, size) = units.into_iter().find(|&(_, size)| seconds >= size).unwrap_or(("ms", 1e-3));
    format!("{} {unit}", plain(&significant(seconds / size, 2)))
}

pub fn memory(bytes: f64) -> String {
    let units = [("GiB", 30), ("MiB", 20)];
    let (unit, power) = units.into_iter().find(|&(_, power)| bytes >= 2f64.powi(power)).unwrap_or(("KiB", 10));
    format!("{} {unit}", plain(&significant(bytes / 2f64.powi(power), 2)))
}

/// "1 run", "2 runs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
