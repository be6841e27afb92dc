//! Text split into lines of cells.

use super::numbers::is_number;

const COMMENT_SIGNS: [char; 4] = ['#', '%', '!', '/'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Sign(u8),
    Spaces,
}

impl Delimiter {
    /// In the order in which they are tried. A file with semicolons may have commas in its numbers.
    pub const ALL: [Self; 5] = [Self::Sign(b'\t'), Self::Sign(b';'), Self::Sign(b','), Self::Sign(b'|'), Self::Spaces];
}

/// A line that is not blank.
#[derive(Clone, Debug)]
pub struct Line {
    pub number: u64,
    pub is_comment: bool,
    /// Without the comment sign.
    pub cells: Vec<String>,
    /// Where cells are split at spaces, how many stand before each.
    pub gaps: Vec<usize>,
    pub starts_with_a_quote: bool,
}

impl Line {
    /// Its cells, up to the last that is not empty.
    pub fn filled(&self) -> &[String] {
        let last = self.cells.iter().rposition(|cell| !cell.is_empty());
        &self.cells[..last.map_or(0, |last| last + 1)]
    }

    pub fn has_number_in(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| is_number(cell))
    }

    /// How many of its cells are numbers.
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    /// Whether it has the small words of a sentence.
    pub fn is_prose(&self) -> bool {
        const WORDS: [&str; 13] = ["and", "are", "at", "for", "in", "is", "of", "on", "the", "to", "was", "with", "="];
        self.cells.iter().any(|cell| WORDS.contains(&cell.as_str()))
    }

    /// Whether it is blank, or only a rule such as `-----`.
    fn is_blank(&self) -> bool {
        let is_rule =
            |cell: &String| cell.is_empty() || (cell.len() > 1 && cell.chars().all(|c| "-=_+*~:|#".contains(c)));
        self.cells.iter().all(is_rule)
    }
}

pub fn split(text: &str, delimiter: Delimiter) -> Vec<Line> {
    let mut lines = match delimiter {
        Delimiter::Spaces => text.lines().zip(1..).map(|(text, number)| at_spaces(text, number)).collect(),
        Delimiter::Sign(sign) => at_sign(text, sign),
    };
    lines.retain(|line| !line.is_blank());
    lines
}

fn at_spaces(text: &str, number: u64) -> Line {
    let is_comment = text.trim_start().starts_with(COMMENT_SIGNS);
    let mut rest = if is_comment { text.trim_start().trim_start_matches(COMMENT_SIGNS) } else { text };
    let mut line = Line {
        number,
        is_comment,
        cells: Vec::new(),
        gaps: Vec::new(),
        starts_with_a_quote: rest.trim_start().starts_with('"'),
    };
    while let Some(start) = rest.find(|c: char| !c.is_whitespace()) {
        let (gap, word) = rest.split_at(start);
        let ends_a_row = word.starts_with('#') && line.has_number_in(0);
        if ends_a_row {
            break;
        }
        let quoted = word.strip_prefix('"').and_then(|quoted| quoted.split_once('"'));
        let end_of_word = word.find(char::is_whitespace).unwrap_or(word.len());
        let (cell, after) = quoted.unwrap_or(word.split_at(end_of_word));
        line.cells.push(cell.trim_end_matches(',').to_owned());
        // A tab is as wide as several spaces.
        line.gaps.push(gap.len() + gap.matches('\t').count());
        rest = after;
    }
    line
}

fn at_sign(text: &str, sign: u8) -> Vec<Line> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(sign).from_reader(text.as_bytes());
    let bare = |cell: &str| cell.trim_matches(|c: char| c.is_whitespace() || c == '"').to_owned();
    let line = |record: csv::StringRecord| {
        let mut cells: Vec<String> = record.iter().map(bare).collect();
        let is_comment = cells.first().is_some_and(|first| first.starts_with(COMMENT_SIGNS));
        if is_comment {
            cells[0] = bare(cells[0].trim_start_matches(COMMENT_SIGNS));
        }
        // The reader counts a record from the blank lines before it.
        let position = record.position().expect("a record that was read has a position");
        let blank_lines = text[position.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count();
        let starts_with_a_quote = text[position.byte() as usize + blank_lines..].starts_with('"');
        Line { number: position.line() + blank_lines as u64, is_comment, cells, gaps: Vec::new(), starts_with_a_quote }
    };
    reader.into_records().flatten().map(line).collect()
}
