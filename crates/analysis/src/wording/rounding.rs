//! Numbers as a paper prints them. Powers of ten are in the `$…$` markup of [`Labels`](super::Labels).

/// The power of ten to take out of a number of this size, if it needs one.
fn power_for(size: f64) -> i32 {
    if size == 0.0 || (1e-3..1e5).contains(&size) { 0 } else { size.log10().floor() as i32 }
}

fn minus(text: String) -> String {
    let zero = text.chars().all(|c| "-0.".contains(c));
    text.replace('-', if zero { "" } else { "−" })
}

fn times_ten(power: i32) -> String {
    format!("10^{{{}}}", minus(power.to_string()))
}

/// A number to at most this many significant `digits`.
pub fn significant(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "n/a".to_owned();
    }
    let text = format!("{value:.*e}", digits - 1);
    let rounded: f64 = text.parse().expect("a printed number parses");
    let (mantissa, power) = text.split_once('e').expect("it has an exponent");
    let (mantissa, power): (f64, i32) = (mantissa.parse().expect("a number"), power.parse().expect("a number"));
    match mantissa {
        _ if power_for(rounded.abs()) == 0 => minus(rounded.to_string()),
        1.0 => format!("${}$", times_ten(power)),
        _ => format!("${}×{}$", minus(mantissa.to_string()), times_ten(power)),
    }
}

/// A setting's value in full, with a power of ten from a thousand on if it is one.
pub fn setting(value: f64) -> String {
    match value.log10() {
        power if power >= 3.0 && 10f64.powi(power.round() as i32) == value => {
            format!("${}$", times_ten(power.round() as i32))
        }
        _ if value.fract() == 0.0 && value.abs() < 1e9 && value % 1e4 != 0.0 => minus(value.to_string()),
        _ => significant(value, 8),
    }
}

/// `value ± error`, both ending at the error's second significant digit.
pub fn with_error(value: f64, error: f64) -> String {
    if !(value.is_finite() && error.is_finite() && error > value.abs() * 1e-12) {
        return significant(value, 4);
    }
    let error: f64 = format!("{error:.1e}").parse().expect("a printed number parses");
    let power = power_for(value.abs().max(error));
    let last = error.log10().floor() as i32 - 1;
    let print = |x: f64| {
        let rounded = (x / 10f64.powi(last)).round() * 10f64.powi(last - power);
        minus(format!("{rounded:.*}", (power - last).max(0) as usize))
    };
    let both = format!("{} ± {}", print(value), print(error));
    if power == 0 { both } else { format!("$({both})×{}$", times_ten(power)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_ends_where_its_error_does() {
        assert_eq!(with_error(0.246_413_7, 0.000_032_4), "0.246414 ± 0.000032");
        assert_eq!(with_error(1234.5, 99.7), "1230 ± 100");
        assert_eq!(with_error(-0.000_01, 0.02), "0.000 ± 0.020");
        assert_eq!(with_error(-3.14e-6, 2.0e-7), "$(−3.14 ± 0.20)×10^{−6}$");
        assert_eq!(with_error(0.5, f64::NAN), "0.5");
    }

    #[test]
    fn settings_keep_their_digits() {
        let printed = [1e5, 1e3, 1024.0, 0.221_654_6, 3e-6, 1_048_576.0, 0.0].map(setting);
        assert_eq!(printed, ["$10^{5}$", "$10^{3}$", "1024", "0.2216546", "$3×10^{−6}$", "1048576", "0"]);
    }
}
