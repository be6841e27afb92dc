//! A column's name and unit, and finding a column by what it is called.

use parkmc_settings::same_word;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    /// As the file has it.
    pub text: String,
    /// Without the unit.
    pub name: String,
    pub unit: Option<String>,
}

/// What stands between the brackets that open and close the text.
pub fn in_brackets(text: &str) -> Option<&str> {
    let round = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    round.or_else(|| text.strip_prefix('[')?.strip_suffix(']'))
}

impl Heading {
    /// Reads `time`, `time (s)`, `time [s]`, `Time_(s)` or `time / s`.
    pub fn new(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let bracketed = text.find(['(', '[']).and_then(|start| Some((&text[..start], in_brackets(&text[start..])?)));
        match bracketed.or_else(|| text.split_once(" / ")).filter(|(name, _)| !name.is_empty()) {
            Some((name, unit)) => Self {
                name: name.trim_end_matches([' ', '_']).to_owned(),
                unit: Some(unit.trim().to_owned()),
                text: text.clone(),
            },
            None => Self { name: text.clone(), unit: None, text },
        }
    }

    /// Takes the unit from a cell below the heading.
    pub fn set_unit(&mut self, cell: &str) {
        if !cell.is_empty() {
            self.unit = Some(in_brackets(cell).unwrap_or(cell).to_owned());
        }
    }
}

/// The columns that have this name in the strictest way that any has it: letter for letter, or else give or take the
/// unit, case, and the choice of `-`, `_` or a space.
pub fn columns_named(headings: &[Heading], name: &str) -> Vec<usize> {
    let ways: [&dyn Fn(&Heading) -> bool; 4] = [
        &|heading| heading.text == name,
        &|heading| heading.name == name,
        &|heading| same_word(&heading.text, name),
        &|heading| same_word(&heading.name, name),
    ];
    for has_name in ways {
        let columns: Vec<usize> = (0..headings.len()).filter(|&column| has_name(&headings[column])).collect();
        if !columns.is_empty() {
            return columns;
        }
    }
    Vec::new()
}
