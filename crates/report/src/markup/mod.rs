//! Text with `$…$` mathematics in it, written out for each medium. All else in it stays text.

mod latex;

use std::iter::Peekable;
use std::str::Chars;

pub use latex::latex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Base,
    Below,
    Above,
}

/// A stretch of text in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub text: String,
    pub italic: bool,
    pub level: Level,
}

fn push(spans: &mut Vec<Span>, c: char, italic: bool, level: Level) {
    // XML allows few of these, and none of them can be drawn.
    let c = if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    match spans.last_mut().filter(|last| last.italic == italic && last.level == level) {
        Some(last) => last.text.push(c),
        None => spans.push(Span { text: c.into(), italic, level }),
    }
}

/// Text that starts with `$…$`.
struct LeadingMathematics<'a> {
    inner: &'a str,
    rest: &'a str,
}

/// Spaces inside either sign, or a digit after the second, as in "$5 or $6", make them text.
fn leading_mathematics(text: &str) -> Option<LeadingMathematics<'_>> {
    let (inner, rest) = text.strip_prefix('$')?.split_once('$')?;
    let is_text = inner.is_empty() || inner.trim() != inner || rest.starts_with(|c: char| c.is_ascii_digit());
    if is_text { None } else { Some(LeadingMathematics { inner, rest }) }
}

fn push_mathematics(spans: &mut Vec<Span>, text: &str) {
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let has_more = chars.peek().is_some();
        match c {
            '_' if has_more => push_script(spans, &mut chars, Level::Below),
            '^' if has_more => push_script(spans, &mut chars, Level::Above),
            _ => push_symbol(spans, c, &mut chars),
        }
    }
}

/// One character, or the run of letters that starts with it.
fn push_symbol(spans: &mut Vec<Span>, first: char, chars: &mut Peekable<Chars<'_>>) {
    let mut word = String::from(first);
    while let Some(next) = chars.next_if(|next| first.is_ascii_alphabetic() && next.is_ascii_alphabetic()) {
        word.push(next);
    }
    // A run of three letters is a word, or a function such as "log"; so is "ln".
    let italic = first.is_alphabetic() && word.len() < 3 && word != "ln";
    for c in word.chars() {
        push(spans, c, italic, Level::Base);
    }
}

/// The next character, or the next group in braces.
fn push_script(spans: &mut Vec<Span>, chars: &mut Peekable<Chars<'_>>, level: Level) {
    let script: Vec<char> = match chars.next() {
        Some('{') => chars.take_while(|&c| c != '}').collect(),
        lone => lone.into_iter().collect(),
    };
    let is_word = script.iter().filter(|c| c.is_alphabetic()).count() > 1;
    for c in script {
        push(spans, c, c.is_alphabetic() && !is_word, level);
    }
}

pub fn spans(mut text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    while let Some(c) = text.chars().next() {
        if let Some(LeadingMathematics { inner, rest }) = leading_mathematics(text) {
            push_mathematics(&mut spans, inner);
            text = rest;
        } else {
            push(&mut spans, c, false, Level::Base);
            text = &text[c.len_utf8()..];
        }
    }
    spans
}

/// The text for a terminal or a CSV file: `N_p`, `10^5`.
pub fn plain(text: &str) -> String {
    let mut out = String::new();
    let mut level = Level::Base;
    for span in spans(text) {
        match span.level {
            same if same == level => {}
            Level::Below => out.push('_'),
            Level::Above => out.push('^'),
            Level::Base => {}
        }
        level = span.level;
        out += &span.text;
    }
    out
}

pub fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn tagged(text: &str, escape: fn(&str) -> String) -> String {
    let wrap = |inner: String, tag: &str| format!("<{tag}>{inner}</{tag}>");
    let of_span = |span: Span| {
        let inner = if span.italic { wrap(escape(&span.text), "i") } else { escape(&span.text) };
        match span.level {
            Level::Base => inner,
            Level::Below => wrap(inner, "sub"),
            Level::Above => wrap(inner, "sup"),
        }
    };
    spans(text).into_iter().map(of_span).collect()
}

pub fn html(text: &str) -> String {
    tagged(text, escape_xml)
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in escape_xml(text).chars() {
        if "\\`*_[]|$#~".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

pub fn markdown(text: &str) -> String {
    tagged(text, escape_markdown)
}

/// A number that is printed with a typeset minus or a power of ten, as programs read it.
fn machine_number(plain: &str) -> Option<String> {
    let ascii = plain.replace('−', "-").replace("×10^", "e");
    let ascii = ascii.strip_prefix("10^").map_or(ascii.clone(), |power| format!("1e{power}"));
    ascii.parse::<f64>().is_ok_and(f64::is_finite).then_some(ascii)
}

/// Plain text that a spreadsheet will not run as a formula, or a number.
pub fn csv(text: &str) -> String {
    let plain = plain(text);
    // A label that is typed as `10^3` has no markup, and stays.
    let is_typed_power = text.contains('^') && plain == text;
    match machine_number(&plain).filter(|_| !is_typed_power) {
        Some(number) => number,
        None if plain.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{plain}"),
        None => plain,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_set_as_symbols() {
        assert_eq!(html("$N_p$ = $10^{5}$"), "<i>N</i><sub><i>p</i></sub> = 10<sup>5</sup>");
        assert_eq!(plain("$N_p$ = $10^{−5}$"), "N_p = 10^−5");
    }

    #[test]
    fn all_else_stays_text() {
        assert_eq!(html("<b>$5 & $6"), "&lt;b&gt;$5 &amp; $6");
        assert_eq!(markdown("a|b [c](d)"), r"a\|b \[c\](d)");
        assert_eq!(csv("=1+1"), "'=1+1");
    }

    #[test]
    fn numbers_go_into_csv_as_programs_read_them() {
        let printed = ["−1.5", "$−3×10^{−6}$", "$10^{5}$", "1.10", "-1", "10^3"];
        assert_eq!(printed.map(csv), ["-1.5", "-3e-6", "1e5", "1.10", "-1", "10^3"]);
    }
}
