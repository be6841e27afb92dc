//! Numbers as programs and spreadsheets write them.

use parkmc_settings::formula::read_number;

/// What separates groups of three digits, besides a comma or a point.
const GROUP_MARKS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Why a cell gives no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// `1,250`, where nothing says what the comma means.
    DoubtfulComma,
    /// A decimal point in a file with decimal commas.
    StrayPoint,
    NoNumber,
}

/// The number without the marks between its groups of three digits, if it has such.
fn ungrouped(cell: &str, marks: &[char]) -> Option<String> {
    let digits = cell.trim_start_matches(['-', '−', '+']);
    let whole = digits.split(|c: char| !c.is_ascii_digit() && !marks.contains(&c)).next()?;
    let groups: Vec<&str> = whole.split(marks).collect();
    let is_grouped = groups.len() > 1
        && (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    is_grouped.then(|| cell.replacen(marks, "", groups.len() - 1))
}

fn with_point(cell: &str) -> Option<f64> {
    match cell.strip_suffix('%') {
        Some(percent) => Some(read_number(percent)? / 100.0),
        None => read_number(cell),
    }
}

pub fn read(cell: &str, decimal_comma: bool) -> Result<f64, Unreadable> {
    let cell = &ungrouped(cell, &GROUP_MARKS).unwrap_or_else(|| cell.to_owned());
    let commas = cell.matches(',').count();
    let has_point = cell.contains('.');
    let has_both = commas > 0 && has_point;
    let text = match ungrouped(cell, &[',']) {
        // As in `1,234.5` or `1,234,567`.
        Some(plain) if has_both || commas > 1 => plain,
        // As in `1.234,5`.
        _ if has_both => ungrouped(cell, &['.']).ok_or(Unreadable::NoNumber)?.replace(',', "."),
        _ => cell.replace(',', "."),
    };
    let value = with_point(&text).ok_or(Unreadable::NoNumber)?;
    if commas == 1 && !has_point && !decimal_comma {
        return Err(Unreadable::DoubtfulComma);
    }
    if commas == 0 && has_point && decimal_comma {
        return Err(Unreadable::StrayPoint);
    }
    Ok(value)
}

/// Whether the cell is a number in some convention. `nan` is one.
pub fn is_number(cell: &str) -> bool {
    read(cell, false) != Err(Unreadable::NoNumber)
}

/// `0,25` can only be a decimal, and then so is `1,250` in the same file.
pub fn proves_decimal_commas(cell: &str) -> bool {
    read(cell, false) == Err(Unreadable::DoubtfulComma) && ungrouped(cell, &[',']).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clear_number_is_read_and_a_doubtful_one_is_not() {
        let clear = [
            ("1.0D-3", 1e-3),
            ("−2", -2.0),
            ("25%", 0.25),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234", 1234.0),
        ];
        for (cell, value) in clear {
            assert_eq!(read(cell, false), Ok(value), "{cell}");
        }
        assert_eq!(read("1,250", true), Ok(1.25));
        assert_eq!(read("1,250", false), Err(Unreadable::DoubtfulComma));
        assert_eq!(read("1.250", true), Err(Unreadable::StrayPoint));
        assert_eq!(read("1 2", false), Err(Unreadable::NoNumber));
    }
}
