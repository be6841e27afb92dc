//! Round values for an axis's ticks. `room` is about how many labels fit.

use parkmc_analysis::wording::rounding::significant;

#[derive(Clone, Debug)]
pub struct Label {
    pub at: f64,
    pub text: String,
}

/// Ticks by their values. Some may lie beyond the axis's ends.
pub struct Ticks {
    pub labelled: Vec<Label>,
    pub minor: Vec<f64>,
}

fn with_typeset_minus(text: &str) -> String {
    text.replace('-', "−")
}

pub fn even_steps(low: f64, high: f64, room: f64) -> Ticks {
    let power = ((high - low) / room).log10().floor();
    let fits = |factor: &f64| (high - low) / (factor * 10f64.powf(power)) <= room * 1.3;
    let factor = [1.0, 2.0, 5.0].into_iter().find(fits).unwrap_or(10.0);
    let step = factor * 10f64.powf(power);
    // So that the minor ticks fall on round values too.
    let parts = if factor == 2.0 { 4.0 } else { 5.0 };
    let multiples = |step: f64| {
        let first = (low / step).floor() as i64;
        let last = (high / step).ceil() as i64;
        (first..=last).map(move |count| count as f64 * step)
    };
    let decimals = (-exponent(step)).max(0.0) as usize;
    let size = low.abs().max(high.abs());
    let text = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if (1e-3..1e5).contains(&size) => with_typeset_minus(&format!("{value:.decimals$}")),
        _ => significant(value, 10),
    };
    Ticks {
        labelled: multiples(step).map(|value| Label { at: value, text: text(value) }).collect(),
        minor: multiples(step / parts).collect(),
    }
}

/// The power of ten of a round value, which rounding may have left just below that power.
fn exponent(value: f64) -> f64 {
    (value * 1.001).log10().floor()
}

pub fn decades(low: f64, high: f64, room: f64) -> Ticks {
    let powers = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let in_each_decade = |digits: &[u8]| {
        let mut values = Vec::new();
        for power in powers.clone() {
            values.extend(digits.iter().map(|&digit| f64::from(digit) * 10f64.powi(power)));
        }
        values
    };
    let decades = (high / low).log10();
    let minor = if decades > 12.0 { in_each_decade(&[1]) } else { in_each_decade(&[1, 2, 3, 4, 5, 6, 7, 8, 9]) };
    let mut labelled = Vec::new();
    if decades < 2.0 {
        // The powers of ten alone would be too few.
        let digits: &[u8] = if 3.0 * decades <= 1.2 * room { &[1, 2, 5] } else { &[1, 3] };
        for value in in_each_decade(digits) {
            let text = if low > 1e-3 && high < 1e5 { significant(value, 1) } else { scientific(value) };
            labelled.push(Label { at: value, text });
        }
    } else {
        let every = (decades / (1.5 * room)).ceil() as i32;
        for power in powers.filter(|power| power % every == 0) {
            labelled.push(Label { at: 10f64.powi(power), text: with_typeset_minus(&format!("$10^{{{power}}}$")) });
        }
    }
    Ticks { labelled, minor }
}

/// A value of one significant digit, with its power of ten.
fn scientific(value: f64) -> String {
    let power = exponent(value);
    let text = match &format!("{value:.0e}")[..1] {
        "1" => format!("$10^{{{power}}}$"),
        digit => format!("${digit}×10^{{{power}}}$"),
    };
    with_typeset_minus(&text)
}

pub fn powers_of_two(low: f64, high: f64, room: f64) -> Ticks {
    let powers = low.log2().floor() as i32..=high.log2().ceil() as i32;
    let every = ((high / low).log2() / (1.5 * room)).ceil() as i32;
    let are_short = low > 0.4 && high < 1e4;
    let mut ticks = Ticks { labelled: Vec::new(), minor: Vec::new() };
    for power in powers {
        let value = 2f64.powi(power);
        ticks.minor.push(value);
        if power % every == 0 {
            let text = if are_short { value.to_string() } else { with_typeset_minus(&format!("$2^{{{power}}}$")) };
            ticks.labelled.push(Label { at: value, text });
        }
    }
    ticks
}
