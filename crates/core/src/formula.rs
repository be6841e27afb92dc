//! Arithmetic on named values, as workflows write it: `1 / (1 + a * ln(engine.domains)^b)`.
//!
//! It is parsed here because callers need the tree (to treat `mean(…)` apart from `ln(…)`) and `libm`'s functions.

use std::iter::Peekable;
use std::str::CharIndices;

use crate::settings::suggest;

/// A parsed formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// A constant.
    Number(f64),
    /// A value that the caller supplies. A name may hold dots, and between single quotes anything.
    Name(String),
    /// One of `+ - * / ^`.
    Binary(char, Box<[Formula; 2]>),
    /// A function of one argument.
    Call(String, Box<Formula>),
}

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 8] = [
    ("abs", f64::abs),
    ("exp", libm::exp),
    ("ln", libm::log),
    ("log10", libm::log10),
    ("log2", libm::log2),
    ("sin", libm::sin),
    ("sqrt", f64::sqrt),
    ("tanh", libm::tanh),
];

/// Keeps the recursion of parsing and evaluating shallow.
const LONGEST: usize = 500;

impl Formula {
    /// Parses `text`, which may call the usual functions and the caller's `own_functions`. An error is a sentence.
    pub fn parse(text: &str, own_functions: &[&str]) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!("a formula has at most {LONGEST} characters"));
        }
        let mut parser = Parser { text, chars: text.char_indices().peekable(), own_functions };
        let formula = parser.above(0)?;
        parser.peek().map_or(Ok(formula), |extra| Err(format!("`{extra}` is out of place in `{text}`")))
    }

    /// The value. `supply` is offered each part first: it must give every name and own function a value, and return
    /// `None` for the rest.
    pub fn evaluate(&self, supply: &mut dyn FnMut(&Self) -> Option<f64>) -> f64 {
        supply(self).unwrap_or_else(|| match self {
            Self::Number(value) => *value,
            Self::Name(_) => f64::NAN,
            Self::Binary(operator, sides) => {
                let (left, right) = (sides[0].evaluate(supply), sides[1].evaluate(supply));
                match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    '/' => left / right,
                    _ => libm::pow(left, right),
                }
            }
            Self::Call(name, argument) => {
                let function = FUNCTIONS.iter().find(|(known, _)| known == name);
                function.map_or(f64::NAN, |(_, function)| function(argument.evaluate(supply)))
            }
        })
    }

    /// The value, given that of each name.
    pub fn with(&self, mut value_of: impl FnMut(&str) -> f64) -> f64 {
        self.evaluate(&mut |part| if let Self::Name(name) = part { Some(value_of(name)) } else { None })
    }

    /// The names that it uses, each once, in order.
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = match self {
            Self::Number(_) => Vec::new(),
            Self::Name(name) => vec![name.clone()],
            Self::Binary(_, sides) => sides.iter().flat_map(Self::names).collect(),
            Self::Call(_, argument) => argument.names(),
        };
        let mut seen = std::collections::BTreeSet::new();
        names.retain(|name| seen.insert(name.clone()));
        names
    }
}

struct Parser<'a> {
    text: &'a str,
    chars: Peekable<CharIndices<'a>>,
    own_functions: &'a [&'a str],
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.take_while(|c, _| c.is_whitespace());
        self.chars.peek().map(|&(_, c)| c)
    }

    /// `keep` sees each character and the one before it.
    fn take_while(&mut self, keep: impl Fn(char, char) -> bool) -> &'a str {
        let mut position = || self.chars.peek().map_or(self.text.len(), |&(at, _)| at);
        let (start, mut last) = (position(), ' ');
        while let Some((_, c)) = self.chars.next_if(|&(_, c)| keep(c, last)) {
            last = c;
        }
        &self.text[start..self.chars.peek().map_or(self.text.len(), |&(at, _)| at)]
    }

    /// An expression whose operators bind more tightly than `floor`.
    fn above(&mut self, floor: u8) -> Result<Formula, String> {
        let mut left = self.operand()?;
        while let Some(operator) = self.peek() {
            let (binds, binds_right) = match operator {
                '+' | '-' => (1, 1),
                '*' | '/' => (2, 2),
                '^' => (3, 2),
                _ => break,
            };
            if binds <= floor {
                break;
            }
            self.chars.next();
            left = Formula::Binary(operator, Box::new([left, self.above(binds_right)?]));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Formula, String> {
        match self.peek() {
            Some('-') => {
                self.chars.next();
                Ok(Formula::Binary('*', Box::new([Formula::Number(-1.0), self.above(2)?])))
            }
            Some('(') => self.bracketed(),
            Some('\'') => {
                self.chars.next();
                let name = self.take_while(|c, _| c != '\'');
                self.chars
                    .next()
                    .map(|_| Formula::Name(name.into()))
                    .ok_or_else(|| format!("a quote in `{}` is not closed", self.text))
            }
            Some('0'..='9' | '.') => {
                let exponent_sign = |c, last| matches!((last, c), ('e' | 'E', '+' | '-'));
                let digits =
                    self.take_while(|c, last| c.is_ascii_alphanumeric() || "._".contains(c) || exponent_sign(c, last));
                digits.replace('_', "").parse().map(Formula::Number).map_err(|_| format!("`{digits}` is not a number"))
            }
            Some(c) if c.is_alphabetic() => {
                let name = self.take_while(|c, _| c.is_alphanumeric() || "._".contains(c));
                if self.peek() != Some('(') {
                    return Ok(if name == "pi" {
                        Formula::Number(std::f64::consts::PI)
                    } else {
                        Formula::Name(name.into())
                    });
                }
                let known = || FUNCTIONS.iter().map(|&(name, _)| name).chain(self.own_functions.iter().copied());
                if !known().any(|function| function == name) {
                    // The nearest name to `log` is `log2`, which is seldom what was meant.
                    let cure =
                        if name == "log" { "write `ln`, `log10` or `log2`".to_owned() } else { suggest(name, known()) };
                    return Err(format!("there is no function `{name}`; {cure}"));
                }
                Ok(Formula::Call(name.into(), Box::new(self.bracketed()?)))
            }
            Some(other) => Err(format!("`{other}` is out of place in `{}`", self.text)),
            None => Err(format!("`{}` ends where a value should follow", self.text)),
        }
    }

    fn bracketed(&mut self) -> Result<Formula, String> {
        self.chars.next();
        let inner = self.above(0)?;
        if self.peek() != Some(')') {
            return Err(format!("a bracket in `{}` is not closed", self.text));
        }
        self.chars.next();
        Ok(inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_bind_as_in_mathematics() {
        let cases = [
            ("1 - 2 - 3", -4.0),
            ("2^3^2", 512.0),
            ("-x.y^2", -9.0),
            ("2^-1 * 4", 2.0),
            ("8/2/2 + 1e-1*10", 3.0),
            ("sqrt(x.y + 1)", 2.0),
        ];
        for (text, value) in cases {
            assert_eq!(Formula::parse(text, &[]).unwrap().with(|_| 3.0), value, "{text}");
        }
    }

    #[test]
    fn a_slip_is_named() {
        for (text, cause) in [
            ("(1 + 2", "not closed"),
            ("1 +", "ends"),
            ("sqr(2)", "did you mean `sqrt`"),
            ("log(2)", "write `ln`"),
            ("2x", "not a number"),
            ("1,5", "out of place"),
        ] {
            assert!(Formula::parse(text, &[]).unwrap_err().contains(cause), "{text}");
        }
    }
}
