//! One reading of a formula's text.

use std::ops::Range;

use super::{FUNCTIONS, Formula, FormulaError, constants, read_number};
use crate::suggest;

/// A place where the text could be a name with signs in it, or arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct Fork {
    /// One of the names that fit, or the last way, which is arithmetic.
    pub taken: usize,
    pub ways: usize,
}

#[derive(Clone, Copy)]
enum Operator {
    Sum(char),
    Product(char),
    Power,
}

impl Operator {
    fn symbol(self) -> char {
        match self {
            Self::Sum(symbol) | Self::Product(symbol) => symbol,
            Self::Power => '^',
        }
    }

    fn precedence(self) -> u8 {
        match self {
            Self::Sum(_) => 1,
            Self::Product(_) => PRODUCT,
            Self::Power => 3,
        }
    }
}

const PRODUCT: u8 = 2;

/// `**` comes before `*`.
const OPERATORS: [(&str, Operator); 9] = [
    ("**", Operator::Power),
    ("^", Operator::Power),
    ("+", Operator::Sum('+')),
    ("-", Operator::Sum('-')),
    ("−", Operator::Sum('-')),
    ("*", Operator::Product('*')),
    ("×", Operator::Product('*')),
    ("·", Operator::Product('*')),
    ("/", Operator::Product('/')),
];

fn starts_a_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_a_name(c: char) -> bool {
    c.is_alphanumeric() || c == '.' || c == '_'
}

fn is_plain(name: &str) -> bool {
    name.starts_with(starts_a_name) && name.chars().all(continues_a_name)
}

