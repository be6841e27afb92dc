//! Whether a column that is named like an observable also means the same.

use std::ops::RangeInclusive;

use parkmc_results::CaseInfo;

pub const EVENTS_PER_SITE: &str = "events_per_site";

/// Units that leave a value per site as it is, in lower case. J is the coupling of spins.
const PER_SITE_UNITS: &str = "-,1,a.u.,au,ml,j,fraction,share,per site,/site,1/site,j/site,per spin,layers,θ";
/// The same for a frequency.
const FREQUENCY_UNITS: &str = "1/s,/s,s^-1,s-1,s⁻¹,hz,1/site/s,/site/s,1/(site s),per site per s";
/// The same for the time, whose unit is that of the rates.
const TIME_UNITS: &str = "-,1,t,s,sec,secs,second,seconds,a.u.,au,mcs,ml";

fn is_among(unit: &str, units: &str) -> bool {
    units.split(',').any(|known| known == unit.to_lowercase())
}

pub fn is_frequency(observable: &str) -> bool {
    observable.starts_with("frequency.")
}

pub fn is_plain_unit_of_time(unit: &str) -> bool {
    unit.is_empty() || is_among(unit, TIME_UNITS)
}

pub fn is_plain_unit(unit: &str, observable: &str) -> bool {
    unit.is_empty() || is_among(unit, PER_SITE_UNITS) || (is_frequency(observable) && is_among(unit, FREQUENCY_UNITS))
}

pub fn seconds_in(unit: &str) -> Option<&'static str> {
    const UNITS: [(&str, &str); 7] = [
        ("fs", "1e-15"),
        ("ps", "1e-12"),
        ("ns", "1e-9"),
        ("us,µs,μs", "1e-6"),
        ("ms", "1e-3"),
        ("min", "60"),
        ("h", "3600"),
    ];
    UNITS.iter().find(|(names, _)| is_among(unit, names)).map(|&(_, seconds)| seconds)
}

pub fn is_percent(unit: &str) -> bool {
    is_among(unit, "%,percent")
}

pub fn dimensions(case: &CaseInfo) -> usize {
    case.settings.get("lattice").and_then(|lattice| lattice.as_str()).map_or(1, |lattice| lattice.split('x').count())
}

/// The values that an observable can have per site at a sample, whatever code simulates it.
pub fn possible_values(observable: &str, sample: usize, case: &CaseInfo) -> RangeInclusive<f64> {
    const ROUNDING: f64 = 1.0 + 1e-3;
    let sites = case.sites as f64;
    let time = case.sample_times[sample];
    let time_before = if sample == 0 { 0.0 } else { case.sample_times[sample - 1] };
    let interval = time - time_before;
    // Twice a mean count per site, and ten standard deviations more.
    let generous = |mean: f64| 2.0 * mean + 10.0 * (mean / sites).sqrt() + 10.0 / sites;
    let most_events = |duration: f64| case.rate_bound.map_or(f64::INFINITY, |bound| generous(bound * duration));
    match case.declarations().bounds.iter().find(|bounds| bounds.observable == observable) {
        Some(bounds) if bounds.is_within_arrivals => {
            ROUNDING * bounds.least..=generous(time).min(ROUNDING * bounds.most)
        }
        Some(bounds) => ROUNDING * bounds.least..=ROUNDING * bounds.most,
        None if is_frequency(observable) => 0.0..=most_events(interval) / interval,
        None if observable == EVENTS_PER_SITE => 0.0..=most_events(time),
        None => f64::MIN..=f64::MAX,
    }
}

/// Whole numbers that are not all 0 or 1 are counts of events, and hardly events per site and time.
pub fn look_like_counts(values: &[f64]) -> bool {
    values.iter().all(|value| value.fract() == 0.0) && values.iter().any(|&value| value > 1.0)
}
