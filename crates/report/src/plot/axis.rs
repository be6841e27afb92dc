//! An axis's range and ticks.

use parkmc_analysis::wording::rounding::significant;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    #[default]
    Linear,
    Log,
    /// Logarithmic, with ticks at powers of two.
    Log2,
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    pub title: String,
    pub scale: Scale,
    /// Fixed ends; otherwise they follow the data.
    pub range: Option<[f64; 2]>,
    /// The names of the values 0, 1, … if they are not numbers.
    pub categories: Vec<String>,
}

/// An axis laid out: all positions are in its own, perhaps logarithmic, measure.
#[derive(Clone, Debug)]
pub struct Ruler {
    pub scale: Scale,
    pub ends: [f64; 2],
    pub labelled: Vec<(f64, String)>,
    pub minor: Vec<f64>,
}

impl Scale {
    /// A value's position; minus infinity for one that a logarithm cannot show.
    pub fn position(self, value: f64) -> f64 {
        if self == Self::Linear { value } else { value.max(0.0).log10() }
    }

    pub fn value(self, position: f64) -> f64 {
        if self == Self::Linear { position } else { 10f64.powf(position) }
    }
}

impl Axis {
    pub fn shows(&self, value: f64) -> bool {
        self.scale.position(value).is_finite()
    }

    /// The layout that holds these values, with about `room` labels.
    pub(super) fn ruler(&self, values: impl Iterator<Item = f64>, room: f64) -> Ruler {
        if !self.categories.is_empty() {
            let labelled =
                self.categories.iter().enumerate().map(|(place, name)| (place as f64, name.clone())).collect();
            return Ruler {
                scale: Scale::Linear,
                ends: [-0.5, self.categories.len() as f64 - 0.5],
                labelled,
                minor: Vec::new(),
            };
        }
        let ends =
            self.range.map_or_else(|| self.padded_ends(values), |range| range.map(|end| self.scale.position(end)));
        let [low, high] = ends.map(|end| self.scale.value(end));
        let (labelled, minor) = match self.scale {
            Scale::Log2 if high >= 2.0 * low => powers_of_two(low, high, room),
            Scale::Log if high >= 4.0 * low => decades(low, high, room),
            _ => even_steps(low, high, room),
        };
        let slack = 1e-9 * (ends[1] - ends[0]);
        let placed =
            |value: f64| Some(self.scale.position(value)).filter(|at| (ends[0] - slack..=ends[1] + slack).contains(at));
        Ruler {
            scale: self.scale,
            ends,
            labelled: labelled.into_iter().filter_map(|(value, label)| Some((placed(value)?, label))).collect(),
            minor: minor.into_iter().filter_map(placed).collect(),
        }
    }

    fn padded_ends(&self, values: impl Iterator<Item = f64>) -> [f64; 2] {
        let positions = values.map(|value| self.scale.position(value)).filter(|position| position.is_finite());
        let (low, high) = positions.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let pad = match high - low {
            _ if low > high => return [0.0, 1.0],
            span if span > 1e-9 * high.abs() => 0.05 * span,
            _ if self.scale != Scale::Linear => 0.5,
            _ if low == 0.0 => 1.0,
            _ => 0.1 * low.abs(),
        };
        [low - pad, high + pad]
    }
}

/// The labelled values, and the others that have a tick.
type Ticks = (Vec<(f64, String)>, Vec<f64>);

fn even_steps(low: f64, high: f64, room: f64) -> Ticks {
    let power = ((high - low) / room).log10().floor();
    let fits = |&(factor, _): &(f64, f64)| (high - low) / (factor * 10f64.powf(power)) <= room * 1.3;
    let (factor, parts) = [(1.0, 5.0), (2.0, 4.0), (5.0, 5.0)].into_iter().find(fits).unwrap_or((10.0, 5.0));
    let step = factor * 10f64.powf(power);
    let multiples =
        |step: f64| ((low / step).floor() as i64..=(high / step).ceil() as i64).map(move |count| count as f64 * step);
    let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let size = low.abs().max(high.abs());
    let label = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if (1e-3..1e5).contains(&size) => format!("{value:.decimals$}").replace('-', "−"),
        _ => significant(value, 10),
    };
    (multiples(step).map(|value| (value, label(value))).collect(), multiples(step / parts).collect())
}

fn decades(low: f64, high: f64, room: f64) -> Ticks {
    let powers = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let span = (high / low).log10();
    let times = |digits: Vec<u8>| {
        powers
            .clone()
            .flat_map(move |power| digits.clone().into_iter().map(move |digit| f64::from(digit) * 10f64.powi(power)))
    };
    let minor = times(if span > 12.0 { vec![1] } else { (1..10).collect() }).collect();
    if span < 2.0 {
        let digits = if 3.0 * span <= 1.2 * room { vec![1, 2, 5] } else { vec![1, 3] };
        let label = |value: f64| {
            let text = format!("{value:.0e}");
            let power = (value * 1.001).log10().floor();
            match &text[..1] {
                _ if low > 1e-3 && high < 1e5 => significant(value, 1),
                "1" => format!("$10^{{{power}}}$").replace('-', "−"),
                digit => format!("${digit}×10^{{{power}}}$").replace('-', "−"),
            }
        };
        return (times(digits).map(|value| (value, label(value))).collect(), minor);
    }
    let every = (span / (1.5 * room)).ceil() as i32;
    let label = |power: i32| (10f64.powi(power), format!("$10^{{{power}}}$").replace('-', "−"));
    (powers.clone().filter(|power| power % every == 0).map(label).collect(), minor)
}

fn powers_of_two(low: f64, high: f64, room: f64) -> Ticks {
    let powers = low.log2().floor() as i32..=high.log2().ceil() as i32;
    let every = ((high / low).log2() / (1.5 * room)).ceil() as i32;
    let label = |power: i32| match low > 0.4 && high < 1e4 {
        true => (2f64.powi(power), 2f64.powi(power).to_string()),
        false => (2f64.powi(power), format!("$2^{{{power}}}$").replace('-', "−")),
    };
    (
        powers.clone().filter(|power| power % every == 0).map(label).collect(),
        powers.map(|power| 2f64.powi(power)).collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, values: &[f64]) -> Vec<String> {
        let ruler = Axis { scale, ..Axis::default() }.ruler(values.iter().copied(), 5.0);
        ruler.labelled.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_fall_on_round_values() {
        assert_eq!(labels(Scale::Linear, &[0.0, 0.5]), ["0", "0.1", "0.2", "0.3", "0.4", "0.5"]);
        assert_eq!(labels(Scale::Log, &[0.0, 0.1, 10.0]), ["$10^{−1}$", "$10^{0}$", "$10^{1}$"]);
        assert_eq!(labels(Scale::Log2, &[4.0, 64.0]), ["4", "8", "16", "32", "64"]);
    }

    #[test]
    fn any_values_get_at_least_two_labels() {
        for scale in [Scale::Linear, Scale::Log, Scale::Log2] {
            for values in [&[][..], &[0.0], &[3.0, 3.0], &[1e-30, 1e30], &[0.246_41, 0.246_42], &[2.1, 8.9]] {
                assert!((2..=12).contains(&labels(scale, values).len()), "{scale:?} {values:?}");
            }
        }
    }
}