pub struct Parser<'a> {
    text: &'a str,
    /// The names that have values. `None` lets any name through.
    names: Option<&'a [&'a str]>,
    own_functions: &'a [&'a str],
    /// How many bytes are read.
    pub position: usize,
    /// The forks to follow, and then those that were met.
    pub forks: Vec<Fork>,
    forks_passed: usize,
    /// Where a name with signs in it was read without quotes.
    pub unquoted: Vec<Range<usize>>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, names: Option<&'a [&'a str]>, own_functions: &'a [&'a str], forks: Vec<Fork>) -> Self {
        Self { text, names, own_functions, position: 0, forks, forks_passed: 0, unquoted: Vec::new() }
    }

    pub fn read(&mut self) -> Result<Formula, FormulaError> {
        let formula = self.expression_above(0)?;
        match self.peek() {
            None => Ok(formula),
            Some(extra) => Err(self.out_of_place(extra)),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn skip_spaces(&mut self) {
        self.take_while(|c, _| c.is_whitespace());
    }

    fn peek(&mut self) -> Option<char> {
        self.skip_spaces();
        self.rest().chars().next()
    }

    fn skip(&mut self, c: char) {
        self.position += c.len_utf8();
    }

    /// `keep` sees each character and the one before it.
    fn take_while(&mut self, keep: impl Fn(char, char) -> bool) -> &'a str {
        let start = self.position;
        let mut last = ' ';
        while let Some(c) = self.rest().chars().next().filter(|&c| keep(c, last)) {
            self.skip(c);
            last = c;
        }
        &self.text[start..self.position]
    }

    fn out_of_place(&self, found: char) -> FormulaError {
        let cause = format!("`{found}` is out of place in `{}`", self.text);
        match found {
            ',' => FormulaError::new(cause, "write decimals with a point, and thousands with no separator"),
            _ if found == '(' || continues_a_name(found) => FormulaError::new(cause, "write `*` for a product"),
            _ => FormulaError::of_syntax(cause),
        }
    }

    /// An expression whose operators bind more tightly than `floor`.
    fn expression_above(&mut self, floor: u8) -> Result<Formula, FormulaError> {
        let mut left = self.operand()?;
        loop {
            self.skip_spaces();
            let next = OPERATORS.iter().find(|(spelling, _)| self.rest().starts_with(spelling));
            let Some(&(spelling, operator)) = next.filter(|(_, operator)| operator.precedence() > floor) else {
                return Ok(left);
            };
            self.position += spelling.len();
            // Powers group from the right.
            let right = self.expression_above(operator.precedence().min(PRODUCT))?;
            left = Formula::Binary(operator.symbol(), Box::new([left, right]));
        }
    }

    fn operand(&mut self) -> Result<Formula, FormulaError> {
        let Some(first) = self.peek() else {
            return Err(FormulaError::of_syntax(format!("`{}` ends where a value should follow", self.text)));
        };
        if let Some(name) = self.name_with_signs() {
            return Ok(Formula::Name(name.to_owned()));
        }
        match first {
            '-' | '−' => {
                self.skip(first);
                let negated = self.expression_above(PRODUCT)?;
                Ok(Formula::Binary('*', Box::new([Formula::Number(-1.0), negated])))
            }
            // Only where nothing stands before it: `H++O` is more likely a slip than a sum.
            '+' if !self.text[..self.position].trim_end().ends_with(['+', '-']) => {
                self.skip(first);
                self.expression_above(PRODUCT)
            }
            '(' => {
                self.skip('(');
                self.bracketed()
            }
            '\'' => self.quoted_name(),
            '0'..='9' | '.' => self.number(),
            _ if starts_a_name(first) => self.name_or_call(),
            _ => Err(self.out_of_place(first)),
        }
    }

    /// Reads a name such as `k-1`, if one fits here and this reading takes it.
    fn name_with_signs(&mut self) -> Option<&'a str> {
        let fits = |name: &&str| !name.is_empty() && self.rest().starts_with(name) && !is_plain(name);
        let fitting: Vec<&str> = self.names?.iter().copied().filter(fits).collect();
        if fitting.is_empty() {
            return None;
        }
        if self.forks_passed == self.forks.len() {
            self.forks.push(Fork { taken: 0, ways: fitting.len() + 1 });
        }
        let taken = self.forks[self.forks_passed].taken;
        self.forks_passed += 1;
        let name = *fitting.get(taken)?;
        self.unquoted.push(self.position..self.position + name.len());
        self.position += name.len();
        Some(name)
    }

    fn quoted_name(&mut self) -> Result<Formula, FormulaError> {
        self.skip('\'');
        let name = self.take_while(|c, _| c != '\'');
        if self.rest().is_empty() {
            return Err(FormulaError::of_syntax(format!("a quote in `{}` is not closed", self.text)));
        }
        self.skip('\'');
        match self.names {
            Some(names) if !names.contains(&name) => Err(no_value(name, names)),
            _ => Ok(Formula::Name(name.to_owned())),
        }
    }

    fn number(&mut self) -> Result<Formula, FormulaError> {
        let is_exponent_sign = |c, last| "eEdD".contains(last) && "+-−".contains(c);
        let digits =
            self.take_while(|c, last| c.is_ascii_alphanumeric() || "._".contains(c) || is_exponent_sign(c, last));
        read_number(digits)
            .map(Formula::Number)
            .ok_or_else(|| FormulaError::new(format!("`{digits}` is not a number"), "write `*` for a product"))
    }

    fn name_or_call(&mut self) -> Result<Formula, FormulaError> {
        let name = self.take_while(|c, _| continues_a_name(c));
        if self.peek() == Some('(') {
            self.skip('(');
            return self.call(name);
        }
        match self.names {
            Some(names) if names.contains(&name) => Ok(Formula::Name(name.to_owned())),
            Some(names) => constants::value_of(name).map(Formula::Number).ok_or_else(|| no_value(name, names)),
            None if name == "pi" => Ok(Formula::Number(std::f64::consts::PI)),
            None => Ok(Formula::Name(name.to_owned())),
        }
    }

    fn call(&mut self, name: &str) -> Result<Formula, FormulaError> {
        let known = || FUNCTIONS.iter().map(|&(name, _)| name).chain(self.own_functions.iter().copied());
        if known().any(|function| function == name) {
            return Ok(Formula::Call(name.to_owned(), Box::new(self.bracketed()?)));
        }
        let cure = match name {
            _ if self.names.is_some_and(|names| names.contains(&name)) => format!("write `{name} * (` for a product"),
            // The nearest name to `log` is `log2`, which is seldom what was meant.
            "log" => "write `ln`, `log10` or `log2`".to_owned(),
            "min" | "max" => "work it out in a parameter; a process's rate is capped by `at_most`".to_owned(),
            "pow" => "write `a^b` or `a**b`".to_owned(),
            _ => suggest(name, known()),
        };
        Err(FormulaError::new(format!("there is no function `{name}`"), cure))
    }

    /// What stands before the closing bracket.
    fn bracketed(&mut self) -> Result<Formula, FormulaError> {
        let inner = self.expression_above(0)?;
        match self.peek() {
            Some(')') => self.skip(')'),
            Some(found) => return Err(self.out_of_place(found)),
            None => return Err(FormulaError::of_syntax(format!("a bracket in `{}` is not closed", self.text))),
        }
        Ok(inner)
    }
}

fn no_value(name: &str, names: &[&str]) -> FormulaError {
    let is_near = |known: &&str| known.eq_ignore_ascii_case(name);
    let cure = match constants::advice_for(name) {
        Some(advice) if !names.iter().any(is_near) => format!("define it; or {advice}"),
        _ if names.is_empty() => "use a number".to_owned(),
        _ => suggest(name, names.iter().copied()),
    };
    FormulaError::new(format!("`{name}` has no value here"), cure)
}
